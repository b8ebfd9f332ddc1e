//! The hierarchy of object properties and their chains.

use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::automaton::{Automaton, Builder};
use crate::Halt;
use crate::model::{Axiom, Characteristic, NameId, ObjectPropertyId, Role, index_types};

index_types! {
    /// A role in a program's own dense numbering. Edges are labelled with links.
    Link;
}

impl Link {
    pub(crate) const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Joins every element to one hub, so that `spoke ∘ spoke⁻` joins every pair.
pub(super) const SPOKE: ObjectPropertyId = ObjectPropertyId(NameId::fresh(0));

/// The role inclusions. It numbers the properties that occur in one; a later link is simple, and
/// related to no other.
#[derive(Default)]
pub(crate) struct RoleBox {
    pub(super) properties: Vec<ObjectPropertyId>,
    /// Whether `owl:topObjectProperty` implies another role.
    pub(super) builds_on_top: bool,
    /// For each link, those at or above it.
    supers: Vec<FixedBitSet>,
    /// Each chain with the link that it implies, and again inverted.
    chains: Vec<(Vec<Link>, Link)>,
    non_simple: FixedBitSet,
    automata: Vec<OnceLock<Arc<Automaton>>>,
}

/// The inclusions `w ⊑ R` that an axiom states.
pub(crate) fn inclusions(axiom: &Axiom) -> Vec<(Vec<Role>, Role)> {
    let both = |a: Role, b: Role| [(vec![a], b), (vec![b], a)];
    match *axiom {
        Axiom::SubObjectPropertyOf(sub, sup) => vec![(vec![sub], sup)],
        Axiom::SubPropertyChainOf(ref chain, sup) => vec![(chain.to_vec(), sup)],
        Axiom::EquivalentObjectProperties(ref roles) => {
            roles.windows(2).flat_map(|pair| both(pair[0], pair[1])).collect()
        }
        Axiom::InverseObjectProperties(first, second) => both(first, second.inverse()).into(),
        Axiom::Characteristic(Characteristic::Symmetric, r) => vec![(vec![r], r.inverse())],
        Axiom::Characteristic(Characteristic::Transitive, r) => vec![(vec![r, r], r)],
        _ => Vec::new(),
    }
}

impl RoleBox {
    pub(super) fn new(schema: &[&Axiom]) -> Self {
        let mut stated: Vec<_> = schema.iter().flat_map(|axiom| inclusions(axiom)).collect();
        stated.retain(|(_, sup)| sup.property() != ObjectPropertyId::TOP);
        let is_top = |role: &Role| role.property() == ObjectPropertyId::TOP;
        let builds_on_top = stated.iter().any(|(chain, _)| chain.iter().any(is_top));
        let spoke = Role::new(SPOKE);
        stated.push((vec![spoke, spoke.inverse()], Role::new(ObjectPropertyId::TOP)));

        let mut roles = Self { builds_on_top, ..Self::default() };
        let mut numbers = HashMap::new();
        let mut link = |role: Role| {
            let number = *numbers.entry(role.property()).or_insert_with(|| {
                roles.properties.push(role.property());
                roles.properties.len() as u32 - 1
            });
            Link(number * 2 + u32::from(role.is_inverse()))
        };
        let mut direct = Vec::new();
        for (chain, sup) in stated {
            let (chain, sup): (Vec<_>, _) = (chain.into_iter().map(&mut link).collect(), link(sup));
            if let [sub] = chain[..] {
                direct.extend([(sub, sup), (sub.inverse(), sup.inverse())]);
            } else {
                let inverted = chain.iter().rev().map(|link| link.inverse()).collect();
                roles.chains.extend([(chain, sup), (inverted, sup.inverse())]);
            }
        }
        roles.close(&direct);
        roles
    }

