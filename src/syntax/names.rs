//! From the names that people type to entities, and back.
#![allow(unused_variables)]

use std::sync::Arc;

use crate::model::{EntityKind, NameId, Ontology};
use crate::{Diagnostic, Warning};

/// The prefixes, local names and labels of an ontology. Making and cloning one is cheap: its
/// indexes are shared, and built when first needed.
#[derive(Clone)]
pub(crate) struct Names {
    ontology: Arc<Ontology>,
}

impl Names {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        Self { ontology }
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    /// The predeclared prefixes and those of the files, each without its colon.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        todo!()
    }

    pub(crate) fn with_prefix(self, prefix: &str, namespace: &str) -> Self {
        todo!()
    }

    /// Resolves `<iri>`, `prefix:name`, a bare local name or a `'label'` among entities of these
    /// kinds. An unknown IRI is a warning; an unknown or ambiguous bare name or label is an error.
    /// Both list the nearest names.
    pub(crate) fn resolve(
        &self,
        text: &str,
        kinds: &[EntityKind],
        warnings: &mut Vec<Warning>,
    ) -> Result<NameId, Diagnostic> {
        todo!()
    }

    /// The label, or else the local name, quoted if need be.
    pub(crate) fn display(&self, name: NameId) -> String {
        todo!()
    }

    /// `prefix:name`, or else `<iri>`.
    pub(crate) fn prefixed(&self, name: NameId) -> String {
        todo!()
    }

    pub(crate) fn label(&self, name: NameId) -> Option<&str> {
        todo!()
    }

    /// The local names and labels that start with this text, ready to be typed.
    pub(crate) fn completions(&self, start: &str) -> Vec<String> {
        todo!()
    }
}
