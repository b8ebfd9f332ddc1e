//! Interning for parsers, whether or not others share the terms.

use std::ops::Deref;

use crate::model::{DatatypeId, DocumentId, LiteralId, NameId, Terms};

/// The terms that a parser adds to. Owning them is faster; a document that is read beside a loaded
/// ontology has to share them.
pub(crate) enum Interner<'a> {
    Own(&'a mut Terms),
    Shared(&'a Terms),
}

impl Interner<'_> {
    /// The same interner for a shorter time.
    pub(crate) fn reborrow(&mut self) -> Interner<'_> {
        match self {
            Self::Own(terms) => Interner::Own(terms),
            Self::Shared(terms) => Interner::Shared(terms),
        }
    }

    pub(crate) fn iri(&mut self, iri: &str) -> NameId {
        match self {
            Self::Own(terms) => terms.iri_mut(iri),
            Self::Shared(terms) => terms.iri(iri),
        }
    }

    /// The blank node that has this label in this document, and in no other.
    pub(crate) fn blank(&mut self, document: DocumentId, label: &str) -> NameId {
        let label = format!("d{}_{label}", document.0);
        match self {
            Self::Own(terms) => terms.blank_mut(&label),
            Self::Shared(terms) => terms.blank(&label),
        }
    }

    pub(crate) fn typed(&mut self, lexical: &str, datatype: DatatypeId) -> LiteralId {
        match self {
            Self::Own(terms) => terms.typed_mut(lexical, datatype),
            Self::Shared(terms) => terms.typed(lexical, datatype),
        }
    }

    pub(crate) fn tagged(&mut self, lexical: &str, language: &str) -> LiteralId {
        match self {
            Self::Own(terms) => terms.tagged_mut(lexical, language),
            Self::Shared(terms) => terms.tagged(lexical, language),
        }
    }
}

impl Deref for Interner<'_> {
    type Target = Terms;

    fn deref(&self) -> &Terms {
        match self {
            Self::Own(terms) => terms,
            Self::Shared(terms) => terms,
        }
    }
}
