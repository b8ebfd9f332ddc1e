//! Writes the answers to a query in each format.

mod table;
mod w3c;

use std::io::{self, Write};

use owlq::oxrdf::{LiteralRef, TermRef, TripleRef};
use owlq::{AnswerKind, Answers, KnowledgeBase};
use oxttl::TurtleSerializer;

use super::output::{Output, escape, is_unsafe};
use super::{Context, Failure, Format};
pub(super) use w3c::{csv_value, json_string};

pub(super) const FORMATS: &[Format] =
    &[Format::Table, Format::Json, Format::Xml, Format::Csv, Format::Tsv, Format::Turtle];

type Cells<'a, 'b> = &'b [Option<TermRef<'a>>];

/// Answers as columns and rows. A graph has a row for each triple.
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    answers: &'a Answers,
    /// The source of the labels that replace IRIs, if they do.
    labels: Option<&'a KnowledgeBase>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(answers: &'a Answers, labels: Option<&'a KnowledgeBase>) -> Self {
        Self { answers, labels }
    }

    pub(super) fn columns(self) -> Vec<&'a str> {
        match self.answers.kind() {
            AnswerKind::Graph => vec!["subject", "predicate", "object"],
            _ => self.answers.variables().iter().map(|variable| variable.as_str()).collect(),
        }
    }

    pub(super) fn for_each_row(
        self,
        mut visit: impl FnMut(Cells<'a, '_>) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.answers.kind() == AnswerKind::Graph {
            return self.answers.triples().try_for_each(|triple| {
                let terms = [triple.subject.into(), triple.predicate.into(), triple.object];
                visit(&terms.map(|term| Some(self.shown(term))))
            });
        }
        let mut cells = Vec::new();
        self.answers.rows().try_for_each(|row| {
            cells.clear();
            cells.extend(row.values().map(|value| Some(self.shown(value?))));
            visit(&cells)
        })
    }

    fn shown(self, term: TermRef<'a>) -> TermRef<'a> {
        let (Some(kb), TermRef::NamedNode(iri)) = (self.labels, term) else { return term };
        kb.label(iri).map_or(term, |label| LiteralRef::new_simple_literal(label).into())
    }
}

/// The format in which answers are written if this one is asked for.
pub(super) fn fitting(format: Format, answers: &Answers) -> Result<Format, Failure> {
    use Format::{Csv, Json, Table, Tsv, Turtle, Xml};
    match (answers.kind(), format) {
        (AnswerKind::Graph, Table) => Ok(Turtle),
        (AnswerKind::Graph, _) => format.require(FORMATS).map(|()| format),
        _ => format.require(&[Table, Json, Xml, Csv, Tsv]).map(|()| format),
    }
}

pub(super) fn print(answers: &Answers, cx: &mut Context) -> Result<(), Failure> {
    match fitting(cx.format, answers)? {
        Format::Table => table::write(answers, cx)?,
        format => write(answers, format, cx.kb, cx.labels, &mut cx.out)?,
    }
    Ok(())
}

/// Writes answers for a program to read.
pub(super) fn write(
    answers: &Answers,
    format: Format,
    kb: &KnowledgeBase,
    labels: bool,
    out: &mut Output,
) -> io::Result<()> {
    if answers.kind() == AnswerKind::Boolean {
        return w3c::boolean(answers.boolean(), format, out);
    }
    let grid = Grid::new(answers, labels.then_some(kb));
    match format {
        Format::Xml => w3c::xml(grid, out),
        Format::Csv => w3c::csv(grid, out),
        Format::Tsv => w3c::tsv(grid, out),
        Format::Turtle => write_turtle(kb, answers.triples(), out),
        _ => w3c::json(grid, out),
    }
}

pub(super) fn write_turtle<'a>(
    kb: &KnowledgeBase,
    triples: impl Iterator<Item = TripleRef<'a>>,
    out: &mut Output,
) -> io::Result<()> {
    let mut serializer = TurtleSerializer::new();
    for (prefix, namespace) in kb.prefixes() {
        // A namespace that is no valid IRI only means that names under it stay long.
        serializer = serializer.clone().with_prefix(prefix, namespace).unwrap_or(serializer);
    }
    let mut writer = serializer.for_writer(Vec::new());
    for triple in triples {
        writer.serialize_triple(triple)?;
    }
    let bytes = writer.finish()?;
    let text = String::from_utf8_lossy(&bytes);
    out.write_all(escape(&text, |c| is_unsafe(c) && !matches!(c, '\n' | '\t')).as_bytes())
}
