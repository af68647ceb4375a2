//! Shows that the whole circle is searched, and finds who is first at each part of it.

use super::{Motion, Strategy, Turn};
use crate::enclosure::{Arithmetic, Numbers, Stop, Term, decimal, undecided};
use crate::limits;
use rug::Integer;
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

/// Part of an arc, within `[0, 2 pi]`. It visits angle `a` at time `offset + turn.sign() * a`.
struct Sweep {
    robot: usize,
    leg: usize,
    /// The lower one first.
    angles: [Term; 2],
    offset: Term,
    turn: Turn,
}

fn about(term: Term, numbers: &mut impl Numbers) -> Result<String, Stop> {
    Ok(decimal::about(&numbers.enclose(term)?, 12))
}

fn order(x: Term, y: Term, numbers: &mut impl Numbers) -> Result<Ordering, Stop> {
    const ADVICE: &str = "if they meet exactly, write both with the same expression";
    match numbers.compare(x, y)? {
        Some(order) => Ok(order),
        None => undecided(format!("two arcs nearly tie at the angle or time {}; {ADVICE}", about(x, numbers)?)),
    }
}

fn clamp(x: Term, [lo, hi]: [Term; 2], numbers: &mut impl Numbers) -> Result<Term, Stop> {
    Ok(match order(x, lo, numbers)? {
        Less | Equal => lo,
        Greater if order(x, hi, numbers)? == Less => x,
        Greater => hi,
    })
}

/// A whole number `k` such that the angle is from `k` to `k + 2` full turns.
fn laps_below(angle: Term, full_turn: Term, numbers: &mut impl Numbers) -> Result<Integer, Stop> {
    let laps = numbers.enclose(angle)?.mul(&numbers.enclose(full_turn)?.recip());
    let is_sharp = laps.width() < 1 && laps.lo().get_exp().is_none_or(|size| size <= limits::BITS as i32);
    match is_sharp.then(|| laps.lo().to_integer_round(Round::Down)).flatten() {
        Some((whole, _)) => Ok(whole),
        None => undecided("its angle is not known closely enough"),
    }
}

fn sweeps(strategy: &Strategy, circle: [Term; 2], numbers: &mut impl Numbers) -> Result<Vec<Sweep>, Stop> {
    let mut sweeps = Vec::new();
    for (robot, path) in strategy.robots.iter().enumerate() {
        for (index, leg) in path.legs.iter().enumerate() {
            let Motion::Arc { angle: Some(start), turn } = leg.motion else { continue };
            // A second lap finds nothing.
            let length = clamp(leg.duration, circle, numbers)?;
            let end = numbers.terms().add_multiple(start, turn.sign(), length);
            let [lo, hi] = if turn == Turn::CounterClockwise { [start, end] } else { [end, start] };
            let first_lap = laps_below(lo, circle[1], numbers).map_err(|stop| stop.within(&path.describe(index)))?;
            // The arc starts in the first lap or the next, and is at most a lap long.
            for lap in 0..3u32 {
                let back = |x| numbers.terms().add_multiple(x, -(first_lap.clone() + lap), circle[1]);
                let [lo, hi, start] = [lo, hi, start].map(back);
                let angles = [clamp(lo, circle, numbers)?, clamp(hi, circle, numbers)?];
                if angles[0] != angles[1] {
                    let offset = numbers.terms().add_multiple(leg.start, -turn.sign(), start);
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

/// The angle in a cell below which the counter-clockwise leader is first, and above which the clockwise one is.
/// With neither, the cell is a gap.
fn meeting(leaders: [Option<&Sweep>; 2], cell: [Term; 2], numbers: &mut impl Numbers) -> Result<Term, Stop> {
    match leaders {
        [Some(_), None] => Ok(cell[1]),
        [None, Some(_)] => Ok(cell[0]),
        [Some(up), Some(down)] => {
            let lag = numbers.terms().sub(down.offset, up.offset);
            clamp(numbers.terms().scale(lag, (1, 2)), cell, numbers)
        }
        [None, None] => {
            let length = numbers.terms().sub(cell[1], cell[0]);
            let (from, to, length) = (about(cell[0], numbers)?, about(cell[1], numbers)?, about(length, numbers)?);
            let gap = format!("the angles from {from} to {to}, an arc of length {length}");
            Err(Stop::False(format!("infeasible: nobody searches {gap}")))
        }
    }
}

/// All first visits. Robots that arrive together both count.
/// Every leg must have passed its own check.
pub(crate) fn first_visits(strategy: &Strategy, numbers: &mut impl Numbers) -> Result<Vec<Find>, Stop> {
    let circle = [Term::ZERO, numbers.terms().scale(Term::PI, 2)];
    let sweeps = sweeps(strategy, circle, numbers)?;
    let (cuts, ranks) = rank(sweeps.iter().flat_map(|sweep| sweep.angles).chain(circle).collect(), numbers)?;
    // A sweep joins the active ones at its first end, and leaves at its second.
    let mut toggles = vec![Vec::new(); cuts.len()];
    for (index, sweep) in sweeps.iter().enumerate() {
        sweep.angles.iter().for_each(|angle| toggles[ranks[angle]].push(index));
    }
    let mut active = [Active::new(), Active::new()];
    // For each sweep, the ranges of angles at which it is first.
    let mut won: Vec<Vec<[Term; 2]>> = vec![Vec::new(); sweeps.len()];
    for (&[lo, hi], toggled) in cuts.array_windows().zip(toggles) {
        for index in toggled {
            let key = (numbers.enclose(sweeps[index].offset)?.lo().clone().into(), index);
            let same_way = &mut active[usize::from(sweeps[index].turn == Turn::Clockwise)];
            if !same_way.remove(&key) {
                same_way.insert(key);
            }
        }
        let (ccw, cw) = (leaders(&active[0], &sweeps, numbers)?, leaders(&active[1], &sweeps, numbers)?);
        let meeting = meeting([&ccw, &cw].map(|way| way.first().map(|&index| &sweeps[index])), [lo, hi], numbers)?;
        for (winners, [from, to]) in [(ccw, [lo, meeting]), (cw, [meeting, hi])] {
            for index in winners.into_iter().filter(|_| from != to) {
                match won[index].last_mut() {
                    Some(last) if last[1] == from => last[1] = to,
                    _ => won[index].push([from, to]),
                }
            }
        }
    }
    let mut finds = Vec::new();
    for (Sweep { robot, leg, offset, turn, .. }, ranges) in sweeps.into_iter().zip(won) {
        for range in ranges {
            let [a, b] = range.map(|angle| numbers.terms().add_multiple(offset, turn.sign(), angle));
            let (from, to) = if turn == Turn::CounterClockwise { (a, b) } else { (b, a) };
            finds.push(Find { robot, leg, from, to });
        }
    }
    Ok(finds)
}
