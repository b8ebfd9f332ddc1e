//! Class expressions, data ranges, property expressions and lists from their triples:
//! <https://www.w3.org/TR/owl2-mapping-to-rdf/#Parsing_of_Expressions>.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::structure::{CONSTRUCTORS, RESTRICTIONS, Structure};
use super::{Kinds, Triple, is_named, show};
use crate::model::vocabulary::*;
use crate::model::{
    ClassId, Concept, ConceptId, DataPropertyId, DatatypeId, EntityKind, IndividualId, LiteralId,
    NameId, ObjectPropertyId, Range, RangeId, Role, Term, Terms,
};
use crate::syntax::limits::{MAX_EXPRESSION_SIZE, MAX_NESTING};

/// Why some triples are not the expression or axiom that they should be.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Malformed {
    #[error("{0}")]
    Shape(String),
    #[error("an expression is nested more than {MAX_NESTING} deep")]
    TooDeep,
    #[error(
        "an expression shares its blank nodes so often that it has over {MAX_EXPRESSION_SIZE} parts"
    )]
    TooLarge,
}

pub(super) type Result<T> = std::result::Result<T, Malformed>;

pub(super) fn malformed<T>(message: impl Into<String>) -> Result<T> {
    Err(Malformed::Shape(message.into()))
}

/// The measures of an expression as a tree.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: usize,
    size: u64,
}

type Memo<T> = HashMap<NameId, (T, Extent)>;

/// Reads expressions from a graph, and remembers which triples they took.
pub(crate) struct Expressions<'a> {
    pub(super) terms: &'a Terms,
    pub(super) kinds: &'a Kinds,
    pub(super) graph: Structure<'a>,
    pub(super) used: FixedBitSet,
    /// The kind and text of each liberty that was taken with the triples.
    pub(super) notes: Vec<(&'static str, String)>,
    /// The nodes that are being read, outermost first, with the extent of their parts so far.
    open: Vec<(NameId, Extent)>,
    concepts: Memo<ConceptId>,
    ranges: Memo<RangeId>,
    roles: Memo<Role>,
}

impl<'a> Expressions<'a> {
    pub(crate) fn new(terms: &'a Terms, triples: &'a [Triple], kinds: &'a Kinds) -> Self {
        Self {
            terms,
            kinds,
            graph: Structure::new(terms, triples),
            used: FixedBitSet::with_capacity(triples.len()),
            notes: Vec::new(),
            open: Vec::new(),
            concepts: Memo::new(),
            ranges: Memo::new(),
            roles: Memo::new(),
        }
    }

    /// Whether the triple at this position is part of an expression or list that has been read.
    pub(crate) fn is_used(&self, position: usize) -> bool {
        self.used.contains(position)
    }

    /// Whether the node is unnamed and has the triples of an expression or a list.
    pub(crate) fn is_expression(&self, node: NameId) -> bool {
        !is_named(self.terms, node) && self.graph.about(node).next().is_some()
    }

    pub(crate) fn concept(&mut self, term: Term) -> Result<ConceptId> {
        let node = self.name(term, "a class")?;
        self.nested(
            node,
            |this| &mut this.concepts,
            |this| {
                if is_named(this.terms, node) {
                    return this.class(node).map(|class| this.terms.class(class));
                }
                match this.constructor(node)? {
                    (sort, _) if RESTRICTIONS.contains(&sort) => this.restriction(node),
                    (sort, operand) => this.boolean_concept(sort, operand),
                }
            },
        )
    }

    pub(crate) fn range(&mut self, term: Term) -> Result<RangeId> {
        let node = self.name(term, "a datatype")?;
        self.nested(
            node,
            |this| &mut this.ranges,
            |this| {
                if is_named(this.terms, node) {
                    return this
                        .datatype(term)
                        .map(|datatype| this.terms.range(Range::Datatype(datatype)));
                }
                let (sort, operand) = this.constructor(node)?;
                this.constructed_range(node, sort, operand)
            },
        )
    }

