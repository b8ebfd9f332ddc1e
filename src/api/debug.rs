//! The whole picture of a broken ontology.

use oxrdf::{NamedNode, Term};

use super::stated::Presenter;
use super::{GlossaryEntry, InconsistencyKind, Justification, KnowledgeBase, StatedAxiom};
use crate::explain::debug::{BUDGET, Finding, Report};
use crate::explain::{Search, unsatisfiability};
use crate::model::{self, AxiomId, ClassId, Ontology};
use crate::reasoner::Goal;
use crate::{Control, Error, Halt};

/// How many justifications of an inconsistency a report that need not be exhaustive shows.
const INCONSISTENCIES: usize = 20;

/// What a [`DebugReport`] should cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DebugOptions {
    /// Find everything, however long it takes. Otherwise the effort is limited to seconds.
    pub exhaustive: bool,
    /// Add the glossary, and mark [unsatisfiable](super::Fragment::unsatisfiable) expressions.
    pub glossary: bool,
}

/// What is wrong with an ontology. If it is inconsistent, everything but `inconsistencies` is
/// about the ontology without its assertions, provided that this is consistent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DebugReport {
    /// Whether the ontology has a model.
    pub consistent: bool,
    /// Reasons why it has none.
    pub inconsistencies: Vec<Inconsistency>,
    /// The unsatisfiable classes: the roots by falling number of dependants, then the others.
    pub classes: Vec<UnsatisfiableClass>,
    /// The minimal sets of axioms that make some class unsatisfiable, by falling weight.
    pub mips: Vec<Mips>,
    /// Sets of axioms that several MIPS share, by falling arity; at most 500.
    pub cores: Vec<Core>,
    /// Axioms that between them are in every listed MIPS, the most common first.
    pub pinpoint: Vec<StatedAxiom>,
    /// The entities that the report mentions, and those that they lead to.
    pub glossary: Vec<GlossaryEntry>,
    /// If false, all that is listed is true, but justifications, roots and parents may be missing.
    pub complete: bool,
    /// What stopped the work, if not the limit on effort.
    pub halt: Option<Halt>,
}

/// One reason why an ontology has no model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inconsistency {
    /// Which of the three kinds it is.
    pub kind: InconsistencyKind,
    /// The individuals involved.
    pub individuals: Vec<Term>,
    /// The unsatisfiable classes involved.
    pub classes: Vec<NamedNode>,
    /// The axioms.
    pub justification: Justification,
}

/// A class that can have no instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnsatisfiableClass {
    /// The class.
    pub iri: NamedNode,
    /// How many of its justifications (MUPS) were found.
    pub mups: usize,
    /// The indexes in [`DebugReport::mips`] of those that are MIPS.
    pub mips: Vec<usize>,
    /// The classes that pass their unsatisfiability on to it. A root with some is partly derived.
    pub parents: Vec<Parent>,
    /// For a root, how many classes depend on it, directly or not.
    pub dependants: usize,
}

impl UnsatisfiableClass {
    /// Whether it has a cause that no other class passes on to it.
    pub fn is_root(&self) -> bool {
        !self.mips.is_empty()
    }
}

/// A class on whose unsatisfiability another's rests.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parent {
    /// The class.
    pub iri: NamedNode,
    /// The axioms that link the two.
    pub axioms: Vec<StatedAxiom>,
    /// Whether only reasoning reveals the link.
    pub hidden: bool,
}

/// A minimal incoherence-preserving set of axioms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mips {
    /// The axioms, read as a justification for the first of the classes.
    pub justification: Justification,
    /// The classes that these axioms make unsatisfiable.
    pub classes: Vec<NamedNode>,
    /// How many MUPS contain it.
    pub weight: usize,
}

/// The axioms that several MIPS have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Core {
    /// The axioms.
    pub axioms: Vec<StatedAxiom>,
    /// How many MIPS contain them.
    pub arity: usize,
}

