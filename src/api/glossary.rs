//! The axioms and uses of the entities that a debugging report mentions.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use oxrdf::NamedNode;

use super::stated::Presenter;
use super::{DebugReport, StatedAxiom};
use crate::explain::sets;
use crate::model::*;

/// How many axioms and uses one entry lists.
const PER_ENTRY: usize = 50;
/// From this many listed axioms on, only entities that the report itself mentions get an entry.
const TOTAL: usize = 5_000;

/// What the ontology says about one entity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GlossaryEntry {
    /// The entity.
    pub iri: NamedNode,
    /// The first 50 axioms that are about it.
    pub axioms: Vec<StatedAxiom>,
    /// The first 50 entities with an axiom that uses it.
    pub used_by: Vec<NamedNode>,
    /// How many axioms and uses are not listed.
    pub omitted: usize,
}

#[derive(Default)]
struct Mentions {
    axioms: Vec<AxiomId>,
    users: Vec<NameId>,
}

impl Presenter<'_> {
    /// Adds the missing entries, breadth first from the names in the report.
    pub(super) fn extend_glossary(&self, report: &mut DebugReport) {
        let terms = self.kb.ontology.terms();
        let mut index = mentions(&self.kb.ontology);
        let mut seen: HashSet<_> = report.glossary.iter().map(|entry| entry.iri.clone()).collect();
        let mut open: VecDeque<_> =
            names(report).filter(|iri| seen.insert((*iri).clone())).cloned().collect();
        let wanted = report.glossary.len() + open.len();
        let mut listed = 0;
        while let Some(iri) =
            open.pop_front().filter(|_| listed < TOTAL || report.glossary.len() < wanted)
        {
            let mentions = terms.find_iri(iri.as_str()).and_then(|name| index.remove(&name));
            let Mentions { axioms, users } = mentions.unwrap_or_default();
            let users = sets::from(users.into_iter().filter(|&user| !terms.is_blank(user)));
            let entry = GlossaryEntry {
                iri,
                axioms: self.axioms(&axioms[..axioms.len().min(PER_ENTRY)]),
                used_by: users
                    .iter()
                    .take(PER_ENTRY)
                    .map(|&u| self.kb.iri(u).into_owned())
                    .collect(),
                omitted: axioms.len().saturating_sub(PER_ENTRY)
                    + users.len().saturating_sub(PER_ENTRY),
            };
            listed += entry.axioms.len();
            let onward = entry.axioms.iter().flat_map(entities).chain(&entry.used_by);
            open.extend(onward.filter(|iri| seen.insert((*iri).clone())).cloned());
            report.glossary.push(entry);
        }
    }
}

fn entities(axiom: &StatedAxiom) -> impl Iterator<Item = &NamedNode> {
    axiom.fragments().iter().filter_map(|fragment| fragment.entity.as_ref())
}

fn names(report: &DebugReport) -> impl Iterator<Item = &NamedNode> {
    let inconsistencies = report.inconsistencies.iter().map(|one| &one.justification);
    let justifications = inconsistencies.chain(report.mips.iter().map(|mips| &mips.justification));
    let links = report.classes.iter().flat_map(|class| &class.parents).flat_map(|p| &p.axioms);
    let axioms = justifications.flat_map(|justification| justification.axioms()).chain(links);
    report.classes.iter().map(|class| &class.iri).chain(axioms.flat_map(entities))
}

fn mentions(ontology: &Ontology) -> HashMap<NameId, Mentions> {
    let mut index: HashMap<NameId, Mentions> = HashMap::new();
    for (id, axiom) in ontology.logical_axioms() {
        let mut names = Vec::new();
        ontology.terms().axiom_entities(axiom, |entity| names.push(entity.name));
        let subjects = subjects(ontology.terms(), axiom, &names);
        for name in sets::from(names) {
            let mentions = index.entry(name).or_default();
            match sets::contains(&subjects, &name) {
                true => mentions.axioms.push(id),
                false => mentions.users.extend(&subjects),
            }
        }
    }
    index
}

/// The sorted names that an axiom is about, among those that it mentions in order.
fn subjects(terms: &Terms, axiom: &Axiom, mentioned: &[NameId]) -> Vec<NameId> {
    let named =
        |all: &[ConceptId]| sets::from(all.iter().filter_map(|&c| Some(terms.as_class(c)?.0)));
    let own = match axiom {
        Axiom::SubClassOf(sub, _) => named(&[*sub]),
        Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) => named(all),
        Axiom::ClassAssertion(_, subject)
        | Axiom::ObjectPropertyAssertion(_, subject, _)
        | Axiom::DataPropertyAssertion(_, subject, _) => vec![subject.0],
        Axiom::DisjointUnion(..)
        | Axiom::SubObjectPropertyOf(..)
        | Axiom::SubDataPropertyOf(..)
        | Axiom::ObjectPropertyDomain(..)
        | Axiom::ObjectPropertyRange(..)
        | Axiom::DataPropertyDomain(..)
        | Axiom::DataPropertyRange(..) => mentioned.iter().take(1).copied().collect(),
        _ => Vec::new(),
    };
    if own.is_empty() { sets::from(mentioned.iter().copied()) } else { own }
}
