//! DL-safe rules, keys, and query patterns that must have no match, as joins over the graph.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Atom, Automaton, Fact, Link, Normalizer, Origin, Restriction};
use crate::Halt;
use crate::datatypes::{BuiltIn, ValueSet};
use crate::model::{
    Argument, Concept, DataPropertyId, IndividualId, LiteralId, NameId, ObjectPropertyId, Role,
    Rule, RuleAtom,
};

/// If every pattern of the body matches, all of the head holds; an empty head is a clash.
pub(crate) struct JoinRule {
    pub(crate) body: Vec<Pattern>,
    pub(crate) head: Vec<Pattern>,
    pub(crate) variables: usize,
    /// Whether variables match only named individuals.
    pub(crate) safe: bool,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Slot {
    Variable(usize),
    Individual(IndividualId),
    Literal(LiteralId),
}

pub(crate) enum Pattern {
    Atom(Atom, Slot),
    Edge(Link, Slot, Slot),
    /// The automata of a non-simple role and of its inverse.
    Path([Arc<Automaton>; 2], Slot, Slot),
    Value(DataPropertyId, Slot, Slot),
    InRange(ValueSet, Slot),
    Same(Slot, Slot),
    Different(Slot, Slot),
    BuiltIn(BuiltIn, Vec<Slot>),
}

impl Pattern {
    pub(crate) fn slots(&self) -> Vec<Slot> {
        match *self {
            Self::Atom(_, only) | Self::InRange(_, only) => vec![only],
            Self::Edge(_, a, b) | Self::Path(_, a, b) | Self::Value(_, a, b) => vec![a, b],
            Self::Same(a, b) | Self::Different(a, b) => vec![a, b],
            Self::BuiltIn(_, ref slots) => slots.clone(),
        }
    }
}

/// Where an atom stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    SafeBody,
    OpenBody,
    Head,
}

