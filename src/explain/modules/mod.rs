//! Locality modules: the axioms that can be in a justification, found without reasoning.
//!
//! This is ⊥⊤*-locality, sharpened by polarity and applied to the parts
//! of each axiom. The ⊥ pass collects the symbols that the goal and the parts kept so far can force
//! to be non-empty, and keeps the parts that can be violated when all other symbols are empty. The
//! ⊤ pass does the same with "not full" and "full". The passes alternate until nothing changes.
//!
//! Soundness: take a countermodel of the kept parts of any subset of the axioms, and empty (or
//! fill) the other symbols. The dropped parts now hold. The kept parts still hold and the goal
//! still fails, because those symbols occur in them only with the harmless sign. So the subset
//! entails the goal only if its kept axioms do. Individuals keep their meaning throughout, which
//! covers nominals and keys; for rules see [`Modules::with_witnesses`].

pub(super) mod condition;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use smallvec::SmallVec;

use self::condition::{Condition, Sign};
use crate::datatypes::Value;
use crate::model::*;
use crate::reasoner::Goal;

/// An index over a list of axioms. Sets of them are sets of positions in that list.
#[derive(Default)]
pub(super) struct Modules {
    axioms: Vec<AxiomId>,
    groups: Vec<Group>,
    parts: Vec<Part>,
    symbols: HashMap<Entity, u32>,
    /// For the ⊥ pass and for the ⊤ pass.
    triggers: [Triggers; 2],
    has_rules: bool,
}

/// Axioms with the same parts, such as all assertions of one class.
struct Group {
    members: SmallVec<[u32; 2]>,
    is_rule: bool,
    names_individuals: bool,
}

struct Part {
    group: usize,
    violation: Condition<u32>,
    /// For each pass, the symbols that it collects when it keeps this part.
    spreads: [Vec<u32>; 2],
}

/// When a pass has to look at which parts.
#[derive(Default)]
struct Triggers {
    always: Vec<u32>,
    by_symbol: Vec<Vec<u32>>,
}

/// What a goal contributes to the passes of one index.
pub(super) struct Seeds {
    symbols: [Vec<u32>; 2],
}

impl Modules {
    pub(super) fn new(ontology: &Ontology, axioms: Vec<AxiomId>) -> Self {
        let mut modules = Self::default();
        let mut shapes = HashMap::new();
        for (position, &id) in (0..).zip(&axioms) {
            let next = modules.groups.len();
            let shape = shape(ontology.terms(), &ontology[id]);
            let group = shape.map_or(next, |shape| *shapes.entry(shape).or_insert(next));
            if group == next {
                modules.add_group(ontology.terms(), &ontology[id]);
            }
            modules.groups[group].members.push(position);
        }
        modules.axioms = axioms;
        modules
    }

    fn add_group(&mut self, terms: &Terms, axiom: &Axiom) {
        for violation in condition::violations(terms, axiom) {
            self.add_part(&violation);
        }
        let mut names_individuals = false;
        terms.axiom_entities(axiom, |e| names_individuals |= e.kind == EntityKind::Individual);
        let is_rule = matches!(axiom, Axiom::Rule(_));
        self.has_rules |= is_rule;
        self.groups.push(Group { members: SmallVec::new(), is_rule, names_individuals });
    }

    fn add_part(&mut self, violation: &Condition) {
        let violation = violation.map(&mut |entity| {
            let next = self.symbols.len() as u32;
            *self.symbols.entry(entity).or_insert(next)
        });
        let part = self.parts.len() as u32;
        for sign in [Sign::Holds, Sign::Fails] {
            let triggers = &mut self.triggers[sign as usize];
            triggers.by_symbol.resize_with(self.symbols.len(), Vec::new);
            if violation.can_be_met(sign, &|_| false) {
                triggers.always.push(part);
            } else {
                for symbol in violation.symbols(sign) {
                    triggers.by_symbol[symbol as usize].push(part);
                }
            }
        }
        let spreads = [Sign::Fails, Sign::Holds].map(|sign| violation.symbols(sign));
        self.parts.push(Part { group: self.groups.len(), violation, spreads });
    }

    /// The axiom at each position.
    pub(super) fn axioms(&self) -> &[AxiomId] {
        &self.axioms
    }

    /// Roughly how many times larger than `A ⊑ B` the average axiom is.
    pub(super) fn bulk(&self) -> u64 {
        let symbols: usize = self.parts.iter().flat_map(|part| &part.spreads).map(Vec::len).sum();
        (symbols / (2 * self.groups.len()).max(1)).max(1) as u64
    }

    pub(super) fn everything(&self) -> FixedBitSet {
        let mut all = FixedBitSet::with_capacity(self.axioms.len());
        all.insert_range(..);
        all
    }

