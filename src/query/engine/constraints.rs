//! What the join works on: atoms over named variables only, each with a duty.
//!
//! A pattern with one anchor (an occurrence of a named variable) rolls up into a class atom. One
//! with several anchors or a cycle is decided for each tuple, and the join only narrows the tuples
//! down, in up to two passes:
//!
//! 1. Its variables are joined as if they were named. A match of certain facts proves the tuple; a
//!    match of possible facts makes it a candidate. Every answer has a match in the model, so if
//!    no unnamed element of the model could take part in one, there are no other answers.
//! 2. Otherwise the candidates are also the tuples that satisfy the pattern's relaxations.

use super::atom::Atom;
use super::context::Context;
use super::existential::Body;
use super::pattern::{Pattern, directions, existentials};
use super::relaxation::Relaxation;
use crate::Halt;
use crate::model::*;
use crate::query::VariableId;
use crate::reasoner::Goal;

/// What becomes of a row on which the bounds leave an atom open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Duty {
    /// The atom is tested, if the row survives the join.
    Own,
    /// Nothing: other constraints imply this one, which only prunes.
    Implied,
    /// The atom is part of the pattern at this position, which is tested instead, because another
    /// model may have another match.
    Witness(usize),
    /// The atom takes no part in the join. It is tested afterwards: `always`, or only if its
    /// witnesses left it open.
    Deferred { always: bool },
}

#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub(super) atom: Atom,
    pub(super) duty: Duty,
    pub(super) variables: Vec<VariableId>,
}

/// One join.
#[derive(Clone, Debug, Default)]
pub(super) struct Pass {
    pub(super) constraints: Vec<Constraint>,
    /// The existential variables that this pass binds to names.
    pub(super) witnesses: Vec<VariableId>,
}

/// The joins whose answers, taken together, are those of the body.
pub(super) fn passes(cx: &Context, body: &Body) -> Result<Vec<Pass>, Halt> {
    let mut named = Pass::default();
    body.atoms.iter().for_each(|atom| named.add(cx, atom.clone(), Duty::Own));
    let mut escaping = Vec::new();
    for pattern in Pattern::components(&body.links) {
        let core = Core::new(cx, &pattern);
        if let Some(atom) = core.as_atom() {
            named.add(cx, atom, Duty::Own);
            continue;
        }
        let escapes = core.escapes()?;
        if escapes.is_empty() {
            named.add_witnesses(cx, &core.pattern);
        } else if let Some(path) = core.as_path() {
            core.anchor_classes().into_iter().for_each(|atom| named.add(cx, atom, Duty::Implied));
            named.add(cx, path, Duty::Own);
        } else {
            escaping.push((core, escapes));
        }
    }
    if escaping.is_empty() {
        return Ok(vec![named]);
    }
    let mut relaxed = named.clone();
    let is_alone = escaping.len() == 1;
    for (core, escapes) in escaping {
        named.add_witnesses(cx, &core.pattern);
        core.relaxations().into_iter().for_each(|atom| relaxed.add(cx, atom, Duty::Implied));
        // The first pass has every match that does not take the only way out.
        if let ([Escape::Literal(among)], true) = (&escapes[..], is_alone) {
            relaxed.add(cx, among.clone(), Duty::Implied);
        }
        relaxed.add(cx, Atom::Pattern(core.pattern), Duty::Deferred { always: true });
    }
    Ok(vec![named, relaxed])
}

impl Pass {
    fn add(&mut self, cx: &Context, atom: Atom, duty: Duty) {
        self.constraints.push(Constraint { variables: cx.scope.variables(&atom), atom, duty });
    }

    fn add_witnesses(&mut self, cx: &Context, pattern: &Pattern) {
        let duty = Duty::Witness(self.constraints.len());
        self.add(cx, Atom::Pattern(pattern.clone()), Duty::Deferred { always: false });
        for atom in pattern.links.iter().filter_map(|link| on_names(cx, link)) {
            self.add(cx, atom, duty);
        }
        let variables = pattern.variables().into_iter();
        self.witnesses.extend(variables.filter_map(|name| cx.scope.variable(Term::Name(name))));
    }
}

/// The link with its existential variables read as named ones.
fn on_names(cx: &Context, link: &RuleAtom) -> Option<Atom> {
    let element = |x| match x {
        Argument::Variable(name) => Some(IndividualId(name)),
        Argument::Individual(individual) => Some(individual),
        Argument::Literal(_) => None,
    };
    let value = |x| match x {
        Argument::Variable(name) => Some(cx.scope.literal(cx.scope.variable(Term::Name(name))?)),
        Argument::Literal(literal) => Some(literal),
        Argument::Individual(_) => None,
    };
    Some(Atom::Entailed(match *link {
        RuleAtom::DataRange(range, v) => return Some(Atom::InRange(range, value(v)?)),
        RuleAtom::Class(concept, x) => Axiom::ClassAssertion(concept, element(x)?),
        RuleAtom::ObjectProperty(r, x, y) => {
            Axiom::ObjectPropertyAssertion(r, element(x)?, element(y)?)
        }
        RuleAtom::DataProperty(p, x, v) => Axiom::DataPropertyAssertion(p, element(x)?, value(v)?),
        RuleAtom::Different(x, y) => {
            Axiom::DifferentIndividuals(Box::new([element(x)?, element(y)?]))
        }
        RuleAtom::Same(..) | RuleAtom::BuiltIn(..) => return None,
    }))
}

/// A way in which a match in the model can lie outside the names and their entailed values.
enum Escape {
    /// A literal anchor takes one of the values that this atom lists.
    Literal(Atom),
    Other,
}

