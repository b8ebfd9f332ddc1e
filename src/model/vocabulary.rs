//! The reserved IRIs. Every [`Terms`](super::Terms) interns them first, so their ids are constants.

use super::{ClassId, DataPropertyId, NameId, ObjectPropertyId};

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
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
