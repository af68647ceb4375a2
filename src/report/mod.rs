//! Presents the checker's outcomes. Nothing here bears on a verdict.

pub(crate) mod json;
pub(crate) mod markup;
mod row;
pub(crate) mod terminal;

pub(crate) use row::{Exit, Row, phase_rows};
