//! Taylor models against point values of far higher precision, and their parts against plain
//! arithmetic.

use super::composition::{coefficient_over, series};
use super::monomials::{Monomials, count};
use super::{
    Ceiling, HybridInteger, TaylorModel, TaylorModelSpace, TaylorModelled, TaylorModeller,
    free_axes,
};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Arithmetic, Deadline, Function, Interval, Subbox, Tape};
use crate::kernel::language::ClaimSet;
use rug::float::Round;
use rug::{Integer, Rational};
use std::cmp::Ordering::{Equal, Greater, Less};

const EXACT_BITS: u32 = 600;

/// A function of `x` and `y` on the unit square.
fn tape_of(function: &str, bits: u32) -> Tape<Interval> {
    let text = format!("[claims]\nc = \"sup({function}, x, 0, 1, y, 0, 1) < 0\"");
    let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (
        Evaluator::new(&claim_set, bits, Hints::default()),
        claim_set.search(0),
    );
    Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap()
}

fn exact(value: &Rational) -> Interval {
    Interval::rational(value, EXACT_BITS)
}

fn value_of(number: &HybridInteger) -> Integer {
    number
        .rounded(EXACT_BITS, Round::Nearest)
        .to_integer()
        .unwrap()
}

/// The polynomial at a point, and the error, both exactly.
fn evaluate(model: &TaylorModel, space: &TaylorModelSpace, h: &[Rational]) -> [Rational; 2] {
    let term = |(coefficient, powers): (&HybridInteger, &Vec<usize>)| -> Rational {
        let factors = h
            .iter()
            .zip(powers)
            .flat_map(|(x, &power)| std::iter::repeat_n(x, power));
        factors.product::<Rational>() * value_of(coefficient)
    };
    let polynomial: Rational = model
        .coefficients
        .iter()
        .zip(&space.monomials.powers)
        .map(term)
        .sum();
    [
        polynomial << model.unit,
        Rational::from(value_of(&model.error)) << model.unit,
    ]
}

/// Points of `[-1, 1]^variables`, corners included.
fn grid(variables: usize) -> Vec<Vec<Rational>> {
    let extend = |points: Vec<Vec<Rational>>, _| {
        let with = |point: Vec<Rational>| {
            [-7, -4, 0, 3, 7].map(|k| [point.clone(), vec![(k, 7).into()]].concat())
        };
        points.into_iter().flat_map(with).collect()
    };
    (0..variables).fold(vec![Vec::new()], extend)
}

/// Each point of the grid, with the true value there.
fn samples(function: &Tape<Interval>, subbox: &Subbox) -> Vec<(Vec<Rational>, Interval)> {
    let sample = |h: Vec<Rational>| {
        let mut point: Vec<Rational> = subbox.iter().map(|(lo, _)| lo.clone()).collect();
        for (axis, h) in free_axes(subbox).into_iter().zip(&h) {
            point[axis] += Rational::from(&subbox[axis].1 - &subbox[axis].0) * (h.clone() + 1) / 2;
        }
        (
            h,
            function.output(&function.evaluate(&function.point(&point)).unwrap(), 0, 0),
        )
    };
    grid(free_axes(subbox).len())
        .into_iter()
        .map(sample)
        .collect()
}

fn subboxes() -> Vec<Subbox> {
    let range = |lo: i32, hi: i32| (Rational::from((lo, 300)), Rational::from((hi, 300)));
    let sides = [
        [0, 300, 0, 300],
        [30, 130, 200, 290],
        [100, 101, 250, 252],
        [40, 90, 300, 300],
        [70, 70, 10, 10],
    ];
    sides
        .iter()
        .map(|&[a, b, c, d]| vec![range(a, b), range(c, d)])
        .collect()
}

