use super::*;
use crate::explain::{Search, hitting};
use crate::model::{ClassId, ConceptId};

impl Case {
    /// A consistent ontology with some unsatisfiable classes, if the seed gives one.
    fn incoherent(seed: u64) -> Option<(Self, Vec<ClassId>)> {
        let mut g = Generator::new(seed, Logic::ALL[seed as usize % Logic::ALL.len()]);
        let mut axioms = vec![Axiom::DisjointClasses([g.concept(0), g.concept(0)].into())];
        axioms.extend((0..4).map(|_| Axiom::SubClassOf(g.concept(0), g.concept(0))));
        axioms.extend((0..3).map(|_| g.axiom()));
        let ontology = g.ontology_of(axioms);
        let case = Self::of(g, ontology);
        let mut classes = case.generator.classes.clone();
        classes.retain(|&class| case.follows(&case.axioms, &case.emptiness(class)));
        let is_consistent = !case.follows(&case.axioms, &unsatisfiability(ConceptId::THING));
        (is_consistent && !classes.is_empty()).then_some((case, classes))
    }

    fn emptiness(&self, class: ClassId) -> Goal {
        unsatisfiability(self.ontology().terms().class(class))
    }

    fn check_diagnoses(&self, explainer: &Explainer, goals: Vec<Goal>) {
        let expected = minimal(&self.axioms, |removed| {
            !goals.iter().any(|goal| self.follows(&sets::difference(&self.axioms, removed), goal))
        });
        let found = explainer.diagnoses(goals, &Search::default(), &Control::new(), &mut |_| {});
        assert!(found.smallest_first && found.found.sets.is_sorted_by_key(Vec::len));
        assert_eq!(family(found.found), expected, "{}", self.describe("diagnoses"));
    }
}

#[test]
fn the_diagnoses_are_the_minimal_removals_that_repair_and_come_smallest_first() {
    for seed in seeds(80) {
        let mut case = Case::new(seed);
        let goals = case.goals();
        case.check_diagnoses(&case.explainer, goals);
        if let Some((case, classes)) = Case::incoherent(seed) {
            let goals = classes.iter().map(|&class| case.emptiness(class)).collect();
            case.check_diagnoses(&case.explainer.for_classes(), goals);
        }
    }
}

#[test]
fn mips_weights_roots_and_parents_follow_their_definitions() {
    let mut derived = 0;
    for (case, classes) in seeds(120).filter_map(Case::incoherent) {
        let mups =
            |class| minimal(&case.axioms, |subset| case.follows(subset, &case.emptiness(class)));
        let all: Vec<_> =
            classes.iter().flat_map(|&c| mups(c).into_iter().map(move |m| (c, m))).collect();
        let report = case.explainer.for_classes().debug(&classes, true, &Control::new());
        let mips =
            Family::from_iter(hitting::minimal_sets(all.iter().map(|(_, m)| m.clone()).collect()));
        assert!(report.complete);
        assert_eq!(Family::from_iter(report.mips.iter().map(|m| m.axioms.clone())), mips);
        for one in &report.mips {
            assert_eq!(
                one.weight,
                all.iter().filter(|(_, m)| sets::is_subset(&one.axioms, m)).count()
            );
            assert!(report.pinpoint.iter().any(|axiom| one.axioms.contains(axiom)));
        }
        for core in &report.cores {
            assert_eq!(
                core.arity,
                mips.iter().filter(|m| sets::is_subset(&core.axioms, m)).count()
            );
        }
        for finding in &report.classes {
            let own = || all.iter().filter(|(class, _)| *class == finding.class).map(|(_, m)| m);
            assert_eq!(finding.mups, own().count());
            assert_eq!(finding.mips.len(), own().filter(|m| mips.contains(*m)).count());
            assert_eq!(finding.parents.is_empty(), own().all(|m| mips.contains(m)));
            derived += usize::from(finding.mips.is_empty());
        }
    }
    assert!(derived > 10);
}

#[test]
fn a_smallest_hitting_set_is_as_small_as_any() {
    for seed in seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut set = || sets::from((0..rng.usize(2..5)).map(|_| AxiomId(rng.u32(..9))));
        let family: Vec<_> = (0..12).map(|_| set()).collect();
        let hits =
            |chosen: &[AxiomId]| family.iter().all(|set| set.iter().any(|a| chosen.contains(a)));
        let all = minimal(&Vec::from_iter((0..9).map(AxiomId)), hits);
        let Ok(smallest) = hitting::smallest(family.clone(), &mut 100_000) else {
            panic!("too hard")
        };
        assert!(all.contains(&smallest) && all.iter().all(|other| other.len() >= smallest.len()));
        assert!(all.contains(&hitting::irreducible(&family)));
    }
}
