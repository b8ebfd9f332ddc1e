//! Classifies the properties. Their axioms do not tell the whole hierarchy: chains, cardinalities
//! and nominals can entail more.

use std::sync::Arc;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::{Taxonomy, with_ends};
use crate::model::{
    Axiom, ClassId, Concept, DataPropertyId, DocumentId, EntityKind, ObjectPropertyId, Ontology,
    RangeId, Role, Source,
};
use crate::reasoner::saturation::Estimate;
use crate::reasoner::{Goal, Reasoner};
use crate::{Control, Halt};

const TOP: Role = Role::new(ObjectPropertyId::TOP);
const BOTTOM: Role = Role::new(ObjectPropertyId::BOTTOM);

fn position<T: Ord>(members: &[T], member: &T) -> u32 {
    members.partition_point(|other| other < member) as u32
}

impl Reasoner {
    pub(super) fn classify_roles(&self, control: &Control) -> Result<Taxonomy<Role>, Halt> {
        let named = self.ontology().signature().object_properties().map(Role::new);
        let named: Vec<_> = named.filter(|role| ![TOP, BOTTOM].contains(role)).collect();
        let roles = with_ends(named.iter().flat_map(|&r| [r, r.inverse()]), [TOP, BOTTOM]);
        if !self.is_consistent(control)? {
            return Taxonomy::collapsed(roles, [TOP, BOTTOM], control);
        }
        let mut above = vec![Vec::new(); roles.len()];
        let superroles = self.superroles(&named, control)?;
        for (role, superroles) in named.iter().zip(&superroles) {
            for &sup in superroles {
                let inverse = if sup == BOTTOM { sup } else { sup.inverse() };
                above[position(&roles, role) as usize].push(position(&roles, &sup));
                above[position(&roles, &role.inverse()) as usize].push(position(&roles, &inverse));
            }
        }
        for role in named {
            let is_above = |all: &Vec<Role>| all.contains(&role) || all.contains(&BOTTOM);
            let universal = Goal::Axiom(Axiom::SubObjectPropertyOf(TOP, role));
            if superroles.iter().all(is_above) && self.entails(&universal, control)? {
                let both = [role, role.inverse()].map(|role| position(&roles, &role));
                above[position(&roles, &TOP) as usize].extend(both);
            }
        }
        Taxonomy::new(roles, &above, [TOP, BOTTOM], control)
    }

    /// Reduces roles to classes: with fresh classes and the axioms `Probe(R) ⊑ ∃R.Target` and
    /// `∃S.Target ⊑ Mark(S)`, `R ⊑ S` holds exactly if `Probe(R) ⊑ Mark(S)`.
    fn superroles(&self, named: &[Role], control: &Control) -> Result<Vec<Vec<Role>>, Halt> {
        let terms = self.ontology().terms();
        let fresh = |kind: &str, role: Role| ClassId(terms.blank(&format!("?{kind} {role:?}")));
        let target = terms.class(fresh("target", TOP));
        let reaches = |role| terms.concept(Concept::Some(role, target));
        let probes: Vec<_> = named.iter().map(|&role| fresh("probe", role)).collect();
        let roles = named.iter().flat_map(|&role| [role, role.inverse()]);
        let marks: Vec<_> = roles.map(|role| (fresh("mark", role), role)).collect();
        let probing = probes.iter().zip(named).map(|(&c, &r)| (terms.class(c), reaches(r)));
        let marking = marks.iter().map(|&(class, role)| (reaches(role), terms.class(class)));
        let added = probing.chain(marking).map(|(sub, sup)| Axiom::SubClassOf(sub, sup));
        let added: Vec<_> = added.collect();
        let estimates = self.estimate_under(&added, &probes, control)?;
        let subsumers = if estimates.iter().all(Estimate::is_exact) {
            estimates.into_iter().map(|estimate| estimate.known).collect()
        } else {
            self.with_schema_axioms(added.into_iter(), control)?.subsumers(&probes, control)?
        };
        let marks: HashMap<_, _> = marks.into_iter().chain([(ClassId::NOTHING, BOTTOM)]).collect();
        let roles =
            |classes: &Vec<_>| classes.iter().filter_map(|c| marks.get(c)).copied().collect();
        Ok(subsumers.iter().map(roles).collect())
    }

    /// A reasoner for subsumptions under more axioms. Without nominals and the top property, the
    /// disjoint union of two models is a model, so consistent facts change no subsumption.
    pub(super) fn with_schema_axioms(
        &self,
        added: impl Iterator<Item = Axiom>,
        control: &Control,
    ) -> Result<Self, Halt> {
        let features = self.program(control)?.features;
        let mut facts_matter = features.enumerations || features.values;
        let added: Vec<_> = added.collect();
        for axiom in &added {
            self.ontology().terms().axiom_entities(axiom, |entity| {
                facts_matter |=
                    entity.kind == EntityKind::Individual || entity.name == ObjectPropertyId::TOP.0;
            });
        }
        let stated = self.ontology().logical_axioms().map(|(_, axiom)| axiom);
        let stated = stated.filter(|axiom| facts_matter || !axiom.is_fact());
        let mut ontology = Ontology::new(self.ontology().terms().clone());
        for axiom in stated.cloned().chain(added) {
            ontology.add(axiom, Vec::new(), Source { document: DocumentId(0), line: 0 });
        }
        Ok(Self::new(Arc::new(ontology)))
    }

    pub(super) fn classify_data_properties(
        &self,
        control: &Control,
    ) -> Result<Taxonomy<DataPropertyId>, Halt> {
        let ends = [DataPropertyId::TOP, DataPropertyId::BOTTOM];
        let properties = with_ends(self.ontology().signature().data_properties(), ends);
        if !self.is_consistent(control)? {
            return Taxonomy::collapsed(properties, ends, control);
        }
        let named: Vec<_> = properties.iter().copied().filter(|p| !ends.contains(p)).collect();
        let above = properties.par_iter().map(|property| {
            if ends.contains(property) {
                return Ok(Vec::new());
            }
            let supers = self.super_data_properties(*property, &named, control)?;
            Ok(supers.iter().map(|sup| position(&properties, sup)).collect())
        });
        let above = above.collect::<Result<Vec<_>, Halt>>()?;
        Taxonomy::new(properties, &above, ends, control)
    }

    /// Tests the candidates in groups: an element with a value of the property and none of a whole
    /// group refutes them all.
    fn super_data_properties(
        &self,
        property: DataPropertyId,
        candidates: &[DataPropertyId],
        control: &Control,
    ) -> Result<Vec<DataPropertyId>, Halt> {
        let terms = self.ontology().terms();
        let has_value = |property| terms.concept(Concept::DataSome(property, RangeId::LITERAL));
        if !self.is_satisfiable(has_value(property), control)? {
            return Ok(vec![DataPropertyId::BOTTOM]);
        }
        let mut supers: Vec<_> = self.program(control)?.data.supers(property).collect();
        let untold: Vec<_> = candidates.iter().copied().filter(|c| !supers.contains(c)).collect();
        let mut groups = vec![&untold[..]];
        while let Some(group) = groups.pop() {
            if let [only] = *group {
                if self.entails(&Goal::Axiom(Axiom::SubDataPropertyOf(property, only)), control)? {
                    supers.push(only);
                }
                continue;
            }
            let lacks = group.iter().map(|&other| terms.not(has_value(other)));
            if !self.is_satisfiable(terms.and(lacks.chain([has_value(property)])), control)? {
                groups.extend(group.chunks(group.len().div_ceil(2)));
            }
        }
        Ok(supers)
    }
}
