//! Strategies, and what must be shown about them: that each move can be made, that the whole circle
//! is searched, and which formulas give the cost. Trusted. `docs/rules.md` has the proofs.
//!
//! A [`Strategy`] has a [`Robot`] for each path in a claim file. Each [`Move`] that the user wrote
//! becomes a [`Leg`], which starts where and when the last one ends. Times, angles and the
//! coordinates of a [`Point`] are exact terms, so that two arcs which meet by construction are seen
//! to meet. The code here never encloses a term itself: to compare two, it asks a
//! [`Numbers`](crate::kernel::enclosure::Numbers), and what that cannot order stays undecided.
//!
//! A strategy is examined in three steps. [`Leg::check`] shows that a move can be made; a
//! cost-preserving move also needs its [`Curve`], whose differential equation a rule solves.
//! [`first_visits`] then shows that the arcs cover the circle, and gives each [`Find`]: a time in
//! which a robot is on new ground. Last, a find is cut into [`Phase`]s wherever a leaver changes
//! leg. In a phase the cost of an exit is one formula, and the rule for the cost takes the largest
//! of their suprema.
//!
//! Two parts need no trust. The [`Estimator`] guesses how many turns to take off the length of an
//! arc, and [`Leg::check`] confirms the guess. [`Evacuation`] gives the cost of one exit as a
//! number, for figures.

mod coverage;
mod curve;
mod evacuation;
mod laps;
mod leg;
mod order;
mod phase;
mod point;
mod robot;
mod sweep;

pub(crate) use coverage::{Find, first_visits};
pub(crate) use curve::{Curve, CurveEnd, CurveMove};
pub(crate) use evacuation::{Evacuation, Measure};
pub(crate) use laps::{Estimates, Estimator};
pub(crate) use leg::{Leg, Motion, Turn};
pub(crate) use phase::{Phase, Stretch};
pub(crate) use point::Point;
pub(crate) use robot::{Move, Robot, Strategy};
