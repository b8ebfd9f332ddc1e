//! Reads one file, in whichever syntax, as far as that is possible without the other files.

use super::decode::decode;
use super::detect::{Syntax, after_comments, detect, starts_with_triple};
use super::input::Input;
use super::rdf::parse::{Sink, json_ld, n_triples, rdf_xml};
use super::rdf::{Triple, read_header};
use super::xml::expand_entities;
use super::{Interner, Parsed, functional, manchester, obo, owl_xml};
use crate::model::DocumentId;
use crate::{Control, Diagnostic, Error, Warning};

/// A file after its first reading.
pub(super) struct Draft {
    pub(super) parsed: Parsed,
    pub(super) pending: Pending,
}

/// What can only be read once the declarations of all files are known.
pub(super) enum Pending {
    Nothing,
    Graph(Vec<Triple>),
    Manchester(String),
}

/// Which document is being read.
pub(super) struct Origin<'a> {
    /// What messages call it.
    pub(super) path: &'a str,
    /// What its relative IRIs are relative to, unless it says otherwise.
    pub(super) base: &'a str,
    pub(super) id: DocumentId,
}

pub(super) fn read(
    input: Input<'_>,
    origin: &Origin<'_>,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Draft, Error> {
    let mut warnings = Vec::new();
    let read = || {
        if starts_with_triple(input.head()) {
            let parse = |sink: &mut Sink<'_>| {
                // Growing would copy the triples. Room that stays unused is never touched.
                let _ = sink.triples.try_reserve(input.size_hint / 100);
                n_triples::parse(input.into_reader(), origin.base, sink)
            };
            return Ok((Syntax::Turtle, read_graph(origin, terms, control, parse)?));
        }
        let text = decode(input.into_bytes()?, &mut warnings)?;
        if after_comments(&text).is_empty() {
            warnings
                .push(Warning::left_out(super::EMPTY_FILE, Diagnostic::new("the file is empty")));
        }
        let syntax = detect(&text)?;
        Ok((syntax, read_text(text, syntax, origin, terms, control)?))
    };
    let (syntax, mut draft) = read().map_err(|error| in_file(error, origin.path))?;
    draft.parsed.document.path = origin.path.into();
    draft.parsed.document.syntax = syntax.name();
    draft.parsed.warnings.splice(..0, warnings);
    Ok(draft)
}

pub(super) fn in_file(error: Error, path: &str) -> Error {
    match error {
        Error::Input(problem) => problem.in_file(path).into(),
        other => other,
    }
}

fn read_text(
    text: String,
    syntax: Syntax,
    origin: &Origin<'_>,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Draft, Error> {
    let &Origin { path, base, id } = origin;
    let parsed = match syntax {
        Syntax::Turtle => {
            return read_graph(origin, terms, control, |sink| {
                n_triples::parse_text(&text, base, sink)
            });
        }
        Syntax::JsonLd => {
            return read_graph(origin, terms, control, |sink| json_ld::parse(&text, base, sink));
        }
        Syntax::RdfXml => {
            let text = expand_entities(text)?;
            return read_graph(origin, terms, control, |sink| rdf_xml::parse(&text, base, sink));
        }
        Syntax::Manchester => {
            let parsed = manchester::parse_header(&text, path, id, terms, control)?;
            return Ok(Draft { parsed, pending: Pending::Manchester(text) });
        }
        Syntax::Functional => functional::parse(&text, path, id, terms, control)?,
        Syntax::OwlXml => owl_xml::parse(&expand_entities(text)?, path, base, id, terms, control)?,
        Syntax::Obo => obo::parse(&text, path, id, terms, control)?,
    };
    Ok(Draft { parsed, pending: Pending::Nothing })
}

fn read_graph(
    origin: &Origin<'_>,
    mut terms: Interner<'_>,
    control: &Control,
    parse: impl FnOnce(&mut Sink<'_>) -> Result<(), Error>,
) -> Result<Draft, Error> {
    let mut sink = Sink::new(terms.reborrow(), origin.id, control);
    parse(&mut sink)?;
    let Sink { triples, prefixes, warnings, .. } = sink;
    let mut parsed = Parsed { warnings, ..read_header(&terms, &triples) };
    parsed.document.prefixes = prefixes;
    Ok(Draft { parsed, pending: Pending::Graph(triples) })
}
