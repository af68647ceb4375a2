//! `eval` and `cost`: commands that enclose one value.

use super::{Common, Status, warn};
use crate::report::{Row, json, terminal};
use crate::statement::{Error, Statement};
use crate::{engine, files, limits};
use std::path::Path;

pub(super) fn eval(expression: &str, common: &Common) -> Result<Status, Error> {
    answer("expression", &Statement::read_expression(expression)?, common)
}

pub(super) fn cost(file: &Path, common: &Common) -> Result<Status, Error> {
    let (name, text) = (file.display().to_string(), files::read(file, limits::CLAIM_FILE_BYTES)?);
    answer(&name, &Statement::read_strategy(&name, &files::repair(&text))?, common)
}

fn answer(name: &str, statement: &Statement, common: &Common) -> Result<Status, Error> {
    let outcome = engine::answer(name, statement, &common.options())?;
    let row = Row { outcome: &outcome, strategy: &statement.strategy, certificate: "" };
    common.print(|| json::value(&row), || terminal::value(&row))?;
    let status = Status::of(outcome.verdict());
    if let Some(reason) = outcome.reason() {
        warn(&format!("{}{}", if status == Status::Undecided { "undecided: " } else { "" }, terminal::inert(reason)));
    }
    Ok(status)
}
