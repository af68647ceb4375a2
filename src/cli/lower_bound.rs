//! `lower-bound`: the polygon argument for any number of servants and vertices.

use super::{Common, Status, progress_bar, warn};
use crate::certificate::Verdict;
use crate::enclosure::decimal::{self, written};
use crate::error::Error;
use crate::lower_bound::{Enclosure, Problem};
use crate::prove::polygon::Form;
use crate::report::{inert, json::without_nulls};
use crate::{files, limits};
use clap::Args;
use clap::builder::RangedU64ValueParser;

use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct LowerBound {
    /// The number of servants
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..limits::ROBOTS as u64))]
    servants: usize,
    /// The number of vertices
    #[arg(long, value_name = "M", value_parser = RangedU64ValueParser::<usize>::new().range(3..=limits::VERTICES as u64))]
    polygon: usize,
    /// Use the sharp game, with this share for the queen: a decimal from 0 to 1, or `best`
    #[arg(long, value_parser = share)]
    share: Option<Form>,
    /// Write the claim file and its certificate into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Only propose a bound, and leave its proof to `verify --shard`
    #[arg(long, requires = "out")]
    defer: bool,
}

fn share(text: &str) -> Result<Form, &'static str> {
    match decimal::parse(text, 20) {
        _ if text == "best" => Ok(Form::Tuned),
        Ok(share) if share.value() <= 1 && !text.contains(['e', 'E']) => Ok(Form::Sharp(share.value())),
        _ => Err("expected a short decimal from 0 to 1, or `best`"),
    }
}

impl LowerBound {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let form = self.share.clone().unwrap_or(Form::Plain);
        let problem = Problem { servants: self.servants, vertices: self.polygon, form };
        let enclosure = if self.defer {
            let advice = "the proof was deferred; run `certify verify` on the certificate, with or without --shard";
            Enclosure { shortfall: Some(advice.into()), ..problem.propose(&common.options()) }
        } else {
            problem.enclose(&common.options(), &progress_bar())
        };
        let certificate = self.write(&enclosure)?;
        common.print(|| document(&enclosure, certificate.as_deref()), || text(&enclosure, certificate.as_deref()))?;
        let Some(reason) = &enclosure.shortfall else { return Ok(Status::Success) };
        warn(&format!("undecided: {reason}"));
        Ok(Status::Undecided)
    }

    /// Gives the path of the certificate, if one is wanted.
    fn write(&self, enclosure: &Enclosure) -> Result<Option<String>, Error> {
        let Some(folder) = &self.out else { return Ok(None) };
        let (claim, verdict) = match &enclosure.certified {
            Some(claim) => (claim, Verdict::Proved),
            None => (&enclosure.proposed, Verdict::Undecided),
        };
        let file = claim.claim_file();
        let path = folder.join(file.stem.clone() + files::CERTIFICATE_SUFFIX);
        files::write(&folder.join(file.stem + ".toml"), &file.text)?;
        files::write(&path, &claim.certificate(verdict)?)?;
        Ok(Some(path.display().to_string()))
    }
}

/// The vertices that each robot finds, the queen's first.
fn routes(enclosure: &Enclosure) -> Vec<Vec<usize>> {
    let robots = enclosure.order.iter().map(|step| step.robot).max().unwrap_or_default();
    let route = |robot| enclosure.order.iter().filter(|step| step.robot == robot).map(|step| step.vertex).collect();
    (0..=robots).map(route).collect()
}

fn document(enclosure: &Enclosure, certificate: Option<&str>) -> serde_json::Value {
    let Enclosure { certified, proposed, hi, shortfall, .. } = enclosure;
    without_nulls(json!({
        "lo": certified.as_ref().map(|claim| written(&claim.bound)),
        "hi": written(hi),
        "verdict": if shortfall.is_none() { Verdict::Proved } else { Verdict::Undecided },
        "statement": certified.as_ref().unwrap_or(proposed).that(),
        "by": proposed.by(),
        "routes": routes(enclosure),
        "rests_on": ["docs/polygon.md"],
    "reason": shortfall,
        "certificate": certificate,
    }))
}

fn text(enclosure: &Enclosure, certificate: Option<&str>) -> String {
    let (hi, by) = (written(&enclosure.hi), enclosure.proposed.by());
    let mut text = match &enclosure.certified {
        Some(claim) => format!("[{}, {hi}]\nproved: {}, by {by}\n", written(&claim.bound), claim.that()),
        None => format!("<= {hi}\nnot proved: {}, by {by}\n", enclosure.proposed.that()),
    };
    text += &format!("This polygon gives at most {hi}, because these routes survive:\n");
    for (robot, route) in routes(enclosure).iter().enumerate() {
        let name = if robot == 0 { "queen".into() } else { format!("s{robot}") };
        let vertices: Vec<_> = route.iter().map(usize::to_string).collect();
        text += &format!("  {name:6} {}\n", if route.is_empty() { "finds nothing".into() } else { vertices.join(" ") });
    }
    text + &certificate.map(|path| format!("The certificate is {}\n", inert(path))).unwrap_or_default()
}
