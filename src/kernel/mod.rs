//! Everything that a verdict rests on. It builds alone, as `certify-verify`.
//!
//! `docs/trust.md` lists its layers in reading order. Each imports only those before it.

pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod enclosure;
pub(crate) mod files;
pub(crate) mod language;
pub(crate) mod limits;
pub(crate) mod model;
pub(crate) mod rules;
pub(crate) mod verifier;
