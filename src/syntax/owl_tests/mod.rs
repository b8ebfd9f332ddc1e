//! Tests of the OWL syntaxes against each other, and of the names that they share.

mod documents;
mod mutations;
mod typed;

use std::sync::Arc;

use super::{Interner, Names, Parsed, functional, manchester, obo, owl_xml};
use crate::model::{Axiom, DocumentId, Ontology, Signature, Source, Terms};
use crate::{Control, Diagnostic, Error};

const FUNCTIONAL: &str = include_str!("sample.ofn");
const MANCHESTER: &str = include_str!("sample.omn");
const OWL_XML: &str = include_str!("sample.owx");
const OBO: &str = include_str!("sample.obo");
const DOCUMENT: DocumentId = DocumentId(0);

type Parse = fn(&str, &Terms) -> Result<Parsed, Error>;

fn read_functional(text: &str, terms: &Terms) -> Result<Parsed, Error> {
    functional::parse(text, "a", DOCUMENT, Interner::Shared(terms), &Control::new())
}

fn read_owl_xml(text: &str, terms: &Terms) -> Result<Parsed, Error> {
    owl_xml::parse(text, "a", "file:///a", DOCUMENT, Interner::Shared(terms), &Control::new())
}

fn read_obo(text: &str, terms: &Terms) -> Result<Parsed, Error> {
    obo::parse(text, "a", DOCUMENT, Interner::Shared(terms), &Control::new())
}

fn read_manchester(text: &str, terms: &Terms) -> Result<Parsed, Error> {
    let mut declared = Signature::default();
    for (axiom, ..) in
        manchester::parse_header(text, "a", DOCUMENT, Interner::Shared(terms), &Control::new())?
            .axioms
    {
        terms.axiom_entities(&axiom, |entity| declared.insert(entity));
    }
    manchester::parse(text, "a", DOCUMENT, Interner::Shared(terms), &declared, &Control::new())
}

fn assemble(parsed: Parsed, terms: Arc<Terms>) -> Ontology {
    let mut ontology = Ontology::new(terms);
    ontology.documents.push(parsed.document);
    for (axiom, annotations, line) in parsed.axioms {
        ontology.add(axiom, annotations, Source { document: DOCUMENT, line });
    }
    ontology
}

/// The names of a document in functional syntax.
fn names_of(text: &str) -> Names {
    let terms = Arc::default();
    Names::new(Arc::new(assemble(read_functional(text, &terms).unwrap(), terms)))
}

fn document(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/>) Ontology(\n{axioms}\n)")
}

fn typed(text: &str, names: &Names) -> Result<Axiom, Diagnostic> {
    manchester::parse_axiom(text, names, &mut Vec::new()).map(Axiom::canonical)
}
