//! The commands `query`, `check`, `classify` and `entails`, and what all commands share.

use std::fmt::Write;
use std::process::{Command, Stdio};

use serde_json::json;
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};

use crate::support::{BINARY, Folder, ontology, owlq};

const ZOO: &str = "data/zoo.ttl";
const PETS: &str = "SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom) ClassAssertion(:Pet :rex)";

fn folder(axioms: &str) -> Folder {
    Folder::with(&[("a.ofn", &ontology(axioms))])
}

fn numbered(count: usize, axiom: impl Fn(usize) -> String) -> String {
    (0..count).map(axiom).collect::<Vec<_>>().join("\n")
}

#[test]
fn options_may_stand_anywhere_after_the_command() {
    let first = owlq(&["check", "--format", "json", "--threads", "1", ZOO]).exits(0);
    assert_eq!(first.json(), json!({ "consistent": true, "unsatisfiable": [] }));
    assert_eq!(owlq(&["check", ZOO, "--format=json"]).stdout, first.stdout);
}

#[test]
fn a_negative_verdict_exits_with_1() {
    let broken = owlq(&["check", "data/zoo-broken.ofn", "--format", "json"]).exits(1).json();
    assert_eq!(broken["unsatisfiable"].as_array().unwrap().len(), 3);
    owlq(&["check", "data/zoo-broken.ofn", "--consistency-only"]).exits(0);
    owlq(&["check", "data/zoo-conflict.ttl"]).exits(1);
    let unclassified = owlq(&["classify", "data/zoo-conflict.ttl", "--format", "json"]).exits(1);
    assert_eq!(unclassified.json()["consistent"], false);
    owlq(&["entails", ZOO, "--axiom", "Lion SubClassOf Carnivore"]).exits(0);
    owlq(&["entails", ZOO, "--axiom", "Carnivore SubClassOf Lion"]).exits(1);
}

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    for (arguments, cause) in [
        (&["check", "missing.ttl"][..], "missing.ttl"),
        (&["check", ZOO, "--format", "csv"], "table, json"),
        (&["check", ZOO, "--timeout", "soon"], "seconds"),
        (&["check", ZOO, "--max-memory", "lots"], "size"),
        (&["query", ZOO], "--query"),
        (&["query", ZOO, "-q", "missing.rq"], "missing.rq"),
        (&["query", ZOO, "-e", "Q(?x) <- Lyon(?x)"], "Lion"),
        (&["entails", ZOO], "--axiom"),
    ] {
        let run = owlq(arguments).exits(2);
        assert!(run.stderr.contains(cause) && run.stdout.is_empty(), "{arguments:?}: {run:?}");
    }
}

#[test]
fn the_blank_nodes_of_a_conclusion_are_existential() {
    let folder = folder("ClassAssertion(ObjectSomeValuesFrom(:has :Cat) :ann)");
    let conclusion =
        |class| format!("@prefix : <http://example.org/> . :ann :has [ a :{class} ] .");
    folder.write("yes.ttl", conclusion("Cat"));
    folder.write("no.ttl", conclusion("Dog"));
    folder.owlq(&["entails", "a.ofn", "--conclusion", "yes.ttl"]).exits(0);
    folder.owlq(&["entails", "a.ofn", "--conclusion", "no.ttl"]).exits(1);
}

#[test]
fn a_conclusion_with_a_part_left_out_is_not_called_entailed() {
    let folder = folder(PETS);
    folder.write("c.ofn", ontology("Import(<http://example.org/gone>) ClassAssertion(:Pet :tom)"));
    let run = folder.owlq(&["entails", "a.ofn", "--conclusion", "c.ofn"]).exits(3);
    assert!(run.stderr.contains("example.org/gone"));
}

#[test]
fn a_query_on_an_inconsistent_ontology_explains_instead() {
    let query = ["query", "data/zoo-conflict.ttl", "-q", "queries", "--format"];
    let json = owlq(&[&query[..], &["json"]].concat()).exits(1).json();
    assert_eq!(json["consistent"], false);
    assert_eq!(json["justifications"].as_array().unwrap().len(), 1);
    let csv = owlq(&[&query[..], &["csv"]].concat()).exits(1);
    assert!(csv.stdout.is_empty() && csv.stderr.contains("zoo-conflict.ttl:8"), "{csv:?}");
}

