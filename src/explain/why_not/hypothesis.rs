//! A query as axioms: what would be true if it had a match, with new names for its elements.

use std::sync::Arc;

use crate::Halt;
use crate::explain::why::{Asker, extended};
use crate::model::*;
use crate::query::engine::{self, Binding};
use crate::query::{ConjunctiveQuery, Operand, Predicate, QueryAtom, VariableId};
use crate::reasoner::{self, Goal, Reasoner};

/// An ontology that is inconsistent because it assumes a match.
pub(crate) struct Contradiction {
    pub(crate) ontology: Arc<Ontology>,
    pub(crate) assumed: Vec<AxiomId>,
}

impl Asker<'_> {
    /// `None` unless the ontology rules out every match of the query.
    pub(crate) fn contradiction(
        self,
        query: &ConjunctiveQuery,
    ) -> Result<Option<Contradiction>, Halt> {
        let axioms = self.hypothesis(query)?;
        let are_facts = axioms.iter().all(Axiom::is_fact);
        if are_facts && self.reasoner.admits(&axioms, self.control)? {
            return Ok(None);
        }
        let (mut ontology, assumed) = extended(self.ontology().clone(), axioms);
        if !are_facts {
            reasoner::validate(&mut ontology);
        }
        let ontology = Arc::new(ontology);
        let has_model =
            !are_facts && Reasoner::new(ontology.clone()).is_consistent(self.control)?;
        Ok((!has_model).then_some(Contradiction { ontology, assumed }))
    }

    /// Axioms that hold in every model with a match, once their new names denote its elements.
    pub(super) fn hypothesis(self, query: &ConjunctiveQuery) -> Result<Vec<Axiom>, Halt> {
        let is_literal = |operand: &Operand| matches!(operand, Operand::Term(Term::Literal(_)));
        let mut comparisons = query.atoms.clone();
        comparisons.retain(|atom| atom.operands.iter().all(is_literal));
        if self.goals(&query.with_atoms(self.terms(), comparisons))?.is_empty() {
            return Ok(vec![Axiom::ClassAssertion(ConceptId::NOTHING, self.newcomer("answer"))]);
        }
        let query = self.about_elements(query);
        let variables = (0..).map(VariableId).zip(&query.variables);
        let elements = variables.filter(|&(id, _)| !self.is_value(&query, id));
        let binding: Binding =
            elements.map(|(_, v)| (v.placeholder, Term::Name(self.newcomer(&v.name).0))).collect();
        let goals = self.goals(&query.bound(self.terms(), &binding))?;
        let mut common = goals.first().map(conjuncts).unwrap_or_default().to_vec();
        common.retain(|part| goals.iter().all(|goal| conjuncts(goal).contains(part)));
        let axiom = |part| match part {
            Goal::Axiom(axiom) => Some(axiom),
            _ => None,
        };
        Ok(common.into_iter().filter_map(axiom).collect())
    }

    /// The goals of a query whose variables are all undistinguished.
    pub(super) fn goals(self, query: &ConjunctiveQuery) -> Result<Vec<Goal>, Halt> {
        engine::goals(self.reasoner, query, &[], self.control)
    }

    /// An anonymous individual that the ontology lacks.
    pub(super) fn newcomer(self, variable: &str) -> IndividualId {
        let mut label = variable.replace("_:", "_");
        loop {
            let name = self.terms().blank(&label);
            if !self.ontology().signature().contains(EntityKind::Individual, name) {
                return IndividualId(name);
            }
            label.push('_');
        }
    }

    /// A boolean query that this one implies, whose atoms are true or false in a model, and whose
    /// variables stand for elements and data values.
    pub(super) fn about_elements(self, query: &ConjunctiveQuery) -> ConjunctiveQuery {
        use Predicate::*;
        let weaken = |atom: &QueryAtom| {
            let predicate = match atom.predicate {
                Annotation | Is(_) | IsProperty => return None,
                DirectType => Type,
                DirectSubClassOf | StrictSubClassOf => SubClassOf,
                DirectSubPropertyOf | StrictSubPropertyOf => SubPropertyOf,
                other => other,
            };
            let is_open = |operands: &[Operand]| {
                let atoms = vec![QueryAtom { predicate, operands: operands.to_vec() }];
                !query.with_atoms(self.terms(), atoms).variables.is_empty()
            };
            let is_fit = match (predicate, &atom.operands[..]) {
                (Type, [_, name]) | (PropertyValue, [_, name, _]) => !is_open(&[*name]),
                (SameAs | DifferentFrom, _) => true,
                (Compare(_), [left, right]) => !is_open(&[*left]) || !is_open(&[*right]),
                (_, operands) => !is_open(operands),
            };
            is_fit.then(|| QueryAtom { predicate, operands: atom.operands.clone() })
        };
        let atoms = query.atoms.iter().filter_map(weaken).collect();
        query.with_atoms(self.terms(), atoms).distinguishing(|_| false)
    }

    fn is_value(self, query: &ConjunctiveQuery, variable: VariableId) -> bool {
        let own = Operand::Variable(variable);
        query.atoms.iter().any(|atom| match (atom.predicate, &atom.operands[..]) {
            (Predicate::PropertyValue, &[_, Operand::Term(Term::Name(property)), object]) => {
                object == own && self.names.has_kind(property, EntityKind::DataProperty)
            }
            (Predicate::Type, &[subject, Operand::Range(_)]) => subject == own,
            (Predicate::Compare(_), &[Operand::Term(Term::Literal(_)), other])
            | (Predicate::Compare(_), &[other, Operand::Term(Term::Literal(_))]) => other == own,
            _ => false,
        })
    }
}

pub(super) fn conjuncts(goal: &Goal) -> &[Goal] {
    match goal {
        Goal::All(parts) => parts,
        only => std::slice::from_ref(only),
    }
}
