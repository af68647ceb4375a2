//! How one time limit is shared between the search and the runs of the kernel.
//!
//! | Step | Ends by |
//! |---|---|
//! | The cost of the given strategy | Two thirds of the limit |
//! | The search | What leaves time for the steps below, and at most four fifths |
//! | The cost of the new strategy, and its bound | What leaves time for the last step |
//! | If there is no gain, the bound of the given strategy | The limit |

use std::time::{Duration, Instant};

pub(super) struct Schedule {
    began: Instant,
    limit: Duration,
    /// How long one run of the kernel takes. It must be given twice that, as the prover may use
    /// only half.
    one_check: Duration,
}

impl Schedule {
    pub(super) fn start(limit: Duration) -> Self {
        Self {
            began: Instant::now(),
            limit,
            one_check: Duration::ZERO,
        }
    }

    /// All the time so far went into one run.
    pub(super) fn note_first_check(&mut self) {
        self.one_check = self.began.elapsed();
    }

    pub(super) fn left(&self) -> Duration {
        self.limit.saturating_sub(self.began.elapsed())
    }

    pub(super) fn for_given(&self) -> Duration {
        self.left().saturating_sub(self.limit / 3)
    }

    pub(super) fn for_search(&self) -> Duration {
        self.left()
            .saturating_sub((self.one_check * 5).max(self.limit / 5))
    }

    pub(super) fn is_search_over(&self) -> bool {
        self.for_search().is_zero()
    }

    pub(super) fn for_gain(&self) -> Duration {
        self.left().saturating_sub(self.one_check * 2)
    }
}
