//! Exact terms, and rigorous enclosures of their values. Trusted.

mod algebra;
mod arithmetic;
mod calculus;
pub(crate) mod decimal;
mod function;
mod interval;
#[cfg(test)]
mod itf1788;
mod spline;
mod stop;
mod tape;
mod taylor;
mod term;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use function::{Fault, Function};
pub(crate) use interval::Interval;
pub(crate) use spline::{Spline, SplinePiece};
pub(crate) use stop::{Deadline, Stop};
pub(crate) use tape::{Numbers, Problem, Tape};
pub(crate) use taylor::{Bounds, Expansion, Piece};
pub(crate) use term::{Node, Term, Terms, Unknown};
