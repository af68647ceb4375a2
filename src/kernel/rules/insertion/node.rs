//! A node of the tree: who finds which points, in what order, and between what times.
//!
//! A strategy *fits* a node if each visit has a time in its window at which its robot is at its
//! point, each route's times are in order, and from each such time the queen can walk to the point
//! by the limit.

use super::Flaw;
use super::plane::{CirclePoint, Fraction, ONE, Units};
use crate::kernel::limits;
use std::ops::Range;

pub(crate) const QUEEN: usize = 0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) point: CirclePoint,
    /// At most the distance from the visit before it on its route, and zero for the first.
    pub(crate) chord: Units,
    pub(crate) earliest: Units,
    pub(crate) latest: Units,
}

/// A way in which a new point may be found: by this robot, just before the visit that now has this
/// index.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) robot: usize,
    pub(crate) index: usize,
    pub(crate) visit: Visit,
    /// The new chord of the next visit on the route, if there is one.
    pub(crate) onward_chord: Option<Units>,
}

/// No window of a node is empty: what would empty one gives `None` instead, since nothing fits it.
#[derive(Clone, Debug)]
pub(crate) struct InsertionNode {
    servants: usize,
    limit: Units,
    /// The queen's route, then those of the servants that have one.
    visits: Vec<Visit>,
    /// Where each route ends in `visits`.
    route_ends: Vec<usize>,
}

impl InsertionNode {
    /// The queen is at the anchor before she finds any other point of the tree.
    pub(crate) fn root(servants: usize, limit: Units) -> Option<Self> {
        let anchor = Visit {
            point: CirclePoint::ANCHOR,
            chord: 0,
            earliest: ONE,
            latest: limit,
        };
        (ONE <= limit).then(|| Self {
            servants,
            limit,
            visits: vec![anchor],
            route_ends: vec![1],
        })
    }

    /// The cost that a strategy must meet.
    pub(crate) fn limit(&self) -> Units {
        self.limit
    }

    pub(crate) fn visits(&self) -> &[Visit] {
        &self.visits
    }

    pub(crate) fn visit(&self, index: usize) -> Result<Visit, Flaw> {
        self.visits.get(index).copied().ok_or(Flaw::NoSuchVisit)
    }

    /// The robots that have a route, and one more if a servant has none. Such servants are alike.
    pub(crate) fn robots(&self) -> Range<usize> {
        QUEEN..self.route_ends.len().min(self.servants) + 1
    }

    /// The indices of a robot's visits.
    pub(crate) fn route(&self, robot: usize) -> Range<usize> {
        let end_of = |robot: usize| {
            self.route_ends
                .get(robot)
                .copied()
                .unwrap_or(self.visits.len())
        };
        robot.checked_sub(1).map_or(0, end_of)..end_of(robot)
    }

    pub(crate) fn robot_of(&self, index: usize) -> usize {
        self.route_ends.partition_point(|&end| end <= index)
    }

    /// **Insertion.** A strategy that fits this node fits `self.with(place)` for one of these
    /// places.
    pub(crate) fn places_for(&self, point: CirclePoint) -> Result<Vec<Place>, Flaw> {
        if self.visits.len() >= limits::INSERTION_POINTS {
            return Err(Flaw::TooManyPoints);
        }
        let mut places = Vec::new();
        for robot in self.robots() {
            let route = self.route(robot);
            let after_anchor = route.start + usize::from(robot == QUEEN);
            places.extend((after_anchor..=route.end).filter_map(|index| {
                let before = (index > route.start).then(|| &self.visits[index - 1]);
                let after = (index < route.end).then(|| &self.visits[index]);
                let (visit, onward_chord) = self.visit_between(before, point, after)?;
                Some(Place {
                    robot,
                    index,
                    visit,
                    onward_chord,
                })
            }));
        }
        Ok(places)
    }

    /// A visit between two neighbours, and the chord on to the second. `None` if its window is
    /// empty.
    #[inline]
    fn visit_between(
        &self,
        before: Option<&Visit>,
        point: CirclePoint,
        after: Option<&Visit>,
    ) -> Option<(Visit, Option<Units>)> {
        let leaves = before.map_or(ONE, |before| before.earliest);
        let is_due = after.map_or(self.limit, |after| after.latest);
        // Most places fail this test, which the last line implies, and so cost no square root.
        if before.is_some_and(|before| point.has_chord_above(before.point, is_due - leaves)) {
            return None;
        }
        let chord = before.map_or(0, |before| point.chord(before.point));
        let onward_chord = after.map(|after| point.chord(after.point));
        let visit = Visit {
            point,
            chord,
            earliest: leaves + chord,
            latest: is_due - onward_chord.unwrap_or(0),
        };
        (visit.earliest <= visit.latest).then_some((visit, onward_chord))
    }

    /// The child for one of [`Self::places_for`].
    pub(crate) fn with(&self, place: &Place) -> Option<Self> {
        let (before, after) = self.visits.split_at(place.index);
        let mut visits = [before, &[place.visit], after].concat();
        if let Some(chord) = place.onward_chord {
            visits[place.index + 1].chord = chord;
        }
        let mut route_ends = self.route_ends.clone();
        if place.robot == route_ends.len() {
            route_ends.push(self.visits.len());
        }
        route_ends[place.robot..]
            .iter_mut()
            .for_each(|end| *end += 1);
        Self {
            visits,
            route_ends,
            ..*self
        }
        .narrowed(place.index, place.visit.earliest, place.visit.latest)
    }

    /// **Splitting.** A strategy that fits this node fits one of these: the visit is late, or it is
    /// early.
    pub(crate) fn split(
        self,
        index: usize,
        at: Fraction,
    ) -> Result<(Option<Self>, Option<Self>), Flaw> {
        let Visit {
            earliest, latest, ..
        } = self.visit(index)?;
        let time = earliest + at.of(latest - earliest);
        Ok((
            self.clone().narrowed(index, time, latest),
            self.narrowed(index, earliest, time),
        ))
    }

    /// **Mirror.** A strategy or its mirror image finds the top no later than the bottom, and the
    /// root takes that one.
    pub(crate) fn mirror(self, top: usize, bottom: usize) -> Result<Option<Self>, Flaw> {
        let (first, second) = (self.visit(top)?, self.visit(bottom)?);
        if first.point != CirclePoint::TOP || second.point != CirclePoint::BOTTOM {
            return Err(Flaw::NotTopAndBottom);
        }
        Ok(self.narrowed(bottom, second.earliest.max(first.earliest), second.latest))
    }

    /// Gives a visit this window, and passes it along the route: a robot needs the time of each
    /// chord.
    pub(super) fn narrowed(mut self, index: usize, earliest: Units, latest: Units) -> Option<Self> {
        let route = self.route(self.robot_of(index));
        let visits = &mut self.visits;
        (visits[index].earliest, visits[index].latest) = (earliest, latest);
        for later in index + 1..route.end {
            visits[later].earliest = visits[later]
                .earliest
                .max(visits[later - 1].earliest + visits[later].chord);
        }
        for later in (route.start + 1..=index).rev() {
            visits[later - 1].latest = visits[later - 1]
                .latest
                .min(visits[later].latest - visits[later].chord);
        }
        visits[route]
            .iter()
            .all(|visit| visit.earliest <= visit.latest)
            .then_some(self)
    }
}
