//! Reduces entailment to consistency: a goal follows if each way to deny it has no model.

use crate::Halt;
use crate::model::vocabulary::XSD;
use crate::model::*;

/// Something that a set of axioms may entail.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    Inconsistent,
    /// Any logical axiom; anonymous individuals in it are the ontology's own.
    Axiom(Axiom),
    /// Some element, named or not, is in the class.
    NonEmpty(ConceptId),
    /// The atoms have a match in which variables stand for any elements, named or not, or for data
    /// values. With cycles among the variables this can end in [`Halt::Undecided`].
    Match(Vec<RuleAtom>),
    All(Vec<Goal>),
}

/// Some axioms, and a way to ask about their models.
pub(super) trait Prover {
    /// Whether they have no model together with some assertions and some axioms that define fresh
    /// data properties.
    fn refutes(&mut self, denial: &[Axiom]) -> Result<bool, Halt>;
    /// The same for any axioms; an individual with an IRI becomes one of the ontology's.
    fn refutes_globally(&mut self, denial: &[Axiom]) -> Result<bool, Halt>;
    fn must_match(&mut self, atoms: &[RuleAtom]) -> Result<bool, Halt>;
    /// Whether this is one of the axioms.
    fn states(&mut self, axiom: &Axiom) -> bool;

    fn must_inhabit(&mut self, concept: ConceptId) -> Result<bool, Halt> {
        self.refutes_globally(&[Axiom::SubClassOf(concept, ConceptId::NOTHING)])
    }
}

/// An element that nothing is known about.
pub(super) const fn someone(number: u32) -> IndividualId {
    IndividualId(NameId::fresh(2 + number))
}

const X: IndividualId = someone(0);
const Y: IndividualId = someone(1);
const Z: IndividualId = someone(2);
/// A data property that nothing is known about: it picks out one arbitrary value.
const PICK: DataPropertyId = DataPropertyId(NameId::fresh(0));

pub(super) fn decide(terms: &Terms, goal: &Goal, prover: &mut dyn Prover) -> Result<bool, Halt> {
    match goal {
        Goal::Inconsistent => prover.refutes(&[]),
        Goal::NonEmpty(concept) => prover.must_inhabit(*concept),
        Goal::Match(atoms) => prover.must_match(atoms),
        Goal::All(goals) => all(goals, |goal| decide(terms, goal, prover)),
        Goal::Axiom(axiom @ (Axiom::HasKey(..) | Axiom::Rule(_))) if prover.states(axiom) => {
            Ok(true)
        }
        Goal::Axiom(Axiom::HasKey(concept, key)) => {
            decide_rule(terms, &Rule::of_key(*concept, &key.0, &key.1), prover)
        }
        Goal::Axiom(Axiom::Rule(rule)) => decide_rule(terms, rule, prover),
        Goal::Axiom(axiom) => all(&denials(terms, axiom), |denial| prover.refutes(denial)),
    }
}

/// One that fails settles it, even if another cannot be decided.
fn all<T>(items: &[T], mut holds: impl FnMut(&T) -> Result<bool, Halt>) -> Result<bool, Halt> {
    let mut verdict = Ok(true);
    for item in items {
        match holds(item) {
            Ok(true) => {}
            Err(open @ Halt::Undecided(_)) => verdict = Err(open),
            settled => return settled,
        }
    }
    verdict
}

fn pairs<T: Copy, U>(items: &[T], make: impl Fn(T, T) -> U) -> Vec<U> {
    let later = |(at, &a): (usize, &T)| items[at + 1..].iter().map(move |&b| (a, b));
    items.iter().enumerate().flat_map(later).map(|(a, b)| make(a, b)).collect()
}

/// Each item with the next, and the last with the first.
fn ring<T: Copy, U>(items: &[T], make: impl Fn(T, T) -> U) -> Vec<U> {
    items.iter().zip(items.iter().cycle().skip(1)).map(|(&a, &b)| make(a, b)).collect()
}

