//! The RDF syntaxes: text to interned triples, each with its line. Named graphs are merged.

pub(in crate::syntax) mod json_ld;
mod json_outline;
pub(in crate::syntax) mod n_triples;
pub(in crate::syntax) mod rdf_xml;
#[cfg(test)]
mod tests;
mod turtle;
mod xml_literal;
mod xml_namespaces;

use hashbrown::HashMap;
use oxrdf::{Quad, TermRef};

use super::Triple;
use crate::model::{DatatypeId, DocumentId, NameId, Term};
use crate::syntax::Interner;
use crate::{Control, Diagnostic, Error, Warning};

/// Collects what a parser finds in one document. Its diagnostics have a line but no file yet.
pub(in crate::syntax) struct Sink<'a> {
    terms: Interner<'a>,
    document: DocumentId,
    control: &'a Control,
    pub(in crate::syntax) triples: Vec<Triple>,
    pub(in crate::syntax) prefixes: Vec<(String, String)>,
    pub(in crate::syntax) warnings: Vec<Warning>,
    unlabelled: u32,
    /// The node for each random label, and the line on which it first appeared.
    renamed: HashMap<u128, (NameId, u32)>,
}

impl<'a> Sink<'a> {
    pub(in crate::syntax) fn new(
        terms: Interner<'a>,
        document: DocumentId,
        control: &'a Control,
    ) -> Self {
        Self {
            terms,
            document,
            control,
            triples: Vec::new(),
            prefixes: Vec::new(),
            warnings: Vec::new(),
            unlabelled: 0,
            renamed: HashMap::new(),
        }
    }

    fn push(
        &mut self,
        subject: NameId,
        predicate: NameId,
        object: Term,
        line: u32,
    ) -> Result<(), Error> {
        self.triples.push(Triple { subject, predicate, object, line });
        if self.triples.len().is_multiple_of(4096) {
            self.control.check()?;
        }
        Ok(())
    }

    /// Interns an IRI. One with forbidden characters is kept as it is, and noted once.
    fn iri(&mut self, iri: &str, line: u32) -> NameId {
        let known = self.terms.name_count();
        let name = self.terms.iri(iri);
        if name.index() >= known
            && iri.bytes().fold(false, |bad, byte| bad | is_forbidden_in_iri(byte))
        {
            let message = format!("{iri:?} is not a valid IRI; it is used as it stands");
            self.warnings
                .push(Warning::note("invalid IRI", Diagnostic::new(message).on_line(line)));
        }
        name
    }

    /// A new blank node. No syntax lets a label start with `-`.
    fn unlabelled(&mut self) -> NameId {
        self.unlabelled += 1;
        self.terms.blank(self.document, &format!("-{}", self.unlabelled))
    }

    /// The blank node with this label, and the line on which it opened. The parsers of Turtle and
    /// JSON-LD draw random labels, which are replaced so that every run gives the same output.
    fn blank(&mut self, label: &str, line: u32) -> (NameId, u32) {
        let Some(random) =
            oxrdf::BlankNodeRef::new_unchecked(label).unique_id().filter(|id| id >> 64 != 0)
        else {
            return (self.terms.blank(self.document, label), line);
        };
        self.renamed.get(&random).copied().unwrap_or_else(|| {
            let node = (self.unlabelled(), line);
            self.renamed.insert(random, node);
            node
        })
    }

    /// Adds a quad from one of the `ox` parsers, which give it once all of its object is read.
    fn push_quad(&mut self, quad: &Quad, line: u32) -> Result<(), Error> {
        let subject = self.term(quad.subject.as_ref().into(), line).0;
        let predicate = self.term(quad.predicate.as_ref().into(), line).0;
        let (object, line) = self.term(quad.object.as_ref(), line);
        match (subject, predicate) {
            (Term::Name(subject), Term::Name(predicate)) => {
                self.push(subject, predicate, object, line)
            }
            _ => Ok(()),
        }
    }

    fn term(&mut self, term: TermRef<'_>, line: u32) -> (Term, u32) {
        match term {
            TermRef::NamedNode(iri) => (Term::Name(self.iri(iri.as_str(), line)), line),
            TermRef::BlankNode(node) => {
                let (name, opened) = self.blank(node.as_str(), line);
                (Term::Name(name), opened)
            }
            TermRef::Literal(literal) => {
                let literal = if let Some(language) = literal.language() {
                    self.terms.tagged(literal.value(), language)
                } else {
                    let datatype = DatatypeId(self.iri(literal.datatype().as_str(), line));
                    self.terms.typed(literal.value(), datatype)
                };
                (Term::Literal(literal), line)
            }
        }
    }

    fn set_prefixes<'p>(&mut self, prefixes: impl Iterator<Item = (&'p str, &'p str)>) {
        self.prefixes = prefixes.map(|(prefix, iri)| (prefix.into(), iri.into())).collect();
        self.prefixes.sort_unstable();
    }
}

/// The characters that <https://www.w3.org/TR/turtle/#grammar-production-IRIREF> excludes.
pub(super) fn is_forbidden_in_iri(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\')
}
