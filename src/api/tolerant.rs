//! Answers that avoid a known error.

use std::path::Path;
use std::sync::Arc;

use hashbrown::HashMap;
use oxrdf::vocab::xsd;

use super::stated::Presenter;
use super::*;
use crate::explain::tolerant::{Coverage, Damage, Tolerated};
use crate::memo::lock;
use crate::model::{DatatypeId, Term};
use crate::query::{self, ConjunctiveQuery, Form, Rows, Semantics as _};
use crate::reasoner::{self, Goal};
use crate::{Control, Diagnostic, Error, Halt, Warning};

/// A knowledge base under an error-tolerant semantics, from [`KnowledgeBase::tolerating`].
///
/// A *repair* is a maximal subset of the axioms from which none of the errors follows.
#[derive(Clone)]
pub struct Tolerant {
    kb: KnowledgeBase,
    damage: Arc<Damage>,
    semantics: Semantics,
}

impl KnowledgeBase {
    /// Works out the justifications of the unwanted axioms, or with none of the inconsistency.
    /// They are kept for the next call with the same errors and doubt.
    ///
    /// An axiom that does not follow gets a warning. It is an error if there is no repair.
    ///
    /// ```
    /// use owlq::{Control, Doubt, KnowledgeBase, Semantics};
    ///
    /// let (kb, control) = (KnowledgeBase::load(["data/zoo-conflict.ttl"])?, Control::new());
    /// let cautious = kb.tolerating(Semantics::Cautious, &[], Doubt::Facts, &control)?;
    /// assert!(cautious.entails("leo Type Carnivore", &control)?);
    /// assert!(!cautious.entails("zara eats pip", &control)?);
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn tolerating(
        &self,
        semantics: Semantics,
        unwanted: &[&str],
        doubt: Doubt,
        control: &Control,
    ) -> Result<Tolerant, Error> {
        let goal = |text: &&str| self.goal(Target::Axiom(text), control);
        let errors = match unwanted {
            [] => vec![Goal::Inconsistent],
            _ => unwanted.iter().map(goal).collect::<Result<_, _>>()?,
        };
        let damage = self.damage(errors, doubt, control)?;
        if let Some(at) = damage.irreparable {
            let nothing = std::iter::empty();
            let is_tautology =
                reasoner::follows(self.ontology.terms(), nothing, &damage.errors[at], control)?;
            return Err(Diagnostic::new(irreparable(unwanted.get(at), is_tautology)).into());
        }
        control.warn(damage.harmless.iter().filter_map(|&at| unwanted.get(at)).map(|text| {
            let message =
                format!("the unwanted axiom `{text}` is not entailed, and changes nothing");
            Warning::note("unwanted axiom not entailed", Diagnostic::new(message))
        }));
        Ok(Tolerant { kb: self.clone(), damage, semantics })
    }

    fn damage(
        &self,
        errors: Vec<Goal>,
        doubt: Doubt,
        control: &Control,
    ) -> Result<Arc<Damage>, Halt> {
        let last = || lock(&self.last_damage);
        let known = last().clone().filter(|known| known.errors == errors && known.doubt == doubt);
        if let Some(known) = known {
            return Ok(known);
        }
        let (explainer, whole) = (self.explainer.clone(), self.reasoner.clone());
        let assess = || Damage::assess(explainer, whole, errors, doubt, control);
        let damage = Arc::new(control.timed("conflicts", assess)?);
        *last() = Some(damage.clone());
        Ok(damage)
    }
}

fn irreparable(unwanted: Option<&&str>, is_tautology: bool) -> String {
    let error = unwanted.map_or("the inconsistency".to_owned(), |text| format!("`{text}`"));
    match is_tautology {
        true => {
            format!("{error} is a tautology: it holds in every ontology, and cannot be repaired")
        }
        false => format!(
            "{error} rests on no fact, so it cannot be repaired unless all axioms are in doubt"
        ),
    }
}

impl Tolerant {
    /// Whether an axiom in Manchester or functional syntax follows under this semantics.
    pub fn entails(&self, axiom: &str, control: &Control) -> Result<bool, Error> {
        Ok(self.holds(self.kb.goal(Target::Axiom(axiom), control)?, control)?)
    }

    /// Whether the logical axioms of a file follow together. It may have no anonymous individual.
    pub fn entails_document(
        &self,
        path: impl AsRef<Path>,
        control: &Control,
    ) -> Result<bool, Error> {
        let (conclusion, is_partial) = self.kb.conclusion(path.as_ref(), control)?;
        let is_anonymous =
            conclusion.signature().individuals().any(|a| conclusion.terms().is_blank(a.0));
        if is_anonymous {
            let message = "under an error-tolerant semantics, ask about blank nodes with a query";
            return Err(Diagnostic::new(message)
                .in_file(path.as_ref().display().to_string())
                .into());
        }
        let goals = conclusion.logical_axioms().map(|(_, axiom)| Goal::Axiom(axiom.clone()));
        match self.holds(Goal::All(goals.collect()), control)? {
            true if is_partial => Err(super::reasoning::partial_conclusion().into()),
            verdict => Ok(verdict),
        }
    }

    fn holds(&self, goal: Goal, control: &Control) -> Result<bool, Halt> {
        self.damage.inquire(&[goal], control, |claim| claim.holds(self.semantics))
    }

