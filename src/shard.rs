//! Splits a certificate's polygon searches between machines. Each shard leaves a receipt, and a
//! merge believes the receipts: it checks that they fit together, not that they are true.

use crate::certificate::{Certificate, Verdict};
use crate::check::polygon::{self, Case, Failure, Game};
use crate::enclosure::{Deadline, Stop};
use crate::engine::{self, Checked, Options};
use crate::statement::{Claim, Error};
use crate::{files, limits, prove};
use indicatif::ProgressBar;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const FORMAT: u64 = 1;
/// Another version may number the cases differently.
const PROGRAM: &str = concat!("certify ", env!("CARGO_PKG_VERSION"));
const SAVE_EVERY: Duration = Duration::from_secs(2);
const CASES_PER_THREAD: usize = 32;
pub(crate) const MOST_SHARDS: usize = 10_000;

/// Shard `index` of `count`, from 1, has every `count`-th case from the `index`-th on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Progress {
    /// In this shard.
    pub(crate) cases: usize,
    /// So many of them, from the first, hold no surviving order.
    pub(crate) exhausted: usize,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Receipt {
    format: u64,
    program: String,
    statement: Vec<String>,
    shard: Shard,
    /// By the key of the claim.
    pub(crate) searches: BTreeMap<String, Progress>,
}

/// A certificate with everything replayed but its polygon searches.
pub(crate) struct Split {
    path: PathBuf,
    /// Here the polygon claims are undecided.
    pub(crate) rest: Checked,
    /// The verdicts that the certificate records.
    said: BTreeMap<String, Verdict>,
}

impl Shard {
    pub(crate) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MOST_SHARDS
    }

    fn select<T>(self, cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        cases.into_iter().skip(self.index - 1).step_by(self.count)
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

fn rejection(path: &Path, cause: &str) -> Error {
    Error::rejection(&path.display().to_string(), cause)
}

impl Split {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self, Error> {
        let (name, json) = (path.display().to_string(), files::read(path, limits::CERTIFICATE_BYTES)?);
        let mut certificate =
            Certificate::read(&json).map_err(|(line, column, cause)| Error::new(&name, Some((line, column)), cause))?;
        let statement = crate::statement::Statement::read(&name, &certificate.statement.join("\n"));
        let said = certificate.verdicts.clone();
        let claims = statement.map_err(|error| error.in_statement_of(&name))?.claims;
        for claim in claims.iter().filter(|claim| claim.assertion.is_by_polygon()) {
            certificate.verdicts.entry(claim.key.clone()).and_modify(|verdict| *verdict = Verdict::Undecided);
            certificate.passes.iter_mut().for_each(|pass| pass.claims.retain(|key| *key != claim.key));
        }
        let rest = engine::verify(&prove::to_json(&certificate), options).map_err(|error| error.in_file(path))?;
        let split = Self { path: path.into(), rest, said };
        if split.claims().next().is_none() {
            return Err(Error::new(&name, None, "no claim in it is by the polygon argument, so it has no shards"));
        }
        Ok(split)
    }

    /// The claims whose searches are split.
    pub(crate) fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.rest.statement.claims.iter().filter(|claim| claim.assertion.is_by_polygon())
    }

    /// How the names of this certificate's receipts begin.
    pub(crate) fn receipt_prefix(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        format!("{}.shard-", name.strip_suffix(".cert.json").unwrap_or(&name))
    }

    fn game(&self, claim: &Claim, time_limit: Duration) -> Result<Game, Error> {
        polygon::game_for(&self.rest.statement, claim, Deadline::after(time_limit)).map_err(|stop| {
            let cause = format!("`{}` cannot be split: {}", claim.key, stop.reason());
            let advice = "shards need a plausible bound without sup, inf, root or cost";
            Error::new(&self.path.display().to_string(), None, format!("{cause} ({advice})"))
        })
    }

    /// Reads a receipt that must be for this statement.
    fn receipt(&self, path: &Path) -> Result<Receipt, Error> {
        let malformed = |place, cause: String| Error::new(&path.display().to_string(), Some(place), cause);
        let receipt: Receipt =
            serde_json::from_str(&files::read(path, limits::CERTIFICATE_BYTES)?).map_err(|error| {
                let cause: String = error.to_string().chars().take(300).collect();
                malformed((error.line().max(1), error.column().max(1)), format!("not a shard's receipt: {cause}"))
            })?;
        if receipt.format != FORMAT {
            return Err(malformed((1, 1), format!("unknown receipt format {}; this reads {FORMAT}", receipt.format)));
        }
        let cause = if receipt.statement != self.rest.certificate.statement {
            format!("it is from another statement than that of {}", self.path.display())
        } else if receipt.program != PROGRAM {
            format!("it was written by another version than {PROGRAM}")
        } else if !receipt.shard.is_valid() {
            format!("there is no shard {}", receipt.shard)
        } else {
            return Ok(receipt);
        };
        Err(rejection(path, &cause))
    }

    /// Runs a shard, from where the receipt at `path` stops. With the receipt comes the reason,
    /// if the shard is unfinished.
    pub(crate) fn run(
        &self,
        shard: Shard,
        path: &Path,
        time_limit: Duration,
        bar: &ProgressBar,
    ) -> Result<(Receipt, Option<String>), Error> {
        let (statement, searches) = (self.rest.certificate.statement.clone(), BTreeMap::new());
        let mut receipt = match path.exists() {
            true => self.receipt(path)?,
            false => Receipt { format: FORMAT, program: PROGRAM.into(), statement, shard, searches },
        };
        if receipt.shard != shard {
            return Err(rejection(path, &format!("it is the receipt of shard {}, not {shard}", receipt.shard)));
        }
        let mut unfinished = None;
        for claim in self.claims() {
            let game = self.game(claim, time_limit)?;
            let cases: Vec<Case> = shard.select(game.cases()).collect();
            let Some(failure) = resume(&game, &cases, &claim.key, &mut receipt, path, bar)? else { continue };
            let is_forged = matches!(failure, Failure::Survivor(_)) && self.said[&claim.key] == Verdict::Proved;
            let reason = Stop::from(failure).within(&claim.key).reason().to_owned();
            if is_forged {
                return Err(rejection(&self.path, &format!("it calls `{}` proved, but for {reason}", claim.text)));
            }
            unfinished = unfinished.or(Some(reason));
        }
        Ok((receipt, unfinished))
    }

    /// Checks that the receipts are each shard once. Gives the number of shards, and what is still
    /// to do: nothing, if by the receipts every case of every search is exhausted.
    pub(crate) fn merge(&self, paths: &[PathBuf]) -> Result<(usize, Vec<String>), Error> {
        let totals = self.claims().map(|claim| Ok((&claim.key, self.game(claim, Duration::MAX)?.cases().len())));
        let totals: Vec<_> = totals.collect::<Result<_, Error>>()?;
        let (mut seen, mut count, mut to_do) = (BTreeMap::new(), None, Vec::new());
        for path in paths {
            let receipt = self.receipt(path)?;
            let shard = receipt.shard;
            let (expected, first) = *count.get_or_insert((shard.count, path));
            if shard.count != expected {
                return Err(rejection(
                    path,
                    &format!("it is shard {shard}, but {} is one of {expected}", first.display()),
                ));
            }
            if let Some(other) = seen.insert(shard.index, path) {
                return Err(rejection(path, &format!("shard {shard} is repeated: {} is it too", other.display())));
            }
            for &(key, total) in &totals {
                let Progress { cases, exhausted } = receipt.progress(key, shard.select(0..total).count(), path)?;
                if exhausted < cases {
                    to_do.push(format!("shard {shard} is unfinished: {exhausted} of {cases} cases of `{key}`"));
                }
            }
        }
        let Some((count, _)) = count else { return Ok((0, vec!["every shard is missing".into()])) };
        let missing = (1..=count).filter(|index| !seen.contains_key(index));
        to_do.extend(missing.map(|index| format!("shard {} is missing", Shard { index, count })));
        Ok((count, to_do))
    }
}

