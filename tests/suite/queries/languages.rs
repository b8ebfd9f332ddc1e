use owlq::{BlankNodes, Control, Query, QueryOptions};

use super::{ask, ask_with, check, family, lines, turtle};

/// Each atom, the triples that say the same, and some of the answers.
const ATOMS: &[(&str, &str, &str)] = &[
    ("Type(?x, :Parent)", "?x a :Parent", "ann, bob, eve"),
    ("DirectType(:bob, ?x)", ":bob sdle:directType ?x", "Man, Parent"),
    ("PropertyValue(?x, :hasParent, :ann)", "?x :hasParent :ann", "bob, cat"),
    ("PropertyValue(:ann, ?x, :bob)", ":ann ?x :bob . ?x a rdf:Property", "hasChild, hasSon"),
    (
        "NegativePropertyValue(:dan, :hasChild, ?x)",
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :dan ;
            owl:assertionProperty :hasChild ; owl:targetIndividual ?x",
        "bob, dan",
    ),
    ("Annotation(?x, rdfs:label, \"Ann\"@en)", "?x rdfs:label 'Ann'@en", "ann"),
    ("SameAs(?x, :ann)", "?x owl:sameAs :ann", "ann"),
    ("DifferentFrom(?x, :bob)", "?x owl:differentFrom :bob", "ann, cat, dan, eve"),
    ("SubClassOf(?x, :Man)", "?x rdfs:subClassOf :Man", "Man, Nothing"),
    ("StrictSubClassOf(:Man, ?x)", ":Man sdle:strictSubClassOf ?x", "Person, Thing"),
    ("DirectSubClassOf(?x, :Person)", "?x sdle:directSubClassOf :Person", "Man, Parent, Woman"),
    (
        "EquivalentClass(?x, hasChild some Thing)",
        "?x owl:equivalentClass [ owl:onProperty :hasChild ; owl:someValuesFrom owl:Thing ]",
        "Parent",
    ),
    ("DisjointWith(?x, :Man)", "?x owl:disjointWith :Man", "Nothing, Woman"),
    ("ComplementOf(?x, owl:Thing)", "?x owl:complementOf owl:Thing", "Nothing"),
    ("SubPropertyOf(:hasSon, ?x)", ":hasSon rdfs:subPropertyOf ?x", "hasChild, hasSon"),
    ("StrictSubPropertyOf(:hasSon, ?x)", ":hasSon sdle:strictSubPropertyOf ?x", "hasChild"),
    ("DirectSubPropertyOf(?x, :hasChild)", "?x sdle:directSubPropertyOf :hasChild", "hasSon"),
    (
        "EquivalentProperty(?x, inverse hasChild)",
        "?x owl:equivalentProperty [ owl:inverseOf :hasChild ]",
        "hasParent",
    ),
    (
        "DisjointProperty(?x, :hasParent)",
        "?x owl:propertyDisjointWith :hasParent",
        "hasChild, hasSon",
    ),
    ("InverseOf(?x, :hasParent)", "?x owl:inverseOf :hasParent", "hasChild"),
    ("Domain(:hasSon, ?x)", ":hasSon rdfs:domain ?x", "Parent, Person, Thing"),
    ("Range(?x, :Man)", "?x rdfs:range :Man", "hasSon"),
    ("Range(?x, xsd:integer)", "?x rdfs:range xsd:integer", "age"),
    ("Functional(?x)", "?x a owl:FunctionalProperty", "age"),
    ("InverseFunctional(?x)", "?x a owl:InverseFunctionalProperty", "bottomObjectProperty"),
    ("Transitive(?x)", "?x a owl:TransitiveProperty", "topObjectProperty"),
    ("Symmetric(?x)", "?x a owl:SymmetricProperty", "topObjectProperty"),
    ("Asymmetric(?x)", "?x a owl:AsymmetricProperty", "hasChild, hasParent, hasSon"),
    ("Reflexive(?x)", "?x a owl:ReflexiveProperty", "topObjectProperty"),
    ("Irreflexive(?x)", "?x a owl:IrreflexiveProperty", "hasChild, hasParent, hasSon"),
    ("Class(?x)", "?x a owl:Class", "Man, Nothing, Parent, Person, Thing, Woman"),
    ("Individual(?x)", "?x a owl:NamedIndividual", "ann, bob, cat, dan, eve"),
    ("Property(?x)", "?x a rdf:Property", "age, hasSon"),
    ("ObjectProperty(?x)", "?x a owl:ObjectProperty", "hasChild, hasParent, hasSon"),
    ("DataProperty(?x)", "?x a owl:DatatypeProperty", "age, born"),
    ("AnnotationProperty(?x)", "?x a owl:AnnotationProperty", "label"),
    ("Datatype(?x)", "?x a rdfs:Datatype", "integer"),
];

#[test]
fn every_atom_means_the_same_in_all_three_languages() {
    let kb = family();
    for (atom, triples, some) in ATOMS {
        let answers = ask(&kb, &format!("Q(?x) <- {atom}"));
        assert_eq!(ask(&kb, &format!("SELECT ?x WHERE {{ {atom} }}")), answers, "{atom}");
        assert_eq!(ask(&kb, &format!("SELECT ?x {{ {triples} }}")), answers, "{triples}");
        let found = |one| answers.split(", ").any(|answer| answer == one);
        assert!(some.split(", ").all(found), "{atom} gave {answers}");
    }
    for name in Query::atom_names() {
        assert!(ATOMS.iter().any(|(atom, ..)| atom.starts_with(&format!("{name}("))), "{name}");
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
