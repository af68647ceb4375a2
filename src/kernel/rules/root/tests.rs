//! Krawczyk's test with poor hints. With the prover's, the box is so small that a wrong radius goes
//! unseen.

use super::{
    Arithmetic, Exact, Interval, Rational, RootBox, Stop, StopKind, Tape, contraction, krawczyk,
};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, Numbers};
use crate::kernel::language::ClaimSet;

fn eighths(counts: [i32; 2]) -> Vec<Exact> {
    counts.map(|count| Exact((count, 8).into())).into()
}

fn between(lo: i32, hi: i32) -> Interval {
    let [lo, hi] = [lo, hi].map(|count| Interval::rational(&Rational::from((count, 8)), 64));
    lo.hull(&hi)
}

/// The test on the square from 1/4 to 1, for the root (1/2, 1/2).
fn test_with(centre: &[Exact], inverse: &[Vec<Exact>]) -> Result<Option<RootBox>, Stop> {
    let text =
        "[let]\n\"x, y\" = \"root([x = 0.5, y = 0.5], x, 0, 1, y, 0, 1)\"\n[claims]\nc = \"x < y\"";
    let claim_set = ClaimSet::read(text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (
        Evaluator::new(&claim_set, 64, Hints::default()),
        claim_set.search(0),
    );
    let tape = Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap();
    krawczyk(
        &tape,
        numbers.terms(),
        &vec![((1, 4).into(), 1.into()); 2],
        centre,
        inverse,
    )
}

/// From a centre and a multiple of the identity, both in eighths.
fn root_box(centre: [i32; 2], inverse: i32) -> Option<RootBox> {
    test_with(
        &eighths(centre),
        &[eighths([inverse, 0]), eighths([0, inverse])],
    )
    .unwrap()
}

#[test]
fn one_coordinate_outside_or_one_short_row_is_rejected() {
    let identity = [eighths([8, 0]), eighths([0, 8])];
    for centre in [[9, 4], [4, 1]] {
        assert_eq!(
            test_with(&eighths(centre), &identity).unwrap_err().kind(),
            StopKind::Rejected
        );
    }
    let ragged = [eighths([8, 0]), Vec::new()];
    assert_eq!(
        test_with(&eighths([4, 4]), &ragged).unwrap_err().kind(),
        StopKind::Rejected
    );
}

#[test]
fn the_ball_reaches_the_root_and_must_fit_the_subbox_on_every_side() {
    assert_eq!(
        root_box([5, 4], 4),
        Some(vec![between(4, 6), between(3, 5)])
    );
    assert_eq!(
        root_box([4, 3], 4),
        Some(vec![between(3, 5), between(2, 4)])
    );
    for centre in [[2, 4], [7, 5], [4, 2], [5, 7]] {
        assert_eq!(root_box(centre, 4), None, "{centre:?}");
    }
    for no_contraction in [0, 16, 20, -4] {
        assert_eq!(root_box([4, 4], no_contraction), None, "{no_contraction}");
    }
}

#[test]
fn the_contraction_is_the_largest_row_sum_of_sizes() {
    let columns = [
        vec![between(8, 8), between(1, 1)],
        vec![between(4, 4), between(10, 10)],
    ];
    assert_eq!(
        contraction(&columns, &[eighths([8, 0]), eighths([0, 8])], 64),
        between(4, 4)
    );
    assert_eq!(
        contraction(&columns, &[eighths([8, 0]), eighths([0, 16])], 64),
        between(14, 14)
    );
}
