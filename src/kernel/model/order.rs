//! Puts angles and times in their exact order. A pair that cannot be ordered is undecided.

use crate::kernel::enclosure::{Arithmetic, Numbers, Stop, Term, decimal, undecided};
use rug::float::OrdFloat;
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

/// A term's value, for a message.
pub(super) fn about(term: Term, numbers: &mut impl Numbers) -> Result<String, Stop> {
    Ok(decimal::about(&numbers.enclose(term)?, 12))
}

/// Compares by cancellation, or by disjoint enclosures.
pub(super) fn order(x: Term, y: Term, numbers: &mut impl Numbers) -> Result<Ordering, Stop> {
    const ADVICE: &str = "if they meet exactly, write both with the same expression";
    if let Some(order) = numbers.compare(x, y)? {
        return Ok(order);
    }
    let both = numbers.enclose(x)?.hull(&numbers.enclose(y)?);
    let place = decimal::about(&both, 12);
    match both.is_narrow() {
        true => undecided(format!(
            "two arcs nearly tie at the angle or time {place}; {ADVICE}"
        )),
        false => undecided(format!(
            "two angles or times of arcs, in {place}, are known too roughly to be ordered"
        )),
    }
}

/// `x` if it is strictly between the ends, and otherwise the very term of the nearer end.
pub(super) fn clamp(
    x: Term,
    [lo, hi]: [Term; 2],
    numbers: &mut impl Numbers,
) -> Result<Term, Stop> {
    Ok(match order(x, lo, numbers)? {
        Less | Equal => lo,
        Greater if order(x, hi, numbers)? == Less => x,
        Greater => hi,
    })
}

/// Some terms, in the order of their values.
pub(super) struct Ranking {
    /// One term for each value, strictly increasing.
    pub(super) distinct: Vec<Term>,
    /// For each of the terms, where its value stands in `distinct`.
    pub(super) places: BTreeMap<Term, usize>,
}

impl Ranking {
    pub(super) fn of(terms: BTreeSet<Term>, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let (mut distinct, mut places) = (Vec::new(), BTreeMap::new());
        for term in sorted(terms, numbers)? {
            match distinct.last() {
                Some(&last) if order(last, term, numbers)? == Equal => {}
                _ => distinct.push(term),
            }
            places.insert(term, distinct.len() - 1);
        }
        Ok(Self { distinct, places })
    }
}

/// An insertion sort by exact comparison. Sorting by the enclosures' lower ends first only makes it
/// quick.
fn sorted(terms: BTreeSet<Term>, numbers: &mut impl Numbers) -> Result<Vec<Term>, Stop> {
    let mut roughly = Vec::new();
    for term in terms {
        roughly.push((OrdFloat::from(numbers.enclose(term)?.lo().clone()), term));
    }
    roughly.sort();
    let mut sorted: Vec<Term> = Vec::new();
    for (_, term) in roughly {
        let mut place = sorted.len();
        while place > 0 && order(sorted[place - 1], term, numbers)? == Greater {
            place -= 1;
        }
        sorted.insert(place, term);
    }
    Ok(sorted)
}
