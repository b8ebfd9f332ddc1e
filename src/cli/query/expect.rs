//! Compares answers with saved ones. The order of rows and of columns does not count, and neither
//! do the labels of blank nodes.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use owlq::oxrdf::TermRef;
use owlq::{AnswerKind, Answers};
use oxttl::TurtleParser;
use serde_json::json;
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};

use crate::cli::output::{Style, count};
use crate::cli::results::{Grid, csv_value};
use crate::cli::{Context, Failure, Format, Outcome, Status};

const FORMATS: [Format; 5] = [Format::Json, Format::Xml, Format::Tsv, Format::Csv, Format::Turtle];
/// How many missing and how many unexpected rows a table lists.
const ROWS_SHOWN: usize = 50;

pub(super) enum Comparison {
    NothingSaved,
    /// The rows that only one side has. Incomplete answers can lack a row without it being missing.
    Made {
        missing: Vec<String>,
        unexpected: Vec<String>,
        complete: bool,
    },
}

pub(super) fn compare(
    answers: &Answers,
    grid: Grid,
    folder: &Path,
    name: &str,
) -> Result<Comparison, Failure> {
    let path = |format: Format| folder.join(format!("{name}.{}", format.extension()));
    let Some(format) = FORMATS.into_iter().find(|&format| path(format).is_file()) else {
        return Ok(Comparison::NothingSaved);
    };
    let saved = read(&path(format), format, answers.kind())
        .map_err(|error| Failure::Usage(format!("{}: {error}", path(format).display())))?;
    let mut balance: BTreeMap<String, isize> = BTreeMap::new();
    saved.into_iter().for_each(|row| *balance.entry(row).or_default() -= 1);
    let mut found = |row| *balance.entry(row).or_default() += 1;
    if answers.kind() == AnswerKind::Boolean {
        answers.boolean().into_iter().for_each(|value| found(value.to_string()));
    } else {
        let columns = grid.columns();
        grid.for_each_row(|cells| {
            let bound =
                columns.iter().zip(cells).filter_map(|(name, cell)| Some((*name, (*cell)?)));
            found(row(bound.map(|(name, term)| (name, value(term, format)))));
            Ok(())
        })?;
    }
    let side = |sign: isize| {
        let copies =
            |(row, &net): (&String, &isize)| vec![row.clone(); (net * sign).max(0) as usize];
        balance.iter().flat_map(copies).collect()
    };
    let complete = answers.halt().is_none();
    let missing = if complete { side(-1) } else { Vec::new() };
    Ok(Comparison::Made { missing, unexpected: side(1), complete })
}

fn value(term: TermRef, format: Format) -> String {
    match term {
        _ if format == Format::Csv => without_blank_label(csv_value(term).into_owned()),
        _ => without_blank_label(term.to_string()),
    }
}

fn without_blank_label(value: String) -> String {
    if value.starts_with("_:") { "[]".to_owned() } else { value }
}

fn row<'a>(bindings: impl Iterator<Item = (&'a str, String)>) -> String {
    let bound = bindings.filter(|(_, value)| !value.is_empty());
    let mut parts: Vec<_> = bound.map(|(name, value)| format!("?{name} = {value}")).collect();
    parts.sort();
    parts.join(", ")
}

fn read(path: &Path, format: Format, kind: AnswerKind) -> Result<Vec<String>, Box<dyn Error>> {
    let text = fs::read_to_string(path)?;
    let text = text.trim_start_matches('\u{FEFF}');
    let syntax = match format {
        Format::Csv | Format::Tsv if kind == AnswerKind::Boolean => {
            return Ok(vec![text.trim().to_owned()]);
        }
        Format::Csv => return Ok(read_csv(text)),
        Format::Turtle => return read_turtle(text),
        Format::Tsv => QueryResultsFormat::Tsv,
        Format::Xml => QueryResultsFormat::Xml,
        _ => QueryResultsFormat::Json,
    };
    match QueryResultsParser::from_format(syntax).for_slice(text)? {
        SliceQueryResultsParserOutput::Boolean(value) => Ok(vec![value.to_string()]),
        SliceQueryResultsParserOutput::Solutions(solutions) => solutions
            .map(|solution| {
                let solution = solution?;
                let bindings = solution.iter();
                Ok(row(bindings.map(|(name, term)| (name.as_str(), value(term.as_ref(), format)))))
            })
            .collect(),
    }
}

fn read_turtle(text: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let rows = TurtleParser::new().lenient().for_slice(text).map(|triple| {
        let triple = triple?;
        let triple = triple.as_ref();
        let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
        let values = terms.map(|term| value(term, Format::Turtle));
        Ok(row(["subject", "predicate", "object"].into_iter().zip(values)))
    });
    rows.collect()
}

/// See <https://www.rfc-editor.org/rfc/rfc4180>.
fn read_csv(text: &str) -> Vec<String> {
    let mut records = split_unquoted(text, '\n').map(|record| {
        let fields = split_unquoted(record.trim_end_matches('\r'), ',');
        fields.map(|field| match field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(quoted) => quoted.replace("\"\"", "\""),
            None => field.to_owned(),
        })
    });
    let header: Vec<_> = records.next().into_iter().flatten().collect();
    let names = || header.iter().map(String::as_str);
    records.map(|fields| row(names().zip(fields.map(without_blank_label)))).collect()
}

fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    text.split_terminator(move |c| {
        quoted ^= c == '"';
        c == separator && !quoted
    })
}

impl Comparison {
    pub(super) fn print(&self, name: &str, cx: &mut Context) -> Outcome {
        let Self::Made { missing, unexpected, complete } = self else {
            match cx.format {
                Format::Json => cx.out.json(&json!({ "query": name, "saved": false }))?,
                _ => cx.out.line(Style::Bad, &format!("{name}: there is no saved result"))?,
            }
            return Ok(Status::Negative);
        };
        let same = missing.is_empty() && unexpected.is_empty();
        if cx.format == Format::Json {
            cx.out.json(&json!({
                "query": name, "saved": true, "complete": complete,
                "missing": missing, "unexpected": unexpected,
            }))?;
        } else if same {
            let verdict = if *complete { "as expected" } else { "as expected so far" };
            cx.out.line(Style::Good, &format!("{name}: {verdict}"))?;
        } else {
            let (lost, gained) = (missing.len(), unexpected.len());
            cx.out.line(Style::Heading, &format!("{name}: {lost} missing, {gained} unexpected"))?;
            list(missing, '-', Style::Bad, cx)?;
            list(unexpected, '+', Style::Good, cx)?;
        }
        Ok(Status::verdict(same))
    }
}

fn list(rows: &[String], sign: char, style: Style, cx: &mut Context) -> std::io::Result<()> {
    for row in rows.iter().take(ROWS_SHOWN) {
        cx.out.line(style, &format!("{sign} {row}"))?;
    }
    match rows.len().saturating_sub(ROWS_SHOWN) {
        0 => Ok(()),
        more => cx.out.line(style, &format!("{sign} and {}", count(more, "more row"))),
    }
}
