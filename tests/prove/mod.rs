//! The provers, against known values and independent computations.

mod expressions;
mod properties;
mod strategies;
