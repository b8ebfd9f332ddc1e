//! Anywhere blocking by subsets, validated.
//!
//! In the model, a blocked node `x` is replaced by a copy of its blocker `y` with all of `y`'s
//! subtree. Elements constrain each other only across single edges, so that is right whenever `y`
//! has every atom of `x`, both hang from their parents by the same links, and the parent of `x` and
//! the copy accept each other. Labels need not be equal: `x` is blocked before any of its choices
//! is made. Pairwise equal nodes always qualify, which bounds the depth of the graph.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::graph::{Blocked, Life, Lit, NodeId};
use super::{Step, Tableau};
use crate::reasoner::normalize::{Atom, Link, Program, Restriction};

/// How many nodes are remembered under one key.
const CANDIDATES: usize = 6;
/// How many levels a path grows before its last nodes are examined again.
const STRETCH: usize = 8;

/// With more open nodes than this, and than the individuals account for, a small graph is worth
/// more than certain facts.
const CROWD: usize = 500;

pub(super) type Links = SmallVec<[Link; 4]>;

#[derive(Default)]
pub(super) struct Blockers {
    /// Open nodes under each label that they were examined with. Entries may be stale.
    by_key: HashMap<u64, SmallVec<[NodeId; 2]>>,
    /// Each open node with each of its keys, for the cache.
    pub(super) keys: Vec<(NodeId, u64)>,
    /// How many nodes were open when all of them were last examined.
    opened_at_sweep: usize,
    pub(super) least_depth: u32,
}

/// Where an unnamed node hangs.
pub(super) struct Position {
    pub(super) node: NodeId,
    pub(super) parent: NodeId,
    /// The sorted links from the node to its parent.
    pub(super) up: Links,
    /// A hash of the node's atoms and `up`.
    pub(super) key: u64,
}

