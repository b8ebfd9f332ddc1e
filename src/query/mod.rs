//! Queries: the three parsers, rolling-up, planning, evaluation, and the bridge to the SPARQL
//! algebra. Imports `model`, `datatypes`, `syntax` and `reasoner`.
//!
//! Every conjunction of atoms, in whichever language it was written, becomes a
//! [`ConjunctiveQuery`] and is answered through [`Semantics`]. A row that comes out is true even
//! if the evaluation was cut short.

mod algebra;
mod answer;
mod atoms;
mod checks;
mod conjunctive;
pub(crate) mod engine;
mod options;
mod outcome;
mod pattern;
mod regime;
mod selection;
mod text;

pub(crate) use answer::{Context, Entailed, Semantics, answer, conjunctive_form};
pub(crate) use atoms::atom_names;
pub(crate) use conjunctive::*;
pub use options::{BlankNodes, QueryOptions, Regime};
pub(crate) use outcome::{Form, Outcome, Rows};
pub(crate) use regime::Graphs;
pub(crate) use text::Source;
