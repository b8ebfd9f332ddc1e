//! The SPARQL-DL atoms: their names, their operands and their RDF form.

use super::{ConjunctiveQuery, Operand, Predicate, QueryAtom, Variable, VariableId};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Characteristic, ConceptId, EntityKind, NameId, Term, Terms};
use crate::syntax::Names;

/// The namespace of Pellet's extra predicates.
pub(super) const SDLE: &str = "http://pellet.owldl.com/ns/sdle#";

/// What may stand in one place of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Individual,
    /// An individual or a literal.
    Value,
    Class,
    /// A class or a data range.
    Range,
    Property,
    /// Any name or literal.
    Any,
}

impl Sort {
    pub(super) fn kinds(self) -> &'static [EntityKind] {
        use EntityKind::*;
        match self {
            Self::Individual | Self::Value => &[Individual],
            Self::Class => &[Class],
            Self::Range => &[Class, Datatype],
            Self::Property => &[ObjectProperty, DataProperty, AnnotationProperty],
            Self::Any => {
                &[Individual, Class, ObjectProperty, DataProperty, AnnotationProperty, Datatype]
            }
        }
    }
}

/// The triple that stands for an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RdfForm {
    /// `first predicate second`
    Link(NameId),
    /// `only rdf:type class`
    Member(NameId),
    /// `first sdle:name second`
    Pellet(&'static str),
    /// The operands are the triple.
    Triple,
    /// It takes several triples.
    Reified,
}

pub(super) struct AtomKind {
    pub(super) name: &'static str,
    pub(super) predicate: Predicate,
    pub(super) sorts: &'static [Sort],
    pub(super) rdf: RdfForm,
}

macro_rules! atoms {
    ($($name:literal $predicate:expr, [$($sort:ident)*] $rdf:expr;)*) => {{
        use {Characteristic::*, Predicate::*, RdfForm::*};
        &[$(AtomKind { name: $name, predicate: $predicate, sorts: &[$(Sort::$sort),*], rdf: $rdf }),*]
    }};
}

pub(super) const ATOMS: &[AtomKind] = atoms! {
    "Type" Type, [Individual Range] Link(RDF_TYPE);
    "DirectType" DirectType, [Individual Class] Pellet("directType");
    "PropertyValue" PropertyValue, [Individual Property Value] Triple;
    "NegativePropertyValue" NegativePropertyValue, [Individual Property Value] Reified;
    "Annotation" Annotation, [Any Property Any] Triple;
    "SameAs" SameAs, [Individual Individual] Link(OWL_SAME_AS);
    "DifferentFrom" DifferentFrom, [Individual Individual] Link(OWL_DIFFERENT_FROM);
    "SubClassOf" SubClassOf, [Class Class] Link(RDFS_SUB_CLASS_OF);
    "StrictSubClassOf" StrictSubClassOf, [Class Class] Pellet("strictSubClassOf");
    "DirectSubClassOf" DirectSubClassOf, [Class Class] Pellet("directSubClassOf");
    "EquivalentClass" EquivalentClass, [Class Class] Link(OWL_EQUIVALENT_CLASS);
    "DisjointWith" DisjointWith, [Class Class] Link(OWL_DISJOINT_WITH);
    "ComplementOf" ComplementOf, [Class Class] Link(OWL_COMPLEMENT_OF);
    "SubPropertyOf" SubPropertyOf, [Property Property] Link(RDFS_SUB_PROPERTY_OF);
    "StrictSubPropertyOf" StrictSubPropertyOf, [Property Property] Pellet("strictSubPropertyOf");
    "DirectSubPropertyOf" DirectSubPropertyOf, [Property Property] Pellet("directSubPropertyOf");
    "EquivalentProperty" EquivalentProperty, [Property Property] Link(OWL_EQUIVALENT_PROPERTY);
    "DisjointProperty" DisjointProperty, [Property Property] Link(OWL_PROPERTY_DISJOINT_WITH);
    "InverseOf" InverseOf, [Property Property] Link(OWL_INVERSE_OF);
    "Domain" Domain, [Property Class] Link(RDFS_DOMAIN);
    "Range" Range, [Property Range] Link(RDFS_RANGE);
    "Functional" Has(Functional), [Property] Member(OWL_FUNCTIONAL_PROPERTY);
    "InverseFunctional" Has(InverseFunctional), [Property] Member(OWL_INVERSE_FUNCTIONAL_PROPERTY);
    "Transitive" Has(Transitive), [Property] Member(OWL_TRANSITIVE_PROPERTY);
    "Symmetric" Has(Symmetric), [Property] Member(OWL_SYMMETRIC_PROPERTY);
    "Asymmetric" Has(Asymmetric), [Property] Member(OWL_ASYMMETRIC_PROPERTY);
    "Reflexive" Has(Reflexive), [Property] Member(OWL_REFLEXIVE_PROPERTY);
    "Irreflexive" Has(Irreflexive), [Property] Member(OWL_IRREFLEXIVE_PROPERTY);
    "Class" Is(EntityKind::Class), [Any] Member(OWL_CLASS);
    "Individual" Is(EntityKind::Individual), [Any] Member(OWL_NAMED_INDIVIDUAL);
    "Property" IsProperty, [Any] Member(RDF_PROPERTY);
    "ObjectProperty" Is(EntityKind::ObjectProperty), [Any] Member(OWL_OBJECT_PROPERTY);
    "DataProperty" Is(EntityKind::DataProperty), [Any] Member(OWL_DATATYPE_PROPERTY);
    "AnnotationProperty" Is(EntityKind::AnnotationProperty), [Any] Member(OWL_ANNOTATION_PROPERTY);
    "Datatype" Is(EntityKind::Datatype), [Any] Member(RDFS_DATATYPE);
};

