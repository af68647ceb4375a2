//! The insertion trees of earlier certificates. A tree may have taken hours to find, and replays in
//! a moment. It is only a hint, so a certificate that cannot be read is passed over.

use crate::input::files;
use crate::kernel::certificate::{Certificate, Evidence, Tree};
use crate::kernel::limits;
use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

/// Where an earlier certificate of a claim file may be.
pub(crate) enum EarlierCertificate {
    At(PathBuf),
    /// The text of one that the program carries.
    Bundled(&'static str),
}

impl EarlierCertificate {
    pub(crate) fn read(&self) -> Option<Certificate> {
        let json = match self {
            // Opening a pipe would wait for its writer.
            Self::At(path) if !path.is_file() => return None,
            Self::At(path) => Cow::Owned(files::read(path, limits::CERTIFICATE_BYTES).ok()?.text),
            Self::Bundled(json) => Cow::Borrowed(*json),
        };
        Certificate::read(&json).ok()
    }
}

/// Each with the label of its claim.
#[derive(Clone, Default)]
pub(crate) struct StoredTrees(Arc<[(String, Tree)]>);

impl StoredTrees {
    pub(crate) fn of(certificates: &[EarlierCertificate]) -> Self {
        let read: Vec<Certificate> = certificates
            .iter()
            .filter_map(EarlierCertificate::read)
            .collect();
        Self(
            read.iter()
                .flat_map(trees_of)
                .map(|(label, tree)| (label.to_owned(), tree.clone()))
                .collect(),
        )
    }

    /// The claim's own trees first. The others follow, since a claim may have been renamed.
    pub(crate) fn to_try_for<'a>(&'a self, label: &'a str) -> impl Iterator<Item = &'a Tree> {
        let with = |is_own: bool| {
            self.0
                .iter()
                .filter(move |(owner, _)| (owner == label) == is_own)
        };
        with(true).chain(with(false)).map(|(_, tree)| tree)
    }
}

/// Each with the label of its claim, in the order of the passes.
pub(crate) fn trees_of(certificate: &Certificate) -> impl Iterator<Item = (&str, &Tree)> {
    certificate
        .passes
        .iter()
        .flat_map(|pass| &pass.evidence)
        .filter_map(|(label, evidence)| match evidence {
            Evidence::Insertion(tree) => Some((&label[..], tree)),
            _ => None,
        })
}
