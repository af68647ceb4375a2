//! Finds the constants that cannot move, and holds them fixed.

use super::cone::Programme;
use super::descent::{Candidate, Descent};
use super::dual::Dual;
use super::step::{CLEARANCE, clearances};
use super::strategy::DIFFERENCE_STEP;
use super::timeline::Timeline;
use std::collections::BTreeSet;

/// Enough to give an arc of length zero a place in the ring that covers the circle.
const OPENING_SHIFT: f64 = 1e-3;

/// Why a constant keeps its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HoldReason {
    /// No move depends on it.
    Idle,
    /// Any change makes a move impossible.
    Moves,
    /// Any change opens a gap between arcs.
    Coverage,
}

impl Descent<'_> {
    /// Stops tuning the constants that cannot move, and lists them. May shift `start` a little.
    pub fn hold_immovable(&mut self, start: &mut Candidate) -> Vec<(usize, HoldReason)> {
        let constants = &start.design.constants;
        let centre = self.family.routes(constants);
        let mut held = Vec::new();
        for &index in self.tuned.iter().take_while(|_| !self.out_of_time()) {
            let sides = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map(|by| {
                let mut moved = constants.clone();
                moved[index] += by;
                self.family.routes(&moved)
            });
            if sides.iter().all(Option::is_none) {
                held.push((index, HoldReason::Moves));
            } else if sides
                .iter()
                .flatten()
                .all(|side| Some(side) == centre.as_ref())
            {
                held.push((index, HoldReason::Idle));
            }
        }
        self.tuned
            .retain(|index| held.iter().all(|(other, _)| other != index));
        for index in self.pinned(start) {
            let shifted = [OPENING_SHIFT, -OPENING_SHIFT].into_iter().find_map(|by| {
                let mut design = start.design.clone();
                design.constants[index] += by;
                self.assess(design)
            });
            *start = shifted.unwrap_or_else(|| start.clone());
        }
        loop {
            let pinned = self.pinned(start);
            if pinned.is_empty() {
                return held;
            }
            self.tuned.retain(|index| !pinned.contains(index));
            held.extend(
                pinned
                    .into_iter()
                    .map(|index| (index, HoldReason::Coverage)),
            );
        }
    }

    /// The constants in each overlap or length that is zero, and cannot grow without a gap
    /// elsewhere.
    fn pinned(&self, start: &Candidate) -> BTreeSet<usize> {
        let timeline = Timeline::linearised(self.family, &start.design, &self.tuned);
        let all = timeline.as_ref().and_then(clearances).unwrap_or_default();
        let can_grow = |clearance: &Dual| {
            let objective = self.tuned.len();
            let mut programme = Programme::default();
            all.iter().for_each(|other| programme.nonnegative(other));
            programme.nonnegative(&(clearance + &Dual::variable(objective, 0.0)));
            let change = programme.minimise(objective, vec![1.0; objective + 1], 1e-9, None);
            change.is_some_and(|change| clearance.after(&change) > 10.0 * CLEARANCE)
        };
        let tight = all
            .iter()
            .filter(|clearance| clearance.value < CLEARANCE)
            .take_while(|_| !self.out_of_time());
        let stuck = tight.filter(|clearance| !can_grow(clearance));
        stuck
            .flat_map(|clearance| &clearance.slopes)
            .map(|&(variable, _)| self.tuned[variable])
            .collect()
    }
}
