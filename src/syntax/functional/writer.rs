//! Writes functional syntax.

use std::io;

use crate::model::vocabulary::XSD_STRING;
use crate::model::{
    Annotation, Argument, Axiom, ClassId, Concept, ConceptId, DataPropertyId, DatatypeId,
    IndividualId, LiteralId, NameId, Ontology, Range, RangeId, Role, RuleAtom, Term, Terms,
};
use crate::syntax::lexical::{Escapes, abbreviate, is_plain_local, push_iri, push_quoted};
use crate::syntax::names::usable_prefixes;
use crate::syntax::structure::Tag;

/// The axiom with full IRIs and without annotations.
pub(crate) fn write_axiom(terms: &Terms, axiom: &Axiom) -> String {
    let mut writer = Writer { terms, prefixes: &[], out: String::new(), is_repeating: false };
    writer.axiom(axiom, &[]);
    writer.out
}

/// Writes the merged ontology as one document, under the first document's name. Of the imports,
/// those remain that were not found, since the axioms of the others are there.
pub(crate) fn write_document(ontology: &Ontology, out: &mut dyn io::Write) -> io::Result<()> {
    let prefixes = usable_prefixes(ontology);
    let mut writer = Writer {
        terms: ontology.terms(),
        prefixes: &prefixes,
        out: String::new(),
        is_repeating: false,
    };
    writer.header(ontology);
    for (id, axiom) in ontology.axioms() {
        writer.axiom(axiom, ontology.annotations(id));
        writer.out.push('\n');
        if writer.out.len() > 1 << 16 {
            out.write_all(writer.out.as_bytes())?;
            writer.out.clear();
        }
    }
    writer.out.push_str(")\n");
    out.write_all(writer.out.as_bytes())
}

struct Writer<'a> {
    terms: &'a Terms,
    prefixes: &'a [(String, String)],
    out: String,
    /// Whether this is inside an operand that is written twice.
    is_repeating: bool,
}

