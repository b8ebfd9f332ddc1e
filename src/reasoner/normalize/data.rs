//! Data properties in the normal form. Data values are not nodes: an element's constraints go to
//! the datatype solver together.

use hashbrown::{HashMap, HashSet};

use super::shape::{minimum, single_literal};
use super::{Atom, Normalizer, Origin, Restriction};
use crate::Halt;
use crate::datatypes::{Constraint, PropertyHierarchy, ValueSet};
use crate::model::{Axiom, ConceptId, DataPropertyId, DatatypeId, RangeId};

/// A constraint that an atom puts on the values of a property.
#[derive(Clone, Debug)]
pub(crate) struct DataRule {
    pub(crate) property: DataPropertyId,
    quantifier: Quantifier,
    values: ValueSet,
}

#[derive(Clone, Copy, Debug)]
enum Quantifier {
    All,
    AtLeast(u32),
    AtMost(u32),
}

impl DataRule {
    /// Whether the rule asks for values.
    pub(crate) fn is_demand(&self) -> bool {
        matches!(self.quantifier, Quantifier::AtLeast(_))
    }

    pub(crate) fn constraint(&self) -> Constraint<'_> {
        match self.quantifier {
            Quantifier::All => Constraint::All(self.property, &self.values),
            Quantifier::AtLeast(count) => Constraint::AtLeast(count, self.property, &self.values),
            Quantifier::AtMost(count) => Constraint::AtMost(count, self.property, &self.values),
        }
    }
}

/// An atom that an element gets for having values of a property.
#[derive(Clone, Debug)]
pub(crate) enum DataTrigger {
    /// For any value, stated or demanded.
    Any(Atom, Origin),
    /// The first for a stated value in the set, the second for an opaque one that may be in it.
    Stated(ValueSet, Atom, Atom),
    /// For a demanded value.
    Demanded(Atom),
}

/// The hierarchy of data properties, and the datatype definitions.
#[derive(Clone, Default)]
pub(crate) struct DataBox {
    direct: HashMap<DataPropertyId, Vec<DataPropertyId>>,
    /// For each property, those strictly above it.
    above: HashMap<DataPropertyId, Vec<DataPropertyId>>,
    /// For each property, its places in disjointness axioms: the axiom's number and the position.
    disjoint: HashMap<DataPropertyId, Vec<(usize, usize)>>,
    disjointness_axioms: usize,
    definitions: HashMap<DatatypeId, RangeId>,
}

impl DataBox {
    pub(super) fn add<'a>(&mut self, axioms: impl Iterator<Item = &'a Axiom>) {
        for axiom in axioms {
            match *axiom {
                Axiom::SubDataPropertyOf(sub, sup) => self.direct.entry(sub).or_default().push(sup),
                Axiom::EquivalentDataProperties(ref all) => {
                    for (&sub, &sup) in all.iter().zip(all.iter().cycle().skip(1)) {
                        self.direct.entry(sub).or_default().push(sup);
                    }
                }
                Axiom::DisjointDataProperties(ref all) => {
                    self.disjointness_axioms += 1;
                    for (position, &property) in all.iter().enumerate() {
                        let places = self.disjoint.entry(property).or_default();
                        places.push((self.disjointness_axioms, position));
                    }
                }
                Axiom::DatatypeDefinition(datatype, range) => {
                    self.definitions.entry(datatype).or_insert(range);
                }
                _ => {}
            }
        }
        self.above = self.direct.keys().map(|&start| (start, self.strictly_above(start))).collect();
    }

    fn strictly_above(&self, start: DataPropertyId) -> Vec<DataPropertyId> {
        let mut reached = HashSet::new();
        let mut open = vec![start];
        while let Some(property) = open.pop() {
            let above = self.direct.get(&property).into_iter().flatten();
            open.extend(above.filter(|&&sup| reached.insert(sup)));
        }
        let mut above: Vec<_> = reached.into_iter().filter(|&other| other != start).collect();
        above.sort_unstable();
        above
    }

    /// The properties that the axioms put at or above this one.
    pub(crate) fn supers(&self, property: DataPropertyId) -> impl Iterator<Item = DataPropertyId> {
        std::iter::once(property).chain(self.above.get(&property).into_iter().flatten().copied())
    }

    /// Whether the axioms make some property disjoint from another, or empty.
    pub(super) fn restricts_any(&self) -> bool {
        !self.disjoint.is_empty()
            || self.direct.values().flatten().any(|&p| p == DataPropertyId::BOTTOM)
    }

    /// Whether the property is `owl:bottomDataProperty` or below it.
    fn is_empty_property(&self, property: DataPropertyId) -> bool {
        self.is_sub(property, DataPropertyId::BOTTOM)
    }

    /// Whether the hierarchy alone can rule out a value of the property.
    pub(crate) fn restricts(&self, property: DataPropertyId) -> bool {
        self.supers(property).any(|p| p == DataPropertyId::BOTTOM || self.disjoint.contains_key(&p))
    }

    pub(crate) fn values(
        &self,
        terms: &crate::model::Terms,
        range: RangeId,
    ) -> Result<ValueSet, Halt> {
        ValueSet::of(terms, range, &mut |datatype| self.definitions.get(&datatype).copied())
    }

    fn places(&self, property: DataPropertyId) -> impl Iterator<Item = &(usize, usize)> {
        self.supers(property).filter_map(|above| self.disjoint.get(&above)).flatten()
    }
}

