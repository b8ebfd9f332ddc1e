//! Which language an ontology is written in: its OWL 2 profiles
//! (<https://www.w3.org/TR/owl2-profiles/>) and the name of its description logic. Declarations
//! count as inferred from use, so a missing one breaks no profile.

mod expressivity;
mod grammar;
mod ranges;

use hashbrown::HashSet;

pub(crate) use expressivity::expressivity;
use grammar::Grammar;

use crate::model::{Axiom, AxiomId, EntityKind, NameId, Ontology};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Profile {
    Dl,
    El,
    Ql,
    Rl,
}

impl Profile {
    pub(crate) const ALL: [Self; 4] = [Self::Dl, Self::El, Self::Ql, Self::Rl];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Dl => "DL",
            Self::El => "EL",
            Self::Ql => "QL",
            Self::Rl => "RL",
        }
    }

    /// The first axiom that is outside the profile, and why. The axioms that break the global
    /// restrictions of OWL 2 DL must have been left out.
    pub(crate) fn first_violation(self, ontology: &Ontology) -> Option<(AxiomId, &'static str)> {
        let terms = ontology.terms();
        let grammar = Grammar { terms, profile: self };
        let punned = illegally_punned(ontology);
        let mut usable = ontology.logical_axioms().map(|(id, _)| id).peekable();
        let violation = ontology.axioms().find_map(|(id, axiom)| {
            let mut puns = false;
            if !punned.is_empty() {
                terms.axiom_entities(axiom, |entity| puns |= punned.contains(&entity.name));
            }
            let cause = match axiom {
                _ if puns => "uses a name that has two kinds which exclude each other",
                _ if !axiom.is_logical() => return None,
                _ if usable.next_if_eq(&id).is_none() => "was left out",
                Axiom::Rule(_) => "is a rule",
                _ if !grammar.has_entities_of(axiom) => "uses a datatype, a built-in property or an anonymous individual that the profile lacks",
                _ if !grammar.axiom(axiom) => "has a form that the profile lacks",
                _ => return None,
            };
            Some((id, cause))
        });
        violation.or_else(|| {
            let chain = (self == Self::El).then(|| ranges::chain_with_new_range(ontology))??;
            Some((chain, "implies a range that the last property of its chain lacks"))
        })
    }
}

/// <https://www.w3.org/TR/owl2-syntax/#Typing_Constraints_of_OWL_2_DL>
fn illegally_punned(ontology: &Ontology) -> HashSet<NameId> {
    use EntityKind::*;
    let signature = ontology.signature();
    let pairs = [
        (ObjectProperty, DataProperty),
        (ObjectProperty, AnnotationProperty),
        (DataProperty, AnnotationProperty),
        (Datatype, Class),
    ];
    let both = |(first, second)| {
        signature.names(first).filter(move |&name| signature.contains(second, name))
    };
    pairs.into_iter().flat_map(both).collect()
}
