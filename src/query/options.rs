//! The choices that a caller has about a query.

use super::engine::Strategy;

/// How a query is read and evaluated.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QueryOptions {
    /// How each conjunction of atoms is evaluated.
    pub strategy: Strategy,
    /// What counts as following from the files.
    pub regime: Regime,
    /// What the blank nodes of a query match.
    pub blank_nodes: BlankNodes,
    /// Whether to record the plan.
    pub plan: bool,
}

/// An entailment regime: <https://www.w3.org/TR/sparql11-entailment/>.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regime {
    /// The direct semantics of OWL 2.
    #[default]
    Owl,
    /// The stated triples, closed under the rules of RDF Schema.
    Rdfs,
    /// The stated triples, and that each predicate is an `rdf:Property`.
    Rdf,
    /// The stated triples.
    Simple,
}

/// What blank nodes, and the variables that a rule's head leaves out, match under [`Regime::Owl`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BlankNodes {
    /// Any element, named or not.
    #[default]
    Undistinguished,
    /// What the files name, as in the W3C regime.
    Named,
}
