//! Bounds on the subsumers of classes that need no tableau.

mod estimate;

pub(super) use estimate::Estimate;

use super::normalize::Program;
use crate::model::ClassId;
use crate::{Control, Halt};

/// An estimate for each of the classes.
pub(super) fn estimate(
    _: &Program,
    classes: &[ClassId],
    _: &Control,
) -> Result<Vec<Estimate>, Halt> {
    Ok(classes.iter().map(|&class| Estimate { known: vec![class], possible: None }).collect())
}
