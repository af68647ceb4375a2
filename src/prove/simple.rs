//! Simple numbers: short decimals for certificates, and the fractions at which equality cases tend
//! to lie.

use super::context::SearchContext;
use crate::kernel::certificate::Exact;
use crate::kernel::enclosure::{Subbox, decimal};
use rug::float::Round;
use rug::{Float, Rational};

/// The fraction with the least denominator in a range.
fn simplest_between(mut lo: Rational, mut hi: Rational) -> Rational {
    let mut wholes = Vec::new();
    while lo.clone().ceil() > hi {
        let whole = lo.clone().floor();
        (lo, hi) = ((hi - &whole).recip(), (lo - &whole).recip());
        wholes.push(whole);
    }
    wholes
        .into_iter()
        .rev()
        .fold(lo.ceil(), |rest, whole| rest.recip() + whole)
}

/// The simplest fraction in the middle half of a range. Poles and edges of domains tend to lie at
/// such points, and repeated cuts reach each of them exactly.
pub(super) fn simplest_cut((lo, hi): &(Rational, Rational)) -> Rational {
    let quarter = Rational::from(hi - lo) / 4u32;
    simplest_between(lo.clone() + &quarter, hi.clone() - quarter)
}

/// The simplest point of a box in the user's coordinates, and in the cube's if that is another.
pub(super) fn simplest_points(subbox: &Subbox, context: &SearchContext) -> Vec<Vec<Rational>> {
    let in_cube: Vec<Rational> = subbox
        .iter()
        .map(|(lo, hi)| simplest_between(lo.clone(), hi.clone()))
        .collect();
    let for_user = |(axis, (lo, hi)): (usize, &(Rational, Rational))| {
        let Some(Some((start, length))) = context.ranges.get(axis) else {
            return in_cube[axis].clone();
        };
        let mut ends = [lo, hi].map(|end| Rational::from(end * length) + start);
        ends.sort();
        let [lo, hi] = ends;
        let simplest = if lo <= 0 && hi >= 0 {
            Rational::new()
        } else {
            simplest_between(lo, hi)
        };
        (simplest - start) / length
    };
    let mut points = vec![subbox.iter().enumerate().map(for_user).collect(), in_cube];
    points.dedup();
    points
}

/// A number to this many significant digits, unless it is too large or too small to be written out.
pub(super) fn short(value: &Float, digits: u32) -> Option<Exact> {
    let text = decimal::rounded(&value.clone().abs(), digits, Round::Nearest);
    let is_tame = value
        .get_exp()
        .is_none_or(|exponent| exponent.abs() < 30_000);
    let size = decimal::parse(&text, text.len())
        .ok()
        .filter(|_| is_tame)?
        .value();
    Some(Exact(if value.is_sign_negative() {
        -size
    } else {
        size
    }))
}

/// A power of ten that is about this many digits below a positive length.
pub(super) fn grain(length: &Rational, digits: i32) -> Rational {
    let bits =
        i64::from(length.numer().significant_bits()) - i64::from(length.denom().significant_bits());
    decimal::power_of_ten((bits * 3).div_euclid(10) as i32 - digits)
}

/// A short decimal near the point of a range that `h` in `[-1, 1]` stands for.
pub(super) fn point_in((lo, hi): &(Rational, Rational), h: f64) -> Rational {
    if h.abs() >= 1.0 || lo == hi {
        return if h > 0.0 { hi.clone() } else { lo.clone() };
    }
    let length = Rational::from(hi - lo);
    let grain = grain(&length, 12);
    let point = Rational::from_f64(h.midpoint(1.0)).unwrap_or_default() * length + lo;
    ((point / &grain).round() * grain).clamp(lo, hi)
}
