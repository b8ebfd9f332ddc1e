//! Finds entities by local name and label. Individuals, of which there may be millions, have an
//! index of their own, so that looking up a class never pays for them.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use hashbrown::DefaultHashBuilder;

use super::{builtin_kind, local_name};
use crate::model::EntityKind::{self, *};

use crate::model::{Axiom, LiteralId, NameId, Ontology, Term};

/// The properties that count as labels, the best first. The last holds names such as `part_of`.
const LABELS: [&str; 3] = [
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.geneontology.org/formats/oboInOwl#shorthand",
];

/// The entities that share an index.
#[derive(Clone, Copy)]
pub(super) enum Group {
    Schema,
    Individuals,
}

impl Group {
    pub(super) const ALL_KINDS: &[EntityKind] =
        &[Class, ObjectProperty, DataProperty, AnnotationProperty, Datatype, Individual];

    pub(super) fn kinds(self) -> &'static [EntityKind] {
        let (schema, individuals) = Self::ALL_KINDS.split_at(Self::ALL_KINDS.len() - 1);
        match self {
            Self::Schema => schema,
            Self::Individuals => individuals,
        }
    }
}

pub(super) struct Index {
    pub(super) ontology: Arc<Ontology>,
    /// Sorted by name, with a name's best label first.
    labels: OnceLock<Vec<(NameId, LiteralId)>>,
    /// For each group, the hashes of its words with their entities, sorted.
    words: [OnceLock<Vec<(u32, NameId)>>; 2],
    hasher: DefaultHashBuilder,
}

impl Index {
    pub(super) fn new(ontology: Arc<Ontology>) -> Self {
        Self {
            ontology,
            labels: OnceLock::new(),
            words: Default::default(),
            hasher: Default::default(),
        }
    }

    /// The labels of a name, the best first.
    pub(super) fn labels(&self, name: NameId) -> impl Iterator<Item = &str> {
        self.label_ids(name).map(|label| self.ontology.terms().literal(label).lexical)
    }

    /// Whether the name has labels, and all are tagged with other languages than English.
    pub(super) fn has_only_translations(&self, name: NameId) -> bool {
        let best = self.label_ids(name).next().map(|label| self.ontology.terms().literal(label));
        best.and_then(|label| label.language).is_some_and(|tag| tag.split('-').next() != Some("en"))
    }

    fn label_ids(&self, name: NameId) -> impl Iterator<Item = LiteralId> {
        with_key(self.labels.get_or_init(|| collect_labels(&self.ontology)), name)
    }

    /// The group in which a name can be found by a word.
    pub(super) fn group_of(&self, name: NameId) -> Option<Group> {
        [Group::Schema, Group::Individuals].into_iter().find(|group| self.has(name, group.kinds()))
    }

    /// Whether the name is the ontology's own IRI for an entity of one of these kinds.
    fn has(&self, name: NameId, kinds: &[EntityKind]) -> bool {
        let (signature, terms) = (self.ontology.signature(), self.ontology.terms());
        kinds.iter().any(|&kind| signature.contains(kind, name))
            && !terms.is_blank(name)
            && builtin_kind(terms.name(name)).is_none()
    }

    /// Each local name and label of the entities of these kinds.
    pub(super) fn words(&self, kinds: &[EntityKind]) -> impl Iterator<Item = (&str, NameId)> {
        self.marked_words(kinds).map(|(word, _, name)| (word, name))
    }

    /// The same, with whether the word is a label.
    fn marked_words(&self, kinds: &[EntityKind]) -> impl Iterator<Item = (&str, bool, NameId)> {
        let terms = self.ontology.terms();
        let names =
            (0..terms.name_count() as u32).map(NameId).filter(|&name| self.has(name, kinds));
        let words = names.flat_map(move |name| {
            let local = (local_name(terms.name(name)), false, name);
            self.labels(name).map(move |label| (label, true, name)).chain([local])
        });
        words.filter(|(word, ..)| !word.is_empty())
    }

    /// At most `limit` entities of these kinds that a bare or quoted word means.
    pub(super) fn lookup(
        &self,
        word: &str,
        quoted: bool,
        kinds: &[EntityKind],
        limit: usize,
    ) -> Vec<NameId> {
        let matching = |by_label: bool| {
            let fits = |&name: &NameId| match by_label {
                true => self.labels(name).any(|label| label == word),
                false => local_name(self.ontology.terms().name(name)) == word,
            };
            let mut found = Vec::new();
            for name in self.candidates(self.hash(word, by_label), kinds).filter(fits) {
                if found.len() == limit {
                    break;
                }
                if !found.contains(&name) {
                    found.push(name);
                }
            }
            found
        };
        let first = matching(quoted);
        if first.is_empty() { matching(!quoted) } else { first }
    }

    /// The entities of these kinds that have a word with this hash.
    fn candidates(&self, hash: u32, kinds: &[EntityKind]) -> impl Iterator<Item = NameId> {
        [Group::Schema, Group::Individuals]
            .into_iter()
            .filter(|group| group.kinds().iter().any(|kind| kinds.contains(kind)))
            .flat_map(move |group| with_key(self.hashed_words(group), hash))
            .filter(|&name| self.has(name, kinds))
    }

    fn hashed_words(&self, group: Group) -> &[(u32, NameId)] {
        self.words[group as usize].get_or_init(|| {
            let words = self
                .marked_words(group.kinds())
                .map(|(word, is_label, name)| (self.hash(word, is_label), name));
            let mut words: Vec<_> = words.collect();
            words.sort_unstable();
            words
        })
    }

    fn hash(&self, word: &str, is_label: bool) -> u32 {
        self.hasher.hash_one((word, is_label)) as u32
    }
}

/// The values that a key has among pairs that are sorted by key.
fn with_key<K: Ord + Copy, V: Copy>(pairs: &[(K, V)], key: K) -> impl Iterator<Item = V> {
    let start = pairs.partition_point(|(other, _)| *other < key);
    pairs[start..].iter().take_while(move |(other, _)| *other == key).map(|&(_, value)| value)
}

fn collect_labels(ontology: &Ontology) -> Vec<(NameId, LiteralId)> {
    let terms = ontology.terms();
    let properties = LABELS.map(|iri| terms.find_iri(iri));
    let mut ranked = Vec::new();
    for (_, axiom) in ontology.axioms() {
        if let Axiom::AnnotationAssertion(property, name, Term::Literal(label)) = *axiom
            && let Some(rank) = properties.iter().position(|&known| known == Some(property))
        {
            let language = match terms.literal(label).language {
                Some("en") | None => 0,
                Some(other) if other.starts_with("en-") => 1,
                Some(_) => 2,
            };
            ranked.push(((name, language, rank), label));
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|((name, ..), label)| (name, label)).collect()
}
