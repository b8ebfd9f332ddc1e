use owlq::{Control, Error};

use super::{family, turtle};

#[test]
fn an_error_names_its_place_and_its_cause() {
    let kb = family();
    let negations = format!("ASK {{ FILTER({}true{}) }}", "!(".repeat(30), ")".repeat(30));
    let brackets = format!("ASK {{ FILTER{}true{} }}", "(".repeat(5000), ")".repeat(5000));
    for (query, place, cause) in [
        ("Q(?x) <- Womann(?x)", "1:10", "`Woman`"),
        ("Q(?y) <- Man(?x)", "1:3", "?y"),
        ("Q(?x) <- Man(?x)\n  Woman(?x)", "2:3", "`,`"),
        ("Q(?x) <- Man(?x),", "1:18", "an atom"),
        ("Q(?x) <- SubClasOf(?x, Man)", "1:10", "`SubClassOf`"),
        ("Q(?x) <- SameAs(?x)", "1:10", "2 arguments"),
        ("Q(?x) <- (Man and hasChild som Man)(?x)", "1:28", "some"),
        ("Q(?x) <- Man(?x", "1:13", "never closed"),
        ("Q(?x) <- label(?x, 'Anna')", "1:20", "double quotes"),
        ("SELECT ?x WHERE { Type(?x, :Man) Type(?x, :Man) }", "1:34", "`,`"),
        ("SELECT ?x { ?x a foo:Man }", "1:18", "`foo:`"),
        ("SELECT ?x { ?x a :Man FILTR NOT EXISTS {} }", "1:23", "FILTER"),
        ("SELECT COUNT(?x) { ?x a :Man }", "1:8", "AS ?name"),
        ("SELECT ?x { ?x a :Man ?x a :Woman }", "1:23", "`?x`"),
        ("SELECT ?x { ?x :age ?n FILTER(?n > ) }", "1:36", "`)`"),
        ("SELECT ?x ?n { ?x :age ?n } GROUP BY ?x", "1:1", "GROUP BY"),
        ("SELECT ?x { ?x :age ?n BIND(1 AS ?n) } ORDER BY ?x", "1:24", "BIND"),
        ("SELECT ?x { ?x :age ?n FILTER(STRLENN(?n) > 1) . ?x a :Man }", "1:31", "function"),
        ("SELECT ?x { ?x :age ?n FILTER ?n > 1 }", "1:31", "brackets"),
        ("SELECT ?x { ?x :age <n> }", "1:21", "BASE"),
        ("SELECT ?x { ?x :age _:n OPTIONAL { ?y :age _:n } }", "1:44", "blank node"),
        ("SELECT ?x, ?y { ?x :age ?y }", "1:10", "`,`"),
        ("SELECT ?x", "1:10", "ends too early"),
        ("SELECT ?x { ?x a :Man FILTER(:near(?x)) }", "1:30", "near"),
        ("SELECT * { SERVICE :s { ?s ?p ?o } }", "1:12", "SERVICE"),
        ("SELECT * { GRAPH ?g { ?s ?p ?o } }", "1:12", "named graphs"),
        ("SELECT * FROM :g { ?s ?p ?o }", "1:10", "named graphs"),
        ("INSERT DATA { :a :p :b }", "1:1", "update"),
        ("SELECT * { ?r owl:onProperty ?p }", "1:15", "--entailment simple"),
        ("SELECT * { ?o a owl:Ontology }", "1:17", "--entailment simple"),
        ("SELECT * { ?x a [ owl:onProperty :hasChild ] }", "1:1", "malformed"),
        ("Q(?x) <- (age value \"x\"^^xsd:int)(?x)", "1:21", "not a valid"),
        ("SELECT * { ?x :age \"x\"^^xsd:int }", "1:20", "not a valid"),
        ("Q(?p) <- Range(?p, xsd:int[> \"x\"])", "1:30", "facet"),
        ("", "1:1", "expected SELECT"),
        (&format!("ASK {{ FILTER({}true) }}", "true || ".repeat(5000)), "1:", "VALUES or IN"),
        (&negations, "1:", "nested"),
        (&brackets, "1:", "deep"),
    ] {
        let Err(Error::Input(error)) = kb.query(query, &Control::new()) else { panic!("{query}") };
        let error = error.to_string();
        assert!(
            error.starts_with(&format!("query:{place}")) && error.contains(cause),
            "{query}: {error}"
        );
    }
}

