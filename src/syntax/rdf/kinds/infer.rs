//! Infers the kinds that are not declared.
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

use super::*;
use crate::syntax::rdf::structure::{CONSTRUCTORS, STATEMENT_TYPES, is_structural};
use crate::syntax::rdf::{Triple, characteristic};

/// Pairs of names that must be of one kind.
type Ties = HashMap<NameId, Vec<NameId>>;

impl Kinds {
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
        schema().for_each(|(graph, triple)| self.find_variable(graph, triple));

        let mut ties = Ties::new();
        schema().for_each(|(graph, triple)| self.find_properties(terms, graph, triple, &mut ties));
        self.spread(&ties, ANY_PROPERTY, GUESSED);

        triples()
            .for_each(|triple| self.set_unless(Term::Name(triple.predicate), PROPERTY, DATATYPE));
        for triple in triples() {
            // Facets are in the namespace of the datatypes, and are no properties.
            if self.any(triple.predicate, DATATYPE) && is_structural(terms, triple) {
                continue;
            }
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

    fn declaration(&mut self, triple: &Triple) {
        let flags = match (triple.predicate, triple.object) {
            (RDF_TYPE, Term::Name(class)) => match class {
                OWL_CLASS | OWL_DEPRECATED_CLASS => CLASS,
                RDFS_DATATYPE | OWL_DATA_RANGE => DATATYPE,
                OWL_OBJECT_PROPERTY | OWL_TRANSITIVE_PROPERTY | OWL_SYMMETRIC_PROPERTY => OBJECT,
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

    /// A name where a rule needs a literal can only be a variable.
    fn find_variable(&mut self, graph: &Structure<'_>, triple: &Triple) {
        let atom = match triple.predicate {
            SWRL_ARGUMENT1 => SWRL_DATA_RANGE_ATOM,
            SWRL_ARGUMENT2 => SWRL_DATAVALUED_PROPERTY_ATOM,
            _ => return,
        };
        if graph.has_type(triple.subject, atom) {
            self.set_unless(triple.object, VARIABLE | GUESSED, VARIABLE | INDIVIDUAL | KEYWORD);
        }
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
            (RDF_TYPE, Term::Name(class)) if characteristic(class).is_some() => {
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
