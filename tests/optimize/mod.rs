//! The search for better strategies.

mod commands;
