//! What a figure points at: costs, worst exits, crossings and unsearched arcs. All in floating
//! point.

use super::scene::{Approach, FindSpan, Scene};
use super::track::spaced;
use crate::kernel::model::Evacuation;
use crate::sampling::{FloatShape, distance};
use crate::sorting::SharedSort;
use std::f64::consts::TAU;

/// Samples of a cost curve are at most this far apart in time.
const TIME_STEP: f64 = 0.004;
/// The most corners of the leavers' paths that one curve is sampled at.
const MOST_CORNERS: usize = 50_000;
/// How many of the highest samples are refined into peaks.
const PEAKS_REFINED: usize = 200;
/// Exits whose costs are this close count as equally bad. A few are shown, if they lie apart.
pub(super) const EQUALLY_BAD: f64 = 1e-5;
const MOST_WORST_EXITS: usize = 4;
const EXIT_SPACING: f64 = 0.3;

impl Scene {
    /// The exits of a span between two times: at least `steps` of them, and those at the leavers'
    /// corners.
    pub(super) fn evacuations(
        &self,
        span: FindSpan,
        window: [f64; 2],
        steps: usize,
    ) -> Vec<Evacuation<f64>> {
        let [from, to] = [span.times[0].max(window[0]), span.times[1].min(window[1])];
        if from > to {
            return Vec::new();
        }
        let step = TIME_STEP.min((window[1] - window[0]) / steps as f64);
        let legs = self
            .leavers
            .iter()
            .flat_map(|&leaver| self.paths[leaver].during([from, to]));
        let corners = legs.flat_map(|leg| [leg.start + leg.duration / 2.0, leg.end()]);
        let corners = corners
            .filter(|&time| from < time && time < to)
            .take(MOST_CORNERS / self.leavers.len());
        let mut times: Vec<f64> = spaced([from, to], (((to - from) / step) as usize).max(2))
            .chain(corners)
            .collect();
        times.shared_sort_by(f64::total_cmp);
        times.dedup();
        times
            .into_iter()
            .map(|time| self.evacuation(span.finder, time))
            .collect()
    }

    /// A local maximum of the cost between two times, by ternary search.
    fn peak(&self, finder: usize, [mut from, mut to]: [f64; 2]) -> Evacuation<f64> {
        for _ in 0..60 {
            let [early, late] = [from + (to - from) / 3.0, to - (to - from) / 3.0];
            if self.evacuation(finder, early).cost < self.evacuation(finder, late).cost {
                from = early
            } else {
                to = late
            }
        }
        self.evacuation(finder, from)
    }

    /// The worst exit, and others that are equally bad. The kernel's `witness` comes first, unless
    /// an exit is found that costs more.
    pub(super) fn worst_exits(&self, witness: Option<Evacuation<f64>>) -> Vec<Evacuation<f64>> {
        let mut maxima = Vec::new();
        for &span in &self.spans {
            let samples = self.evacuations(span, span.times, 1);
            for (index, sample) in samples.iter().enumerate() {
                let sides = [index.saturating_sub(1), (index + 1).min(samples.len() - 1)]
                    .map(|index| samples[index]);
                if sides.iter().all(|side| side.cost <= sample.cost) {
                    maxima.push((*sample, sides.map(|side| side.time)));
                }
            }
        }
        maxima.shared_sort_by(|a, b| b.0.cost.total_cmp(&a.0.cost));
        let peaks = maxima
            .iter()
            .take(PEAKS_REFINED)
            .map(|(sample, times)| self.peak(sample.finder, *times));
        let mut peaks: Vec<Evacuation<f64>> = peaks.collect();
        peaks.shared_sort_by(|a, b| b.cost.total_cmp(&a.cost));
        let Some(top) = peaks.first().map(|peak| peak.cost) else {
            return Vec::new();
        };
        let mut worst: Vec<Evacuation<f64>> = witness
            .into_iter()
            .filter(|witness| witness.cost > top - 1e-9)
            .collect();
        for peak in peaks
            .into_iter()
            .take_while(|peak| peak.cost > top - EQUALLY_BAD)
        {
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
    pub(super) fn times_above(&self, worst: &Evacuation<f64>, floor: f64) -> [f64; 2] {
        let holds = |span: &&FindSpan| {
            span.times[0] - 1e-9 <= worst.time && worst.time <= span.times[1] + 1e-9
        };
        let span = self
            .spans
            .iter()
            .filter(|span| span.finder == worst.finder)
            .find(holds);
        span.map_or([worst.time; 2], |span| span.times).map(|end| {
            let shares = std::iter::successors(Some(1e-9), |share| Some(share * 1.02))
                .take_while(|&share| share < 1.0);
            let mut times = shares.map(|share| worst.time + (end - worst.time) * share);
            times
                .find(|&time| self.evacuation(worst.finder, time).cost < floor)
                .unwrap_or(end)
        })
    }

    /// The robot's distance from the line of points equidistant from the pair: positive nearer the
    /// first.
    pub(super) fn offset(&self, approach: &Approach, time: f64) -> f64 {
        let place = self.paths[approach.robot].place_at(time);
        let [first, second] = approach.pair.map(|robot| self.paths[robot].place_at(time));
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
        for leg in self.paths.iter().flat_map(|path| &path.legs) {
            if let FloatShape::Arc {
                angle,
                turn,
                length,
            } = leg.shape
            {
                let from = angle
                    .min(angle + f64::from(turn.sign()) * length)
                    .rem_euclid(TAU);
                arcs.extend([-TAU, 0.0].map(|lap| [from + lap, from + lap + length]));
            }
        }
        arcs.push([TAU; 2]);
        arcs.shared_sort_by(|a, b| a[0].total_cmp(&b[0]));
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
