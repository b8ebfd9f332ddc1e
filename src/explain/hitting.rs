//! Hitting sets of a family of non-empty, sorted sets of axioms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use hashbrown::HashSet;

use super::sets;
use crate::model::AxiomId;

type Set = Vec<AxiomId>;

/// For each axiom, the indexes of the sets that contain it.
pub(super) fn occurrences(family: &[Set]) -> BTreeMap<AxiomId, Vec<usize>> {
    let mut occurrences: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, set) in family.iter().enumerate() {
        set.iter().for_each(|&axiom| occurrences.entry(axiom).or_default().push(index));
    }
    occurrences
}

/// A pinpoint: again and again, the axiom that is in the most sets not yet hit.
pub(super) fn greedy(family: &[Set]) -> Vec<AxiomId> {
    let occurrences = occurrences(family);
    let mut is_hit = vec![false; family.len()];
    let mut queue: BinaryHeap<_> =
        occurrences.iter().map(|(&a, all)| (all.len(), Reverse(a))).collect();
    let mut chosen = Vec::new();
    while let Some((claimed, Reverse(axiom))) = queue.pop() {
        let gain = occurrences[&axiom].iter().filter(|&&set| !is_hit[set]).count();
        if gain == claimed {
            occurrences[&axiom].iter().for_each(|&set| is_hit[set] = true);
            chosen.push(axiom);
        } else if gain > 0 {
            queue.push((gain, Reverse(axiom)));
        }
    }
    chosen
}

/// A hitting set from which nothing can be left out, though a smaller one may exist.
pub(super) fn irreducible(family: &[Set]) -> Set {
    let occurrences = occurrences(family);
    let mut chosen = greedy(family);
    let mut hits = vec![0; family.len()];
    chosen.iter().flat_map(|axiom| &occurrences[axiom]).for_each(|&set| hits[set] += 1);
    chosen.retain(|axiom| {
        let is_needed = occurrences[axiom].iter().any(|&set| hits[set] == 1);
        if !is_needed {
            occurrences[axiom].iter().for_each(|&set| hits[set] -= 1);
        }
        is_needed
    });
    sets::from(chosen)
}

/// The family without the sets that contain another, smallest first.
pub(super) fn minimal_sets(mut family: Vec<Set>) -> Vec<Set> {
    family.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let mut kept: Vec<Set> = Vec::new();
    let mut by_first: BTreeMap<Option<AxiomId>, Vec<usize>> = BTreeMap::new();
    for set in family {
        let firsts = set.iter().copied().map(Some).chain([None]);
        let mut candidates = firsts.filter_map(|first| by_first.get(&first)).flatten();
        if !candidates.any(|&index| sets::is_subset(&kept[index], &set)) {
            by_first.entry(set.first().copied()).or_default().push(kept.len());
            kept.push(set);
        }
    }
    kept
}

/// The search for a smallest hitting set took too many steps.
pub(super) struct TooHard;

/// A smallest hitting set, by branch and bound. Each step lowers `budget` by the sets it handles.
pub(super) fn smallest(family: Vec<Set>, budget: &mut usize) -> Result<Set, TooHard> {
    let mut chosen = Vec::new();
    for component in components(reduce(family, &mut chosen, budget)?) {
        let mut best = irreducible(&component);
        let occurrences = occurrences(&component);
        let commonest = occurrences.iter().min_by_key(|(_, all)| Reverse(all.len()));
        let Some((&axiom, _)) = commonest else { continue };
        let with = component.iter().filter(|set| !sets::contains(set, &axiom)).cloned().collect();
        let without = component.iter().map(|set| sets::difference(set, &[axiom])).collect();
        for (taken, rest) in [(vec![axiom], with), (vec![], without)] {
            let rest = minimal_sets(rest);
            if taken.len() + disjoint_sets(&rest) < best.len() {
                let other = [taken, smallest(rest, budget)?].concat();
                best = std::cmp::min_by_key(best, other, Vec::len);
            }
        }
        chosen.extend(best);
    }
    Ok(sets::from(chosen))
}

/// Takes the axioms that are alone in a set, and forgets those that hit no set that some one other
/// does not. What is left has two or more axioms in each set.
fn reduce(mut family: Vec<Set>, chosen: &mut Set, budget: &mut usize) -> Result<Vec<Set>, TooHard> {
    loop {
        *budget = budget.checked_sub(family.len()).ok_or(TooHard)?;
        family = minimal_sets(family);
        let alone = family.partition_point(|set| set.len() == 1);
        chosen.extend(family.drain(..alone).flatten());
        let occurrences = occurrences(&family);
        let is_dominated = |&(&axiom, own): &(&AxiomId, &Vec<usize>)| {
            family[own[0]].iter().any(|other| {
                let wider = &occurrences[other];
                (wider.len(), axiom) > (own.len(), *other) && sets::is_subset(own, wider)
            })
        };
        let dominated: Set = occurrences.iter().filter(is_dominated).map(|(&a, _)| a).collect();
        if dominated.is_empty() {
            return Ok(family);
        }
        family = family.iter().map(|set| sets::difference(set, &dominated)).collect();
    }
}

/// The groups of sets that share no axiom with another group.
fn components(mut family: Vec<Set>) -> Vec<Vec<Set>> {
    let mut occurrences = occurrences(&family);
    let mut components = Vec::new();
    for start in 0..family.len() {
        let (mut pending, mut component) = (vec![start], Vec::new());
        while let Some(next) = pending.pop() {
            let set = std::mem::take(&mut family[next]);
            pending.extend(set.iter().filter_map(|axiom| occurrences.remove(axiom)).flatten());
            component.extend((!set.is_empty()).then_some(set));
        }
        components.extend((!component.is_empty()).then_some(component));
    }
    components
}

/// A lower bound on the size of a hitting set.
fn disjoint_sets(family: &[Set]) -> usize {
    let mut used = HashSet::new();
    let mut count = 0;
    for set in family {
        if set.iter().all(|axiom| !used.contains(axiom)) {
            used.extend(set.iter().copied());
            count += 1;
        }
    }
    count
}
