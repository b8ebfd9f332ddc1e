//! Structural tracing (Kalyanpur et al.): reads off the axioms, without reasoning,
//! which unsatisfiable classes make which others unsatisfiable. It misses dependencies that take
//! reasoning, and invents none.

use hashbrown::HashMap;

use super::Dependency;
use crate::explain::sets;
use crate::model::*;

/// A class expression that some element has to be in, with the axioms that say so.
type Demand = (ConceptId, Vec<AxiomId>);

pub(super) struct Structure<'a> {
    terms: &'a Terms,
    unsatisfiable: &'a [ClassId],
    superclasses: HashMap<ConceptId, Vec<Demand>>,
    superroles: HashMap<Role, Vec<(Role, AxiomId)>>,
    /// A range is the domain of the inverse.
    domains: HashMap<Role, Vec<(ConceptId, AxiomId)>>,
    data_domains: HashMap<DataPropertyId, Vec<(ConceptId, AxiomId)>>,
}

impl<'a> Structure<'a> {
    /// The unsatisfiable classes are sorted.
    pub(super) fn new(ontology: &'a Ontology, unsatisfiable: &'a [ClassId]) -> Self {
        let mut structure = Self {
            terms: ontology.terms(),
            unsatisfiable,
            superclasses: HashMap::new(),
            superroles: HashMap::new(),
            domains: HashMap::new(),
            data_domains: HashMap::new(),
        };
        ontology.logical_axioms().for_each(|(id, axiom)| structure.add(id, axiom));
        structure
    }

