//! Errors here would drop too few orders to change the printed bound of a small polygon.

use super::{Game, PolygonCase, VertexVisit, misses_lens};
use crate::kernel::check::game_for;
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::ClaimSet;
use std::collections::BTreeSet;

#[test]
fn each_opening_has_exactly_one_least_image() {
    const M: usize = 7;
    let claim_set =
        ClaimSet::read("[claims]\nc = \"polygon(2, 7) >= 1\"", Deadline::default()).unwrap();
    let game = game_for(&claim_set, &claim_set.claims[0], Deadline::default()).unwrap();
    let openings = (0..M.pow(3)).map(|code| [code % M, code / M % M, code / M / M]);
    for vertices in openings.filter(|[a, b, c]| a != b && b != c && a != c) {
        let mut least = BTreeSet::new();
        for (turn, is_mirrored) in (0..M).flat_map(|turn| [(turn, false), (turn, true)]) {
            let image =
                vertices.map(|vertex| (turn + if is_mirrored { M - vertex } else { vertex }) % M);
            if game.is_least_image(&[0, 1, 2].map(|robot| VertexVisit {
                robot,
                vertex: image[robot],
                time: 0,
            })) {
                least.insert((image[0], image[1].min(image[2]), image[1].max(image[2])));
            }
        }
        assert_eq!(least.len(), 1, "{vertices:?}");
    }
}

/// Visits at one time are listed by their vertices, in an order that a rotation changes.
#[test]
fn whether_an_opening_is_least_does_not_depend_on_its_order() {
    let game = coarse(2, "4", "polygon(7)");
    let is_least = |vertices: [usize; 2]| {
        game.is_least_image(&vertices.map(|vertex| VertexVisit {
            robot: 1,
            vertex,
            time: 0,
        }))
    };
    for (a, b) in (0..7).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(is_least([a, b]), is_least([b, a]), "{a} {b}");
    }
}

#[test]
fn a_vertex_is_reached_the_shorter_way_round() {
    let game = coarse(1, "4", "polygon(7)");
    let spreads = [1, 2, 3, 4, 5, 6].map(|other| game.spread(1 | 1 << other, 0));
    assert_eq!(spreads, [(1, 0), (2, 0), (3, 0), (0, 3), (0, 2), (0, 1)]);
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
    Game {
        servants,
        vertices: 3,
        starts: [0, 0],
        limit,
        chords,
        latest,
        has_lens_condition: false,
        deadline,
    }
}

#[test]
fn an_order_that_just_meets_the_limit_survives() {
    let survives = |game: Game| game.find_survivor(game.cases(), || ()).unwrap().is_some();
    assert!(survives(triangle(0, 20)) && !survives(triangle(0, 19)));

    let start = PolygonCase {
        order: Vec::new(),
        last: vec![None; 2],
        left: 0b111,
    };
    let covers_at = |time| {
        triangle(1, 20).covers_exits(
            &start,
            VertexVisit {
                robot: 1,
                vertex: 0,
                time,
            },
        )
    };
    assert!(covers_at(10) && !covers_at(11));
}

/// The game of a claim in sixteenths, so that times and deadlines often tie.
fn coarse(servants: usize, bound: &str, by: &str) -> Game {
    let text =
        format!("[claims]\nc = {{ that = \"optimum({servants}) >= {bound}\", by = \"{by}\" }}");
    let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
    let mut game = game_for(&claim_set, &claim_set.claims[0], Deadline::default()).unwrap();
    let lengths = game
        .chords
        .iter_mut()
        .chain(&mut game.latest)
        .chain(&mut game.starts)
        .chain([&mut game.limit]);
    lengths.for_each(|length| *length >>= 50);
    game
}

fn chord(game: &Game, from: usize, to: usize) -> i64 {
    game.chords[from.abs_diff(to).min(game.vertices - from.abs_diff(to))]
}

fn last_visit(order: &[VertexVisit], robot: usize) -> Option<&VertexVisit> {
    order.iter().rfind(|visit| visit.robot == robot)
}

/// Conditions R1 and R2.
fn time_by_the_conditions(game: &Game, order: &[VertexVisit], robot: usize, vertex: usize) -> i64 {
    let start = game.starts[usize::from(robot > 0)];
    let own =
        last_visit(order, robot).map_or(start, |last| last.time + chord(game, last.vertex, vertex));
    let servants = (1..=game.servants)
        .filter(|_| robot == 0)
        .filter_map(|servant| last_visit(order, servant));
    servants
        .map(|last| 2 * last.time + chord(game, last.vertex, vertex) - game.limit)
        .fold(own, i64::max)
}

/// Conditions R3 to R5.
fn obeys_the_conditions(
    game: &Game,
    order: &[VertexVisit],
    left: &[usize],
    visit: VertexVisit,
) -> bool {
    let (m, radius) = (game.vertices, game.limit - visit.time);
    if visit.robot == 0 {
        return left
            .iter()
            .all(|&other| chord(game, visit.vertex, other) <= radius);
    }
    let ahead = (0..=m / 2)
        .rfind(|edges| left.contains(&((visit.vertex + edges) % m)))
        .unwrap();
    let behind = (0..m - m / 2)
        .rfind(|edges| left.contains(&((visit.vertex + m - edges) % m)))
        .unwrap();
    let diameter = game.chords[ahead + behind];
    let queen =
        last_visit(order, 0).filter(|_| game.has_lens_condition && 2 * (ahead + behind) < m);
    diameter <= 2 * radius
        && queen.is_none_or(|queen| {
            let sides = [ahead, m - behind]
                .map(|edges| chord(game, queen.vertex, (visit.vertex + edges) % m));
            !misses_lens(sides, diameter, radius, visit.time - queen.time)
        })
}

