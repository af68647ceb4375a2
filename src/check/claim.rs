//! Decides a claim from the signs of enclosures.

use super::polygon::Game;
use super::{Evaluator, Solver};
use crate::certificate::Verdict;
use crate::enclosure::decimal::Decimal;
use crate::enclosure::{Arithmetic, Deadline, Interval, Node, Numbers, Stop, Term, Unknown};
use crate::model::Phase;
use crate::statement::{Argument, Assertion, Claim, Relation};
use rug::Rational;

/// Where a supremum or a cost comes within its enclosure.
#[derive(Clone, Debug)]
pub(crate) enum Witness {
    Point(Vec<(String, Interval)>),
    Exit { finder: usize, leaver: usize, time: Interval, angle: Interval },
}

/// How a printed decimal stands to the true value. `None` is a tie that was not settled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounding {
    pub(crate) is_exact: bool,
    pub(crate) is_rounded: Option<bool>,
    pub(crate) is_truncated: Option<bool>,
}

/// What one pass found out about a claim. It counts only as part of an [`super::Outcome`].
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    /// The left side, or the bound of a claim about a game.
    pub(crate) value: Option<Interval>,
    /// The same, if it is rational.
    pub(crate) exact: Option<Rational>,
    /// By how much an inequality holds: negative if it fails.
    pub(crate) margin: Option<Interval>,
    pub(crate) reason: Option<String>,
    pub(crate) witness: Option<Witness>,
    /// Whether the witness alone violates the claim.
    pub(crate) is_counterexample: bool,
    pub(crate) rounding: Option<Rounding>,
    /// The answer to [`Assertion::Costs`].
    pub(crate) phases: Vec<(Phase, Interval, Witness)>,
}

impl Finding {
    pub(crate) fn undecided(reason: &str) -> Self {
        let (value, exact, margin, witness, rounding, phases) = Default::default();
        let (verdict, reason) = (Verdict::Undecided, Some(reason.into()));
        Self { verdict, value, exact, margin, reason, witness, is_counterexample: false, rounding, phases }
    }

    /// Keeps the better of two findings, and says whether that is `other`: decided, or else narrower.
    pub(crate) fn improve(&mut self, other: Self) -> bool {
        let standing = |finding: &Self| (finding.verdict != Verdict::Undecided, finding.value.is_some());
        let is_wider = other.value.as_ref().map(Interval::width) > self.value.as_ref().map(Interval::width);
        let is_better = standing(&other) > standing(self) || (standing(&other) == standing(self) && !is_wider);
        if is_better {
            *self = other;
        }
        is_better
    }

    fn decide(&mut self, holds: Option<bool>) {
        (self.verdict, self.reason) = match holds {
            Some(holds) => (if holds { Verdict::Proved } else { Verdict::Refuted }, None),
            None => (Verdict::Undecided, Some("the two sides are too close to tell apart; they may be equal".into())),
        };
    }
}

/// Whether `margin >= 0`, or `margin > 0` if strict.
fn holds(margin: &Interval, is_strict: bool) -> Option<bool> {
    let (yes, no) = match is_strict {
        true => (margin.is_positive(), margin.is_non_positive()),
        false => (margin.is_non_negative(), margin.is_negative()),
    };
    (yes != no).then_some(yes)
}

fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    if first == Some(false) || second == Some(false) { Some(false) } else { first.and(second) }
}

/// An argument that fails, even by being infeasible or undefined, does not refute its conclusion.
fn inconclusive(stop: Stop) -> Stop {
    if let Stop::False(reason) = stop { Stop::Undecided(reason) } else { stop }
}

