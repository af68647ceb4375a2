//! The provers, against known values and independent computations.

mod arcs_to_points;
mod expressions;
mod planted;
mod problems;
mod properties;
mod strategies;
