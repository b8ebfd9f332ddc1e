//! Finds which constraint of a contradictory justification is broken, and by which element.
//!
//! Lifting one constraint makes the justification satisfiable. If what is left then entails that
//! the element at the end of some property path breaks that constraint, this is a true account of
//! the clash. Where it depends on the case, no such path exists.

use std::collections::VecDeque;

use super::Probe;
use super::rewrite::{occurrences, rewrite};
use crate::Halt;
use crate::datatypes::Value;
use crate::explain::{sets, unsatisfiability};
use crate::model::*;
use crate::reasoner::Goal;

/// How many places are tried before the clash is told without one.
const MAX_PLACES: usize = 128;

/// What kind of constraint is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClashKind {
    /// Something is in a class or property and in its complement.
    Complement,
    /// Something has more values than it may.
    Cardinality,
    /// A data value is outside its range, or none fits.
    Datatype,
}

/// A constraint.
#[derive(Clone)]
pub(crate) enum Broken {
    /// A class expression that something has to be in, and is not.
    Restriction(ConceptId),
    Axiom(Axiom),
}

/// An element that breaks a constraint in every case.
pub(crate) struct Place {
    /// Every instance of this class leads to it; for an individual, the class of just that one.
    pub(crate) start: ConceptId,
    pub(crate) path: Vec<Role>,
}

pub(crate) struct Clash {
    pub(crate) kind: ClashKind,
    /// With a place, the one that is broken there; else all that take part.
    pub(crate) broken: Vec<Broken>,
    pub(crate) place: Option<Place>,
}

/// Among accounts with equally short paths, the earlier is the more telling.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Classes,
    Values,
    Numbers,
    Other,
}

struct Constraint {
    rank: Rank,
    kind: ClashKind,
    broken: Broken,
    /// The justification without it.
    lifted: Vec<Axiom>,
    /// The class of the elements that break it.
    offenders: Option<ConceptId>,
}

/// `None` if the axioms entail the goal without contradicting themselves or its subject.
pub(super) fn find(probe: &Probe, goal: &Goal, axioms: &[Axiom]) -> Result<Option<Clash>, Halt> {
    let subject = match *goal {
        Goal::Inconsistent => ConceptId::THING,
        _ if probe.follows(axioms, &Goal::Inconsistent)? => ConceptId::THING,
        Goal::Axiom(Axiom::SubClassOf(sub, _))
            if probe.follows(axioms, &unsatisfiability(sub))? =>
        {
            sub
        }
        _ => return Ok(None),
    };
    let mut constraints: Vec<_> =
        (0..axioms.len()).flat_map(|index| constraints(probe, axioms, index)).collect();
    constraints.sort_by_key(|constraint| constraint.rank);
    let mut finder = Finder::new(probe, subject, axioms);
    let (mut taking_part, mut nearest, mut reach) = (Vec::new(), None, usize::MAX);
    for constraint in constraints {
        if reach == 0 {
            break;
        }
        if probe.follows(&constraint.lifted, &unsatisfiability(subject))? {
            continue;
        }
        if let Some(place) = finder.locate(&constraint, reach)? {
            reach = place.path.len();
            let broken = vec![constraint.broken.clone()];
            nearest = Some(Clash { kind: constraint.kind, broken, place: Some(place) });
        }
        taking_part.push(constraint);
    }
    if nearest.is_some() {
        return Ok(nearest);
    }
    Ok(taking_part.first().map(|first| first.kind).map(|kind| Clash {
        kind,
        broken: taking_part.into_iter().map(|c| c.broken).collect(),
        place: None,
    }))
}

struct Finder<'a> {
    probe: &'a Probe<'a>,
    starts: Vec<ConceptId>,
    roles: Vec<Role>,
    budget: usize,
}

