//! One run of a search: it takes up what earlier runs left in a folder, and saves its own work as
//! it goes.

use super::Aim;
use super::progress::{ClimbProgress, OpenSearch};
use crate::input::error::Error;
use crate::input::{files, interrupts};
use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::lower::certified::Replayed;
use crate::lower::shard::Shard;
use crate::prove::insertion::{
    Allowance, Ending, MOST_INSERTIONS, Pause, TreePlan, TreeSearch, WORTH_SCOUTING,
};
use indicatif::{ProgressBar, ProgressStyle};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The plan is saved after this long, or after a fifth of the time so far if that is longer.
const SAVE_EVERY: Duration = Duration::from_secs(5);
const REDRAW_EVERY: Duration = Duration::from_millis(200);
/// The share of the time that is kept for the kernel's replay, and for saving.
const REPLAY_SHARE: f64 = 0.03;

pub(crate) struct Session<'a> {
    pub(super) folder: &'a Path,
    began: Instant,
    time_limit: Duration,
    pub(super) bar: &'a ProgressBar,
    /// The first failure to write a file. The search goes on without it, so that its verdict is not
    /// lost.
    unwritten: OnceCell<Error>,
}

/// How a search for one bound ended.
pub(crate) enum SearchEnding {
    /// With a tree that the kernel has accepted.
    Proved(Box<Replayed>),
    /// A shard has closed all its nodes.
    ShardClosed,
    /// With a case that no more points would close.
    Outlived(InsertionNode),
    /// The time is up, or the run was interrupted.
    OutOfTime,
    TooLarge,
    /// There can be no tree, for this reason.
    Hopeless(Stop),
}

/// A search for one bound, and where it is kept.
pub(super) struct BoundSearch<'a> {
    pub(super) aim: &'a Aim,
    pub(super) shard: Option<Shard>,
    /// The size of plan at which to look for a survivor, and that at which to give up.
    pub(super) scout_at: usize,
    pub(super) most_insertions: usize,
    pub(super) progress: &'a mut ClimbProgress,
    pub(super) path: &'a Path,
}

/// Where a stretch of searching has left off.
enum Stage {
    Paused,
    ShardClosed,
    Written(Tree),
}

