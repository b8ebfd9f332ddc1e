//! The regimes that match triples instead of axioms: simple, RDF and RDFS entailment.

mod closure;
mod graph;

use std::sync::OnceLock;

use oxrdf::Variable;
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

pub(super) use self::graph::Graph;
use super::atoms::{AtomKind, RdfForm};
use super::selection::{Branch, Selection};
use super::{Operand, QueryAtom, Regime};
use crate::model::vocabulary::RDF_TYPE;
use crate::model::{Ontology, Term, Terms};
use crate::{Control, Halt, syntax};

/// The graph of one ontology under each regime, made when first needed.
#[derive(Default)]
pub(crate) struct Graphs {
    simple: OnceLock<Graph>,
    rdf: OnceLock<Graph>,
    rdfs: OnceLock<Graph>,
}

impl Graphs {
    /// `None` for the direct semantics, which has no graph.
    pub(super) fn get(
        &self,
        regime: Regime,
        ontology: &Ontology,
        control: &Control,
    ) -> Result<Option<&Graph>, Halt> {
        let cached = match regime {
            Regime::Owl => return Ok(None),
            Regime::Rdfs => &self.rdfs,
            Regime::Rdf => &self.rdf,
            Regime::Simple => &self.simple,
        };
        if let Some(graph) = cached.get() {
            return Ok(Some(graph));
        }
        let (terms, stated) = (ontology.terms(), syntax::graph(ontology));
        let triples = match regime {
            Regime::Rdfs => closure::rdfs(terms, closure::rdf(terms, stated), control)?,
            Regime::Rdf => closure::rdf(terms, stated),
            _ => stated,
        };
        Ok(Some(cached.get_or_init(|| Graph::new(triples))))
    }
}

/// A query in rule or atom form as SPARQL. It fails on atoms that are not one triple.
pub(super) fn to_sparql(
    selection: &Selection,
    boolean: bool,
    terms: &Terms,
) -> Result<Query, String> {
    let mut branches = Vec::new();
    for branch in &selection.branches {
        let patterns = branch.query.atoms.iter().map(|atom| {
            triple(atom, branch, terms).ok_or_else(|| {
                let name = AtomKind::of(atom.predicate).map_or("comparison", |kind| kind.name);
                format!("this {name} atom is not a single triple, so it needs the owl regime")
            })
        });
        branches.push(GraphPattern::Bgp { patterns: patterns.collect::<Result<_, _>>()? });
    }
    let union = |left, right| GraphPattern::Union { left: Box::new(left), right: Box::new(right) };
    let inner = Box::new(branches.into_iter().reduce(union).unwrap_or_default());
    let mut inner =
        Box::new(GraphPattern::Project { inner, variables: selection.variables.clone() });
    if selection.distinct {
        inner = Box::new(GraphPattern::Distinct { inner });
    }
    let pattern =
        GraphPattern::Slice { inner, start: selection.slice.offset, length: selection.slice.limit };
    let (dataset, base_iri) = (None, None);
    Ok(if boolean {
        Query::Ask { dataset, pattern, base_iri }
    } else {
        Query::Select { dataset, pattern, base_iri }
    })
}

fn triple(atom: &QueryAtom, branch: &Branch, terms: &Terms) -> Option<TriplePattern> {
    let term = |operand| match operand {
        Operand::Term(term) => Some(TermPattern::from(terms.to_rdf(term).into_owned())),
        Operand::Variable(id) => {
            Some(Variable::new_unchecked(&branch.query.variables[id.index()].name).into())
        }
        _ => None,
    };
    let name = |name| Operand::Term(Term::Name(name));
    let [subject, predicate, object] = match (AtomKind::of(atom.predicate)?.rdf, &atom.operands[..])
    {
        (RdfForm::Link(predicate), &[subject, object]) => [subject, name(predicate), object],
        (RdfForm::Member(class), &[subject]) => [subject, name(RDF_TYPE), name(class)],
        (RdfForm::Triple, &[subject, predicate, object]) => [subject, predicate, object],
        _ => return None,
    };
    let predicate: NamedNodePattern = match term(predicate)? {
        TermPattern::NamedNode(iri) => iri.into(),
        TermPattern::Variable(variable) => variable.into(),
        _ => return None,
    };
    Some(TriplePattern { subject: term(subject)?, predicate, object: term(object)? })
}
