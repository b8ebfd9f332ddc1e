//! The completion graph, with a trail that takes changes back.

use std::ops::{Index, IndexMut};

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::reasons::Dep;
use crate::model::{DataPropertyId, LiteralId, index_types};
use crate::reasoner::completion::Place;
use crate::reasoner::normalize::{Atom, ClauseId, LimitId, Link};

/// Up to this many edges, searching them beats a hash table.
const HUB_DEGREE: usize = 64;

index_types! {
    /// A node of a completion graph. A parent comes before its children.
    NodeId;
}

/// An atom, or the knowledge that it must not be derived. Only the search uses the latter: in the
/// model, whatever is absent is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lit(u32);

impl Lit {
    pub(super) const fn of(atom: Atom) -> Self {
        Self(atom.0 << 1)
    }

    pub(super) const fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    pub(super) const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Each edge is stored at both ends, and stays there when the other end dies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) link: Link,
    pub(super) to: NodeId,
    pub(super) dep: Dep,
}

/// The node has a data value, or lacks it.
#[derive(Clone, Copy, Debug)]
pub(super) struct DataFact {
    pub(super) property: DataPropertyId,
    pub(super) literal: LiteralId,
    pub(super) present: bool,
    pub(super) dep: Dep,
}

/// Work on a node that waits until it is known not to be blocked.
#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    Disjunction(ClauseId),
    Limit(LimitId),
    /// The at-least restriction at this position among an atom's.
    Demand(Atom, u32),
}

/// Tasks are done in order, choices apart from demands.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub(super) choices: u32,
    pub(super) demands: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Life {
    Alive,
    Merged { into: NodeId, dep: Dep, before_guessing: bool },
    Pruned,
}

/// What is last known about blocking. It is not on the trail: validation works it out anew.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Blocked {
    No,
    By(NodeId),
    ByCache,
    /// An ancestor is blocked.
    Above,
}

/// The fields of a node that are taken back together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    pub(super) life: Life,
    /// `None` for a root: an individual, or a node that counting has made a nominal.
    pub(super) parent: Option<NodeId>,
    pub(super) progress: Progress,
    /// Whether arithmetic has been tried on its demands.
    pub(super) counted: bool,
    /// How many nodes have been merged into it.
    pub(super) absorbed: u32,
    /// Its position in [`Graph::opened`], once work on it has begun.
    pub(super) rank: Option<u32>,
}

pub(super) struct Node {
    /// Sorted.
    pub(super) label: Vec<(Lit, Dep)>,
    pub(super) edges: Vec<Edge>,
    pub(super) tasks: Vec<Task>,
    /// Sorted. Two members of one group differ.
    pub(super) groups: Vec<(u32, Dep)>,
    pub(super) data: Vec<DataFact>,
    /// In a local run, the places of the base model that it stands for.
    pub(super) places: SmallVec<[Place; 2]>,
    pub(super) standing: Standing,
    /// 0 if it was a root from the start.
    pub(super) depth: u32,
    pub(super) blocked: Blocked,
    /// The size of the label when a blocker was last sought.
    pub(super) examined: u32,
}

impl Node {
    #[inline]
    pub(super) fn get(&self, lit: Lit) -> Option<Dep> {
        self.label.binary_search_by_key(&lit, |entry| entry.0).ok().map(|at| self.label[at].1)
    }

    #[inline]
    pub(super) fn atom(&self, atom: Atom) -> Option<Dep> {
        self.get(Lit::of(atom))
    }

