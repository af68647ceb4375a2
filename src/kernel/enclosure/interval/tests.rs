//! Each operation with so few bits that an end which is rounded the wrong way loses a value.

use super::{Arithmetic, Interval};
use rug::float::{Constant, Round};
use rug::ops::Pow;
use rug::{Float, Rational};

const BITS: u32 = 8;

fn precise(value: &Float) -> Float {
    Float::with_val(200, value)
}

fn between(lo: f64, hi: f64) -> Interval {
    Interval::new(Float::with_val(BITS, lo), Float::with_val(BITS, hi))
}

/// Every interval with two of these ends, which are in order.
fn intervals(ends: &[f64]) -> Vec<Interval> {
    ends.iter()
        .enumerate()
        .flat_map(|(i, &lo)| ends[i..].iter().map(move |&hi| between(lo, hi)))
        .collect()
}

fn of_every_sign() -> Vec<Interval> {
    intervals(&[-7.3, -0.011, 0.0, 0.37, 5.9])
}

/// The ends, and zero if it is between them.
fn corners(x: &Interval) -> Vec<Float> {
    let zero = (x.lo < 0 && x.hi > 0).then(|| Float::new(BITS));
    [&x.lo, &x.hi]
        .into_iter()
        .chain(&zero)
        .map(precise)
        .collect()
}

/// The narrowest interval that holds these values.
fn tightest(values: impl IntoIterator<Item = Float>) -> Interval {
    let mut values: Vec<Float> = values.into_iter().collect();
    values.sort_by(Float::total_cmp);
    let end = |value: &Float, direction| Float::with_val_round(BITS, value, direction).0;
    Interval {
        lo: end(&values[0], Round::Down),
        hi: end(&values[values.len() - 1], Round::Up),
    }
}

#[track_caller]
fn assert_unary(
    domain: &[Interval],
    operation: fn(&Interval) -> Interval,
    truth: fn(Float) -> Float,
) {
    for x in domain {
        assert_eq!(
            operation(x),
            tightest(corners(x).into_iter().map(truth)),
            "{x:?}"
        );
    }
}

#[track_caller]
fn assert_binary(
    domain: &[Interval],
    operation: fn(&Interval, &Interval) -> Interval,
    truth: fn(Float, Float) -> Float,
) {
    for x in domain {
        for y in &of_every_sign() {
            let values = corners(x)
                .into_iter()
                .flat_map(|a| corners(y).into_iter().map(move |b| truth(a.clone(), b)));
            assert_eq!(operation(x, y), tightest(values), "{x:?} {y:?}");
        }
    }
}

#[test]
fn functions_of_one_operand_give_the_tightest_enclosure() {
    let (all, positive, unit) = (
        of_every_sign(),
        intervals(&[0.011, 0.37, 5.9]),
        intervals(&[-1.0, -0.3, 0.7, 1.0]),
    );
    assert_unary(&all, Interval::neg, |x| -x);
    assert_unary(&all, Interval::abs, Float::abs);
    assert_unary(&all, Interval::square, Float::square);
    assert_unary(&all, Interval::atan, Float::atan);
    assert_unary(&all, Interval::exp, Float::exp);
    assert_unary(&all, |x| x.clone().scale(7, 1), |x| x * 7);
    assert_unary(&all, |x| x.clone().scale(1, 7), |x| x / 7);
    assert_unary(&positive, Interval::recip, Float::recip);
    assert_unary(&positive, |x| x.neg().recip(), |x| -x.recip());
    assert_unary(&positive, Interval::sqrt, Float::sqrt);
    assert_unary(&positive, Interval::log, Float::ln);
    assert_unary(&unit, Interval::asin, Float::asin);
    assert_unary(&unit, Interval::acos, Float::acos);
}

