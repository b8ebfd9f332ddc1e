//! The completion rules of EL, applied so that every inference is recorded, and not just the first
//! for each conclusion.

use hashbrown::HashMap;

use super::rules::{Multimap, Rules};
use super::{GOAL, Inference};
use crate::model::{Concept, ConceptId, Role, Terms};
use crate::{Control, Halt};

/// Transitivity can make the inferences cubic in the number of axioms.
const MOST_INFERENCES: usize = 4_000_000;

/// An element of a class expression. If there are ranges, it matters by which role it is reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Element(ConceptId, Option<Role>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Conclusion {
    Goal,
    /// `x ⊑ C`
    Member(Element, ConceptId),
    /// `x ⊑ ∃R.y`
    Link(Element, Role, Element),
    /// `x ⊑ ∃R⁻.⊤`
    Reached(Element, Role),
    /// This many steps of the chain with this number lead from `x` to `y`.
    Path(Element, usize, usize, Element),
}

/// All inferences about `sub`, or `None` if they are too many.
pub(super) fn saturate(
    terms: &Terms,
    rules: &Rules,
    sub: ConceptId,
    sup: ConceptId,
    control: &Control,
) -> Result<Option<Vec<Inference>>, Halt> {
    let mut calculus = Calculus { terms, rules, drawn: Drawn::default(), seen: Seen::default() };
    calculus.drawn.number(Conclusion::Goal);
    let root = Element(sub, None);
    calculus.start(root);
    let mut next = GOAL + 1;
    while let Some(&conclusion) = calculus.drawn.conclusions.get(next as usize) {
        if next.is_multiple_of(256) {
            control.check()?;
        }
        if calculus.drawn.inferences.len() > MOST_INFERENCES {
            return Ok(None);
        }
        calculus.process(conclusion, next);
        next += 1;
    }
    let mut drawn = calculus.drawn;
    for concept in [sup, ConceptId::NOTHING] {
        if let Some(&premise) = drawn.numbers.get(&Conclusion::Member(root, concept)) {
            drawn.infer(&[premise], None, Conclusion::Goal);
        }
    }
    Ok(Some(drawn.inferences))
}

#[derive(Default)]
struct Drawn {
    conclusions: Vec<Conclusion>,
    numbers: HashMap<Conclusion, u32>,
    inferences: Vec<Inference>,
}

impl Drawn {
    fn number(&mut self, conclusion: Conclusion) -> u32 {
        *self.numbers.entry(conclusion).or_insert_with(|| {
            self.conclusions.push(conclusion);
            self.conclusions.len() as u32 - 1
        })
    }

    fn infer(&mut self, premises: &[u32], axiom: Option<u32>, conclusion: Conclusion) {
        let conclusion = self.number(conclusion);
        if !premises.contains(&conclusion) {
            self.inferences.push(Inference { premises: premises.into(), axiom, conclusion });
        }
    }
}

/// The conclusions that have been processed, each with its number, as the partners of later ones.
#[derive(Default)]
struct Seen {
    started: hashbrown::HashSet<Element>,
    /// By element and disjointness axiom: its memberships in the classes listed there.
    disjoint: Multimap<(Element, u32), u32>,
    /// By element and role, or for any role: what a predecessor gets.
    offers: Multimap<(Element, Option<Role>), (ConceptId, u32)>,
    /// With the same keys: the predecessors.
    sources: Multimap<(Element, Option<Role>), (Element, u32)>,
    targets: Multimap<(Element, Role), (Element, u32)>,
    /// By last element and next step: the start, the chain and the number of steps so far.
    paths: Multimap<(Element, Role), (Element, usize, usize, u32)>,
}

struct Calculus<'a> {
    terms: &'a Terms,
    rules: &'a Rules,
    drawn: Drawn,
    seen: Seen,
}