/// Spellings from Pellet and from the OWL syntaxes.
const ALIASES: &[(&str, &str)] = &[
    ("DatatypeProperty", "DataProperty"),
    ("EquivalentTo", "EquivalentClass"),
    ("EquivalentClasses", "EquivalentClass"),
    ("EquivalentProperties", "EquivalentProperty"),
    ("DisjointClasses", "DisjointWith"),
    ("DisjointProperties", "DisjointProperty"),
    ("PropertyDisjointWith", "DisjointProperty"),
];

pub(crate) fn atom_names() -> impl Iterator<Item = &'static str> {
    ATOMS.iter().map(|atom| atom.name)
}

impl AtomKind {
    /// Case does not matter.
    pub(super) fn named(word: &str) -> Option<&'static Self> {
        let alias = ALIASES.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(word));
        let name = alias.map_or(word, |&(_, name)| name);
        ATOMS.iter().find(|atom| atom.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn of(predicate: Predicate) -> Option<&'static Self> {
        ATOMS.iter().find(|atom| atom.predicate == predicate)
    }

    pub(super) fn in_rdf(form: RdfForm) -> Option<&'static Self> {
        ATOMS.iter().find(|atom| atom.rdf == form)
    }

    /// The atom that a predicate of RDF, OWL or Pellet stands for.
    pub(super) fn of_predicate(terms: &Terms, predicate: NameId) -> Option<&'static Self> {
        let extension = terms.name(predicate).strip_prefix(SDLE);
        ATOMS.iter().find(|atom| match atom.rdf {
            RdfForm::Link(link) => link == predicate,
            RdfForm::Pellet(name) => extension == Some(name),
            _ => false,
        })
    }
}

/// The blank node that stands for a variable.
pub(super) fn placeholder(terms: &Terms, variable: &str) -> NameId {
    terms.blank(&format!("?{variable}"))
}

/// The name of the variable that a term stands for, if it is a placeholder.
pub(super) fn variable_name(terms: &Terms, term: Term) -> Option<&str> {
    match term {
        Term::Name(name) if terms.is_blank(name) => terms.name(name).strip_prefix('?'),
        _ => None,
    }
}

/// Whether the variable was written as a blank node. Such names start with `_:`.
pub(super) fn is_blank_variable(name: &str) -> bool {
    name.starts_with("_:")
}

/// A class expression as an operand: a plain name is a term.
pub(super) fn class_operand(terms: &Terms, concept: ConceptId) -> Operand {
    terms.as_class(concept).map_or(Operand::Concept(concept), |c| Operand::Term(Term::Name(c.0)))
}

/// Whether the name can only be read as an annotation property.
pub(super) fn is_annotation_property(names: &Names, name: NameId) -> bool {
    let is = |kind| names.has_kind(name, kind);
    is(EntityKind::AnnotationProperty)
        && !is(EntityKind::ObjectProperty)
        && !is(EntityKind::DataProperty)
}

/// A warning for an atom that gives a property the wrong kind of value, and the property.
pub(super) fn wrong_value(names: &Names, atom: &QueryAtom) -> Option<(NameId, String)> {
    let &[_, Operand::Term(Term::Name(property)), Operand::Term(value)] = &atom.operands[..] else {
        return None;
    };
    let is = |kind| names.has_kind(property, kind);
    let wanted = match (is(EntityKind::ObjectProperty), is(EntityKind::DataProperty), value) {
        _ if variable_name(names.ontology().terms(), value).is_some() => return None,
        (true, false, Term::Literal(_)) => "an object property, so its values are no literals",
        (false, true, Term::Name(_)) => "a data property, so its values are literals",
        _ => return None,
    };
    Some((property, format!("{} is {wanted}", names.prefixed(property))))
}

impl ConjunctiveQuery {
    /// Makes a query of atoms whose variables are still placeholders.
    pub(super) fn from_atoms(
        terms: &Terms,
        mut atoms: Vec<QueryAtom>,
        is_distinguished: impl Fn(&str) -> bool,
    ) -> Self {
        let mut variables: Vec<Variable> = Vec::new();
        let mut register = |placeholder: NameId| {
            let name = variable_name(terms, Term::Name(placeholder))?;
            let known = variables.iter().position(|known| known.placeholder == placeholder);
            let position = known.unwrap_or_else(|| {
                let distinguished = is_distinguished(name);
                variables.push(Variable { name: name.to_owned(), distinguished, placeholder });
                variables.len() - 1
            });
            Some(Operand::Variable(VariableId(position as u32)))
        };
        for operand in atoms.iter_mut().flat_map(|atom| &mut atom.operands) {
            match *operand {
                Operand::Term(Term::Name(name)) => *operand = register(name).unwrap_or(*operand),
                Operand::Role(role) => _ = register(role.property().0),
                Operand::Concept(concept) => {
                    terms.concept_entities(concept, |entity| _ = register(entity.name));
                    let mut values = Vec::new();
                    terms
                        .axiom_literals(&Axiom::SubClassOf(concept, ConceptId::THING), &mut values);
                    values.into_iter().for_each(|v| _ = register(terms.literal(v).datatype.0));
                }
                _ => {}
            }
        }
        Self { variables, atoms }
    }
}
