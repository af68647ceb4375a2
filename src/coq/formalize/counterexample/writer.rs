//! Writes a claim file's expressions in Coq, and its entries of `[let]` as local definitions.

use crate::coq::formalize::omission::Omission;
use crate::coq::shared::{CoqExpression, Identifiers, Infix};
use crate::kernel::language::{
    Builtin, Elementary, Expression, Head, Name, Operator, OwnNames, Syntax,
};
use std::collections::HashMap;

/// The words of the description that a constant must not hide.
const VOCABULARY: &str = "s C dot norm point Derive follows plain preserve go go_until search \
    wait wait_until ccw cw at_time equidistant nil cons";

const MOST_EXPONENT: u32 = 20;

pub(super) fn unsupported<T>(what: &str) -> Result<T, Omission> {
    Err(Omission::OutOfReach(format!(
        "the moves depend on {what}, which Coq is not given"
    )))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CoqType {
    Number,
    Point,
}

/// Numbers and points have different operators in Coq, so each expression keeps its type.
#[derive(Clone)]
struct TypedExpression {
    coq: CoqExpression,
    coq_type: CoqType,
}

impl TypedExpression {
    fn number(coq: CoqExpression) -> Self {
        Self {
            coq,
            coq_type: CoqType::Number,
        }
    }

    fn point(coq: CoqExpression) -> Self {
        Self {
            coq,
            coq_type: CoqType::Point,
        }
    }

    fn named(name: &str, coq_type: CoqType) -> Self {
        Self {
            coq: CoqExpression::atom(name),
            coq_type,
        }
    }

    fn application(function: &str, arguments: Vec<Self>, coq_type: CoqType) -> Self {
        let arguments = arguments.into_iter().map(|argument| argument.coq);
        Self {
            coq: CoqExpression::apply(function, arguments),
            coq_type,
        }
    }
}

/// A function is written at its first call, which gives the types of its parameters.
#[derive(Clone)]
enum DescribedFunction {
    Waiting {
        line: usize,
        parameters: Vec<Name>,
        body: Expression,
    },
    Written {
        name: String,
        parameters: Vec<CoqType>,
        result: CoqType,
    },
}

pub(super) struct DescriptionWriter<'a> {
    own_names: &'a OwnNames,
    names: Identifiers,
    constants: HashMap<String, TypedExpression>,
    functions: HashMap<String, DescribedFunction>,
    locals: Vec<(String, TypedExpression)>,
    /// One for each entry of `[let]`. That of a function is empty until it is called.
    pub(super) lines: Vec<String>,
    /// The claim file's names for its roots, in order.
    pub(super) roots: Vec<String>,
    /// The tactics work out only a derivative that stands directly in the equation of a root.
    may_derive: bool,
}

impl<'a> DescriptionWriter<'a> {
    pub(super) fn new(own_names: &'a OwnNames) -> Self {
        let mut names = Identifiers::new();
        names.reserve(VOCABULARY.split_whitespace());
        Self {
            own_names,
            names,
            constants: HashMap::new(),
            functions: HashMap::new(),
            locals: Vec::new(),
            lines: Vec::new(),
            roots: Vec::new(),
            may_derive: false,
        }
    }

    pub(super) fn define(&mut self, head: Head, body: Expression) -> Result<(), Omission> {
        let name = match head {
            Head::Function { name, parameters } => {
                self.functions.insert(
                    name.text,
                    DescribedFunction::Waiting {
                        line: self.lines.len(),
                        parameters,
                        body,
                    },
                );
                self.lines.push(String::new());
                return Ok(());
            }
            Head::Constants(names) if names.len() > 1 => {
                return unsupported("a system of equations");
            }
            Head::Constants(mut names) => names.remove(0).text,
        };
        let fresh = self.names.fresh(&name);
        let (line, coq_type) = match body.arguments_of("root") {
            Some([equation, variable, lo, hi]) => {
                let (lo, hi) = (self.in_coq(lo)?, self.in_coq(hi)?);
                self.locals.push((
                    variable.to_name()?.text,
                    TypedExpression::named(&fresh, CoqType::Number),
                ));
                let equation = self.equation(equation)?;
                self.locals.pop();
                self.roots.push(name.clone());
                (
                    format!("exists {fresh}, {lo} <= {fresh} <= {hi} /\\ {equation} /\\"),
                    CoqType::Number,
                )
            }
            _ => self
                .typed(&body)
                .map(|typed| (format!("let {fresh} := {} in", typed.coq), typed.coq_type))?,
        };
        self.lines.push(line);
        self.constants
            .insert(name, TypedExpression::named(&fresh, coq_type));
        Ok(())
    }

