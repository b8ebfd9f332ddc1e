//! The part of a model in which a query has no match, as far as the query looks at it.

use std::collections::VecDeque;
use std::sync::Arc;

use hashbrown::HashMap;

use super::definitions;
use super::hypothesis::conjuncts;
use crate::Halt;
use crate::explain::sets;
use crate::explain::why::{Asker, extended};
use crate::model::*;
use crate::query::ConjunctiveQuery;
use crate::query::engine::Binding;
use crate::reasoner::{Element, Goal, Reasoner};
use crate::syntax::manchester;

/// How many elements are shown, and how many edges of each.
const ELEMENTS: usize = 12;
const EDGES: usize = 5;

/// An element of a model, in Manchester syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelElement {
    /// Its names, joined by ` = `; or `#1`, `#2` and so on if it has none.
    pub name: String,
    /// Every class that it is in, other than `owl:Thing`.
    pub classes: Vec<String>,
    /// The classes that the query asks of it and that it is not in.
    pub lacks: Vec<String>,
    /// Properties that the query asks about, or their subproperties, each with a value.
    pub edges: Vec<(String, String)>,
    /// How many more such edges it has.
    pub omitted: usize,
}

impl Asker<'_> {
    /// Nothing if no denial can be stated, as for a cycle. A query without individuals is shown on
    /// those of the near misses.
    pub(super) fn countermodel(
        self,
        query: &ConjunctiveQuery,
        near_misses: &[Binding],
    ) -> Result<Vec<ModelElement>, Halt> {
        let goals = self.goals(&self.about_elements(query))?;
        let [goal] = &goals[..] else { return Ok(Vec::new()) };
        for part in conjuncts(goal) {
            let Some((concept, subject)) = self.as_instance(part) else { continue };
            if self.reasoner.entails(part, self.control)? {
                continue;
            }
            let Some(subject) = subject else {
                let nearby = near_misses.iter().flatten().filter_map(|(_, term)| term.as_name());
                let denial = Axiom::SubClassOf(concept, ConceptId::NOTHING);
                return self.draw_with(denial, concept, &sets::from(nearby.map(IndividualId)));
            };
            let is_refuted = self.reasoner.element(subject, self.control)?.is_some()
                && self.reasoner.instance_bounds(concept, self.control)?.get(subject).is_none();
            let denial = Axiom::ClassAssertion(self.terms().not(concept), subject);
            return match is_refuted {
                true => self.draw(concept, &[subject]),
                false => self.draw_with(denial, concept, &[subject]),
            };
        }
        Ok(Vec::new())
    }

    /// The goal as a class that has this individual, or else any element.
    fn as_instance(self, goal: &Goal) -> Option<(ConceptId, Option<IndividualId>)> {
        let terms = self.terms();
        let axiom = match goal {
            Goal::NonEmpty(concept) => return Some((*concept, None)),
            Goal::Axiom(axiom) => axiom,
            _ => return None,
        };
        let not = |concept| Concept::Not(terms.concept(concept));
        let (concept, subject) = match *axiom {
            Axiom::ClassAssertion(concept, a) => return Some((concept, Some(a))),
            Axiom::ObjectPropertyAssertion(r, a, b) => (Concept::HasValue(r, b), a),
            Axiom::DataPropertyAssertion(p, a, v) => (Concept::DataHasValue(p, v), a),
            Axiom::NegativeObjectPropertyAssertion(r, a, b) => (not(Concept::HasValue(r, b)), a),
            Axiom::SameIndividual(ref both) => (Concept::OneOf(both[1..].into()), both[0]),
            Axiom::DifferentIndividuals(ref both) => {
                (not(Concept::OneOf(both[1..].into())), both[0])
            }
            Axiom::SubClassOf(sub, sup) => {
                (Concept::Or([terms.not(sub), sup].into()), self.newcomer("exception"))
            }
            _ => return None,
        };
        Some((terms.concept(concept), Some(subject)))
    }

    fn draw_with(
        self,
        denial: Axiom,
        concept: ConceptId,
        roots: &[IndividualId],
    ) -> Result<Vec<ModelElement>, Halt> {
        let (ontology, _) = extended(self.ontology().clone(), [denial]);
        Asker { reasoner: &Reasoner::new(Arc::new(ontology)), ..self }.draw(concept, roots)
    }

    /// Follows the class expression through the reasoner's model.
    fn draw(self, concept: ConceptId, roots: &[IndividualId]) -> Result<Vec<ModelElement>, Halt> {
        let mut drawing = Drawing { asker: self, names: HashMap::new(), open: VecDeque::new() };
        for &root in roots {
            if let Some(element) = self.reasoner.element(root, self.control)? {
                drawing.visit(element, concept);
            }
        }
        let mut shown = Vec::new();
        while let Some((element, concept)) = drawing.open.pop_front() {
            shown.push(drawing.describe(element, concept)?);
        }
        Ok(shown)
    }
}

struct Drawing<'a> {
    asker: Asker<'a>,
    /// The elements met so far, and whether each is unnamed.
    names: HashMap<Element<'a>, (String, bool)>,
    /// Elements to describe, each with what is asked of it.
    open: VecDeque<(Element<'a>, ConceptId)>,
}

