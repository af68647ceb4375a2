//! Lets a caller follow a long replay. Nothing comes back from it, so it cannot change a verdict.

use crate::kernel::rules::polygon::Survivor;

pub(crate) trait Watch: Sync {
    /// A polygon search or a tree falls into this many cases.
    fn cases(&self, _count: usize) {}

    fn case_closed(&self) {}

    /// A polygon search has failed, because of this order.
    fn survivor(&self, _order: &Survivor) {}
}

pub(crate) struct Unwatched;

impl Watch for Unwatched {}
