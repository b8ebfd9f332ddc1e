//! The SWRL built-ins: <https://www.w3.org/submissions/SWRL/#8>.
//!
//! Most are functions whose result is the first argument. An argument of the wrong type makes a
//! built-in false, as it does an opaque one, of which nothing is known.

mod math;
mod string;
mod time;

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::value::{Value, compare};
use crate::model::{LiteralId, Terms};

const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
/// For a built-in that takes any number of arguments.
const ANY: usize = usize::MAX;

/// A supported SWRL built-in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltIn {
    /// The least and the greatest number of arguments.
    arity: (usize, usize),
    kind: Kind,
}

type Function = fn(&[Value]) -> Option<Value>;

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Holds or not, once every argument has a value.
    Test(fn(&[Value]) -> Option<bool>),
    /// The first argument is a function of the others.
    Function(Function),
    /// Also, any one missing operand follows from its position, the result and the other operands.
    Invertible(Function, fn(usize, &Value, &[Value]) -> Option<Value>),
    /// Also, all operands follow from the result.
    Composite(Function, fn(&Value) -> Option<Vec<Value>>),
    /// The first argument is any of several results; the others are read as text.
    Text(fn(&[String]) -> Option<Vec<Value>>),
}

impl BuiltIn {
    pub(crate) fn from_iri(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(SWRLB)?;
        let families = [comparison, math::built_in, string::built_in, time::built_in];
        let (min, max, kind) = families.into_iter().find_map(|family| family(name))?;
        Some(Self { arity: (min, max), kind })
    }

    pub(crate) fn takes(self, arguments: usize) -> bool {
        (self.arity.0..=self.arity.1).contains(&arguments)
    }

    /// Whether it can be evaluated when just the marked arguments have values.
    pub(crate) fn can_evaluate(self, bound: &[bool]) -> bool {
        let missing = bound.iter().filter(|&&is_bound| !is_bound).count();
        self.takes(bound.len())
            && match self.kind {
                Kind::Test(_) => missing == 0,
                Kind::Invertible(..) => missing <= 1,
                Kind::Composite(..) if bound[0] => true,
                _ => !bound[1..].contains(&false),
            }
    }

    /// Every way to fill in the missing arguments so that the built-in holds, as whole tuples.
    pub(crate) fn evaluate(
        self,
        terms: &Terms,
        arguments: &[Option<LiteralId>],
    ) -> Vec<Vec<LiteralId>> {
        let complete = |values: Vec<Value>| {
            let pairs = arguments.iter().zip(values);
            pairs.map(|(given, value)| given.unwrap_or_else(|| value.literal(terms))).collect()
        };
        self.tuples(terms, arguments).into_iter().flatten().map(complete).collect()
    }

    fn tuples(self, terms: &Terms, arguments: &[Option<LiteralId>]) -> Option<Vec<Vec<Value>>> {
        self.takes(arguments.len()).then_some(())?;
        let value = |literal| Value::of(terms, literal);
        let given = arguments.iter().map(|own| own.map_or(Some(None), |l| value(l).map(Some)));
        let given: Vec<_> = given.collect::<Option<_>>()?;
        let operands: Vec<_> = given[1..].iter().flatten().cloned().collect();
        let missing = given[1..].iter().position(Option::is_none);
        let tuple = |result: Value, operands: &[Value]| [&[result], operands].concat();
        let mut tuples = match (self.kind, missing) {
            (Kind::Test(test), None) => {
                let all = tuple(given[0].clone()?, &operands);
                return test(&all)?.then(|| vec![all]);
            }
            (Kind::Text(results), None) => {
                let texts = arguments[1..].iter().flatten().map(|&own| terms.literal(own).lexical);
                let results = results(&texts.map(String::from).collect::<Vec<_>>())?;
                results.into_iter().map(|result| tuple(result, &operands)).collect()
            }
            (
                Kind::Function(apply) | Kind::Invertible(apply, _) | Kind::Composite(apply, _),
                None,
            ) => {
                vec![tuple(apply(&operands)?, &operands)]
            }
            (Kind::Invertible(apply, invert), Some(position)) => {
                let mut operands = operands;
                operands.insert(position, invert(position, given[0].as_ref()?, &operands)?);
                vec![tuple(apply(&operands)?, &operands)]
            }
            (Kind::Composite(_, split), Some(_)) => {
                let whole = given[0].clone()?;
                vec![tuple(whole.clone(), &split(&whole)?)]
            }
            _ => return None,
        };
        let agrees = |(given, found): (&Option<Value>, &Value)| {
            given
                .as_ref()
                .is_none_or(|given| given == found || compare(given, found) == Some(Equal))
        };
        tuples.retain(|tuple| tuple.len() >= given.len() && given.iter().zip(tuple).all(agrees));
        Some(tuples)
    }
}

fn comparison(name: &str) -> Option<(usize, usize, Kind)> {
    fn is(values: &[Value], orders: &[Ordering]) -> Option<bool> {
        Some(orders.contains(&compare(&values[0], &values[1])?))
    }
    fn not(value: &Value) -> Option<Value> {
        let Value::Boolean(truth) = value else { return None };
        Some(Value::Boolean(!truth))
    }
    let kind = match name {
        "equal" => Kind::Invertible(|v| Some(v[0].clone()), |_, result, _| Some(result.clone())),
        "notEqual" => {
            Kind::Test(|v| Some(!v.iter().any(Value::is_opaque) && is(v, &[Equal]) != Some(true)))
        }
        "lessThan" => Kind::Test(|v| is(v, &[Less])),
        "lessThanOrEqual" => Kind::Test(|v| is(v, &[Less, Equal])),
        "greaterThan" => Kind::Test(|v| is(v, &[Greater])),
        "greaterThanOrEqual" => Kind::Test(|v| is(v, &[Greater, Equal])),
        "booleanNot" => Kind::Invertible(|v| not(&v[0]), |_, result, _| not(result)),
        _ => return None,
    };
    Some((2, 2, kind))
}
