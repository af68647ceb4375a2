//! Our bounds in `records/`. The program carries their statements but not their certificates, so it only quotes them.

use super::bounds::{Level, Side};
use crate::input::bundled;
use crate::input::error::Error;
use crate::kernel::statement::Assertion;

/// The command that checks them, in a copy of the repository.
pub(crate) const REPLAY: &str = "certify verify records --time-limit 600";

pub(crate) struct Record {
    pub(crate) servants: usize,
    pub(crate) side: Side,
    pub(crate) level: Level,
    pub(crate) path: String,
}

/// Every claim of the records that bounds `optimum(n)` by a rational.
pub(crate) fn all() -> Result<Vec<Record>, Error> {
    let mut records = Vec::new();
    for file in bundled::records() {
        let statement = file.statement()?;
        records.extend(statement.claims.iter().filter_map(|claim| {
            let Assertion::Optimum { servants, bound, argument } = claim.assertion else { return None };
            let level = Level::exact(statement.terms.as_rational(bound)?);
            Some(Record { servants, side: Side::shown_by(argument), level, path: format!("records/{}", file.stem) })
        }));
    }
    Ok(records)
}
