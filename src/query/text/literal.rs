//! Literals in the rule and atom forms, spelled as in SPARQL.

use super::conjunction::Parser;
use super::lexer::{Kind, Token};
use crate::Diagnostic;
use crate::model::vocabulary::{XSD, XSD_STRING};
use crate::model::{DatatypeId, EntityKind, LiteralId};

impl Parser<'_> {
    /// Takes a literal if one comes next. Text in single quotes is a label, unless a language or
    /// a datatype follows it.
    pub(super) fn literal(&mut self) -> Result<Option<LiteralId>, Diagnostic> {
        let (token, after) = (self.lexer.peek(), self.lexer.skipped().peek());
        let is_marked = after.kind == Kind::Language || after.is("^^");
        let datatype = match token.kind {
            Kind::Quoted if token.text.starts_with('"') || is_marked => {
                return self.string().map(Some);
            }
            Kind::Number if token.text.contains(['e', 'E']) => "double",
            Kind::Number if token.text.contains('.') => "decimal",
            Kind::Number => "integer",
            Kind::Word if matches!(token.text, "true" | "false") => "boolean",
            _ => return Ok(None),
        };
        self.lexer.advance();
        let datatype = DatatypeId(self.terms().iri(&format!("{XSD}{datatype}")));
        Ok(Some(self.terms().typed(token.text, datatype)))
    }

    pub(super) fn string(&mut self) -> Result<LiteralId, Diagnostic> {
        let token = self.lexer.advance();
        let lexical =
            unescape(token).ok_or_else(|| self.error(token, "this string has a bad `\\` escape"))?;
        if self.lexer.peek().kind == Kind::Language {
            return Ok(self.terms().tagged(&lexical, &self.lexer.advance().text[1..]));
        }
        let datatype =
            if self.lexer.eat("^^") { self.name(&[EntityKind::Datatype])? } else { XSD_STRING };
        Ok(self.terms().typed(&lexical, DatatypeId(datatype)))
    }
}

fn unescape(token: Token<'_>) -> Option<String> {
    let literal = match token.text.as_bytes() {
        [a, b, c, _, _, _, ..] if a == b && b == c => &token.text[3..token.text.len() - 3],
        _ => &token.text[1..token.text.len() - 1],
    };
    let mut characters = literal.chars();
    let mut lexical = String::new();
    while let Some(c) = characters.next() {
        lexical.push(match if c == '\\' { characters.next() } else { None } {
            None => c,
            Some('t') => '\t',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some(plain @ ('"' | '\'' | '\\')) => plain,
            Some(marker @ ('u' | 'U')) => {
                let length = if marker == 'u' { 4 } else { 8 };
                let digits: String = characters.by_ref().take(length).collect();
                char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
            }
            Some(_) => return None,
        });
    }
    Some(lexical)
}
