//! A claim file as a family of strategies: new constants are written into its text, which is read
//! again.

use super::document::EditableFile;
use super::float::strategy::{Family, FloatMove, Routes};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Turn;
use crate::prove;
use crate::sampling::{FloatLeg, FloatShape, estimate};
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
        let sampler = &mut prove::estimator(&claim_set, self.deadline);
        let mut routes = Routes::new();
        for (robot, path) in claim_set.strategy.robots.iter().enumerate() {
            let moves = (0..path.legs.len())
                .map(|leg| FloatLeg::sample(sampler, robot, leg).and_then(as_move));
            routes.push(moves.collect::<Option<_>>()?);
        }
        Some(routes)
    }
}

/// `None` for a curve, which the optimiser's model does not have.
fn as_move(leg: FloatLeg) -> Option<FloatMove> {
    match leg.shape {
        FloatShape::Rest => Some(FloatMove::Wait(leg.duration)),
        FloatShape::Line => Some(FloatMove::Go(leg.to)),
        FloatShape::Arc { turn, length, .. } => Some(match turn {
            Turn::CounterClockwise => FloatMove::Ccw(length),
            Turn::Clockwise => FloatMove::Cw(length),
        }),
        FloatShape::Curve { .. } => None,
    }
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
