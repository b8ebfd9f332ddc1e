//! Why a query has an answer: the justifications of its goals, and what its variables match.

use std::sync::Arc;

use super::{Explainer, Found, Search, sets};
use crate::model::*;
use crate::query::engine::{self, Binding, Settings, Table};
use crate::query::{ConjunctiveQuery, Operand, Predicate, QueryAtom, Variable, VariableId};
use crate::reasoner::{self, Goal, Reasoner};
use crate::syntax::Names;
use crate::{Control, Halt};

/// Puts queries to one consistent ontology.
#[derive(Clone, Copy)]
pub(crate) struct Asker<'a> {
    pub(crate) reasoner: &'a Reasoner,
    pub(crate) names: &'a Names,
    pub(crate) control: &'a Control,
}

impl<'a> Asker<'a> {
    pub(super) fn ontology(self) -> &'a Ontology {
        self.reasoner.ontology()
    }

    pub(super) fn terms(self) -> &'a Terms {
        self.ontology().terms()
    }

    pub(super) fn table(self, query: &ConjunctiveQuery, settings: Settings) -> Table {
        let halt = match self.reasoner.is_consistent(self.control) {
            Ok(true) => {
                return engine::evaluate(self.reasoner, self.names, query, settings, self.control);
            }
            Ok(false) => Halt::Undecided("the axioms to answer from have no model".into()),
            Err(halt) => halt,
        };
        Table { width: query.distinguished().len(), halt: Some(halt), ..Table::default() }
    }

    /// Some answers; none only if there are none.
    pub(super) fn answers(
        self,
        query: &ConjunctiveQuery,
        limit: usize,
    ) -> Result<Vec<Binding>, Halt> {
        let table = self.table(query, Settings { limit: Some(limit), ..Settings::default() });
        match &table.halt {
            Some(halt) if table.height == 0 => Err(halt.clone()),
            _ => Ok(table.rows().map(|row| query.binding(row)).collect()),
        }
    }

    pub(crate) fn holds(self, query: &ConjunctiveQuery) -> Result<bool, Halt> {
        Ok(!self.answers(query, 1)?.is_empty())
    }

    /// A minimal set of the stated annotations with which these axioms give the query an answer.
    /// Goals leave annotations out, because they are looked up and not reasoned with.
    pub(crate) fn annotations(self, query: &ConjunctiveQuery, axioms: &[AxiomId]) -> Vec<AxiomId> {
        if query.atoms.iter().all(|atom| atom.predicate != Predicate::Annotation) {
            return Vec::new();
        }
        let is_enough = |kept: &[AxiomId], more: &[AxiomId]| {
            let reasoner = &self.reasoner_of(&[axioms, kept, more].concat());
            Asker { reasoner, ..self }.holds(query) == Ok(true)
        };
        let stated = self.ontology().axioms();
        let stated = stated.filter(|(_, axiom)| matches!(axiom, Axiom::AnnotationAssertion(..)));
        let (mut rest, mut kept) = (Vec::from_iter(stated.map(|(id, _)| id)), Vec::new());
        // The last of the shortest prefix that is enough is needed.
        while is_enough(&kept, &rest) && !is_enough(&kept, &[]) {
            let lengths = Vec::from_iter(0..rest.len());
            rest.truncate(lengths.partition_point(|&length| !is_enough(&kept, &rest[..length])));
            kept.extend(rest.pop());
        }
        kept
    }

    fn reasoner_of(self, axioms: &[AxiomId]) -> Reasoner {
        let stated = axioms.iter().map(|&id| self.ontology()[id].clone());
        let (small, _) = extended(Ontology::new(self.ontology().terms().clone()), stated);
        Reasoner::new(Arc::new(small))
    }

    /// For each variable, what it matches given just these axioms: one term, or some individuals
    /// of which it is one in each case, or none if it may be unnamed. The list ends at a halt.
    pub(crate) fn witnesses(
        self,
        query: &ConjunctiveQuery,
        axioms: &[AxiomId],
    ) -> Vec<(Variable, Vec<Term>)> {
        let asker = Asker { reasoner: &self.reasoner_of(axioms), ..self };
        if query.variables.is_empty() || asker.holds(query) != Ok(true) {
            return Vec::new();
        }
        let mut rest = query.clone();
        let witness = |variable: &Variable| {
            let terms = asker.witness(&rest, variable).ok()?;
            if let [only] = terms[..] {
                rest = rest.bound(self.terms(), &vec![(variable.placeholder, only)]);
            }
            Some((variable.clone(), terms))
        };
        query.variables.iter().map_while(witness).collect()
    }

    fn witness(self, query: &ConjunctiveQuery, variable: &Variable) -> Result<Vec<Term>, Halt> {
        let named = query.distinguishing(|other| other.distinguished || other == variable);
        let mut values = self.answers(&named, 1)?.into_iter().flatten();
        if let Some((_, term)) = values.find(|&(name, _)| name == variable.placeholder) {
            return Ok(vec![term]);
        }
        let Some(at) = query.variables.iter().position(|other| other == variable) else {
            return Ok(Vec::new());
        };
        let is_among = |cases: &[IndividualId]| {
            let class = Operand::Concept(self.terms().concept(Concept::OneOf(cases.into())));
            let operands = vec![Operand::Variable(VariableId(at as u32)), class];
            let mut narrower = query.clone();
            narrower.atoms.push(QueryAtom { predicate: Predicate::Type, operands });
            Ok(!cases.is_empty() && self.holds(&narrower)?)
        };
        let everyone: Vec<_> = self.ontology().signature().individuals().collect();
        let cases = if is_among(&everyone)? { sets::shrink(everyone, is_among)? } else { vec![] };
        Ok(cases.into_iter().map(|individual| Term::Name(individual.0)).collect())
    }
}

