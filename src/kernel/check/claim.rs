//! Decides a claim: from the signs of enclosures, or by the argument that it names.
//!
//! Each kind of claim sets its verdict as the last step that can stop, so a stop never leaves one
//! behind.

use super::{ClaimResult, Evaluator, Hints, Rejection, Rounding, Solver, Witness, doubt};
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::decimal::Decimal;
use crate::kernel::enclosure::{
    Arithmetic, Deadline, Interval, Numbers, Stop, StopKind, Term, Unknown, rejected, undecided,
};
use crate::kernel::language::{Argument, Assertion, Claim, ClaimSet, Comparison, Relation};
use crate::kernel::rules::insertion::InsertionGoal;
use crate::kernel::rules::perimeter;
use crate::kernel::rules::polygon::{self, Game};
use rug::Rational;
use rug::float::OrdFloat;

/// Whether something holds, or `None` if the enclosures do not tell.
type Truth = Option<bool>;

fn both(first: Truth, second: Truth) -> Truth {
    match (first, second) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        (Some(true), Some(true)) => Some(true),
        _ => None,
    }
}

fn either(first: Truth, second: Truth) -> Truth {
    match (first, second) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    }
}

/// Whether the number in this enclosure is `> 0`.
fn is_above_zero(enclosure: &Interval) -> Truth {
    if enclosure.is_positive() {
        Some(true)
    } else {
        enclosure.is_non_positive().then_some(false)
    }
}

/// Whether the number in this enclosure is `>= 0`.
fn is_at_least_zero(enclosure: &Interval) -> Truth {
    if enclosure.is_non_negative() {
        Some(true)
    } else {
        enclosure.is_negative().then_some(false)
    }
}