    /// Like [`KnowledgeBase::evaluate`]. In SPARQL the semantics applies to each basic graph
    /// pattern.
    pub fn evaluate(
        &self,
        query: &Query,
        options: &QueryOptions,
        control: &Control,
    ) -> Result<Answers, Error> {
        if options.regime != Regime::Owl {
            let message = "an error-tolerant semantics needs the entailment regime of OWL";
            return Err(Diagnostic::new(message).into());
        }
        self.kb.evaluate_under(&self.tolerated(self.semantics), query, options, control)
    }

    fn tolerated(&self, semantics: Semantics) -> Tolerated<'_> {
        Tolerated { damage: &self.damage, semantics, names: &self.kb.names }
    }

    /// How many repairs there are. Above 10,000 it declines with [`Halt::Undecided`], and so do
    /// the methods that count support.
    pub fn repair_count(&self, control: &Control) -> Result<usize, Error> {
        Ok(self.damage.repair_count(control)?)
    }

    /// In how many repairs an axiom follows.
    pub fn support(&self, axiom: &str, control: &Control) -> Result<usize, Error> {
        let goal = self.kb.goal(Target::Axiom(axiom), control)?;
        Ok(self.damage.inquire(&[goal], control, |claim| claim.support())?)
    }

    /// The answers to one conjunction of atoms, with two more columns: `support`, the number of
    /// repairs in which the row is an answer, and `repairs`, the number of all.
    pub fn evaluate_with_support(
        &self,
        query: &Query,
        options: &QueryOptions,
        control: &Control,
    ) -> Result<Answers, Error> {
        // Evaluating the query gives the same warnings again.
        let atoms =
            query::conjunctive_form(&query.source, &self.kb.names, options, &Control::new());
        let atoms = monotone(atoms?)?;
        let repairs = self.repair_count(control)?;
        let mut answers = self.evaluate(query, options, control)?;
        let outcome = &mut answers.outcome;
        let support = self.row_support(&atoms, &outcome.rows, control)?;
        let terms = self.kb.ontology.terms();
        let integer = DatatypeId(terms.iri(xsd::INTEGER.as_str()));
        let number = |count: usize| Term::from(terms.typed(&count.to_string(), integer));
        let rows = outcome.rows.with_column("support", support.into_iter().map(number));
        outcome.rows = rows.with_column("repairs", std::iter::repeat(number(repairs)));
        outcome.form = Form::Select;
        Ok(answers)
    }

    /// A row is an answer wherever one of the bindings that it is a projection of is one.
    fn row_support(
        &self,
        query: &ConjunctiveQuery,
        rows: &Rows,
        control: &Control,
    ) -> Result<Vec<usize>, Halt> {
        let brave = self.tolerated(Semantics::Brave);
        let table = brave.evaluate(query, Default::default(), control);
        table.halt.clone().map_or(Ok(()), Err)?;
        let columns = query.variables.iter().filter(|variable| variable.distinguished).enumerate();
        let shown = |name: &str| rows.variables.iter().position(|own| own.as_str() == name);
        let shared: Vec<_> = columns.filter_map(|(at, v)| Some((at, shown(&v.name)?))).collect();
        let mut bindings: HashMap<Vec<_>, Vec<_>> = HashMap::new();
        for binding in table.rows() {
            let key = shared.iter().map(|&(at, _)| Some(binding[at])).collect();
            bindings.entry(key).or_default().push(binding);
        }
        let group = |row: &[Option<Term>]| {
            let key: Vec<_> = shared.iter().map(|&(_, at)| row[at]).collect();
            bindings.get(&key).map_or(&[][..], Vec::as_slice)
        };
        brave.support(query, &Vec::from_iter(rows.iter().map(group)), control)
    }

    /// Like [`KnowledgeBase::why`], with the justifications that survive: in some repair, or under
    /// [`Semantics::Iar`] in all. Under [`Semantics::Cautious`] every repair keeps one of those
    /// that are given, even if that takes more than `options.max`.
    pub fn why(
        &self,
        query: &Query,
        options: &WhyOptions,
        control: &Control,
        mut report: impl FnMut(&Justification),
    ) -> Result<Explanation, Error> {
        let query = monotone(self.kb.bound_query(query, options, control)?)?;
        let alternatives =
            self.kb.alternatives(&self.tolerated(self.semantics), &query, control)?;
        self.kb.explain_answer(&query, alternatives, control, &mut report, |why| {
            let goals = why.goals;
            self.damage
                .inquire(goals, control, |claim| claim.justify(self.semantics, options.max, why))
        })
    }

    /// The axioms that one repair drops, in which the query has no answer with these bindings.
    /// `None` if every repair has one.
    pub fn losing_repair(
        &self,
        query: &Query,
        options: &WhyOptions,
        control: &Control,
    ) -> Result<Option<Vec<StatedAxiom>>, Error> {
        let query = monotone(self.kb.bound_query(query, options, control)?)?;
        let goals =
            self.kb.alternatives(&self.tolerated(Semantics::Brave), &query, control)?.whole()?;
        Ok(match self.damage.inquire(&goals, control, |claim| claim.coverage())? {
            Coverage::Gap(dropped) => Some(Presenter::new(&self.kb, control).axioms(&dropped)),
            Coverage::Full(_) => None,
        })
    }
}

fn monotone(query: ConjunctiveQuery) -> Result<ConjunctiveQuery, Diagnostic> {
    let message = "a direct or strict atom rests on what does not follow, so under an \
                   error-tolerant semantics it has no justification and no support";
    if query.is_monotone() { Ok(query) } else { Err(Diagnostic::new(message)) }
}

impl std::fmt::Debug for Tolerant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tolerant").field("semantics", &self.semantics).finish_non_exhaustive()
    }
}