    fn equation(&mut self, equation: &Expression) -> Result<String, Omission> {
        self.may_derive = true;
        let text = match &equation.syntax {
            Syntax::Operations(left, rest) if rest[0].0 == Operator::Equals => {
                format!("{} = {}", self.in_coq(left)?, self.in_coq(&rest[0].1)?)
            }
            _ => format!("{} = 0", self.in_coq(equation)?),
        };
        self.may_derive = false;
        Ok(text)
    }

    pub(super) fn in_coq(&mut self, expression: &Expression) -> Result<CoqExpression, Omission> {
        Ok(self.typed(expression)?.coq)
    }

    fn all_typed(&mut self, expressions: &[Expression]) -> Result<Vec<TypedExpression>, Omission> {
        expressions
            .iter()
            .map(|expression| self.typed(expression))
            .collect()
    }

    fn typed(&mut self, expression: &Expression) -> Result<TypedExpression, Omission> {
        match &expression.syntax {
            Syntax::Number(literal) => Ok(TypedExpression::number(CoqExpression::rational(
                &literal.decimal.value(),
            ))),
            Syntax::Name(name) => {
                let local = self
                    .locals
                    .iter()
                    .rfind(|(local, _)| local == name)
                    .map(|(_, typed)| typed);
                match local.or(self.constants.get(name)) {
                    Some(typed) => Ok(typed.clone()),
                    None if name == "pi" => Ok(TypedExpression::named("PI", CoqType::Number)),
                    None => unsupported("a constant of the language other than pi"),
                }
            }
            Syntax::Negative(operand) => self.typed(operand).map(|typed| match typed.coq_type {
                CoqType::Number => TypedExpression::number(typed.coq.negative().enclosed()),
                CoqType::Point => multiple(CoqExpression::rational(&(-1).into()), typed.coq),
            }),
            Syntax::Operations(first, rest) => {
                let first = self.typed(first)?;
                rest.iter().try_fold(first, |left, (operator, right)| {
                    operation(left, *operator, self.typed(right)?)
                })
            }
            Syntax::Pair(items) => match &items[..] {
                [x, y] => Ok(TypedExpression::point(CoqExpression::pair(
                    self.in_coq(x)?,
                    self.in_coq(y)?,
                ))),
                _ => unsupported("a point without two coordinates"),
            },
            Syntax::Call(name, arguments) => match self.own_names.builtin(name) {
                Some(Builtin::Deriv) if self.may_derive => self.derivative(arguments),
                Some(builtin) => {
                    let Some((function, coq_type)) = builtin_in_coq(builtin) else {
                        return unsupported(&format!("`{name}`"));
                    };
                    Ok(TypedExpression::application(
                        function,
                        self.all_typed(arguments)?,
                        coq_type,
                    ))
                }
                None => self.call(name, arguments),
            },
            Syntax::List(_) => unsupported("a system of equations"),
        }
    }

    /// `deriv(BODY, x, AT)`, or `deriv(BODY, x)` at x itself.
    fn derivative(&mut self, arguments: &[Expression]) -> Result<TypedExpression, Omission> {
        self.may_derive = false;
        let (variable, at) = (
            arguments[1].to_name()?.text,
            self.in_coq(&arguments[arguments.len() - 1])?,
        );
        let fresh = self.names.fresh(&variable);
        self.locals
            .push((variable, TypedExpression::named(&fresh, CoqType::Number)));
        let function = CoqExpression::lambda(&fresh, self.in_coq(&arguments[0])?);
        self.locals.pop();
        self.may_derive = true;
        Ok(TypedExpression::number(CoqExpression::apply(
            "Derive",
            [function, at],
        )))
    }

