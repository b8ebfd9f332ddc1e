//! The loaded ontology, and the way from text to its terms and back.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use oxrdf::{NamedNodeRef, TermRef};

use super::Loader;
use crate::explain::Explainer;
use crate::explain::tolerant::Damage;
use crate::model::{Axiom, ConceptId, NameId, Ontology, Term};
use crate::query::Graphs;
use crate::reasoner::{self, Reasoner};
use crate::syntax::{EMPTY_FILE, MISSING_IMPORT, Names, manchester};
use crate::{Control, Diagnostic, Error, Warning};

/// An ontology with its data, ready for questions.
///
/// It never changes, reasons only when asked, and remembers what it has worked out. Clones are
/// cheap and share that memory, and any number of threads may ask at once.
#[derive(Clone)]
pub struct KnowledgeBase {
    pub(crate) ontology: Arc<Ontology>,
    pub(crate) names: Names,
    pub(crate) reasoner: Arc<Reasoner>,
    pub(crate) explainer: Arc<Explainer>,
    /// What the last call of [`Self::tolerating`] worked out.
    pub(super) last_damage: Arc<Mutex<Option<Arc<Damage>>>>,
    pub(super) loader: Loader,
    pub(crate) graphs: Arc<Graphs>,
    warnings: Arc<[Warning]>,
    /// How many of the warnings come from reading the files. An edit can change the others.
    from_reading: usize,
}

impl KnowledgeBase {
    /// Loads and merges files in any syntax, with their imports. [`Loader`] has more options.
    pub fn load(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        Loader::new().load(paths, &Control::new())
    }

    /// Loads one document in any syntax from memory.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Loader::new().load_text("text", text)
    }

    pub(super) fn new(mut ontology: Ontology, mut warnings: Vec<Warning>, loader: Loader) -> Self {
        let from_reading = warnings.len();
        warnings.extend(reasoner::validate(&mut ontology));
        let ontology = Arc::new(ontology);
        Self {
            names: Names::new(ontology.clone()),
            reasoner: Arc::new(Reasoner::new(ontology.clone())),
            explainer: Arc::new(Explainer::new(ontology.clone())),
            ontology,
            graphs: Arc::default(),
            last_damage: Arc::default(),
            warnings: warnings.into(),
            from_reading,
            loader,
        }
    }

    /// The same files and prefixes with other axioms.
    pub(super) fn with_ontology(&self, ontology: Ontology) -> Self {
        let warnings = self.warnings[..self.from_reading].to_vec();
        let edited = Self::new(ontology, warnings, self.loader.clone());
        let (own, theirs) = (self.prefixes(), edited.prefixes());
        let declared_later = own.iter().filter(|prefix| !theirs.contains(prefix));
        declared_later.fold(edited, |kb, (prefix, namespace)| kb.with_prefix(prefix, namespace))
    }

    /// What loading left out or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The parts of the files that could not be read, which [`write`](Self::write) therefore lacks.
    pub fn unread(&self) -> impl Iterator<Item = &Warning> {
        let is_lost =
            |one: &&Warning| one.left_out && ![EMPTY_FILE, MISSING_IMPORT].contains(&one.kind);
        self.warnings[..self.from_reading].iter().filter(is_lost)
    }

    /// The files that were loaded, imported ones too.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.ontology.documents.iter().map(|document| Path::new(&document.path))
    }

    /// The prefixes that names may use, each without its colon, and their namespaces.
    pub fn prefixes(&self) -> Vec<(String, String)> {
        self.names.prefixes()
    }

    /// The same knowledge base, in which names may also use this prefix.
    #[must_use]
    pub fn with_prefix(mut self, prefix: &str, namespace: &str) -> Self {
        self.names = self.names.with_prefix(prefix, namespace);
        self
    }

    /// The number of axioms, declarations and annotations included.
    pub fn axiom_count(&self) -> usize {
        self.ontology.axioms().count()
    }

    /// The `rdfs:label` of an entity.
    pub fn label(&self, iri: NamedNodeRef<'_>) -> Option<&str> {
        self.names.label(self.ontology.terms().find_iri(iri.as_str())?)
    }

    /// The label of an entity, or else its local name, in the form that queries accept.
    pub fn labelled_name(&self, iri: NamedNodeRef<'_>) -> String {
        self.names.labelled(self.ontology.terms().iri(iri.as_str()))
    }

    /// What explanations call an entity: its [`labelled_name`](Self::labelled_name), or its local
    /// name if that has no digit and all labels are in other languages than English.
    pub fn display_name(&self, iri: NamedNodeRef<'_>) -> String {
        self.names.display(self.ontology.terms().iri(iri.as_str()))
    }

    /// `prefix:name`, or `<iri>` if no prefix fits.
    pub fn prefixed_name(&self, iri: NamedNodeRef<'_>) -> String {
        self.names.prefixed(self.ontology.terms().iri(iri.as_str()))
    }

    /// Parses an axiom in Manchester or functional syntax.
    pub(crate) fn axiom(&self, text: &str, control: &Control) -> Result<Axiom, Error> {
        typed("axiom", control, |warnings| {
            let axiom = manchester::parse_axiom(text, &self.names, warnings)?;
            // A faulty axiom that a file states can still be named, to remove it.
            if self.ontology.find(&axiom).is_none() {
                self.check_data(text, &axiom)?;
            }
            Ok(axiom)
        })
    }

    fn check_data(&self, text: &str, axiom: &Axiom) -> Result<(), Diagnostic> {
        let fault = reasoner::data_fault(self.ontology.terms(), axiom);
        fault.map_or(Ok(()), |cause| Err(Diagnostic::new(cause).at_offset(text, 0)))
    }

    /// Parses a class name or a class expression in Manchester syntax.
    pub(crate) fn concept(&self, text: &str, control: &Control) -> Result<ConceptId, Error> {
        typed("class", control, |warnings| {
            let (concept, end) = manchester::parse_concept(text, 0, &self.names, warnings)?;
            self.check_data(text, &Axiom::SubClassOf(concept, ConceptId::THING))?;
            match text[end..].trim_start() {
                "" => Ok(concept),
                rest => Err(Diagnostic::new("expected `and`, `or` or the end of the expression")
                    .at_offset(text, text.len() - rest.len())),
            }
        })
    }

    /// The IRI of a name that is no blank node.
    pub(crate) fn iri(&self, name: NameId) -> NamedNodeRef<'_> {
        NamedNodeRef::new_unchecked(self.ontology.terms().name(name))
    }

    pub(crate) fn term(&self, term: Term) -> TermRef<'_> {
        self.ontology.terms().to_rdf(term)
    }

    pub(crate) fn require_consistent(&self, control: &Control) -> Result<(), Error> {
        if self.is_consistent(control)? { Ok(()) } else { Err(Error::Inconsistent) }
    }
}

/// Reads typed text, which messages call `origin`, and hands its warnings to the control.
fn typed<T>(
    origin: &str,
    control: &Control,
    read: impl FnOnce(&mut Vec<Warning>) -> Result<T, Diagnostic>,
) -> Result<T, Error> {
    let mut warnings = Vec::new();
    let result = read(&mut warnings);
    let placed = |one: Warning| Warning { diagnostic: one.diagnostic.in_file(origin), ..one };
    control.warn(warnings.into_iter().map(placed));
    Ok(result.map_err(|diagnostic| diagnostic.in_file(origin))?)
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.ontology.documents.iter().map(|document| &document.path).collect();
        f.debug_struct("KnowledgeBase").field("files", &files).finish_non_exhaustive()
    }
}
