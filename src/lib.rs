//! Verified numerics for evacuation bounds on the unit disk.
//!
//! [`check`] decides the claims of a claim file and gives a certificate, which [`verify`] replays.
//! Every verdict has passed the checker. To keep a bound as a regression test:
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

mod bundled;
mod certificate;
mod check;
mod claim_file;
mod cli;
mod enclosure;
mod engine;
mod error;
mod files;
mod limits;
mod lower_bound;
mod model;
mod optimize;
mod prove;
mod report;
mod shard;
mod statement;

pub use certificate::Verdict;
pub use check::Outcome;
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use engine::{Checked, Options, check, cost, eval, verify};
pub use error::Error;
