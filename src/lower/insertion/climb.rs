//! Proves higher and higher bounds until the time is up. Each plan's size sets the step to the
//! next.

use super::progress::{ClimbProgress, TriedBound, TriedBoundEnding};
use super::session::BoundSearch;
use super::{Aim, SearchEnding, Session};
use crate::engine::read_certificate;
use crate::input::error::Error;
use crate::input::files;
use crate::input::stored_trees::trees_of;
use crate::kernel::certificate::{Exact, Tree};
use crate::kernel::enclosure::decimal::power_of_ten;
use crate::kernel::limits;
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::lower::certified::Replayed;
use crate::prove::insertion::{MOST_INSERTIONS, WORTH_SCOUTING};
use rug::Rational;
use std::path::PathBuf;

/// Every robot needs this long to reach the circle, so this bound needs no tree to speak of.
const FIRST_BOUND: u32 = 1;
const LONGEST_STEP: f64 = 0.5;
/// Below this, the kernel's rounding is in the way.
const LEAST_STEP: f64 = 2e-5;
/// Each plan is meant to be this many times the size of the last, and is given up at `MOST_GROWTH`
/// times.
const GROWTH: f64 = 2.5;
const MOST_GROWTH: f64 = 12.0;
/// A smaller plan counts as having this many insertions, since its size says nothing.
const SMALL_PLAN: f64 = 50.0;
/// No plan is given up before it has this many. They take a fraction of a second.
const WORTH_FINISHING: usize = 1500;
/// A plan is likely to close until it is this many times the size of the last, and is not scouted
/// before.
const GROWTH_TO_SCOUT: f64 = 6.0;
/// About the largest plan whose tree fits in a certificate.
const LARGEST_PLAN: f64 = 800_000.0;
/// The share of the time left that the last tree is meant to take.
const LAST_SHARE: f64 = 0.6;

#[derive(Default)]
pub(crate) struct ClimbResult {
    /// The highest bound proved.
    pub(crate) best: Option<Replayed>,
    pub(crate) certificate: Option<PathBuf>,
    /// The files of `best`, if this run made them.
    removable: Vec<PathBuf>,
    /// The lowest bound that a case outlived in this run, and that case.
    pub(crate) outlived: Option<(Aim, InsertionNode)>,
    /// The file from which the next run goes on, if more time could help.
    pub(crate) progress: Option<PathBuf>,
}

/// A bound that was proved.
#[derive(Clone, Copy)]
struct Reached {
    bound: f64,
    size: f64,
    seconds: f64,
}

impl Session<'_> {
    /// Writes each certificate as it is found, and removes the one before.
    pub(crate) fn climb(&self, servants: usize) -> Result<ClimbResult, Error> {
        let path = self
            .folder
            .join(format!("insertion-{servants}.progress.json"));
        let mut progress = ClimbProgress::of_climb(&path, servants)?;
        let mut climbed = ClimbResult::default();
        match self.best_stored(servants, &progress)? {
            Some((_, replayed)) if !replayed.is_proved() => {
                return Ok(ClimbResult {
                    progress: Some(path),
                    ..climbed
                });
            }
            Some((aim, replayed)) => {
                (climbed.certificate, climbed.best) =
                    (self.publish(&aim, &replayed), Some(replayed))
            }
            // Without its certificate, the last bound is searched for again, unless the next is
            // under way.
            None if progress.open.is_none() => progress.tried_bounds.truncate(
                progress
                    .tried_bounds
                    .iter()
                    .rposition(is_reached)
                    .unwrap_or(0),
            ),
            None => {}
        }
        loop {
            let begun = progress.open.as_ref().map(|open| open.bound.clone());
            let Some(bound) = begun.or_else(|| {
                next_bound(&progress.tried_bounds, self.time_to_search().as_secs_f64())
            }) else {
                return Ok(climbed);
            };
            let aim = Aim { servants, bound };
            let last_size = reached(&progress.tried_bounds)
                .last()
                .map_or(SMALL_PLAN, |last| last.size);
            let most_insertions =
                ((last_size * MOST_GROWTH) as usize).clamp(WORTH_FINISHING, MOST_INSERTIONS);
            let scout_at = ((last_size * GROWTH_TO_SCOUT) as usize).max(WORTH_SCOUTING);
            let work = BoundSearch {
                aim: &aim,
                shard: None,
                scout_at,
                most_insertions,
                progress: &mut progress,
                path: &path,
            };
            let ending = match self.run(work)? {
                SearchEnding::Proved(replayed) => {
                    self.keep(&aim, *replayed, &mut climbed);
                    let size = progress
                        .open
                        .as_ref()
                        .map(|open| (open.plan.size(), open.time));
                    let (insertions, time) = size.unwrap_or_default();
                    TriedBoundEnding::Reached { insertions, time }
                }
                SearchEnding::Outlived(node) => {
                    climbed.outlived = Some((aim.clone(), node));
                    TriedBoundEnding::Outlived
                }
                SearchEnding::TooLarge | SearchEnding::Hopeless(_) => TriedBoundEnding::TooLarge,
                SearchEnding::OutOfTime | SearchEnding::ShardClosed => {
                    return Ok(ClimbResult {
                        progress: Some(path),
                        ..climbed
                    });
                }
            };
            progress.open = None;
            progress.tried_bounds.push(TriedBound {
                bound: Exact(aim.bound),
                ending,
            });
            self.written(progress.save(&path));
        }
    }

    /// Files that were there before the climb came to their bound are not its to remove.
    fn keep(&self, aim: &Aim, replayed: Replayed, climbed: &mut ClimbResult) {
        let was_there = replayed
            .proposal
            .paths(self.folder)
            .iter()
            .any(|path| path.exists());
        climbed.certificate = self.publish(aim, &replayed);
        let weaker = std::mem::replace(
            &mut climbed.removable,
            if was_there {
                Vec::new()
            } else {
                replayed.proposal.paths(self.folder).into()
            },
        );
        if climbed.certificate.is_some() {
            // A weaker certificate that stays behind does no harm.
            weaker
                .iter()
                .for_each(|path| drop(std::fs::remove_file(path)));
        }
        climbed.best = Some(replayed);
    }

    /// The highest bound that earlier runs reached, with its tree replayed afresh, if its
    /// certificate is still there.
    fn best_stored(
        &self,
        servants: usize,
        progress: &ClimbProgress,
    ) -> Result<Option<(Aim, Replayed)>, Error> {
        let Some(tried) = progress
            .tried_bounds
            .iter()
            .rfind(|tried| is_reached(tried))
        else {
            return Ok(None);
        };
        let aim = Aim {
            servants,
            bound: tried.bound.0.clone(),
        };
        let [_, path] = aim.proposal(Tree::default()).paths(self.folder);
        if !path.exists() {
            return Ok(None);
        }
        let certificate =
            read_certificate(&path, &files::read(&path, limits::CERTIFICATE_BYTES)?.text)?;
        let Some((_, tree)) = trees_of(&certificate).next() else {
            return Ok(None);
        };
        let replayed = aim
            .proposal(tree.clone())
            .replay(self.time_left(), self.bar)?;
        Ok(Some((aim, replayed)))
    }
}

