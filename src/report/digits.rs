//! Enclosures as decimals.

use crate::kernel::enclosure::{Arithmetic, Interval, decimal};
use rug::float::Round;

/// A witness's coordinate: the shortest decimal in its enclosure, as fewer digits might name a
/// point that is no counterexample.
pub(crate) fn in_full(value: &Interval) -> String {
    let is_inside = |digits: &u32| {
        let [up, down] = [(value.lo(), Round::Up), (value.hi(), Round::Down)];
        decimal::rounded(up.0, *digits, up.1) == decimal::rounded(down.0, *digits, down.1)
    };
    let most = value.bits() * 3 / 10 + 1;
    match (2..most.min(80)).find(is_inside) {
        Some(digits) if value.excludes_zero() => decimal::rounded(value.lo(), digits, Round::Up),
        _ => decimal::middle(value, most),
    }
}

/// The two ends, rounded outward, where they are finite.
pub(crate) fn ends(value: &Interval, significant: u32) -> [Option<String>; 2] {
    let ends = [(value.lo(), Round::Down), (value.hi(), Round::Up)];
    ends.map(|(end, direction)| {
        end.is_finite()
            .then(|| decimal::rounded(end, significant, direction))
    })
}

pub(crate) fn bracket([lo, hi]: [Option<String>; 2]) -> String {
    match (lo, hi) {
        (None, None) => String::new(),
        (Some(lo), Some(hi)) if lo == hi => lo,
        (Some(lo), None) => format!(">= {lo}"),
        (None, Some(hi)) => format!("<= {hi}"),
        (Some(lo), Some(hi)) => format!("[{lo}, {hi}]"),
    }
}
