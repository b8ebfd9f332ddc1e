//! Evaluates one conjunctive query against a reasoner.
//!
//! 1. [`reading`] turns the SPARQL-DL atoms into axioms with placeholders ([`atom`], [`scope`]).
//! 2. [`existential`] sets apart the atoms whose variables may be unnamed, and [`pattern`] rolls
//!    them up.
//! 3. [`lecture`] tries bindings one by one against [`plain`], which defines what is true. Or
//!    [`join`] runs the [`constraints`] in the order of a [`plan`] over the reasoner's bounds, and
//!    has [`decide`] test what they leave open.
//!
//! A row is an answer only once it is proved, and is dropped only once it is refuted.

mod answers;
mod atom;
mod constraints;
mod context;
mod decide;
mod describe;
mod domain;
mod existential;
mod goal;
mod hierarchy;
mod join;
mod lecture;
mod literals;
mod lookup;
mod parts;
mod pattern;
mod plain;
mod plan;
mod reading;
mod relaxation;
mod rows;
mod scope;
mod source;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use goal::{entails_conclusion, goals};
pub(crate) use parts::Binding;

use self::answers::{Answers, Stop};
use self::context::Context;
use self::describe::Log;
use self::existential::Body;
use super::ConjunctiveQuery;
use crate::model::Term;
use crate::reasoner::Reasoner;
use crate::syntax::Names;
use crate::{Control, Diagnostic, Halt, Warning};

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
    /// Stop after this many answers, which are the first that there would be without a limit.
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
    let cx = &Context::of(reasoner, query, control);
    let mut answers = Answers::new(query.distinguished(), settings.limit);
    let mut log = Log::new(cx, names, &query.variables, settings.plan);
    let end = search(cx, query, settings.strategy, &mut answers, &mut log);
    answers.into_table(end, log.into_lines())
}

fn search<'a>(
    cx: &'a Context<'a>,
    query: &ConjunctiveQuery,
    strategy: Strategy,
    answers: &mut Answers,
    log: &mut Log,
) -> Result<(), Stop> {
    answers.check_limit()?;
    let readings = reading::readings(cx, &query.atoms)?;
    let count = readings.len();
    if count == 0 {
        log.line(|_| "the atoms need their operands to be of kinds that they are not".into());
    }
    for (number, reading) in readings.into_iter().enumerate() {
        if count > 1 {
            log.line(|_| format!("case {} of {count}, by the kinds of the variables", number + 1));
        }
        let body = Body::new(cx, reading, &query.distinguished())?;
        warn_of_confined_variables(cx, query, &body);
        match strategy {
            Strategy::Auto => join::run(cx, &body, answers, log)?,
            Strategy::Iterative | Strategy::Naive => {
                lecture::run(cx, &body, strategy, answers, log)?
            }
        }
    }
    Ok(())
}

fn warn_of_confined_variables(cx: &Context, query: &ConjunctiveQuery, body: &Body) {
    for &id in &body.named {
        let variable = &query.variables[id.index()];
        if !variable.distinguished
            && let Some(why) = body.confinement(cx, id)
        {
            let message = format!("{variable} {why}, so it only matches what the files name");
            cx.control.warn_once(Warning::note("only names match", Diagnostic::new(message)));
        }
    }
}
