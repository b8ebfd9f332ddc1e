//! Listing the values of one variable of an atom, when its other variables are bound.

use rayon::prelude::*;

use super::atom::{Atom, Sort};
use super::context::Context;
use super::decide::decide_all;
use super::domain::{annotations, holders};
use super::hierarchy::{as_listed, is_monotone};
use crate::Halt;
use crate::model::*;
use crate::query::VariableId;
use crate::reasoner::{Certainty, Taxonomy};

/// The subclasses of more class expressions than this are found by one classification.
const FEW_EXPRESSIONS: usize = 3;

/// An upper bound on a variable's values, sorted.
pub(super) type Candidates = Vec<(Term, Certainty)>;

/// Where in a hierarchy the values lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Above,
    Level,
    Below,
}

#[derive(Clone, Debug)]
pub(super) enum Lookup {
    Instances(ConceptId),
    Types(IndividualId),
    Neighbours(Role, IndividualId),
    Ends(IndividualId, Vec<(Role, ConceptId)>),
    Same(IndividualId),
    Values(DataPropertyId, IndividualId),
    AnnotationValues(NameId, NameId),
    /// The subjects that have a value for a property of this sort.
    Holders(Sort, NameId, Term),
    Literals(Box<[LiteralId]>),
    Classes(Side, ConceptId),
    Roles(Side, Role),
    DataProperties(Side, DataPropertyId),
    /// A walk down the class hierarchy, for an axiom whose classes are closed upward, or downward.
    Walk {
        axiom: Axiom,
        variable: VariableId,
        upward: bool,
    },
}

impl Lookup {
    /// How to list the variable; `None` if its values can only be tested one by one. The other
    /// variables may still be placeholders: the kind of lookup does not depend on their values.
    pub(super) fn of(cx: &Context, atom: &Atom, variable: VariableId) -> Option<Self> {
        let mentions = cx.scope.mentions(atom);
        let sorts: Vec<_> =
            mentions.iter().filter(|(v, _)| *v == variable).map(|(_, s)| *s).collect();
        let direct = (sorts.len() == 1).then(|| Self::of_single(cx, atom, variable)).flatten();
        direct.or_else(|| match atom {
            Atom::Entailed(axiom) if sorts.iter().all(|&sort| sort == Sort::CLASS) => {
                let upward = is_monotone(cx.terms, axiom, cx.scope.name(variable))?;
                Some(Self::Walk { axiom: axiom.clone(), variable, upward })
            }
            _ => None,
        })
    }

    /// For a variable that occurs once.
    fn of_single(cx: &Context, atom: &Atom, variable: VariableId) -> Option<Self> {
        let name = cx.scope.name(variable);
        let is_literal = |v| cx.scope.variable(Term::Literal(v)) == Some(variable);
        Some(match *atom {
            Atom::Entailed(Axiom::DataPropertyAssertion(p, a, v)) if is_literal(v) => {
                Self::Values(p, a)
            }
            Atom::Entailed(ref axiom) if axiom.is_fact() => Self::of_fact(cx, axiom, name)?,
            Atom::Entailed(ref axiom) => {
                Self::of_classes(cx, axiom, name).or_else(|| Self::of_properties(axiom, name))?
            }
            Atom::Stated(Axiom::AnnotationAssertion(p, s, v)) if v == Term::Name(name) => {
                Self::AnnotationValues(p, s)
            }
            Atom::Stated(Axiom::AnnotationAssertion(p, s, v)) if s == name => {
                Self::Holders(Sort::ANNOTATION_PROPERTY, p, v)
            }
            Atom::InRange(range, v) if is_literal(v) => match cx.terms[range] {
                Range::OneOf(ref literals) => Self::Literals(literals.clone()),
                _ => return None,
            },
            Atom::Path(a, ref steps, b) if b.0 == name => Self::Ends(a, steps.clone()),
            Atom::Path(a, ref steps, b) if a.0 == name => Self::Ends(b, reversed(steps)),
            _ => return None,
        })
    }

