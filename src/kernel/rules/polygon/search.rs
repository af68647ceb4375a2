//! The exhaustive search over orders of visits. A set of vertices is a bit mask.
//!
//! The steps of its inner loop are `#[inline]`, because `cargo run` builds in many units and would
//! call them.

#[cfg(test)]
mod tests;

use super::Game;
use crate::kernel::enclosure::{Stop, StopKind};
use crate::kernel::parallel::{self, Grain};
use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};

const QUEEN: usize = 0;
/// The search is split into at least this many cases, whatever the number of threads or shards.
const CASES: usize = 1 << 12;
/// The search looks at the clock once in this many nodes.
const NODES_PER_LOOK: u64 = 4096;
/// The lens condition tries the points that cut a chord into this many equal parts.
const PARTS: i128 = 16;

/// The first visit to a vertex. Robot 0 is the queen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VertexVisit {
    pub(crate) robot: usize,
    pub(crate) vertex: usize,
    time: i64,
}

/// All orders that begin with these visits.
#[derive(Clone, Debug)]
pub(crate) struct PolygonCase {
    order: Vec<VertexVisit>,
    /// Each robot's last visit in `order`.
    last: Vec<Option<VertexVisit>>,
    /// The vertices that are not in `order`.
    left: u64,
}

impl PolygonCase {
    /// Appends a visit to a vertex that is left.
    #[inline]
    fn push(&mut self, visit: VertexVisit) {
        self.order.push(visit);
        self.last[visit.robot] = Some(visit);
        self.left ^= 1 << visit.vertex;
    }

    /// Takes back the last `visit`. Its robot's visit `before` that is its last again.
    #[inline]
    fn pop(&mut self, visit: VertexVisit, before: Option<VertexVisit>) {
        self.order.pop();
        self.last[visit.robot] = before;
        self.left ^= 1 << visit.vertex;
    }
}

/// A complete order of visits that breaks no condition. That refutes nothing: the conditions are
/// only necessary.
#[derive(Debug)]
pub(crate) struct Survivor(pub(crate) Vec<VertexVisit>);

impl From<Survivor> for Stop {
    fn from(Survivor(order): Survivor) -> Self {
        let name = |robot| {
            if robot == QUEEN {
                "queen".into()
            } else {
                format!("s{robot}")
            }
        };
        let visits: Vec<_> = order
            .iter()
            .map(|visit| format!("{} {}", name(visit.robot), visit.vertex))
            .collect();
        let advice = "lower the bound, or try another polygon";
        Self::new(
            StopKind::Undecided,
            format!(
                "an order of visits survives ({}); {advice}",
                visits.join(", ")
            ),
        )
    }
}

impl Game {
    /// Cases that together hold every order which may survive. They depend on the game alone.
    pub(crate) fn cases(&self) -> Vec<PolygonCase> {
        let robots = 1 + self.servants.min(self.vertices);
        let mut cases = vec![PolygonCase {
            order: Vec::new(),
            last: vec![None; robots],
            left: (1 << self.vertices) - 1,
        }];
        // All cases have the same length, so either all are complete orders or none is.
        while cases.len() < CASES && cases.first().is_some_and(|case| case.left != 0) {
            let longer = parallel::map(cases, Grain::AtLeast(1), |case| self.one_longer(case));
            cases = longer.into_iter().flatten().collect();
        }
        cases
    }

    /// The case with each visit that may come next.
    fn one_longer(&self, mut case: PolygonCase) -> Vec<PolygonCase> {
        let mut found = Vec::new();
        let Continue(()) = self.extend::<Infallible>(&mut case, |longer| {
            found.push(longer.clone());
            Continue(())
        });
        found
    }

    /// The first order in these cases that survives, or `None` if they are exhausted.
    /// Calls `on_done` after each case that is.
    pub(crate) fn find_survivor(
        &self,
        cases: Vec<PolygonCase>,
        on_done: impl Fn() + Sync,
    ) -> Result<Option<Survivor>, Stop> {
        let search = |mut case| {
            self.descend(&mut case, &mut 0)
                .map_continue(|()| on_done())
                .break_value()
        };
        parallel::find_map_first(cases, search).transpose()
    }

