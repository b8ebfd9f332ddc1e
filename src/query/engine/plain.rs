//! The definition of when a ground atom is true, on `Reasoner::entails` alone.

use super::atom::Atom;
use super::context::Context;
use super::domain::{annotations, is_of_sort, names};
use super::literals::{compare, same_value};
use super::pattern::Pattern;
use super::relaxation::{Relaxation, merge_forks};
use crate::Halt;
use crate::datatypes::{Value, ValueSet};
use crate::model::*;
use crate::reasoner::Goal;

pub(super) type Verdict = Result<bool, Halt>;

/// The conjunction, where one that is false outweighs one that is undecided.
pub(super) fn all(verdicts: impl IntoIterator<Item = Verdict>) -> Verdict {
    let mut result = Ok(true);
    for verdict in verdicts {
        match verdict {
            Ok(true) => {}
            Err(Halt::Undecided(_)) => result = result.and(verdict),
            _ => return verdict,
        }
    }
    result
}

pub(super) fn holds(cx: &Context, atom: &Atom) -> Verdict {
    let entailed = |axiom: &Axiom| cx.reasoner.entails(&Goal::Axiom(axiom.clone()), cx.control);
    match *atom {
        Atom::Entailed(ref axiom) => entailed(axiom),
        Atom::Strict(ref axiom) => is_strict(axiom, &entailed),
        Atom::Direct(ref axiom) => is_direct(cx, axiom, names(cx, kind_between(axiom)), &entailed),
        Atom::Stated(Axiom::AnnotationAssertion(property, subject, value)) => {
            let stated = annotations(cx, property, Some(subject));
            Ok(stated.iter().any(|&(_, _, other)| same_value(cx.terms, value, other)))
        }
        Atom::Stated(ref axiom) => Ok(cx.ontology.find(axiom).is_some()),
        Atom::Is(sort, term) => Ok(is_of_sort(cx, sort, term)),
        Atom::Compare(how, left, right) => Ok(compare(cx.terms, how, left, right)),
        Atom::InRange(range, literal) => {
            let values = value_set(cx, range)?;
            Ok(Value::of(cx.terms, literal).is_some_and(|value| values.contains(&value)))
        }
        Atom::Path(from, ref steps, to) => {
            let end = cx.terms.concept(Concept::OneOf(Box::new([to])));
            let step = |rest, &(role, concept)| {
                cx.terms.concept(Concept::Some(role, cx.terms.and([concept, rest])))
            };
            entailed(&Axiom::ClassAssertion(steps.iter().rev().fold(end, step), from))
        }
        Atom::Pattern(ref pattern) => matches(cx, pattern),
    }
}

fn value_set(cx: &Context, range: RangeId) -> Result<ValueSet, Halt> {
    ValueSet::of(cx.terms, range, &mut |datatype| {
        let name = cx.terms.name(datatype.0);
        if [vocabulary::XSD, vocabulary::OWL, vocabulary::RDF].iter().any(|n| name.starts_with(n)) {
            return None;
        }
        cx.ontology.logical_axioms().find_map(|(_, axiom)| match *axiom {
            Axiom::DatatypeDefinition(defined, range) if defined == datatype => Some(range),
            _ => None,
        })
    })
}

/// Where the reasoner cannot decide a cycle, a tree that the pattern implies may still refute it,
/// and a tree that implies the pattern may still prove it.
fn matches(cx: &Context, pattern: &Pattern) -> Verdict {
    let entails = |goal: Goal| cx.reasoner.entails(&goal, cx.control);
    let verdict = entails(pattern.goal(cx));
    if !matches!(verdict, Err(Halt::Undecided(_))) {
        return verdict;
    }
    let pattern = &pattern.rolled_up(cx, &|_| false);
    let relaxation = Relaxation { cx, pattern, omit: &[] };
    let implied =
        pattern.variables().into_iter().map(|y| entails(Goal::NonEmpty(relaxation.around(y))));
    match all(implied) {
        Ok(true) | Err(Halt::Undecided(_)) => {}
        refuted => return refuted,
    }
    match merge_forks(pattern).map(|merged| entails(merged.goal(cx))) {
        None | Some(Ok(false)) => verdict,
        Some(proved) => proved,
    }
}

fn converse(axiom: &Axiom) -> Option<Axiom> {
    match *axiom {
        Axiom::SubClassOf(sub, sup) => Some(Axiom::SubClassOf(sup, sub)),
        Axiom::SubObjectPropertyOf(sub, sup) => Some(Axiom::SubObjectPropertyOf(sup, sub)),
        Axiom::SubDataPropertyOf(sub, sup) => Some(Axiom::SubDataPropertyOf(sup, sub)),
        _ => None,
    }
}

pub(super) fn is_strict(axiom: &Axiom, entailed: &dyn Fn(&Axiom) -> Verdict) -> Verdict {
    converse(axiom).map_or(Ok(true), |converse| Ok(!entailed(&converse)?))
}

/// What can lie between the two sides of an inclusion or a class assertion.
pub(super) fn kind_between(axiom: &Axiom) -> EntityKind {
    match axiom {
        Axiom::SubObjectPropertyOf(..) => EntityKind::ObjectProperty,
        Axiom::SubDataPropertyOf(..) => EntityKind::DataProperty,
        _ => EntityKind::Class,
    }
}

/// The two axioms that put a name between the sides of this one, the upper one first.
fn through(terms: &Terms, axiom: &Axiom, name: NameId) -> Option<[Axiom; 2]> {
    use Axiom::*;
    let class = || terms.class(ClassId(name));
    let (role, data) = (Role::new(ObjectPropertyId(name)), DataPropertyId(name));
    Some(match *axiom {
        ClassAssertion(sup, a) => [SubClassOf(class(), sup), ClassAssertion(class(), a)],
        SubClassOf(sub, sup) => [SubClassOf(class(), sup), SubClassOf(sub, class())],
        SubObjectPropertyOf(r, s) => [SubObjectPropertyOf(role, s), SubObjectPropertyOf(r, role)],
        SubDataPropertyOf(p, q) => [SubDataPropertyOf(data, q), SubDataPropertyOf(p, data)],
        _ => return None,
    })
}

/// Whether none of the candidates lies strictly between the two sides.
pub(super) fn is_direct(
    cx: &Context,
    axiom: &Axiom,
    candidates: Vec<NameId>,
    entailed: &dyn Fn(&Axiom) -> Verdict,
) -> Verdict {
    let strictly = |half: &Axiom| Ok::<_, Halt>(entailed(half)? && is_strict(half, entailed)?);
    for [upper, lower] in candidates.into_iter().filter_map(|name| through(cx.terms, axiom, name)) {
        if strictly(&upper)? && strictly(&lower)? {
            return Ok(false);
        }
    }
    Ok(true)
}