impl KnowledgeBase {
    /// Finds what is wrong with the ontology, and what causes what. If the control halts the work
    /// once the unsatisfiable classes are known, the report has what was found until then.
    pub fn debug(&self, options: &DebugOptions, control: &Control) -> Result<DebugReport, Error> {
        if self.is_consistent(control)? {
            return self.debug_classes(options, control);
        }
        let limited = Search { max: Some(INCONSISTENCIES), budget: BUDGET, ..Search::default() };
        let search = if options.exhaustive { Search::default() } else { limited };
        let mut inconsistencies = Vec::new();
        let found =
            self.explainer.justifications(&Goal::Inconsistent, &search, control, &mut |ids| {
                inconsistencies.push(self.inconsistency(ids, control));
            })?;
        let mut report = match self.terminology().debug_classes(options, control) {
            Err(Error::Halted(halt)) => DebugReport { halt: Some(halt), ..DebugReport::default() },
            Err(Error::Inconsistent) => DebugReport { complete: true, ..DebugReport::default() },
            report => report?,
        };
        for inconsistency in inconsistencies {
            match inconsistency {
                Ok(inconsistency) => report.inconsistencies.push(inconsistency),
                Err(halt) => report.halt = Some(halt),
            }
        }
        report.halt = found.halt.or(report.halt);
        report.complete &= found.complete && report.halt.is_none();
        report.consistent = false;
        if options.glossary {
            Presenter::new(self, control).extend_glossary(&mut report);
        }
        Ok(report)
    }

    /// The same axioms under the same ids, without the assertions.
    fn terminology(&self) -> Self {
        let mut ontology = Ontology::clone(&self.ontology);
        let facts = self.ontology.axioms().filter(|(_, axiom)| axiom.is_fact());
        facts.for_each(|(id, _)| ontology.remove(id));
        self.with_ontology(ontology)
    }

    fn inconsistency(&self, axioms: &[AxiomId], control: &Control) -> Result<Inconsistency, Halt> {
        let found = self.explainer.inconsistency(axioms, control)?;
        let individuals = found.individuals.iter().map(|one| self.term(model::Term::Name(one.0)));
        Ok(Inconsistency {
            kind: found.kind,
            individuals: individuals.map(|term| term.into_owned()).collect(),
            classes: found.classes.iter().map(|class| self.iri(class.0).into_owned()).collect(),
            justification: Presenter::new(self, control).justification(&Goal::Inconsistent, axioms),
        })
    }

    fn debug_classes(
        &self,
        options: &DebugOptions,
        control: &Control,
    ) -> Result<DebugReport, Error> {
        self.require_consistent(control)?;
        let classes = self.reasoner.unsatisfiable_classes(control)?;
        let found = control.timed("debugging", || {
            self.explainer.for_classes().debug(&classes, options.exhaustive, control)
        });
        let presenter = Presenter::new(self, control);
        let presenter = if options.glossary { presenter.tinting() } else { presenter };
        let mut report = control.timed("reporting", || presenter.report(found));
        if options.glossary {
            presenter.extend_glossary(&mut report);
        }
        Ok(report)
    }
}

impl Presenter<'_> {
    fn report(&self, found: Report) -> DebugReport {
        let mut owners = vec![Vec::new(); found.mips.len()];
        for finding in &found.classes {
            finding.mips.iter().for_each(|&index| owners[index].push(finding.class));
        }
        let mips = found.mips.iter().zip(owners).map(|(mips, classes)| {
            let goal = unsatisfiability(self.kb.ontology.terms().class(classes[0]));
            Mips {
                justification: self.justification(&goal, &mips.axioms),
                classes: classes.into_iter().map(|class| self.class(class)).collect(),
                weight: mips.weight,
            }
        });
        let cores =
            found.cores.iter().map(|c| Core { axioms: self.axioms(&c.axioms), arity: c.arity });
        DebugReport {
            consistent: true,
            classes: found.classes.iter().map(|finding| self.finding(finding)).collect(),
            mips: mips.collect(),
            cores: cores.collect(),
            pinpoint: self.axioms(&found.pinpoint),
            complete: found.complete,
            halt: found.halt,
            ..DebugReport::default()
        }
    }

    fn finding(&self, finding: &Finding) -> UnsatisfiableClass {
        let parents = finding.parents.iter().map(|link| Parent {
            iri: self.class(link.parent),
            axioms: self.axioms(&link.axioms),
            hidden: link.hidden,
        });
        UnsatisfiableClass {
            iri: self.class(finding.class),
            mups: finding.mups,
            mips: finding.mips.clone(),
            parents: parents.collect(),
            dependants: finding.dependants,
        }
    }

    fn class(&self, class: ClassId) -> NamedNode {
        self.kb.iri(class.0).into_owned()
    }
}