/// Something that can stand between the brackets of a constructor.
trait Operand {
    fn write(&self, writer: &mut Writer<'_>);
}

/// A constructor with its operands; without a tag, just the brackets.
struct Element<'a>(Option<Tag>, &'a [&'a dyn Operand]);

impl Writer<'_> {
    /// The text so far, ready for the next operand.
    fn spaced(&mut self) -> &mut String {
        if !self.out.is_empty() && !self.out.ends_with(['(', '\n', '^']) {
            self.out.push(' ');
        }
        &mut self.out
    }

    fn element(&mut self, tag: Tag, operands: &[&dyn Operand]) {
        Element(Some(tag), operands).write(self);
    }

    /// A constructor that takes two operands or more. Repeating a single one changes nothing, and
    /// neither does leaving the constructor out, which keeps nested ones from doubling the text.
    fn set<T: Operand>(&mut self, tag: Tag, operands: &[T]) {
        match operands {
            [only] if self.is_repeating => only.write(self),
            [only] => {
                self.is_repeating = true;
                self.element(tag, &[only, only]);
                self.is_repeating = false;
            }
            _ => self.element(tag, &[&operands]),
        }
    }

    fn cardinality(
        &mut self,
        tag: Tag,
        count: u32,
        on: &dyn Operand,
        filler: Option<impl Operand>,
    ) {
        self.element(tag, &[&count, on, &filler.as_slice()]);
    }

    fn header(&mut self, ontology: &Ontology) {
        for (prefix, namespace) in self.prefixes {
            self.out.extend(["Prefix(", prefix, ":="]);
            push_iri(&mut self.out, namespace);
            self.out.push_str(")\n");
        }
        self.out.push_str("\nOntology(");
        let named = ontology.documents.first().filter(|first| first.iri.is_some());
        for name in named.into_iter().flat_map(|first| [first.iri, first.version]).flatten() {
            let iri = self.terms.name(name);
            push_iri(self.spaced(), iri);
        }
        self.out.push('\n');
        let imports = ontology.documents.iter().flat_map(|document| &document.imports);
        for (iri, _) in imports.filter(|(_, found)| found.is_none()) {
            self.element(Tag::Import, &[iri]);
            self.out.push('\n');
        }
        for annotation in ontology.documents.iter().flat_map(|document| &document.annotations) {
            annotation.write(self);
            self.out.push('\n');
        }
    }

    fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) {
        use Axiom::*;
        let mut put =
            |tag, operands: &[&dyn Operand]| self.element(tag, &[&annotations, &operands]);
        match axiom {
            Declaration(entity) => {
                put(Tag::Declaration, &[&Element(Some(entity.kind.into()), &[&entity.name])]);
            }
            SubClassOf(sub, sup) => put(Tag::SubClassOf, &[sub, sup]),
            EquivalentClasses(all) => put(Tag::EquivalentClasses, &[all]),
            DisjointClasses(all) => put(Tag::DisjointClasses, &[all]),
            DisjointUnion(class, parts) => put(Tag::DisjointUnion, &[class, parts]),
            SubObjectPropertyOf(sub, sup) => put(Tag::SubObjectPropertyOf, &[sub, sup]),
            SubPropertyChainOf(chain, sup) => {
                let chain = Element(Some(Tag::ObjectPropertyChain), &[chain]);
                put(Tag::SubObjectPropertyOf, &[&chain, sup]);
            }
            EquivalentObjectProperties(all) => put(Tag::EquivalentObjectProperties, &[all]),
            DisjointObjectProperties(all) => put(Tag::DisjointObjectProperties, &[all]),
            InverseObjectProperties(r, s) => put(Tag::InverseObjectProperties, &[r, s]),
            ObjectPropertyDomain(r, c) => put(Tag::ObjectPropertyDomain, &[r, c]),
            ObjectPropertyRange(r, c) => put(Tag::ObjectPropertyRange, &[r, c]),
            Characteristic(which, role) => put((*which).into(), &[role]),
            SubDataPropertyOf(sub, sup) => put(Tag::SubDataPropertyOf, &[sub, sup]),
            EquivalentDataProperties(all) => put(Tag::EquivalentDataProperties, &[all]),
            DisjointDataProperties(all) => put(Tag::DisjointDataProperties, &[all]),
            DataPropertyDomain(p, c) => put(Tag::DataPropertyDomain, &[p, c]),
            DataPropertyRange(p, d) => put(Tag::DataPropertyRange, &[p, d]),
            FunctionalDataProperty(p) => put(Tag::FunctionalDataProperty, &[p]),
            DatatypeDefinition(name, range) => put(Tag::DatatypeDefinition, &[name, range]),
            HasKey(concept, key) => {
                put(Tag::HasKey, &[concept, &Element(None, &[&key.0]), &Element(None, &[&key.1])]);
            }
            Rule(rule) => {
                let body = Element(Some(Tag::Body), &[&rule.body]);
                put(Tag::DLSafeRule, &[&body, &Element(Some(Tag::Head), &[&rule.head])]);
            }
            SameIndividual(all) => put(Tag::SameIndividual, &[all]),
            DifferentIndividuals(all) => put(Tag::DifferentIndividuals, &[all]),
            ClassAssertion(c, a) => put(Tag::ClassAssertion, &[c, a]),
            ObjectPropertyAssertion(r, a, b) => put(Tag::ObjectPropertyAssertion, &[r, a, b]),
            NegativeObjectPropertyAssertion(r, a, b) => {
                put(Tag::NegativeObjectPropertyAssertion, &[r, a, b]);
            }
            DataPropertyAssertion(p, a, v) => put(Tag::DataPropertyAssertion, &[p, a, v]),
            NegativeDataPropertyAssertion(p, a, v) => {
                put(Tag::NegativeDataPropertyAssertion, &[p, a, v]);
            }
            AnnotationAssertion(p, s, v) => put(Tag::AnnotationAssertion, &[p, s, v]),
            SubAnnotationPropertyOf(sub, sup) => put(Tag::SubAnnotationPropertyOf, &[sub, sup]),
            AnnotationPropertyDomain(p, iri) => put(Tag::AnnotationPropertyDomain, &[p, iri]),
            AnnotationPropertyRange(p, iri) => put(Tag::AnnotationPropertyRange, &[p, iri]),
        }
    }
}

