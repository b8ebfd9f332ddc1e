use owlq::{Control, Query, Regime};

use super::{ask_with, family, regime, turtle};

#[test]
fn each_regime_adds_to_the_one_before() {
    let kb = family();
    let answers = |query| {
        [Regime::Simple, Regime::Rdf, Regime::Rdfs, Regime::Owl]
            .map(|r| ask_with(&kb, query, &regime(r)))
    };
    assert_eq!(answers("ASK { :hasSon a rdf:Property }"), ["false", "true", "true", "true"]);
    assert_eq!(answers("Q(?y) <- hasChild(ann, ?y)"), ["cat", "cat", "bob, cat", "bob, cat"]);
    assert_eq!(answers("SELECT ?x { ?x a :Man }"), ["", "", "bob", "bob"]);
    assert_eq!(answers("ASK { Type(:ann, :Parent) }"), ["false", "false", "false", "true"]);
}

#[test]
fn rdfs_closes_hierarchies_in_whatever_order_they_are_stated() {
    let kb = turtle(
        ":x :p :y . :B rdfs:subClassOf :C . :q rdfs:subPropertyOf :r . :r rdfs:range :A .
         :p rdfs:subPropertyOf :q . :A rdfs:subClassOf :B .",
    );
    let ask = |query| ask_with(&kb, query, &regime(Regime::Rdfs));
    assert_eq!(ask("SELECT ?c { :y a ?c FILTER(?c != owl:NamedIndividual) }"), "A, B, C, Resource");
    assert_eq!(ask("SELECT ?c { :A rdfs:subClassOf ?c }"), "A, B, C, Resource");
    assert_eq!(ask("SELECT ?p { :x ?p :y }"), "p, q, r");
}

#[test]
fn the_simple_regime_sees_the_encoding_of_expressions_and_ignores_inconsistency() {
    let kb = turtle(":x a owl:Nothing , [ owl:onProperty :p ; owl:someValuesFrom :C ] .");
    let ask = |query| ask_with(&kb, query, &regime(Regime::Simple));
    assert_eq!(ask("SELECT ?p { :x a ?r . ?r owl:onProperty ?p }"), "p");
    assert!(ask("DESCRIBE :x").contains("_ someValuesFrom C"));
}

#[test]
fn an_atom_that_is_no_triple_needs_the_owl_regime() {
    let query = Query::new("Q(?c) <- DirectType(ann, ?c)", "q");
    let error = family().evaluate(&query, &regime(Regime::Rdfs), &Control::new()).unwrap_err();
    assert!(error.to_string().contains("DirectType"), "{error}");
}

#[test]
fn a_removed_axiom_leaves_no_triples() {
    let (kb, _) = family().without_axiom("Man SubClassOf Person", &Control::new()).unwrap();
    let query = "SELECT ?c { ?c rdfs:subClassOf :Person }";
    assert_eq!(ask_with(&kb, query, &regime(Regime::Simple)), "Woman");
}
