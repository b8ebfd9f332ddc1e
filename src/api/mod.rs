//! The public face of the library: methods of [`KnowledgeBase`], one topic a file. They take
//! strings and give `oxrdf` terms, so no internal id gets out. Imports everything below it.

mod answers;
mod debug;
mod explain;
mod glossary;
mod edit;
mod entity;
mod hierarchy;
mod justification;
mod info;
mod knowledge_base;
mod loader;
mod query;
mod reasoning;
mod repair;
mod stated;

pub use answers::{AnswerKind, Answers, Row};
pub use debug::{Core, DebugOptions, DebugReport, Inconsistency, Mips, Parent, UnsatisfiableClass};
pub use explain::{ExplainOptions, Explanation, Target};
pub use glossary::GlossaryEntry;
pub use justification::{Clash, Justification, Step};
pub use edit::Syntax;
pub use entity::{Entity, EntityKind};
pub use hierarchy::Hierarchy;
pub use info::{FileInfo, Info, ProfileInfo};
pub use knowledge_base::KnowledgeBase;
pub use loader::Loader;
pub use query::{BlankNodes, Query, QueryOptions, Regime, Strategy};
pub use repair::{Diagnosis, RepairOptions, Repairs};
pub use stated::{Fragment, StatedAxiom};

pub use crate::explain::{ClashKind, InconsistencyKind, Method};
