//! Decides many ground atoms at once, with the verdicts of [`plain`] and fewer tableau calls.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::atom::{Atom, Sort};
use super::context::Context;
use super::domain::{is_of_sort, names};
use super::hierarchy::as_listed;
use super::literals::same_value;
use super::plain::{self, Verdict};
use crate::Halt;
use crate::model::*;
use crate::reasoner::{Certainty, Goal};

/// How many negative statements one model is asked to refute.
const GROUP: usize = 256;

/// Atoms that are decided together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Instances(ConceptId),
    Values(Role, IndividualId),
    /// Negative statements, of which one model can refute many.
    Denials,
    Others,
}

fn group(cx: &Context, atom: &Atom) -> Group {
    match *atom {
        Atom::Entailed(Axiom::ClassAssertion(concept, _)) => Group::Instances(concept),
        Atom::Entailed(Axiom::ObjectPropertyAssertion(role, a, _)) => Group::Values(role, a),
        Atom::Entailed(ref axiom) if counterexample(cx, axiom).is_some() => Group::Denials,
        _ => Group::Others,
    }
}

/// The verdict on each atom, in parallel.
pub(super) fn decide_all(cx: &Context, atoms: &[Atom]) -> Vec<Verdict> {
    let mut positions: HashMap<Group, usize> = HashMap::new();
    let mut groups: Vec<(Group, Vec<usize>)> = Vec::new();
    for (at, atom) in atoms.iter().enumerate() {
        let group = group(cx, atom);
        let position = *positions.entry(group).or_insert(groups.len());
        match groups.get_mut(position) {
            Some((_, members)) => members.push(at),
            None => groups.push((group, vec![at])),
        }
    }
    let decide = |(group, members): &(Group, Vec<usize>)| {
        decide_group(cx, *group, &members.iter().map(|&at| &atoms[at]).collect::<Vec<_>>())
    };
    let decided: Vec<_> = groups.par_iter().map(decide).collect();
    let mut verdicts = vec![Ok(false); atoms.len()];
    let positions = groups.iter().flat_map(|(_, members)| members);
    positions.zip(decided.into_iter().flatten()).for_each(|(&at, verdict)| verdicts[at] = verdict);
    verdicts
}

fn decide_group(cx: &Context, group: Group, atoms: &[&Atom]) -> Vec<Verdict> {
    let object = |atom: &&Atom| match **atom {
        Atom::Entailed(Axiom::ClassAssertion(_, a) | Axiom::ObjectPropertyAssertion(_, _, a)) => {
            Some(a)
        }
        _ => None,
    };
    let objects: Vec<_> = atoms.iter().filter_map(object).collect();
    let together = match group {
        Group::Denials => {
            return atoms.par_chunks(GROUP).flat_map(|all| denials(cx, all)).collect();
        }
        Group::Instances(concept) if atoms.len() > 1 => {
            Some(cx.reasoner.are_instances(concept, &objects, cx.control))
        }
        Group::Values(role, subject) if atoms.len() > 1 => {
            let values = cx.reasoner.role_values(role, subject, cx.control);
            Some(values.map(|all| objects.iter().map(|b| all.binary_search(b).is_ok()).collect()))
        }
        _ => None,
    };
    match together {
        Some(Ok(verdicts)) => verdicts.into_iter().map(Ok).collect(),
        // One by one, an atom that cannot be decided does not take the others with it.
        None | Some(Err(Halt::Undecided(_))) => {
            atoms.par_iter().map(|atom| decide(cx, atom)).collect()
        }
        Some(Err(halt)) => vec![Err(halt); atoms.len()],
    }
}

/// Facts that can be added to the ontology exactly if the axiom is not entailed.
fn counterexample(cx: &Context, axiom: &Axiom) -> Option<Vec<Axiom>> {
    use Axiom::*;
    let fresh = |label| IndividualId(cx.terms.blank(label));
    Some(match *axiom {
        DifferentIndividuals(ref pair) => vec![SameIndividual(pair.clone())],
        NegativeObjectPropertyAssertion(r, a, b) => vec![ObjectPropertyAssertion(r, a, b)],
        NegativeDataPropertyAssertion(p, a, v) => vec![DataPropertyAssertion(p, a, v)],
        DisjointClasses(ref pair) => {
            pair.iter().map(|&c| ClassAssertion(c, fresh("? a"))).collect()
        }
        DisjointObjectProperties(ref pair) => {
            pair.iter().map(|&r| ObjectPropertyAssertion(r, fresh("? a"), fresh("? b"))).collect()
        }
        _ => return None,
    })
}

