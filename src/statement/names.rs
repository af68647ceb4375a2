//! The names of `[let]`: defining them, looking them up and expanding functions.

use super::error::{Mistake, mistake, unknown_name};
use super::expression::{Reader, Value};
use super::syntax::{Expression, Form};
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
    pub(super) fn define(&mut self, heads: &[Expression], body: Expression) -> Result<(), Mistake> {
        if let [Expression { at, form: Form::Call(name, parameters) }] = heads {
            let parameters: Vec<String> =
                parameters.iter().map(|p| p.name().map(String::from)).collect::<Result<_, _>>()?;
            if FUNCTIONS.contains(&&name[..]) || self.functions.contains_key(name) {
                return mistake(*at, format!("the function `{name}` is already defined"));
            }
            if parameters.len() > 32 || (1..parameters.len()).any(|i| parameters[..i].contains(&parameters[i])) {
                return mistake(*at, "a function has at most 32 parameters, all with different names");
            }
            self.check_names(&body, &mut parameters.clone())?;
            self.functions.insert(name.clone(), Definition { parameters, body }.into());
            return Ok(());
        }
        self.entry = (format!("let {}", heads[0].name()?), 0);
        let (values, guard) = self.guarded(|reader| match body.arguments_of("root") {
            Some(arguments) => Ok(reader.roots(body.at, arguments)?.into_iter().map(Value::Number).collect()),
            None => Ok(vec![reader.value(&body)?]),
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
            "cost" => self.need_robots(at).map(|()| Value::Number(self.unknown(Unknown::Cost))),
            _ => mistake(at, self.unknown_constant(name)),
        }
    }

    fn unknown_constant(&self, name: &str) -> String {
        if FUNCTIONS.contains(&name) || self.functions.contains_key(name) {
            return format!("`{name}` is a function, and needs its arguments in brackets");
        }
        let known = self.locals.iter().map(|local| &local.0).chain(self.constants.keys());
        unknown_name("name", name, known.map(String::as_str).chain(CONSTANTS))
    }

    pub(super) fn unknown_function(&self, name: &str) -> String {
        match name {
            "ln" => "unknown function `ln`; the natural logarithm is `log`".into(),
            _ if name == "pi" || self.constants.contains_key(name) => {
                format!("`{name}` is not a function; write `{name}*(...)` for a product")
            }
            _ => unknown_name("function", name, self.functions.keys().map(String::as_str).chain(FUNCTIONS)),
        }
    }

    /// Calls a function of `[let]`. Each distinct call is expanded once.
    pub(super) fn expand(
        &mut self,
        at: usize,
        name: &str,
        function: &Definition,
        arguments: &[Expression],
    ) -> Result<Value, Mistake> {
        if arguments.len() != function.parameters.len() {
            let usage = function.parameters.join(", ");
            return mistake(at, format!("expected {name}({usage}), but there are {} arguments", arguments.len()));
        }
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>, _>>()?;
        let key = (name.to_owned(), values.clone(), self.bound);
        let (value, guard) = match self.calls.get(&key) {
            Some(&known) => known,
            None => {
                let outer =
                    std::mem::replace(&mut self.locals, function.parameters.iter().cloned().zip(values).collect());
                let result = self.guarded(|reader| reader.value(&function.body))?;
                self.locals = outer;
                self.calls.insert(key, result);
                result
            }
        };
        self.required(guard);
        Ok(value)
    }

    /// Checks the names in a function's body, so that it uses only what is above it.
    fn check_names(&self, expression: &Expression, locals: &mut Vec<String>) -> Result<(), Mistake> {
        let before = locals.len();
        let mut parts = expression.parts();
        match &expression.form {
            Form::Name(name)
                if !locals.contains(name) && !self.constants.contains_key(name) && !CONSTANTS.contains(&&name[..]) =>
            {
                return mistake(expression.at, self.unknown_constant(name));
            }
            Form::Call(name, arguments) => match &name[..] {
                "sup" | "inf" | "root" | "deriv" => {
                    let variables = arguments[1..].iter().step_by(3).take(limits::VARIABLES);
                    locals.extend(variables.filter_map(|variable| variable.name().ok().map(String::from)));
                }
                "cost" | "time" | "place" => parts = parts.split_off(1),
                _ if FUNCTIONS.contains(&&name[..]) || self.functions.contains_key(name) => {}
                _ => return mistake(expression.at, self.unknown_function(name)),
            },
            _ => {}
        }
        parts.into_iter().try_for_each(|part| self.check_names(part, locals))?;
        locals.truncate(before);
        Ok(())
    }
}
