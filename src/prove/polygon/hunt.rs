//! A quick, incomplete search for good orders: robots walk along edges until half the vertices are
//! found. The checker's search reports any better order that this misses.

use super::board::{Board, ONE, Position, Step, members};
use crate::enclosure::Deadline;

/// Smaller gains are rounding, and would have the search visit every tie.
const LEAST_GAIN: i64 = ONE >> 44;

struct Hunt<'a> {
    board: &'a Board,
    /// Falls as better orders turn up.
    limit: i64,
    order: Vec<Step>,
    best: Option<Vec<Step>>,
    deadline: Deadline,
    nodes: u64,
    is_out_of_time: bool,
}

/// The best order found that meets a limit below `limit`.
pub(super) fn better_order(board: &Board, limit: i64, deadline: Deadline) -> Option<Vec<Step>> {
    let (order, best) = Default::default();
    let mut hunt = Hunt { board, limit: limit - LEAST_GAIN, order, best, deadline, nodes: 0, is_out_of_time: false };
    hunt.descend(&mut board.start());
    hunt.best
}

impl Hunt<'_> {
    fn descend(&mut self, at: &mut Position) {
        self.is_out_of_time |= self.nodes.is_multiple_of(1024) && self.deadline.check().is_err();
        self.nodes += 1;
        if at.left == 0 {
            if let Some(limit) = self.board.least_limit(&self.order, self.limit) {
                (self.limit, self.best) = (limit - LEAST_GAIN, Some(self.order.clone()));
            }
            return;
        }
        let latest = self.latest(at.left.count_ones() as usize);
        let (left, now) = (at.left, (at.now, self.order.last().map(|step| step.vertex)));
        let working = 1 + at.last[1..].iter().flatten().count();
        // Servants first: orders in which all of them work are the good ones.
        for robot in (0..self.board.robots.min(working + 1)).rev() {
            let before = at.last[robot];
            for vertex in members(self.choices(at, robot)) {
                let step = Step { robot, vertex };
                let time = self.board.arrival(at, step, self.limit);
                let is_next = now < (time, Some(vertex)) && time <= latest;
                if is_next && !self.is_out_of_time && self.board.allows(at, step, time, self.limit) {
                    at.take(step, time);
                    self.order.push(step);
                    self.descend(at);
                    self.order.pop();
                    (at.last[robot], at.left, at.now) = (before, left, now.0);
                }
            }
        }
    }

    /// The latest time for a visit, with so many vertices left, if all robots then work without rest.
    fn latest(&self, left: usize) -> i64 {
        let Board { robots, vertices, ref chords, .. } = *self.board;
        let rounds = (0..left).rev().step_by(robots).zip(0..);
        let needs =
            rounds.map(|(edges, round)| round * chords[1] + if 2 * edges < vertices { chords[edges] / 2 } else { ONE });
        self.limit - needs.max().unwrap_or_default()
    }

    fn choices(&self, at: &Position, robot: usize) -> u64 {
        let vertices = self.board.vertices;
        match at.last[robot] {
            _ if self.order.is_empty() => 1,
            Some((vertex, _)) if 2 * self.order.len() < vertices => {
                at.left & ((1 << ((vertex + 1) % vertices)) | (1 << ((vertex + vertices - 1) % vertices)))
            }
            _ => at.left,
        }
    }
}
