//! The clauses that become logical axioms.

use super::Mapper;
use super::clause::{Clause, Qualifiers, Stanza, Value};
use crate::model::{
    Axiom, Characteristic, ClassId, Concept, ConceptId, Entity, EntityKind, IndividualId, NameId,
    ObjectPropertyId, Role,
};
use crate::syntax::lexical::Fault;

/// The qualifiers that change what a clause says; the others annotate it.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] = [
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_some",
    "all_only",
    "gci_relation",
    "gci_filler",
];

/// The axiom of a clause, or `None` if it is an annotation.
type Logical = Result<Option<Axiom>, Fault>;

fn qualifier<'q>(qualifiers: &'q Qualifiers<'_>, key: &str) -> Option<&'q str> {
    qualifiers.iter().find(|(other, _)| *other == key).map(|(_, value)| &**value)
}

fn characteristic(tag: &str) -> Option<Characteristic> {
    match tag {
        "is_transitive" => Some(Characteristic::Transitive),
        "is_symmetric" => Some(Characteristic::Symmetric),
        "is_asymmetric" => Some(Characteristic::Asymmetric),
        "is_reflexive" => Some(Characteristic::Reflexive),
        "is_functional" => Some(Characteristic::Functional),
        "is_inverse_functional" => Some(Characteristic::InverseFunctional),
        _ => None,
    }
}

impl Mapper<'_, '_> {
    pub(super) fn logical(
        &mut self,
        entity: Entity,
        clause: &Clause<'_>,
        qualifiers: &Qualifiers<'_>,
    ) -> Logical {
        let mut value = clause.value();
        let axiom = match (entity.kind, clause.tag) {
            (EntityKind::Class, tag) => self.of_term(entity.name, tag, &mut value, qualifiers)?,
            (EntityKind::Individual, tag) => {
                self.of_instance(IndividualId(entity.name), tag, &mut value)?
            }
            (EntityKind::ObjectProperty, tag) => {
                let role = Role::new(ObjectPropertyId(entity.name));
                match characteristic(tag) {
                    Some(which) => {
                        return Ok(clause.is_true().then_some(Axiom::Characteristic(which, role)));
                    }
                    None => self.of_typedef(role, tag, &mut value)?,
                }
            }
            (_, "is_a") => {
                Some(Axiom::SubAnnotationPropertyOf(entity.name, self.name(&value.word()?)))
            }
            _ => None,
        };
        axiom.map(|axiom| value.end().map(|()| axiom)).transpose()
    }

    fn class(&mut self, id: &str) -> ConceptId {
        let class = ClassId(self.name(id));
        self.terms.class(class)
    }

    fn role(&mut self, id: &str) -> Role {
        Role::new(ObjectPropertyId(self.name(id)))
    }

    fn of_term(
        &mut self,
        term: NameId,
        tag: &str,
        value: &mut Value<'_>,
        qualifiers: &Qualifiers<'_>,
    ) -> Logical {
        let make: fn(ConceptId, ConceptId) -> Axiom = match tag {
            "is_a" | "relationship" => Axiom::SubClassOf,
            "equivalent_to" => |term, other| Axiom::EquivalentClasses([term, other].into()),
            "disjoint_from" => |term, other| Axiom::DisjointClasses([term, other].into()),
            _ => return Ok(None),
        };
        let first = value.word()?;
        let other = match tag {
            "relationship" if self.ids.is_metadata(&first) => return Ok(None),
            "relationship" => self.restriction(&first, &value.word()?, qualifiers)?,
            _ => self.class(&first),
        };
        Ok(Some(make(self.in_context(term, qualifiers)?, other)))
    }

    /// The term, or with `gci_relation` and `gci_filler` those of its members that are so related.
    fn in_context(
        &mut self,
        term: NameId,
        qualifiers: &Qualifiers<'_>,
    ) -> Result<ConceptId, Fault> {
        let class = self.terms.class(ClassId(term));
        match (qualifier(qualifiers, "gci_relation"), qualifier(qualifiers, "gci_filler")) {
            (None, None) => Ok(class),
            (Some(relation), Some(filler)) => {
                let context = self.restriction(relation, filler, &Vec::new())?;
                Ok(self.terms.and([class, context]))
            }
            _ => Err(Fault::new(0, "`gci_relation` and `gci_filler` need each other")),
        }
    }

