//! The store of names, literals and expressions that ids point into.

use std::ops::Index;

use super::expression::as_set;
use super::table::{Strings, Table};
use super::vocabulary::{self, RDF_LANG_STRING};
use super::{ClassId, Concept, ConceptId, DatatypeId, LiteralId, NameId, Range, RangeId};

const IRI: u32 = 0;
const BLANK: u32 = 1;
/// Set in a literal's tag if the rest is the number of a language and not of a datatype.
const LANGUAGE: u32 = 1 << 31;

/// The parts of a literal. With a language, the datatype is `rdf:langString`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal<'a> {
    pub(crate) lexical: &'a str,
    pub(crate) datatype: DatatypeId,
    pub(crate) language: Option<&'a str>,
}

/// Interned terms. It only grows, and does so behind `&self`; the `_mut` methods do the same work
/// faster, for loading.
pub(crate) struct Terms {
    names: Strings,
    literals: Strings,
    languages: Strings,
    concepts: Table<Concept>,
    ranges: Table<Range>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            names: Strings::default(),
            literals: Strings::default(),
            languages: Strings::default(),
            concepts: Table::default(),
            ranges: Table::default(),
        };
        for (namespace, local) in vocabulary::RESERVED {
            terms.iri_mut(&format!("{namespace}{local}"));
        }
        terms.class(ClassId::THING);
        terms.class(ClassId::NOTHING);
        terms.range(Range::Datatype(DatatypeId(vocabulary::RDFS_LITERAL)));
        terms
    }
}

impl Terms {
    pub(crate) fn iri(&self, iri: &str) -> NameId {
        NameId(self.names.intern(IRI, iri))
    }

    pub(crate) fn iri_mut(&mut self, iri: &str) -> NameId {
        NameId(self.names.intern_mut(IRI, iri))
    }

    pub(crate) fn find_iri(&self, iri: &str) -> Option<NameId> {
        self.names.find(IRI, iri).map(NameId)
    }

    /// The blank node with this label. The caller keeps the labels of different files apart.
    pub(crate) fn blank(&self, label: &str) -> NameId {
        NameId(self.names.intern(BLANK, label))
    }

    pub(crate) fn blank_mut(&mut self, label: &str) -> NameId {
        NameId(self.names.intern_mut(BLANK, label))
    }

    /// The IRI, or a blank node's label.
    pub(crate) fn name(&self, name: NameId) -> &str {
        self.names.get(name.index()).1
    }

    pub(crate) fn is_blank(&self, name: NameId) -> bool {
        self.names.get(name.index()).0 == BLANK
    }

    /// False for blank nodes and for [`NameId::fresh`].
    pub(crate) fn is_iri(&self, name: NameId) -> bool {
        !name.is_fresh() && !self.is_blank(name)
    }

    /// One more than the largest [`NameId`] so far.
    pub(crate) fn name_count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn typed(&self, lexical: &str, datatype: DatatypeId) -> LiteralId {
        LiteralId(self.literals.intern(datatype.0.0, lexical))
    }

    pub(crate) fn typed_mut(&mut self, lexical: &str, datatype: DatatypeId) -> LiteralId {
        LiteralId(self.literals.intern_mut(datatype.0.0, lexical))
    }

    pub(crate) fn tagged(&self, lexical: &str, language: &str) -> LiteralId {
        LiteralId(self.literals.intern(self.language_tag(language), lexical))
    }

    pub(crate) fn tagged_mut(&mut self, lexical: &str, language: &str) -> LiteralId {
        LiteralId(self.literals.intern_mut(self.language_tag(language), lexical))
    }

    fn language_tag(&self, language: &str) -> u32 {
        LANGUAGE | self.languages.intern(0, &language.to_ascii_lowercase())
    }

    pub(crate) fn literal(&self, literal: LiteralId) -> Literal<'_> {
        let (tag, lexical) = self.literals.get(literal.index());
        if tag & LANGUAGE == 0 {
            return Literal { lexical, datatype: DatatypeId(NameId(tag)), language: None };
        }
        let language = Some(self.languages.get((tag & !LANGUAGE) as usize).1);
        Literal { lexical, datatype: DatatypeId(RDF_LANG_STRING), language }
    }

    /// Interns a class expression. Operands that form a set are sorted; nothing is simplified.
    pub(crate) fn concept(&self, mut concept: Concept) -> ConceptId {
        match &mut concept {
            Concept::And(operands) | Concept::Or(operands) => as_set(operands),
            Concept::OneOf(individuals) => as_set(individuals),
            _ => {}
        }
        ConceptId(self.concepts.intern(concept))
    }

    pub(crate) fn range(&self, mut range: Range) -> RangeId {
        match &mut range {
            Range::And(operands) | Range::Or(operands) => as_set(operands),
            Range::OneOf(literals) => as_set(literals),
            Range::Restriction(_, facets) => as_set(facets),
            Range::Datatype(_) | Range::Not(_) => {}
        }
        RangeId(self.ranges.intern(range))
    }

    pub(crate) fn class(&self, class: ClassId) -> ConceptId {
        self.concept(Concept::Class(class))
    }

    /// The class that a class expression is, if it is just a name.
    pub(crate) fn as_class(&self, concept: ConceptId) -> Option<ClassId> {
        match self[concept] {
            Concept::Class(class) => Some(class),
            _ => None,
        }
    }

    pub(crate) fn not(&self, concept: ConceptId) -> ConceptId {
        self.concept(Concept::Not(concept))
    }

    /// The intersection, without `owl:Thing` and without a wrapper around a single operand.
    pub(crate) fn and(&self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        let mut operands = operands.into_iter().filter(|&c| c != ConceptId::THING).collect();
        as_set(&mut operands);
        match *operands {
            [] => ConceptId::THING,
            [only] => only,
            _ => self.concept(Concept::And(operands)),
        }
    }
}

impl Index<ConceptId> for Terms {
    type Output = Concept;

    fn index(&self, id: ConceptId) -> &Concept {
        self.concepts.get(id.index())
    }
}

impl Index<RangeId> for Terms {
    type Output = Range;

    fn index(&self, id: RangeId) -> &Range {
        self.ranges.get(id.index())
    }
}
