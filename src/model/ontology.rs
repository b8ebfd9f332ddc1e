//! A set of axioms, each with the place that states it.

use std::hash::BuildHasher;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};

use super::{
    Annotation, Axiom, AxiomId, DocumentId, Entity, EntityKind, NameId, Signature, Statement, Terms,
};

/// A line of a document, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Source {
    pub(crate) document: DocumentId,
    pub(crate) line: u32,
}

/// One file of the merged ontology, and its header.
#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    /// The path as the user gave it, or as an import led to it.
    pub(crate) path: String,
    /// The name of its syntax.
    pub(crate) syntax: &'static str,
    pub(crate) iri: Option<NameId>,
    pub(crate) version: Option<NameId>,
    /// Each imported IRI, and the document that it was resolved to.
    pub(crate) imports: Vec<(NameId, Option<DocumentId>)>,
    pub(crate) annotations: Vec<Annotation>,
    /// Prefix without its colon, and namespace.
    pub(crate) prefixes: Vec<(String, String)>,
    /// If the file is RDF, its triples; without the plain facts, which their axioms restate.
    pub(crate) triples: Option<Arc<[Statement]>>,
}

/// The merged axioms of some documents. An axiom stated twice is one axiom, with its first source.
///
/// A clone shares the terms, so ids stay valid across edits; removing an axiom frees no id.
#[derive(Clone, Default)]
pub(crate) struct Ontology {
    terms: Arc<Terms>,
    pub(crate) documents: Vec<Document>,
    axioms: Vec<Axiom>,
    sources: Vec<Source>,
    annotations: HashMap<AxiomId, Vec<Annotation>>,
    removed: HashSet<AxiomId>,
    left_out: HashSet<AxiomId>,
    index: HashTable<AxiomId>,
    hasher: DefaultHashBuilder,
    signature: OnceLock<Signature>,
}

impl Ontology {
    pub(crate) fn new(terms: Arc<Terms>) -> Self {
        Self { terms, ..Self::default() }
    }

    pub(crate) fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    /// Adds an axiom, or finds it and adds the annotations that it lacks.
    pub(crate) fn add(
        &mut self,
        axiom: Axiom,
        annotations: Vec<Annotation>,
        source: Source,
    ) -> AxiomId {
        let axiom = axiom.canonical();
        self.insert(self.hasher.hash_one(&axiom), axiom, annotations, source)
    }

    /// Adds each axiom in turn. The index of a large ontology is not in the processor's cache, so
    /// it is first probed for a batch of axioms at once, which lets the misses overlap.
    pub(crate) fn add_all(
        &mut self,
        all: impl IntoIterator<Item = (Axiom, Vec<Annotation>, Source)>,
    ) {
        let mut all = all.into_iter().peekable();
        let mut batch = Vec::new();
        while all.peek().is_some() {
            batch.extend(all.by_ref().take(64).map(|(axiom, annotations, source)| {
                let axiom = axiom.canonical();
                (self.hasher.hash_one(&axiom), axiom, annotations, source)
            }));
            let probes = batch.iter().filter(|entry| self.index.find(entry.0, |_| true).is_some());
            std::hint::black_box(probes.count());
            for (hash, axiom, annotations, source) in batch.drain(..) {
                self.insert(hash, axiom, annotations, source);
            }
        }
    }

    fn insert(
        &mut self,
        hash: u64,
        axiom: Axiom,
        annotations: Vec<Annotation>,
        source: Source,
    ) -> AxiomId {
        let (axioms, hasher) = (&mut self.axioms, &self.hasher);
        let next = AxiomId(axioms.len() as u32);
        let entry = self.index.entry(
            hash,
            |id| axioms[id.index()] == axiom,
            |id| hasher.hash_one(&axioms[id.index()]),
        );
        let id = *entry.or_insert(next).get();
        if id == next {
            axioms.push(axiom);
            self.sources.push(source);
        } else {
            self.removed.remove(&id);
        }
        for annotation in annotations {
            let known = self.annotations.entry(id).or_default();
            if !known.contains(&annotation) {
                known.push(annotation);
            }
        }
        self.signature.take();
        id
    }

    /// Makes room for this many more axioms.
    pub(crate) fn reserve(&mut self, more: usize) {
        self.index.reserve(more, |id| self.hasher.hash_one(&self.axioms[id.index()]));
        self.axioms.reserve(more);
        self.sources.reserve(more);
    }

    pub(crate) fn remove(&mut self, id: AxiomId) {
        self.removed.insert(id);
        self.signature.take();
    }

    /// Keeps an axiom for writing but hides it from reasoning.
    pub(crate) fn leave_out(&mut self, id: AxiomId) {
        self.left_out.insert(id);
    }

    pub(crate) fn leave_nothing_out(&mut self) {
        self.left_out.clear();
    }

    pub(crate) fn find(&self, axiom: &Axiom) -> Option<AxiomId> {
        let axiom = axiom.clone().canonical();
        let found = self.index.find(self.hasher.hash_one(&axiom), |&id| self[id] == axiom);
        found.copied().filter(|id| !self.removed.contains(id))
    }

    /// Every axiom, in the order of their ids.
    pub(crate) fn axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        (0..).map(AxiomId).zip(&self.axioms).filter(|(id, _)| !self.removed.contains(id))
    }

    /// The axioms that were removed, in no order.
    pub(crate) fn removed_axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.removed.iter().map(|&id| &self[id])
    }

    /// The axioms to reason over.
    pub(crate) fn logical_axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.axioms().filter(|(id, axiom)| axiom.is_logical() && !self.left_out.contains(id))
    }

    pub(crate) fn source(&self, id: AxiomId) -> Source {
        self.sources[id.index()]
    }

    /// `file:line`
    pub(crate) fn place(&self, source: Source) -> String {
        format!("{}:{}", self.documents[source.document.index()].path, source.line)
    }

    pub(crate) fn annotations(&self, id: AxiomId) -> &[Annotation] {
        self.annotations.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The entities that the axioms declare or use.
    pub(crate) fn signature(&self) -> &Signature {
        self.signature.get_or_init(|| {
            let mut signature = Signature::default();
            for (_, axiom) in self.axioms() {
                self.terms.axiom_entities(axiom, |entity| signature.insert(entity));
            }
            let of_axioms = self.annotations.iter().filter(|(id, _)| !self.removed.contains(*id));
            let mut open: Vec<_> = of_axioms.flat_map(|(_, annotations)| annotations).collect();
            open.extend(self.documents.iter().flat_map(|document| &document.annotations));
            while let Some(annotation) = open.pop() {
                signature.insert(Entity {
                    kind: EntityKind::AnnotationProperty,
                    name: annotation.property,
                });
                open.extend(&annotation.annotations);
            }
            signature
        })
    }
}

impl Index<AxiomId> for Ontology {
    type Output = Axiom;

    fn index(&self, id: AxiomId) -> &Axiom {
        &self.axioms[id.index()]
    }
}
