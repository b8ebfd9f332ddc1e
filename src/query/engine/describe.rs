//! The lines of a plan.

use super::atom::{Atom, Sort};
use super::constraints::{Duty, Pass};
use super::context::Context;
use super::existential::Body;
use crate::model::*;
use crate::query::{Comparison, Variable, VariableId};
use crate::reasoner::Goal;
use crate::syntax::Names;
use crate::syntax::manchester::{write_axiom, write_concept};

/// Collects the lines, if a plan is wanted.
pub(super) struct Log<'a> {
    writer: Writer<'a>,
    lines: Option<Vec<String>>,
}

pub(super) struct Writer<'a> {
    cx: &'a Context<'a>,
    names: &'a Names,
    variables: &'a [Variable],
}

impl<'a> Log<'a> {
    pub(super) fn new(
        cx: &'a Context,
        names: &'a Names,
        variables: &'a [Variable],
        wanted: bool,
    ) -> Self {
        Self { writer: Writer { cx, names, variables }, lines: wanted.then(Vec::new) }
    }

    pub(super) fn into_lines(self) -> Vec<String> {
        self.lines.unwrap_or_default()
    }

    pub(super) fn line(&mut self, text: impl FnOnce(&Writer) -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(text(&self.writer));
        }
    }

    /// What became of the undistinguished variables.
    pub(super) fn rolled_up(&mut self, body: &Body, pass: &Pass) {
        for constraint in &pass.constraints[body.atoms.len()..] {
            let label = match constraint.duty {
                Duty::Own => "rolled up",
                Duty::Implied => "implied",
                Duty::Deferred { .. } => "decided for each tuple",
                Duty::Witness(_) => continue,
            };
            self.line(|writer| format!("{label}: {}", writer.atom(&constraint.atom)));
        }
    }

    /// One step of a join.
    pub(super) fn step(
        &mut self,
        pass: &Pass,
        bound: Option<VariableId>,
        used: &[usize],
        rows: usize,
    ) {
        self.line(|writer| {
            let atoms = writer.atoms(used.iter().map(|&at| &pass.constraints[at].atom));
            let step = match (bound.map(|variable| writer.variable(variable)), used) {
                (Some(variable), []) => format!("bind {variable} to everything of its kind"),
                (Some(variable), _) => format!("bind {variable} by {atoms}"),
                (None, []) => "drop repeated witnesses".into(),
                (None, _) => format!("test {atoms}"),
            };
            format!("{step}: {rows} left")
        });
    }

    /// One depth of a search through bindings.
    pub(super) fn bindings(
        &mut self,
        bound: &[VariableId],
        atoms: &[Atom],
        tried: usize,
        left: usize,
    ) {
        self.line(|writer| {
            let variables: Vec<_> =
                bound.iter().map(|&variable| writer.variable(variable)).collect();
            let step = match bound {
                [] => "test".into(),
                _ => format!("bind {} and test", variables.join(", ")),
            };
            format!("{step} {}: {tried} tested, {left} left", writer.atoms(atoms.iter()))
        });
    }
}

