//! From triples to atoms, for a pattern whose predicate variables are all properties.

use hashbrown::{HashMap, HashSet};

use crate::model::vocabulary::*;
use crate::model::{DatatypeId, EntityKind, NameId, Term, Terms};
use crate::query::atoms::{self, AtomKind, RdfForm, Sort, is_blank_variable, variable_name};
use crate::query::{Operand, Predicate, QueryAtom};
use crate::syntax::Names;
use crate::syntax::rdf::{Expressions, Kinds, Triple, builds_expression};

/// The vocabulary of the RDF encoding for which there is no atom.
const ENCODING: &[NameId] = &[
    RDF_LIST,
    RDFS_RESOURCE,
    OWL_RESTRICTION,
    OWL_DATA_RANGE,
    OWL_ONTOLOGY,
    OWL_IMPORTS,
    OWL_VERSION_IRI,
    OWL_AXIOM,
    OWL_ANNOTATION,
    OWL_ANNOTATED_SOURCE,
    OWL_ANNOTATED_PROPERTY,
    OWL_ANNOTATED_TARGET,
    OWL_PROPERTY_CHAIN_AXIOM,
    OWL_HAS_KEY,
    OWL_DISJOINT_UNION_OF,
    OWL_DEPRECATED_CLASS,
    OWL_DEPRECATED_PROPERTY,
    SWRL_IMP,
];

/// The parts of the axioms that hang on a blank node.
const REIFYING: &[NameId] = &[
    OWL_SOURCE_INDIVIDUAL,
    OWL_ASSERTION_PROPERTY,
    OWL_TARGET_INDIVIDUAL,
    OWL_TARGET_VALUE,
    OWL_MEMBERS,
    OWL_DISTINCT_MEMBERS,
    OWL_NEGATIVE_PROPERTY_ASSERTION,
    OWL_ALL_DIFFERENT,
    OWL_ALL_DISJOINT_CLASSES,
    OWL_ALL_DISJOINT_PROPERTIES,
];

const STATED: &str =
    "to match the triples of the files, use the simple regime (--entailment simple)";

/// Why a pattern has no reading, and the IRI to point at.
pub(super) struct Refusal {
    pub(super) about: NameId,
    pub(super) message: String,
}

/// The atoms of a pattern, with placeholders for its variables.
pub(super) fn atoms(names: &Names, pattern: &[[Term; 3]]) -> Result<Vec<QueryAtom>, Refusal> {
    let ontology = names.ontology();
    let terms: &Terms = ontology.terms();
    let nodes = structure_nodes(terms, pattern);
    let plain = |term| nodes.get(&term).map_or(term, |&node| Term::Name(node));
    let triples: Vec<_> = pattern
        .iter()
        .map(|&triple| with_data_variable(names, pattern, triple).map(plain))
        .collect();
    let named: Vec<_> = triples.iter().filter_map(as_triple).collect();
    // Finding the kinds of all names takes a pass over them, which most patterns can do without.
    let mut kinds = Kinds::default();
    if !nodes.is_empty() {
        kinds = Kinds::new(terms, ontology.signature());
        kinds.infer(terms, &[&named]);
    }
    let mut reader = Reader {
        names,
        triples: &triples,
        nodes: nodes.values().map(|&node| Term::Name(node)).collect(),
        expressions: Expressions::new(terms, &named, &kinds),
        atoms: Vec::new(),
    };
    triples.iter().try_for_each(|&triple| reader.read(triple))?;
    let mut left_over = named.iter().enumerate().filter(|&(index, triple)| {
        is_constructor(terms, triple.predicate)
            && reader.nodes.contains(&Term::Name(triple.subject))
            && !reader.expressions.is_used(index)
    });
    match left_over.next() {
        None => Ok(reader.atoms),
        Some((_, triple)) => Err(reader.refuse(
            triple.predicate,
            &format!("is not part of an expression that another triple uses; {STATED}"),
        )),
    }
}

fn as_triple(&[subject, predicate, object]: &[Term; 3]) -> Option<Triple> {
    let (Term::Name(subject), Term::Name(predicate)) = (subject, predicate) else { return None };
    Some(Triple { subject, predicate, object, line: 0 })
}

/// `owl:complementOf` also links two classes, so it does not tell that its subject is a part.
fn is_constructor(terms: &Terms, predicate: NameId) -> bool {
    predicate != OWL_COMPLEMENT_OF && builds_expression(terms, predicate)
}

