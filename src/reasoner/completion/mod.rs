//! The finished graph of the consistency check, packed for reading. Imports `normalize`.
//!
//! It holds two things at once. Its *certain* facts were derived without a guess and hold in every
//! model. All its facts together describe one model, which refutes whatever it lacks: the graph
//! unravelled, each blocked node replaced by a copy of its blocker.

mod element;
mod evaluate;
mod paths;

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

pub(crate) use element::Element;
pub(crate) use evaluate::Reading;
pub(crate) use paths::RoleIndex;

use super::lists::Lists;
use super::normalize::{Atom, Link, Program, Restriction};
use crate::model::{DataPropertyId, IndividualId, LiteralId, NameId, index_types};

index_types! {
    /// A node of the finished graph.
    Place;
}

/// An individual that no axiom mentions. It stands for every name that the ontology lacks.
pub(crate) const STRANGER: IndividualId = IndividualId(NameId::fresh(1));

/// What a place is in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Root,
    /// An individual that a guess merged into this root. It keeps its own certain facts.
    Merged(Place),
    Child {
        parent: Place,
    },
    /// A blocked node, with the label of its blocker and virtual edges to the blocker's children.
    Copy {
        parent: Place,
        of: Place,
    },
    Absent,
}

/// How an edge or a value belongs to the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Certain,
    Guessed,
    /// It holds of some copy of the place, or may be one of the values that the place demands.
    Virtual,
}

/// An atom of a label.
#[derive(Clone, Copy)]
pub(crate) struct Entry(u32);

impl Entry {
    pub(crate) fn new(atom: Atom, certain: bool) -> Self {
        Self(atom.0 << 1 | u32::from(certain))
    }

    pub(crate) fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    pub(crate) fn is_certain(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Stored at both ends, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) link: Link,
    pub(crate) to: Place,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DataValue {
    pub(crate) property: DataPropertyId,
    pub(crate) literal: LiteralId,
    pub(crate) kind: Kind,
}

/// The facts about each place.
#[derive(Default)]
pub(super) struct Facts {
    pub(super) labels: Lists<Entry>,
    pub(super) edges: Lists<Edge>,
    /// The groups of different elements, and whether the membership is certain.
    pub(super) groups: Lists<(u32, bool)>,
    pub(super) values: Lists<DataValue>,
    /// Where a property has values beyond the stated ones.
    pub(super) demanded: Vec<(Place, DataPropertyId)>,
}

pub(crate) struct Completion {
    program: Arc<Program>,
    statuses: Vec<Status>,
    facts: Facts,
    group_count: u32,
    /// By name id.
    homes: Vec<Option<Place>>,
    own_homes: HashMap<IndividualId, Place>,
    names: Lists<IndividualId>,
    merged: HashMap<Place, Vec<Place>>,
    needing: OnceLock<HashMap<Atom, Vec<(Atom, Link)>>>,
    /// For each class atom, the places that have it.
    members: OnceLock<Vec<Vec<Place>>>,
    census: OnceLock<paths::Census>,
}

impl Completion {
    /// `names` pairs each individual with its place.
    pub(super) fn new(
        program: Arc<Program>,
        statuses: Vec<Status>,
        facts: Facts,
        mut names: Vec<(u32, IndividualId)>,
        group_count: u32,
    ) -> Self {
        let own = names.extract_if(.., |(_, individual)| individual.0.is_fresh());
        let own_homes = own.map(|(place, individual)| (individual, Place(place))).collect();
        let mut homes = vec![None; names.iter().map(|(_, i)| i.0.index() + 1).max().unwrap_or(0)];
        names.iter().for_each(|&(place, i)| homes[i.0.index()] = Some(Place(place)));
        let mut merged: HashMap<_, Vec<_>> = HashMap::new();
        for (place, status) in (0..).map(Place).zip(&statuses) {
            if let Status::Merged(element) = *status {
                merged.entry(element).or_default().push(place);
            }
        }
        Self {
            program,
            names: Lists::grouped(statuses.len(), names),
            statuses,
            facts,
            group_count,
            homes,
            own_homes,
            merged,
            needing: OnceLock::new(),
            members: OnceLock::new(),
            census: OnceLock::new(),
        }
    }

