//! Rewrites a query so that `spareval` reads each basic graph pattern from its table of answers.
//!
//! A sorted table is a trie with one level a column. The pattern becomes a walk down that trie,
//! one triple `?cursor ?next ?column` a level, which is a binary search if the column is already
//! bound. Columns that the context binds come first, so that a join, an `OPTIONAL` or an `EXISTS`
//! costs a look-up for each row, not a scan.

use std::mem::take;

use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

use super::dataset::{self, Sources, Table};
use super::walk::{self, join, lateral};
use super::{intern_all, project};
use crate::Diagnostic;
use crate::model::Term;
use crate::model::vocabulary::{OWL, OWL_NAMED_INDIVIDUAL, RDF, RDFS, XSD};
use crate::query::atoms::{AtomKind, RdfForm, Sort, is_blank_variable, placeholder};
use crate::query::pattern::Translator;
use crate::query::regime::Graph;
use crate::query::selection::Selection;

/// What surrounds a pattern.
#[derive(Clone)]
struct Scope {
    /// The variables that may have values when the pattern is entered.
    bound: Vec<Variable>,
    /// Whether fewer answers here can only mean fewer answers to the query.
    monotone: bool,
}

impl Scope {
    fn after(&self, pattern: &GraphPattern) -> Self {
        Self { bound: [self.bound.clone(), walk::in_scope(pattern)].concat(), ..*self }
    }

    fn exact(&self) -> Self {
        Self { monotone: false, ..self.clone() }
    }
}

struct Compiler<'a> {
    translator: Translator<'a>,
    /// Under the RDF regimes, triples are matched against this as they are.
    graph: Option<&'a Graph>,
    sources: Sources,
}

/// `monotone` is false if even the whole query's rows are of no use unless all are there.
pub(super) fn compile(
    pattern: &mut GraphPattern,
    monotone: bool,
    translator: Translator<'_>,
    graph: Option<&Graph>,
) -> Result<Sources, Diagnostic> {
    let mut compiler = Compiler { translator, graph, sources: Sources::default() };
    compiler.pattern(pattern, &Scope { bound: Vec::new(), monotone })?;
    Ok(compiler.sources)
}

