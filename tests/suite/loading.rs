//! Files as people save them, imports, and damaged input.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use owlq::{Control, Error, KnowledgeBase, Loader, Syntax};

use crate::support::Folder;

const TURTLE: &str = r#"@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
:Café <http://www.w3.org/2000/01/rdf-schema#subClassOf> [ owl:unionOf (:Bar :Shop) ] .
:zoë a :Café ; :name """two
lines"""@en .
"#;

const N_QUADS: &str = r#"<http://example.org/Café> <http://www.w3.org/2000/01/rdf-schema#subClassOf> _:u .
_:u <http://www.w3.org/2002/07/owl#unionOf> _:l .
_:l <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> <http://example.org/Bar> <urn:g> .
_:l <http://www.w3.org/1999/02/22-rdf-syntax-ns#rest> _:m .
_:m <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> <http://example.org/Shop> .
_:m <http://www.w3.org/1999/02/22-rdf-syntax-ns#rest> <http://www.w3.org/1999/02/22-rdf-syntax-ns#nil> .
<http://example.org/zo\u00EB> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/Café> .
<http://example.org/zoë> <http://example.org/name> "two\nlines"@en .
"#;

const RDF_XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE rdf:RDF [ <!ENTITY e 'http://example.org/'> ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&e;" xml:base="&e;"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:owl="http://www.w3.org/2002/07/owl#">
  <rdf:Description rdf:about="Café"><rdfs:subClassOf><owl:Class><owl:unionOf rdf:parseType="Collection">
    <rdf:Description rdf:about="&e;Bar"/><rdf:Description rdf:about="Shop"/>
  </owl:unionOf></owl:Class></rdfs:subClassOf></rdf:Description>
  <Café rdf:about="zoë"><name xml:lang="en">two
lines</name></Café>
</rdf:RDF>
"#;

const JSON_LD: &str = r#"{"@context": {"@vocab": "http://example.org/", "@base": "http://example.org/"},
 "@graph": [
  {"@id": "Café", "http://www.w3.org/2000/01/rdf-schema#subClassOf":
    {"http://www.w3.org/2002/07/owl#unionOf": {"@list": [{"@id": "Bar"}, {"@id": "Shop"}]}}},
  {"@type": "Café", "@id": "zoë", "name": {"@value": "two\nlines", "@language": "en"}}]}
"#;

