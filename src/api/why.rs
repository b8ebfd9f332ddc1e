//! Why something is an answer.

use super::stated::Presenter;
use super::{BlankNodes, Explanation, Justification, KnowledgeBase, Query, QueryOptions, Step};
use crate::explain::why::{Asker, Why};
use crate::explain::{Found, Search};
use crate::model::{AxiomId, Term};
use crate::query::engine::{self, Settings};
use crate::query::{self, ConjunctiveQuery, Entailed, Semantics, Variable};
use crate::reasoner::Goal;
use crate::syntax::manchester;
use crate::{Control, Error, Halt};

/// If distinguished variables are left open, how many of their bindings are explained.
const BINDINGS: usize = 256;

/// Which answer to ask about. The default is any answer, and one justification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WhyOptions {
    /// Variables, each with a name or a literal as a query would write it.
    pub bindings: Vec<(String, String)>,
    /// How many justifications to find at most; `None` for all.
    pub max: Option<usize>,
    /// What the blank nodes of the query match.
    pub blank_nodes: BlankNodes,
}

impl Default for WhyOptions {
    fn default() -> Self {
        Self { bindings: Vec::new(), max: Some(1), blank_nodes: BlankNodes::default() }
    }
}

/// What a variable without a binding matches, by the axioms of one [`Justification`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The variable as the query writes it.
    pub variable: String,
    /// In Manchester syntax. Several mean that it is one or another, by cases; none, that it need
    /// not have a name.
    pub values: Vec<String>,
}

/// The goals of which one follows if a query has an answer.
pub(super) struct Alternatives {
    goals: Vec<Goal>,
    is_whole: bool,
    halt: Option<Halt>,
}

impl Alternatives {
    /// The goals, if none is missing.
    pub(super) fn whole(self) -> Result<Vec<Goal>, Halt> {
        let too_many = || Halt::Undecided("too many answers are left open; bind more".into());
        if self.is_whole { Ok(self.goals) } else { Err(self.halt.unwrap_or_else(too_many)) }
    }
}

impl KnowledgeBase {
    /// Finds minimal sets of axioms that give a query an answer with these bindings, and shows each
    /// to `report` as soon as it is found. The query must be one conjunction of atoms or triples.
    ///
    /// ```
    /// use owlq::{Control, KnowledgeBase, Query, WhyOptions};
    ///
    /// let kb = KnowledgeBase::load(["data/zoo.ttl"])?;
    /// let query = Query::new("Q(?k) <- caresFor(?k, ?a), Lion(?a)", "query");
    /// let mut options = WhyOptions::default();
    /// options.bindings.push(("k".into(), "omar".into()));
    /// let found = kb.why(&query, &options, &Control::new(), |_| {})?;
    /// assert_eq!(found.justifications[0].axioms().len(), 2);
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn why(
        &self,
        query: &Query,
        options: &WhyOptions,
        control: &Control,
        mut report: impl FnMut(&Justification),
    ) -> Result<Explanation, Error> {
        let query = self.bound_query(query, options, control)?;
        self.require_consistent(control)?;
        let entailed = Entailed { reasoner: &self.reasoner, names: &self.names };
        let mut alternatives = self.alternatives(&entailed, &query, control)?;
        if alternatives.goals.len() > 1 {
            alternatives.goals.retain(|goal| self.reasoner.entails(goal, control) != Ok(false));
        }
        self.explain_answer(&query, alternatives, control, &mut report, |why| {
            why.extend(&Search { max: options.max, ..Search::default() });
            Ok(())
        })
    }

    pub(super) fn asker<'a>(&'a self, control: &'a Control) -> Asker<'a> {
        Asker { reasoner: &self.reasoner, names: &self.names, control }
    }

    pub(super) fn bound_query(
        &self,
        Query { source }: &Query,
        options: &WhyOptions,
        control: &Control,
    ) -> Result<ConjunctiveQuery, Error> {
        let reading = QueryOptions { blank_nodes: options.blank_nodes, ..QueryOptions::default() };
        let query = query::conjunctive_form(source, &self.names, &reading, control)?;
        let binding = source.binding(&query, &options.bindings, &self.names, control)?;
        Ok(query.bound(self.ontology.terms(), &binding))
    }

    pub(super) fn alternatives(
        &self,
        semantics: &dyn Semantics,
        query: &ConjunctiveQuery,
        control: &Control,
    ) -> Result<Alternatives, Halt> {
        let goals = |row: &[Term]| engine::goals(&self.reasoner, query, row, control);
        if query.distinguished().is_empty() {
            return Ok(Alternatives { goals: goals(&[])?, is_whole: true, halt: None });
        }
        let settings = Settings { limit: Some(BINDINGS), ..Settings::default() };
        let table = semantics.evaluate(query, settings, control);
        let goals = table.rows().map(goals).collect::<Result<Vec<_>, _>>()?.concat();
        let is_whole = table.height < BINDINGS && table.halt.is_none();
        Ok(Alternatives { goals, is_whole, halt: table.halt })
    }

    pub(super) fn explain_answer(
        &self,
        query: &ConjunctiveQuery,
        Alternatives { goals, mut is_whole, halt }: Alternatives,
        control: &Control,
        report: &mut dyn FnMut(&Justification),
        search: impl FnOnce(&mut Why) -> Result<(), Halt>,
    ) -> Result<Explanation, Error> {
        let (presenter, mut justifications) = (Presenter::new(self, control), Vec::new());
        let witness = |(variable, terms): (Variable, Vec<Term>)| Witness {
            variable: variable.to_string(),
            values: terms.iter().map(|&term| manchester::write_term(&self.names, term)).collect(),
        };
        let mut present = |goal: &Goal, axioms: &[AxiomId]| {
            let mut justification = presenter.justification(goal, axioms);
            let annotations = self.asker(control).annotations(query, axioms);
            // Other annotations may match the variables too.
            is_whole &= annotations.is_empty() || query.variables.is_empty();
            let step = |axiom| Step { axiom, depth: 0, generalised: Vec::new() };
            justification.steps.extend(presenter.axioms(&annotations).into_iter().map(step));
            let witnesses = self.asker(control).witnesses(query, &[axioms, &annotations].concat());
            justification.witnesses = witnesses.into_iter().map(witness).collect();
            report(&justification);
            justifications.push(justification);
        };
        let (explainer, found) = (&*self.explainer, Found::default());
        let mut why = Why { explainer, goals: &goals, control, report: &mut present, found };
        control.timed("explaining", || search(&mut why))?;
        let found = why.found;
        let (complete, halt) = (found.complete && is_whole, found.halt.or(halt));
        Ok(Explanation { justifications, complete, halt })
    }
}
