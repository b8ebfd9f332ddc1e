//! From SPARQL-DL atoms to axioms with placeholders.
//!
//! An atom such as `PropertyValue(?x, ?p, ?y)` says one thing of object properties and another of
//! data properties. A *reading* picks one meaning for each atom such that every variable keeps
//! sorts that go together, and the answers of a query are those of all its readings.

use super::atom::{Atom, Sort};
use super::context::Context;
use super::domain::is_of_sort;
use crate::Halt;
use crate::model::*;
use crate::query::{Comparison, Operand, Predicate, QueryAtom};

/// One way to understand a query.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub(super) atoms: Vec<Atom>,
    /// For each variable, the sorts of its positions; none if it does not occur.
    pub(super) sorts: Vec<Vec<Sort>>,
}

/// Every reading of the atoms; none if they are ill-sorted.
pub(super) fn readings(cx: &Context, atoms: &[QueryAtom]) -> Result<Vec<Reading>, Halt> {
    let mut readings = vec![Reading { atoms: Vec::new(), sorts: vec![Vec::new(); cx.scope.len()] }];
    let mut pending: Vec<_> = atoms.iter().collect();
    while let (Some(reading), false) = (readings.first(), pending.is_empty()) {
        // What a comparison means depends on the sorts that the other atoms give its operands.
        let turn = |&at: &usize| {
            let operands = Operands { cx, atom: pending[at], reading };
            matches!(pending[at].predicate, Predicate::Compare(_))
                .then(|| (0..2).all(|side| operands.sorts(side).is_empty()))
        };
        let atom = pending.remove((0..pending.len()).min_by_key(turn).unwrap_or(0));
        let mut longer = Vec::new();
        for reading in &readings {
            cx.control.check()?;
            let meanings = Operands { cx, atom, reading }.meanings();
            longer.extend(meanings.into_iter().filter_map(|more| reading.with(cx, more)));
        }
        readings = longer;
    }
    Ok(readings)
}

impl Reading {
    fn with(&self, cx: &Context, more: Vec<Atom>) -> Option<Self> {
        let mut reading = self.clone();
        for atom in more {
            let mentions = cx.scope.mentions(&atom);
            for &(variable, sort) in mentions.iter().filter(|(_, sort)| *sort != Sort::Any) {
                let sorts = &mut reading.sorts[variable.index()];
                if !sorts.iter().all(|known| known.goes_with(sort)) {
                    return None;
                }
                if !sorts.contains(&sort) {
                    sorts.push(sort);
                }
            }
            if !reading.atoms.contains(&atom) {
                reading.atoms.push(atom);
            }
        }
        Some(reading)
    }
}

/// The operands of one atom. Each accessor gives `None` if the operand cannot be of that sort.
struct Operands<'a> {
    cx: &'a Context<'a>,
    atom: &'a QueryAtom,
    reading: &'a Reading,
}

