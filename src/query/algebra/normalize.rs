//! Brings the triples that belong together into one basic graph pattern.
//!
//! The parser cuts a group at each path, `VALUES` and `BIND`. A blank node can only match an
//! unnamed element if all its triples are answered at once, so the pieces are put together again
//! wherever that keeps the meaning.

use std::mem::take;

use hashbrown::{HashMap, HashSet};
use oxrdf::{BlankNode, Variable};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{TermPattern, TriplePattern};

use super::{intern_all, walk};
use crate::Diagnostic;
use crate::model::Terms;
use crate::query::atoms::is_blank_variable;
use crate::query::pattern::{MAX_OPEN, open_predicates};
use crate::query::text::Source;

/// The parser names `[]` and the results of aggregates with up to 32 random digits.
const GENERATED_LABEL: usize = 20;

#[derive(Default)]
pub(super) struct Blanks {
    /// Those in more than one pattern or path.
    pub(super) shared: HashSet<String>,
    /// Those in more than one pattern, in the order of the query.
    pub(super) split: Vec<String>,
    in_pattern: HashSet<String>,
}

pub(super) fn normalize(
    pattern: &mut GraphPattern,
    source: &Source,
    terms: &Terms,
) -> Result<Blanks, Diagnostic> {
    rename(pattern, &mut HashMap::new()).map_err(|(keyword, why)| {
        source.error(source.find(keyword), format!("{keyword} is not supported: {why}"))
    })?;
    number_generated(pattern, source, &mut HashMap::new());
    merge(pattern);
    let mut blanks = Blanks::default();
    blanks.collect(pattern, terms);
    Ok(blanks)
}

/// Turns blank nodes into variables, and fails on the keywords that are not supported.
fn rename(
    pattern: &mut GraphPattern,
    renamed: &mut HashMap<BlankNode, Variable>,
) -> Result<(), (&'static str, &'static str)> {
    let ends = match pattern {
        GraphPattern::Service { .. } => return Err(("SERVICE", "owlq never uses the network")),
        GraphPattern::Graph { .. } => {
            return Err(("GRAPH", "all files are merged, so there are no named graphs"));
        }
        GraphPattern::Bgp { patterns } => patterns
            .iter_mut()
            .flat_map(|triple| [&mut triple.subject, &mut triple.object])
            .collect(),
        GraphPattern::Path { subject, object, .. } => vec![subject, object],
        _ => Vec::new(),
    };
    for end in ends {
        let TermPattern::BlankNode(blank) = end else { continue };
        let name = match blank.as_str() {
            label if label.len() < GENERATED_LABEL => format!("_:{label}"),
            _ => format!("_:[{}]", renamed.len() + 1),
        };
        *end = renamed.entry(blank.clone()).or_insert(Variable::new_unchecked(name)).clone().into();
    }
    walk::children(pattern).into_iter().try_for_each(|child| rename(child, renamed))
}

/// Numbers the variables that the parser made up. The optimiser sorts operands by their hash, so
/// random names would make the order of the rows random.
fn number_generated(
    pattern: &mut GraphPattern,
    source: &Source,
    numbers: &mut HashMap<Variable, usize>,
) {
    let mut number = |variable: &mut Variable| {
        let name = variable.as_str();
        if name.len() >= GENERATED_LABEL && !source.contains(name) {
            let next = numbers.len();
            let number = numbers.entry(variable.clone()).or_insert(next);
            *variable = Variable::new_unchecked(format!("#{number}"));
        }
    };
    match pattern {
        GraphPattern::Extend { variable, .. } => number(variable),
        GraphPattern::Project { variables, .. } => variables.iter_mut().for_each(&mut number),
        GraphPattern::Group { variables, aggregates, .. } => {
            variables
                .iter_mut()
                .chain(aggregates.iter_mut().map(|(name, _)| name))
                .for_each(&mut number);
        }
        _ => {}
    }
    for leaf in walk::parts(pattern).1.into_iter().flat_map(walk::leaves) {
        if let Expression::Variable(variable) = leaf {
            number(variable);
        }
    }
    walk::children(pattern).into_iter().for_each(|child| number_generated(child, source, numbers));
}

