//! The search itself, in doubles. It knows nothing of claim files, and nothing it finds counts
//! until the kernel has accepted it.

mod cone;
mod cost;
pub(crate) mod descent;
pub(crate) mod design;
mod dual;
pub(crate) mod mutate;
mod refine;
mod step;
pub(crate) mod strategy;
pub(crate) mod structure;
pub(crate) mod survey;
mod thin;
pub(crate) mod ties;
mod timeline;
mod visits;

/// Angles, times and lengths closer than this are taken to be equal.
const TIE: f64 = 1e-9;
