//! A quick, incomplete search for good orders: robots walk along edges until half the vertices are
//! found. The kernel's search reports any better order that this misses.

use super::board::{Board, BoardVisit, ONE, Position, members};
use crate::kernel::enclosure::Deadline;
use crate::kernel::parallel::{self, Grain};

/// Smaller gains are rounding, and would have the search visit every tie.
const LEAST_GAIN: i64 = ONE >> 44;
/// The search is split into at least this many openings, of which a batch has at most this many.
const OPENINGS: usize = 512;

struct OrderSearch<'a> {
    board: &'a Board,
    /// Falls as better orders turn up.
    limit: i64,
    /// Every order begins with these steps.
    opening: &'a [BoardVisit],
    order: Vec<BoardVisit>,
    deadline: Deadline,
    nodes: u64,
    is_out_of_time: bool,
}

/// The best order found that meets a limit below `limit`. It does not depend on the number of
/// threads.
pub(super) fn better_order(
    board: &Board,
    mut limit: i64,
    deadline: Deadline,
) -> Option<Vec<BoardVisit>> {
    let hunt = |limit, opening| OrderSearch {
        board,
        limit: limit - LEAST_GAIN,
        opening,
        order: Vec::new(),
        deadline,
        nodes: 0,
        is_out_of_time: false,
    };
    let mut openings = Vec::new();
    for length in 1..=board.vertices {
        openings.clear();
        hunt(limit, &[]).descend(&mut board.start(), length, &mut |hunt| {
            openings.push(hunt.order.clone())
        });
        if openings.len() >= OPENINGS {
            break;
        }
    }
    let (mut rest, mut batch_size, mut best) = (&openings[..], 1, None);
    while !rest.is_empty() {
        let batch;
        (batch, rest) = rest.split_at(batch_size.min(rest.len()));
        let found = parallel::map(batch, Grain::One, |opening| hunt(limit, opening).best());
        // A batch learns of no gain until it ends, so batches are small while gains are frequent.
        match found.into_iter().flatten().min_by_key(|found| found.0) {
            Some((lower, order)) => (limit, best, batch_size) = (lower, Some(order), 2),
            None => batch_size = OPENINGS.min(2 * batch_size),
        }
    }
    best
}

impl OrderSearch<'_> {
    /// The best complete order, with the least limit that it meets.
    fn best(mut self) -> Option<(i64, Vec<BoardVisit>)> {
        let mut best = None;
        self.descend(&mut self.board.start(), self.board.vertices, &mut |hunt| {
            if let Some(limit) = hunt.board.least_limit(&hunt.order, hunt.limit) {
                (hunt.limit, best) = (limit - LEAST_GAIN, Some((limit, hunt.order.clone())));
            }
        });
        best
    }

    /// Calls `then` with each order of this length that may meet the limit.
    fn descend(&mut self, at: &mut Position, length: usize, then: &mut impl FnMut(&mut Self)) {
        self.is_out_of_time |= self.nodes.is_multiple_of(1024) && self.deadline.check().is_err();
        self.nodes += 1;
        if self.order.len() == length {
            return then(self);
        }
        let latest = self.latest(at.left.count_ones() as usize);
        let (left, now) = (at.left, (at.now, self.order.last().map(|step| step.vertex)));
        let working = 1 + at.last[1..].iter().flatten().count();
        // Servants first: orders in which all of them work are the good ones.
        for robot in (0..self.board.robots.min(working + 1)).rev() {
            let before = at.last[robot];
            for vertex in members(self.choices(at, robot)) {
                let step = BoardVisit { robot, vertex };
                let time = self.board.arrival(at, step, self.limit);
                let is_next = now < (time, Some(vertex)) && time <= latest;
                if is_next && !self.is_out_of_time && self.board.allows(at, step, time, self.limit)
                {
                    at.take(step, time);
                    self.order.push(step);
                    self.descend(at, length, then);
                    self.order.pop();
                    (at.last[robot], at.left, at.now) = (before, left, now.0);
                }
            }
        }
    }

    /// The latest time for a visit, with this many vertices left, if all robots then work without
    /// rest.
    fn latest(&self, left: usize) -> i64 {
        let Board {
            robots,
            vertices,
            ref chords,
            ..
        } = *self.board;
        let rounds = (0..left).rev().step_by(robots).zip(0..);
        let needs = rounds.map(|(edges, round)| {
            round * chords[1]
                + if 2 * edges < vertices {
                    chords[edges] / 2
                } else {
                    ONE
                }
        });
        self.limit - needs.max().unwrap_or_default()
    }

    fn choices(&self, at: &Position, robot: usize) -> u64 {
        let vertices = self.board.vertices;
        match at.last[robot] {
            _ if let Some(step) = self.opening.get(self.order.len()) => {
                u64::from(step.robot == robot) << step.vertex
            }
            _ if self.order.is_empty() => 1,
            Some((vertex, _)) if 2 * self.order.len() < vertices => {
                at.left
                    & ((1 << ((vertex + 1) % vertices))
                        | (1 << ((vertex + vertices - 1) % vertices)))
            }
            _ => at.left,
        }
    }
}
