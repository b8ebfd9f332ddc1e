//! Query text: telling the three languages apart, parsing them, and placing errors.

mod atom_form;
mod binding;
mod conjunction;
mod lexer;
mod literal;
mod sparql;
mod split;
mod syntax_error;

use std::thread;

use self::lexer::{Kind, Lexer, Token};
use super::BlankNodes;
use super::checks::check;
use super::selection::Selection;
use crate::syntax::Names;
use crate::{Control, Diagnostic, Error, Warning};

/// How deep brackets may nest.
const MAX_DEPTH: usize = 100;
/// How many operators and keywords a query may have. Planning SPARQL takes time quadratic in them.
const MAX_PARTS: usize = 4096;
/// How many of them any thread's stack is trusted with.
const FEW_PARTS: usize = 24;
/// Enough for the frames of an unoptimised build. It is address space, of which little is touched.
const STACK_PER_PART: usize = 256 << 10;

/// The text of one query, and the name of the file that it came from.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    text: String,
    origin: String,
}

pub(super) enum Parsed {
    /// The rule form or the atom form.
    Atoms {
        selection: Selection,
        boolean: bool,
    },
    Sparql(Box<spargebra::Query>),
}

impl Source {
    pub(crate) fn new(text: &str, origin: &str) -> Self {
        Self { text: text.trim_start_matches('\u{feff}').to_owned(), origin: origin.to_owned() }
    }

    /// The text after its declarations, and the names with its prefixes.
    fn prologue(&self, names: &Names) -> (Lexer<'_>, Names) {
        let (mut body, mut names) = (Lexer::new(&self.text), names.clone());
        while let Some((prefix, iri)) = body.declaration() {
            if let Some(prefix) = prefix {
                names = names.with_prefix(prefix.trim_end_matches(':'), iri);
            }
        }
        (body, names)
    }

    pub(super) fn parse(
        &self,
        names: &Names,
        blank_nodes: BlankNodes,
        control: &Control,
    ) -> Result<Parsed, Diagnostic> {
        self.check_brackets()?;
        let (body, names) = self.prologue(names);
        let mut warnings = Vec::new();
        let parser = conjunction::Parser::new(body, &names, &mut warnings);
        let parsed = if body.at_rule() {
            atom_form::rule(parser, blank_nodes)
        } else if atom_form::is_atom_form(body) {
            atom_form::select_or_ask(parser, blank_nodes)
        } else {
            sparql::parse(body, &names, &mut warnings).map(|query| Parsed::Sparql(Box::new(query)))
        };
        warnings.iter_mut().for_each(|warning| warning.diagnostic.file = Some(self.origin.clone()));
        control.warn(warnings);
        if let Ok(Parsed::Atoms { selection, .. }) = &parsed {
            let mut branches = selection.branches.iter();
            branches.try_for_each(|branch| check(&branch.query, &names, self, control))?;
        }
        parsed.map_err(|diagnostic| diagnostic.in_file(&self.origin))
    }

    /// Runs work whose recursion follows the shape of the query. A chain of `||` or `UNION` is as
    /// deep a tree as it is long, so a long query gets a thread with a stack to match.
    pub(super) fn with_stack<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let is_part = |token: &Token<'_>| match token.kind {
            Kind::Symbol => !token.closes() && !token.is_any(&["(", ",", "^^"]),
            Kind::Number => token.text.starts_with(['+', '-']),
            _ => token.is_bare_word() && !token.is_any(&["UNDEF", "true", "false"]),
        };
        let (mut parts, mut depth, mut deepest, mut in_values) = (0, 0, 0, false);
        for token in Lexer::new(&self.text).tokens() {
            in_values = token.is("VALUES") || in_values && !token.is("}");
            parts += usize::from(!in_values && is_part(&token));
            depth = token.depth_after(depth);
            deepest = deepest.max(depth.min(MAX_DEPTH));
            if parts > MAX_PARTS {
                let message = format!(
                    "the query has more than {MAX_PARTS} operators and keywords; list many values with VALUES or IN"
                );
                return Err(self.error(token.start, message).into());
            }
        }
        if parts + deepest <= FEW_PARTS {
            return work();
        }
        let stack = (parts + deepest + 64) * STACK_PER_PART;
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(stack).spawn_scoped(scope, work);
            let worker =
                worker.map_err(|e| self.error(0, format!("the query is too long: {e}")))?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// A problem at the first token at or after this offset.
    pub(super) fn error(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        let mut lexer = Lexer { text: &self.text, position: offset };
        while lexer.declaration().is_some() {}
        Diagnostic::new(message).at_offset(&self.text, lexer.peek().start).in_file(&self.origin)
    }

    pub(super) fn contains(&self, text: &str) -> bool {
        self.text.contains(text)
    }

    /// Where the text first has this keyword, variable or IRI; 0 if that cannot be told.
    pub(super) fn find(&self, what: &str) -> usize {
        let mut body = Lexer::new(&self.text);
        while body.declaration().is_some() {}
        let spells = |token: &Token<'_>| match (token.kind, token.text.split_once(':')) {
            (Kind::Iri, _) => token.text[1..token.text.len() - 1] == *what,
            (Kind::Word, Some((_, local))) if !local.is_empty() => {
                what.strip_suffix(local).is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
            }
            _ => token.is(what),
        };
        body.tokens().find(spells).map_or(0, |token| token.start)
    }

    /// Where the text first has a string that the message quotes; 0 if it has none.
    pub(super) fn find_quoted_by(&self, message: &str) -> usize {
        let is_quoted =
            |token: &Token<'_>| token.kind == Kind::Quoted && message.contains(token.text);
        Lexer::new(&self.text).tokens().find(is_quoted).map_or(0, |token| token.start)
    }

    /// A warning at the place that [`Self::find`] gives.
    pub(super) fn note(&self, kind: &'static str, what: &str, message: String) -> Warning {
        Warning::note(kind, self.error(self.find(what), message))
    }

    fn check_brackets(&self) -> Result<(), Diagnostic> {
        let mut open: Vec<Token<'_>> = Vec::new();
        for token in Lexer::new(&self.text).tokens() {
            let problem = if token.opens() {
                open.push(token);
                (open.len() > MAX_DEPTH)
                    .then(|| format!("brackets nest more than {MAX_DEPTH} deep"))
            } else if token.closes() {
                match open.pop().map(|opening| (opening.text, token.text)) {
                    Some(("(", ")") | ("{", "}") | ("[", "]")) => None,
                    Some((opening, closing)) => {
                        Some(format!("`{closing}` does not match the `{opening}` that is open"))
                    }
                    None => Some(format!("{} closes nothing", token.shown())),
                }
            } else {
                token.is_any(&["\"", "'"]).then(|| "this quote is never closed".to_owned())
            };
            if let Some(message) = problem {
                return Err(self.error(token.start, message));
            }
        }
        open.pop().map_or(Ok(()), |token| {
            Err(self.error(token.start, format!("this {} is never closed", token.shown())))
        })
    }
}
