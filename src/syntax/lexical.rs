//! What the OWL syntaxes share below their grammars: places, quoted strings and prefixes.

use std::borrow::Cow;
use std::fmt::Write;

use crate::model::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::{Diagnostic, Error, Halt, Warning};

/// The namespace of the SWRL built-ins.
pub(super) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
/// The namespace of OBO identifiers.
pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";

/// The prefixes that need no declaration.
pub(super) const STANDARD_PREFIXES: [(&str, &str); 5] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("swrlb", SWRLB)];

/// A problem at a byte offset. Finding its line costs time, so that is left to whoever reports it.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) offset: usize,
    pub(super) message: String,
    /// The text is well-formed, but says something that the model cannot hold.
    pub(super) unsupported: bool,
}

impl Fault {
    pub(super) fn new(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, message: message.into(), unsupported: false }
    }

    pub(super) fn unsupported(offset: usize, message: impl Into<String>) -> Self {
        Self { unsupported: true, ..Self::new(offset, message) }
    }

    pub(super) fn expected(offset: usize, wanted: &str, found: &str) -> Self {
        if found.is_empty() {
            return Self::new(offset, format!("expected {wanted}, but the text ends here"));
        }
        Self::new(offset, format!("expected {wanted}, found `{}`", excerpt(found)))
    }

    pub(super) fn unclosed(offset: usize, opener: char) -> Self {
        Self::new(offset, format!("this `{opener}` is never closed"))
    }

    pub(super) fn too_deep(offset: usize) -> Self {
        let limit = super::limits::MAX_NESTING;
        Self::new(offset, format!("the nesting is deeper than the limit of {limit} levels"))
    }

    pub(super) fn too_many(offset: usize) -> Self {
        Self::unsupported(offset, format!("a cardinality can be at most {}", u32::MAX))
    }

    pub(super) fn in_text(self, text: &str) -> Diagnostic {
        Diagnostic::new(self.message).at_offset(text, self.offset)
    }

    /// The warning that the axiom on this line is left out because of the fault.
    pub(super) fn left_out(self, path: &str, line: u32) -> Warning {
        let kind = if self.unsupported { "unsupported axiom" } else { "malformed axiom" };
        let message = format!("{}; the axiom is left out", self.message);
        Warning::left_out(kind, Diagnostic::new(message).in_file(path).on_line(line))
    }
}

/// Why a document was not read to its end.
pub(super) enum Stop {
    Fault(Fault),
    Halt(Halt),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl Stop {
    pub(super) fn in_document(self, text: &str, path: &str) -> Error {
        match self {
            Self::Fault(fault) => fault.in_text(text).in_file(path).into(),
            Self::Halt(halt) => halt.into(),
        }
    }
}

/// The start of a text, short enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(80).collect();
    let start = start.replace(char::is_control, " ");
    if characters.next().is_some() { start + "…" } else { start }
}

/// Finds the lines of offsets, in time linear in the distance between one and the next.
pub(super) struct Lines<'t> {
    text: &'t [u8],
    offset: usize,
    line: u32,
}

impl<'t> Lines<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub(super) fn at(&mut self, offset: usize) -> u32 {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let count = memchr::memchr_iter(b'\n', between).count() as u32;
        self.line = if offset < self.offset { self.line - count } else { self.line + count };
        self.offset = offset;
        self.line
    }
}

/// The first offset from `offset` on that is in neither white space nor a `#` comment.
pub(super) fn skip_blanks(text: &str, mut offset: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        match bytes.get(offset) {
            Some(byte) if byte.is_ascii_whitespace() => offset += 1,
            Some(b'#') => match memchr::memchr2(b'\n', b'\r', &bytes[offset..]) {
                Some(length) => offset += length,
                None => return bytes.len(),
            },
            // A no-break space, as in text that was copied from a web page.
            Some(0xC2) if bytes.get(offset + 1) == Some(&0xA0) => offset += 2,
            _ => return offset,
        }
    }
}

/// The offset after the quote that closes the one at `start`.
pub(super) fn quoted_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut offset = start + 1;
    loop {
        offset += memchr::memchr2(bytes[start], b'\\', bytes.get(offset..)?)?;
        if bytes[offset] != b'\\' {
            return Some(offset + 1);
        }
        offset += 2;
    }
}

/// The offset after the `>` that closes the `<` at `start`, on the same line.
pub(super) fn iri_end(text: &str, start: usize) -> Option<usize> {
    let end = start + memchr::memchr2(b'>', b'\n', &text.as_bytes()[start..])?;
    (text.as_bytes()[end] == b'>').then_some(end + 1)
}

/// The length of the language tag that a text starts with.
pub(super) fn language_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)).count()
}

/// Which backslash escapes a quoted string has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Escapes {
    /// Only quotes and the backslash, as OWL 2 has it for documents.
    Quotes,
    /// Also control characters, so that what people read and type stays on one line.
    Controls,
}

/// The content of a string, given without its quotes. An unknown escape stands for itself.
pub(crate) fn unescape(text: &str, escapes: Escapes) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut content, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        content.push_str(before);
        let (character, length) = escaped(after, escapes).unwrap_or(('\\', 0));
        content.push(character);
        rest = &after[length..];
    }
    (content + rest).into()
}

/// The character that the text after a backslash stands for, and how many bytes say so.
fn escaped(text: &str, escapes: Escapes) -> Option<(char, usize)> {
    match text.chars().next()? {
        quote @ ('"' | '\'' | '\\') => Some((quote, 1)),
        _ if escapes == Escapes::Quotes => None,
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'u' => Some((char::from_u32(u32::from_str_radix(text.get(1..5)?, 16).ok()?)?, 5)),
        _ => None,
    }
}

/// Appends the text in quotes, so that [`unescape`] reads it back.
pub(super) fn push_quoted(out: &mut String, text: &str, quote: char, escapes: Escapes) {
    out.push(quote);
    for character in text.chars() {
        match character {
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ if escapes == Escapes::Quotes || !character.is_control() => out.push(character),
            '\n' | '\r' | '\t' => out.extend(character.escape_default()),
            _ => _ = write!(out, "\\u{:04X}", character as u32),
        }
    }
    out.push(quote);
}

/// Appends `<iri>`. What could not stand between the brackets is percent-encoded.
pub(super) fn push_iri(out: &mut String, iri: &str) {
    out.push('<');
    for character in iri.chars() {
        if character == '>' || character.is_control() {
            _ = write!(out, "%{:02X}", character as u32);
        } else {
            out.push(character);
        }
    }
    out.push('>');
}

/// Whether the text can follow `prefix:` in all the syntaxes without an escape.
pub(super) fn is_plain_local(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphanumeric() || first == '_')
        && text.chars().all(|next| next.is_alphanumeric() || "_-.".contains(next))
        && !text.ends_with('.')
}

/// The prefix with the longest namespace that abbreviates the IRI, and the rest of the IRI.
pub(super) fn abbreviate<'a>(
    prefixes: &'a [(String, String)],
    iri: &'a str,
) -> Option<(&'a str, &'a str)> {
    let splits = prefixes.iter().filter_map(|(prefix, namespace)| {
        Some((prefix.as_str(), iri.strip_prefix(namespace.as_str())?))
    });
    splits.filter(|(_, local)| is_plain_local(local)).min_by_key(|(_, local)| local.len())
}