    fn call(
        &mut self,
        function: &str,
        arguments: &[Expression],
    ) -> Result<TypedExpression, Omission> {
        let arguments = self.all_typed(arguments)?;
        let types: Vec<CoqType> = arguments.iter().map(|argument| argument.coq_type).collect();
        if let Some(DescribedFunction::Waiting {
            line,
            parameters,
            body,
        }) = self.functions.get(function).cloned()
        {
            let name = self.names.fresh(function);
            let local = |(parameter, coq_type): (Name, &CoqType)| {
                let typed = TypedExpression::named(&self.names.fresh(&parameter.text), *coq_type);
                (parameter.text, typed)
            };
            let locals: Vec<(String, TypedExpression)> =
                parameters.into_iter().zip(&types).map(local).collect();
            let binders: Vec<&str> = locals.iter().map(|(_, typed)| typed.coq.text()).collect();
            let head = format!("let {name} {}", binders.join(" "));
            let outer = (
                std::mem::replace(&mut self.locals, locals),
                std::mem::take(&mut self.may_derive),
            );
            let body = self.typed(&body)?;
            (self.locals, self.may_derive) = outer;
            self.lines[line] = format!("{head} := {} in", body.coq);
            self.functions.insert(
                function.into(),
                DescribedFunction::Written {
                    name,
                    parameters: types.clone(),
                    result: body.coq_type,
                },
            );
        }
        match self.functions.get(function) {
            Some(DescribedFunction::Written {
                name,
                parameters,
                result,
            }) if *parameters == types => {
                Ok(TypedExpression::application(name, arguments, *result))
            }
            _ => unsupported("a function of both numbers and points"),
        }
    }
}

/// The kernel has checked that the operator fits the types.
fn operation(
    left: TypedExpression,
    operator: Operator,
    right: TypedExpression,
) -> Result<TypedExpression, Omission> {
    let (types, left, right) = ((left.coq_type, right.coq_type), left.coq, right.coq);
    let infix = match (operator, right.text().parse()) {
        (Operator::Plus, _) => Infix::Plus,
        (Operator::Minus, _) => Infix::Minus,
        (Operator::Times, _) => Infix::Times,
        (Operator::Over, _) => Infix::Over,
        (Operator::Power, Ok(exponent @ 0..=MOST_EXPONENT)) => {
            return Ok(TypedExpression::number(left.power(exponent)));
        }
        _ => return unsupported("a power whose exponent is not a small integer"),
    };
    Ok(match (types, infix) {
        ((CoqType::Number, CoqType::Number), _) => {
            TypedExpression::number(left.infix(infix, right))
        }
        ((_, CoqType::Point), _) => TypedExpression::point(left.infix_on_points(infix, right)),
        (_, Infix::Over) => multiple(CoqExpression::atom("1").infix(Infix::Over, right), left),
        _ => multiple(right, left),
    })
}

/// `Moves.v` has the number on the left.
fn multiple(number: CoqExpression, point: CoqExpression) -> TypedExpression {
    TypedExpression::point(number.infix_on_points(Infix::Times, point))
}

/// The functions that Interval can evaluate, with the type of the result.
fn builtin_in_coq(builtin: Builtin) -> Option<(&'static str, CoqType)> {
    let name = match builtin {
        Builtin::OnCircle => return Some(("C", CoqType::Point)),
        Builtin::Norm => "norm",
        Builtin::Dot => "dot",
        Builtin::Elementary(Elementary::Sqrt) => "sqrt",
        Builtin::Elementary(Elementary::Sin) => "sin",
        Builtin::Elementary(Elementary::Cos) => "cos",
        Builtin::Elementary(Elementary::Atan) => "atan",
        Builtin::Elementary(Elementary::Exp) => "exp",
        Builtin::Elementary(Elementary::Log) => "ln",
        Builtin::Elementary(Elementary::Abs) => "Rabs",
        _ => return None,
    };
    Some((name, CoqType::Number))
}
