//! The brave, cautious and IAR semantics.

use serde_json::json;

use crate::support::{Folder, Run, ontology};

/// Tom is said to be a cat and a dog, and is a pet either way.
const PETS: &str = "
SubClassOf(:Cat :Pet)
SubClassOf(:Dog :Pet)
DisjointClasses(:Cat :Dog)
ClassAssertion(:Cat :tom)
ClassAssertion(:Dog :tom)
ClassAssertion(:Cat :felix)";

/// Runs a command with these arguments, and then these options.
fn run(axioms: &str, command: &str, arguments: &[&str], options: &str) -> Run {
    let options: Vec<_> = options.split_whitespace().collect();
    let all = [&[command, "o.ofn"], arguments, &options[..]].concat();
    Folder::with(&[("o.ofn", &ontology(axioms))]).owlq(&all)
}

fn rows(axioms: &str, query: &str, options: &str) -> Vec<String> {
    let run = run(axioms, "query", &["-e", query, "--format", "csv"], options).exits(0);
    let lines = run.stdout.lines().skip(1).map(|line| line.replace("http://example.org/", ""));
    let mut lines: Vec<_> = lines.collect();
    lines.sort();
    lines
}

#[test]
fn the_three_semantics_differ_on_what_the_error_touches() {
    let (pets, cats) = ("Q(?x) <- Pet(?x)", "Q(?x) <- Cat(?x)");
    assert_eq!(rows(PETS, cats, "--semantics brave"), ["felix", "tom"]);
    assert_eq!(rows(PETS, cats, "--semantics cautious"), ["felix"]);
    assert_eq!(rows(PETS, pets, "--semantics cautious"), ["felix", "tom"]);
    assert_eq!(rows(PETS, pets, "--semantics iar"), ["felix"]);
    let both = "Q(?x) <- Cat(?x), Dog(?x)";
    assert_eq!(rows(PETS, both, "--semantics brave"), ["tom"]);
    assert!(rows(PETS, both, "--semantics brave --doubt facts").is_empty());
}

#[test]
fn support_counts_the_repairs_of_each_row_also_after_projection() {
    let options = "--semantics brave --support";
    assert_eq!(rows(PETS, "Q(?x) <- Cat(?x)", options), ["felix,3,3", "tom,2,3"]);
    let kinds = "SELECT DISTINCT ?x { ?x a ?c . ?c owl:disjointWith ?d . ?d rdfs:subClassOf :Pet }";
    assert_eq!(rows(PETS, kinds, options), ["felix,3,3", "tom,3,3"]);
    let verdict = run(PETS, "entails", &["--axiom", "tom Type Dog", "--format", "json"], options);
    assert_eq!(verdict.exits(0).json(), json!({ "entailed": true, "support": 2, "repairs": 3 }));
}

#[test]
fn a_trillion_repairs_are_decided_but_not_counted() {
    let person = |n| {
        format!("DataPropertyAssertion(:age :p{n} \"1\") DataPropertyAssertion(:age :p{n} \"2\")\n")
    };
    let axioms =
        "FunctionalDataProperty(:age)\n".to_owned() + &String::from_iter((0..40).map(person));
    let count = |query, semantics| {
        rows(&axioms, query, &format!("--doubt facts --semantics {semantics}")).len()
    };
    assert_eq!(count("Q(?x, ?n) <- age(?x, ?n)", "brave"), 80);
    assert_eq!(count("Q(?x, ?n) <- age(?x, ?n)", "cautious"), 0);
    assert_eq!(count("Q(?x) <- age(?x, ?n)", "cautious"), 40);
    assert_eq!(count("Q(?x) <- age(?x, \"1\"), age(?x, \"2\")", "brave"), 0);
    let options = "--doubt facts --semantics brave --support";
    let declined = run(&axioms, "entails", &["--axiom", "p1 age \"1\""], options).exits(3);
    assert!(declined.stdout.contains("Entailed") && declined.stderr.contains("10000 repairs"));
}

#[test]
fn every_unwanted_axiom_is_avoided_and_one_that_does_not_follow_is_a_warning() {
    let axioms = "SubClassOf(:A :B) SubClassOf(:A :C) SubClassOf(:A :D)";
    let unwanted = ["--unwanted", "A SubClassOf B", "--unwanted", "A SubClassOf C"];
    let ask = |axiom, more: &[&str]| {
        let arguments = [&["--axiom", axiom], &unwanted[..], more].concat();
        run(axioms, "entails", &arguments, "--semantics brave")
    };
    ask("A SubClassOf B or C", &[]).exits(1);
    let harmless = ask("A SubClassOf D", &["--unwanted", "D SubClassOf A"]).exits(0);
    assert!(harmless.stderr.contains("`D SubClassOf A` is not entailed"));
    let tautology = ask("A SubClassOf D", &["--unwanted", "A SubClassOf Thing"]).exits(2);
    assert!(tautology.stderr.contains("tautology"));
    assert!(ask("A SubClassOf D", &["--doubt", "facts"]).exits(2).stderr.contains("no fact"));
}

#[test]
fn why_gives_the_justifications_that_survive_or_a_repair_that_loses_the_answer() {
    let why = |query, semantics| {
        let arguments = ["-e", query, "--bind", "x=tom", "--semantics", semantics];
        run(PETS, "why", &arguments, "--doubt facts --format json")
    };
    let count = |run: Run| run.exits(0).json()["justifications"].as_array().unwrap().len();
    assert_eq!(count(why("Q(?x) <- Pet(?x)", "brave")), 1);
    assert_eq!(count(why("Q(?x) <- Pet(?x)", "cautious")), 2);
    assert!(why("Q(?x) <- Pet(?x)", "iar").exits(1).json().get("repair").is_none());
    let lost = why("Q(?x) <- Cat(?x)", "cautious").exits(1).json();
    assert_eq!(lost["repair"]["dropped"][0]["text"], "tom Type Cat");
}

#[test]
fn an_inconsistency_points_to_the_semantics_which_the_repl_can_set() {
    let refused = run(PETS, "query", &["-e", "Q(?x) <- Pet(?x)"], "").exits(1);
    assert!(refused.stderr.contains("--semantics brave|cautious|iar"));
    let script = ":set semantics iar\nQ(?x) <- Pet(?x)\ntom Type Pet\n";
    let folder = Folder::with(&[("o.ofn", &ontology(PETS))]);
    let stdout = folder.owlq_with_input(&["repl", "o.ofn"], script).exits(0).stdout;
    assert!(stdout.contains("felix") && !stdout.contains("tom") && stdout.contains("Not entailed"));
}
