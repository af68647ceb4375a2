//! Shows that the whole circle is searched, and finds who is first at each part of it.

use super::{Motion, Strategy};
use crate::enclosure::{Arithmetic, Interval, Numbers, Stop, Term, decimal};
use crate::limits;
use rug::Rational;
use rug::float::{OrdFloat, Round};
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

/// A robot is on new ground at all times strictly between `from` and `to`, and `from < to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Find {
    pub(crate) robot: usize,
    pub(crate) leg: usize,
    pub(crate) from: Term,
    pub(crate) to: Term,
}

/// Part of an arc, within `[0, 2 pi]`. It visits angle `a` at time `offset + turn * a`.
struct Sweep {
    robot: usize,
    leg: usize,
    angles: [Term; 2],
    offset: Term,
    turn: i8,
}

fn order(x: Term, y: Term, numbers: &mut impl Numbers) -> Result<Ordering, Stop> {
    match numbers.compare(x, y)? {
        Some(order) => Ok(order),
        None => Err(Stop::Undecided(format!(
            "two arcs nearly tie at the angle or time {}; if they meet exactly, write both with the same expression",
            decimal::about(&numbers.enclose(x)?, 12)
        ))),
    }
}

fn clamp(x: Term, [lo, hi]: [Term; 2], numbers: &mut impl Numbers) -> Result<Term, Stop> {
    Ok(match order(x, lo, numbers)? {
        Less | Equal => lo,
        Greater if order(x, hi, numbers)? == Less => x,
        Greater => hi,
    })
}

fn sweeps(strategy: &Strategy, full_turn: Term, numbers: &mut impl Numbers) -> Result<Vec<Sweep>, Stop> {
    let mut sweeps = Vec::new();
    for (robot, path) in strategy.robots.iter().enumerate() {
        for (index, leg) in path.legs.iter().enumerate() {
            let Motion::Arc { angle: Some(start), turn } = leg.motion else { continue };
            // A second lap finds nothing.
            let length = clamp(leg.duration, [Term::ZERO, full_turn], numbers)?;
            let end = numbers.terms().sum(Rational::new(), [(start, 1.into()), (length, turn.into())]);
            let ends = if turn > 0 { [start, end] } else { [end, start] };
            let laps = numbers.enclose(ends[0])?.mul(&numbers.enclose(full_turn)?.recip());
            let is_sharp = laps.width() < 1 && laps.lo().get_exp().is_none_or(|size| size <= limits::BITS as i32);
            let Some((first_lap, _)) = is_sharp.then(|| laps.lo().to_integer_round(Round::Down)).flatten() else {
                return Err(Stop::Undecided(format!(
                    "{}: its angle is not known closely enough",
                    path.describe(index)
                )));
            };
            // The arc starts in the first lap or the next, and is at most a lap long.
            for lap in 0..3 {
                let shift = Rational::from(-2 * (first_lap.clone() + lap));
                let mut shifted = |x| numbers.terms().plus_pi(x, shift.clone());
                let ([lo, hi], start) = (ends.map(&mut shifted), shifted(start));
                let circle = [Term::ZERO, full_turn];
                let angles = [clamp(lo, circle, numbers)?, clamp(hi, circle, numbers)?];
                if angles[0] != angles[1] {
                    let offset = numbers.terms().sum(Rational::new(), [(leg.start, 1.into()), (start, (-turn).into())]);
                    sweeps.push(Sweep { robot, leg: index, angles, offset, turn });
                }
            }
        }
    }
    Ok(sweeps)
}

/// The distinct angles in increasing order, and the place of each given angle among them.
fn rank(angles: BTreeSet<Term>, numbers: &mut impl Numbers) -> Result<(Vec<Term>, BTreeMap<Term, usize>), Stop> {
    let mut rough = Vec::new();
    for angle in angles {
        rough.push((OrdFloat::from(numbers.enclose(angle)?.lo().clone()), angle));
    }
    rough.sort();
    // An insertion sort by exact comparison, which the rough order makes quick.
    let mut sorted: Vec<Term> = Vec::new();
    for (_, angle) in rough {
        let mut place = sorted.len();
        while place > 0 && order(sorted[place - 1], angle, numbers)? == Greater {
            place -= 1;
        }
        sorted.insert(place, angle);
    }
    let (mut distinct, mut ranks): (Vec<Term>, _) = (Vec::new(), BTreeMap::new());
    for angle in sorted {
        if distinct.is_empty() || order(distinct[distinct.len() - 1], angle, numbers)? != Equal {
            distinct.push(angle);
        }
        ranks.insert(angle, distinct.len() - 1);
    }
    Ok((distinct, ranks))
}

