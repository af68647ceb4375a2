//! Questions, which ask for a value and not for a verdict: an expression, or a strategy's cost.

use super::attempts::{Handover, prove_and_replay};
use super::{Options, on_own_stack};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::reading::Reading;
use crate::input::stored_trees::StoredTrees;
use crate::input::warning::Warning;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::prove;

/// Encloses an expression. The verdict is proved if the enclosure has the digits asked for, and
/// refuted if the expression is undefined.
///
/// # Errors
/// If the text is not an expression.
pub fn eval(expression: &str, options: &Options) -> Result<Outcome, Error> {
    on_own_stack(|| {
        answer(
            &Reading::of_expression(expression, options.time_limit)?,
            options.digits,
        )
    })
}

/// The likely slips in an expression for [`eval`].
///
/// # Errors
/// If the text is not an expression.
pub fn eval_warnings(expression: &str, options: &Options) -> Result<Vec<Warning>, Error> {
    on_own_stack(|| Ok(Reading::of_expression(expression, options.time_limit)?.warnings))
}

/// Encloses the worst-case cost of the strategy in a claim file, as [`eval`] does an expression.
/// The verdict is refuted if the strategy is infeasible.
///
/// # Errors
/// If the text is not a claim file with `[robots]`.
pub fn cost(name: &str, text: &str, options: &Options) -> Result<Outcome, Error> {
    on_own_stack(|| {
        answer(
            &ClaimFile::new(name, text).read_strategy(options.time_limit)?,
            options.digits,
        )
    })
}

/// The likely slips in what [`cost`] reads of a claim file.
///
/// # Errors
/// If the text is not a claim file with `[robots]`.
pub fn cost_warnings(name: &str, text: &str, options: &Options) -> Result<Vec<Warning>, Error> {
    on_own_stack(|| {
        Ok(ClaimFile::new(name, text)
            .read_strategy(options.time_limit)?
            .warnings)
    })
}

/// Answers the one question of a claim set. No certificate is written, but the kernel replays the
/// evidence.
pub(crate) fn answer(reading: &Reading, digits: u32) -> Result<Outcome, Error> {
    const NAME: &str = "answer";
    let mut replay = prove_and_replay(
        &reading.claim_set,
        Handover::InMemory { name: NAME },
        &StoredTrees::default(),
        digits,
        &mut reading.clocks(),
    )
    .map_err(|failure| Error::new(NAME, failure.to_string()))?;
    let mut outcome = replay.outcomes.remove(0);
    if outcome.verdict() == Verdict::Proved && !prove::is_settled(outcome.result(), digits) {
        let wide = "the enclosure is wider than --digits asks, even at the highest precision tried";
        outcome.withdraw(outcome.reason().unwrap_or(wide).to_owned());
    }
    Ok(outcome)
}
