//! Runs a check on many random ontologies, and shrinks those that it fails on.
//!
//! To look further than the usual seeds, name others: `OWLQ_SEEDS=1000..9000 cargo test reasoner`.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use super::generator::{Generator, Logic, NAMESPACE};
use crate::model::vocabulary::{OWL, RDFS, XSD};
use crate::model::{Axiom, ConceptId, Ontology, Rule, Terms};
use crate::reasoner::{Goal, Reasoner};
use crate::syntax::functional::write_axiom;
use crate::{Control, Halt};

const MAX_REPORTS: usize = 20;

/// Why a check failed.
pub(super) struct Failure(pub(super) String);

pub(super) type Checked = Result<(), Failure>;

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self(halt.to_string())
    }
}

pub(super) fn agree<T: PartialEq + Debug>(
    found: T,
    expected: T,
    what: impl Fn() -> String,
) -> Checked {
    if found == expected {
        return Ok(());
    }
    Err(Failure(format!("{}: found {found:?}, expected {expected:?}", what())))
}

/// A random ontology, and a generator for questions about it.
pub(super) struct Case {
    pub(super) generator: Generator,
    pub(super) ontology: Arc<Ontology>,
    pub(super) reasoner: Reasoner,
    pub(super) control: Control,
    recipe: Recipe,
}

#[derive(Clone, Copy)]
struct Recipe {
    seed: u64,
    /// A bit for each axiom that shrinking has taken out.
    dropped: u32,
    /// Only keeps a search that never ends from hanging the tests.
    patience: Duration,
}

impl Recipe {
    fn size(self) -> u64 {
        3 + self.seed / 6 % 12
    }

    fn case(self, is_renamed: bool) -> Case {
        let logic = Logic::ALL[(self.seed % 6) as usize];
        let mut generator = Generator::renamed(self.seed, logic, is_renamed);
        let all = (0..self.size()).map(|position| (position, generator.axiom()));
        let kept = all.filter(|(position, _)| self.dropped >> position & 1 == 0);
        let mut axioms: Vec<_> = kept.map(|(_, axiom)| axiom).collect();
        if logic == Logic::Rules {
            // Rules see the individuals that axioms name, so logical axioms name them all.
            let exists = |&individual| Axiom::ClassAssertion(ConceptId::THING, individual);
            axioms.extend(generator.individuals.iter().map(exists));
        }
        let mut ontology = generator.ontology_of(axioms);
        if is_renamed {
            let mut axioms: Vec<_> = ontology.axioms().map(|(_, axiom)| axiom.clone()).collect();
            axioms.reverse();
            ontology = generator.ontology_of(axioms);
        }
        let ontology = Arc::new(ontology);
        let control = Control::new().with_timeout(self.patience);
        Case {
            reasoner: Reasoner::new(ontology.clone()),
            generator,
            ontology,
            control,
            recipe: self,
        }
    }

    fn failure(self, check: impl Fn(&mut Case) -> Checked + Copy) -> Option<Failure> {
        let result = catch_unwind(AssertUnwindSafe(|| check(&mut self.case(false))));
        result.unwrap_or_else(|_| Err(Failure("a panic".into()))).err()
    }

    fn report(
        mut self,
        mut failure: Failure,
        check: impl Fn(&mut Case) -> Checked + Copy,
    ) -> String {
        for position in (0..self.size()).chain(0..self.size()) {
            let smaller = Self { dropped: self.dropped | 1 << position, ..self };
            let is_worthwhile =
                smaller.dropped != self.dropped && failure.0 != Halt::Timeout.to_string();
            if let Some(remaining) = is_worthwhile.then(|| smaller.failure(check)).flatten() {
                (self, failure) = (smaller, remaining);
            }
        }
        let case = self.case(false);
        let axioms = case.ontology.logical_axioms().map(|(_, axiom)| case.show(axiom));
        format!("seed {}: {}\n  {}", self.seed, failure.0, axioms.collect::<Vec<_>>().join("\n  "))
    }
}