fn merge(pattern: &mut GraphPattern) {
    if matches!(pattern, GraphPattern::Join { .. }) {
        let mut operands = walk::conjuncts(take(pattern));
        operands.iter_mut().for_each(merge);
        *pattern = merged_join(operands);
    } else {
        walk::children(pattern).into_iter().for_each(merge);
    }
}

fn merged_join(mut operands: Vec<GraphPattern>) -> GraphPattern {
    let movable = (0..operands.len()).find(|&position| can_move_out(position, &operands));
    if let Some(position) = movable
        && let GraphPattern::Extend { inner, variable, expression } = take(&mut operands[position])
    {
        operands.splice(position..=position, walk::conjuncts(*inner));
        return GraphPattern::Extend {
            inner: Box::new(merged_join(operands)),
            variable,
            expression,
        };
    }
    let (mut triples, mut others) = (Vec::new(), Vec::new());
    for operand in operands {
        match operand {
            GraphPattern::Bgp { patterns } => triples.extend(patterns),
            other => others.push(other),
        }
    }
    let merged = (!triples.is_empty()).then_some(GraphPattern::Bgp { patterns: triples });
    merged.into_iter().chain(others).reduce(walk::join).unwrap_or_default()
}

/// Whether a `BIND` separates the triples of a blank node, and can follow the join instead:
/// `Join(Extend(P, v, e), Q) = Extend(Join(P, Q), v, e)` if Q binds neither `v` nor anything that
/// `e` reads and P may leave unbound.
fn can_move_out(position: usize, operands: &[GraphPattern]) -> bool {
    let GraphPattern::Extend { inner, variable, expression } = &operands[position] else {
        return false;
    };
    let others = operands.iter().enumerate().filter(|&(other, _)| other != position);
    let outside: Vec<_> = others.flat_map(|(_, other)| walk::in_scope(other)).collect();
    let certain = walk::certain(inner);
    certain.iter().any(|blank| is_blank_variable(blank.as_str()) && outside.contains(blank))
        && !outside.contains(variable)
        && walk::only_reads(expression, |read| certain.contains(read) || !outside.contains(read))
}

impl Blanks {
    fn collect(&mut self, pattern: &mut GraphPattern, terms: &Terms) {
        if let GraphPattern::Bgp { patterns } = pattern
            && let Some(split) = split_open(patterns, terms)
        {
            *pattern = split;
        }
        let is_path = match pattern {
            GraphPattern::Bgp { .. } => false,
            GraphPattern::Path { .. } => true,
            _ => {
                return walk::children(pattern)
                    .into_iter()
                    .for_each(|child| self.collect(child, terms));
            }
        };
        let names = walk::in_scope(pattern).into_iter().map(Variable::into_string);
        for name in names.filter(|name| is_blank_variable(name)) {
            let again = !is_path && !self.in_pattern.insert(name.clone());
            if again && !self.split.contains(&name) {
                self.split.push(name.clone());
            }
            if again || is_path {
                self.shared.insert(name);
            }
        }
    }
}

/// Gives each triple with an open predicate a pattern of its own, if there are too many of them.
fn split_open(triples: &[TriplePattern], terms: &Terms) -> Option<GraphPattern> {
    let interned = intern_all(triples, terms);
    let open = open_predicates(terms, &interned);
    let surplus = open.get(MAX_OPEN..).filter(|surplus| !surplus.is_empty())?;
    let (mut kept, mut alone) = (Vec::new(), Vec::new());
    for (triple, [_, predicate, _]) in triples.iter().cloned().zip(interned) {
        if surplus.contains(&predicate) {
            alone.push(GraphPattern::Bgp { patterns: vec![triple] });
        } else {
            kept.push(triple);
        }
    }
    Some(alone.into_iter().fold(GraphPattern::Bgp { patterns: kept }, walk::join))
}
