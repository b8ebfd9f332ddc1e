//! Questions about the hierarchies. That of the classes is built only for a query that asks many.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::{HashMap, HashSet};

use super::atom::Sort;
use super::context::Context;
use super::domain::is_of_sort;
use crate::Halt;
use crate::model::*;
use crate::reasoner::Taxonomy;

/// After questions about this many classes, classifying all of them at once is the cheaper way.
const MANY_CLASSES: usize = 64;

#[derive(Default)]
pub(super) struct Hierarchy {
    announced: AtomicUsize,
    superclasses: RwLock<HashMap<ConceptId, Arc<[ClassId]>>>,
}

impl Context<'_> {
    /// Tells of questions about this many more classes. It is called before they are asked in
    /// parallel, so that the hierarchy is built once and on all threads.
    pub(super) fn announce_classes(&self, count: usize) -> Result<(), Halt> {
        self.hierarchy.announced.fetch_add(count, Relaxed);
        self.taxonomy().map(drop)
    }

    /// The class hierarchy, if it is worth having.
    pub(super) fn taxonomy(&self) -> Result<Option<&Taxonomy<ClassId>>, Halt> {
        let is_worth = self.hierarchy.announced.load(Relaxed) >= MANY_CLASSES;
        is_worth.then(|| self.reasoner.classes(self.control)).transpose()
    }

    /// The class, if the expression is a name that the ontology has.
    pub(super) fn known_class(&self, concept: ConceptId) -> Option<ClassId> {
        self.terms
            .as_class(concept)
            .filter(|class| is_of_sort(self, Sort::CLASS, Term::Name(class.0)))
    }

    pub(super) fn superclasses(&self, concept: ConceptId) -> Result<Arc<[ClassId]>, Halt> {
        if let (Some(taxonomy), Some(class)) = (self.taxonomy()?, self.known_class(concept)) {
            return Ok(taxonomy.ancestors(class).into());
        }
        let cache = &self.hierarchy.superclasses;
        if let Some(known) = cache.read().unwrap_or_else(PoisonError::into_inner).get(&concept) {
            return Ok(known.clone());
        }
        let found: Arc<[_]> = self.reasoner.superclasses(concept, self.control)?.into();
        self.hierarchy
            .announced
            .fetch_add(usize::from(self.known_class(concept).is_some()), Relaxed);
        cache.write().unwrap_or_else(PoisonError::into_inner).insert(concept, found.clone());
        Ok(found)
    }

    pub(super) fn subclasses(&self, concept: ConceptId) -> Result<Vec<ClassId>, Halt> {
        match (self.taxonomy()?, self.known_class(concept)) {
            (Some(taxonomy), Some(class)) => Ok(taxonomy.descendants(class)),
            _ => self.reasoner.subclasses(concept, self.control),
        }
    }

    pub(super) fn is_subclass(&self, sub: ClassId, sup: ClassId) -> Result<bool, Halt> {
        match self.taxonomy()? {
            Some(taxonomy) => Ok(taxonomy.is_below(sub, sup)),
            None => Ok(self.superclasses(self.terms.class(sub))?.binary_search(&sup).is_ok()),
        }
    }

    /// The classes that pass a test which every superclass of a passing class passes too. A class
    /// that fails cuts off its subclasses.
    pub(super) fn classes_closed_upward(
        &self,
        test: impl Fn(&[ClassId]) -> Result<Vec<bool>, Halt>,
    ) -> Result<Vec<ClassId>, Halt> {
        self.walk(|taxonomy, passed: &HashSet<ClassId>, layer| {
            let is_open =
                |class: &ClassId| taxonomy.parents(*class).iter().all(|c| passed.contains(c));
            let open: Vec<_> = layer.iter().copied().filter(is_open).collect();
            Ok(passing(&open, test(&open)?))
        })
    }

    /// The classes that pass a test which every subclass of a passing class passes too. A class
    /// that passes settles its subclasses.
    pub(super) fn classes_closed_downward(
        &self,
        test: impl Fn(&[ClassId]) -> Result<Vec<bool>, Halt>,
    ) -> Result<Vec<ClassId>, Halt> {
        self.walk(|taxonomy, passed: &HashSet<ClassId>, layer| {
            let is_open =
                |class: &ClassId| !taxonomy.parents(*class).iter().any(|c| passed.contains(c));
            let (open, mut settled): (Vec<_>, Vec<_>) = layer.iter().copied().partition(is_open);
            settled.extend(passing(&open, test(&open)?));
            Ok(settled)
        })
    }

    /// Goes down the hierarchy in layers, each class after all of its parents. `select` gets the
    /// classes that have passed so far and a layer, and gives those of the layer that pass.
    fn walk(
        &self,
        select: impl Fn(&Taxonomy<ClassId>, &HashSet<ClassId>, &[ClassId]) -> Result<Vec<ClassId>, Halt>,
    ) -> Result<Vec<ClassId>, Halt> {
        let taxonomy = self.reasoner.classes(self.control)?;
        let mut waiting = HashMap::new();
        let mut passed = HashSet::new();
        let mut layer = taxonomy.equivalents(ClassId::THING).to_vec();
        while !layer.is_empty() {
            self.control.check()?;
            passed.extend(select(taxonomy, &passed, &layer)?);
            let children =
                std::mem::take(&mut layer).into_iter().flat_map(|c| taxonomy.children(c));
            for child in children {
                let parents = waiting.entry(child).or_insert_with(|| taxonomy.parents(child).len());
                *parents -= 1;
                if *parents == 0 {
                    layer.push(child);
                }
            }
        }
        Ok(passed.into_iter().collect())
    }
}

/// The role as the hierarchy lists it: the top and the bottom property are their own inverses.
pub(super) fn as_listed(role: Role) -> Role {
    match role.property() {
        property @ (ObjectPropertyId::TOP | ObjectPropertyId::BOTTOM) => Role::new(property),
        _ => role,
    }
}

fn passing(classes: &[ClassId], verdicts: Vec<bool>) -> Vec<ClassId> {
    classes.iter().zip(verdicts).filter_map(|(&class, passes)| passes.then_some(class)).collect()
}

/// Whether an axiom that holds with a class in the place of `name` also holds with any superclass
/// there (`Some(true)`), or with any subclass (`Some(false)`).
pub(super) fn is_monotone(terms: &Terms, axiom: &Axiom, name: NameId) -> Option<bool> {
    let mut pending = match *axiom {
        Axiom::SubClassOf(sub, sup) => vec![(sub, false), (sup, true)],
        Axiom::DisjointClasses(ref all) => all.iter().map(|&concept| (concept, false)).collect(),
        Axiom::ClassAssertion(concept, _)
        | Axiom::ObjectPropertyDomain(_, concept)
        | Axiom::ObjectPropertyRange(_, concept)
        | Axiom::DataPropertyDomain(_, concept) => vec![(concept, true)],
        _ => return None,
    };
    let mut polarities = Vec::new();
    while let Some((concept, positive)) = pending.pop() {
        match terms[concept] {
            Concept::Class(class) if class.0 == name => polarities.push(positive),
            Concept::Not(inner) | Concept::Max(_, _, inner) => pending.push((inner, !positive)),
            Concept::Exact(_, _, inner) => pending.extend([(inner, true), (inner, false)]),
            ref other => pending.extend(other.operands().iter().map(|&inner| (inner, positive))),
        }
    }
    polarities.first().copied().filter(|first| polarities.iter().all(|other| other == first))
}
