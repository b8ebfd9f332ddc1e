use super::*;
use crate::explain::reading::Reading;
use crate::explain::regions::Regions;
use crate::explain::{Method, Search, Standing};
use crate::model::{Concept, ConceptId};
use crate::reasoner::tests::parse;

impl Case {
    fn search(&self, goal: &Goal, search: &Search) -> Found {
        self.explainer.justifications(goal, search, &Control::new(), &mut |_| {}).unwrap()
    }

    fn justifications(&self, goal: &Goal) -> Family {
        minimal(&self.axioms, |subset| self.follows(subset, goal))
    }
}

fn for_each_goal(count: u64, mut check: impl FnMut(&Case, &Goal)) {
    let mut checked = 0;
    for seed in seeds(count) {
        let mut case = Case::new(seed);
        for goal in case.goals() {
            check(&case, &goal);
            checked += 1;
        }
    }
    assert!(checked > count / 2);
}

#[test]
fn every_method_finds_just_the_minimal_subsets_that_entail_the_goal() {
    for_each_goal(120, |case, goal| {
        let expected = case.justifications(goal);
        for method in [Method::Auto, Method::Reiter, Method::CsTree, Method::Relevance] {
            let found = family(case.search(goal, &Search { method, ..Search::default() }));
            assert_eq!(found, expected, "{}", case.describe((method, goal)));
        }
    });
}

#[test]
fn every_justification_lies_within_one_region() {
    for_each_goal(120, |case, goal| {
        let axioms: Vec<_> = case.axioms.iter().map(|&id| &case.ontology()[id]).collect();
        let regions = Regions::new(case.ontology().terms(), &axioms, goal, &Control::new());
        let Some(regions) = regions.unwrap() else { return };
        let region = |i| sets::from(regions.axioms(i..i + 1).into_iter().map(|p| case.axioms[p]));
        for justification in case.justifications(goal) {
            let fits = (0..regions.len()).any(|i| sets::is_subset(&justification, &region(i)));
            assert!(fits, "{}", case.describe((justification, goal)));
        }
    });
}

#[test]
fn fixed_axioms_always_hold_and_absent_ones_never() {
    let standing = |id: AxiomId| match id.0 % 5 {
        0 | 3 => Standing::Fixed,
        1 => Standing::Absent,
        _ => Standing::Doubted,
    };
    for_each_goal(120, |case, goal| {
        let with =
            |own| Vec::from_iter(case.axioms.iter().copied().filter(|&id| standing(id) == own));
        let expected = minimal(&with(Standing::Doubted), |subset| {
            case.follows(&sets::union(subset, &with(Standing::Fixed)), goal)
        });
        let found = family(case.search(goal, &Search { standing: &standing, ..Search::default() }));
        assert_eq!(found, expected, "{}", case.describe(goal));
    });
}

#[test]
fn a_limited_search_is_complete_only_if_nothing_is_left() {
    for_each_goal(60, |case, goal| {
        let all = case.search(goal, &Search::default()).sets;
        let first = case.search(goal, &Search { max: Some(1), ..Search::default() });
        assert!(first.sets.len() == 1 && all.contains(&first.sets[0]));
        assert_eq!(first.complete, all.len() == 1, "{}", case.describe(goal));
    });
}

#[test]
fn generalised_axioms_follow_from_their_originals_and_still_entail_the_goal() {
    for_each_goal(120, |case, goal| {
        let (terms, control) = (case.ontology().terms(), Control::new());
        let justification = &case.search(goal, &Search::default()).sets[0];
        let links = Reading::new(case.ontology(), goal, justification, &control).links;
        assert_eq!(&sets::from(links.iter().map(|link| link.axiom)), justification);
        let mut weakened = Vec::new();
        for link in links.iter().filter(|link| !link.essence.is_whole()) {
            let all = Goal::All(link.essence.axioms(terms).into_iter().map(Goal::Axiom).collect());
            assert!(case.follows(&[link.axiom], &all), "{}", case.describe(goal));
        }
        links.iter().for_each(|link| weakened.extend(link.essence.axioms(terms)));
        let axioms = (0..).map(AxiomId).zip(&weakened);
        assert!(
            reasoner::follows(terms, axioms, goal, &control).unwrap(),
            "{}",
            case.describe(goal)
        );
    });
}

