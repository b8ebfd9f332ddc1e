//! Consequence-based reasoning: bounds on the subsumers of all classes in one pass, without a
//! tableau. Imports `normalize` and `datatypes`.
//!
//! A *context* stands for any element that has a *core* set of atoms, and collects the atoms that
//! follow. An *edge* stands for the successor that existential restrictions call for. Both are
//! shared by all that need them, which is why EL takes polynomial time (Kazakov, Krötzsch and
//! Simančík, "The Incredible ELK"). Universal restrictions enlarge a successor's core and
//! functionality merges edges, which covers Horn-SRIQ (Kazakov, "Consequence-Driven Reasoning for
//! Horn SHIQ Ontologies").
//!
//! It runs in two stages:
//! 1. Only sound rules fire, among them one that excludes clashing disjuncts, so each label is a
//!    lower bound.
//! 2. Each open disjunction gets one disjunct, without backtracking.
//!
//! If no context that a class then reaches has clashed, or is *stuck* on a nominal or on counting,
//! those contexts unravel into a tree that satisfies the program. It holds no individual, so its
//! disjoint union with a model of the ontology is a model too, and the class's label is an upper
//! bound. The ontology must be consistent for that.

mod activation;
mod data;
mod disjunctions;
mod edge;
mod estimate;
mod graph;
mod index;
mod inferences;
mod label;
mod successors;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub(super) use estimate::Estimate;
use graph::Graph;
use index::Index;
pub(crate) use inferences::InferenceGraph;

use super::normalize::{Atom, Program};
use crate::model::{ClassId, Terms};
use crate::{Control, Halt};

/// Less work than this is not worth waking a thread for.
const LEAST_BATCH: usize = 64;

/// An estimate for each of the classes.
pub(super) fn estimate(
    terms: &Terms,
    program: &Program,
    classes: &[ClassId],
    control: &Control,
) -> Result<Vec<Estimate>, Halt> {
    control.timed("saturation", || {
        let index = Index::new(terms, program);
        let mut graph = Graph::new(&index, control);
        let atoms: Vec<_> = classes.iter().map(|&class| program.class_atom(class)).collect();
        let roots: Vec<_> =
            atoms.iter().map(|atom| graph.root(atom.unwrap_or(Atom::TOP))).collect();
        graph.derive()?;
        let sound = |&root| Some(graph.context(root)).filter(|c| !c.clashed).map(|c| c.label.len());
        let sound_lengths: Vec<_> = roots.iter().map(sound).collect();
        graph.guess(&roots)?;
        let without_model = graph.without_model();
        let named =
            |atoms: &[Atom]| atoms.iter().filter_map(|&a| index.class(a)).collect::<Vec<_>>();
        let estimates = (0..classes.len()).into_par_iter().with_min_len(LEAST_BATCH).map(|at| {
            let Some(length) = sound_lengths[at] else { return Estimate::unsatisfiable() };
            let (derived, guessed) = graph.context(roots[at]).label.split_at(length);
            let mut known = named(derived);
            known.extend(atoms[at].is_none().then_some(classes[at]));
            Estimate {
                known,
                possible: (!without_model[roots[at].index()]).then(|| named(guessed)),
            }
        });
        Ok(estimates.collect())
    })
}
