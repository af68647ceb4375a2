//! Enclosures of constants, which tapes and strategies need from the pass that they are in.

use super::{Arithmetic, Deadline, Interval, Spline, Stop, Term, Terms};
use rug::Rational;
use std::cmp::Ordering;

/// A source of enclosures for terms without variables.
pub(crate) trait Numbers {
    fn terms(&mut self) -> &mut Terms;
    /// Fails unless the term is shown to be defined.
    fn enclose(&mut self, constant: Term) -> Result<Interval, Stop>;
    fn bits(&self) -> u32;
    fn deadline(&self) -> Deadline;
    /// The bearing of a curve that has been solved.
    fn spline(&self, curve: u32) -> Option<&Spline<Interval>>;

    /// The order of two constants, or `None` if neither cancellation nor intervals settle it.
    fn compare(&mut self, x: Term, y: Term) -> Result<Option<Ordering>, Stop> {
        self.deadline().check()?;
        if x == y {
            return Ok(Some(Ordering::Equal));
        }
        if let Some(order) = self.enclose(x)?.sub(&self.enclose(y)?).sign() {
            return Ok(Some(order));
        }
        // Only now is the difference built, which costs memory but lets equal atoms cancel.
        let difference = self.terms().sub(x, y);
        Ok(self.enclose(difference)?.sign())
    }
}

/// Encloses a constant plus weighted atoms, from an enclosure of each atom.
pub(crate) fn enclose_sum<'a>(
    constant: &Rational,
    parts: &[(Term, Rational)],
    bits: u32,
    of_atom: impl Fn(Term) -> &'a Interval,
) -> Interval {
    let products = parts
        .iter()
        .map(|(atom, weight)| of_atom(*atom).mul(&Interval::rational(weight, bits)));
    products.fold(Interval::rational(constant, bits), |sum, product| {
        sum.plus(&product)
    })
}
