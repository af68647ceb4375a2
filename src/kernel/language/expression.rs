//! Gives expressions their meaning, as terms with guards.

use super::mistake::{Mistake, check_limit, miscount, mistake};
use super::reader::{Reader, Value};
use super::syntax::{Expression, Operator, Syntax, exactly};
use crate::kernel::enclosure::{Function, Term};
use crate::kernel::limits;
use crate::kernel::model::Point;
use rug::Rational;
use std::ops::RangeInclusive;

/// A longer exponent would take too many squarings.
const MOST_EXPONENT_BITS: u32 = 256;

impl Reader {
    pub(super) fn number(&mut self, expression: &Expression) -> Result<Term, Mistake> {
        match self.value(expression)? {
            Value::Number(term) => Ok(term),
            Value::Point(_) => miscount(expression.at, "expected a number, found a point"),
        }
    }

    pub(super) fn point(&mut self, expression: &Expression) -> Result<Point, Mistake> {
        match self.value(expression)? {
            Value::Point(point) => Ok(point),
            Value::Number(_) => miscount(
                expression.at,
                "expected a point such as C(angle) or (x, y), found a number",
            ),
        }
    }

    /// A number that is taken in radians.
    pub(super) fn angle(&mut self, expression: &Expression) -> Result<Term, Mistake> {
        let angle = self.number(expression)?;
        self.claim_set.angles.insert((expression.at, angle));
        Ok(angle)
    }

    /// An integer within `range`.
    pub(super) fn count(
        &mut self,
        expression: &Expression,
        range: RangeInclusive<usize>,
    ) -> Result<usize, Mistake> {
        let term = self.number(expression)?;
        let whole = self
            .terms()
            .as_rational(term)
            .filter(|value| value.is_integer());
        match whole.and_then(|value| value.numer().to_usize()) {
            Some(count) if range.contains(&count) => Ok(count),
            _ => mistake(
                expression.at,
                format!(
                    "expected an integer from {} to {}",
                    range.start(),
                    range.end()
                ),
            ),
        }
    }

    /// Equals the expression wherever that is defined, which is exactly where the guards that this
    /// adds are.
    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Mistake> {
        let at = expression.at;
        self.spend(at)?;
        self.depth += 1;
        check_limit(
            at,
            "levels of nesting, with functions expanded,",
            self.depth,
            3 * limits::NESTING,
        )?;
        let value = match &expression.syntax {
            Syntax::Number(literal) => {
                Ok(Value::Number(self.terms().number(literal.decimal.value())))
            }
            Syntax::Name(name) => self.named(at, name),
            Syntax::Call(name, arguments) => self.call(at, name, arguments),
            Syntax::Negative(operand) => self.negative(operand),
            Syntax::Operations(first, rest) => self.operations(first, rest),
            Syntax::Pair(items) => self.pair(at, items),
            Syntax::List(_) => mistake(at, "a list belongs only in root([equations], ...)"),
        };
        self.depth -= 1;
        value
    }

    fn negative(&mut self, operand: &Expression) -> Result<Value, Mistake> {
        let value = self.value(operand)?;
        let minus_one = Value::Number(self.terms().number(-1));
        self.combine(operand.at, minus_one, Operator::Times, value)
    }

    fn operations(
        &mut self,
        first: &Expression,
        rest: &[(Operator, Expression)],
    ) -> Result<Value, Mistake> {
        let mut left = self.value(first)?;
        for (operator, operand) in rest {
            let right = self.value(operand)?;
            left = self.combine(operand.at, left, *operator, right)?;
        }
        Ok(left)
    }

    fn pair(&mut self, at: usize, items: &[Expression]) -> Result<Value, Mistake> {
        let [x, y] = exactly(at, items, "a point (x, y)")?;
        Ok(Value::Point(Point([self.number(x)?, self.number(y)?])))
    }

    fn combine(
        &mut self,
        at: usize,
        left: Value,
        operator: Operator,
        right: Value,
    ) -> Result<Value, Mistake> {
        use Operator::{Equals, Minus, Over, Plus, Power, Times};
        use Value::{Number, Point};
        let terms = &mut self.claim_set.terms;
        Ok(match (left, operator, right) {
            (Number(x), Plus, Number(y)) => Number(terms.add(x, y)),
            (Point(p), Plus, Point(q)) => Point(p.add(q, terms)),
            (Number(x), Minus, Number(y)) => Number(terms.sub(x, y)),
            (Point(p), Minus, Point(q)) => Point(p.sub(q, terms)),
            (Number(x), Times, Number(y)) => Number(terms.mul(x, y)),
            (Number(x), Times, Point(p)) | (Point(p), Times, Number(x)) => Point(p.times(x, terms)),
            (_, Over, Number(y)) => {
                let inverse = self.partial(Function::Recip, y);
                self.combine(at, left, Times, Number(inverse))?
            }
            (Number(x), Power, Number(y)) => Number(self.power(x, y)),
            (_, Equals, _) => {
                return mistake(at, "an equation belongs only in root(...), with one `=`");
            }
            _ => {
                return miscount(
                    at,
                    format!(
                        "`{}` cannot join these: one of them is a point",
                        operator.symbol()
                    ),
                );
            }
        })
    }

    /// Integer and half-integer exponents become products and roots, so that they cancel and allow
    /// more bases.
    fn power(&mut self, mut base: Term, exponent: Term) -> Term {
        let is_simple = |value: &&Rational| {
            *value.denom() <= 2 && value.numer().significant_bits() <= MOST_EXPONENT_BITS
        };
        let Some(exponent) = self
            .terms()
            .as_rational(exponent)
            .filter(is_simple)
            .cloned()
        else {
            let power = self.terms().apply(Function::Pow, base, exponent);
            return self.required(power);
        };
        if !exponent.is_integer() {
            base = self.partial(Function::Sqrt, base);
        }
        if exponent < 0 {
            base = self.partial(Function::Recip, base);
        }
        self.terms().integer_power(base, &exponent.numer().as_abs())
    }
}