/// The triple, with a literal for a variable that is the `owl:hasValue` of a data property.
fn with_data_variable(names: &Names, pattern: &[[Term; 3]], triple: [Term; 3]) -> [Term; 3] {
    let terms = names.ontology().terms();
    let [node, link @ Term::Name(OWL_HAS_VALUE), Term::Name(value)] = triple else { return triple };
    let restricts_data = |other: &[Term; 3]| {
        matches!(*other, [subject, Term::Name(OWL_ON_PROPERTY), Term::Name(property)]
            if subject == node && names.has_kind(property, EntityKind::DataProperty))
    };
    if variable_name(terms, Term::Name(value)).is_some() && pattern.iter().any(restricts_data) {
        return [node, link, terms.typed("", DatatypeId(value)).into()];
    }
    triple
}

/// The blank nodes of the query that encode an expression, a list or an axiom. They are no
/// variables, so each gets an ordinary blank node in place of its placeholder.
fn structure_nodes(terms: &Terms, pattern: &[[Term; 3]]) -> HashMap<Term, NameId> {
    let mut nodes = HashMap::new();
    for &[subject, predicate, _] in pattern {
        let blank = variable_name(terms, subject).filter(|name| is_blank_variable(name));
        let (Some(label), Term::Name(predicate)) = (blank, predicate) else { continue };
        let is_used = || pattern.iter().filter(|triple| triple.contains(&subject)).count() > 1;
        if is_constructor(terms, predicate)
            || REIFYING.contains(&predicate)
            || matches!(predicate, OWL_COMPLEMENT_OF | OWL_INVERSE_OF) && is_used()
        {
            nodes.insert(subject, terms.blank(&format!("query {label}")));
        }
    }
    nodes
}

struct Reader<'a> {
    names: &'a Names,
    triples: &'a [[Term; 3]],
    nodes: HashSet<Term>,
    expressions: Expressions<'a>,
    atoms: Vec<QueryAtom>,
}

