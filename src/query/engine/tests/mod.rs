//! Worked examples with known answers, and the strategies against each other on random input.

mod atoms;
mod random;
mod shapes;

use std::sync::Arc;

use super::{Settings, Strategy, Table, evaluate};
use crate::Control;
use crate::model::{Ontology, Term};
use crate::query::{ConjunctiveQuery, QueryOptions, Source, conjunctive_form};
use crate::reasoner::Reasoner;
use crate::reasoner::tests::parse;
use crate::syntax::Names;

const STRATEGIES: [Strategy; 3] = [Strategy::Auto, Strategy::Iterative, Strategy::Naive];

struct Base {
    reasoner: Reasoner,
    names: Names,
}

fn rows(table: &Table) -> impl Iterator<Item = &[Term]> {
    (0..table.height).map(|at| &table.cells[at * table.width..(at + 1) * table.width])
}

impl Base {
    fn new(ontology: Ontology) -> Self {
        let ontology = Arc::new(ontology);
        Self { reasoner: Reasoner::new(ontology.clone()), names: Names::new(ontology) }
    }

    fn of(axioms: &str) -> Self {
        let base = Self::new(parse(axioms));
        assert_eq!(base.reasoner.is_consistent(&Control::new()), Ok(true));
        base
    }

    fn query(&self, text: &str) -> ConjunctiveQuery {
        let source = Source::new(text, "query");
        conjunctive_form(&source, &self.names, &QueryOptions::default(), &Control::new()).unwrap()
    }

    fn run(&self, query: &ConjunctiveQuery, strategy: Strategy, control: &Control) -> Table {
        let settings = Settings { strategy, limit: None, plan: true };
        evaluate(&self.reasoner, &self.names, query, settings, control)
    }

    /// The rows, sorted, as in `a b, a c`; the empty row is `()`.
    fn show(&self, table: &Table) -> String {
        let term = |&term: &Term| match term {
            Term::Name(name) => self.names.display(name).trim_start_matches("owl:").to_owned(),
            Term::Literal(literal) => self.names.ontology().terms().literal(literal).lexical.into(),
        };
        let row = |row: &[Term]| match row {
            [] => "()".into(),
            _ => row.iter().map(term).collect::<Vec<_>>().join(" "),
        };
        let mut rows: Vec<_> = rows(table).map(row).collect();
        rows.sort();
        rows.join(", ")
    }

    /// Every strategy gives exactly these rows, whose columns are in the order of first use.
    #[track_caller]
    fn answers(&self, query: &str, expected: &str) {
        for strategy in STRATEGIES {
            let table = self.run(&self.query(query), strategy, &Control::new());
            assert_eq!(table.halt, None, "{query} by {strategy:?}");
            assert_eq!(self.show(&table), expected, "{query} by {strategy:?}: {:#?}", table.plan);
        }
    }

    /// The table by `auto`, and the tableau calls that it took beyond the consistency check.
    fn counted(&self, query: &str) -> (Table, u64) {
        let control = Control::new();
        (self.run(&self.query(query), Strategy::Auto, &control), control.tableau_calls())
    }
}
