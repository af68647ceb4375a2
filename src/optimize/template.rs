//! A claim file as a family of strategies: new constants are written into its text, which is read again.

use super::document::EditableFile;
use super::float::strategy::{Family, FloatMove, Routes};
use crate::kernel::enclosure::{Deadline, Numbers};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::{Leg, Motion, Turn};
use crate::prove::{self, estimate, estimate_point};
use std::cell::RefCell;
use std::collections::VecDeque;

/// The value of a constant of `[let]`, if it is a number that moves can use.
pub(super) fn value_of(document: &EditableFile, name: &str, deadline: Deadline) -> Option<f64> {
    let robots = vec![("queen".into(), vec![format!("wait {name}")])];
    let mut probe = EditableFile {
        definitions: document.definitions.clone(),
        robots,
        ..EditableFile::default()
    };
    probe.drop_unused();
    let claim_set = ClaimSet::read(&probe.write(), deadline).ok()?;
    estimate(
        claim_set.strategy.robots[0].legs[0].duration,
        &mut prove::estimator(&claim_set, deadline),
    )
}

pub(super) struct Template {
    document: EditableFile,
    /// For each constant of the family, its place in `[let]` and its first value.
    slots: Vec<(usize, f64)>,
    leavers: Vec<usize>,
    deadline: Deadline,
    /// The latest evaluations, of which most are asked for again.
    recent: RefCell<VecDeque<(Vec<f64>, Option<Routes>)>>,
}

impl Template {
    pub fn new(
        document: EditableFile,
        slots: Vec<(usize, f64)>,
        leavers: Vec<usize>,
        deadline: Deadline,
    ) -> Self {
        Self {
            document,
            slots,
            leavers,
            deadline,
            recent: RefCell::default(),
        }
    }

    /// A constant that has not moved keeps its exact form.
    pub fn filled(&self, constants: &[f64]) -> EditableFile {
        let mut document = self.document.clone();
        for (&(place, first), &value) in self.slots.iter().zip(constants) {
            if value != first {
                document.definitions[place].body = value.to_string();
            }
        }
        document.drop_unused();
        document
    }

    fn evaluate(&self, constants: &[f64]) -> Option<Routes> {
        let claim_set = ClaimSet::read(&self.filled(constants).write(), self.deadline).ok()?;
        let numbers = &mut prove::estimator(&claim_set, self.deadline);
        let robots = claim_set.strategy.robots.iter();
        robots
            .map(|robot| {
                robot
                    .legs
                    .iter()
                    .map(|leg| in_doubles(leg, numbers))
                    .collect()
            })
            .collect()
    }
}

fn in_doubles(leg: &Leg, numbers: &mut impl Numbers) -> Option<FloatMove> {
    leg.check(numbers).ok()?;
    Some(match leg.motion {
        Motion::Line { .. } => FloatMove::Go(estimate_point(leg.to, numbers)?),
        Motion::Rest => FloatMove::Wait(estimate(leg.duration, numbers)?),
        Motion::Arc {
            turn: Turn::CounterClockwise,
            ..
        } => FloatMove::Ccw(estimate(leg.duration, numbers)?),
        Motion::Arc { .. } => FloatMove::Cw(estimate(leg.duration, numbers)?),
        Motion::Curve(_) => return None,
    })
}

impl Family for Template {
    fn routes(&self, constants: &[f64]) -> Option<Routes> {
        // Every step of every search asks for routes first, so this ends them all.
        self.deadline.check().ok()?;
        let mut recent = self.recent.borrow_mut();
        if let Some((_, routes)) = recent.iter().find(|known| known.0 == constants) {
            return routes.clone();
        }
        let routes = self.evaluate(constants);
        // A step asks for both sides of each constant, and then for the point that it proposes.
        recent.truncate(2 * constants.len() + 2);
        recent.push_front((constants.to_vec(), routes.clone()));
        routes
    }

    fn leavers(&self) -> &[usize] {
        &self.leavers
    }
}
