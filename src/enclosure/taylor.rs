//! The Taylor form that bounds a tape's outputs on a box.

use super::{Arithmetic, Expansion, Fault, Stop, Tape};
use rug::Rational;

const NARROWINGS: usize = 3;

/// A box inside the unit cube: the lower and upper end of each variable.
pub(crate) type Piece = Vec<(Rational, Rational)>;

/// Enclosures of each output.
pub(crate) struct Bounds<A> {
    pub(crate) at_centre: Vec<A>,
    pub(crate) on_piece: Vec<A>,
}

impl<A: Arithmetic> Tape<A> {
    pub(crate) fn spans(&self, piece: &Piece) -> Vec<A> {
        piece.iter().map(|(lo, hi)| A::rational(lo, self.bits).hull(&A::rational(hi, self.bits))).collect()
    }

    /// Shows that the tape is defined on `piece` and bounds its outputs there, or gives the fault.
    ///
    /// It walks from `centre`, which must be in the piece, one axis at a time, and bounds each
    /// change by Taylor's theorem of the given `order >= 1`. `exact` holds values at the centre.
    pub(crate) fn bound(
        &self,
        piece: &Piece,
        centre: &[Rational],
        order: usize,
        exact: &[Option<A>],
    ) -> Result<Result<Bounds<A>, Fault>, Stop> {
        let (mut variables, zero) = (self.point(centre), A::integer(0, self.bits));
        let mut base = self.expand(&variables, 0, order - 1, exact)?;
        if let Some(fault) = base.fault {
            return Ok(Err(fault));
        }
        let at_centre: Vec<A> = self.outputs.iter().map(|&step| base.values[step].clone()).collect();
        let mut on_piece = at_centre.clone();
        for (axis, span) in self.spans(piece).into_iter().enumerate() {
            // `base` spans the earlier axes, where the last `wide` has shown the tape to be defined.
            if axis > 0 && order > 1 {
                let known: Vec<_> = base.values.into_iter().map(Some).collect();
                base = self.expand(&variables, axis, order - 1, &known)?;
            }
            let ends = [&piece[axis].0, &piece[axis].1].into_iter().filter(|&end| *end != centre[axis]);
            let sides: Vec<A> =
                ends.map(|end| A::rational(&(end - &centre[axis]).into(), self.bits).hull(&zero)).collect();
            // Encloses `f(c + h) - f(c)`. On each side `h` has one sign, which makes monotone and concave pieces tight.
            let change = |step: usize, wide: &Expansion<A>| {
                let rates = (1..=order).map_while(|k| if k < order { base.get(step, k) } else { wide.get(step, k) });
                let rates: Vec<A> = rates.cloned().collect();
                sides.iter().fold(zero.clone(), |all, h| all.hull(&h.horner(&rates).mul(h)))
            };
            variables[axis] = span;
            let mut wide = self.expand(&variables, axis, order, &[])?;
            // Plain interval arithmetic spills over the edge of a domain and blurs a kink, so there
            // every step is narrowed by its own Taylor form, and what follows it is done again.
            // A kink shows as a doubtful slope, and is given one round.
            for round in 0..NARROWINGS {
                if wide.fault.is_some() || (round == 0 && wide.is_doubtful.contains(&true)) {
                    let narrowed = |i: usize| self.steps[i].is_required.then(|| change(i, &wide).plus(&base.values[i]));
                    let known: Vec<_> = (0..self.steps.len()).map(narrowed).collect();
                    wide = self.expand(&variables, axis, order, &known)?;
                }
            }
            if let Some(fault) = wide.fault {
                return Ok(Err(fault));
            }
            for (bound, &step) in on_piece.iter_mut().zip(&self.outputs) {
                *bound = bound.add(&change(step, &wide)).meet(&wide.values[step]);
            }
            base = wide;
        }
        Ok(Ok(Bounds { at_centre, on_piece }))
    }
}
