//! Runs the library's functions on a stack that is large enough.

use std::thread;

const STACK_BYTES: usize = 32 << 20;

/// Runs `work` on a thread of its own, or on this one if none can be started.
///
/// In another crate's unoptimised build, an expression that is nested up to the limit needs more
/// stack than a test's thread has.
pub(crate) fn on_own_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let mut result = None;
    run_on_new_thread(&mut || result = Some(work()));
    result.unwrap_or_else(work)
}

/// Does nothing if no thread can be started. It is not generic, so that the code for threads is
/// compiled once.
fn run_on_new_thread(work: &mut (dyn FnMut() + Send)) {
    let on_thread = || {
        work();
        // MPFR keeps constants and spare integers for each thread, and does not free them when the
        // thread ends.
        rug::float::free_cache(rug::float::FreeCache::Local);
    };
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        if let Ok(thread) = builder.spawn_scoped(scope, on_thread)
            && let Err(panic) = thread.join()
        {
            std::panic::resume_unwind(panic);
        }
    });
}
