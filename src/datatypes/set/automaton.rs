//! Regular languages, as complete deterministic automata over ranges of code points.
//!
//! A string with a language tag is read as the string, [`TAG`] and the tag.

use std::hash::Hash;
use std::sync::Arc;

use hashbrown::HashMap;

use super::steps::Steps;
use crate::Halt;

/// The symbol between a string and its language tag; it follows the last code point.
pub(super) const TAG: u32 = 0x11_0000;
const MAX_STATES: usize = 20_000;

/// A set of words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Language {
    /// Every word or none.
    Trivial(bool),
    Regular(Arc<[State]>),
}

/// A state of an automaton, which starts in its first one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub(super) accepts: bool,
    pub(super) next: Steps<u32, usize>,
}

pub(super) fn too_large() -> Halt {
    Halt::Undecided("the string patterns need too large an automaton".into())
}

/// Numbers the states of an automaton as they are discovered.
pub(super) struct Discovery<S> {
    numbers: HashMap<S, usize>,
    found: Vec<S>,
}

impl<S: Clone + Eq + Hash> Discovery<S> {
    pub(super) fn number(&mut self, state: S) -> usize {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.found.push(state.clone());
            self.found.len() - 1
        })
    }
}

impl Language {
    /// The automaton of the states that `expand` reaches from `start`.
    pub(super) fn explore<S: Clone + Eq + Hash>(
        start: S,
        mut expand: impl FnMut(S, &mut Discovery<S>) -> Result<State, Halt>,
    ) -> Result<Self, Halt> {
        let mut discovery = Discovery { numbers: HashMap::new(), found: Vec::new() };
        discovery.number(start);
        let mut states = Vec::new();
        while let Some(state) = discovery.found.get(states.len()).cloned() {
            if states.len() == MAX_STATES {
                return Err(too_large());
            }
            states.push(expand(state, &mut discovery)?);
        }
        let accepts = states[0].accepts;
        let is_trivial = states.iter().all(|state| state.accepts == accepts);
        Ok(if is_trivial { Self::Trivial(accepts) } else { Self::Regular(states.into()) })
    }

    pub(super) fn accepts(&self, word: impl Iterator<Item = u32>) -> bool {
        match self {
            Self::Trivial(all) => *all,
            Self::Regular(states) => {
                states[word.fold(0, |state, symbol| *states[state].next.get(&symbol))].accepts
            }
        }
    }

    /// The words whose membership `operation` maps to true.
    pub(super) fn map(&self, operation: impl Fn(bool) -> bool) -> Self {
        match self {
            Self::Trivial(all) => Self::Trivial(operation(*all)),
            _ if operation(true) == operation(false) => Self::Trivial(operation(true)),
            _ if operation(true) => self.clone(),
            Self::Regular(states) => {
                let flip = |state: &State| State { accepts: !state.accepts, ..state.clone() };
                Self::Regular(states.iter().map(flip).collect())
            }
        }
    }

    /// The product construction.
    pub(super) fn combine(
        &self,
        other: &Self,
        operation: fn(bool, bool) -> bool,
    ) -> Result<Self, Halt> {
        match (self, other) {
            (Self::Trivial(a), _) => Ok(other.map(|b| operation(*a, b))),
            (_, Self::Trivial(b)) => Ok(self.map(|a| operation(a, *b))),
            (Self::Regular(ours), Self::Regular(theirs)) => Self::explore((0, 0), |pair, found| {
                let (a, b): (&State, &State) = (&ours[pair.0], &theirs[pair.1]);
                let next = a.next.zip(&b.next, |&a, &b| Ok::<_, Halt>(found.number((a, b))))?;
                Ok(State { accepts: operation(a.accepts, b.accepts), next })
            }),
        }
    }

    /// The tagged strings whose tag matches a language range by basic filtering
    /// (<https://www.rfc-editor.org/rfc/rfc4647#section-3.3.1>).
    pub(super) fn of_language_range(range: &str) -> Self {
        if range == "*" {
            return Self::Trivial(true);
        }
        let tag = range.chars().map(|c| c.to_ascii_lowercase().into());
        let word: Vec<u32> = [TAG].into_iter().chain(tag).chain(['-'.into()]).collect();
        let (matched, failed) = (word.len(), word.len() + 1);
        let reading = word.iter().enumerate().map(|(position, &symbol)| {
            let otherwise = if position == 0 { 0 } else { failed };
            let mut next = Steps::constant(otherwise);
            next.push(symbol, position + 1);
            next.push(symbol + 1, otherwise);
            State { accepts: position + 1 == matched, next }
        });
        let sink = |state| State { accepts: state == matched, next: Steps::constant(state) };
        Self::Regular(reading.chain([matched, failed].map(sink)).collect())
    }
}
