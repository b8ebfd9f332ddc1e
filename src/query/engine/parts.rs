//! Queries made from a query, and its atoms as text, for explaining it.

use super::Table;
use super::atom::Atom;
use super::describe::symbol;
use super::scope::Scope;
use crate::model::*;
use crate::query::atoms::AtomKind;
use crate::query::{ConjunctiveQuery, Operand, Predicate, QueryAtom, Variable};
use crate::syntax::{Names, manchester};

/// Values for some variables. Each is known by its placeholder, which is the same in every query
/// that is made from one.
pub(crate) type Binding = Vec<(NameId, Term)>;

impl ConjunctiveQuery {
    /// The query with values in the place of some variables.
    pub(crate) fn bound(&self, terms: &Terms, binding: &Binding) -> Self {
        let scope = Scope::new(terms, self.variables.iter().map(|v| v.placeholder).collect());
        let value = |name| binding.iter().find(|(own, _)| *own == name).map(|&(_, term)| term);
        let row: Vec<_> = (self.variables.iter().map(|variable| variable.placeholder))
            .map(|name| value(name).unwrap_or(Term::Name(name)))
            .collect();
        let mut atoms = self.atoms.clone();
        for operand in atoms.iter_mut().flat_map(|atom| &mut atom.operands) {
            *operand = bind(&scope, *operand, &row);
        }
        let is_distinguished = |name: &str| {
            self.variables.iter().any(|variable| variable.distinguished && variable.name == name)
        };
        Self::from_atoms(terms, atoms, is_distinguished)
    }

    /// A query of other atoms over the same variables, less those that they do not mention.
    pub(crate) fn with_atoms(&self, terms: &Terms, atoms: Vec<QueryAtom>) -> Self {
        Self { variables: self.variables.clone(), atoms }.bound(terms, &Binding::new())
    }

    /// The query in which just these variables are distinguished.
    pub(crate) fn distinguishing(&self, chosen: impl Fn(&Variable) -> bool) -> Self {
        let mut query = self.clone();
        query.variables.iter_mut().for_each(|variable| variable.distinguished = chosen(variable));
        query
    }

    /// One row of this query's table.
    pub(crate) fn binding(&self, row: &[Term]) -> Binding {
        let columns = self.variables.iter().filter(|variable| variable.distinguished);
        columns.map(|variable| variable.placeholder).zip(row.iter().copied()).collect()
    }

    /// Whether more axioms can never take an answer away.
    pub(crate) fn is_monotone(&self) -> bool {
        use Predicate::*;
        let is_about_ignorance = |atom: &QueryAtom| {
            matches!(atom.predicate, DirectType | DirectSubClassOf | DirectSubPropertyOf)
                || matches!(atom.predicate, StrictSubClassOf | StrictSubPropertyOf)
        };
        !self.atoms.iter().any(is_about_ignorance)
    }

    /// An atom as the rule form writes it.
    pub(crate) fn write_atom(&self, names: &Names, atom: &QueryAtom) -> String {
        let write = |operand: &Operand| match *operand {
            Operand::Variable(variable) => self.variables[variable.index()].to_string(),
            Operand::Term(term) => manchester::write_term(names, term),
            Operand::Concept(concept) => format!("({})", manchester::write_concept(names, concept)),
            Operand::Range(range) => format!("({})", manchester::write_range(names, range)),
            Operand::Role(role) => format!("(inverse {})", names.display(role.property().0)),
        };
        let operands: Vec<_> = atom.operands.iter().map(write).collect();
        match (atom.predicate, &operands[..]) {
            (Predicate::Type, [x, class]) => format!("{class}({x})"),
            (Predicate::PropertyValue | Predicate::Annotation, [x, p, y]) => {
                format!("{p}({x}, {y})")
            }
            (Predicate::Compare(how), [x, y]) => format!("{x} {} {y}", symbol(how)),
            (other, _) => {
                let name = AtomKind::of(other).map_or("", |kind| kind.name);
                format!("{name}({})", operands.join(", "))
            }
        }
    }
}

fn bind(scope: &Scope, operand: Operand, row: &[Term]) -> Operand {
    let anyone = IndividualId(ClassId::THING.0);
    let axiom = match operand {
        Operand::Variable(variable) => return Operand::Term(row[variable.index()]),
        Operand::Concept(concept) => Axiom::ClassAssertion(concept, anyone),
        Operand::Role(role) => Axiom::ObjectPropertyAssertion(role, anyone, anyone),
        Operand::Term(_) | Operand::Range(_) => return operand,
    };
    match scope.bind(&Atom::Entailed(axiom), row) {
        Atom::Entailed(Axiom::ClassAssertion(concept, _)) => Operand::Concept(concept),
        Atom::Entailed(Axiom::ObjectPropertyAssertion(role, ..)) => Operand::Role(role),
        _ => operand,
    }
}

impl std::fmt::Display for Variable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", if self.name.starts_with("_:") { "" } else { "?" }, self.name)
    }
}

impl Table {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Term]> {
        (0..self.height).map(|index| &self.cells[index * self.width..][..self.width])
    }

    pub(crate) fn push(&mut self, row: &[Term]) {
        self.cells.extend(row);
        self.height += 1;
    }
}
