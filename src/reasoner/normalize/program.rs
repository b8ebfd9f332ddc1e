//! The normal form of an ontology, indexed by the atom or the edge that makes each part fire.

use std::sync::Arc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::data::{DataBox, DataRule, DataTrigger};
use super::roles::{Link, RoleBox};
use super::rules::JoinRule;
use crate::model::{
    Axiom, AxiomId, ClassId, DataPropertyId, IndividualId, LiteralId, ObjectPropertyId, Role,
    index_types,
};

index_types! {
    /// A class name or a helper.
    Atom;
    ClauseId;
    LimitId;
}

impl Atom {
    /// In every label.
    pub(crate) const TOP: Self = Self(0);
    /// In no label.
    pub(crate) const BOTTOM: Self = Self(1);
    /// The element has an IRI. Derived only in programs with rules or keys.
    pub(crate) const NAMED: Self = Self(2);
}

/// The axiom that a part of the program comes from, if it is more than a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin(u32);

impl Origin {
    pub(crate) const NONE: Self = Self(u32::MAX);

    pub(crate) fn of(axiom: AxiomId) -> Self {
        Self(axiom.0)
    }

    pub(crate) fn axiom(self) -> Option<AxiomId> {
        (self != Self::NONE).then_some(AxiomId(self.0))
    }
}

/// `A₁ ⊓ … ⊓ Aₘ ⊑ B₁ ⊔ … ⊔ Bₙ` with m ≥ 1. Those with m = 1 and n ≤ 1 are [`AtomRules::implies`].
#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) body: SmallVec<[Atom; 4]>,
    pub(crate) head: SmallVec<[Atom; 4]>,
    pub(crate) origin: Origin,
}

/// `holder ⊑ ≤count link.filler` with count ≥ 1
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) holder: Atom,
    pub(crate) count: u32,
    pub(crate) link: Link,
    pub(crate) filler: Atom,
    pub(crate) origin: Origin,
}

/// `≥count link.filler` with count ≥ 1
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    pub(crate) count: u32,
    pub(crate) link: Link,
    pub(crate) filler: Atom,
}

/// What an atom requires of its element, apart from other atoms and universal restrictions.
#[derive(Clone, Debug)]
pub(crate) enum Restriction {
    AtLeast(Demand),
    AtMost(LimitId),
    /// `∃link.{individual}`
    Value(Link, IndividualId),
    /// `{individual}`
    Is(IndividualId),
    /// `∃link.Self`
    Loop(Link),
    /// `∃property.{literal}`
    Literal(DataPropertyId, LiteralId),
    Data(Box<DataRule>),
}

/// Everything that an atom `A` sets off.
#[derive(Debug, Default)]
pub(crate) struct AtomRules {
    /// `A ⊑ B`, where `B` may be [`Atom::BOTTOM`].
    pub(crate) implies: Vec<(Atom, Origin)>,
    /// The clauses with `A` in the body, sorted by another of their body atoms ([`Atom::TOP`] if
    /// there is none), so that a short label can look them up.
    pub(crate) joins: Vec<(Atom, ClauseId)>,
    /// The disjunctions with `A` in the head.
    pub(crate) heads: Vec<ClauseId>,
    /// `A ⊑ ∀link.B`, over single edges whose link is below `link`. Those of [`Atom::TOP`] are in
    /// [`LinkRules::targets`].
    pub(crate) universals: Vec<(Link, Atom, Origin)>,
    /// The limits of [`Atom::TOP`] are in [`LinkRules::limits`], and its universal data rules in
    /// [`Program::global_data_rules`].
    pub(crate) restrictions: Vec<(Restriction, Origin)>,
    /// The limits whose filler is `A`, unless `A` is [`Atom::TOP`].
    pub(crate) qualifies: Vec<LimitId>,
    /// If `A` recognises an expression that is also the filler of a demand, the filler's atom. The
    /// two mean the same, so `A` may imply it; then the neighbour that made a defined class hold
    /// also meets the demand in its definition, and no second witness is built.
    pub(crate) as_filler: Option<Atom>,
    /// The class that `A` stands for.
    pub(crate) class: Option<ClassId>,
}