/// A class expression in ALC over these names.
fn alc(generator: &mut Generator, names: &[ConceptId], depth: u32) -> ConceptId {
    let role = generator.roles[0];
    let mut inner = || alc(generator, names, depth.saturating_sub(1));
    let concept = match depth {
        0 => return names[generator.rng.usize(..names.len())],
        _ => [
            Concept::And([inner(), inner()].into()),
            Concept::And([inner(), inner()].into()),
            Concept::Or([inner(), inner()].into()),
            Concept::Not(inner()),
            Concept::Some(role, inner()),
            Concept::All(role, inner()),
        ],
    };
    let chosen = concept[generator.rng.usize(..concept.len())].clone();
    generator.terms.concept(chosen)
}

#[test]
fn the_labelled_tableau_agrees_on_unfoldable_terminologies() {
    let mut nontrivial = 0;
    for seed in seeds(150) {
        let mut generator = Generator::new(seed, Logic::Alc);
        let terms = generator.terms.clone();
        let name = |i: usize| terms.class(crate::model::ClassId(terms.iri(&format!("urn:c{i}"))));
        let names: Vec<_> = (0..5).map(name).collect();
        let mut axioms = Vec::new();
        for i in 1..names.len() {
            let is_defined = generator.rng.u8(..4) == 0;
            let mut body = || {
                let depth = generator.rng.u32(..3);
                alc(&mut generator, &names[..i], depth)
            };
            match is_defined {
                true => axioms.push(Axiom::EquivalentClasses([names[i], body()].into())),
                false => axioms.extend([0, 1].map(|_| Axiom::SubClassOf(names[i], body()))),
            }
        }
        let goal = Goal::Axiom(Axiom::SubClassOf(
            names[4],
            alc(&mut generator, &names[..3], seed as u32 % 2),
        ));
        let ontology = generator.ontology_of(axioms);
        let case = Case::of(generator, ontology);
        let search = Search { method: Method::Pinpoint, ..Search::default() };
        // An equivalence of two names can be read in the direction that does not unfold.
        let Ok(found) = case.explainer.justifications(&goal, &search, &Control::new(), &mut |_| {})
        else {
            continue;
        };
        let expected = family(case.search(&goal, &Search::default()));
        nontrivial += usize::from(expected.len() > 1);
        assert_eq!(family(found), expected, "{}", case.describe(goal));
    }
    assert!(nontrivial > 10);
}

fn all_of_inconsistency(axioms: &str) -> (Family, u64) {
    let (explainer, control) = (Explainer::new(Arc::new(parse(axioms))), Control::new());
    let found =
        explainer.justifications(&Goal::Inconsistent, &Search::default(), &control, &mut |_| {});
    (family(found.unwrap()), control.tableau_calls())
}

#[test]
fn unrelated_conflicts_in_connected_data_take_few_calls_each() {
    let mut axioms = "DisjointClasses(:Person :Team) ObjectPropertyRange(:in :Team) \
        SubClassOf(ObjectSomeValuesFrom(:in :Team) :Person) FunctionalDataProperty(:age)"
        .to_owned();
    for i in 0..200 {
        axioms += &format!(
            "ObjectPropertyAssertion(:in :p{i} :t) DataPropertyAssertion(:age :p{i} \"1\")"
        );
        if i % 10 == 0 {
            axioms +=
                &format!("ClassAssertion(:Person :x{i}) ObjectPropertyAssertion(:in :p{i} :x{i})");
            axioms += &format!("DataPropertyAssertion(:age :p{i} \"2\")");
        }
    }
    let (found, calls) = all_of_inconsistency(&axioms);
    assert_eq!(found.len(), 40);
    assert!(calls < 1500, "{calls}");
}

#[test]
fn an_assertion_can_matter_just_by_naming_someone_for_a_rule() {
    let rule =
        "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(owl:Nothing Variable(:x))))";
    let (found, _) =
        all_of_inconsistency(&format!("{rule} SubClassOf(owl:Thing :A) ClassAssertion(:B :b)"));
    assert_eq!(found.iter().map(Vec::len).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_halt_keeps_what_was_found() {
    let ontology = parse("SubClassOf(owl:Thing owl:Nothing) ClassAssertion(owl:Nothing :a)");
    let (explainer, control) = (Explainer::new(Arc::new(ontology)), Control::new());
    let cancel = &mut |_: &[AxiomId]| control.cancel();
    let found = explainer.justifications(&Goal::Inconsistent, &Search::default(), &control, cancel);
    let Found { sets, complete, halt } = found.unwrap();
    assert_eq!((sets.len(), complete, halt), (1, false, Some(crate::Halt::Cancelled)));
}
