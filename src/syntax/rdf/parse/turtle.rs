//! Turtle and its superset TriG, read by `oxttl` a line at a time so that each triple has its line.

use oxrdf::{Quad, TermRef};
use oxttl::{TriGParser, TurtleSyntaxError};

use super::Sink;
use crate::{Diagnostic, Error};

/// The parser starts an unfinished token again after each piece. Once this many bytes have given no
/// triple the pieces grow, which keeps a literal of very many lines from taking quadratic time.
const PATIENCE: usize = 1 << 15;

/// `lines_before` is the number of lines of the file that precede `text`.
pub(super) fn parse(
    text: &str,
    base: &str,
    lines_before: u32,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let parser = TriGParser::new().lenient().with_base_iri(base);
    let mut parser = parser.map_err(|error| Diagnostic::new(error.to_string()))?.low_level();
    let (mut rest, mut line, mut idle) = (text.as_bytes(), lines_before, 0);
    loop {
        let skip = if idle < PATIENCE { 0 } else { rest.len().min(idle / 4) };
        let end = memchr::memchr(b'\n', &rest[skip..]).map_or(rest.len(), |end| skip + end + 1);
        let (piece, next) = rest.split_at(end);
        line += 1 + memchr::memchr_iter(b'\n', &piece[..skip]).count() as u32;
        (rest, idle) = (next, idle + end);
        parser.extend_from_slice(piece);
        if rest.is_empty() {
            parser.end();
        }
        while let Some(quad) = parser.parse_next() {
            let quad = quad.map_err(|error| diagnose(&error, lines_before))?;
            check_iris(&quad, text, line)?;
            sink.push_quad(&quad, line)?;
            idle = 0;
        }
        if rest.is_empty() {
            sink.set_prefixes(parser.prefixes());
            return Ok(());
        }
    }
}

/// For want of a `>`, the lenient parser reads on to the next one, over any triples in between.
fn check_iris(quad: &Quad, text: &str, line: u32) -> Result<(), Diagnostic> {
    for term in [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()]
    {
        let iri = match term {
            TermRef::NamedNode(iri) => iri.as_str(),
            TermRef::Literal(literal) => literal.datatype().as_str(),
            TermRef::BlankNode(_) => continue,
        };
        // If the text does not have these characters as they are, it has them escaped, on purpose.
        if let Some(start) = memchr::memchr2(b'<', b'\n', iri.as_bytes())
            && text.contains(&format!("{}>", &iri[start..]))
        {
            let opened = line.saturating_sub(iri.matches('\n').count() as u32).max(1);
            return Err(Diagnostic::new("an IRI lacks its closing `>`").on_line(opened));
        }
    }
    Ok(())
}

fn diagnose(error: &TurtleSyntaxError, lines_before: u32) -> Diagnostic {
    let start = error.location().start;
    let message = if error.message().starts_with("Unexpected end") {
        "the text ends inside a statement: the file is truncated, or a `.` or a quote is missing"
            .into()
    } else {
        format!("invalid Turtle: {}", error.message())
    };
    let problem = Diagnostic::new(message).on_line(lines_before + start.line as u32 + 1);
    Diagnostic { column: Some(start.column as u32 + 1), ..problem }
}
