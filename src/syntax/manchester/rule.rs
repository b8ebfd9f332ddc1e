//! Rules: `Person(?x), hasParent(?x, ?y) -> Parent(?y)`.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::datatypes::BuiltIn;
use crate::model::{Argument, Axiom, EntityKind, NameId, Rule, RuleAtom};
use crate::syntax::lexical::{Fault, SWRLB};

/// Where Protégé puts the variables that are written without an IRI.
const VARIABLES: &str = "urn:swrl:var#";

impl Parser<'_, '_> {
    pub(super) fn rule(&mut self) -> Result<Axiom, Fault> {
        let body = self.atoms()?;
        self.expect("->")?;
        Ok(Axiom::Rule(Box::new(Rule { body, head: self.atoms()? })))
    }

    fn atoms(&mut self) -> Result<Vec<RuleAtom>, Fault> {
        if !self.token.is_name() && !matches!(self.token.text, "(" | "{") {
            return Ok(Vec::new());
        }
        Ok(self.separated(&[",", "^", "∧"], Self::atom)?.into())
    }

    pub(super) fn atom(&mut self) -> Result<RuleAtom, Fault> {
        let token = self.token;
        let is_operator = self.keyword_among(token, &["not", "inverse"]);
        if is_operator == Some("inverse") {
            let (role, (first, second)) =
                (self.role()?, self.two_arguments(Self::individual_argument)?);
            Ok(RuleAtom::ObjectProperty(role, first, second))
        } else if is_operator.is_none() && token.is_name() && token.next().text == "(" {
            self.named_atom()
        } else {
            self.unary_atom()
        }
    }

    fn unary_atom(&mut self) -> Result<RuleAtom, Fault> {
        if self.starts_data(self.token) {
            Ok(RuleAtom::DataRange(self.data_primary()?, self.arguments(Self::data_argument)?))
        } else {
            Ok(RuleAtom::Class(self.primary()?, self.arguments(Self::individual_argument)?))
        }
    }

    fn named_atom(&mut self) -> Result<RuleAtom, Fault> {
        let name = self.token;
        let inside = name.next().next().onward().take_while(|token| token.text != ")");
        let commas: Vec<_> = inside.filter(|token| token.text == ",").collect();
        if let Some(keyword) = self.keyword_among(name, &["SameAs", "DifferentFrom"]) {
            self.advance();
            let (first, second) = self.two_arguments(Self::individual_argument)?;
            let make = if keyword == "SameAs" { RuleAtom::Same } else { RuleAtom::Different };
            return Ok(make(first, second));
        }
        if let Some(built_in) = self.built_in(name, commas.len() + 1)? {
            let arguments = self.arguments(|parser| parser.list(Self::any_argument))?;
            return Ok(RuleAtom::BuiltIn(built_in, arguments.into()));
        }
        let [comma] = commas[..] else { return self.unary_atom() };
        if self.is_data_property(name).unwrap_or(comma.next().is_literal()) {
            let (property, (subject, value)) =
                (self.data_property()?, self.two_arguments(Self::data_argument)?);
            Ok(RuleAtom::DataProperty(property, subject, value))
        } else {
            let (role, (first, second)) =
                (self.role()?, self.two_arguments(Self::individual_argument)?);
            Ok(RuleAtom::ObjectProperty(role, first, second))
        }
    }

    /// Reads the predicate if it is a built-in: one of SWRL's, or an IRI that is no entity and has
    /// more arguments than any could.
    fn built_in(&mut self, token: Token<'_>, arity: usize) -> Result<Option<NameId>, Fault> {
        if self.is_property(token)
            || self.is(token, EntityKind::Class)
            || self.is(token, EntityKind::Datatype)
        {
            return Ok(None);
        }
        let name = if token.text.contains([':', '<']) {
            let name = self.scope.resolve(token.text, token.offset, &[])?;
            (arity > 2 || self.scope.terms.name(name).starts_with(SWRLB)).then_some(name)
        } else {
            let name = self.scope.terms.iri(&format!("{SWRLB}{}", token.text));
            BuiltIn::from_iri(self.scope.terms.name(name)).map(|_| name)
        };
        if name.is_some() {
            self.advance();
        }
        Ok(name)
    }

    fn arguments<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.expect("(")?;
        self.closed_by(")", read)
    }

    fn two_arguments(
        &mut self,
        second: fn(&mut Self) -> Result<Argument, Fault>,
    ) -> Result<(Argument, Argument), Fault> {
        self.arguments(|parser| {
            Ok((parser.closed_by(",", Self::individual_argument)?, second(parser)?))
        })
    }

    fn variable(&mut self) -> Option<Argument> {
        let text = (self.token.kind == Kind::Variable).then(|| &self.advance().text[1..])?;
        Some(Argument::Variable(match text.strip_prefix('<') {
            Some(iri) => self.scope.terms.iri(&iri[..iri.len() - 1]),
            None => self.scope.terms.iri(&format!("{VARIABLES}{text}")),
        }))
    }

    fn individual_argument(&mut self) -> Result<Argument, Fault> {
        self.variable().map_or_else(|| self.individual().map(Argument::Individual), Ok)
    }

    fn data_argument(&mut self) -> Result<Argument, Fault> {
        self.variable().map_or_else(|| self.literal().map(Argument::Literal), Ok)
    }

    fn any_argument(&mut self) -> Result<Argument, Fault> {
        if self.token.is_literal() { self.data_argument() } else { self.individual_argument() }
    }
}
