//! Each rounding against exact arithmetic, and each step against a case that it must refuse.

use super::confine::{Chain, Confinement};
use super::node::{InsertionNode, QUEEN};
use super::plane::{CirclePoint, Disk, Fraction, IntegerPoint, ONE, Units};
use super::script::{Script, TreeStep};
use super::{Flaw, InsertionGoal, walk};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Stop, StopKind};
use crate::kernel::limits;
use proptest::prelude::*;
use rug::{Float, Rational};

fn share(numerator: i64, denominator: i64) -> Fraction {
    Fraction::new(Fraction::DENOMINATOR / denominator * numerator).unwrap()
}

fn fraction() -> impl Strategy<Value = Fraction> {
    (1..Fraction::DENOMINATOR).prop_map(|numerator| Fraction::new(numerator).unwrap())
}

fn disk() -> impl Strategy<Value = Disk> {
    let radius = prop_oneof![0..1000i64, 0..4 * ONE];
    (-ONE..=ONE, -ONE..=ONE, radius).prop_map(|(x, y, radius)| Disk {
        centre: IntegerPoint { x, y },
        radius,
    })
}

fn big(number: i64) -> Float {
    Float::with_val(300, number)
}

fn exactly(point: IntegerPoint) -> [Float; 2] {
    [big(point.x), big(point.y)]
}

/// The point that a fraction names, by way of its angle.
fn true_point(fraction: Fraction) -> [Float; 2] {
    let a = big(Fraction::DENOMINATOR / 2 - fraction.numerator());
    let b = big(Fraction::DENOMINATOR / 2) - a.clone().abs();
    let angle: Float = b.atan2(&a) * 2;
    [angle.clone().cos() * ONE, angle.sin() * ONE]
}

fn distance([x, y]: &[Float; 2], [u, v]: &[Float; 2]) -> Float {
    (x.clone() - u).hypot(&(y.clone() - v))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn chords_are_short_by_a_little(from in fraction(), to in fraction(), off in -3..=3i64) {
        let (first, second) = (CirclePoint::at(from), CirclePoint::at(to));
        let shortfall = distance(&true_point(from), &true_point(to)) - first.chord(second);
        prop_assert!((0..8).contains(&shortfall));
        let length = (first.chord(second) + off).max(0);
        prop_assert_eq!(first.has_chord_above(second, length), first.chord(second) > length);
    }

    #[test]
    fn surroundings_hold_the_true_point(at in fraction(), radius in 0..ONE) {
        let disk = CirclePoint::at(at).surroundings(radius);
        let room = big(disk.radius - radius) - distance(&true_point(at), &exactly(disk.centre));
        prop_assert!((0..=2).contains(&room));
    }

    #[test]
    fn a_disk_surely_holds_only_what_it_holds(at in fraction(), disk in disk(), off in -6..=6i64) {
        let needed = distance(&true_point(at), &exactly(disk.centre));
        let radius = needed.to_integer().unwrap().to_i64().unwrap() + off;
        let holds = Disk { radius, ..disk }.surely_holds(CirclePoint::at(at));
        let is_right = if holds { needed <= radius } else { needed > radius - 5 };
        prop_assert!(is_right, "radius {}", radius);
    }

    #[test]
    fn gaps_are_short_by_a_little(first in disk(), second in disk()) {
        let between_centres = distance(&exactly(first.centre), &exactly(second.centre));
        let gap = between_centres - first.radius - second.radius;
        prop_assert!((0..1).contains(&(gap - first.gap_to(second))));
    }

    #[test]
    fn a_blend_holds_the_exact_one_and_little_more(
        first in disk(),
        second in disk(),
        weight in fraction(),
    ) {
        let w = big(weight.numerator()) / Fraction::DENOMINATOR;
        let mix = |from: Float, to: Float| from * (big(1) - &w) + to * &w;
        let ([cx, cy], [vx, vy]) = (exactly(first.centre), exactly(second.centre));
        let between_centres = distance(&exactly(first.centre), &exactly(second.centre));
        let spread = between_centres.square() * &w * (big(1) - &w);
        let square = mix(big(first.radius).square(), big(second.radius).square()) - spread;
        let radius = square.max(&big(0)).sqrt();
        let blend = first.blend(second, weight).unwrap();
        let off_centre = distance(&[mix(cx, vx), mix(cy, vy)], &exactly(blend.centre));
        prop_assert!(off_centre + &radius <= blend.radius);
        prop_assert!(big(blend.radius - 3).square() <= radius.square() + 3 * Fraction::DENOMINATOR);
    }
}

