//! `optimize` and `explore`: the search for better strategies.

use super::lower_bound::progress_bar;
use super::{Common, Status, warn};
use crate::certificate::Verdict;
use crate::check::Outcome;
use crate::optimize::{self, Constant, Failure, Fate, Leader, Optimized, Plan, Request, Survey, Tie};
use crate::report::terminal;
use crate::statement::Error;
use crate::{files, limits};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const LEADERS_SHOWN: usize = 10;

#[derive(Args)]
pub(super) struct Optimize {
    /// A claim file with [robots]
    file: PathBuf,
    /// The claim file to write
    #[arg(long, value_name = "NEW")]
    out: PathBuf,
    /// The constants to tune [default: every plain number in [let]]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    tune: Option<Vec<String>>,
    /// Tune no constant, and change only the paths of the robots that must leave
    #[arg(long, conflicts_with_all = ["tune", "keep_paths"])]
    keep_constants: bool,
    /// Keep every move as written, and change only constants
    #[arg(long)]
    keep_paths: bool,
    /// How much cost to give up for fewer corners and shorter decimals
    #[arg(long, value_name = "COST", default_value = "1e-5", value_parser = tolerance)]
    tolerance: f64,
}

#[derive(Args)]
pub(super) struct Explore {
    /// The number of servants
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=5))]
    servants: usize,
    /// Try every structure with up to this many arcs [default: one for each robot]
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<usize>::new().range(2..=6))]
    arcs: Option<usize>,
    /// Random starts for each of those structures
    #[arg(long, value_name = "COUNT", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    starts: u32,
    /// Then try so many random edits of the best structures
    #[arg(long, value_name = "COUNT", default_value_t = 2000)]
    mutations: u32,
    /// The same seed gives the same search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Optimize the best structure, and write it as a claim file with a proved bound
    #[arg(long, value_name = "NEW")]
    out: Option<PathBuf>,
    /// With --out, how much cost to give up for fewer corners and shorter decimals
    #[arg(long, value_name = "COST", default_value = "1e-5", value_parser = tolerance)]
    tolerance: f64,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (1e-7..=1.0).contains(value)).ok_or("expected a number from 1e-7 to 1")
}

/// What a command prints, in both forms.
struct Output {
    status: Status,
    document: Value,
    text: String,
}

impl Output {
    fn print(self, common: &Common) -> Result<Status, Error> {
        common.print(|| self.document, || self.text).map(|()| self.status)
    }
}

impl Optimize {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let (name, text) = (self.file.display().to_string(), files::read(&self.file, limits::CLAIM_FILE_BYTES)?);
        if files::are_same(&self.out, &self.file) {
            return Err(Error::new(&name, None, "--out names this same file, whose claims and comments would be lost"));
        }
        let tune = if self.keep_constants { Some(Vec::new()) } else { self.tune.clone() };
        let request = Request { tune, frees_paths: !self.keep_paths, tolerance: self.tolerance };
        improve(&name, &text, &request, &self.out, common, text_of)?.print(common)
    }
}

/// Optimizes a claim file's text, and writes the result to `out`.
fn improve(
    name: &str,
    text: &str,
    request: &Request,
    out: &Path,
    common: &Common,
    describe: fn(&Optimized) -> String,
) -> Result<Output, Error> {
    let spinner = ProgressBar::new_spinner().with_message("optimizing").with_finish(ProgressFinish::AndClear);
    spinner.enable_steady_tick(Duration::from_millis(100));
    let result = optimize::optimize(name, text, request, &common.options());
    drop(spinner);
    let optimized = match result {
        Ok(optimized) => optimized,
        Err(Failure::BadInput(error)) => return Err(error),
        Err(Failure::Unproved(verdict, reason)) => {
            let kind = if verdict == Verdict::Undecided { "undecided: " } else { "" };
            warn(&format!("{kind}{}; nothing was written", terminal::inert(&reason)));
            let document = json!({ "verdict": verdict, "improved": false, "reason": reason });
            return Ok(Output { status: Status::of(verdict), document, text: String::new() });
        }
    };
    files::write(out, &optimized.file.text)?;
    let out = out.display().to_string();
    let mut status = Status::Success;
    if optimized.ran_out_of_time && optimized.no_gain.is_some() {
        warn("undecided: the time limit was reached before any gain; raise --time-limit");
        status = Status::Undecided;
    } else if optimized.ran_out_of_time {
        warn("the time limit cut the search short; raise --time-limit for a better or shorter result");
    }
    let proved = format!("proved: {}, in {}\n", optimized.file.claim.statement(), terminal::inert(&out));
    Ok(Output { status, document: document_of(&optimized, &out), text: describe(&optimized) + &proved })
}

