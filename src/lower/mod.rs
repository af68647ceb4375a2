//! Searches for lower bounds. Nothing here is trusted.

pub(crate) mod certified;
pub(crate) mod insertion;
pub(crate) mod polygon;
pub(crate) mod shard;
