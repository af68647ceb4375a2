//! Each function on boxes that touch and straddle the edges of its domain.

use super::Function::{self, *};
use crate::kernel::enclosure::{Arithmetic, Interval};
use rug::Float;
use rug::ops::Pow as _;

const GRID: [f64; 7] = [-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0];

/// Each run of neighbours in the grid.
fn runs() -> impl Iterator<Item = &'static [f64]> {
    (1..=GRID.len()).flat_map(|length| GRID.windows(length))
}

fn span(run: &[f64]) -> Interval {
    Interval::new(
        Float::with_val(32, run[0]),
        Float::with_val(32, run[run.len() - 1]),
    )
}

/// `None` where the function is undefined.
fn value(function: Function, x: f64, y: f64) -> Option<Float> {
    let precise = |number| Float::with_val(64, number);
    let value = match function {
        Abs => precise(x).abs(),
        Recip => precise(x).recip(),
        Sign if x != 0.0 => precise(x).signum(),
        Sqrt => precise(x).sqrt(),
        Ordered if x >= 0.0 => precise(0.0),
        Asin => precise(x).asin(),
        Acos => precise(x).acos(),
        Log => precise(x).ln(),
        Pow => precise(x).pow(precise(y)),
        Atan2 if (x, y) != (0.0, 0.0) => precise(x).atan2(&precise(y)),
        _ => return None,
    };
    value.is_finite().then_some(value)
}

fn assert_right_on(function: Function, xs: &[f64], ys: &[f64]) {
    let values: Vec<_> = xs
        .iter()
        .flat_map(|&x| ys.iter().map(move |&y| value(function, x, y)))
        .collect();
    let case = format!("{function:?} on {xs:?} and {ys:?}");
    match function.apply(&span(xs), &span(ys), |_| None) {
        Ok(range) => {
            let is_held = |value: &Float| range.lo() <= value && value <= range.hi();
            assert!(
                range.is_bounded()
                    && values
                        .iter()
                        .all(|value| value.as_ref().is_some_and(is_held)),
                "{case}"
            );
        }
        Err(outside) if outside.is_certain => assert!(values.iter().all(Option::is_none), "{case}"),
        // Powers are not enclosed at `0^0` or for a negative base, though some have a value.
        Err(_) if function == Pow => {
            assert!(xs[0] < 0.0 || (xs[0] == 0.0 && ys[0] <= 0.0), "{case}")
        }
        Err(_) => assert!(
            values.iter().any(Option::is_none) && values.iter().any(Option::is_some),
            "{case}"
        ),
    }
}

#[test]
fn a_box_is_enclosed_if_all_of_it_is_in_the_domain_and_undefined_if_none_is() {
    for xs in runs() {
        for function in [Abs, Recip, Sign, Sqrt, Ordered, Asin, Acos, Log] {
            assert_right_on(function, xs, &[0.0]);
        }
        for ys in runs() {
            assert_right_on(Pow, xs, ys);
            assert_right_on(Atan2, xs, ys);
        }
    }
}

#[test]
fn the_angle_may_jump_where_a_box_reaches_the_cut_from_below() {
    for (heights, abscissas) in
        runs().flat_map(|heights| runs().map(move |abscissas| (heights, abscissas)))
    {
        let reaches_cut = heights[0] < 0.0 && heights.contains(&0.0) && abscissas[0] <= 0.0;
        assert_eq!(
            Atan2.may_jump(&span(heights), &span(abscissas)),
            reaches_cut,
            "{heights:?} {abscissas:?}"
        );
    }
}

#[test]
fn a_bearing_past_its_curve_is_unknown_and_not_undefined() {
    let (bearing, time) = (
        Bearing {
            curve: 0,
            curvature: 0,
            branch: 1,
        },
        Interval::integer(1, 32),
    );
    assert!(
        !bearing
            .apply(&time, &time, |_| None)
            .unwrap_err()
            .is_certain
    );
}