impl<S: Solver> Evaluator<'_, S> {
    /// What this pass shows of a claim. The error says what is malformed in the evidence.
    pub(crate) fn judge(
        &mut self,
        claim: &Claim,
        deadline: Deadline,
    ) -> Result<ClaimResult, Rejection> {
        self.deadline = deadline;
        let mut result = ClaimResult::default();
        let Err(stop) = self.examine(claim, &mut result) else {
            return Ok(result);
        };
        let reason = stop.reason();
        match stop.kind() {
            StopKind::Undefined if self.claim_set.has_rough_derivative => {
                result.reason = Some(format!(
                    "{reason}, though that may be only in the chain rule for a `deriv`"
                ));
            }
            StopKind::Undefined | StopKind::False => result = ClaimResult::refuted(reason),
            StopKind::Undecided => result.reason = Some(reason.into()),
            StopKind::OutOfTime => {
                result.reason = Some(reason.into());
                result.is_out_of_time = true;
            }
            StopKind::Rejected => return Err(Rejection::MalformedHints(stop)),
        }
        Ok(result)
    }

    /// Fills in `result`. After a stop, it keeps what was enclosed until then.
    fn examine(&mut self, claim: &Claim, result: &mut ClaimResult) -> Result<(), Stop> {
        // A claim asserts that all its expressions are defined, even those that cancel.
        self.enclose(claim.guard)?;
        let cost = self.terms.unknown(Unknown::Cost(None));
        match claim.assertion {
            Assertion::Compare {
                left,
                relation,
                right,
            } => self.inequality(left, relation, right, result)?,
            Assertion::Chain(ref links) => self.chain(links, result)?,
            Assertion::Printed { left, ref printed } => self.printed(left, printed, result)?,
            Assertion::Argued(_) => result.verdict = Verdict::Argued,
            Assertion::Value(term) => {
                self.measure(term, result)?;
                result.verdict = Verdict::Proved;
            }
            Assertion::Costs => {
                self.measure(cost, result)?;
                self.measure_phases(result)?;
                result.verdict = Verdict::Proved;
            }
            // An argument that fails, even by being infeasible or undefined, does not refute its
            // conclusion.
            Assertion::Polygon { bound, .. } => {
                self.measure(bound, result)?;
                self.by_polygon(&claim.assertion)
                    .map_err(Stop::inconclusive)?;
                result.verdict = Verdict::Proved;
            }
            Assertion::Optimum {
                servants,
                bound,
                argument,
            } => {
                self.measure(bound, result)?;
                let shown = match argument {
                    Argument::Insertion => {
                        self.by_insertion(&Claim::label(&claim.key), servants, bound)
                    }
                    Argument::Perimeter => {
                        self.by_perimeter(&Claim::label(&claim.key), servants, bound)
                    }
                    Argument::Polygon { .. } => self.by_polygon(&claim.assertion),
                    Argument::Strategy => self.by_strategy(cost, bound),
                };
                shown.map_err(Stop::inconclusive)?;
                result.verdict = Verdict::Proved;
            }
            Assertion::Attainable { servants, bound } => {
                self.measure(bound, result)?;
                self.above_by_insertion(&Claim::label(&claim.key), servants, bound)
                    .map_err(Stop::inconclusive)?;
                result.reason =
                    Some("an insertion tree shows that every strategy costs more".into());
                result.verdict = Verdict::Refuted;
            }
        }
        Ok(())
    }

    /// Records the enclosure of a term as the result's value.
    fn measure(&mut self, term: Term, result: &mut ClaimResult) -> Result<(), Stop> {
        result.value = Some(self.enclose(term)?);
        result.exact = self.terms.as_rational(term).cloned();
        result.witness = self.only_witness(term).map(|(witness, _)| witness);
        Ok(())
    }

    /// Records the worst cost in each phase of the strategy.
    fn measure_phases(&mut self, result: &mut ClaimResult) -> Result<(), Stop> {
        let (costs, _slivers) = self.phase_costs(None)?;
        for cost in costs {
            let (exit, _shift) =
                self.with_scratch(|evaluator| cost.exit(&evaluator.claim_set.strategy, evaluator))?;
            result.phases.push((cost.phase, cost.maximum.range, exit));
        }
        Ok(())
    }

    /// If a sum has just one supremum or cost, its witness and its weight in the sum.
    fn only_witness(&self, sum: Term) -> Option<(Witness, Rational)> {
        let (_, parts) = self.terms.linear_form(sum);
        let witnessed = |(atom, weight)| Some((self.memo.witnesses.get(&atom)?.clone(), weight));
        let [only] = parts
            .into_iter()
            .filter_map(witnessed)
            .collect::<Vec<_>>()
            .try_into()
            .ok()?;
        Some(only).filter(|(witness, _): &(Witness, _)| witness.is_finite())
    }

    /// Decides an inequality by the sign of its margin: the side said to be higher, minus the
    /// other.
    fn inequality(
        &mut self,
        left: Term,
        relation: Relation,
        right: Term,
        result: &mut ClaimResult,
    ) -> Result<(), Stop> {
        self.measure(left, result)?;
        let (lower, higher) = if relation.is_below {
            (left, right)
        } else {
            (right, left)
        };
        let margin = self.terms.sub(higher, lower);
        let mut enclosure = self.enclose(margin)?;
        if let Some(exact) = self.at_maximisers(margin)? {
            enclosure = Interval::rational(&exact, self.bits());
        }
        let holds = if relation.is_strict {
            is_above_zero(&enclosure)
        } else {
            is_at_least_zero(&enclosure)
        };
        let sides = [self.enclose(left)?, self.enclose(right)?];
        result.decide(holds, || doubt::of_inequality(&sides, &enclosure));
        result.margin = Some(enclosure);
        if let Some((witness, weight)) = self.only_witness(margin) {
            result.witness = Some(witness);
            // One point can show a supremum to be too high, but never too low.
            result.is_counterexample = weight < 0 && result.verdict == Verdict::Refuted;
        }
        Ok(())
    }

    /// The value of an enclosed sum, if it has suprema that are attained, and is rational with
    /// their values put in.
    fn at_maximisers(&mut self, sum: Term) -> Result<Option<Rational>, Stop> {
        let (constant, mut parts) = self.terms.linear_form(sum);
        let mut has_maximiser = false;
        for (atom, _) in &mut parts {
            if let Some((function, point)) = self.memo.maximisers.get(atom) {
                *atom = self.terms.at_point(*function, point)?;
                has_maximiser = true;
            }
        }
        let replaced = has_maximiser.then(|| self.terms.sum(constant, parts));
        Ok(replaced.and_then(|sum| self.terms.multiplied_out(sum)))
    }

    /// A chain is as true as its weakest link: one that is refuted, or else undecided, or else has
    /// the least margin. Its value is that of its second side, which is the one between the bounds.
    fn chain(&mut self, links: &[Comparison], result: &mut ClaimResult) -> Result<(), Stop> {
        let mut middle = ClaimResult::default();
        self.measure(links[0].right, &mut middle)?;
        let mut results = Vec::new();
        for &Comparison {
            left,
            relation,
            right,
        } in links
        {
            let mut of_link = ClaimResult::default();
            self.inequality(left, relation, right, &mut of_link)?;
            results.push(of_link);
        }
        let strength = |link: &ClaimResult| {
            let margin = link
                .margin
                .as_ref()
                .map(|margin| OrdFloat::from(margin.lo().clone()));
            (
                link.verdict != Verdict::Refuted,
                link.verdict == Verdict::Proved,
                margin,
            )
        };
        let weakest = results
            .into_iter()
            .min_by_key(strength)
            .expect("a chain has links");
        *result = ClaimResult {
            value: middle.value,
            exact: middle.exact,
            ..weakest
        };
        Ok(())
    }

    /// Decides whether a printed decimal is the value of `left`, rounded or truncated.
    fn printed(
        &mut self,
        left: Term,
        printed: &Decimal,
        result: &mut ClaimResult,
    ) -> Result<(), Stop> {
        self.measure(left, result)?;
        let error = self.terms.sum(-printed.value(), [(left, 1.into())]);
        let is_rounded = self.is_rounded(error, printed)?;
        let is_truncated = self.is_truncated(error, printed)?;
        let (value, unit) = (
            self.enclose(left)?,
            Interval::rational(&printed.last_place(), self.bits()),
        );
        result.decide(either(is_rounded, is_truncated), || {
            doubt::of_printed(&value, &unit)
        });
        result.rounding = Some(Rounding {
            is_exact: error == Term::ZERO,
            is_rounded,
            is_truncated,
        });
        Ok(())
    }

    /// Whether `error`, the true value minus the printed one, is at most half a unit of the last
    /// place either way.
    fn is_rounded(&mut self, error: Term, printed: &Decimal) -> Result<Truth, Stop> {
        let half_unit = printed.last_place() / 2u32;
        let not_too_high = is_at_least_zero(&self.room(half_unit.clone(), 1, error)?);
        let not_too_low = is_at_least_zero(&self.room(half_unit, -1, error)?);
        Ok(both(not_too_high, not_too_low))
    }

    /// Whether the true value lies beyond the printed one, away from zero, by nothing or by less
    /// than a unit. From a printed zero, both ways lead away.
    fn is_truncated(&mut self, error: Term, printed: &Decimal) -> Result<Truth, Stop> {
        let outward = if printed.digits < 0 { -1 } else { 1 };
        let not_too_far_in = if printed.digits == 0 {
            is_above_zero(&self.room(printed.last_place(), -outward, error)?)
        } else {
            is_at_least_zero(&self.room(Rational::new(), -outward, error)?)
        };
        let not_too_far_out = is_above_zero(&self.room(printed.last_place(), outward, error)?);
        Ok(both(not_too_far_in, not_too_far_out))
    }

    /// Encloses `allowed - direction * error`.
    fn room(&mut self, allowed: Rational, direction: i32, error: Term) -> Result<Interval, Stop> {
        let room = self.terms.sum(allowed, [(error, (-direction).into())]);
        self.enclose(room)
    }

    /// Succeeds only if `optimum(servants) >= bound`.
    fn by_insertion(&mut self, label: &str, servants: usize, bound: Term) -> Result<(), Stop> {
        let goal = InsertionGoal::new(servants, &self.enclose(bound)?)?;
        self.solver.insertion(label, goal, self.deadline)
    }

    /// Succeeds only if `optimum(servants) > bound`.
    fn above_by_insertion(
        &mut self,
        label: &str,
        servants: usize,
        bound: Term,
    ) -> Result<(), Stop> {
        let goal = InsertionGoal::above(servants, &self.enclose(bound)?)?;
        self.solver.insertion(label, goal, self.deadline)
    }

    /// Succeeds only if `optimum(servants) >= bound`.
    fn by_perimeter(&mut self, label: &str, servants: usize, bound: Term) -> Result<(), Stop> {
        let enclosure = self.enclose(bound)?;
        let times = self.solver.perimeter(label, servants, &enclosure)?;
        perimeter::check(label, servants, bound, &times, self)
    }

    /// Succeeds only if the lower bound in `assertion` holds.
    fn by_polygon(&mut self, assertion: &Assertion) -> Result<(), Stop> {
        let game = Game::of(assertion, self)?;
        self.solver.polygon(&game)
    }

    /// Succeeds only if the claim file's strategy is feasible, and its `cost` is at most the bound.
    fn by_strategy(&mut self, cost: Term, bound: Term) -> Result<(), Stop> {
        let margin = self.enclose(bound)?.sub(&self.enclose(cost)?);
        if !margin.is_non_negative() {
            return undecided("this strategy is not shown to meet the bound, though another may");
        }
        Ok(())
    }
}

