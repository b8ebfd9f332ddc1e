//! The tableau for SROIQ(D) with DL-safe rules. Imports `normalize` and `completion`.
//!
//! It works like a hypertableau on the normal form: Horn clauses fire first and never guess.
//! Every guess is a yes-or-no decision whose failure proves its opposite, and every fact keeps its
//! premises, so one graph of reasons serves backjumping, learning and axiom tracing.
//!
//! Invariants:
//! - No decision is made while a deterministic consequence is queued.
//! - Unnamed nodes form trees. Besides its parent, its children and itself, such a node has only
//!   roots as neighbours.
//! - A run ends open only right after blocking was validated, so its graph describes a model.

mod arithmetic;
mod blocking;
mod boundary;
mod cache;
mod conflict;
mod counting;
mod data;
mod freeze;
mod graph;
mod join;
mod merge;
mod propagate;
mod reach;
mod reasons;
mod rules;
mod search;
mod unravel;

use std::collections::VecDeque;
use std::hash::{BuildHasherDefault, Hasher};

use hashbrown::HashMap;

pub(crate) use cache::SubtreeCache;
use graph::{Graph, Lit, NodeId};
use reasons::{Dep, Reasons, Subject};

use super::Certainty;
use super::completion::Completion;
use super::normalize::{Atom, Fact, LimitId, Link, Origin, Program};
use crate::model::{AxiomId, IndividualId, Terms};
use crate::{Control, Halt};

/// With more facts than this, what follows without a guess keeps no premises unless it is traced.
/// That saves memory, and only costs some learning.
const RECORDED_FACTS: usize = 20_000;
/// A run with wishes gives up after this many clashes for each. Hard wishes undo each other's
/// progress, so together they take exponentially longer than one by one.
const CLASHES_PER_WISH: usize = 8;

/// Why a step could not go on.
enum Stop {
    Clash(Dep),
    Halt(Box<Halt>),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(Box::new(halt))
    }
}

type Step<T = ()> = Result<T, Stop>;

/// A fact in the graph whose consequences are still to be drawn, or a merge still to be made.
#[derive(Clone, Copy)]
enum Event {
    Lit(NodeId, Lit, Dep),
    Edge(NodeId, Link, NodeId, Dep),
    Merge(NodeId, NodeId, Dep),
}

/// Hashes ids that are close to each other to buckets that are close. Facts mention names in about
/// the order of their ids, so a table of millions is then walked and not jumped through.
#[derive(Default)]
struct InOrder(u64);

impl Hasher for InOrder {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, id: u32) {
        // The table takes the bucket from the low bits, and a tag from the highest.
        let id = self.0.rotate_left(8) ^ u64::from(id);
        self.0 = id ^ (id.wrapping_mul(0x9e37_79b9_7f4a_7c15) & 0xff00_0000_0000_0000);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// One run of the tableau.
pub(crate) struct Tableau<'a> {
    program: &'a Program,
    terms: &'a Terms,
    control: &'a Control,
    /// The model of the ontology that a local run builds on.
    base: Option<&'a Completion>,
    cache: Option<&'a SubtreeCache>,
    graph: Graph,
    reasons: Reasons,
    /// The nodes of the individuals that `base` lacks.
    individuals: HashMap<IndividualId, NodeId, BuildHasherDefault<InOrder>>,
    events: VecDeque<Event>,
    limit_checks: Vec<(NodeId, LimitId)>,
    data_checks: Vec<NodeId>,
    search: search::Search,
    lemmas: conflict::Lemmas,
    blockers: blocking::Blockers,
    /// The clash that closed the tableau.
    closed_by: Option<Dep>,
    steps: u32,
}

impl<'a> Tableau<'a> {
    /// A run from scratch.
    pub(crate) fn new(program: &'a Program, terms: &'a Terms, control: &'a Control) -> Self {
        Self {
            program,
            terms,
            control,
            base: None,
            cache: None,
            graph: Graph::default(),
            reasons: Reasons::default(),
            individuals: HashMap::default(),
            events: VecDeque::new(),
            limit_checks: Vec::new(),
            data_checks: Vec::new(),
            search: search::Search::default(),
            lemmas: conflict::Lemmas::default(),
            blockers: blocking::Blockers::default(),
            closed_by: None,
            steps: 0,
        }
    }

    /// Makes this a local run: the ontology's facts hold too, but are read from its model, and
    /// only where the run comes to them.
    pub(crate) fn over(mut self, base: &'a Completion, cache: &'a SubtreeCache) -> Self {
        self.graph.groups = base.group_count();
        Self { base: Some(base), cache: Some(cache), ..self }
    }

    /// Remembers which axioms each fact rests on.
    pub(crate) fn tracing(mut self) -> Self {
        self.reasons.tracing = true;
        self
    }

    /// Makes witnesses before the first guess, so that as many facts as possible are certain.
    pub(crate) fn witnesses_first(mut self) -> Self {
        self.search.witnesses_first = true;
        self
    }

    /// Lets no node closer than this to a root be blocked.
    pub(crate) fn unblocked_to(mut self, depth: u32) -> Self {
        self.blockers.least_depth = depth;
        self
    }

    /// Gives the atom to as many of the individuals as the search can without revising itself.
    pub(crate) fn wishing(mut self, atom: Atom, individuals: &[IndividualId]) -> Self {
        self.search.wishes = individuals.iter().map(|&individual| (individual, atom)).collect();
        self
    }