impl PropertyHierarchy for DataBox {
    fn is_sub(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        sup == DataPropertyId::TOP || self.supers(sub).any(|above| above == sup)
    }

    fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool {
        self.is_empty_property(first)
            || self.is_empty_property(second)
            || self.places(first).any(|a| self.places(second).any(|b| a.0 == b.0 && a.1 != b.1))
    }
}

impl Normalizer<'_> {
    pub(super) fn value_set(&mut self, range: RangeId) -> Result<ValueSet, Halt> {
        if let Some(values) = self.value_sets.get(&range) {
            return Ok(values.clone());
        }
        let values = self.program.data.values(self.terms, range)?;
        Ok(self.value_sets.entry(range).or_insert(values).clone())
    }

    /// `holder ⊑ ≥count property.range`, or its complement if `sign` is false.
    pub(super) fn data_restriction(
        &mut self,
        holder: Atom,
        sign: bool,
        count: u64,
        property: DataPropertyId,
        range: RangeId,
        origin: Origin,
    ) -> Result<(), Halt> {
        if let (true, 1, Some(literal)) = (sign, count, single_literal(self.terms, range)) {
            self.program.add_restriction(holder, Restriction::Literal(property, literal), origin);
            return Ok(());
        }
        let values = self.value_set(range)?;
        let (quantifier, values) = match (sign, count) {
            (true, _) => (Quantifier::AtLeast(minimum(count)?), values),
            (false, 1) => (Quantifier::All, values.complement()),
            (false, _) => (Quantifier::AtMost((count - 1) as u32), values),
        };
        let rule = DataRule { property, quantifier, values };
        if holder == Atom::TOP && !sign && property != DataPropertyId::TOP {
            self.program.global_data.entry(property).or_default().push((rule, origin));
        } else {
            self.program.add_restriction(holder, Restriction::Data(Box::new(rule)), origin);
        }
        Ok(())
    }

    pub(super) fn data_domain(
        &mut self,
        property: DataPropertyId,
        concept: ConceptId,
        origin: Origin,
    ) -> Result<(), Halt> {
        let atom = self.name(concept.into())?;
        if property == DataPropertyId::TOP {
            self.program.add_clause(&[], &[atom], origin);
        } else {
            self.on_values(property, DataTrigger::Any(atom, origin));
        }
        Ok(())
    }

    /// An atom of every element in `∃property.range`. A stated value derives it at once; only an
    /// element that demands values has to choose between it and `∀property.¬range`.
    pub(super) fn data_trigger(
        &mut self,
        property: DataPropertyId,
        range: RangeId,
    ) -> Result<Atom, Halt> {
        if property == DataPropertyId::TOP {
            return Ok(Atom::TOP);
        }
        let member = self.program.fresh_atom();
        if range == RangeId::LITERAL {
            self.on_values(property, DataTrigger::Any(member, Origin::NONE));
            return Ok(member);
        }
        let (demanded, outside) = (self.program.fresh_atom(), self.program.fresh_atom());
        let values = self.value_set(range)?;
        self.on_values(property, DataTrigger::Stated(values, member, demanded));
        self.on_values(property, DataTrigger::Demanded(demanded));
        self.data_restriction(outside, false, 1, property, range, Origin::NONE)?;
        self.program.add_clause(&[demanded], &[outside, member], Origin::NONE);
        Ok(member)
    }

    fn on_values(&mut self, property: DataPropertyId, trigger: DataTrigger) {
        self.program.data_triggers.entry(property).or_default().push(trigger);
    }
}
