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