    pub(crate) fn role(&mut self, term: Term) -> Result<Role> {
        let node = self.name(term, "a property")?;
        if is_named(self.terms, node) {
            let property =
                self.property(node, EntityKind::ObjectProperty, EntityKind::DataProperty);
            return property.map(|name| Role::new(ObjectPropertyId(name)));
        }
        self.nested(
            node,
            |this| &mut this.roles,
            |this| {
                let inverse = this.required(node, OWL_INVERSE_OF)?;
                Ok(this.role(inverse)?.inverse())
            },
        )
    }

    pub(crate) fn list(&mut self, list: Term) -> Result<Vec<Term>> {
        let (mut items, mut seen) = (Vec::new(), HashSet::new());
        let mut cell = self.name(list, "a list")?;
        while cell != RDF_NIL {
            if !seen.insert(cell) {
                return malformed("a list runs in a cycle");
            }
            if !items.is_empty() && self.kinds.is_keyword(cell) {
                let message =
                    format!("a list ends in <{}>, which is read as rdf:nil", self.terms.name(cell));
                self.notes.push(("misspelt list end", message));
                break;
            }
            items.push(self.required(cell, RDF_FIRST)?);
            let rest = self.required(cell, RDF_REST)?;
            cell = self.name(rest, "a list")?;
        }
        Ok(items)
    }

    pub(super) fn list_of<T>(
        &mut self,
        list: Term,
        read: fn(&mut Self, Term) -> Result<T>,
    ) -> Result<Box<[T]>> {
        self.list(list)?.into_iter().map(|item| read(self, item)).collect()
    }

    pub(super) fn class(&self, name: NameId) -> Result<ClassId> {
        match name {
            RDFS_RESOURCE => Ok(ClassId::THING),
            _ if !is_named(self.terms, name) => {
                malformed("a blank node stands where a named class belongs")
            }
            _ if self.is_only(name, EntityKind::Datatype, EntityKind::Class) => {
                self.misplaced(name, "a datatype", "a class")
            }
            _ if self.kinds.is_keyword(name) && !is_reserved(name) => {
                self.misplaced(name, "no term of OWL 2", "a class")
            }
            _ => Ok(ClassId(name)),
        }
    }

    pub(super) fn datatype(&self, term: Term) -> Result<DatatypeId> {
        match self.name(term, "a datatype")? {
            RDFS_RESOURCE | OWL_THING => Ok(DatatypeId(RDFS_LITERAL)),
            name if !is_named(self.terms, name) => {
                malformed("a blank node stands where a named datatype belongs")
            }
            name if self.is_only(name, EntityKind::Class, EntityKind::Datatype) => {
                self.misplaced(name, "a class", "a datatype")
            }
            name => Ok(DatatypeId(name)),
        }
    }

    pub(super) fn data_property(&mut self, term: Term) -> Result<DataPropertyId> {
        let name = self.name(term, "a property")?;
        if !is_named(self.terms, name) {
            return malformed("a blank node stands where a data property belongs");
        }
        self.property(name, EntityKind::DataProperty, EntityKind::ObjectProperty)
            .map(DataPropertyId)
    }

    pub(super) fn individual(&mut self, term: Term) -> Result<IndividualId> {
        self.name(term, "an individual").map(IndividualId)
    }

    pub(super) fn literal(&mut self, term: Term) -> Result<LiteralId> {
        match term {
            Term::Literal(literal) => Ok(literal),
            Term::Name(name) => self.misplaced(name, "no literal", "one"),
        }
    }

    pub(super) fn name(&self, term: Term, wanted: &str) -> Result<NameId> {
        match term {
            Term::Name(name) => Ok(name),
            Term::Literal(_) => malformed(format!(
                "the literal {} stands where {wanted} belongs",
                show(self.terms, term)
            )),
        }
    }

