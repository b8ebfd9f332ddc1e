//! Generalised justifications: weakens each axiom for as long as the goal still follows.

use super::Probe;
use super::rewrite::{Occurrence, occurrences, rewrite};
use crate::explain::modules::condition::cycle;
use crate::model::{Axiom, Concept, ConceptId, IndividualId, Terms};
use crate::reasoner::Goal;

/// Up to this many equivalent classes, any two are related directly.
const FEW: usize = 8;

/// What matters of one axiom.
#[derive(Clone)]
pub(crate) struct Essence {
    pieces: Vec<Piece>,
    /// Whether the pieces' operands are the axiom's own, so that places carry over.
    in_place: bool,
}

/// An axiom, or one inclusion that it makes.
#[derive(Clone)]
struct Piece {
    axiom: Axiom,
    unused: bool,
    idle: Vec<Occurrence>,
    idle_individuals: Vec<IndividualId>,
}

impl Piece {
    fn new(axiom: Axiom) -> Self {
        Self { axiom, unused: false, idle: Vec::new(), idle_individuals: Vec::new() }
    }

    fn weakened(&self, terms: &Terms) -> Axiom {
        let needed = |all: &[IndividualId]| {
            all.iter().copied().filter(|one| !self.idle_individuals.contains(one)).collect()
        };
        match &self.axiom {
            Axiom::SameIndividual(all) => Axiom::SameIndividual(needed(all)),
            Axiom::DifferentIndividuals(all) => Axiom::DifferentIndividuals(needed(all)),
            axiom if self.idle.is_empty() => axiom.clone(),
            axiom => rewrite(terms, axiom, &mut |at| self.idle.contains(at).then(|| at.neutral())),
        }
    }

    fn needs(&self, path: &[ConceptId]) -> bool {
        let has_operand = match self.axiom {
            Axiom::SubClassOf(sub, sup) if sub == sup => return true,
            Axiom::SubClassOf(sub, sup) => path.starts_with(&[sub]) || path.starts_with(&[sup]),
            _ => true,
        };
        has_operand && !self.idle.iter().any(|idle| path.starts_with(&idle.path))
    }
}

impl Essence {
    fn new(terms: &Terms, axiom: &Axiom) -> Self {
        let inclusion = |(sub, sup)| Axiom::SubClassOf(sub, sup);
        let pieces = match axiom {
            Axiom::EquivalentClasses(all) if all.len() <= FEW => {
                let pairs = all.iter().flat_map(|&sub| all.iter().map(move |&sup| (sub, sup)));
                pairs.filter(|(sub, sup)| sub != sup).map(inclusion).collect()
            }
            Axiom::EquivalentClasses(all) => cycle(all).map(inclusion).collect(),
            Axiom::DisjointUnion(class, parts) => {
                let (class, union) =
                    (terms.class(*class), terms.concept(Concept::Or(parts.clone())));
                let both_ways = [(class, union), (union, class)].map(inclusion);
                both_ways.into_iter().chain([Axiom::DisjointClasses(parts.clone())]).collect()
            }
            _ => vec![axiom.clone()],
        };
        let in_place = !matches!(axiom, Axiom::DisjointUnion(..));
        Self { pieces: pieces.into_iter().map(Piece::new).collect(), in_place }
    }

    fn used(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| !piece.unused)
    }

    /// Whether all of the axiom matters.
    pub(crate) fn is_whole(&self) -> bool {
        self.pieces.iter().all(|p| !p.unused && p.idle.is_empty() && p.idle_individuals.is_empty())
    }

    /// Consequences of the axiom that can stand in for it.
    pub(crate) fn axioms(&self, terms: &Terms) -> Vec<Axiom> {
        self.used().map(|piece| piece.weakened(terms)).collect()
    }

    /// Whether the class expression at the end of this path from an operand plays no part.
    pub(crate) fn is_idle(&self, path: &[ConceptId]) -> bool {
        self.in_place && !self.used().any(|piece| piece.needs(path))
    }

    /// Whether this operand of an equality or inequality plays no part.
    pub(crate) fn is_idle_individual(&self, individual: IndividualId) -> bool {
        self.used().any(|piece| piece.idle_individuals.contains(&individual))
    }
}

/// The essence of each axiom of a justification.
pub(super) fn generalise<'a>(
    probe: &Probe,
    goal: &Goal,
    axioms: impl Iterator<Item = &'a Axiom>,
) -> Vec<Essence> {
    let essences: Vec<_> = axioms.map(|axiom| Essence::new(probe.terms, axiom)).collect();
    let mut work = Generaliser { probe, goal, essences };
    for index in 0..work.essences.len() {
        let pieces: Vec<_> = (0..work.essences[index].pieces.len()).collect();
        if pieces.len() > 1 {
            work.thin(index, &pieces, &|essence, &piece| essence.pieces[piece].unused = true);
        }
        for piece in pieces {
            work.weaken(index, piece);
        }
    }
    work.essences
}

struct Generaliser<'a> {
    probe: &'a Probe<'a>,
    goal: &'a Goal,
    essences: Vec<Essence>,
}

impl Generaliser<'_> {
    fn weaken(&mut self, index: usize, piece: usize) {
        let Piece { axiom, unused: false, .. } = self.essences[index].pieces[piece].clone() else {
            return;
        };
        if let Axiom::SameIndividual(all) | Axiom::DifferentIndividuals(all) = &axiom
            && all.len() > 2
        {
            self.thin(index, all, &|e, &one| e.pieces[piece].idle_individuals.push(one));
        }
        // Without one of its operands an axiom is empty talk, unless it has more than two.
        let has_spare = matches!(&axiom, Axiom::DisjointClasses(all) if all.len() > 2);
        let all = occurrences(self.probe.terms, &axiom);
        let deepest = all.iter().map(|at| at.path.len()).max().unwrap_or(0);
        for depth in (if has_spare { 1 } else { 2 })..=deepest {
            let so_far = &self.essences[index].pieces[piece];
            let is_open = |at: &&Occurrence| {
                at.path.len() == depth && at.concept() != at.neutral() && so_far.needs(&at.path)
            };
            let level: Vec<_> = all.iter().filter(is_open).cloned().collect();
            self.thin(index, &level, &|e, at| e.pieces[piece].idle.push(at.clone()));
        }
    }

    /// Drops as many of the items as it can, by divide and conquer. What the reasoner cannot
    /// confirm in time stays.
    fn thin<T>(&mut self, index: usize, items: &[T], drop: &dyn Fn(&mut Essence, &T)) {
        if items.len() == 1 || items.len() > 4 {
            let before = self.essences[index].clone();
            items.iter().for_each(|item| drop(&mut self.essences[index], item));
            let axioms: Vec<_> =
                self.essences.iter().flat_map(|essence| essence.axioms(self.probe.terms)).collect();
            match self.probe.follows(&axioms, self.goal) {
                Ok(true) => return,
                Ok(false) => self.essences[index] = before,
                Err(_) => return self.essences[index] = before,
            }
        }
        if items.len() > 1 {
            let (first, second) = items.split_at(items.len() / 2);
            self.thin(index, first, drop);
            self.thin(index, second, drop);
        }
    }
}
