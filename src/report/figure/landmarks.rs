//! What a figure points at: costs, worst exits, crossings and unsearched arcs. All in floating point.

use super::scene::{Approach, FindSpan, Scene};
use super::track::{TrackShape, Xy, distance, spaced};
use std::f64::consts::TAU;

/// Samples of a cost curve are at most this far apart in time.
const TIME_STEP: f64 = 0.004;
/// The most corners of the leavers' paths that one curve is sampled at.
const MOST_CORNERS: usize = 50_000;
/// How many of the highest samples are refined into peaks.
const PEAKS_REFINED: usize = 200;
/// Exits whose costs are this close count as equally bad. A few are shown, if they lie apart.
pub(super) const TIE: f64 = 1e-5;
const MOST_WORST_EXITS: usize = 4;
const EXIT_SPACING: f64 = 0.3;

/// An exit, and the dash of the last leaver to reach it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dash {
    pub(super) finder: usize,
    pub(super) time: f64,
    pub(super) cost: f64,
    pub(super) from: Xy,
    pub(super) exit: Xy,
}

impl Scene {
    pub(super) fn dash(&self, finder: usize, time: f64) -> Dash {
        let exit = self.tracks[finder].at(time);
        let places = self
            .leavers
            .iter()
            .map(|&leaver| self.tracks[leaver].at(time));
        let from = places
            .max_by(|a, b| distance(*a, exit).total_cmp(&distance(*b, exit)))
            .unwrap_or(exit);
        Dash {
            finder,
            time,
            cost: time + distance(from, exit),
            from,
            exit,
        }
    }

    /// The exits of a span between two times: at least `steps` of them, and those at the leavers' corners.
    pub(super) fn dashes(&self, span: FindSpan, window: [f64; 2], steps: usize) -> Vec<Dash> {
        let [from, to] = [span.times[0].max(window[0]), span.times[1].min(window[1])];
        if from > to {
            return Vec::new();
        }
        let step = TIME_STEP.min((window[1] - window[0]) / steps as f64);
        let strides = self
            .leavers
            .iter()
            .flat_map(|&leaver| self.tracks[leaver].during([from, to]));
        let corners =
            strides.flat_map(|stride| [stride.start + stride.duration / 2.0, stride.end()]);
        let corners = corners
            .filter(|&time| from < time && time < to)
            .take(MOST_CORNERS / self.leavers.len());
        let mut times: Vec<f64> = spaced([from, to], (((to - from) / step) as usize).max(2))
            .chain(corners)
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
            .into_iter()
            .map(|time| self.dash(span.finder, time))
            .collect()
    }

    fn peak(&self, finder: usize, [mut from, mut to]: [f64; 2]) -> Dash {
        for _ in 0..60 {
            let [early, late] = [from + (to - from) / 3.0, to - (to - from) / 3.0];
            if self.dash(finder, early).cost < self.dash(finder, late).cost {
                from = early
            } else {
                to = late
            }
        }
        self.dash(finder, from)
    }

    /// The worst exit and those that tie with it. `witness` is the kernel's, and leads unless it is beaten.
    pub(super) fn worst_exits(&self, witness: Option<Dash>) -> Vec<Dash> {
        let mut summits = Vec::new();
        for &span in &self.spans {
            let samples = self.dashes(span, span.times, 1);
            for (index, sample) in samples.iter().enumerate() {
                let sides = [index.saturating_sub(1), (index + 1).min(samples.len() - 1)]
                    .map(|index| samples[index]);
                if sides.iter().all(|side| side.cost <= sample.cost) {
                    summits.push((*sample, sides.map(|side| side.time)));
                }
            }
        }
        summits.sort_by(|a, b| b.0.cost.total_cmp(&a.0.cost));
        let peaks = summits
            .iter()
            .take(PEAKS_REFINED)
            .map(|(sample, times)| self.peak(sample.finder, *times));
        let mut peaks: Vec<Dash> = peaks.collect();
        peaks.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        let Some(top) = peaks.first().map(|peak| peak.cost) else {
            return Vec::new();
        };
        let mut worst: Vec<Dash> = witness
            .into_iter()
            .filter(|witness| witness.cost > top - 1e-9)
            .collect();
        for peak in peaks.into_iter().take_while(|peak| peak.cost > top - TIE) {
            if worst.len() < MOST_WORST_EXITS
                && worst
                    .iter()
                    .all(|other| distance(other.exit, peak.exit) > EXIT_SPACING)
            {
                worst.push(peak);
            }
        }
        worst
    }

    /// The times around an exit in which its finder's cost stays above `floor`.
    pub(super) fn times_above(&self, dash: &Dash, floor: f64) -> [f64; 2] {
        let holds = |span: &&FindSpan| {
            span.times[0] - 1e-9 <= dash.time && dash.time <= span.times[1] + 1e-9
        };
        let span = self
            .spans
            .iter()
            .filter(|span| span.finder == dash.finder)
            .find(holds);
        span.map_or([dash.time; 2], |span| span.times).map(|end| {
            let shares = std::iter::successors(Some(1e-9), |share| Some(share * 1.02))
                .take_while(|&share| share < 1.0);
            let mut times = shares.map(|share| dash.time + (end - dash.time) * share);
            times
                .find(|&time| self.dash(dash.finder, time).cost < floor)
                .unwrap_or(end)
        })
    }

    /// The robot's distance from the line of points equidistant from the pair: positive nearer the first.
    pub(super) fn offset(&self, approach: &Approach, time: f64) -> f64 {
        let place = self.tracks[approach.robot].at(time);
        let [first, second] = approach.pair.map(|robot| self.tracks[robot].at(time));
        let (near, far) = (distance(place, first), distance(place, second));
        (far - near) * (far + near) / (2.0 * distance(first, second)).max(1e-12)
    }

    /// The times at which the curve meets that line. The last is the curve's end.
    pub(super) fn crossings(&self) -> Vec<f64> {
        let Some(approach) = &self.approach else {
            return Vec::new();
        };
        let samples: Vec<_> = spaced(approach.times, 8000)
            .map(|time| (time, self.offset(approach, time)))
            .collect();
        let inner = samples[..samples.len() - 1]
            .windows(2)
            .filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
        let zeros = inner
            .map(|pair| pair[0].0 + (pair[1].0 - pair[0].0) * pair[0].1 / (pair[0].1 - pair[1].1));
        zeros.chain([approach.times[1]]).collect()
    }

    /// The ranges of angles that no drawn arc covers.
    pub(super) fn gaps(&self) -> Vec<[f64; 2]> {
        let mut arcs = Vec::new();
        for stride in self.tracks.iter().flat_map(|track| &track.strides) {
            if let TrackShape::Arc { angle, turn } = stride.shape {
                let from = angle.min(angle + turn * stride.duration).rem_euclid(TAU);
                arcs.extend([-TAU, 0.0].map(|lap| [from + lap, from + lap + stride.duration]));
            }
        }
        arcs.push([TAU; 2]);
        arcs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut gaps, mut reached) = (Vec::new(), 0.0_f64);
        for [from, to] in arcs {
            if from > reached + 1e-9 {
                gaps.push([reached, from]);
            }
            reached = reached.max(to);
        }
        gaps
    }
}
