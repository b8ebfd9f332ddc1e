//! Sets apart the atoms whose variables may match unnamed elements and data values.

use super::atom::{Atom, Sort};
use super::context::Context;
use super::literals::comparison_range;
use super::reading::Reading;
use crate::Halt;
use crate::model::*;
use crate::query::VariableId;

/// A reading, split by the kind of its variables.
#[derive(Clone, Debug)]
pub(super) struct Body {
    /// The atoms without existential variables.
    pub(super) atoms: Vec<Atom>,
    /// The other atoms. Only an existential variable is an [`Argument::Variable`] here.
    pub(super) links: Vec<RuleAtom>,
    /// The variables that range over names and literals, sorted.
    pub(super) named: Vec<VariableId>,
    pub(super) sorts: Vec<Vec<Sort>>,
    /// The variables for elements and values in a class expression or a *direct* atom, where only
    /// a name or a literal can stand.
    pub(super) nested: Vec<VariableId>,
}

impl Body {
    /// An undistinguished variable is existential if it only ever stands for an element or a data
    /// value. Any other, such as one for a class or in an annotation, ranges over names.
    pub(super) fn new(
        cx: &Context,
        reading: Reading,
        distinguished: &[VariableId],
    ) -> Result<Self, Halt> {
        let Reading { mut atoms, sorts } = reading;
        let mut existential: Vec<_> = cx.scope.all().map(|v| !distinguished.contains(&v)).collect();
        let mut nested = Vec::new();
        for atom in &atoms {
            let mut mentions = cx.scope.mentions(atom);
            for variable in element_positions(cx, atom).iter().flat_map(|&t| cx.scope.variable(t)) {
                let is_this = |&(v, sort): &(_, Sort)| {
                    v == variable && [Sort::INDIVIDUAL, Sort::Literal, Sort::Any].contains(&sort)
                };
                mentions.iter().position(is_this).map(|at| mentions.swap_remove(at));
            }
            for (variable, sort) in mentions {
                existential[variable.index()] = false;
                let is_element = [Sort::INDIVIDUAL, Sort::Literal].contains(&sort);
                if is_element && matches!(atom, Atom::Entailed(_) | Atom::Direct(_)) {
                    nested.push(variable);
                }
            }
        }
        let split = Split { cx, existential: &existential };
        split.unify(&mut atoms);
        let is_named = |v: &VariableId| !existential[v.index()] && !sorts[v.index()].is_empty();
        let named = cx.scope.all().filter(is_named).collect();
        let mut body = Self { atoms: Vec::new(), links: Vec::new(), named, sorts, nested };
        for atom in atoms {
            let variables = cx.scope.variables(&atom);
            if matches!(atom, Atom::Is(..)) && !variables.is_empty() {
                continue; // The variable's sorts say it.
            }
            if variables.iter().any(|variable| existential[variable.index()]) {
                body.links.push(split.link(&atom).ok_or_else(inexpressible)?);
            } else {
                body.atoms.push(atom);
            }
        }
        Ok(body)
    }

    /// Why a variable that should match any element or value matches only those that are written
    /// down, if that may lose answers.
    pub(super) fn confinement(&self, cx: &Context, variable: VariableId) -> Option<&'static str> {
        if self.nested.contains(&variable) {
            return Some("stands inside a class expression or in DirectType");
        }
        let is_value = |v: LiteralId| cx.scope.variable(v.into()) == Some(variable);
        let of_atoms = self.atoms.iter().filter_map(|atom| match *atom {
            Atom::Entailed(Axiom::DataPropertyAssertion(p, _, v)) if is_value(v) => Some(p),
            _ => None,
        });
        let of_links = self.links.iter().filter_map(|link| match *link {
            RuleAtom::DataProperty(p, _, Argument::Literal(v)) if is_value(v) => Some(p),
            _ => None,
        });
        let has_unknown_values = |property: DataPropertyId| {
            cx.scope.variable(Term::Name(property.0)).is_none()
                && (cx.reasoner.open_values(property, cx.control))
                    .is_ok_and(|open| open.free || !open.literals.is_empty())
        };
        (of_atoms.chain(of_links).any(has_unknown_values))
            .then_some("is compared in a way that no data range expresses")
    }
}

fn inexpressible() -> Halt {
    let why = "a negative property atom has an undistinguished variable that no class can stand \
               for; make the variable distinguished";
    Halt::Undecided(why.into())
}

