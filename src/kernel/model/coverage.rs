//! Shows that the whole circle is searched, and finds who is first at each part of it.
//!
//! The ends of the sweeps cut the circle into *cells*. A sweep covers a cell wholly or not at all.

use super::order::{Ranking, about, clamp, order};
use super::sweep::{Sweep, all_sweeps};
use super::{Strategy, Turn};
use crate::kernel::enclosure::{Numbers, Stop, Term, Terms, shown_false};
use rug::float::OrdFloat;
use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeSet;

/// A robot is on new ground at all times strictly between `from` and `to`, and `from < to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Find {
    pub(crate) robot: usize,
    pub(crate) leg: usize,
    pub(crate) from: Term,
    pub(crate) to: Term,
}

/// A lower and a higher angle.
type Angles = [Term; 2];

/// All first visits, or else a gap that nobody searches. Robots that arrive together both count.
/// Every leg must have passed its own check.
pub(crate) fn first_visits(
    strategy: &Strategy,
    numbers: &mut impl Numbers,
) -> Result<Vec<Find>, Stop> {
    let full_turn = numbers.terms().scale(Term::PI, 2);
    let sweeps = all_sweeps(strategy, full_turn, numbers)?;
    let won = first_ranges(&sweeps, full_turn, numbers)?;
    let mut finds = Vec::new();
    for (sweep, ranges) in sweeps.iter().zip(won) {
        finds.extend(
            ranges
                .into_iter()
                .map(|range| find_on(sweep, range, numbers.terms())),
        );
    }
    Ok(finds)
}

/// For each sweep, the ranges of angles at which no other is earlier. It goes through the cells
/// from 0 to `2 pi`.
fn first_ranges(
    sweeps: &[Sweep],
    full_turn: Term,
    numbers: &mut impl Numbers,
) -> Result<Vec<Vec<Angles>>, Stop> {
    let ends = sweeps
        .iter()
        .flat_map(|sweep| sweep.angles)
        .chain([Term::ZERO, full_turn]);
    let cuts = Ranking::of(ends.collect(), numbers)?;
    let mut with_end_at_cut = vec![Vec::new(); cuts.distinct.len()];
    for (index, sweep) in sweeps.iter().enumerate() {
        for end in &sweep.angles {
            with_end_at_cut[cuts.places[end]].push(index);
        }
    }

    let (mut ccw, mut cw) = (Covering::default(), Covering::default());
    let mut won = vec![Vec::new(); sweeps.len()];
    for (&[lo, hi], with_end_at_lo) in cuts.distinct.array_windows().zip(with_end_at_cut) {
        for index in with_end_at_lo {
            let same_way = if sweeps[index].turn == Turn::CounterClockwise {
                &mut ccw
            } else {
                &mut cw
            };
            same_way.pass_end_of(index, sweeps, numbers)?;
        }
        let (ccw_earliest, cw_earliest) = (
            ccw.earliest(sweeps, numbers)?,
            cw.earliest(sweeps, numbers)?,
        );
        let least_offset = |earliest: &[usize]| earliest.first().map(|&index| sweeps[index].offset);
        let meeting = meeting(
            least_offset(&ccw_earliest),
            least_offset(&cw_earliest),
            [lo, hi],
            numbers,
        )?;
        for index in ccw_earliest {
            append(&mut won[index], [lo, meeting]);
        }
        for index in cw_earliest {
            append(&mut won[index], [meeting, hi]);
        }
    }
    Ok(won)
}

/// The sweeps of one direction that cover the cell at hand: for each, a lower bound on its offset,
/// and its index.
#[derive(Default)]
struct Covering(BTreeSet<(OrdFloat, usize)>);

impl Covering {
    /// A sweep joins at its lower end, and leaves at its higher one.
    fn pass_end_of(
        &mut self,
        index: usize,
        sweeps: &[Sweep],
        numbers: &mut impl Numbers,
    ) -> Result<(), Stop> {
        let entry = (
            numbers.enclose(sweeps[index].offset)?.lo().clone().into(),
            index,
        );
        if !self.0.remove(&entry) {
            self.0.insert(entry);
        }
        Ok(())
    }

    /// Those with the least offset: they are ahead of all others in their direction.
    fn earliest(&self, sweeps: &[Sweep], numbers: &mut impl Numbers) -> Result<Vec<usize>, Stop> {
        let mut earliest: Vec<usize> = Vec::new();
        for &(ref at_least, index) in &self.0 {
            let Some(least_so_far) = earliest.first().map(|&index| sweeps[index].offset) else {
                earliest.push(index);
                continue;
            };
            // The lower bounds only rise from here.
            if at_least.as_float() > numbers.enclose(least_so_far)?.hi() {
                break;
            }
            match order(sweeps[index].offset, least_so_far, numbers)? {
                Less => earliest = vec![index],
                Equal => earliest.push(index),
                Greater => {}
            }
        }
        Ok(earliest)
    }
}

/// The angle in a cell below which the earliest counter-clockwise sweeps are first, and above which
/// the clockwise ones are. With their offsets `c` and `c'`, that is `(c' - c)/2`. With neither, the
/// cell is a gap.
fn meeting(
    ccw: Option<Term>,
    cw: Option<Term>,
    cell: Angles,
    numbers: &mut impl Numbers,
) -> Result<Term, Stop> {
    let [lo, hi] = cell;
    match (ccw, cw) {
        (Some(_), None) => Ok(hi),
        (None, Some(_)) => Ok(lo),
        (Some(ccw_offset), Some(cw_offset)) => {
            let lag = numbers.terms().sub(cw_offset, ccw_offset);
            clamp(numbers.terms().scale(lag, (1, 2)), cell, numbers)
        }
        (None, None) => {
            let length = numbers.terms().sub(hi, lo);
            let (from, to, length) = (
                about(lo, numbers)?,
                about(hi, numbers)?,
                about(length, numbers)?,
            );
            let gap = format!("the angles from {from} to {to}, an arc of length {length}");
            shown_false(format!("infeasible: nobody searches {gap}"))
        }
    }
}

/// Adds a range unless it is empty, and joins it to the last one if they touch.
fn append(ranges: &mut Vec<Angles>, [from, to]: Angles) {
    match ranges.last_mut() {
        _ if from == to => {}
        Some([_, end]) if *end == from => *end = to,
        _ => ranges.push([from, to]),
    }
}

/// The times at which a sweep passes a range of angles.
fn find_on(sweep: &Sweep, range: Angles, terms: &mut Terms) -> Find {
    let times = range.map(|angle| terms.add_multiple(sweep.offset, sweep.turn.sign(), angle));
    let [from, to] = sweep.turn.rising(times);
    Find {
        robot: sweep.robot,
        leg: sweep.leg,
        from,
        to,
    }
}
