//! The math built-ins. They are exact unless an operand is a floating-point number.

use super::{ANY, Kind};
use crate::datatypes::value::{Number, Precision, Value};

/// The size beyond which a power is taken in floating point.
const MAX_POWER_BITS: u64 = 1 << 16;

pub(super) fn built_in(name: &str) -> Option<(usize, usize, Kind)> {
    let unary = |function| (2, 2, Kind::Function(function));
    let binary = |function| (3, 3, Kind::Function(function));
    Some(match name {
        "add" => (2, ANY, Kind::Invertible(add, |_, sum, rest| subtract(sum, &add(rest)?))),
        "subtract" => (3, 3, Kind::Invertible(|v| subtract(&v[0], &v[1]), unsubtract)),
        "multiply" => (2, ANY, Kind::Function(multiply)),
        "divide" => binary(|v| apply(&v[0], &v[1], Number::divide, |a, b| a / b)),
        "integerDivide" => {
            binary(|v| Some(Value::Number(quotient(&exact(&v[0])?, &exact(&v[1])?)?)))
        }
        "mod" => {
            binary(|v| apply(&v[0], &v[1], |a, b| Some(a - &(b * &quotient(a, b)?)), |a, b| a % b))
        }
        "pow" => binary(|v| power(&v[0], &v[1])),
        "unaryPlus" => (2, 2, Kind::Invertible(|v| plus(&v[0]), |_, result, _| plus(result))),
        "unaryMinus" => (2, 2, Kind::Invertible(|v| minus(&v[0]), |_, result, _| minus(result))),
        "abs" => unary(|v| map(&v[0], Number::abs, f64::abs)),
        "ceiling" => unary(|v| map(&v[0], Number::ceil, f64::ceil)),
        "floor" => unary(|v| map(&v[0], Number::floor, f64::floor)),
        "round" => unary(|v| through_exact(&v[0], |number| Some(round(number)))),
        "roundHalfToEven" => (2, 3, Kind::Function(round_half_to_even)),
        "sin" => unary(|v| inexact(&v[0], f64::sin)),
        "cos" => unary(|v| inexact(&v[0], f64::cos)),
        "tan" => unary(|v| inexact(&v[0], f64::tan)),
        _ => return None,
    })
}

/// The exact value of a finite number of any type.
pub(super) fn exact(value: &Value) -> Option<Number> {
    match value {
        Value::Number(number) => Some(number.clone()),
        _ => Number::from_f64(value.to_float(Precision::Double)?),
    }
}

/// To the nearest integer, and a half upward.
pub(super) fn round(number: &Number) -> Number {
    let below = number.floor();
    if number - &below >= &number.ceil() - number { number.ceil() } else { below }
}

fn apply(
    first: &Value,
    second: &Value,
    exactly: fn(&Number, &Number) -> Option<Number>,
    roughly: fn(f64, f64) -> f64,
) -> Option<Value> {
    let Some(precision) = Value::common_precision([first, second]) else {
        return exactly(&exact(first)?, &exact(second)?).map(Value::Number);
    };
    Some(Value::float(precision, roughly(first.to_float(precision)?, second.to_float(precision)?)))
}

fn map(value: &Value, exactly: fn(&Number) -> Number, roughly: fn(f64) -> f64) -> Option<Value> {
    match value {
        Value::Number(number) => Some(Value::Number(exactly(number))),
        Value::Float(precision, rank) => {
            Some(Value::float(*precision, roughly(precision.value(*rank))))
        }
        _ => None,
    }
}

/// Rounds a number of any type by a function on exact numbers.
fn through_exact(value: &Value, round: impl Fn(&Number) -> Option<Number>) -> Option<Value> {
    match (value, exact(value)) {
        (&Value::Float(precision, rank), Some(number)) => {
            Some(Value::float(precision, round(&number)?.to_f64().copysign(precision.value(rank))))
        }
        (_, Some(number)) => round(&number).map(Value::Number),
        (_, None) => plus(value),
    }
}

fn inexact(value: &Value, function: impl Fn(f64) -> f64) -> Option<Value> {
    Some(Value::float(Precision::Double, function(value.to_float(Precision::Double)?)))
}

fn plus(value: &Value) -> Option<Value> {
    map(value, Number::clone, |float| float)
}

fn minus(value: &Value) -> Option<Value> {
    map(value, |number| -number, |float| -float)
}

fn add(values: &[Value]) -> Option<Value> {
    let zero = Value::Number(Number::ZERO);
    values.iter().try_fold(zero, |sum, value| apply(&sum, value, |a, b| Some(a + b), |a, b| a + b))
}

fn multiply(values: &[Value]) -> Option<Value> {
    let one = Value::Number(Number::ONE);
    values.iter().try_fold(one, |all, value| apply(&all, value, |a, b| Some(a * b), |a, b| a * b))
}

fn subtract(first: &Value, second: &Value) -> Option<Value> {
    apply(first, second, |a, b| Some(a - b), |a, b| a - b)
}

fn unsubtract(position: usize, difference: &Value, rest: &[Value]) -> Option<Value> {
    let other = rest.first()?;
    if position == 0 {
        add(&[difference.clone(), other.clone()])
    } else {
        subtract(other, difference)
    }
}

/// The quotient, rounded toward zero.
fn quotient(dividend: &Number, divisor: &Number) -> Option<Number> {
    let exact = dividend.divide(divisor)?;
    Some(if exact < Number::ZERO { exact.ceil() } else { exact.floor() })
}

fn power(base: &Value, exponent: &Value) -> Option<Value> {
    if let (Value::Number(base), &Value::Number(Number::Small(exponent))) = (base, exponent)
        && base.bits().saturating_mul(exponent.unsigned_abs()) <= MAX_POWER_BITS
    {
        return base.power(exponent as i32).map(Value::Number);
    }
    let exponent = exponent.to_float(Precision::Double)?;
    inexact(base, |base| base.powf(exponent))
}

fn round_half_to_even(values: &[Value]) -> Option<Value> {
    let places = values.get(1).map_or(Some(0), |places| exact(places)?.to_i64())?;
    let scale = Number::Small(10).power(i16::try_from(places).ok()?.into())?;
    through_exact(&values[0], |number| {
        let scaled = number * &scale;
        let (up, down) = (round(&scaled), -&round(&-&scaled));
        let nearest = if up.divide(&Number::Small(2))?.is_integer() { up } else { down };
        nearest.divide(&scale)
    })
}
