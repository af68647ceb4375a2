//! From a local minimum to a strategy nearly as good that has few corners, unit speed and short
//! decimals.

use super::EPSILON;
use super::descent::{Candidate, Descent, halves};
use super::design::{Design, Hop, Target};
use super::timeline::{DualLeg, Timeline, distance};
use crate::sorting::SharedSort;

/// How often a slow hop may be halved when it is turned into moves and waits.
const MAX_HALVINGS: u32 = 4;

/// Doubles say nothing useful past this many decimals.
const MAX_DECIMALS: i32 = 12;

/// The number of decimals that is tried once time has run out.
const HURRIED_DECIMALS: i32 = 9;

impl Descent<'_> {
    /// A design near `best` that claim files can state, at a cost of `limit` or less if it can be
    /// had.
    pub fn simplify(&self, best: Candidate, limit: f64) -> Candidate {
        let room = limit - best.cost;
        let gain = room / 100.0;
        let mut current = self.thin(best, limit - room * 0.2, gain);
        let mut search = self.clone();
        while let Some(index) = search.tuned.pop() {
            current = search.round_constant(current, index, limit - room * 0.15, gain);
        }
        let current = self.at_unit_speed(current, room * 0.02);
        let pruned = self.prune_unit_hops(current, limit - room * 0.1);
        self.round_hops(pruned, limit)
    }

    /// The numbers of decimals to try.
    fn decimals(&self) -> std::ops::RangeInclusive<i32> {
        if self.out_of_time() {
            HURRIED_DECIMALS..=HURRIED_DECIMALS
        } else {
            0..=MAX_DECIMALS
        }
    }

    fn within(&self, design: Design, limit: f64) -> Option<Candidate> {
        self.assess(design).filter(|next| next.cost <= limit)
    }

    /// Drops each corner that can go at a cost of at most `limit`, and keeps the times of the rest.
    pub(super) fn prune(&self, mut best: Candidate, limit: f64) -> Candidate {
        for (stretch, hop) in hops_backwards(&best.design) {
            if self.out_of_time() {
                break;
            }
            let fewer = self.without_corner(&best.design, stretch, hop);
            best = fewer.and_then(|d| self.within(d, limit)).unwrap_or(best);
        }
        best
    }

    fn without_corner(&self, design: &Design, stretch: usize, hop: usize) -> Option<Design> {
        let timeline = Timeline::plain(self.family, design)?;
        let legs = timeline.stretch(design, stretch);
        let mut fewer = design.clone();
        let hops = &mut fewer.stretches[stretch].hops;
        if hops.remove(hop).to == Target::NextArc {
            return None;
        }
        if let Some(next) = hops.get_mut(hop) {
            next.duration = legs[hop].duration() + legs[hop + 1].duration();
        }
        Some(fewer)
    }

    /// Prunes hard and repairs by descent; then takes out single corners while that works.
    fn thin(&self, best: Candidate, limit: f64, gain: f64) -> Candidate {
        let room = limit - best.cost;
        let attempt = |harshness: f64| {
            let pruned = self.prune(best.clone(), best.cost + harshness * room);
            Some(self.descend(pruned, gain)).filter(|thin| thin.cost <= limit)
        };
        let thinned = [16.0, 8.0, 4.0, 2.0, 1.0].into_iter().find_map(attempt);
        let mut current = thinned.unwrap_or(best);
        while !self.out_of_time() {
            let mut options: Vec<Candidate> = hops_backwards(&current.design)
                .into_iter()
                .take_while(|_| !self.out_of_time())
                .filter_map(|(stretch, hop)| self.without_corner(&current.design, stretch, hop))
                .filter_map(|design| self.assess(design))
                .collect();
            options.shared_sort_by(|a, b| a.cost.total_cmp(&b.cost));
            let mut repaired = options.into_iter().take(3).map(|c| self.settle(c, gain));
            match repaired.find(|fewer| fewer.cost <= limit) {
                Some(fewer) => current = fewer,
                None => break,
            }
        }
        current
    }

    /// Gives a constant the fewest decimals from which descent in the rest gets back to `limit`.
    fn round_constant(&self, best: Candidate, index: usize, limit: f64, gain: f64) -> Candidate {
        let limit = limit.max(best.cost + gain / 10.0);
        let attempt = |decimals: i32| {
            let mut design = best.design.clone();
            design.constants[index] = rounded(design.constants[index], decimals);
            let near = self.within(design, limit + 1e4 * gain)?;
            if near.cost <= limit {
                return Some(near);
            }
            Some(self.descend(near, gain)).filter(|repaired| repaired.cost <= limit)
        };
        self.decimals().find_map(attempt).unwrap_or(best)
    }

    /// Turns each slow hop into moves at full speed and waits, at `allowance` each if it can.
    fn at_unit_speed(&self, mut best: Candidate, allowance: f64) -> Candidate {
        let limit = best.cost + allowance;
        for (stretch, hop) in hops_backwards(&best.design) {
            let limit = limit.max(best.cost + allowance / 10.0);
            best = self.speed_up(best, stretch, hop, limit, MAX_HALVINGS);
        }
        // Slow hops are left only if time ran out. Each then ends in a wait.
        let Some(timeline) = Timeline::plain(self.family, &best.design) else {
            return best;
        };
        let mut design = best.design.clone();
        for (index, stretch) in design.stretches.iter_mut().enumerate() {
            let hops = stretch
                .hops
                .iter()
                .zip(timeline.stretch(&best.design, index));
            let split = hops.flat_map(|(hop, leg)| [Hop::at_full_speed(hop.to), spare_time(leg)]);
            stretch.hops = split
                .filter(|hop| hop.to != Target::Here || hop.duration > EPSILON)
                .collect();
        }
        self.assess(design).unwrap_or(best)
    }

    /// Replaces a slow hop by a move at full speed and perhaps a wait. If that costs more than
    /// `limit`, it halves the hop and tries each half, at most `depth` times over.
    fn speed_up(
        &self,
        best: Candidate,
        stretch: usize,
        hop: usize,
        limit: f64,
        depth: u32,
    ) -> Candidate {
        let slow = best.design.stretches[stretch].hops[hop];
        if slow.duration == 0.0 || self.out_of_time() {
            return best;
        }
        let Some(timeline) = Timeline::plain(self.family, &best.design) else {
            return best;
        };
        let leg = &timeline.stretch(&best.design, stretch)[hop];
        let with = |hops: &[Hop]| {
            let mut design = best.design.clone();
            design.stretches[stretch]
                .hops
                .splice(hop..=hop, hops.iter().copied());
            self.assess(design)
        };
        let go = Hop::at_full_speed(slow.to);
        let wait = spare_time(leg);
        let ways: Vec<Candidate> = [&[go][..], &[go, wait], &[wait, go]]
            .into_iter()
            .filter_map(with)
            .collect();
        if let Some(good) = ways.iter().find(|way| way.cost <= limit) {
            return good.clone();
        }
        match with(&halves(&slow, leg)).filter(|_| depth > 0) {
            Some(halved) => {
                let second_done = self.speed_up(halved, stretch, hop + 1, limit, depth - 1);
                self.speed_up(second_done, stretch, hop, limit, depth - 1)
            }
            None => ways
                .into_iter()
                .reduce(Candidate::or_better)
                .unwrap_or(best),
        }
    }

    /// Drops the moves and waits that turn out not to be needed.
    fn prune_unit_hops(&self, mut best: Candidate, limit: f64) -> Candidate {
        for (stretch, hop) in hops_backwards(&best.design) {
            let mut design = best.design.clone();
            let removed = design.stretches[stretch].hops.remove(hop);
            if removed.to != Target::NextArc && !self.out_of_time() {
                best = self.within(design, limit).unwrap_or(best);
            }
        }
        best
    }

    /// Rounds all corners and waits to one number of decimals, the least that keeps to `limit`.
    fn round_hops(&self, best: Candidate, limit: f64) -> Candidate {
        let limit = limit.max(best.cost + 1e-9);
        let attempt = |decimals: i32| {
            let mut design = best.design.clone();
            for hop in design.stretches.iter_mut().flat_map(|s| &mut s.hops) {
                hop.duration = rounded(hop.duration, decimals);
                if let Target::Corner(corner) = &mut hop.to {
                    *corner = corner.map(|x| rounded(x, decimals));
                }
            }
            self.within(design, limit)
        };
        self.decimals().find_map(attempt).unwrap_or(best)
    }
}

/// The wait that makes a hop at full speed last as long as this leg.
fn spare_time(leg: &DualLeg) -> Hop {
    let length = distance(leg.motion(leg.start.value).0, leg.motion(leg.end.value).0);
    Hop {
        to: Target::Here,
        duration: leg.duration() - length,
    }
}

/// Every `(stretch, hop)`, in an order in which changing one leaves the later places valid.
fn hops_backwards(design: &Design) -> Vec<(usize, usize)> {
    let stretches = design.stretches.iter().enumerate();
    let places = stretches.flat_map(|(i, stretch)| (0..stretch.hops.len()).map(move |j| (i, j)));
    places.rev().collect()
}

/// The double that prints as `x` rounded to this many decimals. Never minus zero.
fn rounded(x: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    (x * scale).round() / scale + 0.0
}
