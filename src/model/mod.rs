//! The ontology as data: interned names and literals, hash-consed expressions, and axioms with
//! their source. Imports nothing from the rest of the crate.
//!
//! Ids are only meaningful with the [`Terms`] that made them. Equal ids mean structurally equal
//! terms in the sense of <https://www.w3.org/TR/owl2-syntax/#Structural_Specification>.

mod axiom;
mod expression;
mod ids;
mod ontology;
mod rdf;
mod signature;
mod table;
mod terms;
pub(crate) mod vocabulary;

pub(crate) use axiom::{
    Annotation, Argument, Axiom, Characteristic, Rule, RuleAtom, Statement, Term,
};
pub(crate) use expression::{Concept, Range};
pub(crate) use ids::*;
pub(crate) use ontology::{Document, Ontology, Source};
pub(crate) use signature::{Entity, EntityKind, Signature};
pub(crate) use terms::{Literal, Terms};
