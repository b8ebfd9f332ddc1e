//! Consistency, satisfiability and entailment.

use std::path::Path;

use oxrdf::NamedNode;

use super::KnowledgeBase;
use crate::model::Ontology;
use crate::query::engine;
use crate::reasoner::Goal;
use crate::syntax::{self, Loaded};
use crate::{Control, Diagnostic, Error, Halt};

impl KnowledgeBase {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self, control: &Control) -> Result<bool, Error> {
        Ok(self.reasoner.is_consistent(control)?)
    }

    /// Whether a class, or a class expression in Manchester syntax, can have an instance.
    ///
    /// Fails with [`Error::Inconsistent`] if the ontology has no model at all.
    pub fn is_satisfiable(&self, class: &str, control: &Control) -> Result<bool, Error> {
        let concept = self.concept(class, control)?;
        self.require_consistent(control)?;
        Ok(self.reasoner.is_satisfiable(concept, control)?)
    }

    /// The classes that can have no instance, other than `owl:Nothing`, sorted.
    ///
    /// Fails with [`Error::Inconsistent`] if the ontology has no model at all.
    pub fn unsatisfiable_classes(&self, control: &Control) -> Result<Vec<NamedNode>, Error> {
        self.require_consistent(control)?;
        let classes = self.reasoner.unsatisfiable_classes(control)?;
        let mut iris: Vec<_> = classes.iter().map(|class| self.iri(class.0).into_owned()).collect();
        iris.sort_unstable();
        Ok(iris)
    }

    /// Whether an axiom in Manchester or functional syntax follows. Every axiom follows from an
    /// inconsistent ontology.
    pub fn entails(&self, axiom: &str, control: &Control) -> Result<bool, Error> {
        let axiom = self.axiom(axiom, control)?;
        if !axiom.is_logical() {
            let message = "declarations and annotations have no logical meaning to test";
            return Err(Diagnostic::new(message).into());
        }
        Ok(self.reasoner.entails(&Goal::Axiom(axiom), control)?)
    }

    /// Whether every logical axiom of a file follows. Its blank nodes may match any element, and
    /// the declarations of this knowledge base apply to it.
    pub fn entails_document(
        &self,
        path: impl AsRef<Path>,
        control: &Control,
    ) -> Result<bool, Error> {
        let (conclusion, is_partial) = self.conclusion(path.as_ref(), control)?;
        let entailed = engine::entails_conclusion(&self.reasoner, &conclusion, control)?;
        if entailed && is_partial && self.is_consistent(control)? {
            return Err(partial_conclusion().into());
        }
        Ok(entailed)
    }

    /// The axioms of a file, and whether a part of it was left out.
    pub(super) fn conclusion(
        &self,
        path: &Path,
        control: &Control,
    ) -> Result<(Ontology, bool), Error> {
        let Loaded { ontology, warnings } =
            syntax::load_beside(path, &self.ontology, &self.loader.options, control)?;
        self.loader.check(&warnings)?;
        let is_partial = warnings.iter().any(|warning| warning.left_out);
        control.warn(warnings);
        Ok((ontology, is_partial))
    }
}

pub(super) fn partial_conclusion() -> Halt {
    Halt::Undecided("a part of the conclusion was left out, although the rest follows".to_owned())
}
