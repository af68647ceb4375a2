//! Predicts whether Coq Interval will prove an inequality, and with which options, by doing as it does.
//!
//! A wrong prediction cannot make Coq accept anything false: it fails to compile, or takes long.
//! It differentiates and rounds in its own way because it must be just as coarse as Coq Interval is.

use super::formula::{Formula, Formulas, Shape, Unary};
use super::{Attempt, Omission};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval};
use rug::Rational;
use std::collections::HashMap;

/// The bits of each rehearsal, Coq's `i_prec` for it, and the operations that take Coq some seconds.
/// Without `i_prec`, Coq uses hardware floats.
const PRECISIONS: [(u32, Option<u32>, usize); 5] = [
    (48, None, 400_000),
    (62, Some(70), 30_000),
    (90, Some(100), 20_000),
    (130, Some(140), 12_000),
    (290, Some(300), 3_000),
];

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub(super) precision: Option<u32>,
    /// The variables to bisect. The first is differentiated.
    pub(super) bisect: Vec<Formula>,
    pub(super) depth: usize,
}

/// A value and its derivative. The whole line stands for Coq's "not a number".
type Dual = (Interval, Interval);

/// A part of the formula, with the positions of its operands.
struct Part {
    shape: Shape,
    operands: Vec<usize>,
    is_moving: bool,
}

struct Rehearsal<'a> {
    parts: &'a [Part],
    /// The position of each unit variable.
    units: Vec<usize>,
    values: Vec<Dual>,
    bits: u32,
    is_hardware: bool,
}

/// Plans a proof that `margin >= 0`, or `> 0`, for `units` in `[0, 1]` and the other variables in their enclosures.
pub(super) fn plan(
    formulas: &Formulas,
    (margin, is_strict): (Formula, bool),
    units: &[Formula],
    enclosures: &HashMap<Formula, [Rational; 2]>,
    deadline: Deadline,
) -> Attempt<Plan> {
    let order: Vec<Formula> = formulas
        .parts(&[margin], Shape::unfolded)
        .into_iter()
        .collect();
    let position = |x: &Formula| order.partition_point(|other| other < x);
    let mut parts: Vec<Part> = Vec::new();
    for formula in &order {
        let operands: Vec<usize> = formulas
            .shape(*formula)
            .unfolded()
            .iter()
            .map(position)
            .collect();
        let is_moving = units.contains(formula) || operands.iter().any(|&x| parts[x].is_moving);
        parts.push(Part {
            shape: formulas.shape(*formula).clone(),
            operands,
            is_moving,
        });
    }
    let bisect: Vec<Formula> = units
        .iter()
        .copied()
        .filter(|unit| order.contains(unit))
        .collect();
    let work = parts.iter().filter(|part| part.is_moving).count().max(1);
    for (bits, precision, budget) in PRECISIONS {
        let units = bisect.iter().map(position).collect();
        let mut rehearsal = Rehearsal {
            parts: &parts,
            units,
            values: Vec::new(),
            bits,
            is_hardware: precision.is_none(),
        };
        for (formula, part) in order.iter().zip(&parts) {
            let rational = |value| Interval::rational(value, bits);
            let value = match (&part.shape, enclosures.get(formula)) {
                (Shape::Number(_), _) => formulas.exact(*formula).map(rational),
                (_, enclosure) => enclosure.map(|[lo, hi]| rational(lo).hull(&rational(hi))),
            };
            let dual = value.map_or_else(
                || rehearsal.compute(part),
                |value| (value, Interval::integer(0, bits)),
            );
            rehearsal.values.push(dual);
        }
        // Hardware floats round outward even where they are exact, so they cannot show a tie.
        match rehearsal.bisect(is_strict || precision.is_none(), budget / work, deadline) {
            Ok(()) => {
                return Ok(Plan {
                    precision,
                    depth: bits as usize * bisect.len(),
                    bisect,
                });
            }
            Err(Omission::Tie) => {}
            Err(other) => return Err(other),
        }
    }
    Err(Omission::Tie)
}

