//! RDF/XML: <https://www.w3.org/TR/rdf-syntax-grammar/#section-Infoset-Grammar>.
//!
//! It is read straight from XML events, without recursion. That gives each triple the line of its
//! start tag, notices a truncated file, and interns names without a string for each.

use std::rc::Rc;

use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::errors::Error as XmlError;
use quick_xml::events::{BytesStart, Event};
use smallvec::SmallVec;

use super::xml_namespaces::{self as xml, Attributes, Namespaces};
use super::{Sink, xml_literal};
use crate::model::vocabulary::*;
use crate::model::{DatatypeId, NameId, Term};
use crate::syntax::iri::resolve;
use crate::{Diagnostic, Error, Warning};

/// The entities of `text` must have been expanded.
pub(in crate::syntax) fn parse(text: &str, base: &str, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        reader,
        sink,
        line: 1,
        open: Vec::new(),
        scope: Scope { namespaces: 0, base: base.into(), language: None },
        namespaces: Namespaces::new(),
        names: HashMap::new(),
        text: String::new(),
    };
    let mut counted = 0;
    loop {
        let position = text.len().min(parser.reader.buffer_position() as usize);
        let event = parser.reader.read_event();
        if !matches!(event, Ok(Event::End(_) | Event::Text(_))) {
            let passed = &text.as_bytes()[counted..position];
            parser.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            counted = position;
        }
        match event {
            Ok(Event::Start(element)) => parser.start(&element)?,
            Ok(Event::End(_)) => parser.end()?,
            Ok(Event::Text(content)) if parser.takes_text(&content) => {
                let content = content.unescape().map_err(|error| parser.invalid(error))?;
                parser.content(&content);
            }
            Ok(Event::CData(content)) => parser.content(&String::from_utf8_lossy(&content)),
            Ok(Event::Eof) if parser.open.is_empty() => return Ok(()),
            Ok(Event::Eof) | Err(XmlError::Syntax(_)) => {
                let message =
                    "the XML ends inside an element: the file is truncated, or a tag is not closed";
                return Err(Diagnostic::new(message).on_line(parser.line).into());
            }
            Ok(_) => {}
            Err(error) => return Err(parser.invalid(error).into()),
        }
    }
}

/// What the name of an element or attribute means.
#[derive(Clone, Copy, PartialEq)]
enum Name {
    Rdf,
    Description,
    Li,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    Iri(NameId),
}

/// What an element inherits.
#[derive(Clone)]
struct Scope {
    namespaces: usize,
    base: Rc<str>,
    language: Option<Rc<str>>,
}

/// A triple that waits for its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: NameId,
    predicate: NameId,
    line: u32,
    /// The `rdf:ID` under which it is reified.
    statement: Option<NameId>,
}

/// What an open element expects inside.
enum Content {
    Nodes,
    Properties {
        subject: NameId,
        items: u32,
    },
    /// Text, or one node.
    Object {
        edge: Edge,
        datatype: Option<NameId>,
    },
    /// The rest of a list, which `edge` points to.
    Collection {
        edge: Edge,
    },
    /// Nothing more. Another node is tolerated as another object.
    Done {
        edge: Edge,
    },
}

/// The attributes of an element, by their part in the grammar.
#[derive(Default)]
struct Parts<'a> {
    /// From `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    node: Option<NameId>,
    id: Option<NameId>,
    datatype: Option<NameId>,
    parse_type: Option<&'a str>,
    properties: SmallVec<[(NameId, Term); 2]>,
}

struct Parser<'a, 's> {
    reader: Reader<&'a [u8]>,
    sink: &'a mut Sink<'s>,
    line: u32,
    /// Each open element, with the scope around it if it has its own.
    open: Vec<(Content, Option<Scope>)>,
    scope: Scope,
    namespaces: Namespaces,
    /// The meaning of qualified names under the current namespaces.
    names: HashMap<Box<str>, Name>,
    /// The text of the innermost open property.
    text: String,
}

