//! Searches for better strategies. The search is in floating point and is not trusted: a gain is
//! reported only if the new file's proved bound is below the enclosure of the old cost.
//!
//! [`optimize`] first has the kernel enclose the cost of the given strategy. It keeps the file as
//! text, in an [`EditableFile`], so that the moves keep their formulas. A [`Tuning`] says what may
//! change: some constants of `[let]`, and the *freed* stretches of each leaver's path, which are
//! those away from its arcs. To see the moves at other constants, a
//! [`Template`](template::Template) writes them into the text, reads it again, and samples the
//! kernel's legs.
//!
//! The search itself is in [`float`]. Its result is written back into the text, with the shortest
//! bound that shows the gain, and checked like any other claim file. If there is no gain, the given
//! strategy is written with a bound of its own. A [`Schedule`] shares the time limit among these
//! steps.
//!
//! `explore` has no file to start from. An [`ExplorationPlan`] tries many ways to divide the circle
//! among the robots, and [`claim_file`] writes the best one as a file for [`optimize`].

mod document;
mod error;
mod float;
mod paths;
mod propose;
mod schedule;
mod template;

pub(crate) use document::is_as_written;
pub(crate) use error::NoStrategy;
pub(crate) use float::explore::{CostedDivision, Exploration, ExplorationPlan};
pub(crate) use float::held::HoldReason;

use crate::engine::{self, Options};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::warning::Warning;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::{Deadline, decimal};
use crate::prove::insertion::SearchedArc;
use crate::sorting::SharedSort;
use document::EditableFile;
use error::{NoGain, Uncertified, Untunable};
use float::mutate::Division;
use float::structure::{Structure, TourArc};
use propose::Tuning;
use rug::Rational;
use schedule::Schedule;

/// A gain must show within this many digits, whatever `--digits` says.
const LEAST_DIGITS: u32 = 12;

pub(crate) struct OptimizeRequest {
    /// The constants that may change. `None` is every plain number in `[let]`.
    pub(crate) tune: Option<Vec<String>>,
    pub(crate) frees_paths: bool,
    /// How much cost may be given up for a shorter file.
    pub(crate) tolerance: f64,
}

pub(crate) struct TunedConstant {
    pub(crate) name: String,
    pub(crate) state: ConstantState,
}

/// What became of a constant that was chosen for tuning.
pub(crate) enum ConstantState {
    Tuned {
        from: f64,
        to: f64,
    },
    Held(HoldReason),
    /// No move of the new strategy uses it.
    Dropped,
}

/// A claim file whose one claim, `bound`, the kernel has proved.
pub(crate) struct Certified {
    pub(crate) text: String,
    pub(crate) claim: Outcome,
}

pub(crate) struct Optimized {
    /// The cost of the given strategy.
    pub(crate) before: Outcome,
    /// The better strategy, or else the given one.
    pub(crate) file: Certified,
    /// Why the file holds the given strategy, if it does.
    pub(crate) no_gain: Option<NoGain>,
    pub(crate) constants: Vec<TunedConstant>,
    pub(crate) corners: usize,
    pub(crate) ran_out_of_time: bool,
}

/// Takes at most the time limit in all. `on_warnings` is given the file's warnings.
pub(crate) fn optimize(
    file: &ClaimFile,
    request: &OptimizeRequest,
    options: &Options,
    on_warnings: impl FnOnce(&[Warning]),
) -> Result<Optimized, NoStrategy> {
    let mut schedule = Schedule::start(options.time_limit);
    let options = &options.with_digits(options.digits.max(LEAST_DIGITS));
    let reading = file.read_strategy(schedule.for_given())?;
    on_warnings(&reading.warnings);
    let mut given = EditableFile::of_file(file.layout_without_claims()?);
    let refuse = |cause: Untunable| Error::new(&file.path, cause.to_string());
    let chosen = propose::chosen(&given, request).map_err(refuse)?;
    let before = engine::answer(&reading, options.digits)?;
    let [floor, ceiling] = ends(&before)
        .ok_or_else(|| NoStrategy::Unproved(before.verdict(), Uncertified::by(&before)))?;
    schedule.note_first_check();

    // Work inside the moves may go on a little, so that the search can finish its last step.
    let deadline = Deadline::after(schedule.for_search() / 2 + schedule.for_gain() / 2);
    let problem = match Tuning::new(
        given.clone(),
        &reading.claim_set,
        chosen,
        request.frees_paths,
        deadline,
    ) {
        Err(_) if deadline.check().is_err() => {
            return Err(NoStrategy::Unproved(
                Verdict::Undecided,
                Uncertified::OutOfTime,
            ));
        }
        problem => problem.map_err(refuse)?,
    };
    let mut proposal = problem.solve(floor.to_f64(), request.tolerance, schedule.for_search());
    let tolerance = Rational::from_f64(request.tolerance).unwrap_or_default();
    let better = proposal.document.and_then(|mut document| {
        document.title = document
            .title
            .map(|title| title.trim_end_matches(", optimized").to_owned() + ", optimized");
        certify_gain(&document, &floor, &tolerance, options, &schedule)
    });
    let (file, no_gain) = match better {
        Ok(file) => (file, None),
        Err(reason) => {
            proposal.ran_out_of_time |= schedule.is_search_over();
            given.drop_unused();
            proposal
                .constants
                .retain(|constant| matches!(constant.state, ConstantState::Held(_)));
            let bound = short_bound(&ceiling, &(ceiling.clone() + tolerance))
                .ok_or_else(|| Uncertified::by(&before));
            let file = bound.and_then(|bound| {
                certify(&given, &bound, &options.with_time_limit(schedule.left()))
            });
            (
                file.map_err(|reason| NoStrategy::Unproved(Verdict::Undecided, reason))?,
                Some(reason),
            )
        }
    };
    let corners = if no_gain.is_none() {
        proposal.corners
    } else {
        0
    };
    Ok(Optimized {
        before,
        file,
        no_gain,
        constants: proposal.constants,
        corners,
        ran_out_of_time: proposal.ran_out_of_time,
    })
}

