//! The mapping in both directions, as pairs of Turtle and functional syntax.

use std::collections::BTreeSet;

use super::reverse::{Describer, Node};
use super::{graph, write_turtle};
use crate::model::vocabulary::{OWL_INTERSECTION_OF, OWL_UNION_OF};
use crate::model::{Axiom, Ontology, Term};
use crate::reasoner::tests::{Generator, Logic};
use crate::syntax::limits::MAX_NESTING;
use crate::syntax::{Loaded, functional, load_text};

/// All on one line, so that a test's own text starts on line 1.
const PREFIXES: &str = "@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> . ";

fn turtle(text: &str) -> Loaded {
    load_text("a.ttl", &format!("{PREFIXES}{text}")).unwrap()
}

fn ofn(axioms: &str) -> Ontology {
    load_text("a.ofn", &format!("Prefix(:=<urn:x:>) Ontology({axioms})")).unwrap().ontology
}

/// The axioms in a form that does not depend on the order of their operands.
fn stated(ontology: &Ontology, keep: fn(&Axiom) -> bool) -> BTreeSet<Vec<String>> {
    let words = |axiom| {
        let text = functional::write_axiom(ontology.terms(), axiom);
        let mut words: Vec<_> =
            text.split([' ', '(', ')']).filter(|w| !w.is_empty()).map(str::to_owned).collect();
        if text.contains("Of(") && text.matches('(').count() > 1 || !is_ordered(axiom) {
            words.sort();
        }
        words
    };
    ontology.axioms().map(|(_, axiom)| axiom).filter(|axiom| keep(axiom)).map(words).collect()
}

fn is_ordered(axiom: &Axiom) -> bool {
    use Axiom::*;
    matches!(
        axiom,
        SubClassOf(..)
            | SubObjectPropertyOf(..)
            | SubDataPropertyOf(..)
            | ObjectPropertyAssertion(..)
    )
}

#[track_caller]
fn maps(triples: &str, axioms: &str) {
    let Loaded { ontology, warnings } = turtle(triples);
    assert!(warnings.iter().all(|warning| !warning.left_out), "{warnings:?}");
    let keep = |axiom: &Axiom| !matches!(axiom, Axiom::Declaration(_));
    assert_eq!(stated(&ontology, keep), stated(&ofn(axioms), keep));
}

#[test]
fn the_spellings_of_owl_1_are_read() {
    maps(":A owl:intersectionOf (:B :C) .", "EquivalentClasses(:A ObjectIntersectionOf(:B :C))");
    maps(
        ":A owl:unionOf () . :B owl:unionOf (:C) .",
        "EquivalentClasses(:A owl:Nothing) EquivalentClasses(:B :C)",
    );
    maps(":A owl:onProperty :p ; owl:hasValue :a .", "EquivalentClasses(:A ObjectHasValue(:p :a))");
    maps(
        "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .",
        "DifferentIndividuals(:a :b :c)",
    );
    maps(
        ":p rdfs:range [ a owl:DataRange ; owl:oneOf (1) ] .",
        r#"DataPropertyRange(:p DataOneOf("1"^^xsd:integer))"#,
    );
    maps(
        ":A a owl:DeprecatedClass .",
        r#"AnnotationAssertion(owl:deprecated :A "true"^^xsd:boolean)"#,
    );
    maps(":p a owl:DatatypeProperty, owl:InverseFunctionalProperty .", "HasKey(owl:Thing () (:p))");
}

#[test]
fn the_kind_of_an_undeclared_property_spreads_through_the_hierarchy() {
    maps(
        ":p rdfs:subPropertyOf :q . :r rdfs:subPropertyOf :q ; rdfs:domain :A . :a :p 'v' .",
        r#"SubDataPropertyOf(:p :q) SubDataPropertyOf(:r :q) DataPropertyDomain(:r :A) DataPropertyAssertion(:p :a "v")"#,
    );
    maps(
        ":p a owl:FunctionalProperty ; rdfs:range :D . :D owl:equivalentClass :E . :E owl:equivalentClass xsd:int .",
        "FunctionalDataProperty(:p) DataPropertyRange(:p :D) DatatypeDefinition(:D :E) DatatypeDefinition(:E xsd:int)",
    );
}

#[test]
fn an_undeclared_property_that_only_describes_the_schema_is_an_annotation_property() {
    maps(
        ":A a owl:Class ; :note 'n' . :a :knows :b .",
        r#"AnnotationAssertion(:note :A "n") ObjectPropertyAssertion(:knows :a :b)"#,
    );
}

