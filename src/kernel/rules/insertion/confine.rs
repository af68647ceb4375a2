//! Confines the queen to a disk at one moment, and draws the consequence for one visit.

use super::Flaw;
use super::node::{InsertionNode, QUEEN, Visit};
use super::plane::{Disk, Fraction, Units};

/// The hints of a confinement. Visits are named by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub(crate) start: usize,
    /// Servants' visits, each with the weight that its disk gets.
    pub(crate) links: Vec<(usize, Fraction)>,
    pub(crate) target: usize,
}

/// The walker is in `disk` at `time`.
///
/// The *walker* is the queen, except in a chain that starts at a visit of hers.
/// There it waits at that visit's point until she comes, and goes with her from then on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Confinement {
    pub(crate) disk: Disk,
    pub(crate) time: Units,
    /// The index of the visit at which the walker waits.
    waits_at: Option<usize>,
}

impl Confinement {
    pub(crate) fn starting_at(node: &InsertionNode, index: usize) -> Result<Self, Flaw> {
        let visit = node.visit(index)?;
        Ok(match node.robot_of(index) {
            QUEEN => Self {
                disk: visit.point.surroundings(0),
                time: visit.earliest,
                waits_at: Some(index),
            },
            _ => Self {
                disk: rescue_disk(node, visit),
                time: visit.earliest,
                waits_at: None,
            },
        })
    }

    /// Blends in the disk of a servant's visit, at that visit's earliest time.
    pub(crate) fn linked(
        self,
        node: &InsertionNode,
        index: usize,
        weight: Fraction,
    ) -> Result<Self, Flaw> {
        let (time, rescue) = self.event(node, index)?;
        let disk = self
            .at(time)
            .blend(rescue, weight)
            .ok_or(Flaw::DiskTooLarge)?;
        Ok(Self { disk, time, ..self })
    }

    /// Where the walker is at another time, earlier or later.
    fn at(self, time: Units) -> Disk {
        self.disk.grown((time - self.time).abs())
    }

    /// A time and a disk that holds the walker then, from a servant's visit.
    fn event(self, node: &InsertionNode, index: usize) -> Result<(Units, Disk), Flaw> {
        let visit = node.visit(index)?;
        if node.robot_of(index) == QUEEN {
            return Err(Flaw::NotAServant);
        }
        let rescue = rescue_disk(node, visit);
        if let Some(wait) = self.waits_at.map(|index| node.visits()[index]) {
            let is_with_queen = wait.latest <= visit.earliest;
            if !is_with_queen && !rescue.surely_holds(wait.point) {
                return Err(Flaw::MayStillWait);
            }
        }
        Ok((visit.earliest, rescue))
    }

    /// Succeeds if the walker cannot be in the disk of this servant's visit, so that nothing fits.
    fn misses(self, node: &InsertionNode, index: usize) -> Result<(), Flaw> {
        let (time, rescue) = self.event(node, index)?;
        if self.at(time).gap_to(rescue) > 0 {
            Ok(())
        } else {
            Err(Flaw::ShowsNothing)
        }
    }

    /// The window that is left for a visit of the queen. She needs `gap` to walk between its point
    /// and the disk, so she is there at least that long before `self.time`, or that long after.
    fn window_for(self, node: &InsertionNode, index: usize) -> Result<(Units, Units), Flaw> {
        if self.waits_at.is_some_and(|wait| index <= wait) {
            return Err(Flaw::MayStillWait);
        }
        let visit = node.visit(index)?;
        let gap = self.disk.gap_to(visit.point.surroundings(0));
        let (before, after) = (self.time - gap, self.time + gap);
        let is_excluded = |time: Units| before < time && time < after;
        if !is_excluded(visit.earliest) && !is_excluded(visit.latest) {
            return Err(Flaw::ShowsNothing);
        }
        let earliest = if is_excluded(visit.earliest) {
            after
        } else {
            visit.earliest
        };
        let latest = if is_excluded(visit.latest) {
            before
        } else {
            visit.latest
        };
        Ok((earliest, latest))
    }
}

/// Holds the queen at the earliest time of a servant's visit, since she must reach its point by the
/// limit.
fn rescue_disk(node: &InsertionNode, visit: Visit) -> Disk {
    visit.point.surroundings(node.limit() - visit.earliest)
}

impl Chain {
    /// **Confinement.** A strategy that fits `node` fits the result. `None` says that none does.
    pub(crate) fn apply(&self, node: InsertionNode) -> Result<Option<InsertionNode>, Flaw> {
        let mut confinement = Confinement::starting_at(&node, self.start)?;
        for &(index, weight) in &self.links {
            confinement = confinement.linked(&node, index, weight)?;
        }
        if node.robot_of(self.target) != QUEEN {
            return confinement.misses(&node, self.target).map(|()| None);
        }
        let (earliest, latest) = confinement.window_for(&node, self.target)?;
        Ok(node.narrowed(self.target, earliest, latest))
    }
}
