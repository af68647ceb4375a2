//! Coq's syntax, for both commands.
//!
//! A [`CoqExpression`] is built up from atoms by operators and applications. It is the only code
//! that knows Coq's precedences, so its callers never write a parenthesis.
//!
//! A claim file may hold any text, and none of it may become a command to Coq. Its prose goes
//! through [`comment`], and its names through [`Identifiers`], which keeps them apart from each
//! other and from Coq's own.

mod comment;
mod expression;
mod identifiers;

pub(crate) use comment::comment;
pub(crate) use expression::{CoqExpression, Infix, literal};
pub(crate) use identifiers::Identifiers;
