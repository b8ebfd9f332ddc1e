//! The restriction of OWL 2 EL on ranges and chains:
//! <https://www.w3.org/TR/owl2-profiles/#Global_Restrictions>.

use hashbrown::{HashMap, HashSet};

use crate::model::{Axiom, AxiomId, ConceptId, Ontology, Role};

/// The first chain whose superproperty has a range that its last property does not have.
pub(super) fn chain_with_new_range(ontology: &Ontology) -> Option<AxiomId> {
    let mut parents = HashMap::<Role, Vec<Role>>::new();
    let mut stated = HashMap::<Role, Vec<ConceptId>>::new();
    for (_, axiom) in ontology.logical_axioms() {
        match axiom {
            Axiom::SubObjectPropertyOf(sub, sup) => parents.entry(*sub).or_default().push(*sup),
            Axiom::EquivalentObjectProperties(all) => {
                for (role, next) in all.iter().zip(all.iter().cycle().skip(1)) {
                    parents.entry(*role).or_default().push(*next);
                }
            }
            Axiom::ObjectPropertyRange(role, range) => {
                stated.entry(*role).or_default().push(*range)
            }
            _ => {}
        }
    }
    let ranges = |role: Role| {
        let (mut seen, mut pending) = (HashSet::<Role>::from([role]), vec![role]);
        while let Some(role) = pending.pop() {
            pending.extend(
                parents.get(&role).into_iter().flatten().filter(|&&parent| seen.insert(parent)),
            );
        }
        seen.iter().filter_map(|role| stated.get(role)).flatten().collect::<HashSet<_>>()
    };
    ontology.logical_axioms().find_map(|(id, axiom)| {
        let Axiom::SubPropertyChainOf(chain, sup) = axiom else { return None };
        (!ranges(*sup).is_subset(&ranges(*chain.last()?))).then_some(id)
    })
}
