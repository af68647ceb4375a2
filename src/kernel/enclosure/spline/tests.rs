use super::{Arithmetic, Spline, SplinePiece};
use crate::kernel::enclosure::Interval;

fn between(lo: i32, hi: i32) -> Interval {
    Interval::integer(lo, 32).hull(&Interval::integer(hi, 32))
}

/// It rises from 0 to 4 at time 4, and falls to -4 at time 8.
#[test]
fn a_range_of_times_gets_every_piece_that_it_meets_and_none_past_the_end() {
    let line = |from, value, slope| SplinePiece {
        from: between(from, from),
        length: between(4, 4),
        coefficients: vec![between(value, value), between(slope, slope)],
    };
    let tent = Spline(vec![line(0, 0, 1), line(4, 4, -2)]);
    assert_eq!(tent.at(&between(0, 1)), Some(between(0, 1)));
    assert_eq!(tent.at(&between(1, 5)), Some(between(1, 4)));
    assert_eq!(tent.at(&between(3, 7)), Some(between(-2, 4)));
    assert_eq!(tent.at(&between(5, 8)), Some(between(-4, 2)));
    assert_eq!(tent.at(&between(7, 9)), None);
}
