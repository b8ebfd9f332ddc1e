//! Class expressions to clauses.
//!
//! A disjunction costs a guess, so as much as possible moves to the body: the complement of each
//! disjunct gets a *trigger*, an atom that Horn rules derive wherever that complement holds. If the
//! trigger says no less than the complement, the disjunct goes; otherwise it at least guards it.

use super::roles::SPOKE;
use super::{Atom, Demand, Fact, Limit, Link, Normalizer, Origin, Restriction, Shape, Signed};
use crate::Halt;
use crate::model::{IndividualId, NameId, ObjectPropertyId, Role};

/// The element that every other one has a spoke to.
const HUB: IndividualId = IndividualId(NameId::fresh(0));

impl Normalizer<'_> {
    /// `body ⊑ disjunct₁ ⊔ … ⊔ disjunctₙ`
    pub(super) fn clause(
        &mut self,
        body: &[Atom],
        disjuncts: &[Signed],
        origin: Origin,
    ) -> Result<(), Halt> {
        let mut body = body.to_vec();
        let mut open: Vec<_> = disjuncts.iter().rev().copied().collect();
        let mut rest = Vec::new();
        while let Some(disjunct) = open.pop() {
            match disjunct.shape(self.terms) {
                Shape::Or(operands) => open.extend(operands.iter().rev()),
                Shape::And(operands) if operands.is_empty() => return Ok(()),
                Shape::Class(false, _) | Shape::Nominal(false, _) | Shape::Loop(false, _) => {
                    body.push(self.trigger(!disjunct)?.0);
                }
                _ => rest.push(disjunct),
            }
        }
        if rest.len() > 1 {
            rest = self.absorb(&mut body, rest)?;
        }
        if let [only] = rest[..] {
            return self.require(&body, only, origin);
        }
        let head = rest.into_iter().map(|d| self.name(d)).collect::<Result<Vec<_>, _>>()?;
        self.program.add_clause(&body, &head, origin);
        Ok(())
    }

    /// Moves the disjuncts' triggers to the body, and returns the disjuncts that remain.
    fn absorb(&mut self, body: &mut Vec<Atom>, all: Vec<Signed>) -> Result<Vec<Signed>, Halt> {
        let (exact, rest): (Vec<_>, Vec<_>) = all.into_iter().partition(|&d| self.is_horn(!d));
        let guarded = if rest.len() > 1 { &rest[..] } else { &[] };
        for &disjunct in exact.iter().chain(guarded) {
            body.push(self.trigger(!disjunct)?.0);
        }
        Ok(rest)
    }

    /// `body ⊑ concept`, for a concept that is no union and no negated literal.
    fn require(&mut self, body: &[Atom], concept: Signed, origin: Origin) -> Result<(), Halt> {
        let shape = concept.shape(self.terms);
        if let Shape::Class(_, class) = shape {
            let atom = self.program.intern_class(class);
            self.program.add_clause(body, &[atom], origin);
            return Ok(());
        }
        let holder = self.conjunction(body);
        let restriction = match shape {
            Shape::And(operands) => {
                return operands.iter().try_for_each(|&c| self.clause(&[holder], &[c], origin));
            }
            Shape::Nominal(_, individual) => {
                self.individual(individual);
                Restriction::Is(individual)
            }
            Shape::Loop(_, role) => Restriction::Loop(self.link(role)),
            Shape::AtLeast(true, count, role, filler) => self.demand(count, role, filler)?,
            Shape::AtLeast(false, count, role, filler) => {
                return self.at_most(holder, (count - 1) as u32, role, filler, origin);
            }
            Shape::DataAtLeast(sign, count, property, range) => {
                return self.data_restriction(holder, sign, count, property, range, origin);
            }
            Shape::Or(_) | Shape::Class(..) => return self.clause(body, &[concept], origin),
        };
        self.program.add_restriction(holder, restriction, origin);
        Ok(())
    }

    fn demand(&mut self, count: u64, role: Role, filler: Signed) -> Result<Restriction, Halt> {
        let link = if count == 1 { self.link(role) } else { self.simple_link(role)? };
        if let (1, Shape::Nominal(true, individual)) = (count, filler.shape(self.terms)) {
            self.individual(individual);
            return Ok(Restriction::Value(link, individual));
        }
        let count = super::shape::minimum(count)?;
        let name = self.name(filler)?;
        self.fillers.push((filler, name));
        Ok(Restriction::AtLeast(Demand { count, link, filler: name }))
    }

    fn at_most(
        &mut self,
        holder: Atom,
        count: u32,
        role: Role,
        filler: Signed,
        origin: Origin,
    ) -> Result<(), Halt> {
        if count == 0 {
            let (link, target) = (self.link(role), self.name(!filler)?);
            return self.universal(holder, link, target, origin);
        }
        let link = self.simple_link(role)?;
        let mut counted = if self.is_horn(filler) { Some(self.trigger(filler)?.0) } else { None };
        counted = counted.filter(|&atom| atom == Atom::TOP || !self.program.is_extension());
        let filler = match counted {
            Some(atom) => atom,
            None => {
                // The choose rule: every neighbour is counted, or is shown not to be in the filler.
                let neighbour = self.program.fresh_atom();
                self.program.add_universal(holder, link, neighbour, Origin::NONE);
                self.recognizer(neighbour, filler)?
            }
        };
        self.program.add_limit(Limit { holder, count, link, filler, origin });
        Ok(())
    }

    /// An atom that every element in `guard` and in the concept has.
    pub(super) fn recognizer(&mut self, guard: Atom, concept: Signed) -> Result<Atom, Halt> {
        let (member, mut body) = (self.program.fresh_atom(), vec![guard]);
        body.push(self.trigger(concept)?.0);
        let outside = if self.is_horn(concept) { Atom::BOTTOM } else { self.name(!concept)? };
        self.program.add_clause(&body, &[outside, member], Origin::NONE);
        Ok(member)
    }

    /// `holder ⊑ ∀link.target`, with an atom for each state of a non-simple link's automaton.
    pub(super) fn universal(
        &mut self,
        holder: Atom,
        link: Link,
        target: Atom,
        origin: Origin,
    ) -> Result<(), Halt> {
        if target == Atom::TOP || self.program.roles.is_simple(link) {
            self.program.add_universal(holder, link, target, origin);
            return Ok(());
        }
        let automaton = self.program.roles.automaton(link)?;
        let first = match self.automata.get(&(link, target)) {
            Some(&first) => first,
            None => {
                let atoms: Vec<_> =
                    automaton.states.iter().map(|_| self.program.fresh_atom()).collect();
                for (state, &atom) in automaton.states.iter().zip(&atoms) {
                    if state.accepts {
                        self.program.add_clause(&[atom], &[target], Origin::NONE);
                    }
                    for &(step, to) in &state.moves {
                        let last = automaton.states[to].moves.is_empty();
                        let next = if last { target } else { atoms[to] };
                        self.program.add_universal(atom, step, next, Origin::NONE);
                    }
                }
                *self.automata.entry((link, target)).or_insert(atoms[0])
            }
        };
        // Making the first moves from the holder keeps the initial state out of most labels.
        for (step, next, _) in self.program.rules(first).universals.clone() {
            self.program.add_universal(holder, step, next, origin);
        }
        Ok(())
    }

    /// An atom that implies the concept.
    pub(super) fn name(&mut self, concept: Signed) -> Result<Atom, Halt> {
        if let Some(&atom) = self.names.get(&concept) {
            return Ok(atom);
        }
        let atom = match concept.shape(self.terms) {
            Shape::Class(true, class) => self.program.intern_class(class),
            Shape::And(operands) if operands.is_empty() => Atom::TOP,
            Shape::Or(operands) if operands.is_empty() => Atom::BOTTOM,
            shape => {
                let atom = self.program.fresh_atom();
                self.clause(&[atom], &[concept], Origin::NONE)?;
                // A member of an enumeration then meets it without guessing which member it is.
                if let Shape::Nominal(true, individual) = shape {
                    self.facts.push((Fact::Atom(individual, atom), Origin::NONE));
                }
                atom
            }
        };
        self.names.insert(concept, atom);
        Ok(atom)
    }

    /// Whether the concept's trigger says no less than the concept.
    pub(super) fn is_horn(&self, concept: Signed) -> bool {
        if let Some(&(_, exact)) = self.triggers.get(&concept) {
            return exact;
        }
        // Elements outside a question's reach keep their labels, so an extension can recognise
        // only what shows on the element itself.
        let global = !self.program.is_extension();
        match concept.shape(self.terms) {
            Shape::And(operands) => {
                (global || operands.is_empty()) && operands.iter().all(|&c| self.is_horn(c))
            }
            Shape::Or(operands) => global && operands.iter().all(|&c| self.is_horn(c)),
            Shape::Class(sign, _) | Shape::Nominal(sign, _) | Shape::Loop(sign, _) => sign,
            Shape::AtLeast(sign, count, _, filler) => {
                global && sign && count == 1 && self.is_horn(filler)
            }
            Shape::DataAtLeast(sign, count, property, _) => {
                global && sign && count == 1 && property != crate::model::DataPropertyId::TOP
            }
        }
    }

    /// An atom that the concept implies ([`Atom::TOP`] at worst), and [`Self::is_horn`].
    pub(super) fn trigger(&mut self, concept: Signed) -> Result<(Atom, bool), Halt> {
        if let Some(&known) = self.triggers.get(&concept) {
            return Ok(known);
        }
        let atom = match concept.shape(self.terms) {
            Shape::Class(true, class) => self.program.intern_class(class),
            Shape::Nominal(true, individual) => {
                let atom = self.program.fresh_atom();
                self.facts.push((Fact::Atom(individual, atom), Origin::NONE));
                atom
            }
            Shape::Loop(true, role) => {
                let (link, atom) = (self.simple_link(role)?, self.program.fresh_atom());
                self.program.loop_triggers.push((link, atom));
                atom
            }
            _ if self.program.is_extension() => Atom::TOP,
            Shape::And(operands) => {
                let atoms = self.triggers_of(&operands)?;
                self.conjunction(&atoms)
            }
            Shape::Or(operands) => {
                let atoms = self.triggers_of(&operands)?;
                self.disjunction(&atoms)
            }
            Shape::AtLeast(true, _, role, filler) => {
                let (back, filler) = (self.link(role).inverse(), self.trigger(filler)?.0);
                let atom = self.program.fresh_atom();
                self.universal(filler, back, atom, Origin::NONE)?;
                atom
            }
            Shape::DataAtLeast(true, _, property, range) => self.data_trigger(property, range)?,
            _ => Atom::TOP,
        };
        let known = (atom, self.is_horn(concept));
        self.triggers.insert(concept, known);
        Ok(known)
    }

    fn triggers_of(&mut self, concepts: &[Signed]) -> Result<Vec<Atom>, Halt> {
        concepts.iter().map(|&concept| Ok(self.trigger(concept)?.0)).collect()
    }

    /// An atom that the atoms imply together.
    pub(super) fn conjunction(&mut self, atoms: &[Atom]) -> Atom {
        let mut atoms: Vec<_> = atoms.iter().copied().filter(|&atom| atom != Atom::TOP).collect();
        atoms.sort_unstable();
        atoms.dedup();
        match atoms[..] {
            [] => Atom::TOP,
            [only] => only,
            _ => *self.conjunctions.entry(atoms).or_insert_with_key(|atoms| {
                let all = self.program.fresh_atom();
                self.program.add_clause(atoms, &[all], Origin::NONE);
                all
            }),
        }
    }

    /// An atom that each of the atoms implies.
    fn disjunction(&mut self, atoms: &[Atom]) -> Atom {
        if atoms.contains(&Atom::TOP) {
            return Atom::TOP;
        }
        let any = self.program.fresh_atom();
        atoms.iter().for_each(|&atom| self.program.add_clause(&[atom], &[any], Origin::NONE));
        any
    }

    /// Numbers the links as the role hierarchy does.
    pub(super) fn adopt_hierarchy(&mut self) -> Result<(), Halt> {
        let roles = self.program.roles.clone();
        roles.properties.iter().for_each(|&property| self.add_link(property));
        if roles.builds_on_top {
            self.link(Role::new(ObjectPropertyId::TOP));
        }
        match self.program.link(Role::new(ObjectPropertyId::BOTTOM)) {
            Some(bottom) => self.universal(Atom::TOP, bottom, Atom::BOTTOM, Origin::NONE),
            None => Ok(()),
        }
    }

    fn add_link(&mut self, property: ObjectPropertyId) {
        let link = self.program.add_link(property);
        if property == ObjectPropertyId::BOTTOM {
            self.program.add_universal(Atom::TOP, link, Atom::BOTTOM, Origin::NONE);
        }
    }

    pub(super) fn link(&mut self, role: Role) -> Link {
        if role.property() == ObjectPropertyId::TOP && !self.program.features.top_role {
            self.program.features.top_role = true;
            if self.program.is_extension() {
                self.overreached = true;
            } else {
                self.individual(HUB);
                let spoke = Restriction::Value(self.link(Role::new(SPOKE)), HUB);
                self.program.add_restriction(Atom::TOP, spoke, Origin::NONE);
            }
        }
        loop {
            match self.program.link(role) {
                Some(link) => return link,
                None => self.add_link(role.property()),
            }
        }
    }

    /// The link of a role that is used where OWL 2 DL allows only simple ones.
    pub(super) fn simple_link(&mut self, role: Role) -> Result<Link, Halt> {
        let link = self.link(role);
        if self.program.roles.is_simple(link) {
            return Ok(link);
        }
        Err(Halt::Undecided(format!(
            "<{}> is transitive or implied by a chain, so OWL 2 DL cannot count its values or say \
             that it lacks a loop or a pair",
            self.terms.name(role.property().0)
        )))
    }
}
