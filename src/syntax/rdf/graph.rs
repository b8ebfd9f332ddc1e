//! An ontology as an RDF graph, for the entailment regimes that work on triples.

use super::reverse::{Describer, Description, Node, plain_fact};
use crate::model::vocabulary::{RDF_FIRST, RDF_NIL, RDF_REST};
use crate::model::{NameId, Ontology, Term, Terms};

/// The triples that the RDF files state, and those of the axioms from other syntaxes; sorted, and
/// each once.
pub(crate) fn graph(ontology: &Ontology) -> Vec<[Term; 3]> {
    let terms = ontology.terms();
    let mut describer = Describer::new(terms);
    let mut graph = Graph { terms, triples: Vec::new(), blanks: 0 };
    // Nothing records which triples made an axiom, so after a removal they are all written anew.
    let is_current = ontology.removed_axioms().all(|axiom| plain_fact(terms, axiom).is_some());
    for document in &ontology.documents {
        match document.triples.as_ref().filter(|_| is_current) {
            Some(triples) => triples.iter().for_each(|&(s, p, o)| graph.push(Term::Name(s), p, o)),
            None if document.iri.is_some() => graph.add(describer.header(document)),
            None => {}
        }
    }
    for (id, axiom) in ontology.axioms() {
        if !is_current || ontology.documents[ontology.source(id).document.index()].triples.is_none()
        {
            graph.add(describer.axiom(axiom, ontology.annotations(id)));
        } else if let Some((subject, predicate, object)) = plain_fact(terms, axiom) {
            graph.push(Term::Name(subject), predicate, object);
        }
    }
    graph.triples.sort_unstable();
    graph.triples.dedup();
    graph.triples
}

struct Graph<'a> {
    terms: &'a Terms,
    triples: Vec<[Term; 3]>,
    blanks: u32,
}

impl Graph<'_> {
    fn push(&mut self, subject: Term, predicate: NameId, object: Term) {
        self.triples.push([subject, Term::Name(predicate), object]);
    }

    fn add(&mut self, descriptions: Vec<Description>) {
        for (subject, properties) in descriptions {
            let subject = self.node(&subject);
            self.describe(subject, &properties);
        }
    }

    fn describe(&mut self, subject: Term, properties: &[(NameId, Node)]) {
        for (predicate, object) in properties {
            let object = self.node(object);
            self.push(subject, *predicate, object);
        }
    }

    fn node(&mut self, node: &Node) -> Term {
        match node {
            Node::Term(term) => *term,
            Node::Shared(number) => Term::Name(self.terms.blank(&format!("shared{number}"))),
            Node::Blank(properties) => {
                let blank = self.fresh();
                self.describe(blank, properties);
                blank
            }
            Node::List(items) => items.iter().rev().fold(Term::Name(RDF_NIL), |rest, item| {
                let (cell, first) = (self.fresh(), self.node(item));
                self.push(cell, RDF_FIRST, first);
                self.push(cell, RDF_REST, rest);
                cell
            }),
        }
    }

    fn fresh(&mut self) -> Term {
        self.blanks += 1;
        Term::Name(self.terms.blank(&format!("node{}", self.blanks)))
    }
}
