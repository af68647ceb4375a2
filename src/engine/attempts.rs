//! Has the prover search for evidence and the kernel replay it, in at most two attempts.

use crate::input::claim_file::ClaimFile;
use crate::input::stored_trees::StoredTrees;
use crate::kernel::certificate::{Certificate, Pass, Verdict};
use crate::kernel::check::{self, ClaimResult, Clocks, Outcome, Rejection};
use crate::kernel::language::ClaimSet;
use crate::prove::{self, EnclosureSource, Proof};
use std::fmt;

/// How the prover's evidence reaches the kernel.
#[derive(Clone, Copy)]
pub(super) enum Handover<'a> {
    /// As `verify` will see it: written as the JSON of this file's certificate, and read back.
    AsCertificate(&'a ClaimFile),
    /// As it is. `name` begins the ids of the outcomes.
    InMemory { name: &'a str },
}

/// What the kernel found, and from which evidence.
pub(super) struct Replay {
    pub(super) outcomes: Vec<Outcome>,
    pub(super) passes: Vec<Pass>,
    /// The certificate that was handed over, if the verdicts that it records are those found.
    pub(super) json: Option<String>,
}

/// Why the kernel gave no outcomes for the prover's evidence.
pub(super) enum ReplayFailure {
    /// The certificate could not be read back, as when it is over the limit on size.
    Unreadable(serde_json::Error),
    Rejected(Rejection),
}

impl fmt::Display for ReplayFailure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::Rejected(rejection) => rejection.fmt(f),
        }
    }
}

/// Gives an outcome for each claim. If the kernel refuses the prover's evidence, the claims are
/// replayed without any, so this fails only if even that is refused.
pub(super) fn prove_and_replay(
    claim_set: &ClaimSet,
    handover: Handover,
    stored: &StoredTrees,
    digits: u32,
    clocks: &mut Clocks,
) -> Result<Replay, ReplayFailure> {
    let mut attempts = Attempts {
        claim_set,
        handover,
        stored,
        digits,
        clocks,
    };
    attempts
        .best()
        .or_else(|failure| attempts.without_evidence(&failure))
}

/// What the attempts at one claim set share. A later one has only the time left on the `clocks`.
struct Attempts<'a> {
    claim_set: &'a ClaimSet,
    handover: Handover<'a>,
    stored: &'a StoredTrees,
    digits: u32,
    clocks: &'a mut Clocks,
}

/// The result of one attempt.
struct Attempted {
    replay: Replay,
    is_worth_retrying: bool,
}

impl Attempts<'_> {
    /// First the prover goes by its own enclosures, which is faster. If the kernel refuses that
    /// evidence, or shows less than was expected, the prover tries again with the kernel's.
    fn best(&mut self) -> Result<Replay, ReplayFailure> {
        let Ok(first) = self.attempt(EnclosureSource::Prover) else {
            return Ok(self.attempt(EnclosureSource::Kernel)?.replay);
        };
        if !first.is_worth_retrying {
            return Ok(first.replay);
        }
        let second = self.attempt(EnclosureSource::Kernel)?;
        // The second attempt may have run out of time.
        if has_lost_a_verdict(&first.replay, &second.replay) {
            Ok(first.replay)
        } else {
            Ok(second.replay)
        }
    }

    /// Proves and replays once. A claim that is not settled gets the prover's reason, if any.
    fn attempt(&mut self, source: EnclosureSource) -> Result<Attempted, ReplayFailure> {
        let digits = self.digits;
        let Proof {
            passes,
            expected,
            shortages,
        } = prove::prove(self.claim_set, self.stored, digits, self.clocks, source);
        let verdicts = expected.iter().map(|result| result.verdict).collect();
        let mut replay = self.replay(passes, verdicts)?;

        let mut is_worth_retrying = false;
        for ((outcome, expected), shortage) in
            replay.outcomes.iter_mut().zip(expected).zip(shortages)
        {
            if prove::is_settled(outcome.result(), digits) {
                continue;
            }
            is_worth_retrying |= may_gain_from_retry(outcome, &expected, digits);
            if let Some(reason) = shortage.or(provers_doubt(outcome, expected, digits)) {
                outcome.explain(reason);
            }
        }
        Ok(Attempted {
            replay,
            is_worth_retrying,
        })
    }

    /// Replays no evidence, which leaves every claim undecided, with the `failure` as its reason.
    fn without_evidence(&mut self, failure: &ReplayFailure) -> Result<Replay, ReplayFailure> {
        let undecided = vec![Verdict::Undecided; self.claim_set.claims.len()];
        let mut replay = self.replay(Vec::new(), undecided)?;
        for outcome in &mut replay.outcomes {
            outcome.explain(format!("the kernel refused the evidence: {failure}"));
        }
        Ok(replay)
    }

    /// Hands the passes to the kernel. A certificate records the `expected` verdicts.
    fn replay(
        &mut self,
        passes: Vec<Pass>,
        expected: Vec<Verdict>,
    ) -> Result<Replay, ReplayFailure> {
        let (name, passes, json) = match self.handover {
            Handover::InMemory { name } => (name, passes, None),
            Handover::AsCertificate(file) => {
                let verdicts = expected.clone();
                let json =
                    prove::to_json(&prove::certificate(file, self.claim_set, verdicts, passes));
                let read_back = Certificate::read(&json).map_err(ReplayFailure::Unreadable)?;
                (&file.stem[..], read_back.passes, Some(json))
            }
        };
        let outcomes = check::replay(name, self.claim_set, &passes, self.digits, self.clocks)
            .map_err(ReplayFailure::Rejected)?;
        let is_as_expected = outcomes.iter().map(Outcome::verdict).eq(expected);
        Ok(Replay {
            outcomes,
            passes,
            json: json.filter(|_| is_as_expected),
        })
    }
}

/// For a claim that the kernel has not settled: whether a second attempt might.
fn may_gain_from_retry(outcome: &Outcome, expected: &ClaimResult, digits: u32) -> bool {
    // The prover only assumes a polygon search, so a second attempt would end as the first did.
    prove::is_settled(expected, digits)
        && !outcome.result().is_out_of_time
        && !outcome.claim().assertion.is_by_polygon()
}

/// The prover's reason for not settling a claim, if the kernel had time and left it undecided too.
fn provers_doubt(outcome: &Outcome, expected: ClaimResult, digits: u32) -> Option<String> {
    let is_shared = outcome.verdict() == Verdict::Undecided
        && !outcome.result().is_out_of_time
        && !prove::is_settled(&expected, digits);
    expected.reason.filter(|_| is_shared)
}

/// Whether the `second` replay leaves a claim undecided that the `first` has decided.
fn has_lost_a_verdict(first: &Replay, second: &Replay) -> bool {
    let is_undecided = |outcome: &Outcome| outcome.verdict() == Verdict::Undecided;
    std::iter::zip(&first.outcomes, &second.outcomes)
        .any(|(first, second)| is_undecided(second) && !is_undecided(first))
}
