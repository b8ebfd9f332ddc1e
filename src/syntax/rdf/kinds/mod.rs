//! What each name is: from declarations where there are any, and otherwise from use.

mod infer;
mod report;

use super::is_named;
use super::structure::Structure;
use crate::model::vocabulary::*;
use crate::model::{Entity, EntityKind, NameId, Signature, Term, Terms};
use crate::syntax::limits::MAX_NESTING;

type Flags = u16;

const fn flag(kind: EntityKind) -> Flags {
    1 << kind as u8
}

const CLASS: Flags = flag(EntityKind::Class);
const DATATYPE: Flags = flag(EntityKind::Datatype);
const OBJECT: Flags = flag(EntityKind::ObjectProperty);
const DATA: Flags = flag(EntityKind::DataProperty);
const ANNOTATION: Flags = flag(EntityKind::AnnotationProperty);
const INDIVIDUAL: Flags = flag(EntityKind::Individual);
const ANY_PROPERTY: Flags = OBJECT | DATA | ANNOTATION;
/// A variable of a rule.
const VARIABLE: Flags = 1 << 6;
/// A term of RDF, RDFS, OWL or SWRL that is no entity, or a misspelt one.
const KEYWORD: Flags = 1 << 7;
/// An ontology, an axiom or an expression.
const CONSTRUCT: Flags = 1 << 8;
/// A property of any kind.
const PROPERTY: Flags = 1 << 9;
/// A property that cannot be an annotation property.
const LOGICAL: Flags = 1 << 10;
const HAS_LITERAL: Flags = 1 << 11;
const HAS_NODE: Flags = 1 << 12;
/// A property or variable that was not declared.
const GUESSED: Flags = 1 << 13;
/// A name whose kinds have been remarked on.
const REPORTED: Flags = 1 << 14;

/// The kinds of all names. One name may have several.
#[derive(Default)]
pub(crate) struct Kinds {
    flags: Vec<Flags>,
}

impl Kinds {
    /// The built-in entities and those of the signature.
    pub(crate) fn new(terms: &Terms, signature: &Signature) -> Self {
        let flags = (0..terms.name_count() as u32).map(NameId).map(|name| {
            let known = EntityKind::ALL.into_iter().filter(|&kind| signature.contains(kind, name));
            known.fold(built_in(terms, name), |flags, kind| flags | flag(kind))
        });
        Self { flags: flags.collect() }
    }

    pub(crate) fn has(&self, kind: EntityKind, name: NameId) -> bool {
        self.any(name, flag(kind))
    }

    pub(super) fn is_variable(&self, name: NameId) -> bool {
        self.any(name, VARIABLE)
    }

    pub(super) fn is_keyword(&self, name: NameId) -> bool {
        self.any(name, KEYWORD)
    }

    pub(super) fn is_construct(&self, name: NameId) -> bool {
        self.any(name, CONSTRUCT)
    }

    pub(super) fn is_guessed(&self, name: NameId) -> bool {
        self.any(name, GUESSED)
    }

    /// Whether the name is known as part of the schema, and not as an individual.
    pub(super) fn is_schema(&self, name: NameId) -> bool {
        self.any(name, CLASS | DATATYPE | ANY_PROPERTY | PROPERTY | CONSTRUCT | VARIABLE | KEYWORD)
            && !self.any(name, INDIVIDUAL)
    }

    /// Every name with each of its kinds.
    pub(in crate::syntax) fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        for name in self.names() {
            let kinds = EntityKind::ALL.into_iter().filter(|&kind| self.has(kind, name));
            kinds.for_each(|kind| signature.insert(Entity { kind, name }));
        }
        signature
    }

    /// Whether a node is a data range (`true`) or a class expression, if that is known.
    pub(super) fn is_range(
        &self,
        terms: &Terms,
        graph: &Structure<'_>,
        mut term: Term,
    ) -> Option<bool> {
        for _ in 0..MAX_NESTING {
            let Term::Name(node) = term else { return Some(true) };
            if is_named(terms, node) {
                return self.any(node, CLASS | DATATYPE).then(|| self.any(node, DATATYPE));
            }
            let mut operand = None;
            for (_, triple) in graph.about(node) {
                match (triple.predicate, triple.object) {
                    (RDF_TYPE, Term::Name(RDFS_DATATYPE | OWL_DATA_RANGE))
                    | (OWL_ON_DATATYPE | OWL_DATATYPE_COMPLEMENT_OF, _) => return Some(true),
                    (OWL_ON_PROPERTY, _) => return Some(false),
                    (OWL_ONE_OF, list) => {
                        return Some(graph.items(list).next()?.as_name().is_none());
                    }
                    (OWL_UNION_OF | OWL_INTERSECTION_OF, list) => {
                        operand = graph.items(list).next()
                    }
                    (OWL_COMPLEMENT_OF, inner) => operand = Some(inner),
                    _ => {}
                }
            }
            term = operand?;
        }
        None
    }

    fn names(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.flags.len() as u32).map(NameId)
    }

    fn any(&self, name: NameId, flags: Flags) -> bool {
        self.flags.get(name.index()).is_some_and(|known| known & flags != 0)
    }

    fn set(&mut self, name: NameId, flags: Flags) {
        if self.flags.len() <= name.index() {
            self.flags.resize(name.index() + 1, 0);
        }
        self.flags[name.index()] |= flags;
    }
}

fn built_in(terms: &Terms, name: NameId) -> Flags {
    match name {
        OWL_THING | OWL_NOTHING | RDFS_RESOURCE => CLASS,
        OWL_TOP_OBJECT_PROPERTY | OWL_BOTTOM_OBJECT_PROPERTY => OBJECT,
        OWL_TOP_DATA_PROPERTY | OWL_BOTTOM_DATA_PROPERTY => DATA,
        RDFS_LITERAL | RDF_LANG_STRING | RDF_PLAIN_LITERAL | RDF_XML_LITERAL | RDF_HTML
        | RDF_JSON | OWL_REAL | OWL_RATIONAL => DATATYPE,
        RDFS_LABEL
        | RDFS_COMMENT
        | RDFS_SEE_ALSO
        | RDFS_IS_DEFINED_BY
        | OWL_VERSION_INFO
        | OWL_DEPRECATED
        | OWL_PRIOR_VERSION
        | OWL_BACKWARD_COMPATIBLE_WITH
        | OWL_INCOMPATIBLE_WITH => ANNOTATION,
        _ if terms.is_blank(name) => 0,
        _ => by_namespace(terms.name(name)),
    }
}

fn by_namespace(iri: &str) -> Flags {
    if !iri.starts_with("http://www.w3.org/") {
        return if iri.starts_with("urn:swrl#") || iri.starts_with("urn:swrl:var#") {
            VARIABLE
        } else {
            0
        };
    }
    // Containers and reification mean nothing to OWL, and are read like a user's own terms.
    let is_ordinary = |local: &str| {
        matches!(
            local,
            "value"
                | "Statement"
                | "subject"
                | "predicate"
                | "object"
                | "Bag"
                | "Seq"
                | "Alt"
                | "Container"
                | "member"
        ) || local.starts_with('_')
    };
    match [OWL, RDF, RDFS, SWRL].iter().find_map(|namespace| iri.strip_prefix(namespace)) {
        Some(local) if !is_ordinary(local) => KEYWORD,
        _ if iri.starts_with(XSD) => DATATYPE,
        _ => 0,
    }
}
