//! What both commands need in order to write Coq.

pub(super) mod text;
