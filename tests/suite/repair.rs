//! `owlq repair`

use serde_json::json;

use crate::debug::{T1, each, numbers};
use crate::support::{Folder, ontology};

fn folder(axioms: &str) -> Folder {
    Folder::with(&[("o.ofn", &ontology(axioms))])
}

#[test]
fn the_diagnoses_of_t1_come_smallest_first() {
    let found = folder(T1).owlq(&["repair", "o.ofn", "--all", "--format", "json"]).exits(0).json();
    let sizes = each(&found["diagnoses"], |one| json!(one["axioms"].as_array().unwrap().len()));
    assert_eq!(sizes, json!([2, 2, 3, 3, 3, 3]));
    assert_eq!(numbers(&found["diagnoses"][0]["axioms"]), json!([1, 4]));
    assert_eq!(found["complete"], true);
}

#[test]
fn a_repaired_copy_keeps_the_other_axioms_and_annotations() {
    let axioms = format!(
        "{T1}\nAnnotationAssertion(rdfs:label :A1 \"first\")
         SubClassOf(Annotation(rdfs:comment \"kept\") :C :D)"
    );
    for copy in ["fixed.ofn", "fixed.ttl"] {
        let folder = folder(&axioms);
        folder.owlq(&["repair", "o.ofn", "--apply", "3", "--output", copy]).exits(0);
        folder.owlq(&["check", copy]).exits(0);
        folder.owlq(&["entails", copy, "--axiom", "C SubClassOf D"]).exits(0);
        assert!(folder.read(copy).contains("\"kept\"") && folder.read(copy).contains("\"first\""));
        assert_eq!(folder.read("o.ofn"), ontology(&axioms));
    }
}

#[test]
fn the_input_is_never_the_output() {
    let folder = folder(T1);
    let run = folder.owlq(&["repair", "o.ofn", "--apply", "1", "--output", "./o.ofn"]).exits(2);
    assert!(run.stderr.contains("part of the input"));
    assert_eq!(folder.read("o.ofn"), ontology(T1));
}

#[test]
fn a_diagnosis_that_does_not_exist_writes_nothing() {
    let folder = folder(T1);
    let run = folder.owlq(&["repair", "o.ofn", "--apply", "7", "--output", "fixed.ofn"]).exits(2);
    assert!(run.stderr.contains("only 6 diagnoses") && !folder.path("fixed.ofn").exists());
}

#[test]
fn an_inconsistency_is_repaired_before_any_incoherence() {
    let folder =
        folder("SubClassOf(:A owl:Nothing)\nClassAssertion(:A :x)\nSubClassOf(:B owl:Nothing)");
    let found = folder.owlq(&["repair", "o.ofn", "--all", "--format", "json"]).exits(0).json();
    assert_eq!(each(&found["diagnoses"], |one| numbers(&one["axioms"])), json!([[1], [2]]));
}

#[test]
fn what_is_not_broken_or_cannot_be_otherwise_has_no_diagnosis() {
    let folder = folder("SubClassOf(:A :B)");
    assert!(folder.owlq(&["repair", "o.ofn"]).exits(1).stdout.contains("nothing to repair"));
    let tautology = folder.owlq(&["repair", "o.ofn", "--axiom", "A SubClassOf A"]).exits(1);
    assert!(tautology.stdout.contains("no removal can help"));
}

#[test]
fn a_copy_says_what_it_lacks_and_then_never_replaces_the_input() {
    let text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        <urn:A> owl:equivalentClass owl:Nothing . <urn:a> owl:sameIndividualAs <urn:b> .";
    let folder = Folder::with(&[("o.ttl", text)]);
    let run = folder.owlq(&["repair", "o.ttl", "--apply", "1", "--output", "new.ttl"]).exits(0);
    assert!(run.stderr.contains("write owl:sameAs") && run.stderr.contains("lacks 1 part"));
    let run = folder.owlq_with_input(&["repl", "o.ttl"], ":save ./o.ttl\n:save new.ofn").exits(2);
    assert_eq!(run.stderr.matches("lacks 1 part").count(), 2);
    assert!(folder.read("o.ttl") == text && folder.path("new.ofn").exists());
}

#[test]
fn nested_intersections_of_one_operand_do_not_blow_up_the_copy() {
    let nested = format!("{}:B{}", "ObjectIntersectionOf(".repeat(16), ")".repeat(16));
    let folder = folder(&format!("SubClassOf(:A {nested}) SubClassOf(:C owl:Nothing)"));
    folder.owlq(&["repair", "o.ofn", "--apply", "1", "--output", "new.ofn"]).exits(0);
    assert!(folder.read("new.ofn").contains("SubClassOf(:A ObjectIntersectionOf(:B :B))"));
}

#[test]
fn a_translation_stands_in_for_a_code_but_not_for_a_word() {
    let folder = folder(
        r#"SubClassOf(:Ice ObjectIntersectionOf(:C17 ObjectComplementOf(:C17)))
        AnnotationAssertion(rdfs:label :Ice "Eis"@de) AnnotationAssertion(rdfs:label :C17 "Kalt"@de)"#,
    );
    assert!(folder.owlq(&["repair", "o.ofn"]).exits(0).stdout.contains("Ice SubClassOf Kalt"));
    assert!(folder.owlq(&["check", "o.ofn", "--labels"]).exits(1).stdout.contains("Eis"));
}
