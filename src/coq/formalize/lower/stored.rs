//! The insertion trees in certificates. A record's tree may have taken hours to find, so it is not sought again.

use crate::engine::{self, Checked, Options};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::CERTIFICATE_SUFFIX;
use crate::kernel::certificate::{Certificate, Evidence, Tree, Verdict};
use crate::kernel::statement::{Argument, Assertion, Claim};

/// Decides the claims of a file. If one is by insertion, the certificate beside the file is tried first.
pub(crate) fn decide(file: &ClaimFile, options: &Options) -> Result<Checked, Error> {
    let reading = file.read(options.time_limit)?;
    let is_by_insertion =
        |claim: &Claim| matches!(claim.assertion, Assertion::Optimum { argument: Argument::Insertion, .. });
    match reading.statement.claims.iter().any(is_by_insertion).then(|| replayed(file, options)).flatten() {
        Some(checked) => Ok(checked),
        None => engine::check_read(file, reading, options.digits),
    }
}

/// The certificate beside the file, if it is for the same text and the kernel decides every claim from it.
fn replayed(file: &ClaimFile, options: &Options) -> Option<Checked> {
    let path = file.path.with_file_name(file.stem.clone() + CERTIFICATE_SUFFIX);
    let checked = path.is_file().then(|| engine::verify_file(&path, options))?.ok()?;
    let is_for_file = checked.certificate.source().lines().eq(file.text.lines());
    let is_decisive = checked.claims().iter().all(|outcome| outcome.verdict() != Verdict::Undecided);
    (is_for_file && is_decisive).then(|| checked.renamed(&file.stem))
}

pub(crate) fn tree<'a>(certificate: &'a Certificate, claim: &Claim) -> Option<&'a Tree> {
    let label = Claim::label(&claim.key);
    certificate.passes.iter().rev().find_map(|pass| match pass.evidence.get(&label)? {
        Evidence::Insertion(tree) => Some(tree),
        _ => None,
    })
}
