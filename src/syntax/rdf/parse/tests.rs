//! Each parser against the Turtle that states the same triples.

use super::{Sink, json_ld, n_triples, rdf_xml, turtle};
use crate::model::{DocumentId, Term, Terms};
use crate::syntax::Interner;
use crate::syntax::xml::expand_entities;
use crate::{Control, Error};

const BASE: &str = "http://example.org/folder/file";

/// Each triple in the order of the parser, with its line.
fn triples(
    parse: impl FnOnce(&mut Sink<'_>) -> Result<(), Error>,
) -> Result<Vec<(String, u32)>, String> {
    let (mut terms, control) = (Terms::default(), Control::new());
    let mut sink = Sink::new(Interner::Own(&mut terms), DocumentId(0), &control);
    parse(&mut sink).map_err(|error| error.to_string())?;
    let show = |term| sink.terms.to_rdf(term).to_string();
    let spell = |t: &super::Triple| {
        [Term::Name(t.subject), Term::Name(t.predicate), t.object].map(show).join(" ")
    };
    Ok(sink.triples.iter().map(|triple| (spell(triple), triple.line)).collect())
}

fn xml(body: &str) -> Result<Vec<(String, u32)>, String> {
    let root =
        r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:">"#;
    let (doctype, body) = body.split_once("ROOT").unwrap_or(("", body));
    let text = format!("{doctype}{root}{body}</rdf:RDF>");
    triples(|sink| rdf_xml::parse(&expand_entities(text)?, BASE, sink))
}

/// The triples must be on the same lines too. Unlabelled nodes are not told apart.
#[track_caller]
fn same(found: Result<Vec<(String, u32)>, String>, expected: &str) {
    let text = format!(
        "@prefix : <urn:x:> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . {expected}"
    );
    let sorted = |mut all: Vec<(String, u32)>| {
        for (triple, _) in &mut all {
            *triple = triple
                .split(' ')
                .map(|term| if term.starts_with("_:d0_-") { "[]" } else { term })
                .collect();
        }
        all.sort();
        all
    };
    assert_eq!(
        sorted(found.unwrap()),
        sorted(triples(|sink| turtle::parse(&text, BASE, 0, sink)).unwrap())
    );
}

#[test]
fn rdf_xml_has_all_its_abbreviations() {
    same(xml(r#"<A rdf:ID="a" p="v" rdf:type="B"/>"#), "<#a> a :A, <B> ; :p 'v' .");
    same(
        xml(r#"<rdf:Description about="../a"><p resource=""/><q/></rdf:Description>"#),
        "<../a> :p <> ; :q '' .",
    );
    same(
        xml(r#"<A rdf:nodeID="n"><p rdf:nodeID="n"/><p q="v"/></A>"#),
        "_:n a :A ; :p _:n, [ :q 'v' ] .",
    );
    same(xml(r#"<A><p rdf:parseType="Resource"><q>1</q></p></A>"#), "[] a :A ; :p [ :q '1' ] .");
    same(
        xml(r#"<A><p rdf:parseType="Collection"><B/><C rdf:ID="c"/></p></A>"#),
        "[] a :A ; :p ([ a :B ] <#c>) . <#c> a :C .",
    );
    same(xml(r#"<A><p rdf:parseType="Collection"/></A>"#), "[] a :A ; :p () .");
    same(
        xml("<rdf:Seq><rdf:li>a</rdf:li><rdf:li>b</rdf:li></rdf:Seq>"),
        "[] a rdf:Seq ; rdf:_1 'a' ; rdf:_2 'b' .",
    );
    same(
        xml(r#"<A rdf:ID="a"><p rdf:ID="s">v</p></A>"#),
        "<#a> a :A ; :p 'v' . <#s> a rdf:Statement ; rdf:subject <#a> ; rdf:predicate :p ; rdf:object 'v' .",
    );
}

#[test]
fn base_language_and_namespaces_end_with_their_element() {
    same(
        xml(
            r#"<A xmlns="urn:y:" xml:base="/b/" xml:lang="de" rdf:about="a"><p>x</p><p xml:lang="">y</p>
               <p rdf:datatype="D"> &lt;<![CDATA[&]]></p></A><A rdf:about="a"><p>z</p></A>"#,
        ),
        "</b/a> a <urn:y:A> ; <urn:y:p> 'x'@de, 'y',\n ' <&'^^</b/D> . <a> a :A ; :p 'z' .",
    );
}

#[test]
fn an_rdf_xml_triple_has_the_line_of_its_start_tag() {
    same(
        xml("<A\nrdf:ID='a'>\n<p>\n<B rdf:ID='b'/>\n</p></A>"),
        "<#a> a :A ;\n\n:p <#b> .\n<#b> a :B .",
    );
}

#[test]
fn an_xml_literal_is_canonical() {
    same(
        xml(r#"<A><p rdf:parseType="Literal"><b z='1'   a="&#34;"><i/></b> &#62;</p></A>"#),
        r#"[] a :A ; :p '<b xmlns="urn:x:" a="&quot;" z="1"><i></i></b> &gt;'^^rdf:XMLLiteral ."#,
    );
}

#[test]
fn entities_nest_and_may_be_quoted_either_way() {
    same(
        xml(
            "<!DOCTYPE r [ <!-- <!ENTITY a 'wrong'> -->\n<!ENTITY a 'urn:x:'> <!ENTITY b \"&a;b\"> <!ENTITY q '\"]>'> ]>ROOT\
             <A rdf:about='&b;' p=\"&q;\"><p><![CDATA[&a;]]></p></A>",
        ),
        "\n:b a :A ; :p '\"]>', '&a;' .",
    );
}

#[test]
fn entities_that_are_external_recursive_or_explosive_are_refused() {
    let levels: String = (0..9)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)))
        .collect();
    for (declarations, cause) in [
        ("<!ENTITY e0 SYSTEM 'other.xml'>", "never read"),
        ("<!ENTITY e0 '&e1;'><!ENTITY e1 '&e0;'>", "refers to itself"),
        (&format!("{levels}<!ENTITY e9 'some text'>"), "over the limit"),
        ("", "e0"),
    ] {
        let error = xml(&format!("<!DOCTYPE r [{declarations}]>ROOT\n<A p='&e0;'/>")).unwrap_err();
        assert!(error.starts_with("2:") && error.contains(cause), "{error}");
    }
}

#[test]
fn no_start_of_an_rdf_xml_file_passes_for_the_whole() {
    let text = r#"<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><!-- c --><r:Seq>
        <r:value r:parseType="Literal"><b>x</b></r:value><r:value>a &amp; b</r:value></r:Seq></r:RDF>"#;
    for end in 1..=text.len() {
        assert_eq!(
            triples(|sink| rdf_xml::parse(&text[..end], BASE, sink)).is_ok(),
            end == text.len(),
            "{end}"
        );
    }
}

#[test]
fn json_ld_triples_have_their_lines_and_keys_come_in_any_order() {
    let json = |text: &str| triples(|sink| json_ld::parse(text, BASE, sink));
    same(
        json(
            "{\"@context\": {\"@vocab\": \"urn:x:\"}, \"@graph\": [\n{\"@id\": \"a\",\n\"p\": \"v\"}]}",
        ),
        "\n\n<a> :p 'v' .",
    );
    same(
        json(
            r#"{"@graph": [{"p": {"@id": "b"}, "@id": "a"},
            {"@id": "b", "p": "v"}
            ], "@context": {"@vocab": "urn:x:"}}"#,
        ),
        "<a> :p <b> .\n<b> :p 'v' .",
    );
    assert!(json(r#"{"@context": "context.jsonld"}"#).unwrap_err().contains("never fetched"));
    assert!(json(&"[".repeat(100_000)).unwrap_err().contains("nested"));
}

#[test]
fn an_unclosed_iri_does_not_swallow_triples() {
    let text = "<urn:a> <urn:p> <urn:b .\n<urn:c> .";
    let error = triples(|sink| n_triples::parse_text(text, BASE, sink)).unwrap_err();
    assert_eq!(error, "1: an IRI lacks its closing `>`");
}

#[test]
fn graphs_are_merged() {
    let family = |text: &str| triples(|sink| n_triples::parse_text(text, BASE, sink));
    same(
        family("<urn:x:a> <urn:x:p> \"v\" <urn:x:g> .\n<urn:x:a> <urn:x:p> _:b _:g ."),
        ":a :p 'v',\n _:b .",
    );
    same(family("PREFIX : <urn:x:> :g { :a :p 1 }\n{ :a :p 2 }"), ":a :p 1,\n 2 .");
}

#[test]
fn the_fast_path_for_lines_agrees_with_the_turtle_parser() {
    let nodes = [
        "<urn:a>",
        "<urn:\\u00e9>",
        "<urn:a b>",
        "_:b",
        "_:b.c",
        "_:0123456789abcdef01234",
        "<relative>",
    ];
    let literals = [
        r#""""#,
        r#""a\"\\\t\U0001F600""#,
        r#""x"@en-GB"#,
        r#""1"^^<urn:d>"#,
        "\"é # .\"",
        "1",
        r#""\q""#,
    ];
    let ends = [" .\n", ".\n", "\t. # c\n", " .\r\n", " .\n\n# c\n", " . ", "\n.\n"];
    for seed in 0..500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        // The last choices are rarer, because they end the fast path.
        let mut pick =
            |all: &[&'static str]| all[rng.usize(..all.len()).min(rng.usize(..all.len() + 3))];
        let line = |n: usize| {
            format!("{} <urn:p> {}{}", pick(&nodes), pick([&nodes, &literals][n % 2]), pick(&ends))
        };
        let text: String = (0..6).map(line).collect();
        let spelt = |all: Result<Vec<(String, u32)>, String>| {
            all.map(|all| all.into_iter().map(|t| t.0).collect::<Vec<_>>())
        };
        let fast = spelt(triples(|sink| n_triples::parse(text.as_bytes(), BASE, sink)));
        let plain = spelt(triples(|sink| turtle::parse(&text.replace('\r', ""), BASE, 0, sink)));
        assert_eq!(fast, plain, "{text}");
    }
}

#[test]
fn lines_and_order_hold_across_chunks_for_any_number_of_threads() {
    let padding = "x".repeat(200);
    let mut text: String =
        (1..=25_000).map(|n| format!("<urn:{padding}> <urn:p> \"{n}\" .\n")).collect();
    text.push_str("@prefix : <urn:> . :a :p \"25001\" .\n");
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let all =
            pool.install(|| triples(|sink| n_triples::parse(text.as_bytes(), BASE, sink))).unwrap();
        assert_eq!(all.len(), 25_001);
        assert!(
            all.iter()
                .zip(1..)
                .all(|((triple, line), n)| *line == n && triple.ends_with(&format!("\"{n}\"")))
        );
    }
    text.push_str("<urn:a> <urn:p> .");
    assert!(
        triples(|sink| n_triples::parse(text.as_bytes(), BASE, sink))
            .unwrap_err()
            .starts_with("25002:")
    );
}
