//! `eval` and `cost`: commands that enclose one value.

use super::{Common, Status, open_claim_file, warn};
use crate::engine;
use crate::input::error::Error;
use crate::input::reading::Reading;
use crate::report::{Row, inert, json, terminal};
use std::path::Path;

pub(super) fn eval(expression: &str, common: &Common) -> Result<Status, Error> {
    answer(
        &Reading::of_expression(expression, common.time_limit)?,
        common,
    )
}

pub(super) fn cost(file: &Path, common: &Common) -> Result<Status, Error> {
    answer(
        &open_claim_file(file)?.read_strategy(common.time_limit)?,
        common,
    )
}

fn answer(reading: &Reading, common: &Common) -> Result<Status, Error> {
    common.warnings.note(&reading.warnings);
    let outcome = engine::answer(reading, common.digits)?;
    let row = Row {
        outcome: &outcome,
        strategy: &reading.claim_set.strategy,
        certificate: "",
    };
    common.print(|| json::value(&row), || terminal::value(&row))?;
    let status = Status::of(outcome.verdict());
    if let Some(reason) = outcome.reason() {
        warn(&format!(
            "{}{}",
            if status == Status::Undecided {
                "undecided: "
            } else {
                ""
            },
            inert(reason)
        ));
    }
    Ok(status)
}