/// Runs the check on the first `count` seeds, which take turns among the logics.
pub(super) fn for_random_cases(count: u64, check: impl Fn(&mut Case) -> Checked + Copy) {
    let (seeds, patience) = std::env::var("OWLQ_SEEDS").map_or((0..count, 120), |range| {
        let (first, end) = range.split_once("..").expect("a range such as 0..100");
        (first.parse().unwrap()..end.parse().unwrap(), 2)
    });
    let recipes =
        seeds.map(|seed| Recipe { seed, dropped: 0, patience: Duration::from_secs(patience) });
    let reports = recipes.filter_map(|recipe| Some(recipe.report(recipe.failure(check)?, check)));
    let reports: Vec<_> =
        reports.inspect(|report| println!("{report}")).take(MAX_REPORTS).collect();
    assert!(reports.is_empty(), "the check fails on the ontologies above");
}

pub(super) fn for_consistent_cases(count: u64, check: fn(&mut Case) -> Checked) {
    for_random_cases(count, |case| {
        if case.reasoner.is_consistent(&case.control)? { check(case) } else { Ok(()) }
    });
}

/// The verdict, which a cyclic pattern may lack, and so may a claim about all data values.
pub(super) fn decided<T>(goal: &Goal, result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    let is_hard = matches!(goal, Goal::Match(_) | Goal::Axiom(Axiom::Rule(_) | Axiom::HasKey(..)));
    match result {
        Err(Halt::Undecided(_)) if is_hard => Ok(None),
        other => other.map(Some),
    }
}

impl Case {
    /// The same case with its names swapped around and its axioms in the opposite order.
    pub(super) fn renamed(&self) -> Self {
        self.recipe.case(true)
    }

    pub(super) fn seed(&self) -> u64 {
        self.recipe.seed
    }

    pub(super) fn terms(&self) -> &Terms {
        self.ontology.terms()
    }

    pub(super) fn entails(&self, axiom: Axiom) -> Result<bool, Halt> {
        self.reasoner.entails(&Goal::Axiom(axiom), &self.control)
    }

    /// Inconsistency, and then random questions of every kind that stay within OWL 2 DL.
    pub(super) fn goals(&mut self, count: usize) -> Vec<Goal> {
        let mut goals = vec![Goal::Inconsistent];
        for _ in 0..count {
            let own = &mut self.generator;
            let goal = match own.rng.u8(..8) {
                0 => Goal::NonEmpty(own.concept(2)),
                1 => Goal::Match((0..own.rng.u8(1..4)).map(|_| own.atom()).collect()),
                2 | 3 => Goal::Axiom(Axiom::ClassAssertion(own.concept(1), own.individual())),
                4 => Goal::Axiom(Axiom::SubClassOf(own.concept(0), own.concept(1))),
                _ => Goal::Axiom(own.axiom()),
            };
            if self.allows(as_axiom(&goal, self.terms())) {
                goals.push(goal);
            }
        }
        goals
    }

    /// Whether the ontology would still be within OWL 2 DL with this axiom.
    pub(super) fn allows(&self, axiom: Axiom) -> bool {
        let axioms: Vec<_> =
            self.ontology.logical_axioms().map(|(_, own)| own.clone()).chain([axiom]).collect();
        let extended = self.generator.ontology_of(axioms.iter().cloned());
        axioms.iter().all(|axiom| extended.find(axiom).is_some())
    }

    pub(super) fn show(&self, axiom: &Axiom) -> String {
        let prefixes = [(NAMESPACE, ":"), (XSD, "xsd:"), (OWL, "owl:"), (RDFS, "rdfs:")];
        let shorten = |part: &str| {
            let short = |(iri, prefix)| Some(format!("{prefix}{}", part.strip_prefix(iri)?));
            prefixes.into_iter().find_map(short).unwrap_or_else(|| part.into())
        };
        write_axiom(self.terms(), axiom).split(['<', '>']).map(shorten).collect()
    }

    pub(super) fn show_goal(&self, goal: &Goal) -> String {
        let sign = if matches!(goal, Goal::Axiom(_)) { "" } else { "the failure of " };
        format!("{sign}{}", self.show(&as_axiom(goal, self.terms())))
    }
}

/// The goal's axiom, or else one that denies the goal.
fn as_axiom(goal: &Goal, terms: &Terms) -> Axiom {
    match goal {
        Goal::Axiom(axiom) => axiom.clone(),
        Goal::NonEmpty(concept) => Axiom::SubClassOf(ConceptId::THING, terms.not(*concept)),
        Goal::Match(atoms) => Axiom::Rule(Box::new(Rule { body: atoms.clone(), head: Vec::new() })),
        Goal::Inconsistent | Goal::All(_) => Axiom::SubClassOf(ConceptId::THING, ConceptId::THING),
    }
}
