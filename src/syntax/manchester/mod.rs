//! The Manchester syntax: <https://www.w3.org/TR/owl2-manchester-syntax/>, with the one-line axioms
//! and the rules that Protégé shows.
//!
//! The syntax does not say whether a property is an object or a data property. That is looked up;
//! for a property of unknown kind, what follows it decides.

mod document;
mod expression;
mod frame;
mod keyword;
mod lexer;
mod parser;
mod rule;
mod typed;
mod writer;

pub(crate) use document::{parse, parse_header};
pub(super) use keyword::is_bare_name;
pub(crate) use typed::{parse_axiom, parse_concept, parse_range};
pub(crate) use writer::{
    Part, Span, write_axiom, write_axiom_spans, write_concept, write_range, write_term,
};
