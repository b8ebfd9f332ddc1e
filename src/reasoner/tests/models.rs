//! The reasoner against the semantics itself.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::cases::{Case, Checked, agree, decided, for_consistent_cases, for_random_cases};
use super::generator::Logic;
use super::semantics::{Choice, Interpretation};
use crate::Halt;
use crate::model::{Axiom, EntityKind, ObjectPropertyId, Role};
use crate::reasoner::normalize::inclusions;
use crate::reasoner::{Element, Goal};

/// Up to this size, no model may contradict an entailment.
const SMALL: usize = 4;
/// Up to this size, some model must refute what is not entailed. SROIQ can force larger and even
/// infinite models, so a failure on a new seed needs a look.
const LARGE: usize = 7;
/// Here an inverse functional role makes an endless chain.
const SEEDS_WITH_INFINITE_MODELS: [u64; 2] = [32, 140];

fn check_entailments(case: &mut Case) -> Checked {
    let goals = case.goals(10);
    let models = [const { OnceCell::new() }; LARGE];
    let refutes = |goal: &Goal, size: usize| {
        let of_size =
            models[size - 1].get_or_init(|| Interpretation::new(&case.ontology, size, &[]));
        of_size.c.can_be(!of_size.goal(goal))
    };
    for goal in &goals {
        let Some(is_entailed) = decided(goal, case.reasoner.entails(goal, &case.control))? else {
            continue;
        };
        let is_refuted = (1..=if is_entailed { SMALL } else { LARGE }).any(|n| refutes(goal, n));
        // A rule or a key may also fail on individuals that have no name yet.
        let is_beyond_search = SEEDS_WITH_INFINITE_MODELS.contains(&case.seed())
            || matches!(goal, Goal::Axiom(Axiom::Rule(_) | Axiom::HasKey(..)));
        let is_refuted = is_refuted || !is_entailed && is_beyond_search;
        agree(is_entailed, !is_refuted, || format!("entailment of {}", case.show_goal(goal)))?;
        if is_entailed && *goal == Goal::Inconsistent {
            break;
        }
    }
    Ok(())
}

#[test]
fn a_goal_is_entailed_exactly_if_a_search_of_small_models_cannot_refute_it() {
    for_random_cases(200, check_entailments);
}

/// Beyond this many elements the naive semantics is too slow.
const MOST_ELEMENTS: usize = 14;

type Edges = BTreeSet<(Role, usize, usize)>;

/// The elements that the individuals lead to, and the edges among them.
fn explore(case: &Case) -> Result<(Vec<Element<'_>>, Edges), Halt> {
    let (mut elements, mut edges) = (Vec::new(), Edges::new());
    let number = |elements: &mut Vec<_>, element| {
        elements.iter().position(|known| *known == element).unwrap_or_else(|| {
            elements.push(element);
            elements.len() - 1
        })
    };
    for &individual in &case.generator.individuals {
        number(&mut elements, case.reasoner.element(individual, &case.control)?.unwrap());
    }
    let mut from = 0;
    while let Some(&element) = elements.get(from) {
        for (role, other, _) in element.edges() {
            edges.insert((role, from, number(&mut elements, other)));
        }
        from += 1;
    }
    Ok((elements, edges))
}

/// Adds the edges that the role inclusions imply.
fn close(case: &Case, edges: &mut Edges, size: usize) {
    let stated: Vec<_> =
        case.ontology.logical_axioms().flat_map(|(_, own)| inclusions(own)).collect();
    let mut before = 0;
    while std::mem::replace(&mut before, edges.len()) < edges.len() {
        for ((chain, sup), from) in stated.iter().flat_map(|own| (0..size).map(move |x| (own, x))) {
            let ends = chain.iter().fold(vec![from], |ends, &role| {
                (0..size).filter(|&y| ends.iter().any(|&x| edges.contains(&(role, x, y)))).collect()
            });
            edges.extend(ends.iter().flat_map(|&to| [(*sup, from, to), (sup.inverse(), to, from)]));
        }
    }
}

/// The graph fixes every class, role and name; only the data values are left to the SAT solver.
fn check_model(case: &mut Case) -> Checked {
    let (elements, mut edges) = explore(case)?;
    let size = elements.len();
    // Witnesses over the top role hang from no individual, and a graph with blocked nodes is only
    // a model without unravelling if nothing can count or look back.
    let is_whole =
        !case.ontology.signature().contains(EntityKind::ObjectProperty, ObjectPropertyId::TOP.0)
            && (case.generator.logic <= Logic::Alc || !elements.iter().any(|own| own.is_blocked()));
    if size > MOST_ELEMENTS || !is_whole {
        return Ok(());
    }
    close(case, &mut edges, size);
    let mut fixed = Vec::new();
    for (x, element) in elements.iter().enumerate() {
        let (own, classes) = (&case.generator, element.classes());
        fixed.extend(own.classes.iter().map(|&class| {
            (Choice::Member(case.terms().class(class), x), classes.iter().any(|c| c.0 == class))
        }));
        let names = element.names();
        fixed.extend(own.individuals.iter().map(|&a| (Choice::Denotes(a, x), names.contains(&a))));
        let pairs = own.roles.iter().flat_map(|&role| (0..size).map(move |y| (role, y)));
        fixed.extend(
            pairs.map(|(r, y)| (Choice::Edge(r.property(), x, y), edges.contains(&(r, x, y)))),
        );
    }
    let model = Interpretation::new(&case.ontology, size, &fixed);
    agree(model.c.can_be(model.c.constant(true)), true, || "whether the graph is a model".into())
}

#[test]
fn the_model_of_the_tableau_satisfies_every_axiom() {
    for_consistent_cases(300, check_model);
}
