//! Presents the checker's outcomes. Nothing here bears on a verdict.

pub(crate) mod bounds;
pub(crate) mod coq;
mod digits;
mod exit;
pub(crate) mod figure;
pub(crate) mod json;
mod literature;
pub(crate) mod markup;
pub(crate) mod page;
mod row;
pub(crate) mod selection;
pub(crate) mod terminal;
mod text;

pub(crate) use row::Row;
pub(crate) use text::inert;
