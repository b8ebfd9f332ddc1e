use std::sync::Arc;

use crate::model::Term;
use crate::query::engine::{Settings, Table};
use crate::query::*;
use crate::reasoner::Reasoner;
use crate::syntax::{Names, load_text};
use crate::{Control, Error, Halt};

/// Leaves the last answer undecided in every pattern that mentions the class `Hard`.
struct Doubtful<'a>(Entailed<'a>);

impl Semantics for Doubtful<'_> {
    fn prepare(&self, control: &Control) -> Result<(), Error> {
        self.0.prepare(control)
    }

    fn evaluate(&self, query: &ConjunctiveQuery, settings: Settings, control: &Control) -> Table {
        let hard = self.0.names.ontology().terms().iri("http://example.org/Hard");
        let mut table = self.0.evaluate(query, Settings { limit: None, ..settings }, control);
        if query.atoms.iter().any(|atom| atom.operands.contains(&Operand::Term(Term::Name(hard)))) {
            table.height -= 1;
            table.undecided.push(table.cells.split_off(table.height * table.width));
            table.halt = Some(Halt::Undecided("too hard".to_owned()));
        }
        table
    }
}

/// The number of rows, and whether they are said to be incomplete.
fn rows(text: &str) -> (usize, bool) {
    let facts = "@prefix : <http://example.org/> . :a a :Hard, :Easy . :b a :Hard, :Easy .";
    let ontology = Arc::new(load_text("facts", facts).unwrap().ontology);
    let (names, reasoner) = (&Names::new(ontology.clone()), &Reasoner::new(ontology));
    let context = Context {
        names,
        semantics: &Doubtful(Entailed { reasoner, names }),
        graphs: &Graphs::default(),
        options: &QueryOptions::default(),
        control: &Control::new(),
    };
    let outcome = answer(&Source::new(text, "query"), context).unwrap();
    (outcome.rows.height, outcome.notes.halt.is_some())
}

#[test]
fn an_incomplete_pattern_still_gives_its_rows_where_that_is_safe() {
    assert_eq!(rows("SELECT * { ?x a :Hard }"), (1, true));
    assert_eq!(rows("SELECT * { ?x a :Hard FILTER(isIRI(?x)) } ORDER BY ?x"), (1, true));
    assert_eq!(rows("SELECT * { { ?x a :Hard } UNION { ?x a :Easy } }"), (3, true));
    assert_eq!(rows("ASK { ?x a :Hard FILTER(isIRI(?x)) }"), (1, false));
}

#[test]
fn no_row_rests_on_what_an_incomplete_pattern_lacks() {
    for query in [
        "SELECT * { ?x a :Easy FILTER NOT EXISTS { ?x a :Hard } }",
        "SELECT * { ?x a :Easy MINUS { ?x a :Hard } }",
        "SELECT * { ?x a :Easy OPTIONAL { ?x a :Hard, ?c } }",
        "SELECT * { ?x a :Easy BIND(EXISTS { ?x a :Hard } AS ?hard) }",
        "SELECT (COUNT(*) AS ?n) { ?x a :Hard }",
        "SELECT * { ?x a :Hard } ORDER BY DESC(?x) LIMIT 1",
        "SELECT * { { SELECT ?x { ?x a :Hard } ORDER BY DESC(?x) LIMIT 1 } }",
        "ASK { ?x a :Easy FILTER NOT EXISTS { ?x a :Hard } }",
    ] {
        assert_eq!(rows(query), (0, true), "{query}");
    }
}
