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
    pub(super) text: String,
    answers: Answers,
}

impl Asked {
    /// A row, counted from 1, as bindings of the form `?x=value`.
    pub(super) fn row(&self, number: usize) -> Result<Vec<String>, Failure> {
        let row = number.checked_sub(1).and_then(|index| self.answers.rows().nth(index));
        let missing = || {
            format!("there is no row {number}; the last result is {}", query::size(&self.answers))
        };
        let bindings = row.ok_or_else(|| Failure::Usage(missing()))?.bindings();
        Ok(bindings.map(|(variable, term)| format!("{variable}={term}")).collect())
    }
}

/// Whatever is no command.
pub(super) fn statement(turn: &mut Turn, text: &str) -> Outcome {
    let outcome = match text::kind(text) {
        Kind::Nothing => Ok(Status::Done),
        Kind::Prefixes => text::pieces(text)
            .chunks(3)
            .try_fold(Status::Done, |_, three| browse::prefix(turn, &three[1..].join(" "))),
        Kind::Query => query(turn, text),
        Kind::Axiom => {
            let mut arguments: entails::Arguments = parse_options(vec![format!("--axiom={text}")])?;
            arguments.tolerance = turn.state.settings.values.evaluation.tolerance.clone();
            entails::run(&arguments, &mut turn.cx)
        }
        Kind::Expression => browse::expression(turn, text::without_comment(text)),
    };
    match outcome {
        Err(Failure::Engine(Error::Inconsistent)) => query::explain_inconsistency(&mut turn.cx),
        outcome => outcome,
    }
}

fn evaluate(turn: &Turn, text: &str, plan: bool) -> Result<Answers, Failure> {
    let (evaluation, control) = (&turn.state.settings.values.evaluation, turn.cx.control);
    let (query, options) = (Query::new(text, "query"), evaluation.options(plan));
    let answers = match evaluation.tolerance.open(&turn.cx)? {
        Some(tolerant) => tolerant.evaluate(&query, &options, control),
        None => turn.cx.kb.evaluate(&query, &options, control),
    };
    terminal::warnings(&control.take_warnings());
    Ok(answers?)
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

pub(super) fn last(asked: &Option<Asked>) -> Result<&Asked, Failure> {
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
