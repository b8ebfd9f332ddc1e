//! What is known about the subsumers of one class.

use crate::model::ClassId;

/// A lower and an upper bound on the subsumers of a class, each in no order.
#[derive(Clone, Debug, Default)]
pub(in crate::reasoner) struct Estimate {
    pub(in crate::reasoner) known: Vec<ClassId>,
    /// The other classes that one element of the class has in a model, if a model has been found.
    pub(in crate::reasoner) possible: Option<Vec<ClassId>>,
}

impl Estimate {
    pub(in crate::reasoner) fn unsatisfiable() -> Self {
        Self { known: vec![ClassId::NOTHING], possible: Some(Vec::new()) }
    }

    pub(in crate::reasoner) fn is_unsatisfiable(&self) -> bool {
        self.known == [ClassId::NOTHING]
    }

    /// Whether there is an upper bound, and so a verdict on satisfiability.
    pub(in crate::reasoner) fn is_bounded(&self) -> bool {
        self.possible.is_some()
    }

    pub(in crate::reasoner) fn is_exact(&self) -> bool {
        self.possible.as_ref().is_some_and(Vec::is_empty)
    }

    /// `None` if the bounds do not tell.
    pub(in crate::reasoner) fn is_below(&self, class: ClassId) -> Option<bool> {
        if self.is_unsatisfiable() || self.known.contains(&class) {
            return Some(true);
        }
        (!self.possible.as_ref()?.contains(&class)).then_some(false)
    }
}
