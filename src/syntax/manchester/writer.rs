//! Writes axioms and class expressions on one line, as Protégé shows them.

use super::keyword::{CHARACTERISTICS, FACETS, FRAMES, facet_iri};
use super::lexer::{constant_datatype, variable_length};
use crate::model::vocabulary::{XSD, XSD_STRING};
use crate::model::{
    Argument, Axiom, Characteristic, ClassId, Concept, ConceptId, DataPropertyId, DatatypeId,
    IndividualId, LiteralId, NameId, Range, RangeId, Role, Rule, RuleAtom, Term, Terms,
};
use crate::syntax::Names;
use crate::syntax::lexical::{Escapes, push_iri, push_quoted};
use crate::syntax::names::local_name;

/// What a stretch of the text stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Name(NameId),
    Concept(ConceptId),
}

/// The bytes of the text that a name or a class expression takes, without brackets around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) range: std::ops::Range<usize>,
    pub(crate) part: Part,
}

/// The class expression on one line, with labels.
pub(crate) fn write_concept(names: &Names, concept: ConceptId) -> String {
    write_phrase(names, &concept)
}

pub(crate) fn write_range(names: &Names, range: RangeId) -> String {
    write_phrase(names, &range)
}

pub(crate) fn write_term(names: &Names, term: Term) -> String {
    write_phrase(names, &term)
}

fn write_phrase(names: &Names, phrase: &dyn Phrase) -> String {
    let mut writer = Writer::new(names);
    phrase.write(&mut writer);
    writer.out
}

/// The axiom on one line, with labels; [`parse_axiom`](super::parse_axiom) reads it back.
pub(crate) fn write_axiom(names: &Names, axiom: &Axiom) -> String {
    write_axiom_spans(names, axiom).0
}

/// The axiom with a span for each name and class expression, by their start and outer before inner.
pub(crate) fn write_axiom_spans(names: &Names, axiom: &Axiom) -> (String, Vec<Span>) {
    let mut writer = Writer::new(names);
    writer.axiom(axiom);
    (writer.out, writer.spans)
}

struct Writer<'a> {
    names: &'a Names,
    terms: &'a Terms,
    out: String,
    spans: Vec<Span>,
    /// The variables of the rule that is being written.
    variables: Vec<NameId>,
}

/// Something that has a place in a line.
trait Phrase {
    fn write(&self, writer: &mut Writer<'_>);
}

/// Phrases with a separator between them.
struct Joined<'a, T>(&'a [T], &'a str);

/// An operand, which gets brackets unless it is a name or has brackets of its own.
struct Operand<T>(T);

impl<'a> Writer<'a> {
    fn new(names: &'a Names) -> Self {
        let terms = names.ontology().terms();
        Self { names, terms, out: String::new(), spans: Vec::new(), variables: Vec::new() }
    }

    fn put(&mut self, phrases: &[&dyn Phrase]) {
        phrases.iter().for_each(|phrase| phrase.write(self));
    }

    fn span(&mut self, part: Part, write: impl FnOnce(&mut Self)) {
        let index = self.spans.len();
        self.spans.push(Span { range: self.out.len()..self.out.len(), part });
        write(self);
        self.spans[index].range.end = self.out.len();
    }

    /// Two operands stand around `infix`; any other number after `heading`.
    fn pair_or_list<T: Phrase>(&mut self, operands: &[T], infix: &str, heading: &str) {
        match operands {
            [first, second] => self.put(&[first, &infix, second]),
            _ => self.put(&[&heading, &Joined(operands, ", ")]),
        }
    }

    fn equivalent<T: Phrase>(&mut self, properties: &[T]) {
        self.pair_or_list(properties, " EquivalentTo ", "EquivalentProperties: ");
    }

    fn disjoint<T: Phrase>(&mut self, properties: &[T]) {
        self.pair_or_list(properties, " DisjointWith ", "DisjointProperties: ");
    }

