//! Stopping long work, and counting what it did.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::Warning;
use crate::memo::lock;

/// Why work ended without a verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Timeout,
    /// [`Control::cancel`] was called.
    #[error("the work was cancelled")]
    Cancelled,
    /// The question is outside what owlq can decide; the text says why.
    #[error("cannot be decided: {0}")]
    Undecided(String),
}

/// A handle that limits and observes a piece of work. Clones share their state, so one thread can
/// cancel what another runs.
#[derive(Clone, Debug, Default)]
pub struct Control {
    deadline: Option<Instant>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    tableau_calls: AtomicU64,
    phases: Mutex<Vec<(&'static str, Duration)>>,
    warnings: Mutex<Vec<Warning>>,
}

impl Control {
    /// A control without a time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same control, which also stops once `limit` has passed from now.
    #[must_use]
    pub fn with_timeout(mut self, limit: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        self
    }

    /// Makes the work stop soon, with [`Halt::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// How many times the tableau has run.
    pub fn tableau_calls(&self) -> u64 {
        self.shared.tableau_calls.load(Relaxed)
    }

    /// The time spent in each phase so far, in the order in which they first ended.
    pub fn phases(&self) -> Vec<(&'static str, Duration)> {
        lock(&self.shared.phases).clone()
    }

    /// Removes and returns the warnings about the queries, axioms and names given so far.
    pub fn take_warnings(&self) -> Vec<Warning> {
        std::mem::take(&mut lock(&self.shared.warnings))
    }

    pub(crate) fn warn(&self, warnings: impl IntoIterator<Item = Warning>) {
        lock(&self.shared.warnings).extend(warnings);
    }

    /// For work that may be repeated.
    pub(crate) fn warn_once(&self, warning: Warning) {
        let mut warnings = lock(&self.shared.warnings);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// Fails if the work should stop. It reads the clock, so tight loops call it now and then.
    pub(crate) fn check(&self) -> Result<(), Halt> {
        if self.shared.cancelled.load(Relaxed) {
            Err(Halt::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Halt::Timeout)
        } else {
            Ok(())
        }
    }

    pub(crate) fn count_tableau_call(&self) {
        self.shared.tableau_calls.fetch_add(1, Relaxed);
    }

    /// Runs `work` and adds its time to the named phase.
    pub(crate) fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        let mut phases = lock(&self.shared.phases);
        match phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += started.elapsed(),
            None => phases.push((phase, started.elapsed())),
        }
        result
    }
}
