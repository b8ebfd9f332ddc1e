//! Connected groups of existential variables, and rolling them up into class expressions.
//!
//! ```text
//! r(x, y), C(y)   becomes   (∃r.C)(x)        if y occurs nowhere else
//! r(y, a)         becomes   (∃r.{a})(y)      {a} is the representative concept of a
//! r(y, y)         becomes   (∃r.Self)(y)     if r is simple
//! ```
//!
//! Each step keeps the meaning in every interpretation, so it needs no tree model property, and a
//! fork (two roles into one variable) is rolled up like any tree, through an inverse role.

use hashbrown::{HashMap, HashSet};

use super::context::Context;
use crate::model::*;
use crate::reasoner::Goal;

/// Atoms that are connected through their existential variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub(super) links: Vec<RuleAtom>,
}

/// The existential variables of a link, once for each position.
pub(super) fn existentials(link: &RuleAtom) -> impl Iterator<Item = NameId> + use<> {
    link.arguments().into_iter().filter_map(|argument| match argument {
        Argument::Variable(name) => Some(name),
        _ => None,
    })
}

pub(super) fn map_arguments(link: &RuleAtom, mut f: impl FnMut(Argument) -> Argument) -> RuleAtom {
    match *link {
        RuleAtom::Class(c, x) => RuleAtom::Class(c, f(x)),
        RuleAtom::DataRange(d, x) => RuleAtom::DataRange(d, f(x)),
        RuleAtom::ObjectProperty(r, x, y) => RuleAtom::ObjectProperty(r, f(x), f(y)),
        RuleAtom::DataProperty(p, x, y) => RuleAtom::DataProperty(p, f(x), f(y)),
        RuleAtom::Same(x, y) => RuleAtom::Same(f(x), f(y)),
        RuleAtom::Different(x, y) => RuleAtom::Different(f(x), f(y)),
        RuleAtom::BuiltIn(name, ref all) => {
            RuleAtom::BuiltIn(name, all.iter().copied().map(f).collect())
        }
    }
}

/// A role atom as `(role, from, to)`, read in both directions.
pub(super) fn directions(link: &RuleAtom) -> Vec<(Role, Argument, Argument)> {
    match *link {
        RuleAtom::ObjectProperty(r, x, y) => vec![(r, x, y), (r.inverse(), y, x)],
        _ => Vec::new(),
    }
}

impl Pattern {
    /// The connected components. Constants and other variables do not connect, because they have
    /// one value in all models.
    pub(super) fn components(links: &[RuleAtom]) -> Vec<Self> {
        let mut uses: HashMap<NameId, Vec<usize>> = HashMap::new();
        for (at, link) in links.iter().enumerate() {
            existentials(link).for_each(|variable| uses.entry(variable).or_default().push(at));
        }
        let mut taken = vec![false; links.len()];
        let mut components = Vec::new();
        for start in 0..links.len() {
            let (mut members, mut pending) = (Vec::new(), vec![start]);
            while let Some(at) = pending.pop() {
                if !std::mem::replace(&mut taken[at], true) {
                    members.push(at);
                    pending
                        .extend(existentials(&links[at]).flat_map(|v| uses.remove(&v)).flatten());
                }
            }
            members.sort_unstable();
            if !members.is_empty() {
                components
                    .push(Self { links: members.iter().map(|&at| links[at].clone()).collect() });
            }
        }
        components
    }

