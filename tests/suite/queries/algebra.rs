use std::fmt::Write;
use std::time::Duration;

use owlq::{Control, Halt, Regime};

use super::{ask, ask_with, check, family, lines, regime, turtle};

#[test]
fn the_algebra_works_on_entailed_facts() {
    check(
        &family(),
        &[
            (
                "SELECT ?x ?n { ?x a :Parent OPTIONAL { ?x :age ?n FILTER(?n < 40) } }",
                "ann -, bob 35, eve -",
            ),
            ("SELECT ?x { { ?x a :Man } UNION { ?x :age 33 } }", "bob, cat"),
            ("SELECT ?x { ?x a :Person MINUS { ?x a :Parent } }", "cat, dan"),
            ("SELECT ?x { ?x a :Person FILTER NOT EXISTS { ?x :hasChild [] } }", "cat, dan"),
            ("SELECT ?x { ?x :age ?n FILTER NOT EXISTS { ?y :age ?m FILTER(?m > ?n) } }", "ann"),
            ("SELECT ?x { ?x a :Man FILTER EXISTS { :eve a :Parent } }", "bob"),
            ("SELECT ?x { ?x a :Man FILTER EXISTS { :eve a :Man } }", ""),
            ("SELECT ?x ?y { ?x :age ?n BIND(?n + 2 AS ?m) ?y :age ?m }", "cat bob"),
            (
                "SELECT ?x (COUNT(?y) AS ?n) { ?y :hasParent ?x } GROUP BY ?x HAVING(?x != :bob)",
                "ann 2",
            ),
            ("SELECT (COUNT(DISTINCT *) AS ?n) { { ?x a :Man } UNION { ?x a :Parent } }", "3"),
            ("SELECT ?x { ?x :age ?n { SELECT (MIN(?m) AS ?n) { ?y :age ?m } } }", "cat"),
            ("SELECT ?y { { SELECT ?x { ?x :hasSon ?y } } }", "-"),
            (
                "SELECT ?x { ?x :born ?d FILTER(?d < '2000-01-01'^^xsd:date && YEAR(?d) = 1990) }",
                "bob",
            ),
            ("ASK { ?x :age ?n FILTER(?n > 100) }", "false"),
            ("ASK {}", "true"),
        ],
    );
}

#[test]
fn rows_come_in_the_order_asked_for() {
    let query = "SELECT ?x { ?x :age ?n } ORDER BY DESC(?n) OFFSET 1 LIMIT 5";
    assert_eq!(lines(&family().query(query, &Control::new()).unwrap()), ["bob", "cat"]);
}

#[test]
fn the_order_of_rows_does_not_depend_on_names_that_the_parser_makes_up() {
    let part =
        |class| format!("{{ SELECT (COUNT(?x) AS ?n) {{ ?x a {class} }} GROUP BY (1 + 1) }}");
    let query =
        format!("SELECT * {{ {} }}", [":Man", ":Woman", ":Person"].map(part).join(" UNION "));
    let (kb, control) = (family(), Control::new());
    let first = lines(&kb.query(&query, &control).unwrap());
    assert_eq!(first.len(), 3);
    assert!((0..8).all(|_| lines(&kb.query(&query, &control).unwrap()) == first));
}

#[test]
fn paths_follow_entailed_edges() {
    check(
        &family(),
        &[
            ("SELECT ?x { :dan :hasParent+ ?x }", "ann, bob"),
            ("SELECT ?x { ?x :hasChild* :dan }", "ann, bob, dan"),
            ("SELECT ?x { :bob (:hasChild|^:hasChild)? ?x }", "ann, bob, dan"),
            ("SELECT ?x ?y { ?x :hasSon* ?y . ?x a :Man }", "bob bob"),
            ("SELECT ?x { :cat !(rdf:type|owl:sameAs) ?x }", "33, ann"),
            ("SELECT DISTINCT ?x { ?x a/rdfs:subClassOf* :Man }", "bob"),
        ],
    );
}

