//! The result of a query.

use std::fmt;
use std::sync::Arc;

use oxrdf::{NamedOrBlankNodeRef, TermRef, TripleRef, Variable};

use crate::Halt;
use crate::model::{Term, Terms};
use crate::query::{Form, Outcome};

/// What a query gave: rows, a truth value or a graph. Everything in it is entailed, and unless
/// [`halt`](Self::halt) says otherwise nothing is missing.
#[derive(Clone)]
pub struct Answers {
    terms: Arc<Terms>,
    pub(super) outcome: Outcome,
}

/// The shape of a query's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnswerKind {
    /// `SELECT`, or a rule with variables in its head: see [`Answers::rows`].
    Rows,
    /// `ASK`, or a rule with an empty head: see [`Answers::boolean`].
    Boolean,
    /// `CONSTRUCT` or `DESCRIBE`: see [`Answers::triples`].
    Graph,
}

/// One answer, which binds some or all of the variables.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    terms: &'a Terms,
    variables: &'a [Variable],
    cells: &'a [Option<Term>],
}

impl Answers {
    pub(crate) fn new(terms: Arc<Terms>, outcome: Outcome) -> Self {
        Self { terms, outcome }
    }

    /// Whether the result is rows, a truth value or a graph.
    pub fn kind(&self) -> AnswerKind {
        match self.outcome.form {
            Form::Select => AnswerKind::Rows,
            Form::Ask => AnswerKind::Boolean,
            Form::Graph(_) => AnswerKind::Graph,
        }
    }

    /// The columns, in the order of the query's head.
    pub fn variables(&self) -> &[Variable] {
        &self.outcome.rows.variables
    }

    /// The number of rows or of triples. A true boolean query has one empty row.
    pub fn len(&self) -> usize {
        match &self.outcome.form {
            Form::Graph(triples) => triples.len(),
            _ => self.outcome.rows.height,
        }
    }

    /// Whether there are neither rows nor triples.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rows, in an order that is the same on every run.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        let rows = &self.outcome.rows;
        rows.iter().map(|cells| Row { terms: &self.terms, variables: &rows.variables, cells })
    }

    /// The verdict on a boolean query; `None` if it stayed open, or the query is of another kind.
    pub fn boolean(&self) -> Option<bool> {
        let decided = !self.is_empty() || self.halt().is_none();
        (self.kind() == AnswerKind::Boolean && decided).then_some(!self.is_empty())
    }

    /// The triples of a `CONSTRUCT` or `DESCRIBE` query.
    pub fn triples(&self) -> impl Iterator<Item = TripleRef<'_>> + Clone {
        let triples = match &self.outcome.form {
            Form::Graph(triples) => triples.as_slice(),
            _ => &[],
        };
        triples.iter().filter_map(|triple| {
            let [subject, predicate, object] = triple.map(|term| self.terms.to_rdf(term));
            let subject: NamedOrBlankNodeRef<'_> = match subject {
                TermRef::NamedNode(iri) => iri.into(),
                TermRef::BlankNode(blank) => blank.into(),
                TermRef::Literal(_) => return None,
            };
            let TermRef::NamedNode(predicate) = predicate else { return None };
            Some(TripleRef::new(subject, predicate, object))
        })
    }

    /// Why answers may be missing.
    pub fn halt(&self) -> Option<&Halt> {
        self.outcome.notes.halt.as_ref()
    }

    /// The candidates that could be neither proved nor refuted. Each binds the variables of the
    /// pattern in which it arose.
    pub fn undecided(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.outcome.notes.undecided.iter().flat_map(|rows| {
            rows.iter().map(|cells| Row { terms: &self.terms, variables: &rows.variables, cells })
        })
    }

    /// How the query was evaluated, line by line, if the options asked for it.
    pub fn plan(&self) -> &[String] {
        &self.outcome.notes.plan
    }
}

impl<'a> Row<'a> {
    /// The value of a variable, named with or without its `?`.
    pub fn get(self, variable: &str) -> Option<TermRef<'a>> {
        let name = variable.trim_start_matches(['?', '$']);
        self.bindings().find(|(variable, _)| variable.as_str() == name).map(|(_, term)| term)
    }

    /// One value for each column; `None` where the variable is unbound.
    pub fn values(self) -> impl ExactSizeIterator<Item = Option<TermRef<'a>>> + Clone {
        self.cells.iter().map(|cell| cell.map(|term| self.terms.to_rdf(term)))
    }

    /// The bound variables with their values.
    pub fn bindings(self) -> impl Iterator<Item = (&'a Variable, TermRef<'a>)> + Clone {
        let columns = self.variables.iter().zip(self.values());
        columns.filter_map(|(variable, value)| Some((variable, value?)))
    }
}

impl fmt::Display for Row<'_> {
    /// `?x=<iri> ?n="1"`
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (variable, term)) in self.bindings().enumerate() {
            write!(f, "{}{variable}={term}", if position == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Row({self})")
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answers")
            .field("kind", &self.kind())
            .field("len", &self.len())
            .field("halt", &self.halt())
            .finish_non_exhaustive()
    }
}
