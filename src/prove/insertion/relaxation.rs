//! Whether a node can be met, in floating point: the servants take their earliest times, and the
//! queen does her best.
//!
//! Few of the servants' visits bind her. Only *watched* ones become events, and a visit is watched
//! once her path has missed its disk.

use super::reach::{QueenConstraint, QueenWaypoint};
use super::tour::{Follower, Tour, TourStop};
use super::vector::{Vector, real};
use crate::kernel::rules::insertion::node::{InsertionNode, Place, QUEEN};
use std::ops::Range;

/// A disk of this radius about a point of the circle holds the whole circle.
const DIAMETER: f64 = 2.0;

/// All deadlines are put off by more than the kernel loses to rounding, so that it can see each
/// failure.
pub(super) const MARGIN: f64 = 1e-6;

/// A change to the node, tried without building the child.
#[derive(Clone, Copy)]
pub(super) enum Trial<'a> {
    Unchanged,
    /// This visit comes no earlier than this time.
    Late(usize, f64),
    Insert(&'a Place),
}

/// What a trial does to the servants: some visits come later, and there may be a new one.
struct Delay {
    visits: Range<usize>,
    by: f64,
    added: Option<QueenWaypoint>,
}

#[derive(Default)]
pub(super) struct Relaxation {
    /// The node's visits, the queen's first.
    pub(super) visits: Vec<TourStop>,
    /// Each robot's indices in `visits`, with a spare empty route at the end if there is one.
    pub(super) routes: Vec<Range<usize>>,
    pub(super) limit: f64,
    /// A path may miss the disk of an unwatched visit by this much.
    pub(super) tolerance: f64,
    pub(super) watched: Vec<usize>,
    pub(super) tour: Tour,
}

impl Relaxation {
    /// Takes up a node, with no tolerance, and watches only each servant's last visit.
    pub(super) fn load(&mut self, node: &InsertionNode) {
        self.reload(node);
        self.tolerance = 0.0;
        self.watched.clear();
        self.watched.extend(
            self.routes[QUEEN + 1..]
                .iter()
                .filter_map(|route| route.clone().last()),
        );
    }

    /// Takes up a node that differs from the last only in its windows.
    pub(super) fn reload(&mut self, node: &InsertionNode) {
        self.visits.clear();
        self.visits
            .extend(node.visits().iter().map(|visit| TourStop {
                point: visit.point.into(),
                chord: real(visit.chord),
                earliest: real(visit.earliest),
                latest: real(visit.latest) + MARGIN,
            }));
        self.routes.clear();
        self.routes
            .extend(node.robots().map(|robot| node.route(robot)));
        self.limit = real(node.limit()) + MARGIN;
    }

    /// Puts off every deadline.
    pub(super) fn loosen(&mut self, by: f64) {
        self.limit += by;
        self.visits.iter_mut().for_each(|visit| visit.latest += by);
    }

    /// Whether the changed node can be met with this much taken off the limit.
    pub(super) fn is_feasible(&mut self, trial: Trial, saving: f64) -> bool {
        let (limit, delay) = (self.limit - saving, self.delay_of(trial));
        self.set_calls(trial, limit);
        loop {
            self.set_events(&delay, limit);
            if self
                .tour
                .events
                .last()
                .is_some_and(|last| last.radius <= 0.0)
                || !self.tour.is_possible()
            {
                return false;
            }
            if !self.watch_missed(&delay, limit) {
                return true;
            }
        }
    }

    /// The same by the watched visits alone, which is quicker and may say yes too often.
    pub(super) fn seems_feasible(&mut self, trial: Trial, saving: f64) -> bool {
        let (limit, delay) = (self.limit - saving, self.delay_of(trial));
        self.set_calls(trial, limit);
        self.set_events(&delay, limit);
        self.tour.events.last().is_none_or(|last| last.radius > 0.0) && self.tour.is_possible()
    }

