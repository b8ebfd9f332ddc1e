//! The query languages, SPARQL's algebra and the regimes, through the public API.

mod algebra;
mod errors;
mod languages;
mod regimes;

use owlq::{AnswerKind, Answers, Control, KnowledgeBase, Query, QueryOptions, Regime};

const MANUAL: &str = include_str!("../../../docs/queries.md");

const PREFIXES: &str = "@prefix : <http://example.org/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .";

fn turtle(text: &str) -> KnowledgeBase {
    KnowledgeBase::from_text(&format!("{PREFIXES}\n{text}")).unwrap()
}

/// The ontology of the manual.
fn family() -> KnowledgeBase {
    let block = MANUAL.split("```").find_map(|block| block.strip_prefix("ttl file=family.ttl"));
    KnowledgeBase::from_text(block.unwrap()).unwrap()
}

fn regime(regime: Regime) -> QueryOptions {
    let mut options = QueryOptions::default();
    options.regime = regime;
    options
}

/// A term without its namespace, datatype and quotes.
fn short(term: owlq::oxrdf::TermRef<'_>) -> String {
    match term {
        owlq::oxrdf::TermRef::Literal(literal) => literal.value().to_owned(),
        owlq::oxrdf::TermRef::BlankNode(_) => "_".to_owned(),
        iri => iri.to_string().rsplit(['/', '#']).next().unwrap().trim_end_matches('>').to_owned(),
    }
}

/// One line for each row or triple, in the order of the result; `-` is unbound.
fn lines(answers: &Answers) -> Vec<String> {
    match answers.kind() {
        AnswerKind::Boolean => vec![answers.boolean().unwrap().to_string()],
        AnswerKind::Graph => (answers.triples())
            .map(|t| [t.subject.into(), t.predicate.into(), t.object].map(short).join(" "))
            .collect(),
        AnswerKind::Rows => (answers.rows())
            .map(|row| {
                row.values().map(|v| v.map_or("-".into(), short)).collect::<Vec<_>>().join(" ")
            })
            .collect(),
        other => panic!("no test expects {other:?}"),
    }
}

/// The sorted lines of an exact result, joined by commas.
fn ask_with(kb: &KnowledgeBase, text: &str, options: &QueryOptions) -> String {
    let answers = kb.evaluate(&Query::new(text, "q"), options, &Control::new());
    let answers = answers.unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(answers.halt(), None, "{text}");
    let mut lines = lines(&answers);
    lines.sort();
    lines.join(", ")
}

fn ask(kb: &KnowledgeBase, text: &str) -> String {
    ask_with(kb, text, &QueryOptions::default())
}

/// Checks each query against its sorted rows.
fn check(kb: &KnowledgeBase, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        assert_eq!(ask(kb, query), *expected, "{query}");
    }
}