const FUNCTIONS: [&str; 22] = [
    "(x - 2*y + 1/3)^5 - x*y^2",
    "1/(0.3 + x + y)",
    "1/(x - y - 1.2)",
    "sqrt(0.1 + x*y)",
    "sqrt(x)*y",
    "log(0.2 + x + y^2)",
    "exp(3*x - 2*y)",
    "sin(2*x + y)",
    "cos(3*x*y + 1)",
    "atan(4*x - 3*y)",
    "atan(2 + x + y)",
    "asin(0.9*x - 0.6*y)",
    "acos(0.2 + 0.7*x*y)",
    "(0.5 + x)^(y - 0.7)",
    "x^1.3 + y",
    "y*abs(x - 0.5)",
    "y*abs(x - y)",
    "x*max(y, 0.7*x + 0.3)",
    "min(x, y)",
    "atan2(y - 0.5, x - 2)",
    "deriv(abs(t - 2)*t, t, x + y/2)",
    "1e-200*x + 1e200*y^2 - pi*x*y",
];

fn output_model<'a>(tape: &Tape<Interval>, modelled: &'a TaylorModelled) -> &'a TaylorModel {
    modelled.models[tape.outputs[0]].as_ref().unwrap()
}

#[test]
fn a_model_and_its_bounds_hold_every_sample() {
    for function in FUNCTIONS {
        let (truth, tapes) = (
            tape_of(function, EXACT_BITS),
            [32, 63, 130].map(|bits| tape_of(function, bits)),
        );
        for subbox in subboxes() {
            let samples = samples(&truth, &subbox);
            for (tape, degree, is_precise) in [
                (0, 1, true),
                (1, 2, false),
                (0, 3, false),
                (1, 4, false),
                (2, 7, true),
            ] {
                let tape = &tapes[tape];
                let modelled = TaylorModeller::new(tape)
                    .model(&subbox, degree, is_precise)
                    .unwrap()
                    .unwrap();
                let (model, space) = (output_model(tape, &modelled), &*modelled.space);
                let mut ceiling = Ceiling::over(vec![model.clone()], space).unwrap();
                (0..degree * 3).for_each(|_| ceiling.split());
                let range = modelled.narrow_range(tape.outputs[0]);
                for (h, value) in &samples {
                    let case = format!("{function} on {subbox:?} at {h:?}, to degree {degree}");
                    let [polynomial, error] = evaluate(model, space, h);
                    assert!(
                        *value.sub(&exact(&polynomial)).abs().lo() <= error,
                        "{case}"
                    );
                    assert!(
                        range.lo() <= value.hi() && value.lo() <= range.hi(),
                        "{case}"
                    );
                    assert!(value.lo() <= ceiling.highest().0, "{case}");
                }
            }
        }
    }
}

#[test]
fn a_smooth_function_has_a_close_model_on_a_small_subbox() {
    for function in FUNCTIONS
        .iter()
        .filter(|function| !function.contains("atan2") && !function.contains("1e200"))
    {
        let tape = tape_of(function, 130);
        for (degree, is_precise, most_error) in
            [(3, false, 1e-7), (8, false, 1e-15), (12, true, 1e-25)]
        {
            let modelled = TaylorModeller::new(&tape)
                .model(&subboxes()[2], degree, is_precise)
                .unwrap()
                .unwrap();
            assert!(
                modelled.space.error(output_model(&tape, &modelled)) < most_error,
                "{function}, to {degree}"
            );
        }
    }
}

#[test]
fn what_may_be_undefined_has_no_model() {
    for function in [
        "sqrt(x - y)",
        "1/(x + y - 1.9)",
        "log(x) + y",
        "asin(x + y)",
        "0*sqrt(x*y - 1e-30) + x + y",
    ] {
        assert!(
            TaylorModeller::new(&tape_of(function, 63))
                .model(&subboxes()[0], 4, false)
                .unwrap()
                .is_err(),
            "{function}"
        );
    }
    // Plain intervals cannot show this one.
    let tape = tape_of("sqrt((x + 1)*(x + 1 + y) - 2*x - x*y)", 63);
    assert!(
        tape.evaluate(&tape.spans(&subboxes()[0]))
            .unwrap()
            .out_of_domain
            .is_some()
    );
    assert!(
        TaylorModeller::new(&tape)
            .model(&subboxes()[0], 2, false)
            .unwrap()
            .is_ok()
    );
}

