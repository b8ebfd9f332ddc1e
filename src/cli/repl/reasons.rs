//! The commands that check and explain, which are those of the command line.

use super::text::{self, Kind};
use super::{Turn, parse_options};
use crate::cli::{Outcome, check, debug, explain, repair};

pub(super) fn check(turn: &mut Turn, _: &str) -> Outcome {
    check::run(&parse_options(Vec::new())?, &mut turn.cx)
}

pub(super) fn debug(turn: &mut Turn, text: &str) -> Outcome {
    debug::run(&parse_options(text::arguments(text))?, &mut turn.cx)
}

pub(super) fn explain(turn: &mut Turn, text: &str) -> Outcome {
    explain::run(&parse_options(with_target(text))?, &mut turn.cx)
}

pub(super) fn repair(turn: &mut Turn, text: &str) -> Outcome {
    let status = repair::run(&parse_options(with_target(text))?, &mut turn.cx)?;
    if !turn.cx.listed.is_empty() {
        turn.cx.hint("`:remove N...` tries a diagnosis, and `:undo` takes it back")?;
    }
    Ok(status)
}

/// The options for a class or an axiom that is followed by options.
fn with_target(text: &str) -> Vec<String> {
    let (subject, mut options) = text::subject_and_options(text);
    match text::kind(subject) {
        Kind::Nothing => {}
        Kind::Expression => options.push(format!("--class={subject}")),
        _ => options.push(format!("--axiom={subject}")),
    }
    options
}
