//! Whether the queen can make her stops in order, and be in each event's disk at its time.

use super::reach::{QueenConstraint, QueenWaypoint, Reach};
use super::vector::Vector;

/// Keeps rounding from making one arrival look like many.
const INSTANT: f64 = 1e-10;

/// A *call*: a point at which the queen must be, at some time in a window.
#[derive(Clone, Copy, Debug)]
pub(super) struct TourStop {
    pub(super) point: Vector,
    /// The least time from the call before.
    pub(super) chord: f64,
    pub(super) earliest: f64,
    pub(super) latest: f64,
}

/// Being at a call at `from` leads nowhere, and so does being there later, up to the event that
/// drives her away.
#[derive(Clone, Copy, Debug)]
pub(super) struct DeadEnd {
    pub(super) call: usize,
    pub(super) from: f64,
    /// `None` if no event does before the call's `latest`.
    pub(super) until: Option<QueenConstraint>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub(super) time: f64,
    /// The first event after that time.
    next_event: usize,
    /// The length of the path up to and with this call.
    path_length: usize,
}

#[derive(Default)]
pub(super) struct Tour {
    pub(super) calls: Vec<TourStop>,
    /// In order of time.
    pub(super) events: Vec<QueenConstraint>,
    /// After a success, one for each call.
    pub(super) arrivals: Vec<Arrival>,
    /// After a success, a path that does it all.
    pub(super) path: Vec<QueenWaypoint>,
    /// After a failure, the ways on that were tried. It may leave out those of calls before the
    /// furthest reached.
    pub(super) dead_ends: Vec<DeadEnd>,
    reach: Reach,
}

impl Tour {
    /// Takes each call as early as she can. Coming later helps only if an event lies between, whose
    /// disk leaves the call out.
    pub(super) fn is_possible(&mut self) -> bool {
        self.arrivals.clear();
        self.dead_ends.clear();
        self.path.clear();
        let mut not_before = 0.0;
        loop {
            let went_on = match self.calls.get(self.arrivals.len()).copied() {
                Some(call) => self.arrive(call, not_before),
                None if self.finish() => return true,
                None => false,
            };
            not_before = if went_on {
                0.0
            } else {
                let Some(later) = self.back_out() else {
                    return false;
                };
                later
            };
        }
    }

    /// Gives up the last arrivals, until one of them can be tried later. Returns the time to try.
    fn back_out(&mut self) -> Option<f64> {
        while let Some(arrival) = self.arrivals.pop() {
            let (index, call) = (self.arrivals.len(), self.calls[self.arrivals.len()]);
            let mut coming = self.events[arrival.next_event..]
                .iter()
                .take_while(|event| event.time < call.latest);
            let until = coming.find(|event| !event.holds(call.point)).copied();
            if until.is_some() || self.dead_ends.last().is_none_or(|last| last.call <= index) {
                self.dead_ends.push(DeadEnd {
                    call: index,
                    from: arrival.time,
                    until,
                });
            }
            let later = until.map(|event| event.time + event.gap_to(call.point).max(0.0) + INSTANT);
            if later.is_some_and(|later| later <= call.latest) {
                self.path.truncate(
                    self.arrivals
                        .last()
                        .map_or(0, |arrival| arrival.path_length),
                );
                return later;
            }
        }
        None
    }

    /// Goes on to the next call, unless she cannot be there in time, or that is a known dead end.
    fn arrive(&mut self, call: TourStop, not_before: f64) -> bool {
        let (start, first_event) = (
            self.path.last().copied(),
            self.arrivals.last().map_or(0, |last| last.next_event),
        );
        let mut time = call
            .earliest
            .max(not_before)
            .max(start.map_or(0.0, |start| start.time + call.chord));
        loop {
            let Some((arrival, next_event)) = self.leg(start, first_event, call, time) else {
                return false;
            };
            let index = self.arrivals.len();
            let known = self.dead_ends.iter().find(|end| {
                end.call == index
                    && end.from <= arrival
                    && end.until.is_none_or(|event| arrival <= event.time)
            });
            match known.map(|end| end.until) {
                None => {
                    self.path.push(QueenWaypoint {
                        time: arrival,
                        point: call.point,
                    });
                    self.arrivals.push(Arrival {
                        time: arrival,
                        next_event,
                        path_length: self.path.len(),
                    });
                    return true;
                }
                Some(None) => return false,
                Some(Some(event)) => {
                    time = event.time + event.gap_to(call.point).max(0.0) + INSTANT
                }
            }
            self.path
                .truncate(self.arrivals.last().map_or(0, |last| last.path_length));
        }
    }

    /// The first time from `time` on at which she can be at the call, and the first event after it.
    /// Extends the path.
    fn leg(
        &mut self,
        start: Option<QueenWaypoint>,
        first_event: usize,
        call: TourStop,
        mut time: f64,
    ) -> Option<(f64, usize)> {
        if time > call.latest {
            return None;
        }
        let events = &self.events[first_event..];
        let passed = events.iter().take_while(|event| event.time <= time).count();
        let end = QueenWaypoint {
            time,
            point: call.point,
        };
        if events[..passed]
            .iter()
            .all(|event| event.holds(between(start.unwrap_or(end), end, event.time)))
        {
            return Some((time, first_event + passed));
        }
        self.reach.restart(start);
        let mut passed = 0;
        while let Some(event) = events.get(passed).filter(|event| event.time <= time) {
            if !self.reach.pass(event) {
                return None;
            }
            passed += 1;
            if events.get(passed).is_none_or(|next| next.time > time) {
                time = time.max(self.reach.arrival_at(call.point));
                if time > call.latest {
                    return None;
                }
            }
        }
        self.reach.trace(call.point, &mut self.path);
        Some((time, first_event + passed))
    }

    /// Passes the events after her last call.
    fn finish(&mut self) -> bool {
        let events = &self.events[self.arrivals.last().map_or(0, |last| last.next_event)..];
        self.reach.restart(self.path.last().copied());
        let is_possible = events.iter().all(|event| self.reach.pass(event));
        if is_possible {
            self.reach.trace(self.reach.inner_point(), &mut self.path);
        }
        is_possible
    }
}

/// Her place at a time, if she goes evenly from one waypoint to the next.
fn between(from: QueenWaypoint, to: QueenWaypoint, time: f64) -> Vector {
    if to.time <= from.time {
        return to.point;
    }
    from.point + (to.point - from.point) * ((time - from.time) / (to.time - from.time))
}

/// Reads places off a path, quickly if the times rise.
pub(super) struct Follower<'a> {
    path: &'a [QueenWaypoint],
    next: usize,
}

impl<'a> Follower<'a> {
    pub(super) fn new(path: &'a [QueenWaypoint]) -> Self {
        Self { path, next: 0 }
    }

    pub(super) fn at(&mut self, time: f64) -> Vector {
        while self.next > 0 && self.path[self.next - 1].time > time {
            self.next -= 1;
        }
        while self
            .path
            .get(self.next)
            .is_some_and(|waypoint| waypoint.time <= time)
        {
            self.next += 1;
        }
        between(
            self.path[self.next.saturating_sub(1)],
            self.path[self.next.min(self.path.len() - 1)],
            time,
        )
    }
}
