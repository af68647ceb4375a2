//! Restates a claim file's constants and moves in the terms of `library/Moves.v`, for a reader to compare.
//!
//! It starts from the expressions as written, and not from the kernel's terms, so the kernel's algebra plays no part.

use crate::coq::formalize::Omission;
use crate::coq::shared::text::Names;
use crate::kernel::enclosure::decimal;
use crate::kernel::language::{
    Builtin, Elementary, Expression, Head, Layout, Mistake, Name, Operator, OwnNames, Syntax,
    WrittenMove,
};
use crate::kernel::model::{CurveEnd, Motion, Strategy, Turn};
use std::collections::{HashMap, HashSet};

/// The words of the description that a constant must not hide.
const VOCABULARY: &str = "s C dot norm point Derive follows plain preserve go go_until search wait wait_until ccw cw \
    at_time equidistant nil cons";

const MOST_EXPONENT: u32 = 20;

type Attempt<T> = Result<T, Omission>;

fn unsupported<T>(what: &str) -> Attempt<T> {
    Err(Omission::OutOfReach(format!(
        "the moves depend on {what}, which Coq is not given"
    )))
}

impl From<Mistake> for Omission {
    fn from(_: Mistake) -> Self {
        Self::OutOfReach("the claim file could not be read again".into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Point,
}

/// Coq's levels of precedence, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Atom,
    Application,
    Power,
    Product,
    Sum,
}

#[derive(Clone)]
struct Code {
    text: String,
    level: Level,
    sort: Sort,
}

impl Code {
    fn atom(text: impl Into<String>, sort: Sort) -> Self {
        Self {
            text: text.into(),
            level: Level::Atom,
            sort,
        }
    }

    fn application(function: &str, arguments: &[Self], sort: Sort) -> Self {
        let arguments: Vec<String> = arguments
            .iter()
            .map(|argument| argument.within(Level::Atom))
            .collect();
        Self {
            text: format!("{function} {}", arguments.join(" ")),
            level: Level::Application,
            sort,
        }
    }

