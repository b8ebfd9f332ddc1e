//! Turns a pattern into an automaton, by Thompson's construction and then the subset construction.

use std::sync::OnceLock;

use regex_syntax::hir::ClassUnicode;

use super::automaton::{Language, State, TAG, too_large};
use super::pattern::Pattern;
use super::steps::Steps;
use crate::Halt;
use crate::datatypes::datatype::DerivedString;

const MAX_NODES: usize = 50_000;
const MAX_WORK: usize = 30_000_000;
const ACCEPT: usize = 0;
/// Where a matching string leads once its language tag begins.
const IN_TAG: usize = 1;

enum Node<'a> {
    Final,
    Read(&'a ClassUnicode, usize),
    Fork(Vec<usize>),
}

struct Thompson<'a> {
    nodes: Vec<Node<'a>>,
    work: usize,
}

/// The strings that match the pattern, with any language tag or none.
pub(super) fn compile(pattern: &Pattern) -> Result<Language, Halt> {
    let mut automaton = Thompson { nodes: vec![Node::Final, Node::Final], work: 0 };
    let start = automaton.add(pattern, ACCEPT)?;
    Language::explore(automaton.closure(vec![start])?, |subset, found| {
        if subset == [IN_TAG] {
            return Ok(State { accepts: true, next: Steps::constant(found.number(subset)) });
        }
        let mut next = Steps::constant(found.number(automaton.step(&subset, 0)?));
        for symbol in automaton.boundaries(&subset) {
            next.push(symbol, found.number(automaton.step(&subset, symbol)?));
        }
        let accepts = subset.contains(&ACCEPT);
        next.push(TAG, found.number(if accepts { vec![IN_TAG] } else { Vec::new() }));
        Ok(State { accepts, next })
    })
}

pub(super) fn derived_language(derived: DerivedString) -> &'static Language {
    static LANGUAGES: [OnceLock<Language>; 6] = [const { OnceLock::new() }; 6];
    LANGUAGES[derived as usize].get_or_init(|| {
        let language = Pattern::parse(derived.pattern()).ok().and_then(|p| compile(&p).ok());
        language.expect("the patterns of XML Schema's own types are valid and small")
    })
}

pub(in crate::datatypes) fn is_derived_string(derived: DerivedString, text: &str) -> bool {
    derived_language(derived).accepts(text.chars().map(u32::from))
}

impl<'a> Thompson<'a> {
    fn push(&mut self, node: Node<'a>) -> Result<usize, Halt> {
        self.nodes.push(node);
        if self.nodes.len() > MAX_NODES { Err(too_large()) } else { Ok(self.nodes.len() - 1) }
    }

    /// Adds nodes that read the pattern and go on to `then`, and gives the first.
    fn add(&mut self, pattern: &'a Pattern, then: usize) -> Result<usize, Halt> {
        match pattern {
            Pattern::Class(class) => self.push(Node::Read(class, then)),
            Pattern::Sequence(parts) => {
                parts.iter().rev().try_fold(then, |then, part| self.add(part, then))
            }
            Pattern::Choice(branches) => {
                let starts = branches.iter().map(|branch| self.add(branch, then));
                let fork = Node::Fork(starts.collect::<Result<_, _>>()?);
                self.push(fork)
            }
            Pattern::Repeat(inner, min, Some(max)) => {
                let optional = (*min..*max).try_fold(then, |rest, _| {
                    let once = self.add(inner, rest)?;
                    self.push(Node::Fork(vec![once, then]))
                })?;
                (0..*min).try_fold(optional, |rest, _| self.add(inner, rest))
            }
            Pattern::Repeat(inner, min, None) => {
                let again = self.push(Node::Final)?;
                self.nodes[again] = Node::Fork(vec![self.add(inner, again)?, then]);
                (0..*min).try_fold(again, |rest, _| self.add(inner, rest))
            }
        }
    }

    /// The nodes other than forks that these lead to without reading, sorted.
    fn closure(&mut self, mut pending: Vec<usize>) -> Result<Vec<usize>, Halt> {
        let mut seen = hashbrown::HashSet::new();
        let mut subset = Vec::new();
        while let Some(node) = pending.pop() {
            self.work += 1;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend(targets),
                _ => subset.push(node),
            }
        }
        subset.sort_unstable();
        if self.work > MAX_WORK { Err(too_large()) } else { Ok(subset) }
    }

    fn reads(&self, subset: &[usize]) -> impl Iterator<Item = (&'a ClassUnicode, usize)> {
        subset.iter().filter_map(|&node| match self.nodes[node] {
            Node::Read(class, then) => Some((class, then)),
            _ => None,
        })
    }

    /// The symbols at which the successor of a subset can change.
    fn boundaries(&self, subset: &[usize]) -> Vec<u32> {
        let ranges = self.reads(subset).flat_map(|(class, _)| class.ranges());
        let mut symbols: Vec<_> = ranges
            .flat_map(|range| [u32::from(range.start()), u32::from(range.end()) + 1])
            .filter(|symbol| (1..TAG).contains(symbol))
            .collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    fn step(&mut self, subset: &[usize], symbol: u32) -> Result<Vec<usize>, Halt> {
        let matches = |class: &ClassUnicode| {
            let position = class.ranges().partition_point(|range| u32::from(range.end()) < symbol);
            class.ranges().get(position).is_some_and(|range| u32::from(range.start()) <= symbol)
        };
        let targets = self.reads(subset).filter(|(class, _)| matches(class));
        let targets = targets.map(|(_, then)| then).collect();
        self.work += subset.len() + 1;
        self.closure(targets)
    }
}
