//! The triples that give nodes their structure, as opposed to those that are axioms by themselves.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::{Triple, is_named};
use crate::model::vocabulary::*;
use crate::model::{NameId, Term, Terms};

/// The predicates for one bound on a number of values: unqualified, and qualified.
pub(super) type Bound = [NameId; 2];

pub(super) const AT_LEAST: Bound = [OWL_MIN_CARDINALITY, OWL_MIN_QUALIFIED_CARDINALITY];
pub(super) const AT_MOST: Bound = [OWL_MAX_CARDINALITY, OWL_MAX_QUALIFIED_CARDINALITY];
pub(super) const EXACTLY: Bound = [OWL_CARDINALITY, OWL_QUALIFIED_CARDINALITY];

/// The predicates of which each makes a node a restriction of one sort.
pub(super) const RESTRICTIONS: [NameId; 10] = [
    OWL_SOME_VALUES_FROM,
    OWL_ALL_VALUES_FROM,
    OWL_HAS_VALUE,
    OWL_HAS_SELF,
    OWL_CARDINALITY,
    OWL_MIN_CARDINALITY,
    OWL_MAX_CARDINALITY,
    OWL_QUALIFIED_CARDINALITY,
    OWL_MIN_QUALIFIED_CARDINALITY,
    OWL_MAX_QUALIFIED_CARDINALITY,
];

/// The predicates of which each makes a node a class expression or data range of another sort.
pub(super) const CONSTRUCTORS: [NameId; 6] = [
    OWL_INTERSECTION_OF,
    OWL_UNION_OF,
    OWL_COMPLEMENT_OF,
    OWL_ONE_OF,
    OWL_DATATYPE_COMPLEMENT_OF,
    OWL_ON_DATATYPE,
];

const EXPRESSION_PARTS: [NameId; 7] = [
    RDF_FIRST,
    RDF_REST,
    OWL_ON_PROPERTY,
    OWL_ON_PROPERTIES,
    OWL_ON_CLASS,
    OWL_ON_DATA_RANGE,
    OWL_WITH_RESTRICTIONS,
];

const STATEMENT_PARTS: [NameId; 18] = [
    OWL_MEMBERS,
    OWL_DISTINCT_MEMBERS,
    OWL_SOURCE_INDIVIDUAL,
    OWL_ASSERTION_PROPERTY,
    OWL_TARGET_INDIVIDUAL,
    OWL_TARGET_VALUE,
    OWL_ANNOTATED_SOURCE,
    OWL_ANNOTATED_PROPERTY,
    OWL_ANNOTATED_TARGET,
    SWRL_BODY,
    SWRL_HEAD,
    SWRL_CLASS_PREDICATE,
    SWRL_PROPERTY_PREDICATE,
    SWRL_DATA_RANGE,
    SWRL_BUILTIN,
    SWRL_ARGUMENT1,
    SWRL_ARGUMENT2,
    SWRL_ARGUMENTS,
];

/// The types of nodes that stand for an axiom or annotation, and may themselves be annotated.
pub(super) const STATEMENT_TYPES: [NameId; 7] = [
    OWL_AXIOM,
    OWL_ANNOTATION,
    OWL_ALL_DIFFERENT,
    OWL_ALL_DISJOINT_CLASSES,
    OWL_ALL_DISJOINT_PROPERTIES,
    OWL_NEGATIVE_PROPERTY_ASSERTION,
    SWRL_IMP,
];

const PART_TYPES: [NameId; 10] = [
    RDF_LIST,
    OWL_RESTRICTION,
    SWRL_ATOM_LIST,
    SWRL_CLASS_ATOM,
    SWRL_DATA_RANGE_ATOM,
    SWRL_INDIVIDUAL_PROPERTY_ATOM,
    SWRL_DATAVALUED_PROPERTY_ATOM,
    SWRL_SAME_INDIVIDUAL_ATOM,
    SWRL_DIFFERENT_INDIVIDUALS_ATOM,
    SWRL_BUILTIN_ATOM,
];

