//! `owlq debug`

use serde_json::{Value, json};

use crate::support::{Folder, Run, ontology};

/// The TBox T₁ of Schlobach, Huang and Cornet; axiom axᵢ is on line i + 1.
pub const T1: &str = "
SubClassOf(:A1 ObjectIntersectionOf(ObjectComplementOf(:A) :A2 :A3))
SubClassOf(:A2 ObjectIntersectionOf(:A :A4))
SubClassOf(:A3 ObjectIntersectionOf(:A4 :A5))
SubClassOf(:A4 ObjectIntersectionOf(ObjectAllValuesFrom(:s :B) :C))
SubClassOf(:A5 ObjectSomeValuesFrom(:s ObjectComplementOf(:B)))
SubClassOf(:A6 ObjectUnionOf(:A1 ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A3 ObjectComplementOf(:C) :A4))))
SubClassOf(:A7 ObjectIntersectionOf(:A4 ObjectSomeValuesFrom(:s ObjectComplementOf(:B))))";

fn debug(axioms: &str, format: &str) -> Run {
    Folder::with(&[("o.ofn", &ontology(axioms))]).owlq(&["debug", "o.ofn", "--format", format])
}

fn report(axioms: &str) -> Value {
    debug(axioms, "json").exits(1).json()
}

pub fn each(list: &Value, part: impl Fn(&Value) -> Value) -> Value {
    list.as_array().unwrap().iter().map(part).collect()
}

/// The position of each axiom in its file, counted from 1.
pub fn numbers(axioms: &Value) -> Value {
    each(axioms, |axiom| {
        let line = axiom["source"].as_str().unwrap().strip_prefix("o.ofn:").unwrap();
        json!(line.parse::<u32>().unwrap() - 1)
    })
}

fn local(iri: &Value) -> Value {
    json!(iri.as_str().unwrap().strip_prefix("http://example.org/").unwrap())
}

/// Each class with its parents, their linking axioms, and whether they are hidden.
fn parents(report: &Value) -> Value {
    let parent = |p: &Value| json!([local(&p["iri"]), numbers(&p["axioms"]), p["hidden"]]);
    each(&report["classes"], |class| json!([local(&class["iri"]), each(&class["parents"], parent)]))
}

#[test]
fn the_mips_of_t1_have_the_papers_weights() {
    let mips = each(&report(T1)["mips"], |mips| json!([numbers(&mips["axioms"]), mips["weight"]]));
    assert_eq!(mips, json!([[[3, 4, 5], 3], [[1, 2], 2], [[7, 4], 1]]));
}

#[test]
fn the_generalised_mips_of_t1_are_the_papers() {
    let weakest = |axiom: &Value| axiom["generalised"].get(0).unwrap_or(&axiom["text"]).clone();
    let generalised = each(&report(T1)["mips"], |mips| each(&mips["axioms"], weakest));
    let expected = json!([
        ["A3 SubClassOf A4 and A5", "A4 SubClassOf s only B", "A5 SubClassOf s some (not B)"],
        ["A1 SubClassOf A2 and (not A)", "A2 SubClassOf A"],
        ["A7 SubClassOf A4 and (s some (not B))", "A4 SubClassOf s only B"],
    ]);
    assert_eq!(generalised, expected);
}

#[test]
fn t1_has_one_core_of_arity_two_and_a_pinpoint_that_starts_with_it() {
    let report = report(T1);
    let cores = each(&report["cores"], |core| json!([numbers(&core["axioms"]), core["arity"]]));
    assert_eq!(cores, json!([[[4], 2]]));
    assert_eq!(numbers(&report["pinpoint"]), json!([4, 1]));
}

#[test]
fn the_roots_of_t1_are_ranked_by_their_dependants_and_one_is_partly_derived() {
    let report = report(T1);
    assert_eq!(each(&report["roots"], local), json!(["A3", "A1", "A7"]));
    assert_eq!(each(&report["classes"], |c| c["dependants"].clone()), json!([2, 1, 0, null]));
    let expected =
        json!([["A3", []], ["A1", [["A3", [1], false]]], ["A7", []], ["A6", [["A1", [6], false]]]]);
    assert_eq!(parents(&report), expected);
}

