//! A function of time, enclosed by polynomials with interval coefficients.

use super::Arithmetic;

#[derive(Clone, Debug)]
pub(crate) struct SplinePiece<A> {
    pub(crate) from: A,
    pub(crate) length: A,
    /// At `from + h`, for `0 <= h <= length`, the function lies in this polynomial of `h`.
    pub(crate) coefficients: Vec<A>,
}

/// Pieces that follow one another without gaps from time zero. It is never asked about earlier times.
#[derive(Clone, Debug)]
pub(crate) struct Spline<A>(pub(crate) Vec<SplinePiece<A>>);

impl<A: Arithmetic> Spline<A> {
    /// A function that lies in `value`, at any time that a curve can last.
    pub(crate) fn constant(value: A) -> Self {
        let [from, length] = [0, i32::MAX].map(|end| A::integer(end, value.bits()));
        Self(vec![SplinePiece { from, length, coefficients: vec![value] }])
    }

    /// `None` if `time` may be past the last piece.
    pub(crate) fn at(&self, time: &A) -> Option<A> {
        let mut range: Option<A> = None;
        for piece in &self.0 {
            let offset = time.sub(&piece.from);
            let overshoot = offset.sub(&piece.length);
            if !overshoot.is_positive() {
                let within = offset.meet(&piece.length.hull(&A::integer(0, time.bits())));
                let value = within.horner(&piece.coefficients);
                range = Some(range.map_or(value.clone(), |range| range.hull(&value)));
            }
            if overshoot.is_non_positive() {
                return range;
            }
        }
        None
    }
}
