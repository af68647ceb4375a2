//! Arguments, exit codes, and the files that commands write.

mod baselines;
mod commands;
mod expectations;
mod first_steps;
mod folders;
mod library;
mod links;
mod locked;
mod released;
mod sparing;
mod tutorials;
mod writing;
