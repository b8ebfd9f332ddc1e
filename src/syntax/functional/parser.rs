//! Reads functional syntax, one statement at a time.

use crate::model::{Axiom, DocumentId, EntityKind, LiteralId, NameId};
use crate::syntax::lexical::{
    Fault, Lines, Stop, iri_end, language_length, quoted_end, skip_blanks,
};
use crate::syntax::scope::Scope;
use crate::syntax::structure::{self, Item, Tag, Tree};
use crate::syntax::{Interner, Parsed};
use crate::{Control, Error};

/// Reads a document; `document` keeps the blank nodes of different files apart.
pub(crate) fn parse(
    text: &str,
    path: &str,
    document: DocumentId,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Parsed, Error> {
    let mut parser = Parser::new(text, Scope::document(document, terms, None));
    parser.document(path, control).map_err(|stop| stop.in_document(text, path))
}

/// Reads a text that is one axiom.
pub(in crate::syntax) fn parse_axiom(text: &str, scope: Scope<'_>) -> Result<Axiom, Fault> {
    let mut parser = Parser::new(text, scope);
    parser.statement()?;
    parser.end("the end of the axiom")?;
    structure::axiom(&parser.tree, &mut parser.scope)
}

struct Parser<'t, 'a> {
    text: &'t str,
    /// The start of the next token.
    offset: usize,
    scope: Scope<'a>,
    tree: Tree<'t>,
}

impl<'t, 'a> Parser<'t, 'a> {
    fn new(text: &'t str, scope: Scope<'a>) -> Self {
        Self { text, offset: skip_blanks(text, 0), scope, tree: Tree::default() }
    }

    fn document(&mut self, path: &str, control: &Control) -> Result<Parsed, Stop> {
        let mut parsed = Parsed::default();
        parsed.document.path = path.into();
        while self.eat("Prefix") {
            parsed.document.prefixes.push(self.prefix()?);
        }
        self.expect("Ontology")?;
        self.expect("(")?;
        parsed.document.iri = self.header_iri()?;
        parsed.document.version = self.header_iri()?;
        if let Some(iri) = parsed.document.iri {
            self.scope.default_prefix_from(iri);
        }
        let mut lines = Lines::new(self.text);
        while !self.eat(")") {
            control.check()?;
            let line = lines.at(self.offset);
            self.statement()?;
            match structure::add_statement(&self.tree, line, &mut self.scope, &mut parsed) {
                Err(fault) if fault.unsupported => parsed.warnings.push(fault.left_out(path, line)),
                other => other?,
            }
        }
        self.end("nothing after the `)` that closes the ontology")?;
        Ok(parsed)
    }

    fn prefix(&mut self) -> Result<(String, String), Fault> {
        self.expect("(")?;
        let length = self.rest().bytes().take_while(|&b| !is_delimiter(b) && b != b'=').count();
        let Some(prefix) = self.rest()[..length].strip_suffix(':') else {
            return Err(self.unexpected("a prefix with its colon"));
        };
        self.advance(length);
        self.expect("=")?;
        if !self.rest().starts_with('<') {
            return Err(self.unexpected("an IRI in `<>`"));
        }
        let iri = self.word()?;
        self.expect(")")?;
        let namespace = &iri[1..iri.len() - 1];
        self.scope.declare_prefix(prefix, namespace);
        Ok((prefix.into(), namespace.into()))
    }

    fn header_iri(&mut self) -> Result<Option<NameId>, Fault> {
        let start = self.offset;
        match self.word() {
            Ok(word) if word.contains([':', '<']) => self.scope.resolve(word, start, &[]).map(Some),
            _ => {
                self.offset = start;
                Ok(None)
            }
        }
    }

    /// Reads `Keyword( ... )` into the tree.
    fn statement(&mut self) -> Result<(), Fault> {
        let start = self.offset;
        self.tree.clear();
        if !self.rest().starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Err(self.unexpected("an axiom, or the `)` that closes the ontology"));
        }
        self.word_or_element()?;
        while self.tree.is_open() {
            let offset = self.offset;
            match self.text.as_bytes().get(offset) {
                None => return Err(Fault::new(start, "the text ends before this axiom's `)`")),
                Some(b')') => {
                    self.tree.close();
                    self.advance(1);
                }
                Some(b'(') => {
                    self.tree.open(Item::Group, offset)?;
                    self.advance(1);
                }
                Some(b'"') => {
                    let literal = self.literal()?;
                    self.tree.leaf(Item::Literal(literal), offset);
                }
                Some(_) => self.word_or_element()?,
            }
        }
        Ok(())
    }

    fn word_or_element(&mut self) -> Result<(), Fault> {
        let offset = self.offset;
        let word = self.word()?;
        if self.rest().starts_with('(') && word.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            if let Some(tag) = Tag::named(word) {
                self.advance(1);
                return self.tree.open(Item::Element(tag), offset);
            }
            // In `HasKey(Person (id) ())` a bare name stands before a bracket.
            if self.offset == offset + word.len() || !self.tree.is_open() {
                return Err(Fault::new(offset, Tag::unknown(word)));
            }
        }
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
        let item = if is_number { Item::Number(word.parse().ok()) } else { Item::Word(word) };
        self.tree.leaf(item, offset);
        Ok(())
    }

    /// A keyword, a number, or a name in any of its spellings.
    fn word(&mut self) -> Result<&'t str, Fault> {
        let start = self.offset;
        let length = match self.rest().as_bytes().first() {
            Some(b'<') => {
                iri_end(self.text, start).ok_or_else(|| Fault::unclosed(start, '<'))? - start
            }
            Some(b'\'') => self.quoted_length()?,
            _ => self.rest().bytes().take_while(|&byte| !is_delimiter(byte)).count(),
        };
        if length == 0 {
            return Err(self.unexpected("a name"));
        }
        Ok(self.advance(length))
    }

    fn literal(&mut self) -> Result<LiteralId, Fault> {
        let quoted = self.advance(self.quoted_length()?);
        if self.eat("^^") {
            let (offset, word) = (self.offset, self.word()?);
            let datatype = self.scope.resolve(word, offset, &[EntityKind::Datatype])?;
            return Ok(self.scope.literal(quoted, "", Some(datatype)));
        }
        let language = if self.eat("@") { self.advance(language_length(self.rest())) } else { "" };
        Ok(self.scope.literal(quoted, language, None))
    }

    fn quoted_length(&self) -> Result<usize, Fault> {
        let quote = char::from(self.text.as_bytes()[self.offset]);
        let end = quoted_end(self.text, self.offset);
        Ok(end.ok_or_else(|| Fault::unclosed(self.offset, quote))? - self.offset)
    }

    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// Takes a token of this length, and the blanks after it.
    fn advance(&mut self, length: usize) -> &'t str {
        let token = &self.rest()[..length];
        self.offset = skip_blanks(self.text, self.offset + length);
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn end(&self, wanted: &str) -> Result<(), Fault> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = self.rest().split_ascii_whitespace().next().unwrap_or_default();
        Fault::expected(self.offset, wanted, found)
    }
}

fn is_delimiter(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b'<' | b'>' | b'"')
}
