//! Class expressions and one-line axioms as users type them, with the names of a loaded ontology.

use super::document::frame_kind;
use super::frame::Subject;
use super::keyword::{CHARACTERISTICS, CONNECTIVES, LISTS, RESTRICTIONS, SECTIONS};
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::write_axiom;
use crate::model::{Argument, Axiom, Characteristic, ConceptId, EntityKind, RangeId, RuleAtom};
use crate::syntax::lexical::Fault;
use crate::syntax::names::did_you_mean;
use crate::syntax::scope::Scope;
use crate::syntax::structure::Tag;
use crate::syntax::{Names, functional};
use crate::{Diagnostic, Warning};

/// Parses the class expression that starts at byte `start` and goes as far as it can. Returns it
/// with the offset of what follows. `?v` becomes the blank node labelled `?v`, in the place of a
/// class, a property or an individual; as a data value, the empty literal with that datatype.
pub(crate) fn parse_concept(
    text: &str,
    start: usize,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<(ConceptId, usize), Diagnostic> {
    let mut parser = Parser::new(text, start, Scope::typed(text, names, warnings));
    parser.has_placeholders = true;
    let concept = parser.supported(Parser::concept).map_err(|fault| fault.in_text(text))?;
    Ok((concept, parser.consumed))
}

/// Like [`parse_concept`], for a data range.
pub(crate) fn parse_range(
    text: &str,
    start: usize,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<(RangeId, usize), Diagnostic> {
    let mut parser = Parser::new(text, start, Scope::typed(text, names, warnings));
    let range = parser.supported(Parser::range).map_err(|fault| fault.in_text(text))?;
    Ok((range, parser.consumed))
}

/// Parses one axiom that a user typed, in Manchester or in functional syntax.
pub(crate) fn parse_axiom(
    text: &str,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Axiom, Diagnostic> {
    let mut parser = Parser::new(text, 0, Scope::typed(text, names, warnings));
    let axiom = if parser.is_functional() {
        functional::parse_axiom(text, parser.scope)
    } else {
        parser.supported(Parser::whole_axiom).map(|axiom| as_stated(axiom, names))
    };
    axiom.map_err(|fault| fault.in_text(text))
}

/// A rule is typed without the IRIs of its variables, so one that reads like a stated rule is it.
fn as_stated(axiom: Axiom, names: &Names) -> Axiom {
    let is_rule = |axiom: &Axiom| matches!(axiom, Axiom::Rule(_));
    if !is_rule(&axiom) {
        return axiom;
    }
    let text = write_axiom(names, &axiom);
    let mut rules =
        names.ontology().axioms().map(|(_, stated)| stated).filter(|&stated| is_rule(stated));
    rules.find(|rule| write_axiom(names, rule) == text).cloned().unwrap_or(axiom)
}

impl Parser<'_, '_> {
    fn supported<T>(&mut self, read: fn(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let result = read(self)?;
        self.unsupported.take().map_or(Ok(result), Err)
    }

    fn has_token(&self, text: &str) -> bool {
        self.token.onward().any(|token| token.text == text)
    }

    /// `Keyword(...)` is functional syntax, unless it is an atom such as `Person(ann)`.
    fn is_functional(&mut self) -> bool {
        let first = self.token;
        let is_atom =
            self.has_token("->") || self.is(first, EntityKind::Class) || self.is_property(first);
        let is_compound = || first.text.contains("Of") || first.text.contains("Assertion");
        first.next().text == "("
            && match Tag::named(first.text) {
                Some(_) => !self.has_token("->"),
                None => !is_atom && is_compound(),
            }
    }

    fn whole_axiom(&mut self) -> Result<Axiom, Fault> {
        let axiom = self.axiom()?;
        match self.token.kind {
            Kind::End => Ok(axiom),
            _ if self.token.text == "," => {
                Err(Fault::new(self.token.offset, "give one axiom at a time"))
            }
            _ => Err(self.unexpected("the end of the axiom")),
        }
    }

    fn axiom(&mut self) -> Result<Axiom, Fault> {
        let first = self.token;
        if self.eat("Rule:") || self.has_token("->") {
            return self.rule();
        }
        if let Some(heading) = first.heading() {
            return self.headed_axiom(heading);
        }
        let mut tokens = first.onward();
        let section =
            tokens.find_map(|token| self.section(token).filter(|_| token.offset > first.offset));
        match section {
            Some(section) => self.infix_axiom(section),
            None if self.eat("not") => self.negative_assertion(),
            None if first.onward().last().is_some_and(|last| last.text == ")")
                && first.next().text == "(" =>
            {
                self.ground_atom()
            }
            None => self.assertion(),
        }
    }

    /// `Transitive: p`, `DisjointClasses: A, B, C`, `Class: A`, or a frame with one entry.
    fn headed_axiom(&mut self, heading: &str) -> Result<Axiom, Fault> {
        let offset = self.advance().offset;
        if LISTS.contains(&heading) {
            return self.list_axiom(heading);
        }
        if let Some(&(_, which)) = CHARACTERISTICS.iter().find(|(keyword, _)| *keyword == heading) {
            if which == Characteristic::Functional
                && self.is_data_property(self.token) == Some(true)
            {
                return self.data_property().map(Axiom::FunctionalDataProperty);
            }
            return Ok(Axiom::Characteristic(which, self.role()?));
        }
        let Some(kind) = frame_kind(heading) else {
            let known = CHARACTERISTICS.iter().map(|(keyword, _)| *keyword).chain(LISTS);
            return Err(Fault::new(
                offset,
                format!("no axiom starts with `{heading}:`{}", did_you_mean(heading, known)),
            ));
        };
        let subject = self.subject(kind)?;
        match subject.declaration(&self.scope.terms) {
            Some(declaration) if self.token.kind == Kind::End => Ok(declaration),
            _ => self.section_entry(subject),
        }
    }

    /// The section that a token starts, with or without a colon.
    fn section(&mut self, token: Token<'_>) -> Option<&'static str> {
        let with_colon =
            |word: &str| SECTIONS.into_iter().find(|section| section.eq_ignore_ascii_case(word));
        token
            .text
            .strip_suffix(':')
            .and_then(with_colon)
            .or_else(|| self.keyword_among(token, &SECTIONS))
    }

    fn section_entry(&mut self, subject: Subject) -> Result<Axiom, Fault> {
        let section = self.section(self.token).ok_or_else(|| self.keyword_expected())?;
        let offset = self.advance().offset;
        self.entry(subject, section, offset)
    }

    fn keyword_expected(&self) -> Fault {
        let mut fault = self.unexpected("a keyword such as `SubClassOf`, `Type` or `Domain`");
        fault.message += &did_you_mean(self.token.text, SECTIONS.into_iter().chain(CONNECTIVES));
        fault
    }

    /// `subject Keyword ...`
    fn infix_axiom(&mut self, section: &str) -> Result<Axiom, Fault> {
        if section == "SubPropertyOf"
            && self.token.onward().skip(1).any(|token| token.text == "o" && token.next().is_name())
        {
            let chain = self.separated(&["o"], Self::role)?;
            if !self.eat("SubPropertyOf:") {
                self.expect("SubPropertyOf")?;
            }
            return Ok(Axiom::SubPropertyChainOf(chain, self.role()?));
        }
        let kind = self.subject_kind(section);
        let subject = self.subject(kind)?;
        self.section_entry(subject)
    }

    /// Goes by the keyword, then by the subject, then by what follows the keyword.
    fn subject_kind(&mut self, section: &str) -> EntityKind {
        use EntityKind::*;
        let kinds: &[_] = match section {
            "Type" | "Types" | "InstanceOf" | "Facts" | "SameAs" | "DifferentFrom" => &[Individual],
            "InverseOf" | "SubPropertyChain" => &[ObjectProperty],
            "SubPropertyOf" | "SuperPropertyOf" | "Domain" | "Range" | "Characteristics" => {
                &[ObjectProperty, DataProperty, AnnotationProperty]
            }
            "EquivalentTo" | "DisjointWith" => &[Class, ObjectProperty, DataProperty, Datatype],
            "Annotations" => &[Class, ObjectProperty, DataProperty, AnnotationProperty, Individual],
            _ => &[Class],
        };
        let (first, second) = (self.token, self.token.next());
        if self.section(second).is_none() {
            let is_role = self.is_keyword(first, "inverse") && {
                let after =
                    if second.text == "(" { second.next().next().next() } else { second.next() };
                self.keyword_among(after, &RESTRICTIONS).is_none()
            };
            return if is_role && kinds.contains(&ObjectProperty) {
                ObjectProperty
            } else {
                kinds[0]
            };
        }
        let operand = second.next();
        let known = |parser: &mut Self, token| {
            kinds.iter().copied().filter(|&kind| parser.is(token, kind)).collect::<Vec<_>>()
        };
        let is_alone = operand.next().kind == Kind::End;
        let (own, other) =
            (known(self, first), if is_alone { known(self, operand) } else { Vec::new() });
        let guess = match section {
            "Range" if self.starts_data(operand) => DataProperty,
            "EquivalentTo" if self.starts_data(operand) => Datatype,
            _ => kinds[0],
        };
        own.iter()
            .find(|kind| other.contains(kind))
            .or(own.first())
            .or(other.first())
            .copied()
            .unwrap_or(guess)
    }

    /// `a p b`, also with an annotation property.
    fn assertion(&mut self) -> Result<Axiom, Fault> {
        let (subject, property) = (self.token, self.token.next());
        let is_logical = self.is(property, EntityKind::ObjectProperty)
            || self.is(property, EntityKind::DataProperty);
        if !is_logical && self.is(property, EntityKind::AnnotationProperty) {
            let subject = self.name(&[])?;
            return self.annotation_assertion(subject);
        }
        if !is_logical && !self.is(subject, EntityKind::Individual) {
            // The start of an axiom about a class or a property, whose keyword is wrong or missing.
            let is_restriction = self.keyword_among(property, &RESTRICTIONS).is_some();
            if is_restriction || !subject.is_name() || self.is(subject, EntityKind::Class) {
                self.concept()?;
                return Err(self.keyword_expected());
            }
            if self.is_property(subject) {
                self.advance();
                return Err(self.keyword_expected());
            }
        }
        let subject = self.individual()?;
        self.fact(subject, false)
    }

    /// `a p b` after `not`, with or without brackets.
    fn negative_assertion(&mut self) -> Result<Axiom, Fault> {
        let read = |parser: &mut Self| {
            let subject = parser.individual()?;
            parser.fact(subject, true)
        };
        if self.eat("(") { self.closed_by(")", read) } else { read(self) }
    }

    /// `Person(ann)` or `hasChild(ann, bob)`.
    fn ground_atom(&mut self) -> Result<Axiom, Fault> {
        use Argument::{Individual, Literal};
        let offset = self.token.offset;
        match self.atom()? {
            RuleAtom::Class(concept, Individual(a)) => Ok(Axiom::ClassAssertion(concept, a)),
            RuleAtom::ObjectProperty(role, Individual(a), Individual(b)) => {
                Ok(Axiom::ObjectPropertyAssertion(role, a, b))
            }
            RuleAtom::DataProperty(property, Individual(a), Literal(value)) => {
                Ok(Axiom::DataPropertyAssertion(property, a, value))
            }
            RuleAtom::Same(Individual(a), Individual(b)) => {
                Ok(Axiom::SameIndividual([a, b].into()))
            }
            RuleAtom::Different(Individual(a), Individual(b)) => {
                Ok(Axiom::DifferentIndividuals([a, b].into()))
            }
            _ => Err(Fault::new(offset, "this atom is no fact; a rule needs `->`")),
        }
    }
}
