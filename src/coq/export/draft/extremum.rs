//! Compares a supremum, an infimum or a cost with a bound: at every point, or at one.

use super::theorems::ClaimDraft;
use crate::coq::export::formula::{AT_MOST, Formula, Inequality, LESS, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::export::proof::InequalityGoal;
use crate::coq::export::translate::UnknownMeaning;
use crate::kernel::check::Witness;
use crate::kernel::enclosure::{Arithmetic, Interval, Numbers, Term, Window, decimal};
use crate::kernel::language::Relation;
use crate::kernel::model::Phase;
use crate::sorting::SharedSort;
use rug::Rational;
use std::collections::BTreeSet;

const WITNESS_PLACES: [i32; 10] = [3, 4, 6, 8, 10, 13, 16, 24, 36, 72];

/// The phases in order of finder, leaver and move, after merging those that only a point separates.
fn merge_adjacent(phases: impl Iterator<Item = Phase>) -> Vec<Phase> {
    let legs = |phase: &Phase| {
        (
            phase.finder,
            phase.finder_leg,
            phase.leaver,
            phase.leaver_leg,
        )
    };
    let mut phases: Vec<Phase> = phases.collect();
    phases.shared_sort_by_key(legs);
    phases.dedup_by(|next, kept| {
        match legs(next) == legs(kept) {
            true if kept.to == next.from => kept.to = next.to,
            true if next.to == kept.from => kept.from = next.from,
            _ => return false,
        }
        true
    });
    phases
}

impl ClaimDraft<'_, '_> {
    /// Adds theorems that give `variable relation bound`, with the variable's meaning in its place.
    pub(super) fn compare_extremum(
        &mut self,
        preferred_name: &str,
        variable: Formula,
        relation: Relation,
        bound: Formula,
    ) {
        let name = self.translator.formulas.print(variable);
        let bound_on = if self.is_adding_lemmas {
            format!("a bound on {name}")
        } else {
            "the bound".into()
        };
        match self.translator.unknowns.meanings[&variable].1.clone() {
            UnknownMeaning::Extremum {
                is_infimum,
                ranges,
                body,
                ..
            } if is_infimum != relation.is_below => {
                let goal = InequalityGoal {
                    for_all: ranges,
                    ..InequalityGoal::of(vec![Inequality(body, relation, bound)])
                };
                self.add(
                    preferred_name,
                    &format!("{bound_on} at every point"),
                    Ok(goal),
                );
            }
            UnknownMeaning::Extremum {
                maximum,
                ranges,
                body,
                ..
            } => {
                let witness = self
                    .evaluator
                    .enclose(maximum)
                    .ok()
                    .and(self.evaluator.witness(maximum));
                let point: Vec<Interval> = match witness {
                    Some(Witness::Point(point)) => point
                        .iter()
                        .map(|coordinate| coordinate.1.clone())
                        .collect(),
                    _ => Vec::new(),
                };
                let goal = self.goal_at_witness(
                    &ranges,
                    AT_MOST,
                    &point,
                    Inequality(body, relation, bound),
                );
                self.add(preferred_name, &format!("{bound_on} by one point"), goal);
            }
            UnknownMeaning::Cost(window_times) => {
                self.compare_cost(preferred_name, window_times, relation, bound)
            }
            UnknownMeaning::Root(..) | UnknownMeaning::System(_) | UnknownMeaning::CurveEnd => {
                self.add(preferred_name, &name, Err(GapReason::Untranslatable))
            }
        }
    }

    pub(super) fn compare_cost(
        &mut self,
        preferred_name: &str,
        window_times: Option<(usize, [(Term, Formula); 2])>,
        relation: Relation,
        bound: Formula,
    ) {
        self.leave_out(
            "feasibility, coverage and first visits",
            "the phases, and who finds what, come from the kernel",
        );
        let window = window_times.map(|(robot, [from, to])| Window {
            robot,
            from: from.0,
            to: to.0,
        });
        let (costs, slivers) = match self.evaluator.phase_costs(window) {
            Ok(found) => found,
            Err(stop) => return self.add(preferred_name, "the cost", Err(stop.into())),
        };
        let times = window_times
            .as_ref()
            .map_or(&[][..], |window_times| &window_times.1);
        if relation.is_below {
            if !slivers.is_zero() {
                self.take_from_kernel(
                    "the instants between some phases",
                    "their ends nearly coincide",
                );
            }
            for phase in merge_adjacent(costs.iter().map(|cost| cost.phase)) {
                let goal = self
                    .phase(&phase, times)
                    .map(|(range, cost)| InequalityGoal {
                        for_all: vec![range],
                        ..InequalityGoal::of(vec![Inequality(cost, relation, bound)])
                    });
                let (suffix, legs) = self.describe(&phase);
                self.add(
                    &format!("{preferred_name}_{suffix}"),
                    &format!("the bound for every exit found in {legs}"),
                    goal,
                );
            }
            return;
        }
        let mut worst_first: Vec<_> = costs.iter().collect();
        worst_first.shared_sort_by(|a, b| b.maximum.range.lo().total_cmp(a.maximum.range.lo()));
        // The worst exit may be on a curve while another serves as well.
        let mut attempts = worst_first.into_iter().take(4).map(|worst| {
            let terms = self.evaluator.terms();
            let fraction = terms.number(&worst.maximum.witness[0]);
            let time = worst.phase.time(fraction, terms);
            let goal = self.phase(&worst.phase, times).and_then(|(range, cost)| {
                let time = self.evaluator.enclose(time)?;
                // The exit at an end of a phase may have been found earlier.
                self.goal_at_witness(&[range], LESS, &[time], Inequality(cost, relation, bound))
            });
            (worst.phase, goal)
        });
        let Some(first) = attempts.next() else { return };
        let (phase, goal) = if first.1.is_ok() {
            first
        } else {
            attempts.find(|other| other.1.is_ok()).unwrap_or(first)
        };
        self.add(
            preferred_name,
            &format!("the cost of one exit found in {}", self.describe(&phase).1),
            goal,
        );
    }

    /// The times of a phase, and its cost at time `t`.
    fn phase(
        &mut self,
        phase: &Phase,
        times: &[(Term, Formula)],
    ) -> OrGap<(VariableRange, Formula)> {
        let cost = self.translator.cost_in(phase)?;
        let [lo, hi] = [phase.from, phase.to].map(|end| {
            self.translator
                .end_of_phase(phase, end, times, self.evaluator.terms())
        });
        Ok((
            VariableRange {
                variable: self.translator.time(),
                lo: lo?,
                hi: hi?,
            },
            cost,
        ))
    }

    /// The legs of a phase: as a part of an identifier, and in words.
    fn describe(&self, phase: &Phase) -> (String, String) {
        let robots = &self.translator.claim_set.strategy.robots;
        let (finder, leaver) = (
            robots[phase.finder].describe(phase.finder_leg),
            robots[phase.leaver].describe(phase.leaver_leg),
        );
        let short = |leg: &str| leg.replace(" move ", "_").replace(" at rest", "_rest");
        if phase.finder == phase.leaver {
            return (short(&finder), finder);
        }
        (
            format!("{}_{}", short(&finder), short(&leaver)),
            format!("{finder}, with {leaver}"),
        )
    }

    /// A goal that some point of the ranges satisfies `wanted`: the shortest decimals near `point`
    /// that do.
    fn goal_at_witness(
        &mut self,
        ranges: &[VariableRange],
        inside: Relation,
        point: &[Interval],
        wanted: Inequality,
    ) -> OrGap<InequalityGoal> {
        let mut result = Err(GapReason::TooClose);
        // A point near an end must be finer than the enclosure that it supports, and coarser than
        // those of roots.
        let finer = [1, 2].map(|more| self.places as i32 + more);
        for places in WITNESS_PLACES
            .into_iter()
            .chain(finer)
            .collect::<BTreeSet<_>>()
        {
            let mut goal = InequalityGoal::default();
            for (range, coordinate) in ranges.iter().zip(point) {
                goal.all_of.extend([
                    Inequality(range.lo, inside, range.variable),
                    Inequality(range.variable, inside, range.hi),
                ]);
                let unit = decimal::power_of_ten(-places);
                let nearest = (coordinate
                    .lo()
                    .to_rational()
                    .ok_or(GapReason::Untranslatable)?
                    / &unit)
                    .round();
                let formulas = &mut self.translator.formulas;
                let decimals = [0, -1, 1]
                    .map(|step| formulas.rational(&(Rational::from(&nearest + step) * &unit)));
                let candidates = [
                    &decimals[..],
                    &[formulas.substitute(range.lo, &goal.exists)],
                ]
                .concat();
                let mut fitting = candidates.into_iter().flatten().filter_map(|value| {
                    let mut placed = InequalityGoal {
                        exists: [&goal.exists[..], &[(range.variable, value)]].concat(),
                        ..goal.clone()
                    };
                    self.try_prove(&mut placed).is_ok().then_some(placed)
                });
                let Some(placed) = fitting.next() else { break };
                goal = placed;
            }
            if goal.exists.len() == ranges.len() {
                goal.all_of.push(wanted);
                result = self.try_prove(&mut goal).map(|_| goal);
            }
            if !matches!(result, Err(GapReason::TooClose)) {
                break;
            }
        }
        result
    }
}
