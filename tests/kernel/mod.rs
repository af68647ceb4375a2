//! The trusted checker: what claims mean, and what it refuses.

mod architecture;
mod certificates;
mod claims;
mod cover_steps;
mod forgery;
mod verifier;