/// For a claim whose bound needs no evidence: an evaluator that has shown the claim to be defined.
fn without_evidence<'a>(
    claim_set: &'a ClaimSet,
    claim: &Claim,
    deadline: Deadline,
) -> Result<Evaluator<'a, Hints<'static>>, Stop> {
    let mut evaluator = Evaluator::new(claim_set, polygon::BITS, Hints::default());
    evaluator.deadline = deadline;
    evaluator.enclose(claim.guard)?;
    Ok(evaluator)
}

/// The game whose exhaustion proves `claim`, for callers that run the search in parts.
pub(crate) fn game_for(
    claim_set: &ClaimSet,
    claim: &Claim,
    deadline: Deadline,
) -> Result<Game, Stop> {
    // Only the search is timed, so that a finished shard can be confirmed in no time.
    Ok(Game::of(
        &claim.assertion,
        &mut without_evidence(claim_set, claim, Deadline::default())?,
    )?
    .until(deadline))
}

/// The same for a claim by insertion: the goal that its tree must show.
pub(crate) fn goal_for(
    claim_set: &ClaimSet,
    claim: &Claim,
    deadline: Deadline,
) -> Result<InsertionGoal, Stop> {
    let Assertion::Optimum {
        servants,
        bound,
        argument: Argument::Insertion,
    } = claim.assertion
    else {
        return rejected("the claim is not a lower bound by the insertion argument");
    };
    InsertionGoal::new(
        servants,
        &without_evidence(claim_set, claim, deadline)?.enclose(bound)?,
    )
}

#[cfg(test)]
mod tests;