    fn of_fact(cx: &Context, axiom: &Axiom, name: NameId) -> Option<Self> {
        let it = IndividualId(name);
        Some(match *axiom {
            Axiom::ClassAssertion(concept, a) if a == it => Self::Instances(concept),
            Axiom::ClassAssertion(c, a) if cx.terms.as_class(c) == Some(ClassId(name)) => {
                Self::Types(a)
            }
            Axiom::ObjectPropertyAssertion(r, a, b) if b == it => Self::Neighbours(r, a),
            Axiom::ObjectPropertyAssertion(r, a, b) if a == it => Self::Neighbours(r.inverse(), b),
            Axiom::DataPropertyAssertion(p, a, v) if a == it => {
                Self::Holders(Sort::DATA_PROPERTY, p.0, v.into())
            }
            Axiom::SameIndividual(ref pair) => Self::Same(partner(pair, it)?),
            _ => return None,
        })
    }

    fn of_classes(cx: &Context, axiom: &Axiom, name: NameId) -> Option<Self> {
        let terms = cx.terms;
        let it = terms.class(ClassId(name));
        // Everything has a value for a top property, and saying so spares a tableau call on all data.
        let above = |has_value| match has_value {
            Concept::Some(role, _) if role.property() == ObjectPropertyId::TOP => {
                Self::Classes(Side::Above, ConceptId::THING)
            }
            Concept::DataSome(DataPropertyId::TOP, _) => {
                Self::Classes(Side::Above, ConceptId::THING)
            }
            _ => Self::Classes(Side::Above, terms.concept(has_value)),
        };
        Some(match *axiom {
            Axiom::SubClassOf(sub, sup) if sup == it => Self::Classes(Side::Above, sub),
            Axiom::SubClassOf(sub, sup) if sub == it => Self::Classes(Side::Below, sup),
            Axiom::EquivalentClasses(ref pair) => {
                let complement = || Some(terms.not(partner(pair, terms.not(it))?));
                Self::Classes(Side::Level, partner(pair, it).or_else(complement)?)
            }
            Axiom::ObjectPropertyDomain(r, c) if c == it => {
                above(Concept::Some(r, ConceptId::THING))
            }
            Axiom::ObjectPropertyRange(r, c) if c == it => {
                above(Concept::Some(r.inverse(), ConceptId::THING))
            }
            Axiom::DataPropertyDomain(p, c) if c == it => {
                above(Concept::DataSome(p, RangeId::LITERAL))
            }
            _ => return None,
        })
    }

    fn of_properties(axiom: &Axiom, name: NameId) -> Option<Self> {
        let (role, data) = (Role::new(ObjectPropertyId(name)), DataPropertyId(name));
        Some(match *axiom {
            Axiom::SubObjectPropertyOf(r, s) if s == role => Self::Roles(Side::Above, r),
            Axiom::SubObjectPropertyOf(r, s) if r == role => Self::Roles(Side::Below, s),
            Axiom::EquivalentObjectProperties(ref pair) => {
                Self::Roles(Side::Level, partner(pair, role)?)
            }
            Axiom::InverseObjectProperties(r, s) => {
                Self::Roles(Side::Level, partner(&[r, s], role)?.inverse())
            }
            Axiom::SubDataPropertyOf(p, q) if q == data => Self::DataProperties(Side::Above, p),
            Axiom::SubDataPropertyOf(p, q) if p == data => Self::DataProperties(Side::Below, q),
            Axiom::EquivalentDataProperties(ref pair) => {
                Self::DataProperties(Side::Level, partner(pair, data)?)
            }
            _ => return None,
        })
    }