/// Lemmas W, D and Y.
fn obeys_the_lemmas(
    game: &Game,
    order: &[VertexVisit],
    left: &[usize],
    visit: VertexVisit,
) -> bool {
    let opening_ends = game.starts[0].max(game.starts[1]);
    let ends_the_opening =
        order.iter().all(|before| before.time <= opening_ends) && visit.time > opening_ends;
    order
        .last()
        .is_none_or(|last| (last.time, last.vertex) < (visit.time, visit.vertex))
        && visit.time <= game.latest[left.len()]
        && (visit.robot <= 1 || last_visit(order, visit.robot - 1).is_some())
        && (!ends_the_opening || game.is_least_image(order))
}

/// The robot, vertex and time of each visit that may follow `order`, found by trying them all.
fn allowed_after(game: &Game, order: &[VertexVisit]) -> Vec<(usize, usize, i64)> {
    let left: Vec<usize> = (0..game.vertices)
        .filter(|&at| order.iter().all(|visit| visit.vertex != at))
        .collect();
    (0..=game.servants)
        .flat_map(|robot| left.iter().map(move |&vertex| (robot, vertex)))
        .map(|(robot, vertex)| VertexVisit {
            robot,
            vertex,
            time: time_by_the_conditions(game, order, robot, vertex),
        })
        .filter(|&visit| {
            obeys_the_lemmas(game, order, &left, visit)
                && obeys_the_conditions(game, order, &left, visit)
        })
        .map(|visit| (visit.robot, visit.vertex, visit.time))
        .collect()
}

#[test]
fn the_search_goes_on_with_just_the_visits_that_the_conditions_allow() {
    for (servants, bound, by) in [
        (0, "7", "polygon(5)"),
        (1, "4.8", "polygon(7)"),
        (1, "4.7", "polygon(10)"),
        (2, "3.7", "polygon(9)"),
        (1, "4.9", "sharp_polygon(8, 1/2)"),
        (1, "4.75", "sharp_polygon(10, 1)"),
        (2, "3.9", "sharp_polygon(8, 1/4)"),
        (2, "3.8", "sharp_polygon(9, 1/2)"),
        (3, "3.5", "sharp_polygon(7, 0)"),
        (4, "3.6", "polygon(4)"),
    ] {
        let game = coarse(servants, bound, by);
        let start = PolygonCase {
            order: Vec::new(),
            last: vec![None; 1 + servants],
            left: (1 << game.vertices) - 1,
        };
        let (mut pending, mut whole_orders) = (vec![start], 0);
        while let Some(case) = pending.pop() {
            if case.left == 0 {
                whole_orders += 1;
                continue;
            }
            let longer = game.one_longer(case.clone());
            let next = longer.iter().map(|longer| longer.order[case.order.len()]);
            let next: Vec<_> = next
                .map(|visit| (visit.robot, visit.vertex, visit.time))
                .collect();
            assert_eq!(
                next,
                allowed_after(&game, &case.order),
                "{by}, after {:?}",
                case.order
            );
            pending.extend(longer);
        }
        assert!(whole_orders > 0, "{by}");
    }
}

/// By how much the walk falls short in condition R5, at the worst of its points on the chord.
fn shortfall(sides: [i64; 2], chord: i64, radius: i64, walk: i64) -> f64 {
    let [a, b, chord, radius] =
        [sides[0], sides[1], chord, radius].map(|length| length.pow(2) as f64);
    let at = |share: f64| {
        let inset = share * (1.0 - share) * chord;
        (share * a + (1.0 - share) * b - inset).sqrt() - (radius - inset).sqrt() - walk as f64
    };
    (1..16)
        .map(|sixteenths| at(f64::from(sixteenths) / 16.0))
        .fold(f64::MIN, f64::max)
}

#[test]
fn the_lens_is_missed_only_by_a_walk_that_is_too_short() {
    let triangles =
        (0..14).flat_map(|a| (0..14).flat_map(move |b| [0, 3, 8].map(|chord| ([a, b], chord))));
    for (sides, chord) in triangles
        .filter(|&([a, b], chord): &([i64; 2], i64)| (a - b).abs() <= chord && chord <= a + b)
    {
        for (radius, walk) in (4..9).flat_map(|radius| (0..9).map(move |walk| (radius, walk))) {
            let (short_by, misses) = (
                shortfall(sides, chord, radius, walk),
                misses_lens(sides, chord, radius, walk),
            );
            // Its rounding forgives up to a sixteenth of a unit.
            assert!(
                if misses {
                    short_by > 0.0
                } else {
                    short_by < 0.063
                },
                "{sides:?} {chord} {radius} {walk}"
            );
        }
    }
}

/// Receipts count cases in this order. If it must change, so must `SEARCH_VERSION` in
/// `lower/shard/receipt.rs`.
#[test]
fn cases_come_in_the_order_of_the_released_receipts() {
    let checksum = |claim: &str| {
        let claim_set =
            ClaimSet::read(&format!("[claims]\nc = {claim}"), Deadline::default()).unwrap();
        let cases = game_for(&claim_set, &claim_set.claims[0], Deadline::default())
            .unwrap()
            .cases();
        let visits = cases
            .iter()
            .flat_map(|case| &case.order)
            .flat_map(|visit| [visit.robot, visit.vertex]);
        (
            cases.len(),
            visits.fold(0_u32, |sum, number| {
                sum.wrapping_mul(61).wrapping_add(number as u32)
            }),
        )
    };
    let sharp = "{ that = 'optimum(2) >= 3.72', by = 'sharp_polygon(16, 0.5)' }";
    assert_eq!(checksum(sharp), (7895, 2_135_088_152));
}
