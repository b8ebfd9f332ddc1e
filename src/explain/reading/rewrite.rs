//! Replaces class expressions inside an axiom, by their place and polarity.

use crate::model::{Axiom, Concept, ConceptId, Terms};

/// One place in an axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Occurrence {
    /// The class expressions from an operand of the axiom down to the one that is meant.
    pub(super) path: Vec<ConceptId>,
    /// Whether a wider class here makes the axiom weaker.
    pub(super) positive: bool,
}

impl Occurrence {
    pub(super) fn concept(&self) -> ConceptId {
        self.path[self.path.len() - 1]
    }

    /// The class that says nothing here.
    pub(super) fn neutral(&self) -> ConceptId {
        if self.positive { ConceptId::THING } else { ConceptId::NOTHING }
    }
}

type Replace<'a> = dyn FnMut(&Occurrence) -> Option<ConceptId> + 'a;

/// Offers every occurrence with a definite polarity to `replace`, outer before inner.
pub(super) fn rewrite(terms: &Terms, axiom: &Axiom, replace: &mut Replace) -> Axiom {
    let mut operand = |concept, positive| within(terms, &[], concept, positive, replace);
    match *axiom {
        Axiom::SubClassOf(sub, sup) => Axiom::SubClassOf(operand(sub, false), operand(sup, true)),
        Axiom::DisjointClasses(ref all) => {
            let all = all.iter().map(|&one| operand(one, false));
            Axiom::DisjointClasses(all.filter(|&one| one != ConceptId::NOTHING).collect())
        }
        Axiom::ObjectPropertyDomain(r, c) => Axiom::ObjectPropertyDomain(r, operand(c, true)),
        Axiom::ObjectPropertyRange(r, c) => Axiom::ObjectPropertyRange(r, operand(c, true)),
        Axiom::DataPropertyDomain(p, c) => Axiom::DataPropertyDomain(p, operand(c, true)),
        Axiom::ClassAssertion(c, a) => Axiom::ClassAssertion(operand(c, true), a),
        _ => axiom.clone(),
    }
}

pub(super) fn occurrences(terms: &Terms, axiom: &Axiom) -> Vec<Occurrence> {
    let mut all = Vec::new();
    rewrite(terms, axiom, &mut |occurrence| {
        all.push(occurrence.clone());
        None
    });
    all
}

fn within(
    terms: &Terms,
    outer: &[ConceptId],
    concept: ConceptId,
    positive: bool,
    replace: &mut Replace,
) -> ConceptId {
    let here = Occurrence { path: [outer, &[concept]].concat(), positive };
    if let Some(replacement) = replace(&here) {
        return replacement;
    }
    let mut inner = |concept, positive| within(terms, &here.path, concept, positive, replace);
    terms.concept(match terms[concept] {
        Concept::And(ref all) => return terms.and(all.iter().map(|&one| inner(one, positive))),
        Concept::Or(ref all) => {
            let all = all.iter().map(|&one| inner(one, positive));
            let all: Box<[_]> = all.filter(|&one| one != ConceptId::NOTHING).collect();
            match *all {
                [] => return ConceptId::NOTHING,
                [only] => return only,
                _ => Concept::Or(all),
            }
        }
        Concept::Not(c) => Concept::Not(inner(c, !positive)),
        Concept::Some(r, c) => Concept::Some(r, inner(c, positive)),
        Concept::All(r, c) => Concept::All(r, inner(c, positive)),
        Concept::Min(n, r, c) => Concept::Min(n, r, inner(c, positive)),
        Concept::Max(n, r, c) => Concept::Max(n, r, inner(c, !positive)),
        _ => return concept,
    })
}