impl Compiler<'_> {
    fn pattern(&mut self, pattern: &mut GraphPattern, scope: &Scope) -> Result<(), Diagnostic> {
        use GraphPattern::*;
        if !scope.bound.is_empty() {
            minus_as_filter(pattern);
        }
        let mut inside = scope.clone();
        if matches!(
            pattern,
            Filter { .. } | Extend { .. } | LeftJoin { .. } | OrderBy { .. } | Group { .. }
        ) {
            inside = walk::parts(pattern).0.iter().fold(inside, |scope, part| scope.after(part));
        }
        let is_condition = matches!(pattern, Filter { .. } | LeftJoin { .. });
        for leaf in walk::parts(pattern).1.into_iter().flat_map(walk::leaves) {
            match leaf {
                Expression::Exists(test) => self.pattern(test, &inside.exact())?,
                Expression::NamedNode(iri) if is_condition => self.check(&iri.clone().into()),
                _ => {}
            }
        }
        match pattern {
            Bgp { .. } | Join { .. } => *pattern = self.join(take(pattern), scope)?,
            Path { subject, path, object } => {
                [&*subject, &*object].into_iter().for_each(|end| self.check(end));
                self.path(path, scope.monotone)?;
            }
            Values { bindings, .. } => {
                for value in bindings.iter().flatten().flatten() {
                    if let GroundTerm::NamedNode(iri) = value {
                        self.check(&iri.clone().into());
                    }
                }
            }
            LeftJoin { left, right, expression } if accepts_bindings(right) => {
                self.pattern(right, &scope.after(left).exact())?;
                self.pattern(left, scope)?;
                let (right, expression) = (take(right), expression.take());
                *pattern =
                    lateral(take(left), LeftJoin { left: Box::default(), right, expression });
            }
            LeftJoin { left, right, .. } | Minus { left, right } => {
                self.hashed(left, scope)?;
                self.hashed(right, &scope.exact())?;
            }
            Lateral { left, right } => {
                self.pattern(right, &scope.after(left))?;
                self.pattern(left, scope)?;
            }
            Group { inner, aggregates, .. } => {
                let mut visible = walk::in_scope(inner);
                visible.retain(|variable| !is_blank_variable(variable.as_str()));
                self.pattern(inner, &scope.exact())?;
                let whole_rows = AggregateExpression::CountSolutions { distinct: true };
                if aggregates.iter().any(|(_, aggregate)| *aggregate == whole_rows) {
                    **inner = project(take(inner), visible);
                }
            }
            Slice { inner, .. } => self.pattern(inner, &scope.exact())?,
            _ => {
                walk::parts(pattern).0.into_iter().try_for_each(|part| self.pattern(part, scope))?
            }
        }
        Ok(())
    }

    /// Compiles an operand of a hash join, which is evaluated once and on its own.
    fn hashed(&mut self, pattern: &mut GraphPattern, scope: &Scope) -> Result<(), Diagnostic> {
        self.pattern(pattern, scope)?;
        *pattern = opaque(take(pattern));
        Ok(())
    }

    /// Orders the operands so that each shares a variable with those before it where possible, and
    /// passes the bindings on to those that accept them.
    fn join(&mut self, pattern: GraphPattern, outer: &Scope) -> Result<GraphPattern, Diagnostic> {
        let mut operands = Vec::new();
        for operand in walk::conjuncts(pattern) {
            match operand {
                GraphPattern::Bgp { patterns } if self.graph.is_some() => {
                    operands.extend(
                        patterns
                            .into_iter()
                            .map(|triple| GraphPattern::Bgp { patterns: vec![triple] }),
                    );
                }
                other => operands.push(other),
            }
        }
        let (mut joined, mut scope) = (None, outer.clone());
        while let Some(best) =
            (0..operands.len()).min_by_key(|&at| cost(&operands[at], &scope.bound))
        {
            let mut operand = operands.remove(best);
            let (next, takes_bindings) = (scope.after(&operand), accepts_bindings(&operand));
            match &operand {
                GraphPattern::Bgp { patterns } => {
                    if let Some(walk) = self.basic(patterns, &scope)? {
                        operand = walk;
                    }
                }
                _ => self.pattern(&mut operand, if takes_bindings { &scope } else { outer })?,
            }
            joined = Some(match joined {
                None => operand,
                Some(left) if takes_bindings => lateral(left, operand),
                Some(left) => join(opaque(left), opaque(operand)),
            });
            scope = next;
        }
        Ok(joined.unwrap_or_default())
    }

    /// The walk that replaces a basic graph pattern, unless it can stay.
    fn basic(
        &mut self,
        triples: &[TriplePattern],
        scope: &Scope,
    ) -> Result<Option<GraphPattern>, Diagnostic> {
        if self.graph.is_some() || triples.is_empty() {
            triples.iter().flat_map(super::parts).for_each(|term| self.check(&term));
            return Ok(None);
        }
        let branches = self.translator.translate(&intern_all(triples, self.translator.terms()))?;
        let mut variables: Vec<_> = branches[0].columns().map(Variable::new_unchecked).collect();
        variables.sort_by_key(|variable| !scope.bound.contains(variable));
        let number = self.sources.tables.len();
        let cursor = |level: usize| Variable::new_unchecked(format!("_:{number}/{level}"));
        let mut columns: Vec<TermPattern> = variables.iter().cloned().map(Into::into).collect();
        if columns.is_empty() {
            columns.push(dataset::stay().into());
        }
        let steps = columns.into_iter().enumerate().map(|(level, object)| {
            let subject =
                if level == 0 { dataset::root(number).into() } else { cursor(level).into() };
            let predicate = cursor(level + 1).into();
            GraphPattern::Bgp { patterns: vec![TriplePattern { subject, predicate, object }] }
        });
        let selection = Selection { variables, branches, ..Selection::default() };
        self.sources.tables.push(Table { selection, monotone: scope.monotone });
        Ok(steps.reduce(lateral))
    }

    /// Makes a table for each predicate, and spells out the steps of length zero, for which
    /// `spareval` would ask for every triple there is.
    fn path(
        &mut self,
        path: &mut PropertyPathExpression,
        monotone: bool,
    ) -> Result<(), Diagnostic> {
        use PropertyPathExpression::*;
        let or_stay = |path| Alternative(Box::new(NamedNode(dataset::stay())), path);
        match path {
            NamedNode(iri) if self.graph.is_some() => self.check(&iri.clone().into()),
            NamedNode(iri) => self.edges(Some(iri), monotone)?,
            NegatedPropertySet(_) if self.graph.is_some() => {}
            NegatedPropertySet(_) => self.edges(None, monotone)?,
            Sequence(first, second) | Alternative(first, second) => {
                self.path(first, monotone)?;
                self.path(second, monotone)?;
            }
            Reverse(inner) | OneOrMore(inner) => self.path(inner, monotone)?,
            ZeroOrMore(inner) => {
                self.path(inner, monotone)?;
                *path = OneOrMore(Box::new(or_stay(inner.clone())));
            }
            ZeroOrOne(inner) => {
                self.path(inner, monotone)?;
                *path = or_stay(inner.clone());
            }
        }
        Ok(())
    }

    /// Provides the triples of one predicate, or of all.
    fn edges(&mut self, predicate: Option<&NamedNode>, monotone: bool) -> Result<(), Diagnostic> {
        let predicate = predicate.map(|iri| self.translator.terms().intern(iri.into()));
        if let Some((_, table)) =
            self.sources.edges.iter_mut().find(|(known, _)| *known == predicate)
        {
            table.monotone &= monotone;
            return Ok(());
        }
        let selection = triples(self.translator, None, predicate)?;
        self.sources.edges.push((predicate, Table { selection, monotone }));
        Ok(())
    }

    /// Warns of an IRI that no pattern can give.
    fn check(&self, term: &TermPattern) {
        let TermPattern::NamedNode(iri) = term else { return };
        let Translator { names, source, control, .. } = self.translator;
        let name = self.translator.terms().iri(iri.as_str());
        let is_standard = [OWL, RDF, RDFS, XSD].iter().any(|space| iri.as_str().starts_with(space));
        if !is_standard && !self.graph.is_some_and(|graph| graph.mentions(Term::Name(name))) {
            self.translator.check_name(name, Sort::Any.kinds());
        }
        // `owl:NamedIndividual` is mostly mentioned to be filtered out.
        if self.graph.is_none()
            && name != OWL_NAMED_INDIVIDUAL
            && AtomKind::in_rdf(RdfForm::Member(name)).is_some()
        {
            let class = names.prefixed(name);
            let message = format!(
                "`?x a ?c` gives the classes of individuals, never {class}; ask `?x a {class}` for that"
            );
            control.warn([source.note("declaration as a value", iri.as_str(), message)]);
        }
    }
}

