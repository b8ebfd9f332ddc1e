//! The parts of patterns and expressions.

use oxrdf::Variable;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// The patterns and the expressions directly inside a pattern.
pub(super) fn parts(pattern: &mut GraphPattern) -> (Vec<&mut GraphPattern>, Vec<&mut Expression>) {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Path { .. } | Values { .. } => (Vec::new(), Vec::new()),
        Join { left, right }
        | Lateral { left, right }
        | Union { left, right }
        | Minus { left, right } => (vec![left, right], Vec::new()),
        LeftJoin { left, right, expression } => {
            (vec![left, right], expression.iter_mut().collect())
        }
        Filter { inner, expr: expression } | Extend { inner, expression, .. } => {
            (vec![inner], vec![expression])
        }
        OrderBy { inner, expression } => {
            let keys = expression
                .iter_mut()
                .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key);
            (vec![inner], keys.collect())
        }
        Group { inner, aggregates, .. } => {
            let arguments = aggregates.iter_mut().filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            });
            (vec![inner], arguments.collect())
        }
        Graph { inner, .. }
        | Service { inner, .. }
        | Project { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. } => (vec![inner], Vec::new()),
    }
}

/// The constants, variables, `BOUND`s and `EXISTS` in an expression.
pub(super) fn leaves(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression::*;
    let (mut pending, mut leaves) = (vec![expression], Vec::new());
    while let Some(expression) = pending.pop() {
        match expression {
            Or(a, b)
            | And(a, b)
            | Equal(a, b)
            | SameTerm(a, b)
            | Greater(a, b)
            | GreaterOrEqual(a, b)
            | Less(a, b)
            | LessOrEqual(a, b)
            | Add(a, b)
            | Subtract(a, b)
            | Multiply(a, b)
            | Divide(a, b) => pending.extend([&mut **b, &mut **a]),
            UnaryPlus(a) | UnaryMinus(a) | Not(a) => pending.push(a),
            If(a, b, c) => pending.extend([&mut **c, &mut **b, &mut **a]),
            In(a, list) => pending.extend(list.iter_mut().chain([&mut **a])),
            Coalesce(list) | FunctionCall(_, list) => pending.extend(list),
            leaf => leaves.push(leaf),
        }
    }
    leaves
}

/// The patterns of the `EXISTS` in an expression.
fn tests(expression: &mut Expression) -> impl Iterator<Item = &mut GraphPattern> {
    leaves(expression).into_iter().filter_map(|leaf| match leaf {
        Expression::Exists(pattern) => Some(&mut **pattern),
        _ => None,
    })
}

/// The patterns directly inside a pattern, those of `EXISTS` included.
pub(super) fn children(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    let (mut patterns, expressions) = parts(pattern);
    patterns.extend(expressions.into_iter().flat_map(tests));
    patterns
}

/// Whether the expression has no `EXISTS`, and all its variables pass the test.
pub(super) fn only_reads(expression: &Expression, accept: impl Fn(&Variable) -> bool) -> bool {
    leaves(&mut expression.clone()).into_iter().all(|leaf| match leaf {
        Expression::Variable(variable) | Expression::Bound(variable) => accept(variable),
        Expression::Exists(_) => false,
        _ => true,
    })
}

/// The variables that a solution may bind, each once.
pub(super) fn in_scope(pattern: &GraphPattern) -> Vec<Variable> {
    let (mut seen, mut variables) = (hashbrown::HashSet::new(), Vec::new());
    pattern.on_in_scope_variable(|variable| {
        if seen.insert(variable) {
            variables.push(variable.clone());
        }
    });
    variables
}

/// Variables that every solution binds; not always all of them.
pub(super) fn certain(pattern: &GraphPattern) -> Vec<Variable> {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Path { .. } => in_scope(pattern),
        Join { left, right } => [certain(left), certain(right)].concat(),
        Union { left, right } => {
            let right = certain(right);
            certain(left).into_iter().filter(|variable| right.contains(variable)).collect()
        }
        Filter { inner, .. } | Extend { inner, .. } | LeftJoin { left: inner, .. } => {
            certain(inner)
        }
        _ => Vec::new(),
    }
}

/// The operands of a tree of joins, from left to right.
pub(super) fn conjuncts(pattern: GraphPattern) -> Vec<GraphPattern> {
    let (mut pending, mut conjuncts) = (vec![pattern], Vec::new());
    while let Some(pattern) = pending.pop() {
        match pattern {
            GraphPattern::Join { left, right } => pending.extend([*right, *left]),
            other => conjuncts.push(other),
        }
    }
    conjuncts
}

pub(super) fn join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Join { left: Box::new(left), right: Box::new(right) }
}

pub(super) fn lateral(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Lateral { left: Box::new(left), right: Box::new(right) }
}