    fn close(&mut self, direct: &[(Link, Link)]) {
        let count = self.properties.len() * 2;
        let mut above = vec![Vec::new(); count];
        for (sub, sup) in direct {
            above[sub.index()].push(sup.index());
        }
        for start in 0..count {
            let mut reached = FixedBitSet::with_capacity(count);
            let mut open = vec![start];
            while let Some(link) = open.pop() {
                if link < start {
                    reached.union_with(&self.supers[link]);
                } else if !reached.put(link) {
                    open.extend(&above[link]);
                }
            }
            self.supers.push(reached);
        }
        self.non_simple.grow(count);
        for (_, sup) in &self.chains {
            self.non_simple.union_with(&self.supers[sup.index()]);
        }
        self.automata.resize_with(count, OnceLock::new);
    }

    #[inline]
    pub(crate) fn is_sub(&self, sub: Link, sup: Link) -> bool {
        sub == sup || self.supers.get(sub.index()).is_some_and(|all| all.contains(sup.index()))
    }

    /// The links at or above this one.
    pub(crate) fn supers(&self, link: Link) -> impl Iterator<Item = Link> {
        let listed = self.supers.get(link.index());
        let above = listed.into_iter().flat_map(|all| all.ones().map(|link| Link(link as u32)));
        above.chain(listed.is_none().then_some(link))
    }

    /// Whether no chain implies the link.
    pub(crate) fn is_simple(&self, link: Link) -> bool {
        !self.non_simple.contains(link.index())
    }

    /// The automaton that accepts the paths of edges that imply the link.
    pub(crate) fn automaton(&self, link: Link) -> Result<Arc<Automaton>, Halt> {
        self.automaton_within(link, &mut Vec::new())
    }

    /// The construction of Horrocks, Kutz and Sattler, "The Even More Irresistible SROIQ".
    /// `enclosing` holds the links whose automata wait for this one.
    fn automaton_within(
        &self,
        link: Link,
        enclosing: &mut Vec<Link>,
    ) -> Result<Arc<Automaton>, Halt> {
        if self.is_simple(link) {
            return Ok(Arc::new(Automaton::single(link)));
        }
        if let Some(automaton) = self.automata[link.index()].get() {
            return Ok(automaton.clone());
        }
        if enclosing.contains(&link) {
            return Err(Halt::Undecided("the property chains are not regular".into()));
        }
        enclosing.push(link);
        let same = |other: Link| self.is_sub(link, other) && self.is_sub(other, link);
        let (start, end) = (Builder::START, Builder::END);
        let mut builder = Builder::new(link);
        for (chain, _) in self.chains.iter().filter(|(_, sup)| same(*sup)) {
            let (from, steps, to) = match chain[..] {
                [first, last] if same(first) && same(last) => (end, &[][..], start),
                [first, ref rest @ ..] if same(first) => (end, rest, end),
                [ref rest @ .., last] if same(last) => (start, rest, start),
                _ => (start, &chain[..], end),
            };
            let steps = steps.iter().map(|&step| self.automaton_within(step, enclosing));
            builder.add_path(from, &steps.collect::<Result<Vec<_>, _>>()?, to)?;
        }
        for sub in self.greatest_chained_below(link) {
            builder.add_path(start, &[self.automaton_within(sub, enclosing)?], end)?;
        }
        enclosing.pop();
        Ok(self.automata[link.index()].get_or_init(|| Arc::new(builder.finish(self))).clone())
    }

    /// Among the links strictly below this one that end a chain, enough to lie above them all.
    fn greatest_chained_below(&self, link: Link) -> Vec<Link> {
        let mut greatest: Vec<Link> = Vec::new();
        for &(_, sub) in &self.chains {
            let strictly_below = self.is_sub(sub, link) && !self.is_sub(link, sub);
            if strictly_below && !greatest.iter().any(|&other| self.is_sub(sub, other)) {
                greatest.retain(|&other| !self.is_sub(other, sub));
                greatest.push(sub);
            }
        }
        greatest
    }
}
