//! The rules for ties: a box on which a function is highest, or zero, at one exact point.
//!
//! As in the proof, `f` is the output, `c` the point and `h` the offset from it.

use super::cover;
use crate::kernel::certificate::{Exact, TieHint};
use crate::kernel::enclosure::{
    Arithmetic, Function, Interval, Line, Operation, Stop, Subbox, Tape, Term, Terms,
};
use crate::kernel::enclosure::{free_axes, rejected};
use crate::kernel::limits;
use rug::Rational;
use std::cmp::Ordering::{self, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

/// Whether the tape is shown to be defined on the box, with `f(x) <= f(c)` on all of it.
pub(crate) fn is_highest(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TieHint,
) -> Result<bool, Stop> {
    let Some(unkinked) = Unkinked::on(subbox, hint, tape, terms)? else {
        return Ok(false);
    };
    if unkinked.is_constant(terms)? {
        return Ok(true);
    }
    match free_axes(subbox)[..] {
        [axis] => Ok(unkinked
            .factor(tape.outputs[0], axis, terms)?
            .is_some_and(|change| change.is_never(Greater))),
        ref axes => Ok(unkinked.is_concave(axes)? && unkinked.is_stationary(axes, terms)?),
    }
}

/// For one equation in one variable: whether it is shown to be defined on the box, and `c` to be
/// its only root there.
pub(crate) fn is_only_root(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TieHint,
) -> Result<bool, Stop> {
    if subbox.len() != 1 {
        return rejected("a tie shows a root in one variable only");
    }
    let Some(unkinked) = Unkinked::on(subbox, hint, tape, terms)? else {
        return Ok(false);
    };
    let Some(Factored { sides, .. }) = unkinked.factor(tape.outputs[0], 0, terms)? else {
        return Ok(false);
    };
    Ok(sides.iter().all(|(_, rest)| rest.excludes_zero())
        && is_root(tape, terms, subbox, &hint.at)?)
}

/// Whether the tape is shown to be defined at a point of the box, with all outputs exactly zero.
pub(crate) fn is_root(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    point: &[Exact],
) -> Result<bool, Stop> {
    let point = cover::inside(point, subbox)?;
    if tape
        .evaluate_exactly(&point, terms)?
        .out_of_domain
        .is_some()
    {
        return Ok(false);
    }
    for output in 0..tape.outputs.len() {
        let value = terms.at_point(tape.output_term(output), &point)?;
        if terms.multiplied_out(value).is_none_or(|value| value != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `f(c + h) - f(c) = h^power * rest`.
struct Factored {
    power: usize,
    /// The range of `h` on each side of `c`, and of the rest there.
    sides: Vec<(Interval, Interval)>,
}

impl Factored {
    /// Whether `f(c + h) - f(c)` is shown never to have this sign.
    fn is_never(&self, sign: Ordering) -> bool {
        self.sides.iter().all(|(h, rest)| {
            let is_mirrored = !h.is_non_negative() && self.power % 2 == 1;
            if (sign == Greater) != is_mirrored {
                rest.is_non_positive()
            } else {
                rest.is_non_negative()
            }
        })
    }
}

/// A tape that is defined on a box, without the kinks that the box only touches: there `|x|` is `x`
/// or `-x`.
struct Unkinked<'a> {
    tape: Tape<Interval>,
    subbox: &'a Subbox,
    c: Vec<Rational>,
    /// Of the Taylor forms.
    order: usize,
    /// The slopes `Sign(x)` that have become constants.
    signs: BTreeMap<Term, i32>,
    /// What is known of the steps' values, at `c` and on the box.
    at_c: Vec<Option<Interval>>,
    on_subbox: Vec<Option<Interval>>,
}

impl<'a> Unkinked<'a> {
    fn on(
        subbox: &'a Subbox,
        hint: &TieHint,
        tape: &Tape<Interval>,
        terms: &mut Terms,
    ) -> Result<Option<Self>, Stop> {
        let c = cover::inside(&hint.at, subbox)?;
        if !(1..=limits::TIE_ORDER).contains(&hint.order) {
            return rejected("the order of a tie is out of range");
        }
        let at_c = tape.exact_values(&c, terms)?;
        let Ok(bounds) = tape.bound(subbox, &c, 1, &at_c)? else {
            return Ok(None);
        };

        let required = tape
            .steps
            .iter()
            .zip(&bounds.of_steps)
            .map(|(step, range)| step.is_required.then(|| range.clone()));
        let (on_subbox, signs) = (required.collect(), BTreeMap::new());
        let mut unkinked = Self {
            tape: tape.clone(),
            subbox,
            c,
            order: hint.order,
            signs,
            at_c,
            on_subbox,
        };

        // Inner kinks come first, as the operands of outer ones are smooth only without them.
        let slopes = tape
            .steps
            .iter()
            .enumerate()
            .filter(|(_, step)| !step.is_required);
        let kinks = slopes.filter_map(|(slope, step)| match step.operation {
            Operation::Apply {
                function: Function::Sign,
                x,
                ..
            } => Some((x, slope)),
            _ => None,
        });
        for (operand, slope) in kinks.collect::<BTreeSet<_>>() {
            if let Some(sign) = unkinked.side_of(operand, &bounds.of_steps[operand], terms)? {
                unkinked.signs.insert(tape.steps[slope].term, sign);
                unkinked.tape.steps[slope].operation =
                    Operation::Sum(Interval::integer(sign, tape.bits), Vec::new());
            }
        }
        Ok(Some(unkinked))
    }

    /// 1 if a step is never negative on the box, and -1 if it is never positive: by its `range`, or
    /// as it is zero at `c`.
    fn side_of(
        &self,
        step: usize,
        range: &Interval,
        terms: &mut Terms,
    ) -> Result<Option<i32>, Stop> {
        if range.is_non_negative() || range.is_non_positive() {
            return Ok(Some(if range.is_non_negative() { 1 } else { -1 }));
        }
        let is_zero_at_c = self.tape.steps[step].is_required
            && self.at_c[step].as_ref().is_some_and(Interval::is_zero);
        let ([axis], true) = (&free_axes(self.subbox)[..], is_zero_at_c) else {
            return Ok(None);
        };
        let Some(change) = self.factor(step, *axis, terms)? else {
            return Ok(None);
        };
        Ok(if change.is_never(Less) {
            Some(1)
        } else {
            change.is_never(Greater).then_some(-1)
        })
    }

    /// Whether no variable is left in `f` without its kinks, once those are put in that the box
    /// fixes.
    fn is_constant(&self, terms: &mut Terms) -> Result<bool, Stop> {
        let f = terms.without_kinks(self.tape.output_term(0), &self.signs)?;
        let value = |(axis, (lo, hi)): (usize, &(Rational, Rational))| match lo == hi {
            true => terms.number(lo),
            false => terms.variable(axis),
        };
        let values: Vec<Term> = self.subbox.iter().enumerate().map(value).collect();
        let on_subbox = terms.at(f, &values)?;
        Ok(terms.is_constant(on_subbox))
    }

    /// Takes out of a required step's Taylor form a power of `h` for each leading coefficient that
    /// is exactly zero.
    fn factor(
        &self,
        step: usize,
        axis: usize,
        terms: &mut Terms,
    ) -> Result<Option<Factored>, Stop> {
        let (tape, order) = (&self.tape, self.order);
        let at_c = tape.expand(&tape.point(&self.c), axis, order - 1, &self.at_c)?;
        let on_subbox = tape.expand(&tape.spans(self.subbox), axis, order, &self.on_subbox)?;
        let last = tape.of_step(&on_subbox, step, order);
        if !last.is_bounded() {
            return Ok(None);
        }
        // The coefficients from order 1 on. The last is bounded, so the step is smooth enough for
        // all of them.
        let coefficients: Vec<Interval> = (1..order)
            .map(|k| tape.of_step(&at_c, step, k))
            .chain([last])
            .collect();
        let zeros = coefficients[..order - 1]
            .iter()
            .take_while(|coefficient| !coefficient.excludes_zero())
            .count();
        if !self.is_flat(step, axis, zeros, terms)? {
            return Ok(None);
        }
        let with_rest = |h: Interval| {
            let rest = h.horner(&coefficients[zeros..]);
            (h, rest)
        };
        let sides = tape
            .sides(&self.subbox[axis], &self.c[axis])
            .into_iter()
            .map(with_rest)
            .collect();
        Ok(Some(Factored {
            power: zeros + 1,
            sides,
        }))
    }

    /// Whether a step's coefficients at `c` are exactly zero, from order 1 to `order`. It must be
    /// smooth there.
    fn is_flat(
        &self,
        step: usize,
        axis: usize,
        order: usize,
        terms: &mut Terms,
    ) -> Result<bool, Stop> {
        let line = Line {
            point: &self.c,
            axis,
            signs: &self.signs,
        };
        Ok(order == 0
            || terms.is_flat(self.tape.steps[step].term, &line, order, self.tape.deadline)?)
    }

    fn is_stationary(&self, axes: &[usize], terms: &mut Terms) -> Result<bool, Stop> {
        axes.iter().try_fold(true, |so_far, &axis| {
            Ok(so_far && self.is_flat(self.tape.outputs[0], axis, 1, terms)?)
        })
    }

    /// Whether `f` is smooth on the box, with a Hessian `H` that is negative definite at each
    /// point.
    fn is_concave(&self, axes: &[usize]) -> Result<bool, Stop> {
        // The second coefficient along a direction `d` is `d H d / 2`.
        let spans = self.tape.spans(self.subbox);
        let along = |direction: u64| -> Result<Interval, Stop> {
            Ok(self.tape.output(
                &self
                    .tape
                    .expand_along(&spans, direction, 2, &self.on_subbox)?,
                0,
                2,
            ))
        };
        let halves: Vec<Interval> = axes
            .iter()
            .map(|axis| along(1 << axis))
            .collect::<Result<_, _>>()?;
        let mut minus_hessian = Vec::new();
        for (i, first) in axes.iter().enumerate() {
            let mixed = |(j, second): (usize, &usize)| {
                Ok(halves[i]
                    .add(&halves[j])
                    .sub(&along(1 << first | 1 << second)?))
            };
            let mut row: Vec<Interval> = axes[..i]
                .iter()
                .enumerate()
                .map(mixed)
                .collect::<Result<_, Stop>>()?;
            row.push(halves[i].neg().scale(2, 1));
            minus_hessian.push(row);
        }
        Ok(minus_hessian.iter().flatten().all(Interval::is_bounded)
            && is_positive_definite(minus_hessian))
    }
}

/// Whether elimination, from the last row up, meets only positive pivots. The rows are those of the
/// lower triangle.
fn is_positive_definite(mut rows: Vec<Vec<Interval>>) -> bool {
    while let Some(mut last) = rows.pop() {
        let Some(pivot) = last.pop().filter(Interval::is_positive) else {
            return false;
        };
        let inverse = pivot.recip();
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                let product = if i == j {
                    last[i].square()
                } else {
                    last[i].mul(&last[j])
                };
                *entry = entry.sub(&product.mul(&inverse));
            }
        }
    }
    true
}
