//! The polygon game with every rounding against the robots, so that an order which meets a limit
//! here meets it in the exact game too. Time counts from 0.

use crate::kernel::enclosure::{Arithmetic, Interval};
use rug::float::Round;
use rug::{Integer, Rational};

const UNIT_BITS: u32 = 54;
pub(super) const ONE: i64 = 1 << UNIT_BITS;
/// A limit that the queen meets by walking round alone.
pub(super) const AMPLE: i64 = 12 * ONE;
const BITS: u32 = 128;
const LENS_PARTS: i128 = 16;

/// A robot finds a vertex. Robot 0 is the queen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BoardVisit {
    pub(crate) robot: usize,
    pub(crate) vertex: usize,
}

#[derive(Clone)]
pub(super) struct Board {
    pub(super) robots: usize,
    pub(super) vertices: usize,
    /// The queen's and the servants'.
    starts: [i64; 2],
    /// By the difference of two vertices.
    pub(super) chords: Vec<i64>,
    is_sharp: bool,
}

/// The state after some steps.
pub(super) struct Position {
    /// For each robot, the vertex that it last found, and when.
    pub(super) last: Vec<Option<(usize, i64)>>,
    pub(super) left: u64,
    pub(super) now: i64,
}

impl Position {
    pub(super) fn take(&mut self, step: BoardVisit, time: i64) {
        self.last[step.robot] = Some((step.vertex, time));
        self.left &= !(1 << step.vertex);
        self.now = time;
    }
}

pub(super) fn exact(units: i64) -> Rational {
    (units, ONE).into()
}

fn units_above(value: &Interval) -> i64 {
    let whole = (value.hi().clone() << UNIT_BITS).to_integer_round(Round::Up);
    whole
        .and_then(|(whole, _): (Integer, _)| whole.to_i64())
        .expect("lengths on the unit circle are small")
}

pub(super) fn members(set: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

impl Board {
    /// `share` is the queen's in the sharp game.
    pub(super) fn new(servants: usize, vertices: usize, share: Option<&Rational>) -> Self {
        let half_arc = |times: Rational| {
            Interval::pi(BITS).mul(&Interval::rational(&(times / vertices as u32), BITS))
        };
        let queen = share.cloned().unwrap_or_else(|| (1, servants + 1).into());
        let servant = (1u32 - queen.clone()) / servants.max(1) as u32;
        let starts = [queen, servant].map(|share| ONE + 2 * units_above(&half_arc(share)));
        let chords = (0..=vertices)
            .map(|edges| 2 * units_above(&half_arc(edges.into()).sin_cos().0))
            .collect();
        Self {
            robots: 1 + servants.min(vertices),
            vertices,
            starts,
            chords,
            is_sharp: share.is_some(),
        }
    }

    pub(super) fn start(&self) -> Position {
        Position {
            last: vec![None; self.robots],
            left: (1 << self.vertices) - 1,
            now: 0,
        }
    }

    fn distance(&self, from: usize, to: usize) -> i64 {
        self.chords[from.abs_diff(to)]
    }

    /// When `step` can be taken, if others need not be waited for.
    pub(super) fn arrival(&self, at: &Position, step: BoardVisit, limit: i64) -> i64 {
        let mut time = match at.last[step.robot] {
            Some((vertex, time)) => time + self.distance(vertex, step.vertex),
            None => self.starts[step.robot.min(1)],
        };
        if step.robot == 0 {
            for &(vertex, found) in at.last[1..].iter().flatten() {
                time = time.max(2 * found + self.distance(vertex, step.vertex) - limit);
            }
        }
        time
    }

    /// Whether the queen can meet `limit` for every vertex left, if `step` is taken at `time`.
    pub(super) fn allows(&self, at: &Position, step: BoardVisit, time: i64, limit: i64) -> bool {
        let slack = limit - time;
        if step.robot == 0 {
            return members(at.left).all(|vertex| self.distance(vertex, step.vertex) <= slack);
        }
        let Some((first, last)) = self.ends_of_minor_arc(at.left) else {
            return ONE <= slack;
        };
        let chord = self.distance(first, last);
        let reaches_lens = |(queen, since): (usize, i64)| {
            let square = |length: i64| i128::from(length).pow(2);
            let sides = [first, last].map(|end| square(self.distance(queen, end)));
            (1..LENS_PARTS).all(|part| {
                let rest = LENS_PARTS - part;
                let inset = part * rest * square(chord);
                let distance = LENS_PARTS * (part * sides[0] + rest * sides[1]) - inset;
                let radius = LENS_PARTS.pow(2) * square(slack) - inset;
                distance <= radius
                    || distance <= (radius.isqrt() + LENS_PARTS * i128::from(time - since)).pow(2)
            })
        };
        chord <= 2 * slack && (!self.is_sharp || at.last[0].is_none_or(reaches_lens))
    }

    /// The vertices on the two sides of a gap of more than half the circle, if `set` has one.
    fn ends_of_minor_arc(&self, set: u64) -> Option<(usize, usize)> {
        let mut before = set.ilog2() as usize;
        members(set).find_map(|vertex| {
            let gap = if vertex > before {
                vertex - before
            } else {
                vertex + self.vertices - before
            };
            let ends = (vertex, std::mem::replace(&mut before, vertex));
            (2 * gap > self.vertices).then_some(ends)
        })
    }

    fn meets(&self, order: &[BoardVisit], limit: i64) -> bool {
        let mut at = self.start();
        order.iter().all(|&step| {
            let time = self.arrival(&at, step, limit).max(at.now);
            let is_allowed = self.allows(&at, step, time, limit);
            at.take(step, time);
            is_allowed
        })
    }

    /// The least limit that `order` meets, if that is at most `most`.
    pub(super) fn least_limit(&self, order: &[BoardVisit], most: i64) -> Option<i64> {
        let (mut missed, mut met) = (0, self.meets(order, most).then_some(most)?);
        while met - missed > 1 {
            let middle = missed.midpoint(met);
            *(if self.meets(order, middle) {
                &mut met
            } else {
                &mut missed
            }) = middle;
        }
        Some(met)
    }
}
