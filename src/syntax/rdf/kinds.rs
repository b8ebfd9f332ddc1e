//! What each name is: from declarations where there are any, and otherwise from use.
//!
//! Evidence counts in this order, and each round spreads along axioms that tie two names to one
//! kind (such as `rdfs:subPropertyOf`) before the next begins:
//!
//! 1. declarations, and uses in the syntaxes that spell out every kind;
//! 2. axioms and expressions that allow one kind only;
//! 3. a property's values: literals make a data property and nodes an object property, unless it
//!    only describes classes, properties and the like, which makes it an annotation property;
//! 4. with no evidence at all, a property is an object property.

use hashbrown::HashMap;

use super::structure::{CONSTRUCTORS, STATEMENT_TYPES, Structure};
use super::{Triple, is_named};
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
/// A property whose kind was not declared.
const GUESSED: Flags = 1 << 13;

/// The kinds of all names. One name may have several.
#[derive(Default)]
pub(crate) struct Kinds {
    flags: Vec<Flags>,
}

/// Pairs of names that must be of one kind.
type Ties = HashMap<NameId, Vec<NameId>>;

impl Kinds {
    /// The built-in entities and those of the signature.
    pub(crate) fn new(terms: &Terms, signature: &Signature) -> Self {
        let flags = (0..terms.name_count() as u32).map(NameId).map(|name| {
            let known = EntityKind::ALL.into_iter().filter(|&kind| signature.contains(kind, name));
            known.fold(built_in(terms, name), |flags, kind| flags | flag(kind))
        });
        Self { flags: flags.collect() }
    }

