//! Faults in these two helpers would drop too few orders to change a small polygon's bound.

use super::{Visit, misses_lens};
use crate::check::polygon::game_for;
use crate::enclosure::Deadline;
use crate::statement::Statement;
use std::collections::BTreeSet;

#[test]
fn each_opening_has_exactly_one_least_image() {
    const M: usize = 7;
    let statement = Statement::read("[claims]\nc = \"polygon(2, 7) >= 1\"").unwrap();
    let game = game_for(&statement, &statement.claims[0], Deadline::default()).unwrap();
    let openings = (0..M.pow(3)).map(|code| [code % M, code / M % M, code / M / M]);
    for vertices in openings.filter(|[a, b, c]| a != b && b != c && a != c) {
        let mut least = BTreeSet::new();
        for (turn, is_mirrored) in (0..M).flat_map(|turn| [(turn, false), (turn, true)]) {
            let image = vertices.map(|vertex| (turn + if is_mirrored { M - vertex } else { vertex }) % M);
            if game.is_least_image(&[0, 1, 2].map(|robot| Visit { robot, vertex: image[robot], time: 0 })) {
                least.insert((image[0], image[1].min(image[2]), image[1].max(image[2])));
            }
        }
        assert_eq!(least.len(), 1, "{vertices:?}");
    }
}

/// The lens is the midpoint of a chord of length 8, and the queen is 3 from it.
#[test]
fn a_walk_that_just_reaches_the_lens_does_not_miss_it() {
    assert!(!misses_lens([5, 5], 8, 4, 3));
    assert!(misses_lens([5, 5], 8, 4, 2));
}
