//! Documents of frames.
//!
//! A property may be declared after its use, or in another file. So a document is read twice:
//! [`parse_header`] finds its imports and declarations, and [`parse`] reads all of it once the
//! declarations of every file are known.

use super::frame::Subject;
use super::keyword::{FRAMES, LISTS, SECTIONS};
use super::lexer::Kind;
use super::parser::Parser;
use crate::model::{Annotation, Axiom, DocumentId, EntityKind, NameId, Signature};
use crate::syntax::lexical::{Fault, Lines};
use crate::syntax::names::did_you_mean;
use crate::syntax::scope::Scope;
use crate::syntax::{Interner, Parsed};
use crate::{Control, Error};

/// The header and the declarations of a document.
pub(crate) fn parse_header(
    text: &str,
    path: &str,
    document: DocumentId,
    terms: Interner<'_>,
    control: &Control,
) -> Result<Parsed, Error> {
    Reader::run(text, path, Scope::document(document, terms, None), control, Reader::declaration)
}

/// The whole document. `declared` has the entities of all files, this one included.
pub(crate) fn parse(
    text: &str,
    path: &str,
    document: DocumentId,
    terms: Interner<'_>,
    declared: &Signature,
    control: &Control,
) -> Result<Parsed, Error> {
    Reader::run(
        text,
        path,
        Scope::document(document, terms, Some(declared)),
        control,
        Reader::frame,
    )
}

struct Reader<'t, 'a> {
    parser: Parser<'t, 'a>,
    lines: Lines<'t>,
    parsed: Parsed,
}

impl<'t, 'a> Reader<'t, 'a> {
    /// `frame` reads on from anything that is not part of the header.
    fn run(
        text: &'t str,
        path: &str,
        scope: Scope<'a>,
        control: &Control,
        frame: fn(&mut Self) -> Result<(), Fault>,
    ) -> Result<Parsed, Error> {
        let parser = Parser::new(text, 0, scope);
        let mut reader = Self { parser, lines: Lines::new(text), parsed: Parsed::default() };
        reader.parsed.document.path = path.into();
        while reader.parser.token.kind != Kind::End {
            control.check()?;
            let step = match reader.parser.token.heading() {
                Some("Prefix") => reader.prefix(),
                Some("Ontology") => reader.ontology(),
                Some("Import") => reader.import(),
                _ => frame(&mut reader),
            };
            step.map_err(|fault| fault.in_text(text).in_file(path))?;
        }
        Ok(reader.parsed)
    }

    fn line(&mut self) -> u32 {
        self.lines.at(self.parser.token.offset)
    }

    fn prefix(&mut self) -> Result<(), Fault> {
        self.parser.advance();
        let prefix = self.parser.token.text.strip_suffix(':');
        let prefix = prefix.ok_or_else(|| self.parser.unexpected("a prefix with its colon"))?;
        self.parser.advance();
        let namespace =
            self.parser.token.text.strip_prefix('<').and_then(|iri| iri.strip_suffix('>'));
        let namespace = namespace.ok_or_else(|| self.parser.unexpected("an IRI in `<>`"))?;
        self.parser.advance();
        self.parser.scope.declare_prefix(prefix, namespace);
        self.parsed.document.prefixes.push((prefix.into(), namespace.into()));
        Ok(())
    }

    fn ontology(&mut self) -> Result<(), Fault> {
        self.parser.advance();
        self.parsed.document.iri = self.optional_iri()?;
        self.parsed.document.version = self.optional_iri()?;
        if let Some(iri) = self.parsed.document.iri {
            self.parser.scope.default_prefix_from(iri);
        }
        Ok(())
    }

    fn optional_iri(&mut self) -> Result<Option<NameId>, Fault> {
        self.parser.token.is_name().then(|| self.parser.name(&[])).transpose()
    }

    fn import(&mut self) -> Result<(), Fault> {
        let line = self.line();
        self.parser.advance();
        self.parsed.document.imports.push((self.parser.name(&[])?, None));
        self.parsed.import_lines.push(line);
        Ok(())
    }

