//! The clauses that say nothing logical.

use super::Mapper;
use super::clause::{Clause, Qualifiers, Reference, Value};
use super::logic::LOGICAL_QUALIFIERS;
use crate::model::vocabulary::{OWL, RDFS, XSD, XSD_STRING};
use crate::model::{Annotation, Axiom, DatatypeId, Entity, NameId, Term};
use crate::syntax::lexical::{Fault, OBO};

pub(super) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// The annotation property of a tag or a synonym's scope, as namespace and local name.
fn property_of(tag: &str) -> [&str; 2] {
    match tag {
        "name" => [RDFS, "label"],
        "comment" | "remark" => [RDFS, "comment"],
        "is_obsolete" => [OWL, "deprecated"],
        "def" => [OBO, "IAO_0000115"],
        "replaced_by" => [OBO, "IAO_0100001"],
        "expand_expression_to" => [OBO, "IAO_0000424"],
        "expand_assertion_to" => [OBO, "IAO_0000425"],
        "is_anti_symmetric" => [OBO, "IAO_0000427"],
        "namespace" => [OBO_IN_OWL, "hasOBONamespace"],
        "alt_id" => [OBO_IN_OWL, "hasAlternativeId"],
        "subset" => [OBO_IN_OWL, "inSubset"],
        "format-version" => [OBO_IN_OWL, "hasOBOFormatVersion"],
        "xref" | "xref_analog" => [OBO_IN_OWL, "hasDbXref"],
        "EXACT" | "exact_synonym" => [OBO_IN_OWL, "hasExactSynonym"],
        "NARROW" | "narrow_synonym" => [OBO_IN_OWL, "hasNarrowSynonym"],
        "BROAD" | "broad_synonym" => [OBO_IN_OWL, "hasBroadSynonym"],
        "RELATED" | "related_synonym" | "synonym" => [OBO_IN_OWL, "hasRelatedSynonym"],
        other => [OBO_IN_OWL, other],
    }
}

fn plain(property: NameId, value: Term) -> Annotation {
    Annotation { property, value, annotations: Vec::new() }
}

impl Mapper<'_, '_> {
    pub(super) fn tag_property(&mut self, tag: &str) -> NameId {
        self.terms.iri(&property_of(tag).concat())
    }

    fn with_text(&mut self, tag: &str, text: &str) -> Annotation {
        let literal = self.terms.typed(text, DatatypeId(XSD_STRING));
        plain(self.tag_property(tag), Term::Literal(literal))
    }

    fn with_flag(&mut self, tag: &str, flag: &str) -> Annotation {
        let boolean = DatatypeId(self.terms.iri(&format!("{XSD}boolean")));
        plain(self.tag_property(tag), Term::Literal(self.terms.typed(flag, boolean)))
    }

    fn with_name(&mut self, tag: &str, id: &str) -> Annotation {
        plain(self.tag_property(tag), Term::Name(self.name(id)))
    }

    fn assert(&mut self, subject: NameId, annotation: Annotation, line: u32) {
        let Annotation { property, value, annotations } = annotation;
        self.add(Axiom::AnnotationAssertion(property, subject, value), annotations, line);
    }

    /// Adds what the clause `tag: text` would say about the subject.
    pub(super) fn describe(&mut self, subject: NameId, tag: &str, text: &str, line: u32) {
        let annotation = self.with_text(tag, text);
        self.assert(subject, annotation, line);
    }

    pub(super) fn annotation(&mut self, clause: &Clause<'_>) -> Result<Annotation, Fault> {
        let (tag, mut value) = (clause.tag, clause.value());
        Ok(match tag {
            "def" | "expand_assertion_to" | "expand_expression_to" => self.sourced(tag, value)?,
            _ if tag.ends_with("synonym") => self.sourced(tag, value)?,
            "xref" | "xref_analog" => self.reference(value.reference(b"")?),
            "subset" => self.with_name(tag, &value.word()?),
            "property_value" | "relationship" => self.property_value(value)?,
            _ => match &*value.text() {
                flag @ ("true" | "false") if tag.starts_with("is_") || tag == "builtin" => {
                    self.with_flag(tag, flag)
                }
                text => self.with_text(tag, text),
            },
        })
    }

    /// `"text" SCOPE TYPE [references]`; only a synonym has the two words, and need not.
    fn sourced(&mut self, tag: &str, mut value: Value<'_>) -> Result<Annotation, Fault> {
        let mut annotation = self.with_text(tag, &value.quoted()?);
        while let Ok(word) = value.word() {
            match &*word {
                "EXACT" | "NARROW" | "BROAD" | "RELATED" => {
                    annotation.property = self.tag_property(&word)
                }
                other => annotation.annotations.push(self.with_name("hasSynonymType", other)),
            }
        }
        for reference in value.references()? {
            annotation.annotations.push(self.reference(reference));
        }
        Ok(annotation)
    }

    fn reference(&mut self, (id, description): Reference<'_>) -> Annotation {
        let annotations =
            description.map(|text| self.with_text("name", &text)).into_iter().collect();
        Annotation { annotations, ..self.with_text("xref", &id) }
    }

    /// `property identifier` or `property "text" datatype`
    fn property_value(&mut self, mut value: Value<'_>) -> Result<Annotation, Fault> {
        let property = self.name(&value.word()?);
        let is_quoted = value.is_quoted();
        let text = if is_quoted { value.quoted()? } else { value.word()? };
        let datatype = match value.word() {
            Ok(datatype) => self.name(&datatype),
            Err(_) if is_quoted => XSD_STRING,
            Err(_) => return Ok(plain(property, Term::Name(self.name(&text)))),
        };
        Ok(plain(property, Term::Literal(self.terms.typed(&text, DatatypeId(datatype)))))
    }

    pub(super) fn qualifier_annotations(&mut self, qualifiers: &Qualifiers<'_>) -> Vec<Annotation> {
        let others = qualifiers.iter().filter(|(key, _)| !LOGICAL_QUALIFIERS.contains(key));
        let annotate = |(key, text): &(&str, std::borrow::Cow<'_, str>)| {
            let annotation = self.with_text(key, text);
            if key.contains(':') { plain(self.name(key), annotation.value) } else { annotation }
        };
        others.map(annotate).collect()
    }

    /// An `alt_id` is an obsolete entity that was merged into this one.
    pub(super) fn merged(&mut self, into: Entity, id: &str, line: u32) {
        let name = self.name(id);
        self.add(Axiom::Declaration(Entity { name, ..into }), Vec::new(), line);
        let successor = plain(self.tag_property("replaced_by"), Term::Name(into.name));
        let reason = plain(self.name("IAO:0000231"), Term::Name(self.name("IAO:0000227")));
        for annotation in [self.with_flag("is_obsolete", "true"), successor, reason] {
            self.assert(name, annotation, line);
        }
    }
}
