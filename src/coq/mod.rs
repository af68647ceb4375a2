//! The two commands that write Coq. Nothing here is trusted, and nothing here runs Coq.
//!
//! [`export`] is `export-coq`. It restates the numerical inequalities behind any claim file as
//! theorems for the Interval library. That gives a second opinion on the kernel's arithmetic, but a
//! reader must still check that the theorems say what the claims say.
//!
//! [`formalize`] proves bounds on the evacuation problem from its definition, with the help of a
//! library of Coq proofs. It handles fewer claims, and leaves a reader only that definition to
//! check.
//!
//! Neither imports the other. Both write their expressions, names and comments through [`shared`].

pub(crate) mod export;
pub(crate) mod formalize;
mod shared;
