//! Runs a query through `spareval`, and collects the rows that can be trusted.

use spareval::{QueryEvaluationError, QueryEvaluator, QueryResults};
use spargebra::Query;
use spargebra::algebra::GraphPattern;

use super::dataset::Dataset;
use super::{Sparql, compile, project, walk};
use crate::query::Context;
use crate::query::atoms::is_blank_variable;
use crate::query::outcome::{Notes, Rows};
use crate::query::selection::widened;
use crate::query::text::Source;
use crate::{Diagnostic, Error};

pub(super) fn run(query: &Sparql<'_>, context: Context<'_>) -> Result<(Rows, Notes), Error> {
    let Context { names, options, control, .. } = context;
    let graph = context.graphs.get(options.regime, names.ontology(), control)?;
    let mut variables = walk::in_scope(&query.pattern);
    variables.retain(|variable| !is_blank_variable(variable.as_str()));
    let mut pattern = query.pattern.clone();
    // The first rows of an ordering are only right if no row is missing.
    let ordered = is_ordered(&pattern);
    let ranked = ordered && (query.slice.offset > 0 || query.slice.limit.is_some());
    let sources = compile::compile(&mut pattern, !ranked, query.translator(names, control), graph)?;
    if graph.is_none() {
        context.semantics.prepare(control)?;
    }
    if walk::in_scope(&pattern) != variables {
        pattern = project(pattern, variables);
    }
    let compiled = Query::Select { dataset: None, pattern, base_iri: query.base_iri.clone() };

    // To stop early, take only some rows of each pattern, and more if that was not enough.
    let wanted = query.slice.end();
    let mut cap = wanted.map(widened);
    let mut dataset = Dataset::new(context, &sources, graph, cap);
    loop {
        let rows = solutions(&compiled, &dataset, wanted, context)
            .map_err(|error| refusal(&error, query.source))?;
        let filled = wanted.is_some_and(|wanted| rows.height >= wanted);
        cap =
            cap.map(widened).filter(|_| !filled && dataset.capped.get() && !dataset.stopped.get());
        match (cap, control.check()) {
            (Some(cap), Ok(())) => dataset.widen(cap),
            (_, time) => {
                let mut notes = dataset.notes.into_inner();
                notes.halt = notes.halt.or(time.err().filter(|_| cap.is_some()));
                if filled {
                    notes.settle();
                }
                return Ok((rows.slice(query.slice), notes));
            }
        }
    }
}

fn is_ordered(pattern: &GraphPattern) -> bool {
    use GraphPattern::*;
    match pattern {
        Project { inner, .. } | Distinct { inner } | Reduced { inner } => is_ordered(inner),
        _ => matches!(pattern, OrderBy { .. }),
    }
}

fn solutions(
    query: &Query,
    dataset: &Dataset<'_>,
    wanted: Option<usize>,
    context: Context<'_>,
) -> Result<Rows, QueryEvaluationError> {
    let evaluator = QueryEvaluator::new();
    let QueryResults::Solutions(solutions) = evaluator.prepare(query).execute(dataset)? else {
        return Ok(Rows::default());
    };
    let mut rows = Rows::new(solutions.variables().to_vec());
    for solution in solutions.take(wanted.unwrap_or(usize::MAX)) {
        // A row that comes after the stop may rest on the absence of what was never looked at.
        if !dataset.step() {
            break;
        }
        let intern = |term: &oxrdf::Term| context.terms().intern(term.as_ref());
        rows.push(solution?.values().iter().map(|value| value.as_ref().map(intern)));
    }
    Ok(rows)
}

fn refusal(error: &QueryEvaluationError, source: &Source) -> Diagnostic {
    let offset = match error {
        QueryEvaluationError::UnsupportedCustomFunction(name) => source.find(name.as_str()),
        _ => 0,
    };
    source.error(offset, error.to_string())
}
