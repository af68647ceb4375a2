//! A claim file as a family of strategies: new constants are written into its text, which is read again.

use super::document::Document;
use super::float::strategy::{Family, Move, Routes};
use crate::kernel::enclosure::{Deadline, Numbers};
use crate::kernel::model::{Leg, Motion, Turn};
use crate::kernel::statement::Statement;
use crate::prove::{self, estimate, estimate_point};
use std::cell::RefCell;
use std::collections::VecDeque;

/// The value of a constant of `[let]`, if it is a number that moves can use.
pub(super) fn value_of(document: &Document, name: &str, deadline: Deadline) -> Option<f64> {
    let robots = vec![("queen".into(), vec![format!("wait {name}")])];
    let mut probe = Document { definitions: document.definitions.clone(), robots, ..Document::default() };
    probe.drop_unused();
    let statement = Statement::read(&probe.write(), deadline).ok()?;
    estimate(statement.strategy.robots[0].legs[0].duration, &mut prove::estimator(&statement, deadline))
}

pub(super) struct Template {
    document: Document,
    /// For each constant of the family, its place in `[let]` and its first value.
    slots: Vec<(usize, f64)>,
    leavers: Vec<usize>,
    deadline: Deadline,
    /// The latest evaluations, of which most are asked for again.
    recent: RefCell<VecDeque<(Vec<f64>, Option<Routes>)>>,
}

impl Template {
    pub fn new(document: Document, slots: Vec<(usize, f64)>, leavers: Vec<usize>, deadline: Deadline) -> Self {
        Self { document, slots, leavers, deadline, recent: RefCell::default() }
    }

    /// A constant that has not moved keeps its exact form.
    pub fn filled(&self, constants: &[f64]) -> Document {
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
        let statement = Statement::read(&self.filled(constants).write(), self.deadline).ok()?;
        let numbers = &mut prove::estimator(&statement, self.deadline);
        let robots = statement.strategy.robots.iter();
        robots.map(|robot| robot.legs.iter().map(|leg| in_doubles(leg, numbers)).collect()).collect()
    }
}

fn in_doubles(leg: &Leg, numbers: &mut impl Numbers) -> Option<Move> {
    leg.check(numbers).ok()?;
    Some(match leg.motion {
        Motion::Line { .. } => Move::Go(estimate_point(leg.to, numbers)?),
        Motion::Rest => Move::Wait(estimate(leg.duration, numbers)?),
        Motion::Arc { turn: Turn::CounterClockwise, .. } => Move::Ccw(estimate(leg.duration, numbers)?),
        Motion::Arc { .. } => Move::Cw(estimate(leg.duration, numbers)?),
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
