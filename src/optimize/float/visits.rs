//! Whether the arcs cover the circle, and who is first at each point of it.

use std::f64::consts::TAU;

use super::EPSILON;
use super::dual::Dual;
use super::timeline::{DualLeg, DualShape, Timeline};

/// An arc, cut off after one full turn.
pub(super) struct FloatSweep<'a> {
    pub leg: &'a DualLeg,
    angle: &'a Dual,
    turn: f64,
    length: Dual,
}

pub(super) fn sweeps(timeline: &Timeline) -> Vec<FloatSweep<'_>> {
    let mut sweeps = Vec::new();
    for legs in &timeline.legs {
        for leg in legs.iter().filter(|leg| leg.duration() > EPSILON) {
            if let DualShape::Arc { angle, turn } = &leg.shape {
                sweeps.push(FloatSweep {
                    leg,
                    angle,
                    turn: *turn,
                    length: (&leg.end - &leg.start).min(Dual::constant(TAU + EPSILON)),
                });
            }
        }
    }
    sweeps
}

impl FloatSweep<'_> {
    /// The clockwise end.
    fn low(&self) -> Dual {
        self.angle + &(&self.length * self.turn.min(0.0))
    }

    /// The ranges of distance along this arc in which `other` has been there before.
    fn preceded_by(&self, other: &Self, wins_ties: bool) -> Vec<(Dual, Dual)> {
        let offset = self.angle - other.angle;
        let lead = &self.leg.start - &other.leg.start;
        let mut ranges = Vec::new();
        for turns in -3..=3 {
            // At distance s along this arc, `other` has gone `along + s` or `along - s`.
            let along = &(offset.clone() + TAU * f64::from(turns)) * other.turn;
            let (from, to) = if self.turn == other.turn {
                let margin = if wins_ties { -EPSILON } else { EPSILON };
                if lead.value - along.value < margin {
                    continue;
                }
                (&along * -1.0, &other.length - &along)
            } else {
                let meeting = &(&along - &lead) * 0.5;
                ((&along - &other.length).max(meeting), along)
            };
            if to.value.min(self.length.value) - from.value.max(0.0) > EPSILON {
                ranges.push((from, to));
            }
        }
        ranges
    }
}

/// A place on a sweep where the ranges that others have already searched meet. The sweep would find
/// new points there if `overlap` became negative.
pub(super) struct ClosedGap {
    pub time: f64,
    pub overlap: Dual,
}

#[derive(Default)]
pub(super) struct FirstVisits {
    /// The spans of time in which the sweep passes points that nobody has seen.
    pub spans: Vec<(Dual, Dual)>,
    pub closed_gaps: Vec<ClosedGap>,
}

/// What sweep number `index` is the first to see.
pub(super) fn first_visits(sweeps: &[FloatSweep], index: usize) -> FirstVisits {
    let sweep = &sweeps[index];
    let others = sweeps.iter().enumerate().filter(|&(i, _)| i != index);
    let mut seen: Vec<_> = others
        .flat_map(|(i, other)| sweep.preceded_by(other, i < index))
        .collect();
    seen.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
    seen.push((sweep.length.clone(), Dual::constant(f64::INFINITY)));
    let mut visits = FirstVisits::default();
    let mut reached = Dual::default();
    for (from, to) in seen {
        if from.value - reached.value > EPSILON {
            visits
                .spans
                .push((&sweep.leg.start + &reached, &sweep.leg.start + &from));
        } else if to.value > reached.value {
            let time = sweep.leg.start.value + reached.value.min(sweep.length.value);
            visits.closed_gaps.push(ClosedGap {
                time,
                overlap: &reached - &from,
            });
        }
        reached = reached.max(to);
    }
    visits
}

/// The overlaps in a ring of arcs that covers the circle, or `None` if there is a gap.
pub(super) fn overlaps(sweeps: &[FloatSweep]) -> Option<Vec<Dual>> {
    let lows: Vec<Dual> = sweeps.iter().map(FloatSweep::low).collect();
    // The arc that carries on farthest from the counter-clockwise end of arc `index`.
    let successor = |index: usize| {
        let high = &lows[index] + &sweeps[index].length;
        let overlap =
            |next: usize| (high.value - lows[next].value + EPSILON).rem_euclid(TAU) - EPSILON;
        let reach = |next: usize| sweeps[next].length.value - overlap(next);
        let next = (0..sweeps.len()).max_by(|&a, &b| reach(a).total_cmp(&reach(b)))?;
        let value = overlap(next);
        let slopes = (&high - &lows[next]).slopes;
        (reach(next) > EPSILON).then_some((next, Dual { value, slopes }))
    };
    let mut chain: Vec<(usize, Dual)> = Vec::new();
    let mut current = (!sweeps.is_empty()).then_some(0)?;
    loop {
        if let Some(ring) = chain.iter().position(|(index, _)| *index == current) {
            return Some(chain.drain(ring..).map(|(_, overlap)| overlap).collect());
        }
        let (next, overlap) = successor(current)?;
        chain.push((current, overlap));
        current = next;
    }
}
