//! `lower-bound` by insertion.

use crate::cli::optimize::{Output, improve};
use crate::cli::{Common, Status, progress_bar, warn};
use crate::input::error::Error;
use crate::input::interrupts;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::Deadline;
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::lower::certified::Replayed;
use crate::lower::insertion::{Aim, SearchEnding, Session};
use crate::lower::shard::Shard;
use crate::optimize::{self, OptimizeRequest};
use crate::prove::insertion::{OUTLIVED, TOO_LARGE, outline};
use crate::report::inert;
use rug::Rational;
use serde_json::json;
use std::path::{Path, PathBuf};

/// What `optimize` may give up for a shorter file.
const TOLERANCE: f64 = 1e-5;

pub(super) fn run(
    servants: usize,
    at_least: Option<Rational>,
    shard: Option<Shard>,
    folder: &Path,
    common: &Common,
) -> Result<Status, Error> {
    let bar = progress_bar();
    let session = Session::start(folder, common.time_limit, &bar);
    let document = json!({
        "verdict": Verdict::Undecided,
        "by": "insertion",
        "rests_on": ["docs/insertion.md"],
    });
    let output = Output {
        status: Status::Undecided,
        document,
        text: String::new(),
        unwritten: None,
    };
    let mut answer = SearchReport {
        session: &session,
        output,
        outlived: None,
    };
    match at_least {
        Some(bound) => answer.reach(Aim { servants, bound }, shard)?,
        None => answer.climb(servants)?,
    }
    bar.finish_and_clear();
    answer.show_survivor(folder, common);

    let mut output = answer.output;
    output.unwritten = session.unwritten().cloned().or(output.unwritten);
    let reason = output.document["reason"].as_str().map(inert);
    let status = output.print(common)?;
    reason
        .iter()
        .for_each(|reason| warn(&format!("undecided: {reason}")));
    Ok(status)
}

fn why_stopped() -> &'static str {
    if interrupts::is_caught() {
        "the search was interrupted"
    } else {
        Deadline::REASON
    }
}

/// Runs a search, and gathers what there is to say about it.
struct SearchReport<'a> {
    session: &'a Session<'a>,
    output: Output,
    outlived: Option<(Aim, InsertionNode)>,
}

impl SearchReport<'_> {
    fn reach(&mut self, aim: Aim, shard: Option<Shard>) -> Result<(), Error> {
        self.output.document["statement"] = aim.that().into();
        let progress = self.session.progress_path(&aim, shard);
        let attempt = self.session.reach(&aim, shard)?;
        if let Some(shard) = shard {
            self.output.document["shard"] = json!(shard);
            self.output.document["finished"] = matches!(attempt, SearchEnding::ShardClosed).into();
        }
        match attempt {
            SearchEnding::Proved(replayed) => {
                self.proved(&replayed, self.session.publish(&aim, &replayed))
            }
            SearchEnding::ShardClosed => {
                self.output.status = Status::Success;
                self.output.text += "This shard is finished. It proves nothing until the same \
                                     command runs without --shard.\n";
                self.path("progress", "Its part is", Some(progress));
            }
            SearchEnding::Outlived(node) => {
                self.not_proved(&aim, OUTLIVED);
                self.outlived = Some((aim, node));
            }
            SearchEnding::OutOfTime => {
                self.not_proved(&aim, why_stopped());
                self.resumable(Some(progress));
            }
            SearchEnding::TooLarge => self.not_proved(&aim, TOO_LARGE),
            SearchEnding::Hopeless(stop) => self.not_proved(&aim, stop.reason()),
        }
        Ok(())
    }

    fn climb(&mut self, servants: usize) -> Result<(), Error> {
        let climbed = self.session.climb(servants)?;
        match &climbed.best {
            Some(replayed) => self.proved(replayed, climbed.certificate),
            None => self.output.document["reason"] = why_stopped().into(),
        }
        self.resumable(climbed.progress);
        self.outlived = climbed.outlived;
        Ok(())
    }

    fn proved(&mut self, Replayed { outcome, .. }: &Replayed, certificate: Option<PathBuf>) {
        self.output.status = Status::of(outcome.verdict());
        self.output.document["verdict"] = json!(outcome.verdict());
        self.output.document["statement"] = outcome.statement().into();
        self.output.document["lo"] = outcome.lo().into();
        self.output.text += &format!(
            "{}: {}, by insertion\n",
            outcome.verdict(),
            outcome.statement()
        );
        self.path("certificate", "The certificate is", certificate);
    }

    fn not_proved(&mut self, aim: &Aim, reason: &str) {
        self.output.document["reason"] = reason.into();
        self.output.text += &format!("not proved: {}, by insertion\n", aim.that());
    }

    fn resumable(&mut self, progress: Option<PathBuf>) {
        self.path(
            "progress",
            "The same command goes on from",
            progress.filter(|path| path.exists()),
        );
    }

    fn path(&mut self, field: &str, words: &str, path: Option<PathBuf>) {
        let Some(path) = path.map(|path| path.display().to_string()) else {
            return;
        };
        self.output.text += &format!("{words} {}\n", inert(&path));
        self.output.document[field] = path.into();
    }

    /// Shows a case that outlived a bound as a strategy, and has `optimize` finish it if there is
    /// time.
    fn show_survivor(&mut self, folder: &Path, common: &Common) {
        let Some((aim, node)) = self.outlived.take() else {
            return;
        };
        let division = optimize::division_of(&outline(&node));
        let lengths: Vec<String> = division
            .lengths
            .iter()
            .map(|length| format!("{length:.3}"))
            .collect();
        let structure = division.structure.to_string();
        self.output.text += &format!("A case outlives {}. Its outline is\n", aim.that());
        self.output.text += &format!(
            "  {structure}   with arcs of length {}\n",
            lengths.join(" ")
        );
        self.output.document["outline"] = json!({ "structure": structure, "lengths": lengths });

        if self.session.must_stop() {
            return;
        }
        // An earlier strategy may have been edited, so it stays.
        let copies = std::iter::once(String::new()).chain((2..).map(|copy| format!("-{copy}")));
        let mut names =
            copies.map(|copy| folder.join(format!("{}.strategy{copy}.toml", aim.stem())));
        let Some(out) = names.find(|path| !path.exists()) else {
            return;
        };
        let request = OptimizeRequest {
            tune: None,
            frees_paths: true,
            tolerance: TOLERANCE,
        };
        let file = optimize::claim_file(&division);
        let improved = improve(
            &file,
            &request,
            &out,
            self.session.time_left(),
            common,
            |_| String::new(),
        );
        if let Some(best) = self.session.written(improved) {
            self.output.document["strategy"] = best.document;
            self.output.text += &best.text;
            self.output.unwritten = best.unwritten;
        }
    }
}
