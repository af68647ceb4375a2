//! Predicts whether Coq Interval will prove an inequality, and with which options, by doing as it
//! does.
//!
//! A wrong prediction cannot make Coq accept anything false: it fails to compile, or takes long. It
//! differentiates and rounds in its own way because it must be just as coarse as Coq Interval is.

use crate::coq::export::formula::{Formula, Formulas, Shape, Unary};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::Infix;
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval};
use rug::Rational;
use std::collections::HashMap;

/// The bits of each simulation, Coq's `i_prec` for it, and the operations that take Coq some
/// seconds. Without `i_prec`, Coq uses hardware floats.
const PRECISIONS: [(u32, Option<u32>, usize); 5] = [
    (48, None, 400_000),
    (62, Some(70), 30_000),
    (90, Some(100), 20_000),
    (130, Some(140), 12_000),
    (290, Some(300), 3_000),
];

/// The options of the tactic `interval`.
#[derive(Clone, Debug)]
pub(crate) struct IntervalOptions {
    pub(crate) precision: Option<u32>,
    /// The variables to bisect. The first is differentiated.
    pub(crate) bisect: Vec<Formula>,
    pub(crate) depth: usize,
}

/// A value and its derivative. The whole line stands for Coq's "not a number".
type ValueAndSlope = (Interval, Interval);

/// A part of the formula, with the positions of its operands.
struct SimulatedPart {
    shape: Shape,
    operands: Vec<usize>,
    /// Whether it depends on a variable that ranges over `[0, 1]`.
    varies: bool,
}

struct IntervalSimulation<'a> {
    parts: &'a [SimulatedPart],
    /// The position of each unit variable.
    units: Vec<usize>,
    values: Vec<ValueAndSlope>,
    bits: u32,
    is_hardware: bool,
}

/// Finds options with which Coq Interval proves that `margin >= 0`, or `> 0`, for `units` in
/// `[0, 1]` and the other variables in their enclosures.
pub(crate) fn find_options(
    formulas: &Formulas,
    (margin, is_strict): (Formula, bool),
    units: &[Formula],
    enclosures: &HashMap<Formula, [Rational; 2]>,
    deadline: Deadline,
) -> OrGap<IntervalOptions> {
    let order: Vec<Formula> = formulas
        .parts(&[margin], Shape::evaluated_operands)
        .into_iter()
        .collect();
    let position = |x: &Formula| order.partition_point(|other| other < x);
    let mut parts: Vec<SimulatedPart> = Vec::new();
    for formula in &order {
        let operands: Vec<usize> = formulas
            .shape(*formula)
            .evaluated_operands()
            .iter()
            .map(position)
            .collect();
        let varies = units.contains(formula) || operands.iter().any(|&x| parts[x].varies);
        parts.push(SimulatedPart {
            shape: formulas.shape(*formula).clone(),
            operands,
            varies,
        });
    }
    let bisect: Vec<Formula> = units
        .iter()
        .copied()
        .filter(|unit| order.contains(unit))
        .collect();
    let work = parts.iter().filter(|part| part.varies).count().max(1);
    for (bits, precision, budget) in PRECISIONS {
        let units = bisect.iter().map(position).collect();
        let mut simulation = IntervalSimulation {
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
            let computed = value.map_or_else(
                || simulation.compute(part),
                |value| (value, Interval::integer(0, bits)),
            );
            simulation.values.push(computed);
        }
        // Hardware floats round outward even where they are exact, so they cannot settle an
        // equality case.
        match simulation.bisect(is_strict || precision.is_none(), budget / work, deadline) {
            Ok(()) => {
                return Ok(IntervalOptions {
                    precision,
                    depth: bits as usize * bisect.len(),
                    bisect,
                });
            }
            Err(GapReason::TooClose) => {}
            Err(other) => return Err(other),
        }
    }
    Err(GapReason::TooClose)
}

