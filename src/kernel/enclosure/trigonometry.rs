//! The normal form of sines, cosines and their inverses. Every rewrite is an identity.

use super::Function::{self, Acos, Asin, Atan, Cos, Sin, Sqrt};
use super::{Node, Term, Terms};
use rug::{Integer, Rational};
use std::cmp::Ordering::{Equal, Greater, Less};

impl Terms {
    /// `sin(angle + quarters * pi/2)`, as ± the sine or cosine of an angle whose multiple of pi is
    /// in `[0, 1/2)`.
    pub(super) fn wave(&mut self, quarters: i32, angle: Term) -> Term {
        // The whole angle is `rest + quarter_turns * pi/2`.
        let (_, parts) = self.linear_form(angle);
        let of_pi = parts
            .into_iter()
            .find(|&(atom, _)| atom == Term::PI)
            .map(|(_, weight)| weight)
            .unwrap_or_default();
        let mut rest = self.add_multiple(angle, -of_pi.clone(), Term::PI);
        let mut quarter_turns: Rational = of_pi * 2 + quarters;
        if self.factor(rest).0 < 0 {
            // sin(a) = sin(pi - a)
            rest = self.scale(rest, -1);
            quarter_turns = 2 - quarter_turns;
        }
        // With each full quarter turn, sin becomes cos, then -sin, then -cos.
        let (fraction, quadrant) = quarter_turns.fract_floor(Integer::new());
        let function = if quadrant.is_even() { Sin } else { Cos };
        let sign = if quadrant.mod_u(4) < 2 { 1 } else { -1 };
        let value = match rest {
            Term::ZERO => self.wave_of_right_angle_times(function, fraction),
            _ => self.wave_atom(function, rest, fraction),
        };
        self.scale(value, sign)
    }

    /// The sine or cosine of `fraction * pi/2`, for `0 <= fraction < 1`. It is a square root at 0,
    /// 30, 45 and 60 degrees.
    fn wave_of_right_angle_times(&mut self, function: Function, fraction: Rational) -> Term {
        if fraction > Rational::from((1, 2)) {
            // sin(a) = cos(pi/2 - a)
            return self
                .wave_of_right_angle_times(if function == Sin { Cos } else { Sin }, 1 - fraction);
        }
        let sine_squared = match (fraction.numer().to_u8(), fraction.denom().to_u8()) {
            (Some(0), _) => Rational::new(),
            (Some(1), Some(3)) => Rational::from((1, 4)),
            (Some(1), Some(2)) => Rational::from((1, 2)),
            _ => return self.wave_atom(function, Term::ZERO, fraction),
        };
        let square = self.number(if function == Sin {
            sine_squared
        } else {
            1 - sine_squared
        });
        self.unary(Sqrt, square)
    }

    /// The sine or cosine of `rest + fraction * pi/2`, as it stands.
    fn wave_atom(&mut self, function: Function, rest: Term, fraction: Rational) -> Term {
        let angle = self.add_multiple(rest, fraction / 2, Term::PI);
        self.intern(Node::Apply(function, angle, Term::ZERO))
    }

    /// With the tangent brought into `[0, tan(pi/8)]`, so that mirror images and quarter turns
    /// share an atom.
    pub(super) fn arctangent(&mut self, tangent: Rational) -> Term {
        if tangent < 0 {
            let mirrored = self.arctangent(-tangent);
            return self.scale(mirrored, -1);
        }
        if (tangent.clone() + 1u32).square() > 2 {
            // atan(q) = pi/4 + atan((q - 1)/(q + 1)), for q > -1
            let rest = self.arctangent((tangent.clone() - 1u32) / (tangent + 1u32));
            return self.add_multiple(rest, (1, 4), Term::PI);
        }
        match self.number(tangent) {
            Term::ZERO => Term::ZERO,
            tangent => self.intern(Node::Apply(Atan, tangent, Term::ZERO)),
        }
    }

    /// `atan2` by `atan`, where a rational coordinate tells in which half of the plane the point
    /// lies.
    pub(super) fn simplified_angle(&mut self, height: Term, abscissa: Term) -> Option<Term> {
        let sign = |term| self.as_rational(term).map(Rational::cmp0);
        let (quarter_turns, tangent) = match (sign(height), sign(abscissa)) {
            (_, Some(Greater)) => (0, self.div(height, abscissa)),
            (Some(Equal), Some(Less)) => return Some(Term::PI),
            (Some(side @ (Greater | Less)), _) => {
                let leftward = self.scale(abscissa, -1);
                (side as i32, self.div(leftward, height))
            }
            _ => return None,
        };
        let rest = self.unary(Atan, tangent);
        Some(self.add_multiple(rest, (quarter_turns, 2), Term::PI))
    }

    /// `asin(x)` or `acos(x)` as a multiple of pi, if `x` is 0, ±1/2 or ±1.
    pub(super) fn special_angle(&mut self, function: Function, x: Term) -> Option<Term> {
        let halves = Rational::from(self.as_rational(x)? * 2u32);
        let asin_in_sixths = match halves.numer().to_i32().filter(|_| halves.is_integer())? {
            -2 => -3,
            -1 => -1,
            0 => 0,
            1 => 1,
            2 => 3,
            _ => return None,
        };
        let sixths = match function {
            Asin => asin_in_sixths,
            Acos => 3 - asin_in_sixths,
            _ => return None,
        };
        Some(self.scale(Term::PI, (sixths, 6)))
    }
}
