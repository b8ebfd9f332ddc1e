//! Consistency, satisfiability and entailment.

use oxrdf::NamedNode;

use super::KnowledgeBase;
use crate::reasoner::Goal;
use crate::{Control, Diagnostic, Error};

impl KnowledgeBase {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self, control: &Control) -> Result<bool, Error> {
        Ok(self.reasoner.is_consistent(control)?)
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
}
