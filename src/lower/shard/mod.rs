//! Splits the replay of a certificate's polygon searches and trees between machines.
//!
//! Reading a [`SplitCertificate`] replays everything else in it. The kernel divides each remaining
//! claim into `Cases`, in the same order on every machine. A [`Shard`] takes every n-th case, has
//! the kernel close them in order, and counts them in a `Receipt`, from which an interrupted run
//! goes on.
//!
//! A merge checks that the receipts are for this certificate, and that they cover every case once.
//! It believes their counts: it checks that they fit together, not that they are true.

mod cases;
mod receipt;

pub(crate) use receipt::{MOST_SHARDS, Shard};

use crate::engine::{self, Checked, Options};
use crate::input::error::{Error, ErrorKind};
use crate::input::files;
use crate::kernel::certificate::{Evidence, Pass, Tree, Verdict};
use crate::kernel::check::reading_deadline;
use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use crate::kernel::language::{Assertion, Claim, ClaimSet};
use crate::kernel::rules::polygon::Survivor;
use cases::Cases;
use indicatif::ProgressBar;
use receipt::{Receipt, ShardProgress};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const SAVE_EVERY: Duration = Duration::from_secs(2);
const CASES_PER_THREAD: usize = 32;

/// A certificate with everything replayed but its polygon searches and its trees.
pub(crate) struct SplitCertificate {
    path: PathBuf,
    /// Here the claims that are split are undecided.
    pub(crate) rest: Checked,
    /// The verdicts that the certificate records.
    said: BTreeMap<String, Verdict>,
    /// By the key of the claim.
    trees: BTreeMap<String, Tree>,
}

impl SplitCertificate {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self, Error> {
        let (mut certificate, json) = engine::open_certificate(path)?;
        let said = certificate.verdicts.clone();
        // A mistake in the claim file is reported by the replay below.
        let began = Instant::now();
        let claim_set = ClaimSet::read(&certificate.source(), reading_deadline(options.time_limit));
        let claims = claim_set.unwrap_or_default().claims;
        let options = &options.with_time_limit(options.time_limit.saturating_sub(began.elapsed()));
        let trees: BTreeMap<String, Tree> = claims
            .iter()
            // An exhausted search stands for a claim that holds, so a tree that refutes its claim
            // is replayed whole.
            .filter(|claim| !matches!(claim.assertion, Assertion::Attainable { .. }))
            .filter_map(|claim| {
                Some((
                    claim.key.clone(),
                    take_tree(&mut certificate.passes, claim)?,
                ))
            })
            .collect();
        for claim in claims
            .iter()
            .filter(|claim| claim.assertion.is_by_polygon() || trees.contains_key(&claim.key))
        {
            certificate
                .verdicts
                .entry(claim.key.clone())
                .and_modify(|verdict| *verdict = Verdict::Undecided);
            certificate
                .passes
                .iter_mut()
                .for_each(|pass| pass.claims.retain(|key| *key != claim.key));
        }
        let rest = engine::verify_read(path, certificate, json, options)?;
        let split = Self {
            path: path.into(),
            rest,
            said,
            trees,
        };
        let is_open_to_proof =
            |claim: &&Claim| matches!(split.said[&claim.key], Verdict::Proved | Verdict::Undecided);
        if let Some(Claim { key, text, .. }) = split.claims().find(|claim| !is_open_to_proof(claim))
        {
            let said = split.said[key];
            return Err(Error::rejection(
                path,
                &format!("it calls `{text}` {said}, which no search can show"),
            ));
        }
        if split.claims().next().is_none() {
            return Err(Error::new(
                path,
                "no claim in it is by the polygon argument or is a lower bound with a tree, so it \
                 has no shards",
            ));
        }
        Ok(split)
    }

