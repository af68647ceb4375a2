//! Properties of the two interval types, each against point values of far higher precision.

use super::Fast;
use crate::enclosure::{Arithmetic, Function, Interval};
use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Float, Rational};

const FUNCTIONS: [Function; 14] = {
    use Function::*;
    [Mul, Square, Recip, Sqrt, Sin, Cos, Asin, Acos, Atan, Exp, Log, Pow, Abs, Max]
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
        [8 * lo, 8 * (lo + width), 8 * lo + width * eighths].map(|x| Rational::from((x, 8 * denominator)))
    })
}

fn enclose<A: Arithmetic>([lo, hi, _]: &[Rational; 3], bits: u32) -> A {
    A::rational(lo, bits).hull(&A::rational(hi, bits))
}

fn holds(interval: &Interval, value: &Float) -> bool {
    interval.lo() <= value && value <= interval.hi()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn both_back_ends_hold_point_values_and_agree(function in prop::sample::select(&FUNCTIONS[..]), x in operand(), y in operand()) {
        let value = reference(function, Float::with_val(400, &x[2]), Float::with_val(400, &y[2]));
        let slow = function.apply::<Interval>(&enclose(&x, 53), &enclose(&y, 53), |_| None);
        let fast = function.apply::<Fast>(&enclose(&x, 53), &enclose(&y, 53), |_| None).map(|result| result.to_interval());
        prop_assert_eq!(slow.as_ref().err(), fast.as_ref().err());
        if let (Ok(slow), Ok(fast)) = (slow, fast) {
            prop_assert!(holds(&slow, &value) && holds(&fast, &value), "{slow:?} {fast:?} {value}");
            let size = slow.abs().hi().clone() + 1;
            for (a, b) in [(slow.lo(), fast.lo()), (slow.hi(), fast.hi())] {
                prop_assert!((a.clone() - b).abs() * 1e14 <= size, "{slow:?} {fast:?}");
            }
        }
    }

    #[test]
    fn starved_of_precision_intervals_still_hold_point_values(
        function in prop::sample::select(&FUNCTIONS[..]), x in operand(), y in operand(), bits in 2..12u32,
    ) {
        let (a, b) = (Float::with_val(400, &x[2]), Float::with_val(400, &y[2]));
        let (x, y): (Interval, Interval) = (enclose(&x, bits), enclose(&y, bits));
        prop_assert!(holds(&x.add(&y), &(a.clone() + &b)) && holds(&x.sub(&y), &(a.clone() - &b)));
        prop_assert_eq!(x.clone().plus(&y), x.add(&y));
        prop_assert!(holds(&x.clone().scale(5, 7), &(a.clone() * 5 / 7)));
        let value = reference(function, a, b);
        match function.apply(&x, &y, |_| None) {
            Ok(result) => prop_assert!(holds(&result, &value), "{result:?} {value}"),
            Err(fault) => prop_assert!(!fault.is_certain || !value.is_finite(), "{value}"),
        }
    }
}
