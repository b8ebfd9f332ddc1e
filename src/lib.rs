//! Answers conjunctive and SPARQL-DL queries over OWL 2 DL ontologies, and explains its answers,
//! its non-answers and an ontology's errors.
//!
//! Load a [`KnowledgeBase`] once and ask it many times, from any number of threads. Every question
//! takes a [`Control`], which cancels the work or limits its time. Names, axioms and queries go in
//! as text, and results come out as [`oxrdf`] terms.
//!
//! ```
//! use std::time::Duration;
//!
//! use owlq::{Control, ExplainOptions, KnowledgeBase, Target};
//!
//! let kb = KnowledgeBase::from_text(
//!     "Prefix(:=<http://example.org/>)
//!      Ontology(
//!          SubClassOf(:Parent ObjectSomeValuesFrom(:hasChild :Person))
//!          ClassAssertion(:Parent :ann))",
//! )?;
//! let control = Control::new().with_timeout(Duration::from_secs(60));
//!
//! // `?y` is not in the head, so it may match a child that has no name.
//! let answers = kb.query("Q(?x) <- hasChild(?x, ?y)", &control)?;
//! assert_eq!((answers.len(), answers.halt()), (1, None));
//!
//! let claim = Target::Axiom("ann Type hasChild some Person");
//! let explanation = kb.explain(claim, &ExplainOptions::default(), &control)?;
//! assert_eq!(explanation.justifications[0].axioms().len(), 2);
//! # Ok::<(), owlq::Error>(())
//! ```
//!
//! Work that stops early is never passed off as finished: a verdict fails with [`Error::Halted`],
//! and a list of results says why it may be short, as [`Answers::halt`] does.
//!
//! Parallel work runs in the current [rayon](https://docs.rs/rayon) pool. The `cli` feature, which
//! is on by default, only builds the `owlq` command.

mod api;
mod control;
mod datatypes;
mod error;
mod explain;
mod memo;
mod model;
mod query;
mod reasoner;
mod syntax;

pub use api::*;
pub use control::{Control, Halt};
pub use error::{Diagnostic, Error, Warning};
pub use oxrdf;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