#[test]
fn a_property_with_both_sorts_of_values_keeps_its_axioms_for_both() {
    maps(
        ":a :p :b, 'v' . :p rdfs:domain :A .",
        r#"ObjectPropertyAssertion(:p :a :b) DataPropertyAssertion(:p :a "v")
           ObjectPropertyDomain(:p :A) DataPropertyDomain(:p :A)"#,
    );
}

#[test]
fn a_name_where_a_rule_needs_a_literal_is_a_variable() {
    maps(
        "[] a swrl:Imp ; swrl:head () ; swrl:body ([ a swrl:DatavaluedPropertyAtom ;
            swrl:propertyPredicate :p ; swrl:argument1 :a ; swrl:argument2 :v ]) .",
        "DLSafeRule(Body(DataPropertyAtom(:p :a Variable(:v))) Head())",
    );
}

#[test]
fn slips_with_one_likely_meaning_keep_their_axiom_and_are_noted() {
    for (triples, kind) in [
        (":A owl:oneOf [ rdf:first :a ; rdf:rest rdf:Nil ] .", "misspelt list end"),
        (
            ":p a owl:ObjectProperty . :A owl:onProperty :p ; owl:someValuesFrom xsd:int .",
            "datatype as a class",
        ),
        (":p a owl:ObjectProperty, owl:AnnotationProperty . :a :p :b .", "illegal punning"),
    ] {
        let Loaded { ontology, warnings } = turtle(triples);
        assert_eq!(Vec::from_iter(warnings.iter().map(|warning| warning.kind)), [kind]);
        assert_eq!(ontology.logical_axioms().count(), 1);
    }
}

#[test]
fn a_class_can_be_an_individual_too() {
    maps(
        ":A a owl:Class, :Kind ; :p :B .",
        "ClassAssertion(:Kind :A) ObjectPropertyAssertion(:p :A :B)",
    );
}

#[test]
fn a_malformed_axiom_gives_one_warning_with_its_line_and_the_rest_is_kept() {
    for (triples, cause) in [
        (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", "cycle"),
        (":A owl:unionOf [ rdf:first :B ] .", "lacks rdf:rest"),
        (":A rdfs:subClassOf _:c . _:c owl:complementOf _:c .", "contains itself"),
        (
            ":A rdfs:subClassOf [ owl:someValuesFrom [ owl:unionOf (:B :C) ] ] .",
            "lacks owl:onProperty",
        ),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality -1 ] .", "no whole number"),
        (":A rdfs:subClassOf [ owl:onProperty :p, :q ; owl:cardinality 1 ] .", "more than one"),
        (
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .",
            "both",
        ),
        (":A rdfs:subclassOf :B .", "rdfs:subClassOf"),
        (":p a owl:ObjectProperty . :a :p 'v' .", "literal"),
        (":p rdfs:subPropertyOf rdf:type .", "reserved"),
        ("[] a swrl:Imp ; swrl:head () .", "lacks swrl:body"),
        ("[] rdf:first :a ; rdf:rest (:b :c) .", "no complete axiom"),
    ] {
        let Loaded { ontology, warnings } = turtle(&format!(":X rdfs:subClassOf :Y .\n{triples}"));
        let left_out: Vec<_> =
            warnings.iter().filter(|w| w.left_out).map(ToString::to_string).collect();
        assert!(
            matches!(&*left_out, [only] if only.starts_with("a.ttl:2: ") && only.contains(cause)),
            "{left_out:?}"
        );
        assert_eq!(ontology.logical_axioms().count(), 1, "{triples}");
    }
}

#[test]
fn an_axiom_has_the_line_on_which_it_starts() {
    let ontology =
        turtle(":A rdfs:subClassOf\n :B ,\n [ owl:onProperty :p ;\n owl:hasValue :a\n ] .")
            .ontology;
    let lines: Vec<_> = ontology.axioms().map(|(id, _)| ontology.source(id).line).collect();
    assert_eq!(lines, [2, 3]);
}

