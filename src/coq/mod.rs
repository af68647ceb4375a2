//! The two commands that write Coq: `export-coq` and `formalize`.

pub(crate) mod export;
pub(crate) mod formalize;
mod shared;
