//! From the names that people type to entities, and back.
//!
//! A bare word is a local name, or else a label, or else a built-in such as `Thing`. A word in
//! single quotes is a label, or else a local name. What [`Names::display`] gives, resolves to the
//! name that it was given.

mod builtin;
mod index;
mod prefixes;
mod resolve;
mod suggest;

use std::sync::Arc;

pub(super) use builtin::builtin_kind;
pub(super) use prefixes::{namespace_of, usable_prefixes};
pub(super) use resolve::a_kind;
pub(crate) use suggest::did_you_mean;

use super::lexical::{Escapes, abbreviate, push_iri, push_quoted};
use super::manchester::is_bare_name;
use crate::model::{EntityKind, NameId, Ontology, Terms};
use index::{Group, Index};

/// The prefixes, local names and labels of an ontology. Making and cloning one is cheap: its
/// indexes are shared, and built when first needed.
#[derive(Clone)]
pub(crate) struct Names {
    index: Arc<Index>,
    /// One namespace for each prefix.
    prefixes: Arc<Vec<(String, String)>>,
    /// What other files bind the same prefixes to.
    shadowed: Arc<Vec<(String, String)>>,
}

/// The part of an IRI after its last `#`, or else its last `/` or `:`.
pub(crate) fn local_name(iri: &str) -> &str {
    let cut = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'));
    cut.map_or(iri, |cut| &iri[cut + 1..])
}

impl Names {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        let (prefixes, shadowed) = prefixes::declared(&ontology);
        Self {
            index: Arc::new(Index::new(ontology)),
            prefixes: prefixes.into(),
            shadowed: shadowed.into(),
        }
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.index.ontology
    }

    fn terms(&self) -> &Terms {
        self.ontology().terms()
    }

    /// The predeclared prefixes and those of the files, each without its colon.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        self.prefixes.to_vec()
    }

    /// The same names, with this as the only meaning of the prefix.
    pub(crate) fn with_prefix(mut self, prefix: &str, namespace: &str) -> Self {
        Arc::make_mut(&mut self.shadowed).retain(|(other, _)| other != prefix);
        let prefixes = Arc::make_mut(&mut self.prefixes);
        prefixes.retain(|(other, _)| other != prefix);
        prefixes.push((prefix.into(), namespace.into()));
        self
    }

    /// The label, or else the local name, quoted if need be; or, if those could mean something
    /// else, [`Self::prefixed`].
    pub(crate) fn labelled(&self, name: NameId) -> String {
        self.spellings(name).next().unwrap_or_else(|| self.prefixed(name))
    }

    /// As [`Self::labelled`], except that a label which is only a translation yields to a local
    /// name that is a word, and not a code with digits.
    pub(crate) fn display(&self, name: NameId) -> String {
        let is_word = || !local_name(self.terms().name(name)).contains(char::is_numeric);
        let local = (self.index.has_only_translations(name) && is_word())
            .then(|| self.spellings(name).last());
        local.flatten().unwrap_or_else(|| self.labelled(name))
    }

    /// The ways to write the label and the local name that mean only this entity.
    fn spellings(&self, name: NameId) -> impl Iterator<Item = String> {
        let group = self.index.group_of(name);
        let local = local_name(self.terms().name(name));
        let words = group.into_iter().flat_map(move |group| {
            self.label(name).into_iter().chain([local]).map(move |word| (group, word))
        });
        words.filter(|(_, word)| !word.is_empty()).filter_map(move |(group, word)| {
            let means_name = |quoted| self.index.lookup(word, quoted, group.kinds(), 2) == [name];
            if is_bare_name(word) && means_name(false) {
                return Some(word.into());
            }
            means_name(true).then(|| quote(word))
        })
    }

    /// `prefix:name`, or else `<iri>`; `_:label` for a blank node, and `?v` for a query's variable.
    pub(crate) fn prefixed(&self, name: NameId) -> String {
        let text = self.terms().name(name);
        if self.terms().is_blank(name) {
            return if text.starts_with('?') { text.into() } else { format!("_:{text}") };
        }
        if let Some((prefix, local)) = abbreviate(&self.prefixes, text) {
            return format!("{prefix}:{local}");
        }
        let mut iri = String::new();
        push_iri(&mut iri, text);
        iri
    }

    /// The `rdfs:label` or else `skos:prefLabel`; English or without a language, if there is one.
    pub(crate) fn label(&self, name: NameId) -> Option<&str> {
        self.index.labels(name).next()
    }

    /// The local names and labels that start with this text, ready to be typed.
    pub(crate) fn completions(&self, start: &str) -> Vec<String> {
        let (quoted, start) = start.strip_prefix('\'').map_or((false, start), |rest| (true, rest));
        let words = self.index.words(Group::ALL_KINDS).map(|(word, _)| word);
        let mut words: Vec<_> = words.filter(|word| word.starts_with(start)).collect();
        words.sort_unstable();
        words.dedup();
        let typed =
            |word: &str| if quoted || !is_bare_name(word) { quote(word) } else { word.into() };
        words.into_iter().map(typed).collect()
    }

    pub(crate) fn has_kind(&self, name: NameId, kind: EntityKind) -> bool {
        builtin_kind(self.terms().name(name)) == Some(kind)
            || self.ontology().signature().contains(kind, name)
    }
}

fn quote(word: &str) -> String {
    let mut quoted = String::new();
    push_quoted(&mut quoted, word, '\'', Escapes::Controls);
    quoted
}
