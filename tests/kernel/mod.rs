//! The trusted kernel: what claims mean, and what it refuses.

mod architecture;
mod certificates;
mod claims;
mod cover_steps;
mod curves;
mod derivatives;
mod forgery;
mod near_ties;
mod outcomes;
mod poor_hints;
mod reading;
mod reasons;
mod unfinished;
mod verifier;
