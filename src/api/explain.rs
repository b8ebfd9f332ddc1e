//! Why something follows.

use super::stated::Presenter;
use super::{Justification, KnowledgeBase, Method};
use crate::explain::{Search, unsatisfiability};
use crate::reasoner::Goal;
use crate::{Control, Diagnostic, Error, Halt};

/// What to explain or to repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target<'a> {
    /// That the ontology is inconsistent. A repair of a consistent ontology is about its
    /// unsatisfiable classes instead.
    Ontology,
    /// That a class, or a class expression in Manchester syntax, is unsatisfiable.
    Class(&'a str),
    /// That an axiom in Manchester or functional syntax follows.
    Axiom(&'a str),
}

/// How to search for justifications. The default is one, by the fastest method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The search method.
    pub method: Method,
    /// How many to find at most; `None` for all.
    pub max: Option<usize>,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self { method: Method::Auto, max: Some(1) }
    }
}

/// The justifications that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// In the order in which they were found. None at all, if `complete`, means that there is
    /// nothing to explain.
    pub justifications: Vec<Justification>,
    /// Whether there are known to be no others.
    pub complete: bool,
    /// Why the search ended before it had what was asked for.
    pub halt: Option<Halt>,
}

impl KnowledgeBase {
    /// Finds minimal sets of axioms that make the target hold. If the control halts the search,
    /// the result has what was found until then.
    ///
    /// ```
    /// use owlq::{Control, ExplainOptions, KnowledgeBase, Target};
    ///
    /// let kb = KnowledgeBase::load(["data/zoo-broken.ofn"])?;
    /// let found = kb.explain(Target::Class("Panda"), &ExplainOptions::default(), &Control::new())?;
    /// assert!(found.justifications[0].axioms().any(|one| one.text() == "Panda SubClassOf Bear"));
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn explain(
        &self,
        target: Target<'_>,
        options: &ExplainOptions,
        control: &Control,
    ) -> Result<Explanation, Error> {
        self.explain_each(target, options, control, |_| {})
    }

    /// Like [`explain`](Self::explain), and shows each justification to `report` as soon as it is
    /// found.
    pub fn explain_each(
        &self,
        target: Target<'_>,
        options: &ExplainOptions,
        control: &Control,
        mut report: impl FnMut(&Justification),
    ) -> Result<Explanation, Error> {
        let search = Search { method: options.method, max: options.max, ..Search::default() };
        self.explain_goal(&self.goal(target, control)?, &search, control, &mut report)
    }

    pub(super) fn explain_goal(
        &self,
        goal: &Goal,
        search: &Search,
        control: &Control,
        report: &mut dyn FnMut(&Justification),
    ) -> Result<Explanation, Error> {
        let presenter = Presenter::new(self, control);
        let mut justifications = Vec::new();
        let found = control.timed("explaining", || {
            self.explainer.justifications(goal, search, control, &mut |axioms| {
                let justification = presenter.justification(goal, axioms);
                report(&justification);
                justifications.push(justification);
            })
        })?;
        Ok(Explanation { justifications, complete: found.complete, halt: found.halt })
    }

    pub(super) fn goal(&self, target: Target<'_>, control: &Control) -> Result<Goal, Error> {
        Ok(match target {
            Target::Ontology => Goal::Inconsistent,
            Target::Class(text) => unsatisfiability(self.concept(text, control)?),
            Target::Axiom(text) => match self.axiom(text, control)? {
                axiom if axiom.is_logical() => Goal::Axiom(axiom),
                _ => Err(Diagnostic::new("declarations and annotations have no logical meaning"))?,
            },
        })
    }
}
