//! The cost of one exit, as a number.
//!
//! The rules bound the same cost over a whole phase, as the term that
//! [`Phase::cost_function`](super::Phase::cost_function) builds. No verdict depends on this file.

/// The arithmetic that the cost of an exit needs. A figure costs too many exits to use intervals,
/// and the kernel has no doubles, so the caller brings the type of number.
pub(crate) trait Measure: Clone {
    fn distance(from: &[Self; 2], to: &[Self; 2]) -> Self;
    fn sum(&self, other: &Self) -> Self;
    fn larger(&self, other: &Self) -> Self;
    /// For numbers that are too close to tell apart, either answer will do.
    fn exceeds(&self, other: &Self) -> bool;
}

/// What happens if a robot finds the exit at a given time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evacuation<N> {
    pub(crate) finder: usize,
    pub(crate) time: N,
    pub(crate) exit: [N; 2],
    /// The place from which the last leaver to arrive sets out for the exit.
    pub(crate) from: [N; 2],
    /// The time at which that leaver arrives.
    pub(crate) cost: N,
}

impl<N: Measure> Evacuation<N> {
    /// Every leaver hears of the exit at once, and goes straight to it at unit speed.
    /// `place` gives the place of a robot at a time.
    pub(crate) fn of(
        finder: usize,
        time: N,
        leavers: &[usize],
        mut place: impl FnMut(usize, &N) -> [N; 2],
    ) -> Self {
        let exit = place(finder, &time);
        let (mut from, mut farthest) = (exit.clone(), N::distance(&exit, &exit));
        for &leaver in leavers {
            let start = place(leaver, &time);
            let distance = N::distance(&start, &exit);
            if !farthest.exceeds(&distance) {
                from = start;
            }
            farthest = farthest.larger(&distance);
        }
        Self {
            finder,
            cost: time.sum(&farthest),
            time,
            exit,
            from,
        }
    }
}
