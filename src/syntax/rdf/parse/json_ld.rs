//! JSON-LD, read by `oxjsonld`. Remote contexts are never fetched.

use std::cell::Cell;
use std::io::{self, Read};

use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser, JsonLdProfile, JsonLdProfileSet};

use super::Sink;
use crate::syntax::limits::MAX_NESTING;
use crate::{Diagnostic, Error};

pub(in crate::syntax) fn parse(text: &str, base: &str, sink: &mut Sink<'_>) -> Result<(), Error> {
    check_nesting(text)?;
    // Streaming gives each triple on its own line, but wants `@context`, `@type` and `@id` first.
    if let Err(Error::Input(_)) = read(text, base, JsonLdProfile::Streaming.into(), sink) {
        sink.triples.clear();
        read(text, base, JsonLdProfileSet::empty(), sink)?;
    }
    sink.control.check()?;
    Ok(())
}

fn read(
    text: &str,
    base: &str,
    profile: JsonLdProfileSet,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let parser = JsonLdParser::new().lenient().with_profile(profile).with_base_iri(base);
    let parser = parser.map_err(|error| Diagnostic::new(error.to_string()))?;
    let line = Cell::new(0);
    let mut quads = parser.for_reader(Lines { rest: text.as_bytes(), line: &line, at_start: true });
    for quad in quads.by_ref() {
        sink.push_quad(&quad.map_err(|error| diagnose(&error, line.get()))?, line.get())?;
    }
    sink.set_prefixes(quads.prefixes());
    Ok(())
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

/// One level of a class expression takes up to four of JSON.
fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > 4 * MAX_NESTING {
            let message = format!("the JSON is nested more than {} deep", 4 * MAX_NESTING);
            return Err(Diagnostic::new(message).at_offset(text, offset));
        }
    }
    if depth > 0 {
        let message = "the JSON ends with open brackets: the file is truncated, or a quote or bracket is missing";
        return Err(Diagnostic::new(message).at_offset(text, text.len()));
    }
    Ok(())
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
