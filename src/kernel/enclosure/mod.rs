//! Exact terms, and rigorous enclosures of their values.
//!
//! A [`Term`] is an expression in a normal form, stored once in [`Terms`]. Terms are built by exact
//! identities, so that equal parts cancel, and can be differentiated and substituted into. This
//! exact side shows that two things are equal, which no interval can.
//!
//! The numerical side shows that they differ. An [`Interval`] has MPFR numbers as ends, rounded
//! outward. A term without variables is enclosed by a source of [`Numbers`], which applies each
//! [`Function`] only inside its domain. Terms with variables are first compiled into a [`Tape`], a
//! list of steps in which operands come first. Running a tape on a box gives an [`Expansion`]: the
//! Taylor coefficients of every step. From those, `taylor` bounds a function by a Taylor form.
//! `taylor_model` bounds it by a polynomial instead, which is tighter where much cancels.
//!
//! Tapes are generic over [`Arithmetic`], so that the prover can run the same code on doubles. The
//! kernel uses only [`Interval`]. A computation that gives no value gives a [`Stop`], whose kind
//! says whether that refutes anything.

mod algebra;
mod arithmetic;
mod calculus;
pub(crate) mod decimal;
mod exact_series;
mod expansion;
mod function;
mod interval;
#[cfg(test)]
mod itf1788;
mod multiplied;
mod numbers;
mod spline;
mod stop;
mod sum;
mod tape;
mod taylor;
mod taylor_model;
mod term;
mod trigonometry;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use exact_series::Line;
pub(crate) use expansion::Expansion;
pub(crate) use function::{Function, OutOfDomain};
pub(crate) use interval::Interval;
pub(crate) use numbers::{Numbers, enclose_sum};
pub(crate) use spline::{Spline, SplinePiece};
pub(crate) use stop::{Deadline, Stop, StopKind, check_memory, rejected, shown_false, undecided};
pub(crate) use sum::bit_length;
pub(crate) use tape::{CubeFunctions, Instruction, Operation, Tape};
pub(crate) use taylor::{Subbox, TaylorBounds, spans};
pub(crate) use taylor_model::{
    Ceiling, HybridInteger, TaylorModel, TaylorModelSpace, TaylorModelled, TaylorModeller,
};
pub(crate) use taylor_model::{count_monomials, free_axes, middle_and_radius, taylor_model_bytes};
pub(crate) use term::{Node, Term, Terms, Unknown, Window};
