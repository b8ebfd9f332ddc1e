//! Between interned terms and those of `oxrdf`.

use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};

use super::vocabulary::XSD_STRING;
use super::{DatatypeId, Term, Terms};

impl Terms {
    pub(crate) fn to_rdf(&self, term: Term) -> TermRef<'_> {
        let iri = |name| NamedNodeRef::new_unchecked(self.name(name));
        let literal = match term {
            Term::Name(name) if self.is_blank(name) => {
                return BlankNodeRef::new_unchecked(self.name(name)).into();
            }
            Term::Name(name) => return iri(name).into(),
            Term::Literal(literal) => self.literal(literal),
        };
        TermRef::Literal(match (literal.language, literal.datatype.0) {
            (Some(language), _) => {
                LiteralRef::new_language_tagged_literal_unchecked(literal.lexical, language)
            }
            (None, XSD_STRING) => LiteralRef::new_simple_literal(literal.lexical),
            (None, datatype) => LiteralRef::new_typed_literal(literal.lexical, iri(datatype)),
        })
    }

    pub(crate) fn intern(&self, term: TermRef<'_>) -> Term {
        match term {
            TermRef::NamedNode(iri) => Term::Name(self.iri(iri.as_str())),
            TermRef::BlankNode(blank) => Term::Name(self.blank(blank.as_str())),
            TermRef::Literal(literal) => Term::Literal(match literal.language() {
                Some(language) => self.tagged(literal.value(), language),
                None => {
                    self.typed(literal.value(), DatatypeId(self.iri(literal.datatype().as_str())))
                }
            }),
        }
    }
}
