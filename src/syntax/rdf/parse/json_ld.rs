//! JSON-LD, read by `oxjsonld`. Remote contexts are never fetched.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, Read};

use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser, JsonLdProfile, JsonLdProfileSet};
use oxrdf::NamedOrBlankNode;

use super::Sink;
use super::json_outline::Outline;
use crate::syntax::iri::has_scheme;
use crate::{Diagnostic, Error, Warning};

pub(in crate::syntax) fn parse(text: &str, base: &str, sink: &mut Sink<'_>) -> Result<(), Error> {
    let outline = Outline::new(text)?;
    // Streaming gives each triple on its own line, but wants `@context` and `@type` first.
    // Otherwise the parser reads ahead, and a triple gets the line of its subject.
    let undefined = match read(text, base, None, sink) {
        Err(Error::Input(_)) => {
            sink.triples.clear();
            read(text, base, Some(&outline), sink)?
        }
        other => other?,
    };
    for (key, line) in undefined {
        let problem =
            Diagnostic::new(format!("no `@context` defines the key {key:?}")).on_line(line);
        if sink.triples.is_empty() {
            let message = format!("this JSON has no triples: {}", problem.message);
            return Err(Diagnostic { message, ..problem }.into());
        }
        sink.warnings.push(Warning::left_out("undefined key", problem));
    }
    Ok(())
}

/// Returns the first line of each key that stands for no IRI.
fn read(
    text: &str,
    base: &str,
    outline: Option<&Outline<'_>>,
    sink: &mut Sink<'_>,
) -> Result<BTreeMap<String, u32>, Error> {
    let profile = outline.map_or(JsonLdProfile::Streaming.into(), |_| JsonLdProfileSet::empty());
    let parser = JsonLdParser::new().lenient().with_profile(profile).with_base_iri(base);
    let parser = parser.map_err(|error| Diagnostic::new(error.to_string()))?;
    let (read_up_to, mut line) = (Cell::new(0), 1);
    let mut quads =
        parser.for_reader(Lines { rest: text.as_bytes(), line: &read_up_to, at_start: true });
    let mut undefined = BTreeMap::new();
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| diagnose(&error, read_up_to.get()))?;
        let subject = match &quad.subject {
            NamedOrBlankNode::NamedNode(iri) => iri.as_str(),
            NamedOrBlankNode::BlankNode(node) => node.as_str(),
        };
        line = outline.map_or(read_up_to.get(), |outline| outline.line_of(subject).unwrap_or(line));
        if has_scheme(quad.predicate.as_str()) {
            sink.push_quad(&quad, line)?;
        } else {
            undefined.entry(quad.predicate.into_string()).or_insert(line);
        }
    }
    sink.set_prefixes(quads.prefixes());
    Ok(undefined)
}

fn diagnose(error: &JsonLdParseError, line: u32) -> Diagnostic {
    let message = match error {
        JsonLdParseError::Syntax(error)
            if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) =>
        {
            "the `@context` is in another document, and those are never fetched; put it in the file"
                .into()
        }
        _ => format!("invalid JSON-LD: {error}"),
    };
    Diagnostic::new(message).on_line(line)
}

/// Hands out text a line at a time, and tells which line that is.
struct Lines<'a> {
    rest: &'a [u8],
    line: &'a Cell<u32>,
    at_start: bool,
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = &self.rest[..self.rest.len().min(buffer.len())];
        let piece = memchr::memchr(b'\n', most).map_or(most, |end| &most[..=end]);
        if !piece.is_empty() {
            self.line.set(self.line.get() + u32::from(self.at_start));
            self.at_start = piece.ends_with(b"\n");
        }
        self.rest.read(&mut buffer[..piece.len()])
    }
}