impl<'a> Finder<'a> {
    fn new(probe: &'a Probe, subject: ConceptId, axioms: &[Axiom]) -> Self {
        let terms = probe.terms;
        let (mut individuals, mut roles) = (Vec::new(), Vec::new());
        let mut note = |Entity { kind, name }| match kind {
            EntityKind::Individual => individuals.push(IndividualId(name)),
            EntityKind::ObjectProperty => roles.push(Role::new(ObjectPropertyId(name))),
            _ => {}
        };
        terms.concept_entities(subject, &mut note);
        axioms.iter().for_each(|axiom| terms.axiom_entities(axiom, &mut note));
        let mut starts = vec![subject];
        if subject == ConceptId::THING && !individuals.is_empty() {
            starts = sets::from(individuals).into_iter().map(|a| nominal(terms, a)).collect();
        }
        let roles = sets::from(roles);
        let roles = roles.iter().copied().chain(roles.iter().map(|role| role.inverse())).collect();
        Self { probe, starts, roles, budget: MAX_PLACES }
    }

    /// Breadth first over the paths that are sure to exist, and shorter than `reach`.
    fn locate(&mut self, constraint: &Constraint, reach: usize) -> Result<Option<Place>, Halt> {
        let Some(offenders) = constraint.offenders else { return Ok(None) };
        let leads_to = |place: &Place, end| {
            let step = |filler, &role| self.probe.terms.concept(Concept::Some(role, filler));
            let sup = place.path.iter().rev().fold(end, step);
            self.probe
                .follows(&constraint.lifted, &Goal::Axiom(Axiom::SubClassOf(place.start, sup)))
        };
        let mut open: VecDeque<_> =
            self.starts.iter().map(|&start| Place { start, path: Vec::new() }).collect();
        // Half of what is left, so that endless paths do not starve the other constraints.
        for _ in 0..self.budget / 2 {
            let Some(place) = open.pop_front().filter(|place| place.path.len() < reach) else {
                break;
            };
            self.budget -= 1;
            if !place.path.is_empty() && !leads_to(&place, ConceptId::THING)? {
                continue;
            }
            if leads_to(&place, offenders)? {
                return Ok(Some(place));
            }
            let onward = self.roles.iter().filter(|r| place.path.last() != Some(&r.inverse()));
            open.extend(onward.map(|&r| Place { path: [&place.path[..], &[r]].concat(), ..place }));
        }
        Ok(None)
    }
}

fn nominal(terms: &Terms, individual: IndividualId) -> ConceptId {
    terms.concept(Concept::OneOf([individual].into()))
}

/// The constraints that one of the axioms makes.
fn constraints(probe: &Probe, axioms: &[Axiom], index: usize) -> Vec<Constraint> {
    let (terms, axiom) = (probe.terms, &axioms[index]);
    let others = [&axioms[..index], &axioms[index + 1..]].concat();
    // No file can use this name: it is not an IRI.
    let marker = terms.class(ClassId(terms.iri("constrained")));
    let mut constraints = Vec::new();
    let is_prohibition = matches!(axiom, Axiom::SubClassOf(_, ConceptId::NOTHING));
    for at in occurrences(terms, axiom).into_iter().filter(|at| at.positive && !is_prohibition) {
        let Some((rank, kind, limit, rest)) = restriction(probe, at.concept()) else { continue };
        let marked = terms.and([marker, rest]);
        let changed = rewrite(terms, axiom, &mut |other| (*other == at).then_some(marked));
        let lifted = [&others[..], &[changed]].concat();
        let offenders = Some(terms.and([marker, terms.not(limit)]));
        constraints.push(Constraint {
            rank,
            kind,
            broken: Broken::Restriction(limit),
            lifted,
            offenders,
        });
    }
    if let Some((rank, kind, offenders)) = prohibition(terms, axiom) {
        let offenders = offenders.map(|offenders| terms.concept(offenders));
        let broken = Broken::Axiom(axiom.clone());
        constraints.push(Constraint { rank, kind, broken, lifted: others, offenders });
    }
    constraints
}

