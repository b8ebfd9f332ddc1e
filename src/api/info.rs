//! What was loaded: counts, language and files.

use std::collections::BTreeMap;
use std::mem::discriminant;

use hashbrown::HashMap;
use oxrdf::NamedNode;

use super::KnowledgeBase;
use crate::Diagnostic;
use crate::model::vocabulary::is_reserved;
use crate::model::{Axiom, AxiomId, Document, EntityKind, NameId};
use crate::syntax::profile::{Profile, expressivity};
use crate::syntax::rdf::MALFORMED_AXIOM;
use crate::syntax::{functional, manchester};

/// A summary of a [`KnowledgeBase`] that takes no reasoning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// The number of classes, without `owl:Thing` and `owl:Nothing`.
    pub classes: usize,
    /// The number of object properties, without the built-in ones.
    pub object_properties: usize,
    /// The number of data properties, without the built-in ones.
    pub data_properties: usize,
    /// The number of annotation properties, without the built-in ones.
    pub annotation_properties: usize,
    /// The number of individuals, named or anonymous.
    pub individuals: usize,
    /// The number of axioms of each kind, by its name in functional syntax.
    pub axioms: BTreeMap<String, usize>,
    /// The number of axioms that reasoning uses, facts included.
    pub logical_axioms: usize,
    /// The description logic, such as `SHOIN(D)`.
    pub expressivity: String,
    /// OWL 2 `DL`, `EL`, `QL` and `RL`.
    pub profiles: Vec<ProfileInfo>,
    /// The files that were given, and then those that they import.
    pub files: Vec<FileInfo>,
}

/// Whether the ontology is within one profile of OWL 2.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProfileInfo {
    /// `DL`, `EL`, `QL` or `RL`.
    pub name: &'static str,
    /// The first axiom that is outside the profile, if any is.
    pub violation: Option<Diagnostic>,
}

/// One file of the ontology.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileInfo {
    /// The path as it was given, or as an import led to it.
    pub path: String,
    /// The syntax that it was read in, such as `RDF/XML`.
    pub syntax: &'static str,
    /// The ontology IRI.
    pub iri: Option<NamedNode>,
    /// The version IRI.
    pub version: Option<NamedNode>,
    /// The number of axioms that no earlier file states.
    pub axioms: usize,
    /// Each imported IRI, with the position of its file in [`Info::files`] if it was found.
    pub imports: Vec<(NamedNode, Option<usize>)>,
}

impl KnowledgeBase {
    /// Counts, expressivity, profiles and files. [`warnings`](Self::warnings) has what was left out.
    ///
    /// ```
    /// let kb = owlq::KnowledgeBase::from_text("<urn:Cat> a <http://www.w3.org/2002/07/owl#Class> .")?;
    /// assert_eq!(kb.info().classes, 1);
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn info(&self) -> Info {
        let ontology = &self.ontology;
        let count =
            |kind| ontology.signature().names(kind).filter(|&name| !is_reserved(name)).count();
        let mut files: Vec<_> =
            ontology.documents.iter().map(|file| self.file_info(file)).collect();
        for (id, _) in ontology.axioms() {
            files[ontology.source(id).document.index()].axioms += 1;
        }
        let malformed = self.warnings().iter().find(|warning| warning.kind == MALFORMED_AXIOM);
        let profile = |profile: Profile| ProfileInfo {
            name: profile.name(),
            violation: profile
                .first_violation(ontology)
                .map(|(id, cause)| self.violation(id, cause))
                .or_else(|| Some(malformed?.diagnostic.clone())),
        };
        Info {
            classes: count(EntityKind::Class),
            object_properties: count(EntityKind::ObjectProperty),
            data_properties: count(EntityKind::DataProperty),
            annotation_properties: count(EntityKind::AnnotationProperty),
            individuals: count(EntityKind::Individual),
            axioms: self.axioms_by_kind(),
            logical_axioms: ontology.logical_axioms().count(),
            expressivity: expressivity(ontology),
            profiles: Profile::ALL.map(profile).into(),
            files,
        }
    }

    fn file_info(&self, document: &Document) -> FileInfo {
        let iri = |name: NameId| self.iri(name).into_owned();
        FileInfo {
            path: document.path.clone(),
            syntax: document.syntax,
            iri: document.iri.map(iri),
            version: document.version.map(iri),
            axioms: 0,
            imports: document
                .imports
                .iter()
                .map(|&(name, file)| (iri(name), file.map(|id| id.index())))
                .collect(),
        }
    }

    fn axioms_by_kind(&self) -> BTreeMap<String, usize> {
        let mut groups = HashMap::new();
        for (_, axiom) in self.ontology.axioms() {
            let detail =
                if let Axiom::Characteristic(which, _) = axiom { Some(*which) } else { None };
            groups.entry((discriminant(axiom), detail)).or_insert((axiom, 0)).1 += 1;
        }
        let mut counts = BTreeMap::new();
        for (example, count) in groups.into_values() {
            let text = functional::write_axiom(self.ontology.terms(), example);
            *counts.entry(text.split('(').next().unwrap_or_default().to_owned()).or_default() +=
                count;
        }
        counts
    }

    fn violation(&self, id: AxiomId, cause: &str) -> Diagnostic {
        const LONGEST: usize = 120;
        let mut text = manchester::write_axiom(&self.names, &self.ontology[id]);
        if let Some((cut, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(cut.., "…");
        }
        let source = self.ontology.source(id);
        let path = &self.ontology.documents[source.document.index()].path;
        Diagnostic::new(format!("`{text}` {cause}")).in_file(path).on_line(source.line)
    }
}
