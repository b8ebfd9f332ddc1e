//! OWL/XML: <https://www.w3.org/TR/owl2-xml-serialization/>, with the rules of the OWL API. The
//! grammar of axioms is in [`structure`].
//!
//! The text has no entities left but XML's own. Text that is not XML is an error; an element that
//! is not OWL costs only the axiom that holds it.

use std::borrow::Cow;

use oxiri::Iri;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::lexical::{Fault, Lines, Stop, excerpt};
use super::scope::Scope;
use super::structure::{self, Item, Tag, Tree};
use super::{Interner, Parsed};
use crate::model::vocabulary::{RDF_LANG_STRING, RDF_PLAIN_LITERAL};
use crate::model::{DatatypeId, DocumentId, LiteralId, NameId};
use crate::{Control, Error};

/// Reads a document whose own IRI is `base`; `document` keeps the blank nodes of different files apart.
pub(crate) fn parse(
    text: &str,
    path: &str,
    base: &str,
    document: DocumentId,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Parsed, Error> {
    let mut parser = Parser {
        text,
        reader: Reader::from_str(text),
        offset: 0,
        document,
        scope: Scope::document(document, terms, None),
        base: base.into(),
        tree: Tree::default(),
        flaw: None,
        parsed: Parsed::default(),
    };
    parser.parsed.document.path = path.into();
    parser.document(control).map_err(|stop| stop.in_document(text, path))?;
    Ok(parser.parsed)
}

struct Parser<'t, 'a> {
    text: &'t str,
    reader: Reader<&'t [u8]>,
    /// Where the last event starts.
    offset: usize,
    document: DocumentId,
    scope: Scope<'a>,
    base: String,
    tree: Tree<'t>,
    /// The first thing that is wrong with the current statement.
    flaw: Option<Fault>,
    parsed: Parsed,
}

/// A start tag.
struct Element<'t> {
    /// Without its prefix.
    name: &'t str,
    /// The text after the name.
    attributes: &'t str,
    offset: usize,
    is_empty: bool,
}

impl<'t> Element<'t> {
    fn attribute(&self, key: &str) -> Result<Option<Cow<'t, str>>, Fault> {
        let mut rest = self.attributes;
        while !rest.trim_ascii_start().is_empty() {
            let malformed = || {
                Fault::new(
                    self.offset,
                    format!("`{}` has a malformed attribute", excerpt(self.name)),
                )
            };
            let (name, value, after) = split_attribute(rest).ok_or_else(malformed)?;
            if name == key {
                return unescape(value, self.offset).map(Some);
            }
            rest = after;
        }
        Ok(None)
    }
}

/// The name and value of the first attribute, and the text after it.
fn split_attribute(text: &str) -> Option<(&str, &str, &str)> {
    let equals = text.bytes().position(|byte| byte == b'=')?;
    let quoted = text[equals + 1..].trim_ascii_start();
    let quote = quoted.bytes().next().filter(|quote| b"\"'".contains(quote))?;
    let end = 1 + memchr::memchr(quote, &quoted.as_bytes()[1..])?;
    Some((text[..equals].trim_ascii(), &quoted[1..end], &quoted[end + 1..]))
}

fn unescape(text: &str, offset: usize) -> Result<Cow<'_, str>, Fault> {
    quick_xml::escape::unescape(text).map_err(|_| {
        Fault::new(offset, format!("`{}` has an `&` that starts no known entity", excerpt(text)))
    })
}