#[test]
fn a_dependency_that_takes_reasoning_is_marked_as_hidden() {
    let axioms = "EquivalentClasses(:A ObjectIntersectionOf(:D ObjectSomeValuesFrom(:p :D)))
        SubClassOf(:A ObjectComplementOf(:D))
        EquivalentClasses(:B ObjectIntersectionOf(:C ObjectSomeValuesFrom(:p :C)))
        SubClassOf(:C :D)";
    assert_eq!(parents(&report(axioms)), json!([["A", []], ["B", [["A", [3, 4], true]]]]));
}

#[test]
fn structure_shows_dependencies_through_domains_universals_and_unions() {
    let axioms = "SubClassOf(:Root owl:Nothing)
        ObjectPropertyRange(:r :Root)
        InverseObjectProperties(:r :s)
        SubClassOf(:A ObjectSomeValuesFrom(:s owl:Thing))
        SubClassOf(:B ObjectIntersectionOf(ObjectMinCardinality(1 :t) ObjectAllValuesFrom(:t :Root)))
        SubClassOf(:C ObjectUnionOf(:A :B))";
    let expected = json!([
        ["Root", []],
        ["A", [["Root", [2, 3, 4], false]]],
        ["B", [["Root", [5], false]]],
        ["C", [["A", [5, 6], false], ["B", [2, 3, 4, 6], false]]],
    ]);
    assert_eq!(parents(&report(axioms)), expected);
}

#[test]
fn equivalent_and_disjoint_classes_are_all_roots() {
    let report = report("EquivalentClasses(:A :B :C) DisjointClasses(:A :B :C)");
    assert_eq!(each(&report["roots"], local), json!(["A", "B", "C"]));
}

#[test]
fn an_inconsistency_has_one_of_three_kinds_and_names_its_individuals() {
    for (axioms, kind) in [
        ("DisjointClasses(:A :B) ClassAssertion(:A :x) ClassAssertion(:B :x)", "assertions"),
        ("SubClassOf(:A ObjectComplementOf(:A)) ClassAssertion(:A :x)", "unsatisfiable-class"),
        ("SubClassOf(ObjectOneOf(:x) :A) DisjointClasses(:A ObjectOneOf(:x))", "class-axioms"),
    ] {
        let report = report(axioms);
        assert_eq!((&report["consistent"], &report["complete"]), (&json!(false), &json!(true)));
        assert_eq!(report["justifications"][0]["kind"], kind);
        assert_eq!(each(&report["justifications"][0]["individuals"], local), json!(["x"]));
    }
}

#[test]
fn a_coherent_ontology_has_an_empty_report_in_every_format() {
    for format in ["table", "markdown", "html"] {
        assert!(debug("SubClassOf(:A :B)", format).exits(0).stdout.contains("is satisfiable"));
    }
    assert_eq!(debug("SubClassOf(:A :B)", "json").exits(0).json()["mips"], json!([]));
}

const HOSTILE: &str = r#"SubClassOf(:A ObjectComplementOf(:A)) SubClassOf(:B ObjectSomeValuesFrom(:r :A))
    AnnotationAssertion(rdfs:label :A "<script>alert(1)</script> `\" @all")"#;

#[test]
fn text_from_the_ontology_stays_text() {
    let page = debug(HOSTILE, "html").exits(1).stdout;
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
    let comment = debug(HOSTILE, "markdown").exits(1).stdout;
    assert!(
        comment.contains("- `` '<script>alert(1)</script> `\" @all' ``: 1 dependant"),
        "{comment}"
    );
}

#[test]
fn the_page_is_self_contained_tints_expressions_and_has_no_dangling_link() {
    let page = debug(HOSTILE, "html").exits(1).stdout;
    assert!(page.contains("<svg") && page.contains("<span class=\"empty\"> some </span>"));
    assert!(!page.contains("src="));
    for link in page.split("href=\"").skip(1) {
        let target = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert!(target == "closed" || page.contains(&format!("id=\"{target}\"")), "{target}");
    }
}
