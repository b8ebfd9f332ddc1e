//! N-Triples and N-Quads, streamed and parsed on all threads.
//!
//! Each chunk of lines is parsed on its own into its distinct terms and triples of their numbers.
//! One thread then interns those terms chunk by chunk, so ids do not depend on the thread count.
//!
//! At the first line that is anything but one plain statement, the rest of the file goes to the
//! Turtle parser, which reads it or words the error. That is sound because all lines before it were
//! whole statements and declared no prefix.

use std::io::Read;
use std::ops::Range;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::{Sink, turtle};
use crate::model::vocabulary::XSD_STRING;
use crate::model::{DatatypeId, Term};
use crate::syntax::decode::{UTF8_MARK, unify_line_ends, utf8};
use crate::syntax::detect::after_comments;
use crate::syntax::input::unreadable;
use crate::syntax::iri::has_scheme;
use crate::{Diagnostic, Error};

const CHUNK_BYTES: usize = 1 << 19;
const BATCH_BYTES: u64 = 1 << 22;

/// Reads decoded text in any syntax of the Turtle family.
pub(in crate::syntax) fn parse_text(
    text: &str,
    base: &str,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    if after_comments(text).starts_with(['<', '_']) {
        parse(text.as_bytes(), base, sink)
    } else {
        turtle::parse(text, base, 0, sink)
    }
}

pub(in crate::syntax) fn parse(
    reader: impl Read + Send,
    base: &str,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let mut source = Batches { reader, partial_line: Vec::new() };
    let (mut batch, mut next) = (Vec::new(), Vec::new());
    source.fill(&mut batch)?;
    if batch.starts_with(UTF8_MARK) {
        batch.drain(..UTF8_MARK.len());
    }
    let (mut chunks, mut lines) = (Vec::new(), 0);
    while !batch.is_empty() {
        let (merged, parsed) = rayon::join(
            || merge(&chunks, &mut lines, sink).and_then(|()| Ok(source.fill(&mut next)?)),
            || parse_batch(&batch),
        );
        merged?;
        chunks = parsed;
        let understood: usize = chunks.iter().map(|chunk| chunk.length).sum();
        if understood < batch.len() {
            merge(&chunks, &mut lines, sink)?;
            let mut rest = [&batch[understood..], &next, &source.partial_line].concat();
            source.reader.read_to_end(&mut rest).map_err(unreadable)?;
            let rest =
                utf8(rest).map_err(|e| Diagnostic { line: e.line.map(|n| n + lines), ..e })?;
            return turtle::parse(&unify_line_ends(rest), base, lines, sink);
        }
        std::mem::swap(&mut batch, &mut next);
    }
    merge(&chunks, &mut lines, sink)
}

/// Cuts a stream into batches of whole lines.
struct Batches<R> {
    reader: R,
    partial_line: Vec<u8>,
}

impl<R: Read> Batches<R> {
    /// Leaves `batch` empty only at the end of the stream.
    fn fill(&mut self, batch: &mut Vec<u8>) -> Result<(), Diagnostic> {
        batch.clear();
        batch.append(&mut self.partial_line);
        loop {
            let start = batch.len();
            let read = self.reader.by_ref().take(BATCH_BYTES).read_to_end(batch);
            if (read.map_err(unreadable)? as u64) < BATCH_BYTES {
                return Ok(());
            }
            if let Some(end) = memchr::memrchr(b'\n', &batch[start..]) {
                self.partial_line.extend(batch.drain(start + end + 1..));
                return Ok(());
            }
        }
    }
}

/// The chunks of a batch, up to and with the first that was not understood to its end.
fn parse_batch(mut batch: &[u8]) -> Vec<Chunk> {
    let mut pieces = Vec::new();
    while !batch.is_empty() {
        let least = batch.len().min(CHUNK_BYTES);
        let end = memchr::memchr(b'\n', &batch[least..]).map_or(batch.len(), |end| least + end + 1);
        pieces.push(&batch[..end]);
        batch = &batch[end..];
    }
    let mut chunks: Vec<_> = pieces.par_iter().map(|piece| Chunk::parse(piece)).collect();
    if let Some(last) =
        chunks.iter().zip(&pieces).position(|(chunk, piece)| chunk.length < piece.len())
    {
        chunks.truncate(last + 1);
    }
    chunks
}