    #[inline]
    pub(super) fn has(&self, atom: Atom) -> bool {
        self.atom(atom).is_some()
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = (Atom, Dep)> + Clone {
        self.label.iter().filter(|(lit, _)| lit.is_positive()).map(|&(lit, dep)| (lit.atom(), dep))
    }

    pub(super) fn group(&self, group: u32) -> Option<Dep> {
        self.groups.binary_search_by_key(&group, |entry| entry.0).ok().map(|at| self.groups[at].1)
    }

    #[inline]
    pub(super) fn is_alive(&self) -> bool {
        matches!(self.standing.life, Life::Alive)
    }

    #[inline]
    pub(super) fn parent(&self) -> Option<NodeId> {
        self.standing.parent
    }

    pub(super) fn is_root(&self) -> bool {
        self.standing.parent.is_none()
    }

    pub(super) fn has_tasks(&self) -> bool {
        let Progress { choices, demands } = self.standing.progress;
        (choices.min(demands) as usize) < self.tasks.len()
    }
}

type ParallelEdges = SmallVec<[(Link, Dep); 2]>;

enum Undo {
    Node,
    Lit(NodeId, Lit),
    Edge(NodeId),
    HubEdge(NodeId, NodeId),
    Task(NodeId),
    Group(NodeId, u32),
    Data(NodeId),
    Place(NodeId),
    Standing(NodeId, Standing),
    Opened,
    Activated,
    Pushed,
    Popped(NodeId),
    Queued,
    Dequeued,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// The edges that were added when both their ends had [`HUB_DEGREE`] already.
    hub_edges: HashMap<(NodeId, NodeId), ParallelEdges>,
    /// How many groups have been numbered.
    pub(super) groups: u32,
    /// The unnamed nodes on which work has begun, in that order.
    opened: Vec<NodeId>,
    /// The nodes that may have tasks: a stack of roots, and a queue of the others, which go first.
    agenda: Vec<NodeId>,
    queue: Vec<NodeId>,
    dequeued: usize,
    /// The places of the base model that the run has taken over, with their nodes; an unnamed place
    /// has none, since its tree is built anew.
    active: HashMap<Place, Option<NodeId>>,
    activated: Vec<Place>,
    trail: Vec<Undo>,
    /// Off while there is no decision to go back to.
    pub(super) trailing: bool,
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub(super) fn reserve(&mut self, nodes: usize) {
        self.nodes.reserve(nodes);
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    fn record(&mut self, undo: Undo) {
        if self.trailing {
            self.trail.push(undo);
        }
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        let mut trail = std::mem::take(&mut self.trail);
        for undo in trail.drain(mark..).rev() {
            match undo {
                Undo::Node => drop(self.nodes.pop()),
                Undo::Lit(node, lit) => remove_sorted(&mut self[node].label, lit),
                Undo::Edge(node) => drop(self[node].edges.pop()),
                Undo::HubEdge(from, to) => {
                    self.hub_edges.entry((from, to)).or_default().pop();
                }
                Undo::Task(node) => drop(self[node].tasks.pop()),
                Undo::Group(node, group) => remove_sorted(&mut self[node].groups, group),
                Undo::Data(node) => drop(self[node].data.pop()),
                Undo::Place(node) => drop(self[node].places.pop()),
                Undo::Standing(node, standing) => self[node].standing = standing,
                Undo::Opened => drop(self.opened.pop()),
                Undo::Activated => drop(self.activated.pop().map(|p| self.active.remove(&p))),
                Undo::Pushed => drop(self.agenda.pop()),
                Undo::Popped(node) => self.agenda.push(node),
                Undo::Queued => drop(self.queue.pop()),
                Undo::Dequeued => self.dequeued -= 1,
            }
        }
        self.trail = trail;
    }

    /// A node with just [`Atom::TOP`].
    pub(super) fn add_node(&mut self, parent: Option<NodeId>) -> NodeId {
        let mut label = Vec::with_capacity(8);
        label.push((Lit::of(Atom::TOP), Dep::NONE));
        self.nodes.push(Node {
            label,
            edges: Vec::new(),
            tasks: Vec::new(),
            groups: Vec::new(),
            data: Vec::new(),
            places: SmallVec::new(),
            standing: Standing {
                life: Life::Alive,
                parent,
                progress: Progress::default(),
                counted: false,
                absorbed: 0,
                rank: None,
            },
            depth: parent.map_or(0, |parent| self[parent].depth + 1),
            blocked: Blocked::No,
            examined: 0,
        });
        self.record(Undo::Node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// `position` keeps the label sorted.
    #[inline]
    pub(super) fn insert_lit(&mut self, node: NodeId, position: usize, lit: Lit, dep: Dep) {
        self[node].label.insert(position, (lit, dep));
        self.record(Undo::Lit(node, lit));
    }

    pub(super) fn insert_edge(&mut self, from: NodeId, link: Link, to: NodeId, dep: Dep) {
        let joins_hubs = self[from].edges.len().min(self[to].edges.len()) >= HUB_DEGREE;
        for (from, link, to) in [(from, link, to), (to, link.inverse(), from)] {
            self[from].edges.push(Edge { link, to, dep });
            self.record(Undo::Edge(from));
            if joins_hubs {
                self.hub_edges.entry((from, to)).or_default().push((link, dep));
                self.record(Undo::HubEdge(from, to));
            }
        }
    }

    /// The links of the edges from one node to another, perhaps repeated. An edge is either among
    /// the first of one of its ends, or in the table.
    pub(super) fn between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = (Link, Dep)> {
        let (out, back) = (&self[from].edges[..], &self[to].edges[..]);
        let (out, back, listed) = match out.len().min(back.len()) {
            HUB_DEGREE.. => (first_edges(out), first_edges(back), self.hub_edges.get(&(from, to))),
            fewer if fewer == out.len() => (out, &[][..], None),
            _ => (&[][..], back, None),
        };
        let out = out.iter().filter(move |edge| edge.to == to).map(|edge| (edge.link, edge.dep));
        let back = back.iter().filter(move |edge| edge.to == from);
        let back = back.map(|edge| (edge.link.inverse(), edge.dep));
        out.chain(back).chain(listed.into_iter().flatten().copied())
    }

    /// The edges to live nodes.
    pub(super) fn edges(&self, node: NodeId) -> impl Iterator<Item = &Edge> {
        self[node].edges.iter().filter(|edge| self[edge.to].is_alive())
    }

    pub(super) fn add_task(&mut self, node: NodeId, task: Task) {
        // A node with tasks is on the agenda already, or blocked. One that is blocked by what it
        // no longer resembles is found when blocking is validated.
        if !self[node].has_tasks() {
            self.schedule(node);
        }
        self[node].tasks.push(task);
        self.record(Undo::Task(node));
    }

    pub(super) fn insert_group(&mut self, node: NodeId, group: u32, dep: Dep) {
        let groups = &mut self[node].groups;
        groups.insert(groups.partition_point(|entry| entry.0 < group), (group, dep));
        self.record(Undo::Group(node, group));
    }

    pub(super) fn fresh_group(&mut self) -> u32 {
        self.groups += 1;
        self.groups - 1
    }

    pub(super) fn insert_data(&mut self, node: NodeId, fact: DataFact) {
        self[node].data.push(fact);
        self.record(Undo::Data(node));
    }

    pub(super) fn add_place(&mut self, node: NodeId, place: Place) {
        self[node].places.push(place);
        self.record(Undo::Place(node));
    }

    pub(super) fn change(&mut self, node: NodeId, change: impl FnOnce(&mut Standing)) {
        self.record(Undo::Standing(node, self[node].standing));
        change(&mut self[node].standing);
    }

    pub(super) fn open(&mut self, node: NodeId) {
        let rank = Some(self.opened.len() as u32);
        self.change(node, |standing| standing.rank = rank);
        self.opened.push(node);
        self.record(Undo::Opened);
    }

    pub(super) fn opened(&self) -> &[NodeId] {
        &self.opened
    }

    pub(super) fn schedule(&mut self, node: NodeId) {
        if self[node].is_root() {
            self.agenda.push(node);
            self.record(Undo::Pushed);
        } else {
            self.queue.push(node);
            self.record(Undo::Queued);
        }
    }

    pub(super) fn next_scheduled(&self) -> Option<NodeId> {
        self.queue.get(self.dequeued).or(self.agenda.last()).copied()
    }

    pub(super) fn unschedule(&mut self) {
        if self.dequeued < self.queue.len() {
            self.dequeued += 1;
            self.record(Undo::Dequeued);
        } else if let Some(node) = self.agenda.pop() {
            self.record(Undo::Popped(node));
        }
    }

    pub(super) fn activate(&mut self, place: Place, node: Option<NodeId>) {
        self.active.insert(place, node);
        self.activated.push(place);
        self.record(Undo::Activated);
    }

    pub(super) fn is_active(&self, place: Place) -> bool {
        self.active.contains_key(&place)
    }

    /// The node that was made for a place; it may have been merged since.
    pub(super) fn active(&self, place: Place) -> Option<NodeId> {
        self.active.get(&place).copied().flatten()
    }

    pub(super) fn activated(&self) -> &[Place] {
        &self.activated
    }
}

/// With room for a loop, which takes two places.
fn first_edges(edges: &[Edge]) -> &[Edge] {
    &edges[..edges.len().min(HUB_DEGREE + 1)]
}

fn remove_sorted<K: Ord + Copy>(entries: &mut Vec<(K, Dep)>, key: K) {
    if let Ok(at) = entries.binary_search_by_key(&key, |entry| entry.0) {
        entries.remove(at);
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.index()]
    }
}