impl Parser<'_, '_> {
    fn invalid(&self, cause: impl ToString) -> Diagnostic {
        Diagnostic::new(format!("invalid RDF/XML: {}", cause.to_string())).on_line(self.line)
    }

    fn start(&mut self, element: &BytesStart<'_>) -> Result<(), Error> {
        let attributes = xml::attributes(element).map_err(|cause| self.invalid(cause))?;
        let outer = self.enter(&attributes);
        let tag = xml::as_text(element.name().into_inner()).map_err(|cause| self.invalid(cause))?;
        let name = self.name(tag)?;
        if self.open.is_empty() && name == Name::Rdf {
            self.open.push((Content::Nodes, outer));
            return Ok(());
        }
        let parts = self.parts(&attributes)?;
        let content = match (self.open.last_mut(), name) {
            (Some((Content::Properties { subject, .. }, _)), Name::Iri(predicate)) => {
                let subject = *subject;
                self.property(subject, predicate, &parts)?
            }
            (Some((Content::Properties { subject, items }, _)), Name::Li) => {
                *items += 1;
                let (subject, predicate) =
                    (*subject, self.sink.terms.iri(&format!("{RDF}_{items}")));
                self.property(subject, predicate, &parts)?
            }
            (Some((Content::Properties { .. }, _)), _) => {
                return Err(self
                    .invalid(format!("<{tag}> stands where a property belongs"))
                    .into());
            }
            (_, Name::Iri(class)) => Some(self.node(Some(class), &parts)?),
            (_, Name::Description) => Some(self.node(None, &parts)?),
            _ => return Err(self.invalid(format!("<{tag}> stands where a node belongs")).into()),
        };
        match content {
            Some(content) => self.open.push((content, outer)),
            None => self.leave(outer),
        }
        Ok(())
    }

    fn node(&mut self, class: Option<NameId>, parts: &Parts<'_>) -> Result<Content, Error> {
        let subject = parts.node.or(parts.id).unwrap_or_else(|| self.sink.unlabelled());
        self.attach(subject)?;
        if let Some(class) = class {
            self.sink.push(subject, RDF_TYPE, Term::Name(class), self.line)?;
        }
        self.describe(subject, parts)?;
        Ok(Content::Properties { subject, items: 0 })
    }

    /// Makes a node the object of the property, or the next item of the list, that is open.
    fn attach(&mut self, node: NameId) -> Result<(), Error> {
        let Some((content, _)) = self.open.last_mut() else { return Ok(()) };
        match *content {
            Content::Object { edge, .. } | Content::Done { edge } => {
                *content = Content::Done { edge };
                let before = std::mem::take(&mut self.text);
                self.content(&before);
                self.emit(edge, Term::Name(node))
            }
            Content::Collection { edge } => {
                let (cell, line) = (self.sink.unlabelled(), self.line);
                let rest = Edge { subject: cell, predicate: RDF_REST, line, statement: None };
                *content = Content::Collection { edge: rest };
                self.emit(edge, Term::Name(cell))?;
                self.sink.push(cell, RDF_FIRST, Term::Name(node), line)
            }
            Content::Nodes | Content::Properties { .. } => Ok(()),
        }
    }

    /// Opens a property element; or reads all of it, if it holds an XML literal.
    fn property(
        &mut self,
        subject: NameId,
        predicate: NameId,
        parts: &Parts<'_>,
    ) -> Result<Option<Content>, Error> {
        let edge = Edge { subject, predicate, line: self.line, statement: parts.id };
        Ok(Some(match parts.parse_type {
            Some("Collection") => Content::Collection { edge },
            Some("Resource") => {
                Content::Properties { subject: self.object(edge, parts)?, items: 0 }
            }
            Some(_) => {
                let value = xml_literal::read(&mut self.reader, &mut self.namespaces);
                let value = value.map_err(|cause| self.invalid(cause))?;
                let literal = self.sink.terms.typed(&value, DatatypeId(RDF_XML_LITERAL));
                return self.emit(edge, Term::Literal(literal)).map(|()| None);
            }
            None if parts.node.is_some() || !parts.properties.is_empty() => {
                self.object(edge, parts)?;
                Content::Done { edge }
            }
            None => Content::Object { edge, datatype: parts.datatype },
        }))
    }