impl<S: Solver> Evaluator<'_, S> {
    /// The error says what is malformed in the evidence.
    pub(crate) fn judge(&mut self, claim: &Claim, deadline: Deadline) -> Result<Finding, String> {
        self.deadline = deadline;
        let mut finding = Finding::undecided("");
        match self.enclose(claim.guard).and_then(|_| self.examine(claim, &mut finding)) {
            Ok(()) => {}
            Err(Stop::False(reason)) => finding = Finding { verdict: Verdict::Refuted, ..Finding::undecided(&reason) },
            Err(Stop::Undecided(reason)) => (finding.verdict, finding.reason) = (Verdict::Undecided, Some(reason)),
            Err(Stop::Rejected(reason)) => return Err(reason),
        }
        Ok(finding)
    }

    fn measure(&mut self, term: Term, finding: &mut Finding) -> Result<(), Stop> {
        finding.value = Some(self.enclose(term)?);
        finding.exact = self.terms.as_rational(term).cloned();
        finding.witness = self.only_witness(term).map(|found| found.0);
        Ok(())
    }

    /// The witness of the one supremum or cost in a sum, and whether it counts negatively there.
    fn only_witness(&self, term: Term) -> Option<(Witness, bool)> {
        let parts = self.terms.linear_form(term).1;
        let mut found =
            parts.iter().filter_map(|(atom, weight)| Some((self.witnesses.get(atom)?.clone(), *weight < 0)));
        found.next().filter(|_| found.next().is_none())
    }

    fn examine(&mut self, claim: &Claim, finding: &mut Finding) -> Result<(), Stop> {
        let cost = self.terms.intern(Node::Unknown(Unknown::Cost));
        match claim.assertion {
            Assertion::Compare { left, relation, right } => return self.inequality(left, relation, right, finding),
            Assertion::Printed { left, ref printed } => return self.printed(left, printed, finding),
            Assertion::Argued(_) => {
                (finding.verdict, finding.reason) = (Verdict::Argued, None);
                return Ok(());
            }
            Assertion::Value(term) => self.measure(term, finding)?,
            Assertion::Costs => {
                self.measure(cost, finding)?;
                for cost in self.phase_costs(None)?.0 {
                    let witness = self.with_scratch(|evaluator| evaluator.exit_of(&cost))?.0;
                    finding.phases.push((cost.phase, cost.maximum.range, witness));
                }
            }
            Assertion::Polygon { bound, .. } => {
                self.measure(bound, finding)?;
                self.polygon(&claim.assertion)?;
            }
            Assertion::Optimum { servants, bound, argument } => {
                self.measure(bound, finding)?;
                let shown = match argument {
                    Argument::Perimeter => self.perimeter(&format!("claim {}", claim.key), servants, bound),
                    Argument::Polygon { .. } => self.polygon(&claim.assertion),
                    Argument::Strategy => self.attained(cost, bound),
                };
                shown.map_err(inconclusive)?;
            }
        }
        finding.decide(Some(true));
        Ok(())
    }

    fn polygon(&mut self, assertion: &Assertion) -> Result<(), Stop> {
        let game = Game::of(assertion, self).map_err(inconclusive)?;
        self.solver.polygon(&game).map_err(inconclusive)
    }

    fn attained(&mut self, cost: Term, bound: Term) -> Result<(), Stop> {
        if self.enclose(bound)?.sub(&self.enclose(cost)?).is_non_negative() {
            return Ok(());
        }
        Err(Stop::Undecided("this strategy is not shown to meet the bound, though another may".into()))
    }

    fn inequality(&mut self, left: Term, relation: Relation, right: Term, finding: &mut Finding) -> Result<(), Stop> {
        self.measure(left, finding)?;
        let margin = if relation.is_below { self.terms.sub(right, left) } else { self.terms.sub(left, right) };
        let enclosure = self.enclose(margin)?;
        finding.decide(holds(&enclosure, relation.is_strict));
        finding.margin = Some(enclosure);
        if let Some((witness, counts_against)) = self.only_witness(margin) {
            finding.witness = Some(witness);
            finding.is_counterexample = counts_against && finding.verdict == Verdict::Refuted;
        }
        Ok(())
    }

    /// Rounding allows half a unit either way. Truncation allows less than a unit, away from zero.
    fn printed(&mut self, left: Term, printed: &Decimal, finding: &mut Finding) -> Result<(), Stop> {
        self.measure(left, finding)?;
        let error = self.terms.sum(-printed.value.clone(), [(left, 1.into())]);
        let away = if printed.value < 0 { -1 } else { 1 };
        // Whether `sign * error` is at most so many half units.
        let mut within = |sign: i32, halves: u32, is_strict: bool| {
            let room = self.terms.sum(printed.last_place.clone() * halves / 2u32, [(error, (-sign).into())]);
            self.enclose(room).map(|room| holds(&room, is_strict))
        };
        let is_rounded = both(within(1, 1, false)?, within(-1, 1, false)?);
        let towards_zero = if printed.value == 0 { within(-1, 2, true)? } else { within(-away, 0, false)? };
        let is_truncated = both(within(away, 2, true)?, towards_zero);
        let is_wrong = both(is_rounded.map(|yes| !yes), is_truncated.map(|yes| !yes));
        finding.decide(is_wrong.map(|wrong| !wrong));
        finding.rounding = Some(Rounding { is_exact: error == Term::ZERO, is_rounded, is_truncated });
        Ok(())
    }
}
