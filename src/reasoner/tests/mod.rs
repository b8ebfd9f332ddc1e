//! Seeded property tests of the reasoner, and the means for other modules to write their own.

mod agreement;
mod calculus;
mod cases;
mod circuit;
mod corners;
mod generator;
mod models;
mod semantics;

pub(crate) use generator::{Generator, Logic};

use crate::model::Ontology;
use crate::syntax::load_text;

/// The ontology with these axioms in functional syntax, which begin on line 1 of `test.ofn`.
pub(crate) fn parse(axioms: &str) -> Ontology {
    let text = format!("Prefix(:=<{}>) Ontology({axioms}\n)", generator::NAMESPACE);
    load_text("test.ofn", &text).expect("the test's axioms parse").ontology
}