    fn named_first(&self, concepts: &[ConceptId]) -> Vec<ConceptId> {
        let mut concepts = concepts.to_vec();
        concepts.sort_by_key(|&concept| self.terms.as_class(concept).is_none());
        concepts
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        match axiom {
            Declaration(entity) => {
                self.put(&[&FRAMES[entity.kind as usize].0, &": ", &entity.name])
            }
            SubClassOf(sub, sup) => self.put(&[sub, &" SubClassOf ", sup]),
            EquivalentClasses(all) => {
                self.pair_or_list(&self.named_first(all), " EquivalentTo ", "EquivalentClasses: ");
            }
            DisjointClasses(all) => {
                self.pair_or_list(&self.named_first(all), " DisjointWith ", "DisjointClasses: ");
            }
            DisjointUnion(class, all) => {
                self.put(&[class, &" DisjointUnionOf ", &Joined(all, ", ")])
            }
            SubObjectPropertyOf(sub, sup) => self.put(&[sub, &" SubPropertyOf ", sup]),
            SubPropertyChainOf(all, sup) => {
                self.put(&[&Joined(all, " o "), &" SubPropertyOf ", sup])
            }
            EquivalentObjectProperties(all) => self.equivalent(all),
            DisjointObjectProperties(all) => self.disjoint(all),
            InverseObjectProperties(r, s) => self.put(&[r, &" InverseOf ", s]),
            ObjectPropertyDomain(r, c) => self.put(&[r, &" Domain ", c]),
            ObjectPropertyRange(r, c) => self.put(&[r, &" Range ", c]),
            Characteristic(which, role) => self.put(&[which, role]),
            SubDataPropertyOf(sub, sup) => self.put(&[sub, &" SubPropertyOf ", sup]),
            EquivalentDataProperties(all) => self.equivalent(all),
            DisjointDataProperties(all) => self.disjoint(all),
            DataPropertyDomain(p, c) => self.put(&[p, &" Domain ", c]),
            DataPropertyRange(p, d) => self.put(&[p, &" Range ", d]),
            FunctionalDataProperty(p) => self.put(&[&"Functional: ", p]),
            DatatypeDefinition(name, range) => self.put(&[name, &" EquivalentTo ", range]),
            HasKey(concept, key) => {
                let between = if key.0.is_empty() || key.1.is_empty() { "" } else { ", " };
                self.put(&[
                    concept,
                    &" HasKey ",
                    &Joined(&key.0, ", "),
                    &between,
                    &Joined(&key.1, ", "),
                ]);
            }
            Rule(rule) => self.rule(rule),
            SameIndividual(all) => self.pair_or_list(all, " SameAs ", "SameIndividual: "),
            DifferentIndividuals(all) => {
                self.pair_or_list(all, " DifferentFrom ", "DifferentIndividuals: ")
            }
            ClassAssertion(c, a) => self.put(&[a, &" Type ", c]),
            ObjectPropertyAssertion(r, a, b) => self.put(&[a, &" ", r, &" ", b]),
            NegativeObjectPropertyAssertion(r, a, b) => {
                self.put(&[&"not (", a, &" ", r, &" ", b, &")"])
            }
            DataPropertyAssertion(p, a, v) => self.put(&[a, &" ", p, &" ", v]),
            NegativeDataPropertyAssertion(p, a, v) => {
                self.put(&[&"not (", a, &" ", p, &" ", v, &")"])
            }
            AnnotationAssertion(p, s, v) => self.put(&[&Term::Name(*s), &" ", p, &" ", v]),
            SubAnnotationPropertyOf(sub, sup) => self.put(&[sub, &" SubPropertyOf ", sup]),
            AnnotationPropertyDomain(p, iri) => self.put(&[p, &" Domain ", &Term::Name(*iri)]),
            AnnotationPropertyRange(p, iri) => self.put(&[p, &" Range ", &Term::Name(*iri)]),
        }
    }

    fn rule(&mut self, rule: &Rule) {
        for argument in rule.body.iter().chain(&rule.head).flat_map(RuleAtom::arguments) {
            if let Argument::Variable(variable) = argument {
                self.variables.push(variable);
            }
        }
        let before = if rule.body.is_empty() { "" } else { " " };
        let after = if rule.head.is_empty() { "" } else { " " };
        self.put(&[&Joined(&rule.body, ", "), &before, &"->", &after, &Joined(&rule.head, ", ")]);
    }

