//! Long searches for insertion trees: towards one bound, in shards, or as high as the time allows.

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