#[test]
fn no_fraction_names_the_anchor() {
    for numerator in [0, Fraction::DENOMINATOR, -1] {
        assert_eq!(Fraction::new(numerator), None);
    }
    assert_eq!(
        CirclePoint::at(share(1, 2)).chord(CirclePoint::ANCHOR),
        2 * ONE - 4
    );
}

#[test]
fn a_limit_is_the_bound_rounded_up() {
    let limit = |bound: Rational| {
        InsertionGoal::new(1, &Interval::rational(&bound, 100)).map(|goal| goal.limit)
    };
    assert_eq!(limit((7, 2).into()), Ok(7 * ONE / 2));
    assert_eq!(limit(Rational::from((1, 1u64 << 60)) + 3), Ok(3 * ONE + 1));
    assert_eq!(limit((-9).into()), Ok(0));
    assert_eq!(limit(8.into()), Ok(8 * ONE));
    assert_eq!(
        limit((801, 100).into()).unwrap_err().kind(),
        StopKind::Undecided
    );
    assert_eq!(
        InsertionGoal::new(1, &Interval::whole_line(100))
            .unwrap_err()
            .kind(),
        StopKind::Undecided
    );
}

/// The robots and indices of the places for a point.
fn places(node: &InsertionNode, point: Fraction) -> Vec<(usize, usize)> {
    node.places_for(CirclePoint::at(point))
        .unwrap()
        .iter()
        .map(|place| (place.robot, place.index))
        .collect()
}

/// The root, with each of these points added at the end of a robot's route.
fn node(servants: usize, limit: Units, points: &[(usize, Fraction)]) -> InsertionNode {
    points.iter().fold(
        InsertionNode::root(servants, limit).unwrap(),
        |node, &(robot, point)| {
            let places = node.places_for(CirclePoint::at(point)).unwrap();
            node.with(places.iter().rfind(|place| place.robot == robot).unwrap())
                .unwrap()
        },
    )
}

fn window(node: &InsertionNode, index: usize) -> (Units, Units) {
    (node.visits()[index].earliest, node.visits()[index].latest)
}

#[test]
fn a_point_has_every_place_but_before_the_anchor_and_with_spare_servants() {
    assert_eq!(places(&node(0, 8 * ONE, &[]), share(1, 2)), [(QUEEN, 1)]);
    assert_eq!(
        places(&node(3, 8 * ONE, &[]), share(1, 2)),
        [(QUEEN, 1), (1, 1)]
    );
    let routes = [(QUEEN, share(1, 2)), (1, share(1, 4))];
    assert_eq!(
        places(&node(1, 8 * ONE, &routes), share(3, 4)),
        [(QUEEN, 1), (QUEEN, 2), (1, 2), (1, 3)]
    );
    assert_eq!(
        places(&node(3, 8 * ONE, &routes), share(3, 4)),
        [(QUEEN, 1), (QUEEN, 2), (1, 2), (1, 3), (2, 3)]
    );
}

#[test]
fn a_window_of_one_instant_is_not_empty() {
    let across = 2 * ONE - 4;
    let tight = node(0, ONE + across, &[(QUEEN, share(1, 2))]);
    assert_eq!(
        [window(&tight, 0), window(&tight, 1)],
        [(ONE, ONE), (ONE + across, ONE + across)]
    );
    assert_eq!(places(&node(0, ONE + across - 1, &[]), share(1, 2)), []);
    assert!(InsertionNode::root(1, ONE).is_some() && InsertionNode::root(1, ONE - 1).is_none());
}

