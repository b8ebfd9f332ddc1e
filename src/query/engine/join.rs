//! The strategy `auto`: joins over the bounds, then tests only what survives with a doubt.

use super::answers::{Answers, Stop};
use super::atom::Atom;
use super::constraints::{Duty, Pass, passes};
use super::context::Context;
use super::decide::decide_all;
use super::describe::Log;
use super::existential::Body;
use super::plain::{self, Verdict};
use super::plan::{Level, order};
use super::rows::{Batch, Doubts, RowSet, doubt};
use super::step::{Bind, Forget, Test, Verdicts};
use crate::Halt;
use crate::model::Term;
use crate::query::VariableId;

/// Doubtful rows wait until there are this many, because a later row may prove them for nothing.
const PENDING: usize = 1 << 16;
/// They are tested in chunks that double, so that a limit or a halt wastes little.
const FIRST_CHUNK: usize = 32;
const FULL_CHUNK: usize = 2048;

pub(super) fn run(
    cx: &Context,
    body: &Body,
    answers: &mut Answers,
    log: &mut Log,
) -> Result<(), Stop> {
    for (number, pass) in passes(cx, body)?.iter().enumerate() {
        if number > 0 {
            log.line(|_| "again, for matches on unnamed elements".into());
        }
        log.rolled_up(body, pass);
        let levels = order(cx, pass, &body.named, &body.sorts)?;
        let mut stages = stages(cx, body, pass, &levels)?;
        let uses = |v| pass.constraints.iter().filter(move |c| c.variables.contains(&v));
        let is_spelled = |v| uses(v).filter(|c| !matches!(c.atom, Atom::Compare(..))).count() == 1;
        answers.start(cx, body, levels.len(), is_spelled);
        let mut end = End::new(cx, pass, answers);
        let mut start = Batch::new(cx.scope.len());
        let deferred = pass.constraints.iter().map(|c| c.duty == Duty::Deferred { always: true });
        let doubts =
            deferred.enumerate().filter(|&(_, is)| is).fold(0, |all, (at, _)| all | doubt(at));
        start.push(&cx.scope.unbound(), doubts);
        let result = push(cx, &mut stages, &start, &mut end).and_then(|()| end.test_pending());
        for stage in &stages {
            log.step(pass, stage.variable, &stage.constraints, stage.rows);
        }
        log.line(|_| {
            format!("{} left open by the bounds, {} of them true", end.tested, end.proved)
        });
        result?;
    }
    Ok(())
}

enum Step<'a> {
    Bind(Bind<'a>),
    Test(Test<'a>),
    Forget(Forget),
}

/// A step, with what the plan says about it.
struct Stage<'a> {
    step: Step<'a>,
    variable: Option<VariableId>,
    constraints: Vec<usize>,
    /// How many rows it has handed on.
    rows: usize,
}

fn stages<'a>(
    cx: &Context<'a>,
    body: &'a Body,
    pass: &'a Pass,
    levels: &[Level],
) -> Result<Vec<Stage<'a>>, Halt> {
    let constraints = &pass.constraints;
    let stage = |step, variable, constraints| Stage { step, variable, constraints, rows: 0 };
    let test = |at: usize| stage(Step::Test(Test::new(at, &constraints[at])), None, vec![at]);
    let is_ground = |&at: &usize| {
        constraints[at].variables.is_empty()
            && !matches!(constraints[at].duty, Duty::Deferred { .. })
    };
    let mut stages: Vec<_> = (0..constraints.len()).filter(is_ground).map(test).collect();
    let mut live = Vec::new();
    for (done, level) in levels.iter().enumerate() {
        let bind = Bind::new(cx, level, constraints, &body.sorts[level.variable.index()])?;
        stages.push(stage(Step::Bind(bind), Some(level.variable), level.sources.clone()));
        stages.extend(level.tests.iter().copied().map(test));
        live.extend(pass.witnesses.iter().filter(|&&witness| witness == level.variable));
        let later = &levels[done + 1..];
        let is_needed = |witness: &VariableId| {
            let mut uses = later.iter().flat_map(|level| level.sources.iter().chain(&level.tests));
            uses.any(|&at| constraints[at].variables.contains(witness))
        };
        let dead;
        (live, dead) = live.into_iter().partition(is_needed);
        if !dead.is_empty() && !later.is_empty() {
            stages.push(stage(Step::Forget(Forget::new(dead, cx.scope.len())), None, Vec::new()));
        }
    }
    Ok(stages)
}

