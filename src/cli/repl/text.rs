//! Just enough reading of what was typed to tell what it is and whether it goes on.

use std::env;
use std::path::PathBuf;

const QUERY_WORDS: &[&str] =
    &["SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "PREFIX", "BASE", "INSERT", "DELETE"];
/// What may follow the closing brace of a query.
const TRAILING_WORDS: &[&str] =
    &["ORDER", "GROUP", "HAVING", "LIMIT", "OFFSET", "VALUES", "WHERE", "OR"];
pub(super) const EXPRESSION_WORDS: &[&str] = &[
    "and", "or", "not", "some", "only", "value", "min", "max", "exactly", "Self", "that", "inverse",
];
pub(super) const AXIOM_WORDS: &[&str] = &[
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "HasKey",
    "SubPropertyOf",
    "SubPropertyChain",
    "InverseOf",
    "Domain",
    "Range",
    "Type",
    "Types",
    "Facts",
    "SameAs",
    "DifferentFrom",
    "Characteristics",
];
const ARROWS: [&str; 3] = ["<-", "←", ":-"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Nothing,
    /// `PREFIX` lines and no query.
    Prefixes,
    Query,
    Axiom,
    /// A name or a class expression.
    Expression,
}

/// The text with comments blanked and the insides of IRIs, strings and labels filled with `_`.
/// Every byte keeps its offset.
fn skeleton(text: &str) -> String {
    let mut skeleton = String::with_capacity(text.len());
    while let Some(c) = text[skeleton.len()..].chars().next() {
        let rest = &text[skeleton.len()..];
        let starts_word = !skeleton.ends_with(|c: char| c.is_alphanumeric() || c == '\\');
        let (filler, length) = match c {
            '#' if starts_word => (" ", rest.find('\n').unwrap_or(rest.len())),
            '<' if !rest.starts_with("<-") => ("_", iri_length(rest).unwrap_or(0)),
            '"' | '\'' if starts_word => ("_", quoted_length(rest, c).unwrap_or(0)),
            _ => ("", 0),
        };
        match length {
            0 => skeleton.push(c),
            _ => skeleton.push_str(&filler.repeat(length)),
        }
    }
    skeleton
}

fn iri_length(text: &str) -> Option<usize> {
    let end = text.find(|c: char| c == '>' || c.is_whitespace())?;
    text[end..].starts_with('>').then_some(end + 1)
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    let end = text[1..].find(|c| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    })?;
    Some(end + 2)
}

fn words(skeleton: &str) -> Vec<&str> {
    skeleton
        .split(|c: char| c.is_whitespace() || "(){}".contains(c))
        .filter(|w| !w.is_empty())
        .collect()
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|other| other.eq_ignore_ascii_case(word))
}

fn has_arrow(skeleton: &str) -> bool {
    let arrows = ARROWS.iter().flat_map(|arrow| skeleton.match_indices(arrow));
    // In `xsd:int[<-5]` it is a facet and a number.
    arrows
        .map(|(at, _)| skeleton[..at].trim_end())
        .any(|before| before.is_empty() || before.ends_with(')'))
}

pub(super) fn kind(text: &str) -> Kind {
    let skeleton = skeleton(text);
    let skeleton = skeleton.trim();
    let words = words(skeleton);
    let Some(&first) = words.first() else {
        return if skeleton.is_empty() { Kind::Nothing } else { Kind::Expression };
    };
    let is_axiom_word = |word: &&str| is_among(word.trim_end_matches(':'), AXIOM_WORDS);
    let is_operator = |word: &&str| is_among(word, EXPRESSION_WORDS);
    // A class may be called `Domain` or `Type`, but then an operator stands before it.
    let joins_two_sides = words
        .windows(2)
        .any(|pair| is_axiom_word(&pair[1]) && (!is_operator(&pair[0]) || pair[0] == "Self"));
    let is_call = skeleton.strip_prefix(first).is_some_and(|rest| rest.starts_with('('));
    let is_prefix = |three: &[&str]| three.len() == 3 && three[0].eq_ignore_ascii_case("PREFIX");
    if starts_as_sparql(skeleton) {
        if words.chunks(3).all(is_prefix) { Kind::Prefixes } else { Kind::Query }
    } else if has_arrow(skeleton) || words.iter().any(|word| word.starts_with('?')) {
        Kind::Query
    } else if words.len() == 1 {
        Kind::Expression
    } else if joins_two_sides || is_call && !is_operator(&first) {
        Kind::Axiom
    } else if words.iter().any(is_operator) || skeleton.starts_with('{') {
        Kind::Expression
    } else {
        Kind::Axiom
    }
}

/// A class may be called `Base` or `Select`, so the first word alone does not tell.
fn starts_as_sparql(skeleton: &str) -> bool {
    match *words(skeleton) {
        [first, ..] if !is_among(first, QUERY_WORDS) => false,
        [_, second, ..] => !is_among(second, EXPRESSION_WORDS) && !is_among(second, AXIOM_WORDS),
        [only] => only == only.to_ascii_uppercase() || skeleton.contains('{'),
        [] => false,
    }
}