impl<'a> Reader<'a> {
    fn terms(&self) -> &'a Terms {
        self.names.ontology().terms()
    }

    fn refuse(&self, about: NameId, message: &str) -> Refusal {
        Refusal { about, message: format!("{} {message}", self.names.prefixed(about)) }
    }

    fn read(&mut self, [subject, link, object]: [Term; 3]) -> Result<(), Refusal> {
        let Term::Name(predicate) = link else { return Ok(()) };
        let on_node = self.nodes.contains(&subject);
        match (predicate, object) {
            (RDF_TYPE, Term::Name(class)) => self.membership(subject, class),
            (OWL_COMPLEMENT_OF | OWL_INVERSE_OF, _) if on_node => Ok(()),
            (OWL_SOURCE_INDIVIDUAL, _) if on_node => self.negative_assertion(subject, object),
            (OWL_MEMBERS | OWL_DISTINCT_MEMBERS, _) if on_node => {
                self.pairwise(subject, predicate, object)
            }
            _ if REIFYING.contains(&predicate) && on_node => {
                self.part(subject, &[OWL_SOURCE_INDIVIDUAL]).map(drop)
            }
            _ if is_constructor(self.terms(), predicate) && on_node => Ok(()),
            _ => {
                self.check_encoding(predicate)?;
                if let Some(kind) = AtomKind::of_predicate(self.terms(), predicate) {
                    return self.add(kind.predicate, &[subject, object], predicate);
                }
                let declaration = [link, Term::Name(RDF_TYPE), Term::Name(OWL_ANNOTATION_PROPERTY)];
                let annotates = atoms::is_annotation_property(self.names, predicate)
                    || self.triples.contains(&declaration);
                let atom = if annotates { Predicate::Annotation } else { Predicate::PropertyValue };
                self.add(atom, &[subject, link, object], predicate)
            }
        }
    }

    fn membership(&mut self, subject: Term, class: NameId) -> Result<(), Refusal> {
        let describes_node = matches!(
            class,
            OWL_CLASS
                | RDFS_CLASS
                | OWL_RESTRICTION
                | RDFS_DATATYPE
                | OWL_DATA_RANGE
                | RDF_LIST
                | OWL_OBJECT_PROPERTY
        );
        if self.nodes.contains(&subject) && (describes_node || REIFYING.contains(&class)) {
            return Ok(());
        }
        self.check_encoding(class)?;
        let declared = if class == RDFS_CLASS { OWL_CLASS } else { class };
        match AtomKind::in_rdf(RdfForm::Member(declared)) {
            Some(kind) => self.add(kind.predicate, &[subject], class),
            None => self.add(Predicate::Type, &[subject, Term::Name(class)], RDF_TYPE),
        }
    }

    /// Refuses what could only ever match nothing.
    fn check_encoding(&self, name: NameId) -> Result<(), Refusal> {
        let message = if is_constructor(self.terms(), name)
            && !self.terms().name(name).starts_with(XSD)
            || REIFYING.contains(&name)
            || name == OWL_RESTRICTION
        {
            "needs a blank node that spells out a whole expression or axiom, such as \
             `[ owl:onProperty :p ; owl:someValuesFrom ?c ]`"
        } else if ENCODING.contains(&name) {
            "has no SPARQL-DL atom"
        } else {
            return Ok(());
        };
        Err(self.refuse(name, &format!("{message}; {STATED}")))
    }

    /// The object of one of these predicates on a node.
    fn part(&self, node: Term, predicates: &[NameId]) -> Result<Term, Refusal> {
        let is_wanted = |term| predicates.iter().any(|&name| term == Term::Name(name));
        let found = self.triples.iter().find(|triple| triple[0] == node && is_wanted(triple[1]));
        found.map(|triple| triple[2]).ok_or_else(|| self.refuse(predicates[0], "is missing"))
    }

    fn negative_assertion(&mut self, node: Term, source: Term) -> Result<(), Refusal> {
        let property = self.part(node, &[OWL_ASSERTION_PROPERTY])?;
        let target = self.part(node, &[OWL_TARGET_INDIVIDUAL, OWL_TARGET_VALUE])?;
        self.add(
            Predicate::NegativePropertyValue,
            &[source, property, target],
            OWL_SOURCE_INDIVIDUAL,
        )?;
        if variable_name(self.terms(), property).is_some() {
            let is_data = self.part(node, &[OWL_TARGET_VALUE]).is_ok();
            let kind = if is_data { EntityKind::DataProperty } else { EntityKind::ObjectProperty };
            self.add(Predicate::Is(kind), &[property], OWL_ASSERTION_PROPERTY)?;
        }
        Ok(())
    }

    fn pairwise(&mut self, node: Term, link: NameId, list: Term) -> Result<(), Refusal> {
        let predicate = match self.part(node, &[RDF_TYPE])? {
            Term::Name(OWL_ALL_DIFFERENT) => Predicate::DifferentFrom,
            Term::Name(OWL_ALL_DISJOINT_CLASSES) => Predicate::DisjointWith,
            Term::Name(OWL_ALL_DISJOINT_PROPERTIES) => Predicate::DisjointProperty,
            _ => return Err(self.refuse(link, "belongs to owl:AllDifferent and its like")),
        };
        let members = self.expressions.list(list);
        let members =
            members.map_err(|why| self.refuse(link, &format!("needs a list: {why}; {STATED}")))?;
        for (position, &first) in members.iter().enumerate() {
            for &second in &members[position + 1..] {
                self.add(predicate, &[first, second], link)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, predicate: Predicate, terms: &[Term], about: NameId) -> Result<(), Refusal> {
        let sorts = AtomKind::of(predicate).map_or(&[][..], |kind| kind.sorts);
        let operands = terms.iter().zip(sorts).map(|(&term, &sort)| self.operand(term, sort));
        let operands: Result<_, _> = operands.collect();
        let operands = operands
            .map_err(|why| self.refuse(about, &format!("has a malformed operand: {why}")))?;
        self.atoms.push(QueryAtom { predicate, operands });
        Ok(())
    }

    fn operand(&mut self, term: Term, sort: Sort) -> Result<Operand, String> {
        if !self.nodes.contains(&term) {
            return Ok(Operand::Term(term));
        }
        let terms = self.terms();
        let operand = match sort {
            Sort::Range if self.is_data_range(term) => {
                self.expressions.range(term).map(Operand::Range)
            }
            Sort::Class | Sort::Range => {
                self.expressions.concept(term).map(|concept| atoms::class_operand(terms, concept))
            }
            Sort::Property => self.expressions.role(term).map(Operand::Role),
            _ => return Err("an expression stands where a name or a variable belongs".to_owned()),
        };
        operand.map_err(|why| why.to_string())
    }

    fn is_data_range(&self, node: Term) -> bool {
        self.part(node, &[OWL_ON_DATATYPE, OWL_DATATYPE_COMPLEMENT_OF]).is_ok()
            || matches!(
                self.part(node, &[RDF_TYPE]),
                Ok(Term::Name(RDFS_DATATYPE | OWL_DATA_RANGE))
            )
    }
}