    fn restriction(
        &mut self,
        relation: &str,
        target: &str,
        qualifiers: &Qualifiers<'_>,
    ) -> Result<ConceptId, Fault> {
        let count = |key| {
            let parse =
                |text: &str| text.parse().map_err(|_| Fault::expected(0, "a cardinality", text));
            qualifier(qualifiers, key).map(parse).transpose()
        };
        let flag = |key| qualifier(qualifiers, key) == Some("true");
        let (role, filler) = (self.role(relation), self.class(target));
        let parts =
            match (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?) {
                (Some(0), ..) | (None, _, Some(0)) => {
                    vec![Concept::All(role, self.terms.not(filler))]
                }
                (Some(exact), ..) => vec![Concept::Exact(exact, role, filler)],
                (None, Some(min), Some(max)) => {
                    vec![Concept::Min(min, role, filler), Concept::Max(max, role, filler)]
                }
                (None, Some(min), None) => vec![Concept::Min(min, role, filler)],
                (None, None, Some(max)) => vec![Concept::Max(max, role, filler)],
                _ if flag("all_only") && flag("all_some") => {
                    vec![Concept::Some(role, filler), Concept::All(role, filler)]
                }
                _ if flag("all_only") => vec![Concept::All(role, filler)],
                _ if self.ids.is_class_level(relation) => {
                    vec![Concept::HasValue(role, IndividualId(self.name(target)))]
                }
                _ => vec![Concept::Some(role, filler)],
            };
        Ok(self.terms.and(parts.into_iter().map(|part| self.terms.concept(part))))
    }

    /// All `intersection_of` clauses of a term are one axiom, and so are all `union_of` clauses.
    pub(super) fn definitions(&mut self, term: NameId, stanza: &Stanza<'_>) {
        for (tag, make) in
            [("intersection_of", Concept::And as fn(_) -> _), ("union_of", Concept::Or)]
        {
            let clauses: Vec<_> = stanza.with_tag(tag).collect();
            if let Some(first) = clauses.first()
                && let Err(fault) = self.define(term, &clauses, make)
            {
                self.leave_out(fault, first.line);
            }
        }
    }

    fn define(
        &mut self,
        term: NameId,
        clauses: &[&Clause<'_>],
        make: fn(Box<[ConceptId]>) -> Concept,
    ) -> Result<(), Fault> {
        if let [only] = clauses {
            return Err(Fault::new(
                0,
                format!("a term needs at least two `{}` clauses, or none", only.tag),
            ));
        }
        let (mut operands, mut annotations) = (Vec::new(), Vec::new());
        for clause in clauses {
            let (mut value, qualifiers) = (clause.value(), clause.qualifiers()?);
            let first = value.word()?;
            operands.push(match value.word() {
                Ok(target) => self.restriction(&first, &target, &qualifiers)?,
                Err(_) => self.class(&first),
            });
            value.end()?;
            annotations.extend(self.qualifier_annotations(&qualifiers));
        }
        let sides = [self.terms.class(ClassId(term)), self.terms.concept(make(operands.into()))];
        self.add(Axiom::EquivalentClasses(sides.into()), annotations, clauses[0].line);
        Ok(())
    }

    fn of_typedef(&mut self, role: Role, tag: &str, value: &mut Value<'_>) -> Logical {
        Ok(Some(match tag {
            "is_a" => Axiom::SubObjectPropertyOf(role, self.role(&value.word()?)),
            "equivalent_to" => {
                Axiom::EquivalentObjectProperties([role, self.role(&value.word()?)].into())
            }
            "disjoint_from" => {
                Axiom::DisjointObjectProperties([role, self.role(&value.word()?)].into())
            }
            "inverse_of" => Axiom::InverseObjectProperties(role, self.role(&value.word()?)),
            "domain" => Axiom::ObjectPropertyDomain(role, self.class(&value.word()?)),
            "range" => Axiom::ObjectPropertyRange(role, self.class(&value.word()?)),
            "transitive_over" => {
                Axiom::SubPropertyChainOf([role, self.role(&value.word()?)].into(), role)
            }
            "holds_over_chain" | "equivalent_to_chain" => {
                let mut chain = vec![self.role(&value.word()?), self.role(&value.word()?)];
                while let Ok(link) = value.word() {
                    chain.push(self.role(&link));
                }
                Axiom::SubPropertyChainOf(chain.into(), role)
            }
            "intersection_of" | "union_of" => {
                return Err(Fault::unsupported(0, format!("OWL 2 has no `{tag}` for relations")));
            }
            _ => return Ok(None),
        }))
    }

    fn of_instance(&mut self, instance: IndividualId, tag: &str, value: &mut Value<'_>) -> Logical {
        if !matches!(tag, "instance_of" | "relationship" | "property_value") {
            return Ok(None);
        }
        let first = value.word()?;
        let is_fact = match tag {
            "instance_of" => return Ok(Some(Axiom::ClassAssertion(self.class(&first), instance))),
            "relationship" => !self.ids.is_metadata(&first),
            _ => self.ids.is_logical(&first) && value.at_word(),
        };
        if !is_fact {
            return Ok(None);
        }
        let target = IndividualId(self.name(&value.word()?));
        Ok(Some(Axiom::ObjectPropertyAssertion(self.role(&first), instance, target)))
    }
}
