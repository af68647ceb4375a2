//! Verified numerics for evacuation bounds on the unit disk.
//!
//! [`check`] decides the claims of a claim file and gives a certificate, which [`verify`] replays.
//! Every verdict has passed the kernel. To keep a bound as a regression test:
//!
//! ```
//! use certify::{Options, Verdict};
//!
//! let claims = r#"
//!     [robots]
//!     queen = ["go C(0)", "ccw pi"]
//!     s1 = ["go C(0)", "cw pi"]
//!
//!     [claims]
//!     bound = "cost <= 4.82645"
//! "#;
//! let checked = certify::check("two-robots", claims, &Options::default())?;
//! assert_eq!(checked.claim("bound").map(|claim| claim.verdict()), Some(Verdict::Proved));
//! # Ok::<(), certify::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// The kernel has accessors that only the provers and the reports call.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

mod kernel;

#[cfg(feature = "full")]
mod cli;
#[cfg(feature = "full")]
mod coq;
#[cfg(feature = "full")]
mod engine;
#[cfg(feature = "full")]
mod input;
#[cfg(feature = "full")]
mod lower;
#[cfg(feature = "full")]
mod optimize;
#[cfg(feature = "full")]
mod prove;
#[cfg(feature = "full")]
mod report;
#[cfg(feature = "full")]
mod sampling;
#[cfg(feature = "full")]
mod sorting;

#[doc(hidden)]
#[cfg(feature = "full")]
pub use cli::run as run_command_line;
#[cfg(feature = "full")]
pub use engine::{Checked, Options, check, cost, cost_warnings, eval, eval_warnings, verify};
#[cfg(feature = "full")]
pub use input::{error::Error, warning::Warning};
pub use kernel::certificate::Verdict;
pub use kernel::check::Outcome;
#[doc(hidden)]
pub use kernel::verifier::run as run_verifier;
#[cfg(feature = "full")]
pub use report::values::{Counterexample, Enclosure};
