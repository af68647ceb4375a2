//! The rules for equality cases: a box on which one exact point is a maximiser, or the only root.
//! The proofs are in `docs/rules.md#equality-cases`.
//!
//! As there, `f` is the output of the tape, `X` the box, `c` the point, `h` the offset from it and
//! `k` the order. `g` is any step of the tape, such as the operand of a kink.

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

/// **The rule.** Whether `f` is shown to be defined on `X`, with `f(x) <= f(c)` on all of it.
pub(crate) fn is_maximiser(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TieHint,
) -> Result<bool, Stop> {
    let Some(f) = WithoutKinks::on(subbox, hint, tape, terms)? else {
        return Ok(false);
    };
    // A constant function: every point is a maximiser.
    if f.is_constant(terms)? {
        return Ok(true);
    }
    match free_axes(subbox)[..] {
        // One free coordinate: `f(c + h) - f(c)` is never positive.
        [axis] => {
            let change = f.factored_form(tape.outputs[0], axis, terms)?;
            Ok(change.is_some_and(|change| change.is_never(Greater)))
        }
        // Several: `f(x) - f(c) = (x - c) H (x - c) / 2 <= 0`, for the Hessian `H` at some point
        // between them. The first test also shows that `f` is smooth, which the second needs.
        ref axes => Ok(f.has_negative_definite_hessian(axes)? && f.is_stationary(axes, terms)?),
    }
}

/// **A unique root.** For one equation in one variable: whether `f` is shown to be defined on `X`,
/// and `c` to be its only root there.
pub(crate) fn is_only_root(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TieHint,
) -> Result<bool, Stop> {
    if subbox.len() != 1 {
        return rejected("a tie shows a root in one variable only");
    }
    let Some(f) = WithoutKinks::on(subbox, hint, tape, terms)? else {
        return Ok(false);
    };
    let Some(change) = f.factored_form(tape.outputs[0], 0, terms)? else {
        return Ok(false);
    };
    // If `f(c) = 0`, then `f(c + h)` is this change.
    Ok(change.is_zero_only_at_c() && is_root(tape, terms, subbox, &hint.at)?)
}

/// Whether the tape is shown to be defined at a point of the box, with all outputs exactly zero.
pub(crate) fn is_root(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    point: &[Exact],
) -> Result<bool, Stop> {
    let point = cover::inside(point, subbox)?;
    // Multiplying out may cancel an undefined part, so this comes first.
    let values = tape.evaluate_exactly(&point, terms)?;
    if values.out_of_domain.is_some() {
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

/// `g(c + h) - g(c)` lies in `h^power * rest`, for every `c + h` in `X`.
struct FactoredForm {
    /// `m`, which is at least 1.
    power: usize,
    /// One for `h <= 0` and one for `h >= 0`, but none on a side where `c` is the end of `X`.
    sides: Vec<SideOfC>,
}

struct SideOfC {
    h: Interval,
    /// Encloses the rest for these `h`.
    rest: Interval,
}

impl FactoredForm {
    /// Whether `g(c + h) - g(c)` is shown never to have this sign, which is `Greater` or `Less`.
    fn is_never(&self, sign: Ordering) -> bool {
        self.sides.iter().all(|SideOfC { h, rest }| {
            // `h^m <= 0` to the left of `c` if `m` is odd. Otherwise `h^m >= 0`.
            let is_power_negative = !h.is_non_negative() && self.power % 2 == 1;
            match (sign == Greater, is_power_negative) {
                // The product is never positive if its factors have opposite signs,
                (true, false) => rest.is_non_positive(),
                (true, true) => rest.is_non_negative(),
                // and never negative if they have the same sign.
                (false, false) => rest.is_non_negative(),
                (false, true) => rest.is_non_positive(),
            }
        })
    }

    /// Whether `g(c + h) = g(c)` is shown to hold only for `h = 0`.
    fn is_zero_only_at_c(&self) -> bool {
        self.sides.iter().all(|side| side.rest.excludes_zero())
    }
}

/// A tape that is defined on `X`, without the kinks that `X` only touches: there `|g|` is `g` or
/// `-g`. Its required steps have the same values on `X` as those of the tape that it was made from.
struct WithoutKinks<'a> {
    tape: Tape<Interval>,
    subbox: &'a Subbox,
    c: Vec<Rational>,
    /// `k`, which is at least 1.
    order: usize,
    /// The slopes `Sign(g)` that have become constants, each with its value.
    signs: BTreeMap<Term, i32>,
    /// The values of those steps that are rational at `c`.
    at_c: Vec<Option<Interval>>,
    /// Enclosures of the required steps on `X`.
    on_subbox: Vec<Option<Interval>>,
}

/// Removing kinks.
impl<'a> WithoutKinks<'a> {
    /// `None` unless a Taylor form about `c` shows the tape to be defined on `X`.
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
        let ranges = bounds.of_steps;
        // A slope may have no value on `X`, so only the ranges of the required steps are kept.
        let on_subbox = std::iter::zip(&tape.steps, &ranges)
            .map(|(step, range)| step.is_required.then(|| range.clone()))
            .collect();
        let mut f = Self {
            tape: tape.clone(),
            subbox,
            c,
            order: hint.order,
            signs: BTreeMap::new(),
            at_c,
            on_subbox,
        };
        for Kink { operand, slope } in kinks(tape) {
            if let Some(sign) = f.sign_on_subbox(operand, &ranges[operand], terms)? {
                f.remove_kink(slope, sign);
            }
        }
        Ok(Some(f))
    }

    /// 1 if the step `g` is shown to be never negative on `X`, and -1 if never positive. `range`
    /// encloses it there.
    fn sign_on_subbox(
        &self,
        g: usize,
        range: &Interval,
        terms: &mut Terms,
    ) -> Result<Option<i32>, Stop> {
        // Its enclosure may show the sign.
        if range.is_non_negative() {
            return Ok(Some(1));
        }
        if range.is_non_positive() {
            return Ok(Some(-1));
        }
        // Or, with one free coordinate and `g(c) = 0`, its factored form is one of `g(c + h)`
        // itself.
        let is_zero_at_c =
            self.tape.steps[g].is_required && self.at_c[g].as_ref().is_some_and(Interval::is_zero);
        let ([axis], true) = (&free_axes(self.subbox)[..], is_zero_at_c) else {
            return Ok(None);
        };
        Ok(match self.factored_form(g, *axis, terms)? {
            Some(form) if form.is_never(Less) => Some(1),
            Some(form) if form.is_never(Greater) => Some(-1),
            _ => None,
        })
    }

    /// Makes the step `slope`, which is `Sign(g)`, a constant. If `g` has that sign or is zero on
    /// all of `X`, then `|g| = sign * g` there, so no value changes.
    fn remove_kink(&mut self, slope: usize, sign: i32) {
        let step = &mut self.tape.steps[slope];
        self.signs.insert(step.term, sign);
        step.operation = Operation::Sum(Interval::integer(sign, self.tape.bits), Vec::new());
    }
}

