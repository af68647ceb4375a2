//! Claims: what each asserts, and what is said about it.

use super::error::{Mistake, mistake, unknown_name};
use super::expression::{Reader, exactly};
use super::syntax::{Expression, Form, Parser};
use crate::enclosure::Term;
use crate::enclosure::decimal::Decimal;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation {
    /// Whether the left side is said to be the lower one.
    pub(crate) is_below: bool,
    pub(crate) is_strict: bool,
}

/// How a bound on `optimum(n)` is to be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    /// A lower bound, from how little of the circle the queen can search.
    Perimeter,
    /// A lower bound, from all orders of visits to a regular polygon.
    /// With the queen's `share`, a rational from 0 to 1, it is the sharp game.
    Polygon { vertices: usize, share: Option<Term> },
    /// An upper bound, from the robots of this file.
    Strategy,
}

#[derive(Clone, Debug)]
pub(crate) enum Assertion {
    Compare {
        left: Term,
        relation: Relation,
        right: Term,
    },
    /// `left ~ printed`.
    Printed {
        left: Term,
        printed: Decimal,
    },
    /// `optimum(servants) >= bound`, or `<=` by [`Argument::Strategy`].
    Optimum {
        servants: usize,
        bound: Term,
        argument: Argument,
    },
    /// `polygon(servants, vertices) >= bound`: the exit is a vertex, and robots start anywhere.
    Polygon {
        servants: usize,
        vertices: usize,
        bound: Term,
    },
    /// Prose, with its written argument.
    Argued(String),
    /// Not a claim of a file, but a question: the value of a term.
    Value(Term),
    /// Likewise: the cost, in each phase too.
    Costs,
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub(crate) key: String,
    /// As written.
    pub(crate) text: String,
    pub(crate) assertion: Assertion,
    /// Defined just if every expression in the claim is.
    pub(crate) guard: Term,
    pub(crate) remarks: Remarks,
}

/// What the author says about a claim. None of it bears on the verdict.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub(crate) source: Option<String>,
    pub(crate) note: Option<String>,
    /// The place of a finding in the list, from 1 for the gravest.
    pub(crate) rank: Option<u32>,
    pub(crate) rests_on: Vec<String>,
}

impl Assertion {
    pub(crate) fn is_by_polygon(&self) -> bool {
        matches!(self, Self::Polygon { .. } | Self::Optimum { argument: Argument::Polygon { .. }, .. })
    }
}

impl Reader {
    /// `by` is the argument named beside the claim.
    pub(super) fn assertion(&mut self, parser: &mut Parser, by: Option<Expression>) -> Result<Assertion, Mistake> {
        let left = parser.expression()?;
        let Some(symbol) = parser.take(&["<=", ">=", "<", ">", "~"]) else {
            return parser.expected("one of <=, <, >=, > and ~ (intervals cannot show `=`)");
        };
        let right = parser.expression()?;
        parser.finish()?;
        let relation = Relation { is_below: symbol.starts_with('<'), is_strict: symbol.len() == 1 };
        let is_game = |side: &Expression| side.arguments_of("optimum").or(side.arguments_of("polygon")).is_some();
        if is_game(&left) {
            return self.game_bound(&left, relation, &right, by);
        }
        if is_game(&right) {
            return self.game_bound(&right, Relation { is_below: !relation.is_below, ..relation }, &left, by);
        }
        if let Some(by) = by {
            return mistake(by.at, "`by` belongs only with a claim about optimum(n)");
        }
        let left = self.number(&left)?;
        if symbol != "~" {
            return Ok(Assertion::Compare { left, relation, right: self.number(&right)? });
        }
        let (sign, size) = if let Form::Negative(size) = &right.form { (-1, &**size) } else { (1, &right) };
        let Form::Number(size) = &size.form else {
            return mistake(right.at, "the right side of `~` must be a decimal as printed");
        };
        Ok(Assertion::Printed { left, printed: Decimal { value: size.value.clone() * sign, ..*size.clone() } })
    }

    fn game_bound(
        &mut self,
        game: &Expression,
        relation: Relation,
        bound: &Expression,
        by: Option<Expression>,
    ) -> Result<Assertion, Mistake> {
        let (at, bound) = (game.at, self.number(bound)?);
        let any_servants = 0..=limits::ROBOTS - 1;
        if relation.is_strict {
            return mistake(at, "write a bound on optimum(n) or polygon(n, m) with >= or <=");
        }
        if let Some(arguments) = game.arguments_of("polygon") {
            let [n, m] = exactly(at, arguments, "polygon(SERVANTS, VERTICES)")?;
            if relation.is_below || by.is_some() {
                return mistake(at, "expected polygon(SERVANTS, VERTICES) >= BOUND, without `by`");
            }
            let (servants, vertices) = (self.count(n, any_servants)?, self.count(m, 3..=limits::VERTICES)?);
            return Ok(Assertion::Polygon { servants, vertices, bound });
        }
        let arguments = game.arguments_of("optimum").unwrap_or_default();
        let [n] = exactly(at, arguments, "optimum(SERVANTS)")?;
        let servants = self.count(n, any_servants)?;
        let usage = "a lower bound needs by = \"perimeter\", \"polygon(M)\" or \"sharp_polygon(M, SHARE)\", \
                     and an upper bound by = \"strategy\"";
        let Some(by) = by else { return mistake(at, usage) };
        let argument = match (by.name().ok(), by.arguments_of("polygon"), by.arguments_of("sharp_polygon")) {
            (Some("perimeter"), ..) => Argument::Perimeter,
            (Some("strategy"), ..) => Argument::Strategy,
            (_, Some([vertices]), _) => {
                Argument::Polygon { vertices: self.count(vertices, 3..=limits::VERTICES)?, share: None }
            }
            (.., Some([vertices, written])) => {
                let (vertices, share) = (self.count(vertices, 3..=limits::VERTICES)?, self.number(written)?);
                if !self.terms().as_rational(share).is_some_and(|share| (0..=1).contains(share)) {
                    return mistake(written.at, "the queen's share must be a rational number from 0 to 1");
                }
                Argument::Polygon { vertices, share: Some(share) }
            }
            (name, ..) => {
                let unknown = unknown_name("argument", name.unwrap_or("?"), ["perimeter", "polygon(M)", "strategy"]);
                return mistake(by.at, format!("{unknown} ({usage})"));
            }
        };
        if relation.is_below != (argument == Argument::Strategy) {
            return mistake(by.at, usage);
        }
        let strategy = &self.statement.strategy;
        if relation.is_below && !(1..=servants + 1).contains(&strategy.robots.len()) {
            return mistake(by.at, format!("this needs [robots] with a queen and at most {servants} servants"));
        }
        Ok(Assertion::Optimum { servants, bound, argument })
    }
}
