//! Reads a module as an unfoldable ALC terminology, or says why it is none.

use hashbrown::{HashMap, HashSet};

use super::Oracle;
use crate::Diagnostic;
use crate::model::*;
use crate::reasoner::Goal;

/// A class expression (`true`) or its complement (`false`).
pub(super) type Signed = (ConceptId, bool);

#[derive(Default)]
pub(super) struct Terminology {
    /// What a class name or its complement unfolds to, with the position of the axiom.
    pub(super) unfoldings: HashMap<Signed, Vec<(Signed, usize)>>,
    /// What a counterexample to the goal is an instance of.
    pub(super) start: Vec<Signed>,
}

impl Terminology {
    pub(super) fn read(oracle: &Oracle) -> Result<Self, Diagnostic> {
        let terms = oracle.ontology.terms();
        let mut terminology = Self::default();
        match oracle.goal {
            Goal::Axiom(Axiom::SubClassOf(sub, sup))
                if is_alc(terms, sub) && is_alc(terms, sup) =>
            {
                terminology.start = vec![(sub, true), (sup, false)];
            }
            _ => return Err(refusal("what is to be explained is no subsumption in ALC")),
        }
        let is_definition = |&p: &usize| matches!(oracle.axiom(p), Axiom::EquivalentClasses(_));
        let (definitions, others): (Vec<_>, Vec<_>) = (0..oracle.size()).partition(is_definition);
        for position in definitions.into_iter().chain(others) {
            terminology.add(terms, oracle.axiom(position), position).map_err(|reason| {
                let source = oracle.ontology.source(oracle.id(position));
                let file = &oracle.ontology.documents[source.document.index()].path;
                refusal(reason).in_file(file).on_line(source.line)
            })?;
        }
        Ok(terminology)
    }

    /// Definitions come first, so that the other axioms can see which names have one.
    fn add(&mut self, terms: &Terms, axiom: &Axiom, position: usize) -> Result<(), &'static str> {
        const GENERAL: &str = "this axiom is not about a class name that has no other definition";
        let is_free = |c: ConceptId| {
            terms.as_class(c).is_some()
                && ![ConceptId::THING, ConceptId::NOTHING].contains(&c)
                && !self.unfoldings.contains_key(&(c, false))
        };
        let orient = |a, b| [(a, b), (b, a)].into_iter().find(|&(name, _)| is_free(name));
        let mut unfoldings = Vec::new();
        match axiom {
            &Axiom::SubClassOf(sub, sup) if is_free(sub) => unfoldings.push((sub, true, sup, true)),
            Axiom::EquivalentClasses(both) if both.len() == 2 => {
                let (name, body) = orient(both[0], both[1]).ok_or(GENERAL)?;
                unfoldings.extend([(name, true, body, true), (name, false, body, false)]);
            }
            Axiom::DisjointClasses(all) => {
                for (i, &first) in all.iter().enumerate() {
                    for &second in &all[..i] {
                        let (name, other) = orient(first, second).ok_or(GENERAL)?;
                        unfoldings.push((name, true, other, false));
                    }
                }
            }
            _ => return Err(GENERAL),
        }
        for (name, sign, body, body_sign) in unfoldings {
            if !is_alc(terms, body) {
                return Err("this axiom goes beyond ALC");
            }
            if self.leads_to(terms, (body, body_sign), (name, sign)) {
                return Err("this axiom closes a cycle of definitions");
            }
            self.unfoldings.entry((name, sign)).or_default().push(((body, body_sign), position));
        }
        Ok(())
    }

    /// Whether unfolding `from` ever meets `to`; for a defined name, also its complement.
    fn leads_to(&self, terms: &Terms, from: Signed, to: Signed) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![from];
        while let Some(next @ (concept, sign)) = pending.pop() {
            if concept == to.0 && (sign == to.1 || !to.1) {
                return true;
            }
            if seen.insert(next) {
                let sign = sign != matches!(terms[concept], Concept::Not(_));
                pending.extend(terms[concept].operands().iter().map(|&inner| (inner, sign)));
                pending.extend(self.unfoldings.get(&next).into_iter().flatten().map(|u| u.0));
            }
        }
        false
    }
}

fn refusal(reason: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "the pinpoint method works only on unfoldable ALC terminologies, and {reason}; \
         use another method"
    ))
}

fn is_alc(terms: &Terms, concept: ConceptId) -> bool {
    let allowed = match terms[concept] {
        Concept::Class(_) | Concept::And(_) | Concept::Or(_) | Concept::Not(_) => true,
        Concept::Some(role, _) | Concept::All(role, _) => {
            let built_in = [ObjectPropertyId::TOP, ObjectPropertyId::BOTTOM];
            !role.is_inverse() && !built_in.contains(&role.property())
        }
        _ => false,
    };
    allowed && terms[concept].operands().iter().all(|&inner| is_alc(terms, inner))
}
