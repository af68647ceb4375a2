//! Taylor models: a function on a box as a polynomial with whole coefficients, and an error.
//!
//! | File | Job |
//! |---|---|
//! | `whole`, `monomials` | Coefficients, and their places |
//! | `polynomial`, `composition` | Sums and products, and functions of a Taylor model |
//! | `ceiling` | Bounds on a Taylor model |
//! | `modeller` | A Taylor model for each step of a tape |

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