#[test]
fn windows_pass_along_one_route_only() {
    let routes = [
        (QUEEN, share(1, 2)),
        (1, share(1, 4)),
        (1, share(3, 4)),
        (2, share(1, 8)),
    ];
    let (across, limit) = (2 * ONE - 4, 5 * ONE);
    let before = node(2, limit, &routes);
    assert_eq!(
        [window(&before, 2), window(&before, 3)],
        [(ONE, limit - across), (ONE + across, limit)]
    );
    let (late, early) = before.clone().split(2, share(1, 2)).unwrap();
    let (late, early, middle) = (late.unwrap(), early.unwrap(), 2 * ONE + 2);
    assert_eq!(
        [window(&late, 2), window(&late, 3)],
        [(middle, limit - across), (middle + across, limit)]
    );
    assert_eq!(
        [window(&early, 2), window(&early, 3)],
        [(ONE, middle), window(&before, 3)]
    );
    let (_, early) = before.clone().split(3, share(1, 2)).unwrap();
    assert_eq!(window(early.as_ref().unwrap(), 2), (ONE, middle));
    for other in [0, 1, 4] {
        assert_eq!(
            [window(&late, other), window(early.as_ref().unwrap(), other)],
            [window(&before, other); 2]
        );
    }
    assert_eq!(before.split(5, share(1, 2)).unwrap_err(), Flaw::NoSuchVisit);
}

#[test]
fn the_mirror_puts_the_bottom_after_the_top_and_nothing_else() {
    let near_top = Fraction::new(Fraction::DENOMINATOR / 4 + 1).unwrap();
    let node = node(
        2,
        5 * ONE,
        &[(QUEEN, share(1, 4)), (1, share(3, 4)), (2, near_top)],
    );
    let mirrored = node.clone().mirror(1, 2).unwrap().unwrap();
    assert_eq!(
        [window(&mirrored, 1), window(&mirrored, 2)],
        [window(&node, 1), (window(&node, 1).0, 5 * ONE)]
    );
    let late = node.clone().narrowed(2, 3 * ONE, 4 * ONE).unwrap();
    assert_eq!(
        window(&late.mirror(1, 2).unwrap().unwrap(), 2),
        (3 * ONE, 4 * ONE)
    );
    assert!(
        node.clone()
            .narrowed(2, ONE, 2 * ONE)
            .unwrap()
            .mirror(1, 2)
            .unwrap()
            .is_none()
    );
    for (top, bottom) in [(2, 1), (1, 1), (2, 2), (3, 2), (1, 0)] {
        assert_eq!(
            node.clone().mirror(top, bottom).unwrap_err(),
            Flaw::NotTopAndBottom
        );
    }
}

/// The queen goes from the anchor to the top. A servant reaches the far side at time 3 or so, with
/// 1 to spare.
fn far_exit() -> InsertionNode {
    let node = node(1, 4 * ONE, &[(QUEEN, share(1, 4)), (1, share(1, 2))]);
    node.narrowed(2, 3 * ONE, 4 * ONE).unwrap()
}

fn chain(start: usize, links: &[usize], target: usize) -> Chain {
    Chain {
        start,
        links: links.iter().map(|&visit| (visit, share(1, 2))).collect(),
        target,
    }
}

#[test]
fn a_disk_moves_only_the_ends_of_a_window_that_it_excludes() {
    // The anchor is 1 from the disk, so the queen is not there between times 2 and 4.
    let (before, after) = (2 * ONE + 4, 4 * ONE - 4);
    let alone = node(1, 4 * ONE, &[(1, share(1, 2))])
        .narrowed(1, 3 * ONE, 4 * ONE)
        .unwrap();
    let apply = |earliest, latest| {
        let narrowed = chain(1, &[], 0).apply(alone.clone().narrowed(0, earliest, latest).unwrap());
        narrowed.map(|node| node.map(|node| window(&node, 0)))
    };
    assert_eq!(apply(ONE, after - 1), Ok(Some((ONE, before))));
    assert_eq!(apply(before, 3 * ONE), Ok(Some((before, before))));
    assert_eq!(apply(before + 1, after), Ok(Some((after, after))));
    assert_eq!(apply(before + 1, after - 1), Ok(None));
    assert_eq!(apply(before, after), Err(Flaw::ShowsNothing));
    assert_eq!(apply(ONE, before), Err(Flaw::ShowsNothing));
}

