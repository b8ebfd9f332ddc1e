//! The model in the ontology's own terms, for showing and for checking it.

use super::{Completion, Kind, Place, Reading};
use crate::model::{ClassId, IndividualId, Role};
use crate::reasoner::Certainty;

/// An element of the model. A blocked one shows its blocker's classes and children.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    model: &'a Completion,
    place: Place,
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
    }
}

impl Eq for Element<'_> {}

impl std::hash::Hash for Element<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}

impl Completion {
    pub(crate) fn element_of(&self, individual: IndividualId) -> Option<Element<'_>> {
        Some(Element { model: self, place: self.element(self.home(individual)?) })
    }

    /// The classes of a place in the model; the certain ones are certain of `home`.
    pub(crate) fn classes(&self, home: Place) -> Vec<(ClassId, Certainty)> {
        let atoms = self.label(self.element(home)).iter().map(|entry| entry.atom());
        let class = |atom| {
            Some((self.program.rules(atom).class?, Certainty::of(self.is_certain(home, atom))))
        };
        let mut classes: Vec<_> = atoms.filter_map(class).collect();
        classes.sort_unstable();
        classes
    }
}

impl<'a> Element<'a> {
    #[cfg(test)]
    pub(crate) fn is_blocked(self) -> bool {
        matches!(self.model.statuses[self.place.index()], super::Status::Copy { .. })
    }

    /// Its names; none for an unnamed element.
    pub(crate) fn names(self) -> Vec<IndividualId> {
        let homes = self.model.merged_with(self.place);
        let mut names: Vec<_> = homes.flat_map(|home| self.model.names(home)).copied().collect();
        names.sort_unstable();
        names
    }

    pub(crate) fn classes(self) -> Vec<(ClassId, Certainty)> {
        self.model.classes(self.place)
    }

    /// Its edges, each under its most specific role; incoming ones have an inverse role.
    pub(crate) fn edges(self) -> Vec<(Role, Element<'a>, Certainty)> {
        let Self { model, place } = self;
        let edges =
            model.links(place).iter().filter(|&&e| model.follows(place, e, Reading::Sometimes));
        let edges = edges.map(|edge| {
            let certainty = Certainty::of(edge.kind == Kind::Certain);
            (model.program.role(edge.link), Self { model, place: edge.to }, certainty)
        });
        edges.filter(|(role, ..)| !role.property().0.is_fresh()).collect()
    }
}
