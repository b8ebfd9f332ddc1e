//! Exact rational numbers that cost nothing while they are small integers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// A rational number. `Big` never holds what `Small` can, so equal numbers are equal as data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Small(i64),
    Big(Arc<BigRational>),
}

impl Number {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    pub(crate) fn parse_integer(text: &str) -> Option<Self> {
        if let Ok(small) = text.parse() {
            return Some(Self::Small(small));
        }
        is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)).then_some(())?;
        Some(BigRational::from_integer(text.parse().ok()?).into())
    }

    pub(crate) fn parse_decimal(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else {
            return Self::parse_integer(text);
        };
        (fraction.is_empty() || is_digits(fraction)).then_some(())?;
        let scaled = Self::parse_integer(&format!("{whole}{fraction}"))?;
        scaled.divide(&Self::Small(10).power(i32::try_from(fraction.len()).ok()?)?)
    }

    pub(crate) fn parse_rational(text: &str) -> Option<Self> {
        let (numerator, denominator) = text.split_once('/')?;
        let denominator = Self::parse_integer(denominator).filter(|d| *d > Self::ZERO)?;
        Self::parse_integer(numerator)?.divide(&denominator)
    }

    /// The exact value of a finite floating-point number.
    pub(crate) fn from_f64(float: f64) -> Option<Self> {
        BigRational::from_float(float).map(Self::from)
    }

    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Self::Small(small) => *small as f64,
            Self::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self {
            Self::Small(small) => Some(*small),
            Self::Big(_) => None,
        }
    }

    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Self::Small(_) => true,
            Self::Big(big) => big.is_integer(),
        }
    }

    /// How many digits follow the point, unless they never end.
    pub(crate) fn decimal_places(&self) -> Option<u64> {
        let Self::Big(big) = self else { return Some(0) };
        let twos = big.denom().trailing_zeros().unwrap_or(0);
        let (mut rest, mut fives, five) = (big.denom() >> twos, 0, BigInt::from(5));
        while rest.is_multiple_of(&five) {
            rest /= &five;
            fives += 1;
        }
        rest.is_one().then_some(twos.max(fives))
    }

    /// Roughly the space that the number takes.
    pub(crate) fn bits(&self) -> u64 {
        let big = self.big();
        big.numer().bits() + big.denom().bits()
    }

    pub(crate) fn floor(&self) -> Self {
        match self {
            Self::Small(_) => self.clone(),
            Self::Big(big) => big.floor().into(),
        }
    }

    pub(crate) fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    pub(crate) fn abs(&self) -> Self {
        if *self < Self::ZERO { -self } else { self.clone() }
    }

    /// The exact quotient, unless the divisor is zero.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        let exact = |a: i64, b| a.checked_div(b).filter(|quotient| quotient * b == a);
        (*divisor != Self::ZERO).then(|| self.apply(divisor, exact, |a, b| a / b))
    }

    pub(crate) fn power(&self, exponent: i32) -> Option<Self> {
        let base = self.big();
        (exponent >= 0 || !base.is_zero()).then(|| Pow::pow(base, exponent).into())
    }

    fn big(&self) -> BigRational {
        match self {
            Self::Small(small) => BigRational::from_integer((*small).into()),
            Self::Big(big) => (**big).clone(),
        }
    }

    fn apply(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: impl FnOnce(BigRational, BigRational) -> BigRational,
    ) -> Self {
        let result = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b));
        result.map_or_else(|| big(self.big(), other.big()).into(), Self::Small)
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl From<BigRational> for Number {
    fn from(big: BigRational) -> Self {
        let small = big.numer().to_i64().filter(|_| big.is_integer());
        small.map_or_else(|| Self::Big(Arc::new(big)), Self::Small)
    }
}

impl From<i64> for Number {
    fn from(small: i64) -> Self {
        Self::Small(small)
    }
}

impl From<i128> for Number {
    fn from(wide: i128) -> Self {
        i64::try_from(wide)
            .map_or_else(|_| BigRational::from_integer(wide.into()).into(), Self::Small)
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        self.apply(other, i64::checked_add, Add::add)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self.apply(other, i64::checked_sub, Sub::sub)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.apply(other, i64::checked_mul, Mul::mul)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            (Self::Big(a), Self::Big(b)) => (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())),
            (Self::Big(a), Self::Small(b)) => a.numer().cmp(&(a.denom() * b)),
            (Self::Small(_), Self::Big(_)) => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As an integer or a decimal where that is exact, and otherwise as a fraction.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.decimal_places()) {
            (Self::Small(small), _) => write!(f, "{small}"),
            (Self::Big(big), None | Some(0)) => write!(f, "{big}"),
            (Self::Big(big), Some(places)) => {
                let scaled = big.numer().abs() * Pow::pow(BigInt::from(10), places) / big.denom();
                let (digits, places) = (scaled.to_string(), places as usize);
                let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
                let (whole, fraction) = digits.split_at(digits.len() - places);
                write!(f, "{}{whole}.{fraction}", if big.is_negative() { "-" } else { "" })
            }
        }
    }
}
