//! `verify --shard` and `merge`: one polygon search or tree, spread over many processes.

use super::{Common, ExpectedValue, Status, progress_bar, warn};
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::Verdict;
use crate::lower::shard::{Shard, SplitCertificate};
use crate::report::{Row, inert, json, terminal};
use clap::Args;
use serde_json::json;
use std::path::{Path, PathBuf};

const ON_TRUST: &str = "Taken on trust: that each receipt was written by this program on a sound \
                        machine, and not edited. The merge repeats none of their searches; \
                        `certify verify` without --shard does.";
/// Of the shards still to run, this many are named in a message.
const MOST_NAMED: usize = 20;

#[derive(Args)]
pub(super) struct Merge {
    /// The certificate whose shards were run
    certificate: PathBuf,
    /// Receipts, or folders of them [default: the certificate's folder]
    receipts: Vec<PathBuf>,
}

pub(super) fn parse(text: &str) -> Result<Shard, ExpectedValue> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    let shard = numbers
        .map(|(index, count)| Shard { index, count })
        .filter(|shard| shard.is_valid());
    shard.ok_or(ExpectedValue::Shard)
}

pub(super) fn verify(
    paths: &[PathBuf],
    shard: Shard,
    out: Option<&Path>,
    common: &Common,
) -> Result<Status, Error> {
    let [certificate] = paths else {
        return Err(Error::new("verify", "--shard takes one certificate"));
    };
    let split = SplitCertificate::read(certificate, &common.options())?;
    common.warnings.note(split.rest.warnings());
    let name = format!(
        "{}{}-of-{}.json",
        split.receipt_prefix(),
        shard.index,
        shard.count
    );
    let path = out.unwrap_or(files::folder_of(certificate)).join(name);
    let (receipt, unfinished) = split.run(shard, &path, &progress_bar())?;
    let document = || {
        let (path, is_finished) = (path.display().to_string(), unfinished.is_none());
        json!({
            "shard": shard,
            "finished": is_finished,
            "searches": receipt.searches,
            "receipt": path,
        })
    };
    common.print(document, || {
        let lines = receipt
            .searches
            .iter()
            .map(|(key, progress)| match progress.cases {
                0 => format!(
                    "shard {shard} of `{key}`: finished, as the search is too small to leave \
                     it a case."
                ),
                cases => format!(
                    "shard {shard} of `{key}`: {} of {cases} cases exhausted.",
                    progress.exhausted
                ),
            });
        let closing = format!(
            "The receipt is {}. A shard proves nothing until `certify merge`.",
            path.display()
        );
        lines
            .chain([closing])
            .map(|line| inert(&line) + "\n")
            .collect()
    })?;
    let Some(reason) = unfinished else {
        return Ok(Status::Success);
    };
    warn(&format!(
        "undecided: {}. The same command goes on from the receipt.",
        inert(&reason)
    ));
    Ok(Status::Undecided)
}

impl Merge {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let split = SplitCertificate::read(&self.certificate, &common.options())?;
        common.warnings.note(split.rest.warnings());
        let beside = [files::folder_of(&self.certificate).to_owned()];
        let places = if self.receipts.is_empty() {
            &beside[..]
        } else {
            &self.receipts
        };
        let found = places
            .iter()
            .map(|place| files::list(place, |name| name.starts_with(&split.receipt_prefix())));
        let (shards, to_do) = split.merge(&found.collect::<Result<Vec<_>, _>>()?.concat())?;

        let certificate = self.certificate.display().to_string();
        let rows = Row::all(&split.rest, &certificate).into_iter();
        let (merged, replayed): (Vec<_>, Vec<_>) =
            rows.partition(|row| split.is_split(row.outcome.claim()));
        // Not "proved": that word is for what the kernel has seen in this run.
        let standing = if to_do.is_empty() {
            "exhausted"
        } else {
            "incomplete"
        };
        let document = || {
            let claim =
                |row: &Row| json!({ "id": row.outcome.id(), "statement": row.outcome.statement() });
            json!({
                "merged": merged.iter().map(claim).collect::<Vec<_>>(),
                "search": standing,
                "shards": shards,
                "to_do": to_do,
                "on_trust": ON_TRUST,
                "claims": replayed.iter().map(json::claim).collect::<Vec<_>>(),
            })
        };
        common.print(document, || {
            let line = |row: &Row| {
                format!(
                    "  {}  {standing}  {}",
                    row.outcome.id(),
                    row.outcome.statement()
                )
            };
            let lines: String = merged.iter().map(|row| inert(&line(row)) + "\n").collect();
            let closing =
                format!("All {shards} shards are here, once each and finished.\n{ON_TRUST}\n");
            terminal::claims(&replayed) + &lines + if to_do.is_empty() { &closing } else { "" }
        })?;
        to_do
            .iter()
            .take(MOST_NAMED)
            .for_each(|task| warn(&format!("undecided: {}", inert(task))));
        if to_do.len() > MOST_NAMED {
            warn(&format!(
                "and {} more, which --json lists",
                to_do.len() - MOST_NAMED
            ));
        }
        let is_open = !to_do.is_empty()
            || replayed
                .iter()
                .any(|row| row.outcome.verdict() == Verdict::Undecided);
        Ok(if is_open {
            Status::Undecided
        } else {
            Status::Success
        })
    }
}
