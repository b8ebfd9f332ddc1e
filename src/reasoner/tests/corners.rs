//! Cases that the random ontologies reach seldom or never.

use std::sync::Arc;

use super::parse;
use crate::Control;
use crate::model::{Axiom, ConceptId};
use crate::reasoner::{Goal, Reasoner};

fn is_consistent(axioms: &str) -> bool {
    Reasoner::new(Arc::new(parse(axioms))).is_consistent(&Control::new()).unwrap()
}

/// Asks about the last of the axioms, which is not among the premises.
fn ask_last<T>(axioms: &str, ask: impl FnOnce(&Reasoner, Axiom) -> T) -> T {
    let mut ontology = parse(axioms);
    let (id, last) = ontology.logical_axioms().last().map(|(id, last)| (id, last.clone())).unwrap();
    ontology.leave_out(id);
    ask(&Reasoner::new(Arc::new(ontology)), last)
}

fn entails_last(axioms: &str) -> bool {
    ask_last(axioms, |reasoner, last| {
        reasoner.entails(&Goal::Axiom(last), &Control::new()).unwrap()
    })
}

#[test]
fn an_element_without_stated_values_has_those_of_the_top_data_property() {
    assert!(!is_consistent("DataPropertyRange(owl:topDataProperty xsd:integer)"));
    assert!(!is_consistent("FunctionalDataProperty(owl:topDataProperty)"));
    assert!(!is_consistent(r#"NegativeDataPropertyAssertion(owl:topDataProperty :a "1")"#));
    assert!(is_consistent(
        "ClassAssertion(DataMaxCardinality(2 owl:topDataProperty xsd:boolean) :a)"
    ));
}

#[test]
fn a_data_range_in_a_head_rejects_only_what_is_known_to_be_outside() {
    let with = |literal: &str| {
        is_consistent(&format!(
            "DataPropertyAssertion(:d :a {literal})
            DLSafeRule(Body(DataPropertyAtom(:d Variable(:x) Variable(:v)))
                Head(DataRangeAtom(xsd:integer Variable(:v))))"
        ))
    };
    assert_eq!([r#""1"^^xsd:int"#, r#""1"^^:unit"#, r#""1""#].map(with), [true, true, false]);
}

#[test]
fn no_individual_differs_from_itself() {
    assert!(!is_consistent(
        "DifferentIndividuals(:a :b)
        DLSafeRule(Body() Head(DifferentIndividualsAtom(:a :a)))"
    ));
}

#[test]
fn a_path_is_blocked_when_only_the_parents_change() {
    assert!(is_consistent(
        "EquivalentClasses(:C ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectMinCardinality(2 :r)))
        SubClassOf(ObjectAllValuesFrom(:r ObjectAllValuesFrom(ObjectInverseOf(:r) :A))
            ObjectAllValuesFrom(owl:topObjectProperty :C))
        ClassAssertion(:A :a)"
    ));
}

#[test]
fn individuals_that_are_merged_after_a_guess_do_not_differ_in_later_questions() {
    let axioms = "SubClassOf(owl:Thing ObjectOneOf(:a :b)) DifferentIndividuals(:a :c)";
    let reasoner = Reasoner::new(Arc::new(parse(axioms)));
    assert_eq!(reasoner.is_satisfiable(ConceptId::THING, &Control::new()), Ok(true));
}

#[test]
fn a_value_restriction_follows_an_individual_that_a_guess_had_merged() {
    assert!(entails_last(
        "ClassAssertion(ObjectUnionOf(:E :F) :a) ClassAssertion(:K :b)
         ClassAssertion(ObjectUnionOf(:M :G) :z) SubClassOf(:M ObjectOneOf(:b))
         SubClassOf(:E ObjectHasValue(:r :z)) SubClassOf(:F ObjectHasValue(:r :z))
         ClassAssertion(ObjectUnionOf(:M ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing)) :z)"
    ));
}

#[test]
fn a_key_sees_a_range_that_another_individual_has_used_up() {
    let with = |last: u32| {
        let value = |n| format!(r#"DataPropertyAssertion(:d :b "{n}"^^xsd:integer)"#);
        is_consistent(&format!(
            r#"HasKey(owl:Thing () (:d)) DifferentIndividuals(:a :b) {}
            ClassAssertion(DataSomeValuesFrom(:d DatatypeRestriction(xsd:positiveInteger
                xsd:maxInclusive "80"^^xsd:integer)) :a)"#,
            (1..=last).map(value).collect::<String>()
        ))
    };
    assert_eq!([79, 80].map(with), [true, false]);
}

#[test]
fn keys_and_rules_are_entailed_for_every_data_value() {
    assert!(entails_last("HasKey(:A () (:d)) SubClassOf(:B :A) HasKey(:B () (:d))"));
    assert!(!entails_last("HasKey(:A () (:d :e)) HasKey(:A () (:d))"));
    let copies = |from, to| {
        format!(
            "SubDataPropertyOf(:d :e)
             DLSafeRule(Body(DataPropertyAtom(:{from} Variable(:x) Variable(:v)))
                        Head(DataPropertyAtom(:{to} Variable(:x) Variable(:v))))"
        )
    };
    assert!(entails_last(&copies("d", "e")) && !entails_last(&copies("e", "d")));
}

#[test]
fn facts_bear_on_the_subclasses_of_expressions_that_reach_individuals() {
    for concept in
        ["ObjectComplementOf(ObjectOneOf(:a))", "ObjectSomeValuesFrom(owl:topObjectProperty :B)"]
    {
        let axioms =
            format!("DisjointClasses(:A :B) ClassAssertion(:B :a) SubClassOf(:A {concept})");
        ask_last(&axioms, |reasoner, last| {
            let Axiom::SubClassOf(sub, sup) = last else { panic!("{last:?}") };
            let class = reasoner.ontology().terms().as_class(sub).unwrap();
            let below = reasoner.subclasses_of_each(&[sup], &Control::new()).unwrap();
            assert!(below[0].contains(&class), "{concept}");
        });
    }
}

#[test]
fn long_chains_of_equalities_and_of_rule_applications_reach_their_end() {
    let chain = |link: &str| -> String {
        (0..3000).map(|n| format!("{link} :a{n} :a{})", n + 1)).collect()
    };
    let ends = "ClassAssertion(:A :a0) ClassAssertion(ObjectComplementOf(:A) :a3000)";
    let rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))
        ObjectPropertyAtom(:r Variable(:x) Variable(:y))) Head(ClassAtom(:A Variable(:y))))";
    assert!(!is_consistent(&format!("{ends} {}", chain("SameIndividual("))));
    assert!(!is_consistent(&format!("{ends} {rule} {}", chain("ObjectPropertyAssertion(:r"))));
}

#[test]
fn the_members_of_an_enumeration_are_not_guessed_equal() {
    let axioms = "EquivalentClasses(:A ObjectOneOf(:a :b :c)) SameIndividual(:a :c)";
    ask_last(axioms, |reasoner, last| {
        let Axiom::SameIndividual(both) = last else { panic!("{last:?}") };
        let element = reasoner.element(both[0], &Control::new()).unwrap().unwrap();
        assert_eq!(element.names(), [both[0]]);
    });
}