    pub(super) fn seeds(&self, terms: &Terms, goal: &Goal) -> Seeds {
        let counterexample = condition::counterexample(terms, goal);
        let known = |entity: &Entity| self.symbols.get(entity).copied();
        let symbols = [Sign::Holds, Sign::Fails]
            .map(|sign| counterexample.symbols(sign).iter().filter_map(known).collect());
        Seeds { symbols }
    }

    /// A subset of `within` that contains all its justifications of the goal.
    pub(super) fn module(&self, seeds: &Seeds, within: &FixedBitSet) -> FixedBitSet {
        let mut parts = self.pass(Sign::Holds, seeds, |part| self.is_present(part, within));
        let mut sign = Sign::Fails;
        while !parts.is_empty() {
            let mut kept = FixedBitSet::with_capacity(self.parts.len());
            kept.extend(parts.iter().copied());
            let before = parts.len();
            parts = self.pass(sign, seeds, |part| kept[part]);
            if parts.len() == before {
                break;
            }
            sign = sign.flipped();
        }
        let groups = parts.iter().map(|&part| self.group(part));
        let mut module = FixedBitSet::with_capacity(self.axioms.len());
        for group in self.with_witnesses(groups, seeds, within) {
            module.extend(group.members.iter().map(|&m| m as usize).filter(|&m| within[m]));
        }
        module
    }

    /// The members of `within` in the order in which the goal leads to them.
    pub(super) fn in_order_of_use(&self, seeds: &Seeds, within: &FixedBitSet) -> Vec<usize> {
        let parts = self.pass(Sign::Holds, seeds, |part| self.is_present(part, within));
        let used = parts.iter().flat_map(|&part| &self.group(part).members).map(|&m| m as usize);
        let mut left = within.clone();
        let is_new = |&member: &usize| left[member].then(|| left.remove(member)).is_some();
        used.chain(within.ones()).filter(is_new).collect()
    }

    /// Rules apply to named individuals only, so an axiom can matter just because it names one.
    /// One name is as good as many, since a countermodel can give them all the same meaning. So
    /// such witnesses are needed only if a rule can fire on axioms that name nobody.
    fn with_witnesses<'a>(
        &'a self,
        groups: impl Iterator<Item = &'a Group> + Clone,
        seeds: &Seeds,
        within: &FixedBitSet,
    ) -> impl Iterator<Item = &'a Group> {
        let nameless = |part| !self.group(part).names_individuals && self.is_present(part, within);
        let needed = self.has_rules
            && groups.clone().any(|group| group.is_rule)
            && self.pass(Sign::Holds, seeds, nameless).iter().any(|&p| self.group(p).is_rule);
        let candidates = if needed { &self.groups[..] } else { &[] };
        groups.chain(candidates.iter().filter(|group| group.names_individuals))
    }

    fn group(&self, part: usize) -> &Group {
        &self.groups[self.parts[part].group]
    }

    fn is_present(&self, part: usize, within: &FixedBitSet) -> bool {
        self.group(part).members.iter().any(|&member| within[member as usize])
    }

    /// The allowed parts that the ⊥ pass (`Holds`) or the ⊤ pass (`Fails`) keeps, in order.
    fn pass(&self, sign: Sign, seeds: &Seeds, allowed: impl Fn(usize) -> bool) -> Vec<usize> {
        let triggers = &self.triggers[sign as usize];
        let mut collected = FixedBitSet::with_capacity(self.symbols.len());
        let mut is_kept = FixedBitSet::with_capacity(self.parts.len());
        let mut kept = Vec::new();
        let mut pending = seeds.symbols[sign as usize].clone();
        let mut woken = &triggers.always[..];
        loop {
            for part in woken.iter().map(|&part| part as usize) {
                let Part { violation, spreads, .. } = &self.parts[part];
                if !is_kept[part]
                    && allowed(part)
                    && violation.can_be_met(sign, &|symbol| collected[symbol as usize])
                {
                    is_kept.insert(part);
                    kept.push(part);
                    pending.extend(&spreads[sign as usize]);
                }
            }
            let Some(symbol) = pending.pop() else { return kept };
            let is_old = collected.put(symbol as usize);
            woken = if is_old { &[] } else { &triggers.by_symbol[symbol as usize] };
        }
    }
}

/// What decides the parts of the commonest facts.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Class(ConceptId),
    Object(Role),
    Data(DataPropertyId),
}

fn shape(terms: &Terms, axiom: &Axiom) -> Option<Shape> {
    match *axiom {
        Axiom::ClassAssertion(concept, _) => Some(Shape::Class(concept)),
        Axiom::ObjectPropertyAssertion(role, ..) => Some(Shape::Object(role)),
        Axiom::DataPropertyAssertion(property, _, value) => {
            Value::of(terms, value).map(|_| Shape::Data(property))
        }
        _ => None,
    }
}