/// The ways in which an axiom other than a key or a rule can fail.
fn denials(terms: &Terms, axiom: &Axiom) -> Vec<Vec<Axiom>> {
    use Axiom::*;
    let (edge, no_edge) = (ObjectPropertyAssertion, NegativeObjectPropertyAssertion);
    let is = |concept| ClassAssertion(terms.concept(concept), X);
    let not_below = |sub, sup| vec![ClassAssertion(sub, X), ClassAssertion(terms.not(sup), X)];
    let overlap = |a, b| vec![ClassAssertion(a, X), ClassAssertion(b, X)];
    let not_subrole = |sub, sup| vec![edge(sub, X, Y), no_edge(sup, X, Y)];
    let picks = || is(Concept::DataSome(PICK, RangeId::LITERAL));
    let not_subproperty = |sub, sup| {
        vec![SubDataPropertyOf(PICK, sub), DisjointDataProperties([PICK, sup].into()), picks()]
    };
    let outside = |range| terms.range(Range::Not(range));
    let differ = |a, b| DifferentIndividuals([a, b].into());
    let only = match *axiom {
        SubClassOf(sub, sup) => not_below(sub, sup),
        EquivalentClasses(ref all) => return ring(all, not_below),
        DisjointClasses(ref all) => return pairs(all, overlap),
        DisjointUnion(class, ref parts) => {
            let both = [terms.class(class), terms.concept(Concept::Or(parts.clone()))];
            return [ring(&both, not_below), pairs(parts, overlap)].concat();
        }
        SubObjectPropertyOf(_, sup) | SubPropertyChainOf(_, sup)
            if sup.property() == ObjectPropertyId::TOP =>
        {
            return Vec::new();
        }
        SubObjectPropertyOf(sub, sup) => not_subrole(sub, sup),
        SubPropertyChainOf(ref chain, sup) => {
            let steps =
                (0..).zip(chain).map(|(at, &role)| edge(role, someone(at), someone(at + 1)));
            steps.chain([no_edge(sup, X, someone(chain.len() as u32))]).collect()
        }
        EquivalentObjectProperties(ref all) => return ring(all, not_subrole),
        DisjointObjectProperties(ref all) => {
            return pairs(all, |r, s| vec![edge(r, X, Y), edge(s, X, Y)]);
        }
        InverseObjectProperties(r, s) => return ring(&[r, s.inverse()], not_subrole),
        ObjectPropertyDomain(r, c) => vec![edge(r, X, Y), ClassAssertion(terms.not(c), X)],
        ObjectPropertyRange(r, c) => vec![edge(r, Y, X), ClassAssertion(terms.not(c), X)],
        Characteristic(characteristic, r) => {
            use crate::model::Characteristic::*;
            match characteristic {
                Functional => vec![edge(r, X, Y), edge(r, X, Z), differ(Y, Z)],
                InverseFunctional => vec![edge(r, Y, X), edge(r, Z, X), differ(Y, Z)],
                Reflexive => vec![no_edge(r, X, X)],
                Irreflexive => vec![edge(r, X, X)],
                Symmetric => not_subrole(r, r.inverse()),
                Asymmetric => vec![edge(r, X, Y), edge(r, Y, X)],
                Transitive => vec![edge(r, X, Y), edge(r, Y, Z), no_edge(r, X, Z)],
            }
        }
        SubDataPropertyOf(_, DataPropertyId::TOP) => return Vec::new(),
        SubDataPropertyOf(sub, sup) => not_subproperty(sub, sup),
        EquivalentDataProperties(ref all) => return ring(all, not_subproperty),
        DisjointDataProperties(ref all) => {
            let share =
                |p, q| vec![SubDataPropertyOf(PICK, p), SubDataPropertyOf(PICK, q), picks()];
            return pairs(all, share);
        }
        DataPropertyDomain(p, c) => {
            not_below(terms.concept(Concept::DataSome(p, RangeId::LITERAL)), c)
        }
        DataPropertyRange(p, range) => vec![is(Concept::DataSome(p, outside(range)))],
        FunctionalDataProperty(p) => vec![is(Concept::DataMin(2, p, RangeId::LITERAL))],
        DatatypeDefinition(datatype, range) => {
            let between = |a, b| terms.range(Range::And([a, outside(b)].into()));
            let both = [terms.range(Range::Datatype(datatype)), range];
            return ring(&both, |a, b| vec![is(Concept::DataSome(PICK, between(a, b)))]);
        }
        SameIndividual(ref all) => {
            return all.windows(2).map(|p| vec![differ(p[0], p[1])]).collect();
        }
        DifferentIndividuals(ref all) => {
            return pairs(all, |a, b| vec![SameIndividual([a, b].into())]);
        }
        ClassAssertion(concept, a) => vec![ClassAssertion(terms.not(concept), a)],
        ObjectPropertyAssertion(role, a, b) => vec![no_edge(role, a, b)],
        NegativeObjectPropertyAssertion(role, a, b) => vec![edge(role, a, b)],
        DataPropertyAssertion(p, a, value) => vec![NegativeDataPropertyAssertion(p, a, value)],
        NegativeDataPropertyAssertion(p, a, value) => vec![DataPropertyAssertion(p, a, value)],
        _ => return Vec::new(),
    };
    vec![only]
}

