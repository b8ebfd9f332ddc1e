//! The entities that axioms and expressions mention.

use super::{
    Argument, Axiom, ClassId, Concept, ConceptId, DataPropertyId, IndividualId, LiteralId, NameId,
    ObjectPropertyId, Range, RangeId, Role, RuleAtom, Terms,
};

/// What a name is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum EntityKind {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    Datatype,
}

impl EntityKind {
    pub(crate) const ALL: [Self; 6] = [
        Self::Class,
        Self::ObjectProperty,
        Self::DataProperty,
        Self::AnnotationProperty,
        Self::Individual,
        Self::Datatype,
    ];
}

/// A name in one of its uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entity {
    pub(crate) kind: EntityKind,
    pub(crate) name: NameId,
}

/// The entities of an ontology. Built-in ones are here only if an axiom mentions them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    /// For each name, one bit for each kind.
    kinds: Vec<u8>,
}

impl Signature {
    pub(crate) fn insert(&mut self, Entity { kind, name }: Entity) {
        if self.kinds.len() <= name.index() {
            self.kinds.resize(name.index() + 1, 0);
        }
        self.kinds[name.index()] |= 1 << kind as u8;
    }

    pub(crate) fn contains(&self, kind: EntityKind, name: NameId) -> bool {
        self.kinds.get(name.index()).is_some_and(|kinds| kinds & 1 << kind as u8 != 0)
    }

    /// The names of one kind, in the order of their ids.
    pub(crate) fn names(&self, kind: EntityKind) -> impl Iterator<Item = NameId> {
        (0..self.kinds.len() as u32).map(NameId).filter(move |&name| self.contains(kind, name))
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.names(EntityKind::Class).map(ClassId)
    }

    /// Named and anonymous individuals.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = IndividualId> {
        self.names(EntityKind::Individual).map(IndividualId)
    }

    pub(crate) fn object_properties(&self) -> impl Iterator<Item = ObjectPropertyId> {
        self.names(EntityKind::ObjectProperty).map(ObjectPropertyId)
    }

    pub(crate) fn data_properties(&self) -> impl Iterator<Item = DataPropertyId> {
        self.names(EntityKind::DataProperty).map(DataPropertyId)
    }
}

impl Terms {
    /// Calls `visit` for each mention of an entity in the axiom; datatypes of literals aside.
    pub(crate) fn axiom_entities(&self, axiom: &Axiom, visit: impl FnMut(Entity)) {
        Walk { terms: self, visit, literals: None }.axiom(axiom);
    }

    /// Appends the data values that the axiom mentions; those of facets and rules aside.
    pub(crate) fn axiom_literals(&self, axiom: &Axiom, found: &mut Vec<LiteralId>) {
        Walk { terms: self, visit: |_| {}, literals: Some(found) }.axiom(axiom);
    }

    /// Calls `visit` for each mention of an entity in the class expression.
    pub(crate) fn concept_entities(&self, concept: ConceptId, visit: impl FnMut(Entity)) {
        Walk { terms: self, visit, literals: None }.concept(concept);
    }
}

struct Walk<'a, F> {
    terms: &'a Terms,
    visit: F,
    literals: Option<&'a mut Vec<LiteralId>>,
}

