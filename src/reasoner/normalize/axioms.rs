//! Each kind of axiom to clauses and facts.

use super::{Atom, Fact, Normalizer, Origin, Shape, Signed};
use crate::Halt;
use crate::model::{
    Axiom, Characteristic, Concept, ConceptId, IndividualId, ObjectPropertyId, RangeId, Role, Rule,
};

/// More disjoint classes than this are not compared in pairs.
const PAIRWISE: usize = 24;

impl Normalizer<'_> {
    /// Inclusions between properties were read when the program was made, and add nothing here.
    pub(crate) fn axiom(&mut self, axiom: &Axiom, origin: Origin) -> Result<(), Halt> {
        let terms = self.terms;
        let is_top = |role: Role| role.property() == ObjectPropertyId::TOP;
        match *axiom {
            Axiom::ClassAssertion(concept, individual) => {
                return self.assert(concept.into(), individual, origin);
            }
            // These two need no hub, so an extension can say them.
            Axiom::ObjectPropertyAssertion(role, from, to) if is_top(role) => {
                self.individual(from);
                self.individual(to);
            }
            Axiom::NegativeObjectPropertyAssertion(role, from, _) if is_top(role) => {
                self.facts.push((Fact::Atom(from, Atom::BOTTOM), origin));
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let link = self.link(role);
                self.facts.push((Fact::Edge(from, link, to), origin));
            }
            Axiom::DataPropertyAssertion(property, individual, value) => {
                self.facts.push((Fact::Value(individual, property, value), origin));
            }
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                let has = terms.concept(Concept::HasValue(role, to));
                self.assert(!Signed::from(has), from, origin)?;
            }
            Axiom::NegativeDataPropertyAssertion(property, individual, value) => {
                let has = terms.concept(Concept::DataHasValue(property, value));
                self.assert(!Signed::from(has), individual, origin)?;
            }
            Axiom::SameIndividual(ref all) => {
                self.facts.extend(all.windows(2).map(|two| (Fact::Same(two[0], two[1]), origin)));
            }
            Axiom::DifferentIndividuals(ref all) => {
                let group = self.facts.len() as u32;
                self.facts.extend(all.iter().map(|&one| (Fact::Member(one, group), origin)));
            }
            _ => self.schema_axiom(axiom, origin)?,
        }
        Ok(())
    }

    fn schema_axiom(&mut self, axiom: &Axiom, origin: Origin) -> Result<(), Halt> {
        let terms = self.terms;
        let everywhere = |concept| (ConceptId::THING, terms.concept(concept));
        let (sub, sup) = match *axiom {
            Axiom::SubClassOf(sub, sup) => (sub, sup),
            Axiom::EquivalentClasses(ref all) => return self.equivalent(all, origin),
            Axiom::DisjointClasses(ref all) => return self.disjoint(all, origin),
            Axiom::DisjointUnion(class, ref parts) => {
                let union = terms.concept(Concept::Or(parts.clone()));
                self.equivalent(&[terms.class(class), union], origin)?;
                return self.disjoint(parts, origin);
            }
            Axiom::ObjectPropertyDomain(role, c) => everywhere(Concept::All(role.inverse(), c)),
            Axiom::ObjectPropertyRange(role, c) => everywhere(Concept::All(role, c)),
            Axiom::DisjointObjectProperties(ref all) => return self.disjoint_roles(all, origin),
            Axiom::Characteristic(characteristic, role) => match characteristic {
                Characteristic::Functional => everywhere(Concept::Max(1, role, ConceptId::THING)),
                Characteristic::InverseFunctional => {
                    everywhere(Concept::Max(1, role.inverse(), ConceptId::THING))
                }
                Characteristic::Reflexive => everywhere(Concept::HasSelf(role)),
                Characteristic::Irreflexive => {
                    (terms.concept(Concept::HasSelf(role)), ConceptId::NOTHING)
                }
                Characteristic::Asymmetric => {
                    return self.disjoint_roles(&[role, role.inverse()], origin);
                }
                Characteristic::Symmetric | Characteristic::Transitive => return Ok(()),
            },
            Axiom::DataPropertyDomain(property, concept) => {
                return self.data_domain(property, concept, origin);
            }
            Axiom::DataPropertyRange(property, range) => {
                everywhere(Concept::DataAll(property, range))
            }
            Axiom::FunctionalDataProperty(property) => {
                everywhere(Concept::DataMax(1, property, RangeId::LITERAL))
            }
            Axiom::HasKey(concept, ref key) => {
                return self.rule(&Rule::of_key(concept, &key.0, &key.1), origin);
            }
            Axiom::Rule(ref rule) => return self.rule(rule, origin),
            _ => return Ok(()),
        };
        self.inclusion(sub.into(), sup.into(), origin)
    }

    fn assert(&mut self, concept: Signed, of: IndividualId, origin: Origin) -> Result<(), Halt> {
        let atom = self.name(concept)?;
        self.facts.push((Fact::Atom(of, atom), origin));
        Ok(())
    }

    fn inclusion(&mut self, sub: Signed, sup: Signed, origin: Origin) -> Result<(), Halt> {
        match sub.shape(self.terms) {
            Shape::Or(cases) => cases.iter().try_for_each(|&c| self.inclusion(c, sup, origin)),
            Shape::Nominal(true, individual) => self.assert(sup, individual, origin),
            _ => self.clause(&[], &[!sub, sup], origin),
        }
    }

    fn equivalent(&mut self, concepts: &[ConceptId], origin: Origin) -> Result<(), Halt> {
        let named = concepts.iter().find(|&&concept| self.terms.as_class(concept).is_some());
        let Some(&centre) = named.or(concepts.first()) else { return Ok(()) };
        for &other in concepts.iter().filter(|&&other| other != centre) {
            self.inclusion(centre.into(), other.into(), origin)?;
            self.inclusion(other.into(), centre.into(), origin)?;
        }
        Ok(())
    }

    fn disjoint(&mut self, concepts: &[ConceptId], origin: Origin) -> Result<(), Halt> {
        if concepts.len() <= PAIRWISE {
            for (position, &first) in concepts.iter().enumerate() {
                for &second in &concepts[position + 1..] {
                    self.inclusion(first.into(), !Signed::from(second), origin)?;
                }
            }
            return Ok(());
        }
        // Each member implies the binary digits of its position, and no digit has both values.
        let digits: Vec<[Atom; 2]> = (0..=concepts.len().ilog2())
            .map(|_| [self.program.fresh_atom(), self.program.fresh_atom()])
            .collect();
        digits.iter().for_each(|both| self.program.add_clause(both, &[], origin));
        for (position, &concept) in concepts.iter().enumerate() {
            let member = self.member_atom(Atom::TOP, concept.into())?;
            for (place, digit) in digits.iter().enumerate() {
                self.program.add_clause(&[member], &[digit[position >> place & 1]], Origin::NONE);
            }
        }
        Ok(())
    }

    /// An atom that every element in `guard` and in the concept has; it may hold outside `guard`.
    pub(super) fn member_atom(&mut self, guard: Atom, concept: Signed) -> Result<Atom, Halt> {
        match self.trigger(concept)? {
            (atom, true) => Ok(atom),
            _ => self.recognizer(guard, concept),
        }
    }

    fn disjoint_roles(&mut self, roles: &[Role], origin: Origin) -> Result<(), Halt> {
        self.program.features.disjoint_roles = true;
        let links = roles.iter().map(|&r| self.simple_link(r)).collect::<Result<Vec<_>, _>>()?;
        for (position, &link) in links.iter().enumerate() {
            for (_, &other) in links.iter().enumerate().filter(|&(at, _)| at != position) {
                self.program.link_rules_mut(link).excludes.push((other, origin));
                self.program
                    .link_rules_mut(link.inverse())
                    .excludes
                    .push((other.inverse(), origin));
            }
        }
        Ok(())
    }
}
