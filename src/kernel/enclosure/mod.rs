//! Exact terms, and rigorous enclosures of their values. Trusted.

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
