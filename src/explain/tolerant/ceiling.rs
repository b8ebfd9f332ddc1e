//! An upper bound on the answers from all consistent subsets of an inconsistent ontology: a Horn
//! ontology in which every disjunction gives all its cases, and nothing is forbidden.
//!
//! Soundness: let J be a model of a subset, and M a model of the ceiling. In their product, by
//! induction, (x, m) is in C if x is in C and m is in `demand(C)`; and if (x, m) is in C, then m is
//! in `test(C)`. With `test(C) ⊑ demand(¬C) ⊓ demand(D)` for each `C ⊑ D`, that makes the product
//! a model of the subset. So a certain answer matches in it, and a match of positive atoms projects
//! to M. A pair has those data values of x that m has too, or all of them if m needs an unnamed one.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::explain::modules::condition::cycle;
use crate::explain::regions::{Form, Signed, form};
use crate::explain::sets;
use crate::explain::why::extended;
use crate::model::*;
use crate::query::{Comparison, ConjunctiveQuery, Operand, Predicate};
use crate::reasoner::Reasoner;

pub(super) struct Ceiling {
    pub(super) reasoner: Reasoner,
    /// Whether some axiom calls for a data value without naming it.
    has_open_values: bool,
}

impl Ceiling {
    /// `None` if there are rules or keys.
    pub(super) fn of(ontology: &Ontology) -> Option<Self> {
        let mut raiser =
            Raiser { terms: ontology.terms(), demands: HashMap::new(), has_open_values: false };
        let (mut replaced, mut raised) = (Vec::new(), Vec::new());
        for (id, axiom) in ontology.logical_axioms() {
            let images = raiser.axiom(axiom)?;
            if images != std::slice::from_ref(axiom) {
                replaced.push(id);
                raised.extend(images);
            }
        }
        let (mut ceiling, raised) = extended(ontology.clone(), raised);
        sets::difference(&replaced, &raised).into_iter().for_each(|id| ceiling.leave_out(id));
        let reasoner = Reasoner::new(Arc::new(ceiling));
        Some(Self { reasoner, has_open_values: raiser.has_open_values })
    }

    /// The query to put to the ceiling; `None` if it has atoms that are not positive.
    pub(super) fn weaken(&self, query: &ConjunctiveQuery) -> Option<ConjunctiveQuery> {
        let ontology = self.reasoner.ontology();
        let terms = ontology.terms();
        let mut weaker = query.clone();
        for atom in &mut weaker.atoms {
            let is_positive = match (atom.predicate, &mut atom.operands[..]) {
                (Predicate::Type, [_, Operand::Concept(concept)]) => {
                    let mut is_ground = true;
                    terms.concept_entities(*concept, |entity| {
                        is_ground &= query.variables.iter().all(|v| v.placeholder != entity.name);
                    });
                    *concept = test(terms, (*concept, true));
                    is_ground
                }
                (Predicate::PropertyValue, &mut [_, Operand::Term(Term::Name(name)), _]) => {
                    !self.has_open_values
                        || !ontology.signature().contains(EntityKind::DataProperty, name)
                }
                (Predicate::PropertyValue, [_, Operand::Role(_), _]) => true,
                (Predicate::PropertyValue, _) => !self.has_open_values,
                (Predicate::Compare(how), _) => how != Comparison::NotEqual,
                (Predicate::Type | Predicate::SameAs | Predicate::Annotation, _) => true,
                (other, _) => matches!(other, Predicate::Is(_) | Predicate::IsProperty),
            };
            is_positive.then_some(())?;
        }
        Some(weaker)
    }
}

struct Raiser<'a> {
    terms: &'a Terms,
    demands: HashMap<Signed, ConceptId>,
    has_open_values: bool,
}

