//! The public face of the library: methods of [`KnowledgeBase`], one topic a file. They take
//! strings and give `oxrdf` terms, so no internal id gets out. Imports everything below it.

mod answers;
mod debug;
mod edit;
mod entity;
mod explain;
mod glossary;
mod hierarchy;
mod info;
mod justification;
mod knowledge_base;
mod loader;
mod query;
mod reasoning;
mod repair;
mod stated;
mod tolerant;
mod why;
mod why_not;

pub use answers::{AnswerKind, Answers, Row};
pub use debug::{Core, DebugOptions, DebugReport, Inconsistency, Mips, Parent, UnsatisfiableClass};
pub use edit::Syntax;
pub use entity::{Entity, EntityKind};
pub use explain::{ExplainOptions, Explanation, Target};
pub use glossary::GlossaryEntry;
pub use hierarchy::Hierarchy;
pub use info::{FileInfo, Info, ProfileInfo};
pub use justification::{Clash, Justification, Step};
pub use knowledge_base::KnowledgeBase;
pub use loader::Loader;
pub use query::{BlankNodes, Query, QueryOptions, Regime, Strategy};
pub use repair::{Diagnosis, RepairOptions, Repairs};
pub use stated::{Fragment, StatedAxiom};
pub use tolerant::Tolerant;
pub use why::{WhyOptions, Witness};
pub use why_not::{AnswerStatus, Gap, NonAnswer, SuggestedFact};

pub use crate::explain::tolerant::{Doubt, Semantics};
pub use crate::explain::why_not::ModelElement;
pub use crate::explain::{ClashKind, InconsistencyKind, Method};
