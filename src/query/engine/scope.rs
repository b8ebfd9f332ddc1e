//! Variables as placeholders inside atoms: finding them, and replacing them.
//!
//! A row holds one term for each variable. An unbound variable holds its own placeholder, so
//! applying a partial row leaves it in place.

use hashbrown::HashMap;

use super::atom::{Atom, Sort};
use super::pattern::{Pattern, map_arguments};
use crate::model::*;
use crate::query::VariableId;

/// The variables of one query.
pub(super) struct Scope<'a> {
    pub(super) terms: &'a Terms,
    placeholders: Vec<NameId>,
    variables: HashMap<Term, VariableId>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(terms: &'a Terms, placeholders: Vec<NameId>) -> Self {
        let mut scope = Self { terms, placeholders, variables: HashMap::new() };
        for variable in scope.all() {
            scope.variables.insert(Term::Name(scope.name(variable)), variable);
            scope.variables.insert(Term::Literal(scope.literal(variable)), variable);
        }
        scope
    }

    pub(super) fn len(&self) -> usize {
        self.placeholders.len()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.len() as u32).map(VariableId)
    }

    /// What stands for the variable in the place of a name.
    pub(super) fn name(&self, variable: VariableId) -> NameId {
        self.placeholders[variable.index()]
    }

    /// What stands for the variable in the place of a literal.
    pub(super) fn literal(&self, variable: VariableId) -> LiteralId {
        self.terms.typed("", DatatypeId(self.name(variable)))
    }

    pub(super) fn variable(&self, term: Term) -> Option<VariableId> {
        self.variables.get(&term).copied()
    }

    /// The row that binds nothing.
    pub(super) fn unbound(&self) -> Vec<Term> {
        self.placeholders.iter().copied().map(Term::Name).collect()
    }

    pub(super) fn bind(&self, atom: &Atom, row: &[Term]) -> Atom {
        let map = |_, term| self.variable(term).map_or(term, |variable| row[variable.index()]);
        Rename { terms: self.terms, map }.atom(atom)
    }

    /// Each occurrence of a variable, with the sort of its position.
    pub(super) fn mentions(&self, atom: &Atom) -> Vec<(VariableId, Sort)> {
        let mut found = Vec::new();
        let map = |sort, term| {
            found.extend(self.variable(term).map(|variable| (variable, sort)));
            term
        };
        Rename { terms: self.terms, map }.atom(atom);
        found
    }

    /// The variables of an atom, sorted. Those that a pattern quantifies are not among them.
    pub(super) fn variables(&self, atom: &Atom) -> Vec<VariableId> {
        let mut variables: Vec<_> = self.mentions(atom).into_iter().map(|(v, _)| v).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub(super) fn concept_variables(&self, concept: ConceptId) -> Vec<VariableId> {
        self.variables(&Atom::Entailed(Axiom::SubClassOf(concept, ConceptId::THING)))
    }
}

/// Rebuilds an atom with each term replaced. A replacement that cannot stand in the position, such
/// as a literal for a name, is ignored.
struct Rename<'a, F> {
    terms: &'a Terms,
    map: F,
}

