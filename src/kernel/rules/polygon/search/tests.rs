//! Errors here would drop too few orders to change the printed bound of a small polygon.

use super::{Case, Game, Visit, misses_lens};
use crate::kernel::check::game_for;
use crate::kernel::enclosure::Deadline;
use crate::kernel::statement::Statement;
use std::collections::BTreeSet;

#[test]
fn each_opening_has_exactly_one_least_image() {
    const M: usize = 7;
    let statement = Statement::read("[claims]\nc = \"polygon(2, 7) >= 1\"", Deadline::default()).unwrap();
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

/// A triangle with sides of 10, in a circle of diameter 20.
fn triangle(servants: usize, limit: i64) -> Game {
    let (chords, latest, deadline) = (vec![0, 10, 20, 20], vec![limit; 4], Deadline::default());
    Game { servants, vertices: 3, starts: [0, 0], limit, chords, latest, has_lens_rule: false, deadline }
}

#[test]
fn an_order_that_just_meets_the_limit_survives() {
    let survives = |game: Game| game.find_survivor(game.cases(), || ()).unwrap().is_some();
    assert!(survives(triangle(0, 20)) && !survives(triangle(0, 19)));

    let start = Case { order: Vec::new(), last: vec![None; 2], left: 0b111 };
    let covers_at = |time| triangle(1, 20).covers_exits(&start, Visit { robot: 1, vertex: 0, time });
    assert!(covers_at(10) && !covers_at(11));
}
