//! The constants and functions of `[let]`, as Coq definitions.

use super::translator::{FormulaValue, LetFunction, LocalName, Translator};
use super::written;
use crate::coq::export::formula::Formula;
use crate::coq::export::gap::{GapReason, OrGap};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::{ClaimSet, Expression, Head, Name};

impl<'a> Translator<'a> {
    /// Translates `[let]`. An entry that fails only stops what uses it. `claim_set` must have been
    /// read from `text`.
    pub(crate) fn new(text: &str, claim_set: &'a ClaimSet, deadline: Deadline) -> Self {
        let mut this = Self::without_definitions(text, claim_set);
        this.define_derived_functions()
            .expect("the built-in definitions are well formed");
        this.deadline = deadline;
        for (key, body) in this.layout.definitions.clone() {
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

    fn entry(&mut self, head: Head, body: OrGap<Expression>) {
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
        let defined: OrGap<FormulaValue> = self.scoped(|this| {
            let variables: Vec<Formula> = parameters.iter().map(|name| this.bind(name)).collect();
            let value = this.value(&body)?;
            Ok(this.define(&name, &variables, value))
        });
        self.definitions.is_defining = false;
        self.definitions.functions.insert(
            name,
            LetFunction {
                parameters,
                body,
                defined: defined.ok(),
            }
            .into(),
        );
    }

    fn constants(&mut self, names: Vec<String>, body: OrGap<Expression>) {
        let values = body.and_then(|body| match self.named_unknowns(&names, &body) {
            Some(variables) => Ok(variables?.into_iter().map(FormulaValue::Number).collect()),
            None => self
                .value(&body)
                .map(|value| vec![self.define(&names[0], &[], value)]),
        });
        for (index, name) in names.into_iter().enumerate() {
            self.definitions.constants.insert(
                name,
                values
                    .clone()
                    .and_then(|values| values.get(index).copied().ok_or(GapReason::Untranslatable)),
            );
        }
    }

    pub(super) fn define(
        &mut self,
        name: &str,
        parameters: &[Formula],
        value: FormulaValue,
    ) -> FormulaValue {
        let mut define = |suffix, body| {
            self.formulas
                .define(&format!("{name}{suffix}"), parameters, body)
        };
        match value {
            FormulaValue::Number(x) => FormulaValue::Number(define("", x)),
            FormulaValue::Point([x, y], angle) => {
                FormulaValue::Point([define("_x", x), define("_y", y)], angle)
            }
        }
    }

    /// Calls a function of `[let]`. `values` are the translations of its `arguments`.
    pub(super) fn call_defined(
        &mut self,
        name: &str,
        arguments: &[Expression],
        values: Vec<FormulaValue>,
    ) -> OrGap<FormulaValue> {
        let function = self
            .definitions
            .functions
            .get(name)
            .ok_or(GapReason::Untranslatable)?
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
            .map(|((name, &value), x)| LocalName {
                name: name.clone(),
                value,
                in_kernel: self.look_up(x),
            })
            .collect();
        let outer = std::mem::replace(&mut self.locals, locals);
        let value = self
            .value(&function.body)
            .and_then(|value| value.map(|x| Ok(self.formulas.named_if_long(name, x))));
        self.locals = outer;
        if let Ok(value) = value {
            self.definitions.calls.insert(key, value);
        }
        value
    }
}
