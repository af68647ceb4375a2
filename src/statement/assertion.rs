//! Reads what a claim asserts.

use super::expression::exactly;
use super::mistake::{Mistake, misspelt, mistake};
use super::reader::Reader;
use super::syntax::{Expression, Form, Parser};
use super::{Argument, Assertion, Claim, Relation, WrittenClaim};
use crate::enclosure::Term;
use crate::enclosure::decimal::Decimal;
use crate::limits;
use std::ops::RangeInclusive;

const SERVANTS: RangeInclusive<usize> = 0..=limits::ROBOTS - 1;
const VERTICES: RangeInclusive<usize> = 3..=limits::VERTICES;
const ARGUMENTS: &str = "a lower bound needs by = \"perimeter\", \"polygon(M)\" or \"sharp_polygon(M, SHARE)\", \
                         and an upper bound by = \"strategy\"";

impl Reader {
    pub(super) fn read_claim(&mut self, claim: &WrittenClaim) -> Result<(), Mistake> {
        let WrittenClaim { key, that, by, argued, remarks } = claim.clone();
        let (assertion, guard) = match (argued, by.as_ref().map(Expression::parse).transpose()?) {
            (Some(_), Some(by)) => return mistake(by.at, "an argued claim has no `by`"),
            (Some(argument), None) => (Assertion::Argued(argument), Term::ZERO),
            (None, by) => self.entry(Claim::label(&key), |reader| reader.assertion(Parser::new(&that)?, by))?,
        };
        self.statement.claims.push(Claim { key, text: that.value, assertion, guard, remarks });
        Ok(())
    }

    fn assertion(&mut self, mut parser: Parser, by: Option<Expression>) -> Result<Assertion, Mistake> {
        let left = parser.expression()?;
        let Some(symbol) = parser.take(&["<=", ">=", "<", ">", "~"]) else {
            return parser.expected("one of <=, <, >=, > and ~ (intervals cannot show `=`)");
        };
        let right = parser.expression()?;
        parser.finish()?;
        let relation = Relation { is_below: symbol.starts_with('<'), is_strict: symbol.len() == 1 };
        for (game, relation, bound) in [(&left, relation, &right), (&right, relation.mirrored(), &left)] {
            let Form::Call(name, arguments) = &game.form else { continue };
            match &name[..] {
                "optimum" | "polygon" if relation.is_strict => {
                    return mistake(game.at, "write a bound on optimum(n) or polygon(n, m) with >= or <=");
                }
                "polygon" if relation.is_below || by.is_some() => {
                    return mistake(game.at, "expected polygon(SERVANTS, VERTICES) >= BOUND, without `by`");
                }
                "polygon" => {
                    let (bound, [n, m]) =
                        (self.number(bound)?, exactly(game.at, arguments, "polygon(SERVANTS, VERTICES)")?);
                    let (servants, vertices) = (self.count(n, SERVANTS)?, self.count(m, VERTICES)?);
                    return Ok(Assertion::Polygon { servants, vertices, bound });
                }
                "optimum" => {
                    let (bound, [n]) = (self.number(bound)?, exactly(game.at, arguments, "optimum(SERVANTS)")?);
                    let (servants, Some(by)) = (self.count(n, SERVANTS)?, by) else {
                        return mistake(game.at, ARGUMENTS);
                    };
                    // In the claim's guard, a fault of the argument would refute the claim.
                    let (argument, Term::ZERO) = self.guarded(|reader| reader.argument(&by, servants, relation))?
                    else {
                        return mistake(by.at, "the numbers of an argument must be plain rationals");
                    };
                    return Ok(Assertion::Optimum { servants, bound, argument });
                }
                _ => {}
            }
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
        Ok(Assertion::Printed { left, printed: Decimal { digits: size.digits.clone() * sign, ..*size } })
    }

    /// The argument named in `by`, if it can show `optimum(servants)` to have this relation to a bound.
    fn argument(&mut self, by: &Expression, servants: usize, relation: Relation) -> Result<Argument, Mistake> {
        let argument = match (by.name().ok(), by.arguments_of("polygon"), by.arguments_of("sharp_polygon")) {
            (Some("perimeter"), ..) => Argument::Perimeter,
            (Some("strategy"), ..) => Argument::Strategy,
            (_, Some([vertices]), _) => Argument::Polygon { vertices: self.count(vertices, VERTICES)?, share: None },
            (.., Some([vertices, written])) => {
                let (vertices, share) = (self.count(vertices, VERTICES)?, self.number(written)?);
                if !self.terms().as_rational(share).is_some_and(|share| (0..=1).contains(share)) {
                    return mistake(written.at, "the queen's share must be a rational number from 0 to 1");
                }
                Argument::Polygon { vertices, share: Some(share) }
            }
            (name, ..) => {
                let cause = format!("unknown argument: {ARGUMENTS}");
                return misspelt(by.at, cause, name.unwrap_or_default(), ["perimeter", "polygon(M)", "strategy"]);
            }
        };
        if relation.is_below != (argument == Argument::Strategy) {
            return mistake(by.at, ARGUMENTS);
        }
        if relation.is_below && !(1..=servants + 1).contains(&self.statement.strategy.robots.len()) {
            return mistake(by.at, format!("this needs [robots] with a queen and at most {servants} servants"));
        }
        Ok(argument)
    }
}
