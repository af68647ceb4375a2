//! Turns a node that the queen cannot meet into steps that close it. Each step is tried on the
//! kernel's own rule, so where floating point misleads, the result is no text rather than a wrong
//! one.

use super::chain::{bends, best_chain};
use super::reach::{QueenConstraint, QueenWaypoint, Reach};
use super::relaxation::{MARGIN, Relaxation, Trial};
use super::text::{coarsest_fraction, write};
use super::tour::DeadEnd;
use super::vector::real;
use crate::kernel::rules::insertion::confine::Chain;
use crate::kernel::rules::insertion::node::{InsertionNode, QUEEN};
use crate::kernel::rules::insertion::plane::CirclePoint;
use crate::kernel::rules::insertion::script::TreeStep;

/// Rounds of looking for the next step, for one node.
const MOST_ROUNDS: usize = 3000;
/// She may fail by a hair at one call, which the kernel cannot see, and by far at a later one.
/// Putting off all deadlines by one of these lets her through to it.
const LOOSENESS: [f64; 4] = [0.0, 1e-5, 1e-4, 1e-3];

#[derive(Default)]
pub(super) struct Refuter {
    relaxation: Relaxation,
    reach: Reach,
    rounds_left: usize,
    looseness: f64,
}

/// Steps, and the node that is left after them, if any.
type PartialRefutation = (String, Option<InsertionNode>);

impl Refuter {
    /// `None` if the queen can meet the node, or fails by too little for the kernel to see.
    pub(super) fn refute(&mut self, node: &InsertionNode) -> Option<String> {
        for looseness in LOOSENESS {
            self.looseness = looseness;
            self.relaxation.load(node);
            self.relaxation.loosen(looseness);
            if self.relaxation.is_feasible(Trial::Unchanged, 0.0) {
                return None;
            }
            self.rounds_left = MOST_ROUNDS;
            if let Some(text) = self
                .advance(node.clone())
                .and_then(|(steps, rest)| Some(steps + &self.close(rest)?))
            {
                return Some(text);
            }
        }
        None
    }

    /// Closes a node whose strategies find the bottom first, and so are left to their mirror
    /// images.
    pub(super) fn refute_mirror_image(&mut self, node: &InsertionNode) -> Option<String> {
        match mirror_step(node)? {
            (text, Some(rest)) => Some(text + &self.refute(&rest)?),
            (text, None) => Some(text),
        }
    }

    fn close(&mut self, mut open: Option<InsertionNode>) -> Option<String> {
        let mut text = String::new();
        while let Some(node) = open {
            self.rounds_left = self.rounds_left.checked_sub(1)?;
            self.relaxation.reload(&node);
            self.relaxation.loosen(self.looseness);
            if self.relaxation.is_feasible(Trial::Unchanged, 0.0) {
                return None;
            }
            let (steps, rest) = self.advance(node)?;
            text += &steps;
            open = rest;
        }
        Some(text)
    }

    /// Rules out the last time at which she reaches the furthest call that she reaches at all.
    fn advance(&mut self, node: InsertionNode) -> Option<PartialRefutation> {
        let by_progress =
            |a: &&DeadEnd, b: &&DeadEnd| a.call.cmp(&b.call).then(a.from.total_cmp(&b.from));
        let Some(&end) = self.relaxation.tour.dead_ends.iter().max_by(by_progress) else {
            return self.confine(&node, None, Some(0));
        };
        if let Some(steps) = self.close_leg(node.clone(), end.call) {
            return Some((steps, None));
        }
        match end.until {
            Some(event) => self
                .confine(&node, None, Some(end.call))
                .or_else(|| self.split_at(node, end.call, &event)),
            None => self.split_before(&node, end.call, end.from),
        }
    }

    /// Closes the case that she is at a call after an event whose disk leaves it out.
    fn split_at(
        &mut self,
        node: InsertionNode,
        call: usize,
        event: &QueenConstraint,
    ) -> Option<PartialRefutation> {
        let visit = node.visits()[call];
        let too_late = event.time - event.gap_to(visit.point.into()) / 2.0;
        let (mut steps, late, early) = match real(visit.earliest) >= too_late {
            true => (String::new(), Some(node), None),
            false => split_between(node, call, too_late, event.time)?,
        };
        let push = Chain {
            start: event.visit,
            links: Vec::new(),
            target: call,
        };
        let pushed = push.apply(late?).ok()?;
        write(&TreeStep::Confine(push), &mut steps);
        Some((steps + &self.close(pushed)?, early))
    }

