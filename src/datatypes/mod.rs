//! The value spaces of the OWL 2 datatype map
//! (<https://www.w3.org/TR/owl2-syntax/#Datatype_Maps>), a solver for the data constraints on one
//! element, and the SWRL built-ins. Imports `model`.
//!
//! A datatype outside the map is *opaque*: it stands for an unknown set of values, and each of its
//! literals for an unknown member. Only what holds however these are chosen is ever concluded.

mod builtin;
mod datatype;
mod set;
mod solver;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use builtin::BuiltIn;
pub(crate) use datatype::is_supported;
pub(crate) use set::{RangeError, ValueSet};
pub(crate) use solver::{Constraint, PropertyHierarchy, Row, Solution, Witness, solve, solve_rows};
pub(crate) use value::{Value, compare, is_well_typed};
