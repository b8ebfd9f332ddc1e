//! Evaluates one conjunctive query.
#![allow(unused_variables)]

use super::ConjunctiveQuery;
use crate::model::Term;
use crate::reasoner::Reasoner;
use crate::syntax::Names;
use crate::{Control, Halt};

/// How a conjunctive query is evaluated. All strategies give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Joins over the bounds from one model, with tableau calls only for what they leave open.
    #[default]
    Auto,
    /// Binds one variable at a time, and tests what has become ground.
    Iterative,
    /// Tests every full binding.
    Naive,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) strategy: Strategy,
    /// Stop after this many answers.
    pub(crate) limit: Option<usize>,
    /// Fill [`Table::plan`].
    pub(crate) plan: bool,
}

/// The distinct answers, in an order that is the same on every run. The columns are the
/// distinguished variables in the order of their ids; a true boolean query has one empty row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Row after row.
    pub(crate) cells: Vec<Term>,
    /// Candidates that could be neither proved nor refuted.
    pub(crate) undecided: Vec<Vec<Term>>,
    /// Set if rows may be missing. The rows that are here are true.
    pub(crate) halt: Option<Halt>,
    /// The rolled-up concepts, the order and the candidates left after each step, a line each.
    pub(crate) plan: Vec<String>,
}

/// The ontology must be consistent.
pub(crate) fn evaluate(
    reasoner: &Reasoner,
    names: &Names,
    query: &ConjunctiveQuery,
    settings: Settings,
    control: &Control,
) -> Table {
    todo!()
}
