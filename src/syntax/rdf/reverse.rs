//! From axioms to triples: <https://www.w3.org/TR/owl2-mapping-to-rdf/#Mapping_from_the_Structural_Specification_to_RDF_Graphs>.
//!
//! The result is a tree, which Turtle can show nested and [`graph`](super::graph) flattens.

use super::CHARACTERISTICS;
use super::structure::{AT_LEAST, AT_MOST, Bound, EXACTLY};
use crate::model::vocabulary::*;
use crate::model::{
    Annotation, Argument, Axiom, Concept, ConceptId, DataPropertyId, DatatypeId, Document,
    EntityKind, IndividualId, LiteralId, NameId, Range, RangeId, Role, Rule, RuleAtom, Statement,
    Term, Terms,
};

/// A node, with all that is said about it if nothing else refers to it.
#[derive(Clone, PartialEq)]
pub(super) enum Node {
    Term(Term),
    /// A new blank node that is referred to more than once.
    Shared(u32),
    Blank(Properties),
    List(Vec<Node>),
}

pub(super) type Properties = Vec<(NameId, Node)>;

/// Triples with one subject.
pub(super) type Description = (Node, Properties);

/// The one triple of a fact that has no expression in it.
pub(super) fn plain_fact(terms: &Terms, axiom: &Axiom) -> Option<Statement> {
    Some(match *axiom {
        Axiom::ClassAssertion(class, member) => {
            (member.0, RDF_TYPE, Term::Name(terms.as_class(class)?.0))
        }
        Axiom::ObjectPropertyAssertion(role, a, b) => {
            let (subject, object) = if role.is_inverse() { (b, a) } else { (a, b) };
            (subject.0, role.property().0, Term::Name(object.0))
        }
        Axiom::DataPropertyAssertion(property, subject, value) => {
            (subject.0, property.0, Term::Literal(value))
        }
        Axiom::AnnotationAssertion(property, subject, value) => (subject, property, value),
        _ => return None,
    })
}

fn name(name: NameId) -> Node {
    Node::Term(Term::Name(name))
}

fn individual(individual: IndividualId) -> Node {
    name(individual.0)
}

fn data(property: DataPropertyId) -> Node {
    name(property.0)
}

fn literal(literal: LiteralId) -> Node {
    Node::Term(Term::Literal(literal))
}

fn role(role: Role) -> Node {
    let property = name(role.property().0);
    if role.is_inverse() { Node::Blank(vec![(OWL_INVERSE_OF, property)]) } else { property }
}

fn nodes<T: Copy>(items: &[T], node: impl Fn(T) -> Node) -> Vec<Node> {
    items.iter().copied().map(node).collect()
}

fn typed(class: NameId, properties: impl IntoIterator<Item = (NameId, Node)>) -> Properties {
    [(RDF_TYPE, name(class))].into_iter().chain(properties).collect()
}

/// How an axiom looks in RDF.
enum Shape {
    Triple(Node, NameId, Node),
    /// One triple from each operand to the next.
    Chain(NameId, Vec<Node>),
    /// A node of its own, which also carries the annotations.
    Node(Properties),
}

/// One triple for two members, and otherwise a node of this type.
fn pairwise(predicate: NameId, class: NameId, members: Vec<Node>) -> Shape {
    if members.len() == 2 {
        Shape::Chain(predicate, members)
    } else {
        Shape::Node(typed(class, [(OWL_MEMBERS, Node::List(members))]))
    }
}

fn negative(source: IndividualId, property: Node, target: (NameId, Node)) -> Shape {
    let parts =
        [(OWL_SOURCE_INDIVIDUAL, individual(source)), (OWL_ASSERTION_PROPERTY, property), target];
    Shape::Node(typed(OWL_NEGATIVE_PROPERTY_ASSERTION, parts))
}

pub(super) struct Describer<'a> {
    terms: &'a Terms,
    shared: u32,
    output: Vec<Description>,
}

