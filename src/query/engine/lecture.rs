//! The strategies `naive` and `iterative` (Křemen, "Description Logics: Querying"). They put terms
//! in the place of the distinguished variables, roll up the boolean query that results, and leave
//! it to an entailment check.

use super::Strategy;
use super::answers::{Answers, Stop};
use super::atom::Atom;
use super::context::Context;
use super::describe::Log;
use super::domain::candidates;
use super::existential::Body;
use super::pattern::Pattern;
use super::plain::{self, Verdict};
use crate::Halt;
use crate::model::{RuleAtom, Term};
use crate::query::VariableId;

/// The search at one depth, where that many variables are bound.
#[derive(Default)]
struct Level {
    /// What is tested here.
    atoms: Vec<Atom>,
    /// The values of the next variable.
    domain: Vec<Term>,
    tried: usize,
    passed: usize,
}

pub(super) fn run(
    cx: &Context,
    body: &Body,
    strategy: Strategy,
    answers: &mut Answers,
    log: &mut Log,
) -> Result<(), Stop> {
    let variables = &body.named;
    let mut levels = Vec::new();
    for depth in 0..=variables.len() {
        let mut level = Level::default();
        if strategy == Strategy::Iterative || depth == variables.len() {
            level.atoms = subquery(cx, body, &variables[..depth]);
        }
        if let (Strategy::Iterative, Some(last)) = (strategy, variables[..depth].last()) {
            level.atoms.retain(|atom| cx.scope.variables(atom).contains(last));
        }
        if let Some(next) = variables.get(depth) {
            level.domain = candidates(cx, &body.sorts[next.index()])?;
        }
        levels.push(level);
    }
    answers.start(cx, body, variables.len(), |_| false);
    let mut search = Search { cx, answers, row: cx.scope.unbound() };
    let result = search.descend(&mut levels, variables, Ok(true));
    for (depth, level) in levels.iter().enumerate().filter(|(_, level)| !level.atoms.is_empty()) {
        log.bindings(&variables[..depth], &level.atoms, level.tried, level.passed);
    }
    result
}

/// The atoms that have no named variables but these, with the links grouped into patterns.
pub(super) fn subquery(cx: &Context, body: &Body, bound: &[VariableId]) -> Vec<Atom> {
    let is_ground = |atom: &&Atom| cx.scope.variables(atom).iter().all(|v| bound.contains(v));
    let is_ground_link =
        |&link: &&RuleAtom| is_ground(&&Atom::Pattern(Pattern { links: vec![link.clone()] }));
    let links: Vec<_> = body.links.iter().filter(is_ground_link).cloned().collect();
    let patterns = Pattern::components(&links).into_iter().map(Atom::Pattern);
    body.atoms.iter().filter(is_ground).cloned().chain(patterns).collect()
}

struct Search<'a> {
    cx: &'a Context<'a>,
    answers: &'a mut Answers,
    row: Vec<Term>,
}

impl Search<'_> {
    /// `so_far` is the verdict on the levels above, which is true or undecided.
    fn descend(
        &mut self,
        levels: &mut [Level],
        unbound: &[VariableId],
        so_far: Verdict,
    ) -> Result<(), Stop> {
        let cx = self.cx;
        let Some((level, deeper)) = levels.split_first_mut() else { return Ok(()) };
        cx.control.check()?;
        let tests =
            level.atoms.iter().map(|atom| plain::holds(cx, &cx.scope.bind(atom, &self.row)));
        let verdict = plain::all(std::iter::once(so_far).chain(tests));
        level.tried += 1;
        match verdict {
            Ok(false) => return Ok(()),
            Ok(true) | Err(Halt::Undecided(_)) => level.passed += 1,
            Err(halt) => return Err(halt.into()),
        }
        let Some((variable, rest)) = unbound.split_first() else {
            return self.answers.settle(cx, &self.row, verdict);
        };
        for &term in &level.domain {
            self.row[variable.index()] = term;
            self.descend(deeper, rest, verdict.clone())?;
        }
        Ok(())
    }
}
