//! The contexts and edges, and the rounds that bring them to a fixpoint.
//!
//! In a round, first the contexts work in parallel while the edges stand still, and then the edges
//! while the contexts do. So nothing is locked, and the result is the same for any thread count.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::LEAST_BATCH;
use super::activation::{Activation, Outcome};
use super::disjunctions::Tactic;
use super::edge::{Core, Edge, EdgeId, FullLimit, Successor};
use super::index::{Index, Kinds};
use super::label::Label;
use crate::model::index_types;
use crate::reasoner::normalize::Atom;
use crate::{Control, Halt};

/// Cores can be exponentially many. Past this many new edges for each atom, or in all, a context
/// that needs another is left to the tableau.
const EDGES_PER_ATOM: usize = 64;
const MOST_EDGES: usize = 4_000_000;

index_types! {
    ContextId;
}

/// One of a context's successors, or several alike that differ from each other.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) edge: EdgeId,
    pub(super) count: u32,
    /// How many of the edge's consequences the context has taken.
    pub(super) taken: u32,
    /// How many of the label's atoms have had their universal restrictions applied to the edge.
    pub(super) applied: u32,
}

#[derive(Default)]
pub(super) struct Context {
    /// It only grows. Until the first activation it is the core.
    pub(super) label: Vec<Atom>,
    pub(super) slots: Vec<Slot>,
    pub(super) full_limits: Vec<FullLimit>,
    /// The kinds of all atoms in the label.
    pub(super) kinds: Kinds,
    pub(super) started: bool,
    pub(super) clashed: bool,
    /// It needs something that the rules cannot build.
    pub(super) stuck: bool,
    incoming: Vec<EdgeId>,
}

/// The numbers of the items that have work to do.
#[derive(Default)]
struct Agenda {
    listed: Vec<bool>,
    items: Vec<u32>,
}

impl Agenda {
    #[inline]
    fn add(&mut self, item: u32) {
        if self.listed.len() <= item as usize {
            self.listed.resize(item as usize + 1, false);
        }
        if !std::mem::replace(&mut self.listed[item as usize], true) {
            self.items.push(item);
        }
    }

    /// Empties the agenda, and lends out its items among `all`.
    fn take<'a, T>(&mut self, all: &'a mut [T]) -> Vec<(u32, &'a mut T)> {
        self.items.sort_unstable();
        let (mut rest, mut next) = (all.iter_mut(), 0);
        let items = self.items.drain(..).filter_map(|item| {
            self.listed[item as usize] = false;
            let skipped = item - std::mem::replace(&mut next, item + 1);
            Some((item, rest.nth(skipped as usize)?))
        });
        items.collect()
    }
}

pub(super) struct Graph<'a> {
    index: &'a Index<'a>,
    control: &'a Control,
    contexts: Vec<Context>,
    edges: Vec<Edge>,
    by_core: HashMap<Core, ContextId>,
    /// The edges that no demand starts as.
    by_successor: HashMap<Successor, EdgeId>,
    active_contexts: Agenda,
    active_edges: Agenda,
    /// The contexts that may have an open disjunction.
    undecided: Agenda,
}

impl<'a> Graph<'a> {
    pub(super) fn new(index: &'a Index<'a>, control: &'a Control) -> Self {
        let mut edges = Vec::new();
        edges.resize_with(index.demanded.len(), Edge::default);
        for (successor, id) in &index.demanded {
            edges[id.index()] = Edge::new(index.program, successor.clone());
        }
        Self {
            index,
            control,
            contexts: Vec::new(),
            edges,
            by_core: HashMap::new(),
            by_successor: HashMap::new(),
            active_contexts: Agenda::default(),
            active_edges: Agenda::default(),
            undecided: Agenda::default(),
        }
    }

    pub(super) fn context(&self, id: ContextId) -> &Context {
        &self.contexts[id.index()]
    }

    /// The context of one atom.
    pub(super) fn root(&mut self, atom: Atom) -> ContextId {
        self.context_of([atom].into_iter().filter(|&atom| atom != Atom::TOP).collect())
    }

    /// Applies all rules that need no guess.
    pub(super) fn derive(&mut self) -> Result<(), Halt> {
        self.saturate()?;
        self.decide(Tactic::Exclude)
    }

    /// Decides every open disjunction that matters to a root that may still get a model.
    pub(super) fn guess(&mut self, roots: &[ContextId]) -> Result<(), Halt> {
        let is_disjunctive = |context: &Context| context.kinds.has(Kinds::DISJUNCTION);
        if !self.contexts.iter().any(is_disjunctive) {
            return Ok(());
        }
        let without_model = self.without_model();
        let hopeful = roots.iter().copied().filter(|root| !without_model[root.index()]);
        let needed = self.reachable(hopeful.collect());
        for (id, context) in (0..).zip(&mut self.contexts).filter(|(_, c)| is_disjunctive(c)) {
            // Later guesses may yet lead here, so what is not decided must not count as a model.
            match needed[id as usize] {
                true => self.undecided.add(id),
                false => context.stuck = true,
            }
        }
        self.decide(Tactic::Guess)
    }

