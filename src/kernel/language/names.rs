//! The names of `[let]`: defining them, looking them up and expanding functions.

use super::mistake::{Circumstance, Mistake, check_limit, miscount, mistake, mistake_in};
use super::reader::{Call, Guarded, Reader, Value};
use super::token::RADIANS;
use super::{Expression, Head, Name, Syntax};
use crate::kernel::enclosure::{Term, Unknown};
use crate::kernel::limits;

const CONSTANTS: [&str; 2] = ["pi", "cost"];

/// A function of `[let]`.
#[derive(Debug)]
pub(super) struct Definition {
    parameters: Vec<String>,
    body: Expression,
}

/// Defining.
impl Reader {
    pub(super) fn define(&mut self, head: Head, body: Expression) -> Result<(), Mistake> {
        match head {
            Head::Function { name, parameters } => self.define_function(name, parameters, body),
            Head::Constants(names) => self.define_constants(names, &body),
        }
    }

    /// The body gets its meaning at each call. Here only its names are checked.
    fn define_function(
        &mut self,
        name: Name,
        parameters: Vec<Name>,
        body: Expression,
    ) -> Result<(), Mistake> {
        let Name { at, text: name } = name;
        if self.is_function(&name) {
            return mistake(at, format!("the function `{name}` is already defined"));
        }
        check_limit(at, "parameters", parameters.len(), limits::LOCAL_NAMES)?;
        let parameters: Vec<String> = parameters
            .into_iter()
            .map(|parameter| parameter.text)
            .collect();
        if (1..parameters.len()).any(|i| parameters[..i].contains(&parameters[i])) {
            return mistake(at, "a function's parameters must have different names");
        }
        self.check_names(&body, &mut parameters.iter().map(String::as_str).collect())?;
        self.functions
            .insert(name, Definition { parameters, body }.into());
        Ok(())
    }

    /// Checks that a function's body uses only `locals` and what is above it. So no function calls
    /// itself.
    fn check_names<'a>(
        &self,
        expression: &'a Expression,
        locals: &mut Vec<&'a str>,
    ) -> Result<(), Mistake> {
        let outer_locals = locals.len();
        let mut parts = expression.parts();
        match &expression.syntax {
            Syntax::Name(name) if !locals.contains(&&name[..]) && !self.is_constant(name) => {
                return self.unknown_constant(expression.at, name);
            }
            Syntax::Call(name, _) if !self.is_function(name) => {
                return self.unknown_function(expression.at, name);
            }
            Syntax::Call(name, arguments) => match self.own_names.builtin(name) {
                Some(builtin) if builtin.binds_variables() => {
                    let variables = arguments[1..].iter().step_by(3).take(limits::VARIABLES);
                    locals.extend(variables.filter_map(Expression::as_name));
                }
                Some(builtin) if builtin.names_a_robot() => parts = parts.split_off(1),
                _ => {}
            },
            _ => {}
        }
        for part in parts {
            self.check_names(part, locals)?;
        }
        locals.truncate(outer_locals);
        Ok(())
    }

    /// Several names share a guard, and must be the unknowns of a system.
    fn define_constants(&mut self, names: Vec<Name>, body: &Expression) -> Result<(), Mistake> {
        let (values, guard) = self.entry(format!("let {}", names[0].text), |reader| {
            reader.values(body)
        })?;
        if values.len() != names.len() {
            return mistake(
                names[0].at,
                format!(
                    "{} names are given for {} values",
                    names.len(),
                    values.len()
                ),
            );
        }
        for (Name { at, text: name }, value) in names.into_iter().zip(values) {
            if self.is_constant(&name) {
                return mistake(at, format!("`{name}` is already defined"));
            }
            self.constants.insert(name, (value, guard));
        }
        Ok(())
    }

    /// The value of an expression, or each coordinate of a root.
    fn values(&mut self, body: &Expression) -> Result<Vec<Value>, Mistake> {
        match body.arguments_of("root") {
            Some(arguments) => Ok(self
                .roots(body.at, arguments)?
                .into_iter()
                .map(Value::Number)
                .collect()),
            None => Ok(vec![self.value(body)?]),
        }
    }
}

/// Looking up.
impl Reader {
    /// A variable or a parameter hides a constant, and an inner one hides an outer.
    pub(super) fn named(&mut self, at: usize, name: &str) -> Result<Value, Mistake> {
        if let Some(value) = self.local(name) {
            return Ok(value);
        }
        if let Some(&(value, guard)) = self.constants.get(name) {
            self.required(guard);
            return Ok(value);
        }
        match name {
            "pi" => Ok(Value::Number(Term::PI)),
            "cost" => self
                .need_robots(at)
                .map(|()| Value::Number(self.unknown(Unknown::Cost(None)))),
            _ => self.unknown_constant(at, name),
        }
    }