/// A rule follows if, with new names for its variables, its body cannot hold without its head.
///
/// A variable for a value is tried both ways: as a literal of an unknown datatype, which may denote
/// any value and so can prove the rule, and as a few sample values, which can refute it.
fn decide_rule(terms: &Terms, rule: &Rule, prover: &mut dyn Prover) -> Result<bool, Halt> {
    let mut follows_with = |value: Option<LiteralId>| -> Result<Option<bool>, Halt> {
        let ground = |atom| ground_atom(terms, atom, value);
        let body: Vec<_> = rule.body.iter().map(ground).collect();
        let whole = body.iter().all(Option::is_some);
        let body: Vec<_> = body.into_iter().flatten().collect();
        let head: Option<Vec<_>> = rule.head.iter().map(ground).collect();
        let ways = match &head {
            Some(head) if !head.is_empty() => head.iter().flat_map(|a| denials(terms, a)).collect(),
            _ => vec![Vec::new()],
        };
        let proved = all(&ways, |denial| prover.refutes_globally(&[&body[..], denial].concat()))?;
        let has_variable =
            |atom: &RuleAtom| matches!(atom, RuleAtom::DataProperty(_, _, Argument::Variable(_)));
        let is_concrete = value.is_some() || !rule.body.iter().any(has_variable);
        Ok(match proved {
            true => value.is_none().then_some(true),
            false => (whole && head.is_some() && is_concrete).then_some(false),
        })
    };
    let samples =
        [("1", "integer"), ("a", "string"), ("true", "boolean"), ("1", "double"), ("1", "float")];
    let samples = samples
        .map(|(text, kind)| terms.typed(text, DatatypeId(terms.iri(&format!("{XSD}{kind}")))));
    for value in std::iter::once(None).chain(samples.map(Some)) {
        if let Some(verdict) = follows_with(value)? {
            return Ok(verdict);
        }
    }
    Err(Halt::Undecided("whether a key or a rule follows for every data value".into()))
}

/// The atom as an assertion, if there is one.
fn ground_atom(terms: &Terms, atom: &RuleAtom, value: Option<LiteralId>) -> Option<Axiom> {
    let fresh = |variable: NameId| terms.iri(&format!("urn:owlq:variable:{}", variable.0));
    let name = |argument| match argument {
        Argument::Variable(variable) => Some(IndividualId(fresh(variable))),
        Argument::Individual(individual) => Some(individual),
        Argument::Literal(_) => None,
    };
    let literal = |argument| match argument {
        Argument::Variable(v) => value.or_else(|| Some(terms.typed("", DatatypeId(fresh(v))))),
        Argument::Individual(_) => None,
        Argument::Literal(literal) => Some(literal),
    };
    Some(match *atom {
        RuleAtom::Class(concept, a) => Axiom::ClassAssertion(concept, name(a)?),
        RuleAtom::ObjectProperty(r, a, b) => Axiom::ObjectPropertyAssertion(r, name(a)?, name(b)?),
        RuleAtom::Same(a, b) => Axiom::SameIndividual([name(a)?, name(b)?].into()),
        RuleAtom::Different(a, b) => Axiom::DifferentIndividuals([name(a)?, name(b)?].into()),
        RuleAtom::DataProperty(p, a, b) => Axiom::DataPropertyAssertion(p, name(a)?, literal(b)?),
        RuleAtom::DataRange(..) | RuleAtom::BuiltIn(..) => return None,
    })
}
