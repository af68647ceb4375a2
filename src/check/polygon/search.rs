//! The exhaustive search over orders of visits. A set of vertices is a bit mask.

#[cfg(test)]
mod tests;

use super::Game;
use crate::enclosure::Stop;
use rayon::prelude::*;
use std::convert::Infallible;

const QUEEN: usize = 0;
/// The search is split into at least this many cases, whatever the number of threads or shards.
const CASES: usize = 1 << 12;
/// The lens rule tries the points that cut a chord into this many equal parts.
const PARTS: i128 = 16;

/// The first visit to a vertex. Robot 0 is the queen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) robot: usize,
    pub(crate) vertex: usize,
    time: i64,
}

/// All orders that begin with these visits.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    order: Vec<Visit>,
    /// Each robot's last visit in `order`.
    last: Vec<Option<Visit>>,
    /// The vertices that are not in `order`.
    left: u64,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// This order breaks no rule. That refutes nothing: the rules are only necessary.
    Survivor(Vec<Visit>),
    Stopped(Stop),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Stopped(stop) => stop,
            Failure::Survivor(order) => {
                let name = |robot| if robot == QUEEN { "queen".into() } else { format!("s{robot}") };
                let visits: Vec<_> =
                    order.iter().map(|visit| format!("{} {}", name(visit.robot), visit.vertex)).collect();
                let advice = "lower the bound, or try another polygon";
                Self::Undecided(format!("an order of visits survives ({}); {advice}", visits.join(", ")))
            }
        }
    }
}

impl Game {
    /// Succeeds if no order of visits meets the limit.
    pub(crate) fn exhaust(&self) -> Result<(), Stop> {
        Ok(self.exhaust_cases(self.cases(), || ())?)
    }

    /// Cases that together hold every order which may survive. They depend on the game alone.
    pub(crate) fn cases(&self) -> Vec<Case> {
        let robots = 1 + self.servants.min(self.vertices);
        let mut cases = vec![Case { order: Vec::new(), last: vec![None; robots], left: (1 << self.vertices) - 1 }];
        // All cases have the same length, so either all are whole orders or none is.
        while cases.len() < CASES && cases.first().is_some_and(|case| case.left != 0) {
            let one_longer = |mut case| {
                let mut found = Vec::new();
                let Ok(()) = self.extend::<Infallible>(&mut case, |longer| {
                    found.push(longer.clone());
                    Ok(())
                });
                found
            };
            cases = cases.into_par_iter().flat_map_iter(one_longer).collect();
        }
        cases
    }

    /// Succeeds if no order in these cases survives. Calls `on_done` after each case.
    pub(crate) fn exhaust_cases(&self, cases: Vec<Case>, on_done: impl Fn() + Sync) -> Result<(), Failure> {
        let failure = |mut case| self.descend(&mut case, &mut 0).map(|()| on_done()).err();
        cases.into_par_iter().with_max_len(1).find_map_first(failure).map_or(Ok(()), Err)
    }

    fn descend(&self, case: &mut Case, nodes: &mut u64) -> Result<(), Failure> {
        if case.left == 0 {
            return Err(Failure::Survivor(case.order.clone()));
        }
        if nodes.is_multiple_of(4096) {
            self.deadline.check().map_err(Failure::Stopped)?;
        }
        *nodes += 1;
        self.extend(case, |longer| self.descend(longer, nodes))
    }

