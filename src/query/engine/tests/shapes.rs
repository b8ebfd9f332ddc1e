use super::super::{entails_conclusion, goals};
use super::*;
use crate::Halt;
use crate::model::{
    Axiom, ClassId, DocumentId, EntityKind, IndividualId, ObjectPropertyId, Role, Source as Place,
};

const K4: &str = "ClassAssertion(ObjectSomeValuesFrom(:R1 :C1) :i1)
    ObjectPropertyAssertion(:R2 :i1 :i2) ClassAssertion(:C2 :i2)";
const Q6: &str = "Q(?x1, ?x3) <- R1(?x1, ?x2), R2(?x1, ?x3), C2(?x3)";

/// Either `left` or `right` is lit, and both lead from `top` to `end`.
const CASES: &str = "ObjectPropertyAssertion(:r :top :left) ObjectPropertyAssertion(:r :top :right)
    ObjectPropertyAssertion(:s :left :end) ObjectPropertyAssertion(:s :right :end)
    ObjectPropertyAssertion(:s :left :aside) ObjectPropertyAssertion(:next :left :right)
    DataPropertyAssertion(:p :left \"v\") DataPropertyAssertion(:p :right \"v\")
    ClassAssertion(ObjectUnionOf(:Lit ObjectAllValuesFrom(:next :Lit)) :left)";

fn repeated(count: usize, axioms: impl Fn(usize) -> String) -> String {
    (0..count).map(axioms).collect()
}

#[test]
fn the_lectures_queries_have_the_lectures_answers() {
    let base = Base::of(K4);
    base.answers("Q() <- R1(?x1, ?x2)", "()");
    base.answers("Q() <- R1(?x1, ?x2), C2(?x2)", "");
    base.answers("Q(?x1) <- R1(?x1, ?x2)", "i1");
    base.answers("Q(?x1, ?x2) <- R1(?x1, ?x2)", "");
    base.answers(Q6, "i1 i2");
}

#[test]
fn iterative_pruning_drops_the_branch_of_i2_without_testing_its_full_bindings() {
    let base = Base::of(K4);
    let plan = |strategy| base.run(&base.query(Q6), strategy, &Control::new()).plan;
    let [first, second] = &plan(Strategy::Iterative)[..] else { panic!("two variables") };
    assert!(first.starts_with("bind ?x1 and") && first.ends_with("2 tested, 1 left"), "{first}");
    assert!(
        second.starts_with("bind ?x1, ?x3") && second.ends_with("2 tested, 1 left"),
        "{second}"
    );
    assert!(plan(Strategy::Naive)[0].ends_with("4 tested, 1 left"));
}

#[test]
fn a_fork_can_match_an_unnamed_element() {
    let base = Base::of("ClassAssertion(ObjectSomeValuesFrom(:p :C) :a) ClassAssertion(:C :b)");
    base.answers("Q(?x, ?y) <- p(?x, ?z), p(?y, ?z)", "a a");
    base.answers("Q(?x, ?y, ?w) <- p(?x, ?z), p(?y, ?z), p(?w, ?z), C(?z)", "a a a");
    base.answers("Q(?x) <- p(?x, ?z), p(?y, ?z), SameAs(?y, a)", "a");
}

#[test]
fn the_witness_between_two_variables_may_differ_from_model_to_model() {
    let base = Base::of(CASES);
    base.answers("Q(?x, ?z) <- r(?x, ?y), Lit(?y), s(?y, ?z)", "top end");
    base.answers("Q(?x, ?v) <- r(?x, ?y), Lit(?y), p(?y, ?v)", "top v");
    base.answers("Q(?x, ?y) <- r(?x, ?y), Lit(?y)", "");
}

#[test]
fn a_path_can_leave_an_unnamed_element_through_a_nominal_or_a_value() {
    let base = Base::of(
        "ClassAssertion(ObjectSomeValuesFrom(:drink :Port) :meal)
         SubClassOf(:Port ObjectHasValue(:colour :red))
         SubClassOf(:Port DataHasValue(:strength \"20\"^^xsd:integer))",
    );
    base.answers("Q(?m, ?c) <- drink(?m, ?w), colour(?w, ?c)", "meal red");
    base.answers("Q(?m, ?s) <- drink(?m, ?w), strength(?w, ?s)", "meal 20");
    base.answers("Q(?s) <- strength(?w, ?s)", "20");
}

#[test]
fn cycles_match_named_elements_loops_and_folded_trees() {
    let base = Base::of(
        "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :b :a)
         ClassAssertion(ObjectSomeValuesFrom(:s ObjectHasSelf(:t)) :c)
         ClassAssertion(ObjectSomeValuesFrom(:s ObjectSomeValuesFrom(:s :A)) :d)",
    );
    base.answers("Q() <- r(?x, ?y), r(?y, ?x)", "()");
    base.answers("Q() <- r(?x, ?y), r(?y, ?z), r(?z, ?x)", "");
    base.answers("Q(?x) <- s(?x, ?y), t(?y, ?y)", "c");
    base.answers("Q() <- s(?w, ?x), s(?w, ?y), s(?x, ?z), s(?y, ?z), A(?z)", "()");
}

#[test]
fn a_component_without_distinguished_variables_is_a_condition() {
    let base = Base::of(K4);
    base.answers("Q(?x) <- C2(?x), C1(?y)", "i2");
    base.answers("Q(?x) <- C2(?x), C1(?y), C2(?y)", "");
}

#[test]
fn an_undistinguished_value_need_not_be_known() {
    let base = Base::of(
        "DataPropertyAssertion(:age :ann \"30\"^^xsd:int) DataPropertyAssertion(:age :bo \"9\"^^xsd:int)
         DataPropertyAssertion(:age :cy \"30.0\"^^xsd:decimal)
         ClassAssertion(DataSomeValuesFrom(:age
           DatatypeRestriction(xsd:integer xsd:minInclusive \"65\"^^xsd:integer)) :di)",
    );
    base.answers("Q(?x) <- age(?x, ?n), ?n > 18", "ann, cy, di");
    base.answers("Q(?x, ?n) <- age(?x, ?n), ?n > 18", "ann 30, cy 30.0");
    base.answers("Q(?x) <- age(?x, 30)", "ann, cy");

    // Whether an unknown value is shared may stay open, but is never guessed.
    let query = base.query("Q(?x, ?y) <- age(?x, ?n), age(?y, ?n), ?n > 18");
    for strategy in STRATEGIES {
        let table = base.run(&query, strategy, &Control::new());
        assert_eq!(base.show(&table), "ann ann, ann cy, cy ann, cy cy, di di");
        assert_eq!(table.halt.is_some(), !table.undecided.is_empty());
    }
}

#[test]
fn a_join_through_named_witnesses_takes_no_tableau_call() {
    let base = Base::of(&repeated(50, |n| {
        format!("ObjectPropertyAssertion(:r :a{n} :b{n}) ObjectPropertyAssertion(:s :b{n} :c{n})")
    }));
    let (table, calls) = base.counted("Q(?x, ?z) <- r(?x, ?y), s(?y, ?z)");
    assert_eq!((table.height, calls), (50, 0));
}

#[test]
fn a_join_through_unnamed_witnesses_does_not_try_all_pairs() {
    let axioms = repeated(50, |n| format!("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a{n})"));
    let (table, calls) = Base::of(&axioms).counted("Q(?x, ?z) <- r(?x, ?y), r(?z, ?y)");
    assert_eq!(table.height, 50);
    assert!(calls <= 200, "{calls}");
}

#[test]
fn only_candidates_that_survive_the_join_are_tested() {
    let axioms = repeated(50, |n| format!("ClassAssertion(ObjectUnionOf(:A :B) :a{n})"))
        + "SubClassOf(:A ObjectUnionOf(:C :D)) SubClassOf(:B ObjectUnionOf(:C :D))
           SubClassOf(:D ObjectSomeValuesFrom(:s owl:Nothing)) ObjectPropertyAssertion(:r :a7 :b)";
    let (table, calls) = Base::of(&axioms).counted("Q(?x) <- C(?x), r(?x, b)");
    assert_eq!(table.height, 1);
    assert!(calls <= 3, "{calls}");
}

#[test]
fn a_limit_gives_the_first_answers() {
    let base = Base::of(&repeated(100, |n| format!("ClassAssertion(:A :a{n})")));
    let query = base.query("Q(?x, ?y) <- A(?x), A(?y)");
    let run = |limit| {
        let settings = Settings { limit, ..Settings::default() };
        evaluate(&base.reasoner, &base.names, &query, settings, &Control::new())
    };
    let all = run(None);
    assert_eq!(all.height, 10_000);
    for limit in [0, 1, 17, 5000] {
        assert_eq!(run(Some(limit)).cells, all.cells[..2 * limit]);
    }
}

#[test]
fn a_cancelled_query_says_that_rows_may_be_missing() {
    let base = Base::of(K4);
    let control = Control::new();
    control.cancel();
    for strategy in STRATEGIES {
        assert_eq!(base.run(&base.query(Q6), strategy, &control).halt, Some(Halt::Cancelled));
    }
}

#[test]
fn a_goal_follows_exactly_for_an_answer() {
    let (base, control) = (Base::of(CASES), Control::new());
    let follows = |query, binding: [&str; 2]| {
        let name = |text| base.names.resolve(text, &[EntityKind::Individual], &mut Vec::new());
        let binding = binding.map(|text| Term::Name(name(text).unwrap()));
        let goals = goals(&base.reasoner, &base.query(query), &binding, &control).unwrap();
        goals.iter().any(|goal| base.reasoner.entails(goal, &control).unwrap())
    };
    let query = "Q(?x, ?z) <- r(?x, ?y), Lit(?y), s(?y, ?z)";
    assert!(follows(query, ["top", "end"]) && !follows(query, ["top", "aside"]));
    let query = "Q(?x, ?z) <- PropertyValue(?x, ?p, ?z)";
    assert!(follows(query, ["top", "left"]) && !follows(query, ["top", "end"]));
}

#[test]
fn the_blank_nodes_of_a_conclusion_are_existential() {
    let base = Base::of(K4);
    let terms = base.names.ontology().terms();
    let name = |text| base.names.resolve(text, &[], &mut Vec::new()).unwrap();
    let entails = |class| {
        let (blank, i1) = (IndividualId(terms.blank("witness")), IndividualId(name("i1")));
        let role = Role::new(ObjectPropertyId(name("R1")));
        let class = terms.class(ClassId(name(class)));
        let mut conclusion = Ontology::new(terms.clone());
        for axiom in
            [Axiom::ObjectPropertyAssertion(role, i1, blank), Axiom::ClassAssertion(class, blank)]
        {
            conclusion.add(axiom, Vec::new(), Place { document: DocumentId(0), line: 1 });
        }
        entails_conclusion(&base.reasoner, &conclusion, &Control::new())
    };
    assert_eq!((entails("C1"), entails("C2")), (Ok(true), Ok(false)));
}
