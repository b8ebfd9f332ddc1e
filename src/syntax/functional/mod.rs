//! The functional-style syntax: <https://www.w3.org/TR/owl2-syntax/>, with the DL-safe rules of
//! the OWL API. The grammar of axioms is in [`structure`](super::structure).

mod parser;
mod writer;

pub(crate) use parser::parse;
pub(super) use parser::parse_axiom;
pub(crate) use writer::{write_axiom, write_document};
