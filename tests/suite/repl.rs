//! The REPL, driven by scripts.

use std::process::Command;

use crate::support::{BINARY, Folder, PROJECT, Run, ontology, run};

const PETS: &str = "SubClassOf(:Cat :Pet)\nClassAssertion(:Cat :tom)\nClassAssertion(:Pet :rex)";

fn repl(file: &str, script: &str) -> Run {
    run(Command::new(BINARY).args(["repl", file]).current_dir(PROJECT), script)
}

fn pets() -> Folder {
    Folder::with(&[("a.ofn", &ontology(PETS))])
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| match rest.split_once(part) {
        Some((_, after)) => after,
        None => panic!("{part:?} is missing or out of order in:\n{text}"),
    });
}

#[test]
fn a_bug_is_found_repaired_and_brought_back() {
    let script = ":debug\n:remove Bear SubClassOf Carnivore\n:diff\n:undo\n:redo\n:undo";
    let run = repl("data/zoo-broken.ofn", script).exits(0);
    assert_in_order(
        &run.stdout,
        &[
            "Bear SubClassOf Carnivore",
            "Now: every class is satisfiable",
            "- Bear SubClassOf Carnivore",
            "- :Panda is unsatisfiable",
            "Now: 3 unsatisfiable classes",
            "Now: every class is satisfiable",
            "Now: 3 unsatisfiable classes",
        ],
    );
    assert!(!run.stderr.contains("not saved"));
}

#[test]
fn an_axiom_is_removed_by_its_number_in_an_explanation() {
    let run =
        repl("data/zoo-conflict.ttl", "Q(?x) <- Lion(?x)\n:remove 1\nQ(?x) <- Lion(?x)").exits(0);
    assert_in_order(&run.stdout, &["inconsistent", "Removed", "Now: every class", ":leo"]);
    assert!(run.stderr.contains("not saved"));
}

#[test]
fn a_diagnosis_is_tried_by_its_number() {
    let run = repl("data/zoo-broken.ofn", ":repair Panda --max 2\n:remove 2").exits(0);
    assert_in_order(&run.stdout, &["Diagnosis 2", "No longer unsatisfiable:\n  :Panda\n"]);
}

#[test]
fn every_form_of_question_may_span_lines() {
    let script = "# A comment (with a bracket
        Q(?x) <- Lion(?x),
                 age(?x, ?years)
        PREFIX z: <http://example.org/zoo#>
        SELECT ?x
        WHERE { ?x z:age ?years   # the youngest
        }
        ORDER BY ?years
        LIMIT 1
        SELECT ?x WHERE { Type(?x, Zebra) }
        OR WHERE { Type(?x, Plant) }
        'lion keeper' and
          caresFor some Herbivore or {noor}
        :Lion SubClassOf Carnivore";
    let run = repl("data/zoo.ttl", script).exits(0);
    let parts = [":leo\n1 row", ":pip\n1 row", ":zara\n1 row", "Instances", ":noor", "Entailed"];
    assert_in_order(&run.stdout, &parts);
}

#[test]
fn a_class_expression_shows_its_place_and_its_instances() {
    let run = repl("data/zoo.ttl", "caresFor some Carnivore").exits(0);
    let parts =
        ["superclasses\n  :Keeper", "subclasses\n  :LionKeeper", ":ines", ":omar", "2 rows"];
    assert_in_order(&run.stdout, &parts);
}

#[test]
fn no_error_ends_the_repl_but_a_script_with_one_fails() {
    let mistakes = [
        "Q(?x) <- Lyon(?x)",
        ":shwo Lion",
        ":show",
        ":show Lyon",
        ":undo",
        ":redo",
        ":remove 7",
        ":remove Lion SubClassOf Plant",
        ":add Zebra SubClassOf Herbivore",
        ":export x.csv",
        ":set format fancy",
        ":set colour on",
        ":load missing.ttl",
        ":save x.pdf",
        ":restore never",
        ":prefix x",
        ":tree leo",
        ":explain Lion --bogus",
        "Lion and (\n",
        "é ← ←)",
    ];
    let run = repl("data/zoo.ttl", &format!("{}\nQ(?x) <- Lion(?x)", mistakes.join("\n"))).exits(2);
    assert_eq!(run.stderr.matches("error:").count(), mistakes.len(), "{}", run.stderr);
    assert!(run.stderr.contains("did you mean :show?") && run.stdout.ends_with(":leo\n1 row\n"));
}

#[test]
fn show_separates_the_asserted_from_the_inferred_and_names_what_is_unsatisfiable() {
    let script = ":show Lion\n:show PandaKeeper\n:show ines\n:show nextTo\n:refs Bamboo";
    assert_in_order(
        &repl("data/zoo-broken.ofn", script).exits(0).stdout,
        &[
            "Lion SubClassOf Animal",
            "Direct superclasses\n  :Carnivore",
            "Unsatisfiable parts\n  PandaKeeper\n  caresFor some Panda",
            "Direct types\n  :LionKeeper",
            ":caresFor :leo",
            "Symmetric",
            "Panda SubClassOf eats only Bamboo",
            "2 axioms",
        ],
    );
}

