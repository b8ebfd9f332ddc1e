//! The axiom that one triple states, or that it is the main triple of:
//! <https://www.w3.org/TR/owl2-mapping-to-rdf/#Parsing_of_Axioms>.

use smallvec::{SmallVec, smallvec};

use super::expressions::{Expressions, Result, malformed};
use super::properties::PROPERTY_KINDS;
use super::structure::{CONSTRUCTORS, is_structural};
use super::{Triple, characteristic, is_named};
use crate::model::vocabulary::*;
use crate::model::{
    Axiom, ConceptId, DataPropertyId, DatatypeId, Entity, EntityKind, IndividualId, NameId,
    ObjectPropertyId, Role, Term,
};
use crate::syntax::did_you_mean;

/// Names that no OWL standard has and that other tools do not reason with, and their successors.
const DRAFT_SPELLINGS: [(&str, &str); 4] = [
    ("owl:sameIndividualAs", "owl:sameAs"),
    ("owl:differentIndividualFrom", "owl:differentFrom"),
    ("owl:sameClassAs", "owl:equivalentClass"),
    ("owl:samePropertyAs", "owl:equivalentProperty"),
];

/// Nearly always one axiom. A structural triple gives none, unless it is the main one of its node.
pub(super) type Axioms = SmallVec<[Axiom; 1]>;