#[test]
fn an_independent_parser_reads_back_awkward_values() {
    let value = "a \"b\",\t<c> & \\ é\nnext";
    let escaped = value.replace('\\', "\\\\").replace('"', "\\\"");
    let folder = folder(&format!("DataPropertyAssertion(:says :tom \"{escaped}\"@en)"));
    let query = "SELECT ?v ?none { :tom :says ?v }";
    let print =
        |format| folder.owlq(&["query", "a.ofn", "-e", query, "--format", format]).exits(0).stdout;
    for format in ["json", "xml", "tsv"] {
        let text = print(format);
        let parser =
            QueryResultsParser::from_format(QueryResultsFormat::from_extension(format).unwrap());
        let Ok(SliceQueryResultsParserOutput::Solutions(rows)) = parser.for_slice(&text) else {
            panic!("{text}");
        };
        let rows: Vec<_> = rows.map(|row| row.unwrap().values().to_vec()).collect();
        let literal = owlq::oxrdf::Literal::new_language_tagged_literal(value, "en").unwrap();
        assert_eq!(rows, [[Some(literal.into()), None]], "{format}");
    }
    assert_eq!(print("csv"), format!("v,none\r\n\"{}\",\r\n", value.replace('"', "\"\"")));
}

#[test]
fn no_name_or_label_can_steer_a_terminal() {
    let folder = Folder::with(&[(
        "a.ttl",
        r#"@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :Cat rdfs:subClassOf :Pet ; rdfs:label "\u001B[2J\u009Bcat\u202E" .
        :tom a :Cat ; rdfs:label "\u001B]0;title\u0007" ."#,
    )]);
    let query = ["query", "a.ttl", "--labels", "-e", "Q(?x, ?c) <- Type(?x, ?c)", "--format"];
    let mut runs: Vec<_> = ["table", "json", "xml", "tsv"]
        .map(|format| folder.owlq(&[&query[..], &[format]].concat()))
        .into();
    runs.push(folder.owlq(&["classify", "a.ttl", "--labels", "--individuals"]));
    runs.push(folder.owlq(&["explain", "a.ttl", "--axiom", "tom Type Pet"]));
    runs.push(folder.owlq_with_input(&["repl", "a.ttl"], ":show Cat\n:refs tom\n:remove 1\n:diff"));
    for run in runs {
        let text = run.exits(0).stdout;
        assert!(
            text.contains("cat") && !text.contains(['\u{1B}', '\u{9B}', '\u{7}', '\u{202E}']),
            "{text}"
        );
    }
}

#[test]
fn each_query_of_a_folder_gets_a_file_of_its_own() {
    let folder = folder(PETS);
    folder.write("q/two.dlq", "Q(?x) <- Cat(?x)\n\nQ() <- Cat(rex)\n");
    folder.write("q/two.rq", "CONSTRUCT { ?x a :Liked } { ?x a :Cat }");
    folder.write("q/README.md", "Not a query.");
    folder.owlq(&["query", "a.ofn", "-q", "q", "--out-dir", "out", "--format", "tsv"]).exits(0);
    assert_eq!(folder.read("out/two-1.tsv"), "?x\n<http://example.org/tom>\n");
    assert_eq!(folder.read("out/two-2.tsv"), "false\n");
    assert!(folder.read("out/two.tsv").contains("Liked"));
    assert_eq!(folder.path("out").read_dir().unwrap().count(), 3);
}

#[test]
fn one_bad_query_does_not_stop_the_others() {
    let arguments = ["query", "a.ofn", "-e", "Q(?x) <- Dog(?x)", "-e", "Q(?x) <- Cat(?x)"];
    let run = folder(PETS).owlq(&arguments).exits(2);
    assert!(run.stdout.contains(":tom") && run.stderr.contains("Dog"), "{run:?}");
}

#[test]
fn many_queries_print_the_same_on_any_number_of_threads() {
    let print =
        |threads| owlq(&["query", ZOO, "-q", "queries", "--threads", threads]).exits(0).stdout;
    assert_eq!(print("1"), print("4"));
}

#[test]
fn expect_shows_the_difference_from_results_saved_in_any_format() {
    for format in ["table", "json", "xml", "csv", "tsv"] {
        let folder = folder(PETS);
        folder.write("q.rq", "SELECT ?x { ?x a :Pet } ASK { :tom a :Pet } DESCRIBE :Cat");
        folder
            .owlq(&["query", "a.ofn", "-q", "q.rq", "--out-dir", "saved", "--format", format])
            .exits(0);
        let compare = || folder.owlq(&["query", "a.ofn", "-q", "q.rq", "--expect", "saved"]);
        compare().exits(0);
        folder.write("a.ofn", ontology(&PETS.replace(":rex", ":fido")));
        let report = compare().exits(1).stdout;
        let has =
            |sign, name| report.lines().any(|line| line.starts_with(sign) && line.contains(name));
        assert!(has('-', "rex") && has('+', "fido") && !has('-', "tom"), "{format}: {report}");
    }
}

#[test]
fn a_query_without_a_saved_result_fails_the_comparison() {
    let run = folder(PETS).owlq(&["query", "a.ofn", "-e", "ASK {}", "--expect", "."]).exits(1);
    assert!(run.stdout.contains("no saved result"));
}

