//! Counts, expressivity and profiles.

use owlq::KnowledgeBase;

use crate::support::{Folder, ontology};

#[test]
fn each_construct_has_its_logic_and_its_profiles() {
    for (axioms, logic, profiles) in [
        ("SubClassOf(:A :B)", "EL", "DL EL QL RL"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "EL", "DL EL QL"),
        (
            "SubClassOf(ObjectSomeValuesFrom(:r :B) :A) SubObjectPropertyOf(:r :s)",
            "ELH",
            "DL EL RL",
        ),
        ("SubClassOf(:A ObjectAllValuesFrom(:r :B)) TransitiveObjectProperty(:r)", "S", "DL RL"),
        ("SubClassOf(:A ObjectUnionOf(:B :C))", "ALC", "DL"),
        (
            "SubClassOf(:A ObjectComplementOf(:B)) InverseObjectProperties(:r :s)",
            "ALCI",
            "DL QL RL",
        ),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r :B))", "ALCQ", "DL RL"),
        ("EquivalentClasses(:A ObjectOneOf(:a :b)) AsymmetricObjectProperty(:r)", "SRO", "DL"),
        ("DataPropertyRange(:d xsd:double) FunctionalDataProperty(:d)", "ELF(D)", "DL RL"),
        ("ClassAssertion(:A _:x)", "EL", "DL RL"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)", "EL+", "DL EL RL"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :A)",
            "EL+",
            "DL RL",
        ),
        ("TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)", "ELF", ""),
        ("Declaration(ObjectProperty(:r)) Declaration(AnnotationProperty(:r))", "EL", ""),
    ] {
        let info = KnowledgeBase::from_text(&ontology(axioms)).unwrap().info();
        let within: Vec<_> =
            info.profiles.iter().filter(|p| p.violation.is_none()).map(|p| p.name).collect();
        assert_eq!(
            (info.expressivity.as_str(), within.join(" ").as_str()),
            (logic, profiles),
            "{axioms}"
        );
    }
}

#[test]
fn info_groups_warnings_and_lists_all_of_them_on_request() {
    let triples: String = (0..50).map(|n| format!("<urn:a> <urn:p{n}> <urn:b> .\n")).collect();
    let folder = Folder::with(&[("a.nt", &triples)]);
    let run = folder.owlq(&["info", "a.nt"]).exits(0);
    assert!(run.stdout.contains("undeclared property (50)") && run.stdout.contains("and 30 more"));
    assert_eq!(run.stderr, "");
    assert!(folder.owlq(&["info", "a.nt", "--all"]).stdout.contains("a.nt:50: <urn:p49>"));
    let json = folder.owlq(&["info", "a.nt", "--format", "json"]).json();
    assert_eq!(
        (&json["entities"]["individuals"], &json["logical_axioms"]),
        (&2.into(), &50.into())
    );
}