/// What is left of a pattern when all that has no anchor is rolled up.
struct Core<'a> {
    cx: &'a Context<'a>,
    pattern: Pattern,
    /// The role atoms with a named variable at one end: position, role from it, variable, far end.
    edges: Vec<(usize, Role, IndividualId, NameId)>,
    /// The named variables that stand for individuals and literals.
    anchors: Vec<VariableId>,
}

impl<'a> Core<'a> {
    fn new(cx: &'a Context<'a>, pattern: &Pattern) -> Self {
        let anchor = |x| match x {
            Argument::Individual(individual) => cx.scope.variable(Term::Name(individual.0)),
            Argument::Literal(literal) => cx.scope.variable(Term::Literal(literal)),
            Argument::Variable(_) => None,
        };
        let arguments = pattern.links.iter().flat_map(RuleAtom::arguments);
        let anchors: Vec<_> = arguments.filter_map(anchor).collect();
        // Without an anchor a constant is worth keeping: a join or a tableau call can start there.
        let is_root = |x| anchors.is_empty() && matches!(x, Argument::Individual(_));
        let pattern = pattern.rolled_up(cx, &|x| anchor(x).is_some() || is_root(x));
        let mut edges = Vec::new();
        for (at, link) in pattern.links.iter().enumerate() {
            for (role, from, to) in directions(link) {
                if let (Argument::Individual(a), Argument::Variable(y)) = (from, to) {
                    edges.push((at, role, a, y));
                }
            }
        }
        Self { cx, pattern, edges, anchors }
    }

    /// The pattern as one atom, if it is a tree that joins nothing.
    fn as_atom(&self) -> Option<Atom> {
        match self.pattern.as_class(self.cx.terms) {
            Some((concept, Argument::Individual(a))) => Some(Atom::instance(concept, a)),
            _ if self.anchors.is_empty() => match self.pattern.goal(self.cx) {
                Goal::Match(_) => None,
                _ => Some(Atom::Pattern(self.pattern.clone())),
            },
            _ => None,
        }
    }

    fn relaxation<'b>(&'b self, omit: &'b [VariableId]) -> Relaxation<'b> {
        Relaxation { cx: self.cx, pattern: &self.pattern, omit }
    }

    fn escapes(&self) -> Result<Vec<Escape>, Halt> {
        let cx = self.cx;
        let mut escapes = Vec::new();
        // The variables that need no look at the unnamed elements: values, and elements with a
        // literal anchor, since every value of an unnamed element is an open one.
        let mut covered = Vec::new();
        for link in &self.pattern.links {
            let RuleAtom::DataProperty(property, subject, value) = *link else { continue };
            if cx.scope.variable(Term::Name(property.0)).is_some() {
                return Ok(vec![Escape::Other]);
            }
            let open = cx.reasoner.open_values(property, cx.control)?;
            match value {
                Argument::Literal(_) if open.literals.is_empty() => {}
                Argument::Literal(anchor) => {
                    let among = cx.terms.range(Range::OneOf(open.literals.into()));
                    escapes.push(Escape::Literal(Atom::InRange(among, anchor)));
                }
                _ if open.free || !open.literals.is_empty() => escapes.push(Escape::Other),
                _ => {}
            }
            covered.extend(existentials(&RuleAtom::Same(subject, value)));
        }
        let all: Vec<_> = cx.scope.all().collect();
        for variable in self.pattern.variables().into_iter().filter(|y| !covered.contains(y)) {
            if cx.reasoner.may_be_unnamed(self.relaxation(&all).around(variable), cx.control)? {
                return Ok(vec![Escape::Other]);
            }
        }
        Ok(escapes)
    }

    /// The pattern as one atom, if it is just a path between two anchors.
    fn as_path(&self) -> Option<Atom> {
        let [(from, _, a, _), (to, _, b, _)] = self.edges[..] else { return None };
        let steps = self.relaxation(&self.anchors).path(from, to)?;
        let is_label = |link: &&RuleAtom| {
            matches!(**link, RuleAtom::Class(concept, _)
                if !self.cx.scope.concept_variables(concept).iter().any(|v| self.anchors.contains(v)))
        };
        let others = self.pattern.links.len() - self.pattern.links.iter().filter(is_label).count();
        (others == steps.len()).then_some(Atom::Path(a, steps, b))
    }

    /// For each anchor, the class that the pattern implies for it.
    fn anchor_classes(&self) -> Vec<Atom> {
        let class = |&(at, role, anchor, inner): &(usize, Role, IndividualId, NameId)| {
            let mut pattern = self.pattern.clone();
            pattern.links.remove(at);
            let rest = Relaxation { cx: self.cx, pattern: &pattern, omit: &self.anchors };
            Atom::instance(self.cx.terms.concept(Concept::Some(role, rest.around(inner))), anchor)
        };
        let has_value = |link: &RuleAtom| match *link {
            RuleAtom::DataProperty(p, Argument::Individual(anchor), _) => {
                let concept = self.cx.terms.concept(Concept::DataSome(p, RangeId::LITERAL));
                Some(Atom::instance(concept, anchor))
            }
            _ => None,
        };
        let with_values = self.pattern.links.iter().filter_map(has_value);
        self.edges.iter().map(class).chain(with_values).collect()
    }

    /// Atoms that every answer satisfies: the anchors' classes, and paths among the anchors.
    fn relaxations(&self) -> Vec<Atom> {
        let mut atoms = self.anchor_classes();
        for (index, &(to, _, b, _)) in self.edges.iter().enumerate() {
            let path = |&(from, _, a, _): &(usize, Role, IndividualId, NameId)| {
                Some(Atom::Path(a, self.relaxation(&self.anchors).path(from, to)?, b))
            };
            atoms.extend(self.edges[..index].iter().find_map(path));
        }
        atoms
    }
}