    pub(crate) fn insert(&mut self, entity: Entity) {
        self.set(entity.name, flag(entity.kind));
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

    /// Adds what these graphs declare, and what follows from how they use the rest.
    pub(crate) fn infer(&mut self, terms: &Terms, graphs: &[&[Triple]]) {
        let triples = || graphs.iter().copied().flatten();
        let structures: Vec<_> = graphs.iter().map(|graph| Structure::new(terms, graph)).collect();
        let schema = || {
            let of_graph = |graph| std::iter::repeat(graph).zip(Structure::schema(graph));
            structures.iter().flat_map(of_graph)
        };
        triples().for_each(|triple| self.declaration(triple));

        let mut ties = Ties::new();
        schema().for_each(|(graph, triple)| self.find_datatypes(terms, graph, triple, &mut ties));
        self.spread(&ties, DATATYPE | CLASS, 0);
        triples().for_each(|triple| self.find_classes(terms, triple));

        let mut ties = Ties::new();
        schema().for_each(|(graph, triple)| self.find_properties(terms, graph, triple, &mut ties));
        self.spread(&ties, ANY_PROPERTY, GUESSED);

        triples().for_each(|triple| self.set(triple.predicate, PROPERTY));
        for triple in triples() {
            let value = if triple.object.as_name().is_some() { HAS_NODE } else { HAS_LITERAL };
            let logical = if self.is_schema(triple.subject) { 0 } else { LOGICAL };
            self.set(triple.predicate, value | logical);
        }
        self.guess_where(LOGICAL | HAS_LITERAL | HAS_NODE, OBJECT | DATA);
        self.guess_where(LOGICAL | HAS_LITERAL, DATA);
        self.guess_where(LOGICAL | HAS_NODE, OBJECT);
        self.spread(&ties, ANY_PROPERTY, GUESSED);
        self.guess_where(LOGICAL, OBJECT);
        self.spread(&ties, ANY_PROPERTY, GUESSED);
        self.guess_where(HAS_LITERAL, ANNOTATION);
        self.guess_where(HAS_NODE, ANNOTATION);
        self.spread(&ties, ANY_PROPERTY, GUESSED);
        self.guess_where(PROPERTY, OBJECT);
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

    fn declaration(&mut self, triple: &Triple) {
        let flags = match (triple.predicate, triple.object) {
            (RDF_TYPE, Term::Name(class)) => match class {
                OWL_CLASS | OWL_DEPRECATED_CLASS => CLASS,
                RDFS_DATATYPE | OWL_DATA_RANGE => DATATYPE,
                OWL_OBJECT_PROPERTY => OBJECT,
                OWL_DATATYPE_PROPERTY => DATA,
                OWL_ANNOTATION_PROPERTY | OWL_ONTOLOGY_PROPERTY => ANNOTATION,
                RDF_PROPERTY | OWL_DEPRECATED_PROPERTY => PROPERTY,
                OWL_NAMED_INDIVIDUAL | OWL_THING => INDIVIDUAL,
                SWRL_VARIABLE => VARIABLE,
                OWL_ONTOLOGY | OWL_RESTRICTION => CONSTRUCT,
                _ if !is_reserved(class) => INDIVIDUAL,
                _ if STATEMENT_TYPES.contains(&class) => CONSTRUCT,
                _ => return,
            },
            (OWL_ANNOTATED_SOURCE | OWL_IMPORTS, _) => CONSTRUCT,
            _ => return,
        };
        if !self.is_keyword(triple.subject) {
            self.set(triple.subject, flags);
        }
    }

    fn find_datatypes(
        &mut self,
        terms: &Terms,
        graph: &Structure<'_>,
        triple: &Triple,
        ties: &mut Ties,
    ) {
        let (subject, object) = (Term::Name(triple.subject), triple.object);
        let is_range = |term| self.is_range(terms, graph, term) == Some(true);
        let datatype = match triple.predicate {
            OWL_ON_DATATYPE | OWL_DATATYPE_COMPLEMENT_OF => subject,
            OWL_ON_DATA_RANGE | SWRL_DATA_RANGE => object,
            OWL_ONE_OF if matches!(graph.items(object).next(), Some(Term::Literal(_))) => subject,
            OWL_UNION_OF | OWL_INTERSECTION_OF
                if graph.items(object).next().is_some_and(is_range) =>
            {
                subject
            }
            OWL_EQUIVALENT_CLASS if is_range(object) => subject,
            OWL_EQUIVALENT_CLASS => return tie(ties, subject, object),
            _ => return,
        };
        self.set_unless(datatype, DATATYPE, CLASS);
    }

    fn find_classes(&mut self, terms: &Terms, triple: &Triple) {
        let subject = Term::Name(triple.subject);
        let classes: &[Term] = match triple.predicate {
            RDF_TYPE if triple.object == Term::Name(RDFS_CLASS) => &[subject],
            RDF_TYPE | OWL_ON_CLASS | RDFS_DOMAIN | SWRL_CLASS_PREDICATE => &[triple.object],
            RDFS_SUB_CLASS_OF | OWL_EQUIVALENT_CLASS | OWL_DISJOINT_WITH => {
                &[subject, triple.object]
            }
            OWL_DISJOINT_UNION_OF | OWL_HAS_KEY => &[subject],
            predicate if CONSTRUCTORS.contains(&predicate) && is_named(terms, triple.subject) => {
                &[subject]
            }
            _ => &[],
        };
        classes.iter().for_each(|&class| self.set_unless(class, CLASS, DATATYPE | KEYWORD));
    }

    fn find_properties(
        &mut self,
        terms: &Terms,
        graph: &Structure<'_>,
        triple: &Triple,
        ties: &mut Ties,
    ) {
        let (node, object) = (triple.subject, triple.object);
        let subject = Term::Name(node);
        let by_filler = |filler| {
            self.is_range(terms, graph, filler).map_or(0, |data| if data { DATA } else { OBJECT })
        };
        let (properties, flags): (Vec<Term>, _) = match (triple.predicate, object) {
            (RDF_TYPE, Term::Name(OWL_FUNCTIONAL_PROPERTY)) => (vec![subject], LOGICAL),
            (RDF_TYPE, Term::Name(class)) if super::characteristic(class).is_some() => {
                (vec![subject], OBJECT)
            }
            (OWL_INVERSE_OF, _) => (vec![subject, object], OBJECT),
            (OWL_PROPERTY_CHAIN_AXIOM, _) => {
                (graph.items(object).chain([subject]).collect(), OBJECT)
            }
            (OWL_HAS_KEY, _) => (graph.items(object).collect(), LOGICAL),
            (RDFS_DOMAIN, _) | (RDFS_RANGE, Term::Name(RDFS_RESOURCE)) => (vec![subject], 0),
            (RDFS_RANGE, _) => (vec![subject], by_filler(object)),
            (RDFS_SUB_PROPERTY_OF, _) => (vec![subject, object], 0),
            (OWL_EQUIVALENT_PROPERTY | OWL_PROPERTY_DISJOINT_WITH, _) => {
                (vec![subject, object], LOGICAL)
            }
            (OWL_MEMBERS, _) if graph.has_type(node, OWL_ALL_DISJOINT_PROPERTIES) => {
                (graph.items(object).collect(), LOGICAL)
            }
            (OWL_ON_PROPERTY | OWL_ASSERTION_PROPERTY | SWRL_PROPERTY_PREDICATE, _) => {
                let kinds =
                    graph.about(node).map(|(_, part)| match (part.predicate, part.object) {
                        (OWL_SOME_VALUES_FROM | OWL_ALL_VALUES_FROM, filler) => by_filler(filler),
                        (OWL_HAS_VALUE | OWL_TARGET_VALUE, Term::Literal(_))
                        | (OWL_ON_DATA_RANGE, _)
                        | (RDF_TYPE, Term::Name(SWRL_DATAVALUED_PROPERTY_ATOM)) => DATA,
                        (
                            OWL_HAS_VALUE | OWL_HAS_SELF | OWL_ON_CLASS | OWL_TARGET_INDIVIDUAL,
                            _,
                        )
                        | (RDF_TYPE, Term::Name(SWRL_INDIVIDUAL_PROPERTY_ATOM)) => OBJECT,
                        _ => 0,
                    });
                (vec![object], kinds.fold(LOGICAL, |all, kind| all | kind))
            }
            _ => return,
        };
        for &property in &properties {
            self.set_unless(property, PROPERTY | flags & LOGICAL, KEYWORD);
            if flags & ANY_PROPERTY != 0 {
                self.set_unless(property, flags | GUESSED, ANY_PROPERTY | KEYWORD);
            }
        }
        if flags & ANY_PROPERTY == 0 && triple.predicate != OWL_HAS_KEY {
            properties.windows(2).for_each(|pair| tie(ties, pair[0], pair[1]));
        }
    }

    /// Gives each name without any of these kinds those of a name that it is tied to.
    fn spread(&mut self, ties: &Ties, kinds: Flags, mark: Flags) {
        let mut pending: Vec<_> =
            ties.keys().copied().filter(|&name| self.any(name, kinds)).collect();
        // Logical kinds are taken from the end, so they spread before that of an annotation property.
        pending.sort_unstable_by_key(|&name| (self.any(name, OBJECT | DATA), name));
        while let Some(name) = pending.pop() {
            let flags = self.flags[name.index()] & kinds;
            for &other in &ties[&name] {
                if !self.any(other, kinds | KEYWORD | if flags == ANNOTATION { LOGICAL } else { 0 })
                {
                    self.set(other, flags | mark);
                    pending.push(other);
                }
            }
        }
    }

    /// Gives these kinds to each property that has none yet, and has all of the `evidence`.
    fn guess_where(&mut self, evidence: Flags, kinds: Flags) {
        for flags in &mut self.flags {
            if *flags & (ANY_PROPERTY | KEYWORD | evidence) == evidence {
                *flags |= kinds | GUESSED;
            }
        }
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

    fn set_unless(&mut self, term: Term, flags: Flags, obstacles: Flags) {
        if let Some(name) = term.as_name().filter(|&name| !self.any(name, obstacles)) {
            self.set(name, flags);
        }
    }
}

fn tie(ties: &mut Ties, first: Term, second: Term) {
    if let (Term::Name(first), Term::Name(second)) = (first, second) {
        ties.entry(first).or_default().push(second);
        ties.entry(second).or_default().push(first);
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