/// The entailed triples with this subject and predicate, as rows of three columns.
pub(super) fn triples(
    translator: Translator<'_>,
    subject: Option<Term>,
    predicate: Option<Term>,
) -> Result<Selection, Diagnostic> {
    let columns = [("subject", subject), ("predicate", predicate), ("object", None)];
    let variable = |name| Term::Name(placeholder(translator.terms(), name));
    let mut branches =
        translator.translate(&[columns.map(|(name, fixed)| fixed.unwrap_or(variable(name)))])?;
    for branch in &mut branches {
        branch
            .constants
            .extend(columns.iter().filter_map(|&(name, fixed)| Some((name.to_owned(), fixed?))));
    }
    let variables = columns.iter().map(|&(name, _)| Variable::new_unchecked(name)).collect();
    Ok(Selection { variables, branches, ..Selection::default() })
}

/// A `MINUS` that is entered once for each row would read its whole right side each time. It is a
/// `NOT EXISTS` if every row on the left binds all shared variables, and every row on the right one.
fn minus_as_filter(pattern: &mut GraphPattern) {
    let GraphPattern::Minus { left, right } = pattern else { return };
    let (mut shared, on_left) = (walk::in_scope(right), walk::in_scope(left));
    shared.retain(|variable| on_left.contains(variable));
    let (left_binds, right_binds) = (walk::certain(left), walk::certain(right));
    if accepts_bindings(right)
        && shared.iter().all(|variable| left_binds.contains(variable))
        && shared.iter().any(|variable| right_binds.contains(variable))
    {
        let expr = Expression::Not(Box::new(Expression::Exists(take(right))));
        *pattern = GraphPattern::Filter { expr, inner: take(left) };
    }
}

/// Whether evaluating the pattern under some bindings gives just its join with them.
fn accepts_bindings(pattern: &GraphPattern) -> bool {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Path { .. } => true,
        Join { left, right } | Union { left, right } => {
            accepts_bindings(left) && accepts_bindings(right)
        }
        Filter { expr, inner } => {
            let certain = walk::certain(inner);
            accepts_bindings(inner) && walk::only_reads(expr, |read| certain.contains(read))
        }
        _ => false,
    }
}

/// Orders the candidates for the next operand of a join.
fn cost(operand: &GraphPattern, bound: &[Variable]) -> (bool, u8, usize) {
    let variables = walk::in_scope(operand);
    let free = variables.iter().filter(|variable| !bound.contains(variable)).count();
    let rank = match operand {
        GraphPattern::Values { .. } => 0,
        _ if !accepts_bindings(operand) => 1,
        GraphPattern::Path { .. } if variables.len() < 2 => 2,
        GraphPattern::Path { .. } => 4,
        _ => 3,
    };
    (free > 0 && free == variables.len(), rank, free)
}

/// Hides a pattern from the optimiser, which would enter it with bindings that its tables are not
/// sorted for. Each of its rows also passes through the dataset, so that a join can be stopped.
fn opaque(pattern: GraphPattern) -> GraphPattern {
    let stay = dataset::stay();
    let stay = TriplePattern {
        subject: stay.clone().into(),
        predicate: stay.clone().into(),
        object: stay.into(),
    };
    let inner = Box::new(lateral(pattern, GraphPattern::Bgp { patterns: vec![stay] }));
    GraphPattern::Slice { inner, start: 0, length: Some(usize::MAX) }
}
