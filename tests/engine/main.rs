//! Tests of the engine, through the library and the command line.

mod architecture;
mod certificates;
mod claims;
mod command_line;
mod expressions;
mod forgery;
mod input;
mod properties;
mod strategies;
mod support;