    pub(super) fn local(&self, name: &str) -> Option<Value> {
        self.locals
            .iter()
            .rfind(|(local, _)| local == name)
            .map(|&(_, value)| value)
    }

    fn is_function(&self, name: &str) -> bool {
        self.own_names.builtin(name).is_some() || self.functions.contains_key(name)
    }

    fn is_constant(&self, name: &str) -> bool {
        CONSTANTS.contains(&name) || self.constants.contains_key(name)
    }

    /// Calls a function of `[let]`. Each distinct call is expanded once.
    pub(super) fn expand(
        &mut self,
        at: usize,
        name: &str,
        arguments: &[Expression],
    ) -> Result<Value, Mistake> {
        let Some(definition) = self.functions.get(name).cloned() else {
            return self.unknown_function(at, name);
        };
        if arguments.len() != definition.parameters.len() {
            let usage = definition.parameters.join(", ");
            return miscount(
                at,
                format!(
                    "expected {name}({usage}), but there are {} arguments",
                    arguments.len()
                ),
            );
        }
        let arguments = arguments
            .iter()
            .map(|argument| self.value(argument))
            .collect::<Result<_, _>>()?;
        let call = Call {
            function: name.into(),
            arguments,
            bound_variables: self.bound_variables,
        };
        let (value, guard) = match self.expanded.get(&call) {
            Some(&known) => known,
            None => self.expand_anew(&definition, call)?,
        };
        self.required(guard);
        Ok(value)
    }

    /// The body sees its parameters, and none of the caller's variables.
    fn expand_anew(
        &mut self,
        definition: &Definition,
        call: Call,
    ) -> Result<Guarded<Value>, Mistake> {
        let parameters = definition
            .parameters
            .iter()
            .cloned()
            .zip(call.arguments.iter().copied())
            .collect();
        let callers_locals = std::mem::replace(&mut self.locals, parameters);
        let result = self.guarded(|reader| reader.value(&definition.body))?;
        self.locals = callers_locals;
        self.expanded.insert(call, result);
        Ok(result)
    }
}

/// Saying why a name has no meaning.
impl Reader {
    fn unknown_constant<T>(&self, at: usize, name: &str) -> Result<T, Mistake> {
        if let Some(&defined_at) = self.own_names.constants.get(name) {
            return self.out_of_reach(at, "name", name, defined_at);
        }
        match name {
            _ if self.is_function(name) => mistake(
                at,
                format!("`{name}` is a function, and needs its arguments in brackets"),
            ),
            "e" => mistake(at, "unknown name `e`; write exp(x) for e^x"),
            "deg" | "degree" | "degrees" | "º" => {
                mistake(at, format!("unknown name `{name}`; {RADIANS}"))
            }
            _ => {
                let known = self
                    .locals
                    .iter()
                    .map(|(local, _)| local)
                    .chain(self.constants.keys());
                let known = known.cloned().chain(CONSTANTS.map(String::from)).collect();
                let circumstance = Circumstance::UnknownConstant {
                    name: name.into(),
                    known,
                };
                mistake_in(circumstance, at, format!("unknown name `{name:.60}`"))
            }
        }
    }

    fn unknown_function<T>(&self, at: usize, name: &str) -> Result<T, Mistake> {
        if let Some(&defined_at) = self.own_names.functions.get(name) {
            return self.out_of_reach(at, "function", name, defined_at);
        }
        if self.is_constant(name) || self.local(name).is_some() {
            return mistake(
                at,
                format!("`{name}` is not a function; write `{name}*(...)` for a product"),
            );
        }
        let known = self.functions.keys().cloned().collect();
        let circumstance = Circumstance::UnknownFunction {
            name: name.into(),
            known,
        };
        mistake_in(circumstance, at, format!("unknown function `{name:.60}`"))
    }

    /// For a name that `[let]` defines further down.
    fn out_of_reach<T>(
        &self,
        at: usize,
        kind: &str,
        name: &str,
        defined_at: usize,
    ) -> Result<T, Mistake> {
        let rule = match self.is_in_moves {
            true => {
                "a move sees only the entries of [let] above the first that uses cost, time or \
                 place"
            }
            false => "an entry of [let] sees only those above it",
        };
        mistake_in(
            Circumstance::DefinedAt(defined_at),
            at,
            format!("unknown {kind} `{name}` at this point: {rule}"),
        )
    }
}
