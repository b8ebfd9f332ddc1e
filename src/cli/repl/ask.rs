//! Queries, and the commands that work on the last result.

use std::path::Path;

use clap::ValueEnum;
use owlq::{Answers, Error, Query};

use super::text::{self, Kind};
use super::{Turn, browse, parse_options};
use crate::cli::output::{Style, replace_file};
use crate::cli::{Failure, Format, Outcome, Status, entails, query, results, terminal};

/// The last query and its result.
pub(super) struct Asked {
    text: String,
    answers: Answers,
}

/// Whatever is no command.
pub(super) fn statement(turn: &mut Turn, text: &str) -> Outcome {
    let outcome = match text::kind(text) {
        Kind::Nothing => Ok(Status::Done),
        Kind::Prefixes => text::pieces(text)
            .chunks(3)
            .try_fold(Status::Done, |_, three| browse::prefix(turn, &three[1..].join(" "))),
        Kind::Query => query(turn, text),
        Kind::Axiom => entails::run(&parse_options(vec![format!("--axiom={text}")])?, &mut turn.cx),
        Kind::Expression => browse::expression(turn, text::without_comment(text)),
    };
    match outcome {
        Err(Failure::Engine(Error::Inconsistent)) => query::explain_inconsistency(&mut turn.cx),
        outcome => outcome,
    }
}

fn evaluate(turn: &Turn, text: &str, plan: bool) -> Result<Answers, Error> {
    let options = turn.state.settings.values.evaluation.options(plan);
    let answers = turn.cx.kb.evaluate(&Query::new(text, "query"), &options, turn.cx.control);
    terminal::warnings(&turn.cx.control.take_warnings());
    answers
}

/// Answers a query, which becomes the last one even if its result cannot be printed.
pub(super) fn query(turn: &mut Turn, text: &str) -> Outcome {
    let answers = evaluate(turn, text, false)?;
    let Asked { answers, .. } = turn.state.last.insert(Asked { text: text.to_owned(), answers });
    query::print(answers, &mut turn.cx)?;
    if answers.len() > turn.cx.max_rows && turn.cx.format == Format::Table {
        turn.cx.hint("`:export FILE` writes all rows, and `:set rows N` shows more")?;
    }
    query::completeness(answers, None, &mut turn.cx)
}

fn last(asked: &Option<Asked>) -> Result<&Asked, Failure> {
    asked.as_ref().ok_or_else(|| Failure::Usage("ask a query first".to_owned()))
}

pub(super) fn plan(turn: &mut Turn, text: &str) -> Outcome {
    let text = if text.is_empty() { &last(&turn.state.last)?.text } else { text };
    let answers = evaluate(turn, text, true)?;
    for line in answers.plan() {
        turn.cx.out.line(Style::Plain, line)?;
    }
    turn.cx.out.line(Style::Faint, &query::size(&answers))?;
    query::completeness(&answers, None, &mut turn.cx)
}

pub(super) fn export(turn: &mut Turn, text: &str) -> Outcome {
    let path = text::path(text);
    let Asked { answers, .. } = last(&turn.state.last)?;
    let format = results::fitting(format_of(&path)?, answers)?;
    if path.exists() && !turn.state.input.confirms(&format!("Replace {}?", path.display())) {
        return Ok(Status::Done);
    }
    replace_file(&path, |out| results::write(answers, format, turn.cx.kb, turn.cx.labels, out))?;
    turn.cx
        .out
        .line(Style::Plain, &format!("Wrote {}: {}", path.display(), query::size(answers)))?;
    query::completeness(answers, None, &mut turn.cx)
}

fn format_of(path: &Path) -> Result<Format, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let by_extension =
        Format::value_variants().iter().copied().find(|f| f.extension() == extension);
    let format = by_extension.or_else(|| Format::from_str(&extension, true).ok());
    format.filter(|&format| format != Format::Table).ok_or_else(|| {
        Failure::Usage(
            "the file name must end in .srj, .json, .srx, .xml, .csv, .tsv or .ttl".into(),
        )
    })
}