    fn concept(&mut self, concept: ConceptId) {
        use Concept::*;
        let object = |filler: &ConceptId| (*filler != ConceptId::THING).then_some(Operand(*filler));
        let data = |filler: &RangeId| (*filler != RangeId::LITERAL).then_some(Operand(*filler));
        let terms = self.terms;
        match &terms[concept] {
            Class(class) => class.write(self),
            And(all) if all.is_empty() => ClassId::THING.write(self),
            Or(all) if all.is_empty() => ClassId::NOTHING.write(self),
            OneOf(all) if all.is_empty() => ClassId::NOTHING.write(self),
            And(all) => self.operands(&self.named_first(all), " and "),
            Or(all) => self.operands(&self.named_first(all), " or "),
            Not(inner) => self.put(&[&"not ", &Operand(*inner)]),
            OneOf(all) => self.put(&[&"{", &Joined(all, ", "), &"}"]),
            Some(r, c) => self.put(&[r, &" some ", &Operand(*c)]),
            All(r, c) => self.put(&[r, &" only ", &Operand(*c)]),
            HasValue(r, a) => self.put(&[r, &" value ", a]),
            HasSelf(r) => self.put(&[r, &" Self"]),
            Min(n, r, c) => self.cardinality(r, "min", *n, object(c)),
            Max(n, r, c) => self.cardinality(r, "max", *n, object(c)),
            Exact(n, r, c) => self.cardinality(r, "exactly", *n, object(c)),
            DataSome(p, d) => self.put(&[p, &" some ", &Operand(*d)]),
            DataAll(p, d) => self.put(&[p, &" only ", &Operand(*d)]),
            DataHasValue(p, v) => self.put(&[p, &" value ", v]),
            DataMin(n, p, d) => self.cardinality(p, "min", *n, data(d)),
            DataMax(n, p, d) => self.cardinality(p, "max", *n, data(d)),
            DataExact(n, p, d) => self.cardinality(p, "exactly", *n, data(d)),
        }
    }

    /// A single operand is repeated, so that the same expression is read back.
    fn operands<T: Copy>(&mut self, all: &[T], separator: &str)
    where
        Operand<T>: Phrase,
    {
        let operands: Vec<_> =
            all.iter().cycle().take(all.len().max(2)).map(|&one| Operand(one)).collect();
        Joined(&operands, separator).write(self);
    }

    fn cardinality(
        &mut self,
        on: &dyn Phrase,
        keyword: &str,
        count: u32,
        filler: Option<impl Phrase>,
    ) {
        self.put(&[on, &format!(" {keyword} {count}").as_str()]);
        if let Some(filler) = filler {
            self.put(&[&" ", &filler]);
        }
    }

    fn bracketed_unless(&mut self, is_atomic: bool, phrase: &dyn Phrase) {
        if is_atomic { phrase.write(self) } else { self.put(&[&"(", phrase, &")"]) }
    }
}

impl Phrase for &str {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.out.push_str(self);
    }
}

impl<T: Phrase> Phrase for Joined<'_, T> {
    fn write(&self, writer: &mut Writer<'_>) {
        for (index, item) in self.0.iter().enumerate() {
            writer.put(&[&if index == 0 { "" } else { self.1 }, item]);
        }
    }
}

impl Phrase for NameId {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.span(Part::Name(*self), |writer| writer.out.push_str(&writer.names.display(*self)));
    }
}

macro_rules! name_phrases {
    ($($name:ty),*) => {$(
        impl Phrase for $name {
            fn write(&self, writer: &mut Writer<'_>) {
                self.0.write(writer);
            }
        }
    )*};
}
name_phrases!(ClassId, DataPropertyId, DatatypeId, IndividualId);

impl Phrase for Characteristic {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.put(&[&CHARACTERISTICS[*self as usize].0, &": "]);
    }
}

impl Phrase for Role {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.put(&[&if self.is_inverse() { "inverse " } else { "" }, &self.property().0]);
    }
}

impl Phrase for ConceptId {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.span(Part::Concept(*self), |writer| writer.concept(*self));
    }
}

impl Phrase for Operand<ConceptId> {
    fn write(&self, writer: &mut Writer<'_>) {
        let is_atomic = matches!(writer.terms[self.0], Concept::Class(_) | Concept::OneOf(_));
        writer.bracketed_unless(is_atomic, &self.0);
    }
}

