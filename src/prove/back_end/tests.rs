//! Properties of the two interval types, each against point values of far higher precision.

use super::Fast;
use crate::kernel::enclosure::{Arithmetic, Function, Interval};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use rug::ops::Pow;
use rug::{Float, Rational};
use std::cell::Cell;

const FUNCTIONS: [Function; 14] = {
    use Function::*;
    [
        Mul, Square, Recip, Sqrt, Sin, Cos, Asin, Acos, Atan, Exp, Log, Pow, Abs, Max,
    ]
};

fn reference(function: Function, x: Float, y: Float) -> Float {
    match function {
        Function::Mul => x * y,
        Function::Square => x.square(),
        Function::Recip => x.recip(),
        Function::Sqrt => x.sqrt(),
        Function::Sin => x.sin(),
        Function::Cos => x.cos(),
        Function::Asin => x.asin(),
        Function::Acos => x.acos(),
        Function::Atan => x.atan(),
        Function::Exp => x.exp(),
        Function::Log => x.ln(),
        Function::Pow => x.pow(y),
        Function::Abs => x.abs(),
        _ => x.max(&y),
    }
}

/// An interval's two ends, and a point between them.
fn operand() -> impl Strategy<Value = [Rational; 3]> {
    let denominators = prop::sample::select(vec![1, 7, 16, 100, 1_000_003]);
    (-60..60i32, 0..40i32, 0..=8i32, denominators).prop_map(|(lo, width, eighths, denominator)| {
        [8 * lo, 8 * (lo + width), 8 * lo + width * eighths]
            .map(|x| Rational::from((x, 8 * denominator)))
    })
}

fn enclose<A: Arithmetic>([lo, hi, _]: &[Rational; 3], bits: u32) -> A {
    A::rational(lo, bits).hull(&A::rational(hi, bits))
}

fn holds(interval: &Interval, value: &Float) -> bool {
    interval.lo() <= value && value <= interval.hi()
}

/// Runs a property that a refusal or an unbounded interval satisfies. It says whether its case gave
/// a bounded one, and most cases must.
#[track_caller]
fn holds_and_mostly_encloses<S: Strategy>(
    cases: S,
    property: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) {
    const CASES: u32 = 4000;
    let rng_seed = RngSeed::Fixed(1);
    let config = ProptestConfig {
        cases: CASES,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    };
    let enclosed = Cell::new(0);
    let counted = |case| {
        property(case).map(|is_bounded| enclosed.set(enclosed.get() + u32::from(is_bounded)))
    };
    TestRunner::new(config)
        .run(&cases, counted)
        .unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        4 * enclosed.get() >= 3 * CASES,
        "only {} of {CASES} cases were enclosed",
        enclosed.get()
    );
}

#[test]
fn both_back_ends_hold_point_values_and_agree() {
    holds_and_mostly_encloses(
        (prop::sample::select(&FUNCTIONS[..]), operand(), operand()),
        |(function, x, y)| {
            let value = reference(
                function,
                Float::with_val(400, &x[2]),
                Float::with_val(400, &y[2]),
            );
            let slow = function.apply::<Interval>(&enclose(&x, 53), &enclose(&y, 53), |_| None);
            let fast = function.apply::<Fast>(&enclose(&x, 53), &enclose(&y, 53), |_| None);
            let fast = fast.map(|result| result.to_interval());
            prop_assert_eq!(slow.as_ref().err(), fast.as_ref().err());
            let (Ok(slow), Ok(fast)) = (slow, fast) else {
                return Ok(false);
            };
            prop_assert!(
                holds(&slow, &value) && holds(&fast, &value),
                "{slow:?} {fast:?} {value}"
            );
            let size = slow.abs().hi().clone() + 1;
            for (a, b) in [(slow.lo(), fast.lo()), (slow.hi(), fast.hi())] {
                prop_assert!((a.clone() - b).abs() * 1e14 <= size, "{slow:?} {fast:?}");
            }
            Ok(slow.is_bounded())
        },
    );
}

#[test]
fn bounded_coefficients_imply_smoothness_in_the_fast_arithmetic_too() {
    let (zero, whole_line) = (Fast::integer(0, 64), Fast::whole_line(64));
    for product in [zero.mul(&whole_line), whole_line.mul(&zero)] {
        assert_eq!(product.to_interval(), whole_line.to_interval());
    }
}

#[test]
fn starved_of_precision_intervals_still_hold_point_values() {
    let cases = (
        prop::sample::select(&FUNCTIONS[..]),
        operand(),
        operand(),
        2..12u32,
    );
    holds_and_mostly_encloses(cases, |(function, x, y, bits)| {
        let (a, b) = (Float::with_val(400, &x[2]), Float::with_val(400, &y[2]));
        let (x, y): (Interval, Interval) = (enclose(&x, bits), enclose(&y, bits));
        prop_assert!(holds(&x.add(&y), &(a.clone() + &b)) && holds(&x.sub(&y), &(a.clone() - &b)));
        prop_assert_eq!(x.clone().plus(&y), x.add(&y));
        prop_assert!(holds(&x.clone().scale(5, 7), &(a.clone() * 5 / 7)));
        let value = reference(function, a, b);
        let result = function.apply(&x, &y, |_| None);
        match &result {
            Ok(result) => prop_assert!(holds(result, &value), "{result:?} {value}"),
            Err(outside) => prop_assert!(!outside.is_certain || !value.is_finite(), "{value}"),
        }
        Ok(result.is_ok_and(|result| result.is_bounded()))
    });
}
