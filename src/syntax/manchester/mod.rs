//! The Manchester syntax: <https://www.w3.org/TR/owl2-manchester-syntax/>.
#![allow(unused_variables)]

use super::Names;
use crate::model::{Axiom, ConceptId};
use crate::{Diagnostic, Warning};

/// Parses the class expression that starts at byte `start` and goes as far as it can. Returns it
/// with the offset of what follows. `?v` becomes the blank node labelled `?v`, in the place of a
/// class, a property or an individual.
pub(crate) fn parse_concept(
    text: &str,
    start: usize,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<(ConceptId, usize), Diagnostic> {
    todo!()
}

/// Parses one axiom that a user typed, in Manchester or in functional syntax.
pub(crate) fn parse_axiom(
    text: &str,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Axiom, Diagnostic> {
    todo!()
}

/// The class expression on one line, with labels.
pub(crate) fn write_concept(names: &Names, concept: ConceptId) -> String {
    todo!()
}

/// The axiom on one line, with labels.
pub(crate) fn write_axiom(names: &Names, axiom: &Axiom) -> String {
    todo!()
}
