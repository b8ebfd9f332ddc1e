//! The name of the description logic that has the constructs of an ontology, such as SHOIN(D).

use hashbrown::HashSet;

use crate::model::vocabulary::is_reserved;
use crate::model::{Axiom, Characteristic, Concept, ConceptId, Ontology, RangeId, Role, Terms};

/// EL, with `+` for chains and transitivity, if classes are built only by intersections and
/// existential restrictions; otherwise a logic from ALC to SROIQ.
pub(crate) fn expressivity(ontology: &Ontology) -> String {
    let mut found =
        Constructs { terms: ontology.terms(), letters: HashSet::new(), seen: HashSet::new() };
    ontology.logical_axioms().for_each(|(_, axiom)| found.axiom(axiom));
    let has = |letter| found.letters.contains(&letter);
    let first = |letters: &str| letters.chars().find(|&letter| has(letter));
    let is_el = first("CRNQ").is_none();
    let is_complex = has('R') || has('∘') && !is_el;
    let mut name = String::from(match (is_el, is_complex || has('S')) {
        (true, _) => "EL",
        (false, true) => "S",
        (false, false) => "ALC",
    });
    name.extend(
        [if is_complex { Some('R') } else { first("H") }, first("O"), first("I"), first("QNF")]
            .iter()
            .flatten(),
    );
    if is_el && first("S∘").is_some() {
        name.push('+');
    }
    if ontology.signature().data_properties().next().is_some() {
        name.push_str("(D)");
    }
    if has('→') {
        name.push_str(" with rules");
    }
    name
}

struct Constructs<'a> {
    terms: &'a Terms,
    /// The usual letters, with `∘` for a chain or a loop and `→` for a rule.
    letters: HashSet<char>,
    seen: HashSet<ConceptId>,
}

impl Constructs<'_> {
    fn axiom(&mut self, axiom: &Axiom) {
        use self::Characteristic::*;
        use Axiom::*;
        match *axiom {
            SubClassOf(sub, sup) => self.add("", &[], &[sub, sup]),
            EquivalentClasses(ref all) | DisjointClasses(ref all) => self.add("", &[], all),
            DisjointUnion(_, ref all) => self.add("C", &[], all),
            SubObjectPropertyOf(_, sup) if is_reserved(sup.property().0) => {}
            SubObjectPropertyOf(sub, sup) => self.add("H", &[sub, sup], &[]),
            EquivalentObjectProperties(ref all) => self.add("H", all, &[]),
            SubPropertyChainOf(ref chain, sup) => self.add("∘", &[chain, &[sup][..]].concat(), &[]),
            DisjointObjectProperties(ref all) => self.add("R", all, &[]),
            InverseObjectProperties(..) | Characteristic(Symmetric, _) => self.add("I", &[], &[]),
            ObjectPropertyDomain(role, class) | ObjectPropertyRange(role, class) => {
                self.add("", &[role], &[class])
            }
            Characteristic(Functional, role) => self.add("F", &[role], &[]),
            Characteristic(InverseFunctional, role) => self.add("F", &[role.inverse()], &[]),
            Characteristic(Transitive, _) => self.add("S", &[], &[]),
            Characteristic(Reflexive, _) => self.add("∘", &[], &[]),
            Characteristic(Irreflexive | Asymmetric, _) | DisjointDataProperties(_) => {
                self.add("R", &[], &[])
            }
            SubDataPropertyOf(_, sup) if is_reserved(sup.0) => {}
            SubDataPropertyOf(..) | EquivalentDataProperties(_) => self.add("H", &[], &[]),
            FunctionalDataProperty(_) => self.add("F", &[], &[]),
            DataPropertyDomain(_, class) | HasKey(class, _) | ClassAssertion(class, _) => {
                self.concept(class)
            }
            Rule(_) => self.add("→", &[], &[]),
            _ => {}
        }
    }

    fn concept(&mut self, concept: ConceptId) {
        use Concept::*;
        if !self.seen.insert(concept) {
            return;
        }
        let counting = |is_qualified| if is_qualified { "Q" } else { "N" };
        let expression = &self.terms[concept];
        let (letters, role) = match *expression {
            Class(_) | And(_) | DataSome(..) | DataHasValue(..) => ("", None),
            Or(_) | Not(_) | DataAll(..) => ("C", None),
            OneOf(ref members) => (if members.len() > 1 { "CO" } else { "O" }, None),
            Some(role, _) => ("", Option::Some(role)),
            All(role, _) => ("C", role.into()),
            HasValue(role, _) => ("O", role.into()),
            HasSelf(role) => ("∘", role.into()),
            Min(_, role, filler) | Max(_, role, filler) | Exact(_, role, filler) => {
                (counting(filler != ConceptId::THING), role.into())
            }
            DataMin(.., range) | DataMax(.., range) | DataExact(.., range) => {
                (counting(range != RangeId::LITERAL), None)
            }
        };
        self.add(letters, role.as_slice(), expression.operands());
    }

    fn add(&mut self, letters: &str, roles: &[Role], concepts: &[ConceptId]) {
        self.letters.extend(letters.chars());
        self.letters.extend(roles.iter().any(|role| role.is_inverse()).then_some('I'));
        concepts.iter().for_each(|&concept| self.concept(concept));
    }
}
