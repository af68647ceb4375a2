//! Joins the prover to the kernel, as the library's functions. The commands call them too.
//!
//! [`check`] takes a claim file. The prover searches for evidence, which is written as the JSON of
//! a certificate, read back, and replayed by the kernel. So the verdicts in the [`Checked`] that it
//! gives are those that [`verify`] finds later from the certificate alone. [`eval`] and [`cost`]
//! ask for one value, and write no certificate, but the kernel replays their evidence all the same.
//!
//! The prover predicts the kernel's results with faster arithmetic, and may be wrong. `attempts`
//! decides when it gets a second attempt, and which attempt is kept. Nothing here can make a
//! verdict: an [`Outcome`](crate::Outcome) comes only from the kernel, and can only be given a
//! reason, or be withdrawn to undecided.

mod attempts;
mod checked;
mod decision;
mod options;
mod question;
mod stack;
mod verification;

pub use checked::Checked;
pub use decision::check;
pub(crate) use decision::{check_file, check_read};
pub use options::Options;
pub(crate) use question::answer;
pub use question::{cost, cost_warnings, eval, eval_warnings};
pub(crate) use stack::on_own_stack;
pub use verification::verify;
pub(crate) use verification::{open_certificate, read_certificate, verify_file, verify_read};
