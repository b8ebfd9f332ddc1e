//! Every way to ask a question gives the same answer.

use rayon::ThreadPoolBuilder;

use super::cases::{Case, Checked, agree, decided, for_consistent_cases, for_random_cases};
use crate::Halt;
use crate::datatypes::Value;
use crate::model::{Axiom, ClassId, IndividualId};
use crate::reasoner::{Certainty, Goal, follows, trace};

fn within_bounds(
    bound: Option<Certainty>,
    is_entailed: bool,
    what: impl Fn() -> String,
) -> Checked {
    match bound {
        Some(Certainty::Possible) => Ok(()),
        _ => agree(bound.is_some(), is_entailed, || format!("the bound on {}", what())),
    }
}

/// The individuals for which the axiom is entailed, by the plain path.
fn such_that(
    case: &Case,
    axiom: impl Fn(IndividualId) -> Axiom,
) -> Result<Vec<IndividualId>, Halt> {
    let verdict = |&own: &IndividualId| case.entails(axiom(own)).map(|holds| holds.then_some(own));
    case.generator.individuals.iter().map(verdict).filter_map(Result::transpose).collect()
}

#[test]
fn local_calls_fresh_runs_and_traces_agree() {
    for_random_cases(200, |case| {
        for goal in &case.goals(10) {
            let (terms, control, axioms) =
                (case.terms(), &case.control, case.ontology.logical_axioms());
            let case = &*case;
            let what = |way| move || format!("{way} on {}", case.show_goal(goal));
            let Some(expected) = decided(goal, follows(terms, axioms.clone(), goal, control))?
            else {
                continue;
            };
            if let Some(local) = decided(goal, case.reasoner.entails(goal, control))? {
                agree(local, expected, what("a local call"))?;
            }
            let Some(traced) = decided(goal, trace(terms, axioms.clone(), goal, control))? else {
                continue;
            };
            agree(traced.is_some(), expected, what("a trace"))?;
            if let Some(used) = traced {
                let subset = axioms.filter(|(id, _)| used.contains(id));
                let suffices = decided(goal, follows(terms, subset, goal, control))?;
                agree(suffices.unwrap_or(true), true, what("the traced axioms"))?;
            }
        }
        Ok(())
    });
}

#[test]
fn bounds_on_classes_hold_and_close_on_the_instances() {
    for_consistent_cases(200, |case| {
        let individuals = case.generator.individuals.clone();
        for depth in [0, 0, 1, 1, 2, 2, 3] {
            let concept = case.generator.concept(depth);
            let assertion = |individual| Axiom::ClassAssertion(concept, individual);
            if !case.allows(assertion(individuals[0])) {
                continue;
            }
            let bounds = case.reasoner.instance_bounds(concept, &case.control)?;
            let found = case.reasoner.are_instances(concept, &individuals, &case.control)?;
            for (&individual, found) in individuals.iter().zip(found) {
                let what = || case.show(&assertion(individual));
                let expected = case.entails(assertion(individual))?;
                within_bounds(bounds.get(individual), expected, what)?;
                agree(found, expected, what)?;
            }
        }
        for individual in individuals {
            let types = case.reasoner.type_bounds(individual, &case.control)?;
            for &class in case.generator.classes.iter().chain([&ClassId::THING]) {
                let axiom = Axiom::ClassAssertion(case.terms().class(class), individual);
                let bound = types.iter().find(|known| known.0 == class).map(|known| known.1);
                within_bounds(bound, case.entails(axiom.clone())?, || {
                    format!("the type {}", case.show(&axiom))
                })?;
            }
        }
        Ok(())
    });
}

#[test]
fn role_values_and_equal_individuals_are_the_entailed_ones() {
    for_consistent_cases(200, |case| {
        let (reasoner, control) = (&case.reasoner, &case.control);
        for &a in &case.generator.individuals {
            let same = |b| Axiom::SameIndividual([a, b].into());
            agree(reasoner.same_as(a, control)?, such_that(case, same)?, || case.show(&same(a)))?;
            for role in case.generator.roles.iter().flat_map(|&role| [role, role.inverse()]) {
                let related = |b| Axiom::ObjectPropertyAssertion(role, a, b);
                let expected = such_that(case, related)?;
                let mut bounds = Vec::new();
                reasoner.role_index(role, control)?.values(a, &mut bounds);
                for &b in &case.generator.individuals {
                    let bound = bounds.iter().find(|known| known.0 == b).map(|known| known.1);
                    within_bounds(bound, expected.contains(&b), || case.show(&related(b)))?;
                }
                let what =
                    || format!("the values in place of the last in {}", case.show(&related(a)));
                agree(reasoner.role_values(role, a, control)?, expected, what)?;
            }
        }
        Ok(())
    });
}

#[test]
fn data_values_are_the_entailed_ones() {
    for_consistent_cases(200, |case| {
        let own = &case.generator;
        for (&property, &a) in
            own.data_properties.iter().flat_map(|p| own.individuals.iter().map(move |a| (p, a)))
        {
            let found = case.reasoner.data_values(property, a, &case.control)?;
            let value = |literal| Value::of(case.terms(), literal);
            for literal in own.literals().into_iter().chain(found.iter().copied()) {
                let axiom = Axiom::DataPropertyAssertion(property, a, literal);
                let is_found = found.iter().any(|&known| value(known) == value(literal));
                agree(is_found, case.entails(axiom.clone())?, || case.show(&axiom))?;
            }
        }
        Ok(())
    });
}

/// The answers to some questions, in terms that renaming leaves alone.
fn answers(case: &mut Case) -> Result<Vec<bool>, Halt> {
    let mut answers = Vec::new();
    for goal in &case.goals(8) {
        let verdict = decided(goal, case.reasoner.entails(goal, &case.control))?;
        answers.extend(verdict.filter(|_| !matches!(goal, Goal::Match(_))));
    }
    for &class in case.generator.classes.iter().filter(|_| !answers[0]).collect::<Vec<_>>() {
        let (concept, all) = (case.terms().class(class), &case.generator.individuals);
        answers.extend(case.reasoner.are_instances(concept, all, &case.control)?);
    }
    Ok(answers)
}

#[test]
fn renaming_reordering_and_thread_count_change_no_answer() {
    let [one, three] = [1, 3].map(|n| ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    for_random_cases(200, |case| {
        let mut renamed = case.renamed();
        let (found, expected) =
            (three.install(|| answers(&mut renamed))?, one.install(|| answers(case))?);
        agree(found, expected, || "the answers after renaming".into())
    });
}