/// If the counterexamples of all atoms fit into one model, none is entailed. If not, the group is
/// halved, so a few entailed atoms among many take a logarithmic number of calls each.
fn denials(cx: &Context, atoms: &[&Atom]) -> Vec<Verdict> {
    if let [only] = atoms {
        return vec![plain::holds(cx, only)];
    }
    let facts = atoms.iter().filter_map(|atom| match atom {
        Atom::Entailed(axiom) => counterexample(cx, axiom),
        _ => None,
    });
    match cx.reasoner.admits(&facts.flatten().collect::<Vec<_>>(), cx.control) {
        Ok(true) => vec![Ok(false); atoms.len()],
        Ok(false) | Err(Halt::Undecided(_)) => {
            let (left, right) = atoms.split_at(atoms.len() / 2);
            let (left, right) = rayon::join(|| denials(cx, left), || denials(cx, right));
            [left, right].concat()
        }
        Err(halt) => vec![Err(halt); atoms.len()],
    }
}

fn decide(cx: &Context, atom: &Atom) -> Verdict {
    let entailed = |axiom: &Axiom| entailed(cx, axiom);
    match atom {
        Atom::Entailed(axiom) => entailed(axiom),
        Atom::Strict(axiom) => plain::is_strict(axiom, &entailed),
        Atom::Direct(axiom) => plain::is_direct(cx, axiom, between(cx, axiom)?, &entailed),
        Atom::Pattern(pattern) => match pattern.goal(cx) {
            Goal::NonEmpty(c) if cx.reasoner.instance_bounds(c, cx.control)?.certain() > 0 => {
                Ok(true)
            }
            _ => plain::holds(cx, atom),
        },
        _ => plain::holds(cx, atom),
    }
}

/// Names among which one lies strictly between the sides of the axiom, if any name does.
fn between(cx: &Context, axiom: &Axiom) -> Result<Vec<NameId>, Halt> {
    let classes = match *axiom {
        Axiom::ClassAssertion(_, a) => {
            cx.reasoner.type_bounds(a, cx.control)?.into_iter().map(|(class, _)| class).collect()
        }
        Axiom::SubClassOf(sub, sup) => match (cx.taxonomy()?, cx.known_class(sup)) {
            // An unsatisfiable class is below all others, so it is cheaper to look from above.
            (Some(taxonomy), Some(sup))
                if entailed(cx, &Axiom::SubClassOf(sub, ConceptId::NOTHING))? =>
            {
                taxonomy.children(sup)
            }
            _ => cx.superclasses(sub)?.to_vec(),
        },
        _ => return Ok(names(cx, plain::kind_between(axiom))),
    };
    Ok(classes.into_iter().map(|class| class.0).collect())
}

/// Reads the verdict off a hierarchy or the model where that is possible.
fn entailed(cx: &Context, axiom: &Axiom) -> Verdict {
    let (reasoner, control) = (cx.reasoner, cx.control);
    let is = |sort, name| is_of_sort(cx, sort, Term::Name(name));
    match *axiom {
        Axiom::SubClassOf(sub, sup) => {
            if let (Some(sub), Some(sup)) = (cx.known_class(sub), cx.known_class(sup)) {
                return cx.is_subclass(sub, sup);
            }
        }
        Axiom::SubObjectPropertyOf(r, s)
            if [r, s].iter().all(|role| is(Sort::OBJECT_PROPERTY, role.property().0)) =>
        {
            return Ok(reasoner.roles(control)?.is_below(as_listed(r), as_listed(s)));
        }
        Axiom::SubDataPropertyOf(p, q) if [p, q].iter().all(|p| is(Sort::DATA_PROPERTY, p.0)) => {
            return Ok(reasoner.data_properties(control)?.is_below(p, q));
        }
        Axiom::ClassAssertion(concept, a) if is(Sort::INDIVIDUAL, a.0) => {
            if let Some(class) = cx.known_class(concept) {
                match reasoner.type_bounds(a, control)?.iter().find(|(other, _)| *other == class) {
                    Some((_, Certainty::Possible)) => {}
                    settled => return Ok(settled.is_some()),
                }
            }
        }
        Axiom::DataPropertyAssertion(property, a, value) => {
            let mut values = reasoner.data_values(property, a, control)?.into_iter();
            return Ok(values.any(|other| same_value(cx.terms, value.into(), other.into())));
        }
        _ => {}
    }
    reasoner.entails(&Goal::Axiom(axiom.clone()), control)
}

/// The bounds on an atom whose variables stand in for existential ones. Such an atom may hold in
/// the model without being entailed, and must then keep its row.
pub(super) fn bound_witness(cx: &Context, atom: &Atom) -> Result<Option<Certainty>, Halt> {
    match *atom {
        Atom::Entailed(Axiom::ClassAssertion(concept, a)) => {
            Ok(cx.reasoner.instance_bounds(concept, cx.control)?.get(a))
        }
        Atom::Entailed(Axiom::ObjectPropertyAssertion(role, a, b)) => {
            let mut values = Vec::new();
            cx.reasoner.role_index(role, cx.control)?.values(a, &mut values);
            Ok(values.into_iter().find(|&(value, _)| value == b).map(|(_, certainty)| certainty))
        }
        Atom::Entailed(Axiom::DifferentIndividuals(ref pair)) if pair.first() != pair.last() => {
            Ok(Some(if decide(cx, atom)? { Certainty::Certain } else { Certainty::Possible }))
        }
        _ => Ok(decide(cx, atom)?.then_some(Certainty::Certain)),
    }
}
