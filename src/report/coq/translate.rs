//! Turns the expressions of a claim file into formulas, as they are written.

use super::Attempt;
use super::definitions::Definitions;
use super::formula::{Formula, Formulas, Shape, TOO_LARGE, Unary};
use super::path::Path;
use super::source::Source;
use super::syntax::Syntax;
use super::unknown::Unknowns;
use crate::enclosure::Deadline;
use rug::Rational;
use std::collections::HashMap;
use std::rc::Rc;

const HIGHEST_POWER: u32 = 1000;
const DEEPEST: usize = 2500;
pub(super) const MISREAD: &str = "the export cannot translate an expression";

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
        let mut this =
            Self { source, formulas, unknowns, builtins, paths, deadline, locals, bound, definitions, depth: 0 };
        this.define_builtins().expect("the built-in definitions are well formed");
        this.deadline = until;
        for (key, body) in this.source.layout.definitions.clone() {
            let Ok(Syntax::List(heads)) = Syntax::parse(&format!("[{}]", key.value)) else { continue };
            this.entry(&heads, Syntax::parse(&body.value));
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
        let variable = self.formulas.local(name, self.bound.iter().filter(|outer| *outer == name).count());
        self.bound.push(name.into());
        self.locals.push(Local { name: name.into(), value: Value::Number(variable), text: Err(MISREAD) });
        variable
    }

    /// An expression of our own, with these values for its names.
    pub(super) fn number_with(&mut self, named: &[(&str, Formula)], syntax: &Syntax) -> Attempt<Formula> {
        self.scoped(|this| {
            let local =
                |&(name, x): &(&str, Formula)| Local { name: name.into(), value: Value::Number(x), text: Err(MISREAD) };
            this.locals.extend(named.iter().map(local));
            this.number(syntax)
        })
    }

    /// The expression as it would be written outside all functions.
    pub(super) fn closed_text(&self, syntax: &Syntax) -> Attempt<String> {
        let spell = |name: &str, bound: &[&str]| match self.locals.iter().rfind(|local| local.name == name) {
            None => Ok(name.to_owned()),
            Some(local) => {
                let (text, read) = (local.text.clone()?, Syntax::parse(local.text.as_ref().map_err(|why| *why)?)?);
                if bound.iter().any(|inner| read.mentions(inner)) { Err(MISREAD) } else { Ok(text) }
            }
        };
        syntax.text(&spell, &[])
    }

    pub(super) fn number(&mut self, syntax: &Syntax) -> Attempt<Formula> {
        if let Value::Number(x) = self.value(syntax)? { Ok(x) } else { Err(MISREAD) }
    }

    pub(super) fn value(&mut self, syntax: &Syntax) -> Attempt<Value> {
        self.check_time()?;
        self.formulas.check_room()?;
        if self.depth > DEEPEST {
            return Err(TOO_LARGE);
        }
        self.depth += 1;
        let value = self.value_within_limits(syntax);
        self.depth -= 1;
        value
    }

    pub(super) fn check_time(&self) -> Attempt<()> {
        self.deadline.check().or(Err(Deadline::REASON))
    }

    fn value_within_limits(&mut self, syntax: &Syntax) -> Attempt<Value> {
        match syntax {
            Syntax::Number(text) => self.formulas.literal(text).map(Value::Number),
            Syntax::Name(name) => match self.locals.iter().rfind(|local| local.name == *name) {
                Some(local) => Ok(local.value),
                None if name == "pi" => Ok(Value::Number(self.formulas.make(Shape::Pi))),
                None if name == "cost" => self.unknown(None, syntax).map(Value::Number),
                None => *self.definitions.constants.get(name).ok_or(MISREAD)?,
            },
            Syntax::Negative(operand) => self.value(operand)?.map(|x| Ok(self.formulas.unary(Unary::Neg, x))),
            Syntax::Binary(symbol, operands) => {
                let (left, right) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.combine(left, *symbol, right)
            }
            Syntax::Call(name, arguments) => match &name[..] {
                "sup" | "inf" | "root" | "cost" => self.unknown(None, syntax).map(Value::Number),
                "time" | "place" => self.end_of_move(name, arguments),
                "deriv" => self.derivative(arguments).map(Value::Number),
                _ => self.call(name, arguments),
            },
            Syntax::List(_) => Err(MISREAD),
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
            (Value::Point(p, _), '+' | '-', Value::Point(q, _)) => {
                Ok(Value::Point([0, 1].map(|axis| formulas.binary(p[axis], symbol, q[axis])), None))
            }
            _ => Err(MISREAD),
        }
    }

    /// Only whole and half exponents allow a base that is not positive.
    pub(super) fn power(&mut self, base: Formula, exponent: Formula) -> Attempt<Formula> {
        let formulas = &mut self.formulas;
        let exact = formulas.exact(exponent).filter(|exact| *exact.denom() <= 2);
        let count = |exact: &Rational| exact.numer().as_abs().to_u32().filter(|&count| count <= HIGHEST_POWER);
        let Some((count, is_whole, is_negative)) = exact.and_then(|e| Some((count(e)?, e.is_integer(), *e < 0))) else {
            if self.definitions.is_defining && !formulas.variables(&[exponent]).is_empty() {
                // A call may yet give a whole exponent.
                return Err(MISREAD);
            }
            let logarithm = formulas.unary(Unary::Ln, base);
            let product = formulas.binary(exponent, '*', logarithm);
            return Ok(formulas.unary(Unary::Exp, product));
        };
        let base = if is_whole { base } else { formulas.unary(Unary::Sqrt, base) };
        let (one, power) =
            (formulas.whole(1), if count == 1 { base } else { formulas.unary(Unary::Power(count), base) });
        Ok(if is_negative { formulas.binary(one, '/', power) } else { power })
    }

    fn derivative(&mut self, arguments: &[Syntax]) -> Attempt<Formula> {
        let ([body, name @ place] | [body, name, place]) = arguments else { return Err(MISREAD) };
        let place = self.number(place)?;
        self.scoped(|this| {
            let variable = this.bind(name.name()?);
            let body = this.number(body)?;
            let rate = this.formulas.derivative(body, variable);
            this.formulas.substitute(rate, &[(variable, place)])
        })
    }

    fn call(&mut self, name: &str, arguments: &[Syntax]) -> Attempt<Value> {
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Attempt<Vec<_>>>()?;
        let numbers: Vec<Formula> = values.iter().flat_map(|value| value.coordinates()).collect();
        let has_points = numbers.len() > values.len();
        if self.definitions.functions.contains_key(name) {
            return self.call_defined(name, arguments, values);
        }
        let function = match (name, &numbers[..], has_points) {
            ("", &[x, y], false) => return Ok(Value::Point([x, y], None)),
            ("C", &[angle], _) => return Ok(Value::Point(self.on_circle(angle), Some(angle))),
            ("norm", &[x, y], true) => {
                let [x, y] = [x, y].map(|x| self.formulas.unary(Unary::Power(2), x));
                let square = self.formulas.binary(x, '+', y);
                return Ok(Value::Number(self.formulas.unary(Unary::Sqrt, square)));
            }
            ("dot", &[x1, y1, x2, y2], true) => {
                let (x, y) = (self.formulas.binary(x1, '*', x2), self.formulas.binary(y1, '*', y2));
                return Ok(Value::Number(self.formulas.binary(x, '+', y)));
            }
            (.., true) => return Err(MISREAD),
            ("min" | "max", ..) => return self.extreme(name, &numbers).map(Value::Number),
            ("abs", ..) => Unary::Abs,
            ("sqrt", ..) => Unary::Sqrt,
            ("sin", ..) => Unary::Sin,
            ("cos", ..) => Unary::Cos,
            ("atan", ..) => Unary::Atan,
            ("exp", ..) => Unary::Exp,
            ("log", ..) => Unary::Ln,
            ("tan" | "asin" | "acos", ..) => return self.builtin(name, &numbers).map(Value::Number),
            _ => return Err(MISREAD),
        };
        Ok(Value::Number(self.formulas.unary(function, numbers[0])))
    }

    pub(super) fn on_circle(&mut self, angle: Formula) -> [Formula; 2] {
        [Unary::Cos, Unary::Sin].map(|wave| self.formulas.unary(wave, angle))
    }
}