#[test]
fn a_walker_that_may_still_wait_is_not_confined() {
    let until = |latest| {
        node(1, 4 * ONE, &[(1, share(1, 2))])
            .narrowed(1, 3 * ONE, 4 * ONE)?
            .narrowed(0, 5 * ONE / 2, latest)
    };
    // She is at the anchor from 2.5 on, and must be 1 further at time 3. Only if she comes by then
    // is that too late.
    assert_eq!(
        chain(0, &[], 1)
            .apply(until(3 * ONE).unwrap())
            .map(|node| node.is_none()),
        Ok(true)
    );
    assert_eq!(
        chain(0, &[], 1)
            .apply(until(3 * ONE + 1).unwrap())
            .unwrap_err(),
        Flaw::MayStillWait
    );
    assert_eq!(
        chain(0, &[1], 1)
            .apply(until(3 * ONE + 1).unwrap())
            .unwrap_err(),
        Flaw::MayStillWait
    );
    for (start, target) in [(1, 0), (1, 1), (0, 0)] {
        assert_eq!(
            chain(start, &[], target).apply(far_exit()).unwrap_err(),
            Flaw::MayStillWait
        );
    }
    // A disk that holds the anchor may be linked whenever she comes.
    let near = node(1, 4 * ONE, &[(1, share(1, 8))]);
    assert!(
        Confinement::starting_at(&near, 0)
            .unwrap()
            .linked(&near, 1, share(1, 2))
            .is_ok()
    );
}

#[test]
fn disks_that_touch_show_nothing() {
    // Exits on opposite sides, both found with 1 to spare, leave her the centre.
    let routes = [(1, share(1, 4)), (2, share(3, 4))];
    let at = |first, second| {
        node(2, 4 * ONE, &routes)
            .narrowed(1, first, 4 * ONE)?
            .narrowed(2, second, 4 * ONE)
    };
    for (first, second) in [
        (3 * ONE + 2, 3 * ONE + 2),
        (3 * ONE + 2, 4 * ONE),
        (4 * ONE, 3 * ONE + 2),
    ] {
        assert_eq!(
            chain(1, &[], 2)
                .apply(at(first, second).unwrap())
                .unwrap_err(),
            Flaw::ShowsNothing
        );
        assert!(
            chain(1, &[], 2)
                .apply(at(first.max(3 * ONE + 3), second.max(3 * ONE + 3)).unwrap())
                .unwrap()
                .is_none()
        );
    }
}

#[test]
fn malformed_chains_are_refused() {
    assert_eq!(
        chain(2, &[1], 0).apply(far_exit()).unwrap_err(),
        Flaw::NotAServant
    );
    for malformed in [chain(3, &[], 0), chain(2, &[3], 0), chain(2, &[], 3)] {
        assert_eq!(malformed.apply(far_exit()).unwrap_err(), Flaw::NoSuchVisit);
    }
    assert_eq!(
        chain(1, &[1], 0)
            .apply(node(1, 8 * ONE, &[(1, share(1, 2))]))
            .unwrap_err(),
        Flaw::DiskTooLarge
    );
}

#[test]
fn the_text_is_read_as_documented() {
    let step = |text| Script::new(text).step();
    assert_eq!(step("A"), Ok(TreeStep::Defer));
    assert_eq!(step("BF"), Ok(TreeStep::Insert(share(3, 8))));
    assert_eq!(
        step("ChBD"),
        Ok(TreeStep::Split {
            visit: 33,
            at: share(3, 4)
        })
    );
    assert_eq!(step("FFGBH"), Ok(TreeStep::Confine(chain(5, &[6], 7))));
    assert_eq!(step("DBC"), Ok(TreeStep::Mirror { top: 1, bottom: 2 }));
    assert_eq!(
        step("Bv///f"),
        Ok(TreeStep::Insert(
            Fraction::new(Fraction::DENOMINATOR - 1).unwrap()
        ))
    );
    for unreadable in ["BA", "BwgggA", "B-", "é", " A"] {
        assert_eq!(step(unreadable), Err(Flaw::Unreadable), "{unreadable}");
    }
    for short in ["", "B", "Bh", "CA", "FAA", "DA", "igE"] {
        assert_eq!(step(short), Err(Flaw::EndsEarly), "{short}");
    }
    assert_eq!(step("igF"), Err(Flaw::TooManyPoints));
}

