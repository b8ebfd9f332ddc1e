use super::*;
use crate::model::Annotation;
use crate::syntax::limits::MAX_NESTING;

type Statement = (Axiom, Vec<Annotation>);

fn statements(parsed: &Parsed) -> Vec<Statement> {
    assert_eq!(parsed.warnings, []);
    let canonical = |(axiom, annotations, _): &(Axiom, Vec<_>, _)| {
        (axiom.clone().canonical(), annotations.clone())
    };
    parsed.axioms.iter().map(canonical).collect()
}

#[track_caller]
fn assert_among(terms: &Terms, some: &[Statement], all: &[Statement]) {
    let missing = some.iter().filter(|statement| !all.contains(statement));
    let missing: Vec<_> = missing.map(|(axiom, _)| functional::write_axiom(terms, axiom)).collect();
    assert!(missing.is_empty(), "{missing:#?}");
}

#[track_caller]
fn assert_same(terms: &Terms, first: &[Statement], second: &[Statement]) {
    assert_among(terms, first, second);
    assert_among(terms, second, first);
}

fn error(parse: Parse, text: &str) -> String {
    parse(text, &Terms::default()).err().expect("an error").to_string()
}

fn lines(parse: Parse, text: &str) -> Vec<u32> {
    parse(text, &Terms::default()).unwrap().axioms.iter().map(|(.., line)| *line).collect()
}

#[test]
fn manchester_and_functional_syntax_give_the_same_document() {
    let terms = Terms::default();
    let first = read_functional(FUNCTIONAL, &terms).unwrap();
    let second = read_manchester(MANCHESTER, &terms).unwrap();
    assert_same(&terms, &statements(&first), &statements(&second));
    assert_eq!(format!("{:?}", first.document), format!("{:?}", second.document));
}

#[test]
fn a_written_document_loses_nothing() {
    // Blank nodes get a new label at each reading.
    let text = FUNCTIONAL.replace("_:x", ":x");
    let terms = Arc::default();
    let read = |text: &str| read_functional(text, &terms).unwrap();
    let mut written = Vec::new();
    functional::write_document(&assemble(read(&text), terms.clone()), &mut written).unwrap();
    let (before, after) = (read(&text), read(std::str::from_utf8(&written).unwrap()));
    assert_eq!(statements(&before), statements(&after));
    let header = |Parsed { document, .. }| {
        (document.iri, document.version, document.imports, document.annotations)
    };
    assert_eq!(header(before), header(after));
}

#[test]
fn owl_xml_is_read_with_its_attributes_bases_and_escapes() {
    let terms = Terms::default();
    let expected = document(
        r#"Declaration(Class(:A))
        SubClassOf(Annotation(:note :B) :A ObjectMaxCardinality(2 ObjectInverseOf(:p)))
        HasKey(:A (:p) (:d))
        DatatypeDefinition(:small DatatypeRestriction(xsd:integer xsd:maxExclusive "9"^^xsd:integer))
        DataPropertyAssertion(:d _:x "a < b & c@en"^^rdf:PlainLiteral)
        AnnotationAssertion(:note :A "")
        DLSafeRule(Body(BuiltInAtom(swrlb:equal Variable(:v) "1")) Head(ClassAtom(:A :a)))"#,
    );
    let parsed = read_owl_xml(OWL_XML, &terms).unwrap();
    assert_same(
        &terms,
        &statements(&parsed),
        &statements(&read_functional(&expected, &terms).unwrap()),
    );
    assert_eq!(terms.name(parsed.document.imports[0].0), "http://example.org/other");
}

#[test]
fn obo_is_mapped_to_owl() {
    let terms = Terms::default();
    let expected = r#"Prefix(:=<http://example.org/>) Prefix(obo:=<http://purl.obolibrary.org/obo/>)
        Prefix(ex:=<http://purl.obolibrary.org/obo/ex#>)
        Prefix(o:=<http://www.geneontology.org/formats/oboInOwl#>)
        Ontology(DisjointClasses(:A :D)
        SubClassOf(ObjectIntersectionOf(:A ObjectSomeValuesFrom(obo:BFO_0000050 obo:GO_1)) :B)
        SubClassOf(:A ObjectSomeValuesFrom(obo:BFO_0000050 :C))
        SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(2 ex:near :C) ObjectMaxCardinality(3 ex:near :C)))
        EquivalentClasses(:A ObjectIntersectionOf(:B ObjectAllValuesFrom(ex:near :C)))
        EquivalentClasses(:B ObjectUnionOf(:C :D))
        TransitiveObjectProperty(obo:BFO_0000050) ObjectPropertyDomain(obo:BFO_0000050 :A)
        SubObjectPropertyOf(ObjectPropertyChain(obo:BFO_0000050 ex:near) obo:BFO_0000050)
        ClassAssertion(:A :a) ObjectPropertyAssertion(obo:BFO_0000050 :a :b)
        AnnotationAssertion(rdfs:label :A "5\" nail {of steel}")
        AnnotationAssertion(Annotation(Annotation(rdfs:label "a paper") o:hasDbXref "PMID:1")
            Annotation(o:hasDbXref "http://example.com/a,b") Annotation(o:source "me")
            obo:IAO_0000115 :A "Says \"so\"! {really}")
        AnnotationAssertion(Annotation(o:hasSynonymType ex:LATIN) o:hasExactSynonym :A "clavus")
        AnnotationAssertion(o:inSubset :A ex:slim) SubAnnotationPropertyOf(ex:slim o:SubsetProperty)
        AnnotationAssertion(ex:see :A :C) AnnotationAssertion(ex:see :A "7"^^xsd:integer)
        AnnotationAssertion(owl:deprecated :B "true"^^xsd:boolean))"#;
    let expected = statements(&read_functional(expected, &terms).unwrap());
    let parsed = read_obo(OBO, &terms).unwrap();
    let mut found = statements(&parsed);
    assert_among(&terms, &expected, &found);
    found.retain(|(axiom, _)| axiom.is_logical());
    assert_among(&terms, &found, &expected);
    assert_eq!(
        terms.name(parsed.document.version.unwrap()),
        "http://purl.obolibrary.org/obo/ex/2/ex.owl"
    );
}

