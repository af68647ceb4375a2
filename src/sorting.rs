//! Stable sorting for code that is not hot.
//!
//! The standard library compiles its whole sort again for each comparison, which lengthens the
//! first build. These methods sort indices, so they share one copy. Inner loops keep the standard
//! sort, which is several times as fast.

use std::cmp::Ordering;

pub(crate) trait SharedSort<T> {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Computes each key once.
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let order = sorted_indices(self.len(), &|i, j| compare(&self[i], &self[j]));
        rearrange(order, &mut |i, j| self.swap(i, j));
    }

    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let order = sorted_indices(keys.len(), &|i, j| keys[i].cmp(&keys[j]));
        rearrange(order, &mut |i, j| self.swap(i, j));
    }
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&i, &j| compare(i, j));
    indices
}

/// Brings the item at `sources[i]` to each place `i`, one cycle of the permutation at a time.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        // A place that has its item becomes its own source, so no cycle is followed twice.
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            let items: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..10), at)).collect();
            let [mut standard, mut by, mut by_key] = [(); 3].map(|()| items.clone());
            standard.sort_by_key(|item| item.0);
            by.shared_sort_by(|a, b| a.0.cmp(&b.0));
            by_key.shared_sort_by_key(|item| item.0);
            assert_eq!([&by, &by_key], [&standard; 2]);
        }
    }
}
