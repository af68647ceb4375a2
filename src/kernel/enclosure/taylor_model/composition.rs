//! A smooth function of a Taylor model: its Taylor polynomial about one value, and a remainder.
//!
//! The coefficients come from each function's differential equation, in time linear in the order.
//! The chain rule of `expansion` would take its square, and the tests hold the two against each
//! other.

use super::polynomial::{TaylorModel, TaylorModelSpace};
use crate::kernel::enclosure::Function::{self, Acos, Asin, Atan, Cos, Exp, Log, Recip, Sin, Sqrt};
use crate::kernel::enclosure::{Arithmetic, Interval};

/// Encloses `f^(k)(x)/k!` for `k` up to `order`, given the `value` of `f`. Where `f` may not be
/// smooth on `x`, the last is the whole line. `None` for a function that has no such series here.
pub(super) fn series(
    function: Function,
    x: &Interval,
    value: Interval,
    order: usize,
) -> Option<Vec<Interval>> {
    let integer = |value: i32| Interval::integer(value, x.bits());
    // The reciprocal of the factor before the highest derivative in the differential equation.
    let inverse = match function {
        Recip | Sqrt | Log => x.recip(),
        Atan => integer(1).add(&x.square()).recip(),
        Asin | Acos => integer(1).sub(&x.square()).recip(),
        Exp | Sin | Cos => integer(1),
        _ => return None,
    };
    let mut a = vec![value];
    for k in 1..=order as i32 {
        let last = &a[k as usize - 1];
        let before_last = || &a[k as usize - 2];
        let over = |divisor: i32, value: Interval| value.scale(1, divisor as u32);
        a.push(match (function, k) {
            (Log | Atan, 1) => inverse.clone(),
            (Sin, 1) => x.sin_cos().1,
            (Cos, 1) => x.sin_cos().0.neg(),
            (Asin | Acos, 1) if !inverse.is_positive() => Interval::whole_line(x.bits()),
            (Asin, 1) => inverse.sqrt(),
            (Acos, 1) => inverse.sqrt().neg(),
            // x f' = -f, 2 x f' = f, and x f' = 1
            (Recip, _) => last.mul(&inverse).neg(),
            (Sqrt, _) => over(2 * k, last.mul(&inverse).mul(&integer(3 - 2 * k))),
            (Log, _) => over(k, last.mul(&inverse).mul(&integer(1 - k))),
            // f' = f, and f'' = -f
            (Exp, _) => over(k, last.clone()),
            (Sin | Cos, _) => over(k * (k - 1), before_last().neg()),
            // (1 + x^2) f' = 1
            (Atan, _) => {
                let sum = last
                    .mul(x)
                    .mul(&integer(2 * k - 2))
                    .plus(&before_last().mul(&integer(k - 2)));
                over(k, sum.mul(&inverse).neg())
            }
            // (1 - x^2) f'' = x f'
            _ => {
                let first = last.mul(x).mul(&integer((k - 1) * (2 * k - 3)));
                over(
                    k * (k - 1),
                    first
                        .plus(&before_last().mul(&integer((k - 2) * (k - 2))))
                        .mul(&inverse),
                )
            }
        });
    }
    Some(a)
}

/// Encloses coefficient `k >= 1` over a range, on which the function takes these `values`.
pub(super) fn coefficient_over(
    function: Function,
    range: &Interval,
    values: Interval,
    k: usize,
) -> Option<Interval> {
    let one = Interval::integer(1, range.bits());
    match function {
        // A sine or a cosine over `k!`. To find out more of it would cost more than it saves.
        Sin | Cos => Some(
            (1..=k as u32)
                .fold(one, |size, factor| size.scale(1, factor))
                .symmetric(),
        ),
        // The recurrence is loose on a wide range. The coefficient is the imaginary part of
        // `±(x - i)^-k / k`.
        Atan => Some(
            power(&one.add(&range.square()).sqrt().recip(), k)
                .scale(1, k as u32)
                .symmetric(),
        ),
        _ => series(function, range, values, k)?.pop(),
    }
}

fn power(base: &Interval, exponent: usize) -> Interval {
    match exponent {
        0 => Interval::integer(1, base.bits()),
        _ if exponent.is_multiple_of(2) => power(base, exponent / 2).square(),
        _ => power(base, exponent - 1).mul(base),
    }
}

fn value_at(function: Function, x: &Interval) -> Option<Interval> {
    function.apply(x, x, |_| None).ok()
}

/// Encloses the function minus its Taylor `polynomial` about `centre`, which is in `range`.
fn remainder(
    function: Function,
    polynomial: &[Interval],
    centre: &Interval,
    range: &Interval,
    values: &Interval,
) -> Option<Interval> {
    // Lagrange's remainder needs a smooth function, and bounded coefficients imply smoothness (see
    // `Interval::mul`).
    let next = coefficient_over(function, range, values.clone(), polynomial.len())
        .filter(Interval::is_bounded)?;
    let by_lagrange = next.mul(&power(&range.sub(centre), polynomial.len()));
    if !next.excludes_zero() {
        return Some(by_lagrange);
    }
    // The remainder's derivative has one sign on each side of the centre, so the ends are the
    // worst.
    let mut by_ends = Interval::integer(0, range.bits());
    for end in [range.lo(), range.hi()] {
        let end = Interval::point(end.clone());
        by_ends = by_ends.hull(&value_at(function, &end)?.sub(&end.sub(centre).horner(polynomial)));
    }
    Some(by_lagrange.meet(&by_ends))
}

impl TaylorModelSpace {
    /// A Taylor model of `function(x)`. The true `x` stays in `range`, where the function is
    /// defined and takes these `values`.
    pub(super) fn compose(
        &self,
        function: Function,
        x: &TaylorModel,
        range: &Interval,
        values: &Interval,
    ) -> Option<TaylorModel> {
        let near_centre = rug::Float::with_val(range.bits(), self.coefficient(x, 0).lo());
        let centre = Interval::point(near_centre.clamp(range.lo(), range.hi()));
        let mut polynomial = series(
            function,
            &centre,
            value_at(function, &centre)?,
            self.monomials.degree,
        )?;
        polynomial[0] =
            polynomial[0].add(&remainder(function, &polynomial, &centre, range, values)?);

        let one = self.constant(&Interval::integer(1, range.bits()))?;
        let offset = self.sum_of_products(&[(&one, x), (&self.constant(&centre.neg())?, &one)])?;
        let (top, rest) = polynomial.split_last()?;
        rest.iter()
            .try_rfold(self.constant(top)?, |sum, coefficient| {
                self.sum_of_products(&[(&offset, &sum), (&self.constant(coefficient)?, &one)])
            })
    }
}

#[cfg(test)]
mod tests;
