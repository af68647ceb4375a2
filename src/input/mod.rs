//! Files as people save them, and what is said when they cannot be read.

pub(crate) mod advice;
pub(crate) mod baseline;
pub(crate) mod bundled;
pub(crate) mod checksum;
pub(crate) mod claim_file;
pub(crate) mod error;
pub(crate) mod files;
mod folder;
pub(crate) mod interrupts;
pub(crate) mod kind;
mod misplaced;
pub(crate) mod outline;
pub(crate) mod reading;
pub(crate) mod shell;
pub(crate) mod spare;
pub(crate) mod stored_trees;
pub(crate) mod suite;
pub(crate) mod warning;
pub(crate) mod wrap;
mod writing;
