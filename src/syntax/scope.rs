//! What the names in a text mean: a document has its prefixes, and text that a user types has the
//! names and labels of a loaded ontology. The parsers read both through one [`Scope`].

use hashbrown::HashMap;

use super::lexical::{Escapes, Fault, STANDARD_PREFIXES, excerpt, unescape};
use super::names::builtin_kind;
use super::{Interner, Names};
use crate::Warning;
use crate::model::vocabulary::{RDF_PLAIN_LITERAL, XSD_STRING};
use crate::model::{DatatypeId, DocumentId, EntityKind, LiteralId, NameId, Signature};

pub(super) struct Scope<'a> {
    pub(super) terms: Interner<'a>,
    naming: Naming<'a>,
}

enum Naming<'a> {
    Document { id: DocumentId, prefixes: Prefixes, declared: Option<&'a Signature> },
    Typed { names: &'a Names, text: &'a str, warnings: &'a mut Vec<Warning> },
}

struct Prefixes {
    namespaces: HashMap<String, String>,
    /// The last IRI that was expanded.
    buffer: String,
}

impl Prefixes {
    /// The IRI for `<iri>`, `prefix:name`, or a name in the default namespace.
    fn expand<'a>(&'a mut self, word: &'a str) -> Result<&'a str, String> {
        if let Some(iri) = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Ok(iri);
        }
        if word.starts_with(['\'', '?']) {
            return Err(format!("expected an IRI or a prefixed name, found `{}`", excerpt(word)));
        }
        let (prefix, local) = word.split_once(':').unwrap_or(("", word));
        let namespace = self.namespaces.get(prefix).ok_or_else(|| {
            format!("the prefix `{}:` of `{}` is not declared", excerpt(prefix), excerpt(word))
        })?;
        self.buffer.clone_from(namespace);
        self.buffer.extend(local.split('\\'));
        Ok(&self.buffer)
    }
}

impl<'a> Scope<'a> {
    /// `declared` has the kinds of entities, for a syntax that does not show them.
    pub(super) fn document(
        id: DocumentId,
        terms: Interner<'a>,
        declared: Option<&'a Signature>,
    ) -> Self {
        let namespaces = STANDARD_PREFIXES.map(|(name, iri)| (name.into(), iri.into())).into();
        let prefixes = Prefixes { namespaces, buffer: String::new() };
        Self { terms, naming: Naming::Document { id, prefixes, declared } }
    }

    pub(super) fn typed(text: &'a str, names: &'a Names, warnings: &'a mut Vec<Warning>) -> Self {
        let terms = Interner::Shared(names.ontology().terms());
        Self { terms, naming: Naming::Typed { names, text, warnings } }
    }

    /// The loaded ontology's names, if the text was typed.
    pub(super) fn names(&self) -> Option<&'a Names> {
        match self.naming {
            Naming::Document { .. } => None,
            Naming::Typed { names, .. } => Some(names),
        }
    }

    pub(super) fn declare_prefix(&mut self, prefix: &str, namespace: &str) {
        if let Naming::Document { prefixes, .. } = &mut self.naming {
            prefixes.namespaces.insert(prefix.into(), namespace.into());
        }
    }

    /// Lets `:name` stand for a name of this ontology, unless `:` is declared.
    pub(super) fn default_prefix_from(&mut self, ontology: NameId) {
        if let Naming::Document { prefixes, .. } = &mut self.naming {
            let namespace = super::names::namespace_of(self.terms.name(ontology));
            prefixes.namespaces.entry(String::new()).or_insert(namespace);
        }
    }

    /// The name for a word at this offset. Without `kinds` it need not be an entity.
    pub(super) fn resolve(
        &mut self,
        word: &str,
        offset: usize,
        kinds: &[EntityKind],
    ) -> Result<NameId, Fault> {
        match &mut self.naming {
            Naming::Document { id, prefixes, .. } => match word.strip_prefix("_:") {
                Some(label) => Ok(self.terms.blank(*id, label)),
                None => {
                    Ok(self.terms.iri(prefixes.expand(word).map_err(|m| Fault::new(offset, m))?))
                }
            },
            Naming::Typed { names, text, warnings } => {
                let mut found = Vec::new();
                let name = names.resolve(word, kinds, &mut found);
                warnings.extend(found.into_iter().map(|warning| Warning {
                    diagnostic: warning.diagnostic.at_offset(text, offset),
                    ..warning
                }));
                name.map_err(|error| Fault::new(offset, error.message))
            }
        }
    }

    /// Whether the word is known to name an entity of this kind.
    pub(super) fn is(&mut self, word: &str, kind: EntityKind) -> bool {
        match &mut self.naming {
            Naming::Typed { names, .. } => names.is_foremost(word, kind),
            Naming::Document { prefixes, declared, .. } => prefixes.expand(word).is_ok_and(|iri| {
                let known = declared.zip(self.terms.find_iri(iri));
                builtin_kind(iri) == Some(kind)
                    || known.is_some_and(|(declared, name)| declared.contains(kind, name))
            }),
        }
    }

    /// The literal for a string in its quotes, with a language or else a datatype, if any.
    pub(super) fn literal(
        &mut self,
        quoted: &str,
        language: &str,
        datatype: Option<NameId>,
    ) -> LiteralId {
        let escapes = if self.names().is_some() { Escapes::Controls } else { Escapes::Quotes };
        let lexical = unescape(&quoted[1..quoted.len() - 1], escapes);
        match (datatype, lexical.rsplit_once('@')) {
            (None, _) => self.plain_literal(&lexical, language),
            (Some(RDF_PLAIN_LITERAL), Some((text, language))) => self.plain_literal(text, language),
            (Some(datatype), _) => self.terms.typed(&lexical, DatatypeId(datatype)),
        }
    }

    /// A string, with a language unless that is empty.
    pub(super) fn plain_literal(&mut self, text: &str, language: &str) -> LiteralId {
        if language.is_empty() {
            self.terms.typed(text, DatatypeId(XSD_STRING))
        } else {
            self.terms.tagged(text, language)
        }
    }
}
