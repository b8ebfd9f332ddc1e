//! Maps one whole graph: adds its axioms with their annotations and lines, and reports the rest.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::axioms::Axioms;
use super::expressions::{Expressions, Malformed};
use super::header::ontology_node;
use super::structure::{STATEMENT_TYPES, is_structural};
use super::{Kinds, Triple, is_named, show};
use crate::model::vocabulary::*;
use crate::model::{
    Annotation, Axiom, DocumentId, EntityKind, NameId, Ontology, Source, Statement, Term,
};
use crate::syntax::limits::MAX_NESTING;
use crate::{Control, Diagnostic, Error, Warning};

/// The kind of the warning about triples that are left out.
pub(crate) const MALFORMED_AXIOM: &str = "malformed axiom";

const UNUSED_ANNOTATION: &str = "unused annotation";

/// Adds the axioms of a document's graph to the ontology. The diagnostics have no file yet.
pub(in crate::syntax) fn map_graph(
    triples: &[Triple],
    kinds: &Kinds,
    document: DocumentId,
    ontology: &mut Ontology,
    control: &Control,
) -> Result<Vec<Warning>, Error> {
    let terms = Arc::clone(ontology.terms());
    let mut mapping = Mapping {
        reader: Expressions::new(&terms, triples, kinds),
        ontology,
        document,
        mapped: Vec::new(),
        annotations: HashMap::new(),
        nested: HashMap::new(),
        discarded: HashSet::new(),
        warnings: Vec::new(),
    };
    let header = ontology_node(triples);
    mapping.index_annotations(header);
    mapping.ontology.reserve(triples.len() - mapping.reader.graph.len());
    let mut stated = Vec::new();
    for (position, triple) in triples.iter().enumerate() {
        if position.is_multiple_of(4096) {
            control.check()?;
            mapping.ontology.add_all(mapping.mapped.drain(..));
        }
        if mapping.is_annotation(triple, header) || !mapping.add(position, triple)? {
            stated.push((triple.subject, triple.predicate, triple.object));
        }
    }
    mapping.add_reified()?;
    mapping.ontology.add_all(mapping.mapped.drain(..));
    mapping.report_unused()?;
    let annotations = header.map_or(Ok(Vec::new()), |node| mapping.annotations_of(node, 0));
    let document = &mut mapping.ontology.documents[document.index()];
    document.annotations = annotations.map_err(|cause| Diagnostic::new(cause.to_string()))?;
    document.triples = Some(stated.into());
    mapping.report_unused_annotations();
    Ok(mapping.warnings)
}

struct Mapping<'a> {
    reader: Expressions<'a>,
    ontology: &'a mut Ontology,
    document: DocumentId,
    /// The axioms that are still to be added to the ontology.
    mapped: Vec<(Axiom, Vec<Annotation>, Source)>,
    /// The annotations of each node that stands for the ontology, an axiom or an annotation.
    annotations: HashMap<NameId, Vec<(NameId, Term)>>,
    /// The nodes that annotate each such annotation.
    nested: HashMap<Statement, Vec<NameId>>,
    discarded: HashSet<NameId>,
    warnings: Vec<Warning>,
}