const FUNCTIONAL: &str = r#"Prefix(:=<http://example.org/>)
Ontology(SubClassOf(:Café ObjectUnionOf(:Bar :Shop))
ClassAssertion(:Café :zoë) DataPropertyAssertion(:name :zoë "two
lines"@en))
"#;

const SAMPLES: [&str; 5] = [TURTLE, N_QUADS, RDF_XML, JSON_LD, FUNCTIONAL];

fn written(kb: &KnowledgeBase, syntax: Syntax) -> String {
    let mut text = Vec::new();
    kb.write(syntax, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn load_bytes(bytes: &[u8]) -> Result<KnowledgeBase, Error> {
    let folder = Folder::with(&[]);
    folder.write("my földer #1/a.txt", bytes);
    KnowledgeBase::load([folder.path("my földer #1/a.txt")])
}

#[track_caller]
fn is_the_sample(bytes: &[u8]) {
    let kb = load_bytes(bytes).unwrap();
    assert_eq!(kb.info().logical_axioms, 3);
    let text = written(&kb, Syntax::Functional);
    assert!(
        ["Café", "zoë", "\"two\nlines\"@en", "ObjectUnionOf"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
}

#[track_caller]
fn is_refused(bytes: &[u8], cause: &str) {
    let error = load_bytes(bytes).unwrap_err().to_string();
    assert!(error.contains("a.txt") && error.contains(cause), "{error}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn each_syntax_loads_in_each_marked_encoding_with_any_line_ends() {
    for sample in SAMPLES {
        let marked = format!("\u{feff}{}", sample.replace('\n', "\r\n"));
        is_the_sample(sample.as_bytes());
        is_the_sample(marked.as_bytes());
        is_the_sample(sample.replace('\n', "\r").as_bytes());
        is_the_sample(&gzip(marked.as_bytes()));
        for text in [sample, &marked] {
            is_the_sample(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
            is_the_sample(&text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
            is_the_sample(
                &text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn a_legacy_encoding_must_be_declared() {
    let declared = RDF_XML.replace("UTF-8", "ISO-8859-1");
    is_the_sample(&latin1(&declared));
    is_the_sample(declared.as_bytes());
    is_refused(&latin1(TURTLE), "a.txt:3:5: the byte 0xE9 is not UTF-8");
    is_refused(&latin1(N_QUADS), "a.txt:1:24: the byte 0xE9 is not UTF-8");
    is_refused(&latin1(&RDF_XML.replace("UTF-8", "runes")), "`runes` is unknown");
}

#[test]
fn what_is_no_ontology_is_named_for_what_it_is() {
    is_refused(b"\n<!DOCTYPE html>\n<title>Not found</title>", "HTML");
    is_refused(b"<html><body>502</body></html>", "HTML");
    is_refused(
        b"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>",
        "its root is `Error`",
    );
    is_refused(br#"{"message": "Not Found"}"#, "no triples");
    is_refused(b"404: Not Found", "HTTP status 404");
    is_refused(b"error: try again later", "a.txt:1");
    is_refused(b"PK\x03\x04", "zip");
    is_refused(b"version https://git-lfs.github.com/spec/v1\n", "Git LFS");
}

#[test]
fn a_key_that_json_ld_ignores_is_reported() {
    let text = "{\"@context\": {\"name\": \"urn:name\"}, \"name\": \"a\",\n\"nmae\": \"b\"}";
    let kb = KnowledgeBase::from_text(text).unwrap();
    let left_out: Vec<_> =
        kb.warnings().iter().filter(|w| w.left_out).map(ToString::to_string).collect();
    assert_eq!(left_out, ["text:2: no `@context` defines the key \"nmae\""]);
    assert_eq!(kb.info().logical_axioms, 1);
}

#[test]
fn a_truncated_file_is_an_error() {
    for sample in [TURTLE, N_QUADS, RDF_XML, JSON_LD] {
        is_refused(&sample.as_bytes()[..sample.len() - 3], "truncated");
        let packed = gzip(sample.as_bytes());
        is_refused(&packed[..packed.len() - 20], "truncated");
    }
}

#[test]
fn gzip_data_that_grows_without_measure_is_refused() {
    let megabyte = gzip(&[b' '; 1 << 20]);
    is_refused(&megabyte.repeat(2000), "over the limit");
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let marks = [
        "<", ">", "\"", "'", "\\", "(", ")", "[", "]", "{", "}", "&", ";", ":", "_:", "#", "\n",
        ".", "é", "^^", "@", "\0",
    ];
    let mut refused = 0;
    for seed in 0..4000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text: Vec<char> = SAMPLES[rng.usize(..4)].chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=text.len());
            let end = text.len().min(start + rng.usize(..12));
            let new = match rng.u8(..3) {
                0 => Vec::new(),
                1 => marks[rng.usize(..marks.len())].chars().collect(),
                _ => text
                    .iter()
                    .skip(rng.usize(..=text.len()))
                    .take(rng.usize(..60))
                    .copied()
                    .collect(),
            };
            text.splice(start..end, new);
        }
        match KnowledgeBase::from_text(&String::from_iter(text)) {
            Ok(kb) => {
                let again = KnowledgeBase::from_text(&written(&kb, Syntax::Turtle));
                assert!(again.is_ok(), "seed {seed}: {again:?}");
            }
            Err(error) => {
                assert!(error.to_string().starts_with("text:"), "seed {seed}: {error}");
                refused += 1;
            }
        }
    }
    assert!((1000..3900).contains(&refused), "{refused}");
}

/// An ontology with a version, one class, and these imports.
fn module(name: &str, imports: &[&str]) -> String {
    let imports: String = imports.iter().map(|import| format!("Import(<{import}>)\n")).collect();
    format!("Ontology(<urn:{name}> <urn:{name}:v2>\n{imports}Declaration(Class(<urn:{name}:C>)))")
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

#[test]
fn imports_are_found_beside_the_importer_through_cycles_and_only_once() {
    let folder = Folder::with(&[
        ("main.ofn", &module("a", &["urn:b", "urn:c:v2"])),
        ("1.txt", &module("b", &["urn:c", "urn:a"])),
        ("2.txt", &module("c", &["urn:b#"])),
        ("3.txt", &module("unrelated", &[])),
        ("b.txt", "<html>"),
    ]);
    let run = folder.owlq(&["info", "main.ofn", "./main.ofn", "--strict"]).exits(0);
    let tree: Vec<_> = run.stdout.lines().skip(1).take_while(|line| !line.is_empty()).collect();
    let tree: Vec<_> = tree.iter().map(|line| line.split(" (").next().unwrap()).collect();
    let expected = [
        "  main.ofn",
        "    imports 1.txt",
        "      imports 2.txt",
        "        imports 1.txt",
        "      imports main.ofn",
        "    imports 2.txt",
    ];
    assert_eq!(tree, expected);
}

#[test]
fn catalogs_have_groups_escapes_rewrites_and_successors() {
    let entries = "<group xml:base='lib/'><uri name='urn:b' uri='the%20b.ofn'/></group>\
        <uri name='urn:c' uri='gone.ofn'/><nextCatalog catalog='lib/more.xml'/>";
    let more = "<rewriteURI uriStartString='urn:' rewritePrefix='deep/'/><nextCatalog catalog='more.xml'/>";
    let folder = Folder::with(&[
        ("a.ofn", &module("a", &["urn:b"])),
        ("catalog-v001.xml", &catalog(entries)),
        ("lib/more.xml", &catalog(more)),
        ("lib/the b.ofn", &module("other", &["urn:c"])),
        ("lib/deep/c", &module("c", &[])),
        ("own.xml", &catalog("<uri name='urn:b' uri='lib/deep/c'/>")),
    ]);
    let paths = |arguments: &[&str]| {
        let info = folder
            .owlq(&[&["info", "a.ofn", "--strict", "--format", "json"], arguments].concat())
            .exits(0)
            .json();
        info["files"]
            .as_array()
            .unwrap()
            .iter()
            .map(|file| file["path"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(paths(&[]), ["a.ofn", "lib/the b.ofn", "lib/deep/c"]);
    assert_eq!(paths(&["--catalog", "own.xml"]), ["a.ofn", "lib/deep/c"]);
    assert!(
        folder
            .owlq(&["info", "a.ofn", "--catalog", "a.ofn"])
            .exits(2)
            .stderr
            .contains("no XML catalog")
    );
}

#[test]
fn a_missing_import_is_a_warning_with_its_line_or_an_error_if_loading_is_strict() {
    let folder = Folder::with(&[("a.ofn", &module("a", &["urn:gone"]))]);
    let kb = KnowledgeBase::load([folder.path("a.ofn")]).unwrap();
    assert!(
        matches!(kb.warnings(), [only] if only.to_string().contains("a.ofn:2: the import <urn:gone>"))
    );
    assert!(Loader::new().strict(true).load([folder.path("a.ofn")], &Control::new()).is_err());
}

#[test]
fn declarations_hold_across_files_and_blank_nodes_do_not() {
    let data = "_:x <urn:p> <urn:v> .\n_:x <urn:q> <urn:v> .";
    let folder = Folder::with(&[
        ("data.nt", data),
        ("schema.ofn", "Ontology(Declaration(AnnotationProperty(<urn:p>)))"),
    ]);
    let info = folder
        .owlq_with_input(&["info", "data.nt", "-", "schema.ofn", "--format", "json"], data)
        .exits(0)
        .json();
    assert_eq!(
        info["axioms"],
        serde_json::json!({"AnnotationAssertion": 2, "ObjectPropertyAssertion": 2, "Declaration": 1})
    );
    assert_eq!(info["warnings"].as_array().unwrap().len(), 1);
    assert_eq!(info["warnings"][0]["line"], 2);
}

#[test]
fn standard_input_serves_one_input_only() {
    let (folder, data) = (Folder::with(&[]), "<urn:a> <urn:p> <urn:b> .");
    for arguments in [&["entails", "-", "--conclusion", "-"][..], &["repl", "-"]] {
        assert!(folder.owlq_with_input(arguments, data).exits(2).stderr.contains("`-`"));
    }
}
