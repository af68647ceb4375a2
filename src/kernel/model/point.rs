//! Points of the plane with exact coordinates.

use crate::kernel::enclosure::{Function, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point(pub(crate) [Term; 2]);

impl Point {
    pub(crate) const CENTRE: Self = Self([Term::ZERO; 2]);

    /// `C(angle)`.
    pub(crate) fn on_circle(angle: Term, terms: &mut Terms) -> Self {
        Self([Function::Cos, Function::Sin].map(|wave| terms.unary(wave, angle)))
    }

    pub(crate) fn add(self, other: Self, terms: &mut Terms) -> Self {
        Self([0, 1].map(|i| terms.add(self.0[i], other.0[i])))
    }

    pub(crate) fn sub(self, other: Self, terms: &mut Terms) -> Self {
        Self([0, 1].map(|i| terms.sub(self.0[i], other.0[i])))
    }

    pub(crate) fn times(self, factor: Term, terms: &mut Terms) -> Self {
        Self(self.0.map(|x| terms.mul(x, factor)))
    }

    pub(crate) fn turned_left(self, terms: &mut Terms) -> Self {
        Self([terms.scale(self.0[1], -1), self.0[0]])
    }

    pub(crate) fn dot(self, other: Self, terms: &mut Terms) -> Term {
        let [x, y] = [0, 1].map(|i| terms.mul(self.0[i], other.0[i]));
        terms.add(x, y)
    }

    pub(crate) fn norm(self, terms: &mut Terms) -> Term {
        let square = self.dot(self, terms);
        terms.unary(Function::Sqrt, square)
    }

    pub(crate) fn distance(self, other: Self, terms: &mut Terms) -> Term {
        self.sub(other, terms).norm(terms)
    }

    /// An angle `a` with `C(a) = self`, if the point is on the circle by its very form.
    pub(crate) fn angle(self, terms: &mut Terms) -> Option<Term> {
        if self.dot(self, terms) != Term::ONE {
            return None;
        }
        self.written_angle(terms)
            .or_else(|| self.angle_by_arctangent(terms))
    }

    /// Guesses an angle, and keeps it only if `C(angle)` is these very terms. The guesses are ± the
    /// angle inside `x` plus quarter turns, or without one the multiples of pi/12.
    fn written_angle(self, terms: &mut Terms) -> Option<Term> {
        let (_, parts_of_x) = terms.linear_form(self.0[0]);
        let angle_in = |atom| {
            terms
                .operand_of(Function::Cos, atom)
                .or(terms.operand_of(Function::Sin, atom))
        };
        let (base, steps_per_pi) = match parts_of_x.first().and_then(|&(atom, _)| angle_in(atom)) {
            Some(angle) => (angle, 2),
            None => (Term::ZERO, 12),
        };
        for sign in [1, -1] {
            let signed = terms.scale(base, sign);
            for steps in 0..2 * steps_per_pi {
                let guess = terms.add_multiple(signed, (steps, steps_per_pi), Term::PI);
                if Self::on_circle(guess, terms) == self {
                    return Some(guess);
                }
            }
        }
        None
    }

    /// `2 atan(y / (1 + x))`, for a point on the circle. Its one pole is (-1, 0), so `y^2` must be
    /// a positive rational.
    fn angle_by_arctangent(self, terms: &mut Terms) -> Option<Term> {
        let [x, y] = self.0;
        let y_squared = terms.mul(y, y);
        if terms
            .as_rational(y_squared)
            .is_none_or(|square| *square <= 0)
        {
            return None;
        }
        let run = terms.add(Term::ONE, x);
        let tangent = terms.div(y, run);
        let half = terms.unary(Function::Atan, tangent);
        Some(terms.scale(half, 2))
    }
}