    /// Each wave of decisions waits for the fixpoint, which satisfies many disjunctions by itself.
    fn decide(&mut self, tactic: Tactic) -> Result<(), Halt> {
        while !self.undecided.items.is_empty() {
            std::mem::swap(&mut self.active_contexts, &mut self.undecided);
            self.round(Some(tactic))?;
            self.saturate()?;
        }
        Ok(())
    }

    fn saturate(&mut self) -> Result<(), Halt> {
        while !self.active_contexts.items.is_empty() {
            self.round(None)?;
        }
        Ok(())
    }

    /// For each context, whether it reaches one that has clashed or is stuck.
    pub(super) fn without_model(&self) -> Vec<bool> {
        let mut lacks: Vec<_> = self.contexts.iter().map(|c| c.clashed || c.stuck).collect();
        let mut open: Vec<_> = (0..lacks.len()).filter(|&id| lacks[id]).collect();
        while let Some(target) = open.pop() {
            for &edge in &self.contexts[target].incoming {
                for source in self.edges[edge.index()].sources.iter().map(|id| id.index()) {
                    if !lacks[source] && self.contexts[source].slots.iter().any(|s| s.edge == edge)
                    {
                        lacks[source] = true;
                        open.push(source);
                    }
                }
            }
        }
        lacks
    }

    fn reachable(&self, mut open: Vec<ContextId>) -> Vec<bool> {
        let mut reached = vec![false; self.contexts.len()];
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut reached[id.index()], true) {
                let slots = self.context(id).slots.iter();
                open.extend(slots.filter_map(|slot| self.edges[slot.edge.index()].target));
            }
        }
        reached
    }

    fn round(&mut self, tactic: Option<Tactic>) -> Result<(), Halt> {
        let (index, control, edges) = (self.index, self.control, &self.edges);
        let active = self.active_contexts.take(&mut self.contexts).into_par_iter();
        let outcomes = active.with_min_len(LEAST_BATCH).map_init(
            || [Label::new(index), Label::new(index)],
            |labels, (id, context)| {
                control.check()?;
                let activation = Activation::new(index, control, edges, labels, context);
                Ok((ContextId(id), activation.run(tactic)))
            },
        );
        for outcome in outcomes.collect::<Vec<Result<_, Halt>>>() {
            let (id, outcome) = outcome?;
            self.publish(id, outcome);
        }
        self.refresh_edges();
        Ok(())
    }

    fn publish(&mut self, id: ContextId, outcome: Outcome) {
        let context = &self.contexts[id.index()];
        if outcome.grew {
            context.incoming.iter().for_each(|edge| self.active_edges.add(edge.0));
        }
        if outcome.may_be_undecided {
            self.undecided.add(id.0);
        }
        for position in outcome.first_new_slot..context.slots.len() {
            if !outcome.reshaped.iter().any(|&(reshaped, _)| reshaped == position) {
                self.subscribe(id, self.contexts[id.index()].slots[position].edge);
            }
        }
        for (position, successor) in outcome.reshaped {
            let edge = self.edge_to(successor);
            let context = &mut self.contexts[id.index()];
            context.stuck |= edge.is_none();
            let slot = &mut context.slots[position];
            (slot.edge, slot.taken) = (edge.unwrap_or(slot.edge), 0);
            self.subscribe(id, self.contexts[id.index()].slots[position].edge);
            self.active_contexts.add(id.0);
        }
    }

    fn refresh_edges(&mut self) {
        let (index, contexts) = (self.index, &self.contexts);
        let active = self.active_edges.take(&mut self.edges).into_par_iter();
        let changed = active.with_min_len(LEAST_BATCH).filter_map(|(_, edge)| {
            let target = &contexts[edge.target?.index()];
            (target.started && edge.refresh(target, index)).then_some(&edge.sources)
        });
        for source in changed.collect::<Vec<_>>().into_iter().flatten() {
            self.active_contexts.add(source.0);
        }
    }

    fn subscribe(&mut self, source: ContextId, id: EdgeId) {
        let edge = &mut self.edges[id.index()];
        edge.sources.push(source);
        if edge.target.is_none() {
            let core = edge.successor.core.clone();
            let target = self.context_of(core);
            self.edges[id.index()].target = Some(target);
            self.contexts[target.index()].incoming.push(id);
            self.active_edges.add(id.0);
        }
    }

    fn context_of(&mut self, core: Core) -> ContextId {
        *self.by_core.entry(core).or_insert_with_key(|core| {
            let id = self.contexts.len() as u32;
            self.contexts.push(Context { label: core.to_vec(), ..Context::default() });
            self.active_contexts.add(id);
            ContextId(id)
        })
    }

    fn edge_to(&mut self, successor: Successor) -> Option<EdgeId> {
        let known =
            self.by_successor.get(&successor).or_else(|| self.index.demanded.get(&successor));
        let program = self.index.program;
        let most = MOST_EDGES.min(EDGES_PER_ATOM * program.atom_count());
        if known.is_some() || self.by_successor.len() > most {
            return known.copied();
        }
        let id = EdgeId(self.edges.len() as u32);
        self.edges.push(Edge::new(program, successor.clone()));
        self.by_successor.insert(successor, id);
        Some(id)
    }
}