impl Operand for Element<'_> {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.spaced().extend([self.0.map_or("", Tag::name), "("]);
        self.1.write(writer);
        writer.out.push(')');
    }
}

impl Operand for &dyn Operand {
    fn write(&self, writer: &mut Writer<'_>) {
        (**self).write(writer);
    }
}

macro_rules! sequence_operands {
    ($($sequence:ty),*) => {$(
        impl<T: Operand> Operand for $sequence {
            fn write(&self, writer: &mut Writer<'_>) {
                self.iter().for_each(|operand| operand.write(writer));
            }
        }
    )*};
}
sequence_operands!(&[T], Box<[T]>, Vec<T>);

macro_rules! name_operands {
    ($($name:ty),*) => {$(
        impl Operand for $name {
            fn write(&self, writer: &mut Writer<'_>) {
                self.0.write(writer);
            }
        }
    )*};
}
name_operands!(ClassId, DataPropertyId, DatatypeId, IndividualId);

impl Operand for u32 {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.spaced().push_str(&self.to_string());
    }
}

impl Operand for NameId {
    fn write(&self, writer: &mut Writer<'_>) {
        let (terms, prefixes) = (writer.terms, writer.prefixes);
        let (text, out) = (terms.name(*self), writer.spaced());
        if !terms.is_blank(*self) {
            match abbreviate(prefixes, text) {
                Some((prefix, local)) => out.extend([prefix, ":", local]),
                None => push_iri(out, text),
            }
        } else if is_plain_local(text) {
            out.extend(["_:", text]);
        } else {
            out.push_str(&format!("_:node-{}", self.0));
        }
    }
}

impl Operand for LiteralId {
    fn write(&self, writer: &mut Writer<'_>) {
        let literal = writer.terms.literal(*self);
        push_quoted(writer.spaced(), literal.lexical, '"', Escapes::Quotes);
        if let Some(language) = literal.language {
            writer.out.extend(["@", language]);
        } else if literal.datatype.0 != XSD_STRING {
            writer.out.push_str("^^");
            literal.datatype.write(writer);
        }
    }
}

impl Operand for (NameId, LiteralId) {
    fn write(&self, writer: &mut Writer<'_>) {
        self.0.write(writer);
        self.1.write(writer);
    }
}

impl Operand for Term {
    fn write(&self, writer: &mut Writer<'_>) {
        match self {
            Self::Name(name) => name.write(writer),
            Self::Literal(literal) => literal.write(writer),
        }
    }
}

impl Operand for Annotation {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.element(Tag::Annotation, &[&self.annotations, &self.property, &self.value]);
    }
}

impl Operand for Role {
    fn write(&self, writer: &mut Writer<'_>) {
        let name = self.property().0;
        if self.is_inverse() {
            writer.element(Tag::ObjectInverseOf, &[&name]);
        } else {
            name.write(writer);
        }
    }
}

