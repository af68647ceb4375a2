//! `eval` and `cost`: commands that enclose one value.

use super::{Common, Status, open_claim_file, warn};
use crate::engine;
use crate::error::Error;
use crate::report::{Row, inert, json, terminal};
use crate::statement::Statement;
use std::path::Path;

pub(super) fn eval(expression: &str, common: &Common) -> Result<Status, Error> {
    answer(&engine::read_expression(expression)?, common)
}

pub(super) fn cost(file: &Path, common: &Common) -> Result<Status, Error> {
    answer(&open_claim_file(file)?.strategy()?, common)
}

fn answer(statement: &Statement, common: &Common) -> Result<Status, Error> {
    let outcome = engine::answer(statement, &common.options())?;
    let row = Row { outcome: &outcome, strategy: &statement.strategy, certificate: "" };
    common.print(|| json::value(&row), || terminal::value(&row))?;
    let status = Status::of(outcome.verdict());
    if let Some(reason) = outcome.reason() {
        warn(&format!("{}{}", if status == Status::Undecided { "undecided: " } else { "" }, inert(reason)));
    }
    Ok(status)
}
