//! The program, packed for the inner loops of the saturation.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::edge::{EdgeId, Successor};
use crate::model::{ClassId, Terms};
use crate::reasoner::lists::Lists;
use crate::reasoner::normalize::{Atom, ClauseId, Demand, Link, Program, Restriction};

/// An atom in the body of more clauses than this does not look for them; they look for it.
const MOST_JOINS: usize = 16;

/// The rarer things that an atom can set off, as a set.
#[derive(Clone, Copy, Default)]
pub(super) struct Kinds(u16);

impl Kinds {
    /// It is in more than [`MOST_JOINS`] bodies.
    pub(super) const POPULAR: Self = Self(1);
    /// It has a universal restriction that can reach a successor.
    pub(super) const FORWARD: Self = Self(1 << 1);
    /// It has a universal restriction that can reach a predecessor.
    pub(super) const BACKWARD: Self = Self(1 << 2);
    /// It demands a successor along a link that some limit counts, in either direction.
    pub(super) const COUNTED: Self = Self(1 << 3);
    pub(super) const LIMIT: Self = Self(1 << 4);
    /// It is the filler of a limit.
    pub(super) const FILLER: Self = Self(1 << 5);
    pub(super) const DISJUNCTION: Self = Self(1 << 6);
    pub(super) const NOMINAL: Self = Self(1 << 7);
    pub(super) const LOOP: Self = Self(1 << 8);
    pub(super) const DATA: Self = Self(1 << 9);

    #[inline]
    pub(super) fn has(self, kind: Self) -> bool {
        self.0 & kind.0 != 0
    }

    #[inline]
    pub(super) fn add(&mut self, kinds: Self) {
        self.0 |= kinds.0;
    }
}

/// A Horn clause as one of its body atoms sees it.
#[derive(Clone, Copy)]
pub(super) struct Join {
    /// The rarest of the other body atoms.
    pub(super) partner: Atom,
    pub(super) head: Atom,
    pub(super) clause: ClauseId,
}

/// What each atom sets off. The lists are numbered by atom.
pub(super) struct Index<'a> {
    pub(super) terms: &'a Terms,
    pub(super) program: &'a Program,
    pub(super) implies: Lists<Atom>,
    /// A popular atom has only the clauses in which it is the rarest.
    pub(super) joins: Lists<Join>,
    /// Each is listed under the rarest atom of its body.
    pub(super) disjunctions: Lists<ClauseId>,
    /// The edge that a demand starts as, and how many successors it asks for.
    pub(super) demands: Lists<(EdgeId, u32)>,
    /// The successors of those edges.
    pub(super) demanded: HashMap<Successor, EdgeId>,
    pub(super) forward: Lists<(Link, Atom)>,
    pub(super) backward: Lists<(Link, Atom)>,
    kinds: Vec<Kinds>,
    classes: Vec<Option<ClassId>>,
}

impl<'a> Index<'a> {
    pub(super) fn new(terms: &'a Terms, program: &'a Program) -> Self {
        let mut index = Self {
            terms,
            program,
            implies: Lists::default(),
            joins: Lists::default(),
            disjunctions: Lists::default(),
            demands: Lists::default(),
            demanded: HashMap::new(),
            forward: Lists::default(),
            backward: Lists::default(),
            kinds: Vec::new(),
            classes: Vec::new(),
        };
        let links = LinkUse::of(program);
        let popularity: Vec<_> = atoms(program).map(|a| program.rules(a).joins.len()).collect();
        for atom in atoms(program) {
            let mut kinds = index.add_clauses(atom, &popularity);
            kinds.add(index.add_restrictions(atom, &links));
            index.kinds.push(kinds);
            index.classes.push(program.rules(atom).class);
        }
        index
    }

    #[inline]
    pub(super) fn kinds(&self, atom: Atom) -> Kinds {
        self.kinds[atom.index()]
    }

    pub(super) fn class(&self, atom: Atom) -> Option<ClassId> {
        self.classes[atom.index()]
    }

