//! Turns the expressions of a claim file into formulas, as they are written.

use super::definitions::Definitions;
use super::formula::{Formula, Formulas, Shape, Unary};
use super::path::Path;
use super::source::Source;
use super::unknown::Unknowns;
use super::written;
use super::{Attempt, Omission};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::{Builtin, Elementary, Expression, Head, Syntax};
use rug::Rational;
use std::collections::HashMap;
use std::rc::Rc;

const HIGHEST_POWER: u32 = 1000;
const DEEPEST: usize = 2500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Number(Formula),
    /// With its angle, if it was written `C(angle)`.
    Point([Formula; 2], Option<Formula>),
}

pub(super) struct Local {
    pub(super) name: String,
    pub(super) value: Value,
    /// The value in the claim language, if it is a constant.
    pub(super) text: Attempt<String>,
}

pub(super) struct Translator<'a> {
    pub(super) source: Source<'a>,
    pub(super) formulas: Formulas,
    pub(super) unknowns: Unknowns,
    pub(super) builtins: HashMap<&'static str, Formula>,
    /// For each robot, once they are needed.
    pub(super) paths: Option<Rc<[Path]>>,
    pub(super) deadline: Deadline,
    /// Parameters and bound variables in scope, the innermost last.
    pub(super) locals: Vec<Local>,
    /// The names of all variables that are bound around here, in scope or not.
    pub(super) bound: Vec<String>,
    pub(super) definitions: Definitions,
    depth: usize,
}

impl Value {
    pub(super) fn coordinates(self) -> Vec<Formula> {
        match self {
            Self::Number(x) => vec![x],
            Self::Point(point, _) => point.to_vec(),
        }
    }

    pub(super) fn map(self, mut change: impl FnMut(Formula) -> Attempt<Formula>) -> Attempt<Self> {
        Ok(match self {
            Self::Number(x) => Self::Number(change(x)?),
            Self::Point([x, y], _) => Self::Point([change(x)?, change(y)?], None),
        })
    }
}

impl<'a> Translator<'a> {
    /// Translates `[let]`. An entry that fails only stops what uses it.
    pub(super) fn new(source: Source<'a>, until: Deadline) -> Self {
        let (unknowns, builtins, paths, deadline, locals, bound, definitions) = Default::default();
        let formulas = Formulas::new();
        let mut this = Self {
            source,
            formulas,
            unknowns,
            builtins,
            paths,
            deadline,
            locals,
            bound,
            definitions,
            depth: 0,
        };
        this.define_builtins()
            .expect("the built-in definitions are well formed");
        this.deadline = until;
        for (key, body) in this.source.layout.definitions.clone() {
            let Ok(head) = Head::parse(&key) else {
                continue;
            };
            this.entry(
                head,
                this.check_time().and_then(|()| written::parse(&body.value)),
            );
        }
        this
    }

