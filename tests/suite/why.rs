//! `why` and `why-not`.

use owlq::{AnswerStatus, Control, Gap, KnowledgeBase, NonAnswer, Query, WhyOptions};
use serde_json::json;

use crate::support::{Folder, ontology, owlq};

const THEBES: &str = "
ObjectPropertyAssertion(:child :io :oed)
ObjectPropertyAssertion(:child :io :pol)
ObjectPropertyAssertion(:child :oed :pol)
ObjectPropertyAssertion(:child :pol :ther)
ClassAssertion(:Killer :oed)
ClassAssertion(ObjectComplementOf(:Killer) :ther)";

fn zoo() -> KnowledgeBase {
    KnowledgeBase::load(["data/zoo.ttl"]).unwrap()
}

fn options(bindings: &[(&str, &str)]) -> WhyOptions {
    let mut options = WhyOptions::default();
    options.bindings = bindings.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    options.max = None;
    options
}

/// Each justification as its sorted axioms, then what its variables match.
fn why(kb: &KnowledgeBase, query: &str, bindings: &[(&str, &str)]) -> Vec<String> {
    let query = Query::new(query, "query");
    let found = kb.why(&query, &options(bindings), &Control::new(), |_| {}).unwrap();
    assert!(found.complete);
    let write = |one: &owlq::Justification| {
        let mut parts: Vec<_> = one.axioms().map(ToString::to_string).collect();
        parts.sort();
        parts
            .extend(one.witnesses.iter().map(|w| format!("{}={}", w.variable, w.values.join("|"))));
        parts.join("; ")
    };
    found.justifications.iter().map(write).collect()
}

fn why_not(kb: &KnowledgeBase, query: &str, bindings: &[(&str, &str)]) -> NonAnswer {
    let found = kb.why_not(&Query::new(query, "query"), &options(bindings), &Control::new());
    found.inspect(|found| assert_eq!(found.halt, None)).unwrap()
}

fn gap(found: NonAnswer) -> Gap {
    let AnswerStatus::Unknown(gap) = found.status else { panic!("{found:?}") };
    gap
}

#[test]
fn a_justification_says_whether_a_variable_is_named_unnamed_or_found_by_cases() {
    let lions = "Q(?k) <- caresFor(?k, ?a), Lion(?a)";
    assert_eq!(why(&zoo(), lions, &[("k", "ines")]), ["ines caresFor leo; leo Type Lion; ?a=leo"]);
    assert!(why(&zoo(), lions, &[("?k", ":omar")])[0].ends_with("; ?a="));
    assert!(why(&zoo(), lions, &[("k", "noor")]).is_empty());
    let thebes = KnowledgeBase::from_text(&ontology(THEBES)).unwrap();
    let query = "Q(?x) <- child(?x, ?y), Killer(?y), child(?y, ?z), (not Killer)(?z)";
    assert!(why(&thebes, query, &[("x", "io")])[0].ends_with("?y=oed|pol; ?z=pol|ther"));
}

#[test]
fn an_open_variable_gives_only_the_minimal_justifications_of_any_of_its_bindings() {
    let axioms = "SubClassOf(:A :B) ClassAssertion(:A :a) DataPropertyAssertion(:p :a \"x y\")";
    let kb = KnowledgeBase::from_text(&ontology(axioms)).unwrap();
    let types = why(&kb, "Q(?x, ?c) <- Type(?x, ?c), SubClassOf(?c, B)", &[("x", "a")]);
    assert!(matches!(&types[..], [only] if only.starts_with("A SubClassOf B; a Type A")));
    assert_eq!(why(&kb, "Q(?x, ?v) <- p(?x, ?v)", &[("v", "\"x y\"")]), ["a p \"x y\"; ?x=a"]);
}

#[test]
fn an_answer_that_is_ruled_out_has_the_axioms_that_contradict_it() {
    let count = |query, bindings| match why_not(&zoo(), query, bindings).status {
        AnswerStatus::Impossible(why) => why.justifications[0].steps.len(),
        other => panic!("{query}: {other:?}"),
    };
    assert_eq!(count("Q(?x) <- Carnivore(?x)", &[("x", "zara")]), 3);
    assert_eq!(count("Q(?x) <- Plant(?x), caresFor(?k, ?x)", &[]), 2);
    assert_eq!(count("Q(?x) <- age(?x, ?n), ?n > 20", &[("x", "leo")]), 2);
    assert_eq!(count("Q(?x, ?n) <- age(?x, ?n), ?n > 20", &[("n", "9")]), 0);
    assert!(count("Q(?c) <- SubClassOf(?c, Plant)", &[("c", "Lion")]) > 0);
}

