//! Splits a certificate's polygon searches between machines. Each shard leaves a receipt, and a
//! merge believes the receipts: it checks that they fit together, not that they are true.

mod receipt;

pub(crate) use receipt::{MOST_SHARDS, Shard};

use crate::certificate::Verdict;
use crate::check::polygon::{self, Case, Failure, Game};
use crate::enclosure::{Deadline, Stop};
use crate::engine::{self, Checked, Options};
use crate::error::Error;
use crate::statement::{Claim, Statement};
use crate::{files, limits};
use indicatif::ProgressBar;
use receipt::{Progress, Receipt};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const SAVE_EVERY: Duration = Duration::from_secs(2);
const CASES_PER_THREAD: usize = 32;

/// A certificate with everything replayed but its polygon searches.
pub(crate) struct Split {
    path: PathBuf,
    /// Here the polygon claims are undecided.
    pub(crate) rest: Checked,
    /// The verdicts that the certificate records.
    said: BTreeMap<String, Verdict>,
}

impl Split {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self, Error> {
        let json = files::read(path, limits::CERTIFICATE_BYTES)?.text;
        let mut certificate = engine::read_certificate(path, &json)?;
        let said = certificate.verdicts.clone();
        // A mistake in the statement is reported by the replay below.
        let claims = Statement::read(&certificate.source()).unwrap_or_default().claims;
        for claim in claims.iter().filter(|claim| claim.assertion.is_by_polygon()) {
            certificate.verdicts.entry(claim.key.clone()).and_modify(|verdict| *verdict = Verdict::Undecided);
            certificate.passes.iter_mut().for_each(|pass| pass.claims.retain(|key| *key != claim.key));
        }
        let rest = engine::verify_read(path, certificate, json, options)?;
        let split = Self { path: path.into(), rest, said };
        if split.claims().next().is_none() {
            return Err(Error::new(path, "no claim in it is by the polygon argument, so it has no shards"));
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
        format!("{}.shard-", name.strip_suffix(files::CERTIFICATE_SUFFIX).unwrap_or(&name))
    }

    fn game(&self, claim: &Claim, time_limit: Duration) -> Result<Game, Error> {
        polygon::game_for(&self.rest.statement, claim, Deadline::after(time_limit)).map_err(|stop| {
            let cause = format!("`{}` cannot be split: {}", claim.key, stop.reason());
            let advice = "shards need a plausible bound without sup, inf, root or cost";
            Error::new(&self.path, format!("{cause} ({advice})"))
        })
    }

    fn receipt(&self, path: &Path) -> Result<Receipt, Error> {
        Receipt::read(path, &self.rest.certificate.statement, &self.path)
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
        let mut receipt =
            if path.exists() { self.receipt(path)? } else { Receipt::new(&self.rest.certificate.statement, shard) };
        if receipt.shard != shard {
            return Err(Error::rejection(path, &format!("it is the receipt of shard {}, not {shard}", receipt.shard)));
        }
        let mut unfinished = None;
        for claim in self.claims() {
            let game = self.game(claim, time_limit)?;
            let cases: Vec<Case> = shard.select(game.cases()).collect();
            let Some(failure) = resume(&game, &cases, &claim.key, &mut receipt, path, bar)? else { continue };
            let is_forged = matches!(failure, Failure::Survivor(_)) && self.said[&claim.key] == Verdict::Proved;
            let reason = Stop::from(failure).within(&claim.key).reason().to_owned();
            if is_forged {
                return Err(Error::rejection(
                    &self.path,
                    &format!("it calls `{}` proved, but for {reason}", claim.text),
                ));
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
                let cause = format!("it is shard {shard}, but {} is one of {expected}", first.display());
                return Err(Error::rejection(path, &cause));
            }
            if let Some(other) = seen.insert(shard.index, path) {
                return Err(Error::rejection(
                    path,
                    &format!("shard {shard} is repeated: {} is it too", other.display()),
                ));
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
        match game.exhaust_cases(batch.to_vec(), || bar.inc(1)) {
            Ok(()) => progress.exhausted += batch.len(),
            Err(stopped) => failure = Some(stopped),
        }
    }
    receipt.save(path).map(|()| failure)
}