impl Receipt {
    /// What the receipt at `path` says of a search that has so many `cases` in this shard.
    fn progress(&self, key: &str, cases: usize, path: &Path) -> Result<Progress, Error> {
        match self.searches.get(key).copied().unwrap_or(Progress { cases, exhausted: 0 }) {
            progress if progress.cases == cases && progress.exhausted <= cases => Ok(progress),
            _ => Err(rejection(path, &format!("its counts do not fit the {cases} cases of `{key}` in this shard"))),
        }
    }

    fn save(&self, path: &Path) -> Result<(), Error> {
        files::write(path, &format!("{:#}\n", serde_json::json!(self)))
    }
}

/// Searches the cases that the receipt does not cover yet, saving it on the way and at the end.
fn resume(
    game: &Game,
    cases: &[Case],
    key: &str,
    receipt: &mut Receipt,
    path: &Path,
    bar: &ProgressBar,
) -> Result<Option<Failure>, Error> {
    let mut progress = receipt.progress(key, cases.len(), path)?;
    bar.set_message(key.to_owned());
    bar.set_length(cases.len() as u64);
    bar.set_position(progress.exhausted as u64);
    let mut batches = cases[progress.exhausted..].chunks(CASES_PER_THREAD * rayon::current_num_threads());
    let (mut saved, mut failure) = (None::<Instant>, None);
    loop {
        receipt.searches.insert(key.into(), progress);
        let Some(batch) = batches.next().filter(|_| failure.is_none()) else { break };
        // The first save comes before any work, which a folder that cannot be written would lose.
        if saved.is_none_or(|saved| saved.elapsed() >= SAVE_EVERY) {
            receipt.save(path)?;
            saved = Some(Instant::now());
        }
        match game.exhaust_cases(batch, || bar.inc(1)) {
            Ok(()) => progress.exhausted += batch.len(),
            Err(stopped) => failure = Some(stopped),
        }
    }
    receipt.save(path).map(|()| failure)
}
