//! The kernel's intervals: MPFR ends, each rounded outward.

use super::Arithmetic;
use rug::float::{Constant, Round, Special};
use rug::ops::{AddAssignRound, AssignRound, DivAssignRound, MulAssignRound, Pow};
use rug::{Float, Rational};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Reducing a larger angle than 2 to this power would need as many digits of pi.
const LARGEST_ANGLE_EXPONENT: i32 = 1 << 18;

/// Invariant: `lo <= hi`, neither is NaN, `lo` is not +inf and `hi` is not -inf.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interval {
    lo: Float,
    hi: Float,
}

fn rounded<T>(bits: u32, value: T, direction: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, direction).0
}

impl Interval {
    /// Ends that break the invariant, as `0 * inf` does, give the whole line. [`Interval::mul`]
    /// relies on that.
    pub(crate) fn new(lo: Float, hi: Float) -> Self {
        if lo < hi || (lo == hi && lo.is_finite()) {
            Self { lo, hi }
        } else {
            Self::whole_line(lo.prec())
        }
    }

    /// Evaluates `lo` rounding down and `hi` rounding up.
    fn outward<L, H>(bits: u32, lo: L, hi: H) -> Self
    where
        Float: AssignRound<L, Round = Round, Ordering = Ordering>,
        Float: AssignRound<H, Round = Round, Ordering = Ordering>,
    {
        Self::new(rounded(bits, lo, Round::Down), rounded(bits, hi, Round::Up))
    }

    pub(crate) fn point(value: Float) -> Self {
        Self::new(value.clone(), value)
    }

    pub(crate) fn pi(bits: u32) -> Self {
        Self::outward(bits, Constant::Pi, Constant::Pi)
    }

    pub(crate) fn lo(&self) -> &Float {
        &self.lo
    }

    pub(crate) fn hi(&self) -> &Float {
        &self.hi
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// Whether it gives six digits, or six places of a number below 1. Only messages depend on
    /// this.
    pub(crate) fn is_narrow(&self) -> bool {
        self.is_bounded()
            && self.width() << 20 <= *self.abs().max(&Self::integer(1, self.bits())).lo()
    }

    /// Rounded to nearest, so it is no bound. It is NaN or infinite unless the interval is bounded.
    pub(crate) fn midpoint(&self) -> Float {
        Float::with_val(self.bits(), self.lo() + self.hi()) / 2
    }

    /// Rounded up.
    pub(crate) fn width(&self) -> Float {
        rounded(self.bits(), &self.hi - &self.lo, Round::Up)
    }

    pub(crate) fn may_be_integer(&self) -> bool {
        self.lo.clone().ceil() <= self.hi
    }

    /// `[-m, m]`, for the largest absolute value `m`.
    pub(crate) fn symmetric(&self) -> Self {
        self.hull(&self.neg())
    }

    /// Memory of one interval at this precision.
    pub(crate) fn bytes(bits: u32) -> usize {
        128 + bits as usize / 4
    }

    /// Encloses the sine and the cosine of one number.
    fn sin_cos_at(angle: &Float) -> (Self, Self) {
        let (mut sin, mut cos) = (angle.clone(), Float::new(angle.prec()));
        let (sin_error, cos_error) = sin.sin_cos_round(&mut cos, Round::Down);
        (Self::up_from(sin, sin_error), Self::up_from(cos, cos_error))
    }

    /// Encloses a value from the result of rounding it down: the next number up is above it.
    fn up_from(lo: Float, error: Ordering) -> Self {
        let mut hi = lo.clone();
        if error != Equal {
            hi.next_up();
        }
        Self::new(lo, hi)
    }

    /// An increasing function, given as MPFR's routine that rounds in place. At a point, one call
    /// is enough.
    fn increasing(&self, function: fn(&mut Float, Round) -> Ordering) -> Self {
        let mut lo = self.lo.clone();
        let error = function(&mut lo, Round::Down);
        if self.lo == self.hi {
            return Self::up_from(lo, error);
        }
        let mut hi = self.hi.clone();
        function(&mut hi, Round::Up);
        Self::new(lo, hi)
    }

    /// A sine or cosine over less than a half turn, from its values and slopes at the two ends.
    /// The slope has at most one zero there, so an inner extremum shows as a change of sign.
    fn wave(values: [&Self; 2], [first_slope, last_slope]: [&Self; 2]) -> Self {
        let mut range = values[0].hull(values[1]);
        if first_slope.hi > 0 && last_slope.lo < 0 {
            range.hi = Float::with_val(range.bits(), 1);
        }
        if first_slope.lo < 0 && last_slope.hi > 0 {
            range.lo = Float::with_val(range.bits(), -1);
        }
        range
    }
}

impl Arithmetic for Interval {
    fn rational(value: &Rational, bits: u32) -> Self {
        let (lo, error) = Float::with_val_round(bits, value, Round::Down);
        Self::up_from(lo, error)
    }

