//! One file to a rule. `docs/rules.md` proves each, with the same names.
//!
//! A rule remembers nothing and gives no verdict. It takes what must be shown, and perhaps hints, and
//! gives either what it has shown or a [`Stop`](crate::kernel::enclosure::Stop).

pub(crate) mod contraction;
pub(crate) mod cost;
pub(crate) mod cover;
pub(crate) mod cube;
pub(crate) mod curve;
pub(crate) mod domain;
pub(crate) mod insertion;
pub(crate) mod maximum;
pub(crate) mod perimeter;
pub(crate) mod polygon;
pub(crate) mod root;
pub(crate) mod taylor_model;
pub(crate) mod tie;