    /// This lookup with the row's terms for its placeholders, if it just reads an index.
    pub(super) fn bind_index_read(&self, cx: &Context, row: &[Term]) -> Option<Self> {
        let name = |name: NameId| match cx.scope.variable(Term::Name(name)) {
            Some(variable) => row[variable.index()].as_name(),
            None => Some(name),
        };
        let individual = |a: IndividualId| name(a.0).map(IndividualId);
        Some(match *self {
            Self::Types(a) => Self::Types(individual(a)?),
            Self::Values(p, a) => Self::Values(DataPropertyId(name(p.0)?), individual(a)?),
            Self::AnnotationValues(p, subject) => Self::AnnotationValues(name(p)?, name(subject)?),
            Self::Neighbours(role, a) => {
                let named = Role::new(ObjectPropertyId(name(role.property().0)?));
                let role = if role.is_inverse() { named.inverse() } else { named };
                Self::Neighbours(role, individual(a)?)
            }
            _ => return None,
        })
    }

    /// Whether listing costs much more than testing a few candidates from elsewhere.
    pub(super) fn is_last_resort(&self) -> bool {
        matches!(self, Self::Holders(..) | Self::Classes(Side::Below, _) | Self::Walk { .. })
    }

    /// Runs lookups of one kind, in parallel.
    pub(super) fn run_all(cx: &Context, lookups: &[Self]) -> Result<Vec<Candidates>, Halt> {
        let in_hierarchy = lookups.iter().filter_map(|lookup| match *lookup {
            Self::Classes(side, concept) => Some((side, concept)),
            _ => None,
        });
        let (named, complex): (Vec<_>, Vec<_>) =
            in_hierarchy.partition(|&(_, concept)| cx.known_class(concept).is_some());
        cx.announce_classes(named.len())?;
        if complex.len() > FEW_EXPRESSIONS && named.is_empty() && complex[0].0 == Side::Below {
            let concepts: Vec<_> = complex.into_iter().map(|(_, concept)| concept).collect();
            let lists = cx.reasoner.subclasses_of_each(&concepts, cx.control)?.into_iter();
            return Ok(lists.map(|list| certain(list, |class| Term::Name(class.0))).collect());
        }
        // The first lookup may build an index that the others share.
        let (first, rest) = lookups.split_at(lookups.len().min(1));
        let mut lists: Vec<_> = first.iter().map(|lookup| lookup.run(cx)).collect();
        lists.par_extend(rest.par_iter().map(|lookup| lookup.run(cx)));
        lists.into_iter().collect()
    }

    fn run(&self, cx: &Context) -> Result<Candidates, Halt> {
        let (reasoner, control) = (cx.reasoner, cx.control);
        control.check()?;
        let named =
            |(individual, certainty): (IndividualId, _)| (Term::Name(individual.0), certainty);
        let mut found: Candidates = match *self {
            Self::Instances(concept) => {
                reasoner.instance_bounds(concept, control)?.iter().map(named).collect()
            }
            Self::Types(a) => {
                let types = reasoner.type_bounds(a, control)?.into_iter();
                types.map(|(class, certainty)| (Term::Name(class.0), certainty)).collect()
            }
            Self::Neighbours(role, a) => {
                let mut values = Vec::new();
                reasoner.role_index(role, control)?.values(a, &mut values);
                values.into_iter().map(named).collect()
            }
            Self::Values(p, a) => certain(reasoner.data_values(p, a, control)?, Term::Literal),
            Self::AnnotationValues(p, s) => certain(annotations(cx, p, Some(s)), |entry| entry.2),
            Self::Literals(ref literals) => certain(literals, |&literal| literal.into()),
            Self::Holders(sort, p, value) => certain(holders(cx, sort, p, value)?, Term::Name),
            Self::Same(a) => certain(reasoner.same_as(a, control)?, |b| Term::Name(b.0)),
            Self::Ends(a, ref steps) => {
                certain(reasoner.reachable(a, steps, control)?, |b| Term::Name(b.0))
            }
            Self::Classes(side, c) => certain(classes(cx, side, c)?, |class| Term::Name(class.0)),
            Self::Walk { ref axiom, variable, upward } => {
                certain(walk(cx, axiom, variable, upward)?, |class| Term::Name(class.0))
            }
            Self::Roles(side, role) => {
                let bottom_and_top =
                    [ObjectPropertyId::BOTTOM, ObjectPropertyId::TOP].map(Role::new);
                let roles =
                    relatives(reasoner.roles(control)?, side, as_listed(role), bottom_and_top);
                certain(roles.into_iter().filter(|r| !r.is_inverse()), |r| {
                    Term::Name(r.property().0)
                })
            }
            Self::DataProperties(side, p) => {
                let bottom_and_top = [DataPropertyId::BOTTOM, DataPropertyId::TOP];
                let properties =
                    relatives(reasoner.data_properties(control)?, side, p, bottom_and_top);
                certain(properties, |p| Term::Name(p.0))
            }
        };
        // Literals keep the reasoner's order, as their ids may depend on which thread came first.
        if !matches!(self, Self::Values(..)) {
            found.sort_unstable();
        }
        Ok(found)
    }
}

