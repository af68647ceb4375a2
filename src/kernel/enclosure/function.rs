//! The functions that terms are made of, with their domains.

use super::{Arithmetic, Spline, Stop, StopKind};

/// Each takes operands `x` and `y`; those of one operand ignore `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    /// `x` itself, closed to cancellation so that sums stay short.
    Group,
    Mul,
    Square,
    /// `1/x`, for `x != 0`.
    Recip,
    /// For `x >= 0`.
    Sqrt,
    Sin,
    Cos,
    /// For `|x| <= 1`.
    Asin,
    /// For `|x| <= 1`.
    Acos,
    Atan,
    /// `atan2(x, y)`: the angle in `(-pi, pi]` of the point with height `x` and abscissa `y`,
    /// except the origin. It is the one function that jumps inside its domain: see
    /// [`Function::may_jump`].
    Atan2,
    Exp,
    /// For `x > 0`.
    Log,
    /// `x^y`, enclosed for `x > 0`, or `x = 0` and `y > 0`. The language also gives a value to
    /// `0^0` and to integer powers of negative numbers, so it is never certainly undefined there.
    Pow,
    Abs,
    /// The derivative of `abs`, for `x != 0`.
    Sign,
    Max,
    /// Zero, for `x >= 0`: a range of length `x` is not reversed.
    Ordered,
    /// Zero, where `x` and `y` are both defined.
    Both,
    /// The angle of a cost-preserving curve after time `x`, starting at distance `y`.
    /// `curvature` is that of the followed robot's path, and `branch` the sign of the square root.
    Bearing {
        curve: u32,
        curvature: i8,
        branch: i8,
    },
}

/// An operand that was not shown to lie in the function's domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfDomain {
    pub(crate) function: Function,
    /// It lies wholly outside.
    pub(crate) is_certain: bool,
}

impl From<OutOfDomain> for Stop {
    fn from(outside: OutOfDomain) -> Self {
        let cause = match outside.function {
            Function::Recip => "a division by zero",
            Function::Sqrt => "the square root of a negative number",
            Function::Asin | Function::Acos => "asin or acos of a number outside [-1, 1]",
            Function::Log => "the logarithm of a number that is not positive",
            Function::Pow => "a fractional power of a negative number, or a pole of a power",
            Function::Atan2 => "atan2(0, 0)",
            Function::Sign => "a derivative at a kink",
            Function::Ordered => "a range whose upper end is below its lower end",
            _ => "a time past the solved part of a curve",
        };
        match outside.is_certain {
            true => Self::new(StopKind::Undefined, format!("undefined: {cause}")),
            false => Self::new(StopKind::Undecided, format!("cannot exclude {cause}")),
        }
    }
}

/// Encloses the angles of a box that does not hold the origin.
fn angle<A: Arithmetic>(height: &A, abscissa: &A) -> A {
    let atan_of_ratio = |above: &A, below: &A| above.mul(&below.recip()).atan();
    let quarter_turns = |count: u32| A::integer(1, height.bits()).atan().scale(2 * count, 1);
    if abscissa.is_positive() {
        atan_of_ratio(height, abscissa)
    } else if height.is_positive() {
        quarter_turns(1).sub(&atan_of_ratio(abscissa, height))
    } else if height.is_negative() {
        quarter_turns(1).neg().sub(&atan_of_ratio(abscissa, height))
    } else if height.is_non_negative() {
        // The box is left of the origin, and on or above the cut.
        quarter_turns(2).add(&atan_of_ratio(height, abscissa))
    } else {
        quarter_turns(2).hull(&quarter_turns(2).neg())
    }
}

impl Function {
    /// Whether the function may be discontinuous on a box of operands, though defined there.
    /// `atan2` is smooth on a box that is right of the origin, below the axis, or on and above it.
    pub(super) fn may_jump<A: Arithmetic>(self, x: &A, y: &A) -> bool {
        self == Self::Atan2 && !(y.is_positive() || x.is_negative() || x.is_non_negative())
    }

    /// Encloses the values, if all points of the operands are in the domain.
    /// A bearing has no formula: its values come from the `spline` of its curve.
    pub(crate) fn apply<'a, A: Arithmetic + 'a>(
        self,
        x: &A,
        y: &A,
        spline: impl FnOnce(u32) -> Option<&'a Spline<A>>,
    ) -> Result<A, OutOfDomain> {
        let integer = |value| A::integer(value, x.bits());
        // An operand is not wholly inside the domain. It is certainly outside if it is wholly so.
        let outside = |is_certain| {
            Err(OutOfDomain {
                function: self,
                is_certain,
            })
        };
        Ok(match self {
            Self::Group => x.clone(),
            Self::Mul => x.mul(y),
            Self::Square => x.square(),
            Self::Recip | Self::Sign if !x.excludes_zero() => return outside(x.is_zero()),
            Self::Recip => x.recip(),
            Self::Sign => integer(if x.is_positive() { 1 } else { -1 }),
            Self::Sqrt | Self::Ordered if !x.is_non_negative() => return outside(x.is_negative()),
            Self::Sqrt => x.sqrt(),
            Self::Ordered | Self::Both => integer(0),
            Self::Sin => x.sin_cos().0,
            Self::Cos => x.sin_cos().1,
            Self::Asin | Self::Acos => match integer(1).sub(&x.abs()) {
                room if !room.is_non_negative() => return outside(room.is_negative()),
                _ if self == Self::Asin => x.asin(),
                _ => x.acos(),
            },
            Self::Atan => x.atan(),
            Self::Atan2 if !x.excludes_zero() && !y.excludes_zero() => {
                return outside(x.is_zero() && y.is_zero());
            }
            Self::Atan2 => angle(x, y),
            Self::Exp => x.exp(),
            Self::Log if x.is_positive() => x.log(),
            Self::Log => return outside(x.is_non_positive()),
            Self::Pow if x.is_positive() || (x.is_non_negative() && y.is_positive()) => x.pow(y),
            Self::Pow if x.is_negative() => return outside(!y.to_interval().may_be_integer()),
            Self::Pow => return outside(x.is_zero() && y.is_negative()),
            Self::Abs => x.abs(),
            Self::Max => x.max(y),
            Self::Bearing { curve, .. } => {
                return spline(curve)
                    .and_then(|spline| spline.at(x))
                    .map_or(outside(false), Ok);
            }
        })
    }
}

#[cfg(test)]
mod tests;