    /// Whether to read a property as a data property; `hint` decides if its kinds do not.
    pub(super) fn is_data(&self, property: Term, hint: impl FnOnce() -> bool) -> bool {
        let Some(name) = property.as_name().filter(|&name| is_named(self.terms, name)) else {
            return false;
        };
        let data = self.kinds.has(EntityKind::DataProperty, name);
        if data == self.kinds.has(EntityKind::ObjectProperty, name) { hint() } else { data }
    }

    pub(super) fn is_range(&self, term: Term) -> bool {
        self.kinds.is_range(self.terms, &self.graph, term) == Some(true)
    }

    /// The one value of a structural predicate, if there is any. Uses up the node's types too.
    pub(super) fn optional(&mut self, node: NameId, predicate: NameId) -> Result<Option<Term>> {
        let mut value = None;
        for (position, triple) in self.graph.about(node) {
            if triple.predicate == predicate && *value.get_or_insert(triple.object) != triple.object
            {
                return malformed(format!("a node has more than one {}", self.show(predicate)));
            }
            if triple.predicate == predicate || triple.predicate == RDF_TYPE {
                self.used.insert(position);
            }
        }
        Ok(value)
    }

    pub(super) fn required(&mut self, node: NameId, predicate: NameId) -> Result<Term> {
        match self.optional(node, predicate)? {
            Some(value) => Ok(value),
            None => malformed(format!("{} lacks {}", self.show(node), self.show(predicate))),
        }
    }

    /// The class expression with this constructor. OWL 1 allowed fewer than two operands.
    pub(super) fn boolean_concept(&mut self, sort: NameId, operand: Term) -> Result<ConceptId> {
        let concept = match sort {
            OWL_INTERSECTION_OF => Concept::And(self.list_of(operand, Self::concept)?),
            OWL_UNION_OF => Concept::Or(self.list_of(operand, Self::concept)?),
            OWL_COMPLEMENT_OF => Concept::Not(self.concept(operand)?),
            OWL_ONE_OF => Concept::OneOf(self.list_of(operand, Self::individual)?),
            _ => return malformed("a data range stands where a class belongs"),
        };
        Ok(match &concept {
            Concept::And(all) | Concept::Or(all) if is_single(all) => all[0],
            Concept::And(all) if all.is_empty() => ConceptId::THING,
            Concept::Or(all) if all.is_empty() => ConceptId::NOTHING,
            Concept::OneOf(all) if all.is_empty() => ConceptId::NOTHING,
            _ => self.terms.concept(concept),
        })
    }

    pub(super) fn constructed_range(
        &mut self,
        node: NameId,
        sort: NameId,
        operand: Term,
    ) -> Result<RangeId> {
        let range = match sort {
            OWL_INTERSECTION_OF => Range::And(self.list_of(operand, Self::range)?),
            OWL_UNION_OF => Range::Or(self.list_of(operand, Self::range)?),
            OWL_COMPLEMENT_OF | OWL_DATATYPE_COMPLEMENT_OF => Range::Not(self.range(operand)?),
            OWL_ONE_OF => Range::OneOf(self.list_of(operand, Self::literal)?),
            OWL_ON_DATATYPE => {
                let facets = self.required(node, OWL_WITH_RESTRICTIONS)?;
                Range::Restriction(
                    self.datatype(operand)?,
                    self.list_of(facets, Self::facets)?.concat().into(),
                )
            }
            _ => return malformed("a restriction stands where a datatype belongs"),
        };
        let empty = Range::Not(RangeId::LITERAL);
        Ok(match &range {
            Range::And(all) | Range::Or(all) if is_single(all) => all[0],
            Range::And(all) if all.is_empty() => RangeId::LITERAL,
            Range::Or(all) if all.is_empty() => self.terms.range(empty),
            Range::OneOf(all) if all.is_empty() => self.terms.range(empty),
            Range::Restriction(datatype, all) if all.is_empty() => {
                self.terms.range(Range::Datatype(*datatype))
            }
            _ => self.terms.range(range),
        })
    }

