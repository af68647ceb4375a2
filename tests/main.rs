//! Tests through the library and the command line, grouped as the source is. `paper` tests the
//! files in `proofs/`.

mod cli;
mod coq;
mod input;
mod kernel;
mod lower;
mod optimize;
mod paper;
mod prove;
mod report;
mod support;
