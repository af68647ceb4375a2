//! What a figure shows of a strategy: the kernel's legs and first visits, in floating point.

use crate::engine::Options;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Sampler;
use crate::kernel::enclosure::{Numbers, Unknown};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::{CurveEnd, Evacuation};
use crate::sampling::{FloatLeg, FloatPath, FloatShape, SolvedStrategy, distance, to_double};
use crate::sorting::SharedSort;

/// Nothing farther or later than this is drawn.
const LARGEST: f64 = 1e12;

/// Times at which a robot is on new ground.
#[derive(Clone, Copy, Debug)]
pub(super) struct FindSpan {
    pub(super) finder: usize,
    pub(super) times: [f64; 2],
}

/// A curve that ends when its robot is as far from one of a pair as from the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub(super) robot: usize,
    pub(super) pair: [usize; 2],
    pub(super) times: [f64; 2],
}

pub(super) struct Scene {
    /// For each robot, its moves up to the first that cannot be made or drawn.
    pub(super) paths: Vec<FloatPath>,
    pub(super) leavers: Vec<usize>,
    /// By finder, then time. Empty unless the strategy is feasible and every move is drawn.
    pub(super) spans: Vec<FindSpan>,
    /// The first such curve.
    pub(super) approach: Option<Approach>,
    /// Whether every move is drawn.
    pub(super) is_complete: bool,
    /// Whether the strategy is feasible, and if not, why.
    pub(super) feasibility: (Verdict, Option<String>),
}

impl Scene {
    pub(super) fn of(claim_set: &ClaimSet, options: &Options) -> Self {
        let digits = Options::default().digits;
        let solved = SolvedStrategy::new(claim_set, Unknown::Feasible, digits, options.time_limit);
        let mut sampler = solved.sampler();
        let feasibility = match sampler.judge(&solved.claim_set.claims[0], sampler.deadline()) {
            Ok(result) => (result.verdict, result.reason),
            Err(rejection) => (Verdict::Undecided, Some(rejection.to_string())),
        };
        let (mut paths, mut is_complete) = (Vec::new(), true);
        for (robot, path) in claim_set.strategy.robots.iter().enumerate() {
            let legs: Vec<FloatLeg> = (0..path.legs.len())
                .map_while(|leg| FloatLeg::sample(&mut sampler, robot, leg).filter(can_be_drawn))
                .collect();
            is_complete &= legs.len() == path.legs.len();
            let name = path.name.clone();
            paths.push(FloatPath { name, legs });
        }
        let has_costs = is_complete && feasibility.0 == Verdict::Proved;
        let spans = has_costs.then(|| find_spans(&mut sampler)).flatten();
        Self {
            approach: first_approach(&paths),
            paths,
            leavers: claim_set.strategy.leavers.clone(),
            spans: spans.unwrap_or_default(),
            is_complete,
            feasibility,
        }
    }

    /// What happens if the exit is where the finder is at this time.
    pub(super) fn evacuation(&self, finder: usize, time: f64) -> Evacuation<f64> {
        Evacuation::of(finder, time, &self.leavers, |robot, &time| {
            self.paths[robot].place_at(time)
        })
    }

    /// Whether the robots move alike, as far as a figure could show.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&FloatLeg, &FloatLeg)| {
            let is_near = |fraction: f64| {
                let [on_a, on_b] = [a, b].map(|leg| leg.place_after(fraction * leg.duration));
                distance(on_a, on_b) < 1e-11
            };
            (a.end() - b.end()).abs() < 1e-11 && [0.3, 1.0].into_iter().all(is_near)
        };
        let moves_alike = |(a, b): (&FloatPath, &FloatPath)| {
            a.name == b.name
                && a.legs.len() == b.legs.len()
                && a.legs.iter().zip(&b.legs).all(is_alike)
        };
        (&self.leavers, &self.feasibility, self.paths.len())
            == (&other.leavers, &other.feasibility, other.paths.len())
            && self.paths.iter().zip(&other.paths).all(moves_alike)
    }
}

fn can_be_drawn(leg: &FloatLeg) -> bool {
    let angle = match leg.shape {
        FloatShape::Arc { angle, .. } => angle,
        _ => 0.0,
    };
    let numbers = [leg.start, leg.duration, leg.to[0], leg.to[1], angle];
    numbers.iter().all(|number| number.abs() <= LARGEST)
}

/// The kernel's finds. Those of one robot that follow each other without a break are joined.
fn find_spans(sampler: &mut impl Sampler) -> Option<Vec<FindSpan>> {
    let mut spans = Vec::new();
    for find in sampler.finds().ok()? {
        let time = |time| to_double(time).filter(|&time| time <= LARGEST);
        spans.push(FindSpan {
            finder: find.robot,
            times: [time(&find.from)?, time(&find.to)?],
        });
    }
    spans.shared_sort_by(|a, b| (a.finder.cmp(&b.finder)).then(a.times[0].total_cmp(&b.times[0])));
    spans.dedup_by(|next, kept| {
        let goes_on = next.finder == kept.finder && next.times[0] <= kept.times[1] + 1e-12;
        if goes_on {
            kept.times[1] = next.times[1];
        }
        goes_on
    });
    Some(spans)
}

fn first_approach(paths: &[FloatPath]) -> Option<Approach> {
    for (robot, path) in paths.iter().enumerate() {
        for leg in &path.legs {
            if let FloatShape::Curve { written, .. } = leg.shape
                && let CurveEnd::Equidistant { robots: pair, .. } = written.end
            {
                let times = [leg.start, leg.end()];
                return Some(Approach { robot, pair, times });
            }
        }
    }
    None
}
