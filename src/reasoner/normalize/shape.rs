//! A view of class expressions in negation normal form, without building it.

use crate::Halt;
use crate::model::{
    ClassId, Concept, ConceptId, DataPropertyId, IndividualId, LiteralId, Range, RangeId, Role,
    Terms,
};

/// A class expression or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signed {
    concept: ConceptId,
    positive: bool,
}

impl From<ConceptId> for Signed {
    fn from(concept: ConceptId) -> Self {
        Self { concept, positive: true }
    }
}

impl std::ops::Not for Signed {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

/// The outermost constructor. Where there is a flag, `false` means the complement; so `∀R.C` is
/// `AtLeast(false, 1, R, ¬C)`. Counts are at least 1.
pub(crate) enum Shape {
    /// `⊤` is the empty intersection.
    And(Vec<Signed>),
    /// `⊥` is the empty union.
    Or(Vec<Signed>),
    Class(bool, ClassId),
    Nominal(bool, IndividualId),
    Loop(bool, Role),
    AtLeast(bool, u64, Role, Signed),
    DataAtLeast(bool, u64, DataPropertyId, RangeId),
}

impl Signed {
    pub(crate) fn shape(self, terms: &Terms) -> Shape {
        let sign = self.positive;
        let junction = |conjunction: bool, operands: &[ConceptId]| {
            let operands = operands.iter().map(|&concept| Self { concept, positive: sign });
            if conjunction == sign {
                Shape::And(operands.collect())
            } else {
                Shape::Or(operands.collect())
            }
        };
        let exactly = |min, max| junction(true, &[terms.concept(min), terms.concept(max)]);
        let nominal = |individual| terms.concept(Concept::OneOf(Box::new([individual])));
        let above = |count: u32| u64::from(count) + 1;
        match terms[self.concept] {
            Concept::Class(ClassId::THING) | Concept::Min(0, ..) | Concept::DataMin(0, ..) => {
                junction(true, &[])
            }
            Concept::Class(ClassId::NOTHING) => junction(false, &[]),
            Concept::Class(class) => Shape::Class(sign, class),
            Concept::And(ref operands) => junction(true, operands),
            Concept::Or(ref operands) => junction(false, operands),
            Concept::Not(concept) => Self { concept, positive: !sign }.shape(terms),
            Concept::OneOf(ref individuals) => match **individuals {
                [only] => Shape::Nominal(sign, only),
                _ => junction(false, &individuals.iter().map(|&i| nominal(i)).collect::<Vec<_>>()),
            },
            Concept::Some(role, filler) => Shape::AtLeast(sign, 1, role, filler.into()),
            Concept::All(role, filler) => Shape::AtLeast(!sign, 1, role, !Self::from(filler)),
            Concept::HasValue(role, value) => Shape::AtLeast(sign, 1, role, nominal(value).into()),
            Concept::HasSelf(role) => Shape::Loop(sign, role),
            Concept::Min(n, role, filler) => Shape::AtLeast(sign, n.into(), role, filler.into()),
            Concept::Max(n, role, filler) => Shape::AtLeast(!sign, above(n), role, filler.into()),
            Concept::Exact(n, r, c) => exactly(Concept::Min(n, r, c), Concept::Max(n, r, c)),
            Concept::DataSome(p, range) => Shape::DataAtLeast(sign, 1, p, range),
            Concept::DataAll(p, range) => {
                Shape::DataAtLeast(!sign, 1, p, terms.range(Range::Not(range)))
            }
            Concept::DataHasValue(p, value) => {
                Shape::DataAtLeast(sign, 1, p, terms.range(Range::OneOf(Box::new([value]))))
            }
            Concept::DataMin(n, p, range) => Shape::DataAtLeast(sign, n.into(), p, range),
            Concept::DataMax(n, p, range) => Shape::DataAtLeast(!sign, above(n), p, range),
            Concept::DataExact(n, p, d) => {
                exactly(Concept::DataMin(n, p, d), Concept::DataMax(n, p, d))
            }
        }
    }
}

/// The one literal that a data range lists.
pub(super) fn single_literal(terms: &Terms, range: RangeId) -> Option<LiteralId> {
    match &terms[range] {
        Range::OneOf(literals) if literals.len() == 1 => Some(literals[0]),
        _ => None,
    }
}

/// The complement of the largest maximum is a minimum that a program cannot hold.
pub(super) fn minimum(count: u64) -> Result<u32, Halt> {
    count.try_into().map_err(|_| Halt::Undecided(format!("a minimum of {count} values")))
}