    /// The restrictions of those of the atoms that are of the kind.
    pub(super) fn restrictions(
        &self,
        atoms: &[Atom],
        kind: Kinds,
    ) -> impl Iterator<Item = &'a Restriction> {
        let holders = atoms.iter().filter(move |&&atom| self.kinds(atom).has(kind));
        holders.flat_map(|&atom| &self.program.rules(atom).restrictions).map(|(rule, _)| rule)
    }

    fn add_clauses(&mut self, atom: Atom, popularity: &[usize]) -> Kinds {
        let program = self.program;
        let rules = program.rules(atom);
        let rarity = |atom: &Atom| (popularity[atom.index()], *atom);
        let is_popular = rules.joins.len() > MOST_JOINS;
        let clauses = rules.joins.iter().map(|&(_, id)| {
            let clause = program.clause(id);
            let others = clause.body.iter().copied().filter(|&other| other != atom);
            let partner = others.min_by_key(rarity).unwrap_or(atom);
            let head = clause.head.first().copied().unwrap_or(Atom::BOTTOM);
            let is_rarest = rarity(&atom) <= rarity(&partner);
            (Join { partner, head, clause: id }, clause.head.len() <= 1, is_rarest)
        });
        let horn = clauses.clone().filter(|&(_, horn, rarest)| horn && (rarest || !is_popular));
        self.joins.push(horn.map(|(join, ..)| join));
        let disjunctions = clauses.filter(|&(_, horn, rarest)| !horn && rarest);
        self.disjunctions.push(disjunctions.map(|(join, ..)| join.clause));
        self.implies.push(rules.implies.iter().map(|&(implied, _)| implied));
        kinds_if([
            (is_popular, Kinds::POPULAR),
            (!self.disjunctions[atom.index()].is_empty(), Kinds::DISJUNCTION),
        ])
    }

    fn add_restrictions(&mut self, atom: Atom, links: &LinkUse) -> Kinds {
        let program = self.program;
        let rules = program.rules(atom);
        let universals = rules.universals.iter().map(|&(link, target, _)| (link, target));
        self.forward.push(universals.clone().filter(|(link, _)| links.outgoing[link.index()]));
        self.backward.push(universals.filter(|(link, _)| links.outgoing[link.inverse().index()]));
        let mut kinds = kinds_if([
            (!self.forward[atom.index()].is_empty(), Kinds::FORWARD),
            (!self.backward[atom.index()].is_empty(), Kinds::BACKWARD),
            (!rules.qualifies.is_empty(), Kinds::FILLER),
            (demands(program, atom).any(|d| links.counted[d.link.index()]), Kinds::COUNTED),
        ]);
        for (restriction, _) in &rules.restrictions {
            kinds.add(match restriction {
                Restriction::AtLeast(_) => Kinds::default(),
                Restriction::AtMost(_) => Kinds::LIMIT,
                Restriction::Value(..) | Restriction::Is(_) => Kinds::NOMINAL,
                Restriction::Loop(_) => Kinds::LOOP,
                Restriction::Literal(..) | Restriction::Data(_) => Kinds::DATA,
            });
        }
        self.demands.push(demands(program, atom).map(|demand| {
            let next = EdgeId(self.demanded.len() as u32);
            let successor = Successor::new(program, demand.link, demand.filler);
            (*self.demanded.entry(successor).or_insert(next), demand.count)
        }));
        kinds
    }
}

fn kinds_if<const N: usize>(cases: [(bool, Kinds); N]) -> Kinds {
    Kinds(cases.into_iter().filter(|case| case.0).fold(0, |all, (_, kind)| all | kind.0))
}

fn atoms(program: &Program) -> impl Iterator<Item = Atom> {
    (0..program.atom_count() as u32).map(Atom)
}

/// The atom's existential restrictions, with `∃R.{a}` weakened to `∃R.⊤`.
fn demands(program: &Program, atom: Atom) -> impl Iterator<Item = Demand> {
    program.rules(atom).restrictions.iter().filter_map(|(restriction, _)| match *restriction {
        Restriction::AtLeast(demand) => Some(demand),
        Restriction::Value(link, _) => Some(Demand { count: 1, link, filler: Atom::TOP }),
        _ => None,
    })
}

/// Which links matter. In EL no universal restriction can reach a successor.
struct LinkUse {
    /// The link or its inverse is below that of a limit, so its edges may be merged.
    counted: FixedBitSet,
    /// An edge to a successor can have this link or one below it.
    outgoing: FixedBitSet,
}

impl LinkUse {
    fn of(program: &Program) -> Self {
        let none = FixedBitSet::with_capacity(program.link_count());
        let (mut limited, mut demanded) = (none.clone(), none.clone());
        limited.extend(program.limits().map(|limit| limit.link.index()));
        demanded.extend(atoms(program).flat_map(|a| demands(program, a)).map(|d| d.link.index()));
        let supers = |link| program.roles.supers(link).map(Link::index);
        let mut links = Self { counted: none.clone(), outgoing: none };
        for link in demanded.ones().map(|link| Link(link as u32)) {
            links.outgoing.extend(supers(link));
            if supers(link).chain(supers(link.inverse())).any(|above| limited[above]) {
                links.counted.insert(link.index());
                links.outgoing.extend(supers(link.inverse()));
            }
        }
        links
    }
}