fn merge(chunks: &[Chunk], lines: &mut u32, sink: &mut Sink<'_>) -> Result<(), Error> {
    for chunk in chunks {
        let mut terms = Vec::with_capacity(chunk.terms.len());
        for (term, line) in &chunk.terms {
            terms.push(term.intern(&chunk.text, *lines + line, sink));
        }
        for &(numbers, line) in &chunk.triples {
            if let [Term::Name(subject), Term::Name(predicate), object] =
                numbers.map(|n| terms[n as usize])
            {
                sink.push(subject, predicate, object, *lines + line)?;
            }
        }
        *lines += chunk.lines;
    }
    Ok(())
}

/// A term, as ranges of its chunk's text.
enum Local {
    Iri(Range<usize>),
    Blank(Range<usize>),
    Plain(Range<usize>),
    Typed(Range<usize>, Range<usize>),
    Tagged(Range<usize>, Range<usize>),
}

impl Local {
    fn intern(&self, text: &str, line: u32, sink: &mut Sink<'_>) -> Term {
        let text = |range: &Range<usize>| &text[range.clone()];
        match self {
            Self::Iri(iri) => Term::Name(sink.iri(text(iri), line)),
            Self::Blank(label) => Term::Name(sink.blank(text(label), line).0),
            Self::Plain(value) => {
                Term::Literal(sink.terms.typed(text(value), DatatypeId(XSD_STRING)))
            }
            Self::Typed(value, datatype) => {
                let datatype = DatatypeId(sink.iri(text(datatype), line));
                Term::Literal(sink.terms.typed(text(value), datatype))
            }
            Self::Tagged(value, language) => {
                Term::Literal(sink.terms.tagged(text(value), text(language)))
            }
        }
    }
}

/// The leading lines of a piece of the file, as far as they are plain statements.
#[derive(Default)]
struct Chunk {
    /// The unescaped parts of the distinct terms.
    text: String,
    /// Each with the line on which it first occurs.
    terms: Vec<(Local, u32)>,
    triples: Vec<([u32; 3], u32)>,
    lines: u32,
    /// The number of bytes in those lines.
    length: usize,
}

impl Chunk {
    fn parse(bytes: &[u8]) -> Self {
        let mut chunk = Self::default();
        let Ok(text) = std::str::from_utf8(bytes) else { return chunk };
        let mut numbers = HashMap::with_capacity(bytes.len() / 128);
        for end in memchr::memchr_iter(b'\n', bytes).map(|end| end + 1).chain([bytes.len()]) {
            let line = &text[chunk.length..end];
            if line.is_empty()
                || !is_blank_line(line) && chunk.statement(line, &mut numbers).is_none()
            {
                break;
            }
            chunk.lines += 1;
            chunk.length = end;
        }
        chunk
    }