#[test]
fn the_series_agree_with_the_chain_rule() {
    use Function::{Acos, Asin, Atan, Cos, Exp, Log, Recip, Sin, Sqrt};
    let named = [Acos, Asin, Atan, Cos, Exp, Log, Sin, Sqrt]
        .map(|f| (f, format!("{f:?}(x)").to_lowercase()));
    for (function, text) in named.into_iter().chain([(Recip, "1/x".into())]) {
        let tape = tape_of(&text, 200);
        let [near, x, far] = [1, 3, 7].map(|tenths| Interval::rational(&(tenths, 10).into(), 200));
        let value = |x: &Interval| function.apply(x, x, |_| None).unwrap();
        let by_chain_rule = tape.expand(&[x.clone(), x.clone()], 0, 12, &[]).unwrap();
        for (k, coefficient) in series(function, &x, value(&x), 12)
            .unwrap()
            .iter()
            .enumerate()
        {
            let expected = tape.output(&by_chain_rule, 0, k);
            assert!(
                *coefficient.sub(&expected).abs().hi() < 1e-40,
                "coefficient {k} of {text}"
            );
            for range in [near.hull(&x), x.hull(&far), x.clone()]
                .iter()
                .filter(|_| k > 0)
            {
                let over = coefficient_over(function, range, value(range), k).unwrap();
                assert!(
                    over.is_bounded() && !over.sub(&expected).excludes_zero(),
                    "coefficient {k} of {text}"
                );
            }
        }
    }
}

fn space_of(variables: usize, degree: usize, bits: u32) -> TaylorModelSpace {
    TaylorModelSpace {
        monomials: Monomials::new(variables, degree),
        bits,
        deadline: Deadline::default(),
    }
}

/// Small numbers that look random.
fn scrambled(seed: usize, count: usize, error: i128, unit: i32) -> TaylorModel {
    let coefficient =
        |i: usize| HybridInteger::Short(((seed + 3) * (i + 5) * (i + seed + 11) % 61) as i128 - 30);
    TaylorModel {
        coefficients: (0..count).map(coefficient).collect(),
        error: HybridInteger::Short(error),
        unit,
    }
}