impl<F: FnMut(Entity)> Walk<'_, F> {
    fn name(&mut self, kind: EntityKind, name: NameId) -> &mut Self {
        (self.visit)(Entity { kind, name });
        self
    }

    fn literal(&mut self, literal: LiteralId) -> &mut Self {
        if let Some(found) = &mut self.literals {
            found.push(literal);
        }
        self
    }

    fn role(&mut self, role: Role) -> &mut Self {
        self.name(EntityKind::ObjectProperty, role.property().0)
    }

    fn data(&mut self, property: DataPropertyId) -> &mut Self {
        self.name(EntityKind::DataProperty, property.0)
    }

    fn individual(&mut self, individual: IndividualId) -> &mut Self {
        self.name(EntityKind::Individual, individual.0)
    }

    fn each<T: Copy>(&mut self, items: &[T], step: fn(&mut Self, T) -> &mut Self) -> &mut Self {
        items.iter().fold(self, |walk, &item| step(walk, item))
    }

    fn range(&mut self, range: RangeId) -> &mut Self {
        match &self.terms[range] {
            Range::Datatype(datatype) | Range::Restriction(datatype, _) => {
                self.name(EntityKind::Datatype, datatype.0)
            }
            Range::And(operands) | Range::Or(operands) => self.each(operands, Self::range),
            Range::Not(inner) => self.range(*inner),
            Range::OneOf(literals) => self.each(literals, Self::literal),
        }
    }

    fn concept(&mut self, concept: ConceptId) -> &mut Self {
        use Concept::*;
        match self.terms[concept] {
            Class(class) => self.name(EntityKind::Class, class.0),
            And(ref operands) | Or(ref operands) => self.each(operands, Self::concept),
            Not(inner) => self.concept(inner),
            OneOf(ref individuals) => self.each(individuals, Self::individual),
            Some(r, c) | All(r, c) | Min(_, r, c) | Max(_, r, c) | Exact(_, r, c) => {
                self.role(r).concept(c)
            }
            HasValue(role, individual) => self.role(role).individual(individual),
            HasSelf(role) => self.role(role),
            DataSome(p, d) | DataAll(p, d) => self.data(p).range(d),
            DataMin(_, p, d) | DataMax(_, p, d) | DataExact(_, p, d) => self.data(p).range(d),
            DataHasValue(property, value) => self.data(property).literal(value),
        }
    }

    fn rule_atom(&mut self, atom: &RuleAtom) -> &mut Self {
        for argument in atom.arguments() {
            if let Argument::Individual(individual) = argument {
                self.individual(individual);
            }
        }
        match *atom {
            RuleAtom::Class(concept, _) => self.concept(concept),
            RuleAtom::DataRange(range, _) => self.range(range),
            RuleAtom::ObjectProperty(role, ..) => self.role(role),
            RuleAtom::DataProperty(property, ..) => self.data(property),
            RuleAtom::Same(..) | RuleAtom::Different(..) | RuleAtom::BuiltIn(..) => self,
        }
    }

    fn axiom(&mut self, axiom: &Axiom) -> &mut Self {
        use Axiom::*;
        use EntityKind::{AnnotationProperty, Class, Datatype};
        match *axiom {
            Declaration(entity) => self.name(entity.kind, entity.name),
            SubClassOf(sub, sup) => self.concept(sub).concept(sup),
            EquivalentClasses(ref all) | DisjointClasses(ref all) => self.each(all, Self::concept),
            DisjointUnion(class, ref parts) => self.name(Class, class.0).each(parts, Self::concept),
            SubObjectPropertyOf(r, s) | InverseObjectProperties(r, s) => self.role(r).role(s),
            SubPropertyChainOf(ref chain, role) => self.each(chain, Self::role).role(role),
            EquivalentObjectProperties(ref all) | DisjointObjectProperties(ref all) => {
                self.each(all, Self::role)
            }
            ObjectPropertyDomain(r, c) | ObjectPropertyRange(r, c) => self.role(r).concept(c),
            Characteristic(_, role) => self.role(role),
            SubDataPropertyOf(sub, sup) => self.data(sub).data(sup),
            EquivalentDataProperties(ref all) | DisjointDataProperties(ref all) => {
                self.each(all, Self::data)
            }
            DataPropertyDomain(property, concept) => self.data(property).concept(concept),
            DataPropertyRange(property, range) => self.data(property).range(range),
            FunctionalDataProperty(property) => self.data(property),
            DatatypeDefinition(datatype, range) => self.name(Datatype, datatype.0).range(range),
            HasKey(concept, ref key) => {
                self.concept(concept).each(&key.0, Self::role).each(&key.1, Self::data)
            }
            Rule(ref rule) => rule.body.iter().chain(&rule.head).fold(self, Self::rule_atom),
            SameIndividual(ref all) | DifferentIndividuals(ref all) => {
                self.each(all, Self::individual)
            }
            ClassAssertion(concept, individual) => self.concept(concept).individual(individual),
            ObjectPropertyAssertion(r, a, b) | NegativeObjectPropertyAssertion(r, a, b) => {
                self.role(r).individual(a).individual(b)
            }
            DataPropertyAssertion(p, a, v) | NegativeDataPropertyAssertion(p, a, v) => {
                self.data(p).individual(a).literal(v)
            }
            SubAnnotationPropertyOf(sub, sup) => {
                self.name(AnnotationProperty, sub).name(AnnotationProperty, sup)
            }
            AnnotationAssertion(property, ..)
            | AnnotationPropertyDomain(property, _)
            | AnnotationPropertyRange(property, _) => self.name(AnnotationProperty, property),
        }
    }
}
