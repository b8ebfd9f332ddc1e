//! Where in the model a query's undistinguished variables can match.

use super::Reasoner;
use crate::model::*;
use crate::{Control, Halt};

/// The values of a data property in the model, other than the entailed ones of individuals.
pub(crate) struct OpenValues {
    /// Those of unnamed elements, and those that are not certain.
    pub(crate) literals: Vec<LiteralId>,
    /// Whether some element has a value that can be chosen to differ from any given literal.
    pub(crate) free: bool,
}

impl Reasoner {
    /// Whether the role has no transitive or chain property below it.
    pub(crate) fn is_simple(&self, role: Role) -> bool {
        todo!()
    }

    /// The entailed named ends of a path whose every step ends in the given class.
    pub(crate) fn reachable(
        &self,
        subject: IndividualId,
        path: &[(Role, ConceptId)],
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        todo!()
    }

    /// False if no unnamed element of the model is in the class.
    pub(crate) fn may_be_unnamed(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<bool, Halt> {
        todo!()
    }

    pub(crate) fn open_values(
        &self,
        property: DataPropertyId,
        control: &Control,
    ) -> Result<OpenValues, Halt> {
        todo!()
    }
}
