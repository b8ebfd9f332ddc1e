//! Unions of conjunctive queries with projection, `DISTINCT` and `LIMIT`. The rule and atom forms
//! and plain SPARQL selections need nothing more, so their rows never leave interned ids.

use oxrdf::Variable;

use super::engine::{Settings, Table};
use super::outcome::{Notes, Rows, Slice};
use super::{ConjunctiveQuery, Context, Operand, Predicate, QueryAtom, VariableId};
use crate::model::{Term, Terms};

/// One alternative of a union.
#[derive(Clone, Default)]
pub(super) struct Branch {
    pub(super) query: ConjunctiveQuery,
    /// Variables that have one value throughout the branch, and are not in `query`.
    pub(super) constants: Vec<(String, Term)>,
    /// Variables that may not be bound to a blank node.
    pub(super) iris: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct Selection {
    pub(super) variables: Vec<Variable>,
    pub(super) branches: Vec<Branch>,
    pub(super) distinct: bool,
    pub(super) slice: Slice,
}

/// The next bound on the rows of each pattern, after one that did not give enough answers.
pub(super) fn widened(cap: usize) -> usize {
    cap.saturating_mul(32).max(1024)
}

impl Selection {
    pub(super) fn evaluate(&self, context: Context<'_>) -> (Rows, Notes) {
        let wanted = self.slice.end();
        let mut cap = wanted;
        loop {
            let (rows, mut notes, capped) = self.attempt(cap, context);
            let filled = wanted.is_some_and(|wanted| rows.height >= wanted);
            if filled {
                notes.settle();
            }
            if filled || !capped || context.control.check().is_err() {
                if capped && !filled {
                    notes.halt = notes.halt.or(context.control.check().err());
                }
                return (rows.slice(self.slice), notes);
            }
            cap = cap.map(widened);
        }
    }

    /// Takes at most `cap` answers from each branch, and tells whether one may have had more.
    fn attempt(&self, cap: Option<usize>, context: Context<'_>) -> (Rows, Notes, bool) {
        let mut rows = Rows::new(self.variables.clone());
        let (mut notes, mut capped) = (Notes::default(), false);
        let options = context.options;
        let settings = Settings { strategy: options.strategy, limit: cap, plan: options.plan };
        for branch in &self.branches {
            if self.slice.end().is_some_and(|wanted| rows.height >= wanted) {
                break;
            }
            let table = context.semantics.evaluate(&branch.query, settings, context.control);
            capped |= cap.is_some_and(|cap| table.height >= cap);
            branch.append(&table, &mut rows, context.terms());
            notes.absorb(branch.notes(table));
            if self.distinct && cap.is_some() {
                rows = rows.distinct();
            }
        }
        if self.distinct && cap.is_none() && self.can_repeat() {
            rows = rows.distinct();
        }
        (rows, notes, capped)
    }

    /// Leaves out most rows whose first column is not this individual, and none in which it is.
    pub(super) fn narrow(&mut self, individual: Term) {
        let Some(first) = self.variables.first() else { return };
        for Branch { query, .. } in &mut self.branches {
            if let Some(position) =
                query.variables.iter().position(|known| known.name == first.as_str())
            {
                let operands =
                    vec![Operand::Variable(VariableId(position as u32)), Operand::Term(individual)];
                query.atoms.push(QueryAtom { predicate: Predicate::SameAs, operands });
            }
        }
    }

    fn can_repeat(&self) -> bool {
        let [only] = self.branches.as_slice() else { return true };
        only.columns().any(|name| self.variables.iter().all(|variable| variable.as_str() != name))
    }
}

impl Branch {
    /// The names of the columns that evaluating the query gives.
    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        let distinguished = self.query.variables.iter().filter(|variable| variable.distinguished);
        distinguished.map(|variable| variable.name.as_str())
    }

    fn append(&self, table: &Table, rows: &mut Rows, terms: &Terms) {
        let column = |name: &str| self.columns().position(|column| column == name);
        let constant = |name: &str| self.constants.iter().find(|(fixed, _)| fixed == name);
        let sources: Vec<_> = (rows.variables.iter().map(Variable::as_str))
            .map(|name| (column(name), constant(name).map(|&(_, term)| term)))
            .collect();
        let iris: Vec<_> = self.iris.iter().filter_map(|name| column(name)).collect();
        let is_blank = |term| matches!(term, Term::Name(name) if terms.is_blank(name));
        for row in table.rows() {
            if !iris.iter().any(|&column| is_blank(row[column])) {
                rows.push(sources.iter().map(|&(at, fixed)| at.map(|at| row[at]).or(fixed)));
            }
        }
    }

    fn notes(&self, table: Table) -> Notes {
        let mut open = Rows::new(self.columns().map(Variable::new_unchecked).collect());
        table.undecided.into_iter().for_each(|row| open.push(row.into_iter().map(Some)));
        let undecided = if open.height == 0 { Vec::new() } else { vec![open] };
        Notes { halt: table.halt, undecided, plan: table.plan }
    }
}

impl From<ConjunctiveQuery> for Branch {
    fn from(query: ConjunctiveQuery) -> Self {
        Self { query, ..Self::default() }
    }
}