#[test]
fn functions_of_two_operands_give_the_tightest_enclosure() {
    let all = of_every_sign();
    assert_binary(&all, Interval::add, |x, y| x + y);
    assert_binary(&all, |x, y| x.clone().plus(y), |x, y| x + y);
    assert_binary(&all, Interval::sub, |x, y| x - y);
    assert_binary(&all, Interval::mul, |x, y| x * y);
    assert_binary(&all, Arithmetic::max, |x, y| x.max(&y));
    assert_binary(&intervals(&[0.011, 0.37, 5.9]), Arithmetic::pow, |x, y| {
        x.pow(y)
    });
}

#[test]
fn constants_and_widths_are_rounded_outward() {
    assert_eq!(
        Interval::pi(BITS),
        tightest([Float::with_val(200, Constant::Pi)])
    );
    assert_eq!(
        Interval::integer(1001, BITS),
        tightest([Float::with_val(200, 1001)])
    );
    for value in [(1, 3), (-1, 3), (3, 4)].map(Rational::from) {
        assert_eq!(
            Interval::rational(&value, BITS),
            tightest([Float::with_val(200, &value)])
        );
    }
    assert!(between(-0.001, 3.0).width() > 3);
}

#[test]
fn waves_hold_their_inner_extrema() {
    let ends: Vec<f64> = (-10..=10).map(|step| f64::from(step) * 0.75).collect();
    let right_angle = Float::with_val(200, Constant::Pi) / 2u32;
    for x in intervals(&ends) {
        let turning_points = (-5..=5)
            .map(|count| right_angle.clone() * count)
            .filter(|at| x.lo < *at && *at < x.hi);
        let angles: Vec<Float> = corners(&x).into_iter().chain(turning_points).collect();
        let truth = |wave: fn(Float) -> Float| tightest(angles.iter().cloned().map(wave));
        let unit = between(-1.0, 1.0);
        let expected = if x.width() > 3 {
            (unit.clone(), unit)
        } else {
            (truth(Float::sin), truth(Float::cos))
        };
        assert_eq!(x.sin_cos(), expected, "{x:?}");
    }
}

#[test]
fn what_is_not_an_interval_is_the_whole_line() {
    let whole_line = Interval::whole_line(BITS);
    for (lo, hi) in [
        (2.0, 1.0),
        (f64::NAN, 1.0),
        (1.0, f64::NAN),
        (f64::INFINITY, f64::INFINITY),
    ] {
        assert_eq!(between(lo, hi), whole_line);
    }
    for x in intervals(&[-1.0, 0.0, 1.0])
        .iter()
        .filter(|x| x.lo <= 0 && x.hi >= 0)
    {
        assert_eq!(x.recip(), whole_line);
    }
    assert!(
        !between(0.0, f64::INFINITY).is_bounded() && !between(f64::NEG_INFINITY, 0.0).is_bounded()
    );
}

#[test]
fn bounded_coefficients_imply_smoothness_as_the_whole_line_absorbs_even_zero() {
    let whole_line = Interval::whole_line(BITS);
    for x in intervals(&[-7.3, -0.0, 0.0, 5.9]) {
        assert_eq!(x.mul(&whole_line), whole_line, "{x:?}");
        assert_eq!(whole_line.mul(&x), whole_line, "{x:?}");
        assert_eq!(x.add(&whole_line), whole_line, "{x:?}");
        assert_eq!(x.plus(&whole_line), whole_line);
    }
}

#[test]
fn a_sign_is_that_of_every_point() {
    for x in of_every_sign() {
        assert_eq!(
            [x.is_positive(), x.is_non_negative()],
            [x.lo > 0, x.lo >= 0],
            "{x:?}"
        );
        assert_eq!(
            [x.is_negative(), x.is_non_positive()],
            [x.hi < 0, x.hi <= 0],
            "{x:?}"
        );
        assert_eq!(
            [x.is_zero(), x.excludes_zero()],
            [x.lo == 0 && x.hi == 0, x.lo > 0 || x.hi < 0],
            "{x:?}"
        );
    }
}