#[test]
fn each_axiom_has_the_line_where_it_starts() {
    assert_eq!(
        lines(read_functional, &document("SubClassOf(:A\n:B)\n\nSubClassOf(:B :C)")),
        [2, 5]
    );
    assert_eq!(lines(read_owl_xml, OWL_XML), [6, 8, 15, 16, 25, 29, 30]);
    assert_eq!(
        lines(read_manchester, "Prefix: : <a:>\nClass: A\n SubClassOf: B,\n\n C"),
        [2, 3, 5]
    );
    assert_eq!(lines(read_obo, "[Term]\nid: A:1\n\nis_a: A:2"), [1, 2, 4]);
}

#[test]
fn a_syntax_error_has_its_place_and_its_cause() {
    let cases: [(Parse, &str, &str); 11] = [
        (
            read_functional,
            "Ontology(\n SubClasOf(<a> <b>))",
            "a:2:2: `SubClasOf` is not a construct of OWL 2; did you mean `SubClassOf`?",
        ),
        (
            read_functional,
            "Ontology(SubClassOf(<a>))",
            "a:1:10: `SubClassOf` lacks a class expression",
        ),
        (
            read_functional,
            "Ontology(SubClassOf(<a> x:b))",
            "a:1:25: the prefix `x:` of `x:b` is not declared",
        ),
        (
            read_functional,
            "Ontology(SubClassOf(<a> <b> <c>))",
            "a:1:29: expected the end of `SubClassOf`",
        ),
        (read_functional, "Ontology(SubClassOf(<a> <b>)", "a:1:29: expected an axiom, or the `)`"),
        (read_manchester, "Class: <a>\n SubclassOf: <b>", "a:2:2: expected a heading"),
        (
            read_manchester,
            "Class: <a> SubClassOf: <p> some",
            "a:1:32: expected a class expression, but the text ends",
        ),
        (read_manchester, "Class: <a> Domain: <b>", "a:1:12: `Domain` cannot be said of a class"),
        (read_owl_xml, "<Ontology>\n<Declaration>", "a:2:14: the file ends before `</Ontology>`"),
        (read_owl_xml, "<Ontology>\n<Declaration></Class>", "a:2:14: malformed XML"),
        (read_obo, "[Term]\nid: A:1\nnonsense", "a:3:1: expected `tag: value`"),
    ];
    for (parse, text, expected) in cases {
        let message = error(parse, text);
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn an_axiom_that_cannot_be_used_is_left_out_with_its_line() {
    let cases: [(Parse, &str); 5] = [
        (read_functional, "Ontology(\nSubClassOf(<a> ObjectMinCardinality(99999999999 <p>)))"),
        (read_manchester, "Class: <a>\nSubClassOf: <p> min 99999999999"),
        (
            read_owl_xml,
            "<Ontology>\n<SubClassOf><Class IRI='a'/><Klass IRI='b'/></SubClassOf></Ontology>",
        ),
        (
            read_owl_xml,
            "<Ontology>\n<SubClassOf><Class IRI='a'/><ObjectProperty IRI='b'/></SubClassOf></Ontology>",
        ),
        (read_obo, "[Term]\nintersection_of: A:2\nintersection_of:\nid: A:1"),
    ];
    for (parse, text) in cases {
        let parsed = parse(text, &Terms::default()).unwrap();
        let places: Vec<_> =
            parsed.warnings.iter().map(|w| (w.left_out, w.diagnostic.line)).collect();
        assert_eq!(places, [(true, Some(2))], "{text}");
        assert!(!parsed.axioms.iter().any(|(axiom, ..)| axiom.is_logical()), "{text}");
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_beyond() {
    let cases: [(Parse, [&str; 5]); 3] = [
        (read_functional, ["Ontology(SubClassOf(<a> ", "ObjectComplementOf(", "<b>", ")", "))"]),
        (read_manchester, ["Class: <a> SubClassOf: ", "(", "<b>", ")", ""]),
        (
            read_owl_xml,
            [
                "<Ontology><DisjointClasses>",
                "<ObjectComplementOf>",
                "<Class IRI='b'/>",
                "</ObjectComplementOf>",
                "</DisjointClasses></Ontology>",
            ],
        ),
    ];
    for (parse, [start, open, middle, close, end]) in cases {
        let text = |depth| [start, &open.repeat(depth), middle, &close.repeat(depth), end].concat();
        assert_eq!(parse(&text(MAX_NESTING - 2), &Terms::default()).unwrap().warnings, []);
        assert!(error(parse, &text(100_000)).contains("nesting"));
    }
}
