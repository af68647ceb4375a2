//! The files that a command must not write over.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::{self, CERTIFICATE_SUFFIX};
use crate::input::kind::FileKind;
use crate::input::shell;
use crate::input::stored_trees::EarlierCertificate;
use std::path::{Path, PathBuf};

/// Fails if `out` is one of the inputs, or holds one of our files that is not of the kind to be
/// `written`. `None` stands for a page, a figure or Coq's goals.
pub(crate) fn other_kinds(
    out: &Path,
    written: Option<FileKind>,
    inputs: &[PathBuf],
) -> Result<(), Error> {
    if inputs.iter().any(|input| files::are_same(out, input)) {
        return Err(Error::new(
            out,
            "--out would replace this input file; choose another",
        ));
    }
    match FileKind::of(out).filter(|&found| Some(found) != written) {
        Some(found) => Err(Error::new(
            out,
            format!(
                "this is {}, and would be replaced; after --out, give the name of the file to \
                 write",
                found.name()
            ),
        )),
        None => Ok(()),
    }
}

/// Fails if `out` holds a document of another format, such as the `paper.tex` that a shell put
/// there: it has none of the `extensions` of what is to be written, and does not begin as any of
/// our pages, figures or goals do.
pub(crate) fn other_documents(out: &Path, extensions: &[&str]) -> Result<(), Error> {
    const OUR_OPENINGS: [&str; 4] = ["<!DOCTYPE html>", "<svg", "<?xml", "(*"];
    if has_extension(out, extensions) || !out.is_file() {
        return Ok(());
    }
    let opening = files::opening(out).unwrap_or_default();
    if opening.is_empty()
        || OUR_OPENINGS
            .iter()
            .any(|ours| opening.starts_with(ours.as_bytes()))
    {
        return Ok(());
    }
    let cause = format!(
        "this is a file of another format, and would be replaced; give a name that ends in .{}",
        extensions[0]
    );
    Err(Error::new(out, cause))
}

/// Whether a path has one of these extensions, or none.
pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_none_or(|found| {
        extensions
            .iter()
            .any(|extension| found.eq_ignore_ascii_case(extension))
    })
}

/// Fails if writing the certificate of `file` to `path` would replace a claim file, or the
/// certificate of another claim file beside it.
pub(crate) fn others_certificate(path: &Path, file: &ClaimFile) -> Result<(), Error> {
    if !path.is_file() {
        return Ok(());
    }
    let place = files::resolved(path);
    if FileKind::by_name(&place) == Some(FileKind::ClaimFile) {
        return Err(Error::new(
            path,
            format!(
                "this leads to the claim file {}, which stays",
                place.display()
            ),
        ));
    }
    let has_same_text =
        |owner: &Path| ClaimFile::open(owner).is_ok_and(|owner| owner.text == file.text);
    let is_other = |owner: &PathBuf| {
        owner.is_file() && !files::are_same(owner, &file.path) && !has_same_text(owner)
    };
    let Some(owner) = [path, &place]
        .into_iter()
        .flat_map(claim_files_beside)
        .find(is_other)
    else {
        return Ok(());
    };
    if EarlierCertificate::At(path.into())
        .read()
        .is_some_and(|old| old.source().lines().eq(file.text.lines()))
    {
        return Ok(());
    }
    let cause = format!(
        "not replaced, because it belongs to {}, which is another claim file; choose another \
         folder with --out",
        shell::word(&owner)
    );
    Err(Error::new(path, cause))
}

/// The paths of the claim files whose certificate would be at this one.
fn claim_files_beside(certificate: &Path) -> Vec<PathBuf> {
    let name = certificate
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let Some(stem) = name.strip_suffix(CERTIFICATE_SUFFIX) else {
        return Vec::new();
    };
    ["toml", "TOML", "Toml"]
        .map(|extension| certificate.with_file_name(format!("{stem}.{extension}")))
        .into()
}
