//! The functions that terms are made of, with their domains.

use super::{Arithmetic, Spline, Stop};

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
    Exp,
    /// For `x > 0`.
    Log,
    /// `x^y`, enclosed for `x > 0`, or `x = 0` and `y > 0`. The language also gives a value to `0^0` and
    /// to whole powers of negative numbers, so a fault there is never certain.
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
pub(crate) struct Fault {
    pub(crate) function: Function,
    /// It lies wholly outside.
    pub(crate) is_certain: bool,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        let cause = match fault.function {
            Function::Recip => "a division by zero",
            Function::Sqrt => "the square root of a negative number",
            Function::Asin | Function::Acos => "asin or acos of a number outside [-1, 1]",
            Function::Log => "the logarithm of a number that is not positive",
            Function::Pow => "a fractional power of a negative number, or a pole of a power",
            Function::Sign => "a derivative at a kink",
            Function::Ordered => "a range whose upper end is below its lower end",
            _ => "a time past the solved part of a curve",
        };
        match fault.is_certain {
            true => Self::Undefined(format!("undefined: {cause}")),
            false => Self::Undecided(format!("cannot exclude {cause}")),
        }
    }
}

impl Function {
    /// Encloses the values, if all points of the operands are in the domain.
    /// A bearing has no formula: its values come from the `spline` of its curve.
    pub(crate) fn apply<'a, A: Arithmetic + 'a>(
        self,
        x: &A,
        y: &A,
        spline: impl FnOnce(u32) -> Option<&'a Spline<A>>,
    ) -> Result<A, Fault> {
        let integer = |value| A::integer(value, x.bits());
        let fault = |is_certain| Err(Fault { function: self, is_certain });
        Ok(match self {
            Self::Group => x.clone(),
            Self::Mul => x.mul(y),
            Self::Square => x.square(),
            Self::Recip | Self::Sign if !x.excludes_zero() => return fault(x.is_zero()),
            Self::Recip => x.recip(),
            Self::Sign => integer(if x.is_positive() { 1 } else { -1 }),
            Self::Sqrt | Self::Ordered if !x.is_non_negative() => return fault(x.is_negative()),
            Self::Sqrt => x.sqrt(),
            Self::Ordered | Self::Both => integer(0),
            Self::Sin => x.sin_cos().0,
            Self::Cos => x.sin_cos().1,
            Self::Asin | Self::Acos => match integer(1).sub(&x.abs()) {
                room if !room.is_non_negative() => return fault(room.is_negative()),
                _ if self == Self::Asin => x.asin(),
                _ => x.acos(),
            },
            Self::Atan => x.atan(),
            Self::Exp => x.exp(),
            Self::Log if x.is_positive() => x.log(),
            Self::Log => return fault(x.is_non_positive()),
            Self::Pow if x.is_positive() || (x.is_non_negative() && y.is_positive()) => x.pow(y),
            Self::Pow if x.is_negative() => return fault(!y.to_interval().may_be_integer()),
            Self::Pow => return fault(x.is_zero() && y.is_negative()),
            Self::Abs => x.abs(),
            Self::Max => x.max(y),
            Self::Bearing { curve, .. } => {
                return spline(curve).and_then(|spline| spline.at(x)).map_or(fault(false), Ok);
            }
        })
    }
}
