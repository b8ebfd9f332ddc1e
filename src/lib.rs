//! Answers conjunctive and SPARQL-DL queries over OWL 2 DL ontologies, and explains its answers,
//! its non-answers and an ontology's errors.
#![allow(dead_code, unused_imports)]

mod api;
mod control;
mod datatypes;
mod error;
mod explain;
mod model;
mod query;
mod reasoner;
mod syntax;

pub use api::*;
pub use control::{Control, Halt};
pub use error::{Diagnostic, Error, Warning};
pub use oxrdf;
