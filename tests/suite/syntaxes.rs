//! The OWL syntaxes and typed names, as the command line takes them.

use crate::support::{Folder, ontology};

const MANCHESTER: &str = "Prefix: : <http://example.org/>
Ontology:
Class: Shop
Class: Deli
    SubClassOf: Shop";

const OWL_XML: &str = r#"<?xml version="1.0"?>
<!DOCTYPE Ontology [ <!ENTITY ex 'http://example.org/'> ]>
<Ontology xmlns="http://www.w3.org/2002/07/owl#">
  <SubClassOf><Class IRI="&ex;Deli"/><Class IRI="&ex;Shop"/></SubClassOf>
</Ontology>"#;

const OBO: &str = "format-version: 1.4

[Term]
id: EX:1
name: Deli
is_a: EX:2

[Term]
id: EX:2
name: Shop";

#[test]
fn an_axiom_has_its_line_in_each_syntax_with_either_line_end() {
    let functional = ontology("SubClassOf(:Deli :Shop)");
    for (text, line) in [(functional.as_str(), 2), (MANCHESTER, 5), (OWL_XML, 4), (OBO, 6)] {
        for text in [text.into(), format!("\u{FEFF}{}", text.replace('\n', "\r\n"))] {
            let folder = Folder::with(&[("a.txt", &text)]);
            let run = folder.owlq(&[
                "explain",
                "a.txt",
                "--axiom",
                "Deli SubClassOf Shop",
                "--strict",
                "--format",
                "json",
            ]);
            let axiom = &run.exits(0).json()["justifications"][0]["axioms"][0];
            assert_eq!(axiom["text"], "Deli SubClassOf Shop");
            assert_eq!(axiom["source"], format!("a.txt:{line}"));
        }
    }
}

#[test]
fn a_manchester_document_takes_the_kinds_of_properties_from_other_files() {
    let shops = "Prefix: : <http://example.org/>\nOntology:\nClass: Shop SubClassOf: seats min 1";
    let seats = ontology("Declaration(DataProperty(:seats))");
    let folder = Folder::with(&[("shops.omn", shops), ("seats.ofn", &seats)]);
    let axiom = "SubClassOf(Shop DataSomeValuesFrom(seats rdfs:Literal))";
    folder.owlq(&["entails", "shops.omn", "seats.ofn", "--axiom", axiom]).exits(0);
}

#[test]
fn an_obo_relation_can_be_named_by_its_shorthand() {
    let text = format!(
        "{OBO}\nrelationship: part_of EX:3\n[Typedef]\nid: part_of\nname: part of\nxref: BFO:0000050"
    );
    let folder = Folder::with(&[("a.obo", &text)]);
    folder.owlq(&["entails", "a.obo", "--axiom", "Deli SubClassOf part_of some EX:3"]).exits(0);
    folder.owlq(&["entails", "a.obo", "--axiom", "EX:3 SubClassOf 'part of' some Deli"]).exits(1);
}

#[test]
fn a_syntax_error_names_the_file_the_line_and_the_column() {
    let folder = Folder::with(&[("a.ofn", &ontology("SubClassOf(:Deli\n  ObjectUnonOf(:A :B))"))]);
    let stderr = folder.owlq(&["check", "a.ofn"]).exits(2).stderr;
    assert!(stderr.contains("a.ofn:3:3") && stderr.contains("`ObjectUnionOf`"), "{stderr}");
}