#[test]
fn construct_and_describe_give_graphs() {
    check(
        &family(),
        &[
            (
                "CONSTRUCT { ?y :of ?x . ?n :bad ?x . ?z :bad ?x } { ?x :hasSon ?y ; :age ?n }",
                "bob of ann",
            ),
            (
                "CONSTRUCT { [] :about ?x } { ?x a :Parent } LIMIT 5",
                "_ about ann, _ about bob, _ about eve",
            ),
            ("CONSTRUCT WHERE { :dan :hasParent ?x }", "dan hasParent bob"),
            (
                "DESCRIBE :dan",
                "dan hasParent bob, dan type NamedIndividual, dan type Person, dan type Thing",
            ),
        ],
    );
}

/// A random group pattern over three properties and four variables.
fn group(random: &mut fastrand::Rng, depth: u32) -> String {
    let term = |random: &mut fastrand::Rng| ["?a", "?b", "?c", "?d", ":i1"][random.usize(..5)];
    let mut text = String::from("{ ");
    for _ in 0..random.u32(1..=3) {
        let (s, o, p) = (term(random), term(random), random.u32(..3));
        let v = ["?a", "?b", "?c"][random.usize(..3)];
        let part = match random.u32(..if depth == 0 { 5 } else { 12 }) {
            0..=2 => format!("{s} :p{p} {o} ."),
            3 => format!("{s} :p{p}{} {o} .", ["+", "*", "?"][random.usize(..3)]),
            4 => format!("FILTER({s} != {o} || !BOUND({v}))"),
            5 => format!("OPTIONAL {}", group(random, depth - 1)),
            6 => format!("MINUS {}", group(random, depth - 1)),
            7 => format!("{} UNION {}", group(random, depth - 1), group(random, depth - 1)),
            8 => format!("FILTER {} EXISTS {}", ["", "NOT"][random.usize(..2)], group(random, 0)),
            9 => format!("VALUES {v} {{ :i0 :i2 UNDEF }}"),
            10 => format!("{{ SELECT DISTINCT {v} {} }}", group(random, depth - 1)),
            _ => group(random, depth - 1),
        };
        write!(text, "{part} ").unwrap();
    }
    text + "}"
}

#[test]
fn on_plain_facts_every_regime_agrees_with_an_ordinary_sparql_engine() {
    use owlq::oxrdf::{Dataset, GraphName, NamedNode, Quad};
    let node = |name: String| NamedNode::new_unchecked(format!("http://example.org/{name}"));
    let mut random = fastrand::Rng::with_seed(4);
    let (mut text, mut dataset) = (String::new(), Dataset::new());
    for edge in 0..12 {
        let [s, p, o] =
            [format!("i{}", edge % 5), format!("p{}", edge % 3), format!("i{}", random.u32(..5))];
        writeln!(text, ":{s} :{p} :{o} .").unwrap();
        dataset.insert(&Quad::new(node(s), node(p), node(o), GraphName::DefaultGraph));
    }
    let kb = turtle(&text);
    for _ in 0..200 {
        let pattern = group(&mut random, 2);
        // A path of length zero would also find the schema, which the plain dataset lacks.
        let pattern = pattern.replace("* ", "*/:p0+ ").replace("? ", "?/:p1+ ");
        let query = format!("PREFIX : <http://example.org/> SELECT ?a ?b ?c ?d {pattern}");
        let parsed = spargebra::SparqlParser::new().parse_query(&query).unwrap();
        let evaluator = spareval::QueryEvaluator::new().without_optimizations();
        let Ok(spareval::QueryResults::Solutions(rows)) =
            evaluator.prepare(&parsed).execute(&dataset)
        else {
            panic!("{query}");
        };
        let cell = |value: &Option<owlq::oxrdf::Term>| {
            value.as_ref().map_or("-".into(), |t| super::short(t.as_ref()))
        };
        let mut expected: Vec<_> = rows
            .map(|row| row.unwrap().values().iter().map(cell).collect::<Vec<_>>().join(" "))
            .collect();
        expected.sort();
        assert_eq!(ask(&kb, &query), expected.join(", "), "{query}");
        assert_eq!(ask_with(&kb, &query, &regime(Regime::Simple)), expected.join(", "), "{query}");
    }
}

