use owlq::{BlankNodes, Control, Query, QueryOptions};

use super::{MANUAL, ask, ask_with, check, family, lines, turtle};

/// The cells of the table rows in one section of the manual.
fn table(heading: &str) -> Vec<Vec<&'static str>> {
    let section = MANUAL.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let rows = section.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"));
    rows.skip(1).map(|row| row.split(" | ").map(|cell| cell.trim_matches('`')).collect()).collect()
}

#[test]
fn every_atom_gives_the_answers_in_the_manual_in_all_three_languages() {
    let (kb, rows) = (family(), table("Atoms"));
    for row in &rows {
        let [atom, triples, expected] = row[..] else { panic!("{row:?}") };
        check(
            &kb,
            &[
                (&format!("Q(?x) <- {atom}"), expected),
                (&format!("SELECT ?x WHERE {{ {atom} }}"), expected),
                (&format!("SELECT ?x {{ {triples} }}"), expected),
            ],
        );
    }
    for name in Query::atom_names() {
        assert!(rows.iter().any(|row| row[0].starts_with(&format!("{name}("))), "{name}");
    }
}

#[test]
fn the_rules_in_the_manual_give_its_answers() {
    let (kb, rows) = (family(), table("Rule form"));
    assert!(!rows.is_empty());
    for row in rows {
        assert_eq!(ask(&kb, &format!("Q(?x) <- {}", row[1])), row[2], "{}", row[1]);
    }
}

#[test]
fn rules_can_be_written_in_several_styles() {
    check(
        &family(),
        &[
            ("Q(?x) ← TYPE(?x, Man) ∧ hasChild(?x, ?y)", "bob"),
            ("q(?x) :- Man(?x) ^ :hasChild(?x, ?y) . # fathers", "bob"),
            (
                "PREFIX e: <http://example.org/>\nQ($x)<-e:Man(?x),<http://example.org/Parent>(?x)",
                "bob",
            ),
            ("Q(?x) <- 'grown woman'(?x), (inverse hasChild)(?x, ann)", "cat"),
            ("Q(?x) <- inverse(hasSon)(?x, ann)", "bob"),
            ("Q(?c) <- ?c(bob), ?c SubClassOf Person", "Man, Parent, Person"),
            ("Q(?l) <- label(ann, ?l)", "Ann"),
            ("Q() <- Man(?x)", "true"),
            ("Q <- Man(eve)", "false"),
        ],
    );
}

#[test]
fn rules_compare_literals_and_individuals() {
    check(
        &family(),
        &[
            ("Q(?x, ?n) <- age(?x, ?n), ?n >= 35", "ann 61, bob 35"),
            ("Q(?x, ?n) <- age(?x,?n),?n<35,?n>-1.5", "cat 33"),
            ("Q(?x) <- age(?x, \"35\"^^xsd:integer)", "bob"),
            ("Q(?x) <- age(?x, ?n), 40 < ?n", "ann"),
            ("Q(?x, ?y) <- hasChild(ann, ?x), hasChild(ann, ?y), ?x != ?y", "bob cat, cat bob"),
            ("Q(?x) <- hasChild(?x, ?y), ?y > 6", ""),
            ("Q(?x) <- hasChild(?x, ?y), ?y != 6", "ann, bob, eve"),
            ("Q() <- ?v > 1000", "true"),
            ("Q() <- ?v > 1000, ?v < 10", "false"),
            ("Q(?u) <- ?u = ?w, ?w = ?v, age(bob, ?v)", "35"),
            ("Q(?x) <- age(?x, ?n), Type(?n, xsd:integer[> 40])", "ann"),
            ("Q(?p) <- Range(?p, xsd:integer or xsd:string)", "age, bottomDataProperty"),
            ("Q(?x) <- age(?x, ?n), Type(?n, {33, 35})", "bob, cat"),
        ],
    );
}

#[test]
fn a_top_property_reaches_unnamed_elements_and_values() {
    check(
        &turtle(":a a [ owl:onProperty :p ; owl:someValuesFrom :C ] ."),
        &[
            ("Q(?x) <- topObjectProperty(?x, ?y), C(?y)", "a"),
            ("Q() <- topDataProperty(a, ?v), ?v > 1000", "true"),
        ],
    );
}