fn deferred(servants: usize, text: &str, most: usize) -> Result<usize, Stop> {
    walk(
        node(servants, 8 * ONE, &[]),
        text,
        most,
        Deadline::default(),
    )
    .map(|nodes| nodes.len())
}

#[test]
fn every_child_needs_its_text() {
    assert_eq!(deferred(1, "BBAA", 2), Ok(2));
    assert_eq!(deferred(1, "CABAA", 2), Ok(2));
    assert_eq!(deferred(1, "BBA", 2), Err(Flaw::EndsEarly.into()));
    assert_eq!(deferred(1, "CABA", 2), Err(Flaw::EndsEarly.into()));
    assert_eq!(deferred(1, "BBAAA", 3), Err(Flaw::TextLeftOver.into()));
    assert_eq!(deferred(1, "BBAA", 1), Err(Flaw::TooManyDeferred.into()));
    assert_eq!(
        InsertionGoal {
            servants: 1,
            limit: 0
        }
        .deferred_by("A", Deadline::default())
        .unwrap_err(),
        Flaw::TextLeftOver.into()
    );
}

#[test]
fn size_and_depth_have_their_limits() {
    let splits = |count| "CAB".repeat(count) + &"A".repeat(count + 1);
    assert_eq!(
        deferred(1, &splits(limits::INSERTION_DEPTH - 1), usize::MAX),
        Ok(limits::INSERTION_DEPTH)
    );
    assert_eq!(
        deferred(1, &splits(limits::INSERTION_DEPTH), usize::MAX),
        Err(Flaw::TooDeep.into())
    );

    let mut full = node(1, 8 * ONE, &[]);
    while full.visits().len() < limits::INSERTION_POINTS {
        full = full
            .with(&full.places_for(CirclePoint::at(share(1, 2))).unwrap()[0])
            .unwrap();
    }
    assert_eq!(
        full.places_for(CirclePoint::at(share(1, 2))).unwrap_err(),
        Flaw::TooManyPoints
    );
}

#[test]
fn a_new_visit_gives_the_next_one_its_chord() {
    let before = node(0, 8 * ONE, &[(QUEEN, share(1, 2))]);
    let top = CirclePoint::at(share(1, 4));
    let after = before.with(&before.places_for(top).unwrap()[0]).unwrap();
    let chords: Vec<Units> = after.visits().iter().map(|visit| visit.chord).collect();
    assert_eq!(
        chords,
        [
            0,
            top.chord(CirclePoint::ANCHOR),
            top.chord(CirclePoint::at(share(1, 2)))
        ]
    );
    assert_eq!(top.chord(top), 0);
}

#[test]
fn small_disks_keep_their_allowance_for_rounding() {
    let centre = IntegerPoint { x: 0, y: 0 };
    let small = Disk {
        centre,
        radius: 1000,
    };
    assert!(small.blend(small, share(1, 2)).unwrap().radius >= 1000);
    assert!(
        !Disk {
            centre,
            radius: ONE + 2
        }
        .surely_holds(CirclePoint::ANCHOR)
    );
}

#[test]
fn a_new_visit_may_come_at_any_time_that_its_neighbours_leave() {
    let before = node(0, 8 * ONE, &[(QUEEN, share(1, 2))]);
    let top = CirclePoint::at(share(1, 4));
    let (visit, chord) = (
        before.places_for(top).unwrap()[0].visit,
        top.chord(CirclePoint::ANCHOR),
    );
    assert_eq!(
        (visit.earliest, visit.latest),
        (ONE + chord, 8 * ONE - chord)
    );
}

#[test]
fn a_walker_is_known_to_be_at_its_point_only_at_the_earliest_time() {
    let root = node(1, 4 * ONE, &[]);
    assert_eq!(Confinement::starting_at(&root, 0).unwrap().time, ONE);
}
