//! Axioms, their annotations, and rules.

use super::tree::{Operands, Subtree};
use super::{Builder, Item, Tag};
use crate::model::{Annotation, Argument, Axiom, Entity, EntityKind, NameId, Rule, RuleAtom, Term};
use crate::syntax::lexical::Fault;

impl Builder<'_, '_> {
    pub(super) fn annotated_axiom(
        &mut self,
        node: Subtree<'_>,
    ) -> Result<(Axiom, Vec<Annotation>), Fault> {
        node.whole(|operands| {
            let annotations = self.annotations(operands)?;
            Ok((self.axiom(node, operands)?, annotations))
        })
    }

    fn annotations(&mut self, operands: &mut Operands<'_>) -> Result<Vec<Annotation>, Fault> {
        std::iter::from_fn(|| operands.take_tagged(Tag::Annotation))
            .map(|node| self.annotation(node))
            .collect()
    }

    pub(super) fn annotation(&mut self, node: Subtree<'_>) -> Result<Annotation, Fault> {
        node.whole(|o| {
            let annotations = self.annotations(o)?;
            let property = self.annotation_property(o)?;
            Ok(Annotation { property, value: self.annotation_value(o)?, annotations })
        })
    }

    fn annotation_property(&mut self, operands: &mut Operands<'_>) -> Result<NameId, Fault> {
        self.entity(operands, EntityKind::AnnotationProperty)
    }

    fn annotation_value(&mut self, operands: &mut Operands<'_>) -> Result<Term, Fault> {
        match operands.clone().require("a value")?.item() {
            Item::Literal(_) => self.literal(operands).map(Term::Literal),
            _ => self.iri(operands).map(Term::Name),
        }
    }

    fn axiom(&mut self, node: Subtree<'_>, o: &mut Operands<'_>) -> Result<Axiom, Fault> {
        use Axiom::*;
        let tag = node.tag().ok_or_else(|| node.unexpected("an axiom"))?;
        Ok(match tag {
            Tag::Declaration => Declaration(self.declared(o)?),
            Tag::SubClassOf => SubClassOf(self.concept(o)?, self.concept(o)?),
            Tag::EquivalentClasses => EquivalentClasses(self.list(o, Self::concept)?),
            Tag::DisjointClasses => DisjointClasses(self.list(o, Self::concept)?),
            Tag::DisjointUnion => DisjointUnion(self.class(o)?, self.list(o, Self::concept)?),
            Tag::DatatypeDefinition => DatatypeDefinition(self.datatype(o)?, self.range(o)?),
            Tag::HasKey => self.key(o)?,
            Tag::DLSafeRule => self.rule(o)?,
            Tag::SameIndividual => SameIndividual(self.list(o, Self::individual)?),
            Tag::DifferentIndividuals => DifferentIndividuals(self.list(o, Self::individual)?),
            Tag::ClassAssertion => ClassAssertion(self.concept(o)?, self.individual(o)?),
            Tag::ObjectPropertyAssertion => {
                ObjectPropertyAssertion(self.role(o)?, self.individual(o)?, self.individual(o)?)
            }
            Tag::NegativeObjectPropertyAssertion => {
                let role = self.role(o)?;
                NegativeObjectPropertyAssertion(role, self.individual(o)?, self.individual(o)?)
            }
            Tag::DataPropertyAssertion => {
                DataPropertyAssertion(self.data_property(o)?, self.individual(o)?, self.literal(o)?)
            }
            Tag::NegativeDataPropertyAssertion => {
                let property = self.data_property(o)?;
                NegativeDataPropertyAssertion(property, self.individual(o)?, self.literal(o)?)
            }
            Tag::AnnotationAssertion => {
                let property = self.annotation_property(o)?;
                AnnotationAssertion(property, self.iri(o)?, self.annotation_value(o)?)
            }
            _ => self.property_axiom(tag, node, o)?,
        })
    }

    fn property_axiom(
        &mut self,
        tag: Tag,
        node: Subtree<'_>,
        o: &mut Operands<'_>,
    ) -> Result<Axiom, Fault> {
        use Axiom::*;
        let (data, annotation) = (Self::data_property, Self::annotation_property);
        Ok(match tag {
            Tag::SubObjectPropertyOf => match o.take_tagged(Tag::ObjectPropertyChain) {
                Some(chain) => {
                    SubPropertyChainOf(chain.whole(|o| self.list(o, Self::role))?, self.role(o)?)
                }
                None => SubObjectPropertyOf(self.role(o)?, self.role(o)?),
            },
            Tag::EquivalentObjectProperties => {
                EquivalentObjectProperties(self.list(o, Self::role)?)
            }
            Tag::DisjointObjectProperties => DisjointObjectProperties(self.list(o, Self::role)?),
            Tag::InverseObjectProperties => InverseObjectProperties(self.role(o)?, self.role(o)?),
            Tag::ObjectPropertyDomain => ObjectPropertyDomain(self.role(o)?, self.concept(o)?),
            Tag::ObjectPropertyRange => ObjectPropertyRange(self.role(o)?, self.concept(o)?),
            Tag::SubDataPropertyOf => SubDataPropertyOf(data(self, o)?, data(self, o)?),
            Tag::EquivalentDataProperties => EquivalentDataProperties(self.list(o, data)?),
            Tag::DisjointDataProperties => DisjointDataProperties(self.list(o, data)?),
            Tag::DataPropertyDomain => DataPropertyDomain(data(self, o)?, self.concept(o)?),
            Tag::DataPropertyRange => DataPropertyRange(data(self, o)?, self.range(o)?),
            Tag::FunctionalDataProperty => FunctionalDataProperty(data(self, o)?),
            Tag::SubAnnotationPropertyOf => {
                SubAnnotationPropertyOf(annotation(self, o)?, annotation(self, o)?)
            }
            Tag::AnnotationPropertyDomain => {
                AnnotationPropertyDomain(annotation(self, o)?, self.iri(o)?)
            }
            Tag::AnnotationPropertyRange => {
                AnnotationPropertyRange(annotation(self, o)?, self.iri(o)?)
            }
            _ => {
                let which = tag.characteristic().ok_or_else(|| node.unexpected("an axiom"))?;
                Characteristic(which, self.role(o)?)
            }
        })
    }