pub(super) fn is_structural(terms: &Terms, triple: &Triple) -> bool {
    match (triple.predicate, triple.object) {
        (RDF_TYPE, Term::Name(class)) if !is_reserved(class) => false,
        (
            RDF_TYPE,
            Term::Name(
                OWL_CLASS | RDFS_CLASS | RDFS_DATATYPE | OWL_DATA_RANGE | OWL_OBJECT_PROPERTY
                | RDF_PROPERTY,
            ),
        )
        | (OWL_INVERSE_OF, _) => !is_named(terms, triple.subject),
        (RDF_TYPE, Term::Name(class)) => {
            STATEMENT_TYPES.contains(&class) || PART_TYPES.contains(&class)
        }
        (predicate, _) if is_reserved(predicate) => {
            STATEMENT_PARTS.contains(&predicate) || is_expression_keyword(predicate)
        }
        (predicate, Term::Literal(_)) => {
            terms.is_blank(triple.subject) && is_facet(terms.name(predicate))
        }
        _ => false,
    }
}

/// Whether the predicate builds an expression or a list on its subject.
pub(crate) fn builds_expression(terms: &Terms, predicate: NameId) -> bool {
    is_expression_keyword(predicate) || is_facet(terms.name(predicate))
}

fn is_expression_keyword(predicate: NameId) -> bool {
    [&EXPRESSION_PARTS[..], &RESTRICTIONS, &CONSTRUCTORS].iter().any(|set| set.contains(&predicate))
}

fn is_facet(iri: &str) -> bool {
    iri.starts_with(XSD) || iri.strip_prefix(RDF) == Some("langRange")
}

/// The structural triples of a graph, by subject.
pub(super) struct Structure<'a> {
    pub(super) triples: &'a [Triple],
    nodes: HashMap<NameId, SmallVec<[u32; 4]>>,
}

impl<'a> Structure<'a> {
    pub(super) fn new(terms: &Terms, triples: &'a [Triple]) -> Self {
        let mut nodes = HashMap::<_, SmallVec<_>>::new();
        for (position, triple) in
            (0..).zip(triples).filter(|(_, triple)| is_structural(terms, triple))
        {
            nodes.entry(triple.subject).or_default().push(position);
        }
        Self { triples, nodes }
    }

    /// The number of structural triples.
    pub(super) fn len(&self) -> usize {
        self.nodes.values().map(SmallVec::len).sum()
    }

    /// The triples that may say something about the schema: all but facts.
    pub(super) fn schema(&self) -> impl Iterator<Item = &'a Triple> {
        self.triples.iter().filter(|triple| match (triple.predicate, triple.object) {
            (RDF_TYPE, Term::Name(class)) => is_reserved(class),
            (predicate, _) => is_reserved(predicate),
        })
    }

    /// The structural triples about a node, with their positions.
    pub(super) fn about(&self, node: NameId) -> impl Iterator<Item = (usize, &'a Triple)> {
        let positions = self.nodes.get(&node).into_iter().flatten();
        positions.map(|&position| (position as usize, &self.triples[position as usize]))
    }

    /// The first value that the node has for a structural predicate.
    pub(super) fn get(&self, node: NameId, predicate: NameId) -> Option<Term> {
        self.about(node)
            .find(|(_, triple)| triple.predicate == predicate)
            .map(|(_, triple)| triple.object)
    }

    pub(super) fn has_type(&self, node: NameId, class: NameId) -> bool {
        self.about(node)
            .any(|(_, triple)| (triple.predicate, triple.object) == (RDF_TYPE, Term::Name(class)))
    }

    /// The items of a list, as far as it is well formed.
    pub(super) fn items(&self, list: Term) -> impl Iterator<Item = Term> {
        let mut seen = HashSet::new();
        let cells =
            std::iter::successors(list.as_name(), |&cell| self.get(cell, RDF_REST)?.as_name());
        cells.take_while(move |&cell| seen.insert(cell)).map_while(|cell| self.get(cell, RDF_FIRST))
    }
}
