//! The library as a program embeds it.

use std::thread;

use owlq::{Control, Error, Halt, KnowledgeBase, Loader};

use crate::command_line::pigeonhole;
use crate::support::ontology;

#[test]
fn threads_that_share_a_fresh_knowledge_base_get_the_same_answers() {
    let zoo = KnowledgeBase::load(["data/zoo.ttl"]).unwrap();
    let ask = || {
        let answers = zoo.query("Q(?x, ?c) <- Type(?x, ?c)", &Control::new()).unwrap();
        answers.rows().map(|row| row.to_string()).collect::<Vec<_>>()
    };
    let results =
        thread::scope(|scope| [(); 4].map(|()| scope.spawn(ask)).map(|t| t.join().unwrap()));
    assert!(results[0].iter().any(|row| row.contains("leo") && row.contains("Carnivore")));
    assert!(results.iter().all(|rows| *rows == ask()));
}

#[test]
fn another_thread_cancels_the_work_and_the_knowledge_base_stays_usable() {
    let (kb, control) =
        (KnowledgeBase::from_text(&ontology(&pigeonhole())).unwrap(), Control::new());
    let (shared, running) = (kb.clone(), control.clone());
    let worker = thread::spawn(move || shared.is_satisfiable("Crowded", &running));
    while control.tableau_calls() == 0 && !worker.is_finished() {
        thread::yield_now();
    }
    control.cancel();
    assert_eq!(worker.join().unwrap(), Err(Error::Halted(Halt::Cancelled)));
    assert_eq!(kb.is_satisfiable("In0_0", &Control::new()), Ok(true));
}

#[test]
fn an_edit_decides_afresh_what_breaks_the_global_restrictions() {
    let text = ontology(
        "TransitiveObjectProperty(:in) FunctionalObjectProperty(:in)
         ObjectPropertyAssertion(:in :a :b) ObjectPropertyAssertion(:in :b :c)",
    );
    assert!(Loader::new().strict(true).load_text("a.ofn", &text).is_err());
    let (kb, control) = (KnowledgeBase::from_text(&text).unwrap(), Control::new());
    let (mended, _) = kb.without_axiom("FunctionalObjectProperty(:in)", &control).unwrap();
    assert_eq!((kb.warnings().len(), mended.warnings().len()), (1, 0));
    let follows = |kb: &KnowledgeBase| kb.entails("ObjectPropertyAssertion(:in :a :c)", &control);
    assert_eq!((follows(&kb), follows(&mended)), (Ok(false), Ok(true)));
}

#[test]
fn two_loads_of_the_same_axioms_in_another_order_do_not_differ() {
    let load = |axioms| KnowledgeBase::from_text(&ontology(axioms)).unwrap();
    let one = load("DisjointClasses(:A :B) SubClassOf(:C ObjectUnionOf(:A :B)) SubClassOf(:A :D)");
    let other = load("SubClassOf(:C ObjectUnionOf(:B :A)) DisjointClasses(:B :A)");
    let extra: Vec<_> = one.axioms_not_in(&other).iter().map(ToString::to_string).collect();
    assert_eq!(extra, ["A SubClassOf D"]);
    assert_eq!(other.axioms_not_in(&one), []);
}

#[test]
fn completions_cover_local_names_prefixed_names_and_labels() {
    let zoo = KnowledgeBase::load(["data/zoo.ttl"]).unwrap();
    assert_eq!(zoo.completions("Lio"), ["Lion", "LionKeeper"]);
    assert_eq!(zoo.completions(":Ze"), [":Zebra"]);
    assert_eq!(zoo.completions("owl:Ze"), [""; 0]);
    assert_eq!(zoo.completions("'lion k"), ["'lion keeper'"]);
}
