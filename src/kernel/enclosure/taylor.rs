//! The Taylor form that bounds a tape's outputs on a box.

use super::{Arithmetic, Expansion, OutOfDomain, Stop, Tape};
use rug::Rational;

/// How often the steps' values are narrowed, at most, to bring them inside their domains.
const NARROWINGS: usize = 3;

/// A box inside the unit cube: the lower and upper end of each variable.
pub(crate) type Subbox = Vec<(Rational, Rational)>;

/// Encloses each range of a box.
pub(crate) fn spans<A: Arithmetic>(subbox: &Subbox, bits: u32) -> Vec<A> {
    subbox
        .iter()
        .map(|(lo, hi)| A::rational(lo, bits).hull(&A::rational(hi, bits)))
        .collect()
}

/// Enclosures of each output.
pub(crate) struct TaylorBounds<A> {
    pub(crate) at_centre: Vec<A>,
    pub(crate) on_subbox: Vec<A>,
    /// Of every step, on the box.
    pub(crate) of_steps: Vec<A>,
}

/// Taylor's theorem of order `k` along one axis: `f(c + h) - f(c)` lies in
/// `h (a_1 + h (a_2 + ... + h A_k))`.
///
/// The theorem needs `f` to be smooth on the box. No test for that is needed, since bounded
/// coefficients imply smoothness (see `Interval::mul`), and an unbounded `A_k` bounds nothing.
struct AxisForm<'a, A> {
    axis: usize,
    order: usize,
    /// The coefficients `a_j`, from where this axis is at its centre.
    base: &'a Expansion<A>,
    /// The range of `h` on each side of the centre. One sign at a time makes monotone and concave
    /// boxes tight.
    sides: Vec<A>,
    zero: A,
}

impl<A: Arithmetic> AxisForm<'_, A> {
    /// Encloses `f(c + h) - f(c)` for a step `f`. `A_k` comes from `wide`, the expansion over the
    /// axis's whole range.
    fn change(&self, step: usize, wide: &Expansion<A>) -> A {
        let coefficient = |j| {
            if j < self.order {
                self.base.get(step, j)
            } else {
                wide.get(step, j)
            }
        };
        // Those above the step's degree are missing, and zero.
        let coefficients: Vec<A> = (1..=self.order).map_while(coefficient).cloned().collect();
        self.sides.iter().fold(self.zero.clone(), |all, h| {
            all.hull(&h.horner(&coefficients).mul(h))
        })
    }
}

impl<A: Arithmetic> Tape<A> {
    /// Encloses the range of each variable on a box.
    pub(crate) fn spans(&self, subbox: &Subbox) -> Vec<A> {
        spans(subbox, self.bits)
    }

    /// Shows that the tape is defined on `subbox` and bounds its outputs there, or else says what
    /// may be undefined.
    ///
    /// It walks from `centre`, which must be in the box, one axis at a time, and bounds each
    /// change by Taylor's theorem of the given `order >= 1`. `exact` holds values at the centre.
    pub(crate) fn bound(
        &self,
        subbox: &Subbox,
        centre: &[Rational],
        order: usize,
        exact: &[Option<A>],
    ) -> Result<Result<TaylorBounds<A>, OutOfDomain>, Stop> {
        // The axes that are done range over the box, and the others are at the centre.
        let mut variables = self.point(centre);
        let mut base = self.expand(&variables, 0, order - 1, exact)?;
        if let Some(out_of_domain) = base.out_of_domain {
            return Ok(Err(out_of_domain));
        }
        let at_centre = self.all_outputs(&base, 0);
        let mut on_subbox = at_centre.clone();
        for (axis, span) in self.spans(subbox).into_iter().enumerate() {
            // The last round has shown the tape to be defined on these `variables`, and left its
            // values there.
            if axis > 0 && order > 1 {
                let values: Vec<_> = base.values.into_iter().map(Some).collect();
                base = self.expand(&variables, axis, order - 1, &values)?;
            }
            let sides = self.sides(&subbox[axis], &centre[axis]);
            let form = AxisForm {
                axis,
                order,
                base: &base,
                sides,
                zero: A::integer(0, self.bits),
            };
            variables[axis] = span;
            let wide = self.expand_narrowly(&variables, &form)?;
            if let Some(out_of_domain) = wide.out_of_domain {
                return Ok(Err(out_of_domain));
            }
            for (bound, &step) in on_subbox.iter_mut().zip(&self.outputs) {
                *bound = bound
                    .add(&form.change(step, &wide))
                    .meet(&wide.values[step]);
            }
            base = wide;
        }
        Ok(Ok(TaylorBounds {
            at_centre,
            on_subbox,
            of_steps: base.values,
        }))
    }

    /// The offsets from `centre` to each end of a range that is not the centre itself.
    pub(crate) fn sides(&self, (lo, hi): &(Rational, Rational), centre: &Rational) -> Vec<A> {
        let zero = A::integer(0, self.bits);
        let ends = [lo, hi].into_iter().filter(|&end| end != centre);
        ends.map(|end| A::rational(&(end - centre).into(), self.bits).hull(&zero))
            .collect()
    }

    /// Expands over `variables`, along the form's axis.
    ///
    /// Plain interval arithmetic spills over the edge of a domain and blurs a kink. There every
    /// step is narrowed by its own Taylor form, and the expansion is repeated. A kink shows as a
    /// doubtful slope, and is given one round.
    fn expand_narrowly(&self, variables: &[A], form: &AxisForm<A>) -> Result<Expansion<A>, Stop> {
        let mut wide = self.expand(variables, form.axis, form.order, &[])?;
        for round in 0..NARROWINGS {
            let is_blurred = round == 0 && wide.is_doubtful.contains(&true);
            if wide.out_of_domain.is_none() && !is_blurred {
                break;
            }
            let by_own_form = |step: usize| form.change(step, &wide).plus(&form.base.values[step]);
            let narrowed: Vec<Option<A>> = (0..self.steps.len())
                .map(|step| self.steps[step].is_required.then(|| by_own_form(step)))
                .collect();
            wide = self.expand(variables, form.axis, form.order, &narrowed)?;
        }
        Ok(wide)
    }
}

#[cfg(test)]
mod tests;
