//! Property restrictions from their triples.

use super::expressions::{Expressions, Result, malformed};
use super::structure::{AT_LEAST, AT_MOST, EXACTLY};
use super::{is_named, show};
use crate::model::vocabulary::*;
use crate::model::{
    ClassId, Concept, ConceptId, DataPropertyId, EntityKind, NameId, RangeId, Role, Term,
};

impl<'a> Expressions<'a> {
    pub(super) fn restriction(&mut self, node: NameId) -> Result<ConceptId> {
        let (sort, value) = self.constructor(node)?;
        let property = match self.optional(node, OWL_ON_PROPERTIES)? {
            Some(list) => match *self.list(list)? {
                [only] => only,
                _ => {
                    return malformed(
                        "owl:onProperties needs a data range of several arguments, and OWL 2 has none",
                    );
                }
            },
            None => self.required(node, OWL_ON_PROPERTY)?,
        };
        let is_data = self.is_data(property, || match sort {
            OWL_SOME_VALUES_FROM | OWL_ALL_VALUES_FROM => self.is_range(value),
            OWL_HAS_VALUE => value.as_name().is_none(),
            _ => self.graph.get(node, OWL_ON_DATA_RANGE).is_some(),
        });
        let concept = if is_data {
            let property = self.data_property(property)?;
            self.data_restriction(node, property, sort, value)?
        } else {
            let role = self.role(property)?;
            self.object_restriction(node, role, sort, value)?
        };
        Ok(self.terms.concept(concept))
    }

    fn object_restriction(
        &mut self,
        node: NameId,
        role: Role,
        sort: NameId,
        value: Term,
    ) -> Result<Concept> {
        Ok(match sort {
            OWL_SOME_VALUES_FROM => Concept::Some(role, self.filler(role, value)?),
            OWL_ALL_VALUES_FROM => Concept::All(role, self.filler(role, value)?),
            OWL_HAS_VALUE => Concept::HasValue(role, self.individual(value)?),
            OWL_HAS_SELF if matches!(self.lexical(value)?, "true" | "1") => Concept::HasSelf(role),
            OWL_HAS_SELF => return malformed("owl:hasSelf can only be true"),
            _ => {
                let (bound, count, filler) = self.cardinality(node, sort, value)?;
                let filler = filler.map_or(Ok(ConceptId::THING), |filler| self.concept(filler))?;
                [Concept::Min, Concept::Max, Concept::Exact][bound](count, role, filler)
            }
        })
    }

    /// Old editors let an object property be restricted to a datatype. Reading its name as that of
    /// a class keeps the rest of the axiom.
    fn filler(&mut self, role: Role, filler: Term) -> Result<ConceptId> {
        let is_datatype = |&name: &NameId| {
            is_named(self.terms, name)
                && self.is_only(name, EntityKind::Datatype, EntityKind::Class)
        };
        let Some(name) = filler.as_name().filter(is_datatype) else { return self.concept(filler) };
        let (property, datatype) = (self.show(role.property().0), self.show(name));
        let message = format!(
            "the object property {property} is restricted to the datatype {datatype}, \
             which is read as a class; it probably should be a data property"
        );
        self.notes.push(("datatype as a class", message));
        Ok(self.terms.class(ClassId(name)))
    }

    fn data_restriction(
        &mut self,
        node: NameId,
        property: DataPropertyId,
        sort: NameId,
        value: Term,
    ) -> Result<Concept> {
        Ok(match sort {
            OWL_SOME_VALUES_FROM => Concept::DataSome(property, self.range(value)?),
            OWL_ALL_VALUES_FROM => Concept::DataAll(property, self.range(value)?),
            OWL_HAS_VALUE => Concept::DataHasValue(property, self.literal(value)?),
            OWL_HAS_SELF => {
                return self.misplaced(property.0, "a data property", "an object property");
            }
            _ => {
                let (bound, count, filler) = self.cardinality(node, sort, value)?;
                let filler = filler.map_or(Ok(RangeId::LITERAL), |filler| self.range(filler))?;
                [Concept::DataMin, Concept::DataMax, Concept::DataExact][bound](
                    count, property, filler,
                )
            }
        })
    }

    /// The bound (0 for at least, 1 for at most, 2 for exactly), the number and the qualification.
    fn cardinality(
        &mut self,
        node: NameId,
        sort: NameId,
        value: Term,
    ) -> Result<(usize, u32, Option<Term>)> {
        let bounds = [AT_LEAST, AT_MOST, EXACTLY];
        let Some(bound) = bounds.iter().position(|bound| bound.contains(&sort)) else {
            return malformed(format!("{} cannot be part of a restriction", self.show(sort)));
        };
        let is_qualified = sort == bounds[bound][1];
        let digits = self.lexical(value)?;
        let Ok(count) = digits.strip_suffix(".0").unwrap_or(digits).parse() else {
            return malformed(format!(
                "the cardinality {} is no whole number from 0 to {}",
                show(self.terms, value),
                u32::MAX
            ));
        };
        let on_class = self.optional(node, OWL_ON_CLASS)?;
        match on_class
            .map_or_else(|| self.optional(node, OWL_ON_DATA_RANGE), |class| Ok(Some(class)))?
        {
            None if is_qualified => {
                malformed("a qualified cardinality lacks owl:onClass or owl:onDataRange")
            }
            filler => Ok((bound, count, filler)),
        }
    }

    fn lexical(&mut self, term: Term) -> Result<&'a str> {
        Ok(self.terms.literal(self.literal(term)?).lexical.trim())
    }
}