impl AtomRules {
    /// The limits that the atom holds.
    pub(crate) fn limits(&self) -> impl Iterator<Item = LimitId> {
        self.restrictions.iter().filter_map(|(restriction, _)| match restriction {
            Restriction::AtMost(limit) => Some(*limit),
            _ => None,
        })
    }
}

/// Everything that an edge sets off whatever the labels are, superroles included.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinkRules {
    /// Atoms of the edge's target.
    pub(crate) targets: Vec<(Atom, Origin)>,
    /// Limits on the edge's source.
    pub(crate) limits: Vec<LimitId>,
    /// Links that cannot join the same two elements.
    pub(crate) excludes: Vec<(Link, Origin)>,
}

/// Which constructs a program uses, so that their cost is paid only then.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    /// [`Restriction::Is`]
    pub(crate) enumerations: bool,
    /// [`Restriction::Value`]
    pub(crate) values: bool,
    pub(crate) data_rules: bool,
    pub(crate) disjoint_roles: bool,
    pub(crate) top_role: bool,
}

/// An ontology's schema in normal form, or an extension of one. An extension numbers its atoms,
/// clauses, limits and links after those of its base.
pub(crate) struct Program {
    base: Option<Arc<Program>>,
    pub(crate) roles: Arc<RoleBox>,
    pub(crate) data: Arc<DataBox>,
    pub(crate) features: Features,
    atoms: Layer<AtomRules>,
    clauses: Layer<Clause>,
    limits: Layer<Limit>,
    links: Layer<(Role, LinkRules)>,
    /// The joins that an extension adds to atoms of its base.
    added_joins: HashMap<Atom, Vec<(Atom, ClauseId)>>,
    class_atoms: HashMap<ClassId, Atom>,
    property_links: HashMap<ObjectPropertyId, Link>,
    /// `∃link.Self ⊑ A`
    pub(super) loop_triggers: Vec<(Link, Atom)>,
    pub(super) data_triggers: HashMap<DataPropertyId, Vec<DataTrigger>>,
    pub(super) global_data: HashMap<DataPropertyId, Vec<(DataRule, Origin)>>,
    pub(super) rules: Vec<JoinRule>,
}

/// The part of a table that one program owns.
struct Layer<T> {
    first: usize,
    items: Vec<T>,
}

impl<T> Layer<T> {
    fn from(first: usize) -> Self {
        Self { first, items: Vec::new() }
    }

    fn end(&self) -> usize {
        self.first + self.items.len()
    }

    fn push(&mut self, item: T) -> u32 {
        self.items.push(item);
        self.end() as u32 - 1
    }
}

impl Program {
    pub(super) fn new(schema: &[&Axiom]) -> Self {
        let mut program = Self::empty(Arc::new(RoleBox::new(schema)), Arc::default());
        Arc::make_mut(&mut program.data).add(schema.iter().copied());
        for _ in [Atom::TOP, Atom::BOTTOM, Atom::NAMED] {
            program.fresh_atom();
        }
        for (class, atom) in [(ClassId::THING, Atom::TOP), (ClassId::NOTHING, Atom::BOTTOM)] {
            program.class_atoms.insert(class, atom);
            program.rules_mut(atom).class = Some(class);
        }
        program
    }

    pub(super) fn extending(base: &Arc<Self>, axioms: &[Axiom]) -> Self {
        let mut data = base.data.clone();
        if axioms.iter().any(|axiom| !axiom.is_fact()) {
            Arc::make_mut(&mut data).add(axioms.iter());
        }
        Self {
            features: base.features,
            atoms: Layer::from(base.atoms.end()),
            clauses: Layer::from(base.clauses.end()),
            limits: Layer::from(base.limits.end()),
            links: Layer::from(base.links.end()),
            base: Some(base.clone()),
            ..Self::empty(base.roles.clone(), data)
        }
    }

    fn empty(roles: Arc<RoleBox>, data: Arc<DataBox>) -> Self {
        Self {
            base: None,
            roles,
            data,
            features: Features::default(),
            atoms: Layer::from(0),
            clauses: Layer::from(0),
            limits: Layer::from(0),
            links: Layer::from(0),
            added_joins: HashMap::new(),
            class_atoms: HashMap::new(),
            property_links: HashMap::new(),
            loop_triggers: Vec::new(),
            data_triggers: HashMap::new(),
            global_data: HashMap::new(),
            rules: Vec::new(),
        }
    }