/// The ontology with axioms that no file states, and their sorted ids.
pub(crate) fn extended(
    mut ontology: Ontology,
    axioms: impl IntoIterator<Item = Axiom>,
) -> (Ontology, Vec<AxiomId>) {
    let source = Source { document: DocumentId(ontology.documents.len() as u32), line: 0 };
    ontology.documents.push(Document::default());
    let ids = sets::from(axioms.into_iter().map(|axiom| ontology.add(axiom, Vec::new(), source)));
    (ontology, ids)
}

/// The search for the justifications of "one of these goals follows".
pub(crate) struct Why<'a> {
    pub(crate) explainer: &'a Explainer,
    pub(crate) goals: &'a [Goal],
    pub(crate) control: &'a Control,
    pub(crate) report: &'a mut dyn FnMut(&Goal, &[AxiomId]),
    pub(crate) found: Found,
}

impl Why<'_> {
    /// Adds new justifications until there are `search.max` in all.
    pub(crate) fn extend(&mut self, search: &Search) {
        let Self { explainer, goals, control, .. } = *self;
        self.found.complete = true;
        for goal in goals {
            let max = search.max.map(|max| max.saturating_sub(self.found.sets.len()));
            if max == Some(0) || self.found.halt.is_some() {
                self.found.complete = false;
                return;
            }
            let known = &self.found.sets;
            let keep = |set: &[AxiomId]| {
                !known.iter().any(|other| other == set)
                    && search.keep.is_none_or(|keep| keep(set))
                    && !is_wasteful(&explainer.ontology, set, goal, goals, control)
            };
            let keeps_all = goals.len() == 1 && known.is_empty() && search.keep.is_none();
            let search =
                Search { max, keep: if keeps_all { None } else { Some(&keep) }, ..*search };
            let mut report = |set: &[AxiomId]| (self.report)(goal, set);
            let more = explainer.justifications(goal, &search, control, &mut report);
            let more = more.unwrap_or_default();
            self.found.sets.extend(more.sets);
            self.found.complete &= more.complete;
            self.found.halt = more.halt;
        }
    }
}

/// Whether another of the goals follows from only a part of this goal's justification.
fn is_wasteful(
    ontology: &Ontology,
    justification: &[AxiomId],
    goal: &Goal,
    goals: &[Goal],
    control: &Control,
) -> bool {
    let follows = |ids: &[AxiomId], goal: &Goal| {
        let axioms = ids.iter().map(|&id| (id, &ontology[id]));
        reasoner::follows(ontology.terms(), axioms, goal, control) == Ok(true)
    };
    let mut rivals = goals.iter().filter(|&other| other != goal && follows(justification, other));
    rivals.any(|rival| {
        justification.iter().any(|&id| follows(&sets::difference(justification, &[id]), rival))
    })
}
