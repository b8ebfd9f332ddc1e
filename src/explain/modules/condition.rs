//! What must be so of an interpretation for an axiom to be violated in it, told only in terms of
//! which classes and properties are empty or full.

use self::Sign::{Fails, Holds};
use crate::datatypes::Value;
use crate::model::*;
use crate::reasoner::Goal;

/// The two ways in which a class or property can take part in a violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::explain) enum Sign {
    /// Something is in it.
    Holds,
    /// Something is not in it.
    Fails,
}

impl Sign {
    pub(in crate::explain) fn flipped(self) -> Self {
        match self {
            Self::Holds => Self::Fails,
            Self::Fails => Self::Holds,
        }
    }
}

/// A necessary condition. It lists each symbol with every sign under which it matters, also where
/// the condition holds regardless: growing a symbol that is only listed with [`Sign::Fails`], or
/// shrinking one that is only listed with [`Sign::Holds`], causes no new violation.
#[derive(Clone, Debug)]
pub(in crate::explain) enum Condition<S = Entity> {
    Symbol(Sign, S),
    AtLeast(usize, Vec<Condition<S>>),
}

impl<S: Copy> Condition<S> {
    const TRUE: Self = Self::AtLeast(0, Vec::new());
    const FALSE: Self = Self::AtLeast(1, Vec::new());

    fn all(operands: impl IntoIterator<Item = Self>) -> Self {
        let operands: Vec<_> = operands.into_iter().collect();
        Self::AtLeast(operands.len(), operands)
    }

    fn any(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::AtLeast(1, operands.into_iter().collect())
    }

    fn regardless(operands: impl IntoIterator<Item = Self>) -> Self {
        Self::AtLeast(0, operands.into_iter().collect())
    }

    /// Whether it can be met if, of the symbols with this sign, only the `possible` ones can.
    pub(in crate::explain) fn can_be_met(&self, sign: Sign, possible: &impl Fn(S) -> bool) -> bool {
        match self {
            Self::Symbol(own, symbol) => *own != sign || possible(*symbol),
            Self::AtLeast(needed, operands) => {
                let mut missing = *needed;
                for (tried, operand) in operands.iter().enumerate() {
                    if missing == 0 || missing > operands.len() - tried {
                        break;
                    }
                    missing -= usize::from(operand.can_be_met(sign, possible));
                }
                missing == 0
            }
        }
    }

    /// The symbols with this sign, perhaps with repeats.
    pub(in crate::explain) fn symbols(&self, sign: Sign) -> Vec<S> {
        let mut symbols = Vec::new();
        self.collect(sign, &mut symbols);
        symbols
    }

    fn collect(&self, sign: Sign, symbols: &mut Vec<S>) {
        match self {
            Self::Symbol(own, symbol) => symbols.extend((*own == sign).then_some(*symbol)),
            Self::AtLeast(_, all) => all.iter().for_each(|one| one.collect(sign, symbols)),
        }
    }

    pub(super) fn map<T>(&self, rename: &mut impl FnMut(S) -> T) -> Condition<T> {
        match self {
            Self::Symbol(sign, symbol) => Condition::Symbol(*sign, rename(*symbol)),
            Self::AtLeast(needed, operands) => {
                Condition::AtLeast(*needed, operands.iter().map(|one| one.map(rename)).collect())
            }
        }
    }
}

fn symbol(sign: Sign, kind: EntityKind, name: NameId) -> Condition {
    use vocabulary::*;
    let full = match (kind, name) {
        (EntityKind::Class, OWL_THING)
        | (EntityKind::ObjectProperty, OWL_TOP_OBJECT_PROPERTY)
        | (EntityKind::DataProperty, OWL_TOP_DATA_PROPERTY) => true,
        (EntityKind::Class, OWL_NOTHING)
        | (EntityKind::ObjectProperty, OWL_BOTTOM_OBJECT_PROPERTY)
        | (EntityKind::DataProperty, OWL_BOTTOM_DATA_PROPERTY) => false,
        _ => return Condition::Symbol(sign, Entity { kind, name }),
    };
    if full == (sign == Holds) { Condition::TRUE } else { Condition::FALSE }
}

fn role(sign: Sign, role: Role) -> Condition {
    symbol(sign, EntityKind::ObjectProperty, role.property().0)
}

fn data(sign: Sign, property: DataPropertyId) -> Condition {
    symbol(sign, EntityKind::DataProperty, property.0)
}