    fn add(&mut self, id: AxiomId, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.add_superclass(sub, sup, id),
            Axiom::EquivalentClasses(ref all) => {
                pairs(all).for_each(|(sub, sup)| self.add_superclass(sub, sup, id));
            }
            Axiom::DisjointUnion(class, ref parts) => {
                let class = self.terms.class(class);
                self.add_superclass(class, self.terms.concept(Concept::Or(parts.clone())), id);
                parts.iter().for_each(|&part| self.add_superclass(part, class, id));
            }
            Axiom::SubObjectPropertyOf(r, s) => self.add_superrole(r, s, id),
            Axiom::EquivalentObjectProperties(ref all) => {
                pairs(all).for_each(|(r, s)| self.add_superrole(r, s, id));
            }
            Axiom::InverseObjectProperties(r, s) => {
                pairs(&[r, s.inverse()]).for_each(|(r, s)| self.add_superrole(r, s, id));
            }
            Axiom::ObjectPropertyDomain(r, c) => self.domains.entry(r).or_default().push((c, id)),
            Axiom::ObjectPropertyRange(r, c) => {
                self.domains.entry(r.inverse()).or_default().push((c, id));
            }
            Axiom::DataPropertyDomain(p, c) => {
                self.data_domains.entry(p).or_default().push((c, id))
            }
            _ => {}
        }
    }

    fn add_superclass(&mut self, sub: ConceptId, sup: ConceptId, id: AxiomId) {
        if self.terms.as_class(sub).is_some_and(|sub| sets::contains(self.unsatisfiable, &sub)) {
            self.superclasses.entry(sub).or_default().push((sup, vec![id]));
        }
    }

    fn add_superrole(&mut self, sub: Role, sup: Role, id: AxiomId) {
        self.superroles.entry(sub).or_default().push((sup, id));
        self.superroles.entry(sub.inverse()).or_default().push((sup.inverse(), id));
    }

    /// The other unsatisfiable classes that the definition of this one calls for.
    pub(super) fn dependencies(&self, class: ClassId) -> Vec<Dependency> {
        let definition = self.superclasses.get(&self.terms.class(class));
        let mut found = self.causes(definition.cloned().unwrap_or_default(), true);
        found.retain(|dependency| dependency.parent != class);
        Dependency::keep_shortest(&mut found);
        found
    }

    /// The unsatisfiable classes that keep any element from meeting all the demands.
    fn causes(&self, demands: Vec<Demand>, with_domains: bool) -> Vec<Dependency> {
        let demands = self.conjuncts(demands);
        let mut causes = Vec::new();
        for (concept, axioms) in &demands {
            let by = |&(concept, id): &(ConceptId, AxiomId)| (concept, sets::union(axioms, &[id]));
            match self.terms[*concept] {
                Concept::Class(parent) if sets::contains(self.unsatisfiable, &parent) => {
                    causes.push(Dependency { parent, axioms: axioms.clone(), hidden: false });
                }
                Concept::Or(ref cases) => {
                    let case = |&case| self.causes(vec![(case, axioms.clone())], with_domains);
                    let cases: Vec<_> = cases.iter().map(case).collect();
                    if cases.iter().all(|case| !case.is_empty()) {
                        causes.extend(cases.into_iter().flatten());
                    }
                }
                Concept::DataSome(p, _)
                | Concept::DataHasValue(p, _)
                | Concept::DataMin(1.., p, _)
                | Concept::DataExact(1.., p, _)
                    if with_domains =>
                {
                    let domains = self.data_domains.get(&p).into_iter().flatten();
                    causes.extend(self.causes(domains.map(by).collect(), false));
                }
                ref other => {
                    let Some((role, filler)) = existential(other) else { continue };
                    let roles = self.roles_above(role, axioms);
                    let mut successor = self.universals(&roles, &demands);
                    successor.push((filler, axioms.clone()));
                    causes.extend(self.causes(successor, with_domains));
                    if with_domains {
                        causes.extend(self.domain_causes(&roles));
                    }
                }
            }
        }
        causes
    }

    fn conjuncts(&self, mut demands: Vec<Demand>) -> Vec<Demand> {
        let mut conjuncts = Vec::new();
        while let Some((concept, axioms)) = demands.pop() {
            match &self.terms[concept] {
                Concept::And(all) => demands.extend(all.iter().map(|&one| (one, axioms.clone()))),
                _ => conjuncts.push((concept, axioms)),
            }
        }
        conjuncts
    }

    /// The role and those above it, each with the axioms that lead there.
    fn roles_above(&self, role: Role, axioms: &[AxiomId]) -> Vec<(Role, Vec<AxiomId>)> {
        let mut roles = vec![(role, axioms.to_vec())];
        let mut next = 0;
        while let Some((role, axioms)) = roles.get(next).cloned() {
            for &(above, id) in self.superroles.get(&role).into_iter().flatten() {
                if roles.iter().all(|(known, _)| *known != above) {
                    roles.push((above, sets::union(&axioms, &[id])));
                }
            }
            next += 1;
        }
        roles
    }

    /// What the universal restrictions among the demands ask of a value of these roles.
    fn universals(&self, roles: &[(Role, Vec<AxiomId>)], demands: &[Demand]) -> Vec<Demand> {
        let applies = |(concept, axioms): &Demand| {
            let Concept::All(role, filler) = self.terms[*concept] else { return None };
            let (_, via) = roles.iter().find(|(known, _)| *known == role)?;
            Some((filler, sets::union(axioms, via)))
        };
        demands.iter().filter_map(applies).collect()
    }

    fn domain_causes(&self, roles: &[(Role, Vec<AxiomId>)]) -> Vec<Dependency> {
        let mut causes = Vec::new();
        for (role, via) in roles {
            let ends = [*role, role.inverse()].map(|end| self.domains.get(&end));
            for &(concept, id) in ends.into_iter().flatten().flatten() {
                causes.extend(self.causes(vec![(concept, sets::union(via, &[id]))], false));
            }
        }
        causes
    }
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    all.iter().flat_map(move |&first| all.iter().map(move |&second| (first, second)))
}

fn existential(concept: &Concept) -> Option<(Role, ConceptId)> {
    match *concept {
        Concept::Some(r, c) | Concept::Min(1.., r, c) | Concept::Exact(1.., r, c) => Some((r, c)),
        Concept::HasValue(r, _) | Concept::HasSelf(r) => Some((r, ConceptId::THING)),
        _ => None,
    }
}
