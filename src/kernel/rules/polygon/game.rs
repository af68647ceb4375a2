//! From a claim to a game in integers. Every rounding favours the robots.

use crate::kernel::enclosure::{
    Arithmetic, Deadline, Function, Interval, Numbers, Stop, Term, rejected, undecided,
};
use crate::kernel::language::{Argument, Assertion};
use rug::float::Round;
use rug::{Float, Integer, Rational};

/// Times and lengths are integer multiples of `2^-UNIT_BITS`.
const UNIT_BITS: u32 = 54;
const ONE: i64 = 1 << UNIT_BITS;
/// The queen alone meets this limit. Below it, nothing overflows.
const LARGEST_LIMIT: i64 = 16 * ONE;
/// The precision that is enough to round a bound to those units.
pub(in crate::kernel) const BITS: u32 = 128;

/// The claim that, wherever the robots start, the queen is late for some vertex.
#[derive(Debug)]
pub(crate) struct Game {
    pub(super) servants: usize,
    pub(super) vertices: usize,
    /// The queen, and each servant, finds nothing before these times.
    pub(super) starts: [i64; 2],
    /// The time by which the queen must be at the exit.
    pub(super) limit: i64,
    /// By number of edges spanned: the chord, or past half the polygon the diameter.
    pub(super) chords: Vec<i64>,
    /// By number of vertices left: the latest time for the next visit.
    pub(super) latest: Vec<i64>,
    pub(super) has_lens_condition: bool,
    pub(super) deadline: Deadline,
}

/// `value` as an integer number of units. It saturates, so callers must not rely on a result of
/// `i64::MAX` as an upper bound.
fn units(value: &Float, direction: Round) -> i64 {
    let whole = (value.clone() << UNIT_BITS).to_integer_round(direction);
    let beyond = if value.is_sign_negative() {
        i64::MIN
    } else {
        i64::MAX
    };
    whole.and_then(|whole| whole.0.to_i64()).unwrap_or(beyond)
}

/// For 0 to `vertices` edges, the chord rounded down, or from half the polygon on the diameter.
fn rounded_chords(vertices: usize) -> Vec<i64> {
    let chord = |edges: usize| {
        let half_angle = Interval::pi(BITS).scale(edges as u32, vertices as u32);
        units(half_angle.sin_cos().0.scale(2, 1).lo(), Round::Down)
    };
    let inner = (1..=vertices).map(|edges| {
        if 2 * edges < vertices {
            chord(edges)
        } else {
            2 * ONE
        }
    });
    [0].into_iter().chain(inner).collect()
}

/// Lemma E: if `limit` is `(x + y sqrt(3)) / 2` for small integers `x` and `y`, chords and a limit
/// that compare just as the hexagon's exact chords do with `limit` minus an infinitesimal.
fn exact_hexagon(limit: Term, numbers: &mut impl Numbers) -> Option<(Vec<i64>, i64)> {
    let terms = numbers.terms();
    let three = terms.number(3);
    let root = terms.unary(Function::Sqrt, three);
    let (constant, parts) = terms.linear_form(limit);
    let halves =
        |weight: &Rational| (-16..=16).find(|&count| *weight == Rational::from((count, 2)));
    let (x, y): (i64, i64) = match &parts[..] {
        [] => (halves(&constant)?, 0),
        [(atom, weight)] if *atom == root => (halves(&constant)?, halves(weight)?),
        _ => return None,
    };
    let half_root = (Integer::from(ONE / 2).square() * 3u32).sqrt().to_i64()?;
    let chords = vec![0, ONE, 2 * half_root, 2 * ONE, 2 * ONE, 2 * ONE, 2 * ONE];
    Some((chords, x * (ONE / 2) + y * half_root - 1))
}

impl Game {
    /// The game whose exhaustion proves `assertion`.
    pub(crate) fn of(assertion: &Assertion, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let terms = numbers.terms();
        match *assertion {
            Assertion::Polygon {
                servants,
                vertices,
                bound,
            } => Self::new(servants, vertices, None, bound, numbers),
            // Lemma S, with equal shares: count time from 1 + 2 pi / ((n + 1) m).
            Assertion::Optimum {
                servants,
                bound,
                argument:
                    Argument::Polygon {
                        vertices,
                        share: None,
                    },
            } => {
                let share_of_arc = Rational::from((-2, (servants + 1) * vertices));
                let limit = terms.sum((-1).into(), [(bound, 1.into()), (Term::PI, share_of_arc)]);
                Self::new(servants, vertices, None, limit, numbers)
            }
            // Lemma S, with the queen's share given: count time from 1.
            Assertion::Optimum {
                servants,
                bound,
                argument:
                    Argument::Polygon {
                        vertices,
                        share: Some(share),
                    },
            } => {
                let arc = terms.scale(Term::PI, (2, vertices));
                let queen = terms.mul(share, arc);
                let rest = terms.sub(arc, queen);
                let starts = [queen, terms.scale(rest, (1, servants.max(1)))];
                let limit = terms.sub(bound, Term::ONE);
                Self::new(servants, vertices, Some(starts), limit, numbers)
            }
            _ => rejected("the claim is not by the polygon argument"),
        }
    }

    /// The same game, whose search gives up at `deadline`.
    pub(in crate::kernel) fn until(self, deadline: Deadline) -> Self {
        Self { deadline, ..self }
    }

    /// Staggered starts make the sharp game, which has the lens condition too.
    fn new(
        servants: usize,
        vertices: usize,
        staggered: Option<[Term; 2]>,
        limit: Term,
        numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        let exact = exact_hexagon(limit, numbers).filter(|_| vertices == 6 && staggered.is_none());
        let rounded_limit = units(numbers.enclose(limit)?.hi(), Round::Up);
        // No order meets a negative limit, so raising it to -1 changes nothing, and nothing
        // overflows.
        let (chords, limit) =
            exact.unwrap_or_else(|| (rounded_chords(vertices), rounded_limit.max(-ONE)));
        if limit > LARGEST_LIMIT {
            return undecided("the bound is far above what any polygon proves");
        }
        let mut starts = [0; 2];
        for (start, term) in starts.iter_mut().zip(staggered.into_iter().flatten()) {
            *start = units(numbers.enclose(term)?.lo(), Round::Down).max(0);
        }
        let latest = latest_visits(servants, &chords, limit);
        let (has_lens_condition, deadline) = (staggered.is_some(), numbers.deadline());
        Ok(Self {
            servants,
            vertices,
            starts,
            limit,
            chords,
            latest,
            has_lens_condition,
            deadline,
        })
    }
}

/// Lemma D: `L(k)`, the latest time of a visit at which `k` vertices are left.
fn latest_visits(servants: usize, chords: &[i64], limit: i64) -> Vec<i64> {
    let mut latest = vec![limit; chords.len()];
    for k in 1..chords.len() {
        // The vertices left need a disk.
        latest[k] = limit - chords[k - 1] / 2;
        // Of n + 2 visits in a row, two are one robot's.
        if k > servants + 1 {
            latest[k] = latest[k].min(latest[k - servants - 1] - chords[1]);
        }
    }
    latest
}

#[cfg(test)]
mod tests;
