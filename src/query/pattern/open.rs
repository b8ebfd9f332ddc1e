//! Triples that stand for several kinds of atom.
//!
//! A predicate variable is *open* if the pattern does not say that it is a property. Then
//! `?s ?p ?o` is the union of the property values, the annotations, and one pattern for each of the
//! RDF and OWL predicates below.

use crate::model::vocabulary::*;
use crate::model::{EntityKind, NameId, Ontology, Term, Terms};
use crate::query::atoms::{AtomKind, RdfForm, Sort, is_blank_variable, variable_name};

/// The union multiplies with each open predicate, so a pattern with more is split before it comes
/// here.
pub(in crate::query) const MAX_OPEN: usize = 2;

/// Disjointness and difference are left out: they hold for most pairs, and would drown the rest.
const PREDICATES: &[NameId] = &[
    RDF_TYPE,
    OWL_SAME_AS,
    RDFS_SUB_CLASS_OF,
    OWL_EQUIVALENT_CLASS,
    RDFS_SUB_PROPERTY_OF,
    OWL_EQUIVALENT_PROPERTY,
    OWL_INVERSE_OF,
    RDFS_DOMAIN,
    RDFS_RANGE,
];

const DECLARATIONS: &[NameId] = &[
    OWL_NAMED_INDIVIDUAL,
    OWL_CLASS,
    OWL_OBJECT_PROPERTY,
    OWL_DATATYPE_PROPERTY,
    OWL_ANNOTATION_PROPERTY,
];

/// A pattern in which some variables were replaced by constants.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) triples: Vec<[Term; 3]>,
    pub(super) constants: Vec<(String, Term)>,
}

impl Variant {
    fn with(&self, terms: &Terms, variable: Term, constant: NameId) -> Self {
        let (mut variant, constant) = (self.clone(), Term::Name(constant));
        let uses = variant.triples.iter_mut().flatten().filter(|term| **term == variable);
        uses.for_each(|term| *term = constant);
        let name = variable_name(terms, variable).unwrap_or_default();
        variant.constants.push((name.to_owned(), constant));
        variant
    }

    /// The variants in which `object` is one of the classes that declare an entity.
    fn declarations(&self, terms: &Terms, object: Term) -> Vec<Self> {
        if variable_name(terms, object).is_none_or(is_blank_variable) {
            return Vec::new();
        }
        DECLARATIONS.iter().map(|&class| self.with(terms, object, class)).collect()
    }
}

/// The first variant is the pattern itself.
pub(super) fn variants(terms: &Terms, ontology: &Ontology, triples: &[[Term; 3]]) -> Vec<Variant> {
    let mut variants = vec![Variant { triples: triples.to_vec(), constants: Vec::new() }];
    for predicate in open_predicates(terms, triples) {
        let expand = |variant: &Variant| alternatives(terms, variant, predicate);
        variants = variants.iter().flat_map(expand).collect();
    }
    // `:Person a ?t` can only ask what kind of entity that is.
    for &[subject, predicate, object] in triples {
        let is_schema = matches!(subject, Term::Name(name) if !terms.is_blank(name)
            && !ontology.signature().contains(EntityKind::Individual, name)
            && Sort::Any.kinds().iter().any(|&kind| ontology.signature().contains(kind, name)));
        if is_schema && predicate == Term::Name(RDF_TYPE) {
            variants.extend(variants[0].declarations(terms, object));
        }
    }
    variants
}

fn alternatives(terms: &Terms, variant: &Variant, predicate: Term) -> Vec<Variant> {
    let Some(&[_, _, object]) = variant.triples.iter().find(|triple| triple[1] == predicate) else {
        return vec![variant.clone()];
    };
    let mut annotation = variant.clone();
    annotation.triples.push([predicate, Term::Name(RDF_TYPE), Term::Name(OWL_ANNOTATION_PROPERTY)]);
    let mut alternatives = vec![variant.clone(), annotation];
    alternatives.extend(variant.with(terms, predicate, RDF_TYPE).declarations(terms, object));
    alternatives.extend(PREDICATES.iter().map(|&name| variant.with(terms, predicate, name)));
    alternatives
}

pub(in crate::query) fn open_predicates(terms: &Terms, triples: &[[Term; 3]]) -> Vec<Term> {
    let mut open = Vec::new();
    for &[_, predicate, _] in triples {
        if variable_name(terms, predicate).is_some()
            && !open.contains(&predicate)
            && !triples.iter().any(|&triple| makes_property(terms, triple, predicate))
        {
            open.push(predicate);
        }
    }
    open
}

/// Whether the triple can only hold if the variable is a property.
fn makes_property(terms: &Terms, [subject, predicate, object]: [Term; 3], variable: Term) -> bool {
    let Term::Name(predicate) = predicate else { return false };
    match (predicate, object) {
        (RDF_TYPE, Term::Name(class)) => {
            subject == variable && AtomKind::in_rdf(RdfForm::Member(class)).is_some()
        }
        (OWL_ON_PROPERTY | OWL_ASSERTION_PROPERTY, _) => object == variable,
        _ => AtomKind::of_predicate(terms, predicate).is_some_and(|kind| {
            let mut places = [subject, object].into_iter().zip(kind.sorts);
            places.any(|(term, &sort)| term == variable && sort == Sort::Property)
        }),
    }
}