/// Sixteen pigeons do not fit into fifteen holes, and no tableau finds that out soon.
pub fn pigeonhole() -> String {
    let mut parts = String::new();
    for pigeon in 0..16 {
        write!(parts, "ObjectUnionOf({}) ", numbered(15, |hole| format!(":In{pigeon}_{hole}")))
            .unwrap();
    }
    let holes = numbered(15, |hole| {
        format!("DisjointClasses({})", numbered(16, |pigeon| format!(":In{pigeon}_{hole}")))
    });
    format!("{holes}\nEquivalentClasses(:Crowded ObjectIntersectionOf({parts}))")
}

#[test]
fn the_time_limit_stops_the_work_and_replaces_no_saved_result() {
    let folder = folder(&pigeonhole());
    folder.write("out/query.srj", "old");
    let query = "Q() <- SubClassOf(Crowded, owl:Nothing)";
    let run = folder.owlq(&["query", "a.ofn", "-e", query, "--timeout", "0.3", "--out-dir", "out"]);
    assert!(run.exits(3).stderr.contains("time limit"));
    assert_eq!(folder.read("out/query.srj"), "old");
}

#[test]
fn a_table_that_was_cut_short_stays_short() {
    let facts: String = (0..200).map(|n| format!("ClassAssertion(:A :i{n})\n")).collect();
    let endless = "Q(?a, ?b, ?c, ?d, ?e) <- A(?a), A(?b), A(?c), A(?d), A(?e)";
    let run = folder(&facts).owlq(&["query", "a.ofn", "-e", endless, "--timeout", "0.5"]).exits(3);
    assert!(run.stdout.lines().count() <= 10_003);
}

#[test]
fn the_time_limit_also_ends_a_wait_for_input() {
    let mut command = Command::new(BINARY);
    let command = command.args(["check", "-", "--timeout", "0.1"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _kept_open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn the_memory_limit_ends_the_run_with_3() {
    let run = folder(&pigeonhole()).owlq(&["check", "a.ofn", "--max-memory", "1M"]).exits(3);
    assert!(run.stderr.contains("memory limit"));
}

#[test]
fn a_closed_pipe_changes_neither_the_verdict_nor_standard_error() {
    let folder = folder(&numbered(5000, |n| format!("SubClassOf(:C{n} owl:Nothing)")));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(BINARY);
    command.args(["check", "--format", "json"]).arg(folder.path("a.ofn")).stdout(writer);
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}

#[test]
fn warnings_of_one_kind_are_grouped_and_strict_refuses_them() {
    let folder = folder(&numbered(50, |n| format!("Import(<http://example.org/gone{n}>)")));
    let run = folder.owlq(&["check", "a.ofn"]).exits(0);
    assert!(run.stderr.lines().count() == 4 && run.stderr.contains("47 more"), "{run:?}");
    assert!(folder.owlq(&["check", "a.ofn", "--strict"]).exits(2).stderr.contains("a.ofn:2"));
}

#[test]
fn classify_gives_equivalents_parents_and_types() {
    let folder =
        folder(&format!("{PETS} EquivalentClasses(:Cat :Puss) SubClassOf(:Odd owl:Nothing)"));
    let json =
        folder.owlq(&["classify", "a.ofn", "--individuals", "--format", "json"]).exits(0).json();
    let iri = |name| format!("http://example.org/{name}");
    let cat = json!({ "iri": iri("Cat"), "equivalents": [iri("Puss")], "parents": [iri("Pet")] });
    assert_eq!(json["classes"][0], cat);
    assert_eq!(json["unsatisfiable"], json!([iri("Odd")]));
    assert_eq!(json["individuals"][0], json!({ "iri": iri("rex"), "types": [iri("Pet")] }));
    let turtle = folder.owlq(&["classify", "a.ofn", "--format", "turtle"]).exits(0).stdout;
    folder.write("b.ttl", turtle);
    folder.owlq(&["entails", "b.ttl", "--axiom", "Puss SubClassOf Pet"]).exits(0);
}

#[test]
fn a_tree_has_one_line_for_each_edge_however_many_paths_there_are() {
    let layer = |n| {
        format!(
            "SubClassOf(:A{n} :A{0}) SubClassOf(:A{n} :B{0}) SubClassOf(:B{n} :A{0}) SubClassOf(:B{n} :B{0})",
            n + 1
        )
    };
    let tree = folder(&numbered(100, layer)).owlq(&["classify", "a.ofn"]).exits(0).stdout;
    assert_eq!(tree.lines().count(), 1 + 2 + 4 * 100);
    assert!(tree.lines().all(|line| line.len() < 120));
}

#[test]
fn there_are_completions_for_each_common_shell() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(owlq(&["completions", shell]).exits(0).stdout.contains("consistency-only"));
    }
}
