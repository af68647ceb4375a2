//! Remainders on ranges so wide that they are most of the Taylor model.

use super::Function::{self, Atan, Cos, Exp, Log, Recip, Sin, Sqrt};
use super::{Arithmetic, Interval, TaylorModelSpace, remainder, series, value_at};
use crate::kernel::enclosure::Deadline;
use crate::kernel::enclosure::taylor_model::monomials::Monomials;

fn quarters(count: i32) -> Interval {
    Interval::rational(&(count, 4).into(), 100)
}

fn value(function: Function, x: &Interval) -> Interval {
    value_at(function, x).unwrap()
}

/// The recurrence for the square root at zero multiplies its value, zero, by the whole line.
#[test]
fn bounded_coefficients_imply_smoothness_in_the_series_of_a_function() {
    for (function, x) in [(Sqrt, 0), (Function::Asin, 4), (Function::Acos, -4)] {
        let x = quarters(x);
        let coefficients = series(function, &x, value(function, &x), 4).unwrap();
        assert!(
            !coefficients[1..].iter().any(Interval::is_bounded),
            "{function:?}"
        );
    }
}

#[test]
fn a_remainder_holds_the_error_of_its_polynomial_at_every_point() {
    for function in [Recip, Sqrt, Log, Exp, Sin, Cos, Atan] {
        let range = quarters(1).hull(&quarters(24));
        for (centre, degree) in [1, 12, 24]
            .into_iter()
            .flat_map(|at| (0..4).map(move |degree| (quarters(at), degree)))
        {
            let polynomial = series(function, &centre, value(function, &centre), degree).unwrap();
            let remainder = remainder(
                function,
                &polynomial,
                &centre,
                &range,
                &value(function, &range),
            )
            .unwrap();
            for x in (1..=24).map(quarters) {
                let error = value(function, &x).sub(&x.sub(&centre).horner(&polynomial));
                let is_held = remainder.is_bounded() && !remainder.sub(&error).excludes_zero();
                assert!(
                    is_held,
                    "{function:?} about {centre:?} to degree {degree}, at {x:?}"
                );
            }
        }
    }
}

/// The operand's Taylor model says only that it is from -6 to 0. Its range says that it is 0.
#[test]
fn a_function_is_expanded_about_a_point_of_its_operands_range() {
    let space = TaylorModelSpace {
        monomials: Monomials::new(1, 1),
        bits: 60,
        deadline: Deadline::default(),
    };
    let operand = space.constant(&quarters(-24).hull(&quarters(0))).unwrap();
    let range = space.range(
        &space
            .compose(Exp, &operand, &quarters(0), &quarters(4))
            .unwrap(),
    );
    assert!(*range.lo() <= 1 && 1 <= *range.hi());
}
