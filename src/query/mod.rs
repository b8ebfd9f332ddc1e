//! Queries: the three parsers, rolling-up, planning, evaluation, and the bridge to the SPARQL
//! algebra. Imports `model`, `datatypes`, `syntax` and `reasoner`.

mod conjunctive;
pub(crate) mod engine;

pub(crate) use conjunctive::*;
