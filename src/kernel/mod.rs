//! The kernel: everything that a verdict rests on. It builds alone, as `certify-verify`.
//!
//! It takes a [`certificate`], which holds the text of a claim file and some evidence. From the
//! text alone, [`language`] works out what each claim asserts, as exact terms. [`enclosure`]
//! defines those terms, and the intervals and Taylor arithmetic that enclose their values.
//! [`model`] turns the moves of a strategy into formulas for its cost.
//!
//! A value that has no formula, such as a supremum or a root, needs one of the [`rules`]. A rule is
//! told what must be shown, and takes only hints from the evidence, so wrong evidence can make it
//! fail but cannot make it show something false. [`check`] drives all this: it encloses the terms
//! of each claim, applies a rule wherever one is needed, and reads the verdict off the enclosures.
//! Its `replay` is the only way to get an `Outcome`.
//!
//! The kernel imports nothing from the rest of the crate, uses no machine floating point, and
//! refuses input past its [`limits`]. `docs/trust.md` lists its layers in reading order. Each
//! imports only those before it.

pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod enclosure;
pub(crate) mod files;
pub(crate) mod language;
pub(crate) mod limits;
pub(crate) mod model;
pub(crate) mod parallel;
pub(crate) mod rules;
pub(crate) mod verifier;
