//! Cuts the robots' arcs into sweeps, which lie within `[0, 2 pi]`.

use super::order::clamp;
use super::{Leg, Motion, Strategy, Turn};
use crate::kernel::enclosure::{Arithmetic, Numbers, Stop, Term, undecided};
use crate::kernel::limits;
use rug::Integer;
use rug::float::Round;

/// Part of an arc, within `[0, 2 pi]`. It visits angle `a` at time `offset + turn.sign() * a`.
pub(super) struct Sweep {
    pub(super) robot: usize,
    pub(super) leg: usize,
    /// The lower one first.
    pub(super) angles: [Term; 2],
    /// `c` in the proof, or `c'` if it is clockwise.
    pub(super) offset: Term,
    pub(super) turn: Turn,
}

/// The sweeps of the first lap of every arc. A second lap finds nothing.
pub(super) fn all_sweeps(
    strategy: &Strategy,
    full_turn: Term,
    numbers: &mut impl Numbers,
) -> Result<Vec<Sweep>, Stop> {
    let circle = [Term::ZERO, full_turn];
    let mut sweeps = Vec::new();
    for (robot, path) in strategy.robots.iter().enumerate() {
        for (index, leg) in path.legs.iter().enumerate() {
            let Motion::Arc {
                angle: Some(start),
                turn,
            } = leg.motion
            else {
                continue;
            };
            let [lo, hi] = first_lap(leg, start, turn, circle, numbers)?;
            let laps = laps_below(lo, full_turn, numbers)
                .map_err(|stop| stop.within(&path.describe(index)))?;
            // `lo` is less than two turns past `laps` turns, and `hi` at most one turn past `lo`.
            for more_laps in 0..3u32 {
                let turned_back = |angle| {
                    numbers
                        .terms()
                        .add_multiple(angle, -(laps.clone() + more_laps), full_turn)
                };
                let [lo, hi, start] = [lo, hi, start].map(turned_back);
                let angles = [clamp(lo, circle, numbers)?, clamp(hi, circle, numbers)?];
                if angles[0] != angles[1] {
                    let offset = numbers.terms().add_multiple(leg.start, -turn.sign(), start);
                    sweeps.push(Sweep {
                        robot,
                        leg: index,
                        angles,
                        offset,
                        turn,
                    });
                }
            }
        }
    }
    Ok(sweeps)
}

/// The lowest and the highest angle of an arc from the angle `start`, cut to one lap.
fn first_lap(
    leg: &Leg,
    start: Term,
    turn: Turn,
    circle: [Term; 2],
    numbers: &mut impl Numbers,
) -> Result<[Term; 2], Stop> {
    let length = clamp(leg.duration, circle, numbers)?;
    let end = numbers.terms().add_multiple(start, turn.sign(), length);
    Ok(turn.rising([start, end]))
}

/// An integer `k` such that the angle is from `k` to `k + 2` full turns.
fn laps_below(angle: Term, full_turn: Term, numbers: &mut impl Numbers) -> Result<Integer, Stop> {
    let laps = numbers
        .enclose(angle)?
        .mul(&numbers.enclose(full_turn)?.recip());
    let is_huge = laps
        .lo()
        .get_exp()
        .is_some_and(|size| size > limits::BITS as i32);
    if laps.width() < 1
        && !is_huge
        && let Some((laps, _)) = laps.lo().to_integer_round(Round::Down)
    {
        return Ok(laps);
    }
    undecided("its angle is not known closely enough")
}