impl<'a> Drawing<'a> {
    /// The element's name. A new element is described later, if there is room.
    fn visit(&mut self, element: Element<'a>, concept: ConceptId) -> String {
        if let Some((name, _)) = self.names.get(&element) {
            return name.clone();
        }
        let own: Vec<_> = element.names().iter().map(|a| self.asker.names.display(a.0)).collect();
        let number = 1 + self.names.values().filter(|(_, is_unnamed)| *is_unnamed).count();
        let name = if own.is_empty() { format!("#{number}") } else { own.join(" = ") };
        if self.names.len() < ELEMENTS {
            self.open.push_back((element, concept));
        }
        self.names.insert(element, (name.clone(), own.is_empty()));
        name
    }

    fn describe(&mut self, element: Element<'a>, concept: ConceptId) -> Result<ModelElement, Halt> {
        use Concept::{All, Class, DataHasValue, DataSome, Exact, HasSelf, HasValue, Max, Min};
        let (names, terms) = (self.asker.names, self.asker.terms());
        let classes: Vec<_> = element.classes().into_iter().map(|(class, _)| class).collect();
        let (mut lacks, mut roles, mut properties) = (Vec::new(), Vec::new(), Vec::new());
        for part in self.parts(concept) {
            match terms[part] {
                Class(class) if !classes.contains(&class) => lacks.push(class),
                Concept::Some(r, c) | All(r, c) | Min(_, r, c) | Max(_, r, c) | Exact(_, r, c) => {
                    roles.push((r, c));
                }
                HasValue(r, _) | HasSelf(r) => roles.push((r, ConceptId::THING)),
                DataSome(p, _) | DataHasValue(p, _) => properties.push(p),
                _ => {}
            }
        }
        let write = |classes: Vec<ClassId>| {
            let own =
                classes.into_iter().filter(|c| ![ClassId::THING, ClassId::NOTHING].contains(c));
            sets::from(own.map(|class| names.display(class.0)))
        };
        let (name, classes, lacks) = (self.visit(element, concept), write(classes), write(lacks));
        let mut shown = ModelElement { name, classes, lacks, edges: Vec::new(), omitted: 0 };
        self.add_values(element, sets::from(properties), &mut shown)?;
        self.add_edges(element, &roles, &mut shown)?;
        Ok(shown)
    }

    /// The operands of the Boolean combinations in the expression and in its classes' definitions.
    fn parts(&self, concept: ConceptId) -> Vec<ConceptId> {
        let (mut parts, mut next) = (vec![concept], 0);
        while let Some(&part) = parts.get(next).filter(|_| next < ELEMENTS) {
            let more = match &self.asker.terms()[part] {
                inner @ (Concept::And(_) | Concept::Or(_) | Concept::Not(_)) => {
                    inner.operands().to_vec()
                }
                _ if part == ConceptId::THING => Vec::new(),
                _ => definitions(self.asker, part),
            };
            let new: Vec<_> = more.into_iter().filter(|one| !parts.contains(one)).collect();
            parts.extend(new);
            next += 1;
        }
        parts
    }

    /// The data values that a named element has in every model.
    fn add_values(
        &self,
        element: Element<'a>,
        properties: Vec<DataPropertyId>,
        shown: &mut ModelElement,
    ) -> Result<(), Halt> {
        let Asker { names, reasoner, control } = self.asker;
        let Some(&subject) = element.names().first() else { return Ok(()) };
        for property in properties {
            for value in reasoner.data_values(property, subject, control)? {
                let write = || manchester::write_term(names, value.into());
                shown.add(names.display(property.0), write);
            }
        }
        Ok(())
    }

    /// The edges that count for one of these roles, whose fillers are then asked of their ends.
    fn add_edges(
        &mut self,
        element: Element<'a>,
        asked: &[(Role, ConceptId)],
        shown: &mut ModelElement,
    ) -> Result<(), Halt> {
        let Asker { names, reasoner, control } = self.asker;
        let edges = element.edges();
        for role in sets::from(edges.iter().map(|edge| edge.0)) {
            let mut fillers = Vec::new();
            for &(sup, filler) in asked {
                let below = Goal::Axiom(Axiom::SubObjectPropertyOf(role, sup));
                fillers.extend(reasoner.entails(&below, control)?.then_some(filler));
            }
            let inverse = if role.is_inverse() { "inverse " } else { "" };
            let property = format!("{inverse}{}", names.display(role.property().0));
            let filler = self.asker.terms().and(fillers.iter().copied());
            for edge in edges.iter().filter(|edge| edge.0 == role && !fillers.is_empty()) {
                shown.add(property.clone(), || self.visit(edge.1, filler));
            }
        }
        Ok(())
    }
}

impl ModelElement {
    fn add(&mut self, property: String, value: impl FnOnce() -> String) {
        if self.edges.len() == EDGES {
            self.omitted += 1;
        } else {
            self.edges.push((property, value()));
        }
    }
}
