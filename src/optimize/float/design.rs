//! What the search changes: the constants, and the leavers' paths away from their arcs.

use super::strategy::FloatPoint;

/// One strategy of a family, with some stretches of its routes replaced.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub constants: Vec<f64>,
    /// In order of robot, then of time.
    pub stretches: Vec<FreeStretch>,
}

/// A polyline that a leaver walks before, between or after its arcs.
#[derive(Clone, Debug)]
pub(crate) struct FreeStretch {
    pub robot: usize,
    /// The `go` to an arc's start that it replaces. Without one it follows the robot's last move.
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
    Corner(FloatPoint),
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
    pub fn corners(&self) -> usize {
        let hops = self.stretches.iter().flat_map(|stretch| &stretch.hops);
        hops.filter(|hop| matches!(hop.to, Target::Corner(_)))
            .count()
    }
}
