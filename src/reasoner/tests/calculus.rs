//! Small ontologies that each need one part of the tableau, with verdicts known by argument.

use std::sync::Arc;

use super::parse;
use crate::Control;
use crate::model::Axiom;
use crate::reasoner::{Goal, Reasoner, follows, trace};

/// The verdict of the cached model, checked against a traced run and its trace.
fn is_consistent(axioms: &str) -> bool {
    let (ontology, control) = (Arc::new(parse(axioms)), Control::new());
    let (terms, goal) = (ontology.terms(), Goal::Inconsistent);
    let consistent = Reasoner::new(ontology.clone()).is_consistent(&control).unwrap();
    let used = trace(terms, ontology.logical_axioms(), &goal, &control).unwrap();
    assert_eq!(used.is_none(), consistent);
    if let Some(used) = used {
        let used = used.iter().map(|&id| (id, &ontology[id]));
        assert!(follows(terms, used, &goal, &control).unwrap());
    }
    consistent
}

fn of_a(concepts: &str) -> String {
    format!("ClassAssertion(ObjectIntersectionOf({concepts}) :a)")
}

#[test]
fn witnesses_that_must_choose_fit_exactly_if_the_limits_add_up() {
    for (wanted, left, right) in
        [(1000, 400, 600), (1000, 400, 599), (7, 3, 4), (7, 3, 3), (4, 1, 2)]
    {
        let axioms = of_a(&format!(
            "ObjectMinCardinality({wanted} :r ObjectUnionOf(:A :B))
             ObjectMaxCardinality({left} :r :A) ObjectMaxCardinality({right} :r :B)"
        ));
        assert_eq!(is_consistent(&axioms), wanted <= left + right, "{axioms}");
    }
}

#[test]
fn three_sets_with_no_common_member_need_half_their_sizes_in_all() {
    for (each, most) in [(600, 900), (600, 899), (2, 3), (2, 2), (3, 5), (3, 4)] {
        let sets = ["A", "B", "C"].map(|set| format!("ObjectMinCardinality({each} :r :{set})"));
        let axioms = of_a(&format!("{} ObjectMaxCardinality({most} :r)", sets.join(" ")))
            + "SubClassOf(ObjectIntersectionOf(:A :B :C) owl:Nothing)";
        assert_eq!(is_consistent(&axioms), 3 * each <= 2 * most, "{axioms}");
    }
}

#[test]
fn an_enumeration_has_no_more_members_than_names() {
    let names: String = (0..30).map(|number| format!(" :n{number}")).collect();
    for wanted in [30, 31] {
        let axioms = format!(
            "ObjectPropertyRange(:r :A) SubClassOf(:A ObjectOneOf({names}))
             ClassAssertion(ObjectMinCardinality({wanted} :r) :a)"
        );
        assert_eq!(is_consistent(&axioms), wanted == 30);
    }
}

#[test]
fn an_arrangement_that_fails_deeper_down_is_not_the_last_word() {
    let doomed = "ObjectSomeValuesFrom(:s owl:Nothing)";
    let limited = of_a(
        "ObjectMinCardinality(6 :r ObjectUnionOf(:A :B))
         ObjectMaxCardinality(6 :r :A) ObjectMaxCardinality(6 :r :B)",
    );
    let without = |class| format!("SubClassOf(:{class} {doomed})");
    assert!(is_consistent(&(without("A") + &limited)));
    assert!(is_consistent(&(without("B") + &limited)));
    assert!(!is_consistent(&(without("A") + &without("B") + &limited)));
}

#[test]
fn a_demand_for_billions_is_met_when_nothing_counts_them() {
    assert!(is_consistent("ClassAssertion(ObjectMinCardinality(4000000000 :r :A) :a)"));
}

#[test]
fn the_complement_of_the_largest_maximum_is_refused_and_not_rounded() {
    let most = format!("ObjectMaxCardinality({} :r)", u32::MAX);
    let reasoner =
        Reasoner::new(Arc::new(parse(&of_a(&format!("{most} ObjectComplementOf({most})")))));
    assert!(matches!(reasoner.is_consistent(&Control::new()), Err(crate::Halt::Undecided(_))));
}

#[test]
fn disjoint_roles_clash_between_two_hubs_whenever_their_edges_were_added() {
    let spokes = |hub| (0..80).map(move |n| format!("ObjectPropertyAssertion(:t :{hub} :n{n})"));
    let spokes: String = spokes("a").chain(spokes("b")).collect();
    let [r, s] = ["r", "s"].map(|role| format!("ObjectPropertyAssertion(:{role} :a :b)"));
    let disjoint = "DisjointObjectProperties(:r :s)";
    assert!(is_consistent(&format!("{disjoint} {spokes} {r}")));
    assert!(!is_consistent(&format!("{disjoint} {r} {spokes} {s}")));
    assert!(!is_consistent(&format!("{disjoint} {spokes} {r} {s}")));
}

#[test]
fn an_empty_data_property_takes_no_value_however_it_is_given() {
    let below = "SubDataPropertyOf(:d owl:bottomDataProperty)";
    assert!(is_consistent(below));
    for (schema, property) in [("", "owl:bottomDataProperty"), (below, ":d")] {
        for value in [
            format!("DataPropertyAssertion({property} :a \"v\")"),
            format!("ClassAssertion(DataHasValue({property} \"v\") :a)"),
            format!("DLSafeRule(Body() Head(DataPropertyAtom({property} :a \"v\")))"),
        ] {
            assert!(!is_consistent(&format!("{schema} {value}")), "{schema} {value}");
        }
    }
}

#[test]
fn a_nominal_with_a_limit_bounds_an_endless_chain() {
    let chain =
        "ClassAssertion(ObjectIntersectionOf(:A ObjectMaxCardinality(0 ObjectInverseOf(:r))) :a)
        SubClassOf(:A ObjectSomeValuesFrom(:r :A)) InverseFunctionalObjectProperty(:r)
        SubClassOf(:A ObjectHasValue(:s :o))";
    assert!(is_consistent(chain));
    assert!(!is_consistent(&format!(
        "{chain} ClassAssertion(ObjectMaxCardinality(3 ObjectInverseOf(:s)) :o)"
    )));
}

#[test]
fn a_question_about_one_individual_leaves_unrelated_ones_alone() {
    let people: String =
        (0..200).map(|n| format!("ObjectPropertyAssertion(:in :p{n} :town)")).collect();
    let ontology = Arc::new(parse(&format!(
        "ObjectPropertyDomain(:in ObjectUnionOf(:A :B)) SubClassOf(:A :C) ClassAssertion(:C :p7) {people}"
    )));
    let (reasoner, control) = (Reasoner::new(ontology.clone()), Control::new());
    let asserted = ontology.logical_axioms().find_map(|(_, axiom)| match *axiom {
        Axiom::ClassAssertion(class, individual) => Some((class, individual)),
        _ => None,
    });
    let (class, _) = asserted.unwrap();
    let person = ontology.signature().individuals().last().unwrap();
    let denial = reasoner.assertion(ontology.terms().not(class), &control).unwrap().unwrap();
    let model = reasoner.model(&control).unwrap();
    let mut tableau = reasoner.tableau(&denial.extension.program, model, &control);
    let fact = crate::reasoner::normalize::Fact::Atom(person, denial.atom);
    assert!(tableau.run(&denial.facts([fact])).unwrap());
    assert_eq!(tableau.touched(), [person]);
}
