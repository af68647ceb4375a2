//! Where the queen can be, if she must pass through given disks at given times.
//!
//! The set is convex, and bounded by circular arcs that grow at speed 1 between the disks.

use super::vector::Vector;

/// Arcs turn by a quarter at most, so that two cross products tell whether a direction is among
/// their normals.
#[derive(Clone, Copy)]
struct BoundaryArc {
    centre: Vector,
    /// The outward normal where the arc begins. It ends with the next arc's.
    normal: Vector,
    /// When its radius was zero.
    born: f64,
}

impl BoundaryArc {
    fn start_at(self, now: f64) -> Vector {
        self.centre + self.normal * (now - self.born)
    }
}

/// An *event*: a disk that must hold the queen at one time.
#[derive(Clone, Copy, Debug)]
pub(super) struct QueenConstraint {
    pub(super) time: f64,
    pub(super) centre: Vector,
    pub(super) radius: f64,
    /// The index of the servant's visit that it comes from.
    pub(super) visit: usize,
}

impl QueenConstraint {
    pub(super) fn holds(&self, point: Vector) -> bool {
        (point - self.centre).squared_length() <= self.radius * self.radius
    }

    /// How far a point is outside.
    pub(super) fn gap_to(&self, point: Vector) -> f64 {
        (point - self.centre).length() - self.radius
    }
}

/// The queen's place at one time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QueenWaypoint {
    pub(crate) time: f64,
    pub(crate) point: Vector,
}

/// A piece of the old boundary that begins inside a disk, or else the place where the boundary
/// leaves the disk.
#[derive(Clone, Copy)]
struct BoundaryMark {
    arc: BoundaryArc,
    leaves: bool,
}

/// The set at the start and after each event, all kept so that a path can be traced back.
#[derive(Default)]
pub(super) struct Reach {
    arcs: Vec<BoundaryArc>,
    /// The time of each stage, and where its arcs begin.
    stages: Vec<(f64, usize)>,
    marks: Vec<BoundaryMark>,
}

impl Reach {
    /// Without a start, she may be anywhere.
    pub(super) fn restart(&mut self, start: Option<QueenWaypoint>) {
        self.arcs.clear();
        self.stages.clear();
        let (time, centre, radius) =
            start.map_or((0.0, Vector::default(), 4.0), |at| (at.time, at.point, 0.0));
        self.stages.push((time, 0));
        self.push_circle(centre, time - radius);
    }

    /// The earliest time at which she can be at a point, if no more events come.
    pub(super) fn arrival_at(&self, point: Vector) -> f64 {
        let last = self.stages.len() - 1;
        self.stages[last].0 + self.distance(last, point).0
    }

    /// Some point of the last stage.
    pub(super) fn inner_point(&self) -> Vector {
        let (now, first) = self.stages[self.stages.len() - 1];
        let arcs = &self.arcs[first..];
        arcs.iter()
            .fold(Vector::default(), |sum, arc| sum + arc.start_at(now))
            * (1.0 / arcs.len() as f64)
    }

    /// Adds one waypoint for each event passed, on a path that ends as near to `end` as it can.
    pub(super) fn trace(&self, end: Vector, path: &mut Vec<QueenWaypoint>) {
        let (first, mut point) = (path.len(), end);
        for stage in (1..self.stages.len()).rev() {
            let (distance, normal) = self.distance(stage, point);
            point = point - normal * distance.max(0.0);
            path.push(QueenWaypoint {
                time: self.stages[stage].0,
                point,
            });
        }
        path[first..].reverse();
    }

    /// Adds a stage for an event. If she cannot be in its disk, it says so and changes nothing.
    pub(super) fn pass(&mut self, event: &QueenConstraint) -> bool {
        let (last, first_new) = (self.stages.len() - 1, self.arcs.len());
        let (then, first) = self.stages[last];
        self.mark_crossings(first, event);
        if self.marks.is_empty() {
            let gap = self.distance(last, event.centre).0 - (event.time - then);
            if gap > event.radius || event.radius < 0.0 {
                return false;
            }
            self.push_circle(event.centre, event.time - event.radius);
        }
        for index in 0..self.marks.len() {
            match self.marks[index] {
                BoundaryMark { arc, leaves: false } => self.arcs.push(arc),
                BoundaryMark { arc, leaves: true } => {
                    self.bridge(arc, self.marks[(index + 1) % self.marks.len()].arc, event)
                }
            }
        }
        self.stages.push((event.time, first_new));
        true
    }