#[test]
fn every_minimal_set_of_failing_atoms_is_listed() {
    let query = "Q(?k) <- caresFor(?k, ?a), Lion(?a), Animal(?a), LionKeeper(?k)";
    let found = why_not(&zoo(), query, &[("k", "noor")]);
    assert_eq!(
        found.failing,
        [vec!["'lion keeper'(noor)"], vec!["caresFor(noor, ?a)", "Lion(?a)"]]
    );
}

#[test]
fn the_countermodel_lacks_the_answer_whichever_case_the_first_model_took() {
    for (asked, other) in [("Carnivore", "Herbivore"), ("Herbivore", "Carnivore")] {
        let gap = gap(why_not(&zoo(), &format!("Q(?x) <- {asked}(?x)"), &[("x", "pip")]));
        let pip = &gap.countermodel[0];
        assert_eq!((&*pip.name, &pip.lacks[..]), ("pip", &[asked.to_owned()][..]));
        assert!(pip.classes.contains(&other.to_owned()));
    }
}

#[test]
fn each_suggestion_is_consistent_gives_the_answer_and_needs_all_its_facts() {
    let (kb, control) = (zoo(), &Control::new());
    for query in [
        "Q() <- caresFor(noor, ?a), Lion(?a), Animal(?a)",
        "Q() <- LionKeeper(noor)",
        "Q(?a) <- Zebra(?a), nextTo(?a, leo), caresFor(omar, ?a)",
    ] {
        let suggestions = gap(why_not(&kb, query, &[])).suggestions;
        assert!(!suggestions.is_empty(), "{query}");
        for facts in suggestions {
            for skipped in 0..=facts.len() {
                let kept = facts.iter().enumerate().filter(|&(at, _)| at != skipped);
                let add = |kb: KnowledgeBase, ofn| kb.with_axiom(ofn, control).unwrap().0;
                let richer = kept.map(|(_, fact)| &*fact.ofn).fold(kb.clone(), add);
                let answers = richer.query(query, control).unwrap();
                assert_eq!(answers.is_empty(), skipped < facts.len(), "{query}: {facts:?}");
            }
        }
    }
}

#[test]
fn a_match_that_only_lacks_names_is_pointed_out() {
    let query = "SELECT ?k { ?k :caresFor ?a }";
    assert!(gap(why_not(&zoo(), query, &[("k", "omar")])).matches_unnamed);
    assert!(!gap(why_not(&zoo(), query, &[("k", "leo")])).matches_unnamed);
}

#[test]
fn the_commands_exit_1_with_nothing_to_explain_and_2_on_a_bad_binding() {
    let ask = |command, binding| {
        let query = "Q(?x) <- Lion(?x)";
        owlq(&[command, "data/zoo.ttl", "-e", query, "--bind", binding, "--format", "json"])
    };
    assert_eq!(ask("why", "x=pip").exits(1).json()["justifications"], json!([]));
    assert_eq!(ask("why-not", "x=leo").exits(1).json()["status"], "holds");
    assert_eq!(ask("why-not", "x=pip").exits(0).json()["status"], "unknown");
    assert!(ask("why", "y=leo").exits(2).stderr.contains("no variable ?y; it has ?x"));
    assert!(ask("why", "x=loe").exits(2).stderr.contains("leo"));
    ask("why", "leo").exits(2);
}

#[test]
fn the_repl_asks_why_about_the_last_query() {
    let folder =
        Folder::with(&[("a.ofn", &ontology("ClassAssertion(:A :a) ClassAssertion(:B :b)"))]);
    let script = "Q(?x) <- A(?x)\n:why 1\n:why-not x=b\n";
    let run = folder.owlq_with_input(&["repl", "a.ofn"], script).exits(0);
    assert!(run.stdout.contains("a Type A") && run.stdout.contains("b Type A"), "{run:?}");
}

#[test]
fn an_answer_rests_on_the_annotations_that_it_matches() {
    let query = "Q(?c, ?l) <- SubClassOf(?c, Keeper), rdfs:label(?c, ?l)";
    let found = why(&zoo(), query, &[("c", "LionKeeper"), ("l", "\"lion keeper\"")]);
    assert!(matches!(&found[..], [only] if only.contains("rdfs:label") && only.contains("Domain")));
}
