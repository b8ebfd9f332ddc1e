//! Changed copies of a knowledge base, and writing one out.

use std::io::{self, Write};
use std::sync::Arc;

use hashbrown::HashSet;

use super::{KnowledgeBase, StatedAxiom};
use crate::model::{Axiom, Document, DocumentId, Ontology, Source};
use crate::syntax::{functional, manchester, rdf};
use crate::{Control, Diagnostic, Error};

/// The file that added axioms give as their source.
const ADDED: &str = "(added)";

/// A syntax in which an ontology can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// The functional-style syntax of OWL 2.
    Functional,
    /// Turtle.
    Turtle,
}

impl KnowledgeBase {
    /// A copy with one more axiom, given in Manchester or functional syntax, and that axiom.
    /// It is an error if the ontology already states it.
    ///
    /// ```
    /// use owlq::{Control, KnowledgeBase};
    ///
    /// let (zoo, control) = (KnowledgeBase::load(["data/zoo.ttl"])?, Control::new());
    /// let (what_if, _) = zoo.with_axiom("pip eats zara", &control)?;
    /// assert!(what_if.entails("pip Type Carnivore", &control)?);
    /// assert!(!zoo.entails("pip Type Carnivore", &control)?);
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn with_axiom(&self, axiom: &str, control: &Control) -> Result<(Self, StatedAxiom), Error> {
        let axiom = self.axiom(axiom, control)?;
        if let Some(id) = self.ontology.find(&axiom) {
            let place = self.ontology.place(self.ontology.source(id));
            return Err(Diagnostic::new(format!("this axiom is already stated, at {place}")).into());
        }
        let mut ontology = Ontology::clone(&self.ontology);
        let source = next_added_source(&mut ontology);
        let id = ontology.add(axiom, Vec::new(), source);
        let edited = self.with_ontology(ontology);
        let added = edited.stated(id);
        Ok((edited, added))
    }

    /// A copy without an axiom, and that axiom. It is an error if the ontology does not state it.
    pub fn without_axiom(
        &self,
        axiom: &str,
        control: &Control,
    ) -> Result<(Self, StatedAxiom), Error> {
        let id = self.ontology.find(&self.axiom(axiom, control)?).ok_or_else(|| {
            Diagnostic::new(
                "no file states this axiom; if it follows, its explanation lists what to remove",
            )
        })?;
        let mut ontology = Ontology::clone(&self.ontology);
        ontology.remove(id);
        Ok((self.with_ontology(ontology), self.stated(id)))
    }

    /// The axioms that this knowledge base states and the other does not.
    pub fn axioms_not_in(&self, other: &Self) -> Vec<StatedAxiom> {
        let (terms, their_terms) = (self.ontology.terms(), other.ontology.terms());
        let mut own: Vec<_> = self.ontology.axioms().collect();
        if Arc::ptr_eq(terms, their_terms) {
            own.retain(|(_, axiom)| other.ontology.find(axiom).is_none());
        } else {
            let write = |(_, axiom)| functional::write_axiom(their_terms, axiom);
            let theirs: HashSet<_> = other.ontology.axioms().map(write).collect();
            // Unordered operands are written in an order that differs from one load to another.
            let is_stated = |text: &str| {
                let axiom = manchester::parse_axiom(text, &other.names, &mut Vec::new());
                axiom.is_ok_and(|axiom: Axiom| other.ontology.find(&axiom).is_some())
            };
            own.retain(|(_, axiom)| {
                let text = functional::write_axiom(terms, axiom);
                !theirs.contains(&text) && !is_stated(&text)
            });
        }
        own.into_iter().map(|(id, _)| self.stated(id)).collect()
    }

    /// Writes all axioms, those of imported files too, as one document.
    pub fn write(&self, syntax: Syntax, mut out: impl Write) -> io::Result<()> {
        match syntax {
            Syntax::Functional => functional::write_document(&self.ontology, &mut out),
            Syntax::Turtle => rdf::write_turtle(&self.ontology, &mut out),
        }
    }
}

/// Added axioms are the lines of one more document.
fn next_added_source(ontology: &mut Ontology) -> Source {
    if ontology.documents.last().is_none_or(|document| document.path != ADDED) {
        ontology.documents.push(Document { path: ADDED.to_owned(), ..Document::default() });
    }
    let document = DocumentId(ontology.documents.len() as u32 - 1);
    let sources = ontology.axioms().map(|(id, _)| ontology.source(id));
    let last = sources.filter(|source| source.document == document).map(|source| source.line).max();
    Source { document, line: last.unwrap_or(0) + 1 }
}