impl Calculus<'_> {
    fn start(&mut self, element: Element) {
        if self.seen.started.insert(element) {
            let classes = [element.0, ConceptId::THING].map(|c| Conclusion::Member(element, c));
            let reached = element.1.map(|role| Conclusion::Reached(element, role));
            classes.into_iter().chain(reached).for_each(|c| self.drawn.infer(&[], None, c));
        }
    }

    fn process(&mut self, conclusion: Conclusion, number: u32) {
        match conclusion {
            Conclusion::Goal => {}
            Conclusion::Member(element, concept) => {
                self.apply_class_axioms(element, concept, number);
                self.decompose(element, concept, number);
                self.compose(element, concept, number);
            }
            Conclusion::Link(source, role, target) => self.link(source, role, target, number),
            Conclusion::Reached(element, role) => self.apply_ranges(element, role, number),
            Conclusion::Path(start, chain, steps, end) => {
                self.path(start, chain, steps, end, number)
            }
        }
    }

    /// `x ⊑ C` and `C ⊑ D` give `x ⊑ D`; `x ⊑ C`, `x ⊑ D` and their disjointness give `x ⊑ ⊥`.
    fn apply_class_axioms(&mut self, element: Element, concept: ConceptId, number: u32) {
        for &(sup, axiom) in self.rules.superclasses.get(concept) {
            self.drawn.infer(&[number], Some(axiom), Conclusion::Member(element, sup));
        }
        for &axiom in self.rules.disjoint.get(concept) {
            for &other in self.seen.disjoint.get((element, axiom)) {
                let clash = Conclusion::Member(element, ConceptId::NOTHING);
                self.drawn.infer(&[number, other], Some(axiom), clash);
            }
            self.seen.disjoint.add((element, axiom), number);
        }
    }

    /// `x ⊑ C ⊓ D` gives `x ⊑ C`; `x ⊑ ∃R.C` gives a link to an element of `C`.
    fn decompose(&mut self, element: Element, concept: ConceptId, number: u32) {
        match self.terms[concept] {
            _ if !self.rules.positive.contains(&concept) => {}
            Concept::Some(role, filler) => {
                let target = Element(filler, self.rules.has_ranges().then_some(role));
                self.start(target);
                self.drawn.infer(&[number], None, Conclusion::Link(element, role, target));
            }
            ref other => other.operands().iter().for_each(|&operand| {
                self.drawn.infer(&[number], None, Conclusion::Member(element, operand));
            }),
        }
    }

    /// `x ⊑ C` and `x ⊑ D` give `x ⊑ C ⊓ D`; `x ⊑ ∃R.y` and `y ⊑ C` give `x ⊑ ∃R.C`, or `x ⊑ ⊥` if
    /// `C` is `⊥`.
    fn compose(&mut self, element: Element, concept: ConceptId, number: u32) {
        if concept == ConceptId::NOTHING {
            self.offer((element, None), concept, number);
        }
        for &whole in self.rules.enclosing.get(concept) {
            if let Concept::Some(role, _) = self.terms[whole] {
                self.offer((element, Some(role)), whole, number);
                continue;
            }
            let processed = |&operand| {
                let found = self.drawn.numbers.get(&Conclusion::Member(element, operand));
                found.copied().filter(|&premise| premise <= number)
            };
            let premises: Option<Vec<_>> =
                self.terms[whole].operands().iter().map(processed).collect();
            if let Some(premises) = premises {
                self.drawn.infer(&premises, None, Conclusion::Member(element, whole));
            }
        }
    }

    fn offer(&mut self, key: (Element, Option<Role>), concept: ConceptId, number: u32) {
        self.seen.offers.add(key, (concept, number));
        for &(source, link) in self.seen.sources.get(key) {
            self.drawn.infer(&[link, number], None, Conclusion::Member(source, concept));
        }
    }

    /// `x ⊑ ∃R.y` and `R ⊑ S` give `x ⊑ ∃S.y`. A link also takes offers and makes paths.
    fn link(&mut self, source: Element, role: Role, target: Element, number: u32) {
        for &(sup, axiom) in self.rules.superroles.get(role) {
            self.drawn.infer(&[number], Some(axiom), Conclusion::Link(source, sup, target));
        }
        for key in [(target, Some(role)), (target, None)] {
            self.seen.sources.add(key, (source, number));
            for &(concept, member) in self.seen.offers.get(key) {
                self.drawn.infer(&[number, member], None, Conclusion::Member(source, concept));
            }
        }
        for &chain in self.rules.starting.get(role) {
            self.drawn.infer(&[number], None, Conclusion::Path(source, chain, 1, target));
        }
        self.seen.targets.add((source, role), (target, number));
        for &(start, chain, steps, path) in self.seen.paths.get((source, role)) {
            self.drawn.infer(
                &[path, number],
                None,
                Conclusion::Path(start, chain, steps + 1, target),
            );
        }
    }

    /// Links along all steps of `R₁ ∘ … ∘ Rₙ ⊑ S` from `x` to `y` give `x ⊑ ∃S.y`.
    fn path(&mut self, start: Element, chain: usize, steps: usize, end: Element, number: u32) {
        let whole = &self.rules.chains[chain];
        let Some(&next) = whole.steps.get(steps) else {
            let link = Conclusion::Link(start, whole.sup, end);
            return self.drawn.infer(&[number], Some(whole.axiom), link);
        };
        self.seen.paths.add((end, next), (start, chain, steps, number));
        for &(target, link) in self.seen.targets.get((end, next)) {
            self.drawn.infer(
                &[number, link],
                None,
                Conclusion::Path(start, chain, steps + 1, target),
            );
        }
    }

    /// An element that is reached by `R` is reached by its superroles, and is in its ranges.
    fn apply_ranges(&mut self, element: Element, role: Role, number: u32) {
        for &(sup, axiom) in self.rules.superroles.get(role) {
            self.drawn.infer(&[number], Some(axiom), Conclusion::Reached(element, sup));
        }
        for &(range, axiom) in self.rules.ranges.get(role) {
            self.drawn.infer(&[number], Some(axiom), Conclusion::Member(element, range));
        }
    }
}
