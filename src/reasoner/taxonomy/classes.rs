//! Classifies the named classes, and finds the unsatisfiable ones.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hashbrown::HashSet;
use rayon::prelude::*;

use super::Taxonomy;
use crate::model::ClassId;
use crate::reasoner::Reasoner;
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
    /// Places each class whose only consequence is one other class, or that has none.
    ///
    /// If `A ⊑ B` is all that `A` sets off, adding an element of `B` to `A` keeps any model a model,
    /// so `A` has just itself and the subsumers of `B`. This keeps a long chain of such classes from
    /// costing the square of its length.
    fn told(classes: Vec<ClassId>, program: &Program) -> Self {
        let mut positions = vec![0; classes.last().map_or(0, |last| last.0.index() + 1)];
        (0..).zip(&classes).for_each(|(position, class)| positions[class.0.index()] = position);
        let in_rules = atoms_in_rule_bodies(program);
        let (mut above, mut tested) = (vec![Vec::new(); classes.len()], Vec::new());
        for (&class, above) in classes.iter().zip(&mut above) {
            let Some(atom) = program.class_atom(class) else { continue };
            match only_consequence(program, atom) {
                Some(parent) if atom != Atom::TOP && !in_rules.contains(&atom) => {
                    above.push(positions[parent.0.index()]);
                }
                _ => tested.push(class),
            }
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

fn only_consequence(program: &Program, atom: Atom) -> Option<ClassId> {
    let rules = program.rules(atom);
    let is_plain = rules.joins.is_empty()
        && rules.universals.is_empty()
        && rules.restrictions.is_empty()
        && rules.qualifies.is_empty();
    match rules.implies[..] {
        [] if is_plain => Some(ClassId::THING),
        [(parent, _)] if is_plain => program.rules(parent).class,
        _ => None,
    }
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

    /// With `owl:Nothing`. The most specific classes go to the tableau first, because a model of one
    /// shows that all classes of its element are satisfiable.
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