    /// This program and its base.
    fn layers(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::once(self).chain(self.base.as_deref())
    }

    #[inline]
    fn item<T>(&self, layer: fn(&Self) -> &Layer<T>, index: usize) -> &T {
        match &self.base {
            Some(base) if index < layer(self).first => &layer(base).items[index],
            _ => &layer(self).items[index - layer(self).first],
        }
    }

    pub(crate) fn is_extension(&self) -> bool {
        self.base.is_some()
    }

    /// Whether an extension made the atom or the link.
    pub(crate) fn extends_with(&self, atom: Atom) -> bool {
        self.is_extension() && atom.index() >= self.atoms.first
    }

    pub(crate) fn extends_with_link(&self, link: Link) -> bool {
        self.is_extension() && link.index() >= self.links.first
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.atoms.end()
    }

    pub(crate) fn link_count(&self) -> usize {
        self.links.end()
    }

    #[inline]
    pub(crate) fn rules(&self, atom: Atom) -> &AtomRules {
        self.item(|program| &program.atoms, atom.index())
    }

    /// The joins that an extension adds to those of [`Self::rules`].
    #[inline]
    pub(crate) fn added_joins(&self, atom: Atom) -> &[(Atom, ClauseId)] {
        self.added_joins.get(&atom).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub(crate) fn clause(&self, clause: ClauseId) -> &Clause {
        self.item(|program| &program.clauses, clause.index())
    }

    #[inline]
    pub(crate) fn limit(&self, limit: LimitId) -> &Limit {
        self.item(|program| &program.limits, limit.index())
    }

    pub(crate) fn limits(&self) -> impl Iterator<Item = &Limit> {
        self.layers().flat_map(|program| &program.limits.items)
    }

    #[inline]
    pub(crate) fn link_rules(&self, link: Link) -> &LinkRules {
        &self.item(|program| &program.links, link.index()).1
    }

    pub(crate) fn role(&self, link: Link) -> Role {
        self.item(|program| &program.links, link.index()).0
    }

    /// `None` if no axiom mentions the role.
    pub(crate) fn link(&self, role: Role) -> Option<Link> {
        let link = *self.layers().find_map(|p| p.property_links.get(&role.property()))?;
        Some(if role.is_inverse() { link.inverse() } else { link })
    }

    /// `None` if no axiom mentions the class.
    pub(crate) fn class_atom(&self, class: ClassId) -> Option<Atom> {
        self.layers().find_map(|program| program.class_atoms.get(&class)).copied()
    }

    pub(crate) fn loop_triggers(&self) -> impl Iterator<Item = (Link, Atom)> {
        self.layers().flat_map(|program| &program.loop_triggers).copied()
    }

    /// What a value of the property sets off, superproperties included.
    pub(crate) fn data_triggers(&self, p: DataPropertyId) -> impl Iterator<Item = &DataTrigger> {
        self.data.supers(p).flat_map(move |sup| {
            self.layers().filter_map(move |program| program.data_triggers.get(&sup)).flatten()
        })
    }

    /// The universal and at-most rules that hold of every element for exactly this property.
    pub(crate) fn global_data_rules(&self, property: DataPropertyId) -> &[(DataRule, Origin)] {
        let program = self.base.as_deref().unwrap_or(self);
        program.global_data.get(&property).map_or(&[], Vec::as_slice)
    }

    /// Rules, keys and patterns that must have no match.
    pub(crate) fn join_rules(&self) -> &[JoinRule] {
        &self.base.as_deref().unwrap_or(self).rules
    }

    pub(super) fn fresh_atom(&mut self) -> Atom {
        Atom(self.atoms.push(AtomRules::default()))
    }

    pub(super) fn intern_class(&mut self, class: ClassId) -> Atom {
        self.class_atom(class).unwrap_or_else(|| {
            let atom = self.fresh_atom();
            self.rules_mut(atom).class = Some(class);
            self.class_atoms.insert(class, atom);
            atom
        })
    }

    pub(super) fn add_link(&mut self, property: ObjectPropertyId) -> Link {
        let role = Role::new(property);
        let link = Link(self.links.push((role, LinkRules::default())));
        self.links.push((role.inverse(), LinkRules::default()));
        self.property_links.insert(property, link);
        link
    }

    pub(super) fn owns(&self, atom: Atom) -> bool {
        atom.index() >= self.atoms.first
    }

    /// The atom must be this program's own.
    pub(super) fn rules_mut(&mut self, atom: Atom) -> &mut AtomRules {
        &mut self.atoms.items[atom.index() - self.atoms.first]
    }

    /// The link must be this program's own.
    pub(super) fn link_rules_mut(&mut self, link: Link) -> &mut LinkRules {
        &mut self.links.items[link.index() - self.links.first].1
    }

    pub(super) fn add_clause(&mut self, body: &[Atom], head: &[Atom], origin: Origin) {
        let mut body: SmallVec<_> = body.iter().copied().filter(|&a| a != Atom::TOP).collect();
        body.sort_unstable();
        body.dedup();
        if body.is_empty() {
            body.push(Atom::TOP);
        }
        let head: SmallVec<_> = head.iter().copied().filter(|&a| a != Atom::BOTTOM).collect();
        if body.contains(&Atom::BOTTOM) || head.iter().any(|a| *a == Atom::TOP || body.contains(a))
        {
            return;
        }
        if let ([only], [] | [_]) = (&body[..], &head[..]) {
            let implied = head.first().copied().unwrap_or(Atom::BOTTOM);
            return self.rules_mut(*only).implies.push((implied, origin));
        }
        let id = ClauseId(self.clauses.end() as u32);
        for &atom in &body {
            // The newest atom is likely the rarest.
            let partner = body.iter().rev().copied().find(|&a| a != atom).unwrap_or(Atom::TOP);
            if self.owns(atom) {
                self.rules_mut(atom).joins.push((partner, id));
            } else {
                self.added_joins.entry(atom).or_default().push((partner, id));
            }
        }
        for &atom in &head {
            if head.len() > 1 && self.owns(atom) {
                self.rules_mut(atom).heads.push(id);
            }
        }
        self.clauses.push(Clause { body, head, origin });
    }

    pub(super) fn add_universal(&mut self, holder: Atom, link: Link, target: Atom, origin: Origin) {
        match (holder, target) {
            (_, Atom::TOP) => {}
            (Atom::TOP, _) => self.link_rules_mut(link).targets.push((target, origin)),
            _ => self.rules_mut(holder).universals.push((link, target, origin)),
        }
    }

    pub(super) fn add_limit(&mut self, limit: Limit) {
        let id = LimitId(self.limits.push(limit));
        if limit.holder == Atom::TOP {
            self.link_rules_mut(limit.link).limits.push(id);
        } else {
            self.add_restriction(limit.holder, Restriction::AtMost(id), limit.origin);
        }
        if limit.filler != Atom::TOP {
            self.rules_mut(limit.filler).qualifies.push(id);
        }
    }

    pub(super) fn add_restriction(&mut self, holder: Atom, rule: Restriction, origin: Origin) {
        self.features.enumerations |= matches!(rule, Restriction::Is(_));
        self.features.values |= matches!(rule, Restriction::Value(..));
        self.features.data_rules |= matches!(rule, Restriction::Data(_));
        self.rules_mut(holder).restrictions.push((rule, origin));
    }

    /// Sorts the joins, and lets each link inherit the rules of the links above it.
    pub(super) fn finish(&mut self) {
        let own = self.atoms.items.iter_mut().map(|rules| &mut rules.joins);
        own.chain(self.added_joins.values_mut()).for_each(|joins| joins.sort_unstable());
        self.features.data_rules |= !self.global_data.is_empty() || self.data.restricts_any();
        if self.is_extension() {
            return;
        }
        let stated: Vec<_> = self.links.items.iter().map(|(_, rules)| rules.clone()).collect();
        for (link, (_, rules)) in (0..).map(Link).zip(&mut self.links.items) {
            for above in self.roles.supers(link).filter(|&above| above != link) {
                let above = &stated[above.index()];
                rules.targets.extend(&above.targets);
                rules.limits.extend(&above.limits);
                rules.excludes.extend(&above.excludes);
            }
            rules.targets.sort_by_key(|&(atom, _)| atom);
            rules.targets.dedup_by_key(|&mut (atom, _)| atom);
        }
    }
}