    /// Runs `read`, and then forgets the variables that it bound.
    pub(super) fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, bound) = (self.locals.len(), self.bound.len());
        let result = read(self);
        self.locals.truncate(locals);
        self.bound.truncate(bound);
        result
    }

    pub(super) fn bind(&mut self, name: &str) -> Formula {
        let variable = self.formulas.local(
            name,
            self.bound.iter().filter(|outer| *outer == name).count(),
        );
        self.bound.push(name.into());
        self.locals.push(Local {
            name: name.into(),
            value: Value::Number(variable),
            text: Err(Omission::Untranslatable),
        });
        variable
    }

    /// An expression of our own, with these values for its names.
    pub(super) fn number_with(
        &mut self,
        named: &[(&str, Formula)],
        expression: &Expression,
    ) -> Attempt<Formula> {
        self.scoped(|this| {
            let local = |&(name, x): &(&str, Formula)| Local {
                name: name.into(),
                value: Value::Number(x),
                text: Err(Omission::Untranslatable),
            };
            this.locals.extend(named.iter().map(local));
            this.number(expression)
        })
    }

    /// The expression as it would be written outside all functions.
    pub(super) fn closed_text(&self, expression: &Expression) -> Attempt<String> {
        let spell =
            |name: &str, bound: &[&str]| match self.locals.iter().rfind(|local| local.name == name)
            {
                None => Ok(name.to_owned()),
                Some(local) => {
                    let text = local.text.clone()?;
                    let read = written::parse(&text)?;
                    if bound.iter().any(|inner| written::mentions(&read, inner)) {
                        Err(Omission::Untranslatable)
                    } else {
                        Ok(text)
                    }
                }
            };
        written::text(expression, &spell, &[])
    }

    pub(super) fn number(&mut self, expression: &Expression) -> Attempt<Formula> {
        if let Value::Number(x) = self.value(expression)? {
            Ok(x)
        } else {
            Err(Omission::Untranslatable)
        }
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Attempt<Value> {
        self.check_time()?;
        self.formulas.check_room()?;
        if self.depth > DEEPEST {
            return Err(Omission::LargeFormula);
        }
        self.depth += 1;
        let value = self.value_within_limits(expression);
        self.depth -= 1;
        value
    }

    pub(super) fn check_time(&self) -> Attempt<()> {
        Ok(self.deadline.check()?)
    }

    fn value_within_limits(&mut self, expression: &Expression) -> Attempt<Value> {
        match &expression.syntax {
            Syntax::Number(literal) => self.formulas.literal(&literal.written).map(Value::Number),
            Syntax::Name(name) => match self.locals.iter().rfind(|local| local.name == *name) {
                Some(local) => Ok(local.value),
                None if name == "pi" => Ok(Value::Number(self.formulas.make(Shape::Pi))),
                None if name == "cost" => self.unknown(None, expression).map(Value::Number),
                None => *self
                    .definitions
                    .constants
                    .get(name)
                    .ok_or(Omission::Untranslatable)?,
            },
            Syntax::Negative(operand) => self
                .value(operand)?
                .map(|x| Ok(self.formulas.unary(Unary::Neg, x))),
            Syntax::Operations(first, rest) => {
                rest.iter()
                    .try_fold(self.value(first)?, |left, (operator, operand)| {
                        let right = self.value(operand)?;
                        self.combine(left, written::symbol(*operator), right)
                    })
            }
            Syntax::Call(name, arguments) => match self.source.own_names.builtin(name) {
                Some(Builtin::Sup | Builtin::Inf | Builtin::Root | Builtin::Cost) => {
                    self.unknown(None, expression).map(Value::Number)
                }
                Some(builtin @ (Builtin::Time | Builtin::Place)) => {
                    self.end_of_move(builtin, arguments)
                }
                Some(Builtin::Deriv) => self.derivative(arguments).map(Value::Number),
                builtin => {
                    let values = arguments
                        .iter()
                        .map(|argument| self.value(argument))
                        .collect::<Attempt<Vec<_>>>()?;
                    match builtin {
                        Some(builtin) => self.call(builtin, &values),
                        None => self.call_defined(name, arguments, values),
                    }
                }
            },
            Syntax::Pair(items) => match &items[..] {
                [x, y] => Ok(Value::Point([self.number(x)?, self.number(y)?], None)),
                _ => Err(Omission::Untranslatable),
            },
            Syntax::List(_) => Err(Omission::Untranslatable),
        }
    }

    fn combine(&mut self, left: Value, symbol: char, right: Value) -> Attempt<Value> {
        let formulas = &mut self.formulas;
        match (left, symbol, right) {
            (Value::Number(x), '^', Value::Number(y)) => self.power(x, y).map(Value::Number),
            (Value::Number(_), _, Value::Number(y)) | (_, '*' | '/', Value::Number(y)) => {
                left.map(|x| Ok(formulas.binary(x, symbol, y)))
            }
            (Value::Number(x), '*', _) => right.map(|y| Ok(formulas.binary(x, symbol, y))),
            (Value::Point(p, _), '+' | '-', Value::Point(q, _)) => Ok(Value::Point(
                [0, 1].map(|axis| formulas.binary(p[axis], symbol, q[axis])),
                None,
            )),
            _ => Err(Omission::Untranslatable),
        }
    }

    /// Only whole and half exponents allow a base that is not positive.
    pub(super) fn power(&mut self, base: Formula, exponent: Formula) -> Attempt<Formula> {
        let formulas = &mut self.formulas;
        let exact = formulas.exact(exponent).filter(|exact| *exact.denom() <= 2);
        let count = |exact: &Rational| {
            exact
                .numer()
                .as_abs()
                .to_u32()
                .filter(|&count| count <= HIGHEST_POWER)
        };
        let Some((count, is_whole, is_negative)) =
            exact.and_then(|e| Some((count(e)?, e.is_integer(), *e < 0)))
        else {
            if self.definitions.is_defining && !formulas.variables(&[exponent]).is_empty() {
                // A call may yet give a whole exponent.
                return Err(Omission::Untranslatable);
            }
            let logarithm = formulas.unary(Unary::Ln, base);
            let product = formulas.binary(exponent, '*', logarithm);
            return Ok(formulas.unary(Unary::Exp, product));
        };
        let base = if is_whole {
            base
        } else {
            formulas.unary(Unary::Sqrt, base)
        };
        let (one, power) = (
            formulas.whole(1),
            if count == 1 {
                base
            } else {
                formulas.unary(Unary::Power(count), base)
            },
        );
        Ok(if is_negative {
            formulas.binary(one, '/', power)
        } else {
            power
        })
    }

    fn derivative(&mut self, arguments: &[Expression]) -> Attempt<Formula> {
        let ([body, name @ place] | [body, name, place]) = arguments else {
            return Err(Omission::Untranslatable);
        };
        let place = self.number(place)?;
        self.scoped(|this| {
            let variable = this.bind(name.as_name().ok_or(Omission::Untranslatable)?);
            let body = this.number(body)?;
            let rate = this.formulas.derivative(body, variable);
            this.formulas.substitute(rate, &[(variable, place)])
        })
    }

    fn call(&mut self, builtin: Builtin, values: &[Value]) -> Attempt<Value> {
        use Value::{Number, Point};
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
                let square = self.formulas.binary(x, '+', y);
                self.formulas.unary(Unary::Sqrt, square)
            }
            (Builtin::Dot, &[Point(p, _), Point(q, _)]) => {
                let [x, y] = [0, 1].map(|axis| self.formulas.binary(p[axis], '*', q[axis]));
                self.formulas.binary(x, '+', y)
            }
            (Builtin::Min, _) if numbers.len() == values.len() => self.extreme("min", &numbers)?,
            (Builtin::Max, _) if numbers.len() == values.len() => self.extreme("max", &numbers)?,
            (Builtin::Atan2, &[Number(y), Number(x)]) => self.atan2(y, x)?,
            (Builtin::Elementary(function), &[Number(x)]) => self.elementary(function, x)?,
            _ => return Err(Omission::Untranslatable),
        }))
    }

    fn elementary(&mut self, function: Elementary, x: Formula) -> Attempt<Formula> {
        let in_coq_interval = match function {
            Elementary::Abs => Unary::Abs,
            Elementary::Sqrt => Unary::Sqrt,
            Elementary::Sin => Unary::Sin,
            Elementary::Cos => Unary::Cos,
            Elementary::Atan => Unary::Atan,
            Elementary::Exp => Unary::Exp,
            Elementary::Log => Unary::Ln,
            Elementary::Tan => return self.builtin("tan", &[x]),
            Elementary::Asin => return self.builtin("asin", &[x]),
            Elementary::Acos => return self.builtin("acos", &[x]),
            Elementary::Sinh => return self.builtin("sinh", &[x]),
            Elementary::Cosh => return self.builtin("cosh", &[x]),
            Elementary::Tanh => return self.builtin("tanh", &[x]),
        };
        Ok(self.formulas.unary(in_coq_interval, x))
    }

    pub(super) fn on_circle(&mut self, angle: Formula) -> [Formula; 2] {
        [Unary::Cos, Unary::Sin].map(|wave| self.formulas.unary(wave, angle))
    }
}
