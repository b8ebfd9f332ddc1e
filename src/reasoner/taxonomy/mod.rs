//! The hierarchies of classes and properties.
#![allow(unused_variables)]

use super::Reasoner;
use crate::model::{ClassId, ConceptId, DataPropertyId, Role};
use crate::{Control, Halt};

/// A hierarchy whose nodes are sets of equivalent members. It holds a top and a bottom member.
/// All lists are sorted, and a member that it does not know is in none of them.
pub(crate) struct Taxonomy<T>(Vec<T>);

impl<T: Copy + Ord + std::hash::Hash> Taxonomy<T> {
    pub(crate) fn members(&self) -> &[T] {
        todo!()
    }

    /// With the member itself.
    pub(crate) fn equivalents(&self, member: T) -> &[T] {
        todo!()
    }

    /// All members of the nodes directly above.
    pub(crate) fn parents(&self, member: T) -> Vec<T> {
        todo!()
    }

    /// All members of the nodes directly below; for a leaf, those of the bottom node.
    pub(crate) fn children(&self, member: T) -> Vec<T> {
        todo!()
    }

    /// With the member and its equivalents.
    pub(crate) fn ancestors(&self, member: T) -> Vec<T> {
        todo!()
    }

    /// With the member and its equivalents.
    pub(crate) fn descendants(&self, member: T) -> Vec<T> {
        todo!()
    }

    pub(crate) fn is_below(&self, sub: T, sup: T) -> bool {
        todo!()
    }
}

impl Reasoner {
    /// The class hierarchy. Cached.
    pub(crate) fn classes(&self, control: &Control) -> Result<&Taxonomy<ClassId>, Halt> {
        todo!()
    }

    /// The hierarchy of the object properties and their inverses. Cached.
    pub(crate) fn roles(&self, control: &Control) -> Result<&Taxonomy<Role>, Halt> {
        todo!()
    }

    /// The hierarchy of the data properties. Cached.
    pub(crate) fn data_properties(
        &self,
        control: &Control,
    ) -> Result<&Taxonomy<DataPropertyId>, Halt> {
        todo!()
    }

    /// The unsatisfiable classes other than `owl:Nothing`, without building the hierarchy.
    pub(crate) fn unsatisfiable_classes(&self, control: &Control) -> Result<Vec<ClassId>, Halt> {
        todo!()
    }

    /// The classes that subsume a class expression. For a name it classifies only that class.
    pub(crate) fn superclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        todo!()
    }

    /// The classes that a class expression subsumes.
    pub(crate) fn subclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        todo!()
    }
}