    fn integer(value: i32, bits: u32) -> Self {
        Self::outward(bits, value, value)
    }

    fn whole_line(bits: u32) -> Self {
        let end = |special| Float::with_val(bits, special);
        Self {
            lo: end(Special::NegInfinity),
            hi: end(Special::Infinity),
        }
    }

    fn to_interval(&self) -> Interval {
        self.clone()
    }

    fn bits(&self) -> u32 {
        self.lo.prec()
    }

    fn signs(&self) -> (Ordering, Ordering) {
        (
            self.lo.cmp0().unwrap_or(Less),
            self.hi.cmp0().unwrap_or(Greater),
        )
    }

    fn neg(&self) -> Self {
        Self::outward(self.bits(), -&self.hi, -&self.lo)
    }

    fn add(&self, other: &Self) -> Self {
        Self::outward(self.bits(), &self.lo + &other.lo, &self.hi + &other.hi)
    }

    fn plus(mut self, other: &Self) -> Self {
        self.lo.add_assign_round(&other.lo, Round::Down);
        self.hi.add_assign_round(&other.hi, Round::Up);
        self
    }

    fn sub(&self, other: &Self) -> Self {
        Self::outward(self.bits(), &self.lo - &other.hi, &self.hi - &other.lo)
    }

    /// The whole line times any interval is the whole line, **even times zero**, where IEEE 1788
    /// gives zero. An end is then `0 * inf`, which is NaN, and [`Interval::new`] sees to the rest.
    ///
    /// # Bounded coefficients imply smoothness
    ///
    /// Where a function may not be smooth, Taylor arithmetic gives it the whole line as a
    /// coefficient. Later coefficients are sums of products of earlier ones, and neither a sum nor,
    /// by the above, a product makes the whole line any smaller. So if coefficient `k` of a
    /// function on a box is bounded, or merely not the whole line, the function is smooth there if
    /// `k >= 2`, and Lipschitz if `k = 1`. If zero times the whole line were zero, `x |x|` would
    /// get a bounded second coefficient at 0, where it has no second derivative.
    ///
    /// The kernel has no other test of smoothness. Taylor forms, Taylor models, equality cases and
    /// the steps of a curve rely on this one, as do faces and Krawczyk's test for `k = 1`. The
    /// proof is in `docs/rules.md#bounded-coefficients-imply-smoothness`.
    fn mul(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.lo, &self.hi, &other.lo, &other.hi);
        let between = |lo, hi| Self::outward(self.bits(), lo, hi);
        // [a, b] times [c, d]. In each group, `other` has both signs, is at most 0, or is at
        // least 0.
        match (self.signs(), other.signs()) {
            // a < 0 < b
            ((Less, Greater), (Less, Greater)) => {
                between(a * d, a * c).hull(&between(b * c, b * d))
            }
            ((Less, Greater), (Less, _)) => between(b * c, a * c),
            ((Less, Greater), _) => between(a * d, b * d),
            // b <= 0
            ((Less, _), (Less, Greater)) => between(a * d, a * c),
            ((Less, _), (Less, _)) => between(b * d, a * c),
            ((Less, _), _) => between(a * d, b * c),
            // a >= 0
            (_, (Less, Greater)) => between(b * c, b * d),
            (_, (Less, _)) => between(b * c, a * d),
            _ => between(a * c, b * d),
        }
    }

