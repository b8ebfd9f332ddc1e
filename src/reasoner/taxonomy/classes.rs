//! Classifies the named classes, and finds the unsatisfiable ones.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::HashSet;
use rayon::prelude::*;

use super::Taxonomy;
use crate::model::ClassId;
use crate::reasoner::Reasoner;
use crate::reasoner::lists::Lists;
use crate::reasoner::normalize::{Atom, Pattern, Program};
use crate::reasoner::saturation::estimate;
use crate::{Control, Halt};

const ENDS: [ClassId; 2] = [ClassId::THING, ClassId::NOTHING];

/// The classes, and the subsumptions found between them so far.
struct Subsumptions {
    classes: Vec<ClassId>,
    /// For each name, its position among the classes.
    positions: Vec<u32>,
    above: Vec<Vec<u32>>,
    /// The classes that need reasoning.
    tested: Vec<ClassId>,
}

impl Subsumptions {
    /// Places the classes whose axioms tell their parents, which keeps a long chain of them from
    /// costing the square of its length.
    ///
    /// Suppose that `A` only implies `B` and some classes that imply nothing but their like. Adding
    /// an element of `B` to `A` and to those keeps any model a model, so `A` has no other subsumers
    /// than them and those of `B`.
    fn told(classes: Vec<ClassId>, program: &Program) -> Self {
        let mut positions = vec![0; classes.last().map_or(0, |last| last.0.index() + 1)];
        (0..).zip(&classes).for_each(|(position, class)| positions[class.0.index()] = position);
        let in_rules = atoms_in_rule_bodies(program);
        let told = classes.iter().map(|&class| match program.class_atom(class) {
            None => Some(Vec::new()),
            Some(atom) if atom == Atom::TOP || in_rules.contains(&atom) => None,
            Some(atom) => {
                only_parents(program, atom)?.map(|p| Some(positions[p?.0.index()])).collect()
            }
        });
        let told: Vec<Option<Vec<_>>> = told.collect();
        let has_more = below_untold(&told);
        let (mut above, mut tested) = (Vec::new(), Vec::new());
        for (&class, parents) in classes.iter().zip(told) {
            let parents =
                parents.filter(|all| all.iter().filter(|&&p| has_more[p as usize]).count() < 2);
            tested.extend(parents.is_none().then_some(class));
            above.push(parents.unwrap_or_default());
        }
        Self { classes, positions, above, tested }
    }

    /// Takes the subsumers of the tested classes.
    fn finish(
        mut self,
        subsumers: Vec<Vec<ClassId>>,
        control: &Control,
    ) -> Result<Taxonomy<ClassId>, Halt> {
        let position = |class: ClassId| self.positions[class.0.index()];
        for (&class, subsumers) in self.tested.iter().zip(subsumers) {
            self.above[position(class) as usize] = subsumers.into_iter().map(position).collect();
        }
        control.timed("hierarchy", || Taxonomy::new(self.classes, &self.above, ENDS, control))
    }
}

/// If the atom sets off nothing but implications, the class of each implied atom.
fn only_parents(program: &Program, atom: Atom) -> Option<impl Iterator<Item = Option<ClassId>>> {
    let rules = program.rules(atom);
    let is_plain = rules.joins.is_empty()
        && rules.universals.is_empty()
        && rules.restrictions.is_empty()
        && rules.qualifies.is_empty();
    is_plain.then(|| rules.implies.iter().map(|&(parent, _)| program.rules(parent).class))
}

/// For each class, whether it or a told ancestor sets off more than its parents.
fn below_untold(told: &[Option<Vec<u32>>]) -> Vec<bool> {
    let links = told
        .iter()
        .enumerate()
        .flat_map(|(child, parents)| parents.iter().flatten().map(move |&parent| (parent, child)));
    let children = Lists::grouped(told.len(), links.collect());
    let mut below = vec![false; told.len()];
    let mut open: Vec<_> = (0..told.len()).filter(|&class| told[class].is_none()).collect();
    while let Some(class) = open.pop() {
        if !std::mem::replace(&mut below[class], true) {
            open.extend(&children[class]);
        }
    }
    below
}

fn atoms_in_rule_bodies(program: &Program) -> HashSet<Atom> {
    let patterns = program.join_rules().iter().flat_map(|rule| &rule.body);
    patterns
        .filter_map(|p| if let Pattern::Atom(atom, _) = *p { Some(atom) } else { None })
        .collect()
}

impl Reasoner {
    pub(super) fn classify(&self, control: &Control) -> Result<Taxonomy<ClassId>, Halt> {
        if !self.is_consistent(control)? {
            return Taxonomy::collapsed(self.class_names(), ENDS, control);
        }
        let subsumptions = Subsumptions::told(self.class_names(), self.program(control)?);
        let subsumers = self.subsumers(&subsumptions.tested, control)?;
        subsumptions.finish(subsumers, control)
    }

    /// With `owl:Nothing`. The most specific classes go to the tableau first, because a model of
    /// one shows that all classes of its element are satisfiable.
    pub(super) fn find_unsatisfiable(&self, control: &Control) -> Result<Vec<ClassId>, Halt> {
        if !self.is_consistent(control)? {
            return Ok(self.class_names());
        }
        let program = self.program(control)?;
        let subsumptions = Subsumptions::told(self.class_names(), program);
        let mut estimates =
            estimate(self.ontology().terms(), program, &subsumptions.tested, control)?;
        let inhabited: Vec<_> =
            subsumptions.positions.iter().map(|_| AtomicBool::new(false)).collect();
        let mut open: Vec<_> = estimates.iter_mut().zip(&subsumptions.tested).collect();
        open.retain(|(estimate, _)| !estimate.is_bounded());
        open.sort_by_key(|(estimate, _)| std::cmp::Reverse(estimate.known.len()));
        open.into_iter().par_bridge().try_for_each(|(estimate, &class)| {
            if !inhabited[class.0.index()].load(Relaxed) {
                let concept = self.ontology().terms().class(class);
                *estimate = self.find_model(concept, estimate, control)?;
                let label = estimate.known.iter().chain(estimate.possible.iter().flatten());
                label.for_each(|other| inhabited[other.0.index()].store(true, Relaxed));
            }
            Ok::<_, Halt>(())
        })?;
        let verdicts =
            estimates.into_iter().map(|e| if e.is_unsatisfiable() { e.known } else { Vec::new() });
        Ok(subsumptions.finish(verdicts.collect(), control)?.equivalents(ClassId::NOTHING).to_vec())
    }
}
