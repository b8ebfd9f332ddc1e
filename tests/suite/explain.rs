//! `owlq explain`

use serde_json::{Value, json};

use crate::support::{Folder, Run, ontology};

fn explain(axioms: &str, options: &[&str]) -> Run {
    Folder::with(&[("o.ofn", &ontology(axioms))]).owlq(&[&["explain", "o.ofn"], options].concat())
}

fn first(axioms: &str, options: &[&str]) -> Value {
    let run = explain(axioms, &[options, &["--format", "json"]].concat());
    run.exits(0).json()["justifications"][0].take()
}

fn column(justification: &Value, field: &str) -> Value {
    justification["axioms"].as_array().unwrap().iter().map(|axiom| axiom[field].clone()).collect()
}

const TWO_WAYS: &str = "SubClassOf(:A :B)\nSubClassOf(:B :D)\nSubClassOf(:A :C)\nSubClassOf(:C :D)";

#[test]
fn a_justification_reads_as_an_indented_chain_with_sources() {
    let axioms = "DisjointClasses(:C :E)\nSubClassOf(:D :E)\nSubClassOf(:B :C)\nSubClassOf(:A :B)\n\
        SubClassOf(:A :D)\nSubClassOf(:A :Other)";
    let found = first(axioms, &["--class", "A"]);
    assert_eq!(
        column(&found, "source"),
        json!(["o.ofn:5", "o.ofn:4", "o.ofn:6", "o.ofn:3", "o.ofn:2"])
    );
    assert_eq!(column(&found, "depth"), json!([0, 1, 0, 1, 2]));
    assert_eq!(
        found["axioms"][0]["ofn"],
        "SubClassOf(<http://example.org/A> <http://example.org/B>)"
    );
}

#[test]
fn each_kind_of_clash_is_told_in_a_sentence() {
    let cases = [
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B)))
             SubClassOf(:A ObjectAllValuesFrom(:r ObjectAllValuesFrom(:s ObjectComplementOf(:B))))",
            "complement",
            "Every instance of A reaches, via r → s, an element that is both B and not B.",
        ),
        (
            "SubClassOf(:A ObjectMinCardinality(3 :r)) SubClassOf(:A ObjectExactCardinality(2 :r))",
            "cardinality",
            "Every instance of A has more values than `r max 2` allows.",
        ),
        (
            "SubClassOf(:A DataHasValue(:age \"old\")) DataPropertyRange(:age xsd:integer)",
            "datatype",
            "Every instance of A has a value outside `age Range xsd:integer`.",
        ),
        (
            "SubClassOf(:A DataMinCardinality(3 :flag xsd:boolean))",
            "datatype",
            "Every instance of A has to be `flag min 3 xsd:boolean`, and the datatype lacks the \
             values for that.",
        ),
        (
            "SubClassOf(:A ObjectUnionOf(ObjectSomeValuesFrom(:r :B) ObjectSomeValuesFrom(:s :B)))
             SubClassOf(:B owl:Nothing)",
            "complement",
            "`B SubClassOf owl:Nothing` cannot hold.",
        ),
    ];
    for (axioms, kind, sentence) in cases {
        let clash = &first(axioms, &["--class", "A"])["clash"];
        assert_eq!((&clash["kind"], &clash["sentence"]), (&json!(kind), &json!(sentence)));
    }
}

#[test]
fn an_inconsistency_names_the_individual_that_clashes() {
    let axioms = "ClassAssertion(:Cat :tom) ObjectPropertyAssertion(:walks :ann :tom)
        ObjectPropertyRange(:walks :Dog) DisjointClasses(:Cat :Bird :Dog)";
    let found = first(axioms, &[]);
    assert_eq!(found["clash"]["sentence"], "tom is both Cat and Dog, which are disjoint.");
    assert_eq!(found["axioms"][3]["generalised"], json!(["Cat DisjointWith Dog"]));
}

#[test]
fn an_entailment_without_a_contradiction_has_no_clash() {
    assert_eq!(first(TWO_WAYS, &["--axiom", "A SubClassOf D"])["clash"], Value::Null);
}

#[test]
fn complete_says_whether_there_are_other_justifications() {
    for (options, count, complete) in
        [(&[][..], 1, false), (&["--max", "2"], 2, true), (&["--all"], 2, true)]
    {
        let options = [options, &["--axiom", "A SubClassOf D", "--format", "json"]].concat();
        let found = explain(TWO_WAYS, &options).exits(0).json();
        assert_eq!(found["justifications"].as_array().unwrap().len(), count);
        assert_eq!(found["complete"], complete);
    }
}

#[test]
fn what_does_not_hold_has_nothing_to_explain() {
    for options in [&[][..], &["--class", "A"], &["--axiom", "D SubClassOf A"]] {
        assert!(explain(TWO_WAYS, options).exits(1).stdout.contains("nothing to explain"));
    }
}

#[test]
fn a_tautology_has_the_empty_justification() {
    assert_eq!(first(TWO_WAYS, &["--axiom", "A SubClassOf A"])["axioms"], json!([]));
}

#[test]
fn the_pinpoint_method_refuses_what_is_not_unfoldable_alc_and_says_where() {
    for (axiom, reason) in [
        ("SubClassOf(ObjectUnionOf(:B :C) owl:Nothing)", "not about a class name"),
        ("SubClassOf(:B ObjectMaxCardinality(0 :r))", "beyond ALC"),
        (
            "SubClassOf(:B ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectComplementOf(:A)))",
            "cycle",
        ),
    ] {
        let axioms =
            format!("SubClassOf(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :B)))\n{axiom}");
        let run = explain(&axioms, &["--class", "A", "--method", "pinpoint"]).exits(2);
        assert!(run.stderr.contains("o.ofn:3") && run.stderr.contains(reason), "{}", run.stderr);
    }
}

/// 2⁴⁰ paths lead from `A0` to `A40`.
fn ladder() -> String {
    let rung =
        |i: u32, side| format!("SubClassOf(:A{i} :{side}{i}) SubClassOf(:{side}{i} :A{})\n", i + 1);
    (0..40).map(|i| rung(i, "L") + &rung(i, "R")).collect()
}

#[test]
fn a_time_limit_keeps_the_justifications_found() {
    let options = ["--axiom", "A0 SubClassOf A40", "--all", "--timeout", "0.5", "--format", "json"];
    let run = explain(&ladder(), &options).exits(3);
    assert_eq!(run.json()["complete"], false);
    assert!(run.stderr.contains("found so far"));
}

#[test]
fn the_order_is_the_same_for_every_number_of_threads() {
    let with = |threads| {
        let options = ["--axiom", "A0 SubClassOf A40", "--max", "20", "--threads", threads];
        explain(&ladder(), &options).exits(0).stdout
    };
    assert_eq!(with("1"), with("4"));
}