#[test]
fn what_can_only_be_empty_comes_with_a_warning() {
    let kb = family();
    for (query, place, cause) in [
        ("SELECT ?x { ?x a :Mann }", "1:18", "`Man`"),
        ("Q(?x) <- :Mann(?x)", "1:10", "`Man`"),
        ("SELECT ?x { ?x a :ann }", "1:18", "an individual"),
        ("SELECT ?x { ?x :hasChilds+ :dan }", "1:16", "`hasChild`"),
        ("SELECT ?x { ?x rdfs:subclassOf ?c }", "1:16", "subClassOf"),
        ("SELECT ?x { VALUES ?x { :anne } ?x a :Man }", "1:25", "`ann`"),
        ("SELECT ?x { ?x a ?c FILTER(?c = :Mann) }", "1:33", "`Man`"),
        ("SELECT ?x { ?x a ?c FILTER(?c = owl:Class) }", "1:33", "`?x a owl:Class`"),
        ("SELECT ?x { ?x :hasChild 'bob' }", "1:16", "no literals"),
        ("Q(?x) <- age(?x, bob)", "1:10", "data property"),
        ("SELECT ?y { ?x a :Man }", "1:8", "?y"),
        ("SELECT * { ?x :age ?n . ?n :age ?m }", "1:20", "individual and a literal"),
        ("Q(?x) <- hasChild(?x, ?y), ?y > 6", "1:23", "individual and a literal"),
    ] {
        let control = Control::new();
        kb.query(query, &control).unwrap();
        let warnings: Vec<_> = control.take_warnings().iter().map(ToString::to_string).collect();
        let fits = |warning: &String| {
            warning.starts_with(&format!("query:{place}")) && warning.contains(cause)
        };
        assert!(warnings.len() == 1 && fits(&warnings[0]), "{query}: {warnings:?}");
    }
}

#[test]
fn an_undistinguished_variable_that_may_miss_a_match_comes_with_a_warning() {
    let kb = turtle(
        ":age a owl:DatatypeProperty . :size a owl:DatatypeProperty . :b :size 1 ; :knows :a .
         :a a [ owl:onProperty :age ; owl:someValuesFrom xsd:integer ] .",
    );
    for (query, count) in [
        ("Q(?x) <- (knows value ?y)(?x)", 1),
        ("Q(?x) <- knows(?x, ?y), DirectType(?y, Thing)", 1),
        ("Q(?x) <- age(?x, ?y), size(b, ?z), ?y > ?z", 1),
        ("Q(?x) <- size(?x, ?y), size(b, ?z), ?y > ?z", 0),
        ("Q(?x) <- age(?x, ?y), ?y > 1", 0),
    ] {
        let control = Control::new();
        kb.query(query, &control).unwrap();
        let warnings = control.take_warnings();
        assert_eq!(warnings.len(), count, "{query}");
        assert!(warnings.iter().all(|warning| warning.to_string().contains("?y")), "{query}");
    }
}

#[test]
fn an_ill_typed_literal_in_an_axiom_is_bad_input() {
    let verdict = family().entails("ann age \"x\"^^xsd:int", &Control::new());
    assert!(matches!(verdict, Err(Error::Input(_))));
}

#[test]
fn damaged_queries_never_panic() {
    let kb = family();
    let queries = [
        "Q(?x, ?é) ← (Man and hasChild some {ann})(?x), age(?x, ?é), ?é >= \"1\"^^xsd:int, inverse hasSon(?x, 'a')",
        "SELECT DISTINCT ?x WHERE { Range(?x, xsd:int[> 1]) } OR WHERE { Annotation(?x, ?p, '''é'''@en) } LIMIT 2",
        "SELECT ?x { ?x a [ owl:unionOf ( Man :Woman ) ] ; !:p/:age* 1.5 FILTER(!EXISTS { ?x ?p _:é }) } # é",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for round in 0..1500 {
        let mut text: Vec<char> = queries[round % 3].chars().collect();
        let (start, other) = (random.usize(..text.len()), text[random.usize(..text.len())]);
        let end = text.len().min(start + random.usize(..6));
        text.splice(start..end, random.bool().then_some(other));
        refused +=
            usize::from(kb.query(&text.into_iter().collect::<String>(), &Control::new()).is_err());
    }
    assert!((1..1500).contains(&refused));
}
