//! What the parts of one evaluation share.

use super::domain::Indexes;
use super::hierarchy::Hierarchy;
use super::scope::Scope;
use crate::Control;
use crate::model::{NameId, Ontology, Terms};
use crate::query::ConjunctiveQuery;
use crate::reasoner::Reasoner;

pub(super) struct Context<'a> {
    pub(super) reasoner: &'a Reasoner,
    pub(super) ontology: &'a Ontology,
    pub(super) terms: &'a Terms,
    pub(super) control: &'a Control,
    pub(super) scope: Scope<'a>,
    pub(super) indexes: Indexes,
    pub(super) hierarchy: Hierarchy,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        reasoner: &'a Reasoner,
        placeholders: Vec<NameId>,
        control: &'a Control,
    ) -> Self {
        let ontology: &Ontology = reasoner.ontology();
        let terms: &Terms = ontology.terms();
        let scope = Scope::new(terms, placeholders);
        let (indexes, hierarchy) = Default::default();
        Self { reasoner, ontology, terms, control, scope, indexes, hierarchy }
    }

    pub(super) fn of(
        reasoner: &'a Reasoner,
        query: &ConjunctiveQuery,
        control: &'a Control,
    ) -> Self {
        let placeholders = query.variables.iter().map(|variable| variable.placeholder);
        Self::new(reasoner, placeholders.collect(), control)
    }
}
