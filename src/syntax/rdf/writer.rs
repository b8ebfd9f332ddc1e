//! Writes an ontology as Turtle.

use std::io::{self, Write};

use super::STANDARD_PREFIXES;
use super::parse::is_forbidden_in_iri;
use super::reverse::{Describer, Description, Node};
use crate::model::vocabulary::{RDF_TYPE, XSD, XSD_STRING, is_reserved};
use crate::model::{Axiom, Document, Entity, EntityKind, LiteralId, NameId, Ontology, Term, Terms};

/// Writes all axioms with their annotations as one document. Since RDF needs them, it adds the
/// declarations that are missing.
pub(crate) fn write_turtle(ontology: &Ontology, out: &mut impl Write) -> io::Result<()> {
    let terms = ontology.terms();
    let mut writer = Writer { terms, out, prefixes: prefixes(ontology), subject: None };
    for (prefix, namespace) in &writer.prefixes {
        writeln!(writer.out, "@prefix {prefix}: <{namespace}> .")?;
    }
    let mut describer = Describer::new(terms);
    writer.descriptions(describer.header(&merged_header(ontology)))?;
    for declaration in missing_declarations(ontology) {
        writer.descriptions(describer.axiom(&declaration, &[]))?;
    }
    for (id, axiom) in ontology.axioms() {
        writer.descriptions(describer.axiom(axiom, ontology.annotations(id)))?;
    }
    writeln!(writer.out, " .")
}

/// The first document's name, with the annotations of all and the imports that were not merged in.
fn merged_header(ontology: &Ontology) -> Document {
    let all = || ontology.documents.iter();
    Document {
        imports: all()
            .flat_map(|d| &d.imports)
            .filter(|(_, found)| found.is_none())
            .copied()
            .collect(),
        annotations: all().flat_map(|document| &document.annotations).cloned().collect(),
        ..all().next().cloned().unwrap_or_default()
    }
}

fn missing_declarations(ontology: &Ontology) -> impl Iterator<Item = Axiom> {
    let terms = ontology.terms();
    let kinds = EntityKind::ALL.into_iter().filter(|&kind| kind != EntityKind::Individual);
    kinds
        .flat_map(|kind| ontology.signature().names(kind).map(move |name| Entity { kind, name }))
        .filter(|entity| !is_reserved(entity.name) && !terms.name(entity.name).starts_with(XSD))
        .map(Axiom::Declaration)
        .filter(|declaration| ontology.find(declaration).is_none())
}

/// The standard prefixes, and those of the files that Turtle can write and that clash with none.
fn prefixes(ontology: &Ontology) -> Vec<(&str, &str)> {
    let mut all = STANDARD_PREFIXES.to_vec();
    for (prefix, namespace) in ontology.documents.iter().flat_map(|document| &document.prefixes) {
        let is_legal = !prefix.starts_with(|c: char| !c.is_ascii_alphabetic())
            && is_simple_name(prefix)
            && crate::syntax::iri::has_scheme(namespace)
            && !namespace.bytes().any(is_forbidden_in_iri);
        if is_legal && all.iter().all(|(known, _)| known != prefix) {
            all.push((prefix, namespace));
        }
    }
    all
}

fn is_simple_name(name: &str) -> bool {
    !name.starts_with('-')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
}

struct Writer<'a, W> {
    terms: &'a Terms,
    out: &'a mut W,
    prefixes: Vec<(&'a str, &'a str)>,
    /// The subject of the statement that has not been closed yet.
    subject: Option<Node>,
}

impl<W: Write> Writer<'_, W> {
    fn descriptions(&mut self, descriptions: Vec<Description>) -> io::Result<()> {
        for (subject, properties) in descriptions {
            if matches!(subject, Node::Term(_)) && self.subject.as_ref() == Some(&subject) {
                write!(self.out, " ;\n    ")?;
            } else {
                write!(self.out, "{}", if self.subject.is_some() { " .\n" } else { "\n" })?;
                self.node(&subject)?;
                write!(self.out, " ")?;
                self.subject = Some(subject);
            }
            self.properties(&properties, " ;\n    ")?;
        }
        Ok(())
    }

    fn properties(&mut self, properties: &[(NameId, Node)], separator: &str) -> io::Result<()> {
        for (position, (predicate, object)) in properties.iter().enumerate() {
            write!(self.out, "{}", if position == 0 { "" } else { separator })?;
            match *predicate {
                RDF_TYPE => write!(self.out, "a")?,
                other => self.name(other)?,
            }
            write!(self.out, " ")?;
            self.node(object)?;
        }
        Ok(())
    }

    fn node(&mut self, node: &Node) -> io::Result<()> {
        match node {
            Node::Term(Term::Name(name)) => self.name(*name),
            Node::Term(Term::Literal(literal)) => self.literal(*literal),
            Node::Shared(number) => write!(self.out, "_:shared{number}"),
            Node::Blank(properties) if properties.is_empty() => write!(self.out, "[]"),
            Node::Blank(properties) => {
                write!(self.out, "[ ")?;
                self.properties(properties, " ; ")?;
                write!(self.out, " ]")
            }
            Node::List(items) => {
                write!(self.out, "(")?;
                for item in items {
                    write!(self.out, " ")?;
                    self.node(item)?;
                }
                write!(self.out, " )")
            }
        }
    }

    fn name(&mut self, name: NameId) -> io::Result<()> {
        if self.terms.is_blank(name) {
            return write!(self.out, "_:node{}", name.0);
        }
        let iri = self.terms.name(name);
        for (prefix, namespace) in &self.prefixes {
            if let Some(local) = iri.strip_prefix(namespace).filter(|local| is_simple_name(local)) {
                return write!(self.out, "{prefix}:{local}");
            }
        }
        write!(self.out, "<")?;
        for byte in iri.bytes() {
            if is_forbidden_in_iri(byte) {
                write!(self.out, "\\u{byte:04X}")?;
            } else {
                self.out.write_all(&[byte])?;
            }
        }
        write!(self.out, ">")
    }

    fn literal(&mut self, literal: LiteralId) -> io::Result<()> {
        let literal = self.terms.literal(literal);
        write!(self.out, "{}", oxrdf::LiteralRef::new_simple_literal(literal.lexical))?;
        match literal.language {
            Some(language) => {
                write!(self.out, "@{}", language.replace(|c: char| !c.is_ascii_alphanumeric(), "-"))
            }
            None if literal.datatype.0 == XSD_STRING => Ok(()),
            None => {
                write!(self.out, "^^")?;
                self.name(literal.datatype.0)
            }
        }
    }
}
