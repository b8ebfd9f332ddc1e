//! A Datalog program over unary and binary predicates, whose rules remember their axiom.

use crate::model::IndividualId;

/// A unary predicate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Mark(pub(super) u32);

/// A binary predicate or its inverse.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Link(pub(super) u32);

impl Mark {
    /// Holds of every node.
    pub(super) const THING: Self = Self(0);
    pub(super) const CLASH: Self = Self(1);
    /// Stands for all that is known about a node's data values, and is a choice.
    pub(super) const DATA: Self = Self(2);
}

impl Link {
    pub(super) const EQUAL: Self = Self(0);

    pub(super) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(super) fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }
}

pub(super) enum Rule {
    /// B₁(x) ∧ … ∧ Bₙ(x) → H(x)
    Local(Vec<Mark>, Mark),
    /// l(x, y) ∧ B(y) → H(x)
    Pull(Link, Mark, Mark),
    /// B(x) → l(x, target)
    Push(Mark, Link, Target),
    /// l(x, y) ∧ B(x) → h(x, y)
    Guard(Link, Mark, Link),
    /// l(x, y) ∧ m(y, z) → h(x, z)
    Chain(Link, Link, Link),
    /// l(x, x) → H(x)
    Loop(Link, Mark),
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A witness, which gets this mark.
    Fresh(Mark),
    Individual(IndividualId),
    Itself,
}

pub(super) enum Fact {
    /// Without an individual, it is about some element.
    Mark(Mark, Option<IndividualId>),
    Link(Link, IndividualId, IndividualId),
}

/// The position of the axiom that a rule or a fact comes from, or [`DENIAL`]; none for a
/// definition of a predicate.
pub(super) type Origin = Option<u32>;

/// Stands in for a position in what denies the goal.
pub(super) const DENIAL: u32 = u32::MAX;

pub(super) struct Program {
    pub(super) rules: Vec<(Rule, Origin)>,
    pub(super) facts: Vec<(Fact, Origin)>,
    /// For each mark, whether what follows from it holds only in some cases.
    pub(super) is_choice: Vec<bool>,
    /// Inverses count.
    pub(super) links: u32,
}

impl Program {
    pub(super) fn new() -> Self {
        Self { rules: Vec::new(), facts: Vec::new(), is_choice: vec![false, false, true], links: 2 }
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.is_choice.push(false);
        Mark(self.is_choice.len() as u32 - 1)
    }

    /// A new mark for a choice that arises where all of `body` holds.
    pub(super) fn choice(&mut self, body: Vec<Mark>, origin: Origin) -> Mark {
        let choice = self.mark();
        self.is_choice[choice.0 as usize] = true;
        self.rules.push((Rule::Local(body, choice), origin));
        choice
    }

    pub(super) fn link(&mut self) -> Link {
        self.links += 2;
        Link(self.links - 2)
    }

    pub(super) fn define(&mut self, rule: Rule) {
        self.rules.push((rule, None));
    }

    pub(super) fn imply(&mut self, body: Mark, head: Mark) {
        self.define(Rule::Local(vec![body], head));
    }

    /// Makes [`Link::EQUAL`] a congruence.
    pub(super) fn axiomatise_equality(&mut self) {
        self.define(Rule::Guard(Link::EQUAL, Mark::THING, Link::EQUAL.inverse()));
        for mark in (Mark::DATA.0..self.is_choice.len() as u32).map(Mark) {
            self.define(Rule::Pull(Link::EQUAL, mark, mark));
        }
        for link in (0..self.links).map(Link) {
            self.define(Rule::Chain(Link::EQUAL, link, link));
        }
    }
}
