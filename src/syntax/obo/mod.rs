//! The OBO flat file format 1.2 and 1.4, and its mapping to OWL:
//! <https://owlcollab.github.io/oboformat/doc/obo-syntax.html>. Where that leaves a choice, the
//! result is that of the OWL API: macros such as `treat-xrefs-as-equivalent` stay annotations.
//!
//! A line that is no clause is an error; a clause whose value is malformed is left out.

mod annotation;
mod clause;
mod header;
mod identifiers;
mod logic;

use clause::{Clause, Stanza, StanzaKind};
use identifiers::Identifiers;

use super::lexical::Fault;
use super::{Interner, Parsed};
use crate::model::{Annotation, Axiom, DocumentId, Entity, EntityKind, NameId};
use crate::{Control, Error};

/// Reads a document; `document` keeps the blank nodes of different files apart.
pub(crate) fn parse(
    text: &str,
    path: &str,
    document: DocumentId,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Parsed, Error> {
    let (header, stanzas) =
        clause::read(text).map_err(|fault| fault.in_text(text).in_file(path))?;
    let ids = Identifiers::new(&header, &stanzas);
    let mut mapper = Mapper { terms, document, ids, parsed: Parsed::default() };
    mapper.parsed.document.path = path.into();
    mapper.header(&header);
    let namespace = header.iter().find(|clause| clause.tag == "default-namespace");
    for stanza in &stanzas {
        control.check()?;
        mapper.stanza(stanza, namespace);
    }
    Ok(mapper.parsed)
}

/// Turns clauses into axioms.
struct Mapper<'t, 'a> {
    terms: Interner<'a>,
    document: DocumentId,
    ids: Identifiers<'t>,
    parsed: Parsed,
}

impl Mapper<'_, '_> {
    fn stanza(&mut self, stanza: &Stanza<'_>, default_namespace: Option<&Clause<'_>>) {
        let kind = match stanza.kind {
            StanzaKind::Term => EntityKind::Class,
            StanzaKind::Instance => EntityKind::Individual,
            StanzaKind::Typedef if self.ids.is_metadata(&stanza.id) => {
                EntityKind::AnnotationProperty
            }
            StanzaKind::Typedef => EntityKind::ObjectProperty,
            StanzaKind::Unknown => {
                let fault =
                    Fault::unsupported(0, "only Term, Typedef and Instance stanzas have a meaning");
                return self.leave_out(fault, stanza.line);
            }
        };
        let entity = Entity { kind, name: self.name(&stanza.id) };
        self.add(Axiom::Declaration(entity), Vec::new(), stanza.line);
        if self.ids.is_shorthand(&stanza.id) {
            self.describe(entity.name, "shorthand", &stanza.id, stanza.line);
        }
        if let Some(namespace) =
            default_namespace.filter(|_| stanza.with_tag("namespace").next().is_none())
        {
            self.describe(entity.name, "namespace", &namespace.value().text(), stanza.line);
        }
        for clause in &stanza.clauses {
            if let Err(fault) = self.clause(entity, clause) {
                self.leave_out(fault, clause.line);
            }
        }
        if kind == EntityKind::Class {
            self.definitions(entity.name, stanza);
        }
    }

    fn clause(&mut self, entity: Entity, clause: &Clause<'_>) -> Result<(), Fault> {
        if entity.kind == EntityKind::Class && matches!(clause.tag, "intersection_of" | "union_of")
        {
            return Ok(());
        }
        let qualifiers = clause.qualifiers()?;
        let (axiom, mut annotations) = match self.logical(entity, clause, &qualifiers)? {
            Some(axiom) => (axiom, Vec::new()),
            None => {
                let Annotation { property, value, annotations } = self.annotation(clause)?;
                (Axiom::AnnotationAssertion(property, entity.name, value), annotations)
            }
        };
        annotations.extend(self.qualifier_annotations(&qualifiers));
        self.add(axiom, annotations, clause.line);
        if clause.tag == "alt_id" {
            self.merged(entity, &clause.value().word()?, clause.line);
        }
        Ok(())
    }

    fn name(&mut self, id: &str) -> NameId {
        self.terms.iri(&self.ids.iri(id))
    }

    fn add(&mut self, axiom: Axiom, annotations: Vec<Annotation>, line: u32) {
        self.parsed.axioms.push((axiom, annotations, line));
    }

    fn leave_out(&mut self, fault: Fault, line: u32) {
        self.parsed.warnings.push(fault.left_out(&self.parsed.document.path, line));
    }
}
