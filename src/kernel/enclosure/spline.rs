//! A function of time, enclosed by polynomials with interval coefficients.

use super::Arithmetic;

#[derive(Clone, Debug)]
pub(crate) struct SplinePiece<A> {
    pub(crate) from: A,
    pub(crate) length: A,
    /// At `from + h`, for `0 <= h <= length`, the function lies in this polynomial of `h`.
    pub(crate) coefficients: Vec<A>,
}

impl<A: Arithmetic> SplinePiece<A> {
    /// Encloses the function at the end of the piece.
    pub(crate) fn at_end(&self) -> A {
        self.length.horner(&self.coefficients)
    }

    /// How many intervals it holds.
    pub(crate) fn intervals(&self) -> usize {
        self.coefficients.len() + 2
    }
}

/// Pieces that follow one another without gaps from time zero. It is never asked about earlier
/// times.
#[derive(Clone, Debug)]
pub(crate) struct Spline<A>(pub(crate) Vec<SplinePiece<A>>);

impl<A: Arithmetic> Spline<A> {
    /// A function that lies in `value`, at any time that a curve can last.
    pub(crate) fn constant(value: A) -> Self {
        let [from, length] = [0, i32::MAX].map(|end| A::integer(end, value.bits()));
        Self(vec![SplinePiece {
            from,
            length,
            coefficients: vec![value],
        }])
    }

    /// Encloses the function at all of `time`, unless that may be past the last piece.
    pub(crate) fn at(&self, time: &A) -> Option<A> {
        let mut range: Option<A> = None;
        for piece in &self.0 {
            let offset = time.sub(&piece.from);
            let past_the_end = offset.sub(&piece.length);
            let may_meet_piece = !past_the_end.is_positive();
            if may_meet_piece {
                let offset_in_piece = offset.meet(&piece.length.hull(&A::integer(0, time.bits())));
                let value = offset_in_piece.horner(&piece.coefficients);
                range = Some(match range {
                    Some(so_far) => so_far.hull(&value),
                    None => value,
                });
            }
            if past_the_end.is_non_positive() {
                return range;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests;
