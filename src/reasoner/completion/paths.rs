//! The values of roles in the finished graph. Closures are walked on demand, never stored.

use std::sync::Arc;

use hashbrown::HashSet;

use super::{Completion, Kind, Place, Reading};
use crate::Halt;
use crate::model::{IndividualId, ObjectPropertyId, Role};
use crate::reasoner::Certainty;
use crate::reasoner::normalize::{Automaton, Link};

/// What the edges with each link are like.
pub(super) struct Census {
    between_roots: Vec<usize>,
    uncertain: Vec<bool>,
}

/// The values of one role in the model, subproperties, chains and equality included.
pub(crate) struct RoleIndex<'a> {
    model: &'a Completion,
    way: Way,
    pairs: usize,
    /// Whether the model has only certain edges on the way, and no guessed equality.
    exact: bool,
}

enum Way {
    Nowhere,
    Everywhere,
    Edge(Link),
    Path(Arc<Automaton>),
}

impl Completion {
    pub(crate) fn role_index(&self, role: Role) -> Result<RoleIndex<'_>, Halt> {
        let index = |way, pairs, exact| Ok(RoleIndex { model: self, way, pairs, exact });
        if role.property() == ObjectPropertyId::TOP {
            return index(Way::Everywhere, self.statuses.len().saturating_pow(2), true);
        }
        let Some(link) = self.program.link(role) else { return index(Way::Nowhere, 0, true) };
        let (roles, census) = (&self.program.roles, self.census());
        let automaton = roles.automaton(link)?;
        let mut steps: Vec<_> =
            automaton.states.iter().flat_map(|s| &s.moves).map(|m| m.0).collect();
        steps.sort_unstable();
        steps.dedup();
        let used = |&at: &usize| steps.iter().any(|&step| roles.is_sub(Link(at as u32), step));
        let used: Vec<_> = (0..self.program.link_count()).filter(used).collect();
        let edges: usize = used.iter().map(|&at| census.between_roots[at]).sum();
        let exact = self.merged.is_empty() && used.iter().all(|&at| !census.uncertain[at]);
        if roles.is_simple(link) {
            index(Way::Edge(link), edges, exact)
        } else {
            index(Way::Path(automaton), edges * 3, exact)
        }
    }

    fn census(&self) -> &Census {
        self.census.get_or_init(|| {
            let count = self.program.link_count();
            let mut census =
                Census { between_roots: vec![0; count], uncertain: vec![false; count] };
            for place in self.places() {
                for edge in self.links(place) {
                    census.between_roots[edge.link.index()] += usize::from(self.is_root(place));
                    census.uncertain[edge.link.index()] |= edge.kind != Kind::Certain;
                }
            }
            census
        })
    }
}

impl RoleIndex<'_> {
    /// Appends an upper bound on the subject's values, in the order of the ids. For a simple role
    /// the cost is that of the result.
    pub(crate) fn values(&self, subject: IndividualId, out: &mut Vec<(IndividualId, Certainty)>) {
        let model = self.model;
        let (start, home) = (out.len(), model.home_or_stranger(subject));
        let unknown = model.home(subject).is_none();
        let mut add = |place: Place, certainty| {
            out.extend(model.names(place).iter().map(|&name| (name, certainty)));
            if unknown && place == home {
                out.push((subject, certainty));
            }
        };
        self.ends(home, Reading::Certain, |end| add(end, Certainty::Certain));
        if !self.exact {
            self.ends(model.element(home), Reading::Sometimes, |end| {
                model.merged_with(end).for_each(|same| add(same, Certainty::Possible));
            });
        }
        let values = &mut out[start..];
        if !values.is_sorted_by(|a, b| a.0 < b.0) {
            values.sort_unstable_by_key(|&(name, certainty)| (name, std::cmp::Reverse(certainty)));
            let mut values = out.split_off(start);
            values.dedup_by_key(|&mut (name, _)| name);
            out.append(&mut values);
        }
    }

    /// Roughly how many pairs there are, for ordering joins.
    pub(crate) fn estimated_pairs(&self) -> usize {
        self.pairs
    }

    fn ends(&self, start: Place, reading: Reading, mut visit: impl FnMut(Place)) {
        let model = self.model;
        let step = |from, link| {
            model
                .neighbours(from, link)
                .filter(move |&&e| model.follows(from, e, reading))
                .map(|e| e.to)
        };
        match &self.way {
            Way::Nowhere => {}
            Way::Everywhere => model.places().for_each(visit),
            Way::Edge(link) => step(start, *link).for_each(visit),
            Way::Path(automaton) => {
                let mut seen = HashSet::new();
                let mut open = vec![(start, 0)];
                while let Some((place, state)) = open.pop() {
                    let state = &automaton.states[state];
                    if state.accepts {
                        visit(place);
                    }
                    for &(link, next) in &state.moves {
                        open.extend(
                            step(place, link).map(|to| (to, next)).filter(|&at| seen.insert(at)),
                        );
                    }
                }
            }
        }
    }
}