/// The three tests.
impl WithoutKinks<'_> {
    /// **A constant function.** Whether no variable remains in `f`, once each `abs` and `max` is
    /// replaced by the branch that is known to hold, and the coordinates that `X` fixes are
    /// substituted.
    fn is_constant(&self, terms: &mut Terms) -> Result<bool, Stop> {
        let f = terms.without_kinks(self.tape.output_term(0), &self.signs)?;
        let coordinate = |(axis, (lo, hi)): (usize, &(Rational, Rational))| match lo == hi {
            true => terms.number(lo),
            false => terms.variable(axis),
        };
        let coordinates: Vec<Term> = self.subbox.iter().enumerate().map(coordinate).collect();
        let on_subbox = terms.at(f, &coordinates)?;
        Ok(terms.is_constant(on_subbox))
    }

    /// **One free coordinate.** Factors the Taylor form of a required step `g` along `axis`, which
    /// must be the only free one.
    ///
    /// `g(c + h) - g(c)` lies in `h (a_1 + h (a_2 + ... + h A_k))`. If `a_1` to `a_(m-1)` are
    /// exactly zero, that is `h^m (a_m + h (a_(m+1) + ... + h A_k))`.
    fn factored_form(
        &self,
        g: usize,
        axis: usize,
        terms: &mut Terms,
    ) -> Result<Option<FactoredForm>, Stop> {
        let (tape, k) = (&self.tape, self.order);
        let at_c = tape.expand(&tape.point(&self.c), axis, k - 1, &self.at_c)?;
        let on_subbox = tape.expand(&tape.spans(self.subbox), axis, k, &self.on_subbox)?;
        // Bounded coefficients imply smoothness (see `Interval::mul`). Taylor's theorem needs that,
        // and so do the exact coefficients, which are used only if `k >= 2`.
        let last = tape.of_step(&on_subbox, g, k);
        if !last.is_bounded() {
            return Ok(None);
        }
        // `a_1` to `a_(k-1)`, and then `A_k`.
        let coefficients: Vec<Interval> = (1..k)
            .map(|j| tape.of_step(&at_c, g, j))
            .chain([last])
            .collect();
        // `m - 1`: the leading `a_j` whose enclosures contain zero. Each must be exactly zero.
        let zeros = coefficients[..k - 1]
            .iter()
            .take_while(|coefficient| !coefficient.excludes_zero())
            .count();
        if !self.has_zero_coefficients(g, axis, zeros, terms)? {
            return Ok(None);
        }
        let side = |h: Interval| SideOfC {
            rest: h.horner(&coefficients[zeros..]),
            h,
        };
        let offsets = tape.sides(&self.subbox[axis], &self.c[axis]);
        Ok(Some(FactoredForm {
            power: zeros + 1,
            sides: offsets.into_iter().map(side).collect(),
        }))
    }

    /// **Several free coordinates,** steps 1 and 2. Whether `f` is smooth on `X`, with a Hessian
    /// `H` in the free `axes` that is negative definite at each point.
    fn has_negative_definite_hessian(&self, axes: &[usize]) -> Result<bool, Stop> {
        let minus_hessian = self.minus_hessian(axes)?;
        // Bounded coefficients imply smoothness (see `Interval::mul`).
        let is_smooth = minus_hessian.iter().flatten().all(Interval::is_bounded);
        Ok(is_smooth && is_positive_definite(minus_hessian))
    }

    /// Encloses `-H` on `X`, as the rows of its lower triangle.
    ///
    /// Coefficient 2 of `f` in a direction `d` is `D(d) = d H d / 2`. A direction is given as a bit
    /// for each unit vector `e_i` in it.
    fn minus_hessian(&self, axes: &[usize]) -> Result<Vec<Vec<Interval>>, Stop> {
        let spans = self.tape.spans(self.subbox);
        let along = |direction: u64| -> Result<Interval, Stop> {
            let expansion = self
                .tape
                .expand_along(&spans, direction, 2, &self.on_subbox)?;
            Ok(self.tape.output(&expansion, 0, 2))
        };
        // `D(e_i)`.
        let along_axis: Vec<Interval> = axes
            .iter()
            .map(|axis| along(1 << axis))
            .collect::<Result<_, _>>()?;
        let mut rows = Vec::new();
        for i in 0..axes.len() {
            let mut row = Vec::new();
            for j in 0..i {
                // `-H_ij = D(e_i) + D(e_j) - D(e_i + e_j)`.
                let along_diagonal = along(1 << axes[i] | 1 << axes[j])?;
                row.push(along_axis[i].add(&along_axis[j]).sub(&along_diagonal));
            }
            // `-H_ii = -2 D(e_i)`.
            row.push(along_axis[i].neg().scale(2, 1));
            rows.push(row);
        }
        Ok(rows)
    }

    /// **Several free coordinates,** step 3. Whether the gradient of `f` in the free `axes` is
    /// exactly zero at `c`. `f` must be smooth there.
    fn is_stationary(&self, axes: &[usize], terms: &mut Terms) -> Result<bool, Stop> {
        for &axis in axes {
            if !self.has_zero_coefficients(self.tape.outputs[0], axis, 1, terms)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// **Exact coefficients.** Whether those of the step `g` at `c`, from order 1 to `order`,
    /// multiply out to zero. Unless `order` is 0, `g` must be smooth at `c`.
    fn has_zero_coefficients(
        &self,
        g: usize,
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
            || terms.is_flat(self.tape.steps[g].term, &line, order, self.tape.deadline)?)
    }
}