impl Expressions<'_> {
    pub(super) fn axioms(&mut self, triple: &Triple) -> Result<Axioms> {
        let &Triple { subject: node, predicate, object, .. } = triple;
        if is_structural(self.terms, triple) {
            return Ok(self.node_axiom(triple)?.into_iter().collect());
        }
        if !self.kinds.is_keyword(predicate) {
            return self.assertions(node, predicate, object);
        }
        let subject = Term::Name(node);
        Ok(smallvec![match predicate {
            RDF_TYPE if object == Term::Name(OWL_FUNCTIONAL_PROPERTY) =>
                return self.property_axioms(triple),
            RDF_TYPE => return self.typing(node, object),
            OWL_IMPORTS | OWL_VERSION_IRI => return Ok(Axioms::new()),
            RDFS_SUB_CLASS_OF => Axiom::SubClassOf(self.concept(subject)?, self.concept(object)?),
            OWL_EQUIVALENT_CLASS if self.is_range(subject) =>
                self.datatype_definition(node, object)?,
            OWL_EQUIVALENT_CLASS => Axiom::EquivalentClasses(self.pair(triple, Self::concept)?),
            OWL_DISJOINT_WITH => Axiom::DisjointClasses(self.pair(triple, Self::concept)?),
            OWL_DISJOINT_UNION_OF => self.disjoint_union(node, object)?,
            OWL_HAS_KEY => self.key(subject, object)?,
            OWL_SAME_AS => Axiom::SameIndividual(self.pair(triple, Self::individual)?),
            OWL_DIFFERENT_FROM => Axiom::DifferentIndividuals(self.pair(triple, Self::individual)?),
            OWL_INVERSE_OF =>
                Axiom::InverseObjectProperties(self.role(subject)?, self.role(object)?),
            OWL_PROPERTY_CHAIN_AXIOM => match self.list_of(object, Self::role)? {
                chain if chain.is_empty() => return malformed("a property chain is empty"),
                chain if chain.len() == 1 =>
                    Axiom::SubObjectPropertyOf(chain[0], self.role(subject)?),
                chain => Axiom::SubPropertyChainOf(chain, self.role(subject)?),
            },
            RDFS_SUB_PROPERTY_OF
            | OWL_EQUIVALENT_PROPERTY
            | OWL_PROPERTY_DISJOINT_WITH
            | RDFS_DOMAIN => {
                return self.property_axioms(triple);
            }
            RDFS_RANGE => self.property_range(node, object)?,
            _ => return self.unknown(predicate, "predicate"),
        }])
    }

    /// A name that is both an annotation property and a logical one gives an axiom for each.
    fn assertions(&mut self, subject: NameId, property: NameId, value: Term) -> Result<Axioms> {
        let has = |kind| self.kinds.has(kind, property);
        let individual = IndividualId(subject);
        let fact = match value {
            Term::Name(object) if has(EntityKind::ObjectProperty) => {
                Some(Axiom::ObjectPropertyAssertion(
                    Role::new(ObjectPropertyId(property)),
                    individual,
                    IndividualId(object),
                ))
            }
            Term::Literal(literal) if has(EntityKind::DataProperty) => {
                Some(Axiom::DataPropertyAssertion(DataPropertyId(property), individual, literal))
            }
            _ => None,
        };
        if has(EntityKind::AnnotationProperty) {
            let fact = fact.filter(|_| !self.kinds.is_schema(subject));
            return Ok(fact
                .into_iter()
                .chain([Axiom::AnnotationAssertion(property, subject, value)])
                .collect());
        }
        match (fact, value) {
            (Some(fact), _) => Ok(smallvec![fact]),
            (None, Term::Name(_)) => malformed("a data property needs a literal as its value"),
            (None, Term::Literal(_)) => {
                malformed("an object property cannot have a literal as its value")
            }
        }
    }

    fn typing(&mut self, name: NameId, class: Term) -> Result<Axioms> {
        let keyword = self.name(class, "a class")?;
        if !self.kinds.is_keyword(keyword) {
            return Ok(smallvec![Axiom::ClassAssertion(self.concept(class)?, IndividualId(name))]);
        }
        if let Some(characteristic) = characteristic(keyword) {
            return Ok(smallvec![self.characteristic(name, characteristic)?]);
        }
        let kinds: &[EntityKind] = match keyword {
            OWL_ONTOLOGY | SWRL_VARIABLE | SWRL_BUILTIN_CLASS => &[],
            OWL_CLASS => &[EntityKind::Class],
            RDFS_CLASS => &[EntityKind::Class, EntityKind::Datatype],
            RDFS_DATATYPE | OWL_DATA_RANGE => &[EntityKind::Datatype],
            OWL_OBJECT_PROPERTY => &[EntityKind::ObjectProperty],
            OWL_DATATYPE_PROPERTY => &[EntityKind::DataProperty],
            OWL_ANNOTATION_PROPERTY | OWL_ONTOLOGY_PROPERTY => &[EntityKind::AnnotationProperty],
            RDF_PROPERTY => &PROPERTY_KINDS,
            OWL_NAMED_INDIVIDUAL if is_named(self.terms, name) => &[EntityKind::Individual],
            OWL_NAMED_INDIVIDUAL => {
                return Ok(smallvec![Axiom::ClassAssertion(ConceptId::THING, IndividualId(name))]);
            }
            OWL_DEPRECATED_CLASS | OWL_DEPRECATED_PROPERTY => {
                let yes = Term::Literal(self.terms.typed("true", DatatypeId(XSD_BOOLEAN)));
                return Ok(smallvec![Axiom::AnnotationAssertion(OWL_DEPRECATED, name, yes)]);
            }
            _ => return self.unknown(keyword, "class"),
        };
        let kinds =
            kinds.iter().filter(|&&kind| self.kinds.has(kind, name) && is_named(self.terms, name));
        Ok(kinds.map(|&kind| Axiom::Declaration(Entity { kind, name })).collect())
    }

    /// The axiom of a node with several triples, if this is the main one. OWL 1 defined a class by
    /// giving its own name the triples of an expression.
    fn node_axiom(&mut self, triple: &Triple) -> Result<Option<Axiom>> {
        let &Triple { subject: node, predicate, object, .. } = triple;
        let definition = match predicate {
            OWL_MEMBERS | OWL_DISTINCT_MEMBERS => return self.members(node, predicate),
            OWL_SOURCE_INDIVIDUAL => return self.negative_assertion(node).map(Some),
            RDF_TYPE if object == Term::Name(SWRL_IMP) => {
                return Ok(Some(Axiom::Rule(self.rule(node)?.into())));
            }
            _ if !is_named(self.terms, node) => return Ok(None),
            OWL_ON_PROPERTY => self.restriction(node)?,
            _ if !CONSTRUCTORS.contains(&predicate) => return Ok(None),
            _ if self.is_range(Term::Name(node)) => {
                let range = self.constructed_range(node, predicate, object)?;
                return Ok(Some(Axiom::DatatypeDefinition(DatatypeId(node), range)));
            }
            _ => self.boolean_concept(predicate, object)?,
        };
        Ok(Some(Axiom::EquivalentClasses([self.concept(Term::Name(node))?, definition].into())))
    }

    /// With fewer than two members the node says nothing.
    fn members(&mut self, node: NameId, predicate: NameId) -> Result<Option<Axiom>> {
        let list = self.required(node, predicate)?;
        let members = self.list(list)?;
        let axiom = if self.graph.has_type(node, OWL_ALL_DISJOINT_CLASSES) {
            Axiom::DisjointClasses(self.each(&members, Self::concept)?)
        } else if self.graph.has_type(node, OWL_ALL_DISJOINT_PROPERTIES) {
            self.disjoint_properties(&members, self.are_data(&members))?
        } else if predicate == OWL_DISTINCT_MEMBERS || self.graph.has_type(node, OWL_ALL_DIFFERENT)
        {
            Axiom::DifferentIndividuals(self.each(&members, Self::individual)?)
        } else {
            return malformed(
                "the node is no owl:AllDisjointClasses, owl:AllDisjointProperties or owl:AllDifferent",
            );
        };
        Ok((members.len() > 1).then_some(axiom))
    }

    fn negative_assertion(&mut self, node: NameId) -> Result<Axiom> {
        let source =
            self.required(node, OWL_SOURCE_INDIVIDUAL).and_then(|term| self.individual(term))?;
        let property = self.required(node, OWL_ASSERTION_PROPERTY)?;
        if let Some(value) = self.optional(node, OWL_TARGET_VALUE)? {
            return Ok(Axiom::NegativeDataPropertyAssertion(
                self.data_property(property)?,
                source,
                self.literal(value)?,
            ));
        }
        let target = self.required(node, OWL_TARGET_INDIVIDUAL)?;
        Ok(Axiom::NegativeObjectPropertyAssertion(
            self.role(property)?,
            source,
            self.individual(target)?,
        ))
    }

    fn datatype_definition(&mut self, node: NameId, other: Term) -> Result<Axiom> {
        let (name, range) = if is_named(self.terms, node) {
            (Term::Name(node), other)
        } else {
            (other, Term::Name(node))
        };
        Ok(Axiom::DatatypeDefinition(self.datatype(name)?, self.range(range)?))
    }

    fn disjoint_union(&mut self, node: NameId, list: Term) -> Result<Axiom> {
        let (class, parts) = (self.class(node)?, self.list_of(list, Self::concept)?);
        if parts.len() > 1 {
            return Ok(Axiom::DisjointUnion(class, parts));
        }
        let only = parts.first().copied().unwrap_or(ConceptId::NOTHING);
        Ok(Axiom::EquivalentClasses([self.terms.class(class), only].into()))
    }

    fn key(&mut self, class: Term, list: Term) -> Result<Axiom> {
        let (data, roles): (Vec<_>, Vec<_>) =
            self.list(list)?.into_iter().partition(|&p| self.are_data(&[p]));
        let key =
            (self.each(&roles, Self::role)?.into(), self.each(&data, Self::data_property)?.into());
        Ok(Axiom::HasKey(self.concept(class)?, Box::new(key)))
    }

    fn unknown<T>(&self, name: NameId, role: &str) -> Result<T> {
        let known: Vec<_> = (0..)
            .map(NameId)
            .take_while(|&other| is_reserved(other))
            .map(|other| self.show(other))
            .collect();
        let name = self.show(name);
        if let Some((_, today)) = DRAFT_SPELLINGS.iter().find(|(draft, _)| *draft == name) {
            return malformed(format!("{name} is from a draft of OWL 1; write {today}"));
        }
        let hint =
            did_you_mean(&name, known.iter().map(String::as_str).filter(|other| **other != name));
        malformed(format!("{name} is no {role} of OWL 2{hint}"))
    }

    pub(super) fn pair<T>(
        &mut self,
        triple: &Triple,
        read: fn(&mut Self, Term) -> Result<T>,
    ) -> Result<Box<[T]>> {
        self.each(&[Term::Name(triple.subject), triple.object], read)
    }

    pub(super) fn each<T>(
        &mut self,
        terms: &[Term],
        read: fn(&mut Self, Term) -> Result<T>,
    ) -> Result<Box<[T]>> {
        terms.iter().map(|&term| read(self, term)).collect()
    }
}
