//! The provers, against known values and independent computations.

mod expressions;
mod planted;
mod problems;
mod properties;
mod strategies;
