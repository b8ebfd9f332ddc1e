//! Class expressions evaluated in the finished graph.

use fixedbitset::FixedBitSet;

use super::{Completion, DataValue, Edge, Kind, Place};
use crate::datatypes::{PropertyHierarchy, Value};
use crate::model::{ClassId, DataPropertyId, ObjectPropertyId, RangeId, Role, Terms};
use crate::reasoner::normalize::{Atom, Link, Shape, Signed};
use crate::{Control, Halt};

/// What it takes for a place to be counted in. An unnamed place has many copies in the model, which
/// differ in what is above them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// Only if the certain facts put it there.
    Certain,
    /// Only if all its copies are there in the model.
    Always,
    /// At least if one of its copies is there in the model.
    Sometimes,
}

struct Evaluator<'a> {
    model: &'a Completion,
    terms: &'a Terms,
    control: &'a Control,
}

impl Completion {
    /// The places in a class expression, by their index.
    pub(crate) fn evaluate(
        &self,
        terms: &Terms,
        concept: Signed,
        reading: Reading,
        control: &Control,
    ) -> Result<FixedBitSet, Halt> {
        Evaluator { model: self, terms, control }.concept(concept, reading)
    }

    /// Whether a reading follows an edge from this place.
    #[inline]
    pub(super) fn follows(&self, from: Place, edge: Edge, reading: Reading) -> bool {
        let present = || self.is_element(from) && self.is_element(edge.to);
        match reading {
            Reading::Certain => edge.kind == Kind::Certain,
            Reading::Always => {
                edge.kind != Kind::Virtual && self.parent(from) != Some(edge.to) && present()
            }
            Reading::Sometimes => present(),
        }
    }

    /// The places that have values of a data property beyond the stated ones.
    pub(crate) fn demanding(&self, property: DataPropertyId) -> impl Iterator<Item = Place> {
        let demanded = self.facts.demanded.iter();
        demanded
            .filter(move |entry| self.program.data.is_sub(entry.1, property))
            .map(|entry| entry.0)
    }

    fn members(&self, atom: Atom) -> &[Place] {
        let all = self.members.get_or_init(|| {
            let mut members = vec![Vec::new(); self.program.atom_count()];
            for place in self.places() {
                for atom in self.label(place).iter().map(|entry| entry.atom()) {
                    if self.program.rules(atom).class.is_some() {
                        members[atom.index()].push(place);
                    }
                }
            }
            members
        });
        &all[atom.index()]
    }
}

