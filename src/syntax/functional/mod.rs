//! The functional-style syntax: <https://www.w3.org/TR/owl2-syntax/>.
#![allow(unused_variables)]

use super::Parsed;
use crate::Diagnostic;
use crate::model::{Axiom, DocumentId, Terms};

/// `document` keeps the blank nodes of different files apart.
pub(crate) fn parse(
    text: &str,
    path: &str,
    document: DocumentId,
    terms: &mut Terms,
) -> Result<Parsed, Diagnostic> {
    todo!()
}

/// The axiom with full IRIs and without annotations.
pub(crate) fn write_axiom(terms: &Terms, axiom: &Axiom) -> String {
    todo!()
}
