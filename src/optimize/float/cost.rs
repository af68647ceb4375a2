//! The worst-case cost, and the exits that stand for all others in a step.

use super::EPSILON;
use super::design::Design;
use super::dual::{Dual, DualPoint};
use super::strategy::Family;
use super::timeline::{DualLeg, Timeline, distance};
use super::visits::{ClosedGap, first_visits, overlaps, sweeps};

/// Local maxima closer together in time than this may be taken for one.
const SCAN_STEP: f64 = 0.15;

/// A span of time in which a finder sees new points, and it and one leaver each keep to a leg.
pub(super) struct FloatPhase<'a> {
    finder: &'a DualLeg,
    leaver: &'a DualLeg,
    from: Dual,
    to: Dual,
    /// Whether the phase before this one ends where this one starts.
    continues: bool,
    id: PhaseId,
}

/// Names a phase in all designs with the same hops: a sweep, a leaver and one of its legs.
type PhaseId = [usize; 3];

/// A local maximum of the cost that an earlier step overlooked: the exit found `share` of the way
/// through a phase.
pub(super) struct MissedPeak {
    phase: PhaseId,
    share: f64,
}

/// An exit that costs `time + |way|`, where `way` leads from the leaver to the exit.
pub(super) struct FloatExit {
    pub time: Dual,
    pub way: DualPoint,
}

/// The worst-case cost, or `None` if the design is not a strategy that searches the whole circle.
pub(super) fn cost(family: &dyn Family, design: &Design) -> Option<f64> {
    let timeline = Timeline::plain(family, design)?;
    overlaps(&sweeps(&timeline))?;
    let phases = phases(&timeline, family.leavers());
    let worst = phases.iter().map(FloatPhase::worst).reduce(f64::max)?;
    worst.is_finite().then_some(worst)
}

/// The local maxima of the cost that exceed `level`.
pub(super) fn missed_peaks(family: &dyn Family, design: &Design, level: f64) -> Vec<MissedPeak> {
    let Some(timeline) = Timeline::plain(family, design) else {
        return Vec::new();
    };
    let mut missed_peaks = Vec::new();
    for phase in phases(&timeline, family.leavers()) {
        let peaks = phase.peaks().into_iter();
        let high = peaks.filter(|&share| phase.cost_at(share).0 > level);
        missed_peaks.extend(high.map(|share| MissedPeak {
            phase: phase.id,
            share,
        }));
    }
    missed_peaks
}

/// The overlaps that keep a robot from finding an exit that would cost more than `level`.
/// The cost jumps where one of them ends.
pub(super) fn costly_closed_gaps(timeline: &Timeline, leavers: &[usize], level: f64) -> Vec<Dual> {
    let sweeps = sweeps(timeline);
    let mut overlaps = Vec::new();
    for (index, sweep) in sweeps.iter().enumerate() {
        let is_costly = |&ClosedGap { time, .. }: &ClosedGap| {
            let away =
                |&leaver: &usize| distance(sweep.leg.motion(time).0, timeline.place(leaver, time));
            leavers.iter().any(|leaver| time + away(leaver) > level)
        };
        overlaps.extend(
            first_visits(&sweeps, index)
                .closed_gaps
                .into_iter()
                .filter(is_costly)
                .map(|gap| gap.overlap),
        );
    }
    overlaps
}

/// The time at which the last point of the circle is seen.
pub(super) fn search_time(timeline: &Timeline) -> f64 {
    let sweeps = sweeps(timeline);
    let spans = (0..sweeps.len()).flat_map(|index| first_visits(&sweeps, index).spans);
    spans.map(|(_, to)| to.value).fold(0.0, f64::max)
}

pub(super) fn phases<'a>(timeline: &'a Timeline, leavers: &[usize]) -> Vec<FloatPhase<'a>> {
    let sweeps = sweeps(timeline);
    let mut phases = Vec::new();
    for (index, sweep) in sweeps.iter().enumerate() {
        for (from, to) in first_visits(&sweeps, index).spans {
            for &leaver in leavers {
                let legs = &timeline.legs[leaver];
                let first = legs.partition_point(|leg| leg.end.value <= from.value);
                let during = (first..)
                    .zip(&legs[first..])
                    .take_while(|(_, leg)| leg.start.value < to.value)
                    .filter(|(_, leg)| leg.duration() > EPSILON);
                phases.extend(during.enumerate().map(|(place, (number, leg))| FloatPhase {
                    id: [index, leaver, number],
                    finder: sweep.leg,
                    leaver: leg,
                    from: from.clone().max(leg.start.clone()),
                    to: to.clone().min(leg.end.clone()),
                    continues: place > 0,
                }));
            }
        }
    }
    phases
}

impl FloatPhase<'_> {
    fn duration(&self) -> f64 {
        self.to.value - self.from.value
    }

    /// The cost of the exit found `share` of the way through, and its rate of change in time.
    fn cost_at(&self, share: f64) -> (f64, f64) {
        let time = self.from.value + share * self.duration();
        let (exit, u) = self.finder.motion(time);
        let (leaver, v) = self.leaver.motion(time);
        let away = distance(exit, leaver);
        let parting = (exit[0] - leaver[0]) * (u[0] - v[0]) + (exit[1] - leaver[1]) * (u[1] - v[1]);
        (time + away, 1.0 + parting / away.max(EPSILON))
    }

    /// The shares of the way through at which the cost has a local maximum.
    fn peaks(&self) -> Vec<f64> {
        let parts = (self.duration() / SCAN_STEP).ceil().max(2.0);
        let rising = |share: f64| self.cost_at(share).1 > 0.0;
        let mut peaks = Vec::new();
        let mut was_rising = rising(0.0);
        for part in 1..=parts as u32 {
            let (mut low, mut high) = (f64::from(part - 1) / parts, f64::from(part) / parts);
            let is_rising = rising(high);
            if was_rising && !is_rising {
                while (high - low) * self.duration() > 1e-5 {
                    let middle = low.midpoint(high);
                    *(if rising(middle) { &mut low } else { &mut high }) = middle;
                }
                peaks.push(low.midpoint(high));
            }
            was_rising = is_rising;
        }
        peaks
    }

    fn worst(&self) -> f64 {
        let shares = self.peaks().into_iter().chain([0.0, 1.0]);
        shares.map(|s| self.cost_at(s).0).fold(0.0, f64::max)
    }

    /// A grid that includes the ends, the local maxima and the missed peaks, where they cost over
    /// `floor`.
    pub fn exits(
        &self,
        missed_peaks: &[MissedPeak],
        floor: f64,
    ) -> impl Iterator<Item = FloatExit> {
        let parts = (self.duration() / SCAN_STEP).ceil().max(1.0);
        let grid = (u32::from(self.continues)..=parts as u32).map(move |i| f64::from(i) / parts);
        let missed = missed_peaks.iter().filter(|peak| peak.phase == self.id);
        grid.chain(self.peaks())
            .chain(missed.map(|peak| peak.share))
            .filter(move |&share| self.cost_at(share).0 > floor)
            .map(|share| {
                let time = self.from.towards(&self.to, share);
                let way = &self.finder.position(&time) - &self.leaver.position(&time);
                FloatExit { time, way }
            })
    }
}
