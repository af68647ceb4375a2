//! What the search changes: the constants, and the evacuees' paths away from their arcs.

use std::ops::Range;

use super::strategy::{Family, Move, Point};

/// One strategy of a family, with some stretches of its routes replaced.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub constants: Vec<f64>,
    /// In order of robot, then of time.
    pub stretches: Vec<Stretch>,
}

/// A polyline that an evacuee walks in place of some moves, none of them an arc.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub robot: usize,
    pub replaces: Range<usize>,
    /// The last `go` among those moves, if an arc starts where it ends.
    pub closing_go: Option<usize>,
    pub hops: Vec<Hop>,
}

/// A straight line at constant speed. It takes `duration`, or its length if that is more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    pub to: Target,
    pub duration: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Corner(Point),
    /// Where the stretch's closing `go` leads.
    NextArc,
    /// Where the robot is already.
    Here,
}

impl Hop {
    pub fn at_full_speed(to: Target) -> Self {
        Self { to, duration: 0.0 }
    }
}

impl Design {
    /// The family's own strategy at these constants.
    pub fn fixed(constants: Vec<f64>) -> Self {
        let stretches = Vec::new();
        Self {
            constants,
            stretches,
        }
    }

    /// The same, but the evacuees' paths before, between and after their arcs may change.
    pub fn freed(family: &dyn Family, constants: Vec<f64>) -> Option<Self> {
        let routes = family.routes(&constants)?;
        let mut stretches = Vec::new();
        for (robot, moves) in routes.iter().enumerate() {
            if !family.evacuees().contains(&robot) {
                continue;
            }
            let arcs = (0..moves.len()).filter(|&index| moves[index].is_arc());
            let mut start = 0;
            for end in arcs.chain([moves.len()]) {
                stretches.extend(Stretch::following(robot, moves, start..end));
                start = end + 1;
            }
        }
        Some(Self {
            constants,
            stretches,
        })
    }

    pub fn corners(&self) -> usize {
        let hops = self.stretches.iter().flat_map(|stretch| &stretch.hops);
        hops.filter(|hop| matches!(hop.to, Target::Corner(_)))
            .count()
    }
}

impl Stretch {
    /// The polyline that these moves walk. `None` between two arcs with no `go` to separate them.
    fn following(robot: usize, moves: &[Move], replaces: Range<usize>) -> Option<Self> {
        let is_go = |&index: &usize| matches!(moves[index], Move::Go(_));
        let closing_go = if replaces.end < moves.len() {
            Some(replaces.clone().rfind(is_go)?)
        } else {
            None
        };
        let hop = |index: usize| match moves[index] {
            Move::Go(_) if Some(index) == closing_go => Hop::at_full_speed(Target::NextArc),
            Move::Go(point) => Hop::at_full_speed(Target::Corner(point)),
            Move::Wait(duration) | Move::Ccw(duration) | Move::Cw(duration) => Hop {
                to: Target::Here,
                duration,
            },
        };
        Some(Self {
            robot,
            hops: replaces.clone().map(hop).collect(),
            replaces,
            closing_go,
        })
    }
}