#[test]
fn a_long_result_is_cut_but_exported_whole() {
    let facts: Vec<_> = (0..100).map(|n| format!("ClassAssertion(:Cat :c{n})")).collect();
    let folder = Folder::with(&[("a.ofn", &ontology(&facts.join("\n")))]);
    let script = ":set rows 5\nQ(?x) <- Cat(?x)\n:export all.csv";
    let run = folder.owlq_with_input(&["repl", "a.ofn"], script).exits(0);
    assert_eq!(run.stdout.matches(":c").count(), 5);
    assert!(run.stdout.contains("100 rows, the first 5 shown"));
    assert_eq!(folder.read("all.csv").lines().count(), 101);
}

#[test]
fn settings_last_until_they_are_changed() {
    let script = ":set format csv\n:set labels on\nQ(?c) <- DirectType(omar, ?c)\n\
        :set labels off\n:set entailment simple\nSELECT ?x { ?x a :Carnivore }";
    assert_eq!(repl("data/zoo.ttl", script).exits(0).stdout, "c\r\nlion keeper\r\nx\r\n");
}

#[test]
fn a_statement_that_runs_out_of_time_leaves_the_ontology_usable() {
    let axioms = format!("{PETS}\n{}", crate::command_line::pigeonhole());
    let script = ":set timeout 0.3\nCrowded SubClassOf owl:Nothing\n:set timeout off\ntom Type Pet";
    let run =
        Folder::with(&[("a.ofn", &ontology(&axioms))]).owlq_with_input(&["repl", "a.ofn"], script);
    assert_eq!(run.exits(3).stdout, "Entailed.\n");
}

#[test]
fn edits_are_saved_in_either_syntax_and_nowhere_else() {
    for name in ["b.ofn", "b.ttl"] {
        let folder = pets();
        let script = format!(":add :Kitten SubClassOf Cat\n:remove rex Type Pet\n:save {name}");
        let run = folder.owlq_with_input(&["repl", "a.ofn"], &script).exits(0);
        assert!(!run.stderr.contains("not saved"));
        folder.owlq(&["entails", name, "--axiom", "Kitten SubClassOf Pet"]).exits(0);
        folder.owlq(&["entails", name, "--axiom", ":rex Type Pet"]).exits(1);
        assert_eq!(folder.read("a.ofn"), ontology(PETS));
    }
}

#[test]
fn a_diff_is_against_a_checkpoint_and_a_restore_can_be_undone() {
    let script = ":add rex Type Cat\n:checkpoint cats\n:remove Cat SubClassOf Pet\n:diff\n\
        :restore start\nrex Type Cat\n:undo\nrex Type Cat";
    let stdout = pets().owlq_with_input(&["repl", "a.ofn"], script).exits(0).stdout;
    let parts = [
        "since checkpoint cats\n  - Cat SubClassOf Pet\nEntailments",
        "- :Cat SubClassOf :Pet",
        "Not entailed",
        "\nEntailed",
    ];
    assert_in_order(&stdout, &parts);
}

#[test]
fn loading_more_files_keeps_the_edits_and_the_prefixes() {
    let folder = pets();
    folder.write("more cats.ofn", ontology("ClassAssertion(:Cat :kit) DisjointClasses(:Cat :Dog)"));
    let script = ":load a.ofn\n:prefix p: <http://example.org/>\n:remove tom Type Cat\n:checkpoint\n\
        :load \"more cats.ofn\"\n:reload\n:diff\n:set format tsv\nQ(?x) <- p:Cat(?x)";
    let stdout = folder.owlq_with_input(&["repl"], script).exits(0).stdout;
    assert_in_order(
        &stdout,
        &["1 edit kept", "+ Cat DisjointWith Dog\n  + kit Type Cat\nEntailments"],
    );
    assert!(stdout.ends_with("?x\n<http://example.org/kit>\n"), "{stdout}");
}

#[test]
fn the_manual_has_every_command_of_the_help() {
    let manual = std::fs::read_to_string(format!("{PROJECT}/docs/repl.md")).unwrap();
    let help = repl("data/zoo.ttl", ":help").exits(0).stdout;
    let commands = help.lines().filter_map(|line| line.strip_prefix("  :")?.split(' ').next());
    let missing: Vec<_> = commands.filter(|name| !manual.contains(&format!("`:{name}"))).collect();
    assert!(help.contains(":undo") && missing.is_empty(), "{missing:?}");
}

#[test]
fn a_class_lists_its_instances_under_the_semantics_that_is_set() {
    let run = repl("data/zoo-conflict.ttl", ":set semantics brave\nHerbivore").exits(0);
    assert!(run.stdout.ends_with(":zara\n1 row\n"), "{run:?}");
}
