//! Gives calls their meaning. A function that is not defined everywhere adds itself to the guards.

use super::builtin::{Builtin, Elementary};
use super::mistake::{Mistake, mistake};
use super::reader::{Reader, Value};
use super::syntax::{Expression, exactly};
use crate::kernel::enclosure::{Function, Term, Terms};
use crate::kernel::model::Point;

impl Reader {
    pub(super) fn call(
        &mut self,
        at: usize,
        name: &str,
        arguments: &[Expression],
    ) -> Result<Value, Mistake> {
        let Some(builtin) = self.own_names.builtin(name) else {
            return self.expand(at, name, arguments);
        };
        let only = || exactly(at, arguments, &format!("one argument of {name}")).map(|[only]| only);
        let number = match builtin {
            Builtin::OnCircle => return self.on_circle(only()?),
            Builtin::Place => {
                return self
                    .end_of_move(at, name, arguments)
                    .map(|leg| Value::Point(leg.to));
            }
            Builtin::Time => self.end_of_move(at, name, arguments).map(|leg| leg.end),
            Builtin::Cost => self.cost_of_robot(at, arguments),
            Builtin::Elementary(function) => self.elementary(function, only()?),
            Builtin::Atan2 => self.atan2(at, arguments),
            Builtin::Min => self.extreme(Terms::min, arguments),
            Builtin::Max => self.extreme(Terms::max, arguments),
            Builtin::Norm => self.point(only()?).map(|point| point.norm(self.terms())),
            Builtin::Dot => self.dot(at, arguments),
            Builtin::Sup => self.extremum(at, name, 1, arguments),
            Builtin::Inf => self.extremum(at, name, -1, arguments),
            Builtin::Root => self.root(at, arguments),
            Builtin::Deriv => self.derivative(at, arguments),
            Builtin::Optimum | Builtin::Polygon => mistake(
                at,
                format!("`{name}(...)` can only be a whole side of a claim with one inequality"),
            ),
        };
        number.map(Value::Number)
    }

    fn on_circle(&mut self, angle: &Expression) -> Result<Value, Mistake> {
        let angle = self.angle(angle)?;
        Ok(Value::Point(Point::on_circle(angle, self.terms())))
    }

    fn dot(&mut self, at: usize, arguments: &[Expression]) -> Result<Term, Mistake> {
        let [p, q] = exactly(at, arguments, "dot(POINT, POINT)")?;
        Ok(self.point(p)?.dot(self.point(q)?, self.terms()))
    }

    fn atan2(&mut self, at: usize, arguments: &[Expression]) -> Result<Term, Mistake> {
        let [y, x] = exactly(at, arguments, "atan2(y, x)")?;
        let (y, x) = (self.number(y)?, self.number(x)?);
        let angle = self.terms().apply(Function::Atan2, y, x);
        Ok(self.required(angle))
    }

    /// `min` or `max` of one or more numbers.
    fn extreme(
        &mut self,
        choose: fn(&mut Terms, Term, Term) -> Term,
        items: &[Expression],
    ) -> Result<Term, Mistake> {
        let mut extreme = self.number(&items[0])?;
        for item in &items[1..] {
            let next = self.number(item)?;
            extreme = choose(self.terms(), extreme, next);
        }
        Ok(extreme)
    }

    fn elementary(&mut self, function: Elementary, argument: &Expression) -> Result<Term, Mistake> {
        let x = if function.takes_an_angle() {
            self.angle(argument)?
        } else {
            self.number(argument)?
        };
        Ok(match function {
            Elementary::Sqrt => self.partial(Function::Sqrt, x),
            Elementary::Asin => self.partial(Function::Asin, x),
            Elementary::Acos => self.partial(Function::Acos, x),
            Elementary::Log => self.partial(Function::Log, x),
            Elementary::Tan => self.tan(x),
            Elementary::Sin => self.terms().unary(Function::Sin, x),
            Elementary::Cos => self.terms().unary(Function::Cos, x),
            Elementary::Atan => self.terms().unary(Function::Atan, x),
            Elementary::Exp => self.terms().unary(Function::Exp, x),
            Elementary::Abs => self.terms().unary(Function::Abs, x),
            Elementary::Sinh => half_of_exponentials(self.terms(), x, -1),
            Elementary::Cosh => half_of_exponentials(self.terms(), x, 1),
            Elementary::Tanh => tanh(self.terms(), x),
        })
    }

    /// `sin(x)/cos(x)`.
    fn tan(&mut self, x: Term) -> Term {
        let Point([cos, sin]) = Point::on_circle(x, self.terms());
        let inverse = self.partial(Function::Recip, cos);
        self.terms().mul(sin, inverse)
    }
}

/// `(exp(x) + sign * exp(-x))/2`.
fn half_of_exponentials(terms: &mut Terms, x: Term, sign: i32) -> Term {
    let mirrored = terms.scale(x, -1);
    let [rising, falling] = [x, mirrored].map(|exponent| terms.unary(Function::Exp, exponent));
    let sum = terms.add_multiple(rising, sign, falling);
    terms.scale(sum, (1, 2))
}

/// `1 - 2/(exp(2x) + 1)`. The divisor is positive, and with `x` written once the enclosures are
/// tight.
fn tanh(terms: &mut Terms, x: Term) -> Term {
    let doubled = terms.scale(x, 2);
    let growth = terms.unary(Function::Exp, doubled);
    let divisor = terms.add(growth, Term::ONE);
    let inverse = terms.unary(Function::Recip, divisor);
    terms.add_multiple(Term::ONE, -2, inverse)
}
