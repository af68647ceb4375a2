//! Reads what a claim asserts.

use super::mistake::{Mistake, misspelt, mistake};
use super::reader::Reader;
use super::syntax::exactly;
use super::{
    Argument, Assertion, Claim, Comparison, Expression, Relation, Sentence, Syntax, WrittenClaim,
};
use crate::kernel::enclosure::Term;
use crate::kernel::enclosure::decimal::Decimal;
use crate::kernel::limits;
use std::ops::RangeInclusive;

const SERVANTS: RangeInclusive<usize> = 0..=limits::ROBOTS - 1;
const VERTICES: RangeInclusive<usize> = 3..=limits::VERTICES;
const ARGUMENTS: &str = "a lower bound needs by = \"insertion\", \"perimeter\", \"polygon(M)\" or \
                         \"sharp_polygon(M, SHARE)\", and an upper bound by = \"strategy\", or \
                         \"insertion\" to refute it";

/// `game relation bound`, whichever way round it is written. The game is `optimum(...)` or
/// `polygon(...)`.
struct GameBound<'a> {
    game: &'a Expression,
    relation: Relation,
    bound: &'a Expression,
}

impl<'a> GameBound<'a> {
    fn of(sentence: &'a Sentence) -> Option<Self> {
        let Sentence::Inequalities { sides, relations } = sentence else {
            return None;
        };
        let ([left, right], &[relation]) = (&sides[..], &relations[..]) else {
            return None;
        };
        let is_game = |side: &Expression| {
            side.arguments_of("optimum")
                .or(side.arguments_of("polygon"))
                .is_some()
        };
        if is_game(left) {
            Some(Self {
                game: left,
                relation,
                bound: right,
            })
        } else {
            is_game(right).then(|| Self {
                game: right,
                relation: relation.mirrored(),
                bound: left,
            })
        }
    }
}

impl Reader {
    pub(super) fn read_claim(&mut self, claim: &WrittenClaim) -> Result<(), Mistake> {
        let WrittenClaim {
            key,
            that,
            by,
            argued,
            remarks,
        } = claim.clone();
        let by = by.as_ref().map(Expression::parse).transpose()?;
        let (assertion, guard) = match (argued, by) {
            (Some(_), Some(by)) => return mistake(by.at, "an argued claim has no `by`"),
            (Some(argument), None) => (Assertion::Argued(argument), Term::ZERO),
            (None, by) => {
                let sentence = Sentence::parse(&that)?;
                self.entry(Claim::label(&key), |reader| {
                    reader.assertion(&sentence, by.as_ref())
                })?
            }
        };
        self.claim_set.claims.push(Claim {
            key,
            text: that.value,
            assertion,
            guard,
            remarks,
        });
        Ok(())
    }

    fn assertion(
        &mut self,
        sentence: &Sentence,
        by: Option<&Expression>,
    ) -> Result<Assertion, Mistake> {
        if let Some(game_bound) = GameBound::of(sentence) {
            return self.bound_on_game(&game_bound, by);
        }
        let assertion = match sentence {
            Sentence::Inequalities { sides, relations } => self.inequalities(sides, relations)?,
            Sentence::Printed { value, printed } => Assertion::Printed {
                left: self.number(value)?,
                printed: signed_decimal(printed)?,
            },
        };
        match by {
            Some(by) => mistake(by.at, "`by` belongs only with a claim about optimum(n)"),
            None => Ok(assertion),
        }
    }

    /// Each side is read once, though it may stand in two inequalities.
    fn inequalities(
        &mut self,
        sides: &[Expression],
        relations: &[Relation],
    ) -> Result<Assertion, Mistake> {
        let sides: Vec<Term> = sides
            .iter()
            .map(|side| self.number(side))
            .collect::<Result<_, _>>()?;
        let link = |(&[left, right], &relation): (&[Term; 2], &Relation)| Comparison {
            left,
            relation,
            right,
        };
        let links: Vec<Comparison> = sides.array_windows().zip(relations).map(link).collect();
        Ok(match links[..] {
            [
                Comparison {
                    left,
                    relation,
                    right,
                },
            ] => Assertion::Compare {
                left,
                relation,
                right,
            },
            _ => Assertion::Chain(links),
        })
    }