    /// In brackets, if it binds more loosely than this.
    fn within(&self, level: Level) -> String {
        if self.level <= level {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }

    fn infix(&self, symbol: &str, right: &Self, level: Level) -> Self {
        let tighter = if level == Level::Sum {
            Level::Product
        } else {
            Level::Power
        };
        let (sort, prime) = if right.sort == Sort::Point {
            (Sort::Point, "'")
        } else {
            (Sort::Number, "")
        };
        Self {
            text: format!(
                "{} {symbol}{prime} {}",
                self.within(level),
                right.within(tighter)
            ),
            level,
            sort,
        }
    }
}

/// The body of `described`, and the claim file's names for its roots, in order.
pub(super) struct Description {
    pub(super) text: String,
    pub(super) roots: Vec<String>,
}

/// `order` lists the robots as Coq numbers them.
pub(super) fn describe(
    layout: &Layout,
    strategy: &Strategy,
    order: &[usize],
) -> Attempt<Description> {
    let mut names = Names::new();
    VOCABULARY
        .split_whitespace()
        .for_each(|word| drop(names.fresh(word)));
    let (constants, functions, locals, lines, roots) = Default::default();
    let own_names = OwnNames::of(layout);
    let mut writer = Writer {
        own_names,
        names,
        constants,
        functions,
        locals,
        lines,
        roots,
        may_derive: false,
    };
    let mut moves = Vec::new();
    for &robot in order {
        let written = layout.robots[robot]
            .1
            .iter()
            .map(|text| WrittenMove::parse(text, &writer.own_names));
        moves.push(written.collect::<Result<Vec<_>, _>>()?);
    }
    for (head, body) in definitions_for(
        layout,
        moves
            .iter()
            .flatten()
            .flat_map(WrittenMove::expressions)
            .collect(),
    )? {
        writer.define(head, body)?;
    }
    let path = |robot| {
        format!(
            "(s {}%nat)",
            order
                .iter()
                .position(|&other| other == robot)
                .unwrap_or_default()
        )
    };
    let mut robots = Vec::new();
    for (&robot, moves) in order.iter().zip(&moves) {
        let legs = moves.iter().zip(&strategy.robots[robot].legs);
        let moves = legs
            .map(|(step, leg)| writer.step(step, leg.motion, path))
            .collect::<Attempt<Vec<_>>>()?;
        robots.push(format!(
            "follows {} 0 [\n    {}]",
            path(robot),
            moves.join(";\n    ")
        ));
    }
    let lines = writer
        .lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(|line| format!("  {line}\n"));
    Ok(Description {
        text: lines.collect::<String>() + "  " + &robots.join(" /\\\n  "),
        roots: writer.roots,
    })
}

/// The entries of `[let]` that these expressions may depend on, in the order of the file.
fn definitions_for(
    layout: &Layout,
    expressions: Vec<&Expression>,
) -> Attempt<Vec<(Head, Expression)>> {
    let (mut constants, mut functions) = (HashSet::new(), HashSet::new());
    mentions(expressions, &mut constants, &mut functions);
    let mut needed = Vec::new();
    for (key, body) in layout.definitions.iter().rev() {
        let (head, body) = (Head::parse(key)?, Expression::parse(body)?);
        let is_needed = match &head {
            Head::Function { name, .. } => functions.contains(&name.text),
            Head::Constants(names) => names.iter().any(|name| constants.contains(&name.text)),
        };
        if is_needed {
            mentions(vec![&body], &mut constants, &mut functions);
            needed.push((head, body));
        }
    }
    needed.reverse();
    Ok(needed)
}

fn mentions(
    mut pending: Vec<&Expression>,
    constants: &mut HashSet<String>,
    functions: &mut HashSet<String>,
) {
    while let Some(expression) = pending.pop() {
        match &expression.syntax {
            Syntax::Name(name) => drop(constants.insert(name.clone())),
            Syntax::Call(name, _) => drop(functions.insert(name.clone())),
            _ => {}
        }
        pending.extend(expression.parts());
    }
}

/// A function is written at its first call, which gives the sorts of its parameters.
#[derive(Clone)]
enum Function {
    Waiting {
        line: usize,
        parameters: Vec<Name>,
        body: Expression,
    },
    Written {
        name: String,
        parameters: Vec<Sort>,
        result: Sort,
    },
}

struct Writer {
    own_names: OwnNames,
    names: Names,
    constants: HashMap<String, Code>,
    functions: HashMap<String, Function>,
    locals: Vec<(String, Code)>,
    lines: Vec<String>,
    roots: Vec<String>,
    /// The tactics work out only a derivative that stands directly in the equation of a root.
    may_derive: bool,
}

impl Writer {
    fn define(&mut self, head: Head, body: Expression) -> Attempt<()> {
        let name = match head {
            Head::Function { name, parameters } => {
                self.functions.insert(
                    name.text,
                    Function::Waiting {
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
        let (line, sort) = match body.arguments_of("root") {
            Some([equation, variable, lo, hi]) => {
                let (lo, hi) = (self.code(lo)?.text, self.code(hi)?.text);
                self.locals
                    .push((variable.to_name()?.text, Code::atom(&fresh, Sort::Number)));
                let equation = self.equation(equation)?;
                self.locals.pop();
                self.roots.push(name.clone());
                (
                    format!("exists {fresh}, {lo} <= {fresh} <= {hi} /\\ {equation} /\\"),
                    Sort::Number,
                )
            }
            _ => self
                .code(&body)
                .map(|code| (format!("let {fresh} := {} in", code.text), code.sort))?,
        };
        self.lines.push(line);
        self.constants.insert(name, Code::atom(fresh, sort));
        Ok(())
    }

    fn equation(&mut self, equation: &Expression) -> Attempt<String> {
        self.may_derive = true;
        let text = match &equation.syntax {
            Syntax::Operations(left, rest) if rest[0].0 == Operator::Equals => {
                format!(
                    "{} = {}",
                    self.code(left)?.text,
                    self.code(&rest[0].1)?.text
                )
            }
            _ => format!("{} = 0", self.code(equation)?.text),
        };
        self.may_derive = false;
        Ok(text)
    }

    /// `motion` is the kernel's reading of the move, from which only the numbers of robots and the count are taken.
    fn step(
        &mut self,
        step: &WrittenMove,
        motion: Motion,
        path: impl Fn(usize) -> String,
    ) -> Attempt<String> {
        let way = |turn| {
            if turn == Turn::CounterClockwise {
                "ccw"
            } else {
                "cw"
            }
        };
        let name = match (step, motion) {
            (WrittenMove::Go { until: None, .. }, _) => "go".into(),
            (WrittenMove::Go { .. }, _) => "go_until".into(),
            (WrittenMove::Search { turn, .. }, _) => format!("search {}", way(*turn)),
            (WrittenMove::SearchTo { .. }, _) => {
                return unsupported("an arc that is given by its end, not its length");
            }
            (WrittenMove::Wait(_), _) => "wait".into(),
            (WrittenMove::WaitUntil(_), _) => "wait_until".into(),
            (WrittenMove::Preserve { branch, end, .. }, Motion::Curve(curve)) => {
                let ending = match curve.end {
                    CurveEnd::Time(_) => format!("at_time {}", self.code(end)?.within(Level::Atom)),
                    CurveEnd::Equidistant {
                        robots: [a, b],
                        count,
                    } => {
                        format!("equidistant {} {} {count}", path(a), path(b))
                    }
                };
                return Ok(format!(
                    "preserve {} {} ({ending})",
                    path(curve.followed),
                    way(*branch)
                ));
            }
            (WrittenMove::Preserve { .. }, _) => return unsupported("a curve that takes no time"),
        };
        let arguments = self.codes(step.expressions())?;
        Ok(format!(
            "plain ({})",
            Code::application(&name, &arguments, Sort::Number).text
        ))
    }

    fn codes<'a>(
        &mut self,
        expressions: impl IntoIterator<Item = &'a Expression>,
    ) -> Attempt<Vec<Code>> {
        expressions
            .into_iter()
            .map(|expression| self.code(expression))
            .collect()
    }

    fn code(&mut self, expression: &Expression) -> Attempt<Code> {
        match &expression.syntax {
            Syntax::Number(literal) => Ok(Code::atom(
                decimal::written(&literal.decimal.value()),
                Sort::Number,
            )),
            Syntax::Name(name) => {
                let local = self
                    .locals
                    .iter()
                    .rfind(|(local, _)| local == name)
                    .map(|(_, code)| code);
                match local.or(self.constants.get(name)) {
                    Some(code) => Ok(code.clone()),
                    None if name == "pi" => Ok(Code::atom("PI", Sort::Number)),
                    None => unsupported("a constant of the language other than pi"),
                }
            }
            Syntax::Negative(operand) => self.code(operand).map(|code| match code.sort {
                Sort::Number => {
                    Code::atom(format!("(- {})", code.within(Level::Power)), Sort::Number)
                }
                Sort::Point => Code::atom("(-1)", Sort::Number).infix("*", &code, Level::Product),
            }),
            Syntax::Operations(first, rest) => {
                let first = self.code(first)?;
                rest.iter().try_fold(first, |left, (operator, right)| {
                    operation(&left, *operator, &self.code(right)?)
                })
            }
            Syntax::Pair(items) => {
                let coordinates: Vec<String> = self
                    .codes(items)?
                    .into_iter()
                    .map(|code| code.text)
                    .collect();
                Ok(Code::atom(
                    format!("({})", coordinates.join(", ")),
                    Sort::Point,
                ))
            }
            Syntax::Call(name, arguments) => match self.own_names.builtin(name) {
                Some(Builtin::Deriv) if self.may_derive => self.derivative(arguments),
                Some(builtin) => {
                    let Some((function, sort)) = builtin_in_coq(builtin) else {
                        return unsupported(&format!("`{name}`"));
                    };
                    Ok(Code::application(function, &self.codes(arguments)?, sort))
                }
                None => self.call(name, arguments),
            },
            Syntax::List(_) => unsupported("a system of equations"),
        }
    }

    /// `deriv(BODY, x, AT)`, or `deriv(BODY, x)` at x itself.
    fn derivative(&mut self, arguments: &[Expression]) -> Attempt<Code> {
        self.may_derive = false;
        let (variable, at) = (
            arguments[1].to_name()?.text,
            self.code(&arguments[arguments.len() - 1])?,
        );
        let fresh = self.names.fresh(&variable);
        self.locals
            .push((variable, Code::atom(&fresh, Sort::Number)));
        let function = Code::atom(
            format!("(fun {fresh} => {})", self.code(&arguments[0])?.text),
            Sort::Number,
        );
        self.locals.pop();
        self.may_derive = true;
        Ok(Code::application("Derive", &[function, at], Sort::Number))
    }

    fn call(&mut self, function: &str, arguments: &[Expression]) -> Attempt<Code> {
        let arguments = self.codes(arguments)?;
        let sorts: Vec<Sort> = arguments.iter().map(|argument| argument.sort).collect();
        if let Some(Function::Waiting {
            line,
            parameters,
            body,
        }) = self.functions.get(function).cloned()
        {
            let name = self.names.fresh(function);
            let local = |(parameter, sort): (Name, &Sort)| {
                let code = Code::atom(self.names.fresh(&parameter.text), *sort);
                (parameter.text, code)
            };
            let locals: Vec<(String, Code)> =
                parameters.into_iter().zip(&sorts).map(local).collect();
            let binders: Vec<&str> = locals.iter().map(|(_, code)| &code.text[..]).collect();
            let head = format!("let {name} {}", binders.join(" "));
            let outer = (
                std::mem::replace(&mut self.locals, locals),
                std::mem::take(&mut self.may_derive),
            );
            let body = self.code(&body)?;
            (self.locals, self.may_derive) = outer;
            self.lines[line] = format!("{head} := {} in", body.text);
            self.functions.insert(
                function.into(),
                Function::Written {
                    name,
                    parameters: sorts.clone(),
                    result: body.sort,
                },
            );
        }
        match self.functions.get(function) {
            Some(Function::Written {
                name,
                parameters,
                result,
            }) if *parameters == sorts => Ok(Code::application(name, &arguments, *result)),
            _ => unsupported("a function of both numbers and points"),
        }
    }
}

fn operation(left: &Code, operator: Operator, right: &Code) -> Attempt<Code> {
    Ok(match (operator, left.sort) {
        (Operator::Plus | Operator::Minus, _) => left.infix(operator.symbol(), right, Level::Sum),
        (Operator::Times | Operator::Over, Sort::Number) => {
            left.infix(operator.symbol(), right, Level::Product)
        }
        (Operator::Times, Sort::Point) => right.infix("*", left, Level::Product),
        (Operator::Over, Sort::Point) => Code::atom("1", Sort::Number)
            .infix("/", right, Level::Product)
            .infix("*", left, Level::Product),
        (Operator::Power, _)
            if right
                .text
                .parse()
                .is_ok_and(|exponent: u32| exponent <= MOST_EXPONENT) =>
        {
            let text = format!("{} ^ {}", left.within(Level::Application), right.text);
            Code {
                text,
                level: Level::Power,
                sort: Sort::Number,
            }
        }
        _ => return unsupported("a power whose exponent is not a small whole number"),
    })
}

/// The functions that Interval can evaluate, with the sort of the result.
fn builtin_in_coq(builtin: Builtin) -> Option<(&'static str, Sort)> {
    let name = match builtin {
        Builtin::OnCircle => return Some(("C", Sort::Point)),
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
    Some((name, Sort::Number))
}
