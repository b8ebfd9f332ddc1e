//! Class expressions and data ranges. `or` binds least, then `and`, then `not` and restrictions.

use super::keyword::{CONNECTIVES, FACETS, RESTRICTIONS, SECTIONS, facet_iri};
use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::model::{
    ClassId, Concept, ConceptId, DatatypeId, EntityKind, LiteralId, NameId, Range, RangeId,
};
use crate::syntax::lexical::Fault;

impl Parser<'_, '_> {
    pub(super) fn concept(&mut self) -> Result<ConceptId, Fault> {
        let operands = self.separated(&["or"], |parser| {
            let operands = parser.separated(&["and", "that"], Self::primary)?;
            Ok(join(operands, |all| parser.scope.terms.concept(Concept::And(all))))
        })?;
        Ok(join(operands, |all| self.scope.terms.concept(Concept::Or(all))))
    }

    /// A class expression without `and` and `or` outside brackets.
    pub(super) fn primary(&mut self) -> Result<ConceptId, Fault> {
        self.nested(|parser| {
            if parser.eat("(") {
                return parser.closed_by(")", Self::concept);
            }
            let concept = if parser.eat("not") {
                Concept::Not(parser.primary()?)
            } else if parser.eat("{") {
                Concept::OneOf(parser.closed_by("}", |parser| parser.list(Self::individual))?)
            } else if parser.is_keyword(parser.token, "inverse") {
                parser.object_restriction()?
            } else {
                parser.named()?
            };
            Ok(parser.scope.terms.concept(concept))
        })
    }

    /// A class, or a restriction on a named property.
    fn named(&mut self) -> Result<Concept, Fault> {
        let (name, next) = (self.token, self.token.next());
        if !name.is_name() && !matches!(name.kind, Kind::Constant(_)) {
            return Err(self.unexpected("a class expression"));
        }
        let Some(keyword) = self.keyword_among(next, &RESTRICTIONS) else {
            if next.is_name()
                && self.is_operand(next)
                && self.is_data_property(name).is_some()
                && !self.is(name, EntityKind::Class)
            {
                // Most likely the keyword is misspelt, so that is where the error belongs.
                self.advance();
                return Err(self.restriction_expected());
            }
            return Ok(Concept::Class(ClassId(self.name(&[EntityKind::Class])?)));
        };
        let is_counted = matches!(keyword, "min" | "max" | "exactly");
        let filler = if is_counted { next.next().next() } else { next.next() };
        let is_data = self.is_data_property(name).unwrap_or_else(|| match keyword {
            "value" => filler.is_literal(),
            _ => self.starts_data(filler),
        });
        if is_data { self.data_restriction() } else { self.object_restriction() }
    }

    /// Whether a literal or a data range starts at this token, going by its first name or literal.
    pub(super) fn starts_data(&mut self, token: Token<'_>) -> bool {
        let first = token.onward().find(|token| !matches!(token.text, "(" | "{" | "not"));
        first.is_some_and(|first| {
            first.is_literal()
                || self.is(first, EntityKind::Datatype) && !self.is(first, EntityKind::Class)
        })
    }

    fn restriction_expected(&self) -> Fault {
        self.unexpected("`some`, `only`, `value`, `min`, `max`, `exactly` or `Self`")
    }

