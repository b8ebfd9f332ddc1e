//! Relaxes axioms and a negated goal into a [`Program`].

use hashbrown::HashSet;

use super::expressions::{Relaxer, data_constraint};
use super::program::{DENIAL, Fact, Link, Mark, Origin, Program, Rule, Target};
use crate::datatypes::Value;
use crate::explain::modules::condition::cycle;
use crate::model::{Axiom, Characteristic, Concept, ConceptId, DataPropertyId, Role, Terms};
use crate::reasoner::Goal;

/// `None` for rules, keys, the top and bottom properties, and goals about the schema.
pub(super) fn relax(terms: &Terms, axioms: &[&Axiom], goal: &Goal) -> Option<Program> {
    let mut relaxer = Relaxer::new(terms);
    for (position, axiom) in (0..).zip(axioms) {
        relaxer.axiom(axiom, Some(position))?;
    }
    relaxer.deny(goal)?;
    relaxer.finish()
}

impl Relaxer<'_> {
    fn deny(&mut self, goal: &Goal) -> Option<()> {
        let denial = match *goal {
            Goal::Inconsistent => return Some(()),
            Goal::All(ref goals) => return goals.iter().try_for_each(|goal| self.deny(goal)),
            Goal::NonEmpty(concept) => Axiom::SubClassOf(concept, ConceptId::NOTHING),
            Goal::Axiom(Axiom::ClassAssertion(c, a)) => Axiom::ClassAssertion(self.terms.not(c), a),
            Goal::Axiom(Axiom::ObjectPropertyAssertion(r, a, b)) => {
                Axiom::NegativeObjectPropertyAssertion(r, a, b)
            }
            Goal::Axiom(Axiom::DataPropertyAssertion(p, a, value)) => {
                Axiom::NegativeDataPropertyAssertion(p, a, value)
            }
            Goal::Axiom(Axiom::SameIndividual(ref both)) if both.len() == 2 => {
                Axiom::DifferentIndividuals(both.clone())
            }
            Goal::Axiom(Axiom::SubClassOf(sub, sup)) => {
                for part in [(sub, true), (sup, false)] {
                    let mark = self.demand(part);
                    self.program.facts.push((Fact::Mark(mark, None), Some(DENIAL)));
                }
                return Some(());
            }
            _ => return None,
        };
        self.axiom(&denial, Some(DENIAL))
    }

    fn axiom(&mut self, axiom: &Axiom, origin: Origin) -> Option<()> {
        match *axiom {
            Axiom::HasKey(..) | Axiom::Rule(_) => return None,
            _ if axiom.is_fact() => self.fact(axiom, origin),
            Axiom::SubClassOf(sub, sup) => self.inclusion((sub, sup), origin),
            Axiom::EquivalentClasses(ref all) => cycle(all).for_each(|p| self.inclusion(p, origin)),
            Axiom::DisjointClasses(ref all) => self.disjoint(all, origin),
            Axiom::DisjointUnion(class, ref parts) => {
                let both =
                    [self.terms.class(class), self.terms.concept(Concept::Or(parts.clone()))];
                cycle(&both).for_each(|pair| self.inclusion(pair, origin));
                self.disjoint(parts, origin);
            }
            _ => {
                let rules = [self.object_rules(axiom), self.data_rules(axiom)];
                self.program.rules.extend(rules.into_iter().flatten().map(|rule| (rule, origin)));
            }
        }
        Some(())
    }

    fn inclusion(&mut self, (sub, sup): (ConceptId, ConceptId), origin: Origin) {
        self.clause(Vec::new(), vec![(sub, false), (sup, true)], origin);
    }

    /// Each class clashes with the union of those before it.
    fn disjoint(&mut self, classes: &[ConceptId], origin: Origin) {
        let mut earlier = self.program.mark();
        for &class in classes {
            let (member, so_far) = (self.test((class, true)), self.program.mark());
            self.program.rules.push((Rule::Local(vec![earlier, member], Mark::CLASH), origin));
            self.program.imply(earlier, so_far);
            self.program.imply(member, so_far);
            earlier = so_far;
        }
    }

    fn fact(&mut self, axiom: &Axiom, origin: Origin) {
        let mut lacks = |concept| self.demand((self.terms.concept(concept), false));
        let (mark, subject) = match *axiom {
            Axiom::NegativeObjectPropertyAssertion(r, a, b) => (lacks(Concept::HasValue(r, b)), a),
            Axiom::NegativeDataPropertyAssertion(p, a, v) => {
                (lacks(Concept::DataHasValue(p, v)), a)
            }
            Axiom::ClassAssertion(concept, a) => (self.demand((concept, true)), a),
            Axiom::DataPropertyAssertion(p, a, value) => {
                (Value::of(self.terms, value).map_or(Mark::CLASH, |_| self.has_value(p)), a)
            }
            Axiom::ObjectPropertyAssertion(role, a, b) => {
                let fact = Fact::Link(self.role(role), a, b);
                return self.program.facts.push((fact, origin));
            }
            Axiom::SameIndividual(ref all) => {
                let links = cycle(all).map(|(a, b)| (Fact::Link(Link::EQUAL, a, b), origin));
                return self.program.facts.extend(links);
            }
            Axiom::DifferentIndividuals(ref all) => {
                let (listed, equals_listed) = (self.program.mark(), self.program.mark());
                self.program.define(Rule::Pull(Link::EQUAL, listed, equals_listed));
                self.program.define(Rule::Local(vec![listed, equals_listed], Mark::CLASH));
                let mut seen = HashSet::new();
                let mut mark = |a| if seen.insert(a) { listed } else { Mark::CLASH };
                let facts = all.iter().map(|&a| (Fact::Mark(mark(a), Some(a)), origin));
                return self.program.facts.extend(facts);
            }
            _ => return,
        };
        self.program.facts.push((Fact::Mark(mark, Some(subject)), origin));
    }

    fn object_rules(&mut self, axiom: &Axiom) -> Vec<Rule> {
        let rule = match *axiom {
            Axiom::SubObjectPropertyOf(r, s) => self.sub_role((r, s)),
            Axiom::EquivalentObjectProperties(ref all) => {
                return cycle(all).map(|pair| self.sub_role(pair)).collect();
            }
            Axiom::InverseObjectProperties(r, s) => {
                return cycle(&[r, s.inverse()]).map(|pair| self.sub_role(pair)).collect();
            }
            Axiom::SubPropertyChainOf(ref chain, role) => {
                let Some(path) = self.path(chain) else { return self.self_loop(role) };
                Rule::Guard(path, Mark::THING, self.role(role))
            }
            Axiom::DisjointObjectProperties(ref all) => {
                let pairs = (0..all.len()).flat_map(|i| all[..i].iter().map(move |&s| (all[i], s)));
                return pairs.filter_map(|(r, s)| self.no_loop(&[r, s.inverse()])).collect();
            }
            Axiom::ObjectPropertyDomain(r, c) => {
                Rule::Pull(self.role(r), Mark::THING, self.demand((c, true)))
            }
            Axiom::ObjectPropertyRange(r, c) => {
                Rule::Pull(self.role(r.inverse()), Mark::THING, self.demand((c, true)))
            }
            Axiom::Characteristic(characteristic, r) => {
                let link = self.role(r);
                match characteristic {
                    Characteristic::Functional => Rule::Chain(link.inverse(), link, Link::EQUAL),
                    Characteristic::InverseFunctional => {
                        Rule::Chain(link, link.inverse(), Link::EQUAL)
                    }
                    Characteristic::Reflexive => return self.self_loop(r),
                    Characteristic::Irreflexive => Rule::Loop(link, Mark::CLASH),
                    Characteristic::Symmetric => self.sub_role((r, r.inverse())),
                    Characteristic::Asymmetric => return Vec::from_iter(self.no_loop(&[r, r])),
                    Characteristic::Transitive => Rule::Chain(link, link, link),
                }
            }
            _ => return Vec::new(),
        };
        vec![rule]
    }

    fn sub_role(&mut self, (sub, sup): (Role, Role)) -> Rule {
        Rule::Guard(self.role(sub), Mark::THING, self.role(sup))
    }

    /// A link for the composition of the roles, if there are any.
    fn path(&mut self, roles: &[Role]) -> Option<Link> {
        let links: Vec<_> = roles.iter().map(|&role| self.role(role)).collect();
        links.into_iter().reduce(|first, second| {
            let both = self.program.link();
            self.program.define(Rule::Chain(first, second, both));
            both
        })
    }

    fn no_loop(&mut self, roles: &[Role]) -> Option<Rule> {
        Some(Rule::Loop(self.path(roles)?, Mark::CLASH))
    }

    fn self_loop(&mut self, role: Role) -> Vec<Rule> {
        vec![Rule::Push(Mark::THING, self.role(role), Target::Itself)]
    }

    fn data_rules(&mut self, axiom: &Axiom) -> Vec<Rule> {
        let mut sub_property = |(p, q)| Rule::Local(vec![self.has_value(p)], self.has_value(q));
        let constrained: &[DataPropertyId] = match *axiom {
            Axiom::SubDataPropertyOf(p, q) => return vec![sub_property((p, q))],
            Axiom::EquivalentDataProperties(ref all) => {
                return cycle(all).map(sub_property).collect();
            }
            Axiom::DataPropertyDomain(p, concept) => {
                return vec![Rule::Local(vec![self.has_value(p)], self.demand((concept, true)))];
            }
            Axiom::DataPropertyRange(ref p, _) | Axiom::FunctionalDataProperty(ref p) => {
                std::slice::from_ref(p)
            }
            Axiom::DisjointDataProperties(ref all) => all,
            _ => &[],
        };
        constrained.iter().flat_map(|&p| data_constraint(vec![self.has_value(p)])).collect()
    }
}
