//! A list of atoms, as the rule form and the atom form write it.
//!
//! ```text
//! atom := Keyword(operand, …) | class(operand) | property(operand, operand)
//!       | operand Keyword operand | operand comparison operand
//! ```

use super::lexer::{Kind, Lexer, Token};
use crate::model::{EntityKind, NameId, ObjectPropertyId, Role, Term, Terms};
use crate::query::atoms::{self, AtomKind, Sort};
use crate::query::{Comparison, Operand, Predicate, QueryAtom};
use crate::syntax::{Names, manchester};
use crate::{Diagnostic, Warning};

const CONNECTIVES: &[&str] = &[",", "∧", "^", "&&", "&"];

const COMPARISONS: &[(&str, Comparison)] = &[
    ("!=", Comparison::NotEqual),
    ("≠", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    ("≤", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("≥", Comparison::GreaterOrEqual),
    ("==", Comparison::Equal),
    ("=", Comparison::Equal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

/// Reads atoms in which variables are still placeholders.
pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    names: &'a Names,
    warnings: &'a mut Vec<Warning>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(lexer: Lexer<'a>, names: &'a Names, warnings: &'a mut Vec<Warning>) -> Self {
        Self { lexer, names, warnings }
    }

    pub(super) fn terms(&self) -> &'a Terms {
        self.names.ontology().terms()
    }

    pub(super) fn error(&self, token: Token<'_>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at_offset(self.lexer.text, token.start)
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let found = self.lexer.peek();
        self.error(found, format!("expected {what}, found {}", found.shown()))
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Diagnostic> {
        if self.lexer.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// One or more atoms.
    pub(super) fn conjunction(&mut self) -> Result<Vec<QueryAtom>, Diagnostic> {
        let mut atoms = vec![self.checked_atom()?];
        while CONNECTIVES.iter().any(|connective| self.lexer.eat(connective)) {
            if self.lexer.peek().is("}") {
                break;
            }
            atoms.push(self.checked_atom()?);
        }
        Ok(atoms)
    }

    fn checked_atom(&mut self) -> Result<QueryAtom, Diagnostic> {
        let first = self.lexer.peek();
        let atom = self.atom().map_err(|error| self.with_atom_hint(error, first))?;
        if let Some((_, message)) = atoms::wrong_value(self.names, &atom) {
            self.warnings.push(Warning::note("wrong kind of value", self.error(first, message)));
        }
        Ok(atom)
    }

    fn atom(&mut self) -> Result<QueryAtom, Diagnostic> {
        let first = self.lexer.peek();
        if first.kind == Kind::End || first.kind == Kind::Symbol && !first.is("(") {
            return Err(self.expected("an atom"));
        }
        let is_inverse = first.is("inverse") && self.at_inverse_atom();
        let after = skip_operand(if is_inverse { self.lexer.skipped() } else { self.lexer });
        if !after.peek().is("(") {
            return self.infix(after.peek());
        }
        let arity = arity(after);
        let keyword = AtomKind::named(first.text);
        match (keyword, arity) {
            (Some(kind), _) if kind.sorts.len() == arity => {
                self.warn_if_hidden(first, arity);
                self.lexer.advance();
                let operands = self.arguments(kind.sorts)?;
                Ok(self.atom_of(kind.predicate, operands))
            }
            (Some(kind), _) if !self.is_entity(first, arity) => {
                let (name, wanted) = (kind.name, kind.sorts.len());
                let plural = if wanted == 1 { "" } else { "s" };
                Err(self
                    .error(first, format!("{name} takes {wanted} argument{plural}, not {arity}")))
            }
            (_, 1) => {
                let class =
                    if first.is("(") { self.bracketed_class() } else { self.term(Sort::Range) }?;
                let subject = self.arguments(&[Sort::Individual])?[0];
                Ok(self.atom_of(Predicate::Type, vec![subject, class]))
            }
            (_, 2) => self.property_atom(),
            _ => Err(self.error(
                first,
                format!(
                    "a class takes one argument and a property two, but {} has {arity}",
                    first.shown()
                ),
            )),
        }
    }

    /// Tells `inverse p(?x, ?y)` and `inverse(p)(?x, ?y)` from a property that is called `inverse`.
    fn at_inverse_atom(&self) -> bool {
        skip_operand(self.lexer.skipped()).peek().is("(")
    }

    /// If the atom's own name is what went wrong, it may be a misspelt keyword.
    fn with_atom_hint(&self, mut error: Diagnostic, first: Token<'_>) -> Diagnostic {
        let place = self.error(first, "");
        if (place.line, place.column) == (error.line, error.column) {
            error.message.push_str(&nearest_atom(first.text));
        }
        error
    }

    /// Whether the word also names a class (with one argument) or a property (with two).
    fn is_entity(&self, word: Token<'_>, arity: usize) -> bool {
        let sort = match arity {
            1 => Sort::Class,
            2 => Sort::Property,
            _ => return false,
        };
        sort.kinds().iter().any(|&kind| self.names.is(word.text, kind))
    }

    fn warn_if_hidden(&mut self, keyword: Token<'_>, arity: usize) {
        if self.is_entity(keyword, arity) {
            let message = format!(
                "{} is read as the SPARQL-DL atom; for the ontology's own, give it a prefix",
                keyword.shown()
            );
            self.warnings.push(Warning::note("atom hides a name", self.error(keyword, message)));
        }
    }

    fn property_atom(&mut self) -> Result<QueryAtom, Diagnostic> {
        let property = self.property()?;
        let is_annotation = self.is_annotation(property);
        let sorts = if is_annotation { [Sort::Any; 2] } else { [Sort::Individual, Sort::Value] };
        let ends = self.arguments(&sorts)?;
        Ok(self.atom_of(Predicate::PropertyValue, vec![ends[0], property, ends[1]]))
    }

    fn is_annotation(&self, property: Operand) -> bool {
        matches!(property, Operand::Term(Term::Name(name))
            if atoms::is_annotation_property(self.names, name))
    }

    fn atom_of(&self, predicate: Predicate, operands: Vec<Operand>) -> QueryAtom {
        let annotates = predicate == Predicate::PropertyValue && self.is_annotation(operands[1]);
        QueryAtom { predicate: if annotates { Predicate::Annotation } else { predicate }, operands }
    }

    fn infix(&mut self, operator: Token<'_>) -> Result<QueryAtom, Diagnostic> {
        if let Some(kind) = AtomKind::named(operator.text).filter(|kind| kind.sorts.len() == 2) {
            let left = self.operand(kind.sorts[0])?;
            self.expect(operator.text)?;
            let right = self.operand(kind.sorts[1])?;
            return Ok(self.atom_of(kind.predicate, vec![left, right]));
        }
        // The lexer may have taken `<` for the start of an IRI or an arrow.
        let found = COMPARISONS.iter().find(|(symbol, _)| operator.text.starts_with(symbol));
        let Some(&(symbol, comparison)) = found else {
            let message = format!("expected `(` or a comparison, found {}", operator.shown());
            return Err(self.error(operator, message));
        };
        let left = self.term(Sort::Value)?;
        self.lexer.position = operator.start + symbol.len();
        let operands = vec![left, self.term(Sort::Value)?];
        Ok(QueryAtom { predicate: Predicate::Compare(comparison), operands })
    }

    fn arguments(&mut self, sorts: &[Sort]) -> Result<Vec<Operand>, Diagnostic> {
        let mut operands = Vec::new();
        for &sort in sorts {
            self.expect(if operands.is_empty() { "(" } else { "," })?;
            operands.push(self.operand(sort)?);
        }
        self.expect(")")?;
        Ok(operands)
    }

    fn operand(&mut self, sort: Sort) -> Result<Operand, Diagnostic> {
        let after = self.lexer.skipped().peek();
        let stands_alone = after.kind == Kind::End
            || after.kind == Kind::Symbol && !after.opens()
            || AtomKind::named(after.text).is_some();
        match sort {
            Sort::Property => self.property(),
            Sort::Class | Sort::Range if self.lexer.peek().opens() || !stands_alone => {
                self.expression(sort)
            }
            _ => self.term(sort),
        }
    }

    fn expression(&mut self, sort: Sort) -> Result<Operand, Diagnostic> {
        let Lexer { text, position } = self.lexer;
        let (operand, end) = if sort == Sort::Range && self.at_data_range() {
            let (range, end) = manchester::parse_range(text, position, self.names, self.warnings)?;
            (Operand::Range(range), end)
        } else {
            let (class, end) =
                manchester::parse_concept(text, position, self.names, self.warnings)?;
            (atoms::class_operand(self.terms(), class), end)
        };
        self.lexer.position = end;
        Ok(operand)
    }

    /// Goes by the first name or literal of the expression.
    fn at_data_range(&self) -> bool {
        let first = self.lexer.tokens().find(|token| !token.is_any(&["(", "{", "not"]));
        first.is_some_and(|first| {
            let is = |kind| self.names.is(first.text, kind);
            let is_literal = first.kind == Kind::Number
                || first.text.starts_with('"')
                || matches!(first.text, "true" | "false");
            (is_literal || is(EntityKind::Datatype))
                && !is(EntityKind::Individual)
                && !is(EntityKind::Class)
        })
    }

    fn bracketed_class(&mut self) -> Result<Operand, Diagnostic> {
        self.expect("(")?;
        let class = self.operand(Sort::Range)?;
        self.expect(")")?;
        Ok(class)
    }

    fn property(&mut self) -> Result<Operand, Diagnostic> {
        if self.lexer.eat("(") {
            let property = self.property()?;
            self.expect(")")?;
            return Ok(property);
        }
        let after = self.lexer.skipped();
        let is_name = after.peek().is_any(&[",", ")"]) || after.peek().is("(") && arity(after) == 2;
        if is_name || !self.lexer.eat("inverse") {
            return self.term(Sort::Property);
        }
        let bracketed = self.lexer.eat("(");
        let name = self.name(&[EntityKind::ObjectProperty])?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(Operand::Role(Role::new(ObjectPropertyId(name)).inverse()))
    }

    /// A variable, a name or, where the sort allows it, a literal.
    fn term(&mut self, sort: Sort) -> Result<Operand, Diagnostic> {
        let takes_literal = matches!(sort, Sort::Value | Sort::Any);
        if takes_literal && let Some(literal) = self.literal()? {
            return Ok(Operand::Term(Term::Literal(literal)));
        }
        let is_label = self.lexer.peek().kind == Kind::Quoted;
        let name = self.name(sort.kinds()).map_err(|mut error| {
            if takes_literal && is_label {
                error.message.push_str("; a string takes double quotes");
            }
            error
        })?;
        Ok(Operand::Term(Term::Name(name)))
    }

    /// A name of one of these kinds, or the placeholder of a variable.
    pub(super) fn name(&mut self, kinds: &[EntityKind]) -> Result<NameId, Diagnostic> {
        let token = self.lexer.peek();
        let name = match token.kind {
            Kind::Variable => atoms::placeholder(self.terms(), &token.text[1..]),
            Kind::Word if atoms::is_blank_variable(token.text) => {
                atoms::placeholder(self.terms(), token.text)
            }
            Kind::Word | Kind::Iri | Kind::Number => self.resolve(token, kinds)?,
            Kind::Quoted if token.text.starts_with('\'') => self.resolve(token, kinds)?,
            _ => return Err(self.expected("a name or a variable")),
        };
        self.lexer.advance();
        Ok(name)
    }

    fn resolve(&mut self, token: Token<'_>, kinds: &[EntityKind]) -> Result<NameId, Diagnostic> {
        let mut warnings = Vec::new();
        let name = self.names.resolve(token.text, kinds, &mut warnings);
        for warning in warnings {
            let diagnostic = self.error(token, warning.diagnostic.message);
            self.warnings.push(Warning { diagnostic, ..warning });
        }
        name.map_err(|error| self.error(token, error.message))
    }
}

/// The lexer after one token, one literal or one pair of brackets.
fn skip_operand(mut lexer: Lexer<'_>) -> Lexer<'_> {
    let mut depth = 0_usize;
    loop {
        let token = lexer.advance();
        depth = token.depth_after(depth);
        let next = lexer.peek();
        let continues = depth > 0 || token.is("^^") || next.is("^^") || next.kind == Kind::Language;
        if !continues || next.kind == Kind::End {
            return lexer;
        }
    }
}

/// How many arguments are in the brackets that come next.
fn arity(lexer: Lexer<'_>) -> usize {
    let mut lexer = lexer.skipped();
    let mut count = usize::from(!lexer.peek().closes());
    while !lexer.peek().closes() && lexer.peek().kind != Kind::End {
        count += usize::from(lexer.peek().is(","));
        lexer = skip_operand(lexer);
    }
    count
}

/// A hint to append to an error, if the word is nearly the name of an atom.
fn nearest_atom(word: &str) -> String {
    let word = word.to_ascii_lowercase();
    let distance = |name: &str| strsim::damerau_levenshtein(&word, &name.to_ascii_lowercase());
    let nearest = atoms::atom_names().min_by_key(|name| distance(name));
    let near = nearest.filter(|name| (1..=name.len() / 4).contains(&distance(name)));
    near.map_or(String::new(), |name| format!("; or is it the atom `{name}`?"))
}
