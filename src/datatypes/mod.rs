//! The value spaces of the OWL 2 datatype map, a solver for the data constraints on one element,
//! and the SWRL built-ins. Imports `model`.
#![allow(unused_variables)]

use crate::model::{DataPropertyId, DatatypeId, LiteralId, NameId, RangeId, Terms};
use crate::{Control, Halt};

/// A data value. Two values are equal exactly if OWL 2 says that they are identical.
/// Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Value;

impl Value {
    /// The value of a literal, or `None` if it is ill-typed. A literal of an unknown datatype is
    /// an opaque value.
    pub(crate) fn of(terms: &Terms, literal: LiteralId) -> Option<Self> {
        todo!()
    }

    /// The canonical literal for this value.
    pub(crate) fn literal(&self, terms: &Terms) -> LiteralId {
        todo!()
    }
}

/// A set of data values, closed under the boolean operations. Cloning is cheap.
#[derive(Clone, Debug)]
pub(crate) struct ValueSet;

impl ValueSet {
    /// The values in a data range; `definition` gives the range that defines a datatype, if any.
    pub(crate) fn of(
        terms: &Terms,
        range: RangeId,
        definition: &mut dyn FnMut(DatatypeId) -> Option<RangeId>,
    ) -> Result<Self, Halt> {
        todo!()
    }

    pub(crate) fn singleton(value: Value) -> Self {
        todo!()
    }

    pub(crate) fn complement(&self) -> Self {
        todo!()
    }

    pub(crate) fn contains(&self, value: &Value) -> bool {
        todo!()
    }

    /// All values, if there are at most `limit`.
    pub(crate) fn enumerate(&self, limit: u64) -> Option<Vec<Value>> {
        todo!()
    }
}

/// What the axioms say about data properties among themselves.
pub(crate) trait PropertyHierarchy {
    /// Reflexive and transitive.
    fn is_sub(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool;
    /// Whether the two can share no value; inherited by subproperties, and possibly reflexive.
    fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool;
}

/// A constraint on the data values of one element. Values of subproperties count.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Constraint<'a> {
    Has(DataPropertyId, &'a Value),
    Lacks(DataPropertyId, &'a Value),
    All(DataPropertyId, &'a ValueSet),
    AtLeast(u32, DataPropertyId, &'a ValueSet),
    AtMost(u32, DataPropertyId, &'a ValueSet),
}

/// Values that a solution adds to those of the `Has` constraints: any `count` distinct members of
/// `choices` will do, each as a value of all of `properties` (and so of their superproperties).
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) properties: Vec<DataPropertyId>,
    pub(crate) choices: ValueSet,
    pub(crate) count: u64,
}

/// The verdict on a list of constraints.
pub(crate) enum Solution {
    /// One way to satisfy them. A `Has` value that gains a property is a witness too, with a
    /// singleton for its choices.
    Satisfiable(Vec<Witness>),
    /// The positions of a small subset that cannot be satisfied.
    Clash(Vec<usize>),
}

pub(crate) fn solve(
    constraints: &[Constraint<'_>],
    hierarchy: &dyn PropertyHierarchy,
    control: &Control,
) -> Result<Solution, Halt> {
    todo!()
}

/// A supported SWRL built-in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltIn;

impl BuiltIn {
    pub(crate) fn from_iri(iri: &str) -> Option<Self> {
        todo!()
    }

    /// Whether it can be evaluated when just the marked arguments have values.
    pub(crate) fn can_evaluate(self, bound: &[bool]) -> bool {
        todo!()
    }

    /// Every way to fill in the missing arguments so that the built-in holds, as whole tuples.
    pub(crate) fn evaluate(
        self,
        terms: &Terms,
        arguments: &[Option<LiteralId>],
    ) -> Vec<Vec<LiteralId>> {
        todo!()
    }
}
