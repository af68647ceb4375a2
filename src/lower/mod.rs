//! Long searches for lower bounds on the optimum, and replays that are spread over machines.
//!
//! [`insertion`] and [`polygon`] serve `lower-bound`. Neither is trusted. Each ends with a
//! `Proposal`: a claim file with one bound, and the evidence for it. In [`certified`] the kernel
//! replays the proposal, as it would any certificate, and only that makes the bound proved.
//!
//! [`shard`] serves `verify --shard` and `merge`, for a certificate whose replay is too long for
//! one machine. A merge takes the shards' receipts on trust, so it never calls a claim proved.

pub(crate) mod certified;
pub(crate) mod insertion;
pub(crate) mod polygon;
pub(crate) mod shard;
