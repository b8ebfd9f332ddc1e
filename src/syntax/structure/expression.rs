//! Entities, class expressions and data ranges. Each reader takes the next of some operands.

use super::tree::{Operands, Subtree};
use super::{Builder, Item, Tag};
use crate::model::{
    ClassId, Concept, ConceptId, DataPropertyId, DatatypeId, EntityKind, IndividualId, LiteralId,
    NameId, ObjectPropertyId, Range, RangeId, Role,
};
use crate::syntax::lexical::Fault;
use crate::syntax::names::a_kind;

/// Reads one thing from the operands.
pub(super) type Reader<B, T> = fn(&mut B, &mut Operands<'_>) -> Result<T, Fault>;

impl Builder<'_, '_> {
    /// All remaining operands, if any.
    pub(super) fn rest<T>(
        &mut self,
        operands: &mut Operands<'_>,
        read: Reader<Self, T>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::with_capacity(operands.clone().count());
        while operands.peek().is_some() {
            items.push(read(self, operands)?);
        }
        Ok(items)
    }

    /// All remaining operands. The grammar mostly asks for two, but editors do write just one.
    pub(super) fn list<T>(
        &mut self,
        operands: &mut Operands<'_>,
        read: Reader<Self, T>,
    ) -> Result<Box<[T]>, Fault> {
        operands.clone().require("its operands")?;
        Ok(self.rest(operands, read)?.into())
    }

    fn leaf_name(&mut self, node: Subtree<'_>, kinds: &[EntityKind]) -> Result<NameId, Fault> {
        match node.item() {
            Item::Name(name) => Ok(name),
            Item::Word(word) => self.scope.resolve(word, node.offset(), kinds),
            _ => Err(node.unexpected(kinds.first().map_or("an IRI", |&kind| a_kind(kind)))),
        }
    }

    /// An IRI or an anonymous individual that need not be an entity.
    pub(super) fn iri(&mut self, operands: &mut Operands<'_>) -> Result<NameId, Fault> {
        self.leaf_name(operands.require("an IRI")?, &[])
    }

    /// A name, bare or in the element of its kind.
    pub(super) fn entity(
        &mut self,
        operands: &mut Operands<'_>,
        kind: EntityKind,
    ) -> Result<NameId, Fault> {
        let mut node = operands.require(a_kind(kind))?;
        if node.tag() == Some(kind.into()) {
            node = node.whole(|inner| inner.require("an IRI"))?;
        }
        let name = self.leaf_name(node, &[kind])?;
        if kind != EntityKind::Individual && self.scope.terms.is_blank(name) {
            let message = format!("an anonymous individual cannot be {}", a_kind(kind));
            return Err(Fault::new(node.offset(), message));
        }
        Ok(name)
    }

    pub(super) fn class(&mut self, operands: &mut Operands<'_>) -> Result<ClassId, Fault> {
        self.entity(operands, EntityKind::Class).map(ClassId)
    }

    pub(super) fn datatype(&mut self, operands: &mut Operands<'_>) -> Result<DatatypeId, Fault> {
        self.entity(operands, EntityKind::Datatype).map(DatatypeId)
    }

    pub(super) fn individual(&mut self, o: &mut Operands<'_>) -> Result<IndividualId, Fault> {
        self.entity(o, EntityKind::Individual).map(IndividualId)
    }

    pub(super) fn data_property(&mut self, o: &mut Operands<'_>) -> Result<DataPropertyId, Fault> {
        self.entity(o, EntityKind::DataProperty).map(DataPropertyId)
    }

    pub(super) fn role(&mut self, operands: &mut Operands<'_>) -> Result<Role, Fault> {
        match operands.take_tagged(Tag::ObjectInverseOf) {
            Some(inverse) => Ok(inverse.whole(|inner| self.role(inner))?.inverse()),
            None => {
                Ok(Role::new(ObjectPropertyId(self.entity(operands, EntityKind::ObjectProperty)?)))
            }
        }
    }

    pub(super) fn literal(&mut self, operands: &mut Operands<'_>) -> Result<LiteralId, Fault> {
        let node = operands.require("a literal")?;
        match node.item() {
            Item::Literal(literal) => Ok(literal),
            _ => Err(node.unexpected("a literal")),
        }
    }

    pub(super) fn concept(&mut self, operands: &mut Operands<'_>) -> Result<ConceptId, Fault> {
        let node = operands.clone().require("a class expression")?;
        let concept = match node.tag() {
            None | Some(Tag::Class) => Concept::Class(self.class(operands)?),
            Some(tag) => {
                operands.next();
                node.whole(|inner| self.compound_concept(tag, node, inner))?
            }
        };
        Ok(self.scope.terms.concept(concept))
    }

    fn compound_concept(
        &mut self,
        tag: Tag,
        node: Subtree<'_>,
        o: &mut Operands<'_>,
    ) -> Result<Concept, Fault> {
        Ok(match tag {
            Tag::ObjectIntersectionOf => Concept::And(self.list(o, Self::concept)?),
            Tag::ObjectUnionOf => Concept::Or(self.list(o, Self::concept)?),
            Tag::ObjectComplementOf => Concept::Not(self.concept(o)?),
            Tag::ObjectOneOf => Concept::OneOf(self.list(o, Self::individual)?),
            Tag::ObjectSomeValuesFrom => Concept::Some(self.role(o)?, self.concept(o)?),
            Tag::ObjectAllValuesFrom => Concept::All(self.role(o)?, self.concept(o)?),
            Tag::ObjectHasValue => Concept::HasValue(self.role(o)?, self.individual(o)?),
            Tag::ObjectHasSelf => Concept::HasSelf(self.role(o)?),
            Tag::ObjectMinCardinality => self.object_cardinality(o, Concept::Min)?,
            Tag::ObjectMaxCardinality => self.object_cardinality(o, Concept::Max)?,
            Tag::ObjectExactCardinality => self.object_cardinality(o, Concept::Exact)?,
            Tag::DataSomeValuesFrom | Tag::DataAllValuesFrom if o.clone().count() > 2 => {
                let message = "OWL 2 has no data range over several properties";
                return Err(Fault::unsupported(node.offset(), message));
            }
            Tag::DataSomeValuesFrom => Concept::DataSome(self.data_property(o)?, self.range(o)?),
            Tag::DataAllValuesFrom => Concept::DataAll(self.data_property(o)?, self.range(o)?),
            Tag::DataHasValue => Concept::DataHasValue(self.data_property(o)?, self.literal(o)?),
            Tag::DataMinCardinality => self.data_cardinality(o, Concept::DataMin)?,
            Tag::DataMaxCardinality => self.data_cardinality(o, Concept::DataMax)?,
            Tag::DataExactCardinality => self.data_cardinality(o, Concept::DataExact)?,
            _ => return Err(node.unexpected("a class expression")),
        })
    }

    fn object_cardinality(
        &mut self,
        o: &mut Operands<'_>,
        make: fn(u32, Role, ConceptId) -> Concept,
    ) -> Result<Concept, Fault> {
        let (count, role) = (cardinality(o)?, self.role(o)?);
        Ok(make(count, role, if o.peek().is_some() { self.concept(o)? } else { ConceptId::THING }))
    }

    fn data_cardinality(
        &mut self,
        o: &mut Operands<'_>,
        make: fn(u32, DataPropertyId, RangeId) -> Concept,
    ) -> Result<Concept, Fault> {
        let (count, property) = (cardinality(o)?, self.data_property(o)?);
        let range = if o.peek().is_some() { self.range(o)? } else { RangeId::LITERAL };
        Ok(make(count, property, range))
    }

    pub(super) fn range(&mut self, operands: &mut Operands<'_>) -> Result<RangeId, Fault> {
        let node = operands.clone().require("a data range")?;
        let range = match node.tag() {
            None | Some(Tag::Datatype) => Range::Datatype(self.datatype(operands)?),
            Some(tag) => {
                operands.next();
                node.whole(|o| match tag {
                    Tag::DataIntersectionOf => self.list(o, Self::range).map(Range::And),
                    Tag::DataUnionOf => self.list(o, Self::range).map(Range::Or),
                    Tag::DataComplementOf => self.range(o).map(Range::Not),
                    Tag::DataOneOf => self.list(o, Self::literal).map(Range::OneOf),
                    Tag::DatatypeRestriction => {
                        Ok(Range::Restriction(self.datatype(o)?, self.list(o, Self::facet)?))
                    }
                    _ => Err(node.unexpected("a data range")),
                })?
            }
        };
        Ok(self.scope.terms.range(range))
    }

    fn facet(&mut self, operands: &mut Operands<'_>) -> Result<(NameId, LiteralId), Fault> {
        Ok((self.iri(operands)?, self.literal(operands)?))
    }
}

fn cardinality(operands: &mut Operands<'_>) -> Result<u32, Fault> {
    let node = operands.require("a cardinality")?;
    match node.item() {
        Item::Number(count) => count.ok_or_else(|| Fault::too_many(node.offset())),
        _ => Err(node.unexpected("a cardinality")),
    }
}