/// Sends a batch through the remaining stages, depth first.
fn push(cx: &Context, stages: &mut [Stage], batch: &Batch, end: &mut End) -> Result<(), Stop> {
    if batch.len() == 0 {
        return Ok(());
    }
    let Some((Stage { step, rows, .. }, rest)) = stages.split_first_mut() else {
        return end.accept(batch);
    };
    cx.control.check()?;
    let next = &mut |out: &Batch| {
        *rows += out.len();
        push(cx, rest, out, end)
    };
    match step {
        Step::Bind(bind) => bind.run(cx, batch, next),
        Step::Test(test) => test.run(cx, batch, next),
        Step::Forget(forget) => forget.run(cx, batch, next),
    }
}

/// Takes the rows that survive the join.
struct End<'a> {
    cx: &'a Context<'a>,
    pass: &'a Pass,
    answers: &'a mut Answers,
    /// The doubtful rows, without their witnesses.
    pending: RowSet,
    doubts: Vec<Doubts>,
    verdicts: Vec<Verdicts<'a, Verdict>>,
    chunk: usize,
    tested: usize,
    proved: usize,
}

impl<'a> End<'a> {
    fn new(cx: &'a Context<'a>, pass: &'a Pass, answers: &'a mut Answers) -> Self {
        let verdicts = pass.constraints.iter().map(Verdicts::new).collect();
        let (pending, doubts) = (RowSet::new(cx.scope.len()), Vec::new());
        Self {
            cx,
            pass,
            answers,
            pending,
            doubts,
            verdicts,
            chunk: FIRST_CHUNK,
            tested: 0,
            proved: 0,
        }
    }

    fn accept(&mut self, batch: &Batch) -> Result<(), Stop> {
        let mut key = Vec::new();
        for (row, doubts) in batch.iter() {
            if doubts == 0 {
                self.answers.add(self.cx, row)?;
                continue;
            }
            row.clone_into(&mut key);
            for &witness in &self.pass.witnesses {
                key[witness.index()] = Term::Name(self.cx.scope.name(witness));
            }
            match self.pending.insert(&key) {
                (_, true) => self.doubts.push(doubts),
                // No constraint that can be doubted depends on a witness, so one proof will do.
                (at, false) => self.doubts[at] &= doubts,
            }
        }
        if self.pending.len() < PENDING { Ok(()) } else { self.test_pending() }
    }

    fn test_pending(&mut self) -> Result<(), Stop> {
        let pending = std::mem::replace(&mut self.pending, RowSet::new(self.cx.scope.len()));
        let doubts = std::mem::take(&mut self.doubts);
        let mut rows = doubts.into_iter().enumerate().map(|(at, doubts)| (pending.row(at), doubts));
        loop {
            let open = rows.by_ref().filter(|(row, _)| !self.answers.has(row));
            let chunk: Vec<_> = open.take(self.chunk).collect();
            if chunk.is_empty() {
                return Ok(());
            }
            self.chunk = FULL_CHUNK.min(2 * self.chunk);
            let verdicts = self.test(&chunk);
            self.tested += chunk.len();
            self.proved += verdicts.iter().filter(|verdict| **verdict == Ok(true)).count();
            // A halt must not lose the rows after it that were proved all the same.
            let mut end = Ok(());
            for (&(row, _), verdict) in chunk.iter().zip(verdicts) {
                match self.answers.settle(self.cx, row, verdict) {
                    Err(Stop::Enough) => return Err(Stop::Enough),
                    result => end = end.and(result),
                }
            }
            end?;
        }
    }

    /// Tests one constraint after the other, each only on the rows that are not yet refuted.
    fn test(&mut self, rows: &[(&[Term], Doubts)]) -> Vec<Verdict> {
        let cx = self.cx;
        let mut results = vec![Ok(true); rows.len()];
        let duties = self.pass.constraints.iter().map(|constraint| constraint.duty).enumerate();
        let own = duties.clone().filter(|(_, duty)| *duty == Duty::Own);
        for (at, _) in own.chain(duties.filter(|(_, duty)| matches!(duty, Duty::Deferred { .. }))) {
            let is_open = |&row: &usize| rows[row].1 & doubt(at) != 0 && results[row] != Ok(false);
            let open: Vec<_> = (0..rows.len()).filter(is_open).collect();
            let bindings = open.iter().map(|&row| rows[row].0);
            let verdicts = self.verdicts[at].on(cx, bindings, |atoms| decide_all(cx, atoms));
            for (row, verdict) in open.into_iter().zip(verdicts) {
                results[row] = plain::all([results[row].clone(), verdict]);
            }
        }
        results
    }
}
