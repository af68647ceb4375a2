//! Presents the kernel's outcomes. Nothing here bears on a verdict.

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