    /// Skips a token, and notes the declaration if it starts the frame of a name.
    fn declaration(&mut self) -> Result<(), Fault> {
        let heading = self.parser.advance().heading();
        let Some(kind) = heading.and_then(frame_kind) else { return Ok(()) };
        let (line, after) = (self.line(), self.parser.token.next());
        if self.parser.token.is_name() && (after.heading().is_some() || after.kind == Kind::End) {
            let subject = self.parser.subject(kind)?;
            self.declare(subject, Vec::new(), line);
        }
        Ok(())
    }

    fn declare(&mut self, subject: Subject, annotations: Vec<Annotation>, line: u32) {
        if let Some(declaration) = subject.declaration(&self.parser.scope.terms) {
            self.parsed.axioms.push((declaration, annotations, line));
        }
    }

    fn frame(&mut self) -> Result<(), Fault> {
        let heading = self.parser.token.heading().unwrap_or_default();
        if heading == "Annotations" {
            let annotations = self.parser.annotations()?;
            self.parsed.document.annotations.extend(annotations);
            Ok(())
        } else if let Some(kind) = frame_kind(heading) {
            self.entity_frame(kind)
        } else if heading == "Rule" {
            self.parser.advance();
            self.axiom(Parser::rule)
        } else if LISTS.contains(&heading) {
            self.parser.advance();
            self.axiom(|parser| parser.list_axiom(heading))
        } else {
            let mut fault = self.parser.unexpected("a heading such as `Class:` or `SubClassOf:`");
            let headings = FRAMES.iter().map(|(frame, _)| *frame).chain(SECTIONS).chain(LISTS);
            fault.message += &did_you_mean(heading, headings);
            Err(fault)
        }
    }

    fn entity_frame(&mut self, kind: EntityKind) -> Result<(), Fault> {
        self.parser.advance();
        let annotations = self.parser.annotations()?;
        let (line, subject) = (self.line(), self.parser.subject(kind)?);
        if let Some(fault) = self.parser.unsupported.take() {
            return Err(fault);
        }
        self.declare(subject, annotations, line);
        while let Some(section) = self.parser.token.heading().filter(|word| SECTIONS.contains(word))
        {
            let offset = self.parser.advance().offset;
            // An editor may leave a section empty.
            let next = self.parser.token;
            let mut more =
                next.kind != Kind::End && next.heading().is_none_or(|word| word == "Annotations");
            while more {
                self.axiom(|parser| parser.entry(subject, section, offset))?;
                more = self.parser.eat(",");
            }
        }
        Ok(())
    }

    /// Reads an axiom, and the annotations before it.
    fn axiom(
        &mut self,
        read: impl FnOnce(&mut Parser<'t, 'a>) -> Result<Axiom, Fault>,
    ) -> Result<(), Fault> {
        let annotations = self.parser.annotations()?;
        let (line, axiom) = (self.line(), read(&mut self.parser)?);
        match self.parser.unsupported.take() {
            Some(fault) => {
                self.parsed.warnings.push(fault.left_out(&self.parsed.document.path, line))
            }
            None => self.parsed.axioms.push((axiom, annotations, line)),
        }
        Ok(())
    }
}

pub(super) fn frame_kind(heading: &str) -> Option<EntityKind> {
    FRAMES.iter().find(|(keyword, _)| *keyword == heading).map(|&(_, kind)| kind)
}

impl Parser<'_, '_> {
    /// The list after `Annotations:`, if that comes next.
    fn annotations(&mut self) -> Result<Vec<Annotation>, Fault> {
        let mut all = Vec::new();
        if self.eat("Annotations:") {
            all.extend(self.list(|parser| {
                let annotations = parser.nested(Self::annotations)?;
                let property = parser.annotation_property()?;
                Ok(Annotation { property, value: parser.annotation_value()?, annotations })
            })?);
        }
        Ok(all)
    }
}
