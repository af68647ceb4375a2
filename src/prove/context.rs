//! What the claim file tells a search beyond its function: the bounds that matter, and the user's
//! coordinates.

use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, Node, Numbers, Term, Terms, Unknown,
};
use crate::kernel::language::{Assertion, Claim, ClaimSet, Comparison};
use rug::{Complete, Float, Rational};

const LARGEST_SIMPLE_DENOMINATOR: u32 = 100_000;
/// A threshold is out of reach within this many bits of the precision. One below
/// `2^-DEEPEST_THRESHOLD` is taken for a tolerance.
const SPARE_BITS: i32 = 20;
const DEEPEST_THRESHOLD: i32 = 300;

#[derive(Clone, Debug, Default)]
pub(super) struct SearchContext {
    /// Empty if the claims need the value itself.
    pub(super) thresholds: Vec<Threshold>,
    /// For each variable whose range is rational: its start and its length.
    pub(super) ranges: Vec<Option<(Rational, Rational)>>,
}

/// A verdict turns on whether a maximum is at most this value, or below it if `is_strict`.
#[derive(Clone, Debug)]
pub(super) struct Threshold {
    pub(super) value: Interval,
    is_strict: bool,
}

impl SearchContext {
    pub(super) fn of(functions: &CubeFunctions, terms: &Terms) -> Self {
        let range = |&(_, coordinate): &(String, Term)| {
            let (start, parts) = terms.linear_form(coordinate);
            let [(variable, length)] = <[_; 1]>::try_from(parts).ok()?;
            matches!(terms.node(variable), Node::Variable(_)).then_some((start, length))
        };
        Self {
            thresholds: Vec::new(),
            ranges: functions.coordinates.iter().map(range).collect(),
        }
    }

    /// Whether each coordinate of a point has a small denominator, in the cube or for the user.
    pub(super) fn is_simple(&self, point: &[Rational]) -> bool {
        let is_simple = |x: &Rational| *x.denom() <= LARGEST_SIMPLE_DENOMINATOR;
        let for_user = |axis: usize| {
            self.ranges
                .get(axis)?
                .as_ref()
                .map(|(start, length)| (&point[axis] * length).complete() + start)
        };
        (0..point.len())
            .all(|axis| is_simple(&point[axis]) || for_user(axis).as_ref().is_some_and(is_simple))
    }
}

impl Threshold {
    /// The highest upper bound that settles it.
    pub(super) fn goal(&self) -> Float {
        let mut goal = self.value.lo().clone();
        if self.is_strict {
            goal.next_down();
        }
        goal
    }

    /// Whether it is so near zero that rounding errors in numbers of ordinary size would drown it.
    pub(super) fn needs_more_bits(&self) -> bool {
        let depth = self
            .value
            .lo()
            .get_exp()
            .filter(|_| self.value.excludes_zero())
            .map_or(0, |exponent| -exponent);
        (self.value.bits() as i32 - SPARE_BITS..DEEPEST_THRESHOLD).contains(&depth)
    }

    /// Whether a maximum between these two might still be on either side.
    pub(super) fn is_open(&self, lower: &Float, upper: &Float) -> bool {
        let is_passed = if self.is_strict {
            lower >= self.value.hi()
        } else {
            lower > self.value.hi()
        };
        !is_passed && *upper > self.goal()
    }
}

/// The thresholds that decide a claim, each with the label of its search. There are none unless
/// each of its comparisons has one supremum, as a term of a sum, and nothing else that needs a
/// search.
pub(super) fn thresholds<'a>(
    claim: &Claim,
    claim_set: &'a ClaimSet,
    numbers: &mut impl Numbers,
) -> Vec<(&'a str, Threshold)> {
    let of_link = |&Comparison {
                       left,
                       relation,
                       right,
                   }: &Comparison| {
        let (lower, higher) = if relation.is_below {
            (left, right)
        } else {
            (right, left)
        };
        Margin {
            terms: vec![(higher, 1), (lower, -1)],
            offset: Rational::new(),
            is_strict: relation.is_strict,
        }
    };
    let margins = match claim.assertion {
        Assertion::Compare {
            left,
            relation,
            right,
        } => vec![of_link(&Comparison {
            left,
            relation,
            right,
        })],
        Assertion::Chain(ref links) => links.iter().map(of_link).collect(),
        // A value may be half a unit nearer to zero than it is printed, or less than a unit further
        // out.
        Assertion::Printed { left, ref printed } => [1, -1]
            .map(|side: i32| {
                let is_outward = printed.digits.cmp0() as i32 != side;
                let room = printed.last_place() / if is_outward { 1 } else { 2 };
                Margin {
                    terms: vec![(left, side)],
                    offset: room - printed.value() * side,
                    is_strict: is_outward,
                }
            })
            .into(),
        _ => Vec::new(),
    };
    let all: Option<Vec<_>> = margins
        .into_iter()
        .map(|margin| margin.threshold(claim_set, numbers))
        .collect();
    all.unwrap_or_default()
}

/// A claim needs `offset + Σ sign * term` to be at least zero, or above it if `is_strict`.
struct Margin {
    terms: Vec<(Term, i32)>,
    offset: Rational,
    is_strict: bool,
}

impl Margin {
    fn threshold<'a>(
        self,
        claim_set: &'a ClaimSet,
        numbers: &mut impl Numbers,
    ) -> Option<(&'a str, Threshold)> {
        let (terms, bits) = (&claim_set.terms, numbers.bits());
        let (mut offset, mut suprema, mut others) = (self.offset, Vec::new(), Vec::new());
        for (term, sign) in self.terms {
            let (constant, parts) = terms.linear_form(term);
            offset += constant * sign;
            for (atom, weight) in parts {
                match *terms.node(atom) {
                    Node::Unknown(Unknown::Maximum { search }) => {
                        suprema.push((search, weight * sign))
                    }
                    _ => others.push((atom, weight * sign)),
                }
            }
        }
        let [(search, weight)] = <[_; 1]>::try_from(suprema).ok()?;
        let mut value = Interval::rational(&(-offset / &weight), bits);
        for (atom, own_weight) in others {
            if terms
                .parts_of(&[atom], |_| true)
                .iter()
                .any(|&part| matches!(terms.node(part), Node::Unknown(_)))
            {
                return None;
            }
            value = value.sub(
                &numbers
                    .enclose(atom)
                    .ok()?
                    .mul(&Interval::rational(&(own_weight / &weight), bits)),
            );
        }
        let threshold = Threshold {
            value,
            is_strict: self.is_strict == (weight < 0),
        };
        threshold
            .value
            .is_bounded()
            .then(|| (claim_set.search(search).0, threshold))
    }
}
