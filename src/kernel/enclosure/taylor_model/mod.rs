//! Taylor models: a function on a box as a polynomial with integer coefficients, and a bound for
//! its error. `docs/rules.md#taylor-models` has the proofs.
//!
//! Each axis of the box that has a length becomes a variable in `[-1, 1]`. A [`TaylorModel`] holds
//! the coefficients and the error as multiples of one power of two. They are [`HybridInteger`]s, so
//! sums and products are exact until they are rounded into the error. A [`TaylorModelSpace`] fixes
//! the number of variables, the degree and the precision, and has the operations: sums and products
//! in `polynomial`, and functions such as the sine in `composition`.
//!
//! A [`TaylorModeller`] runs through a tape, and gives each step a range and a Taylor model on the
//! box. The result is a [`TaylorModelled`]. A [`Ceiling`] then bounds a Taylor model from above,
//! and can be split to lower that bound.

mod ceiling;
mod composition;
mod hybrid_integer;
mod modeller;
mod monomials;
mod polynomial;
#[cfg(test)]
mod tests;

pub(crate) use ceiling::Ceiling;
pub(crate) use hybrid_integer::HybridInteger;
pub(crate) use modeller::{
    TaylorModelled, TaylorModeller, free_axes, middle_and_radius, taylor_model_bytes,
};
pub(crate) use monomials::count as count_monomials;
pub(crate) use polynomial::{TaylorModel, TaylorModelSpace};
