//! Translates a claim file's expressions into formulas, as they are written.
//!
//! A [`Translator`] holds the state, and each file here gives it the methods for one part of the
//! language. They call one another as the grammar does. The entries of `[let]` become Coq
//! definitions, and so do the robots' times and places, once a claim needs them. A function that
//! Coq Interval lacks is defined from those that it has.
//!
//! An *unknown* is a constant that has no formula: a supremum, a root, a cost or the end of a
//! curve. Each becomes a variable. Its [`UnknownMeaning`] says what it stands for, and the
//! translator asks the kernel for its term, so that the kernel can later enclose it.

mod definitions;
mod derived;
mod expression;
mod path;
mod term;
mod translator;
mod unknown;
pub(super) mod written;

pub(super) use translator::{Translator, UnknownMeaning};
