//! Turns the expressions of a claim file into formulas, as they are written.

use super::translator::{FormulaValue, LocalName, Translator};
use crate::coq::export::formula::{Formula, Shape, Unary};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::Infix;
use crate::kernel::language::{Builtin, Elementary, Expression, Operator, Syntax};
use rug::Rational;

const HIGHEST_POWER: u32 = 1000;
const DEEPEST: usize = 2500;

impl Translator<'_> {
    /// An expression of our own, with these values for its names.
    pub(crate) fn number_with(
        &mut self,
        named: &[(&str, Formula)],
        expression: &Expression,
    ) -> OrGap<Formula> {
        self.scoped(|this| {
            let local = |&(name, x): &(&str, Formula)| LocalName {
                name: name.into(),
                value: FormulaValue::Number(x),
                in_kernel: Err(GapReason::Untranslatable),
            };
            this.locals.extend(named.iter().map(local));
            this.number(expression)
        })
    }

    pub(crate) fn number(&mut self, expression: &Expression) -> OrGap<Formula> {
        if let FormulaValue::Number(x) = self.value(expression)? {
            Ok(x)
        } else {
            Err(GapReason::Untranslatable)
        }
    }

    pub(super) fn value(&mut self, expression: &Expression) -> OrGap<FormulaValue> {
        self.check_time()?;
        self.formulas.check_room()?;
        if self.depth > DEEPEST {
            return Err(GapReason::LargeFormula);
        }
        self.depth += 1;
        let value = self.value_within_limits(expression);
        self.depth -= 1;
        value
    }

    fn value_within_limits(&mut self, expression: &Expression) -> OrGap<FormulaValue> {
        match &expression.syntax {
            Syntax::Number(literal) => self
                .formulas
                .literal(&literal.written)
                .map(FormulaValue::Number),
            Syntax::Name(name) => match self.locals.iter().rfind(|local| local.name == *name) {
                Some(local) => Ok(local.value),
                None if name == "pi" => Ok(FormulaValue::Number(self.formulas.make(Shape::Pi))),
                None if name == "cost" => self.unknown(None, expression).map(FormulaValue::Number),
                None => *self
                    .definitions
                    .constants
                    .get(name)
                    .ok_or(GapReason::Untranslatable)?,
            },
            Syntax::Negative(operand) => self
                .value(operand)?
                .map(|x| Ok(self.formulas.unary(Unary::Neg, x))),
            Syntax::Operations(first, rest) => {
                rest.iter()
                    .try_fold(self.value(first)?, |left, (operator, operand)| {
                        let right = self.value(operand)?;
                        self.combine(left, *operator, right)
                    })
            }
            Syntax::Call(name, arguments) => match self.own_names.builtin(name) {
                Some(Builtin::Sup | Builtin::Inf | Builtin::Root | Builtin::Cost) => {
                    self.unknown(None, expression).map(FormulaValue::Number)
                }
                Some(builtin @ (Builtin::Time | Builtin::Place)) => {
                    self.end_of_move(builtin, arguments)
                }
                Some(Builtin::Deriv) => self.derivative(arguments).map(FormulaValue::Number),
                builtin => {
                    let values = arguments
                        .iter()
                        .map(|argument| self.value(argument))
                        .collect::<OrGap<Vec<_>>>()?;
                    match builtin {
                        Some(builtin) => self.call(builtin, &values),
                        None => self.call_defined(name, arguments, values),
                    }
                }
            },
            Syntax::Pair(items) => match &items[..] {
                [x, y] => Ok(FormulaValue::Point(
                    [self.number(x)?, self.number(y)?],
                    None,
                )),
                _ => Err(GapReason::Untranslatable),
            },
            Syntax::List(_) => Err(GapReason::Untranslatable),
        }
    }

    fn combine(
        &mut self,
        left: FormulaValue,
        operator: Operator,
        right: FormulaValue,
    ) -> OrGap<FormulaValue> {
        use FormulaValue::{Number, Point};
        let infix = match (operator, left, right) {
            (Operator::Plus, ..) => Infix::Plus,
            // An equation stands for the difference of its sides.
            (Operator::Minus | Operator::Equals, ..) => Infix::Minus,
            (Operator::Times, ..) => Infix::Times,
            (Operator::Over, ..) => Infix::Over,
            (Operator::Power, Number(x), Number(y)) => return self.power(x, y).map(Number),
            (Operator::Power, ..) => return Err(GapReason::Untranslatable),
        };
        let mut join = |x, y| self.formulas.binary(x, infix, y);
        match (left, infix, right) {
            (Number(_), _, Number(y)) | (_, Infix::Times | Infix::Over, Number(y)) => {
                left.map(|x| Ok(join(x, y)))
            }
            (Number(x), Infix::Times, _) => right.map(|y| Ok(join(x, y))),
            (Point(p, _), Infix::Plus | Infix::Minus, Point(q, _)) => {
                Ok(Point([0, 1].map(|axis| join(p[axis], q[axis])), None))
            }
            _ => Err(GapReason::Untranslatable),
        }
    }

    /// Only integer and half-integer exponents allow a base that is not positive.
    pub(super) fn power(&mut self, base: Formula, exponent: Formula) -> OrGap<Formula> {
        let formulas = &mut self.formulas;
        let exact = formulas.exact(exponent).filter(|exact| *exact.denom() <= 2);
        let count = |exact: &Rational| {
            exact
                .numer()
                .as_abs()
                .to_u32()
                .filter(|&count| count <= HIGHEST_POWER)
        };
        let Some((count, is_integer, is_negative)) =
            exact.and_then(|e| Some((count(e)?, e.is_integer(), *e < 0)))
        else {
            if self.definitions.is_defining && !formulas.variables(&[exponent]).is_empty() {
                // A call may yet give an integer exponent.
                return Err(GapReason::Untranslatable);
            }
            let logarithm = formulas.unary(Unary::Ln, base);
            let product = formulas.binary(exponent, Infix::Times, logarithm);
            return Ok(formulas.unary(Unary::Exp, product));
        };
        let base = if is_integer {
            base
        } else {
            formulas.unary(Unary::Sqrt, base)
        };
        let (one, power) = (
            formulas.integer(1),
            if count == 1 {
                base
            } else {
                formulas.unary(Unary::Power(count), base)
            },
        );
        Ok(if is_negative {
            formulas.binary(one, Infix::Over, power)
        } else {
            power
        })
    }

    fn derivative(&mut self, arguments: &[Expression]) -> OrGap<Formula> {
        let ([body, name @ place] | [body, name, place]) = arguments else {
            return Err(GapReason::Untranslatable);
        };
        let place = self.number(place)?;
        self.scoped(|this| {
            let variable = this.bind(name.as_name().ok_or(GapReason::Untranslatable)?);
            let body = this.number(body)?;
            let rate = this.formulas.derivative(body, variable);
            this.formulas.substitute(rate, &[(variable, place)])
        })
    }

    fn call(&mut self, builtin: Builtin, values: &[FormulaValue]) -> OrGap<FormulaValue> {
        use FormulaValue::{Number, Point};
        let numbers: Vec<Formula> = values
            .iter()
            .flat_map(|value| value.coordinates())
            .collect();
        Ok(Number(match (builtin, values) {
            (Builtin::OnCircle, &[Number(angle)]) => {
                return Ok(Point(self.on_circle(angle), Some(angle)));
            }
            (Builtin::Norm, &[Point(point, _)]) => {
                let [x, y] = point.map(|x| self.formulas.unary(Unary::Power(2), x));
                let square = self.formulas.binary(x, Infix::Plus, y);
                self.formulas.unary(Unary::Sqrt, square)
            }
            (Builtin::Dot, &[Point(p, _), Point(q, _)]) => {
                let [x, y] =
                    [0, 1].map(|axis| self.formulas.binary(p[axis], Infix::Times, q[axis]));
                self.formulas.binary(x, Infix::Plus, y)
            }
            (Builtin::Min, _) if numbers.len() == values.len() => {
                self.min_or_max("min", &numbers)?
            }
            (Builtin::Max, _) if numbers.len() == values.len() => {
                self.min_or_max("max", &numbers)?
            }
            (Builtin::Atan2, &[Number(y), Number(x)]) => self.atan2(y, x)?,
            (Builtin::Elementary(function), &[Number(x)]) => self.elementary(function, x)?,
            _ => return Err(GapReason::Untranslatable),
        }))
    }

    fn elementary(&mut self, function: Elementary, x: Formula) -> OrGap<Formula> {
        let in_coq_interval = match function {
            Elementary::Abs => Unary::Abs,
            Elementary::Sqrt => Unary::Sqrt,
            Elementary::Sin => Unary::Sin,
            Elementary::Cos => Unary::Cos,
            Elementary::Atan => Unary::Atan,
            Elementary::Exp => Unary::Exp,
            Elementary::Log => Unary::Ln,
            Elementary::Tan => return self.call_derived("tan", &[x]),
            Elementary::Asin => return self.call_derived("asin", &[x]),
            Elementary::Acos => return self.call_derived("acos", &[x]),
            Elementary::Sinh => return self.call_derived("sinh", &[x]),
            Elementary::Cosh => return self.call_derived("cosh", &[x]),
            Elementary::Tanh => return self.call_derived("tanh", &[x]),
        };
        Ok(self.formulas.unary(in_coq_interval, x))
    }

    pub(super) fn on_circle(&mut self, angle: Formula) -> [Formula; 2] {
        [Unary::Cos, Unary::Sin].map(|wave| self.formulas.unary(wave, angle))
    }
}
