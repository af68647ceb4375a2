//! Samples the model's own legs, curves and first visits, so that a figure shows what the kernel costs.

use super::track::{Track, TrackSegment, TrackShape, Xy, distance};
use crate::engine::Options;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::{Clocks, Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, Numbers, Term, Unknown};
use crate::kernel::language::{Assertion, ClaimSet};
use crate::kernel::model::{self, CurveEnd, Leg, Motion, Point};
use crate::prove::{self, EnclosureSource};
use rug::Rational;

/// Places on a curve are sampled this far apart.
const CURVE_STEP: f64 = 0.002;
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
    pub(super) tracks: Vec<Track>,
    pub(super) leavers: Vec<usize>,
    /// By finder, then time. Empty unless the strategy is feasible and drawn whole.
    pub(super) spans: Vec<FindSpan>,
    /// The first such curve.
    pub(super) approach: Option<Approach>,
    /// Whether every move is drawn.
    pub(super) is_whole: bool,
    /// Whether the strategy is feasible, and if not, why.
    pub(super) feasibility: (Verdict, Option<String>),
}

struct Sampler<'a>(Evaluator<'a, Hints<'a>>);

impl Sampler<'_> {
    fn number(&mut self, term: Term) -> Option<f64> {
        prove::estimate(term, &mut self.0).filter(|middle| middle.abs() <= LARGEST)
    }

    fn point(&mut self, Point([x, y]): Point) -> Option<Xy> {
        Some([self.number(x)?, self.number(y)?])
    }

    /// `None` if the move cannot be made, or is not known.
    fn stride(&mut self, robot: usize, index: usize, leg: &Leg) -> Option<TrackSegment> {
        leg.check(&mut self.0).ok()?;
        let (start, duration) = (self.number(leg.start)?, self.number(leg.duration)?);
        let shape = match leg.motion {
            Motion::Rest | Motion::Line { .. } => {
                TrackShape::Line(self.point(leg.from)?, self.point(leg.to)?)
            }
            Motion::Arc { angle, turn } => TrackShape::Arc {
                angle: self.number(angle?)?,
                turn: turn.sign().into(),
            },
            Motion::Curve(_) => {
                let curve = self.0.memo.curves.get(&(robot, index))?.clone();
                let steps = ((duration / CURVE_STEP) as u32).clamp(3, 2000);
                let place = |step| {
                    let elapsed = self
                        .0
                        .terms()
                        .scale(leg.duration, Rational::from((step, steps)));
                    let place = curve.place_after(elapsed, self.0.terms());
                    self.point(place)
                };
                TrackShape::Curve((0..=steps).map(place).collect::<Option<_>>()?)
            }
        };
        Some(TrackSegment {
            start,
            duration,
            shape,
        })
    }

    fn spans(&mut self, claim_set: &ClaimSet) -> Option<Vec<FindSpan>> {
        let mut spans = Vec::new();
        for find in model::first_visits(&claim_set.strategy, &mut self.0).ok()? {
            spans.push(FindSpan {
                finder: find.robot,
                times: [self.number(find.from)?, self.number(find.to)?],
            });
        }
        spans.sort_by(|a, b| {
            a.finder
                .cmp(&b.finder)
                .then(a.times[0].total_cmp(&b.times[0]))
        });
        spans.dedup_by(|next, kept| {
            let goes_on = next.finder == kept.finder && next.times[0] <= kept.times[1] + 1e-12;
            if goes_on {
                kept.times[1] = next.times[1];
            }
            goes_on
        });
        Some(spans)
    }
}

/// The same robots, with the one question whether they are feasible. Answering it solves every root and curve.
fn ask_feasibility(claim_set: &ClaimSet) -> ClaimSet {
    let mut claim_set = claim_set.clone();
    let question = Assertion::Value(claim_set.terms.unknown(Unknown::Feasible));
    claim_set.asking("feasible", question, Term::ZERO)
}

impl Scene {
    /// Whether the robots move alike, as far as a figure could show.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&TrackSegment, &TrackSegment)| {
            let is_near = |share: f64| {
                distance(a.after(share * a.duration), b.after(share * b.duration)) < 1e-11
            };
            (a.end() - b.end()).abs() < 1e-11 && [0.3, 1.0].into_iter().all(is_near)
        };
        let moves_alike = |(a, b): (&Track, &Track)| {
            a.name == b.name
                && a.strides.len() == b.strides.len()
                && a.strides.iter().zip(&b.strides).all(is_alike)
        };
        (&self.leavers, &self.feasibility, self.tracks.len())
            == (&other.leavers, &other.feasibility, other.tracks.len())
            && self.tracks.iter().zip(&other.tracks).all(moves_alike)
    }

    pub(super) fn of(claim_set: &ClaimSet, options: &Options) -> Self {
        let claim_set = ask_feasibility(claim_set);
        let mut clocks = Clocks::new(1, options.time_limit);
        let proof = prove::prove(
            &claim_set,
            &Default::default(),
            Options::default().digits,
            &mut clocks,
            EnclosureSource::Kernel,
        );
        let pass = proof.passes.last();
        let hints = pass
            .map(|pass| Hints::new(&pass.evidence))
            .unwrap_or_default();
        let mut sampler = Sampler(Evaluator::new(
            &claim_set,
            pass.map_or(64, |pass| pass.bits),
            hints,
        ));
        let feasibility = match sampler
            .0
            .judge(&claim_set.claims[0], Deadline::after(clocks.left(0)))
        {
            Ok(result) => (result.verdict, result.reason),
            Err(reason) => (Verdict::Undecided, Some(reason)),
        };
        let (mut tracks, mut approach, mut is_whole) = (Vec::new(), None, true);
        for (robot, path) in claim_set.strategy.robots.iter().enumerate() {
            let strides: Vec<TrackSegment> = path
                .legs
                .iter()
                .enumerate()
                .map_while(|(index, leg)| sampler.stride(robot, index, leg))
                .collect();
            for (stride, leg) in strides.iter().zip(&path.legs) {
                if let Motion::Curve(step) = leg.motion
                    && let CurveEnd::Equidistant { robots: pair, .. } = step.end
                {
                    approach.get_or_insert(Approach {
                        robot,
                        pair,
                        times: [stride.start, stride.end()],
                    });
                }
            }
            is_whole &= strides.len() == path.legs.len();
            tracks.push(Track {
                name: path.name.clone(),
                strides,
            });
        }
        let has_costs = is_whole && feasibility.0 == Verdict::Proved;
        let spans = has_costs
            .then(|| sampler.spans(&claim_set))
            .flatten()
            .unwrap_or_default();
        Self {
            tracks,
            leavers: claim_set.strategy.leavers.clone(),
            spans,
            approach,
            is_whole,
            feasibility,
        }
    }
}
