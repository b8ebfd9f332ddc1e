//! What variables range over, and indexes of annotations and data values, made on first use.

use std::sync::{Arc, OnceLock};

use hashbrown::{HashMap, HashSet};

use super::atom::Sort;
use super::context::Context;
use super::literals::Identity;
use crate::Halt;
use crate::memo::Memo;
use crate::model::vocabulary::RDFS_LITERAL;
use crate::model::*;

/// The subjects that have each value, sorted.
type Holders = HashMap<Identity, Vec<NameId>>;

#[derive(Default)]
pub(super) struct Indexes {
    /// Property, subject and value, sorted.
    annotations: OnceLock<Vec<(NameId, NameId, Term)>>,
    holders: Memo<(Sort, NameId), Arc<Holders>>,
}

/// The names that every ontology has.
fn built_in(kind: EntityKind) -> &'static [NameId] {
    match kind {
        EntityKind::Class => &[ClassId::THING.0, ClassId::NOTHING.0],
        EntityKind::ObjectProperty => &[ObjectPropertyId::TOP.0, ObjectPropertyId::BOTTOM.0],
        EntityKind::DataProperty => &[DataPropertyId::TOP.0, DataPropertyId::BOTTOM.0],
        EntityKind::Datatype => &[RDFS_LITERAL],
        EntityKind::AnnotationProperty | EntityKind::Individual => &[],
    }
}

pub(super) fn is_of_sort(cx: &Context, sort: Sort, term: Term) -> bool {
    match (sort, term) {
        (Sort::Entity(kind), Term::Name(name)) => {
            cx.ontology.signature().contains(kind, name)
                || built_in(kind).contains(&name)
                || kind == EntityKind::Datatype && cx.terms.name(name).starts_with(vocabulary::XSD)
        }
        (Sort::Literal, Term::Name(_)) | (Sort::Entity(_), Term::Literal(_)) => false,
        _ => true,
    }
}

/// The names of one kind, sorted.
pub(super) fn names(cx: &Context, kind: EntityKind) -> Vec<NameId> {
    let signature = cx.ontology.signature();
    let unmentioned =
        built_in(kind).iter().copied().filter(|&name| !signature.contains(kind, name));
    let mut names: Vec<_> = unmentioned.chain(signature.names(kind)).collect();
    names.sort_unstable();
    names
}

/// The terms that have all of these sorts, sorted.
pub(super) fn domain(cx: &Context, sorts: &[Sort]) -> Vec<Term> {
    let kind = sorts.iter().find_map(|sort| match sort {
        Sort::Entity(kind) => Some(*kind),
        _ => None,
    });
    let mut terms = match kind {
        Some(kind) => names(cx, kind).into_iter().map(Term::Name).collect(),
        None if sorts.contains(&Sort::Annotated) => annotated(cx),
        None => literals(cx),
    };
    terms.retain(|&term| sorts.iter().all(|&sort| is_of_sort(cx, sort, term)));
    terms.sort_unstable();
    terms.dedup();
    terms
}

fn annotated(cx: &Context) -> Vec<Term> {
    let mut terms = Vec::new();
    for (_, axiom) in cx.ontology.axioms() {
        match *axiom {
            Axiom::AnnotationAssertion(_, subject, value) => {
                terms.extend([Term::Name(subject), value])
            }
            Axiom::AnnotationPropertyDomain(_, name) | Axiom::AnnotationPropertyRange(_, name) => {
                terms.push(Term::Name(name));
            }
            _ => {}
        }
    }
    terms
}

/// The literals of the logical axioms.
fn literals(cx: &Context) -> Vec<Term> {
    let mut found = Vec::new();
    cx.ontology.logical_axioms().for_each(|(_, axiom)| cx.terms.axiom_literals(axiom, &mut found));
    found.into_iter().map(Term::Literal).collect()
}

/// What a variable is tried with if nothing lists its values. For data values that is one literal
/// for each, also for those that are entailed without being written anywhere.
pub(super) fn candidates(cx: &Context, sorts: &[Sort]) -> Result<Vec<Term>, Halt> {
    let mut terms = domain(cx, sorts);
    if sorts != [Sort::Literal] {
        return Ok(terms);
    }
    let signature = cx.ontology.signature();
    for property in signature.data_properties().filter(|&p| p != DataPropertyId::TOP) {
        let mut values = cx.reasoner.open_values(property, cx.control)?.literals;
        for subject in signature.individuals() {
            values.extend(cx.reasoner.data_values(property, subject, cx.control)?);
        }
        terms.extend(values.into_iter().map(Term::Literal));
    }
    let mut seen = HashSet::new();
    terms.retain(|&term| seen.insert(Identity::of(cx.terms, term)));
    Ok(terms)
}

/// The annotations with this property, and this subject if one is given.
pub(super) fn annotations<'a>(
    cx: &'a Context,
    property: NameId,
    subject: Option<NameId>,
) -> &'a [(NameId, NameId, Term)] {
    let all = cx.indexes.annotations.get_or_init(|| {
        let assertion = |(_, axiom): (_, &Axiom)| match *axiom {
            Axiom::AnnotationAssertion(property, subject, value) => {
                Some((property, subject, value))
            }
            _ => None,
        };
        let mut all: Vec<_> = cx.ontology.axioms().filter_map(assertion).collect();
        all.sort_unstable();
        all
    });
    let key = |&(p, s, _): &(NameId, NameId, Term)| (p, subject.map(|_| s));
    let start = all.partition_point(|entry| key(entry) < (property, subject));
    &all[start..start + all[start..].partition_point(|entry| key(entry) == (property, subject))]
}

/// The subjects that have this value for a data or an annotation property, sorted.
pub(super) fn holders(
    cx: &Context,
    sort: Sort,
    property: NameId,
    value: Term,
) -> Result<Vec<NameId>, Halt> {
    let index = || index_holders(cx, sort, property).map(Arc::new);
    let holders = cx.indexes.holders.get_or_try((sort, property), index)?;
    Ok(holders.get(&Identity::of(cx.terms, value)).cloned().unwrap_or_default())
}

fn index_holders(cx: &Context, sort: Sort, property: NameId) -> Result<Holders, Halt> {
    let mut holders = Holders::new();
    let mut add = |subject, value| {
        let subjects = holders.entry(Identity::of(cx.terms, value)).or_default();
        if subjects.last() != Some(&subject) {
            subjects.push(subject);
        }
    };
    if sort == Sort::ANNOTATION_PROPERTY {
        annotations(cx, property, None).iter().for_each(|&(_, subject, value)| add(subject, value));
    } else {
        for subject in cx.ontology.signature().individuals() {
            let values = cx.reasoner.data_values(DataPropertyId(property), subject, cx.control)?;
            values.into_iter().for_each(|value| add(subject.0, value.into()));
        }
    }
    Ok(holders)
}
