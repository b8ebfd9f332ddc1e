//! The values that a user gives to a query's variables.

use super::Source;
use super::conjunction::Parser;
use super::lexer::{Kind, Lexer};
use crate::model::Term;
use crate::query::atoms::{AtomKind, Sort};
use crate::query::engine::Binding;
use crate::query::{ConjunctiveQuery, Operand, VariableId};
use crate::syntax::Names;
use crate::{Control, Diagnostic, Warning};

impl Source {
    /// Reads pairs of a variable of this text's query and a name or a literal. Warnings go to the
    /// control.
    pub(crate) fn binding(
        &self,
        query: &ConjunctiveQuery,
        pairs: &[(String, String)],
        names: &Names,
        control: &Control,
    ) -> Result<Binding, Diagnostic> {
        let (_, names) = self.prologue(names);
        let (mut binding, mut warnings) = (Binding::new(), Vec::new());
        for (name, text) in pairs {
            let variable = find(query, name.trim().trim_start_matches(['?', '$']))?;
            let own = &query.variables[variable.index()];
            if binding.iter().any(|&(bound, _)| bound == own.placeholder) {
                return Err(Diagnostic::new(format!("{own} is bound twice")));
            }
            let term = value(text.trim(), sort(query, variable), &names, &mut warnings);
            let blame = |error: Diagnostic| format!("the value of {own}: {}", error.message);
            binding.push((own.placeholder, term.map_err(|error| Diagnostic::new(blame(error)))?));
        }
        control.warn(warnings);
        Ok(binding)
    }
}

fn find(query: &ConjunctiveQuery, name: &str) -> Result<VariableId, Diagnostic> {
    let position = query.variables.iter().position(|variable| variable.name == name);
    position.map(|at| VariableId(at as u32)).ok_or_else(|| {
        let known: Vec<_> = query.variables.iter().map(ToString::to_string).collect();
        let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        Diagnostic::new(format!("the query has no variable ?{name}; it has {known}"))
    })
}

/// The narrowest sort of the places in which the variable stands.
fn sort(query: &ConjunctiveQuery, variable: VariableId) -> Sort {
    let places = query.atoms.iter().flat_map(|atom| {
        atom.operands.iter().zip(AtomKind::of(atom.predicate).map_or(&[][..], |kind| kind.sorts))
    });
    let own = places.filter(|&(&operand, _)| operand == Operand::Variable(variable));
    own.map(|(_, &sort)| sort).min_by_key(|sort| sort.kinds().len()).unwrap_or(Sort::Any)
}

fn value(
    text: &str,
    sort: Sort,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Term, Diagnostic> {
    let mut parser = Parser::new(Lexer::new(text), names, warnings);
    if let Some(literal) = parser.literal()?
        && parser.lexer.peek().kind == Kind::End
    {
        return Ok(literal.into());
    }
    let is_bare_iri = text.contains("://") && !text.starts_with(['<', '\'', '"']);
    let text = if is_bare_iri { format!("<{text}>") } else { text.to_owned() };
    names.resolve(&text, sort.kinds(), warnings).map(Term::Name)
}