#[test]
fn annotations_find_their_axiom_even_if_its_blank_nodes_were_copied() {
    let ontology = turtle(
        ":A rdfs:subClassOf [ owl:complementOf :B ] .
         [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
            owl:annotatedTarget [ owl:complementOf :B ] ; rdfs:comment 'why' .",
    )
    .ontology;
    let found: Vec<_> = ontology
        .axioms()
        .map(|(id, _)| (ontology.source(id).line, ontology.annotations(id).len()))
        .collect();
    assert_eq!(found, [(1, 1)]);
}

#[test]
fn long_lists_and_deep_hierarchies_are_ordinary() {
    let members: String = (0..30_000).map(|n| format!(":i{n} ")).collect();
    let hierarchy: String =
        (0..30_000).map(|n| format!(":p{n} rdfs:subPropertyOf :p{} .\n", n + 1)).collect();
    let ontology = turtle(&format!(":A owl:oneOf ({members}) . {hierarchy} :a :p0 1 .")).ontology;
    assert_eq!(ontology.signature().individuals().count(), 30_001);
    assert_eq!(ontology.signature().data_properties().count(), 30_001);
}

#[test]
fn expressions_beyond_the_limits_are_refused() {
    let load = |text: String| {
        load_text("a.ttl", &format!("{PREFIXES}{text}")).map(drop).map_err(|e| e.to_string())
    };
    let nested = |n| {
        format!(":A rdfs:subClassOf {} :B {} .", "[ owl:complementOf ".repeat(n), "]".repeat(n))
    };
    assert_eq!(load(nested(MAX_NESTING)), Ok(()));
    assert!(load(nested(20_000)).unwrap_err().contains("nested"));
    let step =
        |n: usize| format!(":A rdfs:subClassOf _:c{0} . _:c{0} owl:complementOf _:c{n} .", n + 1);
    let bottom_up =
        format!("_:c0 owl:complementOf :B . {}", (0..1000).map(step).collect::<String>());
    assert!(load(bottom_up).unwrap_err().contains("nested"));
    let twice =
        |n: usize| format!("_:c{n} owl:unionOf (_:c{0} [ owl:complementOf _:c{0} ]) .", n + 1);
    let doubling = format!(
        ":A rdfs:subClassOf _:c0 . {} _:c60 owl:oneOf (:a) .",
        (0..60).map(twice).collect::<String>()
    );
    assert!(load(doubling).unwrap_err().contains("shares its blank nodes"));
}

#[test]
fn the_graph_is_what_the_file_states() {
    let ontology =
        turtle(":A a rdfs:Class ; owl:unionOf (:B) . :a a :A ; :p 1, 1 ; rdfs:nonsense :b .")
            .ontology;
    let terms = ontology.terms();
    let predicate = |triple: &[Term; 3]| super::show(terms, triple[1]);
    let mut predicates: Vec<_> = graph(&ontology).iter().map(predicate).collect();
    predicates.sort();
    assert_eq!(
        predicates,
        [
            "<urn:x:p>",
            "owl:unionOf",
            "rdf:first",
            "rdf:rest",
            "rdf:type",
            "rdf:type",
            "rdfs:nonsense"
        ]
    );
    assert_eq!(graph(&ofn("SubClassOf(:A ObjectUnionOf(:B :C))")).len(), 7);
}

fn through_turtle(ontology: &Ontology) -> Ontology {
    let mut text = Vec::new();
    write_turtle(ontology, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let Loaded { ontology, warnings } = load_text("written.ttl", &text).unwrap();
    assert!(warnings.iter().all(|warning| warning.kind == "invalid IRI"), "{warnings:?}\n{text}");
    ontology
}

#[test]
fn every_kind_of_axiom_survives_turtle_with_its_annotations() {
    let axioms = r#"
        SubClassOf(@ ObjectUnionOf(:A ObjectHasSelf(:r)) ObjectExactCardinality(2 ObjectInverseOf(:r) ObjectOneOf(:a)))
        EquivalentClasses(@ :A DataMaxCardinality(1 :d DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int)))
        DisjointClasses(@ :A :B) DisjointClasses(@ :A :B :C) DisjointUnion(@ :A :B :C)
        SubObjectPropertyOf(@ :r ObjectInverseOf(:s)) SubObjectPropertyOf(@ ObjectPropertyChain(:r :s) :t)
        EquivalentObjectProperties(@ :r :s) DisjointObjectProperties(@ :r :s :t) InverseObjectProperties(@ :r :s)
        ObjectPropertyDomain(@ ObjectInverseOf(:r) :A) ObjectPropertyRange(@ :r DataHasValue(:d "x"@en))
        FunctionalObjectProperty(@ :r) InverseFunctionalObjectProperty(@ :r) ReflexiveObjectProperty(@ :r)
        IrreflexiveObjectProperty(@ :r) SymmetricObjectProperty(@ :r) AsymmetricObjectProperty(@ :r)
        TransitiveObjectProperty(@ ObjectInverseOf(:r))
        SubDataPropertyOf(@ :d :e) EquivalentDataProperties(@ :d :e) DisjointDataProperties(@ :d :e)
        DataPropertyDomain(@ :d :A) DataPropertyRange(@ :d DataUnionOf(:D DataComplementOf(xsd:int)))
        FunctionalDataProperty(@ :d) DatatypeDefinition(@ :D DataOneOf("a\"\\b")) HasKey(@ :A (:r) (:d))
        SameIndividual(@ :a :b) DifferentIndividuals(@ :a :b :c) ClassAssertion(@ ObjectComplementOf(:A) :a)
        ObjectPropertyAssertion(@ :r :a :b) NegativeObjectPropertyAssertion(@ :r :a :b)
        DataPropertyAssertion(@ :d :a "1"^^xsd:int) NegativeDataPropertyAssertion(@ :d :a "é")
        AnnotationAssertion(@ :n :A <urn:x:a|b>) SubAnnotationPropertyOf(@ :n rdfs:label)
        AnnotationPropertyDomain(@ :n :A) AnnotationPropertyRange(@ :n xsd:string)
        DLSafeRule(@ Body(ClassAtom(:A Variable(:x)) DataPropertyAtom(:d Variable(:x) Variable(:y))
            BuiltInAtom(:less Variable(:y) "3") DataRangeAtom(xsd:int Variable(:y)) SameIndividualAtom(:a Variable(:x)))
            Head(ObjectPropertyAtom(:r Variable(:x) :a) DifferentIndividualsAtom(:b Variable(:x))))"#;
    let before = ofn(&axioms
        .replace("(@ ", r#"(Annotation(Annotation(rdfs:label "inner") rdfs:comment "outer") "#));
    let after = through_turtle(&before);
    let keep = |axiom: &Axiom| !matches!(axiom, Axiom::Declaration(_));
    assert_eq!(stated(&after, keep), stated(&before, keep));
    for (id, axiom) in after.axioms().filter(|(_, axiom)| keep(axiom)) {
        assert!(
            matches!(after.annotations(id), [outer] if outer.annotations.len() == 1),
            "{axiom:?}"
        );
    }
}

fn has_single_operand(node: &Node) -> bool {
    match node {
        Node::Blank(properties) => properties.iter().any(|(predicate, value)| {
            let is_boolean = matches!(*predicate, OWL_INTERSECTION_OF | OWL_UNION_OF);
            is_boolean && matches!(value, Node::List(all) if all.len() == 1)
                || has_single_operand(value)
        }),
        Node::List(items) => items.iter().any(has_single_operand),
        Node::Term(_) | Node::Shared(_) => false,
    }
}

/// These come back in another spelling with the same meaning.
fn is_respelt(ontology: &Ontology, axiom: &Axiom) -> bool {
    let descriptions = Describer::new(ontology.terms()).axiom(axiom, &[]).into_iter();
    descriptions
        .flat_map(|(subject, about)| [subject, Node::Blank(about)])
        .any(|node| has_single_operand(&node))
        || functional::write_axiom(ontology.terms(), axiom).contains("_:")
        || match axiom {
            Axiom::EquivalentClasses(all) => all.len() > 2,
            Axiom::SameIndividual(all) => all.len() > 2,
            Axiom::EquivalentObjectProperties(all) => all.len() > 2,
            Axiom::EquivalentDataProperties(all) => all.len() > 2,
            Axiom::ObjectPropertyAssertion(role, ..) | Axiom::InverseObjectProperties(role, _) => {
                role.is_inverse()
            }
            _ => false,
        }
}

#[test]
fn random_ontologies_survive_turtle() {
    for seed in 0..200 {
        let mut before =
            Generator::new(seed, [Logic::SroiqD, Logic::Rules][seed as usize % 2]).ontology(12);
        let respelt: Vec<_> = before
            .axioms()
            .filter(|(_, axiom)| is_respelt(&before, axiom))
            .map(|(id, _)| id)
            .collect();
        respelt.into_iter().for_each(|id| before.remove(id));
        let after = through_turtle(&before);
        let [before, after] = [before, after].map(|ontology| stated(&ontology, Axiom::is_logical));
        assert_eq!(before.symmetric_difference(&after).next(), None, "seed {seed}");
    }
}
