//! Gives expressions their meaning, as terms with guards.

use super::Statement;
use super::error::{Mistake, mistake};
use super::names::{Definition, FUNCTIONS};
use super::syntax::{Expression, Form};
use crate::enclosure::{Function, Node, Term, Terms, Unknown};
use crate::limits;
use crate::model::Point;
use rug::Rational;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Number(Term),
    Point(Point),
}

/// Reads one file's expressions into a statement.
pub(super) struct Reader {
    pub(super) statement: Statement,
    /// The names of `[let]` so far, each with its guard.
    pub(super) constants: HashMap<String, (Value, Term)>,
    pub(super) functions: HashMap<String, Rc<Definition>>,
    /// Parameters and bound variables, the innermost last.
    pub(super) locals: Vec<(String, Value)>,
    /// How many variables are bound here.
    pub(super) bound: usize,
    /// The terms that must be defined for the expression being read to be.
    pub(super) guards: Vec<Term>,
    /// The entry being read, and the number of searches in it so far.
    pub(super) entry: (String, usize),
    pub(super) calls: HashMap<(String, Vec<Value>, usize), (Value, Term)>,
    depth: usize,
    operations: usize,
}

pub(super) fn exactly<'a, const N: usize>(
    at: usize,
    arguments: &'a [Expression],
    usage: &str,
) -> Result<&'a [Expression; N], Mistake> {
    arguments
        .try_into()
        .or_else(|_| mistake(at, format!("expected {usage}, but there are {} arguments", arguments.len())))
}

impl Reader {
    pub(super) fn new() -> Self {
        let (searches, strategy, claims) = Default::default();
        let statement = Statement { title: None, terms: Terms::new(), searches, strategy, claims };
        let (constants, functions, locals, guards, entry, calls) = Default::default();
        Self { statement, constants, functions, locals, bound: 0, guards, entry, calls, depth: 0, operations: 0 }
    }

    pub(super) fn terms(&mut self) -> &mut Terms {
        &mut self.statement.terms
    }

    /// Runs `read`, and returns the guard of what it read instead of keeping it.
    pub(super) fn guarded<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Mistake>,
    ) -> Result<(T, Term), Mistake> {
        let before = self.guards.len();
        let result = read(self)?;
        let guards = self.guards.split_off(before);
        Ok((result, self.terms().all_defined(&guards)))
    }

    /// Notes that `term` must be defined, even if it cancels.
    pub(super) fn required(&mut self, term: Term) -> Term {
        self.guards.push(term);
        term
    }

    pub(super) fn unknown(&mut self, unknown: Unknown) -> Term {
        let term = self.terms().intern(Node::Unknown(unknown));
        self.required(term)
    }

    pub(super) fn partial(&mut self, function: Function, x: Term, y: Term) -> Term {
        let term = self.terms().apply(function, x, y);
        self.required(term)
    }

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
    pub(super) fn count(
        &mut self,
        expression: &Expression,
        range: std::ops::RangeInclusive<usize>,
    ) -> Result<usize, Mistake> {
        let term = self.number(expression)?;
        let whole = self.terms().as_rational(term).filter(|value| value.is_integer());
        let count = whole.and_then(|value| value.numer().to_usize()).filter(|count| range.contains(count));
        count.map_or_else(
            || mistake(expression.at, format!("expected a whole number from {} to {}", range.start(), range.end())),
            Ok,
        )
    }

    pub(super) fn spend(&mut self, at: usize) -> Result<(), Mistake> {
        self.operations += 1;
        if self.operations > limits::OPERATIONS || self.terms().bytes() > limits::WORKING_BYTES {
            return mistake(at, "with its functions expanded, the file is over the limit on operations or memory");
        }
        Ok(())
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Mistake> {
        let at = expression.at;
        self.spend(at)?;
        self.depth += 1;
        if self.depth > 3 * limits::NESTING {
            return mistake(at, "with its functions expanded, the nesting is deeper than the limit");
        }
        let value = match &expression.form {
            Form::Number(number) => Value::Number(self.terms().number(&number.value)),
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
                let inverse = self.partial(Function::Recip, y, Term::ZERO);
                self.combine(at, "*", left, Number(inverse))?
            }
            ("^", Number(x), Number(y)) => Number(self.power(x, y)),
            ("=", ..) => return mistake(at, "an equation belongs only in root(...), with one `=`"),
            _ => return mistake(at, format!("`{symbol}` cannot join these: one of them is a point")),
        })
    }

    fn power(&mut self, mut base: Term, exponent: Term) -> Term {
        let is_simple = |e: &&Rational| *e.denom() <= 2 && e.numer().significant_bits() <= 256;
        let Some(exponent) = self.terms().as_rational(exponent).filter(is_simple).cloned() else {
            return self.partial(Function::Pow, base, exponent);
        };
        if !exponent.is_integer() {
            base = self.partial(Function::Sqrt, base, Term::ZERO);
        }
        if exponent < 0 {
            base = self.partial(Function::Recip, base, Term::ZERO);
        }
        self.terms().whole_power(base, &exponent.numer().as_abs())
    }

    fn call(&mut self, at: usize, name: &str, arguments: &[Expression]) -> Result<Value, Mistake> {
        if let Some(definition) = self.functions.get(name).cloned() {
            return self.expand(at, name, &definition, arguments);
        }
        Ok(Value::Number(match name {
            "sup" | "inf" => self.extremum(at, name, arguments)?,
            "root" => match self.roots(at, arguments)?[..] {
                [root] => root,
                _ => return mistake(at, "name the unknowns of a system in [let]: \"x, y\" = \"root([...], ...)\""),
            },
            "deriv" => self.derivative(at, arguments)?,
            "cost" | "time" | "place" => return self.of_robot(at, name, arguments),
            "optimum" | "polygon" => return mistake(at, format!("`{name}(...)` can only be a whole side of a claim")),
            "min" | "max" => {
                let mut extreme = self.number(&arguments[0])?;
                for argument in &arguments[1..] {
                    let next = self.number(argument)?;
                    extreme =
                        if name == "min" { self.terms().min(extreme, next) } else { self.terms().max(extreme, next) };
                }
                extreme
            }
            "dot" => {
                let [p, q] = exactly(at, arguments, "dot(POINT, POINT)")?;
                let (p, q) = (self.point(p)?, self.point(q)?);
                p.dot(q, self.terms())
            }
            _ if FUNCTIONS.contains(&name) => {
                let [only] = exactly(at, arguments, &format!("one argument of {name}"))?;
                return self.elementary(name, only);
            }
            _ => return mistake(at, self.unknown_function(name)),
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
                let inverse = self.partial(Function::Recip, cos, Term::ZERO);
                self.terms().mul(sin, inverse)
            }
            "sqrt" => self.partial(Function::Sqrt, x, Term::ZERO),
            "asin" => self.partial(Function::Asin, x, Term::ZERO),
            "acos" => self.partial(Function::Acos, x, Term::ZERO),
            "log" => self.partial(Function::Log, x, Term::ZERO),
            "sin" => self.terms().unary(Function::Sin, x),
            "cos" => self.terms().unary(Function::Cos, x),
            "atan" => self.terms().unary(Function::Atan, x),
            "exp" => self.terms().unary(Function::Exp, x),
            "abs" => self.terms().unary(Function::Abs, x),
            _ => return mistake(argument.at, self.unknown_function(name)),
        }))
    }
}