/// For some element to be in (`Holds`) or outside (`Fails`) the class expression.
fn member(terms: &Terms, sign: Sign, concept: ConceptId) -> Condition {
    let each = |operands: &[ConceptId]| -> Vec<_> {
        operands.iter().map(|&operand| member(terms, sign, operand)).collect()
    };
    let other = sign.flipped();
    match (&terms[concept], sign) {
        (Concept::Class(class), _) => symbol(sign, EntityKind::Class, class.0),
        (Concept::And(all), Holds) | (Concept::Or(all), Fails) => Condition::all(each(all)),
        (Concept::And(all), Fails) | (Concept::Or(all), Holds) => Condition::any(each(all)),
        (&Concept::Not(inner), _) => member(terms, other, inner),
        (Concept::OneOf(_), _) => Condition::TRUE,
        (&Concept::Some(r, c), _) => at_least(sign, 1, role(sign, r), member(terms, sign, c)),
        (&Concept::All(r, c), _) => at_least(other, 1, role(other, r), member(terms, sign, c)),
        (&Concept::HasValue(r, _) | &Concept::HasSelf(r), _) => role(sign, r),
        (&Concept::Min(n, r, c), _) => at_least(sign, n, role(sign, r), member(terms, sign, c)),
        (&Concept::Max(n, r, c), _) => {
            at_least(other, n.saturating_add(1), role(other, r), member(terms, other, c))
        }
        (&Concept::Exact(n, r, _), Holds) if n > 0 => {
            Condition::all([role(Holds, r), either_way(terms, concept)])
        }
        (&Concept::DataExact(n, p, _), Holds) if n > 0 => {
            Condition::all([data(Holds, p), either_way(terms, concept)])
        }
        (Concept::Exact(..) | Concept::DataExact(..), _) => either_way(terms, concept),
        (&Concept::DataSome(p, range), _) => values(sign, 1, p, range == RangeId::LITERAL),
        (&Concept::DataAll(p, _), _) => values(other, 1, p, false),
        (&Concept::DataHasValue(p, value), _) => has_value(terms, sign, p, value),
        (&Concept::DataMin(n, p, range), _) => values(sign, n, p, range == RangeId::LITERAL),
        (&Concept::DataMax(n, p, _), _) => values(other, n.saturating_add(1), p, false),
    }
}

/// For some element to be in or outside `≥ n edge.filler`. With a full property and a full filler
/// everything has one value, but the domain may be too small for two.
fn at_least(sign: Sign, n: u32, edge: Condition, filler: Condition) -> Condition {
    match (sign, n) {
        (Holds, 0) => Condition::TRUE,
        (Fails, 0) => Condition::FALSE,
        (Holds, _) => Condition::all([edge, filler]),
        (Fails, 1) => Condition::any([edge, filler]),
        (Fails, _) => Condition::regardless([edge, filler]),
    }
}

fn values(sign: Sign, n: u32, property: DataPropertyId, surely_inhabited: bool) -> Condition {
    let filler = if sign == Fails && surely_inhabited { Condition::FALSE } else { Condition::TRUE };
    at_least(sign, n, data(sign, property), filler)
}

fn has_value(terms: &Terms, sign: Sign, property: DataPropertyId, value: LiteralId) -> Condition {
    match Value::of(terms, value) {
        Some(_) => data(sign, property),
        None => Condition::regardless([data(sign, property)]),
    }
}

/// Always met, with every symbol of the expression under both signs.
fn either_way(terms: &Terms, concept: ConceptId) -> Condition {
    let mut symbols = Vec::new();
    terms.concept_entities(concept, |Entity { kind, name }| {
        if !matches!(kind, EntityKind::Individual | EntityKind::Datatype) {
            symbols.extend([symbol(Holds, kind, name), symbol(Fails, kind, name)]);
        }
    });
    Condition::regardless(symbols)
}

fn atom(terms: &Terms, sign: Sign, atom: &RuleAtom) -> Condition {
    match *atom {
        RuleAtom::Class(concept, _) => member(terms, sign, concept),
        RuleAtom::ObjectProperty(r, ..) => role(sign, r),
        RuleAtom::DataProperty(p, ..) if sign == Holds => data(Holds, p),
        RuleAtom::DataProperty(p, ..) => Condition::regardless([data(sign, p)]),
        _ => Condition::TRUE,
    }
}

/// One condition for each way to violate `sub ⊑ sup`.
fn inclusion(terms: &Terms, sub: ConceptId, sup: ConceptId) -> Vec<Condition> {
    match (&terms[sub], &terms[sup]) {
        (Concept::Class(_), Concept::And(conjuncts)) => {
            conjuncts.iter().flat_map(|&conjunct| inclusion(terms, sub, conjunct)).collect()
        }
        _ => vec![Condition::all([member(terms, Holds, sub), member(terms, Fails, sup)])],
    }
}

/// The inclusions that make the items equivalent: each in the next, and the last in the first.
pub(in crate::explain) fn cycle<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().copied().zip(items.iter().copied().cycle().skip(1))
}

