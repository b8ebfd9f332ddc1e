//! Evaluates a [`Program`] bottom-up, and records every way in which each atom is derived.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::program::{Fact, Link, Mark, Origin, Program, Rule, Target};
use crate::model::IndividualId;
use crate::{Control, Halt};

type AtomId = u32;

/// Something that one of an atom's derivations uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Atom(AtomId),
    Axiom(u32),
}

#[derive(Default)]
pub(super) struct Derivations {
    /// For each atom.
    pub(super) reasons: Vec<SmallVec<[Reason; 2]>>,
    pub(super) clashes: Vec<usize>,
    pub(super) choices: Vec<usize>,
}

/// An individual (or, without one, some element), or the witnesses of one rule below it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    root: u32,
    witness_of: Option<std::num::NonZeroU32>,
}

impl Node {
    fn of(individual: Option<IndividualId>) -> Self {
        Self { root: individual.map_or(u32::MAX, |individual| individual.0.0), witness_of: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atom {
    Mark(Mark, Node),
    Link(Link, Node, Node),
}

/// The other ends of a node's links of one kind, each with its atom.
type Neighbours = SmallVec<[(Node, AtomId); 1]>;

/// An inference that is about to be recorded.
struct Inference {
    head: Atom,
    premises: SmallVec<[AtomId; 3]>,
    origin: Origin,
}

/// The atoms so far. They are numbered in the order in which their consequences are drawn, and an
/// inference is made when the last of its premises has its turn.
struct Ground<'a> {
    program: &'a Program,
    by_mark: Vec<Vec<usize>>,
    by_link: Vec<Vec<usize>>,
    atoms: Vec<Atom>,
    ids: HashMap<Atom, AtomId>,
    neighbours: HashMap<(Node, Link), Neighbours>,
    derivations: Derivations,
}

/// `None` if it takes more inferences than the budget allows.
pub(super) fn derive(
    program: &Program,
    budget: usize,
    control: &Control,
) -> Result<Option<Derivations>, Halt> {
    let mut ground = Ground::new(program);
    ground.add(Atom::Mark(Mark::THING, Node::of(None)));
    for &(ref fact, origin) in &program.facts {
        let head = match *fact {
            Fact::Mark(mark, individual) => Atom::Mark(mark, Node::of(individual)),
            Fact::Link(link, a, b) => Atom::Link(link, Node::of(Some(a)), Node::of(Some(b))),
        };
        ground.record(Inference { head, premises: SmallVec::new(), origin });
    }
    let (mut next, mut spent, mut inferences) = (0, 0, Vec::new());
    while next < ground.atoms.len() {
        if next % 1024 == 0 {
            control.check()?;
        }
        ground.take_turn(next as AtomId, &mut inferences);
        spent += inferences.len();
        if spent > budget {
            return Ok(None);
        }
        inferences.drain(..).for_each(|inference| ground.record(inference));
        next += 1;
    }
    Ok(Some(ground.derivations))
}

impl<'a> Ground<'a> {
    fn new(program: &'a Program) -> Self {
        let mut by_mark = vec![Vec::new(); program.is_choice.len()];
        let mut by_link = vec![Vec::new(); program.links as usize];
        for (index, (rule, _)) in program.rules.iter().enumerate() {
            let (marks, links) = match *rule {
                Rule::Local(ref body, _) => (body.clone(), vec![]),
                Rule::Push(body, ..) => (vec![body], vec![]),
                // A node is a thing before it has any link.
                Rule::Pull(link, Mark::THING, _) | Rule::Guard(link, Mark::THING, _) => {
                    (vec![], vec![link])
                }
                Rule::Pull(link, mark, _) | Rule::Guard(link, mark, _) => (vec![mark], vec![link]),
                Rule::Chain(first, second, _) => (vec![], vec![first, second]),
                Rule::Loop(link, _) => (vec![], vec![link]),
            };
            marks.iter().for_each(|mark| by_mark[mark.0 as usize].push(index));
            links.iter().for_each(|link| by_link[link.0 as usize].push(index));
        }
        by_mark.iter_mut().chain(&mut by_link).for_each(Vec::dedup);
        let (ids, neighbours, derivations) = Default::default();
        Self { program, by_mark, by_link, atoms: Vec::new(), ids, neighbours, derivations }
    }

    fn add(&mut self, atom: Atom) -> usize {
        if let Some(&id) = self.ids.get(&atom) {
            return id as usize;
        }
        match atom {
            Atom::Mark(Mark::THING, _) => {}
            Atom::Mark(_, node) => self.add_nodes(&[node]),
            Atom::Link(_, from, to) => self.add_nodes(&[from, to]),
        }
        let id = self.atoms.len();
        match atom {
            Atom::Mark(Mark::CLASH, _) => self.derivations.clashes.push(id),
            Atom::Mark(mark, _) if self.program.is_choice[mark.0 as usize] => {
                self.derivations.choices.push(id);
            }
            _ => {}
        }
        self.atoms.push(atom);
        self.ids.insert(atom, id as AtomId);
        self.derivations.reasons.push(SmallVec::new());
        id
    }

    fn add_nodes(&mut self, nodes: &[Node]) {
        for &node in nodes {
            self.add(Atom::Mark(Mark::THING, node));
        }
    }

    fn record(&mut self, Inference { head, premises, origin }: Inference) {
        let head = match head {
            Atom::Link(link, from, to) if link.is_inverse() => Atom::Link(link.inverse(), to, from),
            other => other,
        };
        // Only a witness stands for several elements, which may turn out to be equal.
        if matches!(head, Atom::Link(Link::EQUAL, a, b) if a == b && a.witness_of.is_none()) {
            return;
        }
        let id = self.add(head);
        let reasons = premises.into_iter().map(Reason::Atom).chain(origin.map(Reason::Axiom));
        self.derivations.reasons[id].extend(reasons);
    }

    fn take_turn(&mut self, id: AtomId, out: &mut Vec<Inference>) {
        match self.atoms[id as usize] {
            Atom::Mark(mark, node) => self.mark_turn(id, mark, node, out),
            Atom::Link(link, from, to) => {
                let both_ways = [(link, from, to), (link.inverse(), to, from)];
                for (link, from, to) in both_ways {
                    self.neighbours.entry((from, link)).or_default().push((to, id));
                }
                both_ways.into_iter().for_each(|edge| self.link_turn(id, edge, out));
            }
        }
    }

    /// The atom, if it has had its turn by the time of `now`.
    fn held(&self, mark: Mark, node: Node, now: AtomId) -> Option<AtomId> {
        self.ids.get(&Atom::Mark(mark, node)).copied().filter(|&id| id <= now)
    }

    fn around(&self, node: Node, link: Link) -> impl Iterator<Item = (Node, AtomId)> {
        self.neighbours.get(&(node, link)).into_iter().flatten().copied()
    }

    fn mark_turn(&self, id: AtomId, mark: Mark, x: Node, out: &mut Vec<Inference>) {
        for &index in &self.by_mark[mark.0 as usize] {
            let (ref rule, origin) = self.program.rules[index];
            let mut infer =
                |head, from: &[AtomId]| out.push(Inference { head, premises: from.into(), origin });
            match *rule {
                Rule::Local(ref body, head) => {
                    let held = body.iter().map(|&mark| self.held(mark, x, id));
                    if let Some(premises) = held.collect::<Option<SmallVec<[_; 4]>>>() {
                        infer(Atom::Mark(head, x), &premises);
                    }
                }
                Rule::Pull(link, _, head) => self
                    .around(x, link.inverse())
                    .for_each(|(y, edge)| infer(Atom::Mark(head, y), &[id, edge])),
                Rule::Guard(link, _, head) => {
                    self.around(x, link)
                        .for_each(|(y, edge)| infer(Atom::Link(head, x, y), &[id, edge]));
                }
                Rule::Push(_, link, Target::Fresh(filler)) => {
                    let witness =
                        Node { witness_of: std::num::NonZeroU32::new(index as u32 + 1), ..x };
                    infer(Atom::Link(link, x, witness), &[id]);
                    infer(Atom::Mark(filler, witness), &[id]);
                }
                Rule::Push(_, link, Target::Individual(a)) => {
                    infer(Atom::Link(link, x, Node::of(Some(a))), &[id]);
                }
                Rule::Push(_, link, Target::Itself) => infer(Atom::Link(link, x, x), &[id]),
                Rule::Chain(..) | Rule::Loop(..) => {}
            }
        }
    }

    fn link_turn(&self, id: AtomId, (link, x, y): (Link, Node, Node), out: &mut Vec<Inference>) {
        for &index in &self.by_link[link.0 as usize] {
            let (ref rule, origin) = self.program.rules[index];
            let mut infer = |head, other| {
                out.push(Inference { head, premises: [id, other][..].into(), origin });
            };
            match *rule {
                Rule::Pull(_, filler, head) => {
                    self.held(filler, y, id)
                        .into_iter()
                        .for_each(|b| infer(Atom::Mark(head, x), b));
                }
                Rule::Guard(_, guard, head) => {
                    self.held(guard, x, id)
                        .into_iter()
                        .for_each(|b| infer(Atom::Link(head, x, y), b));
                }
                Rule::Chain(first, second, head) => {
                    if link == first {
                        self.around(y, second).for_each(|(z, b)| infer(Atom::Link(head, x, z), b));
                    }
                    if link == second {
                        self.around(x, first.inverse())
                            .for_each(|(w, b)| infer(Atom::Link(head, w, y), b));
                    }
                }
                Rule::Loop(_, head) if x == y => infer(Atom::Mark(head, x), id),
                _ => {}
            }
        }
    }
}
