//! The prefixes of merged documents, which may disagree.

use hashbrown::HashSet;

use crate::model::Ontology;
use crate::syntax::lexical::{STANDARD_PREFIXES, is_plain_local};

type Bindings = Vec<(String, String)>;

/// The namespace that an ontology's own names have by custom.
pub(in crate::syntax) fn namespace_of(ontology: &str) -> String {
    if ontology.ends_with(['#', '/', ':']) { ontology.into() } else { format!("{ontology}#") }
}

/// The first binding of each prefix, and the other bindings. The standard prefixes come first, and
/// the namespaces of the ontologies themselves stand in for `:` last.
pub(super) fn declared(ontology: &Ontology) -> (Bindings, Bindings) {
    let standard = STANDARD_PREFIXES.map(|(prefix, namespace)| (prefix.into(), namespace.into()));
    let stated = ontology.documents.iter().flat_map(|document| document.prefixes.iter().cloned());
    let iris = ontology.documents.iter().filter_map(|document| document.iri);
    let iris = iris.filter(|&iri| !ontology.terms().is_blank(iri));
    let own = iris.map(|iri| (String::new(), namespace_of(ontology.terms().name(iri))));
    let mut seen = HashSet::new();
    let all = standard.into_iter().chain(stated).chain(own);
    all.partition(|(prefix, _): &(String, String)| seen.insert(prefix.clone()))
}

/// One binding for each prefix that a document can declare.
pub(in crate::syntax) fn usable_prefixes(ontology: &Ontology) -> Bindings {
    let is_usable =
        |prefix: &str| prefix.starts_with(char::is_alphabetic) && is_plain_local(prefix);
    let mut bindings = declared(ontology).0;
    bindings.retain(|(prefix, _)| prefix.is_empty() || is_usable(prefix));
    bindings
}