    /// The existential variables, sorted.
    pub(super) fn variables(&self) -> Vec<NameId> {
        let mut variables: Vec<_> = self.links.iter().flat_map(existentials).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The conjunction of the class atoms on an argument.
    pub(super) fn label(&self, terms: &Terms, argument: Argument) -> ConceptId {
        terms.and(self.links.iter().filter_map(|link| match *link {
            RuleAtom::Class(concept, x) if x == argument => Some(concept),
            _ => None,
        }))
    }

    /// The whole pattern as one class atom, if nothing else is left of it.
    pub(super) fn as_class(&self, terms: &Terms) -> Option<(ConceptId, Argument)> {
        let RuleAtom::Class(_, root) = *self.links.first()? else { return None };
        let on_root = |link: &RuleAtom| matches!(*link, RuleAtom::Class(_, x) if x == root);
        self.links.iter().all(on_root).then(|| (self.label(terms, root), root))
    }

    pub(super) fn replace(&self, old: Argument, new: Argument) -> Self {
        let replace = |link| map_arguments(link, |x| if x == old { new } else { x });
        Self::without_repeats(self.links.iter().map(replace))
    }

    /// A link that comes twice would look like a cycle.
    fn without_repeats(links: impl Iterator<Item = RuleAtom>) -> Self {
        let mut seen = HashSet::new();
        Self { links: links.filter(|link| seen.insert(link.clone())).collect() }
    }

    /// Rolls up every leaf that is not kept, until none is left.
    pub(super) fn rolled_up(&self, cx: &Context, keep: &dyn Fn(Argument) -> bool) -> Self {
        let mut pattern = self.clone();
        while pattern.roll_up_leaves(cx, keep) {}
        pattern
    }

    fn roll_up_leaves(&mut self, cx: &Context, keep: &dyn Fn(Argument) -> bool) -> bool {
        let mut degrees: HashMap<NameId, usize> = HashMap::new();
        let is_unary =
            |link: &RuleAtom| matches!(link, RuleAtom::Class(..) | RuleAtom::DataRange(..));
        for variable in self.links.iter().filter(|link| !is_unary(link)).flat_map(existentials) {
            *degrees.entry(variable).or_default() += 1;
        }
        let mut changed = false;
        let mut leaves = Vec::new();
        for at in 0..self.links.len() {
            let is_leaf = |x| match x {
                Argument::Variable(name) => !keep(x) && degrees[&name] == 1,
                _ => !keep(x),
            };
            if let Some((concept, root, leaf)) = self.roll_up(cx, &self.links[at], &is_leaf) {
                self.links[at] = RuleAtom::Class(cx.terms.concept(concept), root);
                leaves.extend(leaf);
                changed = true;
            }
        }
        self.links.retain(|link| !existentials(link).any(|variable| leaves.contains(&variable)));
        changed
    }

    /// A binary atom as a class atom on one of its ends, and the variable that this absorbs.
    fn roll_up(
        &self,
        cx: &Context,
        link: &RuleAtom,
        is_leaf: &dyn Fn(Argument) -> bool,
    ) -> Option<(Concept, Argument, Option<NameId>)> {
        if let RuleAtom::DataProperty(p, x, value) = *link {
            return match value {
                _ if !is_leaf(value) => None,
                Argument::Variable(v) => {
                    Some((Concept::DataSome(p, self.range(cx.terms, value)), x, Some(v)))
                }
                Argument::Literal(v) => Some((Concept::DataHasValue(p, v), x, None)),
                Argument::Individual(_) => None,
            };
        }
        let ends = directions(link);
        let onto_constant = |&(r, x, y): &(Role, Argument, Argument)| match y {
            Argument::Individual(a) if is_leaf(y) => Some((Concept::HasValue(r, a), x, None)),
            _ if x == y && is_simple(cx, r) => Some((Concept::HasSelf(r), x, None)),
            _ => None,
        };
        let onto_variable = |&(r, x, y): &(Role, Argument, Argument)| match y {
            Argument::Variable(name) if is_leaf(y) => {
                Some((Concept::Some(r, self.label(cx.terms, y)), x, Some(name)))
            }
            _ => None,
        };
        ends.iter().find_map(onto_constant).or_else(|| ends.iter().find_map(onto_variable))
    }

    fn range(&self, terms: &Terms, value: Argument) -> RangeId {
        let on_value = |link: &RuleAtom| match *link {
            RuleAtom::DataRange(range, x) if x == value => Some(range),
            _ => None,
        };
        let ranges: Box<[_]> = self.links.iter().filter_map(on_value).collect();
        match *ranges {
            [] => RangeId::LITERAL,
            [only] => only,
            _ => terms.range(Range::And(ranges)),
        }
    }

    /// What the reasoner must prove of a pattern without placeholders. A tree is rooted at one of
    /// its constants, if it has any, which keeps the tableau call local.
    pub(super) fn goal(&self, cx: &Context) -> Goal {
        let mut rooted = Self::without_repeats(self.links.iter().cloned());
        let mut root = None;
        for link in &mut rooted.links {
            *link = map_arguments(link, |x| match x {
                Argument::Individual(a) if root.is_none() => Argument::Variable(root.insert(a).0),
                _ => x,
            });
        }
        let kept = root.map(|a| Argument::Variable(a.0));
        let rolled = rooted.rolled_up(cx, &|x| Some(x) == kept);
        match (rolled.as_class(cx.terms), root) {
            (Some((concept, _)), Some(a)) => Goal::Axiom(Axiom::ClassAssertion(concept, a)),
            (Some((concept, _)), None) => Goal::NonEmpty(concept),
            (None, Some(a)) => {
                Goal::Match(rolled.replace(Argument::Variable(a.0), Argument::Individual(a)).links)
            }
            (None, None) => rolled.without_tree_goal(cx.terms),
        }
    }

    /// Data ranges alone ask for a value in all of them, which the top data property reaches.
    fn without_tree_goal(self, terms: &Terms) -> Goal {
        match self.links.first() {
            Some(&RuleAtom::DataRange(_, value))
                if self.links.iter().all(|link| matches!(link, RuleAtom::DataRange(..))) =>
            {
                let any = Concept::DataSome(DataPropertyId::TOP, self.range(terms, value));
                Goal::NonEmpty(terms.concept(any))
            }
            _ => Goal::Match(self.links),
        }
    }
}

fn is_simple(cx: &Context, role: Role) -> bool {
    cx.scope.variable(Term::Name(role.property().0)).is_none() && cx.reasoner.is_simple(role)
}