    /// Closes the case that she is at a call no sooner than a little before `time`, the more before
    /// the better.
    fn split_before(
        &mut self,
        node: &InsertionNode,
        call: usize,
        time: f64,
    ) -> Option<PartialRefutation> {
        let mut room = (time - real(node.visits()[call].earliest)) / 2.0;
        while room > MARGIN {
            if let Some((steps, Some(late), early)) =
                split_between(node.clone(), call, time - room, time - room / 2.0)
                && let Some(closing) = self.close_leg(late, call)
            {
                return Some((steps + &closing, early));
            }
            room /= 4.0;
        }
        None
    }

    /// Shows that from this call she cannot reach the next, or cannot pass the events after her
    /// last.
    fn close_leg(&mut self, mut node: InsertionNode, call: usize) -> Option<String> {
        let next = Some(call + 1).filter(|next| node.route(QUEEN).contains(next));
        let mut text = String::new();
        loop {
            let (steps, rest) = self.confine(&node, Some(call), next)?;
            text += &steps;
            let Some(rest) = rest else { return Some(text) };
            node = rest;
        }
    }

    /// One chain from `start`, if she misses an event's disk, or cannot be at `target` at its
    /// latest time.
    fn confine(
        &mut self,
        node: &InsertionNode,
        start: Option<usize>,
        target: Option<usize>,
    ) -> Option<PartialRefutation> {
        let visits = node.visits();
        let from = start.map(|call| QueenWaypoint {
            time: real(visits[call].earliest),
            point: visits[call].point.into(),
        });
        let until = target.map_or(f64::INFINITY, |call| real(visits[call].latest));
        let may_link = |event: &&QueenConstraint| {
            let Some((call, from)) = start.zip(from) else {
                return true;
            };
            event.time > from.time
                && (real(visits[call].latest) <= event.time
                    || event.gap_to(from.point) < -2.0 * MARGIN - self.looseness)
        };
        self.reach.restart(from);
        let (mut passed, mut missed) = (Vec::new(), None);
        for event in self
            .relaxation
            .tour
            .events
            .iter()
            .filter(may_link)
            .take_while(|event| event.time <= until)
        {
            if !self.reach.pass(event) {
                missed = Some(event.visit);
                break;
            }
            passed.push(*event);
        }
        let too_far =
            target.filter(|&call| self.reach.arrival_at(visits[call].point.into()) > until);
        let target = missed.or(too_far)?;
        let mut path = Vec::new();
        self.reach.trace(visits[target].point.into(), &mut path);
        let (chain, rest) = best_chain(
            node,
            start,
            bends(&passed, &path, visits[target].point.into()),
            target,
        )?;
        let mut text = String::new();
        write(&TreeStep::Confine(chain), &mut text);
        Some((text, rest))
    }
}

/// A split of a visit's window at some time from `low` to `high`: its text, the late case and the
/// early one.
pub(super) fn split_between(
    node: InsertionNode,
    visit: usize,
    low: f64,
    high: f64,
) -> Option<(String, Option<InsertionNode>, Option<InsertionNode>)> {
    let (earliest, latest) = (
        real(node.visits()[visit].earliest),
        real(node.visits()[visit].latest),
    );
    let at = coarsest_fraction(
        (low - earliest) / (latest - earliest),
        (high - earliest) / (latest - earliest),
    )?;
    let (late, early) = node.split(visit, at).ok()?;
    let mut text = String::new();
    write(&TreeStep::Split { visit, at }, &mut text);
    Some((text, late, early))
}

/// The Mirror step, if it would narrow a window.
pub(super) fn mirror_step(node: &InsertionNode) -> Option<PartialRefutation> {
    let find = |point| node.visits().iter().position(|visit| visit.point == point);
    let (top, bottom) = (find(CirclePoint::TOP)?, find(CirclePoint::BOTTOM)?);
    if node.visits()[top].earliest <= node.visits()[bottom].earliest {
        return None;
    }
    let mut text = String::new();
    write(&TreeStep::Mirror { top, bottom }, &mut text);
    Some((text, node.clone().mirror(top, bottom).ok()?))
}