impl<F: FnMut(Sort, Term) -> Term> Rename<'_, F> {
    fn name(&mut self, sort: Sort, name: NameId) -> NameId {
        match (self.map)(sort, Term::Name(name)) {
            Term::Name(other) => other,
            Term::Literal(_) => name,
        }
    }

    fn literal(&mut self, literal: LiteralId) -> LiteralId {
        match (self.map)(Sort::Literal, Term::Literal(literal)) {
            Term::Literal(other) => other,
            Term::Name(_) => literal,
        }
    }

    fn individual(&mut self, individual: IndividualId) -> IndividualId {
        IndividualId(self.name(Sort::INDIVIDUAL, individual.0))
    }

    fn data(&mut self, property: DataPropertyId) -> DataPropertyId {
        DataPropertyId(self.name(Sort::DATA_PROPERTY, property.0))
    }

    fn role(&mut self, role: Role) -> Role {
        let named =
            Role::new(ObjectPropertyId(self.name(Sort::OBJECT_PROPERTY, role.property().0)));
        if role.is_inverse() { named.inverse() } else { named }
    }

    fn each<T: Copy>(&mut self, items: &[T], step: fn(&mut Self, T) -> T) -> Box<[T]> {
        items.iter().map(|&item| step(self, item)).collect()
    }

    fn range(&mut self, id: RangeId) -> RangeId {
        let range = match self.terms[id] {
            Range::Datatype(name) => Range::Datatype(DatatypeId(self.name(Sort::DATATYPE, name.0))),
            Range::And(ref all) => Range::And(self.each(all, Self::range)),
            Range::Or(ref all) => Range::Or(self.each(all, Self::range)),
            Range::Not(inner) => Range::Not(self.range(inner)),
            Range::OneOf(_) | Range::Restriction(..) => return id,
        };
        if range == self.terms[id] { id } else { self.terms.range(range) }
    }

    fn concept(&mut self, id: ConceptId) -> ConceptId {
        use Concept::*;
        let concept = match self.terms[id] {
            Class(class) => Class(ClassId(self.name(Sort::CLASS, class.0))),
            And(ref all) => And(self.each(all, Self::concept)),
            Or(ref all) => Or(self.each(all, Self::concept)),
            Not(inner) => Not(self.concept(inner)),
            OneOf(ref all) => OneOf(self.each(all, Self::individual)),
            Some(r, c) => Some(self.role(r), self.concept(c)),
            All(r, c) => All(self.role(r), self.concept(c)),
            HasValue(r, a) => HasValue(self.role(r), self.individual(a)),
            HasSelf(r) => HasSelf(self.role(r)),
            Min(n, r, c) => Min(n, self.role(r), self.concept(c)),
            Max(n, r, c) => Max(n, self.role(r), self.concept(c)),
            Exact(n, r, c) => Exact(n, self.role(r), self.concept(c)),
            DataSome(p, d) => DataSome(self.data(p), self.range(d)),
            DataAll(p, d) => DataAll(self.data(p), self.range(d)),
            DataHasValue(p, v) => DataHasValue(self.data(p), self.literal(v)),
            DataMin(n, p, d) => DataMin(n, self.data(p), self.range(d)),
            DataMax(n, p, d) => DataMax(n, self.data(p), self.range(d)),
            DataExact(n, p, d) => DataExact(n, self.data(p), self.range(d)),
        };
        if concept == self.terms[id] { id } else { self.terms.concept(concept) }
    }

    /// Covers the axioms that a query can ask about.
    fn axiom(&mut self, axiom: &Axiom) -> Axiom {
        use Axiom::*;
        match *axiom {
            SubClassOf(c, d) => SubClassOf(self.concept(c), self.concept(d)),
            EquivalentClasses(ref all) => EquivalentClasses(self.each(all, Self::concept)),
            DisjointClasses(ref all) => DisjointClasses(self.each(all, Self::concept)),
            SubObjectPropertyOf(r, s) => SubObjectPropertyOf(self.role(r), self.role(s)),
            EquivalentObjectProperties(ref all) => {
                EquivalentObjectProperties(self.each(all, Self::role))
            }
            DisjointObjectProperties(ref all) => {
                DisjointObjectProperties(self.each(all, Self::role))
            }
            InverseObjectProperties(r, s) => InverseObjectProperties(self.role(r), self.role(s)),
            ObjectPropertyDomain(r, c) => ObjectPropertyDomain(self.role(r), self.concept(c)),
            ObjectPropertyRange(r, c) => ObjectPropertyRange(self.role(r), self.concept(c)),
            Characteristic(which, r) => Characteristic(which, self.role(r)),
            SubDataPropertyOf(p, q) => SubDataPropertyOf(self.data(p), self.data(q)),
            EquivalentDataProperties(ref all) => {
                EquivalentDataProperties(self.each(all, Self::data))
            }
            DisjointDataProperties(ref all) => DisjointDataProperties(self.each(all, Self::data)),
            DataPropertyDomain(p, c) => DataPropertyDomain(self.data(p), self.concept(c)),
            DataPropertyRange(p, d) => DataPropertyRange(self.data(p), self.range(d)),
            FunctionalDataProperty(p) => FunctionalDataProperty(self.data(p)),
            _ => self.assertion(axiom),
        }
    }

    fn assertion(&mut self, axiom: &Axiom) -> Axiom {
        use Axiom::*;
        match *axiom {
            SameIndividual(ref all) => SameIndividual(self.each(all, Self::individual)),
            DifferentIndividuals(ref all) => DifferentIndividuals(self.each(all, Self::individual)),
            ClassAssertion(c, a) => ClassAssertion(self.concept(c), self.individual(a)),
            ObjectPropertyAssertion(r, a, b) => {
                ObjectPropertyAssertion(self.role(r), self.individual(a), self.individual(b))
            }
            NegativeObjectPropertyAssertion(r, a, b) => {
                let (a, b) = (self.individual(a), self.individual(b));
                NegativeObjectPropertyAssertion(self.role(r), a, b)
            }
            DataPropertyAssertion(p, a, v) => {
                DataPropertyAssertion(self.data(p), self.individual(a), self.literal(v))
            }
            NegativeDataPropertyAssertion(p, a, v) => {
                NegativeDataPropertyAssertion(self.data(p), self.individual(a), self.literal(v))
            }
            _ => axiom.clone(),
        }
    }

    fn annotation(&mut self, axiom: &Axiom) -> Axiom {
        use Axiom::*;
        const PROPERTY: Sort = Sort::ANNOTATION_PROPERTY;
        match *axiom {
            AnnotationAssertion(p, subject, value) => AnnotationAssertion(
                self.name(PROPERTY, p),
                self.name(Sort::Annotated, subject),
                (self.map)(Sort::Annotated, value),
            ),
            SubAnnotationPropertyOf(p, q) => {
                SubAnnotationPropertyOf(self.name(PROPERTY, p), self.name(PROPERTY, q))
            }
            AnnotationPropertyDomain(p, name) => {
                AnnotationPropertyDomain(self.name(PROPERTY, p), self.name(Sort::Annotated, name))
            }
            AnnotationPropertyRange(p, name) => {
                AnnotationPropertyRange(self.name(PROPERTY, p), self.name(Sort::Annotated, name))
            }
            _ => axiom.clone(),
        }
    }

    fn argument(&mut self, argument: Argument) -> Argument {
        match argument {
            Argument::Variable(_) => argument,
            Argument::Individual(individual) => Argument::Individual(self.individual(individual)),
            Argument::Literal(literal) => Argument::Literal(self.literal(literal)),
        }
    }

    fn link(&mut self, link: &RuleAtom) -> RuleAtom {
        let link = match *link {
            RuleAtom::Class(c, x) => RuleAtom::Class(self.concept(c), x),
            RuleAtom::DataRange(d, x) => RuleAtom::DataRange(self.range(d), x),
            RuleAtom::ObjectProperty(r, x, y) => RuleAtom::ObjectProperty(self.role(r), x, y),
            RuleAtom::DataProperty(p, x, y) => RuleAtom::DataProperty(self.data(p), x, y),
            _ => link.clone(),
        };
        map_arguments(&link, |argument| self.argument(argument))
    }

    fn atom(&mut self, atom: &Atom) -> Atom {
        match *atom {
            Atom::Entailed(ref axiom) => Atom::Entailed(self.axiom(axiom)),
            Atom::Strict(ref axiom) => Atom::Strict(self.axiom(axiom)),
            Atom::Direct(ref axiom) => Atom::Direct(self.axiom(axiom)),
            Atom::Stated(ref axiom) => Atom::Stated(self.annotation(axiom)),
            Atom::Is(sort, term) => Atom::Is(sort, (self.map)(sort, term)),
            Atom::Compare(how, left, right) => {
                Atom::Compare(how, (self.map)(Sort::Any, left), (self.map)(Sort::Any, right))
            }
            Atom::InRange(range, value) => Atom::InRange(self.range(range), self.literal(value)),
            Atom::Path(from, ref steps, to) => {
                let steps = steps.iter().map(|&(r, c)| (self.role(r), self.concept(c))).collect();
                Atom::Path(self.individual(from), steps, self.individual(to))
            }
            Atom::Pattern(ref pattern) => Atom::Pattern(Pattern {
                links: pattern.links.iter().map(|link| self.link(link)).collect(),
            }),
        }
    }
}
