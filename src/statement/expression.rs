//! Gives expressions their meaning, as terms with guards.

use super::mistake::{Mistake, check_limit, mistake};
use super::names::FUNCTIONS;
use super::reader::{Reader, Value};
use super::syntax::{Expression, Form};
use crate::enclosure::{Function, Term, Terms};
use crate::limits;
use crate::model::Point;
use rug::Rational;
use std::ops::RangeInclusive;

pub(super) fn exactly<'a, const N: usize>(
    at: usize,
    given: &'a [Expression],
    usage: &str,
) -> Result<&'a [Expression; N], Mistake> {
    given.try_into().or_else(|_| mistake(at, format!("expected {usage}, but there are {} arguments", given.len())))
}

impl Reader {
    pub(super) fn number(&mut self, expression: &Expression) -> Result<Term, Mistake> {
        match self.value(expression)? {
            Value::Number(term) => Ok(term),
            Value::Point(_) => mistake(expression.at, "expected a number, found a point"),
        }
    }

    pub(super) fn point(&mut self, expression: &Expression) -> Result<Point, Mistake> {
        match self.value(expression)? {
            Value::Point(point) => Ok(point),
            Value::Number(_) => mistake(expression.at, "expected a point such as C(angle) or (x, y), found a number"),
        }
    }

    /// A whole number within `range`.
    pub(super) fn count(&mut self, expression: &Expression, range: RangeInclusive<usize>) -> Result<usize, Mistake> {
        let term = self.number(expression)?;
        let whole = self.terms().as_rational(term).filter(|value| value.is_integer());
        match whole.and_then(|value| value.numer().to_usize()) {
            Some(count) if range.contains(&count) => Ok(count),
            _ => mistake(expression.at, format!("expected a whole number from {} to {}", range.start(), range.end())),
        }
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Mistake> {
        let at = expression.at;
        self.spend(at)?;
        self.depth += 1;
        check_limit(at, "levels of nesting, with functions expanded,", self.depth, 3 * limits::NESTING)?;
        let value = match &expression.form {
            Form::Number(number) => Value::Number(self.terms().number(number.value())),
            Form::Name(name) => self.named(at, name)?,
            Form::Call(name, arguments) => self.call(at, name, arguments)?,
            Form::Negative(operand) => {
                let (operand, minus_one) = (self.value(operand)?, self.terms().number(-1));
                self.combine(at, "*", Value::Number(minus_one), operand)?
            }
            Form::Chain(links) => {
                let mut value = self.value(&links[0].1)?;
                for (symbol, operand) in &links[1..] {
                    let right = self.value(operand)?;
                    value = self.combine(operand.at, symbol, value, right)?;
                }
                value
            }
            Form::Pair(items) => {
                let [x, y] = exactly(at, items, "a point (x, y)")?;
                Value::Point(Point([self.number(x)?, self.number(y)?]))
            }
            Form::List(_) => return mistake(at, "a list belongs only in root([equations], ...)"),
        };
        self.depth -= 1;
        Ok(value)
    }

    fn combine(&mut self, at: usize, symbol: &str, left: Value, right: Value) -> Result<Value, Mistake> {
        use Value::{Number, Point};
        let terms = &mut self.statement.terms;
        Ok(match (symbol, left, right) {
            ("+", Number(x), Number(y)) => Number(terms.add(x, y)),
            ("+", Point(p), Point(q)) => Point(p.add(q, terms)),
            ("-", Number(x), Number(y)) => Number(terms.sub(x, y)),
            ("-", Point(p), Point(q)) => Point(p.sub(q, terms)),
            ("*", Number(x), Number(y)) => Number(terms.mul(x, y)),
            ("*", Number(x), Point(p)) | ("*", Point(p), Number(x)) => Point(p.times(x, terms)),
            ("/", _, Number(y)) => {
                let inverse = self.partial(Function::Recip, y);
                self.combine(at, "*", left, Number(inverse))?
            }
            ("^", Number(x), Number(y)) => Number(self.power(x, y)),
            ("=", ..) => return mistake(at, "an equation belongs only in root(...), with one `=`"),
            _ => return mistake(at, format!("`{symbol}` cannot join these: one of them is a point")),
        })
    }

    /// Whole and half exponents become products and roots, so that they cancel and allow more bases.
    fn power(&mut self, mut base: Term, exponent: Term) -> Term {
        let is_simple = |e: &&Rational| *e.denom() <= 2 && e.numer().significant_bits() <= 256;
        let Some(exponent) = self.terms().as_rational(exponent).filter(is_simple).cloned() else {
            let power = self.terms().apply(Function::Pow, base, exponent);
            return self.required(power);
        };
        if !exponent.is_integer() {
            base = self.partial(Function::Sqrt, base);
        }
        if exponent < 0 {
            base = self.partial(Function::Recip, base);
        }
        self.terms().whole_power(base, &exponent.numer().as_abs())
    }

    fn call(&mut self, at: usize, name: &str, arguments: &[Expression]) -> Result<Value, Mistake> {
        Ok(Value::Number(match name {
            _ if self.functions.contains_key(name) => return self.expand(at, name, arguments),
            "sup" | "inf" => self.extremum(at, name, arguments)?,
            "root" => match self.roots(at, arguments)?[..] {
                [root] => root,
                _ => return mistake(at, "name the unknowns of a system in [let]: \"x, y\" = \"root([...], ...)\""),
            },
            "deriv" => self.derivative(at, arguments)?,
            "cost" | "time" | "place" => return self.of_robot(at, name, arguments),
            "optimum" | "polygon" => return mistake(at, format!("`{name}(...)` can only be a whole side of a claim")),
            "min" | "max" => {
                let choose = if name == "min" { Terms::min } else { Terms::max };
                let mut extreme = self.number(&arguments[0])?;
                for argument in &arguments[1..] {
                    let next = self.number(argument)?;
                    extreme = choose(self.terms(), extreme, next);
                }
                extreme
            }
            "dot" => {
                let [p, q] = exactly(at, arguments, "dot(POINT, POINT)")?;
                self.point(p)?.dot(self.point(q)?, self.terms())
            }
            _ if FUNCTIONS.contains(&name) => {
                let [only] = exactly(at, arguments, &format!("one argument of {name}"))?;
                return self.elementary(name, only);
            }
            _ => return self.unknown_function(at, name),
        }))
    }

    fn elementary(&mut self, name: &str, argument: &Expression) -> Result<Value, Mistake> {
        if name == "norm" {
            return Ok(Value::Number(self.point(argument)?.norm(self.terms())));
        }
        let x = self.number(argument)?;
        Ok(Value::Number(match name {
            "C" => return Ok(Value::Point(Point::on_circle(x, self.terms()))),
            "tan" => {
                let Point([cos, sin]) = Point::on_circle(x, self.terms());
                let inverse = self.partial(Function::Recip, cos);
                self.terms().mul(sin, inverse)
            }
            "sqrt" => self.partial(Function::Sqrt, x),
            "asin" => self.partial(Function::Asin, x),
            "acos" => self.partial(Function::Acos, x),
            "log" => self.partial(Function::Log, x),
            "sin" => self.terms().unary(Function::Sin, x),
            "cos" => self.terms().unary(Function::Cos, x),
            "atan" => self.terms().unary(Function::Atan, x),
            "exp" => self.terms().unary(Function::Exp, x),
            "abs" => self.terms().unary(Function::Abs, x),
            _ => return self.unknown_function(argument.at, name),
        }))
    }
}
