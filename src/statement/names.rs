//! The names of `[let]`: defining them, looking them up and expanding functions.

use super::Text;
use super::mistake::{Mistake, check_limit, mistake, unknown};
use super::reader::{Reader, Value};
use super::syntax::{Expression, Form, Parser};
use crate::enclosure::{Term, Unknown};
use crate::limits;

const CONSTANTS: [&str; 2] = ["pi", "cost"];
pub(super) const FUNCTIONS: [&str; 24] = [
    "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "abs", "min", "max", "C", "norm", "dot", "sup",
    "inf", "root", "deriv", "cost", "time", "place", "optimum", "polygon",
];

pub(super) struct Definition {
    parameters: Vec<String>,
    body: Expression,
}

impl Reader {
    /// Defines a constant, a function, or the unknowns of a system.
    pub(super) fn define(&mut self, key: &Text, body: Expression) -> Result<(), Mistake> {
        let mut parser = Parser::new(key)?;
        let mut heads = vec![parser.expression()?];
        while parser.take(&[","]).is_some() {
            heads.push(parser.expression()?);
        }
        parser.finish()?;
        match &heads[..] {
            [Expression { at, form: Form::Call(name, parameters) }] => {
                self.define_function(*at, name, parameters, body)
            }
            _ => self.define_constants(&heads, &body),
        }
    }

    fn define_function(
        &mut self,
        at: usize,
        name: &str,
        heads: &[Expression],
        body: Expression,
    ) -> Result<(), Mistake> {
        if self.is_function(name) {
            return mistake(at, format!("the function `{name}` is already defined"));
        }
        check_limit(at, "parameters", heads.len(), limits::LOCAL_NAMES)?;
        let parameters: Vec<String> =
            heads.iter().map(|head| head.name().map(String::from)).collect::<Result<_, _>>()?;
        if (1..parameters.len()).any(|i| parameters[..i].contains(&parameters[i])) {
            return mistake(at, "a function's parameters must have different names");
        }
        self.check_names(&body, &mut parameters.clone())?;
        self.functions.insert(name.into(), Definition { parameters, body }.into());
        Ok(())
    }

    fn define_constants(&mut self, heads: &[Expression], body: &Expression) -> Result<(), Mistake> {
        let name = format!("let {}", heads[0].name()?);
        let (values, guard) = self.entry(name, |reader| match body.arguments_of("root") {
            Some(arguments) => Ok(reader.roots(body.at, arguments)?.into_iter().map(Value::Number).collect()),
            None => Ok(vec![reader.value(body)?]),
        })?;
        if values.len() != heads.len() {
            return mistake(heads[0].at, format!("{} names are given for {} values", heads.len(), values.len()));
        }
        for (head, value) in heads.iter().zip(values) {
            let name = head.name()?;
            if CONSTANTS.contains(&name) || self.constants.insert(name.into(), (value, guard)).is_some() {
                return mistake(head.at, format!("`{name}` is already defined"));
            }
        }
        Ok(())
    }

    pub(super) fn named(&mut self, at: usize, name: &str) -> Result<Value, Mistake> {
        if let Some(local) = self.locals.iter().rfind(|local| local.0 == name) {
            return Ok(local.1);
        }
        if let Some(&(value, guard)) = self.constants.get(name) {
            self.required(guard);
            return Ok(value);
        }
        match name {
            "pi" => Ok(Value::Number(Term::PI)),
            "cost" => self.need_robots(at).map(|()| Value::Number(self.unknown(Unknown::Cost(None)))),
            _ => self.unknown_constant(at, name),
        }
    }

    fn is_function(&self, name: &str) -> bool {
        FUNCTIONS.contains(&name) || self.functions.contains_key(name)
    }

    fn is_constant(&self, name: &str) -> bool {
        CONSTANTS.contains(&name) || self.constants.contains_key(name)
    }

    fn unknown_constant<T>(&self, at: usize, name: &str) -> Result<T, Mistake> {
        if self.is_function(name) {
            return mistake(at, format!("`{name}` is a function, and needs its arguments in brackets"));
        }
        if name == "e" {
            return mistake(at, "unknown name `e`; write exp(x) for e^x");
        }
        let known = self.locals.iter().map(|local| &local.0).chain(self.constants.keys());
        unknown(at, "name", name, known.map(String::as_str).chain(CONSTANTS))
    }

    pub(super) fn unknown_function<T>(&self, at: usize, name: &str) -> Result<T, Mistake> {
        match name {
            "ln" => mistake(at, "unknown function `ln`; the natural logarithm is `log`"),
            _ if self.is_constant(name) || self.locals.iter().any(|local| local.0 == name) => {
                mistake(at, format!("`{name}` is not a function; write `{name}*(...)` for a product"))
            }
            _ => unknown(at, "function", name, self.functions.keys().map(String::as_str).chain(FUNCTIONS)),
        }
    }

    /// Calls a function of `[let]`. Each distinct call is expanded once.
    pub(super) fn expand(&mut self, at: usize, name: &str, arguments: &[Expression]) -> Result<Value, Mistake> {
        let function = self.functions[name].clone();
        if arguments.len() != function.parameters.len() {
            let usage = function.parameters.join(", ");
            return mistake(at, format!("expected {name}({usage}), but there are {} arguments", arguments.len()));
        }
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>, _>>()?;
        let key = (name.to_owned(), values.clone(), self.bound_variables);
        if !self.calls.contains_key(&key) {
            let outer = std::mem::replace(&mut self.locals, function.parameters.iter().cloned().zip(values).collect());
            let result = self.guarded(|reader| reader.value(&function.body))?;
            self.locals = outer;
            self.calls.insert(key.clone(), result);
        }
        let (value, guard) = self.calls[&key];
        self.required(guard);
        Ok(value)
    }

    /// Checks the names in a function's body, so that it uses only what is above it.
    fn check_names(&self, expression: &Expression, locals: &mut Vec<String>) -> Result<(), Mistake> {
        let before = locals.len();
        let mut parts = expression.parts();
        match &expression.form {
            Form::Name(name) if !locals.contains(name) && !self.is_constant(name) => {
                return self.unknown_constant(expression.at, name);
            }
            Form::Call(name, arguments) => match &name[..] {
                "sup" | "inf" | "root" | "deriv" => {
                    let variables = arguments[1..].iter().step_by(3).take(limits::VARIABLES);
                    locals.extend(variables.filter_map(|variable| variable.name().ok().map(String::from)));
                }
                "cost" | "time" | "place" => parts = parts.split_off(1),
                _ if self.is_function(name) => {}
                _ => return self.unknown_function(expression.at, name),
            },
            _ => {}
        }
        parts.into_iter().try_for_each(|part| self.check_names(part, locals))?;
        locals.truncate(before);
        Ok(())
    }
}
