//! The parser's state, and its steps over tokens, names and literals.

use std::ops::Deref;

use super::lexer::{Kind, Token};
use crate::model::vocabulary::XSD;
use crate::model::{
    DataPropertyId, DatatypeId, EntityKind, IndividualId, LiteralId, NameId, ObjectPropertyId, Role,
};
use crate::syntax::lexical::Fault;
use crate::syntax::limits::MAX_NESTING;
use crate::syntax::names::a_kind;
use crate::syntax::scope::Scope;

pub(super) struct Parser<'t, 'a> {
    /// The next token.
    pub(super) token: Token<'t>,
    /// Where the last token ended.
    pub(super) consumed: usize,
    pub(super) scope: Scope<'a>,
    /// Whether `?v` may stand for an entity.
    pub(super) has_placeholders: bool,
    /// Why the axiom that is being read cannot be used, though it is well-formed.
    pub(super) unsupported: Option<Fault>,
    depth: usize,
}

impl<'t, 'a> Parser<'t, 'a> {
    pub(super) fn new(text: &'t str, start: usize, scope: Scope<'a>) -> Self {
        let token = Token::at(text, start);
        Self { token, consumed: start, scope, has_placeholders: false, unsupported: None, depth: 0 }
    }

    pub(super) fn advance(&mut self) -> Token<'t> {
        let token = self.token;
        (self.token, self.consumed) = (token.next(), token.end());
        token
    }

    /// Whether a token is this keyword or symbol. A keyword may be in another case, unless it
    /// then is the name of a class or a property.
    pub(super) fn is_keyword(&mut self, token: Token<'_>, keyword: &str) -> bool {
        token.text == keyword
            || token.text.eq_ignore_ascii_case(keyword)
                && !self.is(token, EntityKind::Class)
                && !self.is_property(token)
    }

    /// Which of the keywords a token is.
    pub(super) fn keyword_among(
        &mut self,
        token: Token<'_>,
        keywords: &[&'static str],
    ) -> Option<&'static str> {
        keywords.iter().copied().find(|keyword| self.is_keyword(token, keyword))
    }

    pub(super) fn eat(&mut self, keyword: &str) -> bool {
        let found = self.is_keyword(self.token, keyword);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Fault> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Fault {
        match self.token.kind {
            Kind::Unclosed(opener) => Fault::unclosed(self.token.offset, opener),
            _ => Fault::expected(self.token.offset, wanted, self.token.text),
        }
    }

    /// Reads something that may hold more of its own kind.
    pub(super) fn nested<T>(
        &mut self,
        read: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth >= MAX_NESTING {
            return Err(Fault::too_deep(self.token.offset));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// One item or more, with one of the separators between them.
    pub(super) fn separated<T>(
        &mut self,
        separators: &[&str],
        mut read: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Box<[T]>, Fault> {
        let mut items = vec![read(self)?];
        while separators.iter().any(|separator| self.eat(separator)) {
            items.push(read(self)?);
        }
        Ok(items.into())
    }

    pub(super) fn list<T>(
        &mut self,
        read: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Box<[T]>, Fault> {
        self.separated(&[","], read)
    }

    /// What `read` reads, and the symbol that closes it.
    pub(super) fn closed_by<T>(
        &mut self,
        symbol: &str,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let result = read(self)?;
        self.expect(symbol)?;
        Ok(result)
    }

    /// Whether the token is known to name an entity of this kind.
    pub(super) fn is(&mut self, token: Token<'_>, kind: EntityKind) -> bool {
        token.kind == Kind::Word
            && !matches!(token.text, "not" | "inverse")
            && self.scope.is(token.text, kind)
    }

    pub(super) fn is_property(&mut self, token: Token<'_>) -> bool {
        use EntityKind::*;
        [ObjectProperty, DataProperty, AnnotationProperty].iter().any(|&kind| self.is(token, kind))
    }

    /// Whether the token names a data property and not an object property, if either is known.
    pub(super) fn is_data_property(&mut self, token: Token<'_>) -> Option<bool> {
        let data = self.is(token, EntityKind::DataProperty);
        (data != self.is(token, EntityKind::ObjectProperty)).then_some(data)
    }

    /// An entity of one of these kinds; without kinds, any IRI.
    pub(super) fn name(&mut self, kinds: &[EntityKind]) -> Result<NameId, Fault> {
        let Token { kind, text, offset, .. } = self.token;
        let takes_blank = matches!(kinds, [] | [EntityKind::Individual]);
        let name = match kind {
            Kind::Variable if self.has_placeholders => self.scope.terms.deref().blank(text),
            Kind::Word if self.token.is_name() && (takes_blank || !text.starts_with("_:")) => {
                self.scope.resolve(text, offset, kinds)?
            }
            Kind::Constant(_) if !kinds.is_empty() => self.scope.resolve(text, offset, kinds)?,
            _ => return Err(self.unexpected(kinds.first().map_or("a name", |&kind| a_kind(kind)))),
        };
        self.advance();
        Ok(name)
    }

    pub(super) fn individual(&mut self) -> Result<IndividualId, Fault> {
        self.name(&[EntityKind::Individual]).map(IndividualId)
    }

    pub(super) fn data_property(&mut self) -> Result<DataPropertyId, Fault> {
        self.name(&[EntityKind::DataProperty]).map(DataPropertyId)
    }

    pub(super) fn annotation_property(&mut self) -> Result<NameId, Fault> {
        self.name(&[EntityKind::AnnotationProperty])
    }

    pub(super) fn datatype(&mut self) -> Result<DatatypeId, Fault> {
        self.name(&[EntityKind::Datatype]).map(DatatypeId)
    }

    pub(super) fn role(&mut self) -> Result<Role, Fault> {
        if !self.eat("inverse") {
            return Ok(Role::new(ObjectPropertyId(self.name(&[EntityKind::ObjectProperty])?)));
        }
        let bracketed = self.eat("(");
        let role = self.nested(Self::role)?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(role.inverse())
    }

    pub(super) fn literal(&mut self) -> Result<LiteralId, Fault> {
        match self.token.kind {
            Kind::Constant(local) => {
                let lexical = self.advance().text.trim_end_matches(['f', 'F']);
                let datatype = self.scope.terms.iri(&format!("{XSD}{local}"));
                Ok(self.scope.terms.typed(lexical, DatatypeId(datatype)))
            }
            Kind::String => {
                let text = self.advance().text;
                let (quoted, tag) = text.split_at(text.rfind('"').map_or(0, |quote| quote + 1));
                let datatype =
                    if tag.is_empty() && self.eat("^^") { Some(self.datatype()?.0) } else { None };
                Ok(self.scope.literal(quoted, tag.trim_start_matches('@'), datatype))
            }
            _ => Err(self.unexpected("a literal")),
        }
    }
}
