//! Parses SPARQL with `spargebra`, after checking for what that parser cannot bear or explain.

use oxiri::Iri;
use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use super::lexer::{Kind, Lexer, Token};
use super::syntax_error;
use crate::query::atoms::{SDLE, Sort, is_blank_variable};
use crate::syntax::Names;
use crate::{Diagnostic, Warning};

const UPDATES: &[&str] =
    &["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD"];

/// The words of SPARQL that can stand without a bracket after them.
const KEYWORDS: &[&str] = &[
    "a",
    "AS",
    "ASC",
    "ASK",
    "BASE",
    "BIND",
    "BY",
    "CONSTRUCT",
    "DESC",
    "DESCRIBE",
    "DISTINCT",
    "EXISTS",
    "false",
    "FILTER",
    "FROM",
    "GRAPH",
    "GROUP",
    "HAVING",
    "IN",
    "LATERAL",
    "LIMIT",
    "MINUS",
    "NAMED",
    "NOT",
    "OFFSET",
    "OPTIONAL",
    "ORDER",
    "PREFIX",
    "REDUCED",
    "SELECT",
    "SEPARATOR",
    "SERVICE",
    "SILENT",
    "true",
    "UNDEF",
    "UNION",
    "VALUES",
    "WHERE",
];

/// `spargebra` parses the operands of these twice, so nesting them takes exponential time.
const PARSED_TWICE: &[&str] = &["!", "REGEX", "REPLACE", "SUBSTR", "GROUP_CONCAT"];
const MAX_DOUBLINGS: usize = 14;

pub(super) fn parse(
    body: Lexer<'_>,
    names: &Names,
    warnings: &mut Vec<Warning>,
) -> Result<Query, Diagnostic> {
    let at = |token: Token<'_>, message: String| {
        Diagnostic::new(message).at_offset(body.text, token.start)
    };
    let mut prefixes = vec![("sdle".to_owned(), SDLE.to_owned())];
    prefixes.extend(names.prefixes());
    if let Some((token, message)) = problem(body, &prefixes) {
        return Err(at(token, message));
    }
    let mut parser = SparqlParser::new();
    for (prefix, namespace) in prefixes.into_iter().filter(|(_, iri)| Iri::parse(&**iri).is_ok()) {
        parser = parser.with_prefix(prefix, namespace).unwrap_or_default();
    }
    let expanded = Expanded::new(body, names).map_err(|(token, message)| at(token, message))?;
    let mut query = parser.clone().parse_query(&expanded.text).map_err(|_| {
        let (offset, message) = syntax_error::explain(&expanded.text, &parser);
        Diagnostic::new(message).at_offset(body.text, expanded.original(offset))
    })?;
    if let Query::Select { pattern, .. } = &mut query {
        for (token, message) in tidy_projection(pattern, body) {
            warnings.push(Warning::note("unbound variable", at(token, message)));
        }
    }
    Ok(query)
}

fn problem<'a>(body: Lexer<'a>, prefixes: &[(String, String)]) -> Option<(Token<'a>, String)> {
    let first = body.peek();
    if first.is_any(UPDATES) {
        let name = first.text.to_ascii_uppercase();
        return Some((first, format!("{name} is a SPARQL update, and updates are not supported")));
    }
    if !first.is_any(&["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"]) {
        let message = if first.is_any(&["PREFIX", "@prefix"]) {
            "a prefix is declared as `PREFIX name: <iri>`".to_owned()
        } else {
            let forms = "SELECT, ASK, CONSTRUCT, DESCRIBE or a rule such as `Q(?x) <- Person(?x)`";
            format!("expected {forms}, found {}", first.shown())
        };
        return Some((first, message));
    }
    unknown_prefix(body, prefixes).or_else(|| exponential(body)).or_else(|| missing_as(body))
}

fn unknown_prefix<'a>(body: Lexer<'a>, known: &[(String, String)]) -> Option<(Token<'a>, String)> {
    let mut names = body.tokens().filter(|t| t.kind == Kind::Word && !is_blank_variable(t.text));
    names.find_map(|token| {
        let (prefix, _) = token.text.split_once(':')?;
        let distance = |known: &str| strsim::damerau_levenshtein(known, prefix);
        let nearest = known.iter().map(|(known, _)| known).min_by_key(|known| distance(known))?;
        (nearest != prefix).then(|| {
            let hint = if distance(nearest) <= 1 {
                format!("write `{nearest}:` or ")
            } else {
                String::new()
            };
            (
                token,
                format!("the prefix `{prefix}:` is not declared; {hint}add `PREFIX {prefix}: <…>`"),
            )
        })
    })
}