    fn statement<'a>(&mut self, line: &'a str, numbers: &mut HashMap<&'a str, u32>) -> Option<()> {
        let (subject, rest) = token(line).filter(|(token, _)| !token.starts_with('"'))?;
        let (predicate, rest) = token(rest).filter(|(token, _)| token.starts_with('<'))?;
        let (object, rest) = token(rest)?;
        let graph =
            token(rest).filter(|(token, _)| !token.starts_with('"') && !token[1..].contains('<'));
        if !is_blank_line(
            graph.map_or(rest, |(_, rest)| rest).trim_ascii_start().strip_prefix('.')?,
        ) {
            return None;
        }
        let mut triple = [0; 3];
        for (number, token) in triple.iter_mut().zip([subject, predicate, object]) {
            *number = match numbers.entry(token) {
                hashbrown::hash_map::Entry::Occupied(known) => *known.get(),
                hashbrown::hash_map::Entry::Vacant(new) => {
                    let term = self.term(token)?;
                    self.terms.push((term, self.lines + 1));
                    *new.insert(self.terms.len() as u32 - 1)
                }
            };
        }
        self.triples.push((triple, self.lines + 1));
        Some(())
    }

    fn term(&mut self, token: &str) -> Option<Local> {
        if let Some(label) = token.strip_prefix("_:") {
            return self.unescape(label).map(Local::Blank);
        }
        if token.starts_with('<') {
            return self.iri(token).map(Local::Iri);
        }
        let end = string_length(token)?;
        let (value, suffix) = (self.unescape(&token[1..end - 1])?, &token[end..]);
        Some(match suffix.bytes().next() {
            None => Local::Plain(value),
            Some(b'@') => Local::Tagged(value, self.unescape(&suffix[1..])?),
            Some(_) => Local::Typed(value, self.iri(&suffix[2..])?),
        })
    }

    fn iri(&mut self, token: &str) -> Option<Range<usize>> {
        let iri = &token[1..token.len() - 1];
        if has_scheme(iri) && !iri.contains('<') { self.unescape(iri) } else { None }
    }

    /// Appends the string to `text` with its escapes resolved.
    fn unescape(&mut self, mut rest: &str) -> Option<Range<usize>> {
        let start = self.text.len();
        while let Some((plain, escape)) = rest.split_once('\\') {
            let (character, length) = escaped_character(escape)?;
            self.text.push_str(plain);
            self.text.push(character);
            rest = &escape[length..];
        }
        self.text.push_str(rest);
        Some(start..self.text.len())
    }
}

/// The character that follows a backslash, and the length of its spelling.
fn escaped_character(escape: &str) -> Option<(char, usize)> {
    let length = match escape.chars().next()? {
        'u' => 5,
        'U' => 9,
        short => return Some((b"\t\x08\n\r\x0c\"'\\"["tbnrf\"'\\".find(short)?].into(), 1)),
    };
    let digits = escape.get(1..length).filter(|digits| !digits.starts_with('+'))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
}

/// Whether the line holds at most a comment. A lone carriage return would end that comment.
fn is_blank_line(line: &str) -> bool {
    let line = line.trim_ascii();
    line.is_empty() || line.starts_with('#') && !line.contains('\r')
}

/// Splits off the first term as it is written.
fn token(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_ascii_start();
    let length = match text.as_bytes() {
        [b'<', ..] => iri_length(text)?,
        [b'"', ..] => {
            let string = string_length(text)?;
            string + suffix_length(&text[string..])?
        }
        [b'_', b':', first, ..]
            if first.is_ascii_alphanumeric() || *first == b'_' || !first.is_ascii() =>
        {
            let is_label = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
            let end = text[2..].find(|c| !is_label(c)).map_or(text.len(), |end| end + 2);
            Some(text[..end].trim_end_matches('.').len()).filter(|&length| length > 2)?
        }
        _ => return None,
    };
    Some(text.split_at(length))
}

fn iri_length(text: &str) -> Option<usize> {
    Some(memchr::memchr(b'>', text.as_bytes())? + 1)
}

/// The length of the quoted string that starts the text.
pub(super) fn string_length(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += memchr::memchr2(b'"', b'\\', text.as_bytes().get(end..)?)?;
        if text.as_bytes()[end] == b'"' {
            return Some(end + 1);
        }
        end += 2;
    }
}

/// The length of the datatype or language that starts the text, if any does.
fn suffix_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'^', b'^', b'<', ..] => iri_length(text),
        [b'@', first, ..] if first.is_ascii_alphabetic() => Some(
            1 + text
                .bytes()
                .skip(1)
                .take_while(|&b| b.is_ascii_alphanumeric() || b == b'-')
                .count(),
        ),
        _ => Some(0),
    }
}
