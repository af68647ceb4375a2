//! Long searches for insertion trees: towards one bound, in shards, or as high as the time allows.
//!
//! The search itself is in `prove::insertion`. A `Session` runs it towards one [`Aim`], in
//! stretches, and after each saves the plan in a `progress` file, from which a later run goes on. A
//! shard takes only its share of the plan's open nodes, and a run without shards joins their files.
//! When the plan is finished, the session has the kernel replay its tree, and writes the claim file
//! and the certificate.
//!
//! If no bound is given, `climb` has the session prove higher and higher ones, and chooses each
//! from how fast the plans have grown.

mod climb;
mod progress;
mod session;

pub(crate) use session::{SearchEnding, Session};

use super::certified::{BITS, Proposal, claim_text};
use crate::kernel::certificate::{Evidence, Tree};
use crate::kernel::enclosure::decimal::written;
use crate::kernel::enclosure::{Arithmetic, Interval, Stop};
use crate::kernel::rules::insertion::InsertionGoal;
use rug::Rational;

/// The claim that `optimum(servants) >= bound`.
#[derive(Clone, PartialEq)]
pub(crate) struct Aim {
    pub(crate) servants: usize,
    pub(crate) bound: Rational,
}

impl Aim {
    pub(crate) fn that(&self) -> String {
        claim_text(self.servants, &self.bound)
    }

    /// How the names of its files begin.
    pub(crate) fn stem(&self) -> String {
        format!("insertion-{}-{}", self.servants, written(&self.bound))
    }

    fn goal(&self) -> Result<InsertionGoal, Stop> {
        InsertionGoal::new(self.servants, &Interval::rational(&self.bound, BITS))
    }

    fn proposal(&self, tree: Tree) -> Proposal {
        Proposal::new(
            &self.stem(),
            &self.that(),
            "insertion",
            Some(Evidence::Insertion(tree)),
        )
    }
}
