//! Files to axioms and back. Imports `model` and `datatypes`.

mod catalog;
mod decode;
mod detect;
mod document;
pub(crate) mod functional;
mod imports;
mod input;
mod interner;
mod iri;
mod lexical;
pub(crate) mod limits;
mod load;
pub(crate) mod manchester;
mod names;
mod obo;
#[cfg(test)]
mod owl_tests;
mod owl_xml;
pub(crate) mod profile;
pub(crate) mod rdf;
mod scope;
mod structure;
mod xml;

pub(crate) use input::read_text;
pub(crate) use interner::Interner;
pub(crate) use lexical::{Escapes, unescape};
pub(crate) use load::{LoadOptions, Loaded, load, load_beside, load_text};
pub(crate) use names::{Names, did_you_mean, local_name};
pub(crate) use rdf::graph;

use crate::Warning;
use crate::model::{Annotation, Axiom, Document};

/// What the parser of an OWL syntax (as opposed to an RDF one) makes of one file.
#[derive(Default)]
pub(crate) struct Parsed {
    /// The header, with its imports unresolved.
    pub(crate) document: Document,
    /// The line of each import.
    pub(crate) import_lines: Vec<u32>,
    /// Each axiom with its annotations and its line.
    pub(crate) axioms: Vec<(Axiom, Vec<Annotation>, u32)>,
    pub(crate) warnings: Vec<Warning>,
}

/// The kinds of warning about something that is absent from a file, rather than unreadable in it.
pub(crate) const EMPTY_FILE: &str = "empty file";
pub(crate) const MISSING_IMPORT: &str = "missing import";
