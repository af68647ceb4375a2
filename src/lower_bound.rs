//! Encloses the bound that one polygon gives. An order of visits shows the upper end, and the
//! checker's search certifies the lower one.

use crate::certificate::Verdict;
use crate::check::polygon::{self, Failure};
use crate::claim_file::ClaimFile;
use crate::enclosure::decimal::written;
use crate::enclosure::{Deadline, Stop};
use crate::engine::Options;
use crate::error::Error;
use crate::prove::polygon::{Candidate, Candidates, Form, Step};
use crate::prove::{self, Rigour};
use indicatif::ProgressBar;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::time::{Duration, Instant};

/// The searches round to 2^-54, which blurs the decimal places after these.
const MOST_PLACES: u32 = 13;
/// Tries at a weaker bound, when the best one takes too long.
const FALLBACKS: u32 = 8;

pub(crate) struct Problem {
    pub(crate) servants: usize,
    pub(crate) vertices: usize,
    pub(crate) form: Form,
}

/// A claim that `optimum(servants) >= bound`.
#[derive(Clone)]
pub(crate) struct Bound {
    servants: usize,
    vertices: usize,
    pub(crate) share: Option<Rational>,
    pub(crate) bound: Rational,
}

pub(crate) struct Enclosure {
    /// The best claim that the checker has proved.
    pub(crate) certified: Option<Bound>,
    /// The claim that was aimed at.
    pub(crate) proposed: Bound,
    /// The argument gives no more than this, because of `order`.
    pub(crate) hi: Rational,
    pub(crate) order: Vec<Step>,
    /// Why the enclosure is not what was asked for.
    pub(crate) shortfall: Option<String>,
}

impl Bound {
    pub(crate) fn that(&self) -> String {
        format!("optimum({}) >= {}", self.servants, written(&self.bound))
    }

    pub(crate) fn by(&self) -> String {
        match &self.share {
            Some(share) => format!("sharp_polygon({}, {})", self.vertices, written(share)),
            None => format!("polygon({})", self.vertices),
        }
    }

    pub(crate) fn claim_file(&self) -> ClaimFile {
        let form = if self.share.is_some() { "sharp-polygon" } else { "polygon" };
        let text = format!("[claims]\nbound = {{ that = \"{}\", by = \"{}\" }}\n", self.that(), self.by());
        ClaimFile::new(&format!("{form}-{}-{}", self.servants, self.vertices), &text)
    }

    /// A polygon's certificate holds no evidence, so making one runs no search.
    pub(crate) fn certificate(&self, verdict: Verdict) -> Result<String, Error> {
        let (file, Options { digits, time_limit }) = (self.claim_file(), Options::default());
        let statement = file.statement()?;
        let passes = prove::prove(&statement, digits, time_limit, Rigour::Expect).passes;
        Ok(prove::to_json(&prove::certificate(&file, &statement, vec![verdict], passes)))
    }

    /// Runs the checker's search on the claim as it is written.
    fn check(&self, time: Duration, bar: &ProgressBar) -> Result<(), Failure> {
        let refused = |cause| Failure::Stopped(Stop::Undecided(cause));
        let statement = self.claim_file().statement().map_err(|error| refused(error.cause))?;
        let game = polygon::game_for(&statement, &statement.claims[0], Deadline::after(time));
        let game = game.map_err(Failure::Stopped)?;
        let cases = game.cases();
        bar.reset();
        bar.set_length(cases.len() as u64);
        bar.set_message(self.that());
        game.exhaust_cases(cases, || bar.inc(1))
    }
}

impl Problem {
    /// What the prover alone expects. Nothing in it is certified.
    pub(crate) fn propose(&self, options: &Options) -> Enclosure {
        let mut candidates = Candidates::new(self.servants, self.vertices, &self.form);
        self.around(candidates.best(Deadline::after(options.time_limit)), places(options))
    }

    pub(crate) fn enclose(&self, options: &Options, bar: &ProgressBar) -> Enclosure {
        let began = Instant::now();
        let until = |tenths: u32| (options.time_limit / 10 * tenths).saturating_sub(began.elapsed());
        let mut candidates = Candidates::new(self.servants, self.vertices, &self.form);
        let mut places = places(options);
        let mut enclosure = loop {
            let mut enclosure = self.around(candidates.best(Deadline::after(until(4))), places);
            let stop = match enclosure.proposed.check(until(9), bar) {
                Ok(()) => break Enclosure { certified: Some(enclosure.proposed.clone()), ..enclosure },
                Err(Failure::Survivor(order)) if places > 0 => {
                    let steps: Vec<_> =
                        order.iter().map(|visit| Step { robot: visit.robot, vertex: visit.vertex }).collect();
                    // An order that is no better survives by rounding alone.
                    places -= u32::from(!candidates.learn(&steps));
                    continue;
                }
                Err(failure) => Stop::from(failure),
            };
            enclosure.certified = weaker(&enclosure.proposed, until(10) / FALLBACKS, bar);
            enclosure.shortfall = Some(stop.reason().into());
            return enclosure;
        };
        let width = Rational::from(&enclosure.hi - &enclosure.proposed.bound);
        if width * Integer::from(10).pow(options.digits) > enclosure.proposed.bound.clone().max(1.into()) {
            enclosure.shortfall = Some(format!("the search has {MOST_PLACES} decimal places; lower --digits"));
        }
        enclosure
    }

    /// Decimals on either side of the candidate's ceiling.
    fn around(&self, candidate: &Candidate, places: u32) -> Enclosure {
        let scale = Integer::from(10).pow(places);
        let scaled = candidate.ceiling() * &scale;
        // The margin keeps the claim clear of the checker's rounding.
        let bound = (scaled.clone() - Rational::from((1, 2))).floor() / &scale;
        let proposed =
            Bound { servants: self.servants, vertices: self.vertices, share: candidate.share.clone(), bound };
        let (hi, order) = (scaled.ceil() / scale, candidate.order.clone());
        Enclosure { certified: None, proposed, hi, order, shortfall: None }
    }
}

fn places(options: &Options) -> u32 {
    (options.digits + 1).min(MOST_PLACES)
}

/// The best bound below `aim` that bisection certifies, with `time` for each try.
fn weaker(aim: &Bound, time: Duration, bar: &ProgressBar) -> Option<Bound> {
    let (mut below, mut above, mut certified) = (Rational::new(), aim.bound.clone(), None);
    for _ in 0..FALLBACKS {
        let middle = (Rational::from(&below + &above) * 500u32).floor() / 1000u32;
        let claim = Bound { bound: middle.clone(), ..aim.clone() };
        match claim.check(time, bar) {
            Ok(()) => (below, certified) = (middle, Some(claim)),
            Err(_) => above = middle,
        }
    }
    certified
}
