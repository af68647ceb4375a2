//! Descent to a local minimum of the cost, by damped steps.

use std::time::Instant;

use super::cost::{cost, missed_peaks, search_time};
use super::design::{Design, Hop, Target};
use super::step::step;
use super::strategy::Family;
use super::timeline::{DualLeg, Timeline};
use crate::input::interrupts;

/// A family, and what may be done to it.
#[derive(Clone)]
pub(crate) struct Descent<'a> {
    pub family: &'a dyn Family,
    /// The constants that may change.
    pub tuned: Vec<usize>,
    /// Once this has passed, every search returns the best that it has.
    pub deadline: Option<Instant>,
}

/// A feasible design with its cost in doubles.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub design: Design,
    pub cost: f64,
}

impl Candidate {
    pub(super) fn or_better(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

const MAX_STEPS: usize = 80;

/// The most hops into which a stretch is first divided, however long it lasts.
const MAX_GRID: f64 = 64.0;

impl Descent<'_> {
    pub fn out_of_time(&self) -> bool {
        self.deadline.is_some_and(|end| Instant::now() >= end) || interrupts::is_caught()
    }

    /// `None` if the design is infeasible.
    pub fn assess(&self, design: Design) -> Option<Candidate> {
        let cost = cost(self.family, &design)?;
        Some(Candidate { design, cost })
    }

    /// Takes steps until they promise less than `gain`. The result is never worse than `start`.
    pub fn descend(&self, start: Candidate, gain: f64) -> Candidate {
        let accuracy = (gain * 0.1).clamp(1e-10, 1e-4);
        let mut best = start;
        let mut damping = 0.3;
        let mut missed = Vec::new();
        for _ in 0..MAX_STEPS {
            if self.out_of_time() {
                break;
            }
            let Some(step) = step(self, &best.design, best.cost, &missed, damping, accuracy) else {
                break;
            };
            let promised = best.cost - step.predicted;
            let overlooked =
                missed_peaks(self.family, &step.design, step.predicted + promised / 4.0);
            let retreat = if overlooked.is_empty() { 5.0 } else { 2.0 };
            missed.extend(overlooked);
            let next = self.assess(step.design);
            let gained = next.as_ref().map_or(-1.0, |next| best.cost - next.cost);
            if let Some(next) = next.filter(|_| gained > 0.0) {
                best = next;
            }
            if promised < gain {
                break;
            }
            damping *= match gained / promised {
                ratio if ratio > 0.6 => 0.3,
                ratio if ratio > 0.2 => 1.0,
                _ => retreat,
            };
        }
        best
    }

    /// The same paths, nearly, with corners at equal times about `spacing` apart.
    pub fn regrid(&self, design: &Design, spacing: f64) -> Option<Candidate> {
        let timeline = Timeline::plain(self.family, design)?;
        let search_time = search_time(&timeline);
        let mut next = design.clone();
        for (stretch, hops) in next.stretches.iter_mut().zip(&timeline.hops) {
            let legs = &timeline.legs[stretch.robot];
            let closes = stretch.closing_go.is_some();
            let start = legs[hops.start].start.value;
            let end = if closes {
                legs[hops.end].start.value
            } else {
                search_time.max(start + spacing)
            };
            // Nothing is found before time 1, so a first stretch needs no corners until then.
            let busy = start.max(1.0).min(end);
            let parts = ((end - busy) / spacing).ceil().clamp(1.0, MAX_GRID);
            let mut now = start;
            let first = u32::from(busy == start || end - busy < 1e-3);
            let hop = |part: u32| {
                let time = busy + (end - busy) * f64::from(part) / parts;
                let to = if closes && f64::from(part) == parts {
                    Target::NextArc
                } else {
                    Target::Corner(timeline.place(stretch.robot, time))
                };
                let duration = time - std::mem::replace(&mut now, time);
                Hop { to, duration }
            };
            stretch.hops = (first..=parts as u32).map(hop).collect();
        }
        self.assess(next)
    }

    /// The same paths, with a corner in the middle of every hop.
    pub fn subdivide(&self, design: &Design) -> Option<Candidate> {
        let timeline = Timeline::plain(self.family, design)?;
        let mut next = design.clone();
        for (index, stretch) in next.stretches.iter_mut().enumerate() {
            let hops = stretch.hops.iter().zip(timeline.stretch(design, index));
            stretch.hops = hops.flat_map(|(hop, leg)| halves(hop, leg)).collect();
        }
        self.assess(next)
    }
}

pub(super) fn halves(hop: &Hop, leg: &DualLeg) -> [Hop; 2] {
    let duration = leg.duration() / 2.0;
    let middle = Target::Corner(leg.motion(leg.start.value + duration).0);
    [middle, hop.to].map(|to| Hop { to, duration })
}
