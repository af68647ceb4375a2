//! Files as people write and save them.

mod advice;
mod claim_files;
mod encodings;
mod notation;
mod slips;
mod time_limit;
