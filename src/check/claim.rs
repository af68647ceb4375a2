//! Decides a claim from the signs of enclosures.

use super::polygon::Game;
use super::{Evaluator, Finding, Rounding, Solver, Witness};
use crate::certificate::Verdict;
use crate::enclosure::decimal::Decimal;
use crate::enclosure::{Arithmetic, Deadline, Interval, Numbers, Stop, Term, Unknown, undecided};
use crate::statement::{Argument, Assertion, Claim, Relation};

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
    if let Stop::Undefined(reason) | Stop::False(reason) = stop { Stop::Undecided(reason) } else { stop }
}

impl<S: Solver> Evaluator<'_, S> {
    /// The error says what is malformed in the evidence.
    pub(crate) fn judge(&mut self, claim: &Claim, deadline: Deadline) -> Result<Finding, String> {
        self.deadline = deadline;
        let mut finding = Finding::undecided("");
        match self.enclose(claim.guard).and_then(|_| self.examine(claim, &mut finding)) {
            Ok(()) => {}
            Err(Stop::Undefined(reason)) if self.statement.has_rough_derivative => {
                finding.reason = Some(format!("{reason}, though that may be only in the chain rule for a `deriv`"));
            }
            Err(Stop::Undefined(reason) | Stop::False(reason)) => {
                finding = Finding { verdict: Verdict::Refuted, ..Finding::undecided(&reason) }
            }
            Err(Stop::Undecided(reason)) => finding.reason = Some(reason),
            Err(Stop::OutOfTime(reason)) => (finding.reason, finding.is_out_of_time) = (Some(reason), true),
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
            parts.iter().filter_map(|(atom, weight)| Some((self.memo.witnesses.get(atom)?.clone(), *weight < 0)));
        found.next().filter(|_| found.next().is_none())
    }

    /// Sets the verdict as its last step, so that a stop leaves the claim undecided.
    fn examine(&mut self, claim: &Claim, finding: &mut Finding) -> Result<(), Stop> {
        let cost = self.terms.unknown(Unknown::Cost(None));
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
                self.polygon(&claim.assertion).map_err(inconclusive)?;
            }
            Assertion::Optimum { servants, bound, argument } => {
                self.measure(bound, finding)?;
                let shown = match argument {
                    Argument::Perimeter => self.perimeter(&Claim::label(&claim.key), servants, bound),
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
        Game::of(assertion, self).and_then(|game| self.solver.polygon(&game))
    }

    fn attained(&mut self, cost: Term, bound: Term) -> Result<(), Stop> {
        if self.enclose(bound)?.sub(&self.enclose(cost)?).is_non_negative() {
            return Ok(());
        }
        undecided("this strategy is not shown to meet the bound, though another may")
    }

    fn inequality(&mut self, left: Term, relation: Relation, right: Term, finding: &mut Finding) -> Result<(), Stop> {
        self.measure(left, finding)?;
        let margin = if relation.is_below { self.terms.sub(right, left) } else { self.terms.sub(left, right) };
        let enclosure = self.enclose(margin)?;
        finding.decide(holds(&enclosure, relation.is_strict));
        if finding.verdict == Verdict::Undecided && !enclosure.is_bounded() {
            finding.reason = Some("a side is too large, or known too roughly, to be compared".into());
        }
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
        let error = self.terms.sum(-printed.value(), [(left, 1.into())]);
        let away = if printed.digits < 0 { -1 } else { 1 };
        // Whether `sign * error` is at most so many half units.
        let mut within = |sign: i32, halves: u32, is_strict: bool| {
            let room = self.terms.sum(printed.last_place() * halves / 2u32, [(error, (-sign).into())]);
            self.enclose(room).map(|room| holds(&room, is_strict))
        };
        let is_rounded = both(within(1, 1, false)?, within(-1, 1, false)?);
        let towards_zero = if printed.digits == 0 { within(-1, 2, true)? } else { within(-away, 0, false)? };
        let is_truncated = both(within(away, 2, true)?, towards_zero);
        let is_wrong = both(is_rounded.map(|yes| !yes), is_truncated.map(|yes| !yes));
        finding.decide(is_wrong.map(|wrong| !wrong));
        finding.rounding = Some(Rounding { is_exact: error == Term::ZERO, is_rounded, is_truncated });
        Ok(())
    }
}
