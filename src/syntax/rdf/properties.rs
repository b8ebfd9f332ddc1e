//! Axioms about properties, whose triples look the same for each kind of property.

use smallvec::smallvec;

use super::axioms::Axioms;
use super::expressions::{Expressions, Result, malformed};
use super::{Triple, is_named};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Characteristic, ConceptId, EntityKind, NameId, Term};

pub(super) const PROPERTY_KINDS: [EntityKind; 3] =
    [EntityKind::ObjectProperty, EntityKind::DataProperty, EntityKind::AnnotationProperty];

impl Expressions<'_> {
    /// A property that has both literals and nodes as values gets the axiom for each.
    pub(super) fn property_axioms(&mut self, triple: &Triple) -> Result<Axioms> {
        let (property, other) = (Term::Name(triple.subject), triple.object);
        if let Some(axiom) = self.annotation_property_axiom(triple)? {
            return Ok(smallvec![axiom]);
        }
        let is_data = self.are_data(&[property])
            || triple.predicate != RDFS_DOMAIN && self.are_data(&[other]);
        let mut axioms: Axioms = smallvec![self.property_axiom(triple, is_data)?];
        if !is_data
            && self.is_data(property, || self.kinds.has(EntityKind::DataProperty, triple.subject))
        {
            axioms.extend(self.property_axiom(triple, true).ok());
        }
        Ok(axioms)
    }

    fn property_axiom(&mut self, triple: &Triple, is_data: bool) -> Result<Axiom> {
        let (property, other) = (Term::Name(triple.subject), triple.object);
        Ok(match (triple.predicate, is_data) {
            (RDF_TYPE, true) => Axiom::FunctionalDataProperty(self.data_property(property)?),
            (RDF_TYPE, false) => {
                Axiom::Characteristic(Characteristic::Functional, self.role(property)?)
            }
            (RDFS_DOMAIN, true) => {
                Axiom::DataPropertyDomain(self.data_property(property)?, self.concept(other)?)
            }
            (RDFS_DOMAIN, false) => {
                Axiom::ObjectPropertyDomain(self.role(property)?, self.concept(other)?)
            }
            (RDFS_SUB_PROPERTY_OF, true) => {
                Axiom::SubDataPropertyOf(self.data_property(property)?, self.data_property(other)?)
            }
            (RDFS_SUB_PROPERTY_OF, false) => {
                Axiom::SubObjectPropertyOf(self.role(property)?, self.role(other)?)
            }
            (OWL_EQUIVALENT_PROPERTY, true) => {
                Axiom::EquivalentDataProperties(self.pair(triple, Self::data_property)?)
            }
            (OWL_EQUIVALENT_PROPERTY, false) => {
                Axiom::EquivalentObjectProperties(self.pair(triple, Self::role)?)
            }
            _ => self.disjoint_properties(&[property, other], is_data)?,
        })
    }

    fn annotation_property_axiom(&mut self, triple: &Triple) -> Result<Option<Axiom>> {
        let (name, other) = (triple.subject, self.name(triple.object, "a class or property")?);
        let is_property = |name| is_named(self.terms, name) && !self.kinds.is_keyword(name);
        let annotations = [name, other].map(|name| self.is_annotation(name));
        Ok(match (triple.predicate, annotations) {
            (RDFS_DOMAIN, [true, _]) => {
                Some(Axiom::AnnotationPropertyDomain(name, self.iri(triple.object)?))
            }
            (RDFS_SUB_PROPERTY_OF, [true, _] | [_, true])
                if is_property(name) && is_property(other) =>
            {
                if annotations != [true, true] {
                    let (sub, sup) = (self.show(name), self.show(other));
                    let message = format!(
                        "only one of {sub} and {sup} is an annotation property, so the one is \
                         a subproperty of the other without any effect on reasoning"
                    );
                    self.notes.push(("mixed property hierarchy", message));
                }
                Some(Axiom::SubAnnotationPropertyOf(name, other))
            }
            _ => None,
        })
    }

    pub(super) fn characteristic(
        &mut self,
        name: NameId,
        characteristic: Characteristic,
    ) -> Result<Axiom> {
        let property = Term::Name(name);
        Ok(match characteristic {
            // Outside OWL 2 DL, but a key says the same of named individuals.
            Characteristic::InverseFunctional if self.are_data(&[property]) => Axiom::HasKey(
                ConceptId::THING,
                Box::new((Vec::new(), vec![self.data_property(property)?])),
            ),
            _ => Axiom::Characteristic(characteristic, self.role(property)?),
        })
    }

    pub(super) fn disjoint_properties(
        &mut self,
        properties: &[Term],
        is_data: bool,
    ) -> Result<Axiom> {
        Ok(if is_data {
            Axiom::DisjointDataProperties(self.each(properties, Self::data_property)?)
        } else {
            Axiom::DisjointObjectProperties(self.each(properties, Self::role)?)
        })
    }

    pub(super) fn property_range(&mut self, name: NameId, range: Term) -> Result<Axiom> {
        let property = Term::Name(name);
        Ok(if self.is_annotation(name) {
            Axiom::AnnotationPropertyRange(name, self.iri(range)?)
        } else if self.is_data(property, || self.is_range(range)) {
            Axiom::DataPropertyRange(self.data_property(property)?, self.range(range)?)
        } else {
            Axiom::ObjectPropertyRange(self.role(property)?, self.concept(range)?)
        })
    }

    fn iri(&self, term: Term) -> Result<NameId> {
        match term.as_name().filter(|&name| is_named(self.terms, name)) {
            Some(name) => Ok(name),
            None => malformed("the domain or range of an annotation property must be an IRI"),
        }
    }

    /// Whether the name is an annotation property, and no other kind of property.
    fn is_annotation(&self, name: NameId) -> bool {
        PROPERTY_KINDS.map(|kind| self.kinds.has(kind, name)) == [false, false, true]
    }

    pub(super) fn are_data(&self, properties: &[Term]) -> bool {
        properties.iter().any(|&property| self.is_data(property, || false))
    }
}