impl Operands<'_> {
    fn term(&self, at: usize) -> Option<Term> {
        match *self.atom.operands.get(at)? {
            Operand::Variable(variable) => Some(Term::Name(self.cx.scope.name(variable))),
            Operand::Term(term) => Some(term),
            _ => None,
        }
    }

    fn name(&self, at: usize) -> Option<NameId> {
        match self.term(at)? {
            Term::Name(name) => Some(name),
            Term::Literal(_) => None,
        }
    }

    fn is_variable(&self, at: usize) -> bool {
        matches!(self.atom.operands.get(at), Some(Operand::Variable(_)))
    }

    /// A variable, or a name that the ontology uses in this way or not at all.
    fn entity(&self, at: usize, sort: Sort) -> Option<NameId> {
        let name = self.name(at)?;
        let is = |sort| is_of_sort(self.cx, sort, Term::Name(name));
        (is(sort) || !Sort::ENTITIES.into_iter().any(is)).then_some(name)
    }

    fn individual(&self, at: usize) -> Option<IndividualId> {
        self.entity(at, Sort::INDIVIDUAL).map(IndividualId)
    }

    fn literal(&self, at: usize) -> Option<LiteralId> {
        match *self.atom.operands.get(at)? {
            Operand::Variable(variable) => Some(self.cx.scope.literal(variable)),
            Operand::Term(Term::Literal(literal)) => Some(literal),
            _ => None,
        }
    }

    fn concept(&self, at: usize) -> Option<ConceptId> {
        match *self.atom.operands.get(at)? {
            Operand::Concept(concept) => Some(concept),
            _ => {
                let name = self.entity(at, Sort::CLASS)?;
                Some(self.cx.terms.class(ClassId(name)))
            }
        }
    }

    fn range(&self, at: usize) -> Option<RangeId> {
        match *self.atom.operands.get(at)? {
            Operand::Range(range) => Some(range),
            _ => {
                let name = self.entity(at, Sort::DATATYPE)?;
                Some(self.cx.terms.range(Range::Datatype(DatatypeId(name))))
            }
        }
    }

    fn role(&self, at: usize) -> Option<Role> {
        if let Operand::Role(role) = *self.atom.operands.get(at)? {
            return Some(role);
        }
        Some(Role::new(ObjectPropertyId(self.entity(at, Sort::OBJECT_PROPERTY)?)))
    }

    fn data(&self, at: usize) -> Option<DataPropertyId> {
        self.entity(at, Sort::DATA_PROPERTY).map(DataPropertyId)
    }

    fn annotation(&self, at: usize) -> Option<NameId> {
        self.entity(at, Sort::ANNOTATION_PROPERTY)
    }

    fn pair<T>(&self, get: fn(&Self, usize) -> Option<T>) -> Option<Box<[T]>> {
        Some(Box::new([get(self, 0)?, get(self, 1)?]))
    }

    /// The alternatives, each a conjunction.
    fn meanings(&self) -> Vec<Vec<Atom>> {
        let axioms = [self.on_objects(), self.on_data()].into_iter().flatten();
        let entailed = axioms.map(|axiom| self.with_side_conditions(axiom));
        let stated = self.on_annotations().map(|axiom| vec![Atom::Stated(axiom)]);
        entailed.chain(stated).chain(self.on_terms()).collect()
    }

    /// The meaning for individuals, classes and object properties.
    fn on_objects(&self) -> Option<Axiom> {
        use Predicate::*;
        Some(match self.atom.predicate {
            Type | DirectType => Axiom::ClassAssertion(self.concept(1)?, self.individual(0)?),
            PropertyValue => {
                let (subject, object) = (self.individual(0)?, self.individual(2)?);
                Axiom::ObjectPropertyAssertion(self.role(1)?, subject, object)
            }
            NegativePropertyValue => {
                let (subject, object) = (self.individual(0)?, self.individual(2)?);
                Axiom::NegativeObjectPropertyAssertion(self.role(1)?, subject, object)
            }
            SameAs => Axiom::SameIndividual(self.pair(Self::individual)?),
            DifferentFrom => Axiom::DifferentIndividuals(self.pair(Self::individual)?),
            Compare(Comparison::Equal) if self.compares_individuals() => {
                Axiom::SameIndividual(self.pair(Self::individual)?)
            }
            Compare(Comparison::NotEqual) if self.compares_individuals() => {
                Axiom::DifferentIndividuals(self.pair(Self::individual)?)
            }
            SubClassOf | StrictSubClassOf | DirectSubClassOf => {
                Axiom::SubClassOf(self.concept(0)?, self.concept(1)?)
            }
            EquivalentClass => Axiom::EquivalentClasses(self.pair(Self::concept)?),
            DisjointWith => Axiom::DisjointClasses(self.pair(Self::concept)?),
            ComplementOf => {
                let complement = self.cx.terms.not(self.concept(1)?);
                Axiom::EquivalentClasses(Box::new([self.concept(0)?, complement]))
            }
            SubPropertyOf | StrictSubPropertyOf | DirectSubPropertyOf => {
                Axiom::SubObjectPropertyOf(self.role(0)?, self.role(1)?)
            }
            EquivalentProperty => Axiom::EquivalentObjectProperties(self.pair(Self::role)?),
            DisjointProperty => Axiom::DisjointObjectProperties(self.pair(Self::role)?),
            InverseOf => Axiom::InverseObjectProperties(self.role(0)?, self.role(1)?),
            Domain => Axiom::ObjectPropertyDomain(self.role(0)?, self.concept(1)?),
            Range => Axiom::ObjectPropertyRange(self.role(0)?, self.concept(1)?),
            Has(characteristic) => Axiom::Characteristic(characteristic, self.role(0)?),
            Annotation | Is(_) | IsProperty | Compare(_) => return None,
        })
    }

    /// The meaning for data properties.
    fn on_data(&self) -> Option<Axiom> {
        use Predicate::*;
        Some(match self.atom.predicate {
            PropertyValue => {
                Axiom::DataPropertyAssertion(self.data(1)?, self.individual(0)?, self.literal(2)?)
            }
            NegativePropertyValue => {
                let (subject, value) = (self.individual(0)?, self.literal(2)?);
                Axiom::NegativeDataPropertyAssertion(self.data(1)?, subject, value)
            }
            SubPropertyOf | StrictSubPropertyOf | DirectSubPropertyOf => {
                Axiom::SubDataPropertyOf(self.data(0)?, self.data(1)?)
            }
            EquivalentProperty => Axiom::EquivalentDataProperties(self.pair(Self::data)?),
            DisjointProperty => Axiom::DisjointDataProperties(self.pair(Self::data)?),
            Domain => Axiom::DataPropertyDomain(self.data(0)?, self.concept(1)?),
            Range => Axiom::DataPropertyRange(self.data(0)?, self.range(1)?),
            Has(Characteristic::Functional) => Axiom::FunctionalDataProperty(self.data(0)?),
            _ => return None,
        })
    }

    /// The meaning for annotation properties, about which nothing is inferred.
    fn on_annotations(&self) -> Option<Axiom> {
        use Predicate::*;
        Some(match self.atom.predicate {
            Annotation => Axiom::AnnotationAssertion(self.name(1)?, self.name(0)?, self.term(2)?),
            PropertyValue if !self.is_variable(1) => {
                Axiom::AnnotationAssertion(self.annotation(1)?, self.name(0)?, self.term(2)?)
            }
            SubPropertyOf => {
                Axiom::SubAnnotationPropertyOf(self.annotation(0)?, self.annotation(1)?)
            }
            Domain => Axiom::AnnotationPropertyDomain(self.annotation(0)?, self.name(1)?),
            Range => Axiom::AnnotationPropertyRange(self.annotation(0)?, self.name(1)?),
            _ => return None,
        })
    }

    /// The meanings that need no axioms.
    fn on_terms(&self) -> Vec<Vec<Atom>> {
        let is = |sort| self.is(sort);
        let meanings = match self.atom.predicate {
            Predicate::Is(kind) => vec![is(Sort::Entity(kind))],
            Predicate::IsProperty => vec![is(Sort::OBJECT_PROPERTY), is(Sort::DATA_PROPERTY)],
            Predicate::Compare(how) if !self.compares_individuals() => vec![self.comparison(how)],
            Predicate::Type => vec![self.in_range()],
            _ => Vec::new(),
        };
        meanings.into_iter().flatten().collect()
    }

    fn is(&self, sort: Sort) -> Option<Vec<Atom>> {
        let holds_of_expression = match self.atom.operands.first()? {
            Operand::Concept(_) => sort == Sort::CLASS,
            Operand::Role(_) => sort == Sort::OBJECT_PROPERTY,
            Operand::Range(_) => sort == Sort::DATATYPE,
            _ => return Some(vec![Atom::Is(sort, self.term(0)?)]),
        };
        holds_of_expression.then(Vec::new)
    }

    /// `Type` with a data range. A variable in that place stands for a class.
    fn in_range(&self) -> Option<Vec<Atom>> {
        let is_datatype = |name| is_of_sort(self.cx, Sort::DATATYPE, Term::Name(name));
        let range = self.range(1).filter(|_| self.name(1).is_none_or(is_datatype))?;
        Some(vec![Atom::InRange(range, self.literal(0)?)])
    }

    fn comparison(&self, how: Comparison) -> Option<Vec<Atom>> {
        let has = |at, test: fn(&Sort) -> bool| self.sorts(at).iter().any(test);
        let is_name = |at| has(at, |sort| matches!(sort, Sort::Entity(_)));
        let is_literal = |at| has(at, |sort| *sort == Sort::Literal);
        let is_order = !matches!(how, Comparison::Equal | Comparison::NotEqual);
        // Only literals are ordered, and none of them equals an element, named or not.
        if (0..2).any(|at| is_name(at) && (is_order || is_literal(1 - at))) {
            return (how == Comparison::NotEqual).then(Vec::new);
        }
        let mut atoms = vec![Atom::Compare(how, self.term(0)?, self.term(1)?)];
        for at in (0..2).filter(|&at| self.is_variable(at) && self.sorts(at).is_empty()) {
            atoms.push(match self.sorts(1 - at).first() {
                None | Some(Sort::Literal) => Atom::InRange(RangeId::LITERAL, self.literal(at)?),
                Some(&sort) => Atom::Is(sort, self.term(at)?),
            });
        }
        Some(atoms)
    }

    fn sorts(&self, at: usize) -> Vec<Sort> {
        match self.atom.operands.get(at) {
            Some(Operand::Variable(variable)) => self.reading.sorts[variable.index()].clone(),
            Some(Operand::Term(Term::Literal(_))) => vec![Sort::Literal],
            Some(&Operand::Term(term)) => {
                Sort::ENTITIES.into_iter().filter(|&sort| is_of_sort(self.cx, sort, term)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn compares_individuals(&self) -> bool {
        matches!(self.atom.predicate, Predicate::Compare(Comparison::Equal | Comparison::NotEqual))
            && (0..2)
                .map(|at| self.sorts(at))
                .all(|sorts| sorts.is_empty() || sorts.contains(&Sort::INDIVIDUAL))
    }

    fn with_side_conditions(&self, axiom: Axiom) -> Vec<Atom> {
        use Predicate::*;
        let conditions = match (self.atom.predicate, &axiom) {
            (StrictSubClassOf | StrictSubPropertyOf, _) => vec![Atom::Strict(axiom.clone())],
            (DirectSubClassOf | DirectSubPropertyOf, _) => {
                vec![Atom::Strict(axiom.clone()), Atom::Direct(axiom.clone())]
            }
            (DirectType, _) => vec![Atom::Direct(axiom.clone())],
            (PropertyValue, _) => return self.without_top_property(axiom),
            _ => Vec::new(),
        };
        std::iter::once(Atom::Entailed(axiom)).chain(conditions).collect()
    }

    /// A top property relates everything. So a variable does not range over it, and an atom that
    /// names it asks only for the sorts of its operands.
    fn without_top_property(&self, axiom: Axiom) -> Vec<Atom> {
        let element = |individual| Atom::instance(ConceptId::THING, individual);
        let (property, top, ends) = match axiom {
            Axiom::ObjectPropertyAssertion(role, a, b) => {
                (role.property().0, ObjectPropertyId::TOP.0, [element(a), element(b)])
            }
            Axiom::DataPropertyAssertion(p, a, v) => {
                (p.0, DataPropertyId::TOP.0, [element(a), Atom::InRange(RangeId::LITERAL, v)])
            }
            _ => return vec![Atom::Entailed(axiom)],
        };
        let (property, top) = (Term::Name(property), Term::Name(top));
        if property == top {
            return ends.into();
        }
        let mut atoms = vec![Atom::Entailed(axiom)];
        if self.cx.scope.variable(property).is_some() {
            atoms.push(Atom::Compare(Comparison::NotEqual, property, top));
        }
        atoms
    }
}