/// The claim file of a division of the circle, with the queen on straight chords.
pub(crate) fn claim_file(division: &Division) -> ClaimFile {
    ClaimFile::new(
        "the best structure",
        &EditableFile::of_division(division).write(),
    )
}

/// The division of the circle that an insertion tree has outlined.
pub(crate) fn division_of(arcs: &[SearchedArc]) -> Division {
    let mut in_turn: Vec<_> = arcs.iter().enumerate().collect();
    in_turn.shared_sort_by_key(|(_, arc)| arc.turn);
    let mut tours =
        vec![Vec::new(); arcs.iter().map(|arc| arc.robot).max().unwrap_or_default() + 1];
    for (index, arc) in in_turn {
        tours[arc.robot].push(TourArc {
            arc: index,
            clockwise: arc.is_clockwise,
        });
    }
    Division {
        structure: Structure { tours },
        lengths: arcs.iter().map(|arc| arc.length).collect(),
    }
}

/// The exact ends of an enclosure that the kernel has accepted.
fn ends(outcome: &Outcome) -> Option<[Rational; 2]> {
    let value = outcome
        .result()
        .value
        .as_ref()
        .filter(|_| outcome.verdict() == Verdict::Proved)?;
    Some([value.lo().to_rational()?, value.hi().to_rational()?])
}

/// The shortest decimal strictly between `low` and `high`.
fn short_bound(low: &Rational, high: &Rational) -> Option<String> {
    let next = |places| {
        ((decimal::power_of_ten(places) * low).floor() + 1u8) * decimal::power_of_ten(-places)
    };
    decimal::exact(
        &(0..=LEAST_DIGITS as i32)
            .map(next)
            .find(|bound| bound < high)?,
    )
}

/// Proves a bound for the document that is less than `old_floor`.
fn certify_gain(
    document: &EditableFile,
    old_floor: &Rational,
    tolerance: &Rational,
    options: &Options,
    schedule: &Schedule,
) -> Result<Certified, NoGain> {
    let cost = engine::cost(
        "optimized",
        &document.write(),
        &options
            .with_digits(LEAST_DIGITS)
            .with_time_limit(schedule.for_gain()),
    );
    let cost = cost.map_err(Uncertified::Refused)?;
    let [_, ceiling] = ends(&cost).ok_or_else(|| Uncertified::by(&cost))?;
    let bound = short_bound(&ceiling, old_floor.min(&(ceiling.clone() + tolerance)));
    let bound = bound.ok_or(NoGain::NoBetter)?;
    certify(
        document,
        &bound,
        &options.with_time_limit(schedule.for_gain()),
    )
    .map_err(NoGain::from)
}

fn certify(
    document: &EditableFile,
    bound: &str,
    options: &Options,
) -> Result<Certified, Uncertified> {
    let text = document.write_with_claim(&format!("cost <= {bound}"));
    let checked = engine::check("optimized", &text, options).map_err(Uncertified::Refused)?;
    let claim = checked.claims()[0].clone();
    if claim.verdict() == Verdict::Proved {
        Ok(Certified { text, claim })
    } else {
        Err(Uncertified::by(&claim))
    }
}