impl Normalizer<'_> {
    pub(super) fn rule(&mut self, rule: &Rule, origin: Origin) -> Result<(), Halt> {
        self.join_rule(&rule.body, Side::SafeBody, &rule.head, origin)
    }

    /// Forbids every match of the atoms, on named elements or not. Returns the rule's position.
    pub(crate) fn forbid(&mut self, atoms: &[RuleAtom]) -> Result<usize, Halt> {
        self.join_rule(atoms, Side::OpenBody, &[], Origin::NONE)?;
        Ok(self.program.rules.len() - 1)
    }

    fn join_rule(
        &mut self,
        body: &[RuleAtom],
        side: Side,
        head: &[RuleAtom],
        origin: Origin,
    ) -> Result<(), Halt> {
        let mut numbers = HashMap::new();
        let mut patterns = |atoms: &[RuleAtom], side| {
            atoms.iter().map(|a| self.pattern(a, side, &mut numbers)).collect::<Result<Vec<_>, _>>()
        };
        let (body, head) = (patterns(body, side)?, patterns(head, Side::Head)?);
        let (variables, safe) = (numbers.len(), side == Side::SafeBody);
        self.program.rules.push(JoinRule { body, head, variables, safe, origin });
        Ok(())
    }

    fn pattern(
        &mut self,
        atom: &RuleAtom,
        side: Side,
        numbers: &mut HashMap<NameId, usize>,
    ) -> Result<Pattern, Halt> {
        let slot = |argument| match argument {
            Argument::Variable(name) => {
                let next = numbers.len();
                Slot::Variable(*numbers.entry(name).or_insert(next))
            }
            Argument::Individual(individual) => {
                self.individual(individual);
                Slot::Individual(individual)
            }
            Argument::Literal(literal) => Slot::Literal(literal),
        };
        let slots: Vec<_> = atom.arguments().into_iter().map(slot).collect();
        Ok(match *atom {
            RuleAtom::Class(concept, _) => {
                let on_named = side == Side::SafeBody && matches!(slots[0], Slot::Variable(_));
                let guard = if on_named { Atom::NAMED } else { Atom::TOP };
                let atom = match side {
                    Side::Head => self.name(concept.into())?,
                    _ => self.member_atom(guard, concept.into())?,
                };
                Pattern::Atom(atom, slots[0])
            }
            RuleAtom::ObjectProperty(role, ..) => self.edge(role, side, slots[0], slots[1])?,
            RuleAtom::DataProperty(property, subject, Argument::Literal(value))
                if side != Side::Head =>
            {
                let has = self.terms.concept(Concept::DataHasValue(property, value));
                self.pattern(&RuleAtom::Class(has, subject), side, numbers)?
            }
            RuleAtom::DataProperty(property, ..) => Pattern::Value(property, slots[0], slots[1]),
            RuleAtom::DataRange(range, _) => Pattern::InRange(self.value_set(range)?, slots[0]),
            RuleAtom::Same(..) => Pattern::Same(slots[0], slots[1]),
            RuleAtom::Different(..) => Pattern::Different(slots[0], slots[1]),
            RuleAtom::BuiltIn(name, _) => {
                let iri = self.terms.name(name);
                let unknown = || Halt::Undecided(format!("the built-in <{iri}> is not supported"));
                Pattern::BuiltIn(BuiltIn::from_iri(iri).ok_or_else(unknown)?, slots)
            }
        })
    }

    fn edge(&mut self, role: Role, side: Side, from: Slot, to: Slot) -> Result<Pattern, Halt> {
        let link = self.link(role);
        let roles = &self.program.roles;
        if side == Side::Head || roles.is_simple(link) {
            return Ok(Pattern::Edge(link, from, to));
        }
        if side == Side::OpenBody {
            let automata = [roles.automaton(link)?, roles.automaton(link.inverse())?];
            return Ok(Pattern::Path(automata, from, to));
        }
        if let Some(&(_, shortcut)) = self.shortcuts.iter().find(|known| known.0 == link) {
            return Ok(Pattern::Edge(shortcut, from, to));
        }
        let property = ObjectPropertyId(NameId::fresh(1 + self.shortcuts.len() as u32));
        let shortcut = self.link(Role::new(property));
        self.shortcuts.push((link, shortcut));
        Ok(Pattern::Edge(shortcut, from, to))
    }

    /// Tells the rules which elements are named, and gives each non-simple role `R` in their bodies
    /// its edges: `{a} ⊑ ∀R.(¬Named ⊔ ∃shortcut⁻.{a})` for every individual `a`. Searching the
    /// graph for paths would miss those through the part that blocking leaves unbuilt.
    pub(super) fn mark_named_individuals(&mut self) -> Result<(), Halt> {
        if !self.program.rules.iter().any(|rule| rule.safe) {
            return Ok(());
        }
        let mut individuals: Vec<_> =
            self.facts.iter().flat_map(|(f, _)| f.individuals()).collect();
        individuals.sort_unstable();
        individuals.dedup();
        individuals.retain(|individual| self.terms.is_iri(individual.0));
        for individual in individuals {
            self.facts.push((Fact::Atom(individual, Atom::NAMED), Origin::NONE));
            for (link, shortcut) in self.shortcuts.clone() {
                let [source, reached] = [(); 2].map(|()| self.program.fresh_atom());
                self.facts.push((Fact::Atom(individual, source), Origin::NONE));
                self.universal(source, link, reached, Origin::NONE)?;
                let holder = self.conjunction(&[reached, Atom::NAMED]);
                let back = Restriction::Value(shortcut.inverse(), individual);
                self.program.add_restriction(holder, back, Origin::NONE);
            }
        }
        Ok(())
    }
}

impl Fact {
    pub(crate) fn individuals(self) -> [IndividualId; 2] {
        match self {
            Self::Edge(a, _, b) | Self::Same(a, b) => [a, b],
            Self::Atom(a, _) | Self::NotAtom(a, _) | Self::Value(a, ..) | Self::Member(a, _) => {
                [a, a]
            }
        }
    }
}
