//! A shard of a polygon search or a tree, and the receipt that says how far it has come.

use super::cases::Cases;
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::require_unique_keys;
use crate::kernel::limits;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const FORMAT: u64 = 1;
/// A receipt counts cases, so it depends on their order, and on the rules that close them. Raise
/// this if either changes in a way that makes an earlier receipt untrue. Receipts that name no
/// version have the first.
const SEARCH_VERSION: u64 = 1;
/// Only for people.
const PROGRAM: &str = concat!("certify ", env!("CARGO_PKG_VERSION"));
pub(crate) const MOST_SHARDS: usize = 10_000;

/// Shard `index` of `count`, from 1, has every `count`-th case from the `index`-th on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShardProgress {
    /// In this shard.
    pub(crate) cases: usize,
    /// This many of them, from the first, are closed.
    pub(crate) exhausted: usize,
    /// The fingerprint of the tree whose branches the cases are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tree: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Receipt {
    format: u64,
    program: String,
    #[serde(default = "first_search_version")]
    search_version: u64,
    #[serde(rename = "statement")]
    claim_file: Vec<String>,
    pub(super) shard: Shard,
    /// By the key of the claim.
    pub(crate) searches: BTreeMap<String, ShardProgress>,
}

fn first_search_version() -> u64 {
    1
}

impl Shard {
    pub(crate) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MOST_SHARDS
    }

    /// Whether the case with this index, from 0, is in this shard.
    pub(crate) fn has(self, case: usize) -> bool {
        case % self.count == self.index - 1
    }

    pub(super) fn indices(self, cases: usize) -> Vec<usize> {
        (0..cases).filter(|&case| self.has(case)).collect()
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl Receipt {
    pub(super) fn new(claim_file: &[String], shard: Shard) -> Self {
        Self {
            format: FORMAT,
            program: PROGRAM.into(),
            search_version: SEARCH_VERSION,
            claim_file: claim_file.to_vec(),
            shard,
            searches: BTreeMap::new(),
        }
    }

    /// Reads a receipt that must be for `claim_file`, which is that of the file `certificate`.
    pub(super) fn read(
        path: &Path,
        claim_file: &[String],
        certificate: &Path,
    ) -> Result<Self, Error> {
        let damaged = |error: Error| match path.to_string_lossy().contains(".shard-") {
            true => error.advising_removal(path, "the shard then starts again"),
            false => error,
        };
        let json = files::read(path, limits::CERTIFICATE_BYTES)
            .map_err(damaged)?
            .text;
        let malformed = |error| damaged(Error::of_json(path, "a shard's receipt", &error));
        let receipt: Self = serde_json::from_str(&json).map_err(malformed)?;
        require_unique_keys(&json).map_err(malformed)?;
        if receipt.format != FORMAT {
            return Err(Error::at_start(
                path,
                format!(
                    "unknown receipt format {}; this reads {FORMAT}",
                    receipt.format
                ),
            ));
        }
        let cause = if receipt.claim_file != claim_file {
            format!(
                "it is from another claim file than that of {}",
                certificate.display()
            )
        } else if receipt.search_version != SEARCH_VERSION {
            format!(
                "it counts the cases of another version of the search: {}, not {SEARCH_VERSION}",
                receipt.search_version
            )
        } else if !receipt.shard.is_valid() {
            format!("there is no shard {}", receipt.shard)
        } else {
            return Ok(receipt);
        };
        Err(Error::rejection(path, &cause))
    }

    /// What the receipt at `path` says of its share of a claim's cases.
    pub(super) fn progress(
        &self,
        key: &str,
        all: &Cases,
        path: &Path,
    ) -> Result<ShardProgress, Error> {
        let fresh = ShardProgress {
            cases: self.shard.indices(all.count()).len(),
            exhausted: 0,
            tree: all.fingerprint(),
        };
        let Some(stored) = self.searches.get(key) else {
            return Ok(fresh);
        };
        let cause = if stored.tree != fresh.tree {
            format!("it is from another tree for `{key}`")
        } else if stored.cases != fresh.cases || stored.exhausted > fresh.cases {
            format!(
                "its counts do not fit the {} cases of `{key}` in this shard",
                fresh.cases
            )
        } else {
            return Ok(stored.clone());
        };
        Err(Error::rejection(path, &cause))
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        files::write(path, &format!("{:#}\n", serde_json::json!(self)))
    }
}
