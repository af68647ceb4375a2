//! Reads a certificate, and has the kernel replay it.

use super::{Checked, Options, on_own_stack};
use crate::input::error::Error;
use crate::input::files;
use crate::input::kind::FileKind;
use crate::input::warning::{self, Warning};
use crate::kernel::certificate::Certificate;
use crate::kernel::check::{self, Refusal};
use crate::kernel::limits;
use std::path::Path;

/// Replays a certificate, without the prover.
///
/// # Errors
/// If the text is not a certificate of a known format, or its evidence does not show what it says.
/// [`Error::is_rejection`] tells the two apart.
pub fn verify(json: &str, options: &Options) -> Result<Checked, Error> {
    let path = Path::new("certificate");
    on_own_stack(|| verify_read(path, read_certificate(path, json)?, json.into(), options))
}

pub(crate) fn read_certificate(path: &Path, json: &str) -> Result<Certificate, Error> {
    Certificate::read(json.trim_start_matches('\u{feff}'))
        .map_err(|error| Error::of_json(path, "a certificate", &error))
}

pub(crate) fn verify_read(
    path: &Path,
    certificate: Certificate,
    json: String,
    options: &Options,
) -> Result<Checked, Error> {
    match check::verify(&certificate, options.digits, options.time_limit) {
        Ok((claim_set, outcomes, clocks)) => {
            let warnings = warning::in_claim_file(path, &certificate.source(), &claim_set);
            let warnings = warnings
                .into_iter()
                .map(|Warning(located)| Warning(located.in_stored_claim_file()))
                .collect();
            Ok(Checked {
                path: path.into(),
                claim_set,
                certificate,
                outcomes,
                json,
                warnings,
                clocks,
            })
        }
        Err(Refusal::ClaimFile(mistake)) => {
            Err(Error::of_mistake(path, &certificate.source(), mistake).in_stored_claim_file())
        }
        Err(Refusal::Evidence(rejection)) => Err(Error::rejection(path, &rejection.to_string())),
    }
}

/// The certificate in a file that the user gave as one, and its text.
pub(crate) fn open_certificate(path: &Path) -> Result<(Certificate, String), Error> {
    let json = files::read(path, limits::CERTIFICATE_BYTES)?.text;
    let certificate = read_certificate(path, &json)
        .map_err(|error| FileKind::Certificate.explain(path, error))?;
    Ok((certificate, json))
}

pub(crate) fn verify_file(path: &Path, options: &Options) -> Result<Checked, Error> {
    let (certificate, json) = open_certificate(path)?;
    verify_read(path, certificate, json, options)
}