    fn restriction_keyword(&mut self) -> Result<&'static str, Fault> {
        let keyword = self.keyword_among(self.token, &RESTRICTIONS);
        let keyword = keyword.ok_or_else(|| self.restriction_expected())?;
        self.advance();
        Ok(keyword)
    }

    fn object_restriction(&mut self) -> Result<Concept, Fault> {
        let role = self.role()?;
        let make = match self.restriction_keyword()? {
            "Self" => return Ok(Concept::HasSelf(role)),
            "some" if self.eat("Self") => return Ok(Concept::HasSelf(role)),
            "some" => return Ok(Concept::Some(role, self.primary()?)),
            "only" => return Ok(Concept::All(role, self.primary()?)),
            "value" => return Ok(Concept::HasValue(role, self.individual()?)),
            "min" => Concept::Min,
            "max" => Concept::Max,
            _ => Concept::Exact,
        };
        let count = self.cardinality()?;
        Ok(make(
            count,
            role,
            if self.is_operand(self.token) { self.primary()? } else { ConceptId::THING },
        ))
    }

    fn data_restriction(&mut self) -> Result<Concept, Fault> {
        let property = self.data_property()?;
        let offset = self.token.offset;
        let make = match self.restriction_keyword()? {
            "Self" => return Err(Fault::new(offset, "`Self` needs an object property")),
            "some" => return Ok(Concept::DataSome(property, self.data_primary()?)),
            "only" => return Ok(Concept::DataAll(property, self.data_primary()?)),
            "value" if self.has_placeholders && self.token.kind == Kind::Variable => {
                let variable = DatatypeId(self.name(&[])?);
                return Ok(Concept::DataHasValue(property, self.scope.terms.typed("", variable)));
            }
            "value" => return Ok(Concept::DataHasValue(property, self.literal()?)),
            "min" => Concept::DataMin,
            "max" => Concept::DataMax,
            _ => Concept::DataExact,
        };
        let count = self.cardinality()?;
        Ok(make(
            count,
            property,
            if self.is_operand(self.token) { self.data_primary()? } else { RangeId::LITERAL },
        ))
    }

    fn cardinality(&mut self) -> Result<u32, Fault> {
        if self.token.kind != Kind::Constant("integer") || self.token.text.starts_with('-') {
            return Err(self.unexpected("a cardinality"));
        }
        let token = self.advance();
        Ok(token.text.parse().unwrap_or_else(|_| {
            self.unsupported = Some(Fault::too_many(token.offset));
            0
        }))
    }

    /// Whether an operand starts at this token, in a place where a keyword might stand instead.
    fn is_operand(&mut self, token: Token<'_>) -> bool {
        matches!(token.text, "(" | "{")
            || token.is_name()
                && self.keyword_among(token, &CONNECTIVES).is_none()
                && self.keyword_among(token, &SECTIONS).is_none()
    }

    pub(super) fn range(&mut self) -> Result<RangeId, Fault> {
        let operands = self.separated(&["or"], |parser| {
            let operands = parser.separated(&["and"], Self::data_primary)?;
            Ok(join(operands, |all| parser.scope.terms.range(Range::And(all))))
        })?;
        Ok(join(operands, |all| self.scope.terms.range(Range::Or(all))))
    }

    pub(super) fn data_primary(&mut self) -> Result<RangeId, Fault> {
        self.nested(|parser| {
            if parser.eat("(") {
                return parser.closed_by(")", Self::range);
            }
            let range = if parser.eat("not") {
                Range::Not(parser.data_primary()?)
            } else if parser.eat("{") {
                Range::OneOf(parser.closed_by("}", |parser| parser.list(Self::literal))?)
            } else {
                parser.restricted_datatype()?
            };
            Ok(parser.scope.terms.range(range))
        })
    }

    fn restricted_datatype(&mut self) -> Result<Range, Fault> {
        if self.token.kind != Kind::Word {
            return Err(self.unexpected("a data range"));
        }
        let datatype = self.datatype()?;
        if !self.eat("[") {
            return Ok(Range::Datatype(datatype));
        }
        Ok(Range::Restriction(datatype, self.closed_by("]", |parser| parser.list(Self::facet))?))
    }

    fn facet(&mut self) -> Result<(NameId, LiteralId), Fault> {
        let text = self.token.text;
        let facet = match FACETS.iter().find(|&&(symbol, local)| text == symbol || text == local) {
            Some((_, local)) => {
                self.advance();
                self.scope.terms.iri(&facet_iri(local))
            }
            None if self.token.kind == Kind::Word && text.contains([':', '<']) => self.name(&[])?,
            None => return Err(self.unexpected("a facet such as `>=`, `<`, `length` or `pattern`")),
        };
        Ok((facet, self.literal()?))
    }
}

/// A single operand stands for itself.
fn join<T: Copy>(operands: Box<[T]>, make: impl FnOnce(Box<[T]>) -> T) -> T {
    if let [only] = *operands { only } else { make(operands) }
}
