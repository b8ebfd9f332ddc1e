//! The labelled tableau of Schlobach and Cornet (MUPSter) for unfoldable ALC terminologies.
//!
//! Every formula carries the axioms that produced it, and branches are expanded past their first
//! clash. The result is a monotone formula over the axioms that is true for just the subsets that
//! close the tableau. It is kept as its prime implicants, which are the justifications.

use super::unfoldable::{Signed, Terminology};
use super::{Enumeration, Oracle, Progress};
use crate::explain::sets;
use crate::model::{Concept, ConceptId, Role, Terms};
use crate::{Diagnostic, Halt};

/// How deep choices and successors may nest, which bounds the stack.
const MAX_DEPTH: usize = 1000;

/// Sorted positions of axioms; numbers past the last position stand for open choices.
type Label = Vec<usize>;

/// A monotone formula as its prime implicants. None at all is "false".
#[derive(Clone, Default)]
struct Implicants(Vec<Label>);

impl Implicants {
    fn covers(&self, label: &Label) -> bool {
        self.0.iter().any(|implicant| sets::is_subset(implicant, label))
    }

    fn or(&mut self, label: Label) {
        if !self.covers(&label) {
            self.0.retain(|implicant| !sets::is_subset(&label, implicant));
            self.0.push(label);
        }
    }
}

/// The labelled formulas of one individual.
#[derive(Clone, Default)]
struct Branch {
    formulas: Vec<(Signed, Label)>,
    /// Indexes of the disjunctions that are not yet split.
    disjunctions: Vec<usize>,
    /// What closes this branch, or is already known to close the whole tableau here.
    closed_by: Implicants,
}

struct Tableau<'a> {
    terms: &'a Terms,
    terminology: &'a Terminology,
    oracle: &'a Oracle<'a>,
}

impl Tableau<'_> {
    /// Adds the formulas and applies the ⊓, ¬ and unfolding rules.
    fn extend(&self, branch: &mut Branch, mut new: Vec<(Signed, Label)>) -> Result<(), Halt> {
        while let Some((formula @ (concept, sign), label)) = new.pop() {
            self.oracle.control.check()?;
            let repeats =
                |(old, by): &(Signed, Label)| *old == formula && sets::is_subset(by, &label);
            if branch.closed_by.covers(&label) || branch.formulas.iter().any(repeats) {
                continue;
            }
            if formula == (ConceptId::NOTHING, true) || formula == (ConceptId::THING, false) {
                branch.closed_by.or(label.clone());
            }
            for (_, other) in branch.formulas.iter().filter(|(old, _)| *old == (concept, !sign)) {
                branch.closed_by.or(sets::union(&label, other));
            }
            match (&self.terms[concept], sign) {
                (&Concept::Not(inner), _) => new.push(((inner, !sign), label.clone())),
                (Concept::And(all), true) | (Concept::Or(all), false) => {
                    new.extend(all.iter().map(|&one| ((one, sign), label.clone())));
                }
                (Concept::And(_) | Concept::Or(_), _) => {
                    branch.disjunctions.push(branch.formulas.len());
                }
                _ => {}
            }
            for &(body, axiom) in self.terminology.unfoldings.get(&formula).into_iter().flatten() {
                let doubted = (!self.oracle.is_fixed(axiom)).then_some(axiom);
                new.push((body, sets::union(&label, doubted.as_slice())));
            }
            branch.formulas.push((formula, label));
        }
        Ok(())
    }

    /// The minimisation function of the branch with the new formulas.
    fn close(
        &self,
        mut branch: Branch,
        new: Vec<(Signed, Label)>,
        depth: usize,
    ) -> Result<Implicants, Halt> {
        if depth > MAX_DEPTH {
            return Err(Halt::Undecided("the labelled tableau is too deep".into()));
        }
        self.extend(&mut branch, new)?;
        while let Some(next) = branch.disjunctions.pop() {
            if !branch.closed_by.covers(&branch.formulas[next].1) {
                return self.split(branch, next, depth);
            }
        }
        self.descend(branch, depth)
    }

    /// The ⊔ rule: every case must close. If one closes in no way that uses its disjunct, the
    /// other cases close in those ways too and need no look.
    fn split(&self, branch: Branch, disjunction: usize, depth: usize) -> Result<Implicants, Halt> {
        let ((concept, sign), label) = &branch.formulas[disjunction];
        let choice = self.oracle.size() + depth;
        let mut all_cases = Implicants(vec![label.clone()]);
        let mut regardless = branch.closed_by.clone();
        for &disjunct in self.terms[*concept].operands() {
            let case = Branch { closed_by: regardless.clone(), ..branch.clone() };
            let new = vec![((disjunct, *sign), sets::union(label, &[choice]))];
            let so_far = std::mem::take(&mut all_cases);
            for mut implicant in self.close(case, new, depth + 1)?.0 {
                self.oracle.control.check()?;
                if implicant.pop_if(|last| *last == choice).is_some() {
                    so_far.0.iter().for_each(|other| all_cases.or(sets::union(other, &implicant)));
                } else {
                    regardless.or(implicant);
                }
            }
            all_cases.0.retain(|implicant| !regardless.covers(implicant));
            if all_cases.0.is_empty() {
                break;
            }
        }
        all_cases.0.into_iter().for_each(|implicant| regardless.or(implicant));
        Ok(regardless)
    }

    /// The ∃ and ∀ rules: any successor may close.
    fn descend(&self, branch: Branch, depth: usize) -> Result<Implicants, Halt> {
        let restrictions = |existential: bool| {
            branch.formulas.iter().filter_map(move |((concept, sign), label)| {
                let (is_some, role, filler) = quantifier(&self.terms[*concept])?;
                ((is_some == *sign) == existential).then_some((role, (filler, *sign), label))
            })
        };
        let mut closed_by = branch.closed_by.clone();
        for (role, filler, label) in restrictions(true) {
            let universals = restrictions(false).filter(|(other, ..)| *other == role);
            let mut new: Vec<_> =
                universals.map(|(_, c, by)| (c, sets::union(label, by))).collect();
            new.push((filler, label.clone()));
            closed_by = self.close(Branch { closed_by, ..Branch::default() }, new, depth + 1)?;
        }
        Ok(closed_by)
    }
}

fn quantifier(concept: &Concept) -> Option<(bool, Role, ConceptId)> {
    match *concept {
        Concept::Some(role, filler) => Some((true, role, filler)),
        Concept::All(role, filler) => Some((false, role, filler)),
        _ => None,
    }
}

pub(super) struct Pinpoint {
    terminology: Terminology,
    /// The prime implicants not yet reported, the smallest last.
    left: Option<Vec<Label>>,
}

impl Pinpoint {
    pub(super) fn new(oracle: &Oracle) -> Result<Self, Diagnostic> {
        Ok(Self { terminology: Terminology::read(oracle)?, left: None })
    }
}

impl Enumeration<'_> for Pinpoint {
    fn advance(&mut self, oracle: &mut Oracle) -> Result<Progress, Halt> {
        if let Some(left) = &mut self.left {
            return Ok(left.pop().map_or(Progress::Done, |l| Progress::Found(oracle.subset(l))));
        }
        let terminology = &self.terminology;
        let tableau = Tableau { terms: oracle.ontology.terms(), terminology, oracle };
        let start = terminology.start.iter().map(|&formula| (formula, Label::new())).collect();
        let mut implicants = tableau.close(Branch::default(), start, 0)?.0;
        implicants.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
        self.left = Some(implicants);
        Ok(Progress::Working)
    }
}