/// An `abs` or a `max`, by two positions on the tape. Kinks are ordered by their operands.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kink {
    /// The `g` of `|g|`, or the difference of the operands of `max`.
    operand: usize,
    /// `Sign(g)`.
    slope: usize,
}

/// The kinks of a tape. Inner ones come first, as the operand of an outer one may be smooth only
/// without them.
fn kinks(tape: &Tape<Interval>) -> BTreeSet<Kink> {
    // A required `Sign` is part of the function, and has been shown to be defined on `X`.
    let slopes = tape
        .steps
        .iter()
        .enumerate()
        .filter(|(_, step)| !step.is_required);
    slopes
        .filter_map(|(slope, step)| match step.operation {
            Operation::Apply {
                function: Function::Sign,
                x: operand,
                ..
            } => Some(Kink { operand, slope }),
            _ => None,
        })
        .collect()
}

/// Whether every symmetric matrix in this enclosure is positive definite. The `rows` are those of
/// the lower triangle.
///
/// This is Gaussian elimination, from the last row up. The pivots of each such matrix lie in the
/// intervals found, and a symmetric matrix whose pivots are all positive is positive definite.
fn is_positive_definite(mut rows: Vec<Vec<Interval>>) -> bool {
    while let Some(mut last) = rows.pop() {
        let Some(pivot) = last.pop().filter(Interval::is_positive) else {
            return false;
        };
        // Entry `(i, j)` of what is left loses `last_i last_j / pivot`.
        let inverse = pivot.recip();
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                // A square is tighter than the product of an interval with itself.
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
