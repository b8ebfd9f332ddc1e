//! One turn of one context: it takes in what its edges carry, and draws the consequences.

use super::disjunctions::Tactic;
use super::edge::{Edge, Successor};
use super::graph::{Context, Slot};
use super::index::{Index, Kinds};
use super::label::Label;
use crate::Control;
use crate::reasoner::normalize::{Atom, Link, Restriction};

/// What the rest of the graph has to learn from an activation.
#[derive(Default)]
pub(super) struct Outcome {
    /// The incoming edges have something new to read.
    pub(super) grew: bool,
    pub(super) may_be_undecided: bool,
    pub(super) first_new_slot: usize,
    /// The positions of the slots that need another edge, and its successor.
    pub(super) reshaped: Vec<(usize, Successor)>,
}

pub(super) struct Activation<'a> {
    pub(super) index: &'a Index<'a>,
    pub(super) control: &'a Control,
    pub(super) edges: &'a [Edge],
    pub(super) label: &'a mut Label,
    /// For a look at a successor.
    pub(super) spare: &'a mut Label,
    pub(super) context: &'a mut Context,
    /// How many of the label's atoms have their slots.
    pub(super) expanded: usize,
}

impl<'a> Activation<'a> {
    pub(super) fn new(
        index: &'a Index<'a>,
        control: &'a Control,
        edges: &'a [Edge],
        [label, spare]: &'a mut [Label; 2],
        context: &'a mut Context,
    ) -> Self {
        if std::mem::replace(&mut context.started, true) {
            label.load(&context.label);
        } else {
            label.load(&[]);
            label.add(Atom::TOP);
            context.label.drain(..).for_each(|atom| label.add(atom));
        }
        Self { index, control, edges, label, spare, expanded: context.label.len(), context }
    }

    pub(super) fn run(mut self, tactic: Option<Tactic>) -> Outcome {
        let mut outcome =
            Outcome { first_new_slot: self.context.slots.len(), ..Outcome::default() };
        if self.context.clashed {
            return outcome;
        }
        let full_limits = self.context.full_limits.len();
        self.propagate();
        if let Some(tactic) = tactic {
            self.decide_disjunctions(tactic);
        }
        if !self.label.has_clash() && !self.context.stuck {
            self.shape_successors(&mut outcome);
        }
        let (context, new) = (self.context, self.label.atoms());
        let new = &new[context.label.len()..];
        context.label.reserve_exact(new.len());
        context.label.extend_from_slice(new);
        context.clashed = self.label.has_clash();
        if context.clashed {
            (context.slots, outcome.reshaped) = (Vec::new(), Vec::new());
        }
        outcome.grew = !new.is_empty() || context.full_limits.len() > full_limits;
        outcome.may_be_undecided =
            tactic.is_none() && !new.is_empty() && context.kinds.has(Kinds::DISJUNCTION);
        outcome
    }

    /// Applies the rules that add atoms, until nothing is new or there is a clash.
    pub(super) fn propagate(&mut self) {
        loop {
            self.read_edges();
            if self.label.is_closed() || self.label.has_clash() {
                return;
            }
            let kinds = self.label.close(self.index);
            self.context.kinds.add(kinds);
            self.context.stuck |= kinds.has(Kinds::NOMINAL);
            self.add_slots();
            if self.context.kinds.has(Kinds::LOOP) {
                self.follow_loops();
            }
            if kinds.has(Kinds::DATA) {
                self.check_data();
            }
        }
    }

    /// `M ⊑ A` and `A ⊑ ≥n R.B` give `M ⊑ ≥n R.B`.
    fn add_slots(&mut self) {
        for atom in &self.label.atoms()[self.expanded..] {
            let demands = self.index.demands[atom.index()].iter();
            let slots = demands.map(|&(edge, count)| Slot { edge, count, taken: 0, applied: 0 });
            self.context.slots.extend(slots);
        }
        self.expanded = self.label.atoms().len();
    }

    /// Takes the edges' consequences, and the atoms of each successor's successor that is this
    /// element again.
    ///
    /// `M ⊑ ∃R.N`, `N ⊑ ∃S.L`, `N ⊑ ≤1 T.B`, `R⁻ ⊑ T`, `S ⊑ T`, `M ⊑ B` and `L ⊑ B` give `M ⊑ L`.
    fn read_edges(&mut self) {
        for slot in &mut self.context.slots {
            let edge = &self.edges[slot.edge.index()];
            self.label.add_all(&edge.consequences[slot.taken as usize..]);
            slot.taken = edge.consequences.len() as u32;
            for full in &edge.full_limits {
                let limit = self.index.program.limit(full.limit);
                match (self.label.contains(limit.filler), limit.count) {
                    (false, _) => {}
                    (true, 1) => self.label.add_all(&self.edges[full.edge.index()].successor.core),
                    (true, _) => self.context.stuck = true,
                }
            }
        }
    }

    /// `M ⊑ ∃R.Self`, `M ⊑ ∀S.B` and `R ⊑ S` or `R⁻ ⊑ S` give `M ⊑ B`. A loop that may be counted
    /// or excluded is left to the tableau.
    fn follow_loops(&mut self) {
        let (index, program) = (self.index, self.index.program);
        let atoms = self.label.atoms().to_vec();
        let mut loops = Successor::default();
        for restriction in index.restrictions(&atoms, Kinds::LOOP) {
            if let Restriction::Loop(link) = *restriction {
                loops.add_link(program, link);
                loops.add_link(program, link.inverse());
            }
        }
        let universals = atoms.iter().flat_map(|&atom| &program.rules(atom).universals);
        let effects =
            universals.map(|&(link, atom, _)| (link, atom)).chain(program.loop_triggers());
        effects
            .filter(|&(link, _)| loops.has_link(program, link))
            .for_each(|e| self.label.add(e.1));
        self.label.add_all(&loops.core);
        let is_restricted = |&link: &Link| {
            let rules = program.link_rules(link);
            !rules.limits.is_empty() || !rules.excludes.is_empty()
        };
        self.context.stuck |= loops.links.iter().any(is_restricted)
            || self.own_limits().any(|limit| loops.has_link(program, program.limit(limit).link));
    }
}