    /// How much later the visits after a place become, or how much longer the route.
    pub(super) fn detour(&self, place: &Place) -> f64 {
        let skipped = place
            .onward_chord
            .map_or(0.0, |onward| self.visits[place.index].chord - real(onward));
        (real(place.visit.chord) - skipped).max(0.0)
    }

    fn delay_of(&self, trial: Trial) -> Delay {
        match trial {
            Trial::Late(index, time) if index >= self.routes[QUEEN].end => {
                let end = self
                    .routes
                    .iter()
                    .map(|route| route.end)
                    .find(|&end| index < end)
                    .unwrap_or(index);
                Delay {
                    visits: index..end,
                    by: time - self.visits[index].earliest,
                    added: None,
                }
            }
            Trial::Insert(place) if place.robot != QUEEN => {
                let added = QueenWaypoint {
                    time: real(place.visit.earliest),
                    point: place.visit.point.into(),
                };
                Delay {
                    visits: place.index..self.routes[place.robot].end,
                    by: self.detour(place),
                    added: Some(added),
                }
            }
            _ => Delay {
                visits: 0..0,
                by: 0.0,
                added: None,
            },
        }
    }

    fn set_calls(&mut self, trial: Trial, limit: f64) {
        let calls = &mut self.tour.calls;
        calls.clear();
        calls.extend_from_slice(&self.visits[self.routes[QUEEN].clone()]);
        match trial {
            Trial::Late(index, time) if index < calls.len() => calls[index].earliest = time,
            Trial::Insert(&Place {
                robot: QUEEN,
                index,
                visit,
                onward_chord,
            }) => {
                if let Some(chord) = onward_chord {
                    calls[index].chord = real(chord);
                }
                let (chord, earliest, latest) =
                    (real(visit.chord), real(visit.earliest), real(visit.latest));
                calls.insert(
                    index,
                    TourStop {
                        point: visit.point.into(),
                        chord,
                        earliest,
                        latest: latest + MARGIN,
                    },
                );
            }
            _ => {}
        }
        let mut latest = limit;
        for call in calls.iter_mut().rev() {
            call.latest = if call.latest < latest {
                call.latest
            } else {
                latest
            };
            latest = call.latest - call.chord;
        }
    }

    fn set_events(&mut self, delay: &Delay, limit: f64) {
        let event = |time: f64, centre: Vector, visit: usize| QueenConstraint {
            time,
            centre,
            radius: limit - time,
            visit,
        };
        let events = &mut self.tour.events;
        events.clear();
        for &index in &self.watched {
            events.push(event(
                delay.time_of(index, &self.visits),
                self.visits[index].point,
                index,
            ));
        }
        events.extend(
            delay
                .added
                .map(|added| event(added.time, added.point, self.visits.len())),
        );
        events.retain(|event| event.radius < DIAMETER);
        events.sort_unstable_by(|first, second| first.time.total_cmp(&second.time));
    }

    /// Watches the visit of each servant whose disk the path misses by most, and says whether there
    /// was one.
    fn watch_missed(&mut self, delay: &Delay, limit: f64) -> bool {
        let watched_before = self.watched.len();
        for route in &self.routes[QUEEN + 1..] {
            let mut queen = Follower::new(&self.tour.path);
            let (mut most, mut worst) = (self.tolerance, None);
            let harmless = self.visits[route.clone()]
                .partition_point(|visit| visit.earliest + delay.by < limit - DIAMETER);
            for index in route.start + harmless..route.end {
                let time = delay.time_of(index, &self.visits);
                let squared_distance = (queen.at(time) - self.visits[index].point).squared_length();
                if squared_distance > (limit - time + most).powi(2)
                    && !self.watched.contains(&index)
                {
                    (most, worst) = (squared_distance.sqrt() - (limit - time), Some(index));
                }
            }
            self.watched.extend(worst);
        }
        self.watched.len() > watched_before
    }
}

impl Delay {
    fn time_of(&self, index: usize, visits: &[TourStop]) -> f64 {
        visits[index].earliest
            + if self.visits.contains(&index) {
                self.by
            } else {
                0.0
            }
    }
}
