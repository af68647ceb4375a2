//! `verify --shard` and `merge`: one polygon search, spread over many processes.

use super::lower_bound::progress_bar;
use super::{Common, Status, warn};
use crate::certificate::Verdict;
use crate::report::{Row, json, terminal};
use crate::shard::{MOST_SHARDS, Shard, Split};
use crate::statement::Error;
use crate::{bundled, files};
use clap::Args;
use serde_json::json;
use std::path::{Path, PathBuf};

const ON_TRUST: &str = "Taken on trust: that each receipt was written by this program on a sound machine, and not \
                        edited. The merge repeats none of their searches; `certify verify` without --shard does.";
/// Of the shards still to run, so many are named in a message.
const MOST_NAMED: usize = 20;

#[derive(Args)]
pub(super) struct Merge {
    /// The certificate whose shards were run
    certificate: PathBuf,
    /// Receipts, or folders of them [default: the certificate's folder]
    receipts: Vec<PathBuf>,
}

pub(super) fn parse(text: &str) -> Result<Shard, String> {
    let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    let shard = numbers.map(|(index, count)| Shard { index, count }).filter(|shard| shard.is_valid());
    shard.ok_or_else(|| format!("expected I/N with 1 <= I <= N <= {MOST_SHARDS}, such as 3/8"))
}

pub(super) fn verify(paths: &[PathBuf], shard: Shard, out: Option<&Path>, common: &Common) -> Result<Status, Error> {
    let [certificate] = paths else { return Err(Error::new("verify", None, "--shard takes one certificate")) };
    let split = Split::read(certificate, &common.options())?;
    let name = format!("{}{}-of-{}.json", split.receipt_prefix(), shard.index, shard.count);
    let path = out.unwrap_or(files::folder_of(certificate)).join(name);
    let (receipt, unfinished) = split.run(shard, &path, common.time_limit, &progress_bar())?;
    let document = || {
        let (path, is_finished) = (path.display().to_string(), unfinished.is_none());
        json!({ "shard": shard, "finished": is_finished, "searches": receipt.searches, "receipt": path })
    };
    common.print(document, || {
        let lines = receipt.searches.iter().map(|(key, progress)| {
            format!("shard {shard} of `{key}`: {} of {} cases exhausted.", progress.exhausted, progress.cases)
        });
        let closing = format!("The receipt is {}. A shard proves nothing until `certify merge`.", path.display());
        lines.chain([closing]).map(|line| terminal::inert(&line) + "\n").collect()
    })?;
    let Some(reason) = unfinished else { return Ok(Status::Success) };
    warn(&format!("undecided: {}. The same command goes on from the receipt.", terminal::inert(&reason)));
    Ok(Status::Undecided)
}

/// The receipts in a folder whose names begin with `prefix`, or the path itself.
fn receipts_at(path: &Path, prefix: &str) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let names = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<std::ffi::OsString> = names.map_err(|error| files::io_error(path, "read the folder", &error))?;
    names.retain(|name| name.to_string_lossy().starts_with(prefix));
    names.sort_by_cached_key(|name| bundled::natural_order(&name.to_string_lossy()));
    Ok(names.iter().map(|name| path.join(name)).collect())
}

impl Merge {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let split = Split::read(&self.certificate, &common.options())?;
        let beside = [files::folder_of(&self.certificate).to_owned()];
        let places = if self.receipts.is_empty() { &beside[..] } else { &self.receipts };
        let found = places.iter().map(|place| receipts_at(place, &split.receipt_prefix()));
        let (shards, to_do) = split.merge(&found.collect::<Result<Vec<_>, _>>()?.concat())?;

        let (strategy, certificate) = (&split.rest.statement.strategy, &self.certificate.display().to_string());
        let rows = split.rest.claims().iter().map(|outcome| Row { outcome, strategy, certificate });
        let (merged, replayed): (Vec<_>, Vec<_>) = rows.partition(|row| row.outcome.claim().assertion.is_by_polygon());
        // Not "proved": that word is for what the checker has seen in this run.
        let standing = if to_do.is_empty() { "exhausted" } else { "incomplete" };
        let document = || {
            let claim = |row: &Row| json!({ "id": row.outcome.id(), "statement": row.outcome.statement() });
            json!({
                "merged": merged.iter().map(claim).collect::<Vec<_>>(), "search": standing, "shards": shards,
                "to_do": to_do, "on_trust": ON_TRUST, "claims": replayed.iter().map(json::claim).collect::<Vec<_>>(),
            })
        };
        common.print(document, || {
            let line = |row: &Row| format!("  {}  {standing}  {}", row.outcome.id(), row.outcome.statement());
            let lines: String = merged.iter().map(|row| terminal::inert(&line(row)) + "\n").collect();
            let closing = format!("All {shards} shards are here, once each and finished.\n{ON_TRUST}\n");
            terminal::claims(&replayed) + &lines + if to_do.is_empty() { &closing } else { "" }
        })?;
        to_do.iter().take(MOST_NAMED).for_each(|task| warn(&format!("undecided: {}", terminal::inert(task))));
        if to_do.len() > MOST_NAMED {
            warn(&format!("and {} more, which --json lists", to_do.len() - MOST_NAMED));
        }
        let is_open = !to_do.is_empty() || replayed.iter().any(|row| row.outcome.verdict() == Verdict::Undecided);
        Ok(if is_open { Status::Undecided } else { Status::Success })
    }
}
