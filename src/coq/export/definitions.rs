//! The constants and functions of `[let]`, as Coq definitions.

use super::formula::Formula;
use super::translate::{Local, Translator, Value};
use super::{Attempt, Omission};
use crate::kernel::language::{Expression, Head, Name};
use std::collections::HashMap;
use std::rc::Rc;

pub(super) struct Function {
    parameters: Vec<String>,
    body: Expression,
    /// Its definition on numbers. Without one, or on points, each call is written out.
    defined: Option<Value>,
}

#[derive(Default)]
pub(super) struct Definitions {
    pub(super) constants: HashMap<String, Attempt<Value>>,
    pub(super) functions: HashMap<String, Rc<Function>>,
    calls: HashMap<(String, Vec<Value>), Value>,
    /// Whether the body of a function is being read, with variables for its parameters.
    pub(super) is_defining: bool,
}

impl Translator<'_> {
    pub(super) fn entry(&mut self, head: Head, body: Attempt<Expression>) {
        let texts = |names: Vec<Name>| names.into_iter().map(|name| name.text).collect();
        match (head, body) {
            (Head::Function { name, parameters }, Ok(body)) => {
                self.function(name.text, texts(parameters), body)
            }
            (Head::Function { .. }, Err(_)) => {}
            (Head::Constants(names), body) => self.constants(texts(names), body),
        }
    }

    fn function(&mut self, name: String, parameters: Vec<String>, body: Expression) {
        self.definitions.is_defining = true;
        let defined: Attempt<Value> = self.scoped(|this| {
            let variables: Vec<Formula> = parameters.iter().map(|name| this.bind(name)).collect();
            let value = this.value(&body)?;
            Ok(this.define(&name, &variables, value))
        });
        self.definitions.is_defining = false;
        self.definitions.functions.insert(
            name,
            Function {
                parameters,
                body,
                defined: defined.ok(),
            }
            .into(),
        );
    }

    fn constants(&mut self, names: Vec<String>, body: Attempt<Expression>) {
        let values = body.and_then(|body| match self.named_unknowns(&names, &body) {
            Some(variables) => Ok(variables?.into_iter().map(Value::Number).collect()),
            None => self
                .value(&body)
                .map(|value| vec![self.define(&names[0], &[], value)]),
        });
        for (index, name) in names.into_iter().enumerate() {
            self.definitions.constants.insert(
                name,
                values
                    .clone()
                    .and_then(|values| values.get(index).copied().ok_or(Omission::Untranslatable)),
            );
        }
    }

    pub(super) fn define(&mut self, name: &str, parameters: &[Formula], value: Value) -> Value {
        let mut define = |suffix, body| {
            self.formulas
                .define(&format!("{name}{suffix}"), parameters, body)
        };
        match value {
            Value::Number(x) => Value::Number(define("", x)),
            Value::Point([x, y], angle) => Value::Point([define("_x", x), define("_y", y)], angle),
        }
    }

    pub(super) fn call_defined(
        &mut self,
        name: &str,
        arguments: &[Expression],
        values: Vec<Value>,
    ) -> Attempt<Value> {
        let function = self
            .definitions
            .functions
            .get(name)
            .ok_or(Omission::Untranslatable)?
            .clone();
        let numbers: Vec<Formula> = values
            .iter()
            .flat_map(|value| value.coordinates())
            .collect();
        if let Some(defined) = function.defined.filter(|_| numbers.len() == values.len()) {
            return defined.map(|x| self.formulas.call(x, &numbers));
        }
        let key = (name.to_owned(), values);
        if let Some(&known) = self.definitions.calls.get(&key) {
            return Ok(known);
        }
        let given = function.parameters.iter().zip(&key.1).zip(arguments);
        let locals = given
            .map(|((name, &value), x)| Local {
                name: name.clone(),
                value,
                text: self.closed_text(x),
            })
            .collect();
        let outer = std::mem::replace(&mut self.locals, locals);
        let value = self
            .value(&function.body)
            .and_then(|value| value.map(|x| Ok(self.formulas.shortened(name, x))));
        self.locals = outer;
        if let Ok(value) = value {
            self.definitions.calls.insert(key, value);
        }
        value
    }
}
