//! Every rewrite against plain arithmetic at high precision, on operands that are made to trigger
//! them.

use super::Function::{self, *};
use super::Term;
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Numbers, StopKind};
use crate::kernel::language::ClaimSet;
use rug::float::Constant;
use rug::ops::Pow as _;
use rug::{Float, Rational};

const BITS: u32 = 400;
const OF_ONE_OPERAND: [Function; 12] = [
    Group, Square, Recip, Sqrt, Sin, Cos, Asin, Acos, Atan, Exp, Log, Abs,
];

/// A term, with the value that it should have and how it was made.
#[derive(Clone)]
struct Sample {
    term: Term,
    value: Float,
    written: String,
}

/// Makes terms, and asserts that each has its value.
struct Maker<'a>(Evaluator<'a, Hints<'a>>);

impl Maker<'_> {
    /// `None` if there is no value, and then the term must have none either.
    fn checked(&mut self, term: Term, value: Float, written: String) -> Option<Sample> {
        // Edges of domains are integers, and rounding must not move a value off one.
        let integer = value.clone().round();
        let value = if (value.clone() - &integer).abs() < 1e-100 {
            integer
        } else {
            value
        };
        let value = if value.is_zero() { value.abs() } else { value };
        match self.0.enclose(term) {
            Ok(range) => {
                let slack = value.clone().abs() * 1e-50 + 1e-50;
                let is_held =
                    *range.lo() <= value.clone() + &slack && value.clone() - &slack <= *range.hi();
                assert!(
                    value.is_finite() && is_held,
                    "{written} is {value:.20}, not {range:?}"
                );
                Some(Sample {
                    term,
                    value,
                    written,
                })
            }
            Err(stop) => {
                assert!(
                    stop.kind() == StopKind::Undecided || !value.is_finite(),
                    "{written}: {}",
                    stop.reason()
                );
                None
            }
        }
    }

    /// `rational + sixths * pi/6`.
    fn number(&mut self, rational: (i32, i32), sixths: i32) -> Sample {
        let term = self
            .0
            .terms()
            .sum(rational.into(), [(Term::PI, (sixths, 6).into())]);
        let value = Float::with_val(BITS, Constant::Pi) * sixths / 6 + Rational::from(rational);
        self.checked(term, value, format!("{rational:?} + {sixths} pi/6"))
            .unwrap()
    }

    fn unary(&mut self, function: Function, x: &Sample) -> Option<Sample> {
        let operation = match function {
            Square => Float::square,
            Recip => Float::recip,
            Sqrt => Float::sqrt,
            Sin => Float::sin,
            Cos => Float::cos,
            Asin => Float::asin,
            Acos => Float::acos,
            Atan => Float::atan,
            Exp => Float::exp,
            Log => Float::ln,
            Abs => Float::abs,
            _ => std::convert::identity,
        };
        let term = self.0.terms().unary(function, x.term);
        self.checked(
            term,
            operation(x.value.clone()),
            format!("{function:?}({})", x.written),
        )
    }

    fn scaled(&mut self, x: &Sample, factor: (i32, i32)) -> Sample {
        let term = self.0.terms().scale(x.term, factor);
        self.checked(
            term,
            x.value.clone() * Rational::from(factor),
            format!("{factor:?} {}", x.written),
        )
        .unwrap()
    }

    fn combine_in_every_way(&mut self, x: &Sample, y: &Sample) {
        let (terms, a, b) = (self.0.terms(), || x.value.clone(), &y.value);
        let angle = if a().is_zero() && b.is_zero() {
            a() / b
        } else {
            a().atan2(b)
        };
        for (name, term, value) in [
            ("add", terms.add(x.term, y.term), a() + b),
            ("sub", terms.sub(x.term, y.term), a() - b),
            ("mul", terms.mul(x.term, y.term), a() * b),
            ("max", terms.max(x.term, y.term), a().max(b)),
            ("min", terms.min(x.term, y.term), a().min(b)),
            ("atan2", terms.apply(Atan2, x.term, y.term), angle),
        ] {
            self.checked(term, value, format!("{name}({}, {})", x.written, y.written));
        }
    }

    /// Each function of a sample that is defined.
    fn family(&mut self, x: &Sample) -> Vec<Sample> {
        OF_ONE_OPERAND
            .into_iter()
            .filter_map(|function| self.unary(function, x))
            .collect()
    }
}

fn with_maker(test: impl FnOnce(&mut Maker)) {
    test(&mut Maker(Evaluator::new(
        &ClaimSet::default(),
        100,
        Hints::default(),
    )));
}

#[test]
fn functions_of_rationals_and_of_simple_angles_keep_their_values() {
    with_maker(|maker| {
        let rationals = (-9..=9)
            .chain([18, 50, 98])
            .flat_map(|above| [1, 2, 5].map(|below| ((above, below), 0)));
        let angles = (-13..=13).flat_map(|sixths| [0, 1, -1].map(|integer| ((integer, 1), sixths)));
        for (rational, sixths) in rationals.chain(angles) {
            let x = maker.number(rational, sixths);
            for factor in [(1, 1), (1, 2), (1, 5)] {
                let scaled = maker.scaled(&x, factor);
                maker.family(&scaled);
            }
        }
    });
}

#[test]
fn functions_of_functions_keep_their_values_and_their_domains() {
    with_maker(|maker| {
        let [zero, root_of_two] = [0, 2].map(|integer| maker.number((integer, 1), 0));
        let root_of_two = maker.unary(Sqrt, &root_of_two).unwrap();
        let negative = maker.scaled(&root_of_two, (-1, 1));
        let hidden_zero = Sample {
            term: maker.0.terms().max(zero.term, negative.term),
            ..zero
        };
        let numbers = [((2, 1), 0), ((-1, 3), 0), ((1, 1), -6), ((-3, 1), 6)]
            .map(|(q, k)| maker.number(q, k));
        for x in numbers.iter().chain([&hidden_zero]) {
            for inner in maker.family(x) {
                for factor in [(1, 1), (-1, 1), (8, 3)] {
                    let scaled = maker.scaled(&inner, factor);
                    maker.family(&scaled);
                }
            }
        }
    });
}

#[test]
fn sums_products_and_angles_of_related_terms_keep_their_values() {
    with_maker(|maker| {
        let mut samples: Vec<_> = [(0, 0), (-2, 0), (3, 0), (0, 6), (-1, 6)]
            .map(|(q, k)| maker.number((q, 1), k))
            .into();
        for (wave, angle) in [(Sin, 1), (Cos, 1), (Cos, 2)] {
            let angle = maker.number((angle, 1), 0);
            let wave = maker.unary(wave, &angle).unwrap();
            let [square, inverse] =
                [Square, Recip].map(|function| maker.unary(function, &wave).unwrap());
            samples.extend([maker.scaled(&square, (2, 1)), square, inverse, wave]);
        }
        for (x, y) in samples
            .iter()
            .flat_map(|x| samples.iter().map(move |y| (x, y)))
        {
            maker.combine_in_every_way(x, y);
        }
    });
}

#[test]
fn integer_powers_keep_their_values() {
    with_maker(|maker| {
        for base in [((0, 1), 0), ((-2, 3), 0), ((1, 1), -6)].map(|(q, k)| maker.number(q, k)) {
            for exponent in 0..14u32 {
                let term = maker.0.terms().integer_power(base.term, &exponent.into());
                maker
                    .checked(
                        term,
                        base.value.clone().pow(exponent),
                        format!("({})^{exponent}", base.written),
                    )
                    .unwrap();
            }
        }
    });
}