    fn bound_on_game(
        &mut self,
        written: &GameBound,
        by: Option<&Expression>,
    ) -> Result<Assertion, Mistake> {
        let GameBound {
            game,
            relation,
            bound,
        } = *written;
        let is_to_refute =
            relation.is_below && by.and_then(Expression::as_name) == Some("insertion");
        if relation.is_strict && !is_to_refute {
            return mistake(
                game.at,
                "write a bound on optimum(n) or polygon(n, m) with >= or <=",
            );
        }
        let bound = self.number(bound)?;
        if let Some(arguments) = game.arguments_of("optimum") {
            let [servants] = exactly(game.at, arguments, "optimum(SERVANTS)")?;
            let servants = self.count(servants, SERVANTS)?;
            if is_to_refute {
                return Ok(Assertion::Attainable { servants, bound });
            }
            let Some(by) = by else {
                return mistake(game.at, ARGUMENTS);
            };
            return Ok(Assertion::Optimum {
                servants,
                bound,
                argument: self.fitting_argument(by, servants, relation)?,
            });
        }
        if relation.is_below || by.is_some() {
            return mistake(
                game.at,
                "expected polygon(SERVANTS, VERTICES) >= BOUND, without `by`",
            );
        }
        let arguments = game.arguments_of("polygon").unwrap_or_default();
        let [servants, vertices] = exactly(game.at, arguments, "polygon(SERVANTS, VERTICES)")?;
        let (servants, vertices) = (
            self.count(servants, SERVANTS)?,
            self.count(vertices, VERTICES)?,
        );
        Ok(Assertion::Polygon {
            servants,
            vertices,
            bound,
        })
    }

    /// The argument named in `by`, if it can show `optimum(servants)` to have this relation to a
    /// bound.
    fn fitting_argument(
        &mut self,
        by: &Expression,
        servants: usize,
        relation: Relation,
    ) -> Result<Argument, Mistake> {
        let (argument, guard) = self.guarded(|reader| reader.argument(by))?;
        if relation.is_below != (argument == Argument::Strategy) {
            return mistake(by.at, ARGUMENTS);
        }
        if relation.is_below && !(1..=servants + 1).contains(&self.claim_set.strategy.robots.len())
        {
            return mistake(
                by.at,
                format!("this needs [robots] with a queen and at most {servants} servants"),
            );
        }
        // In the claim's guard, a fault of the argument would refute the claim.
        if guard != Term::ZERO {
            return mistake(by.at, "the numbers of an argument must be plain rationals");
        }
        Ok(argument)
    }

    fn argument(&mut self, by: &Expression) -> Result<Argument, Mistake> {
        if let Some([vertices]) = by.arguments_of("polygon") {
            return Ok(Argument::Polygon {
                vertices: self.count(vertices, VERTICES)?,
                share: None,
            });
        }
        if let Some([vertices, share]) = by.arguments_of("sharp_polygon") {
            return Ok(Argument::Polygon {
                vertices: self.count(vertices, VERTICES)?,
                share: Some(self.share(share)?),
            });
        }
        match by.as_name().unwrap_or_default() {
            "insertion" => Ok(Argument::Insertion),
            "perimeter" => Ok(Argument::Perimeter),
            "strategy" => Ok(Argument::Strategy),
            name => {
                let known = ["insertion", "perimeter", "polygon(M)", "strategy"];
                misspelt(by.at, format!("unknown argument: {ARGUMENTS}"), name, known)
            }
        }
    }

    fn share(&mut self, written: &Expression) -> Result<Term, Mistake> {
        let share = self.number(written)?;
        match self.terms().as_rational(share) {
            Some(value) if (0..=1).contains(value) => Ok(share),
            _ => mistake(
                written.at,
                "the queen's share must be a rational number from 0 to 1",
            ),
        }
    }
}

/// The right side of `~`, with the places that it is printed to.
fn signed_decimal(printed: &Expression) -> Result<Decimal, Mistake> {
    let (sign, size) = if let Syntax::Negative(size) = &printed.syntax {
        (-1, &**size)
    } else {
        (1, printed)
    };
    let Syntax::Number(literal) = &size.syntax else {
        return mistake(
            printed.at,
            "the right side of `~` must be a decimal as printed",
        );
    };
    Ok(Decimal {
        digits: literal.decimal.digits.clone() * sign,
        ..literal.decimal
    })
}
