//! Lets the writing of a file finish before an interrupt ends the program, and lets a long search
//! save its work.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};

/// Each thread that writes a file shares it. An interrupt takes it alone.
static WRITING: RwLock<()> = RwLock::new(());

static CATCHES_FIRST: AtomicBool = AtomicBool::new(false);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);

/// After [`watch`], the first SIGINT or SIGTERM will only show in [`is_caught`]. A later one still
/// ends the program.
pub(crate) fn catch_first() {
    CATCHES_FIRST.store(true, Relaxed);
}

/// Whether [`catch_first`] has caught an interrupt.
pub(crate) fn is_caught() -> bool {
    IS_CAUGHT.load(Relaxed)
}

/// Runs `work`, which must be short. After [`watch`], an interrupt waits for it.
pub(super) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    let _shared = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Call it before any other thread starts, since each inherits the blocked signals of its parent.
///
/// The signals are only held back, and no handler is set. So the program still dies of them as a
/// shell expects, and one that `nohup` has set to be ignored stays ignored.
#[cfg(unix)]
pub(crate) fn watch() {
    use nix::sys::signal::{SigSet, Signal, raise};
    use std::time::{Duration, Instant};

    /// `timeout` signals both the program and its group, so signals this close together count as
    /// one.
    const SAME_INTERRUPT: Duration = Duration::from_millis(500);

    let interrupts = SigSet::from_iter([
        Signal::SIGINT,
        Signal::SIGTERM,
        Signal::SIGHUP,
        Signal::SIGQUIT,
    ]);
    let pass_on = move || {
        let mut caught_at = None;
        while let Ok(signal) = interrupts.wait() {
            let may_be_caught =
                matches!(signal, Signal::SIGINT | Signal::SIGTERM) && CATCHES_FIRST.load(Relaxed);
            if may_be_caught
                && caught_at.get_or_insert_with(Instant::now).elapsed() < SAME_INTERRUPT
            {
                IS_CAUGHT.store(true, Relaxed);
                continue;
            }
            let _alone = WRITING.write().unwrap_or_else(PoisonError::into_inner);
            let _ = interrupts
                .thread_unblock()
                .and_then(|()| raise(signal))
                .and_then(|()| interrupts.thread_block());
        }
    };
    // These calls fail only for an invalid set. With SIGXFSZ blocked, `ulimit -f` gives an error,
    // and does not kill.
    let _ = (interrupts | Signal::SIGXFSZ).thread_block();
    if std::thread::Builder::new().spawn(pass_on).is_err() {
        let _ = interrupts.thread_unblock();
    }
}

#[cfg(not(unix))]
pub(crate) fn watch() {}
