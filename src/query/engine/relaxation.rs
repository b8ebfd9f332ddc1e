//! Trees that a pattern implies, or that imply it, for patterns that cannot be rolled up whole.

use hashbrown::{HashMap, HashSet};

use super::context::Context;
use super::pattern::{Pattern, directions};
use crate::model::*;
use crate::query::VariableId;

/// Weakens a pattern by leaving out what closes a cycle or mentions certain variables. Whatever
/// matches the pattern matches the result.
pub(super) struct Relaxation<'a> {
    pub(super) cx: &'a Context<'a>,
    pub(super) pattern: &'a Pattern,
    /// The named variables that the result must not mention.
    pub(super) omit: &'a [VariableId],
}

impl Relaxation<'_> {
    /// A class that holds every element that the variable can match.
    pub(super) fn around(&self, variable: NameId) -> ConceptId {
        let root = Argument::Variable(variable);
        self.forest(&[root], &[]).label(self.cx.terms, root)
    }

    /// A path between the anchors of two role atoms, given by their positions. Each of its steps
    /// ends in the class that the rest of the pattern implies there.
    pub(super) fn path(&self, from: usize, to: usize) -> Option<Vec<(Role, ConceptId)>> {
        let inward = |at: usize| {
            let ends = directions(&self.pattern.links[at]);
            ends.into_iter().find(|(_, _, inner)| matches!(inner, Argument::Variable(_)))
        };
        let ((first, _, start), (last, _, end)) = (inward(from)?, inward(to)?);
        let parents = self.span(&[start]);
        let (mut steps, mut used, mut here) = (Vec::new(), vec![from, to], end);
        while here != start {
            let &(at, role, parent) = parents.get(&here)?;
            steps.push((role, here));
            used.push(at);
            here = parent;
        }
        steps.push((first, start));
        let roots: Vec<_> = steps.iter().map(|&(_, variable)| variable).collect();
        let forest = self.forest(&roots, &used);
        let steps = steps.iter().rev().map(|&(role, y)| (role, forest.label(self.cx.terms, y)));
        Some(steps.chain([(last.inverse(), ConceptId::THING)]).collect())
    }

    fn omits(&self, term: Term) -> bool {
        self.cx.scope.variable(term).is_some_and(|variable| self.omit.contains(&variable))
    }

    /// A breadth-first forest: for each variable below a root, its link, role and parent.
    fn span(&self, roots: &[Argument]) -> HashMap<Argument, (usize, Role, Argument)> {
        let mut parents = HashMap::new();
        let mut queue = roots.to_vec();
        let mut next = 0;
        while let Some(&here) = queue.get(next) {
            next += 1;
            for (at, link) in self.pattern.links.iter().enumerate() {
                for (role, from, to) in directions(link) {
                    let is_new = matches!(to, Argument::Variable(_)) && !queue.contains(&to);
                    if from == here && is_new && !self.omits(Term::Name(role.property().0)) {
                        parents.insert(to, (at, role, here));
                        queue.push(to);
                    }
                }
            }
        }
        parents
    }

    /// The pattern, without the links in `skip`, rolled up onto the roots.
    fn forest(&self, roots: &[Argument], skip: &[usize]) -> Pattern {
        let spanning: HashSet<_> = self.span(roots).values().map(|&(at, ..)| at).collect();
        let mut links = Vec::new();
        for (at, link) in self.pattern.links.iter().enumerate() {
            if spanning.contains(&at) {
                links.push(link.clone());
            } else if !skip.contains(&at) {
                links.extend(self.as_class_atoms(link));
            }
        }
        Pattern { links }.rolled_up(self.cx, &|x| roots.contains(&x))
    }

    /// What a link says about each of its ends alone.
    fn as_class_atoms(&self, link: &RuleAtom) -> Vec<RuleAtom> {
        let terms = self.cx.terms;
        let mut atoms = match *link {
            RuleAtom::Class(concept, x) => vec![(concept, x)],
            RuleAtom::DataProperty(p, x, _) => {
                vec![(terms.concept(Concept::DataSome(p, RangeId::LITERAL)), x)]
            }
            _ => Vec::new(),
        };
        for (role, from, to) in directions(link) {
            let concept = match to {
                Argument::Individual(a) if !self.omits(Term::Name(a.0)) => {
                    Concept::HasValue(role, a)
                }
                _ => Concept::Some(role, ConceptId::THING),
            };
            atoms.push((terms.concept(concept), from));
        }
        let is_kept = |&(concept, x): &(ConceptId, Argument)| {
            let variables = self.cx.scope.concept_variables(concept);
            matches!(x, Argument::Variable(_)) && !variables.iter().any(|v| self.omit.contains(v))
        };
        atoms.into_iter().filter(is_kept).map(|(concept, x)| RuleAtom::Class(concept, x)).collect()
    }
}

/// The pattern with its forks merged: `r(x, z), r(y, z)` becomes `r(x, z)` with `y = x`. Whatever
/// matches the result matches the pattern, and among unnamed elements, where each has one parent,
/// that is how a cycle usually matches. `None` if there is no fork.
pub(super) fn merge_forks(pattern: &Pattern) -> Option<Pattern> {
    let mut merged = None;
    while let Some((old, new)) = find_fork(merged.as_ref().unwrap_or(pattern)) {
        merged = Some(merged.as_ref().unwrap_or(pattern).replace(old, new));
    }
    merged
}

fn find_fork(pattern: &Pattern) -> Option<(Argument, Argument)> {
    let mut sources = HashMap::new();
    pattern.links.iter().flat_map(directions).find_map(|(role, x, z)| {
        let is_variable = |x| matches!(x, Argument::Variable(_));
        let y = *sources.entry((role, z)).or_insert(x);
        (x != y && is_variable(x) && is_variable(y)).then_some((x, y))
    })
}