/// With so few bits, an error that is one unit short shows.
#[test]
fn sums_of_products_hold_the_extremes_of_their_factors() {
    for seed in 0..120 {
        let space = space_of(2, 2, [5, 8, 60][seed % 3]);
        let model = |k: usize| {
            let (count, error) = (
                [1, 3, 6][(seed / 3 + k * k) % 3],
                ((seed + k) % 4 * 3) as i128,
            );
            scrambled(seed * 4 + k, count, error, (seed * k % 5) as i32 - 2)
        };
        let [a, b, c, d] = [0, 1, 2, 3].map(model);
        let sum = space.sum_of_products(&[(&a, &b), (&c, &d)]).unwrap();
        for h in grid(2) {
            let [polynomial, error] = evaluate(&sum, &space, &h);
            for sides in 0..16 {
                let extreme = |(k, model): (usize, &TaylorModel)| {
                    let [value, error] = evaluate(model, &space, &h);
                    if sides >> k & 1 == 0 {
                        value - error
                    } else {
                        value + error
                    }
                };
                let [a, b, c, d] = [(0, &a), (1, &b), (2, &c), (3, &d)].map(extreme);
                assert!((a * b + c * d - &polynomial).abs() <= error, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_ceiling_stays_above_a_polynomial_and_comes_down_to_it() {
    let space = space_of(2, 3, 60);
    let fine: Vec<Vec<Rational>> = (0..21 * 21)
        .map(|k| vec![(k / 21 - 10, 10).into(), (k % 21 - 10, 10).into()])
        .collect();
    for seed in 0..40 {
        let mut model = scrambled(seed, [10, 6][seed % 2], (seed % 3) as i128, -3);
        model.coefficients[1 + seed % 2] = HybridInteger::Short((seed as i128 - 20) * 9);
        let values: Vec<[Rational; 2]> = fine.iter().map(|h| evaluate(&model, &space, h)).collect();
        let highest = values
            .iter()
            .map(|[value, error]| Rational::from(value + error))
            .max()
            .unwrap();
        let lowest = values
            .iter()
            .map(|[value, error]| Rational::from(value - error))
            .min()
            .unwrap();
        assert!(
            *space.range(&model).lo() <= lowest && *space.range(&model).hi() >= highest,
            "seed {seed}"
        );

        let linear = TaylorModel {
            coefficients: model.coefficients[..3].to_vec(),
            ..model.clone()
        };
        let nonlinear = space.nonlinear_part(&model);
        for (h, [value, error]) in fine.iter().zip(&values) {
            let rest = value.clone() - &evaluate(&linear, &space, h)[0];
            assert!(
                *nonlinear.lo() <= rest.clone() - error && *nonlinear.hi() >= rest + error,
                "seed {seed}"
            );
        }

        let mut ceiling = Ceiling::over(vec![model], &space).unwrap();
        for _ in 0..60 {
            assert!(*ceiling.highest().0 >= highest, "seed {seed}");
            ceiling.split();
        }
        assert!(
            *ceiling.highest().0 < highest + Rational::from((1, 10)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_constant_is_held_however_small_and_refused_if_too_large() {
    let space = space_of(1, 1, 6);
    for (lo, hi) in [(-1000, 3), (333, 334), (-77, -76), (0, 0), (5, 5)] {
        for places in [0, -40, -(1 << 21)] {
            let [lo, hi] = [lo, hi].map(|end| Rational::from(end) << places);
            let model = space.constant(&exact(&lo).hull(&exact(&hi))).unwrap();
            let [middle, error] = evaluate(&model, &space, &[Rational::new()]);
            assert!(middle.clone() - &error <= lo && hi <= middle + error);
        }
    }
    assert!(space.constant(&Interval::whole_line(64)).is_none());
    assert!(
        space
            .constant(&exact(&(Rational::from(1) << (1 << 21))))
            .is_none()
    );
    let large = space
        .constant(&exact(&(Rational::from(1) << 900_000)))
        .unwrap();
    assert!(space.sum_of_products(&[(&large, &large)]).is_none());
}

#[test]
fn integers_are_exact_on_both_sides_of_a_machine_word() {
    let edges = [
        0,
        1,
        -5,
        i64::MAX.into(),
        i64::MIN.into(),
        1 << 63,
        3 << 100,
        i128::MAX,
        i128::MIN,
        i128::MIN + 1,
    ];
    let numbers: Vec<HybridInteger> = edges
        .iter()
        .flat_map(|&x| [HybridInteger::Short(x), HybridInteger::Long(x.into())])
        .collect();
    for x in &numbers {
        assert_eq!(
            (x.bit_length(), x.sign()),
            (value_of(x).significant_bits().into(), value_of(x).cmp0())
        );
        for places in [-200, -127, -64, -1, 0, 1, 26, 64, 127, 200] {
            let mut shifted = x.clone();
            shifted.shift(places);
            assert_eq!(
                value_of(&shifted),
                (Rational::from(value_of(x)) << places).trunc()
            );
        }
        for y in &numbers {
            assert_eq!(x.compare(y), value_of(x).cmp(&value_of(y)));
            for sign in [Less, Equal, Greater] {
                let mut sum = x.clone();
                sum.add_signed(y, sign);
                assert_eq!(value_of(&sum), value_of(x) + value_of(y) * sign as i32);
            }
            for z in &numbers {
                let mut sum = x.clone();
                sum.add_product(y, z);
                assert_eq!(value_of(&sum), value_of(x) + value_of(y) * value_of(z));
            }
        }
    }
}

#[test]
fn monomials_are_counted_as_they_are_listed() {
    for (variables, degree) in [(0, 3), (1, 9), (3, 4), (16, 2)] {
        let monomials = Monomials::new(variables, degree);
        assert_eq!(monomials.powers.len(), count(variables, degree));
        assert_eq!(
            monomials.products.iter().map(Vec::len).sum::<usize>(),
            count(2 * variables, degree)
        );
    }
    assert_eq!(count(48, 64), usize::MAX);
}
