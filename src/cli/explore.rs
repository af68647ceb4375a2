//! `explore`: the search over structures.

use super::optimize::{Output, improve, tolerance};
use super::{Common, Status, progress_bar, warn};
use crate::input::error::Error;
use crate::input::kind::FileKind;
use crate::input::spare;
use crate::optimize::{self, CostedDivision, Exploration, ExplorationPlan, OptimizeRequest};
use crate::report::columns::{align, fitted};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use serde_json::json;
use std::path::PathBuf;
use std::time::Instant;

const DIVISIONS_SHOWN: usize = 10;
/// Or one for each robot, if that is more.
const MOST_LISTED_ARCS: usize = 6;

#[derive(Args)]
pub(super) struct Explore {
    /// The number of servants
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=8))]
    servants: usize,
    /// Try every structure with up to this many arcs [default: one for each robot]
    #[arg(long, value_name = "K", value_parser = RangedU64ValueParser::<usize>::new().range(2..=9))]
    arcs: Option<usize>,
    /// Random starts for each of those structures
    #[arg(
        long,
        value_name = "COUNT",
        default_value_t = 10,
        value_parser = clap::value_parser!(u32).range(1..)
    )]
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

impl Explore {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let (servants, arcs) = (self.servants, self.arcs.unwrap_or(self.servants + 1));
        if arcs < servants {
            return Err(Error::new(
                "--arcs",
                format!("{servants} servants need at least {servants} arcs"),
            ));
        }
        let most_arcs = MOST_LISTED_ARCS.max(servants + 1);
        if arcs > most_arcs {
            let cause = format!(
                "there are too many structures to list; with --servants {servants}, the most is \
                 {most_arcs}"
            );
            return Err(Error::new("--arcs", cause));
        }
        self.out
            .iter()
            .try_for_each(|out| spare::other_kinds(out, Some(FileKind::ClaimFile), &[]))?;
        let plan = ExplorationPlan {
            servants,
            arcs,
            starts: self.starts as usize,
            mutations: self.mutations as usize,
            seed: self.seed,
        };
        let began = Instant::now();
        // A quarter of the time is kept for optimizing the best structure.
        let for_exploration = if self.out.is_some() {
            common.time_limit / 4 * 3
        } else {
            common.time_limit
        };
        let exploration = plan.run(began.checked_add(for_exploration), &progress_bar());
        let mut output = output_of(&exploration);
        if !exploration.is_complete {
            warn(
                "undecided: the time limit was reached before the search ended; raise --time-limit",
            );
            output.status = Status::Undecided;
        }
        if let (Some(out), Some(first)) = (&self.out, exploration.shortlist.first()) {
            let request = OptimizeRequest {
                tune: None,
                frees_paths: true,
                tolerance: self.tolerance,
            };
            let time_left = common.time_limit.saturating_sub(began.elapsed());
            let best = improve(
                &optimize::claim_file(&first.division),
                &request,
                out,
                time_left,
                common,
                |_| String::new(),
            )?;
            output.status = output.status.max(best.status);
            output.document["best"] = best.document;
            output.text += &best.text;
            output.unwritten = best.unwritten;
        }
        output.print(common)
    }
}

fn output_of(exploration: &Exploration) -> Output {
    let Exploration {
        shortlist,
        structures,
        descents,
        is_complete,
    } = exploration;
    let heading = format!(
        "{structures} structures listed, {descents} descents. Costs are estimates, not bounds."
    );
    let mut table = vec![
        ["cost", "structure", "lengths of the arcs"]
            .map(String::from)
            .to_vec(),
    ];
    let mut rows = Vec::new();
    for CostedDivision { division, cost } in shortlist.iter().take(DIVISIONS_SHOWN) {
        let lengths: Vec<String> = division
            .lengths
            .iter()
            .map(|length| format!("{length:.3}"))
            .collect();
        let (cost, structure) = (format!("{cost:.5}"), division.structure.to_string());
        table.push(vec![cost.clone(), structure.clone(), lengths.join(" ")]);
        rows.push(json!({ "estimate": cost, "structure": structure, "lengths": lengths }));
    }
    let document = json!({
        "structures": structures,
        "descents": descents,
        "complete": is_complete,
        "leaders": rows,
    });
    let text = fitted(&heading) + &align(&table).concat();
    Output {
        status: Status::Success,
        document,
        text,
        unwritten: None,
    }
}