    /// The object that the attributes of a property element describe.
    fn object(&mut self, edge: Edge, parts: &Parts<'_>) -> Result<NameId, Error> {
        let object = parts.node.unwrap_or_else(|| self.sink.unlabelled());
        self.emit(edge, Term::Name(object))?;
        self.describe(object, parts)?;
        Ok(object)
    }

    fn describe(&mut self, subject: NameId, parts: &Parts<'_>) -> Result<(), Error> {
        parts
            .properties
            .iter()
            .try_for_each(|&(p, value)| self.sink.push(subject, p, value, self.line))
    }

    fn takes_text(&self, text: &[u8]) -> bool {
        matches!(self.open.last(), Some((Content::Object { .. }, _)))
            || !text.trim_ascii().is_empty()
    }

    fn content(&mut self, text: &str) {
        match self.open.last() {
            Some((Content::Object { .. }, _)) => self.text.push_str(text),
            _ if text.trim().is_empty() => {}
            _ => {
                let start: String = text.trim().chars().take(40).collect();
                let message =
                    format!("the text {start:?} stands where RDF/XML allows only elements");
                let problem = Diagnostic::new(message).on_line(self.line);
                self.sink.warnings.push(Warning::left_out("stray XML", problem));
            }
        }
    }

    fn end(&mut self) -> Result<(), Error> {
        let Some((content, outer)) = self.open.pop() else { return Ok(()) };
        match content {
            Content::Object { edge, datatype } => {
                let mut text = std::mem::take(&mut self.text);
                let literal = self.literal(&text, datatype);
                text.clear();
                self.text = text;
                self.emit(edge, literal)?;
            }
            Content::Collection { edge } => self.emit(edge, Term::Name(RDF_NIL))?,
            _ => {}
        }
        self.leave(outer);
        Ok(())
    }

    fn literal(&mut self, text: &str, datatype: Option<NameId>) -> Term {
        Term::Literal(match (datatype, &self.scope.language) {
            (None | Some(RDF_LANG_STRING | RDF_PLAIN_LITERAL), Some(language)) => {
                self.sink.terms.tagged(text, language)
            }
            _ => self.sink.terms.typed(text, DatatypeId(datatype.unwrap_or(XSD_STRING))),
        })
    }

    fn emit(&mut self, edge: Edge, object: Term) -> Result<(), Error> {
        self.sink.push(edge.subject, edge.predicate, object, edge.line)?;
        let Some(statement) = edge.statement else { return Ok(()) };
        let class = self.sink.terms.iri(&format!("{RDF}Statement"));
        let [class, subject, predicate] = [class, edge.subject, edge.predicate].map(Term::Name);
        for (part, value) in
            [("type", class), ("subject", subject), ("predicate", predicate), ("object", object)]
        {
            let part = self.sink.terms.iri(&format!("{RDF}{part}"));
            self.sink.push(statement, part, value, edge.line)?;
        }
        Ok(())
    }

    /// Applies `xmlns`, `xml:base` and `xml:lang`. If there are any, returns the scope to go back to.
    fn enter(&mut self, attributes: &Attributes<'_>) -> Option<Scope> {
        attributes.iter().find(|(name, _)| name.starts_with("xml"))?;
        let outer = self.scope.clone();
        for (name, value) in attributes {
            match *name {
                "xml:base" => self.scope.base = resolve(&outer.base, value.trim()).into(),
                "xml:lang" => {
                    self.scope.language = (!value.is_empty()).then(|| value.trim().into())
                }
                _ => {}
            }
        }
        xml::declare(&mut self.namespaces, attributes);
        self.scope.namespaces = self.namespaces.len();
        if self.scope.namespaces != outer.namespaces {
            self.names.clear();
        }
        if self.open.is_empty() {
            for (prefix, namespace) in &self.namespaces {
                self.sink
                    .prefixes
                    .push((prefix.clone(), resolve(&self.scope.base, namespace).into()));
            }
        }
        Some(outer)
    }

