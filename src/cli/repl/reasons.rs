//! The commands that check and explain, which are those of the command line.

use super::text::{self, Kind};
use super::{Turn, ask, parse_options};
use crate::cli::options::value_name;
use crate::cli::{Failure, Outcome, check, debug, explain, repair, why, why_not};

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

pub(super) fn why(turn: &mut Turn, text: &str) -> Outcome {
    let mut arguments: why::Arguments = parse_options(with_question(turn, text)?)?;
    if arguments.tolerance.semantics().is_none() {
        arguments.tolerance = turn.state.settings.values.evaluation.tolerance.clone();
    }
    why::run(&arguments, &mut turn.cx)
}

pub(super) fn why_not(turn: &mut Turn, text: &str) -> Outcome {
    why_not::run(&parse_options(with_question(turn, text)?)?, &mut turn.cx)
}

/// The options for a query, or for a row or bindings of the last query, that are followed by options.
fn with_question(turn: &Turn, text: &str) -> Result<Vec<String>, Failure> {
    let (mut subject, mut options) = text::subject_and_options(text);
    if !matches!(text::kind(subject), Kind::Query) {
        let last = ask::last(&turn.state.last)?;
        let bindings = match subject.parse() {
            Ok(number) => last.row(number)?,
            Err(_) => text::pieces(subject).into_iter().map(str::to_owned).collect(),
        };
        options.extend(bindings.iter().map(|binding| format!("--bind={binding}")));
        subject = &last.text;
    }
    options.push(format!("--expression={subject}"));
    if !options.iter().any(|option| option.starts_with("--bnodes")) {
        let setting = &turn.state.settings.values.evaluation.bnodes;
        options.push(format!("--bnodes={}", value_name(setting)));
    }
    Ok(options)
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
