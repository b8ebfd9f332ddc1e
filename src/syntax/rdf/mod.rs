//! RDF: its syntaxes, and the mapping between graphs and OWL 2 in both directions
//! (<https://www.w3.org/TR/owl2-mapping-to-rdf/>).
//!
//! A graph can only be read once the kinds of its names are known, and those may be declared in
//! another file. So all files are parsed to triples first, then [`Kinds`] are settled over all of
//! them, and then each graph is mapped. Every triple ends up in an axiom or in a warning.

mod axioms;
mod expressions;
mod graph;
mod header;
mod kinds;
mod mapping;
pub(super) mod parse;
mod properties;
mod restrictions;
mod reverse;
mod rules;
mod structure;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use expressions::Expressions;
pub(crate) use graph::graph;
pub(super) use header::read_header;
pub(crate) use kinds::Kinds;
pub(crate) use mapping::MALFORMED_AXIOM;
pub(super) use mapping::map_graph;
pub(crate) use structure::builds_expression;
pub(crate) use writer::write_turtle;

use crate::model::vocabulary::*;
use crate::model::{Characteristic, NameId, Term, Terms};

/// A triple, with the line that states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Triple {
    pub(crate) subject: NameId,
    pub(crate) predicate: NameId,
    pub(crate) object: Term,
    pub(crate) line: u32,
}

const STANDARD_PREFIXES: [(&str, &str); 5] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("swrl", SWRL), ("xsd", XSD)];

/// Whether the node names an entity: it is an IRI, or a query's variable.
fn is_named(terms: &Terms, node: NameId) -> bool {
    !terms.is_blank(node) || terms.name(node).starts_with('?')
}

/// A term as messages show it.
fn show(terms: &Terms, term: Term) -> String {
    let name = match term {
        Term::Name(name) if terms.is_blank(name) && is_named(terms, name) => {
            return terms.name(name).into();
        }
        Term::Name(name) if terms.is_blank(name) => return "[…]".into(),
        Term::Name(name) => terms.name(name),
        Term::Literal(literal) => {
            return format!(
                "{:?}",
                terms.literal(literal).lexical.chars().take(60).collect::<String>()
            );
        }
    };
    let prefixed =
        |&(prefix, space): &(&str, &str)| Some(format!("{prefix}:{}", name.strip_prefix(space)?));
    STANDARD_PREFIXES.iter().find_map(prefixed).unwrap_or_else(|| format!("<{name}>"))
}

/// In the order of [`Characteristic`].
const CHARACTERISTICS: [(NameId, Characteristic); 7] = [
    (OWL_FUNCTIONAL_PROPERTY, Characteristic::Functional),
    (OWL_INVERSE_FUNCTIONAL_PROPERTY, Characteristic::InverseFunctional),
    (OWL_REFLEXIVE_PROPERTY, Characteristic::Reflexive),
    (OWL_IRREFLEXIVE_PROPERTY, Characteristic::Irreflexive),
    (OWL_SYMMETRIC_PROPERTY, Characteristic::Symmetric),
    (OWL_ASYMMETRIC_PROPERTY, Characteristic::Asymmetric),
    (OWL_TRANSITIVE_PROPERTY, Characteristic::Transitive),
];

/// What being of this type says about a property.
fn characteristic(class: NameId) -> Option<Characteristic> {
    CHARACTERISTICS.iter().find(|&&(known, _)| known == class).map(|&(_, found)| found)
}