/// Splits the axiom into parts that together say the same, and gives the condition under which
/// each is violated.
pub(in crate::explain) fn violations(terms: &Terms, axiom: &Axiom) -> Vec<Condition> {
    use self::Characteristic::{Reflexive, Symmetric, Transitive};
    let inside = |concept: &ConceptId| member(terms, Holds, *concept);
    let outside = |concept: ConceptId| member(terms, Fails, concept);
    let sub_role = |(r, s)| Condition::all([role(Holds, r), role(Fails, s)]);
    let sub_data = |(p, q)| Condition::all([data(Holds, p), data(Fails, q)]);
    let roles = |all: &[Role]| all.iter().map(|&r| role(Holds, r)).collect::<Vec<_>>();
    let datas = |all: &[DataPropertyId]| all.iter().map(|&p| data(Holds, p)).collect::<Vec<_>>();
    let only = match *axiom {
        Axiom::SubClassOf(sub, sup) => return inclusion(terms, sub, sup),
        Axiom::EquivalentClasses(ref all) => {
            return cycle(all).flat_map(|(sub, sup)| inclusion(terms, sub, sup)).collect();
        }
        Axiom::DisjointUnion(class, ref parts) => {
            let class = terms.class(class);
            let cover = parts.iter().map(|&part| outside(part)).chain([inside(&class)]);
            let overlap = Condition::AtLeast(2, parts.iter().map(inside).collect());
            let within = parts.iter().flat_map(|&part| inclusion(terms, part, class));
            return within.chain([Condition::all(cover), overlap]).collect();
        }
        Axiom::EquivalentObjectProperties(ref all) => return cycle(all).map(sub_role).collect(),
        Axiom::InverseObjectProperties(r, s) => return cycle(&[r, s]).map(sub_role).collect(),
        Axiom::EquivalentDataProperties(ref all) => return cycle(all).map(sub_data).collect(),
        Axiom::DisjointClasses(ref all) => Condition::AtLeast(2, all.iter().map(inside).collect()),
        Axiom::DisjointObjectProperties(ref all) => Condition::AtLeast(2, roles(all)),
        Axiom::DisjointDataProperties(ref all) => Condition::AtLeast(2, datas(all)),
        Axiom::SubObjectPropertyOf(r, s) => sub_role((r, s)),
        Axiom::SubDataPropertyOf(p, q) => sub_data((p, q)),
        Axiom::SubPropertyChainOf(ref chain, r) => {
            Condition::all(roles(chain).into_iter().chain([role(Fails, r)]))
        }
        Axiom::ObjectPropertyDomain(r, concept) | Axiom::ObjectPropertyRange(r, concept) => {
            Condition::all([role(Holds, r), outside(concept)])
        }
        Axiom::DataPropertyDomain(p, concept) => Condition::all([data(Holds, p), outside(concept)]),
        Axiom::Characteristic(Symmetric | Transitive, r) => sub_role((r, r)),
        Axiom::Characteristic(Reflexive, r) | Axiom::ObjectPropertyAssertion(r, ..) => {
            role(Fails, r)
        }
        Axiom::Characteristic(_, r) | Axiom::NegativeObjectPropertyAssertion(r, ..) => {
            role(Holds, r)
        }
        Axiom::DataPropertyRange(p, _) | Axiom::FunctionalDataProperty(p) => data(Holds, p),
        Axiom::NegativeDataPropertyAssertion(p, _, value) => has_value(terms, Holds, p, value),
        Axiom::DataPropertyAssertion(p, _, value) => has_value(terms, Fails, p, value),
        Axiom::ClassAssertion(concept, _) => outside(concept),
        Axiom::HasKey(concept, ref key) => {
            Condition::all([vec![inside(&concept)], roles(&key.0), datas(&key.1)].concat())
        }
        Axiom::Rule(ref rule) => {
            let body = rule.body.iter().map(|one| atom(terms, Holds, one));
            let head = rule.head.iter().map(|one| atom(terms, Fails, one));
            let head = Condition::AtLeast(rule.head.len().min(1), head.collect());
            Condition::all(body.chain([head]))
        }
        _ => Condition::TRUE,
    };
    vec![only]
}

/// The symbols of the goal, signed as in a counterexample to it.
pub(in crate::explain) fn counterexample(terms: &Terms, goal: &Goal) -> Condition {
    match goal {
        Goal::Inconsistent => Condition::TRUE,
        Goal::Axiom(axiom) => Condition::regardless(violations(terms, axiom)),
        Goal::NonEmpty(concept) => member(terms, Fails, *concept),
        Goal::Match(atoms) => Condition::regardless(atoms.iter().map(|a| atom(terms, Fails, a))),
        Goal::All(goals) => Condition::regardless(goals.iter().map(|g| counterexample(terms, g))),
    }
}
