//! A strategy in floating point, for figures, the optimiser and the Coq proofs. Nothing here is
//! trusted.
//!
//! All that depends on the model comes from the kernel: legs, places and first visits from its
//! [`Sampler`](crate::kernel::check::Sampler), and the cost of an exit from its
//! [`Evacuation`](crate::kernel::model::Evacuation). This folder rounds the kernel's intervals to
//! doubles. A [`FloatLeg`] then interpolates between the kernel's places, and a [`FloatPath`] finds
//! the leg for a time, because a figure asks for far more places than intervals could give quickly.
//!
//! A sampler needs evidence for the roots and curves of the strategy. [`SolvedStrategy`] has the
//! prover find it. A search that needs no evidence uses [`crate::prove::estimator`] instead.

mod path;
mod plane;
mod solved;

pub(crate) use path::{FloatLeg, FloatPath, FloatShape};
pub(crate) use plane::{Xy, between, distance, estimate, estimate_point, on_circle, to_double};
pub(crate) use solved::SolvedStrategy;
