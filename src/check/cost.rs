//! The rule for a strategy's cost: feasibility, then the largest supremum over all phases.

use super::maximum::Maximum;
use super::{Evaluator, Solver, Witness};
use crate::enclosure::{Arithmetic, Interval, Numbers, Stop, Term, Window, undecided};
use crate::model::{self, Find, Phase, Stretch};
use rug::Rational;

/// The cost of an exit changes at most this much faster than the time at which it is found.
const LIPSCHITZ: u32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct PhaseCost {
    pub(crate) phase: Phase,
    pub(crate) maximum: Maximum,
}

impl<S: Solver> Evaluator<'_, S> {
    /// Shows that the strategy is feasible, and gives who finds what.
    pub(super) fn first_visits(&mut self) -> Result<Vec<Find>, Stop> {
        if let Some(finds) = &self.memo.finds {
            return finds.clone();
        }
        self.memo.finds = Some(undecided("a move depends on its own end"));
        let finds = self.check_moves().and_then(|()| model::first_visits(&self.statement.strategy, self));
        self.memo.finds.insert(finds).clone()
    }

    /// Robots without curves go first, because curves follow them.
    fn check_moves(&mut self) -> Result<(), Stop> {
        let mut robots: Vec<_> = self.statement.strategy.robots.iter().enumerate().collect();
        robots.sort_by_cached_key(|(_, path)| path.has_curves());
        for (robot, path) in robots {
            for (index, leg) in path.legs.iter().enumerate() {
                leg.check(self).map_err(|stop| stop.within(&path.describe(index)))?;
                // All that the user wrote is defined by now, so an undefined term is one of ours.
                let ours = |stop| if let Stop::Undefined(reason) = stop { Stop::Undecided(reason) } else { stop };
                self.solve_curve(robot, index).map_err(|stop| ours(stop).within(&path.describe(index)))?;
            }
        }
        Ok(())
    }

    fn phase_cost(&mut self, phase: Phase) -> Result<PhaseCost, Stop> {
        if !self.memo.phases.contains_key(&phase) {
            self.reserve(6)?;
            let maximum = self.with_scratch(|evaluator| evaluator.phase_maximum(phase));
            self.memo.phases.insert(phase, maximum);
        }
        Ok(PhaseCost { phase, maximum: self.memo.phases[&phase].clone()? })
    }

    fn phase_maximum(&mut self, phase: Phase) -> Result<Maximum, Stop> {
        let strategy = &self.statement.strategy;
        let problem = phase.problem(strategy, self.memo.curves.get(&(phase.leaver, phase.leaver_leg)), &mut self.terms);
        if self.terms.is_constant(problem.outputs[0]) {
            self.enclose(problem.outputs[0]).map(|range| Maximum { range, witness: vec![1.into()] })
        } else {
            let (finder, leaver) = (&strategy.robots[phase.finder], &strategy.robots[phase.leaver]);
            let legs = format!("{}, {}", finder.describe(phase.finder_leg), leaver.describe(phase.leaver_leg));
            let count = self.memo.labels.entry(legs.clone()).and_modify(|count| *count += 1).or_insert(1);
            let label = format!("{legs} #{count}");
            self.solve(&label, &problem, S::maximum)
        }
    }

    /// The phases of all finds, or of those in a window, and the total length of the slivers.
    pub(crate) fn phase_costs(&mut self, window: Option<Window>) -> Result<(Vec<PhaseCost>, Interval), Stop> {
        let strategy = &self.statement.strategy;
        let (mut costs, mut slivers) = (Vec::new(), Interval::integer(0, self.bits()));
        for find in self.first_visits()? {
            let Some(find) = window.map_or(Ok(Some(find)), |window| find.within(window, self))? else { continue };
            for &leaver in &strategy.leavers {
                let before = costs.len();
                for stretch in find.stretches(leaver, strategy, self)? {
                    match stretch {
                        Stretch::Phase(phase) => costs.push(self.phase_cost(phase)?),
                        Stretch::Sliver(length) => slivers = slivers.add(&self.enclose(length)?.abs()),
                    }
                }
                if costs.len() == before {
                    return undecided("an arc is too short to be told from a point");
                }
            }
        }
        Ok((costs, slivers))
    }

    /// Encloses the worst cost, and records for `term` an exit whose cost is in the enclosure.
    pub(super) fn cost(&mut self, term: Term, window: Option<Window>) -> Result<Interval, Stop> {
        let (costs, slivers) = self.phase_costs(window)?;
        let worst = costs.iter().reduce(|a, b| if b.maximum.range.lo() > a.maximum.range.lo() { b } else { a });
        let Some(worst) = worst else {
            return Err(Stop::False("undefined: the robot searches no new arc between those times".into()));
        };
        let highest = costs.iter().fold(worst.maximum.range.clone(), |all, cost| all.max(&cost.maximum.range));
        let highest = highest.add(&slivers.scale(LIPSCHITZ, 1));
        let (witness, shift) = self.exit_of(worst)?;
        self.memo.witnesses.insert(term, witness);
        Ok(highest.hull(&worst.maximum.range.sub(&shift.scale(LIPSCHITZ, 1))))
    }

    /// The phase's witness, and how far in time it was moved: the ends may be searched ground.
    pub(super) fn exit_of(&mut self, cost: &PhaseCost) -> Result<(Witness, Interval), Stop> {
        let (phase, given) = (cost.phase, &cost.maximum.witness[0]);
        let inset = Rational::from(1) >> (self.bits() - 14).max(2);
        let fraction = given.clone().clamp(&inset, &(1 - inset.clone()));
        let length = self.terms.sub(phase.to, phase.from);
        let shift = self.terms.scale(length, (&fraction - given.clone()).abs());
        let fraction = self.terms.number(fraction);
        let time = phase.time(fraction, &mut self.terms);
        let angle = phase.exit(fraction, &self.statement.strategy, &mut self.terms);
        let (time, angle) = (self.enclose(time)?, self.enclose(angle)?);
        Ok((Witness::Exit { finder: phase.finder, leaver: phase.leaver, time, angle }, self.enclose(shift)?))
    }
}
