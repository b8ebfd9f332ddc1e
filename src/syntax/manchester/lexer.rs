//! Tokens, read on demand: an expression may be part of a text in another language.

use crate::syntax::lexical::{iri_end, language_length, quoted_end, skip_blanks};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, or a name in any of its spellings.
    Word,
    Variable,
    /// A number or a boolean, with the local name of its datatype.
    Constant(&'static str),
    /// A string with its quotes and its language.
    String,
    Symbol,
    /// A quote or `<` without its partner.
    Unclosed(char),
    End,
}

/// A token, which is also a position from which to read on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) offset: usize,
    source: &'t str,
}

impl<'t> Token<'t> {
    /// The first token from this offset on.
    pub(super) fn at(source: &'t str, offset: usize) -> Self {
        let offset = skip_blanks(source, offset);
        let rest = source.get(offset..).unwrap_or_default();
        let (kind, length) = scan(rest);
        Self { kind, text: &rest[..length], offset, source }
    }

    pub(super) fn end(self) -> usize {
        self.offset + self.text.len()
    }

    pub(super) fn next(self) -> Self {
        Self::at(self.source, self.end())
    }

    /// This token and all that follow it.
    pub(super) fn onward(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |token| Some(token.next()))
            .take_while(|token| token.kind != Kind::End)
    }

    /// Whether this is a name or a variable, and no heading such as `SubClassOf:`.
    pub(super) fn is_name(self) -> bool {
        self.kind == Kind::Variable || self.kind == Kind::Word && self.heading().is_none()
    }

    pub(super) fn is_literal(self) -> bool {
        matches!(self.kind, Kind::Constant(_) | Kind::String)
    }

    /// The word before the colon of a heading such as `SubClassOf:`.
    pub(super) fn heading(self) -> Option<&'t str> {
        let word = self.text.strip_suffix(':')?;
        (word.starts_with(|first: char| first.is_ascii_uppercase()) && !word.contains(':'))
            .then_some(word)
    }
}

fn scan(rest: &str) -> (Kind, usize) {
    let or_unclosed =
        |found: Option<_>, opener| found.unwrap_or((Kind::Unclosed(opener), rest.len()));
    match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'<' | b'>', b'=', ..] | [b'-', b'>', ..] | [b'^', b'^', ..] => (Kind::Symbol, 2),
        [b'<', next, ..] if !starts_bound(*next) => {
            or_unclosed(iri_end(rest, 0).map(|end| (Kind::Word, end)), '<')
        }
        [b'\'', ..] => or_unclosed(quoted_end(rest, 0).map(|end| (Kind::Word, end)), '\''),
        [b'"', ..] => {
            let language = |end: usize| {
                rest[end..].strip_prefix('@').map_or(0, |tag| 1 + language_length(tag))
            };
            or_unclosed(quoted_end(rest, 0).map(|end| (Kind::String, end + language(end))), '"')
        }
        [b'?', b'<', ..] => or_unclosed(iri_end(rest, 1).map(|end| (Kind::Variable, end)), '<'),
        [b'?', ..] if variable_length(&rest[1..]) > 0 => {
            (Kind::Variable, 1 + variable_length(&rest[1..]))
        }
        [first, ..] if is_delimiter(*first) => (Kind::Symbol, 1),
        _ => {
            let word = rest[..word_length(rest)].trim_end_matches('.');
            if word.is_empty() {
                return (Kind::Symbol, rest.chars().next().map_or(0, char::len_utf8));
            }
            (constant_datatype(word).map_or(Kind::Word, Kind::Constant), word.len())
        }
    }
}

/// Whether a `<` before this byte is the facet, and not the start of an IRI.
fn starts_bound(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte.is_ascii_digit() || b"\"+-".contains(&byte)
}

fn is_delimiter(byte: u8) -> bool {
    byte.is_ascii_whitespace()
        || matches!(
            byte,
            b'(' | b')'
                | b'['
                | b']'
                | b'{'
                | b'}'
                | b','
                | b'<'
                | b'>'
                | b'"'
                | b'^'
                | b'='
                | b'&'
        )
}

fn word_length(text: &str) -> usize {
    let mut escaped = false;
    let end = text.char_indices().find(|&(_, next)| {
        let ends = !escaped
            && (matches!(next, '\u{A0}' | '∧') || next.is_ascii() && is_delimiter(next as u8));
        escaped = !escaped && next == '\\';
        ends
    });
    end.map_or(text.len(), |(length, _)| length)
}

/// The length of the variable's name that a text starts with.
pub(super) fn variable_length(text: &str) -> usize {
    text.find(|next: char| !next.is_alphanumeric() && !"_-".contains(next)).unwrap_or(text.len())
}

/// The XML Schema datatype of a word that is a literal.
pub(super) fn constant_datatype(word: &str) -> Option<&'static str> {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let is_float = |text: &str| text.parse::<f64>().is_ok();
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        matches!(word, "true" | "false").then_some("boolean")
    } else if digits(unsigned) {
        Some("integer")
    } else if unsigned
        .split_once('.')
        .is_some_and(|(whole, part)| (whole.is_empty() || digits(whole)) && digits(part))
    {
        Some("decimal")
    } else if word.strip_suffix(['f', 'F']).is_some_and(is_float) {
        Some("float")
    } else {
        (word.contains(['e', 'E']) && is_float(word)).then_some("double")
    }
}