    /// Tries every way to complete a case, and breaks off at a survivor or at the deadline.
    fn descend(
        &self,
        case: &mut PolygonCase,
        nodes: &mut u64,
    ) -> ControlFlow<Result<Survivor, Stop>> {
        if case.left == 0 {
            return Break(Ok(Survivor(case.order.clone())));
        }
        if nodes.is_multiple_of(NODES_PER_LOOK)
            && let Err(stop) = self.deadline.check()
        {
            return Break(Err(stop));
        }
        *nodes += 1;
        self.extend(case, |longer| self.descend(longer, nodes))
    }

    /// Calls `then` on `case` with each visit that may come next.
    fn extend<B>(
        &self,
        case: &mut PolygonCase,
        mut then: impl FnMut(&mut PolygonCase) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (now, last_vertex) = case
            .order
            .last()
            .map_or((i64::MIN, 0), |visit| (visit.time, visit.vertex));
        let left = case.left.count_ones() as usize;
        let latest_for_anyone = self.latest_next_visit(case, now, left);
        // Lemma D: by R3, the queen's deadline may be earlier.
        let latest_for_queen = latest_for_anyone.min(self.limit - self.chords[left / 2]);
        for robot in 0..case.last.len() {
            let latest = if robot == QUEEN {
                latest_for_queen
            } else {
                latest_for_anyone
            };
            if now > latest {
                continue;
            }
            let before = case.last[robot];
            let mut choices =
                case.left & before.map_or(u64::MAX, |before| self.within_reach(before, latest));
            while choices != 0 {
                let vertex = take_lowest(&mut choices);
                let visit = VertexVisit {
                    robot,
                    vertex,
                    time: self.arrival(case, robot, vertex),
                };
                // Lemma W: nobody waits, so visits are in order of arrival.
                let is_in_order = (now, last_vertex) < (visit.time, vertex);
                if is_in_order && visit.time <= latest && self.covers_exits(case, visit) {
                    case.push(visit);
                    then(case)?;
                    case.pop(visit, before);
                }
            }
            // Lemma Y: servants are numbered in the order of their first visits.
            if robot != QUEEN && before.is_none() {
                break;
            }
        }
        Continue(())
    }

    /// The deadline of Lemma D, with this many vertices `left`. By Lemma Y, only the least image of
    /// an opening goes on past the starts.
    #[inline]
    fn latest_next_visit(&self, case: &PolygonCase, now: i64, left: usize) -> i64 {
        let opening_ends = self.starts[0].max(self.starts[1]);
        if now <= opening_ends && !self.is_least_image(&case.order) {
            return self.latest[left].min(opening_ends);
        }
        self.latest[left]
    }

    /// Conditions R1 and R2: the earliest time at which `robot` can find `vertex`.
    #[inline]
    fn arrival(&self, case: &PolygonCase, robot: usize, vertex: usize) -> i64 {
        let walk = |from: VertexVisit| from.time + self.distance(from.vertex, vertex);
        let own = case.last[robot].map_or(self.starts[robot.min(1)], walk);
        if robot != QUEEN {
            return own;
        }
        // R2: when a servant found `u`, she was within `P - t(u)` of it.
        let servants = case.last[1..].iter().flatten();
        servants.fold(own, |time, &found| {
            time.max(walk(found) - (self.limit - found.time))
        })
    }

