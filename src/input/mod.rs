//! Files as people save them, and what is said when they cannot be read.
//!
//! A `ClaimFile` is a text with a name, from the disk or from those `bundled` in the program.
//! Making one repairs what a word processor or a PDF has done to the text, and it is the repaired
//! text that a certificate holds. Reading it has the kernel work out its meaning, and gives a
//! `Reading`: the claim set, the time that is left, and a `warning` for each likely slip. `outline`
//! reads the tables that relate the claims to a paper. For `check`, a `Suite` finds the claim files
//! in folders, and gives each a name and a place for its certificate.
//!
//! Bad input of every kind becomes an `Error`, with the file, the place and an excerpt. The kernel
//! says only what is wrong with a text, and `advice` adds what to write instead.
//!
//! All output files go through `files::write`, which replaces a file whole or not at all, even if
//! the program is interrupted. Before that, a command asks `spare` whether it would write over a
//! file that the user wants to keep.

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
