//! Turns axioms into a [`Program`]: clauses over the atoms of one element, and restrictions that
//! reach across one edge. Imports `model` and `datatypes`.
//!
//! Invariants:
//! - An atom is false unless something derives it, so the labels of a finished graph are a model:
//!   a class holds exactly of the elements whose label has its atom.
//! - Helper atoms only define parts of axioms, so their clauses have no origin.
//! - An *extension* adds clauses to a finished program for one question. None of them constrains an
//!   element that has no atom of the extension, so a model of the program stays a model.

mod automaton;
mod axioms;
mod concepts;
mod data;
mod program;
mod roles;
mod rules;
mod shape;

use std::sync::Arc;

use hashbrown::HashMap;

pub(crate) use automaton::Automaton;
pub(crate) use data::{DataRule, DataTrigger};
pub(crate) use program::*;
pub(crate) use roles::{Link, inclusions};
pub(crate) use rules::{JoinRule, Pattern, Slot};
pub(crate) use shape::{Shape, Signed};

use crate::datatypes::ValueSet;
use crate::model::{Axiom, AxiomId, DataPropertyId, IndividualId, LiteralId, RangeId, Terms};
use crate::{Control, Halt};

/// An assertion in the terms of a program.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fact {
    Atom(IndividualId, Atom),
    /// The atom must not be derived.
    NotAtom(IndividualId, Atom),
    Edge(IndividualId, Link, IndividualId),
    Value(IndividualId, DataPropertyId, LiteralId),
    Same(IndividualId, IndividualId),
    /// The members of a group differ from each other.
    Member(IndividualId, u32),
}

/// A program with the facts that it starts from.
pub(crate) struct Normalized {
    pub(crate) program: Program,
    pub(crate) facts: Vec<(Fact, Origin)>,
}

/// Builds one program.
pub(crate) struct Normalizer<'a> {
    terms: &'a Terms,
    program: Program,
    facts: Vec<(Fact, Origin)>,
    /// Atoms that imply an expression.
    names: HashMap<Signed, Atom>,
    /// Atoms that an expression implies, and whether they say no less than it.
    triggers: HashMap<Signed, (Atom, bool)>,
    /// The fillers of demands, with their names.
    fillers: Vec<(Signed, Atom)>,
    conjunctions: HashMap<Vec<Atom>, Atom>,
    /// The initial states of the automata for `∀R.B`.
    automata: HashMap<(Link, Atom), Atom>,
    value_sets: HashMap<RangeId, ValueSet>,
    /// For each non-simple role in the body of a rule, the simple one that stands for it.
    shortcuts: Vec<(Link, Link)>,
    /// Set if an extension cannot say what was asked of it.
    overreached: bool,
}

impl<'a> Normalizer<'a> {
    /// Normalizes axioms. More can be added, except those about the property hierarchies.
    pub(crate) fn new<'b>(
        terms: &'a Terms,
        axioms: impl Iterator<Item = (Origin, &'b Axiom)> + Clone,
        control: &Control,
    ) -> Result<Self, Halt> {
        let schema = axioms.clone().map(|(_, axiom)| axiom).filter(|axiom| !axiom.is_fact());
        let schema: Vec<_> = schema.collect();
        let mut normalizer = Self::over(terms, Program::new(&schema));
        // Room that stays unused is never touched, whereas growing would copy millions of facts.
        normalizer.facts.reserve(2 * axioms.size_hint().1.unwrap_or(0));
        normalizer.adopt_hierarchy()?;
        for (count, (origin, axiom)) in axioms.enumerate() {
            if count % 4096 == 4095 {
                control.check()?;
            }
            normalizer.axiom(axiom, origin)?;
        }
        Ok(normalizer)
    }

    /// Extends a program by assertions, and by axioms that define fresh data properties. `None` if
    /// they need more than an extension can say.
    pub(crate) fn extend(
        terms: &'a Terms,
        base: &Arc<Program>,
        axioms: &[Axiom],
    ) -> Result<Option<Normalized>, Halt> {
        let mut normalizer = Self::over(terms, Program::extending(base, axioms));
        for axiom in axioms {
            normalizer.axiom(axiom, Origin::NONE)?;
        }
        (!normalizer.overreached).then(|| normalizer.finish()).transpose()
    }

    fn over(terms: &'a Terms, program: Program) -> Self {
        Self {
            terms,
            program,
            facts: Vec::new(),
            names: HashMap::new(),
            triggers: HashMap::new(),
            fillers: Vec::new(),
            conjunctions: HashMap::new(),
            automata: HashMap::new(),
            value_sets: HashMap::new(),
            shortcuts: Vec::new(),
            overreached: false,
        }
    }

    /// Makes sure that an individual has an element even if no axiom mentions it.
    pub(crate) fn individual(&mut self, individual: IndividualId) {
        self.facts.push((Fact::Atom(individual, Atom::TOP), Origin::NONE));
    }

    pub(crate) fn finish(mut self) -> Result<Normalized, Halt> {
        self.mark_named_individuals()?;
        for &(filler, name) in &self.fillers {
            if let Some(&(trigger, true)) = self.triggers.get(&filler)
                && self.program.owns(trigger)
                && self.program.rules(trigger).class.is_none()
            {
                self.program.rules_mut(trigger).as_filler = Some(name);
            }
        }
        self.program.finish();
        Ok(Normalized { program: self.program, facts: self.facts })
    }
}

/// Pairs axioms with the origin of their clauses.
pub(crate) fn with_origins<'a>(
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
) -> impl Iterator<Item = (Origin, &'a Axiom)> + Clone {
    axioms.map(|(id, axiom)| (Origin::of(id), axiom))
}
