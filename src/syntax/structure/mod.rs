//! The structural specification (<https://www.w3.org/TR/owl2-syntax/>) as a tree, and the axioms
//! that such trees stand for.
//!
//! Functional syntax and OWL/XML are two spellings of this tree. Their parsers read one statement
//! at a time into a [`Tree`], whose depth is bounded, and leave the grammar to this module.

mod axiom;
mod expression;
mod tag;
mod tree;

pub(super) use tag::Tag;
pub(super) use tree::{Item, Tree};

use super::Parsed;
use super::lexical::Fault;
use super::scope::Scope;
use crate::model::Axiom;

/// Turns trees into terms and axioms.
struct Builder<'s, 'a> {
    scope: &'s mut Scope<'a>,
}

/// Adds an import, an annotation of the ontology or an axiom to the document.
pub(super) fn add_statement(
    tree: &Tree<'_>,
    line: u32,
    scope: &mut Scope<'_>,
    parsed: &mut Parsed,
) -> Result<(), Fault> {
    let (mut builder, root) = (Builder { scope }, tree.root());
    match root.tag() {
        Some(Tag::Import) => {
            let iri = root.whole(|operands| builder.iri(operands))?;
            parsed.document.imports.push((iri, None));
            parsed.import_lines.push(line);
        }
        Some(Tag::Annotation) => parsed.document.annotations.push(builder.annotation(root)?),
        _ => {
            let (axiom, annotations) = builder.annotated_axiom(root)?;
            parsed.axioms.push((axiom, annotations, line));
        }
    }
    Ok(())
}

/// The axiom that a tree stands for, without its annotations.
pub(super) fn axiom(tree: &Tree<'_>, scope: &mut Scope<'_>) -> Result<Axiom, Fault> {
    Ok(Builder { scope }.annotated_axiom(tree.root())?.0)
}
