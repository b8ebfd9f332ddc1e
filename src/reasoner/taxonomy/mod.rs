//! The hierarchies of classes and properties. Imports `normalize` and `saturation`, and calls the
//! tableau through the [`Reasoner`].
//!
//! Invariants:
//! - Only finished work is cached, so a [`Halt`] leaves nothing wrong behind.
//! - No lock is held while reasoning. Two threads that ask at once may both do the work.

mod classes;
mod expressions;
mod hierarchy;
mod marking;
mod properties;
mod reduction;
mod subsumers;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

pub(crate) use hierarchy::Taxonomy;

use super::Reasoner;
use crate::memo::Memo;
use crate::model::{ClassId, ConceptId, DataPropertyId, EntityKind, Role};
use crate::{Control, Halt};

/// What a reasoner has learnt about its hierarchies.
#[derive(Default)]
pub(super) struct Taxonomies {
    classes: OnceLock<Taxonomy<ClassId>>,
    roles: OnceLock<Taxonomy<Role>>,
    data_properties: OnceLock<Taxonomy<DataPropertyId>>,
    unsatisfiable: OnceLock<Vec<ClassId>>,
    superclasses: Memo<ConceptId, Vec<ClassId>>,
    subclasses: Memo<ConceptId, Vec<ClassId>>,
}

/// Unlike `Once`, it lets no thread wait for another, so the work may call into rayon.
fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Halt>) -> Result<&T, Halt> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

/// The members with the top and the bottom one, sorted.
fn with_ends<T: Ord>(members: impl Iterator<Item = T>, ends: [T; 2]) -> Vec<T> {
    let mut all: Vec<_> = ends.into_iter().chain(members).collect();
    all.sort();
    all.dedup();
    all
}

impl Reasoner {
    /// The class hierarchy. Cached.
    pub(crate) fn classes(&self, control: &Control) -> Result<&Taxonomy<ClassId>, Halt> {
        cached(&self.taxonomies.classes, || self.classify(control))
    }

    /// The hierarchy of the object properties and their inverses. The top and the bottom property
    /// are their own inverses, and are listed once. Cached.
    pub(crate) fn roles(&self, control: &Control) -> Result<&Taxonomy<Role>, Halt> {
        cached(&self.taxonomies.roles, || self.classify_roles(control))
    }

    /// The hierarchy of the data properties. Cached.
    pub(crate) fn data_properties(
        &self,
        control: &Control,
    ) -> Result<&Taxonomy<DataPropertyId>, Halt> {
        cached(&self.taxonomies.data_properties, || self.classify_data_properties(control))
    }

    /// The unsatisfiable classes other than `owl:Nothing`, sorted, without building the hierarchy.
    pub(crate) fn unsatisfiable_classes(&self, control: &Control) -> Result<Vec<ClassId>, Halt> {
        let mut classes = match self.taxonomies.classes.get() {
            Some(taxonomy) => taxonomy.equivalents(ClassId::NOTHING).to_vec(),
            None => {
                cached(&self.taxonomies.unsatisfiable, || self.find_unsatisfiable(control))?.clone()
            }
        };
        classes.retain(|&class| class != ClassId::NOTHING);
        Ok(classes)
    }

    /// The classes that subsume a class expression, sorted. For a name it classifies only that
    /// class.
    pub(crate) fn superclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        match (self.taxonomies.classes.get(), self.own_class(concept)) {
            (Some(taxonomy), Some(class)) => Ok(taxonomy.ancestors(class)),
            _ => (self.taxonomies.superclasses)
                .get_or_try(concept, || self.find_superclasses(concept, control)),
        }
    }

    /// The classes that a class expression subsumes, sorted.
    pub(crate) fn subclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        match self.own_class(concept) {
            Some(class) => Ok(self.classes(control)?.descendants(class)),
            None => (self.taxonomies.subclasses)
                .get_or_try(concept, || self.find_subclasses(concept, control)),
        }
    }

    /// The members of the class hierarchy.
    fn class_names(&self) -> Vec<ClassId> {
        with_ends(self.ontology().signature().classes(), [ClassId::THING, ClassId::NOTHING])
    }

    fn has_class(&self, class: ClassId) -> bool {
        matches!(class, ClassId::THING | ClassId::NOTHING)
            || self.ontology().signature().contains(EntityKind::Class, class.0)
    }

    /// The member of the class hierarchy that the expression names, if any.
    fn own_class(&self, concept: ConceptId) -> Option<ClassId> {
        self.ontology().terms().as_class(concept).filter(|&class| self.has_class(class))
    }
}
