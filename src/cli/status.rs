//! How a command ends.

use std::io;

use owlq::{Error, Halt};

use super::terminal;

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Done = 0,
    /// Inconsistent, incoherent, not entailed, or nothing to explain.
    Negative = 1,
    BadInput = 2,
    /// What was printed is true, but something is missing.
    Incomplete = 3,
}

/// Why a command could not go on.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Engine(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Usage(String),
}

pub(super) type Outcome = Result<Status, Failure>;

impl Status {
    pub(super) fn verdict(positive: bool) -> Self {
        if positive { Self::Done } else { Self::Negative }
    }

    /// The status of a run with both results.
    pub(super) fn and(self, other: Self) -> Self {
        let worst_first = [Self::BadInput, Self::Incomplete, Self::Negative];
        worst_first.into_iter().find(|&worst| worst == self || worst == other).unwrap_or(Self::Done)
    }

    /// Says on standard error what is missing, and why.
    pub(super) fn incomplete(missing: &str, halt: &Halt) -> Self {
        terminal::incomplete(&format!("{missing}: {halt}"));
        Self::Incomplete
    }
}

impl Failure {
    /// Says on standard error what went wrong.
    pub(super) fn report(self) -> Status {
        match self {
            Self::Engine(Error::Halted(halt)) => Status::incomplete("no result", &halt),
            Self::Engine(Error::Inconsistent) => {
                terminal::error("the ontology is inconsistent; `explain` shows why");
                Status::Negative
            }
            other => {
                terminal::error(&other.to_string());
                Status::BadInput
            }
        }
    }
}
