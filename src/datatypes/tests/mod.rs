mod builtins;
mod sets;
mod solver;
mod values;

use super::{Value, ValueSet};
use crate::model::vocabulary::{OWL, RDF, XSD};
use crate::model::{DatatypeId, LiteralId, Range, RangeId, Terms};

/// Builds literals and ranges from short text.
#[derive(Default)]
struct Fixture {
    terms: Terms,
}

impl Fixture {
    fn datatype(&self, name: &str) -> DatatypeId {
        let namespace = match name {
            "real" | "rational" => OWL,
            "PlainLiteral" | "langString" | "XMLLiteral" | "langRange" => RDF,
            _ => XSD,
        };
        DatatypeId(self.terms.iri(&format!("{namespace}{name}")))
    }

    /// `lexical^type`; without a type it is an integer if it looks like one, or else a string.
    fn literal(&self, text: &str) -> LiteralId {
        let plain = if text.parse::<i128>().is_ok() { "integer" } else { "string" };
        let (lexical, datatype) = text.rsplit_once('^').unwrap_or((text, plain));
        self.terms.typed(lexical, self.datatype(datatype))
    }

    #[track_caller]
    fn value(&self, text: &str) -> Value {
        Value::of(&self.terms, self.literal(text)).expect(text)
    }

    /// A datatype and then its facets and their values, all separated by spaces.
    fn range(&self, text: &str) -> RangeId {
        let words: Vec<_> = text.split(' ').collect();
        let facets =
            words[1..].chunks(2).map(|pair| (self.datatype(pair[0]).0, self.literal(pair[1])));
        let datatype = self.datatype(words[0]);
        self.terms.range(match words.len() {
            1 => Range::Datatype(datatype),
            _ => Range::Restriction(datatype, facets.collect()),
        })
    }

    /// Ranges joined by ` & `, each complemented if it starts with `!`.
    #[track_caller]
    fn set(&self, text: &str) -> ValueSet {
        let operand = |text: &str| match text.strip_prefix('!') {
            Some(inner) => self.terms.range(Range::Not(self.range(inner))),
            None => self.range(text),
        };
        let range = self.terms.range(Range::And(text.split(" & ").map(operand).collect()));
        ValueSet::of(&self.terms, range, &mut |_| None).expect(text)
    }
}
