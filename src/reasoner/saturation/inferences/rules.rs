//! EL axioms, indexed by the class expression or role that makes each one fire.

use hashbrown::{HashMap, HashSet};

use crate::model::{Axiom, Characteristic, Concept, ConceptId, ObjectPropertyId, Role, Terms};
use crate::reasoner::normalize::inclusions;

/// Lists by key, where a missing key has the empty list.
pub(super) struct Multimap<K, V>(HashMap<K, Vec<V>>);

impl<K, V> Default for Multimap<K, V> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<K: Eq + std::hash::Hash, V> Multimap<K, V> {
    pub(super) fn add(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().push(value);
    }

    pub(super) fn get(&self, key: K) -> &[V] {
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }
}

/// `steps[0] ∘ … ∘ steps[n] ⊑ sup`, with at least two steps.
pub(super) struct Chain {
    pub(super) steps: Vec<Role>,
    pub(super) sup: Role,
    pub(super) axiom: u32,
}

/// Each `u32` is the position of an axiom.
#[derive(Default)]
pub(super) struct Rules {
    pub(super) superclasses: Multimap<ConceptId, (ConceptId, u32)>,
    /// The disjointness axioms that list an expression, as often as they list it.
    pub(super) disjoint: Multimap<ConceptId, u32>,
    pub(super) superroles: Multimap<Role, (Role, u32)>,
    pub(super) ranges: Multimap<Role, (ConceptId, u32)>,
    pub(super) chains: Vec<Chain>,
    /// The chains by their first step.
    pub(super) starting: Multimap<Role, usize>,
    /// The expressions to take apart: those on the right of an inclusion.
    pub(super) positive: HashSet<ConceptId>,
    /// The intersections and existential restrictions on the left of an inclusion, by operand.
    pub(super) enclosing: Multimap<ConceptId, ConceptId>,
    negative: HashSet<ConceptId>,
}

impl Rules {
    /// `None` if something is outside EL. So is a range beside a chain other than transitivity,
    /// because the calculus gives ranges to single edges only.
    pub(super) fn new<'a>(
        terms: &Terms,
        axioms: impl Iterator<Item = &'a Axiom>,
        sub: ConceptId,
        sup: ConceptId,
    ) -> Option<Self> {
        let mut rules = Self::default();
        (0..).zip(axioms).try_for_each(|(position, axiom)| rules.add(terms, axiom, position))?;
        rules.occurs(terms, sub, true)?;
        rules.occurs(terms, sup, false)?;
        let is_transitivity = |chain: &Chain| chain.steps == [chain.sup; 2];
        (!rules.has_ranges() || rules.chains.iter().all(is_transitivity)).then_some(rules)
    }

    pub(super) fn has_ranges(&self) -> bool {
        !self.ranges.0.is_empty()
    }

    fn add(&mut self, terms: &Terms, axiom: &Axiom, position: u32) -> Option<()> {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.include(terms, sub, sup, position),
            Axiom::EquivalentClasses(ref all) => {
                let mut cycle = all.iter().zip(all.iter().cycle().skip(1));
                cycle.try_for_each(|(&sub, &sup)| self.include(terms, sub, sup, position))
            }
            Axiom::DisjointClasses(ref all) => all.iter().try_for_each(|&c| {
                self.disjoint.add(c, position);
                self.occurs(terms, c, false)
            }),
            Axiom::ObjectPropertyDomain(role, domain) => {
                let has_value = terms.concept(Concept::Some(role, ConceptId::THING));
                self.include(terms, has_value, domain, position)
            }
            Axiom::ObjectPropertyRange(role, range) => {
                self.ranges.add(plain(role)?, (range, position));
                self.occurs(terms, range, true)
            }
            Axiom::SubObjectPropertyOf(..)
            | Axiom::SubPropertyChainOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::Characteristic(Characteristic::Transitive, _) => inclusions(axiom)
                .into_iter()
                .try_for_each(|(steps, sup)| self.include_roles(steps, sup, position)),
            _ => None,
        }
    }

    fn include(&mut self, terms: &Terms, sub: ConceptId, sup: ConceptId, axiom: u32) -> Option<()> {
        self.superclasses.add(sub, (sup, axiom));
        self.occurs(terms, sub, false)?;
        self.occurs(terms, sup, true)
    }

    fn include_roles(&mut self, steps: Vec<Role>, sup: Role, axiom: u32) -> Option<()> {
        steps.iter().chain([&sup]).try_for_each(|&role| plain(role).map(drop))?;
        if let [sub] = steps[..] {
            self.superroles.add(sub, (sup, axiom));
        } else {
            self.starting.add(*steps.first()?, self.chains.len());
            self.chains.push(Chain { steps, sup, axiom });
        }
        Some(())
    }

    fn occurs(&mut self, terms: &Terms, concept: ConceptId, is_positive: bool) -> Option<()> {
        let seen = if is_positive { &mut self.positive } else { &mut self.negative };
        if !seen.insert(concept) {
            return Some(());
        }
        match terms[concept] {
            Concept::Class(_) => {}
            Concept::And(ref operands) if !operands.is_empty() => {}
            Concept::Some(role, _) if plain(role).is_some() => {}
            _ => return None,
        }
        terms[concept].operands().iter().try_for_each(|&operand| {
            if !is_positive {
                self.enclosing.add(operand, concept);
            }
            self.occurs(terms, operand, is_positive)
        })
    }
}

/// The role, if it is a property without a built-in meaning.
fn plain(role: Role) -> Option<Role> {
    let is_built_in = matches!(role.property(), ObjectPropertyId::TOP | ObjectPropertyId::BOTTOM);
    (!role.is_inverse() && !is_built_in).then_some(role)
}
