//! The reserved IRIs. Every [`Terms`](super::Terms) interns them first, so their ids are constants.

use super::{ClassId, DataPropertyId, NameId, ObjectPropertyId};

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

macro_rules! vocabulary {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types)]
        enum Position { $($name),* }
        $(pub(crate) const $name: NameId = NameId(Position::$name as u32);)*
        /// Namespace and local name of each constant, in the order of their ids.
        pub(super) const RESERVED: &[(&str, &str)] = &[$(($namespace, $local)),*];
    };
}

vocabulary! {
    OWL_THING = OWL "Thing",
    OWL_NOTHING = OWL "Nothing",
    OWL_TOP_OBJECT_PROPERTY = OWL "topObjectProperty",
    OWL_BOTTOM_OBJECT_PROPERTY = OWL "bottomObjectProperty",
    OWL_TOP_DATA_PROPERTY = OWL "topDataProperty",
    OWL_BOTTOM_DATA_PROPERTY = OWL "bottomDataProperty",
    RDFS_LITERAL = RDFS "Literal",
    RDFS_LABEL = RDFS "label",
    RDF_LANG_STRING = RDF "langString",
    XSD_STRING = XSD "string",
    RDF_TYPE = RDF "type",
    RDF_FIRST = RDF "first",
    RDF_REST = RDF "rest",
    RDF_NIL = RDF "nil",
    RDF_LIST = RDF "List",
    RDF_PROPERTY = RDF "Property",
    RDF_PLAIN_LITERAL = RDF "PlainLiteral",
    RDF_XML_LITERAL = RDF "XMLLiteral",
    RDF_HTML = RDF "HTML",
    RDF_JSON = RDF "JSON",
    RDFS_CLASS = RDFS "Class",
    RDFS_DATATYPE = RDFS "Datatype",
    RDFS_RESOURCE = RDFS "Resource",
    RDFS_SUB_CLASS_OF = RDFS "subClassOf",
    RDFS_SUB_PROPERTY_OF = RDFS "subPropertyOf",
    RDFS_DOMAIN = RDFS "domain",
    RDFS_RANGE = RDFS "range",
    RDFS_COMMENT = RDFS "comment",
    RDFS_SEE_ALSO = RDFS "seeAlso",
    RDFS_IS_DEFINED_BY = RDFS "isDefinedBy",
    OWL_REAL = OWL "real",
    OWL_RATIONAL = OWL "rational",
    OWL_ONTOLOGY = OWL "Ontology",
    OWL_IMPORTS = OWL "imports",
    OWL_VERSION_IRI = OWL "versionIRI",
    OWL_VERSION_INFO = OWL "versionInfo",
    OWL_DEPRECATED = OWL "deprecated",
    OWL_PRIOR_VERSION = OWL "priorVersion",
    OWL_BACKWARD_COMPATIBLE_WITH = OWL "backwardCompatibleWith",
    OWL_INCOMPATIBLE_WITH = OWL "incompatibleWith",
    OWL_CLASS = OWL "Class",
    OWL_RESTRICTION = OWL "Restriction",
    OWL_DATA_RANGE = OWL "DataRange",
    OWL_NAMED_INDIVIDUAL = OWL "NamedIndividual",
    OWL_OBJECT_PROPERTY = OWL "ObjectProperty",
    OWL_DATATYPE_PROPERTY = OWL "DatatypeProperty",
    OWL_ANNOTATION_PROPERTY = OWL "AnnotationProperty",
    OWL_ONTOLOGY_PROPERTY = OWL "OntologyProperty",
    OWL_DEPRECATED_CLASS = OWL "DeprecatedClass",
    OWL_DEPRECATED_PROPERTY = OWL "DeprecatedProperty",
    OWL_FUNCTIONAL_PROPERTY = OWL "FunctionalProperty",
    OWL_INVERSE_FUNCTIONAL_PROPERTY = OWL "InverseFunctionalProperty",
    OWL_REFLEXIVE_PROPERTY = OWL "ReflexiveProperty",
    OWL_IRREFLEXIVE_PROPERTY = OWL "IrreflexiveProperty",
    OWL_SYMMETRIC_PROPERTY = OWL "SymmetricProperty",
    OWL_ASYMMETRIC_PROPERTY = OWL "AsymmetricProperty",
    OWL_TRANSITIVE_PROPERTY = OWL "TransitiveProperty",
    OWL_ALL_DIFFERENT = OWL "AllDifferent",
    OWL_ALL_DISJOINT_CLASSES = OWL "AllDisjointClasses",
    OWL_ALL_DISJOINT_PROPERTIES = OWL "AllDisjointProperties",
    OWL_NEGATIVE_PROPERTY_ASSERTION = OWL "NegativePropertyAssertion",
    OWL_AXIOM = OWL "Axiom",
    OWL_ANNOTATION = OWL "Annotation",
    OWL_EQUIVALENT_CLASS = OWL "equivalentClass",
    OWL_DISJOINT_WITH = OWL "disjointWith",
    OWL_DISJOINT_UNION_OF = OWL "disjointUnionOf",
    OWL_EQUIVALENT_PROPERTY = OWL "equivalentProperty",
    OWL_PROPERTY_DISJOINT_WITH = OWL "propertyDisjointWith",
    OWL_INVERSE_OF = OWL "inverseOf",
    OWL_PROPERTY_CHAIN_AXIOM = OWL "propertyChainAxiom",
    OWL_HAS_KEY = OWL "hasKey",
    OWL_SAME_AS = OWL "sameAs",
    OWL_DIFFERENT_FROM = OWL "differentFrom",
    OWL_INTERSECTION_OF = OWL "intersectionOf",
    OWL_UNION_OF = OWL "unionOf",
    OWL_COMPLEMENT_OF = OWL "complementOf",
    OWL_ONE_OF = OWL "oneOf",
    OWL_ON_PROPERTY = OWL "onProperty",
    OWL_ON_PROPERTIES = OWL "onProperties",
    OWL_ON_CLASS = OWL "onClass",
    OWL_ON_DATA_RANGE = OWL "onDataRange",
    OWL_SOME_VALUES_FROM = OWL "someValuesFrom",
    OWL_ALL_VALUES_FROM = OWL "allValuesFrom",
    OWL_HAS_VALUE = OWL "hasValue",
    OWL_HAS_SELF = OWL "hasSelf",
    OWL_CARDINALITY = OWL "cardinality",
    OWL_MIN_CARDINALITY = OWL "minCardinality",
    OWL_MAX_CARDINALITY = OWL "maxCardinality",
    OWL_QUALIFIED_CARDINALITY = OWL "qualifiedCardinality",
    OWL_MIN_QUALIFIED_CARDINALITY = OWL "minQualifiedCardinality",
    OWL_MAX_QUALIFIED_CARDINALITY = OWL "maxQualifiedCardinality",
    OWL_DATATYPE_COMPLEMENT_OF = OWL "datatypeComplementOf",
    OWL_ON_DATATYPE = OWL "onDatatype",
    OWL_WITH_RESTRICTIONS = OWL "withRestrictions",
    OWL_MEMBERS = OWL "members",
    OWL_DISTINCT_MEMBERS = OWL "distinctMembers",
    OWL_SOURCE_INDIVIDUAL = OWL "sourceIndividual",
    OWL_ASSERTION_PROPERTY = OWL "assertionProperty",
    OWL_TARGET_INDIVIDUAL = OWL "targetIndividual",
    OWL_TARGET_VALUE = OWL "targetValue",
    OWL_ANNOTATED_SOURCE = OWL "annotatedSource",
    OWL_ANNOTATED_PROPERTY = OWL "annotatedProperty",
    OWL_ANNOTATED_TARGET = OWL "annotatedTarget",
    SWRL_IMP = SWRL "Imp",
    SWRL_VARIABLE = SWRL "Variable",
    SWRL_ATOM_LIST = SWRL "AtomList",
    SWRL_BUILTIN_CLASS = SWRL "Builtin",
    SWRL_CLASS_ATOM = SWRL "ClassAtom",
    SWRL_DATA_RANGE_ATOM = SWRL "DataRangeAtom",
    SWRL_INDIVIDUAL_PROPERTY_ATOM = SWRL "IndividualPropertyAtom",
    SWRL_DATAVALUED_PROPERTY_ATOM = SWRL "DatavaluedPropertyAtom",
    SWRL_SAME_INDIVIDUAL_ATOM = SWRL "SameIndividualAtom",
    SWRL_DIFFERENT_INDIVIDUALS_ATOM = SWRL "DifferentIndividualsAtom",
    SWRL_BUILTIN_ATOM = SWRL "BuiltinAtom",
    SWRL_BODY = SWRL "body",
    SWRL_HEAD = SWRL "head",
    SWRL_CLASS_PREDICATE = SWRL "classPredicate",
    SWRL_PROPERTY_PREDICATE = SWRL "propertyPredicate",
    SWRL_DATA_RANGE = SWRL "dataRange",
    SWRL_BUILTIN = SWRL "builtin",
    SWRL_ARGUMENT1 = SWRL "argument1",
    SWRL_ARGUMENT2 = SWRL "argument2",
    SWRL_ARGUMENTS = SWRL "arguments",
    XSD_BOOLEAN = XSD "boolean",
    XSD_NON_NEGATIVE_INTEGER = XSD "nonNegativeInteger",
}

/// Whether the name is one of the constants above.
pub(crate) fn is_reserved(name: NameId) -> bool {
    name.index() < RESERVED.len()
}

impl ClassId {
    pub(crate) const THING: Self = Self(OWL_THING);
    pub(crate) const NOTHING: Self = Self(OWL_NOTHING);
}

impl ObjectPropertyId {
    pub(crate) const TOP: Self = Self(OWL_TOP_OBJECT_PROPERTY);
    pub(crate) const BOTTOM: Self = Self(OWL_BOTTOM_OBJECT_PROPERTY);
}

impl DataPropertyId {
    pub(crate) const TOP: Self = Self(OWL_TOP_DATA_PROPERTY);
    pub(crate) const BOTTOM: Self = Self(OWL_BOTTOM_DATA_PROPERTY);
}
