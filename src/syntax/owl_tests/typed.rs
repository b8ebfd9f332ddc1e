use super::*;
use crate::model::EntityKind::{Class, Individual};
use crate::syntax::manchester::{
    Part, parse_concept, write_axiom, write_axiom_spans, write_concept,
};

#[track_caller]
fn assert_round_trips(names: &Names) {
    let terms = names.ontology().terms();
    for (_, axiom) in names.ontology().axioms() {
        for text in [write_axiom(names, axiom), functional::write_axiom(terms, axiom)] {
            assert_eq!(typed(&text, names).as_ref(), Ok(axiom), "{text}");
        }
    }
}

fn resolved(names: &Names, text: &str) -> Result<String, String> {
    let name = names.resolve(text, &[Class], &mut Vec::new()).map_err(|error| error.message)?;
    Ok(names.ontology().terms().name(name).into())
}

#[test]
fn every_written_axiom_is_read_back() {
    assert_round_trips(&names_of(FUNCTIONAL));
}

#[test]
fn axioms_are_read_back_whatever_the_labels_are() {
    let words = [
        "and",
        "Some",
        "Type",
        "type",
        "o",
        "not",
        "inverse",
        "Self",
        "domain",
        "SubClassOf",
        "sameAs",
        "Thing",
        "A",
        "p",
        "a",
        "true",
        "12",
        "a b",
        "x:y",
        "it's",
        "two\nlines",
        "\u{1b}[0m",
        "Class",
        "?x",
        "<y>",
        "->",
        "#",
        "",
        "é",
        "label",
        "Functional",
        "DisjointClasses",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let label = |name| {
            format!("AnnotationAssertion(rdfs:label :{name} \"{}\")", random.choice(words).unwrap())
        };
        let labels = ["B", "C", "p", "q", "d", "e", "a", "b", "small", "note"].map(label).concat();
        assert_round_trips(&names_of(&FUNCTIONAL.replace("Import(", &format!("{labels} Import("))));
    }
}

#[test]
fn an_axiom_may_be_typed_in_many_ways() {
    let names = names_of(FUNCTIONAL);
    let cases = [
        (
            "A subClassOf B AND p SOME Thing",
            "SubClassOf(A ObjectIntersectionOf(B ObjectSomeValuesFrom(p owl:Thing)))",
        ),
        ("Class: A SubClassOf: B", "SubClassOf(:A :B)"),
        ("B SuperClassOf 'Ann\\'s (first) class'", "SubClassOf(A B)"),
        ("not A SubClassOf p some Self", "SubClassOf(ObjectComplementOf(A) ObjectHasSelf(p))"),
        (
            "a Types: d some integer[>1]",
            "ClassAssertion(DataSomeValuesFrom(d DatatypeRestriction(integer xsd:minExclusive \"1\"^^integer)) a)",
        ),
        ("A(a)", "ClassAssertion(A a)"),
        ("p(a, b)", "ObjectPropertyAssertion(p a b)"),
        ("not a p b", "NegativeObjectPropertyAssertion(p a b)"),
        (":new :fresh 1", "DataPropertyAssertion(:fresh :new \"1\"^^xsd:integer)"),
        (":new EquivalentTo d", "EquivalentDataProperties(:new d)"),
        (":new Range string", "DataPropertyRange(:new xsd:string)"),
        ("p Characteristics: Transitive", "TransitiveObjectProperty(p)"),
        ("q SubPropertyChain p o p", "SubObjectPropertyOf(ObjectPropertyChain(p p) q)"),
        ("A HasKey d", "HasKey(A () (d))"),
        ("d(?x, ?v) ^ lessThan(?v, 1) -> A(?x)", "Rule: d(?x, ?v), swrlb:lessThan(?v, 1) -> A(?x)"),
    ];
    for (text, expected) in cases {
        assert_eq!(typed(text, &names), Ok(typed(expected, &names).unwrap()), "{text}");
    }
}