fn is_reached(tried: &TriedBound) -> bool {
    matches!(tried.ending, TriedBoundEnding::Reached { .. })
}

fn reached(tried_bounds: &[TriedBound]) -> Vec<Reached> {
    let of = |tried: &TriedBound| match tried.ending {
        TriedBoundEnding::Reached { insertions, time } => Some(Reached {
            bound: tried.bound.0.to_f64(),
            size: (insertions as f64).max(SMALL_PLAN),
            seconds: time.as_secs_f64(),
        }),
        TriedBoundEnding::TooLarge | TriedBoundEnding::Outlived => None,
    };
    tried_bounds.iter().filter_map(of).collect()
}

/// The bound to try next, as a short decimal. `None` if there is no room for a higher one.
fn next_bound(tried_bounds: &[TriedBound], seconds_left: f64) -> Option<Rational> {
    let (last, mut step) = match reached(tried_bounds)[..] {
        [] => return tried_bounds.is_empty().then(|| FIRST_BOUND.into()),
        [last] => (last, LONGEST_STEP),
        [.., before, last] => (last, step_after(before, last, seconds_left)),
    };
    // A tree may be large at one bound and small just above it, so that holds back only the next
    // step.
    let since_reached = tried_bounds
        .iter()
        .rev()
        .take_while(|tried| !is_reached(tried));
    let outlived = tried_bounds
        .iter()
        .filter(|tried| matches!(tried.ending, TriedBoundEnding::Outlived));
    for failed in since_reached
        .chain(outlived)
        .map(|tried| tried.bound.0.to_f64())
    {
        step = step.min((failed - last.bound) / 2.0);
    }
    if step.is_nan() || step < LEAST_STEP {
        return None;
    }
    let places = (3.0 / step).log10().ceil().max(0.0) as i32;
    let scaled = (Rational::from_f64(last.bound + step)? * power_of_ten(places)).round();
    Some(scaled * power_of_ten(-places))
}

/// Trees grow ever faster towards the optimum, so the step is shorter than their last growth
/// suggests.
fn step_after(before: Reached, last: Reached, seconds_left: f64) -> f64 {
    const CAUTION: f64 = 0.7;
    let affordable = LAST_SHARE * seconds_left / last.seconds.max(1e-3);
    let growth = if affordable < GROWTH * GROWTH {
        affordable.max(GROWTH.sqrt())
    } else {
        GROWTH
    };
    let growth = growth.min(LARGEST_PLAN / last.size);
    let steps = CAUTION * growth.ln() / (last.size / before.size).max(1.0).ln();
    ((last.bound - before.bound) * steps.min(1.5)).min(LONGEST_STEP)
}
