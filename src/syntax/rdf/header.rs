//! The ontology header of a graph: <https://www.w3.org/TR/owl2-mapping-to-rdf/#Parsing_of_the_Ontology_Header_and_Declarations>.

use hashbrown::HashSet;

use super::Triple;
use crate::model::vocabulary::*;
use crate::model::{NameId, Term, Terms};
use crate::syntax::Parsed;

/// The node that stands for the ontology itself. OWL 1 also types the ontologies that it refers to.
pub(super) fn ontology_node(triples: &[Triple]) -> Option<NameId> {
    let (mut candidates, mut referred) = (Vec::new(), HashSet::new());
    for &Triple { subject, predicate, object, .. } in triples {
        match (predicate, object) {
            (RDF_TYPE, Term::Name(OWL_ONTOLOGY)) => candidates.push(subject),
            (
                OWL_IMPORTS
                | OWL_VERSION_IRI
                | OWL_PRIOR_VERSION
                | OWL_BACKWARD_COMPATIBLE_WITH
                | OWL_INCOMPATIBLE_WITH,
                Term::Name(other),
            ) if other != subject => {
                referred.insert(other);
            }
            _ => {}
        }
    }
    candidates.iter().find(|&node| !referred.contains(node)).or(candidates.first()).copied()
}

/// The IRIs and imports. The annotations are read with the axioms.
pub(in crate::syntax) fn read_header(terms: &Terms, triples: &[Triple]) -> Parsed {
    let node = ontology_node(triples);
    let mut parsed = Parsed::default();
    parsed.document.iri = node.filter(|&node| !terms.is_blank(node));
    for triple in triples.iter().filter(|t| matches!(t.predicate, OWL_IMPORTS | OWL_VERSION_IRI)) {
        let target = match triple.object {
            Term::Name(name) => name,
            Term::Literal(literal) => terms.iri(terms.literal(literal).lexical.trim()),
        };
        if triple.predicate == OWL_IMPORTS {
            parsed.document.imports.push((target, None));
            parsed.import_lines.push(triple.line);
        } else if Some(triple.subject) == node {
            parsed.document.version.get_or_insert(target);
        }
    }
    parsed
}