fn certain<T>(items: impl IntoIterator<Item = T>, term: impl Fn(T) -> Term) -> Candidates {
    items.into_iter().map(|item| (term(item), Certainty::Certain)).collect()
}

/// The other member of a pair.
fn partner<T: Copy + PartialEq>(pair: &[T], member: T) -> Option<T> {
    match *pair {
        [first, other] | [other, first] if first == member => Some(other),
        _ => None,
    }
}

/// The same path from its far end. The last step of either ends in `owl:Thing`.
fn reversed(steps: &[(Role, ConceptId)]) -> Vec<(Role, ConceptId)> {
    let classes = steps.iter().rev().skip(1).map(|&(_, concept)| concept).chain([ConceptId::THING]);
    steps.iter().rev().map(|&(role, _)| role.inverse()).zip(classes).collect()
}

fn classes(cx: &Context, side: Side, concept: ConceptId) -> Result<Vec<ClassId>, Halt> {
    if side == Side::Below {
        return cx.subclasses(concept);
    }
    let above = cx.superclasses(concept)?;
    if side == Side::Above {
        return Ok(above.to_vec());
    }
    let below =
        |class: &ClassId| Atom::Entailed(Axiom::SubClassOf(cx.terms.class(*class), concept));
    let verdicts = decide_all(cx, &above.iter().map(below).collect::<Vec<_>>());
    let keep = |(&class, verdict): (&ClassId, Result<bool, Halt>)| {
        verdict.map(|is_below| is_below.then_some(class)).transpose()
    };
    above.iter().zip(verdicts).filter_map(keep).collect()
}

fn walk(
    cx: &Context,
    axiom: &Axiom,
    variable: VariableId,
    upward: bool,
) -> Result<Vec<ClassId>, Halt> {
    let atom = Atom::Entailed(axiom.clone());
    let test = |classes: &[ClassId]| {
        let mut row = cx.scope.unbound();
        let ground = |class: &ClassId| {
            row[variable.index()] = Term::Name(class.0);
            cx.scope.bind(&atom, &row)
        };
        decide_all(cx, &classes.iter().map(ground).collect::<Vec<_>>()).into_iter().collect()
    };
    if upward { cx.classes_closed_upward(test) } else { cx.classes_closed_downward(test) }
}

/// A property that the ontology lacks lies between the bottom and the top of its hierarchy.
fn relatives<T: Copy + Ord>(
    taxonomy: &Taxonomy<T>,
    side: Side,
    member: T,
    [bottom, top]: [T; 2],
) -> Vec<T> {
    match (side, taxonomy.equivalents(member).is_empty()) {
        (Side::Above, true) => taxonomy.equivalents(top).to_vec(),
        (Side::Below, true) => taxonomy.equivalents(bottom).to_vec(),
        (Side::Above, false) => taxonomy.ancestors(member),
        (Side::Below, false) => taxonomy.descendants(member),
        (Side::Level, _) => taxonomy.equivalents(member).to_vec(),
    }
}