    /// Calls `then` on `case` with each visit that may come next.
    fn extend<E>(&self, case: &mut Case, mut then: impl FnMut(&mut Case) -> Result<(), E>) -> Result<(), E> {
        let now = case.order.last().map_or((i64::MIN, 0), |visit| (visit.time, visit.vertex));
        let left = case.left.count_ones() as usize;
        let mut latest = self.latest[left];
        // Lemma Y: only one image of an opening goes on past the starts.
        let opening_ends = self.starts[0].max(self.starts[1]);
        if now.0 <= opening_ends && !self.is_least_image(&case.order) {
            latest = latest.min(opening_ends);
        }
        for robot in 0..case.last.len() {
            // Lemma D: by R3, the queen's deadline may be earlier.
            let latest = if robot == QUEEN { latest.min(self.limit - self.chords[left / 2]) } else { latest };
            if now.0 > latest {
                continue;
            }
            let before = case.last[robot];
            let mut choices = case.left & before.map_or(u64::MAX, |before| self.within_reach(before, latest));
            while choices != 0 {
                let vertex = choices.trailing_zeros() as usize;
                choices &= choices - 1;
                let visit = Visit { robot, vertex, time: self.arrival(case, robot, vertex) };
                // Lemma W: nobody waits, so visits are in order of arrival.
                if now < (visit.time, vertex) && visit.time <= latest && self.covers_exits(case, visit) {
                    case.order.push(visit);
                    (case.last[robot], case.left) = (Some(visit), case.left ^ (1 << vertex));
                    then(case)?;
                    (case.last[robot], case.left) = (before, case.left ^ (1 << vertex));
                    case.order.pop();
                }
            }
            // Lemma Y: servants are numbered in the order of their first visits.
            if robot != QUEEN && before.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Rules R1 and R2: the earliest time at which `robot` can find `vertex`.
    fn arrival(&self, case: &Case, robot: usize, vertex: usize) -> i64 {
        let walk = |from: Visit| from.time + self.distance(from.vertex, vertex);
        let own = case.last[robot].map_or(self.starts[robot.min(1)], walk);
        if robot != QUEEN {
            return own;
        }
        let servants = case.last[1..].iter().flatten();
        servants.fold(own, |time, &found| time.max(walk(found) - (self.limit - found.time)))
    }

    /// Rules R3 to R5: whether at `visit` the queen can be near enough to every vertex left.
    fn covers_exits(&self, case: &Case, visit: Visit) -> bool {
        let (m, radius) = (self.vertices, self.limit - visit.time);
        // The vertices left lie up to `ahead` edges one way and `behind` the other, neither past m/2.
        let around = self.turned(case.left, m - visit.vertex);
        let (first_half, second_half) = (around & ((2 << (m / 2)) - 1), around >> (m / 2 + 1) << (m / 2 + 1));
        let (ahead, behind) = (first_half.ilog2() as usize, m.saturating_sub(second_half.trailing_zeros() as usize));
        if visit.robot == QUEEN {
            return self.chords[ahead.max(behind)] <= radius;
        }
        let misses_lens = |queen: Visit| {
            let ends = [(visit.vertex + ahead) % m, (visit.vertex + m - behind) % m];
            let sides = ends.map(|end| self.distance(queen.vertex, end));
            misses_lens(sides, self.chords[ahead + behind], radius, visit.time - queen.time)
        };
        let has_lens = self.has_lens_rule && 2 * (ahead + behind) < m;
        self.chords[ahead + behind] <= 2 * radius && !(has_lens && case.last[QUEEN].is_some_and(misses_lens))
    }

    /// Whether no rotation or reflection gives smaller sets of the queen's and the servants' finds.
    fn is_least_image(&self, order: &[Visit]) -> bool {
        let m = self.vertices;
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
    fn within_reach(&self, from: Visit, latest: i64) -> u64 {
        let m = self.vertices;
        let edges = self.chords[1..=m / 2].iter().take_while(|&chord| from.time + chord <= latest).count();
        self.turned((1 << edges) - 1, from.vertex + 1) | self.turned(((1 << edges) - 1) << (m - edges), from.vertex)
    }

    /// `set` with `edges`, at most m, added to each vertex.
    fn turned(&self, set: u64, edges: usize) -> u64 {
        ((set << edges) | (set >> (self.vertices - edges))) & ((1 << self.vertices) - 1)
    }

    fn distance(&self, from: usize, to: usize) -> i64 {
        let edges = from.abs_diff(to);
        self.chords[edges.min(self.vertices - edges)]
    }
}

/// Rule R5: whether no point within `radius` of both ends of `chord` is within `walk` of the
/// point at distances `sides` from them. Needs `chord <= 2 radius`.
fn misses_lens(sides: [i64; 2], chord: i64, radius: i64, walk: i64) -> bool {
    let square = |length: i64| i128::from(length).pow(2);
    (1..PARTS).any(|part| {
        // Squares, in units over PARTS, of the distances from a point of the chord.
        let inset = part * (PARTS - part) * square(chord);
        let to_point = PARTS * (part * square(sides[0]) + (PARTS - part) * square(sides[1])) - inset;
        let to_lens = PARTS * PARTS * square(radius) - inset;
        to_point > to_lens && to_point > (to_lens.isqrt() + 1 + PARTS * i128::from(walk)).pow(2)
    })
}
