//! A rounding against the robots is one unit, which no printed bound shows.

use super::{Game, ONE, latest_visits};
use crate::kernel::check::game_for;
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::language::ClaimSet;
use rug::float::Constant;
use rug::{Float, Rational};

fn game(claim: &str) -> Result<Game, Stop> {
    let claim_set = ClaimSet::read(&format!("[claims]\nc = {claim}"), Deadline::default()).unwrap();
    game_for(&claim_set, &claim_set.claims[0], Deadline::default())
}

fn polygon(vertices: usize, bound: &str) -> Game {
    game(&format!("\"polygon(1, {vertices}) >= {bound}\"")).unwrap()
}

fn pi() -> Float {
    Float::with_val(300, Constant::Pi)
}

fn rounded_down(value: Float) -> i64 {
    (value * ONE)
        .floor()
        .to_integer()
        .unwrap()
        .to_i64()
        .unwrap()
}

#[test]
fn chords_are_rounded_down_and_the_limit_up() {
    let heptagon = polygon(7, "pi");
    let chords = [1u32, 2, 3].map(|edges| rounded_down((pi() * edges / 7u32).sin() * 2u32));
    assert_eq!(heptagon.chords, [&[0], &chords[..], &[2 * ONE; 4]].concat());
    assert_eq!(heptagon.limit, rounded_down(pi()) + 1);
    assert_eq!(
        (heptagon.starts, heptagon.has_lens_condition),
        ([0, 0], false)
    );
}

/// Each value is an integer number of units, but its enclosure has points on both sides.
#[test]
fn the_end_of_an_enclosure_that_favours_the_robots_is_taken() {
    assert_eq!(polygon(12, "3").chords[2], ONE - 1);
    assert_eq!(polygon(7, "sqrt(2)*sqrt(3)/sqrt(6)").limit, ONE + 1);
}

#[test]
fn the_exact_hexagon_is_just_under_its_limit() {
    let half_root = rounded_down(Float::with_val(300, 3).sqrt() / 2u32);
    let hexagon = polygon(6, "2 + sqrt(3)/2");
    assert_eq!(
        hexagon.chords,
        [0, ONE, 2 * half_root, 2 * ONE, 2 * ONE, 2 * ONE, 2 * ONE]
    );
    assert_eq!(hexagon.limit, 2 * ONE + half_root - 1);
    assert_eq!(polygon(6, "3").limit, 3 * ONE - 1);
    assert_eq!(polygon(7, "3").limit, 3 * ONE);
}

#[test]
fn a_bound_on_the_optimum_loses_the_time_before_the_first_vertex() {
    let equal = game(r#"{ that = "optimum(2) >= 4", by = "polygon(7)" }"#).unwrap();
    assert_eq!(equal.limit, rounded_down(3u32 - pi() * 2u32 / 21u32) + 1);

    let sharp = game(r#"{ that = "optimum(2) >= 4", by = "sharp_polygon(6, 1/4)" }"#).unwrap();
    assert_eq!(
        sharp.starts,
        [rounded_down(pi() / 12u32), rounded_down(pi() / 8u32)]
    );
    assert_eq!((sharp.limit, sharp.has_lens_condition), (3 * ONE, true));
}

#[test]
fn a_start_is_never_later_than_it_should_be() {
    let queen_starts = |share: &str| {
        let claim = format!("{{ that = \"optimum(2) >= 4\", by = \"sharp_polygon(6, {share})\" }}");
        game(&claim).unwrap().starts[0]
    };
    assert_eq!(queen_starts("0"), 0);
    // Just under the share that makes it 1/2.
    let share = (pi().recip() * 3u32 / 2u32).to_rational().unwrap() - (Rational::from(1) >> 200u32);
    assert_eq!(queen_starts(&share.to_string()), ONE / 2 - 1);
}

#[test]
fn the_deadlines_are_those_of_the_lemma() {
    assert_eq!(
        latest_visits(1, &[0, 10, 18, 20, 20, 20, 20], 100),
        [100, 100, 95, 90, 85, 80, 75]
    );
    assert_eq!(
        latest_visits(5, &[0, 10, 18, 20, 20, 20, 20], 100),
        [100, 100, 95, 91, 90, 90, 90]
    );
}

#[test]
fn a_huge_or_undefined_bound_has_no_game() {
    for bound in ["1e30", "17", "1 + 0*log(-1)"] {
        assert!(
            game(&format!("\"polygon(1, 7) >= {bound}\"")).is_err(),
            "{bound}"
        );
    }
}
