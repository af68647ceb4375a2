//! Loops that run on all cores, with results that do not depend on the number of cores.
//!
//! `rayon` compiles its whole scheduler again for each parallel iterator. So every loop in the
//! crate comes here, where the scheduler sees only indices, and is compiled twice.

use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// How many items a thread takes at a time.
#[derive(Clone, Copy)]
pub(crate) enum Grain {
    /// For items that may each take long.
    One,
    /// For quick items, or to limit how many are in memory at once.
    AtLeast(usize),
}

/// The result of `work` for each item, in order.
pub(crate) fn map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    grain: Grain,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let jobs = Job::for_each_of(items);
    for_each_index(jobs.len(), grain, &|index| jobs[index].run(&work));
    jobs.iter().map(Job::result).collect()
}

/// The result of the first item, in order, that has one. It is `None` only if `work` has run on
/// every item. Items after the first with a result may be skipped.
pub(crate) fn find_map_first<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Option<U> + Sync,
) -> Option<U> {
    let jobs = Job::for_each_of(items);
    let first = first_index(jobs.len(), &|index| {
        let result = work(jobs[index].item());
        result.map(|result| jobs[index].finish(result)).is_some()
    });
    first.map(|index| jobs[index].result())
}

fn for_each_index(count: usize, grain: Grain, work: &(dyn Fn(usize) + Sync)) {
    let (fewest, most) = match grain {
        Grain::One => (1, 1),
        Grain::AtLeast(fewest) => (fewest, usize::MAX),
    };
    let indices = (0..count).into_par_iter();
    indices
        .with_min_len(fewest)
        .with_max_len(most)
        .for_each(work);
}

fn first_index(count: usize, is_found: &(dyn Fn(usize) -> bool + Sync)) -> Option<usize> {
    let indices = (0..count).into_par_iter();
    indices.with_max_len(1).find_first(|&index| is_found(index))
}

/// Carries one item to a thread, and its result back.
struct Job<T, U>(Mutex<JobState<T, U>>);

enum JobState<T, U> {
    Waiting(T),
    Taken,
    Finished(U),
}

impl<T, U> Job<T, U> {
    fn for_each_of(items: impl IntoIterator<Item = T>) -> Vec<Self> {
        let waiting = |item| Self(Mutex::new(JobState::Waiting(item)));
        items.into_iter().map(waiting).collect()
    }

    fn run(&self, work: impl Fn(T) -> U) {
        self.finish(work(self.item()));
    }

    fn item(&self) -> T {
        match self.replace(JobState::Taken) {
            JobState::Waiting(item) => item,
            _ => unreachable!("each index is visited once"),
        }
    }

    fn finish(&self, result: U) {
        self.replace(JobState::Finished(result));
    }

    fn result(&self) -> U {
        match self.replace(JobState::Taken) {
            JobState::Finished(result) => result,
            _ => unreachable!("the loop has ended, and no index was skipped"),
        }
    }

    fn replace(&self, state: JobState<T, U>) -> JobState<T, U> {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut held, state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    #[test]
    fn results_come_in_the_order_of_their_items() {
        for grain in [Grain::One, Grain::AtLeast(0), Grain::AtLeast(300)] {
            let squares: Vec<u64> = (0..1000).map(|x| x * x).collect();
            assert_eq!(map(0..1000, grain, |x: u64| x * x), squares);
            assert_eq!(map(0..0, grain, |x: u64| x), [0; 0]);
        }
    }

    #[test]
    fn the_first_result_is_found_wherever_it_is() {
        for first in 0..200 {
            let found = find_map_first(0..200, |x| (x >= first).then_some(x));
            assert_eq!(found, Some(first));
        }
    }

    #[test]
    fn no_result_means_that_every_item_was_tried() {
        let tried = AtomicUsize::new(0);
        let found: Option<()> = find_map_first(1..=1000, |x| {
            tried.fetch_add(x, Relaxed);
            None
        });
        assert_eq!((found, tried.into_inner()), (None, 500_500));
    }
}