impl<'a> Session<'a> {
    /// From now on, the first interrupt only ends the search, as the time limit would.
    pub(crate) fn start(folder: &'a Path, time_limit: Duration, bar: &'a ProgressBar) -> Self {
        interrupts::catch_first();
        Self {
            folder,
            began: Instant::now(),
            time_limit,
            bar,
            unwritten: OnceCell::new(),
        }
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.began.elapsed())
    }

    pub(super) fn time_to_search(&self) -> Duration {
        self.time_left()
            .saturating_sub(self.time_limit.mul_f64(REPLAY_SHARE))
    }

    /// Keeps the error, if there is one, for [`Self::unwritten`].
    pub(crate) fn written<T>(&self, result: Result<T, Error>) -> Option<T> {
        result
            .map_err(|error| self.unwritten.get_or_init(|| error))
            .ok()
    }

    pub(crate) fn unwritten(&self) -> Option<&Error> {
        self.unwritten.get()
    }

    /// Where the search for `aim`, or one shard of it, waits between runs.
    pub(crate) fn progress_path(&self, aim: &Aim, shard: Option<Shard>) -> PathBuf {
        let kind = shard.map_or("progress".into(), |shard| {
            format!("part-{}-of-{}", shard.index, shard.count)
        });
        self.folder.join(format!("{}.{kind}.json", aim.stem()))
    }

    /// Searches for a tree, or for one shard's part of it. The whole search takes up all shards'
    /// parts.
    pub(crate) fn reach(&self, aim: &Aim, shard: Option<Shard>) -> Result<SearchEnding, Error> {
        let path = &self.progress_path(aim, shard);
        let stored = ClimbProgress::of_search(path, aim, shard)?;
        let progress = &mut if shard.is_some() {
            stored
        } else {
            stored.with_all_left_open()
        };
        aim.proposal(Tree::default()).spare_edits(self.folder)?;
        match shard {
            // A shard has nothing to show but its file, so it does not start where that cannot be
            // written.
            Some(_) => progress.save(path)?,
            None => self.gather_parts(aim, progress)?,
        }
        self.run(BoundSearch {
            aim,
            shard,
            scout_at: WORTH_SCOUTING,
            most_insertions: MOST_INSERTIONS,
            progress,
            path,
        })
    }

    /// Writes the claim file and the certificate, whose path it gives, and removes the unfinished
    /// search.
    pub(crate) fn publish(&self, aim: &Aim, replayed: &Replayed) -> Option<PathBuf> {
        let certificate = self.written(replayed.write(self.folder))?;
        // A file that stays behind does no harm.
        let _ = std::fs::remove_file(self.progress_path(aim, None));
        Some(certificate)
    }

    /// Joins the plans of all shards to that of the whole search. What none of them has closed
    /// stays open.
    fn gather_parts(&self, aim: &Aim, progress: &mut ClimbProgress) -> Result<(), Error> {
        if !self.folder.is_dir() {
            return Ok(());
        }
        let prefix = format!("{}.part-", aim.stem());
        for path in files::list(self.folder, |name| name.starts_with(&prefix))? {
            let Some(part) = ClimbProgress::of_search(&path, aim, None)?.open else {
                continue;
            };
            let whole = progress
                .open
                .get_or_insert_with(|| OpenSearch::new(aim.bound.clone(), TreePlan::Open));
            whole.plan = std::mem::take(&mut whole.plan).joined(part.plan);
            whole.is_scouted |= part.is_scouted;
        }
        Ok(())
    }

    /// Searches in stretches, and saves after each, until there is something to say.
    pub(super) fn run(&self, mut work: BoundSearch) -> Result<SearchEnding, Error> {
        let insertions = AtomicUsize::default();
        loop {
            let attempt = match self.showing(work.aim, &insertions, || {
                self.stretch(&mut work, &insertions)
            }) {
                Ok(Stage::Paused) => None,
                Ok(Stage::ShardClosed) => Some(SearchEnding::ShardClosed),
                Ok(Stage::Written(tree)) => match self.replay(work.aim, tree)? {
                    replayed if replayed.is_proved() => {
                        return Ok(SearchEnding::Proved(Box::new(replayed)));
                    }
                    _ => Some(SearchEnding::OutOfTime),
                },
                Err(Ending::Survivor(node)) => return Ok(SearchEnding::Outlived(node)),
                Err(Ending::TooLarge) => return Ok(SearchEnding::TooLarge),
                Err(Ending::Broken(stop)) => return Ok(SearchEnding::Hopeless(stop)),
                Err(Ending::OutOfTime) => self.must_stop().then_some(SearchEnding::OutOfTime),
            };
            if work.progress.open.is_some()
                && (attempt.is_some() || self.began.elapsed() >= SAVE_EVERY)
            {
                self.written(work.progress.save(work.path));
            }
            if let Some(attempt) = attempt {
                return Ok(attempt);
            }
        }
    }

    pub(crate) fn must_stop(&self) -> bool {
        interrupts::is_caught() || self.time_to_search().is_zero()
    }

    /// Does the next thing that the search needs, and adds the time to its account.
    fn stretch(&self, work: &mut BoundSearch, insertions: &AtomicUsize) -> Result<Stage, Ending> {
        let (began, deadline) = (Instant::now(), Deadline::after(self.time_to_search()));
        let search = TreeSearch::new(
            work.aim.goal()?,
            Allowance {
                deadline,
                insertions,
            },
        );
        let mut open = match work.progress.open.take() {
            Some(open) => open,
            None => OpenSearch::new(work.aim.bound.clone(), first_plan(&search, work.shard)?),
        };
        let stage = self.advance(&search, &mut open, work);
        open.time = open.time.saturating_add(began.elapsed());
        work.progress.open = Some(open);
        stage
    }

    /// Sends out the scout, or grows the plan until it is time to save, or writes the tree of a
    /// finished plan.
    fn advance(
        &self,
        search: &TreeSearch,
        open: &mut OpenSearch,
        work: &BoundSearch,
    ) -> Result<Stage, Ending> {
        if open.plan.is_finished() && work.shard.is_none() {
            return search.tree(&open.plan).map(Stage::Written);
        }
        if !open.is_scouted && open.plan.size() >= work.scout_at && open.plan.open_nodes() > 0 {
            search.scout()?;
            open.is_scouted = true;
            return Ok(Stage::Paused);
        }
        let is_scout_due = !open.is_scouted && work.scout_at < work.most_insertions;
        let pause = Pause {
            at: Deadline::after(SAVE_EVERY.max(self.began.elapsed() / 5)),
            after_insertions: if is_scout_due {
                work.scout_at
            } else {
                work.most_insertions
            },
        };
        match search.close(&mut open.plan, pause) {
            Ok(()) if work.shard.is_some() => Ok(Stage::ShardClosed),
            Err(Ending::TooLarge) if is_scout_due => Ok(Stage::Paused),
            closed => closed.map(|()| Stage::Paused),
        }
    }

    fn replay(&self, aim: &Aim, tree: Tree) -> Result<Replayed, Error> {
        self.bar.set_message(format!("{}, replaying", aim.that()));
        aim.proposal(tree).replay(self.time_left(), self.bar)
    }

    /// Shows the size of the plan while `search` runs. There is no bar, since nothing tells how
    /// much is left.
    fn showing<T>(&self, aim: &Aim, insertions: &AtomicUsize, search: impl FnOnce() -> T) -> T {
        let bar = self.bar;
        if bar.is_hidden() {
            return search();
        }
        let usual_style = bar.style();
        bar.set_style(
            ProgressStyle::with_template("{msg}, {elapsed}").expect("the template is valid"),
        );
        let (running, stopped) = mpsc::channel::<()>();
        let result = std::thread::scope(|scope| {
            scope.spawn(move || {
                while stopped.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
                    bar.set_message(format!(
                        "{}, {} insertions",
                        aim.that(),
                        insertions.load(Relaxed)
                    ));
                }
            });
            let result = search();
            drop(running);
            result
        });
        bar.set_style(usual_style);
        result
    }
}

/// A shard begins with its share of the open nodes at the top of the plan.
fn first_plan(search: &TreeSearch, shard: Option<Shard>) -> Result<TreePlan, Ending> {
    let Some(shard) = shard else {
        return Ok(TreePlan::Open);
    };
    let (mut plan, mut indices) = (search.top()?, 0..);
    plan.share_out(&mut || indices.next().is_some_and(|index| shard.has(index)));
    Ok(plan)
}
