//! `lower-bound --polygon`.

use crate::cli::{Common, Status, progress_bar, warn};
use crate::input::error::Error;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::decimal::written;
use crate::lower::certified::Replayed;
use crate::lower::polygon::bound::{GameEnclosure, Polygon};
use crate::report::{inert, json};
use serde_json::json;
use std::path::Path;

pub(super) fn run(
    polygon: &Polygon,
    out: Option<&Path>,
    defers: bool,
    common: &Common,
) -> Result<Status, Error> {
    let enclosure = if defers {
        let advice = "the proof was deferred; run `certify verify` on the certificate, with or \
                      without --shard";
        GameEnclosure {
            shortfall: Some(advice.into()),
            ..polygon.propose(&common.options())
        }
    } else {
        polygon.enclose(&common.options(), &progress_bar())?
    };
    let written = out.map(|folder| match &enclosure.certified {
        Some(replayed) => replayed.write(folder),
        None => enclosure
            .proposed
            .proposal()
            .write(folder, Verdict::Undecided),
    });
    let certificate = written
        .iter()
        .flatten()
        .next()
        .map(|path| path.display().to_string());
    let certificate = certificate.as_deref();
    let unwritten = written.and_then(Result::err);
    let status = common.print_despite(
        unwritten,
        || document(&enclosure, certificate),
        || text(&enclosure, certificate),
    )?;
    let Some(reason) = &enclosure.shortfall else {
        return Ok(status);
    };
    warn(&format!("undecided: {reason}"));
    Ok(status.max(Status::Undecided))
}

/// The vertices that each robot finds, the queen's first.
fn routes(enclosure: &GameEnclosure) -> Vec<Vec<usize>> {
    let robots = enclosure
        .order
        .iter()
        .map(|step| step.robot)
        .max()
        .unwrap_or_default();
    let route = |robot| {
        enclosure
            .order
            .iter()
            .filter(|step| step.robot == robot)
            .map(|step| step.vertex)
            .collect()
    };
    (0..=robots).map(route).collect()
}

fn document(enclosure: &GameEnclosure, certificate: Option<&str>) -> serde_json::Value {
    let GameEnclosure {
        certified,
        proposed,
        hi,
        shortfall,
        ..
    } = enclosure;
    let outcome = certified.as_ref().map(|replayed| &replayed.outcome);
    json::without_nulls(json!({
        "lo": outcome.and_then(|outcome| outcome.lo()),
        "hi": written(hi),
        "verdict": outcome
            .filter(|_| shortfall.is_none())
            .map_or(Verdict::Undecided, |outcome| outcome.verdict()),
        "statement": outcome.map_or(proposed.that(), |outcome| outcome.statement().into()),
        "by": proposed.by(),
        "routes": routes(enclosure),
        "rests_on": ["docs/polygon.md"],
        "reason": shortfall,
        "certificate": certificate,
    }))
}

fn text(enclosure: &GameEnclosure, certificate: Option<&str>) -> String {
    let (hi, by) = (written(&enclosure.hi), enclosure.proposed.by());
    let mut text = match &enclosure.certified {
        Some(Replayed { outcome, .. }) => {
            format!(
                "[{}, {hi}]\nproved: {}, by {by}\n",
                outcome.lo().unwrap_or_default(),
                outcome.statement()
            )
        }
        None => format!(
            "<= {hi}\nnot proved: {}, by {by}\n",
            enclosure.proposed.that()
        ),
    };
    text += &format!("This polygon gives at most {hi}, because these routes survive:\n");
    for (robot, route) in routes(enclosure).iter().enumerate() {
        let name = if robot == 0 {
            "queen".into()
        } else {
            format!("s{robot}")
        };
        let vertices: Vec<_> = route.iter().map(usize::to_string).collect();
        text += &format!(
            "  {name:6} {}\n",
            if route.is_empty() {
                "finds nothing".into()
            } else {
                vertices.join(" ")
            }
        );
    }
    text + &certificate
        .map(|path| format!("The certificate is {}\n", inert(path)))
        .unwrap_or_default()
}