/// Sweeps of one direction, by the lower end of their offsets.
type Active = BTreeSet<(OrdFloat, usize)>;

/// Those with the least offset: they are ahead of all others in their direction.
fn leaders(active: &Active, sweeps: &[Sweep], numbers: &mut impl Numbers) -> Result<Vec<usize>, Stop> {
    let mut leaders: Vec<usize> = Vec::new();
    for (lowest, index) in active {
        if let Some(&leader) = leaders.first() {
            if lowest.as_float() > numbers.enclose(sweeps[leader].offset)?.hi() {
                break;
            }
            match order(sweeps[*index].offset, sweeps[leader].offset, numbers)? {
                Less => leaders.clear(),
                Equal => {}
                Greater => continue,
            }
        }
        leaders.push(*index);
    }
    Ok(leaders)
}

fn unsearched(angles: [Term; 2], numbers: &mut impl Numbers) -> Result<Stop, Stop> {
    let length = numbers.terms().sub(angles[1], angles[0]);
    let mut show = |term| numbers.enclose(term).map(|value: Interval| decimal::about(&value, 12));
    let (from, to, length) = (show(angles[0])?, show(angles[1])?, show(length)?);
    Ok(Stop::False(format!("infeasible: nobody searches the angles from {from} to {to}, an arc of length {length}")))
}

/// All first visits. Robots that arrive together both count.
/// Every leg must have passed its own check.
pub(crate) fn first_visits(strategy: &Strategy, numbers: &mut impl Numbers) -> Result<Vec<Find>, Stop> {
    let full_turn = numbers.terms().scale(Term::PI, 2);
    let sweeps = sweeps(strategy, full_turn, numbers)?;
    let ends = sweeps.iter().flat_map(|sweep| sweep.angles).chain([Term::ZERO, full_turn]);
    let (cuts, ranks) = rank(ends.collect(), numbers)?;
    // A sweep joins the active ones at its first end, and leaves at its second.
    let mut toggles = vec![Vec::new(); cuts.len()];
    for (index, sweep) in sweeps.iter().enumerate() {
        sweep.angles.iter().for_each(|angle| toggles[ranks[angle]].push(index));
    }
    let mut active = [Active::new(), Active::new()];
    let mut won: BTreeMap<usize, Vec<[Term; 2]>> = BTreeMap::new();
    for (cell, toggled) in cuts.windows(2).zip(toggles) {
        for index in toggled {
            let key = (numbers.enclose(sweeps[index].offset)?.lo().clone().into(), index);
            let same_way = &mut active[usize::from(sweeps[index].turn < 0)];
            if !same_way.remove(&key) {
                same_way.insert(key);
            }
        }
        let cell = [cell[0], cell[1]];
        let (ccw, cw) = (leaders(&active[0], &sweeps, numbers)?, leaders(&active[1], &sweeps, numbers)?);
        // Counter-clockwise robots are first below the meeting angle, and clockwise ones above it.
        let meeting = match (ccw.first(), cw.first()) {
            (None, None) => return Err(unsearched(cell, numbers)?),
            (Some(_), None) => cell[1],
            (None, Some(_)) => cell[0],
            (Some(&up), Some(&down)) => {
                let lag = numbers.terms().sub(sweeps[down].offset, sweeps[up].offset);
                clamp(numbers.terms().scale(lag, (1, 2)), cell, numbers)?
            }
        };
        for (winners, [from, to]) in [(ccw, [cell[0], meeting]), (cw, [meeting, cell[1]])] {
            for index in winners.into_iter().filter(|_| from != to) {
                let ranges = won.entry(index).or_default();
                match ranges.last_mut() {
                    Some(last) if last[1] == from => last[1] = to,
                    _ => ranges.push([from, to]),
                }
            }
        }
    }
    let mut finds = Vec::new();
    for (index, ranges) in won {
        let Sweep { robot, leg, offset, turn, .. } = sweeps[index];
        for range in ranges {
            let [a, b] = range.map(|x| numbers.terms().sum(Rational::new(), [(offset, 1.into()), (x, turn.into())]));
            let (from, to) = if turn > 0 { (a, b) } else { (b, a) };
            finds.push(Find { robot, leg, from, to });
        }
    }
    Ok(finds)
}
