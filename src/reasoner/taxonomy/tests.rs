//! The hierarchies against one entailment test for each pair.

use std::fmt::Debug;

use super::*;
use crate::model::Axiom;
use crate::reasoner::Goal;
use crate::reasoner::tests::{Generator, Logic, parse};

/// Runs the check on small random ontologies in every logic.
fn on_random_ontologies(seeds: u64, check: impl Fn(&Reasoner, &mut Generator, &str)) {
    for (logic, seed) in Logic::ALL.into_iter().flat_map(|l| (0..seeds).map(move |seed| (l, seed)))
    {
        let mut generator = Generator::new(seed, logic);
        let reasoner = Reasoner::new(generator.ontology(8).into());
        check(&reasoner, &mut generator, &format!("{logic:?} {seed}"));
    }
}

fn entails(reasoner: &Reasoner, axiom: Axiom) -> bool {
    reasoner.entails(&Goal::Axiom(axiom), &Control::new()).unwrap()
}

fn assert_pairwise<T: Copy + Ord + Debug>(
    reasoner: &Reasoner,
    taxonomy: &Taxonomy<T>,
    axiom: impl Fn(T, T) -> Axiom,
    case: &str,
) {
    for &sub in taxonomy.members() {
        let mut above = taxonomy.members().to_vec();
        above.retain(|&sup| entails(reasoner, axiom(sub, sup)));
        assert_eq!(taxonomy.ancestors(sub), above, "{case}: {sub:?}");
    }
}

#[test]
fn the_class_hierarchy_is_the_entailed_one_whether_built_at_once_or_lazily() {
    on_random_ontologies(80, |reasoner, _, case| {
        let (terms, control) = (reasoner.ontology().terms(), &Control::new());
        let unsatisfiable = reasoner.unsatisfiable_classes(control).unwrap();
        let above = |&class: &ClassId| reasoner.superclasses(terms.class(class), control).unwrap();
        let lazily: Vec<_> = reasoner.class_names().iter().map(above).collect();
        let taxonomy = reasoner.classes(control).unwrap();
        let axiom = |sub, sup| Axiom::SubClassOf(terms.class(sub), terms.class(sup));
        assert_pairwise(reasoner, taxonomy, axiom, case);
        assert_eq!(lazily, taxonomy.members().iter().map(above).collect::<Vec<_>>(), "{case}");
        assert_eq!(Ok(unsatisfiable), reasoner.unsatisfiable_classes(control), "{case}");
    });
}

#[test]
fn a_class_expression_has_the_entailed_superclasses_and_subclasses() {
    on_random_ontologies(80, |reasoner, generator, case| {
        let (terms, control) = (reasoner.ontology().terms(), &Control::new());
        let concept = generator.concept(2);
        if reasoner.probe_concept(terms.not(concept), control).is_err()
            || reasoner.probe_concept(concept, control).is_err()
        {
            // It counts the values of a property that is not simple.
            return;
        }
        let (mut above, mut below) = (reasoner.class_names(), reasoner.class_names());
        above.retain(|&class| entails(reasoner, Axiom::SubClassOf(concept, terms.class(class))));
        below.retain(|&class| entails(reasoner, Axiom::SubClassOf(terms.class(class), concept)));
        assert_eq!(reasoner.superclasses(concept, control), Ok(above), "{case}");
        assert_eq!(reasoner.subclasses(concept, control), Ok(below), "{case}");
    });
}

#[test]
fn the_property_hierarchies_are_the_entailed_ones() {
    on_random_ontologies(30, |reasoner, _, case| {
        let control = &Control::new();
        assert_pairwise(
            reasoner,
            reasoner.roles(control).unwrap(),
            Axiom::SubObjectPropertyOf,
            case,
        );
        let data = reasoner.data_properties(control).unwrap();
        assert_pairwise(reasoner, data, Axiom::SubDataPropertyOf, case);
    });
}

#[test]
fn functionality_entails_property_inclusions_that_no_axiom_states() {
    let reasoner = Reasoner::new(
        parse(
            "FunctionalObjectProperty(:t) SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t)
             ObjectPropertyDomain(:r ObjectSomeValuesFrom(:s owl:Thing))
             FunctionalDataProperty(:o) SubDataPropertyOf(:m :o) SubDataPropertyOf(:n :o)
             DataPropertyDomain(:m DataSomeValuesFrom(:n rdfs:Literal))",
        )
        .into(),
    );
    let control = &Control::new();
    let name = |local| reasoner.ontology().terms().iri(&format!("http://example.org/test#{local}"));
    let role = |local| Role::new(crate::model::ObjectPropertyId(name(local)));
    assert_eq!(reasoner.roles(control).unwrap().parents(role("r")), [role("s")]);
    let data = reasoner.data_properties(control).unwrap();
    assert_eq!(data.parents(DataPropertyId(name("m"))), [DataPropertyId(name("n"))]);
}

#[test]
fn halted_work_leaves_the_reasoner_usable() {
    let reasoner = Reasoner::new(
        parse("SubClassOf(:A ObjectIntersectionOf(:B ObjectComplementOf(:B)))").into(),
    );
    let cancelled = Control::new();
    assert_eq!(reasoner.is_consistent(&cancelled), Ok(true));
    cancelled.cancel();
    assert!(reasoner.classes(&cancelled).is_err());
    assert!(reasoner.unsatisfiable_classes(&cancelled).is_err());
    assert_eq!(reasoner.unsatisfiable_classes(&Control::new()).unwrap().len(), 1);
}

#[test]
fn a_deep_chain_of_classes_takes_no_call_for_each_class() {
    let step = |n| format!("SubClassOf(:C{n} :C{}) SubClassOf(:C{n} :Other)\n", n + 1);
    let axioms: String = (0..30_000).map(step).collect();
    let (reasoner, control) = (Reasoner::new(parse(&axioms).into()), Control::new());
    let first = ClassId(reasoner.ontology().terms().iri("http://example.org/test#C0"));
    assert_eq!(reasoner.classes(&control).unwrap().ancestors(first).len(), 30_003);
    assert!(control.tableau_calls() < 5);
}