impl Rehearsal<'_> {
    /// Succeeds if every piece is settled.
    fn bisect(&mut self, is_strict: bool, most_pieces: usize, deadline: Deadline) -> Attempt<()> {
        let holds = |x: &Interval| {
            x.is_bounded()
                && if is_strict {
                    x.is_positive()
                } else {
                    x.is_non_negative()
                }
        };
        let size = self.units.len();
        let mut pending = vec![(0, vec![[Rational::new(), Rational::from(1)]; size])];
        for _ in 0..=most_pieces {
            deadline.check()?;
            let Some((depth, piece)) = pending.pop() else {
                return Ok(());
            };
            if holds(&self.bound(&piece)) {
                continue;
            }
            let middle: Vec<_> = piece
                .iter()
                .map(|[lo, hi]| Rational::from(lo + hi) / 2u32)
                .collect();
            let point: Vec<_> = middle.iter().map(|x| [x.clone(), x.clone()]).collect();
            if depth >= (self.bits as usize - 4) * size || !holds(&self.over(&point).0) {
                return Err(Omission::Tie);
            }
            for end in [0, 1] {
                let mut half = piece.clone();
                half[depth % size][end].clone_from(&middle[depth % size]);
                pending.push((depth + 1, half));
            }
        }
        if pending.is_empty() {
            Ok(())
        } else {
            Err(Omission::SlowInCoq)
        }
    }

    /// As `i_autodiff` does: by the ends if it is monotone in the first variable, or else by the mean value form.
    fn bound(&mut self, piece: &[[Rational; 2]]) -> Interval {
        let (value, slope) = self.over(piece);
        let Some([lo, hi]) = piece.first().filter(|_| slope.is_bounded()) else {
            return value;
        };
        let radius = Interval::rational(&(Rational::from(hi - lo) / 2), self.bits).symmetric();
        let mut at = |x: &Rational| {
            self.over(&[&[[x.clone(), x.clone()]], &piece[1..]].concat())
                .0
        };
        if slope.is_non_negative() || slope.is_non_positive() {
            return at(lo).hull(&at(hi));
        }
        at(&(Rational::from(lo + hi) / 2))
            .add(&slope.mul(&radius))
            .meet(&value)
    }

    fn over(&mut self, piece: &[[Rational; 2]]) -> Dual {
        for (axis, [lo, hi]) in piece.iter().enumerate() {
            let range = Interval::rational(lo, self.bits).hull(&Interval::rational(hi, self.bits));
            self.values[self.units[axis]] =
                (range, Interval::integer((axis == 0).into(), self.bits));
        }
        for (index, part) in self.parts.iter().enumerate() {
            if part.is_moving && !part.operands.is_empty() {
                self.values[index] = self.compute(part);
            }
        }
        self.values[self.parts.len() - 1].clone()
    }

    fn compute(&self, part: &Part) -> Dual {
        let nothing = || {
            (
                Interval::whole_line(self.bits),
                Interval::whole_line(self.bits),
            )
        };
        let operands: Vec<&Dual> = part.operands.iter().map(|&x| &self.values[x]).collect();
        let (value, slope) = match (&part.shape, &operands[..]) {
            _ if operands.iter().any(|x| !x.0.is_bounded()) => return nothing(),
            (Shape::Pi, _) => (Interval::pi(self.bits), Interval::integer(0, self.bits)),
            (Shape::Named { .. }, [x]) => (*x).clone(),
            (&Shape::Unary(function, _), [(x, dx)]) => {
                let (value, slope) = self.unary(function, x).unwrap_or_else(nothing);
                (value, slope.mul(dx))
            }
            (Shape::Binary(symbol, ..), [(x, dx), (y, dy)]) => match symbol {
                '+' => (x.add(y), dx.add(dy)),
                '-' => (x.sub(y), dx.sub(dy)),
                '*' => (x.mul(y), dx.mul(y).add(&dy.mul(x))),
                _ => (
                    x.mul(&y.recip()),
                    dx.mul(y).sub(&dy.mul(x)).mul(&y.square().recip()),
                ),
            },
            _ => return nothing(),
        };
        let limit = if self.is_hardware { 500 } else { 100_000 };
        let size = value.abs().hi().get_exp();
        if size.is_some_and(|exponent| exponent.abs() > limit) {
            nothing()
        } else {
            (value, slope)
        }
    }

    /// The function and its derivative at `x`.
    fn unary(&self, function: Unary, x: &Interval) -> Option<Dual> {
        let integer = |value| Interval::integer(value, self.bits);
        // Coq's elementary functions lose some bits, and more on large arguments.
        let error = |lost: u32, size: &Interval| {
            let unit = Interval::rational(&(Rational::from(1) >> (self.bits - lost)), self.bits);
            size.abs().add(&integer(1)).mul(&unit).symmetric()
        };
        Some(match function {
            Unary::Neg => (x.neg(), integer(-1)),
            Unary::Abs if x.excludes_zero() => {
                (x.abs(), integer(if x.is_positive() { 1 } else { -1 }))
            }
            Unary::Abs => (x.abs(), Interval::whole_line(self.bits)),
            Unary::Power(0) => (integer(1), Interval::whole_line(self.bits)),
            Unary::Power(n) => (power(x, n), power(x, n - 1).scale(n, 1)),
            Unary::Sqrt => {
                let root = x.max(&integer(0)).sqrt();
                (root.clone(), root.scale(2, 1).recip())
            }
            Unary::Sin | Unary::Cos => {
                let (sin, cos) = x.add(&error(2, x)).sin_cos();
                let [sin, cos] = [sin, cos].map(|wave| wave.add(&error(2, x)));
                if function == Unary::Sin {
                    (sin, cos)
                } else {
                    (cos, sin.neg())
                }
            }
            Unary::Atan => (
                x.atan().add(&error(2, &integer(0))),
                x.square().add(&integer(1)).recip(),
            ),
            Unary::Exp => {
                let value = x.add(&error(8, x)).exp();
                (value.clone(), value)
            }
            Unary::Ln if x.is_positive() => (x.log().add(&error(8, &x.log())), x.recip()),
            Unary::Ln => return None,
        })
    }
}

fn power(x: &Interval, exponent: u32) -> Interval {
    let base = if exponent.is_multiple_of(2) {
        x.abs()
    } else {
        x.clone()
    };
    let [lo, hi] = [base.lo(), base.hi()].map(|end| {
        let end = Interval::point(end.clone());
        (0..exponent).fold(Interval::integer(1, x.bits()), |product, _| {
            product.mul(&end)
        })
    });
    lo.hull(&hi)
}
