//! The entailed values of properties, and equality.

use super::completion::{Kind, RoleIndex};
use super::normalize::Fact;
use super::{Certainty, Goal, Reasoner};
use crate::datatypes::{PropertyHierarchy, Value};
use crate::model::*;
use crate::{Control, Halt};

/// A class that no axiom mentions. What must be in it, if all ends of a path are, is such an end.
const MARKER: ClassId = ClassId(NameId::fresh(0));

/// The values of a data property in the model, other than the entailed ones of individuals.
pub(crate) struct OpenValues {
    /// Those of unnamed elements, and those that are not certain.
    pub(crate) literals: Vec<LiteralId>,
    /// Whether some element has a value that can be chosen to differ from any given literal.
    pub(crate) free: bool,
}

impl Reasoner {
    /// Whether the role has no transitive or chain property below it.
    pub(crate) fn is_simple(&self, role: Role) -> bool {
        // Without a program, "no" is the answer that lets a caller assume least.
        self.prepared.get().is_some_and(|prepared| {
            let program = &prepared.program;
            program.link(role).is_none_or(|link| program.roles.is_simple(link))
        })
    }

    /// Bounds on the values of one role, for index joins.
    pub(crate) fn role_index(&self, role: Role, control: &Control) -> Result<RoleIndex<'_>, Halt> {
        self.model(control)?.role_index(role)
    }

    /// The entailed values of a role for one individual, in the order of the ids. It takes
    /// tableau calls only if the bounds differ.
    pub(crate) fn role_values(
        &self,
        role: Role,
        subject: IndividualId,
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        let mut bounds = Vec::new();
        self.role_index(role, control)?.values(subject, &mut bounds);
        if bounds.iter().all(|&(_, certainty)| certainty == Certainty::Certain) {
            return Ok(bounds.into_iter().map(|(value, _)| value).collect());
        }
        self.reachable(subject, &[(role, ConceptId::THING)], control)
    }

    /// The entailed named ends of a path whose every step ends in the given class, sorted.
    pub(crate) fn reachable(
        &self,
        subject: IndividualId,
        path: &[(Role, ConceptId)],
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        let (model, terms) = (self.model(control)?, self.ontology.terms());
        let leads_to = |end| {
            let step =
                |rest, &(role, class)| terms.concept(Concept::Some(role, terms.and([class, rest])));
            path.iter().rev().fold(end, step)
        };
        let marks = terms.not(leads_to(terms.not(terms.class(MARKER))));
        let Some(marking) = self.assertion(marks, control)? else {
            let to = |end| leads_to(terms.concept(Concept::OneOf([end].into())));
            let everyone = self.ontology.signature().individuals();
            return self.entailed(everyone, |end| Axiom::ClassAssertion(to(end), subject), control);
        };
        let program = &marking.extension.program;
        let Some(marker) = program.class_atom(MARKER) else { return Ok(Vec::new()) };
        let start = Fact::Atom(subject, marking.atom);
        let mut first = self.tableau(program, model, control);
        first.run(&marking.facts([start]))?;
        let (mut ends, mut open) = (Vec::new(), Vec::new());
        for end in first.touched().into_iter().filter(|end| !end.0.is_fresh()) {
            match first.state(end, marker) {
                Some((true, Certainty::Certain)) => ends.push(end),
                Some((true, Certainty::Possible)) => open.push(end),
                _ => {}
            }
        }
        while let Some(end) = open.pop() {
            let mut other = self.tableau(program, model, control);
            if other.run(&marking.facts([start, Fact::NotAtom(end, marker)]))? {
                open.retain(|&end| matches!(other.state(end, marker), Some((true, _))));
            } else {
                ends.push(end);
            }
        }
        ends.sort_unstable();
        Ok(ends)
    }

    /// The entailed values of a data property for one individual: each literal as the facts or the
    /// axioms spell it, or in canonical form if none does.
    pub(crate) fn data_values(
        &self,
        property: DataPropertyId,
        subject: IndividualId,
        control: &Control,
    ) -> Result<Vec<LiteralId>, Halt> {
        let (model, terms) = (self.model(control)?, self.ontology.terms());
        let (data, home) = (&model.program().data, model.home_or_stranger(subject));
        let of = |place| model.values(place).iter().filter(|v| data.is_sub(v.property, property));
        let certain = of(home).filter(|value| value.kind == Kind::Certain);
        let mut literals: Vec<_> = certain.map(|value| value.literal).collect();
        for candidate in of(model.element(home)) {
            let (literal, is_spelled) = (candidate.literal, candidate.kind != Kind::Virtual);
            let equal = |&known: &LiteralId| Value::of(terms, known) == Value::of(terms, literal);
            if candidate.kind == Kind::Certain && model.element(home) == home
                || literals.contains(&literal)
                || !is_spelled && literals.iter().any(equal)
            {
                continue;
            }
            let goal = Goal::Axiom(Axiom::DataPropertyAssertion(property, subject, literal));
            if self.entails(&goal, control)? {
                literals.push(literal);
            }
        }
        literals.sort_unstable();
        literals.dedup();
        Ok(literals)
    }

    pub(crate) fn open_values(
        &self,
        property: DataPropertyId,
        control: &Control,
    ) -> Result<OpenValues, Halt> {
        let model = self.model(control)?;
        let mut literals = Vec::new();
        for place in model.places() {
            let is_open = |kind| kind != Kind::Certain || model.names(place).is_empty();
            let open = model.values(place).iter().filter(|value| is_open(value.kind));
            let open = open.filter(|value| model.program().data.is_sub(value.property, property));
            literals.extend(open.map(|value| value.literal));
        }
        literals.sort_unstable();
        literals.dedup();
        Ok(OpenValues { literals, free: model.demanding(property).next().is_some() })
    }

    /// The individuals that are entailed to be the same as this one, itself included, sorted.
    pub(crate) fn same_as(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        let model = self.model(control)?;
        let home = model.home_or_stranger(individual);
        let guessed = model.merged_with(home).filter(|&other| other != home);
        let guessed = guessed.flat_map(|other| model.names(other)).copied();
        let mut same =
            self.entailed(guessed, |b| Axiom::SameIndividual([individual, b].into()), control)?;
        same.extend(model.names(home).iter().chain([&individual]));
        same.sort_unstable();
        same.dedup();
        Ok(same)
    }

    fn entailed(
        &self,
        candidates: impl Iterator<Item = IndividualId>,
        claim: impl Fn(IndividualId) -> Axiom,
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        let test = |one| Ok(self.entails(&Goal::Axiom(claim(one)), control)?.then_some(one));
        candidates.map(test).filter_map(Result::transpose).collect()
    }
}