fn held_because(tie: Tie) -> &'static str {
    match tie {
        Tie::Idle => "a small change alters no move",
        Tie::Moves => "any change makes a move impossible",
        Tie::Coverage => "any change leaves an arc unsearched; write the neighbouring arcs in terms of it",
    }
}

fn document_of(optimized: &Optimized, out: &str) -> Value {
    let Optimized { before, file, no_gain, constants, corners, ran_out_of_time } = optimized;
    let constant = |Constant { name, fate }: &Constant| match fate {
        Fate::Tuned { from, to } => {
            json!({ "name": name, "state": "tuned", "from": from.to_string(), "to": to.to_string() })
        }
        Fate::Held(tie) => json!({ "name": name, "state": "held", "reason": held_because(*tie) }),
        Fate::Dropped => json!({ "name": name, "state": "dropped" }),
    };
    let mut document = json!({
        "lo": file.claim.lo(), "hi": file.claim.hi(), "verdict": file.claim.verdict(),
        "statement": file.claim.statement(), "improved": no_gain.is_none(),
        "before": { "lo": before.lo(), "hi": before.hi() },
        "constants": constants.iter().map(constant).collect::<Value>(), "corners": corners,
        "time_limit_reached": ran_out_of_time, "file": out,
    });
    if let Some(reason) = no_gain {
        document["reason"] = reason.clone().into();
    }
    document
}

fn enclosure(cost: &Outcome) -> String {
    format!("[{}, {}]", cost.lo().unwrap_or_default(), cost.hi().unwrap_or_default())
}

fn text_of(optimized: &Optimized) -> String {
    let mut text = format!("before  {}\n", enclosure(&optimized.before));
    text += &match &optimized.no_gain {
        Some(reason) => format!("no gain: {}\n", terminal::inert(reason)),
        None => format!("after   {}\n", enclosure(&optimized.file.claim)),
    };
    for Constant { name, fate } in &optimized.constants {
        text += &match fate {
            Fate::Tuned { from, to } => format!("  {name}: {from} -> {to}\n"),
            Fate::Held(tie) => format!("  {name}: held, because {}\n", held_because(*tie)),
            Fate::Dropped => format!("  {name}: dropped, because no move uses it now\n"),
        };
    }
    if optimized.corners > 0 {
        text += &format!("  corners on the freed paths: {}\n", optimized.corners);
    }
    text
}

impl Explore {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let (servants, arcs) = (self.servants, self.arcs.unwrap_or(self.servants + 1));
        if arcs < servants {
            return Err(Error::new("--arcs", None, format!("{servants} servants need at least {servants} arcs")));
        }
        let plan =
            Plan { servants, arcs, starts: self.starts as usize, mutations: self.mutations as usize, seed: self.seed };
        let survey = plan.run(Instant::now().checked_add(common.time_limit), &progress_bar());
        let mut output = output_of(&survey);
        if !survey.is_complete {
            warn("undecided: the time limit was reached before the search ended; raise --time-limit");
            output.status = Status::Undecided;
        }
        if let (Some(out), Some(leader)) = (&self.out, survey.leaders.first()) {
            let request = Request { tune: None, frees_paths: true, tolerance: self.tolerance };
            let best =
                improve("the best structure", &optimize::claim_file(leader), &request, out, common, |_| String::new())?;
            output.status = output.status.max(best.status);
            output.document["best"] = best.document;
            output.text += &best.text;
        }
        output.print(common)
    }
}

fn output_of(survey: &Survey) -> Output {
    let Survey { leaders, structures, descents, is_complete } = survey;
    let mut text = format!("{structures} structures listed, {descents} descents. Costs are estimates, not bounds.\n");
    let mut rows = Vec::new();
    for Leader { layout, cost } in leaders.iter().take(LEADERS_SHOWN) {
        let lengths: Vec<String> = layout.lengths.iter().map(|length| format!("{length:.3}")).collect();
        let (cost, structure) = (format!("{cost:.5}"), layout.structure.to_string());
        text += &format!("  {cost}  {structure:30}  {}\n", lengths.join(" "));
        rows.push(json!({ "estimate": cost, "structure": structure, "lengths": lengths }));
    }
    let document = json!({ "structures": structures, "descents": descents, "complete": is_complete, "leaders": rows });
    Output { status: Status::Success, document, text }
}
