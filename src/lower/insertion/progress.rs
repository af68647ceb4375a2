//! The file in which an unfinished search waits. Nothing in it is trusted: the kernel replays the whole tree at the end.

use super::Aim;
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::{Exact, Tree, require_unique_keys};
use crate::kernel::limits;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::Duration;

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Progress {
    format: u64,
    servants: usize,
    /// The bounds that a climb has tried, in order.
    pub(super) rungs: Vec<Rung>,
    pub(super) open: Option<OpenTree>,
}

/// A tree whose branches may still defer cases.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct OpenTree {
    pub(super) bound: Exact,
    pub(super) tree: Tree,
    /// The time spent on it so far.
    pub(super) time: Duration,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rung {
    pub(super) bound: Exact,
    pub(super) ending: RungEnding,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(super) enum RungEnding {
    Reached {
        characters: usize,
        time: Duration,
    },
    /// The tree grew much faster than those before it.
    TooLarge,
    Outlived,
}

impl Progress {
    pub(super) fn new(servants: usize) -> Self {
        Self { format: FORMAT, servants, rungs: Vec::new(), open: None }
    }

    /// What is stored at `path`, or a fresh start if nothing is.
    pub(super) fn read(path: &Path, servants: usize) -> Result<Self, Error> {
        if !path.exists() {
            return Ok(Self::new(servants));
        }
        let json = files::read(path, limits::CERTIFICATE_BYTES)?.text;
        let progress: Self = require_unique_keys(&json)
            .and_then(|()| serde_json::from_str(&json))
            .map_err(|error| Error::of_json(path, "the progress of a search", &error))?;
        if progress.format != FORMAT {
            return Err(Error::at_start(
                path,
                format!("unknown progress format {}; this reads {FORMAT}", progress.format),
            ));
        }
        if progress.servants != servants {
            return Err(Error::at_start(path, format!("it is from a search for {} servants", progress.servants)));
        }
        Ok(progress)
    }

    /// The tree stored at `path`, which must be for this aim.
    pub(super) fn tree_for(&self, aim: &Aim, path: &Path) -> Result<Option<&Tree>, Error> {
        match &self.open {
            Some(open) if open.bound.0 != aim.bound => {
                Err(Error::at_start(path, format!("it is not from the search for {}", aim.that())))
            }
            open => Ok(open.as_ref().map(|open| &open.tree)),
        }
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        files::write(path, &format!("{}\n", serde_json::json!(self)))
    }
}
