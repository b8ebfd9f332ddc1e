//! Simple roles, and the regularity of property chains.

use hashbrown::{HashMap, HashSet};

use super::cycles::{Definition, Graph, break_cycles};
use super::{Fault, iri, places};
use crate::model::{Axiom, AxiomId, NameId, ObjectPropertyId, Ontology, Role};
use crate::reasoner::normalize::inclusions;

const NON_SIMPLE: &str = "non-simple property";

/// `chain ⊑ sup`
pub(super) struct Inclusion {
    axiom: AxiomId,
    chain: Vec<Role>,
    sup: Role,
}

impl Inclusion {
    /// An inclusion in `owl:topObjectProperty` says nothing, and is not listed.
    pub(super) fn stated_by(axiom: AxiomId, stated: &Axiom) -> impl Iterator<Item = Self> {
        let all =
            inclusions(stated).into_iter().map(move |(chain, sup)| Self { axiom, chain, sup });
        all.filter(|inclusion| inclusion.sup.property() != ObjectPropertyId::TOP)
    }

    /// The subrole, unless the inclusion is one that makes its superrole non-simple.
    fn plain(&self) -> Option<Role> {
        match self.chain[..] {
            [sub] if sub.property() != ObjectPropertyId::TOP => Some(sub),
            _ => None,
        }
    }
}

fn name(role: Role) -> NameId {
    role.property().0
}

pub(super) fn counting_on_top() -> Fault {
    let cause = "owl:topObjectProperty is not simple, so it cannot be counted on or be \
                 functional, irreflexive, asymmetric, disjoint or in a Self restriction";
    (NON_SIMPLE, cause.into())
}

/// The inclusions that must go, given where simple roles are needed.
pub(super) fn check(
    ontology: &Ontology,
    mut inclusions: Vec<Inclusion>,
    counted: &[(Role, AxiomId)],
) -> Vec<(AxiomId, Fault)> {
    let mut faults = non_simple(ontology, &inclusions, counted);
    let gone: HashSet<_> = faults.iter().map(|(axiom, _)| *axiom).collect();
    inclusions.retain(|inclusion| !gone.contains(&inclusion.axiom));
    faults.extend(irregular(ontology, &inclusions));
    faults
}

/// The chains at or below a role that must be simple.
fn non_simple(
    ontology: &Ontology,
    inclusions: &[Inclusion],
    counted: &[(Role, AxiomId)],
) -> Vec<(AxiomId, Fault)> {
    let downward = |own: &Inclusion| Some((name(own.sup), name(own.plain()?), own.axiom));
    let hierarchy: Graph<_> = inclusions.iter().filter_map(downward).collect();
    let ways = hierarchy.search(counted.iter().map(|&(role, _)| name(role)));
    let uses: HashMap<_, _> = counted.iter().rev().map(|&(role, id)| (name(role), id)).collect();
    let fault = |inclusion: &Inclusion| {
        let (needed, way) = ways.to(name(inclusion.sup))?;
        let [own, above] = [name(inclusion.sup), needed].map(|name| iri(ontology.terms(), name));
        let what = match inclusion.chain[..] {
            [_] => format!("{own} includes owl:topObjectProperty"),
            [a, b] if a == b && b == inclusion.sup => format!("{own} is transitive"),
            _ => format!("{own} is implied by a property chain"),
        };
        let whom = match way[..] {
            [] => "it".into(),
            _ => format!("{above}, which is above it ({}),", places(ontology, &way)),
        };
        let place = places(ontology, &[uses[&needed]]);
        let cause =
            format!("{what}, but OWL 2 DL needs {whom} to be simple for the axiom at {place}");
        Some((inclusion.axiom, (NON_SIMPLE, cause)))
    };
    inclusions.iter().filter(|inclusion| inclusion.plain().is_none()).filter_map(fault).collect()
}

/// The chains for which there is no automaton. Equivalent roles count as one, and a role ranks
/// like its inverse. A chain into `R` may be `R ∘ R`, or begin or else end with `R`; its other
/// roles must rank strictly lower, and a subrole must not rank higher.
fn irregular(ontology: &Ontology, inclusions: &[Inclusion]) -> Vec<(AxiomId, Fault)> {
    let plain = inclusions.iter().filter_map(|own| Some((own.plain()?, own.sup, own.axiom)));
    let both = plain.clone().flat_map(|(a, b, id)| [(a, b, id), (a.inverse(), b.inverse(), id)]);
    let are_equivalent = both.collect::<Graph<_>>().components();
    let definition = |inclusion: &Inclusion| {
        let same = |role| are_equivalent(role, inclusion.sup);
        let lower = match inclusion.chain[..] {
            [first, last] if same(first) && same(last) => &[][..],
            [first, ref rest @ ..] if same(first) => rest,
            [ref rest @ .., last] if same(last) => rest,
            _ => &inclusion.chain,
        };
        let lower = lower.iter().copied().map(name).collect();
        Definition { axiom: inclusion.axiom, lower, upper: name(inclusion.sup) }
    };
    let chains: Vec<_> =
        inclusions.iter().filter(|own| own.chain.len() > 1).map(definition).collect();
    let fixed: Vec<_> = plain.map(|(sub, sup, axiom)| (name(sub), name(sup), axiom)).collect();
    let fault = |(chain, cycle): (&Definition, Vec<AxiomId>)| {
        let how = match cycle[..] {
            [] => "other than as the chain's first or last step".into(),
            _ => format!("through {}", places(ontology, &cycle)),
        };
        let property = iri(ontology.terms(), chain.upper);
        let cause =
            format!("the property chain is not regular: {property} depends on itself {how}");
        (chain.axiom, ("irregular property chain", cause))
    };
    break_cycles(&fixed, &chains).into_iter().map(fault).collect()
}
