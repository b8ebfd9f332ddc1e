//! Literals in the rule and atom forms, spelled as in SPARQL.

use super::conjunction::Parser;
use super::lexer::Kind;
use crate::Diagnostic;
use crate::model::vocabulary::{XSD, XSD_STRING};
use crate::model::{DatatypeId, EntityKind, LiteralId};
use crate::syntax::{Escapes, unescape};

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

    fn string(&mut self) -> Result<LiteralId, Diagnostic> {
        let lexical = unescape(content(self.lexer.advance().text), Escapes::Controls);
        if self.lexer.peek().kind == Kind::Language {
            return Ok(self.terms().tagged(&lexical, &self.lexer.advance().text[1..]));
        }
        let datatype =
            if self.lexer.eat("^^") { self.name(&[EntityKind::Datatype])? } else { XSD_STRING };
        Ok(self.terms().typed(&lexical, DatatypeId(datatype)))
    }
}

/// The text between the quotes.
fn content(quoted: &str) -> &str {
    let fence =
        if matches!(quoted.as_bytes(), [a, b, c, _, _, _, ..] if a == b && b == c) { 3 } else { 1 };
    &quoted[fence..quoted.len() - fence]
}
