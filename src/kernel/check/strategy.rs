//! Takes a strategy through the rules, once in each pass: its moves, its curves, first visits, and
//! each phase.

use super::{Evaluator, Solver};
use crate::kernel::enclosure::{Interval, Numbers, SplinePiece, Stop, StopKind, Window, undecided};
use crate::kernel::model::{self, Curve, CurveEnd, Find, Motion, Phase};
use crate::kernel::rules::cost::{self, PhaseCost};
use crate::kernel::rules::cube::Searches;
use crate::kernel::rules::curve::{self, Equation};
use crate::kernel::rules::maximum::Maximum;

/// What is kept of a phase takes about the memory of so many intervals.
const INTERVALS_PER_PHASE: usize = 6;

impl<S: Solver> Evaluator<'_, S> {
    /// Shows that the strategy is feasible, and gives who finds what.
    pub(super) fn first_visits(&mut self) -> Result<Vec<Find>, Stop> {
        if let Some(finds) = &self.memo.finds {
            return finds.clone();
        }
        // This is the answer to any move that asks while the moves are being checked.
        self.memo.finds = Some(undecided("a move depends on its own end"));
        let finds = self
            .check_moves()
            .and_then(|()| model::first_visits(&self.claim_set.strategy, self));
        self.memo.finds.insert(finds).clone()
    }

    /// Shows that every move can be made. Robots without curves go first, because curves follow
    /// them.
    fn check_moves(&mut self) -> Result<(), Stop> {
        let mut robots: Vec<_> = self.claim_set.strategy.robots.iter().enumerate().collect();
        robots.sort_by_cached_key(|(_, path)| path.has_curves());
        for (robot, path) in robots {
            for (index, leg) in path.legs.iter().enumerate() {
                let in_this_move = |stop: Stop| stop.within(&path.describe(index));
                leg.check(self).map_err(in_this_move)?;
                self.solve_curve(robot, index)
                    .map_err(as_inconclusive)
                    .map_err(in_this_move)?;
            }
        }
        Ok(())
    }

    /// Solves the curve of a leg, if it has one, and stores when and where it ends.
    /// The leg, those before it and the robots that it names must have been checked.
    fn solve_curve(&mut self, robot: usize, index: usize) -> Result<(), Stop> {
        let strategy = &self.claim_set.strategy;
        let leg = strategy.robots[robot].leg(index);
        let Motion::Curve(written) = leg.motion else {
            return Ok(());
        };
        let label = strategy.robots[robot].describe(index);

        let curve = Curve::start(
            self.memo.splines.len() as u32,
            &leg,
            written,
            strategy,
            self,
        )?;
        let equation = Equation::of(&curve, self)?;
        let solution = S::curve(self, &label, &curve, equation)?;
        let horizon = curve::horizon(&solution);
        self.reserve(solution.0.iter().map(SplinePiece::intervals).sum())?;
        self.memo.splines.push(solution);

        if let CurveEnd::Equidistant { count, .. } = written.end {
            let duration =
                curve::event_time(&format!("{label} event"), &curve, &horizon, count, self)?;
            self.store(leg.duration, duration)?;
        }
        for (unknown, coordinate) in leg
            .to
            .0
            .into_iter()
            .zip(curve::end_place(&curve, &horizon, self)?)
        {
            self.store(unknown, coordinate)?;
        }
        self.memo.curves.insert((robot, index), curve);
        Ok(())
    }

    /// The phases of all finds, or of those in a window, and the total length of the slivers.
    pub(crate) fn phase_costs(
        &mut self,
        window: Option<Window>,
    ) -> Result<(Vec<PhaseCost>, Interval), Stop> {
        let finds = self.first_visits()?;
        cost::phase_costs(
            finds,
            window,
            &self.claim_set.strategy,
            self,
            Self::phase_maximum,
        )
    }

    /// Encloses the worst cost in a phase, which several windows may share.
    fn phase_maximum(&mut self, phase: Phase) -> Result<Maximum, Stop> {
        if !self.memo.phases.contains_key(&phase) {
            self.reserve(INTERVALS_PER_PHASE)?;
            let maximum = self.with_scratch(|evaluator| evaluator.search_phase(phase));
            self.memo.phases.insert(phase, maximum);
        }
        self.memo.phases[&phase].clone()
    }

    fn search_phase(&mut self, phase: Phase) -> Result<Maximum, Stop> {
        let curve = self.memo.curves.get(&(phase.leaver, phase.leaver_leg));
        let functions = phase.cost_function(&self.claim_set.strategy, curve, &mut self.terms);
        let cost = functions.outputs[0];
        if self.terms.is_constant(cost) {
            let last_moment = vec![1.into()];
            return Ok(Maximum {
                range: self.enclose(cost)?,
                witness: last_moment,
                is_attained: false,
            });
        }
        let label = self.next_label(phase);
        self.maximum(&label, &functions)
    }

    /// Names a phase by its two legs, and by how many phases of those two have been searched.
    fn next_label(&mut self, phase: Phase) -> String {
        let robots = &self.claim_set.strategy.robots;
        let finder = robots[phase.finder].describe(phase.finder_leg);
        let leaver = robots[phase.leaver].describe(phase.leaver_leg);
        let legs = format!("{finder}, {leaver}");
        let count = self.memo.phases_searched.entry(legs.clone()).or_default();
        *count += 1;
        format!("{legs} #{count}")
    }
}

/// Once all that the user wrote in a move is defined, an undefined term can only be one that the
/// kernel made, and refutes nothing.
fn as_inconclusive(stop: Stop) -> Stop {
    if stop.kind() == StopKind::Undefined {
        stop.inconclusive()
    } else {
        stop
    }
}
