//! Replaces opaque values by sets.
//!
//! To have what an opaque literal denotes is to have some value in its datatype that it denotes.
//! This forgets that the literal denotes only one value, so it can hide a clash but never make one.

use super::Constraint;
use crate::datatypes::set::{Diagram, Question, ValueSet};
use crate::datatypes::value::Value;

/// Runs `solve` on the same constraints without opaque values.
pub(super) fn without_opaque_values<T>(
    constraints: &[Constraint<'_>],
    solve: impl FnOnce(&[Constraint<'_>]) -> T,
) -> T {
    let sets: Vec<_> = constraints.iter().map(|&own| replacement(own, constraints)).collect();
    let replaced =
        constraints.iter().zip(&sets).map(|(&constraint, set)| match (constraint, set) {
            (Constraint::Has(property, _), Some(set)) => Constraint::AtLeast(1, property, set),
            (Constraint::Lacks(property, _), Some(set)) => Constraint::All(property, set),
            _ => constraint,
        });
    solve(&replaced.collect::<Vec<_>>())
}

fn replacement(constraint: Constraint<'_>, all: &[Constraint<'_>]) -> Option<ValueSet> {
    match constraint {
        Constraint::Lacks(_, value) if value.is_opaque() => {
            Some(ValueSet::singleton(value.clone()).complement())
        }
        Constraint::Has(_, value @ &Value::Opaque(literal, datatype)) => {
            // Where nothing else asks about the literal, its datatype says as much, at less cost.
            let mut is_asked = false;
            for &other in all {
                is_asked |= matches!(other, Constraint::Lacks(_, lacking) if lacking == value);
                other.set().inspect(|set| {
                    set.walk(&mut |diagram| {
                        is_asked |= matches!(diagram, Diagram::Ask(Question::Denoted(asked), _) if *asked == literal);
                    });
                });
            }
            Some(if is_asked {
                ValueSet::singleton(value.clone())
            } else {
                ValueSet::affirming(Question::InDatatype(datatype))
            })
        }
        _ => None,
    }
}
