//! The tokens that the three query languages share. Lexing never fails: what makes no sense
//! becomes a symbol, for the parsers to reject.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, a bare or prefixed name, or a blank node.
    Word,
    Iri,
    Variable,
    /// In any of the four kinds of quotes.
    Quoted,
    Number,
    Language,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl Token<'_> {
    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    /// Whether it is this symbol or keyword, in any case.
    pub(super) fn is(self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub(super) fn is_any(self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(super) fn is_bare_word(self) -> bool {
        self.kind == Kind::Word && !self.text.contains(':')
    }

    pub(super) fn is_arrow(self) -> bool {
        self.is_any(&["<-", "←", ":-"])
    }

    pub(super) fn opens(self) -> bool {
        self.is_any(&["(", "{", "["])
    }

    pub(super) fn closes(self) -> bool {
        self.is_any(&[")", "}", "]"])
    }

    /// How many brackets are open after this token, if so many were before it.
    pub(super) fn depth_after(self, depth: usize) -> usize {
        (depth + usize::from(self.opens())).saturating_sub(usize::from(self.closes()))
    }

    /// The token as an error message shows it.
    pub(super) fn shown(self) -> String {
        match self.kind {
            Kind::End => "the end of the query".to_owned(),
            _ => format!("`{}`", self.text.chars().take(60).collect::<String>()),
        }
    }
}

/// A position in a text. It is `Copy`, so looking ahead is copying it.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) position: usize,
}

const SYMBOLS: &[&str] = &["<-", ":-", "<=", ">=", "!=", "==", "^^", "&&", "||"];

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    pub(super) fn peek(mut self) -> Token<'a> {
        self.advance()
    }

    /// The lexer after one more token.
    pub(super) fn skipped(mut self) -> Self {
        self.advance();
        self
    }

    pub(super) fn tokens(mut self) -> impl Iterator<Item = Token<'a>> + Clone {
        std::iter::from_fn(move || Some(self.advance()).filter(|token| token.kind != Kind::End))
    }

    /// Takes the next token if it is this symbol or keyword.
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let mut rest = self.text[self.position..].trim_start();
        while rest.starts_with('#') {
            rest = rest.find(['\n', '\r']).map_or("", |end| rest[end..].trim_start());
        }
        let (kind, length) = token(rest);
        let start = self.text.len() - rest.len();
        self.position = start + length;
        Token { kind, text: &rest[..length], start }
    }

    /// Whether the head of a rule and its arrow come next.
    pub(super) fn at_rule(self) -> bool {
        let mut tokens = self.tokens();
        let is_argument = |token: &Token<'_>| token.kind != Kind::Symbol || token.is(",");
        tokens.next().is_some_and(|name| name.kind == Kind::Word)
            && tokens.next().is_some_and(|token| {
                token.is_arrow()
                    || token.is("(")
                        && tokens.find(|token| !is_argument(token)).is_some_and(|t| t.is(")"))
                        && tokens.next().is_some_and(Token::is_arrow)
            })
    }

    /// Takes a `PREFIX` or `BASE` declaration, and gives its prefix (with the colon) and its IRI.
    pub(super) fn declaration(&mut self) -> Option<(Option<&'a str>, &'a str)> {
        let mut ahead = *self;
        let prefix = if ahead.eat("PREFIX") {
            Some(Some(ahead.advance().text).filter(|prefix| prefix.ends_with(':'))?)
        } else if ahead.eat("BASE") {
            None
        } else {
            return None;
        };
        let iri = Some(ahead.advance()).filter(|token| token.kind == Kind::Iri)?.text;
        *self = ahead;
        Some((prefix, &iri[1..iri.len() - 1]))
    }
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace() && !"←∧≠≤≥".contains(c)
}

fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

fn token(rest: &str) -> (Kind, usize) {
    let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
    let after = &rest[first.len_utf8()..];
    let symbol = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
    let marked = |kind, length| (length > 0).then_some((kind, length + 1));
    let found = match first {
        '<' | ':' if after.starts_with('-') => None,
        '<' => {
            let length = span(after, |c| c > ' ' && !"<>\"{}|^`".contains(c));
            after[length..].starts_with('>').then_some((Kind::Iri, length + 2))
        }
        '?' | '$' => marked(Kind::Variable, span(after, is_name_character)),
        '@' => marked(Kind::Language, span(after, |c| c.is_ascii_alphanumeric() || c == '-')),
        '"' | '\'' => quoted(rest, first).map(|length| (Kind::Quoted, length)),
        _ => match (number(rest), word(rest)) {
            (0, 0) => None,
            (number, word) if number >= word => Some((Kind::Number, number)),
            (_, word) => Some((Kind::Word, word)),
        },
    };
    found.unwrap_or((Kind::Symbol, symbol.map_or(first.len_utf8(), |symbol| symbol.len())))
}

fn quoted(rest: &str, quote: char) -> Option<usize> {
    let long = rest.chars().take_while(|&c| c == quote).count() >= 3;
    let fence = &rest[..if long { 3 } else { 1 }];
    let mut characters = rest.char_indices().skip(fence.len());
    while let Some((index, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '\n' if !long => return None,
            _ if rest[index..].starts_with(fence) => return Some(index + fence.len()),
            _ => {}
        }
    }
    None
}

fn number(rest: &str) -> usize {
    let digits = |from: usize| span(&rest[from..], |c| c.is_ascii_digit());
    let sign = |from: usize| usize::from(rest[from..].starts_with(['+', '-']));
    let mut end = sign(0) + digits(sign(0));
    if rest[end..].starts_with('.') && digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    if end == sign(0) {
        return 0;
    }
    if rest[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + sign(end + 1);
        if digits(exponent) > 0 {
            end = exponent + digits(exponent);
        }
    }
    end
}

fn word(rest: &str) -> usize {
    if !rest.starts_with(|c| is_name_character(c) || c == ':') {
        return 0;
    }
    // In `1-2` and `3.:a` the number stands alone.
    let inner = if rest.starts_with(|c: char| c.is_ascii_digit()) { "" } else { "-.:%" };
    let mut end = 0;
    let mut characters = rest.char_indices();
    while let Some((index, c)) = characters.next() {
        let last = match c {
            '\\' => characters.next(),
            _ if is_name_character(c) || inner.contains(c) => Some((index, c)),
            _ => None,
        };
        let Some((index, last)) = last else { break };
        // A full stop after a name ends the statement, and so does one after a bare colon.
        if c != '.' {
            end = index + last.len_utf8();
        } else if rest[..index].ends_with(':') {
            break;
        }
    }
    end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<&str> {
        Lexer::new(text).tokens().map(|token| token.text).collect()
    }

    #[test]
    fn brackets_and_hashes_inside_iris_and_strings_are_not_tokens() {
        assert_eq!(
            texts("<a#(b> \"c\\\"{\" # (\n'''d\n'#'''"),
            ["<a#(b>", "\"c\\\"{\"", "'''d\n'#'''"]
        );
    }

    #[test]
    fn names_and_numbers_end_before_a_full_stop() {
        assert_eq!(
            texts("a:b.c. 1.5e3. 2. 3D ?x<-1"),
            ["a:b.c", ".", "1.5e3", ".", "2", ".", "3D", "?x", "<-", "1"]
        );
    }
}