/// The operands of an atom that could be unnamed.
fn element_positions(cx: &Context, atom: &Atom) -> Vec<Term> {
    use Axiom::*;
    let name = |individual: &IndividualId| Term::Name(individual.0);
    match atom {
        Atom::Entailed(ClassAssertion(_, a)) => vec![name(a)],
        Atom::Entailed(SameIndividual(all) | DifferentIndividuals(all)) => {
            all.iter().map(name).collect()
        }
        Atom::Entailed(
            ObjectPropertyAssertion(_, a, b) | NegativeObjectPropertyAssertion(_, a, b),
        ) => vec![name(a), name(b)],
        Atom::Entailed(DataPropertyAssertion(_, a, v) | NegativeDataPropertyAssertion(_, a, v)) => {
            vec![name(a), Term::Literal(*v)]
        }
        Atom::InRange(_, value) => vec![Term::Literal(*value)],
        Atom::Compare(..) => Vec::from_iter(as_range(cx, atom).map(|(_, variable)| variable)),
        _ => Vec::new(),
    }
}

/// A comparison of a variable with a literal, as a data range and that variable.
fn as_range(cx: &Context, atom: &Atom) -> Option<(RangeId, Term)> {
    let (how, variable, literal) = match *atom {
        Atom::Compare(how, variable, Term::Literal(literal)) => (how, variable, literal),
        Atom::Compare(how, Term::Literal(literal), variable) => (how.flipped(), variable, literal),
        _ => return None,
    };
    Some((comparison_range(cx.terms, how, literal)?, variable))
}

struct Split<'a> {
    cx: &'a Context<'a>,
    existential: &'a [bool],
}

impl Split<'_> {
    fn existential(&self, term: Term) -> Option<VariableId> {
        self.cx.scope.variable(term).filter(|variable| self.existential[variable.index()])
    }

    /// Removes each `SameAs(?y, t)` with an existential `?y` by putting `t` in its place.
    fn unify(&self, atoms: &mut Vec<Atom>) {
        let equation = |atom: &Atom| {
            let Atom::Entailed(Axiom::SameIndividual(pair)) = atom else { return None };
            let [a, b] = [pair.first()?, pair.last()?].map(|individual| Term::Name(individual.0));
            self.existential(a).map(|y| (y, b)).or_else(|| self.existential(b).map(|y| (y, a)))
        };
        while let Some((at, (variable, term))) =
            atoms.iter().enumerate().find_map(|(at, atom)| Some((at, equation(atom)?)))
        {
            atoms.remove(at);
            let mut row = self.cx.scope.unbound();
            row[variable.index()] = term;
            atoms.iter_mut().for_each(|atom| *atom = self.cx.scope.bind(atom, &row));
        }
    }

    fn argument(&self, term: Term) -> Argument {
        match (self.existential(term), term) {
            (Some(variable), _) => Argument::Variable(self.cx.scope.name(variable)),
            (None, Term::Name(name)) => Argument::Individual(IndividualId(name)),
            (None, Term::Literal(literal)) => Argument::Literal(literal),
        }
    }

    fn link(&self, atom: &Atom) -> Option<RuleAtom> {
        match *atom {
            Atom::Entailed(ref axiom) => self.assertion(axiom),
            Atom::InRange(range, v) => {
                Some(RuleAtom::DataRange(range, self.argument(Term::Literal(v))))
            }
            _ => as_range(self.cx, atom).map(|(d, v)| RuleAtom::DataRange(d, self.argument(v))),
        }
    }

    fn assertion(&self, axiom: &Axiom) -> Option<RuleAtom> {
        let terms = self.cx.terms;
        let element = |individual: IndividualId| self.argument(Term::Name(individual.0));
        let value = |literal| self.argument(Term::Literal(literal));
        let is_not = |concept, x| RuleAtom::Class(terms.not(terms.concept(concept)), x);
        Some(match *axiom {
            Axiom::ClassAssertion(concept, a) => RuleAtom::Class(concept, element(a)),
            Axiom::ObjectPropertyAssertion(r, a, b) => {
                RuleAtom::ObjectProperty(r, element(a), element(b))
            }
            Axiom::DataPropertyAssertion(p, a, v) => {
                RuleAtom::DataProperty(p, element(a), value(v))
            }
            Axiom::DifferentIndividuals(ref pair) => {
                match (element(*pair.first()?), element(*pair.last()?)) {
                    (Argument::Individual(a), y) | (y, Argument::Individual(a)) => {
                        is_not(Concept::OneOf(Box::new([a])), y)
                    }
                    (x, y) if x == y => RuleAtom::Class(ConceptId::NOTHING, x),
                    (x, y) => RuleAtom::Different(x, y),
                }
            }
            Axiom::NegativeObjectPropertyAssertion(r, a, b) => match (element(a), element(b)) {
                (y, Argument::Individual(b)) => is_not(Concept::HasValue(r, b), y),
                (Argument::Individual(a), y) => is_not(Concept::HasValue(r.inverse(), a), y),
                _ => return None,
            },
            Axiom::NegativeDataPropertyAssertion(p, a, v) if value(v) == Argument::Literal(v) => {
                is_not(Concept::DataHasValue(p, v), element(a))
            }
            _ => return None,
        })
    }
}
