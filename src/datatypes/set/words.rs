//! Counts and lists the words of a language that have certain lengths.

use std::ops::Range;

use super::MANY;
use super::automaton::{Language, State, TAG, too_large};
use super::steps::Steps;
use crate::Halt;

/// The symbols that words are made of.
pub(super) type Alphabet = &'static [Range<u32>];

/// The characters of XML 1.1.
pub(super) const CHARACTERS: Alphabet = &[1..0xD800, 0xE000..0xFFFE, 0x1_0000..0x11_0000];
pub(super) const OCTETS: Alphabet = &[0..0x80, 0x80..0x100];

const MAX_WORK: usize = 20_000_000;

/// An automaton cut down to an alphabet and to the states that this reaches.
pub(super) struct Words {
    accepts: Vec<bool>,
    edges: Vec<Vec<(Range<u32>, usize)>>,
    /// For each state, its number in the whole automaton.
    origins: Vec<usize>,
}

impl Words {
    pub(super) fn new(language: &Language, alphabet: Alphabet) -> Self {
        match language {
            Language::Regular(states) => Self::reachable(states, 0, alphabet),
            &Language::Trivial(accepts) => {
                Self::reachable(&[State { accepts, next: Steps::constant(0) }], 0, alphabet)
            }
        }
    }

    /// The strings that the language has with some language tag.
    pub(super) fn before_tags(language: &Language) -> Self {
        let mut words = Self::new(language, CHARACTERS);
        if let Language::Regular(states) = language {
            let mut is_live = vec![None; states.len()];
            for (accepts, &origin) in words.accepts.iter_mut().zip(&words.origins) {
                let tag = *states[origin].next.get(&TAG);
                *accepts = *is_live[tag].get_or_insert_with(|| {
                    Self::reachable(states, tag, CHARACTERS).accepts.contains(&true)
                });
            }
        }
        words
    }

    fn reachable(states: &[State], start: usize, alphabet: Alphabet) -> Self {
        let mut words = Self { accepts: Vec::new(), edges: Vec::new(), origins: vec![start] };
        let mut numbers = vec![None; states.len()];
        numbers[start] = Some(0);
        while let Some(&origin) = words.origins.get(words.edges.len()) {
            let mut edges = Vec::new();
            for (start, end, &target) in states[origin].next.pieces() {
                let (start, end) = (*start.unwrap_or(&0), *end.unwrap_or(&TAG));
                let parts = alphabet.iter().map(|part| part.start.max(start)..part.end.min(end));
                for symbols in parts.filter(|symbols| !symbols.is_empty()) {
                    let number = *numbers[target].get_or_insert_with(|| {
                        words.origins.push(target);
                        words.origins.len() - 1
                    });
                    edges.push((symbols, number));
                }
            }
            words.accepts.push(states[origin].accepts);
            words.edges.push(edges);
        }
        words
    }

    /// How many words have a length in the range, up to [`MANY`], which as an end means none.
    pub(super) fn count(&self, lengths: Range<u64>) -> Result<u64, Halt> {
        let size: usize = self.edges.iter().map(Vec::len).sum();
        let mut total = 0;
        let mut ways = self.empty_words();
        for length in 0..lengths.end {
            if length >= lengths.start {
                total = MANY.min(total + ways[0]);
            }
            if total == MANY || ways.iter().all(|&count| count == 0) {
                break;
            }
            // A path that is longer than the number of states has a loop, which can be repeated.
            if lengths.end == MANY && length > ways.len() as u64 {
                return Ok(MANY);
            }
            let longer = self.extend(&ways);
            if longer == ways {
                let remaining = lengths.end.saturating_sub(lengths.start.max(length + 1));
                return Ok(remaining.saturating_mul(ways[0]).saturating_add(total).min(MANY));
            }
            if length as usize * size > MAX_WORK {
                return Err(too_large());
            }
            ways = longer;
        }
        Ok(total)
    }

    /// The first `count` words with at least this length, of which there must be so many.
    pub(super) fn list(&self, shortest: u64, count: u64) -> Result<Vec<Vec<u32>>, Halt> {
        let (mut found, mut layers) = (Vec::new(), Vec::new());
        let mut ways = self.empty_words();
        while (found.len() as u64) < count {
            if layers.len() * ways.len() > MAX_WORK {
                return Err(too_large());
            }
            if layers.len() as u64 >= shortest && ways[0] > 0 {
                found.extend((0..ways[0]).map(|rank| self.nth(rank, &layers)));
            }
            let longer = self.extend(&ways);
            layers.push(std::mem::replace(&mut ways, longer));
        }
        Ok(found)
    }

    /// The word of this rank among those with one symbol for each layer of counts.
    fn nth(&self, mut rank: u64, layers: &[Vec<u64>]) -> Vec<u32> {
        let (mut word, mut state) = (Vec::new(), 0);
        for ways in layers.iter().rev() {
            for (symbols, target) in &self.edges[state] {
                let through = ways[*target].saturating_mul(symbols.len() as u64);
                if rank < through {
                    word.push(symbols.start + (rank / ways[*target]) as u32);
                    (rank, state) = (rank % ways[*target], *target);
                    break;
                }
                rank -= through;
            }
        }
        word
    }

    fn empty_words(&self) -> Vec<u64> {
        self.accepts.iter().map(|&accepts| accepts.into()).collect()
    }

    /// From the number of words of one length that each state accepts, that for the next length.
    fn extend(&self, ways: &[u64]) -> Vec<u64> {
        let through = |(symbols, target): &(Range<u32>, usize)| {
            ways[*target].saturating_mul(symbols.len() as u64)
        };
        let sum = |edges: &Vec<_>| edges.iter().map(through).fold(0, u64::saturating_add).min(MANY);
        self.edges.iter().map(sum).collect()
    }
}