    /// The signed distance from a stage to a point, and its direction.
    fn distance(&self, stage: usize, point: Vector) -> (f64, Vector) {
        let (now, first) = self.stages[stage];
        let arcs = &self.arcs[first
            ..self
                .stages
                .get(stage + 1)
                .map_or(self.arcs.len(), |next| next.1)];
        let mut best = (f64::NEG_INFINITY, Vector::default());
        let mut end_normal = arcs[0].normal;
        for arc in arcs.iter().rev() {
            let offset = point - arc.centre;
            let is_facing = arc.normal.cross(offset) > 0.0 && offset.cross(end_normal) > 0.0;
            let normal = if is_facing && (arc.normal + end_normal).dot(offset) > 0.0 {
                offset * (1.0 / offset.length())
            } else {
                arc.normal
            };
            let distance = normal.dot(offset) - (now - arc.born);
            if distance > best.0 {
                best = (distance, normal);
            }
            end_normal = arc.normal;
        }
        best
    }

    /// Walks round the boundary that begins at `first`, and marks what lies in the event's disk.
    fn mark_crossings(&mut self, first: usize, event: &QueenConstraint) {
        self.marks.clear();
        let arcs = &self.arcs[first..];
        let mut starts_inside = event.holds(arcs[0].start_at(event.time));
        for (index, &arc) in arcs.iter().enumerate() {
            let next = arcs.get(index + 1).unwrap_or(&arcs[0]);
            let ends_inside = event.holds(next.start_at(event.time));
            if starts_inside {
                self.marks.push(BoundaryMark { arc, leaves: false });
            }
            let offset = arc.centre - event.centre;
            let extreme = if starts_inside { offset } else { offset * -1.0 };
            let may_cross_twice =
                arc.normal.cross(extreme) > 0.0 && extreme.cross(next.normal) > 0.0;
            if starts_inside != ends_inside || may_cross_twice {
                let crossings = crossings(arc, event);
                let mark = |leaves: bool| {
                    let normal =
                        crossings.map_or(arc.normal, |(out, back)| if leaves { out } else { back });
                    BoundaryMark {
                        arc: BoundaryArc { normal, ..arc },
                        leaves,
                    }
                };
                if starts_inside != ends_inside {
                    self.marks.push(mark(starts_inside));
                } else if crossings.is_some() {
                    self.marks
                        .extend([mark(starts_inside), mark(!starts_inside)]);
                }
            }
            starts_inside = ends_inside;
        }
    }

    /// From where the boundary leaves the disk to where it comes back: a corner, the disk's edge,
    /// and a corner.
    fn bridge(&mut self, out: BoundaryArc, back: BoundaryArc, event: &QueenConstraint) {
        let (from, to) = (out.start_at(event.time), back.start_at(event.time));
        let outward = |corner: Vector| (corner - event.centre) * (1.0 / event.radius);
        self.push_arcs(
            BoundaryArc {
                centre: from,
                normal: out.normal,
                born: event.time,
            },
            outward(from),
            false,
        );
        let edge = BoundaryArc {
            centre: event.centre,
            normal: outward(from),
            born: event.time - event.radius,
        };
        self.push_arcs(edge, outward(to), true);
        self.push_arcs(
            BoundaryArc {
                centre: to,
                normal: outward(to),
                born: event.time,
            },
            back.normal,
            false,
        );
    }

    /// An arc up to `end_normal`, in quarters. Only one that `may_be_long` can pass half a turn.
    fn push_arcs(&mut self, mut arc: BoundaryArc, end_normal: Vector, may_be_long: bool) {
        for _ in 0..4 {
            self.arcs.push(arc);
            if arc.normal.dot(end_normal) >= 0.0
                && !(may_be_long && arc.normal.cross(end_normal) < -1e-7)
            {
                break;
            }
            arc.normal = arc.normal.turned();
        }
    }

    fn push_circle(&mut self, centre: Vector, born: f64) {
        let normals = std::iter::successors(Some(Vector { x: 1.0, y: 0.0 }), |normal| {
            Some(normal.turned())
        });
        self.arcs.extend(normals.take(4).map(|normal| BoundaryArc {
            centre,
            normal,
            born,
        }));
    }
}

/// The normals at which an arc's circle leaves the event's disk and comes back, if it does.
fn crossings(arc: BoundaryArc, event: &QueenConstraint) -> Option<(Vector, Vector)> {
    let (offset, radius) = (arc.centre - event.centre, event.time - arc.born);
    let squared_offset = offset.squared_length();
    let along = (event.radius * event.radius - radius * radius - squared_offset) / (2.0 * radius);
    let squared_across = squared_offset - along * along;
    (squared_across > 1e-14).then(|| {
        let along = offset * (along / squared_offset);
        let across = offset.turned() * (squared_across.sqrt() / squared_offset);
        (along - across, along + across)
    })
}