fn exponential(body: Lexer<'_>) -> Option<(Token<'_>, String)> {
    // The bracket depth of each such operator whose operand is still being read.
    let (mut open, mut depth) = (Vec::new(), 0);
    body.tokens().find_map(|token| {
        depth = token.depth_after(depth);
        if token.is_any(PARSED_TWICE) {
            open.push(depth);
        } else if token.kind == Kind::Symbol && !token.opens() {
            open.retain(|&started| started < depth);
        }
        (open.len() > MAX_DOUBLINGS)
            .then(|| (token, format!("{} is nested more than {MAX_DOUBLINGS} deep", token.shown())))
    })
}

/// Finds `SELECT COUNT(?x)`.
fn missing_as(mut lexer: Lexer<'_>) -> Option<(Token<'_>, String)> {
    // While a projection is being read: how deep in its brackets.
    let mut depth = None;
    loop {
        let token = lexer.advance();
        depth = match depth {
            _ if token.kind == Kind::End => return None,
            _ if token.is("SELECT") => Some(0_usize),
            Some(0) if token.is_any(&["WHERE", "{"]) => None,
            Some(0)
                if token.kind == Kind::Word && lexer.peek().is("(") && !token.is_any(KEYWORDS) =>
            {
                let name = token.text;
                return Some((token, format!("give the result a name: `({name}(…) AS ?name)`")));
            }
            depth => depth.map(|depth| token.depth_after(depth)),
        };
    }
}

/// The text with its bare local names replaced by IRIs.
struct Expanded {
    text: String,
    /// Where each replacement ends, in the new text and in the old.
    ends: Vec<(usize, usize)>,
}

impl Expanded {
    fn new<'a>(mut lexer: Lexer<'a>, names: &Names) -> Result<Self, (Token<'a>, String)> {
        let mut expanded = Self { text: String::new(), ends: Vec::new() };
        let mut copied = 0;
        while lexer.peek().kind != Kind::End {
            let token = lexer.advance();
            if !token.is_bare_word() || lexer.peek().is("(") || is_keyword(token, lexer) {
                continue;
            }
            let name = names.resolve(token.text, Sort::Any.kinds(), &mut Vec::new());
            let name =
                name.map_err(|error| (token, misspelt_keyword(token).unwrap_or(error.message)))?;
            let iri = names.ontology().terms().name(name);
            expanded.text.extend([&lexer.text[copied..token.start], "<", iri, ">"]);
            copied = token.end();
            expanded.ends.push((expanded.text.len(), copied));
        }
        expanded.text.push_str(&lexer.text[copied..]);
        Ok(expanded)
    }

    fn original(&self, offset: usize) -> usize {
        let last = self.ends.iter().rev().find(|&&(new, _)| new <= offset);
        last.map_or(offset, |&(new, old)| offset - new + old)
    }
}

/// `Order` and `Group` are also common names of classes.
fn is_keyword(word: Token<'_>, after: Lexer<'_>) -> bool {
    if word.is_any(&["ORDER", "GROUP"]) {
        return after.peek().is("BY");
    }
    // `SELECT?x` and `LIMIT10` need no space, and only `a` itself is case-sensitive.
    let letters = word.text.trim_end_matches(|c: char| c.is_ascii_digit());
    word.text != "A" && word.is_any(KEYWORDS) || ["LIMIT", "OFFSET"].contains(&letters)
}

fn misspelt_keyword(word: Token<'_>) -> Option<String> {
    let is_near = |keyword: &&&str| {
        keyword.len() > 3
            && strsim::damerau_levenshtein(keyword, &word.text.to_ascii_uppercase()) <= 1
    };
    let keyword = KEYWORDS.iter().find(is_near)?;
    Some(match *keyword {
        "ORDER" | "GROUP" => format!("unexpected {}; did you mean {keyword} BY?", word.shown()),
        _ => format!("unexpected {}; did you mean {keyword}?", word.shown()),
    })
}

/// Puts the columns of `SELECT *` in the order of the text, and finds those that nothing binds.
fn tidy_projection<'a>(pattern: &mut GraphPattern, body: Lexer<'a>) -> Vec<(Token<'a>, String)> {
    let (inner, variables) = match pattern {
        GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } => return tidy_projection(inner, body),
        GraphPattern::Project { inner, variables } => (inner, variables),
        _ => return Vec::new(),
    };
    let mention = |name: &str| {
        body.tokens().find(|token| token.kind == Kind::Variable && token.text[1..] == *name)
    };
    if body.tokens().find(|token| !token.is_bare_word()).is_some_and(|token| token.is("*")) {
        variables
            .sort_by_cached_key(|variable| mention(variable.as_str()).map(|token| token.start));
    }
    let mut unbound = variables.clone();
    inner.on_in_scope_variable(|bound| unbound.retain(|variable| variable != bound));
    let warning =
        |token: Token<'a>| (token, format!("{} is selected, but nothing binds it", token.text));
    unbound.iter().filter_map(|variable| mention(variable.as_str())).map(warning).collect()
}