    /// Whether the facts have a model.
    pub(crate) fn run(&mut self, facts: &[(Fact, Origin)]) -> Result<bool, Halt> {
        self.control.check()?;
        self.control.count_tableau_call();
        self.reasons.recording = self.reasons.tracing || facts.len() <= RECORDED_FACTS;
        let mut step = self.load(facts).and_then(|()| self.expand());
        let mut patience = self.search.wishes.len() * CLASHES_PER_WISH;
        loop {
            step = match step {
                Ok(()) => {
                    self.fill_cache();
                    return Ok(true);
                }
                Err(Stop::Halt(halt)) => return Err(*halt),
                Err(Stop::Clash(clash)) if self.reasons.is_certain(clash) => {
                    self.closed_by = Some(clash);
                    return Ok(false);
                }
                Err(Stop::Clash(_)) if patience == 1 => {
                    return Err(Halt::Undecided("the wishes take too much search".into()));
                }
                Err(Stop::Clash(clash)) => {
                    patience = patience.saturating_sub(1);
                    self.backjump(clash).and_then(|()| self.expand())
                }
            };
        }
    }

    fn load(&mut self, facts: &[(Fact, Origin)]) -> Step {
        let first_group = self.graph.groups;
        if facts.len() > RECORDED_FACTS {
            let declared =
                facts.iter().filter(|fact| matches!(fact.0, Fact::Atom(_, Atom::TOP))).count();
            self.events.reserve(facts.len());
            self.individuals.reserve(declared);
            self.graph.reserve(declared + declared / 2);
        }
        for &(fact, origin) in facts {
            self.tick()?;
            let [first, second] = fact.individuals();
            let node = self.node_of(first)?;
            let other = if first == second { node } else { self.node_of(second)? };
            let given = [Dep::GIVEN, self.reasons.origin(origin)];
            match fact {
                Fact::Atom(_, atom) => self.add(node, Lit::of(atom), &given)?,
                Fact::NotAtom(_, atom) => self.add(node, !Lit::of(atom), &given)?,
                Fact::Edge(_, link, _) => self.load_edge(node, link, other, &given)?,
                Fact::Value(_, property, literal) => {
                    self.add_value(node, property, literal, true, &given)?;
                }
                Fact::Same(..) => self.equate(node, other, &given),
                Fact::Member(_, group) => {
                    self.graph.groups = self.graph.groups.max(first_group + group + 1);
                    self.join_group(node, first_group + group, &given)?;
                }
            }
        }
        for (individual, _) in self.search.wishes.clone() {
            self.node_of(individual)?;
        }
        if self.graph.is_empty() {
            self.new_node(None);
        }
        Ok(())
    }

    /// The node that was made for an individual; it may have been merged since.
    fn node_of(&mut self, individual: IndividualId) -> Step<NodeId> {
        if let Some(home) = self.base.and_then(|base| base.home(individual)) {
            return self.activate(home);
        }
        if let Some(&node) = self.individuals.get(&individual) {
            return Ok(node);
        }
        let node = self.new_node(None);
        self.individuals.insert(individual, node);
        Ok(node)
    }

    /// The live node that an individual denotes, if the run has come to it, and why.
    fn denotation(&mut self, individual: IndividualId) -> Option<(NodeId, Dep)> {
        self.find(self.made_for(individual)?, Dep::GIVEN)
    }

    /// Like [`Self::node_of`], but it makes no node.
    fn made_for(&self, individual: IndividualId) -> Option<NodeId> {
        match self.base.and_then(|base| base.home(individual)) {
            Some(home) => self.graph.active(home),
            None => self.individuals.get(&individual).copied(),
        }
    }

    fn tick(&mut self) -> Step {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(512) {
            self.control.check()?;
        }
        Ok(())
    }

    fn clash<T>(&mut self, premises: &[Dep]) -> Step<T> {
        Err(Stop::Clash(self.reasons.derive(Subject::Step, premises)))
    }

    fn certainty(&self, deps: [Dep; 2]) -> Certainty {
        Certainty::of(deps.into_iter().all(|dep| self.reasons.is_certain(dep)))
    }

    /// After a closed, traced run: the axioms that the clash rests on, inclusions of properties and
    /// datatype definitions aside.
    pub(crate) fn used_axioms(&self) -> Vec<AxiomId> {
        self.closed_by.map(|clash| self.reasons.axioms(clash)).unwrap_or_default()
    }

    /// After an open run: the atoms of an individual that the facts mention.
    pub(crate) fn label(&mut self, individual: IndividualId) -> Vec<(Atom, Certainty)> {
        let Some((node, named)) = self.denotation(individual) else { return Vec::new() };
        let atoms = self.graph[node].atoms();
        atoms.map(|(atom, dep)| (atom, self.certainty([dep, named]))).collect()
    }

    /// After an open run: whether the individual has the atom (`true`) or is known to lack it.
    pub(crate) fn state(
        &mut self,
        individual: IndividualId,
        atom: Atom,
    ) -> Option<(bool, Certainty)> {
        let (node, named) = self.denotation(individual)?;
        let lit = Lit::of(atom);
        let known = |lit, sign| Some((sign, self.certainty([self.graph[node].get(lit)?, named])));
        known(lit, true).or_else(|| known(!lit, false))
    }

    /// The individuals that the run has come to, in no particular order.
    pub(crate) fn touched(&self) -> Vec<IndividualId> {
        let of_base = self.base.into_iter().flat_map(|base| {
            self.graph.activated().iter().flat_map(|&home| base.names(home).iter().copied())
        });
        of_base.chain(self.individuals.keys().copied()).collect()
    }
}
