//! Makes polylines small enough to put on a page.

use super::track::Timed;
use crate::sampling::{Xy, between, distance};

/// Detail finer than this, in drawing units, cannot be seen.
const TOLERANCE: f64 = 0.08;

/// The least and the greatest corner of a rectangle.
pub(super) type Rectangle = [Xy; 2];

/// The point strictly between two others that strays most from uniform motion between them.
fn farthest(points: &[Timed], first: usize, last: usize) -> (f64, usize) {
    let ((start, from), (end, to)) = (points[first], points[last]);
    let error = |&(time, place): &Timed| {
        distance(
            place,
            between(
                from,
                to,
                if end > start {
                    (time - start) / (end - start)
                } else {
                    0.0
                },
            ),
        )
    };
    let errors = (first + 1..last).map(|index| (error(&points[index]), index));
    errors
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or((0.0, first))
}

/// Keeps the ends, and then the points that matter most, up to `budget` in all.
pub(super) fn simplify(points: &[Timed], budget: usize) -> Vec<Timed> {
    let Some(last) = points.len().checked_sub(1).filter(|&last| last > 1) else {
        return points.to_vec();
    };
    // Non-negative floats are ordered as their bits are.
    let piece = |first, last| {
        let (error, index) = farthest(points, first, last);
        (error.to_bits(), first, index, last)
    };
    let (mut pieces, mut kept) = (
        std::collections::BinaryHeap::from([piece(0, last)]),
        vec![0, last],
    );
    while let Some((error, first, index, last)) = pieces.pop()
        && f64::from_bits(error) > TOLERANCE
        && kept.len() < budget
    {
        kept.push(index);
        pieces.extend([piece(first, index), piece(index, last)]);
    }
    kept.sort_unstable();
    kept.into_iter().map(|index| points[index]).collect()
}

/// The shares of the way from `from` to `to` between which the segment is in the rectangle.
pub(super) fn part_inside(from: Xy, to: Xy, [least, greatest]: Rectangle) -> Option<[f64; 2]> {
    let [mut enter, mut leave] = [0.0_f64, 1.0];
    for axis in 0..2 {
        let run = to[axis] - from[axis];
        if run != 0.0 {
            let [a, b] = [least, greatest].map(|corner| (corner[axis] - from[axis]) / run);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if !(least[axis]..=greatest[axis]).contains(&from[axis]) {
            return None;
        }
    }
    (enter <= leave).then_some([enter, leave])
}

/// The runs of a polyline that lie in the rectangle.
pub(super) fn clip(points: &[Timed], frame: Rectangle) -> Vec<Vec<Timed>> {
    let (mut runs, mut is_running): (Vec<Vec<Timed>>, _) = (Vec::new(), false);
    for pair in points.windows(2) {
        let ((start, from), (end, to)) = (pair[0], pair[1]);
        let part = part_inside(from, to, frame);
        if let Some(shares) = part {
            let [first, last] =
                shares.map(|share| (start + (end - start) * share, between(from, to, share)));
            match runs.last_mut() {
                Some(run) if is_running => run.push(last),
                _ => runs.push(vec![first, last]),
            }
        }
        is_running = part.is_some_and(|[_, leave]| leave == 1.0);
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_needle_survives_any_budget() {
        let height = |i: i32| if i == 617 { 50.0 } else { f64::from(i % 2) };
        let points: Vec<Timed> = (0..1000)
            .map(|i| (i.into(), [i.into(), height(i)]))
            .collect();
        let kept = simplify(&points, 3);
        assert_eq!(kept, [points[0], points[617], points[999]]);
    }

    #[test]
    fn a_line_that_leaves_the_rectangle_is_cut_at_its_edge() {
        let points = [(0.0, [0.0, 0.0]), (2.0, [1.0, 2.0]), (4.0, [2.0, 0.0])];
        let runs = clip(&points, [[0.0, 0.0], [2.0, 1.0]]);
        assert_eq!(
            runs,
            [
                [points[0], (1.0, [0.5, 1.0])],
                [(3.0, [1.5, 1.0]), points[2]]
            ]
        );
    }
}
