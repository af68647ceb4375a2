//! One run of a search: it takes up what earlier runs left in a folder, and saves its own work as it goes.

use super::Aim;
use super::progress::{OpenTree, Progress};
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::{Exact, Tree};
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::rules::insertion::node::Node;
use crate::lower::certified::Replayed;
use crate::lower::shard::Shard;
use crate::prove::insertion::{Counters, Ending, MOST_CHARACTERS, Search, deferrals};
use indicatif::ProgressBar;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The tree is saved after this long, or after a fifth of the time so far if that is longer.
const SAVE_EVERY: Duration = Duration::from_secs(5);
const REDRAW_EVERY: Duration = Duration::from_millis(200);
/// The share of the time that is kept for the kernel's replay, and for saving.
const REPLAY_SHARE: f64 = 0.1;

pub(crate) struct Session<'a> {
    pub(super) folder: &'a Path,
    began: Instant,
    time_limit: Duration,
    pub(super) bar: &'a ProgressBar,
    /// The first failure to write a file. The search goes on without it, so that its verdict is not lost.
    unwritten: OnceCell<Error>,
}

/// How a search for one bound ended.
pub(crate) enum Attempt {
    /// With a tree that the kernel has accepted.
    Proved(Box<Replayed>),
    /// A shard has closed all its branches.
    ShardClosed,
    /// With a case that no more points would close.
    Outlived(Node),
    OutOfTime,
    TooLarge,
    /// There can be no tree, for this reason.
    Hopeless(Stop),
}

/// A search for one bound, and where it is kept.
pub(super) struct Work<'a> {
    pub(super) aim: &'a Aim,
    pub(super) shard: Option<Shard>,
    pub(super) most_characters: usize,
    pub(super) progress: &'a mut Progress,
    pub(super) path: &'a Path,
}

/// What a stretch of searching has finished.
enum Stage {
    Planted,
    Closed,
}