impl Mapping<'_> {
    fn index_annotations(&mut self, header: Option<NameId>) {
        let graph = &self.reader.graph;
        let is_statement = |triple: &&Triple| match (triple.predicate, triple.object) {
            (RDF_TYPE, Term::Name(class)) => STATEMENT_TYPES.contains(&class),
            (predicate, _) => predicate == OWL_ANNOTATED_SOURCE,
        };
        let nodes = graph.schema().filter(is_statement).map(|triple| triple.subject);
        self.annotations = nodes.chain(header).map(|node| (node, Vec::new())).collect();
        for triple in graph.triples {
            if self.is_annotation(triple, header) {
                self.annotations
                    .entry(triple.subject)
                    .or_default()
                    .push((triple.predicate, triple.object));
            } else if let (OWL_ANNOTATED_SOURCE, Term::Name(source)) =
                (triple.predicate, triple.object)
            {
                let part = |predicate| graph.get(triple.subject, predicate);
                if let (Some(Term::Name(property)), Some(value)) =
                    (part(OWL_ANNOTATED_PROPERTY), part(OWL_ANNOTATED_TARGET))
                {
                    self.nested.entry((source, property, value)).or_default().push(triple.subject);
                }
            }
        }
    }

    /// Whether the triple annotates the ontology, an axiom or an annotation. The ontology's IRI may
    /// also be an individual, with facts.
    fn is_annotation(&self, triple: &Triple, header: Option<NameId>) -> bool {
        let &Triple { subject, predicate, .. } = triple;
        let kinds = self.reader.kinds;
        let is_fact = || {
            !kinds.has(EntityKind::AnnotationProperty, predicate)
                && (kinds.has(EntityKind::Individual, subject) || !kinds.is_guessed(predicate))
        };
        kinds.is_construct(subject)
            && !kinds.is_keyword(predicate)
            && self.annotations.contains_key(&subject)
            && !(Some(subject) == header && is_fact())
    }

    /// Takes the annotations, so that nodes which annotate each other in a cycle end.
    fn annotations_of(&mut self, node: NameId, depth: usize) -> Result<Vec<Annotation>, Malformed> {
        if depth > MAX_NESTING {
            return Err(Malformed::TooDeep);
        }
        let mut all = Vec::new();
        for (property, value) in
            self.annotations.get_mut(&node).map(std::mem::take).unwrap_or_default()
        {
            let mut annotations = Vec::new();
            for inner in self.nested.remove(&(node, property, value)).unwrap_or_default() {
                annotations.extend(self.annotations_of(inner, depth + 1)?);
            }
            all.push(Annotation { property, value, annotations });
        }
        Ok(all)
    }

    /// Adds what the triple states. Returns whether that was a plain fact, which the axiom restates.
    fn add(&mut self, position: usize, triple: &Triple) -> Result<bool, Diagnostic> {
        let axioms = self.reader.axioms(triple);
        while let Some((kind, message)) = self.reader.notes.pop() {
            self.note(kind, message, triple.line);
        }
        let axioms = match axioms {
            Ok(axioms) if axioms.is_empty() => return Ok(false),
            Ok(axioms) => axioms,
            Err(cause) => return self.leave_out(triple, cause).map(|()| false),
        };
        self.reader.used.insert(position);
        let is_plain = super::reverse::plain_fact(self.reader.terms, &axioms[0])
            == Some((triple.subject, triple.predicate, triple.object));
        let (mut line, mut annotations) = (triple.line, Vec::new());
        if !is_plain
            && is_structural(self.reader.terms, triple)
            && self.annotations.contains_key(&triple.subject)
        {
            line = self
                .reader
                .graph
                .about(triple.subject)
                .fold(line, |line, (_, part)| line.min(part.line));
            annotations =
                self.annotations_of(triple.subject, 0).map_err(|cause| refusal(&cause, line))?;
        }
        self.insert(axioms, annotations, line);
        Ok(is_plain)
    }

    fn insert(&mut self, mut axioms: Axioms, annotations: Vec<Annotation>, line: u32) {
        let source = Source { document: self.document, line };
        while axioms.len() > 1 {
            self.mapped.push((axioms.remove(0), annotations.clone(), source));
        }
        if let Some(last) = axioms.pop() {
            self.mapped.push((last, annotations, source));
        }
    }

    /// Reads each `owl:Axiom` as the triple that it repeats. The ontology merges the two, even
    /// where a writer has copied the blank nodes or omitted the triple itself.
    fn add_reified(&mut self) -> Result<(), Diagnostic> {
        let triples = self.reader.graph.triples;
        for triple in triples.iter().filter(|triple| triple.predicate == OWL_ANNOTATED_SOURCE) {
            match self.reified(triple) {
                Ok(()) => {}
                Err(Malformed::Shape(cause)) => {
                    self.discard(triple.subject);
                    self.note(
                        UNUSED_ANNOTATION,
                        format!("the annotations of an axiom are not kept: {cause}"),
                        triple.line,
                    );
                }
                Err(cause) => return Err(refusal(&cause, triple.line)),
            }
        }
        Ok(())
    }

    fn reified(&mut self, &Triple { subject: node, line, .. }: &Triple) -> Result<(), Malformed> {
        let source = self.reader.required(node, OWL_ANNOTATED_SOURCE)?;
        let property = self.reader.required(node, OWL_ANNOTATED_PROPERTY)?;
        let object = self.reader.required(node, OWL_ANNOTATED_TARGET)?;
        let (subject, predicate) =
            (self.reader.name(source, "a subject")?, self.reader.name(property, "a property")?);
        if self.annotations.contains_key(&subject) && !self.reader.kinds.is_keyword(predicate) {
            return Ok(());
        }
        let axioms = self.reader.axioms(&Triple { subject, predicate, object, line })?;
        let annotations = self.annotations_of(node, 0)?;
        self.insert(axioms, annotations, line);
        Ok(())
    }

    /// Reports each node with structural triples that no axiom took, outermost nodes first.
    fn report_unused(&mut self) -> Result<(), Diagnostic> {
        let (terms, triples) = (self.reader.terms, self.reader.graph.triples);
        let unused =
            self.reader.used.zeroes().filter(|&position| is_structural(terms, &triples[position]));
        let mut unused: Vec<_> = unused.collect();
        let inner: HashSet<_> = unused.iter().map(|&position| triples[position].object).collect();
        unused.sort_by_key(|&position| inner.contains(&Term::Name(triples[position].subject)));
        for position in unused {
            let triple = &triples[position];
            if self.reader.is_used(position) {
                continue;
            }
            if self.says_nothing(triple) {
                let message =
                    format!("`{}` is part of no axiom, and says nothing", self.spell(triple));
                self.note("unused expression", message, triple.line);
            } else {
                let cause = "it is part of no complete axiom or expression of OWL 2";
                self.leave_out(triple, Malformed::Shape(cause.into()))?;
            }
            self.discard(triple.subject);
        }
        Ok(())
    }

    /// Whether the triple's node has only types, or is a whole expression that nothing uses.
    fn says_nothing(&mut self, &Triple { subject, .. }: &Triple) -> bool {
        let (reader, node) = (&mut self.reader, Term::Name(subject));
        let is_untouched =
            reader.graph.about(subject).all(|(position, _)| !reader.is_used(position));
        let has_only_types =
            reader.graph.about(subject).all(|(_, triple)| triple.predicate == RDF_TYPE);
        has_only_types
            || is_untouched
                && !is_named(reader.terms, subject)
                && (reader.concept(node).is_ok()
                    || reader.range(node).is_ok()
                    || reader.role(node).is_ok())
    }

    fn report_unused_annotations(&mut self) {
        let unused = self
            .annotations
            .iter()
            .filter(|(node, all)| !all.is_empty() && !self.discarded.contains(*node));
        let lines =
            unused.filter_map(|(&node, _)| Some(self.reader.graph.about(node).next()?.1.line));
        for line in lines.collect::<Vec<_>>() {
            self.note(
                UNUSED_ANNOTATION,
                "these annotations belong to no axiom, and are not kept".into(),
                line,
            );
        }
    }

    /// Warns of a malformed axiom, or fails if it is beyond the limits.
    fn leave_out(&mut self, triple: &Triple, cause: Malformed) -> Result<(), Diagnostic> {
        let Malformed::Shape(cause) = cause else { return Err(refusal(&cause, triple.line)) };
        let message = format!("`{}` is left out: {cause}", self.spell(triple));
        self.warnings.push(Warning::left_out(
            MALFORMED_AXIOM,
            Diagnostic::new(message).on_line(triple.line),
        ));
        let ends = [Some(triple.subject), triple.object.as_name()];
        ends.into_iter().flatten().for_each(|node| self.discard(node));
        Ok(())
    }

    /// Marks the structure under a node as dealt with, so that one fault gives one warning.
    fn discard(&mut self, node: NameId) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if !self.discarded.insert(node) {
                continue;
            }
            for (position, triple) in self.reader.graph.about(node) {
                self.reader.used.insert(position);
                pending.extend(
                    triple.object.as_name().filter(|&inner| !is_named(self.reader.terms, inner)),
                );
            }
        }
    }

    fn note(&mut self, kind: &'static str, message: String, line: u32) {
        self.warnings.push(Warning::note(kind, Diagnostic::new(message).on_line(line)));
    }

    fn spell(&self, triple: &Triple) -> String {
        let terms = [Term::Name(triple.subject), Term::Name(triple.predicate), triple.object];
        terms.map(|term| show(self.reader.terms, term)).join(" ")
    }
}

fn refusal(cause: &Malformed, line: u32) -> Diagnostic {
    Diagnostic::new(cause.to_string()).on_line(line)
}
