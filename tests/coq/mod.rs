//! Translation to Coq.

mod export;
mod formalize;
mod lower;
