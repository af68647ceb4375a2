//! How much room a node has: off the limit, and for a delay at each visit.

use super::reach::QueenWaypoint;
use super::relaxation::{Relaxation, Trial};
use crate::kernel::rules::insertion::node::QUEEN;
use std::ops::Range;

/// Less slack than this counts as this much.
const LEAST: f64 = 1e-6;
/// The saving and the delays are found to within these factors.
const SAVING_PRECISION: f64 = 1.04;
const DELAY_PRECISION: f64 = 1.6;
/// Every visit is taken to afford a delay of this share of the saving.
const SURELY_AFFORDED: f64 = 0.5;
/// The queen's path may miss a disk by this share of the saving.
const TOLERANCE: f64 = 0.05;

pub(super) struct Slack {
    /// The node can still be met with this much off the limit, and not with much more.
    pub(super) saving: f64,
    /// The queen's path at that cost.
    pub(super) path: Vec<QueenWaypoint>,
    /// When each visit is made, at the limit.
    pub(super) times: Vec<f64>,
    /// For each visit, a delay that cannot be afforded, and is not far above one that can.
    pub(super) delays: Vec<f64>,
}

impl Slack {
    /// `None` if the node cannot be met.
    pub(super) fn of(relaxation: &mut Relaxation) -> Option<Self> {
        let (saving, path) = saving(relaxation)?;
        relaxation
            .seems_feasible(Trial::Unchanged, 0.0)
            .then_some(())?;
        let mut times: Vec<f64> = relaxation
            .visits
            .iter()
            .map(|visit| visit.earliest)
            .collect();
        times
            .iter_mut()
            .zip(&relaxation.tour.arrivals)
            .for_each(|(time, arrival)| *time = arrival.time);
        let windows = relaxation
            .visits
            .iter()
            .zip(&times)
            .map(|(visit, time)| (visit.latest - time).max(LEAST));
        let mut slack = Self {
            saving,
            path,
            delays: windows.collect(),
            times,
        };
        for stretch in slack.stretches(relaxation) {
            let widest = slack.delays[stretch.end - 1];
            slack.find_delays(relaxation, stretch, saving * SURELY_AFFORDED, widest);
        }
        Some(slack)
    }

    /// For a node that fails by too little for the kernel to see: its slack under a slightly higher
    /// limit.
    pub(super) fn loosened(relaxation: &mut Relaxation) -> Self {
        for by in [1e-4, 1e-3] {
            relaxation.loosen(by);
            if let Some(slack) = Self::of(relaxation) {
                return slack;
            }
        }
        let visits = &relaxation.visits;
        Self {
            saving: LEAST,
            path: vec![QueenWaypoint {
                time: visits[0].earliest,
                point: visits[0].point,
            }],
            times: visits.iter().map(|visit| visit.earliest).collect(),
            delays: visits
                .iter()
                .map(|visit| (visit.latest - visit.earliest).max(LEAST))
                .collect(),
        }
    }

    /// Runs of visits made without a pause. Along each, the delay that can be afforded does not
    /// fall.
    fn stretches(&self, relaxation: &Relaxation) -> Vec<Range<usize>> {
        let (mut stretches, mut start) = (Vec::new(), 0);
        let queen = relaxation.routes[QUEEN].clone();
        for end in 1..=queen.end {
            if end == queen.end
                || self.times[end]
                    > self.times[end - 1] + relaxation.visits[end].chord + self.saving / 4.0
            {
                stretches.push(start..end);
                start = end;
            }
        }
        stretches.extend(
            relaxation.routes[QUEEN + 1..]
                .iter()
                .filter(|route| !route.is_empty())
                .cloned(),
        );
        stretches
    }

    /// Sorts visits that afford a delay of `low`, and not of `high`, into narrower classes.
    fn find_delays(
        &mut self,
        relaxation: &mut Relaxation,
        visits: Range<usize>,
        low: f64,
        high: f64,
    ) {
        if visits.is_empty() || high <= low * DELAY_PRECISION {
            self.delays[visits]
                .iter_mut()
                .for_each(|delay| *delay = delay.min(high));
            return;
        }
        let middle = (low * high).sqrt();
        let mut affords = |index: usize| {
            let trial = Trial::Late(index, self.times[index] + middle);
            middle < self.delays[index] && relaxation.seems_feasible(trial, 0.0)
        };
        let first_to_afford = if !affords(visits.end - 1) {
            visits.end
        } else if visits.len() == 1 || affords(visits.start) {
            visits.start
        } else {
            let (mut cannot, mut can) = (visits.start, visits.end - 1);
            while can - cannot > 1 {
                let index = (cannot + can) / 2;
                *(if affords(index) {
                    &mut can
                } else {
                    &mut cannot
                }) = index;
            }
            can
        };
        self.find_delays(relaxation, visits.start..first_to_afford, low, middle);
        self.find_delays(relaxation, first_to_afford..visits.end, middle, high);
    }
}

/// Bisects the logarithm of the saving, and leaves the relaxation with a tolerance to match.
pub(super) fn saving(relaxation: &mut Relaxation) -> Option<(f64, Vec<QueenWaypoint>)> {
    let (mut low, mut high, mut path) = (LEAST, relaxation.limit, None);
    while high > low * SAVING_PRECISION {
        let middle = (low * high).sqrt();
        relaxation.tolerance = middle * TOLERANCE;
        if relaxation.is_feasible(Trial::Unchanged, middle) {
            low = middle;
            path.get_or_insert_with(Vec::new)
                .clone_from(&relaxation.tour.path);
        } else {
            high = middle;
        }
    }
    let path = path.or_else(|| {
        relaxation
            .is_feasible(Trial::Unchanged, 0.0)
            .then(|| relaxation.tour.path.clone())
    })?;
    Some((low, path))
}
