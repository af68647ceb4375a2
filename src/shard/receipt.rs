//! A shard of a polygon search, and the receipt that says how far it has come.

use crate::error::Error;
use crate::{files, limits};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const FORMAT: u64 = 1;
/// Another version may number the cases differently.
const PROGRAM: &str = concat!("certify ", env!("CARGO_PKG_VERSION"));
pub(crate) const MOST_SHARDS: usize = 10_000;

/// Shard `index` of `count`, from 1, has every `count`-th case from the `index`-th on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Progress {
    /// In this shard.
    pub(crate) cases: usize,
    /// So many of them, from the first, hold no surviving order.
    pub(crate) exhausted: usize,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Receipt {
    format: u64,
    program: String,
    statement: Vec<String>,
    pub(super) shard: Shard,
    /// By the key of the claim.
    pub(crate) searches: BTreeMap<String, Progress>,
}

impl Shard {
    pub(crate) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MOST_SHARDS
    }

    pub(super) fn select<T>(self, cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        cases.into_iter().skip(self.index - 1).step_by(self.count)
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl Receipt {
    pub(super) fn new(statement: &[String], shard: Shard) -> Self {
        Self {
            format: FORMAT,
            program: PROGRAM.into(),
            statement: statement.to_vec(),
            shard,
            searches: BTreeMap::new(),
        }
    }

    /// Reads a receipt that must be for `statement`, which is that of the file `certificate`.
    pub(super) fn read(path: &Path, statement: &[String], certificate: &Path) -> Result<Self, Error> {
        let json = files::read(path, limits::CERTIFICATE_BYTES)?.text;
        let receipt: Self =
            serde_json::from_str(&json).map_err(|error| Error::of_json(path, "a shard's receipt", &error))?;
        if receipt.format != FORMAT {
            return Err(Error::at_start(
                path,
                format!("unknown receipt format {}; this reads {FORMAT}", receipt.format),
            ));
        }
        let cause = if receipt.statement != statement {
            format!("it is from another statement than that of {}", certificate.display())
        } else if receipt.program != PROGRAM {
            format!("it was written by another version than {PROGRAM}")
        } else if !receipt.shard.is_valid() {
            format!("there is no shard {}", receipt.shard)
        } else {
            return Ok(receipt);
        };
        Err(Error::rejection(path, &cause))
    }

    /// What the receipt at `path` says of a search that has so many `cases` in this shard.
    pub(super) fn progress(&self, key: &str, cases: usize, path: &Path) -> Result<Progress, Error> {
        match self.searches.get(key).copied().unwrap_or(Progress { cases, exhausted: 0 }) {
            progress if progress.cases == cases && progress.exhausted <= cases => Ok(progress),
            _ => Err(Error::rejection(
                path,
                &format!("its counts do not fit the {cases} cases of `{key}` in this shard"),
            )),
        }
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        files::write(path, &format!("{:#}\n", serde_json::json!(self)))
    }
}
