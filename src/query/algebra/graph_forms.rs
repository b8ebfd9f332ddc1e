//! The queries whose result is a graph.

use hashbrown::{HashMap, HashSet};
use spargebra::term::{TermPattern, TriplePattern};

use super::dataset::as_triples;
use super::{compile, intern, parts};
use crate::Error;
use crate::model::vocabulary::*;
use crate::model::{Term, Terms};
use crate::query::Context;
use crate::query::outcome::{Notes, Rows};
use crate::query::pattern::Translator;
use crate::query::regime::Graph;

/// Beyond this many resources, it is cheaper to find all triples at once.
const FEW_RESOURCES: usize = 64;

/// <https://www.w3.org/TR/sparql11-query/#construct>
pub(super) fn construct(template: &[TriplePattern], rows: &Rows, terms: &Terms) -> Vec<[Term; 3]> {
    let template: Vec<_> = template.iter().map(parts).collect();
    let mut triples = Vec::new();
    for (number, row) in rows.iter().enumerate() {
        let mut fresh = HashMap::new();
        let mut fill = |part: &TermPattern| match part {
            TermPattern::Variable(variable) => {
                row[rows.variables.iter().position(|v| v == variable)?]
            }
            TermPattern::BlankNode(blank) => {
                let label = format!("row{number}n{}", fresh.len());
                Some(*fresh.entry(blank.clone()).or_insert_with(|| Term::Name(terms.blank(&label))))
            }
            constant => Some(intern(constant, terms)),
        };
        triples
            .extend(template.iter().filter_map(|[s, p, o]| Some([fill(s)?, fill(p)?, fill(o)?])));
    }
    triples.retain(
        |triple| matches!(triple, [Term::Name(_), Term::Name(p), _] if !terms.is_blank(*p)),
    );
    first_of_each(triples)
}

/// The triples whose subject is a value in the rows.
pub(super) fn describe(
    rows: &Rows,
    translator: Translator<'_>,
    context: Context<'_>,
    notes: &mut Notes,
) -> Result<Vec<[Term; 3]>, Error> {
    let values = rows.iter().flatten().flatten().copied();
    let resources = first_of_each(values.filter(|term| matches!(term, Term::Name(_))).collect());
    let Context { names, options, control, .. } = context;
    if let Some(graph) = context.graphs.get(options.regime, names.ontology(), control)? {
        return Ok(bounded_description(graph, resources, context.terms()));
    }
    let subjects = match resources.len() {
        ..=FEW_RESOURCES => resources.iter().copied().map(Some).collect(),
        _ => vec![None],
    };
    let mut found = Vec::new();
    for subject in subjects {
        let (rows, more) = compile::triples(translator, subject, None)?.evaluate(context);
        notes.absorb(more);
        found.extend(as_triples(&rows).filter(|&triple| !is_trivial(triple)));
    }
    let graph = Graph::new(found);
    Ok(resources
        .into_iter()
        .flat_map(|subject| graph.matching([Some(subject), None, None]))
        .collect())
}

/// With the triples of the blank nodes that the resources lead to.
fn bounded_description(graph: &Graph, mut resources: Vec<Term>, terms: &Terms) -> Vec<[Term; 3]> {
    let mut seen: HashSet<_> = resources.iter().copied().collect();
    let mut triples = Vec::new();
    resources.reverse();
    while let Some(subject) = resources.pop() {
        for triple @ [_, _, object] in graph.matching([Some(subject), None, None]) {
            triples.push(triple);
            if matches!(object, Term::Name(name) if terms.is_blank(name)) && seen.insert(object) {
                resources.push(object);
            }
        }
    }
    triples
}

/// Whether the triple only says that something equals itself.
fn is_trivial([subject, predicate, object]: [Term; 3]) -> bool {
    let reflexive = [
        OWL_SAME_AS,
        RDFS_SUB_CLASS_OF,
        OWL_EQUIVALENT_CLASS,
        RDFS_SUB_PROPERTY_OF,
        OWL_EQUIVALENT_PROPERTY,
    ];
    subject == object && reflexive.map(Term::Name).contains(&predicate)
}

fn first_of_each<T: Copy + Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.retain(|&item| seen.insert(item));
    items
}
