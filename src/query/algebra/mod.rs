//! SPARQL 1.1 over entailed facts. `spareval` runs the algebra; this module feeds it.
//!
//! The query is normalised, each basic graph pattern is replaced by a walk over its table of
//! answers ([`compile`]), and a dataset serves those tables on demand ([`dataset`]). A plain
//! selection skips all that.

mod compile;
mod dataset;
mod graph_forms;
mod normalize;
mod run;
#[cfg(test)]
mod tests;
mod walk;

use hashbrown::HashSet;
use oxiri::Iri;
use oxrdf::Variable;
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{TermPattern, TriplePattern};

use super::atoms::placeholder;
use super::outcome::{Form, Outcome, Rows, Slice};
use super::pattern::Translator;
use super::selection::Selection;
use super::text::Source;
use super::{BlankNodes, Context, QueryOptions, Regime};
use crate::model::{Term, Terms};
use crate::syntax::Names;
use crate::{Control, Diagnostic, Error};

enum Head {
    Select,
    Ask,
    Construct(Vec<TriplePattern>),
    Describe,
}

/// A normalised query: its blank nodes are variables whose names start with `_:`.
pub(super) struct Sparql<'a> {
    source: &'a Source,
    head: Head,
    /// Without the outermost `LIMIT` and `OFFSET`.
    pattern: GraphPattern,
    slice: Slice,
    base_iri: Option<Iri<String>>,
    blank_nodes: BlankNodes,
    shared: HashSet<String>,
}

pub(super) fn answer(
    query: Query,
    source: &Source,
    context: Context<'_>,
) -> Result<Outcome, Error> {
    let Context { names, options, control, .. } = context;
    let query = Sparql::new(query, source, names, options, control)?;
    let selection =
        if options.regime == Regime::Owl { query.selection(names, control)? } else { None };
    let (rows, mut notes) = match selection {
        Some(selection) => {
            context.semantics.prepare(control)?;
            selection.evaluate(context)
        }
        None => run::run(&query, context)?,
    };
    let (form, rows) = match &query.head {
        Head::Select => (Form::Select, rows),
        Head::Ask => (Form::Ask, rows),
        Head::Construct(template) => {
            (Form::Graph(graph_forms::construct(template, &rows, context.terms())), Rows::default())
        }
        Head::Describe => {
            let translator = query.translator(names, control);
            (
                Form::Graph(graph_forms::describe(&rows, translator, context, &mut notes)?),
                Rows::default(),
            )
        }
    };
    Ok(Outcome { form, rows, notes })
}

impl<'a> Sparql<'a> {
    pub(super) fn new(
        query: Query,
        source: &'a Source,
        names: &Names,
        options: &QueryOptions,
        control: &Control,
    ) -> Result<Self, Diagnostic> {
        let (head, dataset, pattern, base_iri) = match query {
            Query::Select { dataset, pattern, base_iri } => {
                (Head::Select, dataset, pattern, base_iri)
            }
            Query::Ask { dataset, pattern, base_iri } => (Head::Ask, dataset, pattern, base_iri),
            Query::Describe { dataset, pattern, base_iri } => {
                (Head::Describe, dataset, pattern, base_iri)
            }
            Query::Construct { template, dataset, pattern, base_iri } => {
                (Head::Construct(template), dataset, pattern, base_iri)
            }
        };
        if dataset.is_some() {
            let message = "FROM names a graph, and named graphs are not supported; give the file \
                           with the others and leave the clause out";
            return Err(source.error(source.find("FROM"), message));
        }
        let (mut pattern, mut slice) = match pattern {
            GraphPattern::Slice { inner, start, length } => {
                (*inner, Slice { offset: start, limit: length })
            }
            pattern => (pattern, Slice::default()),
        };
        if matches!(head, Head::Ask) {
            (pattern, slice) = (project(pattern, Vec::new()), slice.at_most(1));
        }
        let blanks = normalize::normalize(&mut pattern, source, names.ontology().terms())?;
        if options.regime == Regime::Owl && options.blank_nodes == BlankNodes::Undistinguished {
            control.warn(blanks.split.iter().map(|name| {
                let message = format!("the blank node {name} links separate patterns, so it only matches what the files name");
                source.note("blank node links patterns", name, message)
            }));
        }
        let (blank_nodes, shared) = (options.blank_nodes, blanks.shared);
        Ok(Self { source, head, pattern, slice, base_iri, blank_nodes, shared })
    }

    fn translator(&'a self, names: &'a Names, control: &'a Control) -> Translator<'a> {
        let Self { source, blank_nodes, ref shared, .. } = *self;
        Translator { names, source, control, blank_nodes, shared }
    }

    /// The query as a selection, if it only projects one basic graph pattern.
    pub(super) fn selection(
        &self,
        names: &Names,
        control: &Control,
    ) -> Result<Option<Selection>, Diagnostic> {
        let (mut pattern, distinct) = match &self.pattern {
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => (&**inner, true),
            pattern => (pattern, false),
        };
        let variables = walk::in_scope(pattern);
        // The inner projection of a subquery must not hide what the outer one lists.
        while let GraphPattern::Project { inner, variables: kept } = pattern {
            if !variables.iter().all(|variable| kept.contains(variable)) {
                return Ok(None);
            }
            pattern = inner;
        }
        let GraphPattern::Bgp { patterns } = pattern else { return Ok(None) };
        let translator = self.translator(names, control);
        let branches = translator.translate(&intern_all(patterns, translator.terms()))?;
        Ok(Some(Selection { variables, branches, distinct, slice: self.slice }))
    }
}

fn project(inner: GraphPattern, variables: Vec<Variable>) -> GraphPattern {
    GraphPattern::Project { inner: Box::new(inner), variables }
}

/// A variable becomes its placeholder.
fn intern(term: &TermPattern, terms: &Terms) -> Term {
    match term {
        TermPattern::NamedNode(iri) => terms.intern(iri.into()),
        TermPattern::BlankNode(blank) => terms.intern(blank.into()),
        TermPattern::Literal(literal) => terms.intern(literal.into()),
        TermPattern::Variable(variable) => Term::Name(placeholder(terms, variable.as_str())),
    }
}

fn parts(triple: &TriplePattern) -> [TermPattern; 3] {
    [triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()]
}

fn intern_all(triples: &[TriplePattern], terms: &Terms) -> Vec<[Term; 3]> {
    triples.iter().map(|triple| parts(triple).map(|term| intern(&term, terms))).collect()
}