impl Evaluator<'_> {
    fn set(&self, places: impl IntoIterator<Item = Place>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.model.statuses.len());
        places.into_iter().for_each(|place| set.insert(place.index()));
        set
    }

    fn admits(&self, place: Place, reading: Reading) -> bool {
        self.model.is_element(place) || reading == Reading::Certain && self.model.is_root(place)
    }

    fn such_that(&self, reading: Reading, test: impl Fn(Place) -> bool) -> FixedBitSet {
        self.set(self.model.places().filter(|&place| self.admits(place, reading) && test(place)))
    }

    fn concept(&self, concept: Signed, reading: Reading) -> Result<FixedBitSet, Halt> {
        self.control.check()?;
        let model = self.model;
        Ok(match concept.shape(self.terms) {
            Shape::And(operands) => {
                let Some((&first, rest)) = operands.split_first() else {
                    return Ok(self.such_that(reading, |_| true));
                };
                let mut all = self.concept(first, reading)?;
                for &operand in rest {
                    all.intersect_with(&self.concept(operand, reading)?);
                }
                all
            }
            Shape::Or(operands) => {
                let mut any = self.set([]);
                for operand in operands {
                    any.union_with(&self.concept(operand, reading)?);
                }
                any
            }
            Shape::Class(true, class) => self.class(class, reading),
            Shape::Nominal(true, individual) => match (model.home(individual), reading) {
                (Some(home), Reading::Certain) => self.set([home]),
                (Some(home), _) => self.set([model.element(home)]),
                // An unknown name may denote any element.
                (None, _) => self.such_that(reading, |_| reading == Reading::Sometimes),
            },
            Shape::Loop(true, role) => self.loops(role, reading),
            Shape::AtLeast(true, count, role, filler) => {
                self.at_least(count, role, &self.concept(filler, reading)?, reading)?
            }
            Shape::DataAtLeast(true, count, property, range) => {
                self.data_at_least(count, property, range, reading)?
            }
            _ => {
                let opposite = match reading {
                    Reading::Certain => return Ok(self.set([])),
                    Reading::Always => self.concept(!concept, Reading::Sometimes)?,
                    Reading::Sometimes => self.concept(!concept, Reading::Always)?,
                };
                self.such_that(reading, |place| !opposite.contains(place.index()))
            }
        })
    }

    fn class(&self, class: ClassId, reading: Reading) -> FixedBitSet {
        let model = self.model;
        let Some(atom) = model.program.class_atom(class) else { return self.set([]) };
        self.set(model.members(atom).iter().copied().filter(|&place| match reading {
            Reading::Certain => model.is_certain(place, atom),
            _ => model.is_element(place),
        }))
    }

    fn loops(&self, role: Role, reading: Reading) -> FixedBitSet {
        let model = self.model;
        let link = model.program.link(role);
        let by_chain = link.is_some_and(|link| !model.program.roles.is_simple(link));
        self.such_that(reading, |place| {
            let mut edges = link.into_iter().flat_map(|link| model.neighbours(place, link));
            by_chain && reading == Reading::Sometimes
                || role.property() == ObjectPropertyId::TOP
                || edges.any(|&edge| edge.to == place && model.follows(place, edge, reading))
        })
    }

    fn at_least(
        &self,
        count: u64,
        role: Role,
        fillers: &FixedBitSet,
        reading: Reading,
    ) -> Result<FixedBitSet, Halt> {
        let model = self.model;
        let Some(link) = model.program.link(role) else { return Ok(self.set([])) };
        let some = match role.property() {
            ObjectPropertyId::TOP => self.such_that(reading, |_| !fillers.is_clear()),
            _ => self.sources(link, fillers, reading)?,
        };
        if count == 1 || reading == Reading::Sometimes && !model.program.roles.is_simple(link) {
            return Ok(some);
        }
        let enough = |&place: &Place| {
            let edges =
                model.neighbours(place, link).filter(|&&e| model.follows(place, e, reading));
            let mut found: Vec<_> = edges.map(|e| e.to).filter(|to| fillers[to.index()]).collect();
            found.sort_unstable();
            found.dedup();
            match reading {
                Reading::Certain => self.largest_certain_group(&found) as u64 >= count,
                Reading::Always => found.len() as u64 >= count,
                // One unnamed place may stand for many elements.
                Reading::Sometimes => {
                    found.len() as u64 >= count || found.iter().any(|&to| !model.is_root(to))
                }
            }
        };
        Ok(self.set(some.ones().map(|place| Place(place as u32)).filter(enough)))
    }

    fn largest_certain_group(&self, places: &[Place]) -> usize {
        let groups = places.iter().flat_map(|&place| self.model.groups(place));
        let mut groups: Vec<_> = groups.filter(|(_, certain)| *certain).collect();
        groups.sort_unstable();
        groups.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0)
    }

    /// The places from which a path that implies the link leads to a target, searched backward.
    fn sources(
        &self,
        link: Link,
        targets: &FixedBitSet,
        reading: Reading,
    ) -> Result<FixedBitSet, Halt> {
        let model = self.model;
        let automaton = model.program.roles.automaton(link)?;
        let mut entering = vec![Vec::new(); automaton.states.len()];
        let mut reached = vec![self.set([]); automaton.states.len()];
        let mut open = Vec::new();
        for (from, state) in automaton.states.iter().enumerate() {
            state.moves.iter().for_each(|&(step, to)| entering[to].push((step.inverse(), from)));
            if state.accepts {
                reached[from].union_with(targets);
                open.extend(targets.ones().map(|place| (Place(place as u32), from)));
            }
        }
        while let Some((place, state)) = open.pop() {
            for &(back, earlier) in &entering[state] {
                for &edge in model.neighbours(place, back) {
                    let forward = Edge { to: place, ..edge };
                    if model.follows(edge.to, forward, reading)
                        && !reached[earlier].put(edge.to.index())
                    {
                        open.push((edge.to, earlier));
                    }
                }
            }
        }
        Ok(reached.swap_remove(0))
    }

    fn data_at_least(
        &self,
        count: u64,
        property: DataPropertyId,
        range: RangeId,
        reading: Reading,
    ) -> Result<FixedBitSet, Halt> {
        let (model, data) = (self.model, &self.model.program.data);
        if property == DataPropertyId::TOP {
            return Ok(self.such_that(reading, |_| reading == Reading::Sometimes));
        }
        let values = data.values(self.terms, range)?;
        let counts = |stated: &&DataValue| {
            let inside =
                || Value::of(self.terms, stated.literal).and_then(|v| values.membership(&v));
            let surely = || range == RangeId::LITERAL || inside() == Some(true);
            data.is_sub(stated.property, property)
                && match reading {
                    Reading::Certain => count == 1 && stated.kind == Kind::Certain && surely(),
                    Reading::Always => count == 1 && stated.kind != Kind::Virtual && surely(),
                    Reading::Sometimes => range == RangeId::LITERAL || inside() != Some(false),
                }
        };
        let enough = |place| model.values(place).iter().filter(counts).count() as u64 >= count;
        let mut found = self.such_that(reading, enough);
        if reading == Reading::Sometimes {
            found.extend(model.demanding(property).map(Place::index));
        }
        Ok(found)
    }
}
