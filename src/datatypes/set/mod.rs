//! Sets of data values, with exact boolean operations and counting.
//!
//! A set is a decision diagram: it asks questions about a value that the datatype map does not
//! answer, such as whether it is in an unknown datatype, and ends in a [`KnownSet`]. Nearly every
//! set asks nothing.

mod automaton;
mod compile;
mod facet;
mod known;
mod pattern;
mod range;
mod space;
mod steps;
mod words;

use std::cmp::Ordering;
use std::sync::Arc;

pub(super) use compile::is_derived_string;
pub(super) use known::KnownSet;
pub(crate) use range::RangeError;

use super::value::{Duration, Value};
use crate::Halt;
use crate::model::{DatatypeId, LiteralId, RangeId};

/// Stands for every count from here on, and for infinity. No sum of cardinalities comes near it.
pub(super) const MANY: u64 = 1 << 60;

pub(super) const INTERSECTION: fn(bool, bool) -> bool = |a, b| a && b;
pub(super) const UNION: fn(bool, bool) -> bool = |a, b| a || b;
pub(super) const DIFFERENCE: fn(bool, bool) -> bool = |a, b| a && !b;

/// The most steps that one operation on diagrams may take, and the deepest that it may go.
const MAX_STEPS: usize = 200_000;
const MAX_DEPTH: usize = 1000;

/// A set of data values, closed under the boolean operations. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ValueSet(Arc<Diagram>);

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Diagram {
    Known(KnownSet),
    /// The sets for the answers no and yes, which ask only greater questions.
    Ask(Question, [ValueSet; 2]),
}

/// A property of values that no [`KnownSet`] captures.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Question {
    /// Is it in this unknown datatype?
    InDatatype(DatatypeId),
    /// Does it meet the facets of this restriction of an unknown datatype?
    MeetsFacets(RangeId),
    /// Is it what this opaque literal denotes?
    Denoted(LiteralId),
    /// Does it compare in this way with the duration? The order is not that of any one key.
    Compares(Ordering, Duration),
}

impl Question {
    /// The answer for one value, if it is known.
    pub(super) fn answer(&self, value: &Value) -> Option<bool> {
        match (self, value) {
            (Self::InDatatype(asked), Value::Opaque(_, own)) => (asked == own).then_some(true),
            (Self::Denoted(asked), Value::Opaque(own, _)) => (asked == own).then_some(true),
            (Self::Compares(order, bound), Value::Duration(own)) => {
                Some(own.compare(bound) == Some(*order))
            }
            _ => None,
        }
    }
}

pub(super) fn too_many_questions() -> Halt {
    Halt::Undecided("too many unknown datatypes or literals of them meet in one place".into())
}

impl From<KnownSet> for ValueSet {
    fn from(known: KnownSet) -> Self {
        Self(Arc::new(Diagram::Known(known)))
    }
}

impl ValueSet {
    pub(crate) fn singleton(value: Value) -> Self {
        match value {
            Value::Opaque(literal, datatype) => {
                let denoted = Self::affirming(Question::Denoted(literal));
                Self::ask(Question::InDatatype(datatype), [Self::trivial(false), denoted])
            }
            known => KnownSet::of_values(vec![known]).into(),
        }
    }

    pub(crate) fn complement(&self) -> Self {
        match self.diagram() {
            Diagram::Known(known) => known.complement().into(),
            Diagram::Ask(question, branches) => {
                Self::ask(question.clone(), branches.each_ref().map(Self::complement))
            }
        }
    }

    /// Whether the value is certainly a member. Where an unknown datatype is involved, a value may
    /// be in neither a set nor its complement; only [`solve`](super::solve) weighs the cases.
    pub(crate) fn contains(&self, value: &Value) -> bool {
        self.membership(value) == Some(true)
    }

    /// All values, if it is certain which they are and there are at most `limit`.
    pub(crate) fn enumerate(&self, limit: u64) -> Option<Vec<Value>> {
        self.as_known()?.enumerate(limit).ok()?
    }

    /// Whether the value is a member, unless that depends on an unknown datatype.
    pub(crate) fn membership(&self, value: &Value) -> Option<bool> {
        match self.diagram() {
            Diagram::Known(known) if value.is_opaque() => known.as_trivial(),
            Diagram::Known(known) => Some(known.contains(value)),
            Diagram::Ask(question, branches) => match question.answer(value) {
                Some(answer) => branches[usize::from(answer)].membership(value),
                None => branches[1]
                    .membership(value)
                    .filter(|&member| branches[0].membership(value) == Some(member)),
            },
        }
    }

    pub(super) fn diagram(&self) -> &Diagram {
        &self.0
    }

    pub(super) fn as_known(&self) -> Option<&KnownSet> {
        match self.diagram() {
            Diagram::Known(known) => Some(known),
            Diagram::Ask(..) => None,
        }
    }

    pub(super) fn trivial(everything: bool) -> Self {
        let empty = KnownSet::default();
        (if everything { empty.complement() } else { empty }).into()
    }

    /// The values for which the answer is yes.
    pub(super) fn affirming(question: Question) -> Self {
        Self::ask(question, [false, true].map(Self::trivial))
    }

    fn ask(question: Question, [no, yes]: [Self; 2]) -> Self {
        if no == yes { yes } else { Self(Arc::new(Diagram::Ask(question, [no, yes]))) }
    }

    pub(super) fn question(&self) -> Option<&Question> {
        match self.diagram() {
            Diagram::Known(_) => None,
            Diagram::Ask(question, _) => Some(question),
        }
    }

    /// What is left of the set once a question that is not greater than its first has an answer.
    pub(super) fn given(&self, question: &Question, answer: bool) -> &Self {
        match self.diagram() {
            Diagram::Ask(own, branches) if own == question => &branches[usize::from(answer)],
            _ => self,
        }
    }

    /// Calls `visit` for this set and for each one that it leads to.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Diagram)) {
        visit(self.diagram());
        if let Diagram::Ask(_, branches) = self.diagram() {
            branches.iter().for_each(|branch| branch.walk(visit));
        }
    }

    /// The values that are members for some answers to the questions.
    pub(super) fn possible(&self) -> Result<KnownSet, Halt> {
        match self.diagram() {
            Diagram::Known(known) => Ok(known.clone()),
            Diagram::Ask(_, [no, yes]) => no.possible()?.combine(&yes.possible()?, UNION),
        }
    }

    /// The values whose memberships of the two sets `operation` maps to true.
    pub(super) fn combine(
        &self,
        other: &Self,
        operation: fn(bool, bool) -> bool,
    ) -> Result<Self, Halt> {
        self.combine_within(other, operation, 0, &mut 0)
    }

    fn combine_within(
        &self,
        other: &Self,
        operation: fn(bool, bool) -> bool,
        depth: usize,
        steps: &mut usize,
    ) -> Result<Self, Halt> {
        if let (Some(ours), Some(theirs)) = (self.as_known(), other.as_known()) {
            return Ok(ours.combine(theirs, operation)?.into());
        }
        *steps += 1;
        let first = self.question().into_iter().chain(other.question()).min();
        let is_affordable = *steps < MAX_STEPS && depth < MAX_DEPTH;
        let question = first.filter(|_| is_affordable).ok_or_else(too_many_questions)?;
        let mut branch = |answer| {
            let theirs = other.given(question, answer);
            self.given(question, answer).combine_within(theirs, operation, depth + 1, steps)
        };
        Ok(Self::ask(question.clone(), [branch(false)?, branch(true)?]))
    }
}
