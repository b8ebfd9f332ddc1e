//! SWRL rules from their triples: <https://www.w3.org/submissions/SWRL/#5>.

use super::expressions::{Expressions, Result, malformed};
use crate::model::vocabulary::*;
use crate::model::{Argument, IndividualId, NameId, Rule, RuleAtom, Term};

impl Expressions<'_> {
    /// Both parts must be there, if only as empty lists: a rule that had lost one would say more.
    pub(super) fn rule(&mut self, node: NameId) -> Result<Rule> {
        Ok(Rule { body: self.atoms(node, SWRL_BODY)?, head: self.atoms(node, SWRL_HEAD)? })
    }

    fn atoms(&mut self, rule: NameId, part: NameId) -> Result<Vec<RuleAtom>> {
        let list = self.required(rule, part)?;
        Ok(self.list_of(list, Self::atom)?.into())
    }

    fn atom(&mut self, term: Term) -> Result<RuleAtom> {
        let node = self.name(term, "an atom")?;
        if let Some(built_in) = self.optional(node, SWRL_BUILTIN)? {
            let arguments = self.required(node, SWRL_ARGUMENTS)?;
            let arguments = self.list_of(arguments, Self::argument)?;
            return Ok(RuleAtom::BuiltIn(self.name(built_in, "a built-in")?, arguments.into()));
        }
        let first = self.required(node, SWRL_ARGUMENT1).and_then(|term| self.argument(term))?;
        if let Some(class) = self.optional(node, SWRL_CLASS_PREDICATE)? {
            return Ok(RuleAtom::Class(self.concept(class)?, first));
        }
        if let Some(range) = self.optional(node, SWRL_DATA_RANGE)? {
            return Ok(RuleAtom::DataRange(self.range(range)?, first));
        }
        let second = self.required(node, SWRL_ARGUMENT2).and_then(|term| self.argument(term))?;
        if self.graph.has_type(node, SWRL_SAME_INDIVIDUAL_ATOM) {
            return Ok(RuleAtom::Same(first, second));
        }
        if self.graph.has_type(node, SWRL_DIFFERENT_INDIVIDUALS_ATOM) {
            return Ok(RuleAtom::Different(first, second));
        }
        let property = self.required(node, SWRL_PROPERTY_PREDICATE)?;
        Ok(if self.is_data(property, || self.graph.has_type(node, SWRL_DATAVALUED_PROPERTY_ATOM)) {
            RuleAtom::DataProperty(self.data_property(property)?, first, second)
        } else {
            RuleAtom::ObjectProperty(self.role(property)?, first, second)
        })
    }

    fn argument(&mut self, term: Term) -> Result<Argument> {
        match term {
            Term::Literal(literal) => Ok(Argument::Literal(literal)),
            Term::Name(name) if self.kinds.is_variable(name) => Ok(Argument::Variable(name)),
            Term::Name(name) if name == RDF_NIL || self.is_expression(name) => {
                malformed("a rule has a list or an expression as an argument")
            }
            Term::Name(name) => Ok(Argument::Individual(IndividualId(name))),
        }
    }
}