impl<'t> Parser<'t, '_> {
    fn event(&mut self) -> Result<Event<'t>, Fault> {
        self.offset = self.reader.buffer_position() as usize;
        self.reader.read_event().map_err(|error| {
            Fault::new(self.reader.error_position() as usize, format!("malformed XML: {error}"))
        })
    }

    /// The text of the last event.
    fn raw(&self) -> &'t str {
        self.text.get(self.offset..self.reader.buffer_position() as usize).unwrap_or_default()
    }

    fn truncated(&self) -> Fault {
        Fault::new(self.text.len(), "the file ends before `</Ontology>`; it may be truncated")
    }

    fn start_tag(&self, start: &BytesStart<'_>, is_empty: bool) -> Element<'t> {
        let inside = self.raw().get(1..=start.len()).unwrap_or_default();
        let (name, attributes) = inside.split_at_checked(start.name().0.len()).unwrap_or_default();
        let name =
            name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..]);
        Element { name, attributes, offset: self.offset, is_empty }
    }

    /// The next child of the open element, or `None` at its end.
    fn child(&mut self) -> Result<Option<Element<'t>>, Fault> {
        loop {
            match self.event()? {
                Event::Start(start) => return Ok(Some(self.start_tag(&start, false))),
                Event::Empty(start) => return Ok(Some(self.start_tag(&start, true))),
                Event::End(_) => return Ok(None),
                Event::Eof => return Err(self.truncated()),
                _ => {}
            }
        }
    }

    /// The text up to the element's end. Markup in it, as in an XML literal, stays as it is.
    fn content(&mut self, element: &Element<'_>) -> Result<Cow<'t, str>, Fault> {
        let (mut content, mut depth) = (Cow::Borrowed(""), usize::from(!element.is_empty));
        while depth > 0 {
            let event = self.event()?;
            let raw = self.raw();
            match event {
                Event::Eof => return Err(self.truncated()),
                Event::Text(_) if depth == 1 => content += unescape(raw, self.offset)?,
                Event::CData(data) => {
                    content += raw
                        .get("<![CDATA[".len()..)
                        .and_then(|rest| rest.get(..data.len()))
                        .unwrap_or_default()
                }
                Event::Comment(_) => {}
                Event::End(_) if depth == 1 => depth = 0,
                _ => {
                    depth += usize::from(matches!(event, Event::Start(_)));
                    depth -= usize::from(matches!(event, Event::End(_)));
                    content += raw;
                }
            }
        }
        Ok(content)
    }

    fn document(&mut self, control: &Control) -> Result<(), Stop> {
        let root = self.child()?.filter(|root| root.name == "Ontology");
        let root =
            root.ok_or_else(|| Fault::new(self.offset, "the root element is not `Ontology`"))?;
        self.header(&root)?;
        let mut lines = Lines::new(self.text);
        while !root.is_empty
            && let Some(element) = self.child()?
        {
            control.check()?;
            let line = lines.at(element.offset);
            if let Some(fault) = self.statement(&element, line)? {
                self.parsed.warnings.push(fault.left_out(&self.parsed.document.path, line));
            }
        }
        loop {
            match self.event()? {
                Event::Eof => return Ok(()),
                Event::Start(_) | Event::Empty(_) => {
                    return Err(Fault::new(self.offset, "there is more after `</Ontology>`").into());
                }
                _ => {}
            }
        }
    }

    fn header(&mut self, root: &Element<'_>) -> Result<(), Fault> {
        let (iri, version) = (root.attribute("ontologyIRI")?, root.attribute("versionIRI")?);
        if let Some(base) = root.attribute("xml:base")?.or_else(|| iri.clone()) {
            self.base = resolve(&self.base, &base).into();
        }
        self.parsed.document.iri = iri.map(|iri| self.iri(&iri));
        self.parsed.document.version = version.map(|iri| self.iri(&iri));
        if let Some(iri) = self.parsed.document.iri {
            self.scope.default_prefix_from(iri);
        }
        Ok(())
    }

    /// Reads a child of the root, and returns why it cannot be used, if so.
    fn statement(&mut self, element: &Element<'t>, line: u32) -> Result<Option<Fault>, Fault> {
        if element.name == "Prefix" {
            let prefix = element.attribute("name")?.unwrap_or_default();
            let namespace = self.required(element, "IRI")?;
            let namespace = resolve(&self.base, &namespace);
            self.scope.declare_prefix(&prefix, &namespace);
            self.parsed.document.prefixes.push((prefix.into(), namespace.into()));
            self.content(element)?;
            return self.flaw.take().map_or(Ok(None), Err);
        }
        self.tree.clear();
        self.element(element)?;
        if self.flaw.is_some() || self.tree.is_empty() {
            return Ok(self.flaw.take());
        }
        Ok(structure::add_statement(&self.tree, line, &mut self.scope, &mut self.parsed).err())
    }

    /// Adds an element to the tree, which bounds the recursion.
    fn element(&mut self, element: &Element<'t>) -> Result<(), Fault> {
        let has_base =
            element.attributes.len() > "xml:base".len() && element.attributes.contains("xml:base");
        let base = if has_base { element.attribute("xml:base")? } else { None };
        let outer = base.map(|base| {
            let inner = resolve(&self.base, &base).into();
            std::mem::replace(&mut self.base, inner)
        });
        match Tag::named(element.name) {
            Some(tag) => self.constructor(tag, element)?,
            None => self.leaf(element)?,
        }
        if let Some(outer) = outer {
            self.base = outer;
        }
        Ok(())
    }

    fn constructor(&mut self, tag: Tag, element: &Element<'t>) -> Result<(), Fault> {
        self.tree.open(Item::Element(tag), element.offset)?;
        if let Some(first) = self.first_operand(tag, element)? {
            self.tree.leaf(first, element.offset);
        }
        while !element.is_empty
            && tag != Tag::Import
            && let Some(child) = self.child()?
        {
            self.element(&child)?;
        }
        self.tree.close();
        Ok(())
    }

    /// The operand that is an attribute or the text, and no child.
    fn first_operand(
        &mut self,
        tag: Tag,
        element: &Element<'t>,
    ) -> Result<Option<Item<'t>>, Fault> {
        if tag == Tag::Import {
            let iri = self.content(element)?;
            return Ok(Some(Item::Name(self.iri(&iri))));
        }
        if tag.entity_kind().is_some() || matches!(tag, Tag::Variable | Tag::BuiltInAtom) {
            return Ok(match element.attribute("IRI")? {
                Some(iri) => Some(Item::Name(self.iri(&iri))),
                None => {
                    element.attribute("abbreviatedIRI")?.and_then(|name| self.abbreviated(&name))
                }
            });
        }
        let count = element.attribute("cardinality")?;
        let digits = count.as_deref().map(|count| count.trim().trim_start_matches('+'));
        let digits = digits
            .filter(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()));
        Ok(digits.map(|digits| Item::Number(digits.parse().ok())))
    }

    /// An element that functional syntax has no keyword for.
    fn leaf(&mut self, element: &Element<'t>) -> Result<(), Fault> {
        if element.name == "FacetRestriction" {
            return self.facet(element);
        }
        let content = self.content(element)?;
        let item = match element.name {
            "Literal" => Some(Item::Literal(self.literal(element, &content)?)),
            "IRI" => Some(Item::Name(self.iri(&content))),
            "AbbreviatedIRI" => self.abbreviated(&content),
            "AnonymousIndividual" => {
                let label = self.required(element, "nodeID")?;
                Some(Item::Name(
                    self.scope.terms.blank(self.document, label.trim_start_matches("_:")),
                ))
            }
            unknown => {
                self.flaw.get_or_insert_with(|| Fault::new(element.offset, Tag::unknown(unknown)));
                None
            }
        };
        if let Some(item) = item {
            self.tree.leaf(item, element.offset);
        }
        Ok(())
    }

    /// A facet and its value are two operands of the restriction around them.
    fn facet(&mut self, element: &Element<'t>) -> Result<(), Fault> {
        let facet = self.required(element, "facet")?;
        let facet = self.iri(&facet);
        self.tree.leaf(Item::Name(facet), element.offset);
        while !element.is_empty
            && let Some(child) = self.child()?
        {
            if child.name == "FacetRestriction" {
                return Err(Fault::new(child.offset, "a facet cannot hold another"));
            }
            self.leaf(&child)?;
        }
        Ok(())
    }

    fn literal(&mut self, element: &Element<'_>, text: &str) -> Result<LiteralId, Fault> {
        let language = element.attribute("xml:lang")?.unwrap_or_default();
        Ok(match element.attribute("datatypeIRI")?.map(|iri| self.iri(&iri)) {
            Some(datatype)
                if language.is_empty()
                    && !matches!(datatype, RDF_PLAIN_LITERAL | RDF_LANG_STRING) =>
            {
                self.scope.terms.typed(text, DatatypeId(datatype))
            }
            _ => self.scope.plain_literal(text, &language),
        })
    }

    fn required(&mut self, element: &Element<'t>, key: &str) -> Result<Cow<'t, str>, Fault> {
        let value = element.attribute(key)?;
        if value.is_none() {
            let message = format!("`{}` lacks the attribute `{key}`", element.name);
            self.flaw.get_or_insert(Fault::new(element.offset, message));
        }
        Ok(value.unwrap_or_default())
    }

    fn iri(&mut self, reference: &str) -> NameId {
        self.scope.terms.iri(&resolve(&self.base, reference.trim_ascii()))
    }

    fn abbreviated(&mut self, name: &str) -> Option<Item<'t>> {
        let name = self.scope.resolve(name.trim_ascii(), self.offset, &[]);
        name.map_err(|fault| self.flaw.get_or_insert(fault)).ok().map(Item::Name)
    }
}

/// Resolves a reference against a base. The OWL API shortens an IRI by cutting off the base, so
/// what looks like the rest of such an IRI is appended, also where RFC 3986 says otherwise.
fn resolve<'r>(base: &str, reference: &'r str) -> Cow<'r, str> {
    let scheme =
        reference.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
    if scheme.is_some_and(|end| end > 0 && reference.as_bytes()[end] == b':') {
        return reference.into();
    }
    let is_rest = match reference.as_bytes() {
        [b'#', ..] => return [base.split('#').next().unwrap_or(base), reference].concat().into(),
        [b'.', ..] | [b'/', b'/', ..] => false,
        [b'/', ..] => !base.ends_with('/'),
        _ => base.ends_with(['#', '/']),
    };
    let resolved = (!is_rest).then(|| Iri::parse(base).ok()?.resolve(reference).ok()).flatten();
    resolved.map_or_else(|| [base, reference].concat(), Iri::into_inner).into()
}