    fn facets(&mut self, term: Term) -> Result<Vec<(NameId, LiteralId)>> {
        let mut facets = Vec::new();
        for (position, triple) in self.graph.about(self.name(term, "a facet")?) {
            if let Term::Literal(value) = triple.object {
                self.used.insert(position);
                facets.push((triple.predicate, value));
            }
        }
        if facets.is_empty() {
            malformed("an item of owl:withRestrictions has no facet")
        } else {
            Ok(facets)
        }
    }

    /// The one predicate that says which sort of expression the node is, with its value.
    pub(super) fn constructor(&mut self, node: NameId) -> Result<(NameId, Term)> {
        let predicates = self.graph.about(node).map(|(_, triple)| triple.predicate);
        let mut sorts = predicates.filter(|p| RESTRICTIONS.contains(p) || CONSTRUCTORS.contains(p));
        let Some(sort) = sorts.next() else {
            return malformed(
                "a blank node stands for an expression, but has no owl:someValuesFrom, owl:unionOf or the like",
            );
        };
        if let Some(other) = sorts.find(|&other| other != sort) {
            return malformed(format!(
                "one node has both {} and {}; give each its own",
                self.show(sort),
                self.show(other)
            ));
        }
        drop(sorts);
        Ok((sort, self.required(node, sort)?))
    }

    /// Reads a node once, and guards against cycles and against expressions beyond the limits.
    fn nested<T: Copy>(
        &mut self,
        node: NameId,
        memo: fn(&mut Self) -> &mut Memo<T>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (value, extent) = match memo(self).get(&node).copied() {
            Some(known) => known,
            None if self.open.len() > MAX_NESTING => return Err(Malformed::TooDeep),
            None if self.open.iter().any(|&(open, _)| open == node) => {
                return malformed("an expression contains itself");
            }
            None => {
                self.open.push((node, Extent::default()));
                let value = read(self);
                let extent = self.open.pop().map(|(_, extent)| extent).unwrap_or_default();
                let known = (value?, extent);
                memo(self).insert(node, known);
                known
            }
        };
        if let Some((_, outer)) = self.open.last_mut() {
            *outer = Extent {
                depth: outer.depth.max(extent.depth + 1),
                size: outer.size + extent.size + 1,
            };
            if outer.depth > MAX_NESTING {
                return Err(Malformed::TooDeep);
            } else if outer.size > MAX_EXPRESSION_SIZE {
                return Err(Malformed::TooLarge);
            }
        }
        Ok(value)
    }

    fn property(&self, name: NameId, kind: EntityKind, other: EntityKind) -> Result<NameId> {
        let noun = |kind| {
            if kind == EntityKind::DataProperty { "a data property" } else { "an object property" }
        };
        if self.kinds.is_keyword(name) {
            self.misplaced(name, "reserved vocabulary", noun(kind))
        } else if self.is_only(name, other, kind) {
            self.misplaced(name, noun(other), noun(kind))
        } else {
            Ok(name)
        }
    }

    pub(super) fn is_only(&self, name: NameId, kind: EntityKind, and_not: EntityKind) -> bool {
        self.kinds.has(kind, name) && !self.kinds.has(and_not, name)
    }

    pub(super) fn misplaced<T>(&self, name: NameId, is: &str, wanted: &str) -> Result<T> {
        malformed(format!("{} is {is}, but stands where {wanted} belongs", self.show(name)))
    }

    pub(super) fn show(&self, name: NameId) -> String {
        show(self.terms, Term::Name(name))
    }
}

fn is_single<T: PartialEq>(operands: &[T]) -> bool {
    operands.first().is_some_and(|first| operands.iter().all(|other| other == first))
}