#[test]
fn a_mistyped_axiom_is_refused_at_its_place() {
    let names = names_of(FUNCTIONAL);
    let cases = [
        ("A SubClasOf B", "1:3: expected a keyword", "did you mean `SubClassOf`?"),
        ("A SubClassOf p sme B", "1:16: expected `some`", "found `sme`"),
        ("A SubClassOf p", "1:14: `p` is an object property, not a class", ""),
        ("A SubClassOf (B", "1:16: expected `)`", ""),
        ("A SubClassOf B, C", "1:15: give one axiom", ""),
        ("A SubClassOf ?x", "1:14: expected a class", ""),
        ("d Range smal", "1:9: `smal` is not a datatype", "did you mean `small`?"),
        ("SubClasOf(A B)", "1:1: `SubClasOf` is not a construct", "did you mean `SubClassOf`?"),
        ("", "1:1: expected", ""),
    ];
    for (text, start, end) in cases {
        let message = typed(text, &names).unwrap_err().to_string();
        assert!(message.starts_with(start) && message.ends_with(end), "{text}: {message}");
    }
}

#[test]
fn a_class_expression_ends_where_the_query_goes_on() {
    let names = names_of(FUNCTIONAL);
    let cases = [
        ("Q(?x) <- ", "(B and (?p some ?c))", "(?x), \"unclosed"),
        ("Type(?x, ", "p value ?y", ") }"),
        ("SubClassOf(", "d min 1", ", ?c)"),
        ("", "p max 2", ". A(?x)"),
        ("", "p some B", "∧ A(?x)"),
    ];
    for (before, expression, after) in cases {
        let text = [before, expression, after].concat();
        let (concept, end) = parse_concept(&text, before.len(), &names, &mut Vec::new()).unwrap();
        assert_eq!(&text[end..], after);
        assert!(expression.contains(&write_concept(&names, concept)));
    }
}

#[test]
fn spans_cover_each_name_and_class_expression() {
    let names = names_of(FUNCTIONAL);
    let (text, spans) = write_axiom_spans(&names, &typed("a Type not (p some B)", &names).unwrap());
    let parts =
        spans.into_iter().map(|span| (&text[span.range], matches!(span.part, Part::Name(_))));
    let expected = [
        ("a", true),
        ("not (p some B)", false),
        ("p some B", false),
        ("p", true),
        ("B", false),
        ("B", true),
    ];
    assert_eq!(parts.collect::<Vec<_>>(), expected);
}

#[test]
fn a_name_is_an_iri_a_prefixed_name_a_local_name_or_a_label() {
    let names = names_of(&document(
        r#"SubClassOf(:Shop <http://purl.obolibrary.org/obo/GO_1>) SubClassOf(:Bar <urn:other#Bar>)
        AnnotationAssertion(rdfs:label :Shop "Laden"@de)
        AnnotationAssertion(rdfs:label :Shop "corner shop"@en)"#,
    ));
    for text in ["<http://example.org/Shop>", ":Shop", "Shop", "'corner shop'", "Laden", "'Shop'"] {
        assert_eq!(resolved(&names, text).unwrap(), "http://example.org/Shop");
    }
    assert!(resolved(&names, "GO:1").unwrap().ends_with("/GO_1"));
    assert!(resolved(&names, "Thing").unwrap().ends_with("owl#Thing"));
    assert_eq!(
        resolved(&names, "Bar").unwrap_err(),
        "`Bar` is ambiguous; did you mean `:Bar` or `<urn:other#Bar>`?"
    );
    assert!(resolved(&names, "shopp").unwrap_err().ends_with("did you mean `Shop`?"));
    assert!(
        resolved(&names, "'corner shp'").unwrap_err().ends_with("did you mean `'corner shop'`?")
    );
    assert!(resolved(&names, "owk:Thing").unwrap_err().ends_with("did you mean `owl`?"));
    assert_eq!(names.completions("'co"), ["'corner shop'"]);
    assert_eq!(resolved(&names.with_prefix("", "urn:other#"), ":Bar").unwrap(), "urn:other#Bar");
}

#[test]
fn an_unknown_iri_is_a_warning_with_the_nearest_names() {
    let names = names_of(&document("ClassAssertion(:Shop :deli)"));
    let mut warnings = Vec::new();
    for (text, kind) in [(":Shopp", Class), (":deli", Individual), ("<urn:x#deli>", Individual)] {
        names.resolve(text, &[kind], &mut warnings).unwrap();
    }
    let hints: Vec<_> =
        warnings.iter().filter_map(|w| w.diagnostic.message.split("mean ").nth(1)).collect();
    assert_eq!(hints, ["`Shop`?", "`:deli`?"]);
}