impl IntervalSimulation<'_> {
    /// Succeeds if the inequality is settled on every box.
    fn bisect(&mut self, is_strict: bool, most_boxes: usize, deadline: Deadline) -> OrGap<()> {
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
        for _ in 0..=most_boxes {
            deadline.check()?;
            let Some((depth, subbox)) = pending.pop() else {
                return Ok(());
            };
            if holds(&self.bound(&subbox)) {
                continue;
            }
            let middle: Vec<_> = subbox
                .iter()
                .map(|[lo, hi]| Rational::from(lo + hi) / 2u32)
                .collect();
            let point: Vec<_> = middle.iter().map(|x| [x.clone(), x.clone()]).collect();
            if depth >= (self.bits as usize - 4) * size || !holds(&self.evaluate(&point).0) {
                return Err(GapReason::TooClose);
            }
            for end in [0, 1] {
                let mut half = subbox.clone();
                half[depth % size][end].clone_from(&middle[depth % size]);
                pending.push((depth + 1, half));
            }
        }
        if pending.is_empty() {
            Ok(())
        } else {
            Err(GapReason::SlowInCoq)
        }
    }

    /// As `i_autodiff` does: by the ends if it is monotone in the first variable, or else by the
    /// mean value form.
    fn bound(&mut self, subbox: &[[Rational; 2]]) -> Interval {
        let (value, slope) = self.evaluate(subbox);
        let Some([lo, hi]) = subbox.first().filter(|_| slope.is_bounded()) else {
            return value;
        };
        let radius = Interval::rational(&(Rational::from(hi - lo) / 2), self.bits).symmetric();
        let mut at = |x: &Rational| {
            self.evaluate(&[&[[x.clone(), x.clone()]], &subbox[1..]].concat())
                .0
        };
        if slope.is_non_negative() || slope.is_non_positive() {
            return at(lo).hull(&at(hi));
        }
        at(&(Rational::from(lo + hi) / 2))
            .add(&slope.mul(&radius))
            .meet(&value)
    }

    fn evaluate(&mut self, subbox: &[[Rational; 2]]) -> ValueAndSlope {
        for (axis, [lo, hi]) in subbox.iter().enumerate() {
            let range = Interval::rational(lo, self.bits).hull(&Interval::rational(hi, self.bits));
            self.values[self.units[axis]] =
                (range, Interval::integer((axis == 0).into(), self.bits));
        }
        for (index, part) in self.parts.iter().enumerate() {
            if part.varies && !part.operands.is_empty() {
                self.values[index] = self.compute(part);
            }
        }
        self.values[self.parts.len() - 1].clone()
    }

    fn compute(&self, part: &SimulatedPart) -> ValueAndSlope {
        let not_a_number = || {
            (
                Interval::whole_line(self.bits),
                Interval::whole_line(self.bits),
            )
        };
        let operands: Vec<&ValueAndSlope> =
            part.operands.iter().map(|&x| &self.values[x]).collect();
        let (value, slope) = match (&part.shape, &operands[..]) {
            _ if operands.iter().any(|x| !x.0.is_bounded()) => return not_a_number(),
            (Shape::Pi, _) => (Interval::pi(self.bits), Interval::integer(0, self.bits)),
            (Shape::Named { .. }, [x]) => (*x).clone(),
            (&Shape::Unary(function, _), [(x, dx)]) => {
                let (value, slope) = self.unary(function, x).unwrap_or_else(not_a_number);
                (value, slope.mul(dx))
            }
            (Shape::Binary(operator, ..), [(x, dx), (y, dy)]) => match operator {
                Infix::Plus => (x.add(y), dx.add(dy)),
                Infix::Minus => (x.sub(y), dx.sub(dy)),
                Infix::Times => (x.mul(y), dx.mul(y).add(&dy.mul(x))),
                Infix::Over => (
                    x.mul(&y.recip()),
                    dx.mul(y).sub(&dy.mul(x)).mul(&y.square().recip()),
                ),
            },
            _ => return not_a_number(),
        };
        let limit = if self.is_hardware { 500 } else { 100_000 };
        let size = value.abs().hi().get_exp();
        if size.is_some_and(|exponent| exponent.abs() > limit) {
            not_a_number()
        } else {
            (value, slope)
        }
    }

    /// The function and its derivative at `x`.
    fn unary(&self, function: Unary, x: &Interval) -> Option<ValueAndSlope> {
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
