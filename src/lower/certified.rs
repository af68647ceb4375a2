//! The way from a search for a lower bound to the kernel's verdict on it.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::{Certificate, Evidence, Pass, Verdict};
use crate::kernel::check::{self, Clocks, Outcome, Watch};
use crate::kernel::enclosure::decimal::written;
use crate::kernel::language::Claim;
use crate::kernel::rules::polygon::Survivor;
use crate::prove;
use indicatif::ProgressBar;
use rug::Rational;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;

const KEY: &str = "bound";
/// A bound is a short decimal, which this precision and these digits hold in full.
pub(super) const BITS: u32 = 63;
const DIGITS: u32 = 12;

/// A claim file with one lower bound, and the hints for it. Nothing in it is certified.
pub(crate) struct Proposal {
    file: ClaimFile,
    passes: Vec<Pass>,
}

/// A proposal, and what the kernel made of it.
pub(crate) struct Replayed {
    pub(crate) proposal: Proposal,
    pub(crate) outcome: Outcome,
    /// The order that kept a polygon search from succeeding.
    pub(crate) survivor: Option<Survivor>,
}

pub(crate) fn claim_text(servants: usize, bound: &Rational) -> String {
    format!("optimum({servants}) >= {}", written(bound))
}

impl Proposal {
    pub(crate) fn new(stem: &str, that: &str, by: &str, evidence: Option<Evidence>) -> Self {
        let file = ClaimFile::new(
            stem,
            &format!("[claims]\n{KEY} = {{ that = \"{that}\", by = \"{by}\" }}\n"),
        );
        let evidence = evidence
            .map(|evidence| (Claim::label(KEY), evidence))
            .into_iter()
            .collect();
        Self {
            file,
            passes: vec![Pass {
                bits: BITS,
                claims: vec![KEY.into()],
                evidence,
            }],
        }
    }

    /// Has the kernel replay the certificate as `verify` would see it.
    pub(crate) fn replay(self, time_limit: Duration, bar: &ProgressBar) -> Result<Replayed, Error> {
        let (path, claim_set) = (&self.file.path, self.file.claim_set()?);
        let certificate = Certificate::read(&self.certificate(Verdict::Undecided)?);
        let certificate =
            certificate.map_err(|error| Error::of_json(path, "a certificate", &error))?;
        let (watch, mut clocks) = (
            ProgressWatch {
                bar,
                survivor: OnceLock::new(),
            },
            Clocks::new(1, time_limit),
        );
        let outcomes = check::replay_watched(
            &certificate.name,
            &claim_set,
            &certificate.passes,
            DIGITS,
            &mut clocks,
            &watch,
        );
        let outcome = outcomes
            .map_err(|rejection| Error::rejection(path, &rejection.to_string()))?
            .remove(0);
        Ok(Replayed {
            proposal: self,
            outcome,
            survivor: watch.survivor.into_inner(),
        })
    }

    /// Writes the claim file and a certificate that records `verdict`, and gives the certificate's
    /// path.
    pub(crate) fn write(&self, folder: &Path, verdict: Verdict) -> Result<PathBuf, Error> {
        let [claims, certificate] = self.paths(folder);
        self.spare_edits(folder)?;
        files::write(&claims, &self.file.text)?;
        files::write(&certificate, &self.certificate(verdict)?)?;
        Ok(certificate)
    }

    /// Fails if writing would replace a claim file that has other text.
    pub(crate) fn spare_edits(&self, folder: &Path) -> Result<(), Error> {
        let [claims, _] = self.paths(folder);
        if claims.is_file() && ClaimFile::open(&claims)?.text != self.file.text {
            return Err(Error::new(
                &claims,
                "this file has other text, and would be replaced; move it, or choose another --out",
            ));
        }
        Ok(())
    }

    /// Those of the claim file and of the certificate.
    pub(crate) fn paths(&self, folder: &Path) -> [PathBuf; 2] {
        [".toml", files::CERTIFICATE_SUFFIX]
            .map(|suffix| folder.join(self.file.stem.clone() + suffix))
    }

    fn certificate(&self, verdict: Verdict) -> Result<String, Error> {
        Ok(prove::to_json(&prove::certificate(
            &self.file,
            &self.file.claim_set()?,
            vec![verdict],
            self.passes.clone(),
        )))
    }
}

impl Replayed {
    pub(crate) fn is_proved(&self) -> bool {
        self.outcome.verdict() == Verdict::Proved
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<PathBuf, Error> {
        self.proposal.write(folder, self.outcome.verdict())
    }
}

struct ProgressWatch<'a> {
    bar: &'a ProgressBar,
    survivor: OnceLock<Survivor>,
}

impl Watch for ProgressWatch<'_> {
    fn cases(&self, count: usize) {
        self.bar.set_position(0);
        self.bar.set_length(count as u64);
    }

    fn case_closed(&self) {
        self.bar.inc(1);
    }

    fn survivor(&self, order: &Survivor) {
        self.survivor.get_or_init(|| Survivor(order.0.clone()));
    }
}