/// Whether another line has to follow.
pub(super) fn is_unfinished(text: &str) -> bool {
    let skeleton = skeleton(text);
    let skeleton = skeleton.trim();
    let words = words(skeleton);
    let has = |word: &str| words.iter().any(|other| other.eq_ignore_ascii_case(word));
    let is_open =
        skeleton.matches(['(', '[', '{']).count() > skeleton.matches([')', ']', '}']).count();
    let patterns_needed = if has("CONSTRUCT") && !has("WHERE") { 2 } else { 1 };
    let lacks_pattern = starts_as_sparql(skeleton)
        && kind(text) == Kind::Query
        && !(has_arrow(skeleton) || has("DESCRIBE"))
        && skeleton.matches('{').count() < patterns_needed;
    let ends_in_operator = skeleton.ends_with([',', '\\'])
        || ARROWS.iter().any(|arrow| skeleton.ends_with(arrow))
        || [" and", " or"].iter().any(|word| skeleton.ends_with(word));
    is_open || lacks_pattern || ends_in_operator
}

/// Whether the text is a query that `ORDER BY` and the like may still follow.
pub(super) fn may_go_on(text: &str) -> bool {
    kind(text) == Kind::Query && skeleton(text).contains('}')
}

pub(super) fn is_trailing_clause(line: &str) -> bool {
    line.trim().split_once(' ').is_some_and(|(first, _)| is_among(first, TRAILING_WORDS))
}

/// Splits a command's arguments into the text before the first `--option`, and the words from
/// there on without their double quotes.
pub(super) fn subject_and_options(text: &str) -> (&str, Vec<String>) {
    let start = format!(" {}", skeleton(text)).find(" --").unwrap_or(text.len());
    (text[..start].trim(), arguments(&text[start..]))
}

/// The words of a text. Quotes around a word keep its spaces, and are dropped.
pub(super) fn arguments(text: &str) -> Vec<String> {
    let unquoted = |word: &str| {
        let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
        inside('"').or_else(|| inside('\'')).unwrap_or(word).to_owned()
    };
    pieces(text).into_iter().map(unquoted).collect()
}

/// The words of a text, where a string or a label is one word.
pub(super) fn pieces(text: &str) -> Vec<&str> {
    let mut start = 0;
    let skeleton = skeleton(text);
    let pieces = skeleton.split(|c: char| c.is_ascii_whitespace()).map(|piece| {
        start += piece.len() + 1;
        start - piece.len() - 1..start - 1
    });
    pieces.filter(|range| !range.is_empty()).map(|range| &text[range]).collect()
}

/// Where the name that ends the text starts; for a label that is still open, at its quote.
pub(super) fn last_word_start(text: &str) -> usize {
    let skeleton = skeleton(text);
    let is_boundary = |c: char| c.is_ascii_whitespace() || "(){}[],=".contains(c);
    let mut quotes = skeleton.match_indices('\'').map(|(at, _)| at);
    let open_quote = quotes.find(|&at| at == 0 || skeleton[..at].ends_with(is_boundary));
    open_quote.unwrap_or_else(|| skeleton.rfind(is_boundary).map_or(0, |at| at + 1))
}

pub(super) fn without_comment(text: &str) -> &str {
    &text[..skeleton(text).trim_end().len()]
}

/// The file names in a text, read as a shell would: with quotes, `\ ` for a space, and `~/`.
pub(super) fn paths(text: &str) -> Vec<PathBuf> {
    let path = |word: String| {
        let word = word.replace('\0', " ");
        let in_home = word.strip_prefix("~/").and_then(|rest| Some(env::home_dir()?.join(rest)));
        in_home.unwrap_or_else(|| word.into())
    };
    arguments(&text.replace("\\ ", "\0")).into_iter().map(path).collect()
}

/// The one file name that a text is. Its spaces need no quotes.
pub(super) fn path(text: &str) -> PathBuf {
    <[_; 1]>::try_from(paths(text)).map_or_else(|_| text.into(), |[path]| path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statements_are_told_apart_by_their_words_outside_names() {
        for (text, expected) in [
            ("Q(?x):-A(?x)", Kind::Query),
            ("select * { ?s ?p ?o }", Kind::Query),
            ("prefix a: <http://a/#>", Kind::Prefixes),
            ("Base", Kind::Expression),
            ("Base and Select", Kind::Expression),
            ("hasPart some Domain", Kind::Expression),
            ("not(A)", Kind::Expression),
            ("{a, b}", Kind::Expression),
            ("'a SubClassOf <- b'", Kind::Expression),
            ("age some xsd:int[<-5]", Kind::Expression),
            ("A SubClassOf r some B", Kind::Axiom),
            ("SubClassOf(:A :B)", Kind::Axiom),
            ("leo eats zara", Kind::Axiom),
            ("# a comment", Kind::Nothing),
        ] {
            assert_eq!(kind(text), expected, "{text}");
        }
    }

    #[test]
    fn a_statement_goes_on_while_something_is_open() {
        for text in
            ["Q(?x) <-", "Q(?x) <- A(?x),", "ASK { # }", "SELECT ?x", "CONSTRUCT { ?s ?p ?o }"]
        {
            assert!(is_unfinished(text), "{text}");
        }
        for text in ["Q(?x) <- p(?x, \"(\")", "DESCRIBE <http://a/#(>", "'open (door'", ":tree"] {
            assert!(!is_unfinished(text), "{text}");
        }
    }

    #[test]
    fn completion_starts_at_the_last_name_or_the_open_label() {
        for (text, word) in
            [("Q(?x) <- A(?x),ha", "ha"), ("'a b' and 'lion k", "'lion k"), ("é é", "é")]
        {
            assert_eq!(&text[last_word_start(text)..], word);
        }
    }
}
