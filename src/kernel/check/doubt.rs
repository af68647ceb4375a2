//! Says why enclosures leave a claim undecided. No verdict depends on this.

use crate::kernel::enclosure::{Arithmetic, Interval, decimal};
use rug::float::Round;

const ADVICE: &str = "if a range or an argument spans many orders of magnitude, split the range \
                      or change the variable";

/// For an inequality whose margin has no known sign.
pub(super) fn of_inequality([left, right]: &[Interval; 2], margin: &Interval) -> String {
    if !margin.is_bounded() {
        return "a side is too large, or known too roughly, to be compared".into();
    }
    if !is_slight(margin, &left.abs().max(&right.abs())) {
        return format!(
            "the enclosures are too wide to compare: the side said to be higher minus the other \
             is in {}; {ADVICE}",
            decimal::range(margin)
        );
    }
    let most = decimal::rounded(margin.abs().hi(), 1, Round::Up);
    format!(
        "the two sides are too close to tell apart; they may be equal, and differ by at most {most}"
    )
}

/// For a printed decimal, whose last place has this `unit`, that is not known to be right or wrong.
pub(super) fn of_printed(value: &Interval, unit: &Interval) -> String {
    match is_slight(value, &value.abs().max(unit)) && value.width() < *unit.lo() {
        true => {
            "the value and a rounding boundary of the decimal are too close to tell apart; they \
             may be equal"
                .into()
        }
        false => format!("the enclosure is too wide to tell the digits; {ADVICE}"),
    }
}

/// Whether the width is at most `scale` times 2^-n, where n is half the precision in bits, and at
/// most 80. `scale` must not be negative, and counts as 1 if it may be zero.
fn is_slight(enclosure: &Interval, scale: &Interval) -> bool {
    let size = if scale.excludes_zero() {
        scale.clone()
    } else {
        Interval::integer(1, scale.bits())
    };
    enclosure.width() << (enclosure.bits() / 2).min(80) <= *size.lo()
}
