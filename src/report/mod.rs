//! Presents the kernel's outcomes. Nothing here bears on a verdict.
//!
//! Every format starts from a [`Row`]: one claim's outcome, with the words and digits that describe
//! it. So the formats agree with each other. They are [`terminal`] tables, the [`summary`] that
//! `all` prints, [`json`], [`junit`], the Markdown and LaTeX of [`markup`], and the HTML [`page`]
//! with its [`figure`]s. Users of the library get [`values`].
//!
//! Three parts draw conclusions from many rows. [`standings`] says which statements of a paper
//! stand, and what its faults are. [`bounds`] collects the claimed bounds on the optimum, which
//! [`comparison`] sets beside the published ones. [`changes`] compares a run with its baseline.
//!
//! The ends of an enclosure are always rounded outward. Text from a claim file may hold control
//! characters, so it passes through [`inert`] before it is shown, and each format escapes its own
//! markup.

pub(crate) mod bounds;
pub(crate) mod changes;
pub(crate) mod columns;
pub(crate) mod comparison;
mod digits;
mod exit;
pub(crate) mod figure;
pub(crate) mod json;
pub(crate) mod junit;
mod literature;
pub(crate) mod markup;
pub(crate) mod page;
mod row;
pub(crate) mod selection;
pub(crate) mod standings;
pub(crate) mod summary;
pub(crate) mod terminal;
pub(crate) mod text;
pub(crate) mod values;
mod weakening;
mod wording;

pub(crate) use row::Row;
pub(crate) use text::inert;
