//! Points of the plane with exact coordinates.

use crate::enclosure::{Function, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point(pub(crate) [Term; 2]);

impl Point {
    pub(crate) const CENTRE: Self = Self([Term::ZERO; 2]);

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
        let [x, y] = self.0;
        let atoms = terms.linear_form(x).1;
        let waves = [Function::Cos, Function::Sin];
        let inner = atoms.first().and_then(|atom| waves.iter().find_map(|&f| terms.operand_of(f, atom.0)));
        // Try ± the angle inside `x` plus quarter turns, or else the multiples of pi/12.
        let (base, parts_of_pi) = inner.map_or((Term::ZERO, 12), |angle| (angle, 2));
        for (sign, k) in [1, -1].into_iter().flat_map(|sign| (0..2 * parts_of_pi).map(move |k| (sign, k))) {
            let signed = terms.scale(base, sign);
            let angle = terms.add_multiple(signed, (k, parts_of_pi), Term::PI);
            if Self::on_circle(angle, terms) == self {
                return Some(angle);
            }
        }
        // The half-angle formula, whose one pole is (-1, 0).
        let height_squared = terms.mul(y, y);
        terms.as_rational(height_squared).filter(|square| **square > 0)?;
        let run = terms.add(Term::ONE, x);
        let tangent = terms.div(y, run);
        let half = terms.unary(Function::Atan, tangent);
        Some(terms.scale(half, 2))
    }
}
