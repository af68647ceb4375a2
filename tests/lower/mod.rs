//! Searches for lower bounds.

mod insertion;
mod polygon;
mod shards;
mod unpruned;
