//! Exits, and the worst one in each phase.

use super::digits::in_full;
use crate::kernel::check::{Outcome, Witness};
use crate::kernel::enclosure::{Arithmetic, Interval, decimal};
use crate::kernel::model::Strategy;
use std::collections::BTreeMap;

/// The same angle in `[0, 2 pi)`.
pub(super) fn within_a_turn(angle: &Interval) -> Interval {
    let full_turn = Interval::pi(angle.bits()).scale(2, 1);
    let laps = Interval::point(angle.mul(&full_turn.recip()).hi().clone().floor());
    angle.sub(&laps.mul(&full_turn))
}

/// An exit, with who finds it and when.
pub(crate) struct Exit<'a> {
    pub(crate) finder: &'a str,
    pub(crate) leaver: &'a str,
    pub(crate) time: Interval,
    /// Brought into `[0, 2 pi)`.
    pub(crate) angle: Interval,
}

impl<'a> Exit<'a> {
    pub(crate) fn of(witness: &Witness, strategy: &'a Strategy) -> Option<Self> {
        let Witness::Exit {
            finder,
            leaver,
            time,
            angle,
        } = witness
        else {
            return None;
        };
        let [finder, leaver] = [finder, leaver].map(|&robot| &strategy.robots[robot].name[..]);
        Some(Self {
            finder,
            leaver,
            time: time.clone(),
            angle: within_a_turn(angle),
        })
    }

    /// With digits enough to tell its cost to those that `outcome` has, and to its margin.
    pub(crate) fn describe(&self, outcome: &Outcome) -> String {
        let margin = outcome.result().margin.as_ref().map(Interval::abs);
        let margin_bits = margin
            .and_then(|margin| margin.lo().get_exp())
            .map_or(0, |exponent| exponent.min(0).unsigned_abs());
        let most = outcome.digits().max(margin_bits / 3) + 5;
        let [angle, time] = [&self.angle, &self.time].map(|value| match in_full(value) {
            text if text.len() > most as usize + 1 => decimal::middle(value, most),
            text => text,
        });
        format!(
            "the exit at angle {angle}, which {} finds at time {time}",
            self.finder
        )
    }
}

/// The worst cost of one finder's exits during one move of a robot that must leave.
pub(crate) struct PhaseRow<'a> {
    /// The leaver's move, from zero. One past the last is its rest.
    pub(crate) leg: usize,
    pub(crate) is_resting: bool,
    pub(crate) cost: Interval,
    pub(crate) exit: Exit<'a>,
}

pub(crate) fn phase_rows<'a>(outcome: &Outcome, strategy: &'a Strategy) -> Vec<PhaseRow<'a>> {
    let mut rows: BTreeMap<_, PhaseRow> = BTreeMap::new();
    for (phase, cost, witness) in &outcome.result().phases {
        let Some(exit) = Exit::of(witness, strategy) else {
            continue;
        };
        let is_resting = phase.leaver_leg == strategy.robots[phase.leaver].legs.len();
        let mut row = PhaseRow {
            leg: phase.leaver_leg,
            is_resting,
            cost: cost.clone(),
            exit,
        };
        let key = (phase.leaver, phase.finder, phase.leaver_leg);
        if let Some(other) = rows.remove(&key) {
            row.cost = cost.max(&other.cost);
            if other.cost.lo() > cost.lo() {
                row.exit = other.exit;
            }
        }
        rows.insert(key, row);
    }
    rows.into_values().collect()
}
