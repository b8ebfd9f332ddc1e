//! Finds the place and the cause of a SPARQL syntax error.
//!
//! `spargebra` reports the farthest character that it looked at, which is often well past the
//! fault, and lists fragments of its grammar. But it can tell whether the start of a text may still
//! become a query, and the fault is the first token after which it cannot.

use spargebra::SparqlParser;

use super::lexer::{Kind, Lexer, Token};

/// Longer than any keyword, so that trying one does not run into the end of the text.
const PADDING: usize = 32;

/// A phrase in the parser's error, what to say instead, and the keyword to point at.
const CAUSES: &[(&str, &str, &str)] = &[
    ("BIND is overriding", "BIND needs a variable that the group has not used yet", "BIND"),
    ("SELECT overrides", "AS needs a variable that the pattern has not used", "SELECT"),
    ("Duplicated variable", "a variable is selected twice", "SELECT"),
    ("SELECT * is not", "SELECT * cannot be used with GROUP BY or an aggregate", "SELECT"),
    (
        "variable that is unbound",
        "with aggregates, a selected variable must be in GROUP BY or inside an aggregate",
        "SELECT",
    ),
    ("Repeated variables", "VALUES lists a variable twice", "VALUES"),
    ("VALUES clause rows", "each row of VALUES needs one value or UNDEF a variable", "VALUES"),
];

/// The offset of the fault in a text that does not parse, and what it is.
pub(super) fn explain(text: &str, parser: &SparqlParser) -> (usize, String) {
    let tokens: Vec<_> = Lexer::new(text).tokens().collect();
    let viable =
        tokens.partition_point(|token| expected_after(&text[..token.end()], parser).is_some());
    let end = Token { kind: Kind::End, text: "", start: text.trim_end().len() };
    let (before, fault) = (&tokens[..viable], tokens.get(viable).copied().unwrap_or(end));
    let expected = expected_after(&text[..fault.start], parser).unwrap_or_default();
    if let Some((_, cause, keyword)) = CAUSES.iter().find(|(phrase, ..)| expected.contains(phrase))
    {
        let place = before.iter().rfind(|token| token.is(keyword)).unwrap_or(&fault);
        return (place.start, (*cause).to_owned());
    }
    let is_call = fault.is_bare_word() && tokens.get(viable + 1).is_some_and(|next| next.is("("));
    let is_term = !matches!(fault.kind, Kind::Symbol | Kind::End);
    let hint = match fault.kind {
        Kind::End => return (fault.start, "the query ends too early".to_owned()),
        Kind::Iri if !fault.text.contains(':') => "; a relative IRI needs a BASE",
        _ if fault.text.starts_with("_:")
            && before.iter().any(|token| token.text == fault.text) =>
        {
            "; a blank node cannot be used in two groups, so use a variable"
        }
        _ if before.last().is_some_and(|last| last.is("FILTER")) && !is_call => {
            "; FILTER needs brackets"
        }
        _ if is_call => "; no such function or keyword can stand here",
        _ if is_term && expected.contains("\".\"") => "; is a `.` missing before it?",
        _ => "",
    };
    (fault.start, format!("unexpected {}{hint}", fault.shown()))
}

/// What the parser would take next, unless no query starts like this.
fn expected_after(start: &str, parser: &SparqlParser) -> Option<String> {
    let padded = format!("{start}\n{:PADDING$}", "");
    let Err(error) = parser.clone().parse_query(&padded) else { return Some(String::new()) };
    let at_end = format!("error at {}:{}: ", padded.split('\n').count(), PADDING + 1);
    error.to_string().strip_prefix(&at_end).map(str::to_owned)
}
