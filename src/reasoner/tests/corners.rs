//! Cases that the random ontologies reach seldom or never.

use std::sync::Arc;

use super::parse;
use crate::Control;
use crate::model::ConceptId;
use crate::reasoner::Reasoner;

fn is_consistent(axioms: &str) -> bool {
    Reasoner::new(Arc::new(parse(axioms))).is_consistent(&Control::new()).unwrap()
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
