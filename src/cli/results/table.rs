//! Answers as a table for people.

use std::io::{self, Write};

use owlq::{AnswerKind, Answers, Row};
use unicode_width::UnicodeWidthStr;

use crate::cli::Context;
use crate::cli::output::{Style, count};

/// The widths of the columns come from this many rows, so that a long result streams.
const MEASURED_ROWS: usize = 10_000;
/// Laying out millions of rows would take many times as long as the limit that stopped the query.
const ROWS_AFTER_HALT: usize = 10_000;
/// A longer value pushes the rest of its own row aside, and not its whole column.
const WIDEST_COLUMN: usize = 100;

pub(super) fn write(answers: &Answers, cx: &mut Context) -> io::Result<()> {
    if answers.kind() == AnswerKind::Boolean {
        return match answers.boolean() {
            Some(true) => cx.out.line(Style::Good, "true"),
            Some(false) => cx.out.line(Style::Bad, "false"),
            None => cx.out.line(Style::Caution, "unknown"),
        };
    }
    let shown =
        if answers.halt().is_some() { cx.max_rows.min(ROWS_AFTER_HALT) } else { cx.max_rows };
    if !answers.is_empty() {
        write_rows(answers, shown, cx)?;
    }
    let mut summary = count(answers.len(), "row");
    if answers.halt().is_some() {
        summary.push_str(" so far");
    }
    if answers.len() > shown {
        summary = format!("{summary}, the first {shown} shown");
    }
    cx.out.line(Style::Faint, &summary)
}

fn write_rows(answers: &Answers, shown: usize, cx: &mut Context) -> io::Result<()> {
    let mut rows = answers.rows().take(shown).enumerate();
    let first: Vec<_> = rows.by_ref().take(MEASURED_ROWS).map(|row| cells(row, cx)).collect();
    let names = answers.variables().iter().map(ToString::to_string);
    let header: Vec<_> = cx.interactive.then(|| "#".to_owned()).into_iter().chain(names).collect();
    let mut widths = vec![0; header.len()];
    for row in first.iter().chain([&header]) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(WIDEST_COLUMN).max(*width);
        }
    }
    let rule: Vec<_> = widths.iter().map(|&width| "-".repeat(width)).collect();
    cx.out.line(Style::Heading, &aligned(&header, &widths))?;
    cx.out.line(Style::Faint, &aligned(&rule, &widths))?;
    for row in first {
        writeln!(cx.out, "{}", aligned(&row, &widths))?;
    }
    for row in rows {
        let line = aligned(&cells(row, cx), &widths);
        writeln!(cx.out, "{line}")?;
    }
    Ok(())
}

/// In the REPL a row starts with its number, for `:why`.
fn cells((index, row): (usize, Row), cx: &Context) -> Vec<String> {
    let values = row.values().map(|value| value.map(|term| cx.term(term)).unwrap_or_default());
    cx.interactive.then(|| (index + 1).to_string()).into_iter().chain(values).collect()
}

fn aligned(cells: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in cells.iter().zip(widths) {
        line.push_str(cell);
        line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
    }
    line.truncate(line.trim_end().len());
    line
}