impl<'a> Session<'a> {
    pub(crate) fn start(folder: &'a Path, time_limit: Duration, bar: &'a ProgressBar) -> Self {
        Self { folder, began: Instant::now(), time_limit, bar, unwritten: OnceCell::new() }
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.began.elapsed())
    }

    pub(super) fn time_to_search(&self) -> Duration {
        self.time_left().saturating_sub(self.time_limit.mul_f64(REPLAY_SHARE))
    }

    /// Keeps the error, if there is one, for [`Self::unwritten`].
    pub(crate) fn written<T>(&self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.unwritten.get_or_init(|| error)).ok()
    }

    pub(crate) fn unwritten(&self) -> Option<&Error> {
        self.unwritten.get()
    }

    /// Where the search for `aim`, or one shard of it, waits between runs.
    pub(crate) fn progress_path(&self, aim: &Aim, shard: Option<Shard>) -> PathBuf {
        let kind = shard.map_or("progress".into(), |shard| format!("part-{}-of-{}", shard.index, shard.count));
        self.folder.join(format!("{}.{kind}.json", aim.stem()))
    }

    /// Searches for a tree, or for one shard's branches of it. The whole search takes up all shards' parts.
    pub(crate) fn reach(&self, aim: &Aim, shard: Option<Shard>) -> Result<Attempt, Error> {
        let path = self.progress_path(aim, shard);
        let mut progress = Progress::read(&path, aim.servants)?;
        progress.tree_for(aim, &path)?;
        aim.proposal(Tree::default()).spare_edits(self.folder)?;
        match shard {
            // A shard has nothing to show but its file, so it does not start where that cannot be written.
            Some(_) => progress.save(&path)?,
            None => self.gather_parts(aim, &mut progress)?,
        }
        self.run(Work { aim, shard, most_characters: MOST_CHARACTERS, progress: &mut progress, path: &path })
    }

    /// Writes the claim file and the certificate, whose path it gives, and removes the unfinished search.
    pub(crate) fn publish(&self, aim: &Aim, replayed: &Replayed) -> Option<PathBuf> {
        let certificate =
            self.written(replayed.proposal.spare_edits(self.folder).and_then(|()| replayed.write(self.folder)))?;
        // A file that stays behind does no harm.
        let _ = std::fs::remove_file(self.progress_path(aim, None));
        Some(certificate)
    }

    /// Takes each branch from the file that has got furthest with it.
    fn gather_parts(&self, aim: &Aim, progress: &mut Progress) -> Result<(), Error> {
        if !self.folder.is_dir() {
            return Ok(());
        }
        let prefix = format!("{}.part-", aim.stem());
        for path in files::list(self.folder, |name| name.starts_with(&prefix))? {
            let part = Progress::read(&path, aim.servants)?;
            let Some(tree) = part.tree_for(aim, &path)? else { continue };
            let fresh = || OpenTree { bound: Exact(aim.bound.clone()), tree: tree.clone(), time: Duration::ZERO };
            let whole = &mut progress.open.get_or_insert_with(fresh).tree;
            if whole.trunk != tree.trunk || whole.branches.len() != tree.branches.len() {
                let cause = "its trunk is not that of the other files of this search; run all shards with one version";
                return Err(Error::rejection(&path, cause));
            }
            let advance = |text: &str| (deferrals(text) == 0, text.len());
            for (kept, offered) in whole.branches.iter_mut().zip(&tree.branches) {
                if advance(offered) > advance(kept) {
                    kept.clone_from(offered);
                }
            }
        }
        Ok(())
    }

    /// Searches in stretches, and saves after each, until there is something to say.
    pub(super) fn run(&self, mut work: Work) -> Result<Attempt, Error> {
        let counters = Counters::default();
        loop {
            let attempt = match self.showing(work.aim, &counters, || self.stretch(&mut work, &counters)) {
                Ok(Stage::Planted) => None,
                Ok(Stage::Closed) if work.shard.is_some() => Some(Attempt::ShardClosed),
                Ok(Stage::Closed) => match self.replay(&work)? {
                    replayed if replayed.is_proved() => return Ok(Attempt::Proved(Box::new(replayed))),
                    _ => Some(Attempt::OutOfTime),
                },
                Err(Ending::Survivor(node)) => return Ok(Attempt::Outlived(node)),
                Err(Ending::TooLarge) => return Ok(Attempt::TooLarge),
                Err(Ending::Broken(stop)) if work.progress.open.is_none() => return Ok(Attempt::Hopeless(stop)),
                Err(Ending::Broken(stop)) => return Err(Error::rejection(work.path, stop.reason())),
                Err(Ending::OutOfTime) => self.time_to_search().is_zero().then_some(Attempt::OutOfTime),
            };
            if work.progress.open.is_some() && (attempt.is_some() || self.began.elapsed() >= SAVE_EVERY) {
                self.written(work.progress.save(work.path));
            }
            if let Some(attempt) = attempt {
                return Ok(attempt);
            }
        }
    }

    /// Plants the trunk if there is none, and otherwise grows the branches until it is time to save.
    fn stretch(&self, work: &mut Work, counters: &Counters) -> Result<Stage, Ending> {
        let (goal, began) = (work.aim.goal()?, Instant::now());
        let search_for = |time| Search::new(goal, Deadline::after(time), work.most_characters, counters);
        let Some(open) = &mut work.progress.open else {
            let tree = search_for(self.time_to_search()).plant()?;
            work.progress.open = Some(OpenTree { bound: Exact(work.aim.bound.clone()), tree, time: began.elapsed() });
            return Ok(Stage::Planted);
        };
        let time = self.time_to_search().min(SAVE_EVERY.max(self.began.elapsed() / 5));
        let closed = search_for(time).close(&mut open.tree, |index| work.shard.is_none_or(|shard| shard.has(index)));
        open.time = open.time.saturating_add(began.elapsed());
        closed.map(|()| Stage::Closed)
    }

    fn replay(&self, work: &Work) -> Result<Replayed, Error> {
        let tree = work.progress.open.as_ref().map(|open| open.tree.clone()).unwrap_or_default();
        self.bar.set_message(format!("{}, replaying", work.aim.that()));
        work.aim.proposal(tree).replay(self.time_left(), self.bar)
    }

    /// Keeps the progress bar up to date while `search` runs.
    fn showing<T>(&self, aim: &Aim, counters: &Counters, search: impl FnOnce() -> T) -> T {
        let bar = self.bar;
        if bar.is_hidden() {
            return search();
        }
        let (running, stopped) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                while stopped.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
                    bar.set_message(format!("{}, {} kB of tree", aim.that(), counters.characters.load(Relaxed) / 1000));
                    bar.set_length(counters.branches.load(Relaxed) as u64);
                    bar.set_position(counters.branches_closed.load(Relaxed) as u64);
                }
            });
            let result = search();
            drop(running);
            result
        })
    }
}
