//! A justification as people read it.

use super::stated::Presenter;
use super::{ClashKind, KnowledgeBase, StatedAxiom, Witness};
use crate::explain::reading::{self, Broken, Link, Place, Reading};
use crate::model::{Axiom, AxiomId, Characteristic, Concept, ConceptId, NameId, Role};
use crate::reasoner::Goal;
use crate::syntax::manchester;

/// How many constraints the sentence about a clash by cases lists.
const LISTED: usize = 4;

/// A minimal set of axioms that entails something.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Justification {
    /// The axioms, ordered as a chain of reasoning. There are none for a tautology.
    pub steps: Vec<Step>,
    /// The contradiction, if the entailment rests on one.
    pub clash: Option<Clash>,
    /// For an answer to a query, what its other variables match.
    pub witnesses: Vec<Witness>,
}

/// One axiom of a [`Justification`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The axiom, with its [idle](super::Fragment::idle) parts marked.
    pub axiom: StatedAxiom,
    /// How far to indent it: one more than the step that it continues.
    pub depth: usize,
    /// Weaker axioms that would do in its place, in Manchester syntax; none if all of it matters.
    pub generalised: Vec<String>,
}

/// Where the axioms of a [`Justification`] contradict each other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// What kind of constraint is broken.
    pub kind: ClashKind,
    /// The properties that lead to the element that breaks it, in Manchester syntax.
    pub path: Vec<String>,
    /// The clash in English.
    pub sentence: String,
}

impl Justification {
    /// The axioms, in the order of the steps.
    pub fn axioms(&self) -> impl ExactSizeIterator<Item = &StatedAxiom> {
        self.steps.iter().map(|step| &step.axiom)
    }
}

impl Presenter<'_> {
    pub(super) fn justification(&self, goal: &Goal, axioms: &[AxiomId]) -> Justification {
        let Reading { links, clash } = Reading::new(&self.kb.ontology, goal, axioms, self.control);
        Justification {
            steps: links.iter().map(|link| self.step(link)).collect(),
            clash: clash.map(|clash| Teller(self.kb).clash(&clash)),
            witnesses: Vec::new(),
        }
    }

    fn step(&self, Link { axiom, depth, essence }: &Link) -> Step {
        let mut weaker = essence.axioms(self.kb.ontology.terms());
        weaker.retain(|_| !essence.is_whole());
        Step {
            axiom: self.axiom(*axiom, Some(essence)),
            depth: *depth,
            generalised: weaker.iter().map(|axiom| Teller(self.kb).axiom(axiom)).collect(),
        }
    }
}

/// Puts a clash into words.
struct Teller<'a>(&'a KnowledgeBase);

impl Teller<'_> {
    fn clash(&self, clash: &reading::Clash) -> Clash {
        let roles = clash.place.iter().flat_map(|place| &place.path);
        let path: Vec<_> = roles.map(|&role| self.role(role)).collect();
        let sentence = match (&clash.place, &clash.broken[..]) {
            (Some(place), [broken]) if path.is_empty() => {
                format!("{} {}.", self.subject(place), self.offence(broken))
            }
            (Some(place), [broken]) => {
                let (subject, offence) = (self.subject(place), self.offence(broken));
                format!("{subject} reaches, via {}, an element that {offence}.", path.join(" → "))
            }
            (_, [only]) => format!("`{}` cannot hold.", self.constraint(only)),
            (_, all) => {
                let quoted =
                    all.iter().take(LISTED).map(|one| format!("`{}`", self.constraint(one)));
                let more = if all.len() > LISTED { ", …" } else { "" };
                format!(
                    "Every case breaks some constraint: {}{more}.",
                    Vec::from_iter(quoted).join(", ")
                )
            }
        };
        Clash { kind: clash.kind, path, sentence }
    }

    fn subject(&self, place: &Place) -> String {
        match &self.0.ontology.terms()[place.start] {
            _ if place.start == ConceptId::THING => "Everything".to_owned(),
            Concept::OneOf(only) if only.len() == 1 => self.name(only[0].0),
            _ => format!("Every instance of {}", self.operand(place.start)),
        }
    }

    fn offence(&self, broken: &Broken) -> String {
        let quoted = self.constraint(broken);
        let one_value =
            |property, kind| format!("has more than one value for the {kind} {property}");
        match *broken {
            Broken::Restriction(concept) => match self.0.ontology.terms()[concept] {
                Concept::Not(inner) => format!("is both {0} and not {0}", self.operand(inner)),
                Concept::Max(..) | Concept::DataMax(..) => {
                    format!("has more values than `{quoted}` allows")
                }
                Concept::DataAll(..) => format!("has a value that `{quoted}` does not allow"),
                Concept::Class(_) => format!("is in {quoted}"),
                _ => format!("has to be `{quoted}`, and the datatype lacks the values for that"),
            },
            Broken::Axiom(Axiom::DisjointClasses(ref both)) => {
                let (first, second) = (self.operand(both[0]), self.operand(both[1]));
                format!("is both {first} and {second}, which are disjoint")
            }
            Broken::Axiom(Axiom::SubClassOf(empty, _)) => {
                format!("is in {}, which has to be empty", self.operand(empty))
            }
            Broken::Axiom(Axiom::Characteristic(Characteristic::Functional, role)) => {
                one_value(self.role(role), "functional property")
            }
            Broken::Axiom(Axiom::FunctionalDataProperty(property)) => {
                one_value(self.name(property.0), "functional property")
            }
            Broken::Axiom(Axiom::Characteristic(Characteristic::InverseFunctional, role)) => {
                format!("is a value of the inverse functional property {} twice", self.role(role))
            }
            Broken::Axiom(Axiom::DataPropertyRange(..)) => {
                format!("has a value outside `{quoted}`")
            }
            Broken::Axiom(Axiom::DifferentIndividuals(_)) => {
                format!("has two names that `{quoted}` keeps apart")
            }
            Broken::Axiom(_) => format!("breaks `{quoted}`"),
        }
    }

    fn constraint(&self, broken: &Broken) -> String {
        match broken {
            Broken::Restriction(concept) => manchester::write_concept(&self.0.names, *concept),
            Broken::Axiom(axiom) => self.axiom(axiom),
        }
    }

    fn axiom(&self, axiom: &Axiom) -> String {
        manchester::write_axiom(&self.0.names, axiom)
    }

    fn operand(&self, concept: ConceptId) -> String {
        let text = manchester::write_concept(&self.0.names, concept);
        if self.0.ontology.terms().as_class(concept).is_some() { text } else { format!("({text})") }
    }

    fn role(&self, role: Role) -> String {
        let inverse = if role.is_inverse() { "inverse " } else { "" };
        format!("{inverse}{}", self.name(role.property().0))
    }

    fn name(&self, name: NameId) -> String {
        self.0.names.display(name)
    }
}
