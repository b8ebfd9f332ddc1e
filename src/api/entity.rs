//! Entities by name, and the axioms around them.

use std::fmt;

use oxrdf::{NamedNode, NamedNodeRef};

use super::stated::Presenter;
use super::{KnowledgeBase, StatedAxiom};
use crate::model::{self, Axiom, NameId, Term, Terms};
use crate::{Control, Diagnostic, Error};

/// An IRI that the ontology uses, and what it uses it as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entity {
    iri: NamedNode,
    kinds: Vec<EntityKind>,
}

/// What an IRI can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntityKind {
    /// A class.
    Class,
    /// An object property.
    ObjectProperty,
    /// A data property.
    DataProperty,
    /// An annotation property.
    AnnotationProperty,
    /// An individual.
    Individual,
    /// A datatype.
    Datatype,
}

const KINDS: [(model::EntityKind, EntityKind); 6] = [
    (model::EntityKind::Class, EntityKind::Class),
    (model::EntityKind::ObjectProperty, EntityKind::ObjectProperty),
    (model::EntityKind::DataProperty, EntityKind::DataProperty),
    (model::EntityKind::AnnotationProperty, EntityKind::AnnotationProperty),
    (model::EntityKind::Individual, EntityKind::Individual),
    (model::EntityKind::Datatype, EntityKind::Datatype),
];

impl Entity {
    /// The IRI.
    pub fn iri(&self) -> NamedNodeRef<'_> {
        self.iri.as_ref()
    }

    /// Its uses: one, or several if the IRI is punned.
    pub fn kinds(&self) -> &[EntityKind] {
        &self.kinds
    }
}

impl fmt::Display for EntityKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Class => "class",
            Self::ObjectProperty => "object property",
            Self::DataProperty => "data property",
            Self::AnnotationProperty => "annotation property",
            Self::Individual => "individual",
            Self::Datatype => "datatype",
        })
    }
}

impl KnowledgeBase {
    /// Finds the entity that `<iri>`, `prefix:name`, a local name or a `'label'` means. The error
    /// for an unknown name lists the nearest ones.
    pub fn entity(&self, name: &str) -> Result<Entity, Error> {
        let mut warnings = Vec::new();
        let found = self.names.resolve(name, &KINDS.map(|(kind, _)| kind), &mut warnings)?;
        let iri = self.iri(found);
        let has = |kind| self.names.has_kind(found, kind);
        let kinds: Vec<_> =
            KINDS.iter().filter(|(kind, _)| has(*kind)).map(|(_, own)| *own).collect();
        if kinds.is_empty() || self.ontology.terms().is_blank(found) {
            let other = || Diagnostic::new(format!("{name} is no named entity of the ontology"));
            return Err(warnings.pop().map_or_else(other, |warning| warning.diagnostic).into());
        }
        Ok(Entity { iri: iri.into_owned(), kinds })
    }

    /// The names and labels that start with this text, ready to be typed.
    pub fn completions(&self, start: &str) -> Vec<String> {
        let Some((prefix, local)) = start.split_once(':').filter(|_| !start.starts_with('\''))
        else {
            return self.names.completions(start);
        };
        let names =
            self.names.completions(local).into_iter().map(|word| format!("{prefix}:{word}"));
        let signature = self.ontology.signature();
        let exists = |name: &String| {
            let found = self.names.resolve(name, &[], &mut Vec::new());
            found.is_ok_and(|name| KINDS.iter().any(|(kind, _)| signature.contains(*kind, name)))
        };
        names.filter(exists).collect()
    }

    /// The axioms whose subject is this entity, as an ontology editor shows them on its page.
    /// Unsatisfiable parts are marked, as far as the control leaves time for that.
    pub fn description<'a>(
        &'a self,
        iri: NamedNodeRef<'_>,
        control: &'a Control,
    ) -> impl ExactSizeIterator<Item = StatedAxiom> + use<'a> {
        self.axioms_around(iri, is_about, control)
    }

    /// All axioms that mention this entity, marked like those of a
    /// [`description`](Self::description).
    pub fn references<'a>(
        &'a self,
        iri: NamedNodeRef<'_>,
        control: &'a Control,
    ) -> impl ExactSizeIterator<Item = StatedAxiom> + use<'a> {
        self.axioms_around(iri, mentions, control)
    }

    fn axioms_around<'a>(
        &'a self,
        iri: NamedNodeRef<'_>,
        is_wanted: fn(&Terms, &Axiom, NameId) -> bool,
        control: &'a Control,
    ) -> impl ExactSizeIterator<Item = StatedAxiom> + use<'a> {
        let terms = self.ontology.terms();
        let name = terms.iri(iri.as_str());
        let wanted = self.ontology.axioms().filter(|(_, axiom)| is_wanted(terms, axiom, name));
        let mut ids: Vec<_> = wanted.map(|(id, _)| id).collect();
        ids.sort_by_key(|&id| (self.ontology[id].is_fact(), self.ontology.source(id)));
        let mut presenter = Presenter::new(self, control);
        if self.is_consistent(control) == Ok(true) {
            presenter = presenter.tinting();
        }
        ids.into_iter().map(move |id| presenter.axiom(id, None))
    }
}

fn mentions(terms: &Terms, axiom: &Axiom, name: NameId) -> bool {
    let mut found = match *axiom {
        Axiom::AnnotationAssertion(_, subject, value) => {
            subject == name || value == Term::Name(name)
        }
        _ => false,
    };
    terms.axiom_entities(axiom, |entity| found |= entity.name == name);
    found
}

fn is_about(terms: &Terms, axiom: &Axiom, name: NameId) -> bool {
    use Axiom::*;
    let is_it = |&concept: &_| terms.as_class(concept).is_some_and(|class| class.0 == name);
    match axiom {
        Declaration(_) | Rule(_) => false,
        SubClassOf(subject, _) | HasKey(subject, _) => is_it(subject),
        EquivalentClasses(all) | DisjointClasses(all) => all.iter().any(is_it),
        DisjointUnion(whole, parts) => whole.0 == name || parts.iter().any(is_it),
        SubObjectPropertyOf(role, _)
        | SubPropertyChainOf(_, role)
        | ObjectPropertyDomain(role, _)
        | ObjectPropertyRange(role, _) => role.property().0 == name,
        SubDataPropertyOf(property, _)
        | DataPropertyDomain(property, _)
        | DataPropertyRange(property, _) => property.0 == name,
        DatatypeDefinition(datatype, _) => datatype.0 == name,
        ClassAssertion(_, subject)
        | ObjectPropertyAssertion(_, subject, _)
        | NegativeObjectPropertyAssertion(_, subject, _)
        | DataPropertyAssertion(_, subject, _)
        | NegativeDataPropertyAssertion(_, subject, _) => subject.0 == name,
        AnnotationAssertion(_, subject, _) | SubAnnotationPropertyOf(subject, _) => {
            *subject == name
        }
        _ => mentions(terms, axiom, name),
    }
}
