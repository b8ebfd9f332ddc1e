//! The IRIs of identifiers, and what the Typedef stanzas say about relations.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::clause::{Clause, Stanza, StanzaKind};
use crate::syntax::lexical::{OBO, STANDARD_PREFIXES};

pub(super) struct Identifiers<'t> {
    /// The `ontology` of the header.
    pub(super) ontology: Option<Cow<'t, str>>,
    /// Each declared ID space with its namespace.
    pub(super) spaces: Vec<(String, String)>,
    /// By identifier, and by what that is a shorthand for.
    relations: HashMap<Cow<'t, str>, Relation<'t>>,
}

#[derive(Clone)]
struct Relation<'t> {
    /// The identifier that an unprefixed one such as `part_of` is a shorthand for.
    full: Option<Cow<'t, str>>,
    is_metadata: bool,
    is_class_level: bool,
}

impl<'t> Relation<'t> {
    /// Of several cross-references, one into the two ontologies of relations counts.
    fn new(stanza: &Stanza<'t>) -> Self {
        let references = stanza.with_tag("xref").filter_map(|clause| clause.value().word().ok());
        let references = references.filter(|id| id.contains(':') && !stanza.id.contains(':'));
        let flag = |tag| stanza.with_tag(tag).any(Clause::is_true);
        Self {
            full: references.min_by_key(|id| !id.starts_with("BFO:") && !id.starts_with("RO:")),
            is_metadata: flag("is_metadata_tag"),
            is_class_level: flag("is_class_level"),
        }
    }
}

/// Whether an identifier is an IRI already.
pub(super) fn is_iri(id: &str) -> bool {
    id.split_once(':').is_some_and(|(scheme, rest)| rest.starts_with("//") || scheme == "urn")
}

impl<'t> Identifiers<'t> {
    pub(super) fn new(header: &[Clause<'t>], stanzas: &[Stanza<'t>]) -> Self {
        let values = |tag| header.iter().filter(move |clause| clause.tag == tag).map(Clause::value);
        let spaces = values("idspace")
            .filter_map(|mut value| Some((value.word().ok()?.into(), value.word().ok()?.into())));
        let mut relations = HashMap::new();
        for stanza in stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef) {
            let relation = Relation::new(stanza);
            if let Some(full) = relation.full.clone() {
                relations.entry(full).or_insert(Relation { full: None, ..relation.clone() });
            }
            relations.insert(stanza.id.clone(), relation);
        }
        let ontology = values("ontology").find_map(|mut value| value.word().ok());
        Self { ontology, spaces: spaces.collect(), relations }
    }

    pub(super) fn iri(&self, id: &str) -> String {
        let id = self.relations.get(id).and_then(|relation| relation.full.as_deref()).unwrap_or(id);
        if is_iri(id) {
            return id.into();
        }
        let Some((space, local)) = id.split_once(':') else {
            return match self.ontology.as_deref().unwrap_or("TEMP") {
                ontology if is_iri(ontology) => format!("{ontology}#{id}"),
                ontology => format!("{OBO}{ontology}#{id}"),
            };
        };
        let declared =
            self.spaces.iter().map(|(space, namespace)| (space.as_str(), namespace.as_str()));
        match declared.chain(STANDARD_PREFIXES).find(|(known, _)| *known == space) {
            Some((_, namespace)) => [namespace, local].concat(),
            None => [OBO, space, if local.contains('_') { "#_" } else { "_" }, local].concat(),
        }
    }

    pub(super) fn is_shorthand(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.full.is_some())
    }

    /// Whether a Typedef makes this an annotation property.
    pub(super) fn is_metadata(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.is_metadata)
    }

    /// Whether a Typedef makes this an object property.
    pub(super) fn is_logical(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| !relation.is_metadata)
    }

    pub(super) fn is_class_level(&self, id: &str) -> bool {
        self.relations.get(id).is_some_and(|relation| relation.is_class_level)
    }
}
