//! The two commands that write Coq.

mod export;
mod formalize;
mod imports;
mod lower;
