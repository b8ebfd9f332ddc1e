//! Finds the parts of an axiom that the restrictions are about.

use crate::model::{
    Argument, Axiom, Characteristic, Concept, ConceptId, LiteralId, RangeId, Role, RuleAtom, Terms,
};

pub(super) enum Part {
    /// A role in a place that needs a simple one.
    Counted(Role),
    Range(RangeId),
    Literal(LiteralId),
}

pub(super) fn visit_parts(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(Part)) {
    use Axiom::*;
    let mut concepts = |all: &[ConceptId]| all.iter().for_each(|&c| concept(terms, c, visit));
    match *axiom {
        SubClassOf(sub, sup) => concepts(&[sub, sup]),
        EquivalentClasses(ref all) | DisjointClasses(ref all) | DisjointUnion(_, ref all) => {
            concepts(all);
        }
        ObjectPropertyDomain(_, only)
        | ObjectPropertyRange(_, only)
        | DataPropertyDomain(_, only)
        | HasKey(only, _)
        | ClassAssertion(only, _) => concepts(&[only]),
        DisjointObjectProperties(ref roles) => roles.iter().for_each(|&r| visit(Part::Counted(r))),
        Characteristic(kind, role) if needs_simple_role(kind) => visit(Part::Counted(role)),
        DataPropertyRange(_, range) | DatatypeDefinition(_, range) => visit(Part::Range(range)),
        DataPropertyAssertion(_, _, literal) | NegativeDataPropertyAssertion(_, _, literal) => {
            visit(Part::Literal(literal));
        }
        Rule(ref rule) => rule.body.iter().chain(&rule.head).for_each(|a| atom(terms, a, visit)),
        _ => {}
    }
}

fn needs_simple_role(characteristic: Characteristic) -> bool {
    use Characteristic::*;
    matches!(characteristic, Functional | InverseFunctional | Irreflexive | Asymmetric)
}

fn atom(terms: &Terms, atom: &RuleAtom, visit: &mut impl FnMut(Part)) {
    match *atom {
        RuleAtom::Class(own, _) => concept(terms, own, visit),
        RuleAtom::DataRange(range, _) => visit(Part::Range(range)),
        _ => {}
    }
    for argument in atom.arguments() {
        if let Argument::Literal(literal) = argument {
            visit(Part::Literal(literal));
        }
    }
}

/// "At least one" and "none" count nothing: they are `∃` and `∀`, which any role allows.
fn concept(terms: &Terms, own: ConceptId, visit: &mut impl FnMut(Part)) {
    use Concept::*;
    match terms[own] {
        HasSelf(role) | Min(2.., role, _) | Max(1.., role, _) | Exact(1.., role, _) => {
            visit(Part::Counted(role));
        }
        DataSome(_, range)
        | DataAll(_, range)
        | DataMin(_, _, range)
        | DataMax(_, _, range)
        | DataExact(_, _, range) => visit(Part::Range(range)),
        DataHasValue(_, literal) => visit(Part::Literal(literal)),
        _ => {}
    }
    terms[own].operands().iter().for_each(|&inner| concept(terms, inner, visit));
}