fn mix(hash: u64, item: u32) -> u64 {
    (hash.rotate_left(23) ^ u64::from(item)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Calls `need(atom, wanted)` for each atom that a new parent must have or must lack if it is to
/// replace the parent of a finished node, until one call returns false.
pub(super) fn parent_needs(
    program: &Program,
    label: impl Iterator<Item = Atom>,
    up: &[Link],
    parent_has: impl Fn(Atom) -> bool,
    mut need: impl FnMut(Atom, bool) -> bool,
) -> bool {
    let reaches = |link: Link| up.iter().any(|&edge| program.roles.is_sub(edge, link));
    let mut limits: SmallVec<[_; 4]> =
        up.iter().flat_map(|&link| &program.link_rules(link).limits).copied().collect();
    for atom in label {
        let rules = program.rules(atom);
        let pushed = rules.universals.iter().filter(|rule| reaches(rule.0)).map(|rule| rule.1);
        let witnessed = rules.restrictions.iter().filter_map(|(rule, _)| match rule {
            Restriction::AtLeast(d) if reaches(d.link) && parent_has(d.filler) => Some(d.filler),
            _ => None,
        });
        if !pushed.chain(witnessed).all(|atom| need(atom, true)) {
            return false;
        }
        limits.extend(rules.limits().filter(|&limit| reaches(program.limit(limit).link)));
    }
    let fillers = limits.into_iter().map(|limit| program.limit(limit).filler);
    fillers.filter(|&filler| !parent_has(filler)).all(|filler| need(filler, false))
}

impl Tableau<'_> {
    pub(super) fn position(&self, node: NodeId) -> Option<Position> {
        let parent = self.graph[node].parent()?;
        let up = self.links_between(node, parent);
        let key = up.iter().fold(self.label_hash(node), |hash, link| mix(hash, link.0));
        Some(Position { node, parent, up, key })
    }

    fn links_between(&self, from: NodeId, to: NodeId) -> Links {
        let mut links: Links = self.graph.between(from, to).map(|(link, _)| link).collect();
        links.sort_unstable();
        links.dedup();
        links
    }

    fn label_hash(&self, node: NodeId) -> u64 {
        self.graph[node].atoms().fold(1, |hash, (atom, _)| mix(hash, atom.0))
    }

    /// Whether a copy with this sorted label has all that the node has, and nothing more that the
    /// node's parent would count.
    pub(super) fn can_grow_to(&self, at: &Position, label: impl Iterator<Item = Atom>) -> bool {
        let program = self.program;
        let mut own = self.graph[at.node].atoms().map(|(atom, _)| atom).peekable();
        for atom in label {
            if own.next_if_eq(&atom).is_some() {
                continue;
            }
            let mut limits = program.rules(atom).qualifies.iter().map(|&id| program.limit(id));
            let counted = limits.any(|limit| {
                at.up.iter().any(|link| program.roles.is_sub(link.inverse(), limit.link))
                    && self.graph[at.parent].has(limit.holder)
            });
            if counted || own.peek().is_some_and(|&next| next < atom) {
                return false;
            }
        }
        own.next().is_none()
    }

    fn blocks(&self, blocker: NodeId, at: &Position) -> bool {
        self.blocks_if(blocker, at, |atom, wanted| self.graph[at.parent].has(atom) == wanted)
    }

    /// Whether so many nodes are open that it pays to guess what blocking needs.
    pub(super) fn is_crowded(&self) -> bool {
        self.graph.opened().len() > CROWD + self.individuals.len() / 4
    }

    /// For a new node that nothing blocks: an atom that its parent may take on, on the way to
    /// accepting a blocker.
    ///
    /// A finished subtree pushes atoms up to its parent. Waiting for a new subtree to do the same
    /// means building it, and so on downward; guessing those atoms leaves it unbuilt.
    pub(super) fn missing_for_blocking(&self, node: NodeId) -> Option<(NodeId, Atom)> {
        let state = &self.graph[node];
        if !state.is_alive() || state.standing.rank.is_some() || self.has_blocked_parent(node) {
            return None;
        }
        let at = self.position(node)?;
        let parent = &self.graph[at.parent];
        let mut guess = None;
        for &blocker in self.blockers.by_key.get(&at.key)? {
            let mut missing = None;
            let possible = self.blocks_if(blocker, &at, |atom, wanted| {
                let open = wanted && !parent.has(atom) && parent.get(!Lit::of(atom)).is_none();
                missing = missing.or(open.then_some(atom));
                open || parent.has(atom) == wanted
            });
            if possible {
                guess = guess.or(Some((at.parent, missing?)));
                missing?;
            }
        }
        guess
    }

    /// `accepts` is asked about each atom that the node's parent must have or lack.
    fn blocks_if(
        &self,
        blocker: NodeId,
        at: &Position,
        accepts: impl FnMut(Atom, bool) -> bool,
    ) -> bool {
        if blocker.index() >= self.graph.len() {
            return false;
        }
        let other = &self.graph[blocker];
        let (Some(its_parent), Some(rank)) = (other.parent(), other.standing.rank) else {
            return false;
        };
        let atoms = other.atoms().map(|(atom, _)| atom);
        other.is_alive()
            && other.blocked == Blocked::No
            && self.graph[at.node].standing.rank.is_none_or(|own| rank < own)
            && self.can_grow_to(at, atoms.clone())
            && self.links_between(blocker, its_parent) == at.up
            && (its_parent == at.parent || !self.is_tied_to_roots(blocker, its_parent, at.parent))
            && parent_needs(
                self.program,
                atoms,
                &at.up,
                |atom| self.graph[its_parent].has(atom),
                accepts,
            )
    }

    /// Whether a node cannot move from one parent to another because of its edges to nominals: the
    /// old parent may be such a nominal, or the new one may be its neighbour already.
    pub(super) fn is_tied_to_roots(&self, node: NodeId, old: NodeId, new: NodeId) -> bool {
        self.points_to_parent(node, old)
            || self.graph[new].is_root() && self.graph.between(node, new).next().is_some()
    }

    pub(super) fn points_to_parent(&self, node: NodeId, parent: NodeId) -> bool {
        if !self.program.features.values || !self.graph[parent].is_root() {
            return false;
        }
        let rules = self.graph[node].atoms().flat_map(|(a, _)| &self.program.rules(a).restrictions);
        let mut values = rules.filter_map(|(rule, _)| match rule {
            Restriction::Value(_, individual) => self.made_for(*individual),
            _ => None,
        });
        values.any(|mut value| {
            while let Life::Merged { into, .. } = self.graph[value].standing.life {
                value = into;
            }
            value == parent
        })
    }

    /// Looks for a blocker, and remembers an unblocked node as a candidate for others.
    fn examine(&mut self, node: NodeId) -> Blocked {
        let Some(at) = self.position(node) else { return Blocked::No };
        self.graph[node].examined = self.graph[node].label.len() as u32;
        if self.graph[node].depth >= self.blockers.least_depth {
            let last = match self.graph[node].blocked {
                Blocked::By(blocker) => Some(blocker),
                _ => None,
            };
            let known = self.blockers.by_key.get(&at.key).into_iter().flatten().copied();
            if let Some(blocker) = last.into_iter().chain(known).find(|&b| self.blocks(b, &at)) {
                return Blocked::By(blocker);
            }
            if self.is_cached(&at) {
                return Blocked::ByCache;
            }
        }
        let candidates = self.blockers.by_key.entry(at.key).or_default();
        if !candidates.contains(&node) {
            if candidates.len() == CANDIDATES {
                candidates.remove(CANDIDATES / 2);
            }
            candidates.push(node);
        }
        if self.cache.is_some() {
            self.blockers.keys.push((node, at.key));
        }
        Blocked::No
    }

    fn has_blocked_parent(&self, node: NodeId) -> bool {
        let parent = self.graph[node].parent().map(|parent| &self.graph[parent]);
        parent.is_some_and(|parent| !parent.is_root() && parent.blocked != Blocked::No)
    }

    /// Whether work on a node may go on, as far as a quick look tells. A wrong "no" is put right by
    /// [`Self::validate_blocking`], and a wrong "yes" only makes the graph larger.
    pub(super) fn unblock(&mut self, node: NodeId) -> Step<bool> {
        if self.graph[node].is_root() {
            return Ok(true);
        }
        if self.graph.opened().len() > 2 * self.blockers.opened_at_sweep + 256 {
            self.sweep()?;
        }
        let fresh = self.graph[node].standing.rank.is_none();
        if fresh {
            self.examine_ancestors(node);
        }
        let changed = self.graph[node].examined as usize != self.graph[node].label.len();
        if self.has_blocked_parent(node) {
            self.graph[node].blocked = Blocked::Above;
        } else if fresh || changed {
            self.graph[node].blocked = self.examine(node);
        }
        let free = self.graph[node].blocked == Blocked::No;
        if free && fresh {
            self.graph.open(node);
        }
        Ok(free)
    }

    /// Children push atoms upward, after which an ancestor may resemble an earlier node. That can
    /// also come from a change in its parent alone, so a deepening path is now and then looked at
    /// again as a whole; waiting for the next sweep would let every branch double the graph.
    fn examine_ancestors(&mut self, node: NodeId) {
        let mut path = SmallVec::<[NodeId; 8]>::new();
        let depth = self.graph[node].depth as usize;
        let stretch = if depth.is_multiple_of(STRETCH) { 2 * STRETCH } else { 0 };
        while let Some(up) = self.graph[path.last().copied().unwrap_or(node)].parent() {
            let ancestor = &self.graph[up];
            let unchanged = ancestor.examined as usize == ancestor.label.len();
            if ancestor.is_root() || unchanged && path.len() >= stretch {
                break;
            }
            path.push(up);
        }
        for ancestor in path.into_iter().rev() {
            let above = self.has_blocked_parent(ancestor);
            self.graph[ancestor].blocked =
                if above { Blocked::Above } else { self.examine(ancestor) };
        }
    }

    /// Blocks every open node that pairwise equals an earlier one. This is what guarantees an end.
    fn sweep(&mut self) -> Step {
        self.blockers.opened_at_sweep = self.graph.opened().len();
        let mut first = HashMap::new();
        for rank in 0..self.graph.opened().len() {
            self.tick()?;
            let node = self.graph.opened()[rank];
            let Some(at) = self.position(node).filter(|_| self.graph[node].is_alive()) else {
                continue;
            };
            if self.has_blocked_parent(node) {
                self.graph[node].blocked = Blocked::Above;
            } else if self.graph[node].blocked == Blocked::No {
                let twin = *first.entry((at.key, self.label_hash(at.parent))).or_insert(node);
                if self.graph[node].depth >= self.blockers.least_depth && self.blocks(twin, &at) {
                    self.graph[node].blocked = Blocked::By(twin);
                }
            }
        }
        Ok(())
    }

    /// Works out which nodes are really blocked, parents and blockers before the nodes that depend
    /// on them, and returns whether any other has work left.
    pub(super) fn validate_blocking(&mut self) -> Step<bool> {
        let mut waiting = Vec::new();
        let opened = self.graph.opened().to_vec();
        let unopened = self.graph.ids().filter(|&node| self.graph[node].standing.rank.is_none());
        let unopened: Vec<_> = unopened.filter(|&node| !self.graph[node].is_root()).collect();
        for node in opened.into_iter().chain(unopened) {
            self.tick()?;
            let state = &self.graph[node];
            let (fresh, busy) = (state.standing.rank.is_none(), state.has_tasks());
            self.graph[node].blocked = match state.blocked {
                _ if !state.is_alive() => continue,
                _ if self.has_blocked_parent(node) => Blocked::Above,
                _ if state.is_root() || fresh && !busy => Blocked::No,
                Blocked::No if !fresh => Blocked::No,
                _ => self.examine(node),
            };
            if busy && self.graph[node].blocked == Blocked::No {
                if fresh {
                    self.graph.open(node);
                }
                waiting.push(node);
            }
        }
        waiting.iter().rev().for_each(|&node| self.graph.schedule(node));
        Ok(!waiting.is_empty())
    }
}