impl Raiser<'_> {
    fn axiom(&mut self, axiom: &Axiom) -> Option<Vec<Axiom>> {
        use crate::model::Characteristic::{Asymmetric, Irreflexive};
        use Axiom::*;
        let empty =
            |all: &[ConceptId]| Vec::from_iter(all.iter().map(|&c| (c, ConceptId::NOTHING)));
        let mut raise = |concept| self.demand((concept, true));
        let inclusions = match *axiom {
            HasKey(..) | Rule(_) => return None,
            SubClassOf(sub, sup) => vec![(sub, sup)],
            EquivalentClasses(ref all) => cycle(all).collect(),
            DisjointClasses(ref all) => empty(all),
            DisjointUnion(class, ref parts) => {
                let both =
                    [self.terms.class(class), self.terms.concept(Concept::Or(parts.clone()))];
                cycle(&both).chain(empty(parts)).collect()
            }
            ClassAssertion(c, a) => return Some(vec![ClassAssertion(raise(c), a)]),
            ObjectPropertyDomain(r, c) => return Some(vec![ObjectPropertyDomain(r, raise(c))]),
            ObjectPropertyRange(r, c) => return Some(vec![ObjectPropertyRange(r, raise(c))]),
            DataPropertyDomain(p, c) => return Some(vec![DataPropertyDomain(p, raise(c))]),
            DisjointObjectProperties(_)
            | Characteristic(Irreflexive | Asymmetric, _)
            | DisjointDataProperties(_)
            | DataPropertyRange(..)
            | FunctionalDataProperty(_)
            | DifferentIndividuals(_)
            | NegativeObjectPropertyAssertion(..)
            | NegativeDataPropertyAssertion(..) => Vec::new(),
            _ => return Some(vec![axiom.clone()]),
        };
        let inclusion = |(sub, sup)| {
            let head = self.terms.and([self.demand((sub, false)), self.demand((sup, true))]);
            (head != ConceptId::THING).then(|| SubClassOf(test(self.terms, (sub, true)), head))
        };
        Some(inclusions.into_iter().filter_map(inclusion).collect())
    }

    /// What is asserted in the place of the expression.
    fn demand(&mut self, signed: Signed) -> ConceptId {
        if let Some(&known) = self.demands.get(&signed) {
            return known;
        }
        let terms = self.terms;
        let demand = match form(terms, signed) {
            Form::Class(true) | Form::Edge(true, ..) => signed.0,
            Form::And(all) | Form::Or(all) => terms.and(all.into_iter().map(|c| self.demand(c))),
            Form::OneOf(true, all) => {
                terms.and(all.into_iter().map(|one| terms.concept(Concept::OneOf([one].into()))))
            }
            Form::AtLeast(_, role, filler) => {
                terms.concept(Concept::Some(role, self.demand(filler)))
            }
            Form::AtMost(n, role, (filler, sign)) => {
                let others = Some(self.demand((filler, !sign))).filter(|&c| c != ConceptId::THING);
                let merge = (n > 0).then(|| Concept::Max(1, role, test(terms, (filler, sign))));
                let both = others.map(|c| Concept::All(role, c)).into_iter().chain(merge);
                terms.and(both.map(|concept| terms.concept(concept)))
            }
            Form::SomeValues { .. } if matches!(terms[signed.0], Concept::DataHasValue(..)) => {
                signed.0
            }
            Form::SomeValues { .. } => {
                self.has_open_values = true;
                test(terms, signed)
            }
            _ => ConceptId::THING,
        };
        self.demands.insert(signed, demand);
        demand
    }
}

/// What is looked for in the place of the expression.
fn test(terms: &Terms, signed: Signed) -> ConceptId {
    let each = |all: Vec<Signed>| Vec::from_iter(all.into_iter().map(|one| test(terms, one)));
    match form(terms, signed) {
        Form::Class(true) | Form::OneOf(true, _) | Form::Edge(true, ..) => signed.0,
        Form::And(all) => terms.and(each(all)),
        Form::Or(all) => match each(all)[..] {
            [] => ConceptId::NOTHING,
            [only] => only,
            ref all => terms.concept(Concept::Or(all.into())),
        },
        Form::AtLeast(_, role, filler) => terms.concept(Concept::Some(role, test(terms, filler))),
        Form::SomeValues { property, .. } => {
            terms.concept(Concept::DataSome(property, RangeId::LITERAL))
        }
        _ => ConceptId::THING,
    }
}
