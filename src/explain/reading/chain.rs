//! Orders a justification as a chain of reasoning: an axiom comes right after the one that
//! supplies the last thing it needs.

use hashbrown::HashSet;

use crate::explain::modules::condition::{Condition, Sign, counterexample, violations};
use crate::model::{Axiom, ConceptId, Entity, Terms};
use crate::reasoner::Goal;

struct Step {
    /// When each part applies.
    premises: Vec<Condition>,
    supplies: Vec<Entity>,
    mentions: Vec<Entity>,
    is_fact: bool,
}

struct Chain {
    steps: Vec<Step>,
    left: Vec<usize>,
    reached: HashSet<Entity>,
    placed: Vec<(usize, usize)>,
}

/// Each item's index with its depth, in reading order. An item is the pieces of one axiom.
pub(super) fn order(terms: &Terms, goal: &Goal, items: &[Vec<Axiom>]) -> Vec<(usize, usize)> {
    let steps: Vec<_> = items.iter().map(|pieces| Step::new(terms, pieces)).collect();
    let start = counterexample(terms, goal).symbols(Sign::Holds);
    let mut chain = Chain {
        left: (0..steps.len()).collect(),
        steps,
        reached: start.iter().copied().collect(),
        placed: Vec::new(),
    };
    let mut mentioned = Vec::new();
    if let Goal::Axiom(axiom) = goal {
        terms.axiom_entities(axiom, |entity| mentioned.push(entity));
    }
    chain.follow(start, 0);
    while let Some(next) = chain.fresh_start(&mentioned) {
        mentioned.extend(&chain.steps[next].mentions);
        let supplied = chain.place(next, 0);
        chain.follow(supplied, 1);
    }
    chain.placed
}

impl Step {
    fn new(terms: &Terms, pieces: &[Axiom]) -> Self {
        let mut mentions = Vec::new();
        pieces.iter().for_each(|piece| terms.axiom_entities(piece, |e| mentions.push(e)));
        let (mut premises, mut supplies) = (Vec::new(), Vec::new());
        for piece in pieces {
            let parts = violations(terms, piece);
            supplies.extend(parts.iter().flat_map(|part| part.symbols(Sign::Fails)));
            premises.extend(match *piece {
                Axiom::SubClassOf(sub, _) if sub != ConceptId::THING => {
                    violations(terms, &Axiom::SubClassOf(sub, ConceptId::NOTHING))
                }
                _ => parts,
            });
        }
        Self { premises, supplies, mentions, is_fact: pieces.iter().all(Axiom::is_fact) }
    }

    fn is_ready(&self, reached: &HashSet<Entity>) -> bool {
        self.premises.iter().any(|part| part.can_be_met(Sign::Holds, &|e| reached.contains(&e)))
    }

    fn continues(&self, symbol: &Entity) -> bool {
        self.mentions.contains(symbol)
            && self.premises.iter().any(|part| part.symbols(Sign::Holds).contains(symbol))
    }
}

impl Chain {
    /// Places the step, and returns the symbols that it supplies.
    fn place(&mut self, step: usize, depth: usize) -> Vec<Entity> {
        self.left.retain(|&other| other != step);
        self.placed.push((step, depth));
        self.steps[step].supplies.clone()
    }

    /// Depth first, places what follows on these symbols.
    fn follow(&mut self, symbols: Vec<Entity>, depth: usize) {
        let mut pending: Vec<_> = symbols.into_iter().rev().map(|symbol| (symbol, depth)).collect();
        while let Some((symbol, depth)) = pending.pop() {
            self.reached.insert(symbol);
            let fits = |&&step: &&usize| {
                self.steps[step].continues(&symbol) && self.steps[step].is_ready(&self.reached)
            };
            if let Some(&next) = self.left.iter().find(fits) {
                pending.push((symbol, depth));
                pending.extend(self.place(next, depth).into_iter().rev().map(|s| (s, depth + 1)));
            }
        }
    }

    /// Where to go on when nothing continues: best a fact about something already mentioned.
    fn fresh_start(&self, mentioned: &[Entity]) -> Option<usize> {
        self.left.iter().copied().min_by_key(|&index| {
            let step = &self.steps[index];
            let connects = step.mentions.iter().any(|entity| mentioned.contains(entity));
            (!step.is_ready(&self.reached), step.supplies.is_empty(), !step.is_fact, !connects)
        })
    }
}