fn many(count: usize) -> owlq::KnowledgeBase {
    turtle(&(0..count).map(|n| format!(":i{n} a :C ; :n {n} .\n")).collect::<String>())
}

#[test]
fn limit_and_ask_do_not_build_a_huge_product() {
    let (kb, product) = (many(2000), "?a a :C . ?b a :C . ?c a :C . ?d a :C");
    let rows = |query: String| kb.query(&query, &Control::new()).unwrap().len();
    assert_eq!(rows(format!("SELECT * {{ {product} }} LIMIT 3")), 3);
    assert_eq!(rows(format!("SELECT * {{ {product} FILTER(?a != ?d) }} LIMIT 3")), 3);
    assert_eq!(rows(format!("ASK {{ {product} FILTER(?a != ?d) }}")), 1);
}

#[test]
fn values_narrow_a_pattern_before_it_is_evaluated() {
    let star = (0..2000).map(|n| format!(":hub :p :i{n} .\n")).collect::<String>();
    check(
        &turtle(&format!("{star} :a :p :b ; rdfs:label 'A' .")),
        &[
            ("SELECT ?z { VALUES ?x { :a } ?x :p ?y , ?z , ?u , ?v }", "b"),
            ("SELECT ?l { VALUES ?x { :a :b } ?x rdfs:label ?l }", "A"),
            ("SELECT (COUNT(*) AS ?n) { :hub :p ?x FILTER EXISTS { ?y :p ?x } }", "2000"),
        ],
    );
}

#[test]
fn a_limit_is_filled_even_if_the_first_rows_are_filtered_out() {
    check(
        &many(3000),
        &[
            ("SELECT ?x { ?x :n ?n FILTER(?n = 2999 || ?n = 0) } LIMIT 2", "i0, i2999"),
            ("SELECT DISTINCT ?c { ?x a ?c . ?x :n ?n } LIMIT 2", "C, Thing"),
            ("ASK { ?x a :C FILTER NOT EXISTS { ?x :n ?n } }", "false"),
        ],
    );
}

#[test]
fn a_time_limit_stops_a_join_and_leaves_no_wrong_count() {
    let values = |name: &str| format!("VALUES ?{name} {{ {} }}", "1 ".repeat(300));
    let query = format!(
        "SELECT (COUNT(*) AS ?n) {{ {} }}",
        ["a", "b", "c", "d", "e"].map(values).join(" ")
    );
    let answers = family().query(&query, &Control::new().with_timeout(Duration::from_millis(200)));
    match answers {
        Ok(answers) => assert_eq!((answers.len(), answers.halt()), (0, Some(&Halt::Timeout))),
        Err(error) => assert_eq!(error, Halt::Timeout.into()),
    }
}

#[test]
fn a_long_chain_of_operators_does_not_overflow_the_stack() {
    let sum = vec!["1"; 1000].join(" + ");
    let unions = vec!["{ ?x a :Man }"; 100].join(" UNION ");
    check(
        &family(),
        &[
            (&format!("SELECT ({sum} AS ?n) {{}}"), "1000"),
            (&format!("SELECT DISTINCT ?x {{ {unions} }}"), "bob"),
        ],
    );
}

#[test]
fn minus_inside_exists_removes_only_rows_that_share_a_variable() {
    let parents = |minus| {
        format!("SELECT ?x {{ ?x a :Person FILTER EXISTS {{ ?x :hasChild ?y MINUS {minus} }} }}")
    };
    let kb = family();
    assert_eq!(ask(&kb, &parents("{ ?y :age ?n }")), "bob");
    assert_eq!(ask(&kb, &parents("{ ?y a :Person }")), "");
}
