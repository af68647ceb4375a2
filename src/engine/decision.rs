//! Decides the claims of a claim file, and writes its certificate.

use super::attempts::{Handover, Replay, prove_and_replay};
use super::{Checked, Options, on_own_stack};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::reading::Reading;
use crate::input::stored_trees::StoredTrees;
use crate::kernel::check::Outcome;
use crate::prove;

/// Decides the claims in `text`, a claim file whose stem is `name`.
///
/// # Errors
/// If the text is not a claim file, or has no claims.
pub fn check(name: &str, text: &str, options: &Options) -> Result<Checked, Error> {
    on_own_stack(|| check_file(&ClaimFile::new(name, text), options))
}

pub(crate) fn check_file(file: &ClaimFile, options: &Options) -> Result<Checked, Error> {
    check_read(file, file.read(options.time_limit)?, options.digits)
}

/// The same, for a file that has been read.
pub(crate) fn check_read(
    file: &ClaimFile,
    reading: Reading,
    digits: u32,
) -> Result<Checked, Error> {
    let mut clocks = reading.clocks();
    let Reading {
        claim_set,
        warnings,
        ..
    } = reading;
    if claim_set.claims.is_empty() {
        return Err(Error::at_start(
            &file.path,
            "the file has no [claims], so there is nothing to check",
        ));
    }
    let has_tree = claim_set
        .claims
        .iter()
        .any(|claim| claim.assertion.is_by_insertion());
    let stored = if has_tree {
        StoredTrees::of(&file.earlier_certificates)
    } else {
        StoredTrees::default()
    };
    let handover = Handover::AsCertificate(file);
    let Replay {
        outcomes,
        passes,
        json,
    } = prove_and_replay(&claim_set, handover, &stored, digits, &mut clocks)
        .map_err(|failure| Error::new(&file.path, failure.to_string()))?;
    let verdicts = outcomes.iter().map(Outcome::verdict).collect();
    let certificate = prove::certificate(file, &claim_set, verdicts, passes);
    let json = json.unwrap_or_else(|| prove::to_json(&certificate));
    Ok(Checked {
        path: file.path.clone(),
        claim_set,
        certificate,
        outcomes,
        json,
        warnings,
        clocks,
    })
}
