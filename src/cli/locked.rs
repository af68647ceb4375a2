//! `check --locked`: whether a stored certificate is still that of its claim file.

use crate::engine::{self, Checked, Options};
use crate::input::error::{Error, ErrorKind};
use crate::input::files;
use crate::kernel::certificate::Verdict;
use crate::kernel::limits;
use std::path::Path;

/// Succeeds if the certificate at `path` is for the text of `fresh`, and shows each verdict that it
/// does. Its evidence may differ, as that of another version or processor does.
pub(super) fn confirm(path: &Path, fresh: &Checked, options: &Options) -> Result<(), Error> {
    let stale = |cause: &str| {
        let cause = format!("{cause}; run `check` without --locked to write it");
        Error {
            kind: ErrorKind::Rejection,
            ..Error::new(path, cause)
        }
    };
    if path.try_exists().is_ok_and(|exists| !exists) {
        return Err(stale("the certificate is missing"));
    }
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(stale("something other than a certificate is there"));
    }
    let json = files::read(path, limits::CERTIFICATE_BYTES)?.text;
    let stored = engine::read_certificate(path, &json).map_err(|error| stale(&error.cause))?;
    if stored == fresh.certificate {
        // The kernel has just replayed this very evidence.
        return Ok(());
    }
    if stored.claim_file != fresh.certificate.claim_file {
        return Err(stale(
            "the certificate is for another text than its claim file's",
        ));
    }
    let replayed = engine::verify_read(path, stored, json, options)?;
    for (old, new) in replayed.claims().iter().zip(fresh.claims()) {
        if new.verdict() == Verdict::Undecided || old.verdict() == new.verdict() {
            continue;
        }
        let key = &new.claim().key;
        if old.result().is_out_of_time {
            let cause =
                format!("the time limit was reached in replaying `{key}`; raise --time-limit");
            return Err(Error {
                kind: ErrorKind::OutOfTime,
                ..Error::new(path, cause)
            });
        }
        return Err(stale(&format!(
            "the certificate leaves `{key}` {}",
            old.verdict()
        )));
    }
    Ok(())
}
