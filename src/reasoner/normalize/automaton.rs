//! Finite automata over edges, which stand for non-simple roles.

use std::sync::Arc;

use hashbrown::HashMap;

use super::roles::{Link, RoleBox};
use crate::Halt;

/// Nested chains can need exponentially many states.
const MOST_STATES: usize = 200_000;

/// A nondeterministic automaton without empty moves. It starts in state 0, which does not accept.
/// A move along a link is taken by any edge whose link is at or below it.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) accepts: bool,
    pub(crate) moves: Vec<(Link, usize)>,
}

impl Automaton {
    pub(super) fn single(link: Link) -> Self {
        let start = State { accepts: false, moves: vec![(link, 1)] };
        Self { states: vec![start, State { accepts: true, moves: Vec::new() }] }
    }
}

/// An automaton with empty moves, under construction.
pub(super) struct Builder {
    states: Vec<State>,
    skips: Vec<Vec<usize>>,
}

impl Builder {
    pub(super) const START: usize = 0;
    pub(super) const END: usize = 1;

    pub(super) fn new(link: Link) -> Self {
        Self { states: Automaton::single(link).states, skips: vec![Vec::new(); 2] }
    }

    /// Joins two states by copies of the automata, one after the other.
    pub(super) fn add_path(
        &mut self,
        from: usize,
        steps: &[Arc<Automaton>],
        to: usize,
    ) -> Result<(), Halt> {
        let mut ends = vec![from];
        for step in steps {
            let offset = self.states.len();
            if offset > MOST_STATES {
                return Err(Halt::Undecided("the property chains are nested too deeply".into()));
            }
            ends.drain(..).for_each(|end| self.skips[end].push(offset));
            for state in &step.states {
                if state.accepts {
                    ends.push(self.states.len());
                }
                let moves = state.moves.iter().map(|&(link, to)| (link, to + offset)).collect();
                self.states.push(State { accepts: false, moves });
                self.skips.push(Vec::new());
            }
        }
        ends.into_iter().for_each(|end| self.skips[end].push(to));
        Ok(())
    }

    /// Every state becomes an atom for every universal restriction, so few states matter.
    pub(super) fn finish(self, roles: &RoleBox) -> Automaton {
        let states = (0..self.states.len()).map(|state| self.without_skips(state)).collect();
        let plain = merge_alike(reachable(states), roles);
        let determined = determinize(&plain, 4 * plain.len()).map(|dfa| merge_alike(dfa, roles));
        Automaton { states: determined.filter(|dfa| dfa.len() < plain.len()).unwrap_or(plain) }
    }

    fn without_skips(&self, state: usize) -> State {
        let mut closure = vec![state];
        let mut next = 0;
        while let Some(&current) = closure.get(next) {
            next += 1;
            for &to in &self.skips[current] {
                if !closure.contains(&to) {
                    closure.push(to);
                }
            }
        }
        union(&self.states, &closure)
    }
}

fn union(states: &[State], members: &[usize]) -> State {
    let mut moves: Vec<_> = members.iter().flat_map(|&s| &states[s].moves).copied().collect();
    moves.sort_unstable();
    moves.dedup();
    State { accepts: members.iter().any(|&state| states[state].accepts), moves }
}

/// Numbers the keys that `expand` reaches from `start`, and gives up beyond `most` of them.
fn explore<K: Clone + Eq + std::hash::Hash>(
    start: K,
    most: usize,
    expand: impl Fn(&K) -> (bool, Vec<(Link, K)>),
) -> Option<Vec<State>> {
    let mut numbers = HashMap::new();
    numbers.insert(start.clone(), 0);
    let mut keys = vec![start];
    let mut states = Vec::new();
    while let Some(key) = keys.get(states.len()) {
        let (accepts, moves) = expand(key);
        let mut number = |key: K| {
            *numbers.entry(key).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            })
        };
        let moves = moves.into_iter().map(|(link, key)| (link, number(key))).collect();
        states.push(State { accepts, moves });
        if keys.len() > most {
            return None;
        }
    }
    Some(states)
}

fn reachable(states: Vec<State>) -> Vec<State> {
    explore(0, usize::MAX, |&s| (states[s].accepts, states[s].moves.clone())).unwrap_or(states)
}

fn determinize(states: &[State], most: usize) -> Option<Vec<State>> {
    explore(vec![0], most, |members| {
        let State { accepts, moves } = union(states, members);
        let groups = moves.chunk_by(|a, b| a.0 == b.0);
        (accepts, groups.map(|group| (group[0].0, group.iter().map(|m| m.1).collect())).collect())
    })
}

/// Merges bisimilar states, and drops each move that one along a superrole makes anyway.
fn merge_alike(states: Vec<State>, roles: &RoleBox) -> Vec<State> {
    let mut class = vec![0; states.len()];
    let mut count = 1;
    loop {
        let quotient = |state: &State| {
            let mut moves: Vec<_> = state.moves.iter().map(|&(l, to)| (l, class[to])).collect();
            moves.sort_unstable();
            moves.dedup();
            let all = moves.clone();
            let covers = |a: Link, b: Link| roles.is_sub(b, a) && (a < b || !roles.is_sub(a, b));
            moves.retain(|&(link, to)| !all.iter().any(|&(l, t)| t == to && covers(l, link)));
            State { accepts: state.accepts, moves }
        };
        let mut numbers = HashMap::new();
        let mut merged = Vec::new();
        let mut refined = Vec::new();
        for (state, &old) in states.iter().zip(&class) {
            refined.push(*numbers.entry((old, quotient(state))).or_insert_with_key(|key| {
                merged.push(key.1.clone());
                merged.len() - 1
            }));
        }
        if merged.len() == count {
            return merged;
        }
        (count, class) = (merged.len(), refined);
    }
}