impl Phrase for RangeId {
    fn write(&self, w: &mut Writer<'_>) {
        let terms = w.terms;
        match &terms[*self] {
            Range::Datatype(datatype) => datatype.write(w),
            Range::And(all) if all.is_empty() => Self::LITERAL.write(w),
            Range::Or(all) if all.is_empty() => w.put(&[&"not ", &Self::LITERAL]),
            Range::And(all) => w.operands(all, " and "),
            Range::Or(all) => w.operands(all, " or "),
            Range::Not(inner) => w.put(&[&"not ", &Operand(*inner)]),
            Range::OneOf(all) => w.put(&[&"{", &Joined(all, ", "), &"}"]),
            Range::Restriction(base, facets) => w.put(&[base, &"[", &Joined(facets, ", "), &"]"]),
        }
    }
}

impl Phrase for Operand<RangeId> {
    fn write(&self, writer: &mut Writer<'_>) {
        let is_compound =
            matches!(writer.terms[self.0], Range::And(_) | Range::Or(_) | Range::Not(_));
        writer.bracketed_unless(!is_compound, &self.0);
    }
}

impl Phrase for (NameId, LiteralId) {
    fn write(&self, writer: &mut Writer<'_>) {
        let iri = writer.terms.name(self.0);
        match FACETS.iter().find(|(_, local)| facet_iri(local) == iri) {
            Some((symbol, _)) => symbol.write(writer),
            None => writer.out.push_str(&writer.names.prefixed(self.0)),
        }
        writer.put(&[&" ", &self.1]);
    }
}

impl Phrase for LiteralId {
    fn write(&self, writer: &mut Writer<'_>) {
        let literal = writer.terms.literal(*self);
        // A query's variable in the place of a value.
        if writer.terms.is_blank(literal.datatype.0) {
            return literal.datatype.write(writer);
        }
        let datatype = writer.terms.name(literal.datatype.0).strip_prefix(XSD);
        if matches!(datatype, Some("integer" | "decimal" | "boolean"))
            && constant_datatype(literal.lexical) == datatype
        {
            return literal.lexical.write(writer);
        }
        push_quoted(&mut writer.out, literal.lexical, '"', Escapes::Controls);
        if let Some(language) = literal.language {
            writer.put(&[&"@", &language]);
        } else if literal.datatype.0 != XSD_STRING {
            writer.put(&[&"^^", &literal.datatype]);
        }
    }
}

/// In an annotation a name has no kind to tell it from others with the same label.
impl Phrase for Term {
    fn write(&self, writer: &mut Writer<'_>) {
        let names = writer.names;
        match *self {
            Self::Literal(literal) => literal.write(writer),
            Self::Name(name)
                if names.resolve(&names.display(name), &[], &mut Vec::new()) == Ok(name) =>
            {
                name.write(writer);
            }
            Self::Name(name) => {
                writer.span(Part::Name(name), |w| w.out.push_str(&names.prefixed(name)))
            }
        }
    }
}

impl Phrase for RuleAtom {
    fn write(&self, writer: &mut Writer<'_>) {
        match self {
            Self::Class(concept, _) => Operand(*concept).write(writer),
            Self::DataRange(range, _) => Operand(*range).write(writer),
            Self::ObjectProperty(role, ..) => role.write(writer),
            Self::DataProperty(property, ..) => property.write(writer),
            Self::Same(..) => "SameAs".write(writer),
            Self::Different(..) => "DifferentFrom".write(writer),
            Self::BuiltIn(name, _) => writer.out.push_str(&writer.names.prefixed(*name)),
        }
        writer.put(&[&"(", &Joined(&self.arguments(), ", "), &")"]);
    }
}

impl Phrase for Argument {
    fn write(&self, writer: &mut Writer<'_>) {
        let terms = writer.terms;
        match *self {
            Self::Individual(individual) => individual.write(writer),
            Self::Literal(literal) => literal.write(writer),
            Self::Variable(name) => {
                let local = |name| local_name(terms.name(name));
                let clashes = writer
                    .variables
                    .iter()
                    .any(|&other| other != name && local(other) == local(name));
                let is_word =
                    !local(name).is_empty() && variable_length(local(name)) == local(name).len();
                writer.out.push('?');
                if is_word && !clashes {
                    local(name).write(writer)
                } else {
                    push_iri(&mut writer.out, terms.name(name))
                }
            }
        }
    }
}
