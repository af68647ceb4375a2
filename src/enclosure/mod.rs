//! Exact terms, and rigorous enclosures of their values. Trusted.

mod algebra;
mod arithmetic;
mod calculus;
pub(crate) mod decimal;
mod expansion;
mod function;
mod interval;
#[cfg(test)]
mod itf1788;
mod numbers;
mod spline;
mod stop;
mod sum;
mod tape;
mod taylor;
mod term;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use expansion::Expansion;
pub(crate) use function::{Fault, Function};
pub(crate) use interval::Interval;
pub(crate) use numbers::Numbers;
pub(crate) use spline::{Spline, SplinePiece};
pub(crate) use stop::{Deadline, Stop, check_memory, rejected, undecided};
pub(crate) use tape::{Operation, Problem, Step, Tape};
pub(crate) use taylor::{Bounds, Piece};
pub(crate) use term::{Node, Term, Terms, Unknown, Window};