/// If the class expression forbids something: its rank and kind, the part that forbids, and the
/// rest.
fn restriction(
    probe: &Probe,
    concept: ConceptId,
) -> Option<(Rank, ClashKind, ConceptId, ConceptId)> {
    let terms = probe.terms;
    let split = |max, min| {
        Some((Rank::Numbers, ClashKind::Cardinality, terms.concept(max), terms.concept(min)))
    };
    let (rank, kind) = match terms[concept] {
        Concept::DataAll(..) => (Rank::Values, ClashKind::Datatype),
        Concept::Max(..) | Concept::DataMax(..) => (Rank::Numbers, ClashKind::Cardinality),
        Concept::Exact(n, r, c) => return split(Concept::Max(n, r, c), Concept::Min(n, r, c)),
        Concept::DataExact(n, p, d) => {
            return split(Concept::DataMax(n, p, d), Concept::DataMin(n, p, d));
        }
        Concept::Not(_) => (Rank::Classes, ClashKind::Complement),
        Concept::Class(ClassId::NOTHING) => (Rank::Other, ClashKind::Complement),
        Concept::DataSome(..) | Concept::DataMin(..) | Concept::DataHasValue(..) => {
            if !probe.follows(&[], &unsatisfiability(concept)).ok()? {
                return None;
            }
            (Rank::Values, ClashKind::Datatype)
        }
        _ => return None,
    };
    Some((rank, kind, concept, ConceptId::THING))
}

/// If the axiom as a whole forbids something: its rank and kind, and who would break it.
fn prohibition(terms: &Terms, axiom: &Axiom) -> Option<(Rank, ClashKind, Option<Concept>)> {
    use ClashKind::{Cardinality, Complement, Datatype};
    let both = |first, second| Some(Concept::And([first, second].into()));
    let has = |subject, value| both(nominal(terms, subject), terms.concept(value));
    let two = |role| Some(Concept::Min(2, role, ConceptId::THING));
    Some(match *axiom {
        Axiom::DataPropertyRange(p, range) => {
            (Rank::Values, Datatype, Some(Concept::DataSome(p, terms.range(Range::Not(range)))))
        }
        Axiom::Characteristic(Characteristic::Functional, r) => {
            (Rank::Numbers, Cardinality, two(r))
        }
        Axiom::Characteristic(Characteristic::InverseFunctional, r) => {
            (Rank::Numbers, Cardinality, two(r.inverse()))
        }
        Axiom::FunctionalDataProperty(p) => {
            (Rank::Numbers, Cardinality, Some(Concept::DataMin(2, p, RangeId::LITERAL)))
        }
        Axiom::DisjointClasses(ref all) if all.len() == 2 => {
            (Rank::Classes, Complement, both(all[0], all[1]))
        }
        Axiom::SubClassOf(sub, ConceptId::NOTHING) => {
            (Rank::Classes, Complement, Some(terms[sub].clone()))
        }
        Axiom::Characteristic(Characteristic::Irreflexive, r) => {
            (Rank::Other, Complement, Some(Concept::HasSelf(r)))
        }
        Axiom::NegativeObjectPropertyAssertion(r, a, b) => {
            (Rank::Other, Complement, has(a, Concept::HasValue(r, b)))
        }
        Axiom::NegativeDataPropertyAssertion(p, a, value) => {
            (Rank::Other, Complement, has(a, Concept::DataHasValue(p, value)))
        }
        Axiom::DifferentIndividuals(ref all) if all.len() == 2 => {
            (Rank::Other, Complement, has(all[0], Concept::OneOf([all[1]].into())))
        }
        Axiom::DifferentIndividuals(_) => (Rank::Other, Cardinality, None),
        Axiom::DisjointClasses(_)
        | Axiom::DisjointObjectProperties(_)
        | Axiom::DisjointDataProperties(_)
        | Axiom::Characteristic(Characteristic::Asymmetric, _) => (Rank::Other, Complement, None),
        Axiom::Rule(ref rule) if rule.head.is_empty() => (Rank::Other, Complement, None),
        Axiom::DataPropertyAssertion(_, _, value) if Value::of(terms, value).is_none() => {
            (Rank::Values, Datatype, None)
        }
        _ => return None,
    })
}