    fn scale(mut self, numerator: u32, denominator: u32) -> Self {
        if numerator != denominator {
            for (end, direction) in [(&mut self.lo, Round::Down), (&mut self.hi, Round::Up)] {
                end.mul_assign_round(numerator, direction);
                end.div_assign_round(denominator, direction);
            }
        }
        self
    }

    fn recip(&self) -> Self {
        if !self.excludes_zero() {
            return Self::whole_line(self.bits());
        }
        Self::outward(self.bits(), self.hi.recip_ref(), self.lo.recip_ref())
    }

    fn square(&self) -> Self {
        let squares =
            |lo: &Float, hi: &Float| Self::outward(self.bits(), lo.square_ref(), hi.square_ref());
        match self.signs() {
            (Less, Greater) => self.abs().square(),
            (Less, _) => squares(&self.hi, &self.lo),
            _ => squares(&self.lo, &self.hi),
        }
    }

    fn abs(&self) -> Self {
        match self.signs() {
            (Less, Greater) => Self::new(Float::new(self.bits()), self.symmetric().hi),
            (Less, _) => self.neg(),
            _ => self.clone(),
        }
    }

    fn max(&self, other: &Self) -> Self {
        Self::outward(
            self.bits(),
            self.lo.max_ref(&other.lo),
            self.hi.max_ref(&other.hi),
        )
    }

    fn hull(&self, other: &Self) -> Self {
        Self::outward(
            self.bits(),
            self.lo.min_ref(&other.lo),
            self.hi.max_ref(&other.hi),
        )
    }

    fn meet(&self, other: &Self) -> Self {
        Self::outward(
            self.bits(),
            self.lo.max_ref(&other.lo),
            self.hi.min_ref(&other.hi),
        )
    }

    fn sqrt(&self) -> Self {
        Self::outward(self.bits(), self.lo.sqrt_ref(), self.hi.sqrt_ref())
    }

    fn sin_cos(&self) -> (Self, Self) {
        let is_huge = |end: &Float| end.get_exp().is_some_and(|e| e > LARGEST_ANGLE_EXPONENT);
        // A width of at most 3 is less than a half turn, as `wave` needs.
        if self.width() > 3 || is_huge(&self.lo) || is_huge(&self.hi) {
            let unit = Self::outward(self.bits(), -1, 1);
            return (unit.clone(), unit);
        }
        let (sin_lo, cos_lo) = Self::sin_cos_at(&self.lo);
        if self.lo == self.hi {
            return (sin_lo, cos_lo);
        }
        let (sin_hi, cos_hi) = Self::sin_cos_at(&self.hi);
        (
            Self::wave([&sin_lo, &sin_hi], [&cos_lo, &cos_hi]),
            Self::wave([&cos_lo, &cos_hi], [&sin_lo.neg(), &sin_hi.neg()]),
        )
    }

    fn asin(&self) -> Self {
        Self::outward(self.bits(), self.lo.asin_ref(), self.hi.asin_ref())
    }

    fn acos(&self) -> Self {
        Self::outward(self.bits(), self.hi.acos_ref(), self.lo.acos_ref())
    }

    fn atan(&self) -> Self {
        self.increasing(Float::atan_round)
    }

    fn exp(&self) -> Self {
        self.increasing(Float::exp_round)
    }

    fn log(&self) -> Self {
        self.increasing(Float::ln_round)
    }

    /// Monotone in each operand, so the extremes are at corners.
    fn pow(&self, exponent: &Self) -> Self {
        let corners = |direction| {
            // The absolute value turns a lower end of -0 into 0, whose odd powers have no sign.
            let power = |x: &Float, y| rounded(self.bits(), (&*x.as_abs()).pow(y), direction);
            [&self.lo, &self.hi]
                .map(|x| [power(x, &exponent.lo), power(x, &exponent.hi)])
                .concat()
        };
        let (rounded_down, rounded_up) = (corners(Round::Down), corners(Round::Up));
        let lo = rounded_down
            .iter()
            .fold(rounded_down[0].clone(), Float::min);
        let hi = rounded_up.iter().fold(rounded_up[0].clone(), Float::max);
        Self::new(lo, hi)
    }
}

#[cfg(test)]
mod tests;