#[test]
fn class_expressions_may_hold_variables() {
    let restriction = "[ owl:onProperty :hasChild ; owl:someValuesFrom ?d ]";
    let older = "[ owl:onProperty :age ; owl:someValuesFrom
        [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 35 ]) ] ]";
    check(
        &family(),
        &[
            ("Q(?d) <- Parent SubClassOf hasChild some ?d", "Person, Thing"),
            ("SELECT ?d WHERE { SubClassOf(:Parent, :hasChild some ?d) }", "Person, Thing"),
            (&format!("SELECT ?d {{ :Parent rdfs:subClassOf {restriction} }}"), "Person, Thing"),
            ("Q(?x) <- (Woman and hasChild some (Man or Woman))(?x)", "ann"),
            ("Q(?x, ?n) <- (hasChild some (age value ?n))(?x)", "ann 33, ann 35"),
            ("SELECT ?n { :bob a [ owl:onProperty :age ; owl:hasValue ?n ] }", "35"),
            ("Q(?x) <- Type(?x, {ann, dan} and Parent)", "ann"),
            (&format!("SELECT ?x {{ ?x a {older} }}"), "ann, bob"),
        ],
    );
}

#[test]
fn the_atom_form_has_unions_and_keeps_duplicates_unless_distinct() {
    let union = "WHERE { Type(?x, :Man) } OR WHERE { PropertyValue(?x, :hasChild, ?y) }";
    check(
        &family(),
        &[
            (&format!("SELECT ?x {union}"), "ann, ann, bob, bob"),
            (&format!("SELECT DISTINCT ?x {union}"), "ann, bob"),
            (&format!("SELECT * {union}"), "ann bob, ann cat, bob -, bob dan"),
            ("ASK { Type(:eve, :Man) } OR WHERE { Type(:eve, :Woman) }", "true"),
            ("SELECT ?x { PropertyValue(?x, :hasChild, _:y) }", "ann, bob, eve"),
        ],
    );
}

#[test]
fn only_undistinguished_variables_match_unnamed_elements() {
    let kb = family();
    check(
        &kb,
        &[
            ("Q(?x) <- hasChild(?x, ?y)", "ann, bob, eve"),
            ("SELECT ?x { ?x :hasChild [] }", "ann, bob, eve"),
            ("SELECT ?x { ?x :hasChild ?y }", "ann, ann, bob"),
        ],
    );
    let mut named = QueryOptions::default();
    named.blank_nodes = BlankNodes::Named;
    assert_eq!(ask_with(&kb, "SELECT ?x { ?x :hasChild [] }", &named), "ann, ann, bob");
    assert_eq!(ask_with(&kb, "Q(?x) <- hasChild(?x, ?y)", &named), "ann, bob");
}

#[test]
fn a_blank_node_keeps_its_meaning_across_bind_and_values() {
    check(
        &family(),
        &[
            ("SELECT ?x { ?x :hasChild _:y BIND(1 AS ?n) _:y a :Person }", "ann, bob, eve"),
            ("SELECT ?x { ?x :hasChild _:y VALUES ?x { :eve :cat } _:y a :Person }", "eve"),
            ("SELECT ?x { ?x :hasChild _:y BIND(1 AS ?n) _:y a :Man }", "ann"),
            ("SELECT ?x { ?x :hasChild _:y . _:y :hasChild+ :dan }", "ann"),
        ],
    );
}

#[test]
fn a_variable_predicate_finds_types_annotations_and_hierarchies() {
    check(
        &family(),
        &[
            (
                "SELECT ?p ?o { :cat ?p ?o }",
                "age 33, hasParent ann, sameAs cat, type NamedIndividual, type Person, type Thing, type Woman",
            ),
            ("SELECT ?p { :Woman ?p :Person }", "subClassOf"),
            ("SELECT ?p { ?s ?p 'grown woman' }", "label"),
            ("SELECT ?t { :age a ?t }", "DatatypeProperty"),
            (
                "SELECT ?p ?q ?r { :ann ?p :cat . :bob ?q :dan . :cat ?r 33 }",
                "hasChild hasChild age",
            ),
        ],
    );
}

#[test]
fn the_files_own_blank_nodes_are_individuals_but_not_named_ones() {
    check(
        &turtle(":a :p [ a :C ] ."),
        &[("SELECT ?x { ?x a :C }", "_"), ("SELECT ?x { ?x a owl:NamedIndividual }", "a")],
    );
}

#[test]
fn sparql_takes_bare_names_and_lists_columns_as_they_appear() {
    let answers = family().query("SELECT * { ?z hasSon ?a }", &Control::new()).unwrap();
    assert_eq!(lines(&answers), ["ann bob"]);
}

#[test]
fn a_text_may_hold_several_queries() {
    let text = "PREFIX e: <http://example.org/>\nQ(?x) <- e:Man(?x)\nASK { e:ann a e:Man }\nQ() <- Mann(?x)";
    let (kb, queries) = (family(), Query::parse_all(text, "all.rq").unwrap());
    let answer = |index| kb.evaluate(&queries[index], &QueryOptions::default(), &Control::new());
    assert_eq!(lines(&answer(0).unwrap()), ["bob"]);
    assert_eq!(answer(1).unwrap().boolean(), Some(false));
    assert!(answer(2).unwrap_err().to_string().starts_with("all.rq:4:8:"));
}