impl<'a> Describer<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        Self { terms, shared: 0, output: Vec::new() }
    }

    pub(super) fn header(&mut self, document: &Document) -> Vec<Description> {
        let node = document.iri.map_or_else(|| self.fresh(), name);
        let version = document.version.map(|version| (OWL_VERSION_IRI, name(version)));
        let imports = document.imports.iter().map(|&(import, _)| (OWL_IMPORTS, name(import)));
        self.annotated(
            node,
            typed(OWL_ONTOLOGY, version.into_iter().chain(imports)),
            &document.annotations,
        );
        std::mem::take(&mut self.output)
    }

    pub(super) fn axiom(&mut self, axiom: &Axiom, annotations: &[Annotation]) -> Vec<Description> {
        match self.shape(axiom) {
            Shape::Triple(subject, predicate, object) => {
                self.triple(subject, predicate, object, annotations)
            }
            Shape::Chain(predicate, operands) => {
                for pair in operands.windows(2) {
                    self.triple(pair[0].clone(), predicate, pair[1].clone(), annotations);
                }
            }
            Shape::Node(properties) => {
                self.annotated(Node::Blank(Vec::new()), properties, annotations)
            }
        }
        if let Axiom::Rule(rule) = axiom {
            self.declare_variables(rule);
        }
        std::mem::take(&mut self.output)
    }

    fn triple(
        &mut self,
        subject: Node,
        predicate: NameId,
        object: Node,
        annotations: &[Annotation],
    ) {
        if annotations.is_empty() {
            return self.output.push((subject, vec![(predicate, object)]));
        }
        let (subject, object) = (self.share(subject), self.share(object));
        self.output.push((subject.clone(), vec![(predicate, object.clone())]));
        self.reify(OWL_AXIOM, [subject, name(predicate), object], annotations);
    }

    fn reify(&mut self, class: NameId, triple: [Node; 3], annotations: &[Annotation]) {
        let parts = [OWL_ANNOTATED_SOURCE, OWL_ANNOTATED_PROPERTY, OWL_ANNOTATED_TARGET]
            .into_iter()
            .zip(triple);
        self.annotated(Node::Blank(Vec::new()), typed(class, parts), annotations);
    }

    fn annotated(&mut self, node: Node, mut properties: Properties, annotations: &[Annotation]) {
        let nested = || annotations.iter().filter(|annotation| !annotation.annotations.is_empty());
        let node = if nested().next().is_some() { self.share(node) } else { node };
        properties.extend(
            annotations
                .iter()
                .map(|annotation| (annotation.property, Node::Term(annotation.value))),
        );
        self.output.push((node.clone(), properties));
        for Annotation { property, value, annotations } in nested() {
            self.reify(
                OWL_ANNOTATION,
                [node.clone(), name(*property), Node::Term(*value)],
                annotations,
            );
        }
    }

    /// Gives a nested node a label, so that several triples can refer to it.
    fn share(&mut self, node: Node) -> Node {
        let properties = match node {
            Node::Blank(properties) => properties,
            Node::List(mut items) if !items.is_empty() => {
                vec![(RDF_FIRST, items.remove(0)), (RDF_REST, Node::List(items))]
            }
            _ => return node,
        };
        let shared = self.fresh();
        if !properties.is_empty() {
            self.output.push((shared.clone(), properties));
        }
        shared
    }

    fn fresh(&mut self) -> Node {
        self.shared += 1;
        Node::Shared(self.shared)
    }

    fn shape(&self, axiom: &Axiom) -> Shape {
        use Axiom::*;
        use Shape::{Chain, Triple};
        if let Some((subject, predicate, object)) = plain_fact(self.terms, axiom) {
            return Triple(name(subject), predicate, Node::Term(object));
        }
        let concept = |concept| self.concept(concept);
        match *axiom {
            Declaration(entity) => Triple(name(entity.name), RDF_TYPE, name(type_of(entity.kind))),
            SubClassOf(sub, sup) => Triple(concept(sub), RDFS_SUB_CLASS_OF, concept(sup)),
            EquivalentClasses(ref all) => Chain(OWL_EQUIVALENT_CLASS, self.names_first(all)),
            DisjointClasses(ref all) => {
                pairwise(OWL_DISJOINT_WITH, OWL_ALL_DISJOINT_CLASSES, self.names_first(all))
            }
            DisjointUnion(class, ref all) => {
                Triple(name(class.0), OWL_DISJOINT_UNION_OF, Node::List(nodes(all, concept)))
            }
            SubObjectPropertyOf(sub, sup) => Triple(role(sub), RDFS_SUB_PROPERTY_OF, role(sup)),
            SubPropertyChainOf(ref chain, sup) => {
                Triple(role(sup), OWL_PROPERTY_CHAIN_AXIOM, Node::List(nodes(chain, role)))
            }
            EquivalentObjectProperties(ref all) => Chain(OWL_EQUIVALENT_PROPERTY, nodes(all, role)),
            DisjointObjectProperties(ref all) => {
                pairwise(OWL_PROPERTY_DISJOINT_WITH, OWL_ALL_DISJOINT_PROPERTIES, nodes(all, role))
            }
            // A blank subject would make the triple an expression.
            InverseObjectProperties(r, s) if r.is_inverse() => {
                Triple(role(r.inverse()), OWL_INVERSE_OF, role(s.inverse()))
            }
            InverseObjectProperties(r, s) => Triple(role(r), OWL_INVERSE_OF, role(s)),
            ObjectPropertyDomain(r, class) => Triple(role(r), RDFS_DOMAIN, concept(class)),
            ObjectPropertyRange(r, class) => Triple(role(r), RDFS_RANGE, concept(class)),
            Characteristic(which, r) => {
                Triple(role(r), RDF_TYPE, name(CHARACTERISTICS[which as usize].0))
            }
            SubDataPropertyOf(sub, sup) => Triple(data(sub), RDFS_SUB_PROPERTY_OF, data(sup)),
            EquivalentDataProperties(ref all) => Chain(OWL_EQUIVALENT_PROPERTY, nodes(all, data)),
            DisjointDataProperties(ref all) => {
                pairwise(OWL_PROPERTY_DISJOINT_WITH, OWL_ALL_DISJOINT_PROPERTIES, nodes(all, data))
            }
            DataPropertyDomain(p, class) => Triple(data(p), RDFS_DOMAIN, concept(class)),
            DataPropertyRange(p, range) => Triple(data(p), RDFS_RANGE, self.range(range)),
            FunctionalDataProperty(p) => Triple(data(p), RDF_TYPE, name(OWL_FUNCTIONAL_PROPERTY)),
            DatatypeDefinition(datatype, range) => {
                Triple(name(datatype.0), OWL_EQUIVALENT_CLASS, self.range(range))
            }
            HasKey(class, ref key) => Triple(
                concept(class),
                OWL_HAS_KEY,
                Node::List([nodes(&key.0, role), nodes(&key.1, data)].concat()),
            ),
            Rule(ref rule) => {
                let atoms = |atoms: &[RuleAtom]| {
                    Node::List(atoms.iter().map(|atom| self.atom(atom)).collect())
                };
                Shape::Node(typed(
                    SWRL_IMP,
                    [(SWRL_BODY, atoms(&rule.body)), (SWRL_HEAD, atoms(&rule.head))],
                ))
            }
            SameIndividual(ref all) => Chain(OWL_SAME_AS, nodes(all, individual)),
            DifferentIndividuals(ref all) => {
                pairwise(OWL_DIFFERENT_FROM, OWL_ALL_DIFFERENT, nodes(all, individual))
            }
            ClassAssertion(class, member) => Triple(individual(member), RDF_TYPE, concept(class)),
            NegativeObjectPropertyAssertion(r, a, b) => {
                negative(a, role(r), (OWL_TARGET_INDIVIDUAL, individual(b)))
            }
            NegativeDataPropertyAssertion(p, a, value) => {
                negative(a, data(p), (OWL_TARGET_VALUE, literal(value)))
            }
            SubAnnotationPropertyOf(sub, sup) => Triple(name(sub), RDFS_SUB_PROPERTY_OF, name(sup)),
            AnnotationPropertyDomain(p, domain) => Triple(name(p), RDFS_DOMAIN, name(domain)),
            AnnotationPropertyRange(p, range) => Triple(name(p), RDFS_RANGE, name(range)),
            ObjectPropertyAssertion(..) | DataPropertyAssertion(..) | AnnotationAssertion(..) => {
                unreachable!("these are plain facts")
            }
        }
    }

    /// Puts a named class in the place of the subject, where readers expect it.
    fn names_first(&self, concepts: &[ConceptId]) -> Vec<Node> {
        let mut all = nodes(concepts, |concept| self.concept(concept));
        all.sort_by_key(|node| !matches!(node, Node::Term(_)));
        all
    }

    fn concept(&self, concept: ConceptId) -> Node {
        use Concept::*;
        let class = |sort, operand| Node::Blank(typed(OWL_CLASS, [(sort, operand)]));
        let operands = |all| Node::List(nodes(all, |operand| self.concept(operand)));
        let on_class =
            |filler| (filler != ConceptId::THING).then(|| (OWL_ON_CLASS, self.concept(filler)));
        let on_range =
            |filler| (filler != RangeId::LITERAL).then(|| (OWL_ON_DATA_RANGE, self.range(filler)));
        let (property, parts) = match self.terms[concept] {
            Class(named) => return name(named.0),
            And(ref all) => return class(OWL_INTERSECTION_OF, operands(all)),
            Or(ref all) => return class(OWL_UNION_OF, operands(all)),
            Not(inner) => return class(OWL_COMPLEMENT_OF, self.concept(inner)),
            OneOf(ref all) => return class(OWL_ONE_OF, Node::List(nodes(all, individual))),
            Some(r, filler) => (role(r), vec![(OWL_SOME_VALUES_FROM, self.concept(filler))]),
            All(r, filler) => (role(r), vec![(OWL_ALL_VALUES_FROM, self.concept(filler))]),
            HasValue(r, value) => (role(r), vec![(OWL_HAS_VALUE, individual(value))]),
            HasSelf(r) => (
                role(r),
                vec![(OWL_HAS_SELF, literal(self.terms.typed("true", DatatypeId(XSD_BOOLEAN))))],
            ),
            Min(n, r, filler) => (role(r), self.counting(AT_LEAST, n, on_class(filler))),
            Max(n, r, filler) => (role(r), self.counting(AT_MOST, n, on_class(filler))),
            Exact(n, r, filler) => (role(r), self.counting(EXACTLY, n, on_class(filler))),
            DataSome(p, filler) => (data(p), vec![(OWL_SOME_VALUES_FROM, self.range(filler))]),
            DataAll(p, filler) => (data(p), vec![(OWL_ALL_VALUES_FROM, self.range(filler))]),
            DataHasValue(p, value) => (data(p), vec![(OWL_HAS_VALUE, literal(value))]),
            DataMin(n, p, filler) => (data(p), self.counting(AT_LEAST, n, on_range(filler))),
            DataMax(n, p, filler) => (data(p), self.counting(AT_MOST, n, on_range(filler))),
            DataExact(n, p, filler) => (data(p), self.counting(EXACTLY, n, on_range(filler))),
        };
        Node::Blank(typed(OWL_RESTRICTION, [(OWL_ON_PROPERTY, property)].into_iter().chain(parts)))
    }

    fn counting(&self, bound: Bound, count: u32, filler: Option<(NameId, Node)>) -> Properties {
        let count =
            literal(self.terms.typed(&count.to_string(), DatatypeId(XSD_NON_NEGATIVE_INTEGER)));
        [(bound[usize::from(filler.is_some())], count)].into_iter().chain(filler).collect()
    }

    fn range(&self, range: RangeId) -> Node {
        let operands = |all| Node::List(nodes(all, |operand| self.range(operand)));
        let parts = match &self.terms[range] {
            Range::Datatype(datatype) => return name(datatype.0),
            Range::And(all) => vec![(OWL_INTERSECTION_OF, operands(all))],
            Range::Or(all) => vec![(OWL_UNION_OF, operands(all))],
            Range::Not(inner) => vec![(OWL_DATATYPE_COMPLEMENT_OF, self.range(*inner))],
            Range::OneOf(all) => vec![(OWL_ONE_OF, Node::List(nodes(all, literal)))],
            Range::Restriction(datatype, facets) => {
                let facets =
                    nodes(facets, |(facet, value)| Node::Blank(vec![(facet, literal(value))]));
                vec![
                    (OWL_ON_DATATYPE, name(datatype.0)),
                    (OWL_WITH_RESTRICTIONS, Node::List(facets)),
                ]
            }
        };
        Node::Blank(typed(RDFS_DATATYPE, parts))
    }

    fn atom(&self, atom: &RuleAtom) -> Node {
        let arguments = nodes(&atom.arguments(), |argument| match argument {
            Argument::Variable(variable) => name(variable),
            Argument::Individual(named) => individual(named),
            Argument::Literal(value) => literal(value),
        });
        let (class, predicate) = match *atom {
            RuleAtom::Class(class, _) => {
                (SWRL_CLASS_ATOM, Some((SWRL_CLASS_PREDICATE, self.concept(class))))
            }
            RuleAtom::DataRange(range, _) => {
                (SWRL_DATA_RANGE_ATOM, Some((SWRL_DATA_RANGE, self.range(range))))
            }
            RuleAtom::ObjectProperty(r, ..) => {
                (SWRL_INDIVIDUAL_PROPERTY_ATOM, Some((SWRL_PROPERTY_PREDICATE, role(r))))
            }
            RuleAtom::DataProperty(p, ..) => {
                (SWRL_DATAVALUED_PROPERTY_ATOM, Some((SWRL_PROPERTY_PREDICATE, data(p))))
            }
            RuleAtom::Same(..) => (SWRL_SAME_INDIVIDUAL_ATOM, None),
            RuleAtom::Different(..) => (SWRL_DIFFERENT_INDIVIDUALS_ATOM, None),
            RuleAtom::BuiltIn(built_in, _) => {
                let parts =
                    [(SWRL_BUILTIN, name(built_in)), (SWRL_ARGUMENTS, Node::List(arguments))];
                return Node::Blank(typed(SWRL_BUILTIN_ATOM, parts));
            }
        };
        let arguments = [SWRL_ARGUMENT1, SWRL_ARGUMENT2].into_iter().zip(arguments);
        Node::Blank(typed(class, predicate.into_iter().chain(arguments)))
    }

    fn declare_variables(&mut self, rule: &Rule) {
        let mut seen = hashbrown::HashSet::new();
        for argument in rule.body.iter().chain(&rule.head).flat_map(RuleAtom::arguments) {
            if let Argument::Variable(variable) = argument
                && seen.insert(variable)
            {
                self.output.push((name(variable), typed(SWRL_VARIABLE, [])));
            }
        }
    }
}

fn type_of(kind: EntityKind) -> NameId {
    match kind {
        EntityKind::Class => OWL_CLASS,
        EntityKind::ObjectProperty => OWL_OBJECT_PROPERTY,
        EntityKind::DataProperty => OWL_DATATYPE_PROPERTY,
        EntityKind::AnnotationProperty => OWL_ANNOTATION_PROPERTY,
        EntityKind::Individual => OWL_NAMED_INDIVIDUAL,
        EntityKind::Datatype => RDFS_DATATYPE,
    }
}
