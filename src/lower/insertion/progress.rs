//! The file in which an unfinished search waits. Nothing in it is trusted: the kernel replays the
//! whole tree at the end.

use super::Aim;
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::{Exact, Tree, require_unique_keys};
use crate::kernel::enclosure::Stop;
use crate::kernel::limits;
use crate::lower::shard::Shard;
use crate::prove::insertion::TreePlan;
use rug::Rational;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::time::Duration;

const FORMAT: u64 = 2;

/// Format 1 gives a tree's size in characters. An insertion has about this many.
const CHARACTERS_IN_AN_INSERTION: usize = 20;

pub(super) struct ClimbProgress {
    servants: usize,
    /// The bounds that a climb has tried, in order.
    pub(super) tried_bounds: Vec<TriedBound>,
    pub(super) open: Option<OpenSearch>,
}

pub(super) struct OpenSearch {
    pub(super) bound: Rational,
    pub(super) plan: TreePlan,
    /// The time spent on it so far.
    pub(super) time: Duration,
    pub(super) is_scouted: bool,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TriedBound<E = TriedBoundEnding> {
    pub(super) bound: Exact,
    pub(super) ending: E,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(super) enum TriedBoundEnding {
    Reached {
        insertions: usize,
        time: Duration,
    },
    /// The plan grew much faster than those before it.
    TooLarge,
    Outlived,
}

/// The formats differ in how they store a search and the ending of a tried bound.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<S, E> {
    format: u64,
    servants: usize,
    #[serde(rename = "rungs")]
    tried_bounds: Vec<TriedBound<E>>,
    open: Option<S>,
}

#[derive(Deserialize)]
struct Header {
    format: u64,
    servants: usize,
}

/// What the known formats share.
#[derive(Deserialize)]
struct AnyFile {
    open: Option<AnySearch>,
}

#[derive(Deserialize)]
struct AnySearch {
    bound: Exact,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSearch {
    bound: Exact,
    plan: String,
    time: Duration,
    scouted: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Format1Search {
    bound: Exact,
    /// Its branches may still defer nodes.
    tree: Tree,
    time: Duration,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum Format1Ending {
    Reached { characters: usize, time: Duration },
    TooLarge,
    Outlived,
}

impl OpenSearch {
    pub(super) fn new(bound: Rational, plan: TreePlan) -> Self {
        Self {
            bound,
            plan,
            time: Duration::ZERO,
            is_scouted: false,
        }
    }
}

impl ClimbProgress {
    /// What a climb has stored at `path`, or a fresh start.
    pub(super) fn of_climb(path: &Path, servants: usize) -> Result<Self, Error> {
        Self::read(path, servants, None, None).map(Self::with_all_left_open)
    }

    /// The same for the search for one bound. With `shard`, the file is that shard's part.
    pub(super) fn of_search(path: &Path, aim: &Aim, shard: Option<Shard>) -> Result<Self, Error> {
        Self::read(path, aim.servants, Some(aim), shard)
    }

    fn read(
        path: &Path,
        servants: usize,
        aim: Option<&Aim>,
        shard: Option<Shard>,
    ) -> Result<Self, Error> {
        if !path.exists() {
            return Ok(Self {
                servants,
                tried_bounds: Vec::new(),
                open: None,
            });
        }
        let json = files::read(path, limits::CERTIFICATE_BYTES)
            .map_err(|error| damaged(path, error))?
            .text;
        require_unique_keys(&json).map_err(|error| malformed(path, &error))?;
        let Header {
            format,
            servants: stored_servants,
        } = parse(path, &json)?;
        if !(1..=FORMAT).contains(&format) {
            return Err(Error::at_start(
                path,
                format!("unknown progress format {format}; this reads 1 to {FORMAT}"),
            ));
        }
        if stored_servants != servants {
            return Err(Error::at_start(
                path,
                format!("it is from a search for {stored_servants} servants"),
            ));
        }
        // A plan cannot be read at another bound than its own, so that is compared first.
        if let (Some(aim), Some(stored)) = (aim, parse::<AnyFile>(path, &json)?.open)
            && stored.bound.0 != aim.bound
        {
            return Err(Error::at_start(
                path,
                format!("it is not from the search for {}", aim.that()),
            ));
        }
        let progress = match format {
            1 => Self::from_format_1(parse(path, &json)?, shard),
            _ => Self::from_file(parse(path, &json)?),
        };
        progress.map_err(|stop| damaged(path, Error::rejection(path, stop.reason())))
    }

    fn from_file(
        File {
            servants,
            tried_bounds,
            open,
            ..
        }: File<StoredSearch, TriedBoundEnding>,
    ) -> Result<Self, Stop> {
        let search = |StoredSearch {
                          bound: Exact(bound),
                          plan,
                          time,
                          scouted,
                      }| {
            let plan = TreePlan::from_text(
                Aim {
                    servants,
                    bound: bound.clone(),
                }
                .goal()?,
                &plan,
            )?;
            Ok::<_, Stop>(OpenSearch {
                bound,
                plan,
                time,
                is_scouted: scouted,
            })
        };
        Ok(Self {
            servants,
            tried_bounds,
            open: open.map(search).transpose()?,
        })
    }

    fn from_format_1(
        file: File<Format1Search, Format1Ending>,
        shard: Option<Shard>,
    ) -> Result<Self, Stop> {
        let File {
            servants,
            tried_bounds,
            open,
            ..
        } = file;
        let search = |Format1Search {
                          bound: Exact(bound),
                          tree,
                          time,
                      }| {
            let goal = Aim {
                servants,
                bound: bound.clone(),
            }
            .goal()?;
            let plan = TreePlan::from_tree(goal, &tree, |index| {
                shard.is_none_or(|shard| shard.has(index))
            })?;
            Ok::<_, Stop>(OpenSearch {
                bound,
                plan,
                time,
                is_scouted: true,
            })
        };
        let tried_bounds = tried_bounds
            .into_iter()
            .map(|TriedBound { bound, ending }| TriedBound {
                bound,
                ending: ending.into(),
            })
            .collect();
        Ok(Self {
            servants,
            tried_bounds,
            open: open.map(search).transpose()?,
        })
    }

    /// For a search that is no shard, and so cannot leave a node to others.
    pub(super) fn with_all_left_open(mut self) -> Self {
        if let Some(open) = &mut self.open {
            open.plan = std::mem::take(&mut open.plan).joined(TreePlan::Open);
        }
        self
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        let open = self.open.as_ref().map(|open| StoredSearch {
            bound: Exact(open.bound.clone()),
            plan: open.plan.to_text(),
            time: open.time,
            scouted: open.is_scouted,
        });
        let file = File {
            format: FORMAT,
            servants: self.servants,
            tried_bounds: self.tried_bounds.clone(),
            open,
        };
        files::write(path, &format!("{}\n", serde_json::json!(file)))
    }
}

impl From<Format1Ending> for TriedBoundEnding {
    fn from(ending: Format1Ending) -> Self {
        match ending {
            Format1Ending::Reached { characters, time } => Self::Reached {
                insertions: characters / CHARACTERS_IN_AN_INSERTION,
                time,
            },
            Format1Ending::TooLarge => Self::TooLarge,
            Format1Ending::Outlived => Self::Outlived,
        }
    }
}

fn parse<T: DeserializeOwned>(path: &Path, json: &str) -> Result<T, Error> {
    serde_json::from_str(json).map_err(|error| malformed(path, &error))
}

fn malformed(path: &Path, error: &serde_json::Error) -> Error {
    damaged(
        path,
        Error::of_json(path, "the progress of a search", error),
    )
}

fn damaged(path: &Path, error: Error) -> Error {
    error.advising_removal(path, "the search then does that work again")
}
