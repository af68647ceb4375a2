//! Encloses the bound that one polygon gives. An order of visits shows the upper end, and the
//! kernel's search certifies the lower one.

use crate::engine::Options;
use crate::input::error::Error;
use crate::kernel::enclosure::Deadline;
use crate::kernel::enclosure::decimal::written;
use crate::kernel::rules::polygon::Survivor;
use crate::lower::certified::{Proposal, Replayed, claim_text};
use crate::lower::polygon::{BoardVisit, CandidateGame, CandidateGames, Variant};
use indicatif::ProgressBar;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::time::{Duration, Instant};

/// The searches round to 2^-54, which blurs the decimal places after these.
const MOST_PLACES: u32 = 13;
/// Tries at a weaker bound, when the best one takes too long.
const FALLBACKS: u32 = 8;

pub(crate) struct Polygon {
    pub(crate) servants: usize,
    pub(crate) vertices: usize,
    pub(crate) form: Variant,
}

/// A claim that `optimum(servants) >= bound`.
#[derive(Clone)]
pub(crate) struct PolygonBound {
    servants: usize,
    vertices: usize,
    pub(crate) share: Option<Rational>,
    pub(crate) bound: Rational,
}

pub(crate) struct GameEnclosure {
    /// The best claim that the kernel has proved.
    pub(crate) certified: Option<Replayed>,
    /// The claim that was aimed at.
    pub(crate) proposed: PolygonBound,
    /// The argument gives no more than this, because of `order`.
    pub(crate) hi: Rational,
    pub(crate) order: Vec<BoardVisit>,
    /// Why the enclosure is not what was asked for.
    pub(crate) shortfall: Option<String>,
}

impl PolygonBound {
    pub(crate) fn that(&self) -> String {
        claim_text(self.servants, &self.bound)
    }

    pub(crate) fn by(&self) -> String {
        match &self.share {
            Some(share) => format!("sharp_polygon({}, {})", self.vertices, written(share)),
            None => format!("polygon({})", self.vertices),
        }
    }

    /// A polygon's certificate holds no evidence.
    pub(crate) fn proposal(&self) -> Proposal {
        let form = if self.share.is_some() {
            "sharp-polygon"
        } else {
            "polygon"
        };
        Proposal::new(
            &format!("{form}-{}-{}", self.servants, self.vertices),
            &self.that(),
            &self.by(),
            None,
        )
    }

    fn check(&self, time: Duration, bar: &ProgressBar) -> Result<Replayed, Error> {
        bar.reset();
        bar.set_message(self.that());
        self.proposal().replay(time, bar)
    }
}

impl Polygon {
    /// What the prover alone expects. Nothing in it is certified.
    pub(crate) fn propose(&self, options: &Options) -> GameEnclosure {
        let mut candidates = CandidateGames::new(self.servants, self.vertices, &self.form);
        self.around(
            candidates.best(Deadline::after(options.time_limit)),
            places(options),
        )
    }

    pub(crate) fn enclose(
        &self,
        options: &Options,
        bar: &ProgressBar,
    ) -> Result<GameEnclosure, Error> {
        let began = Instant::now();
        let until =
            |tenths: u32| (options.time_limit / 10 * tenths).saturating_sub(began.elapsed());
        let mut candidates = CandidateGames::new(self.servants, self.vertices, &self.form);
        let mut places = places(options);
        let mut enclosure = loop {
            let mut enclosure = self.around(candidates.best(Deadline::after(until(4))), places);
            let replayed = enclosure.proposed.check(until(9), bar)?;
            if replayed.is_proved() {
                break GameEnclosure {
                    certified: Some(replayed),
                    ..enclosure
                };
            }
            if let Some(Survivor(order)) = replayed.survivor.as_ref().filter(|_| places > 0) {
                let steps: Vec<_> = order
                    .iter()
                    .map(|visit| BoardVisit {
                        robot: visit.robot,
                        vertex: visit.vertex,
                    })
                    .collect();
                // An order that is no better survives by rounding alone.
                places -= u32::from(!candidates.learn(&steps));
                continue;
            }
            enclosure.certified = weaker(&enclosure.proposed, until(10) / FALLBACKS, bar)?;
            enclosure.shortfall = replayed.outcome.reason().map(String::from);
            return Ok(enclosure);
        };
        let width = Rational::from(&enclosure.hi - &enclosure.proposed.bound);
        if width * Integer::from(10).pow(options.digits)
            > enclosure.proposed.bound.clone().max(1.into())
        {
            enclosure.shortfall = Some(format!(
                "the search has {MOST_PLACES} decimal places; lower --digits"
            ));
        }
        Ok(enclosure)
    }

    /// Decimals on either side of the candidate's ceiling.
    fn around(&self, candidate: &CandidateGame, places: u32) -> GameEnclosure {
        let scale = Integer::from(10).pow(places);
        let scaled = candidate.ceiling() * &scale;
        // The margin keeps the claim clear of the kernel's rounding.
        let bound = (scaled.clone() - Rational::from((1, 2))).floor() / &scale;
        let proposed = PolygonBound {
            servants: self.servants,
            vertices: self.vertices,
            share: candidate.share.clone(),
            bound,
        };
        let (hi, order) = (scaled.ceil() / scale, candidate.order.clone());
        GameEnclosure {
            certified: None,
            proposed,
            hi,
            order,
            shortfall: None,
        }
    }
}

fn places(options: &Options) -> u32 {
    (options.digits + 1).min(MOST_PLACES)
}

/// The best bound below `aim` that bisection certifies, with `time` for each try.
fn weaker(
    aim: &PolygonBound,
    time: Duration,
    bar: &ProgressBar,
) -> Result<Option<Replayed>, Error> {
    let (mut below, mut above, mut certified) = (Rational::new(), aim.bound.clone(), None);
    for _ in 0..FALLBACKS {
        let middle = (Rational::from(&below + &above) * 500u32).floor() / 1000u32;
        let claim = PolygonBound {
            bound: middle.clone(),
            ..aim.clone()
        };
        match claim.check(time, bar)? {
            replayed if replayed.is_proved() => (below, certified) = (middle, Some(replayed)),
            _ => above = middle,
        }
    }
    Ok(certified)
}