impl Writer<'_> {
    fn variable(&self, variable: VariableId) -> String {
        self.variables[variable.index()].to_string()
    }

    fn term(&self, term: Term) -> String {
        match (self.cx.scope.variable(term), term) {
            (Some(variable), _) => self.variable(variable),
            (None, Term::Name(name)) => self.names.display(name),
            (None, Term::Literal(literal)) => {
                format!("{:?}", self.cx.terms.literal(literal).lexical)
            }
        }
    }

    fn name(&self, name: NameId) -> String {
        self.term(Term::Name(name))
    }

    fn concept(&self, concept: ConceptId) -> String {
        match self.cx.terms.as_class(concept) {
            Some(class) => self.name(class.0),
            None => format!("({})", write_concept(self.names, concept)),
        }
    }

    fn role(&self, role: Role) -> String {
        let name = self.name(role.property().0);
        if role.is_inverse() { format!("(inverse {name})") } else { name }
    }

    fn argument(&self, argument: Argument) -> String {
        match argument {
            Argument::Variable(name) | Argument::Individual(IndividualId(name)) => self.name(name),
            Argument::Literal(literal) => self.term(literal.into()),
        }
    }

    fn link(&self, link: &RuleAtom) -> String {
        let predicate = match *link {
            RuleAtom::Class(concept, _) => self.concept(concept),
            RuleAtom::DataRange(..) => "InRange".into(),
            RuleAtom::ObjectProperty(role, ..) => self.role(role),
            RuleAtom::DataProperty(DataPropertyId(name), ..) | RuleAtom::BuiltIn(name, _) => {
                self.name(name)
            }
            RuleAtom::Same(..) => "SameAs".into(),
            RuleAtom::Different(..) => "DifferentFrom".into(),
        };
        let arguments: Vec<_> = link.arguments().into_iter().map(|x| self.argument(x)).collect();
        format!("{predicate}({})", arguments.join(", "))
    }

    fn axiom(&self, axiom: &Axiom) -> String {
        use Argument::{Individual, Literal};
        self.link(&match *axiom {
            Axiom::ClassAssertion(concept, a) => RuleAtom::Class(concept, Individual(a)),
            Axiom::ObjectPropertyAssertion(r, a, b) => {
                RuleAtom::ObjectProperty(r, Individual(a), Individual(b))
            }
            Axiom::DataPropertyAssertion(p, a, v) => {
                RuleAtom::DataProperty(p, Individual(a), Literal(v))
            }
            _ => return write_axiom(self.names, axiom),
        })
    }

    fn atoms<'b>(&self, atoms: impl Iterator<Item = &'b Atom>) -> String {
        atoms.map(|atom| self.atom(atom)).collect::<Vec<_>>().join(", ")
    }

    fn atom(&self, atom: &Atom) -> String {
        match *atom {
            Atom::Entailed(ref axiom) | Atom::Stated(ref axiom) => self.axiom(axiom),
            Atom::Strict(ref axiom) => format!("strictly {}", self.axiom(axiom)),
            Atom::Direct(ref axiom) => format!("directly {}", self.axiom(axiom)),
            Atom::Is(Sort::Entity(kind), term) => format!("{kind:?}({})", self.term(term)),
            Atom::Is(sort, term) => format!("{sort:?}({})", self.term(term)),
            Atom::Compare(how, left, right) => {
                format!("{} {} {}", self.term(left), symbol(how), self.term(right))
            }
            Atom::InRange(range, v) => self.link(&RuleAtom::DataRange(range, Argument::Literal(v))),
            Atom::Path(from, ref steps, to) => {
                let step = |&(role, concept): &(Role, ConceptId)| match concept {
                    ConceptId::THING => self.role(role),
                    _ => format!("{}[{}]", self.role(role), self.concept(concept)),
                };
                let steps: Vec<_> = steps.iter().map(step).collect();
                format!("({})({}, {})", steps.join(" o "), self.name(from.0), self.name(to.0))
            }
            Atom::Pattern(ref pattern) => {
                // Manchester syntax has no way to write a variable for a literal.
                let is_writable =
                    self.cx.scope.mentions(atom).iter().all(|(_, s)| *s != Sort::Literal);
                match pattern.goal(self.cx) {
                    Goal::Axiom(axiom) if is_writable => self.axiom(&axiom),
                    Goal::NonEmpty(concept) if is_writable => {
                        format!("some {}", self.concept(concept))
                    }
                    _ => {
                        let links: Vec<_> =
                            pattern.links.iter().map(|link| self.link(link)).collect();
                        format!("a match of {{{}}}", links.join(", "))
                    }
                }
            }
        }
    }
}

pub(super) fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Equal => "=",
        Comparison::NotEqual => "!=",
        Comparison::GreaterOrEqual => ">=",
        Comparison::Greater => ">",
    }
}
