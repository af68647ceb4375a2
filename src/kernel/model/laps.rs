//! Guesses how many full turns to take off an angle, for `ccw to POINT`.
//!
//! The length of that move must be an exact term before any root or supremum in it has been
//! enclosed. So the number of turns is guessed from rough values. [`super::Leg::check`] confirms
//! the guess, so a wrong one can only leave the strategy undecided.

use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Deadline, Interval, Node, Numbers, Spline, Stop, Tape, Term, Terms,
    Unknown, enclose_sum, undecided,
};
use crate::kernel::limits;
use rug::float::{OrdFloat, Round};
use rug::{Float, Integer};
use std::collections::{HashMap, VecDeque};

const BITS: u32 = 255;
/// A search is estimated from so many boxes.
const BOXES: usize = 1000;

/// The values that were guessed so far.
#[derive(Default)]
pub(crate) struct Estimates(HashMap<Term, Interval>);

/// Gives intervals near the values of terms. They are not enclosures.
pub(crate) struct Estimator<'a> {
    pub(crate) terms: &'a mut Terms,
    /// The problem of the search with this number.
    pub(crate) search: &'a dyn Fn(usize) -> &'a CubeFunctions,
    pub(crate) estimates: &'a mut Estimates,
    pub(crate) deadline: Deadline,
    /// How many searches wait for the one at hand.
    pub(crate) depth: usize,
}

impl Estimator<'_> {
    /// Probably the integer `k` with `0 <= angle - 2 pi k < 2 pi`.
    pub(super) fn laps(&mut self, angle: Term) -> Integer {
        if let (constant, parts) = self.terms.linear_form(angle)
            && let [(Term::PI, half_turns)] = &parts[..]
            && constant == 0
        {
            return (half_turns.clone() / 2u32).floor().into_numer_denom().0;
        }
        let Ok(angle) = self.enclose(angle) else {
            return Integer::new();
        };
        let laps = angle.midpoint() / Interval::pi(BITS).lo() / 2u32;
        let is_huge = laps.get_exp().is_some_and(|size| size > BITS as i32);
        laps.to_integer_round(Round::Down)
            .filter(|_| !is_huge)
            .map(|(laps, _)| laps)
            .unwrap_or_default()
    }

    fn estimate(&mut self, term: Term) -> Result<Interval, Stop> {
        let known = |operand| &self.estimates.0[&operand];
        match *self.terms.node(term) {
            Node::Sum(ref constant, ref parts) => Ok(enclose_sum(constant, parts, BITS, known)),
            Node::Pi => Ok(Interval::pi(BITS)),
            Node::Apply(function, x, y) => Ok(function.apply(known(x), known(y), |_| None)?),
            Node::Unknown(Unknown::Root { search, variable }) => {
                let (problem, tape) = self.compile(search)?;
                let may_be_root = |values: &[Interval]| {
                    !values[..problem.outputs.len()]
                        .iter()
                        .any(|f| f.excludes_zero())
                };
                narrow(
                    problem,
                    &tape,
                    problem.outputs.len() + variable,
                    may_be_root,
                )
            }
            Node::Unknown(Unknown::Maximum { search }) => {
                let (problem, tape) = self.compile(search)?;
                let mut reached = OrdFloat::from(Interval::whole_line(BITS).lo().clone());
                let may_be_highest = |values: &[Interval]| {
                    reached = reached.clone().max(values[0].lo().clone().into());
                    values[0].hi() >= reached.as_float()
                };
                // A box at the edge of a domain may have no upper bound, so the lower one serves.
                narrow(problem, &tape, 0, may_be_highest)?;
                let reached = Some(Float::from(reached)).filter(Float::is_finite);
                reached
                    .map(Interval::point)
                    .map_or(undecided("no estimate"), Ok)
            }
            Node::Unknown(_) | Node::Variable(_) => undecided("no estimate"),
        }
    }

    /// A search, and a tape for its outputs followed by its coordinates.
    fn compile<'b>(&mut self, search: usize) -> Result<(&'b CubeFunctions, Tape<Interval>), Stop>
    where
        Self: 'b,
    {
        if self.depth > limits::SEARCH_DEPTH {
            return undecided("no estimate");
        }
        let problem = (self.search)(search);
        let coordinates = problem.coordinates.iter().map(|&(_, term)| term);
        let outputs: Vec<Term> = problem.outputs.iter().copied().chain(coordinates).collect();
        self.depth += 1;
        let tape = Tape::compile(&outputs, Term::ZERO, self);
        self.depth -= 1;
        Ok((problem, tape?))
    }
}

/// Halves the boxes of the unit cube whose values are `wanted`, and gives the hull of one output on
/// those left.
fn narrow(
    problem: &CubeFunctions,
    tape: &Tape<Interval>,
    output: usize,
    mut wanted: impl FnMut(&[Interval]) -> bool,
) -> Result<Interval, Stop> {
    let dimension = problem.coordinates.len();
    let unit = Interval::integer(0, BITS).hull(&Interval::integer(1, BITS));
    let mut kept = VecDeque::from([(vec![unit; dimension], 0, Interval::whole_line(BITS))]);
    for _ in 0..BOXES / 2 {
        let Some((cell, cuts, _)) = kept.pop_front() else {
            break;
        };
        let axis = cuts % dimension;
        for end in [cell[axis].lo(), cell[axis].hi()] {
            let mut half = cell.clone();
            half[axis] = Interval::point(cell[axis].midpoint()).hull(&Interval::point(end.clone()));
            let mut values = tape.all_outputs(&tape.evaluate(&half)?, 0);
            if wanted(&values) {
                kept.push_back((half, cuts + 1, values.swap_remove(output)));
            }
        }
    }
    kept.into_iter()
        .map(|(.., value)| value)
        .reduce(|all, value| all.hull(&value))
        .map_or(undecided("no estimate"), Ok)
}

impl Numbers for Estimator<'_> {
    fn terms(&mut self) -> &mut Terms {
        self.terms
    }

    fn enclose(&mut self, constant: Term) -> Result<Interval, Stop> {
        for term in self
            .terms
            .parts_of(&[constant], |term| !self.estimates.0.contains_key(&term))
        {
            self.deadline.check()?;
            let estimate = self
                .estimate(term)
                .unwrap_or_else(|_| Interval::whole_line(BITS));
            self.estimates.0.insert(term, estimate);
        }
        Ok(self.estimates.0[&constant].clone())
    }

    fn bits(&self) -> u32 {
        BITS
    }

    fn deadline(&self) -> Deadline {
        self.deadline
    }

    fn spline(&self, _: u32) -> Option<&Spline<Interval>> {
        None
    }
}