impl Operand for ConceptId {
    fn write(&self, w: &mut Writer<'_>) {
        use Concept::*;
        let object = |filler: &ConceptId| (*filler != ConceptId::THING).then_some(*filler);
        let data = |filler: &RangeId| (*filler != RangeId::LITERAL).then_some(*filler);
        let terms = w.terms;
        match &terms[*self] {
            Class(class) => class.write(w),
            And(all) if all.is_empty() => ClassId::THING.write(w),
            Or(all) if all.is_empty() => ClassId::NOTHING.write(w),
            OneOf(all) if all.is_empty() => ClassId::NOTHING.write(w),
            And(all) => w.set(Tag::ObjectIntersectionOf, all),
            Or(all) => w.set(Tag::ObjectUnionOf, all),
            Not(inner) => w.element(Tag::ObjectComplementOf, &[inner]),
            OneOf(all) => w.element(Tag::ObjectOneOf, &[all]),
            Some(r, c) => w.element(Tag::ObjectSomeValuesFrom, &[r, c]),
            All(r, c) => w.element(Tag::ObjectAllValuesFrom, &[r, c]),
            HasValue(r, a) => w.element(Tag::ObjectHasValue, &[r, a]),
            HasSelf(r) => w.element(Tag::ObjectHasSelf, &[r]),
            Min(n, r, c) => w.cardinality(Tag::ObjectMinCardinality, *n, r, object(c)),
            Max(n, r, c) => w.cardinality(Tag::ObjectMaxCardinality, *n, r, object(c)),
            Exact(n, r, c) => w.cardinality(Tag::ObjectExactCardinality, *n, r, object(c)),
            DataSome(p, d) => w.element(Tag::DataSomeValuesFrom, &[p, d]),
            DataAll(p, d) => w.element(Tag::DataAllValuesFrom, &[p, d]),
            DataHasValue(p, v) => w.element(Tag::DataHasValue, &[p, v]),
            DataMin(n, p, d) => w.cardinality(Tag::DataMinCardinality, *n, p, data(d)),
            DataMax(n, p, d) => w.cardinality(Tag::DataMaxCardinality, *n, p, data(d)),
            DataExact(n, p, d) => w.cardinality(Tag::DataExactCardinality, *n, p, data(d)),
        }
    }
}

impl Operand for RangeId {
    fn write(&self, w: &mut Writer<'_>) {
        let terms = w.terms;
        match &terms[*self] {
            Range::Datatype(datatype) => datatype.write(w),
            Range::And(all) if all.is_empty() => Self::LITERAL.write(w),
            Range::Or(all) if all.is_empty() => w.element(Tag::DataComplementOf, &[&Self::LITERAL]),
            Range::OneOf(all) if all.is_empty() => terms.range(Range::Or([].into())).write(w),
            Range::Restriction(datatype, facets) if facets.is_empty() => datatype.write(w),
            Range::And(all) => w.set(Tag::DataIntersectionOf, all),
            Range::Or(all) => w.set(Tag::DataUnionOf, all),
            Range::Not(inner) => w.element(Tag::DataComplementOf, &[inner]),
            Range::OneOf(all) => w.element(Tag::DataOneOf, &[all]),
            Range::Restriction(base, facets) => {
                w.element(Tag::DatatypeRestriction, &[base, facets])
            }
        }
    }
}

impl Operand for RuleAtom {
    fn write(&self, w: &mut Writer<'_>) {
        match self {
            Self::Class(c, x) => w.element(Tag::ClassAtom, &[c, x]),
            Self::DataRange(d, x) => w.element(Tag::DataRangeAtom, &[d, x]),
            Self::ObjectProperty(r, x, y) => w.element(Tag::ObjectPropertyAtom, &[r, x, y]),
            Self::DataProperty(p, x, y) => w.element(Tag::DataPropertyAtom, &[p, x, y]),
            Self::Same(x, y) => w.element(Tag::SameIndividualAtom, &[x, y]),
            Self::Different(x, y) => w.element(Tag::DifferentIndividualsAtom, &[x, y]),
            Self::BuiltIn(name, arguments) => w.element(Tag::BuiltInAtom, &[name, arguments]),
        }
    }
}

impl Operand for Argument {
    fn write(&self, writer: &mut Writer<'_>) {
        match self {
            Self::Variable(name) => writer.element(Tag::Variable, &[name]),
            Self::Individual(individual) => individual.write(writer),
            Self::Literal(literal) => literal.write(writer),
        }
    }
}
