//! Decimals: read exactly, printed outward.

use super::{Arithmetic, Interval};
use crate::kernel::limits;
use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use std::fmt;

/// A literal as printed: `digits * 10^exponent`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub(crate) digits: Integer,
    pub(crate) exponent: i32,
}

impl Decimal {
    /// The value of one unit in the last printed place.
    pub(crate) fn last_place(&self) -> Rational {
        power_of_ten(self.exponent)
    }

    pub(crate) fn value(&self) -> Rational {
        // The limit on memory bounds the time for long numbers, but a zero is short whatever its
        // exponent.
        if self.digits.is_zero() {
            Rational::new()
        } else {
            self.last_place() * &self.digits
        }
    }
}

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(Integer::from(10).pow(exponent.unsigned_abs()));
    if exponent < 0 { power.recip() } else { power }
}

/// Why a text is not read as a decimal.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum BadDecimal {
    TooLong { most_digits: usize },
    NotANumber { text: String },
    ExponentOutOfRange,
}

impl fmt::Display for BadDecimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TooLong { most_digits } => {
                write!(
                    f,
                    "a number has more than the limit of {most_digits} digits"
                )
            }
            Self::NotANumber { text } => write!(f, "`{text}` is not a number"),
            Self::ExponentOutOfRange => {
                let limit = limits::LITERAL_EXPONENT;
                write!(
                    f,
                    "the exponent of a number is beyond the limit of ±{limit}"
                )
            }
        }
    }
}

/// Reads an unsigned literal such as `12`, `.5` or `7.9e-1`, of at most `most_digits` digits.
pub(crate) fn parse(text: &str, most_digits: usize) -> Result<Decimal, BadDecimal> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [integer, fraction].concat();
    if digits.len() > most_digits {
        return Err(BadDecimal::TooLong { most_digits });
    }
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    let Some(digits) = digits.parse::<Integer>().ok().filter(|_| is_plain) else {
        return Err(BadDecimal::NotANumber { text: text.into() });
    };
    let limit = limits::LITERAL_EXPONENT;
    let Some(exponent) = exponent
        .parse::<i32>()
        .ok()
        .filter(|e| e.unsigned_abs() <= limit)
    else {
        return Err(BadDecimal::ExponentOutOfRange);
    };
    Ok(Decimal {
        digits,
        exponent: exponent - fraction.len() as i32,
    })
}

/// The decimal that equals `value`, if there is one.
pub(crate) fn exact(value: &Rational) -> Option<String> {
    let (odd, twos) = value.denom().clone().remove_factor(&2.into());
    let (rest, fives) = odd.remove_factor(&5.into());
    let places = twos.max(fives) as i32;
    (rest == 1).then(|| {
        let digits = (power_of_ten(places) * value).numer().as_abs().to_string();
        plain(*value < 0, &digits, digits.len() as i32 - places)
    })
}

/// The decimal that equals `value`, or else the fraction.
pub(crate) fn written(value: &Rational) -> String {
    exact(value).unwrap_or_else(|| value.to_string())
}

/// `value` to this many significant digits, rounded in the given direction.
pub(crate) fn rounded(value: &Float, significant: u32, direction: Round) -> String {
    let (negative, digits, point) =
        value.to_sign_string_exp_round(10, Some(significant as usize), direction);
    let trimmed = digits.trim_end_matches('0');
    match point {
        None if value.is_zero() => "0".into(),
        None => value.to_string(),
        Some(point @ -3..=21) => plain(negative, trimmed, point),
        Some(point) => format!("{}e{}", plain(negative, trimmed, 1), point - 1),
    }
}

/// An enclosure in a message: a number near its value, or its two ends if they are far apart.
pub(crate) fn about(value: &Interval, significant: u32) -> String {
    if value.is_narrow() {
        middle(value, significant)
    } else {
        range(value)
    }
}

/// The two ends in brackets, rounded outward to a few digits.
pub(crate) fn range(value: &Interval) -> String {
    format!(
        "[{}, {}]",
        rounded(value.lo(), 3, Round::Down),
        rounded(value.hi(), 3, Round::Up)
    )
}

/// A decimal that stands for a bounded enclosure. It is not a bound.
pub(crate) fn middle(value: &Interval, significant: u32) -> String {
    if !value.excludes_zero() {
        return "0".into();
    }
    rounded(&value.midpoint(), significant, Round::Nearest)
}

/// Writes `0.digits * 10^point` without an exponent.
fn plain(negative: bool, digits: &str, point: i32) -> String {
    let sign = if negative { "-" } else { "" };
    let zeros = |count: i32| "0".repeat(count as usize);
    match digits.len() as i32 {
        _ if point <= 0 => format!("{sign}0.{}{digits}", zeros(-point)),
        length if length <= point => format!("{sign}{digits}{}", zeros(point - length)),
        _ => format!(
            "{sign}{}.{}",
            &digits[..point as usize],
            &digits[point as usize..]
        ),
    }
}
