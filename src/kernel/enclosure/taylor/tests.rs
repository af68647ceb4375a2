//! The Taylor form with hints that no prover would give, against values at points.

use super::{Arithmetic, Rational, Subbox, Tape};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, Interval, Numbers};
use crate::kernel::language::ClaimSet;

const SMOOTH: [&str; 8] = [
    "x^2*y^3 - x*y",
    "x*(0.75 - x)",
    "acos(x - y) + atan2(y + x/2, x - 2*y)",
    "sqrt(1 + x^2 + y)",
    "1/(1 + x*y + x)",
    "exp(x*y) + log(1 + x + y^2)",
    "sin(3*x + y^2) + atan(x - y)",
    "(1 + x)^(y + 0.5) + asin(x*y/2)",
];
const ROUGH: [&str; 6] = [
    "abs(x - 0.3) + abs(0.6 - y)",
    "max(x, 1 - 3*x*y)",
    "max(2*y, 1 - x)",
    "max(9*x^2, y - 3) - 6*x",
    "sqrt(x - x^2) + y",
    "atan2(y - 0.3, x - 2)",
];

/// Gives `test` the formula on the unit square, and what compiled it.
fn with_tape(formula: &str, test: impl FnOnce(Tape<Interval>, &mut Evaluator<Hints>)) {
    let text = format!("[claims]\nc = \"sup({formula}, x, 0, 1, y, 0, 1) < 0\"");
    let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (
        Evaluator::new(&claim_set, 64, Hints::default()),
        claim_set.search(0),
    );
    test(
        Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap(),
        &mut numbers,
    );
}

fn eighths(counts: [i32; 2]) -> [Rational; 2] {
    counts.map(|count| (count, 8).into())
}

/// No formula has a derivative of this order at (1/2, 0). In the recurrence for its coefficient
/// there, the whole line is only ever multiplied by zero.
#[test]
fn bounded_coefficients_imply_smoothness_in_an_expansion() {
    for (formula, order) in [
        ("(x - 0.5)*abs(x - 0.5)", 2),
        ("(x - 0.5)^2*max(x, 0.5)", 3),
        ("sqrt(sqrt((x - 0.5)^2 + y^2))", 1),
        ("sqrt(acos(1 - (x - 0.5)^2))", 1),
    ] {
        with_tape(formula, |tape, _| {
            let expansion = tape
                .expand(&tape.point(&eighths([4, 0])), 0, order, &[])
                .unwrap();
            assert!(expansion.out_of_domain.is_none(), "{formula}");
            assert!(!tape.output(&expansion, 0, order).is_bounded(), "{formula}");
        });
    }
}

#[test]
fn coefficients_are_the_derivatives_over_factorials() {
    let point = eighths([3, 5]);
    for (formula, axis) in SMOOTH
        .into_iter()
        .flat_map(|formula| [(formula, 0), (formula, 1)])
    {
        with_tape(formula, |tape, numbers| {
            let expansion = tape.expand(&tape.point(&point), axis, 5, &[]).unwrap();
            let mut term = tape.steps[tape.outputs[0]].term;
            for order in 1..=5 {
                let terms = numbers.terms();
                let derivative = terms.derivative(term, axis, &mut Vec::new()).unwrap();
                term = terms.scale(derivative, (1, order));
                let at = point.clone().map(|x| terms.number(x));
                let value = *terms
                    .substitute(&[term], 0, &at)
                    .unwrap()
                    .get(&term)
                    .unwrap_or(&term);
                let error = tape
                    .output(&expansion, 0, order)
                    .sub(&numbers.enclose(value).unwrap());
                assert!(
                    !error.excludes_zero() && error.width() < 1e-12,
                    "{formula}, axis {axis}, order {order}"
                );
            }
        });
    }
}

#[test]
fn a_bound_holds_the_value_at_every_point_whatever_the_centre_and_order() {
    for formula in SMOOTH.into_iter().chain(ROUGH) {
        with_tape(formula, |tape, _| {
            let subbox: Subbox = vec![eighths([2, 4]).into(), eighths([2, 6]).into()];
            let value = |at| tape.output(&tape.evaluate(&tape.point(&eighths(at))).unwrap(), 0, 0);
            let values: Vec<_> = (2..=4)
                .flat_map(|x| (2..=6).map(move |y| [x, y]))
                .map(value)
                .collect();
            for (centre, order) in [[2, 2], [3, 4], [4, 6]]
                .into_iter()
                .flat_map(|at| (1..=4).map(move |k| (at, k)))
            {
                let bound = tape
                    .bound(&subbox, &eighths(centre), order, &[])
                    .unwrap()
                    .unwrap()
                    .on_subbox
                    .remove(0);
                let is_held = |value: &Interval| !bound.sub(value).excludes_zero();
                assert!(
                    bound.is_bounded() && values.iter().all(is_held),
                    "{formula}, {centre:?}, order {order}"
                );
            }
        });
    }
}

#[test]
fn slopes_match_difference_quotients() {
    let (point, step) = (eighths([3, 5]), Rational::from((1, 1 << 20)));
    for (formula, axis) in SMOOTH
        .into_iter()
        .chain(ROUGH)
        .flat_map(|formula| [(formula, 0), (formula, 1)])
    {
        with_tape(formula, |tape, _| {
            let [before, after] = [-1, 1].map(|side| {
                let mut moved = point.clone();
                moved[axis] += step.clone() * side;
                tape.output(&tape.evaluate(&tape.point(&moved)).unwrap(), 0, 0)
            });
            let slope = tape.output(
                &tape.expand(&tape.point(&point), axis, 1, &[]).unwrap(),
                0,
                1,
            );
            assert!(
                *slope.sub(&after.sub(&before).scale(1 << 19, 1)).abs().hi() < 1e-9,
                "{formula}, axis {axis}"
            );
        });
    }
}

/// The operands cross at 1/4, with slopes 2 and 1 there. Over the square, their slopes overlap.
#[test]
fn the_slopes_at_a_kink_hold_those_on_both_sides() {
    with_tape("max(4*x^2, x)", |tape, _| {
        let expansion = tape
            .expand(&tape.spans(&vec![eighths([0, 8]).into(); 2]), 0, 2, &[])
            .unwrap();
        let slopes = tape.output(&expansion, 0, 1);
        assert!(*slopes.lo() <= 1 && *slopes.hi() >= 8 && slopes.is_bounded());
        assert!(!tape.output(&expansion, 0, 2).is_bounded());
    });
}

#[test]
fn a_subbox_that_leaves_the_domain_has_no_bound() {
    for formula in [
        "0*sqrt(0.5 - x)",
        "0*log(y - 0.1)",
        "0/(x + y - 1)",
        "0*log(-1 - x)",
    ] {
        with_tape(formula, |tape, _| {
            let bound = tape.bound(&vec![eighths([0, 8]).into(); 2], &eighths([2, 2]), 2, &[]);
            assert!(bound.unwrap().is_err(), "{formula}");
        });
    }
}
