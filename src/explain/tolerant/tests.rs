//! Checks each semantics against the list of all repairs of a small random ontology.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Damage, Doubt, Semantics, Tolerated};
use crate::Control;
use crate::explain::tests::{Case, minimal, seeds};
use crate::explain::why::Asker;
use crate::explain::{Explainer, sets};
use crate::model::{Axiom, AxiomId, Term};
use crate::query::engine::Table;
use crate::query::{self, QueryOptions, Semantics as _, Source};
use crate::reasoner::tests::{Generator, Logic};
use crate::reasoner::{Goal, Reasoner};
use crate::syntax::Names;

const SEMANTICS: [Semantics; 3] = [Semantics::Brave, Semantics::Cautious, Semantics::Iar];

const QUERIES: [&str; 7] = [
    "Q(?x) <- A(?x)",
    "Q(?x, ?c) <- Type(?x, ?c)",
    "Q(?x, ?y) <- r(?x, ?y)",
    "Q(?x) <- r(?x, ?y), B(?y)",
    "Q(?x) <- (not A or r only B)(?x)",
    "Q(?c) <- SubClassOf(?c, A)",
    "Q(?c) <- DirectType(a, ?c)",
];

struct Broken {
    case: Case,
    damage: Damage,
    /// What each repair drops, by brute force.
    repairs: Vec<Vec<AxiomId>>,
}

/// Even seeds give an inconsistency, and odd ones some unwanted axioms.
fn broken(seed: u64) -> Option<Broken> {
    let mut g = Generator::new(seed, Logic::ALL[seed as usize / 2 % 5]);
    let mut axioms = Vec::from_iter((0..4).map(|_| g.axiom()));
    axioms.extend((0..3).map(|_| g.fact()));
    let (a, b) = (g.terms.class(g.classes[0]), g.terms.class(g.classes[1]));
    if seed.is_multiple_of(2) {
        axioms.push(Axiom::ClassAssertion(g.terms.not(a), g.individuals[0]));
        axioms.push(Axiom::ClassAssertion(g.terms.and([a, b]), g.individual()));
    }
    let ontology = Arc::new(g.ontology_of(axioms));
    let mut case = Case::of(g, (*ontology).clone());
    let errors = if seed.is_multiple_of(2) { vec![Goal::Inconsistent] } else { case.goals() };
    let doubt = if seed.is_multiple_of(3) { Doubt::Facts } else { Doubt::All };
    let mut doubted = case.axioms.clone();
    doubted.retain(|&id| doubt == Doubt::All || ontology[id].is_fact());
    let repairs = Vec::from_iter(minimal(&doubted, |dropped| {
        !errors.iter().any(|error| case.follows(&sets::difference(&case.axioms, dropped), error))
    }));
    let explainer = Arc::new(Explainer::new(ontology.clone()));
    let whole = Arc::new(Reasoner::new(ontology));
    let damage = Damage::assess(explainer, whole, errors, doubt, &Control::new()).unwrap();
    assert_eq!(damage.irreparable.is_some(), repairs.is_empty(), "{}", case.describe(seed));
    (repairs.len() > 1).then_some(Broken { case, damage, repairs })
}

#[test]
fn verdicts_and_support_agree_with_a_list_of_all_repairs() {
    let (control, mut disputed) = (&Control::new(), 0);
    for Broken { mut case, damage, repairs } in seeds(40).filter_map(broken) {
        assert_eq!(damage.repair_count(control), Ok(repairs.len()), "{}", case.describe(()));
        for goal in [case.goals(), case.goals()].concat() {
            let survives =
                |dropped: &[AxiomId]| case.follows(&sets::difference(&case.axioms, dropped), &goal);
            let support = repairs.iter().filter(|dropped| survives(dropped)).count();
            let in_all = survives(&sets::from(repairs.concat()));
            let found = damage.inquire(std::slice::from_ref(&goal), control, |claim| {
                Ok((SEMANTICS.map(|semantics| claim.holds(semantics).unwrap()), claim.support()?))
            });
            let expected = ([support > 0, support == repairs.len(), in_all], support);
            assert_eq!(found, Ok(expected), "{}", case.describe((&damage.errors, &goal)));
            disputed += usize::from(support > 0 && !in_all);
        }
    }
    assert!(disputed > 10, "only {disputed} goals were touched by the error");
}

fn rows(table: &Table) -> BTreeSet<Vec<Term>> {
    let rows = BTreeSet::from_iter(table.rows().map(<[_]>::to_vec));
    assert!(rows.len() == table.height && table.halt.is_none(), "{table:?}");
    rows
}

#[test]
fn answers_agree_with_asking_every_repair() {
    let (control, mut disputed) = (&Control::new(), 0);
    for Broken { case, damage, repairs } in seeds(30).filter_map(broken) {
        let names = &Names::new(damage.explainer.ontology.clone());
        let reasoners = Vec::from_iter(repairs.iter().map(|dropped| damage.without(dropped)));
        let core = damage.without(&sets::from(repairs.concat()));
        for text in QUERIES {
            let (source, options) = (Source::new(text, "query"), QueryOptions::default());
            let query = &query::conjunctive_form(&source, names, &options, control).unwrap();
            let ask =
                |reasoner| rows(&Asker { reasoner, names, control }.table(query, <_>::default()));
            let each = reasoners.iter().map(ask);
            let brave = each.clone().reduce(|a, b| &a | &b).unwrap();
            let expected = [brave, each.reduce(|a, b| &a & &b).unwrap(), ask(&core)];
            let found = SEMANTICS.map(|semantics| {
                let tolerated = Tolerated { damage: &damage, semantics, names };
                rows(&tolerated.evaluate(query, <_>::default(), control))
            });
            assert_eq!(found, expected, "{}", case.describe((&damage.errors, text)));
            disputed += usize::from(expected[0] != expected[2]);
        }
    }
    assert!(disputed > 10, "only {disputed} queries were touched by the error");
}