    /// The claims whose searches are split.
    pub(crate) fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.rest
            .claim_set
            .claims
            .iter()
            .filter(|claim| self.is_split(claim))
    }

    pub(crate) fn is_split(&self, claim: &Claim) -> bool {
        claim.assertion.is_by_polygon() || self.trees.contains_key(&claim.key)
    }

    /// How the names of this certificate's receipts begin.
    pub(crate) fn receipt_prefix(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        format!(
            "{}.shard-",
            name.strip_suffix(files::CERTIFICATE_SUFFIX)
                .unwrap_or(&name)
        )
    }

    fn cases(&self, claim: &Claim, time_limit: Duration) -> Result<Cases<'_>, Error> {
        Cases::of(
            &self.rest.claim_set,
            claim,
            self.trees.get(&claim.key),
            Deadline::after(time_limit),
        )
        .map_err(|stop| {
            match stop.kind() {
                StopKind::Rejected => return Error::rejection(&self.path, stop.reason()),
                StopKind::OutOfTime => {
                    return Error {
                        kind: ErrorKind::OutOfTime,
                        ..Error::new(&self.path, stop.reason())
                    };
                }
                _ => {}
            }
            let cause = format!("`{}` cannot be split: {}", claim.key, stop.reason());
            let advice = "shards need a plausible bound without sup, inf, root or cost";
            Error::new(&self.path, format!("{cause} ({advice})"))
        })
    }

    fn receipt(&self, path: &Path) -> Result<Receipt, Error> {
        Receipt::read(path, &self.rest.certificate.claim_file, &self.path)
    }

    /// Runs a shard, from where the receipt at `path` stops. With the receipt comes the reason,
    /// if the shard is unfinished.
    pub(crate) fn run(
        &self,
        shard: Shard,
        path: &Path,
        bar: &ProgressBar,
    ) -> Result<(Receipt, Option<String>), Error> {
        let mut receipt = if path.exists() {
            self.receipt(path)?
        } else {
            Receipt::new(&self.rest.certificate.claim_file, shard)
        };
        if receipt.shard != shard {
            return Err(Error::rejection(
                path,
                &format!("it is the receipt of shard {}, not {shard}", receipt.shard),
            ));
        }
        let mut unfinished = None;
        let claims = self.rest.claim_set.claims.iter().enumerate();
        for (index, claim) in claims.filter(|(_, claim)| self.is_split(claim)) {
            let cases = self.cases(claim, self.rest.clocks.left(index))?;
            let Some(ending) = resume(&cases, &claim.key, &mut receipt, path, bar)? else {
                continue;
            };
            let is_unsound = ending
                .as_ref()
                .err()
                .is_none_or(|stop| stop.kind() == StopKind::Rejected);
            let is_forged = is_unsound && self.said[&claim.key] == Verdict::Proved;
            let reason = ending
                .map_or_else(|stop| stop, Stop::from)
                .within(&claim.key)
                .reason()
                .to_owned();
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
        let mut cases_by_key = Vec::new();
        for (index, claim) in self
            .rest
            .claim_set
            .claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| self.is_split(claim))
        {
            // A polygon's cases are listed in a moment, but a trunk may be of any length.
            let time_limit = if claim.assertion.is_by_polygon() {
                Duration::MAX
            } else {
                self.rest.clocks.left(index)
            };
            cases_by_key.push((&claim.key, self.cases(claim, time_limit)?));
        }
        let (mut seen, mut count, mut to_do) = (BTreeMap::new(), None, Vec::new());
        for path in paths {
            let receipt = self.receipt(path)?;
            let shard = receipt.shard;
            let (expected, first) = *count.get_or_insert((shard.count, path));
            if shard.count != expected {
                let cause = format!(
                    "it is shard {shard}, but {} is one of {expected}",
                    first.display()
                );
                return Err(Error::rejection(path, &cause));
            }
            if let Some(other) = seen.insert(shard.index, path) {
                return Err(Error::rejection(
                    path,
                    &format!("shard {shard} is repeated: {} is it too", other.display()),
                ));
            }
            for (key, all) in &cases_by_key {
                let ShardProgress {
                    cases, exhausted, ..
                } = receipt.progress(key, all, path)?;
                if exhausted < cases {
                    to_do.push(format!(
                        "shard {shard} is unfinished: {exhausted} of {cases} cases of `{key}`"
                    ));
                }
            }
        }
        let Some((count, _)) = count else {
            return Ok((0, vec!["every shard is missing".into()]));
        };
        let missing = (1..=count).filter(|index| !seen.contains_key(index));
        to_do.extend(missing.map(|index| format!("shard {} is missing", Shard { index, count })));
        Ok((count, to_do))
    }
}

/// Removes a claim's trees from the passes, and gives the last.
fn take_tree(passes: &mut [Pass], claim: &Claim) -> Option<Tree> {
    let (label, mut last) = (Claim::label(&claim.key), None);
    for pass in passes {
        if let Some(Evidence::Insertion(tree)) = pass.evidence.get_mut(&label) {
            last = Some(std::mem::take(tree));
            pass.evidence.remove(&label);
        }
    }
    last
}

/// Searches the cases that the receipt does not cover yet, saving it on the way and at the end.
/// Gives what ended the search early, if anything did: a survivor, or a stop.
fn resume(
    all: &Cases,
    key: &str,
    receipt: &mut Receipt,
    path: &Path,
    bar: &ProgressBar,
) -> Result<Option<Result<Survivor, Stop>>, Error> {
    let mut progress = receipt.progress(key, all, path)?;
    let cases = receipt.shard.indices(all.count());
    bar.set_message(key.to_owned());
    bar.set_length(cases.len() as u64);
    bar.set_position(progress.exhausted as u64);
    let mut batches =
        cases[progress.exhausted..].chunks(CASES_PER_THREAD * rayon::current_num_threads());
    let (mut saved, mut ending) = (None::<Instant>, None);
    loop {
        receipt.searches.insert(key.into(), progress.clone());
        let Some(batch) = batches.next().filter(|_| ending.is_none()) else {
            break;
        };
        // The first save comes before any work, which a folder that cannot be written would lose.
        if saved.is_none_or(|saved| saved.elapsed() >= SAVE_EVERY) {
            receipt.save(path)?;
            saved = Some(Instant::now());
        }
        match all.close(batch, || bar.inc(1)).transpose() {
            None => progress.exhausted += batch.len(),
            early => ending = early,
        }
    }
    receipt.save(path).map(|()| ending)
}