    pub(crate) fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub(crate) fn group_count(&self) -> u32 {
        self.group_count
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Place> + use<> {
        (0..self.statuses.len() as u32).map(Place)
    }

    /// The place that holds an individual's certain facts.
    #[inline]
    pub(crate) fn home(&self, individual: IndividualId) -> Option<Place> {
        match self.homes.get(individual.0.index()) {
            Some(home) => *home,
            None => self.own_homes.get(&individual).copied(),
        }
    }

    /// Like [`Self::home`], with [`STRANGER`] for an unknown name.
    pub(crate) fn home_or_stranger(&self, individual: IndividualId) -> Place {
        self.home(individual).unwrap_or_else(|| self.own_homes[&STRANGER])
    }

    /// The individuals whose home this is, sorted.
    pub(crate) fn names(&self, place: Place) -> &[IndividualId] {
        &self.names[place.index()]
    }

    /// The place that is this one in the model.
    #[inline]
    pub(crate) fn element(&self, place: Place) -> Place {
        match self.statuses[place.index()] {
            Status::Merged(element) => element,
            _ => place,
        }
    }

    /// All places that are the same element as this one, itself included.
    pub(crate) fn merged_with(&self, place: Place) -> impl Iterator<Item = Place> {
        let element = self.element(place);
        std::iter::once(element).chain(self.merged.get(&element).into_iter().flatten().copied())
    }

    pub(crate) fn is_root(&self, place: Place) -> bool {
        matches!(self.statuses[place.index()], Status::Root | Status::Merged(_))
    }

    fn is_element(&self, place: Place) -> bool {
        !matches!(self.statuses[place.index()], Status::Absent | Status::Merged(_))
    }

    pub(crate) fn parent(&self, place: Place) -> Option<Place> {
        match self.statuses[place.index()] {
            Status::Child { parent } | Status::Copy { parent, .. } => Some(parent),
            _ => None,
        }
    }

    /// The parents of a place and of its copies.
    pub(crate) fn parents(&self, place: Place) -> impl Iterator<Item = Place> {
        let parent = self.parent(place);
        let copies = self.links(place).iter().map(|edge| edge.to).filter(move |to| {
            matches!(self.statuses[to.index()], Status::Copy { of, .. } if Some(of) == parent)
        });
        parent.into_iter().chain(copies)
    }

    #[inline]
    pub(crate) fn label(&self, place: Place) -> &[Entry] {
        &self.facts.labels[place.index()]
    }

    #[inline]
    fn entry(&self, place: Place, atom: Atom) -> Option<Entry> {
        let label = self.label(place);
        label.binary_search_by_key(&atom, |entry| entry.atom()).ok().map(|at| label[at])
    }

    pub(crate) fn has(&self, place: Place, atom: Atom) -> bool {
        self.entry(place, atom).is_some()
    }

    pub(crate) fn is_certain(&self, place: Place, atom: Atom) -> bool {
        self.entry(place, atom).is_some_and(Entry::is_certain)
    }

    pub(crate) fn groups(&self, place: Place) -> &[(u32, bool)] {
        &self.facts.groups[place.index()]
    }

    pub(crate) fn values(&self, place: Place) -> &[DataValue] {
        &self.facts.values[place.index()]
    }

    #[inline]
    pub(crate) fn links(&self, place: Place) -> &[Edge] {
        &self.facts.edges[place.index()]
    }

    /// The edges of a place, one slice for each link.
    #[inline]
    pub(crate) fn runs(&self, place: Place) -> impl Iterator<Item = &[Edge]> {
        let mut rest = self.links(place);
        std::iter::from_fn(move || {
            let link = rest.first()?.link;
            let short = rest.iter().take(8).position(|edge| edge.link != link);
            rest.split_off(..short.unwrap_or_else(|| rest.partition_point(|e| e.link == link)))
        })
    }

    /// The edges at or below a link.
    #[inline]
    pub(crate) fn neighbours(&self, place: Place, link: Link) -> impl Iterator<Item = &Edge> {
        self.runs(place).filter(move |run| self.program.roles.is_sub(run[0].link, link)).flatten()
    }

    pub(crate) fn common_neighbours(&self, first: Place, second: Place) -> Vec<Place> {
        let fewer = self.links(first).len() < self.links(second).len();
        let (near, far) = if fewer { (first, second) } else { (second, first) };
        let joined =
            |to: &Place| self.runs(far).any(|r| r.binary_search_by_key(to, |e| e.to).is_ok());
        self.links(near).iter().map(|edge| edge.to).filter(joined).collect()
    }

    /// The atoms that need this one of a neighbour, each with the link to that neighbour.
    pub(crate) fn needing(&self, atom: Atom) -> &[(Atom, Link)] {
        self.needing.get_or_init(|| needs(&self.program)).get(&atom).map_or(&[], Vec::as_slice)
    }
}

fn needs(program: &Program) -> HashMap<Atom, Vec<(Atom, Link)>> {
    let mut needing: HashMap<_, Vec<_>> = HashMap::new();
    let mut need = |atom, holder, link| needing.entry(atom).or_default().push((holder, link));
    for holder in (0..program.atom_count() as u32).map(Atom) {
        let rules = program.rules(holder);
        rules.universals.iter().for_each(|&(link, target, _)| need(target, holder, link));
        for (restriction, _) in &rules.restrictions {
            if let Restriction::AtLeast(demand) = restriction {
                need(demand.filler, holder, demand.link);
            }
        }
    }
    for link in (0..program.link_count() as u32).map(Link) {
        program.link_rules(link).targets.iter().for_each(|&(atom, _)| need(atom, Atom::TOP, link));
    }
    needing
}