    /// Conditions R3 to R5: whether at `visit` the queen can be near enough to every vertex left.
    #[inline]
    fn covers_exits(&self, case: &PolygonCase, visit: VertexVisit) -> bool {
        let m = self.vertices;
        // `ρ`, `i` and `j` in the conditions.
        let radius = self.limit - visit.time;
        let (ahead, behind) = self.spread(case.left, visit.vertex);
        if visit.robot == QUEEN {
            // R3
            return self.chords[ahead.max(behind)] <= radius;
        }
        // R4
        let diameter = self.chords[ahead + behind];
        if diameter > 2 * radius {
            return false;
        }
        // R5
        match case.last[QUEEN] {
            Some(queen) if self.has_lens_condition && 2 * (ahead + behind) < m => {
                let ends = [(visit.vertex + ahead) % m, (visit.vertex + m - behind) % m];
                let sides = ends.map(|end| self.distance(queen.vertex, end));
                !misses_lens(sides, diameter, radius, visit.time - queen.time)
            }
            _ => true,
        }
    }

    /// How many edges a set reaches from one of its vertices, forwards and backwards, neither past
    /// m/2.
    #[inline]
    fn spread(&self, set: u64, vertex: usize) -> (usize, usize) {
        let m = self.vertices;
        let from_vertex = self.turned(set, m - vertex);
        let first_half: u64 = (2 << (m / 2)) - 1;
        let ahead = (from_vertex & first_half).ilog2() as usize;
        // An empty second half has 64 trailing zeros, which is more than m.
        let behind = m.saturating_sub((from_vertex & !first_half).trailing_zeros() as usize);
        (ahead, behind)
    }

    /// Whether no rotation or reflection gives smaller sets of the queen's and the servants' finds.
    fn is_least_image(&self, order: &[VertexVisit]) -> bool {
        let m = self.vertices;
        // A `sense` of `m - 1` is -1: a reflection.
        let image = |turn: usize, sense: usize| {
            order.iter().fold([0u64; 2], |mut sets, visit| {
                sets[visit.robot.min(1)] |= 1 << ((turn + sense * visit.vertex) % m);
                sets
            })
        };
        let own = image(0, 1);
        (0..m).all(|turn| own <= image(turn, 1) && own <= image(turn, m - 1))
    }

    /// The vertices to which a robot can walk by the time `latest`.
    #[inline]
    fn within_reach(&self, from: VertexVisit, latest: i64) -> u64 {
        let m = self.vertices;
        let edges = self.chords[1..=m / 2]
            .iter()
            .take_while(|&chord| from.time + chord <= latest)
            .count();
        let run = (1 << edges) - 1;
        let (forwards, backwards) = (
            self.turned(run, from.vertex + 1),
            self.turned(run << (m - edges), from.vertex),
        );
        forwards | backwards
    }

    /// `set` with `edges`, at most m, added to each vertex.
    fn turned(&self, set: u64, edges: usize) -> u64 {
        ((set << edges) | (set >> (self.vertices - edges))) & ((1 << self.vertices) - 1)
    }

    /// The chord between two vertices.
    #[inline]
    fn distance(&self, from: usize, to: usize) -> i64 {
        let edges = from.abs_diff(to);
        self.chords[edges.min(self.vertices - edges)]
    }
}

/// Removes the lowest vertex from a set that is not empty, and gives it.
#[inline]
fn take_lowest(set: &mut u64) -> usize {
    let lowest = set.trailing_zeros() as usize;
    *set &= *set - 1;
    lowest
}

/// Condition R5: whether no point within `radius` of both ends of `chord` is within `walk` of the
/// point at distances `sides` from them. Needs `chord <= 2 radius`.
fn misses_lens(sides: [i64; 2], chord: i64, radius: i64, walk: i64) -> bool {
    let square = |length: i64| i128::from(length).pow(2);
    (1..PARTS).any(|part| {
        // With `μ = part / PARTS`, these are `x`, `A - x` and `ρ^2 - x` of the condition, each
        // times `PARTS^2`.
        let inset = part * (PARTS - part) * square(chord);
        let to_point =
            PARTS * (part * square(sides[0]) + (PARTS - part) * square(sides[1])) - inset;
        let to_lens = PARTS * PARTS * square(radius) - inset;
        to_point > to_lens && to_point > (to_lens.isqrt() + 1 + PARTS * i128::from(walk)).pow(2)
    })
}
