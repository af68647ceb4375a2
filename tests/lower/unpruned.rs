//! The polygon game with nothing clever in it: floating point, coordinates, every numbering of
//! vertices and servants, robots that wait, and each constraint between every pair of visits.

use std::f64::consts::TAU;

type Point = (f64, f64);

#[derive(Clone, Copy)]
struct Visit {
    robot: usize,
    vertex: usize,
    time: f64,
}

pub struct Game {
    servants: usize,
    points: Vec<Point>,
    starts: [f64; 2],
    pub has_lens_rule: bool,
    /// The radius of the least disk round each set of vertices.
    radii: Vec<f64>,
}

fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

fn between(a: Point, b: Point, part: f64) -> Point {
    (a.0 + part * (b.0 - a.0), a.1 + part * (b.1 - a.1))
}

/// A least disk has two of the points as a diameter, or three on its rim and so the origin as
/// centre.
fn least_radius(points: &[Point]) -> f64 {
    let centres = points
        .iter()
        .flat_map(|&a| points.iter().map(move |&b| between(a, b, 0.5)));
    let radius = |centre| {
        points
            .iter()
            .map(|&point| distance(centre, point))
            .fold(0.0, f64::max)
    };
    centres.map(radius).fold(1.0, f64::min)
}

impl Game {
    /// With the queen's `share`, it is the sharp game.
    pub fn new(servants: usize, vertices: usize, share: Option<f64>) -> Self {
        let arc = TAU / vertices as f64;
        let points: Vec<Point> = (0..vertices)
            .map(|vertex| (arc * vertex as f64).sin_cos())
            .collect();
        let queen = share.unwrap_or(1.0 / (servants + 1) as f64);
        let starts = [
            1.0 + queen * arc,
            1.0 + (1.0 - queen) * arc / servants.max(1) as f64,
        ];
        let members = |set: usize| {
            (0..vertices)
                .filter(|v| set >> v & 1 == 1)
                .map(|v| points[v])
                .collect::<Vec<_>>()
        };
        let radii = (0..1 << vertices)
            .map(|set| least_radius(&members(set)))
            .collect();
        Self {
            servants,
            points,
            starts,
            has_lens_rule: share.is_some(),
            radii,
        }
    }

    /// Whether some order of visits meets `limit`.
    pub fn survives(&self, limit: f64) -> bool {
        self.completes(&mut Vec::new(), (1 << self.points.len()) - 1, limit)
    }

    fn completes(&self, order: &mut Vec<Visit>, left: usize, limit: f64) -> bool {
        let vertices = (0..self.points.len()).filter(|vertex| left >> vertex & 1 == 1);
        let mut choices =
            vertices.flat_map(|vertex| (0..=self.servants).map(move |robot| (robot, vertex)));
        left == 0
            || choices.any(|(robot, vertex)| {
                let Some(time) = self.earliest(order, left, robot, vertex, limit) else {
                    return false;
                };
                order.push(Visit {
                    robot,
                    vertex,
                    time,
                });
                let completes = self.completes(order, left ^ (1 << vertex), limit);
                order.pop();
                completes
            })
    }

    fn earliest(
        &self,
        order: &[Visit],
        left: usize,
        robot: usize,
        vertex: usize,
        limit: f64,
    ) -> Option<f64> {
        let mut time = self.starts[robot.min(1)];
        for before in order {
            let chord = distance(self.points[before.vertex], self.points[vertex]);
            if before.robot == 0 && before.time + chord > limit {
                return None;
            }
            time = time.max(match robot {
                _ if robot == before.robot => before.time + chord,
                0 => before.time.max(2.0 * before.time + chord - limit),
                _ => before.time,
            });
        }
        let queen = order
            .iter()
            .rfind(|visit| visit.robot == 0)
            .filter(|_| self.has_lens_rule && robot != 0);
        let is_covered = time + self.radii[left] <= limit;
        (is_covered && queen.is_none_or(|&queen| self.reaches_lens(queen, left, time, limit)))
            .then_some(time)
    }

    fn reaches_lens(&self, queen: Visit, left: usize, time: f64, limit: f64) -> bool {
        let m = self.points.len();
        let is_left = |vertex: usize| left >> (vertex % m) & 1 == 1;
        let span = |first: usize| (0..m).rfind(|edges| is_left(first + edges)).unwrap();
        let Some(first) = (0..m).find(|&first| is_left(first) && 2 * span(first) < m) else {
            return true;
        };
        let (a, b) = (self.points[first], self.points[(first + span(first)) % m]);
        (1..16).all(|sixteenths| {
            let centre = between(a, b, f64::from(sixteenths) / 16.0);
            let radius = ((limit - time).powi(2) - distance(a, centre) * distance(centre, b))
                .max(0.0)
                .sqrt();
            distance(self.points[queen.vertex], centre) <= radius + time - queen.time
        })
    }
}