    fn declared(&mut self, operands: &mut Operands<'_>) -> Result<Entity, Fault> {
        let node = operands.require("an entity")?;
        let kind = node.tag().and_then(Tag::entity_kind);
        let kind = kind.ok_or_else(|| node.unexpected("an entity with its kind"))?;
        Ok(Entity { kind, name: node.whole(|inner| self.iri(inner))? })
    }

    /// Functional syntax groups the two kinds of properties; OWL/XML marks each one.
    fn key(&mut self, o: &mut Operands<'_>) -> Result<Axiom, Fault> {
        let concept = self.concept(o)?;
        let (mut roles, mut data) = (Vec::new(), Vec::new());
        let group =
            |o: &mut Operands<'_>| o.peek().is_some_and(|n| matches!(n.item(), Item::Group));
        if group(o) {
            roles = o.require("its object properties")?.whole(|o| self.rest(o, Self::role))?;
        }
        if group(o) {
            data =
                o.require("its data properties")?.whole(|o| self.rest(o, Self::data_property))?;
        }
        while let Some(next) = o.peek() {
            match next.tag() {
                Some(Tag::DataProperty) => data.push(self.data_property(o)?),
                Some(_) => roles.push(self.role(o)?),
                None => return Err(next.unexpected("properties in brackets")),
            }
        }
        Ok(Axiom::HasKey(concept, Box::new((roles, data))))
    }

    fn rule(&mut self, operands: &mut Operands<'_>) -> Result<Axiom, Fault> {
        let mut atoms = |tag: Tag, wanted| match operands.require(wanted)? {
            part if part.tag() == Some(tag) => part.whole(|o| self.rest(o, Self::atom)),
            other => Err(other.unexpected(wanted)),
        };
        let (body, head) = (atoms(Tag::Body, "`Body`")?, atoms(Tag::Head, "`Head`")?);
        Ok(Axiom::Rule(Box::new(Rule { body, head })))
    }

    fn atom(&mut self, operands: &mut Operands<'_>) -> Result<RuleAtom, Fault> {
        use RuleAtom::*;
        let node = operands.require("an atom")?;
        let (object, data) = (Self::individual_argument, Self::data_argument);
        node.whole(|o| {
            Ok(match node.tag() {
                Some(Tag::ClassAtom) => Class(self.concept(o)?, object(self, o)?),
                Some(Tag::DataRangeAtom) => DataRange(self.range(o)?, data(self, o)?),
                Some(Tag::ObjectPropertyAtom) => {
                    ObjectProperty(self.role(o)?, object(self, o)?, object(self, o)?)
                }
                Some(Tag::DataPropertyAtom) => {
                    DataProperty(self.data_property(o)?, object(self, o)?, data(self, o)?)
                }
                Some(Tag::SameIndividualAtom) => Same(object(self, o)?, object(self, o)?),
                Some(Tag::DifferentIndividualsAtom) => {
                    Different(object(self, o)?, object(self, o)?)
                }
                Some(Tag::BuiltInAtom) => BuiltIn(self.iri(o)?, self.rest(o, Self::any_argument)?),
                _ => return Err(node.unexpected("an atom")),
            })
        })
    }

    fn individual_argument(&mut self, operands: &mut Operands<'_>) -> Result<Argument, Fault> {
        match operands.take_tagged(Tag::Variable) {
            Some(variable) => variable.whole(|inner| self.iri(inner)).map(Argument::Variable),
            None => self.individual(operands).map(Argument::Individual),
        }
    }

    fn data_argument(&mut self, operands: &mut Operands<'_>) -> Result<Argument, Fault> {
        match operands.peek().and_then(Subtree::tag) {
            Some(Tag::Variable) => self.individual_argument(operands),
            _ => self.literal(operands).map(Argument::Literal),
        }
    }

    fn any_argument(&mut self, operands: &mut Operands<'_>) -> Result<Argument, Fault> {
        match operands.peek().map(Subtree::item) {
            Some(Item::Literal(_)) => self.data_argument(operands),
            _ => self.individual_argument(operands),
        }
    }
}