    fn leave(&mut self, outer: Option<Scope>) {
        let Some(outer) = outer else { return };
        if self.namespaces.len() != outer.namespaces {
            self.namespaces.truncate(outer.namespaces);
            self.names.clear();
        }
        self.scope = outer;
    }

    fn parts<'v>(&mut self, attributes: &'v Attributes<'_>) -> Result<Parts<'v>, Diagnostic> {
        let mut parts = Parts::default();
        for (key, value) in attributes.iter().filter(|(key, _)| !key.starts_with("xml")) {
            // The first version of RDF/XML let its own attributes go without a prefix.
            let unprefixed = if key.contains(':') { None } else { syntax_name(key) };
            match unprefixed.map_or_else(|| self.name(key), Ok)? {
                Name::About | Name::Resource | Name::NodeId if parts.node.is_some() => {
                    return Err(
                        self.invalid(format!("`{key}` names a node that already has a name"))
                    );
                }
                Name::About | Name::Resource => parts.node = Some(self.reference(value)),
                Name::NodeId => parts.node = Some(self.sink.terms.blank(self.sink.document, value)),
                Name::Id => parts.id = Some(self.reference(&format!("#{}", value.trim()))),
                Name::Datatype => parts.datatype = Some(self.reference(value)),
                Name::ParseType => parts.parse_type = Some(value),
                Name::Iri(RDF_TYPE) => {
                    parts.properties.push((RDF_TYPE, Term::Name(self.reference(value))))
                }
                Name::Iri(property) => parts.properties.push((property, self.literal(value, None))),
                Name::Rdf | Name::Description | Name::Li => {
                    return Err(self.invalid(format!("`{key}` cannot be an attribute")));
                }
            }
        }
        Ok(parts)
    }

    fn reference(&mut self, reference: &str) -> NameId {
        self.sink.iri(&resolve(&self.scope.base, reference.trim_ascii()), self.line)
    }

    fn name(&mut self, qualified: &str) -> Result<Name, Diagnostic> {
        if let Some(&name) = self.names.get(qualified) {
            return Ok(name);
        }
        let (prefix, local) = xml::split(qualified);
        let namespace =
            xml::namespace(&self.namespaces, prefix).map_err(|cause| self.invalid(cause))?;
        let name = match syntax_name(local).filter(|_| namespace == RDF) {
            Some(name) => name,
            None if namespace.is_empty() => {
                let message = format!("`{local}` has no namespace, and is read as <#{local}>");
                let problem = Diagnostic::new(message).on_line(self.line);
                self.sink.warnings.push(Warning::note("name without a namespace", problem));
                Name::Iri(self.reference(&format!("#{local}")))
            }
            None => Name::Iri(self.reference(&format!("{namespace}{local}"))),
        };
        self.names.insert(qualified.into(), name);
        Ok(name)
    }
}

/// The meaning of a local name in the RDF namespace, if the grammar gives it one.
fn syntax_name(local: &str) -> Option<Name> {
    Some(match local {
        "RDF" => Name::Rdf,
        "Description" => Name::Description,
        "li" => Name::Li,
        "about" => Name::About,
        "ID" => Name::Id,
        "nodeID" => Name::NodeId,
        "resource" => Name::Resource,
        "datatype" => Name::Datatype,
        "parseType" => Name::ParseType,
        "type" => Name::Iri(RDF_TYPE),
        _ => return None,
    })
}
