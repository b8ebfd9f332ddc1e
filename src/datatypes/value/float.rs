//! `xsd:float` and `xsd:double` as discrete spaces.
//!
//! A value is its *rank*: +0 has rank 0 and −0 rank −1, neighbours have neighbouring ranks, and the
//! one NaN comes after +∞.

use super::Number;

/// Which of the two floating-point datatypes a value is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Precision {
    /// The rank of the value of this precision that is nearest to `float`.
    pub(crate) fn rank(self, float: f64) -> i64 {
        if float.is_nan() {
            return self.rank(f64::INFINITY) + 1;
        }
        let magnitude = match self {
            Self::Single => i64::from((float.abs() as f32).to_bits()),
            Self::Double => float.abs().to_bits() as i64,
        };
        if float.is_sign_negative() { !magnitude } else { magnitude }
    }

    pub(crate) fn value(self, rank: i64) -> f64 {
        match self {
            _ if rank < 0 => -self.value(!rank),
            Self::Single => f32::from_bits(rank as u32).into(),
            Self::Double => f64::from_bits(rank as u64),
        }
    }

    pub(super) fn parse(self, text: &str) -> Option<i64> {
        let is_numeral = text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte));
        (is_numeral || matches!(text, "INF" | "+INF" | "-INF" | "NaN")).then_some(())?;
        Some(self.rank(match self {
            Self::Single => text.parse::<f32>().ok()?.into(),
            Self::Double => text.parse().ok()?,
        }))
    }

    pub(super) fn format(self, rank: i64) -> String {
        let value = self.value(rank);
        let text = match self {
            Self::Single => format!("{:E}", value as f32),
            Self::Double => format!("{value:E}"),
        };
        if text.contains('.') { text } else { text.replace('E', ".0E").replace("inf", "INF") }
    }

    /// The shortest decimal that denotes this value, unless it is infinite or NaN.
    pub(crate) fn decimal(self, rank: i64) -> Option<Number> {
        Number::parse_decimal(&match self {
            Self::Single => (self.value(rank) as f32).to_string(),
            Self::Double => self.value(rank).to_string(),
        })
    }
}
