//! The reasons for which the kernel rejects a certificate's evidence.

use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::Stop;
use crate::kernel::limits;
use std::fmt;

/// How a certificate's evidence is malformed, or fails to show the verdicts that it records.
#[derive(Debug)]
pub(crate) enum Rejection {
    /// There are too many passes, or the name is too long.
    OverLimits,
    /// A pass has too few or too many bits, or too many claims.
    PassOutOfRange,
    UnknownClaim {
        key: String,
    },
    /// A rule has rejected its hints.
    MalformedHints(Stop),
    UnusedEvidence {
        label: String,
    },
    WrongNumberOfVerdicts,
    MissingVerdict {
        key: String,
    },
    VerdictNotShown {
        /// The text of the claim.
        claim: String,
        recorded: Verdict,
        found: Verdict,
        reason: Option<String>,
    },
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OverLimits => write!(
                f,
                "the limits are {} passes and a name of {} bytes",
                limits::PASSES,
                limits::NAME_BYTES
            ),
            Self::PassOutOfRange => write!(
                f,
                "a pass has {} to {} bits, and no more claims than the claim file",
                limits::FEWEST_BITS,
                limits::BITS
            ),
            Self::UnknownClaim { key } => write!(f, "the claim file has no claim `{key}`"),
            Self::MalformedHints(stop) => f.write_str(stop.reason()),
            Self::UnusedEvidence { label } => {
                write!(
                    f,
                    "nothing in the claim file asks for the evidence `{label}`"
                )
            }
            Self::WrongNumberOfVerdicts => {
                f.write_str("it must have claims, and one verdict for each")
            }
            Self::MissingVerdict { key } => write!(f, "it has no verdict for `{key}`"),
            Self::VerdictNotShown {
                claim,
                recorded,
                found,
                reason,
            } => {
                write!(
                    f,
                    "it calls `{claim}` {recorded}, but its evidence leaves that {found}"
                )?;
                reason.iter().try_for_each(|reason| write!(f, ": {reason}"))
            }
        }
    }
}
