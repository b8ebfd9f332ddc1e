//! What surrounds the atoms in the rule form and in the atom form.
//!
//! ```text
//! Q(?x, …) <- atoms
//! (SELECT [DISTINCT] (?x … | *) | ASK) [WHERE] { atoms } (OR [WHERE] { atoms })* [LIMIT n] [OFFSET n]
//! ```

use oxrdf::Variable;

use super::Parsed;
use super::conjunction::Parser;
use super::lexer::{Kind, Lexer, Token};
use crate::Diagnostic;
use crate::query::atoms::is_blank_variable;
use crate::query::outcome::Slice;
use crate::query::selection::{Branch, Selection};
use crate::query::{BlankNodes, ConjunctiveQuery};

pub(super) fn rule(mut parser: Parser<'_>, blanks: BlankNodes) -> Result<Parsed, Diagnostic> {
    parser.lexer.advance();
    let mut head = Vec::new();
    if parser.lexer.eat("(") {
        head = variables(&mut parser)?;
        if !parser.lexer.eat(")") {
            return Err(parser.expected("a variable or `)`"));
        }
    }
    parser.lexer.advance();
    let atoms = parser.conjunction()?;
    parser.lexer.eat(".");
    finish(&mut parser, "`,` or the end of the rule")?;
    let query = ConjunctiveQuery::from_atoms(parser.terms(), atoms, |name| {
        blanks == BlankNodes::Named || head.iter().any(|token| token.text[1..] == *name)
    });
    let branches = vec![query.into()];
    let variables = columns(&parser, &head, &branches)?;
    let boolean = head.is_empty();
    let slice = if boolean { Slice::default().at_most(1) } else { Slice::default() };
    Ok(Parsed::Atoms {
        selection: Selection { variables, branches, distinct: true, slice },
        boolean,
    })
}

/// Whether the first braces start with an atom. No SPARQL pattern does: there, a bare word before
/// a bracket is a keyword, and a term before a bracket starts a path, which holds no variable.
pub(super) fn is_atom_form(mut lexer: Lexer<'_>) -> bool {
    if !lexer.peek().is_any(&["SELECT", "ASK"]) {
        return false;
    }
    while !lexer.eat("{") && lexer.advance().kind != Kind::End {}
    let (first, second) = (lexer.peek(), lexer.skipped().peek());
    let keywords = ["FILTER", "BIND", "VALUES", "SELECT"];
    let takes_variable = lexer.skipped().skipped().peek().kind == Kind::Variable;
    second.is("(") && !first.is_any(&keywords) && (first.is_bare_word() || takes_variable)
}

pub(super) fn select_or_ask(
    mut parser: Parser<'_>,
    blanks: BlankNodes,
) -> Result<Parsed, Diagnostic> {
    let boolean = parser.lexer.advance().is("ASK");
    let distinct = parser.lexer.eat("DISTINCT");
    let everything = !boolean && parser.lexer.eat("*");
    let selected = if boolean || everything { Vec::new() } else { variables(&mut parser)? };
    if selected.is_empty() && !boolean && !everything {
        return Err(parser.expected("a variable or `*`"));
    }
    let mut branches = vec![group(&mut parser, blanks)?];
    while parser.lexer.eat("OR") {
        branches.push(group(&mut parser, blanks)?);
    }
    let slice = slice(&mut parser)?;
    finish(&mut parser, "`OR WHERE`, `LIMIT` or the end of the query")?;
    let variables =
        if everything { all_columns(&branches) } else { columns(&parser, &selected, &branches)? };
    let slice = if boolean { slice.at_most(1) } else { slice };
    Ok(Parsed::Atoms { selection: Selection { variables, branches, distinct, slice }, boolean })
}

fn group(parser: &mut Parser<'_>, blanks: BlankNodes) -> Result<Branch, Diagnostic> {
    parser.lexer.eat("WHERE");
    parser.expect("{")?;
    let atoms = parser.conjunction()?;
    parser.lexer.eat(".");
    if !parser.lexer.eat("}") {
        return Err(parser.expected("`,` or `}`"));
    }
    let is_distinguished = |name: &str| blanks == BlankNodes::Named || !is_blank_variable(name);
    Ok(ConjunctiveQuery::from_atoms(parser.terms(), atoms, is_distinguished).into())
}

fn slice(parser: &mut Parser<'_>) -> Result<Slice, Diagnostic> {
    let mut slice = Slice::default();
    while parser.lexer.peek().is_any(&["LIMIT", "OFFSET"]) {
        let keyword = parser.lexer.advance();
        let count = parser.lexer.peek().text.parse().map_err(|_| parser.expected("a count"))?;
        parser.lexer.advance();
        if keyword.is("LIMIT") {
            slice.limit = Some(count);
        } else {
            slice.offset = count;
        }
    }
    Ok(slice)
}

fn finish(parser: &mut Parser<'_>, expected: &str) -> Result<(), Diagnostic> {
    parser.lexer.eat(";");
    if parser.lexer.peek().kind == Kind::End { Ok(()) } else { Err(parser.expected(expected)) }
}

fn variables<'a>(parser: &mut Parser<'a>) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut variables: Vec<Token<'_>> = Vec::new();
    while parser.lexer.peek().kind == Kind::Variable {
        let variable = parser.lexer.advance();
        if variables.iter().any(|earlier| earlier.text[1..] == variable.text[1..]) {
            return Err(parser.error(variable, format!("{} is listed twice", variable.text)));
        }
        variables.push(variable);
        parser.lexer.eat(",");
    }
    Ok(variables)
}

fn columns(
    parser: &Parser<'_>,
    listed: &[Token<'_>],
    branches: &[Branch],
) -> Result<Vec<Variable>, Diagnostic> {
    let column = |&token: &Token<'_>| {
        let name = &token.text[1..];
        if branches.iter().flat_map(Branch::columns).any(|column| column == name) {
            Ok(Variable::new_unchecked(name))
        } else {
            Err(parser.error(token, format!("{} is asked for, but no atom uses it", token.text)))
        }
    };
    listed.iter().map(column).collect()
}

fn all_columns(branches: &[Branch]) -> Vec<Variable> {
    let mut variables: Vec<Variable> = Vec::new();
    for name in branches.iter().flat_map(Branch::columns) {
        if !is_blank_variable(name) && variables.iter().all(|known| known.as_str() != name) {
            variables.push(Variable::new_unchecked(name));
        }
    }
    variables
}
