//! Presents the checker's outcomes. Nothing here bears on a verdict.

pub(crate) mod bounds;
pub(crate) mod coq;
pub(crate) mod figure;
pub(crate) mod json;
pub(crate) mod markup;
pub(crate) mod page;
mod row;
pub(crate) mod terminal;

pub(crate) use row::{Exit, Row, full_stop, phase_rows};
