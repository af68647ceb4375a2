//! The perimeter argument: no strategy with `n` servants has cost at most `T`.

use super::cube::Searches;
use crate::kernel::enclosure::{Arithmetic, CubeFunctions, Function, Stop, Term, Terms, undecided};
use rug::Rational;
use std::fmt;

/// The hints.
#[derive(Clone, Debug)]
pub(crate) struct Times {
    /// `T`: the cost to exclude.
    pub(crate) cost: Rational,
    /// `p`: by now the queen has left the circle.
    pub(crate) leave: Rational,
    /// `s`: the time of the contradiction.
    pub(crate) finish: Rational,
}

/// What the theorem asks for, with its numbers. As there, `m = (T + 1)/2` and
/// `E = n (s - 1) + (p - 1)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// `T` is at least the claim's bound.
    ReachesBound,
    /// 1: `1 <= p`.
    LeavesAfterStart,
    /// 1: `p <= min(m, s)`.
    LeavesInTime,
    /// 1: `s <= T`.
    FinishesInTime,
    /// 2: `h > 0` on `[p, min(m, s)]`.
    OffCircleAtFirst,
    /// 3: `h > p - 1` on `[m, s]`, if `s > m`.
    CannotReturn,
    /// 4: `E < 2 pi`.
    SomeCircleLeft,
    /// 4: `s + sin(max(E, pi)/2) > T`.
    SomeExitOutOfReach,
}

/// These words are part of the labels in certificates, so they cannot change.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::ReachesBound => "the cost is at least the bound",
            Self::LeavesAfterStart => "she leaves after time 1",
            Self::LeavesInTime => "she leaves before midway and the finish",
            Self::FinishesInTime => "the finish is no later than the cost",
            Self::OffCircleAtFirst => "she is off the circle at first",
            Self::CannotReturn => "she cannot return",
            Self::SomeCircleLeft => "some of the circle is left",
            Self::SomeExitOutOfReach => "some exit is out of reach",
        })
    }
}

/// A condition, as the sign of a term.
pub(crate) enum Obligation {
    NonNegative(Term),
    Positive(Term),
    /// The output is defined and negative on the whole range.
    NegativeOn(CubeFunctions),
}

/// Succeeds only if `optimum(servants) >= bound`. A failure refutes nothing.
pub(in crate::kernel) fn check(
    label: &str,
    servants: usize,
    bound: Term,
    times: &Times,
    searches: &mut impl Searches,
) -> Result<(), Stop> {
    for (condition, obligation) in obligations(servants, bound, times, searches.terms()) {
        let holds = match obligation {
            Obligation::NonNegative(term) => searches.enclose(term)?.is_non_negative(),
            Obligation::Positive(term) => searches.enclose(term)?.is_positive(),
            Obligation::NegativeOn(functions) => searches
                .maximum(&format!("{label}: {condition}"), &functions)?
                .range
                .is_negative(),
        };
        if !holds {
            let failure = format!("it fails to show that {condition}");
            return undecided(format!(
                "the perimeter argument does not reach this bound: {failure}"
            ));
        }
    }
    Ok(())
}

/// Inequalities that together give `optimum(servants) >= bound`. Those that need no search come
/// first.
pub(crate) fn obligations(
    servants: usize,
    bound: Term,
    times: &Times,
    terms: &mut Terms,
) -> Vec<(Condition, Obligation)> {
    use Obligation::{NonNegative, Positive};
    let Times {
        cost,
        leave,
        finish,
    } = times;
    let n = Rational::from(servants);
    let midway = Rational::from(cost + 1u32) / 2u32;
    let first_end = finish.min(&midway);
    // `p - 1`: the most that the queen has searched when she leaves.
    let by_queen = Rational::from(leave - 1u32);

    let off_circle = h_exceeds(&Rational::new(), [leave, first_end], &n, cost, terms);
    let no_return =
        (*finish > midway).then(|| h_exceeds(&by_queen, [&midway, finish], &n, cost, terms));

    // `E/2` and `sin(max(E, pi)/2)`.
    let half_searched = terms.number((n * (finish.clone() - 1u32) + &by_queen) / 2u32);
    let right_angle = terms.scale(Term::PI, (1, 2));
    let half_angle = terms.max(half_searched, right_angle);
    let half_chord = terms.unary(Function::Sin, half_angle);

    let mut all = vec![
        (
            Condition::ReachesBound,
            NonNegative(terms.sum(cost.clone(), [(bound, (-1).into())])),
        ),
        (
            Condition::LeavesAfterStart,
            NonNegative(terms.number(by_queen)),
        ),
        (
            Condition::LeavesInTime,
            NonNegative(terms.number(first_end - leave)),
        ),
        (
            Condition::FinishesInTime,
            NonNegative(terms.number(cost - finish)),
        ),
        (
            Condition::SomeCircleLeft,
            Positive(terms.sub(Term::PI, half_searched)),
        ),
        (
            Condition::SomeExitOutOfReach,
            Positive(terms.sum((finish - cost).into(), [(half_chord, 1.into())])),
        ),
        (Condition::OffCircleAtFirst, off_circle),
    ];
    all.extend(no_return.map(|obligation| (Condition::CannotReturn, obligation)));
    all
}

/// That `h(t) = 4 acos((T - t)/2) - n (t - 1)` is defined and above `level` at all times `from` one
/// `to` another.
///
/// If the queen is on the circle at time `t`, she must have searched at least `h(t)` of the arc out
/// of her reach.
fn h_exceeds(
    level: &Rational,
    [from, to]: [&Rational; 2],
    n: &Rational,
    cost: &Rational,
    terms: &mut Terms,
) -> Obligation {
    let fraction = terms.variable(0);
    let t = terms.sum(from.clone(), [(fraction, (to - from).into())]);
    let half_reach = terms.sum(Rational::from(cost / 2u32), [(t, (-1, 2).into())]);
    let angle = terms.unary(Function::Acos, half_reach);
    let level_minus_h = terms.sum((level - n).into(), [(angle, (-4).into()), (t, n.clone())]);
    Obligation::NegativeOn(CubeFunctions {
        guard: angle,
        ..CubeFunctions::over_time(t, level_minus_h)
    })
}

#[cfg(test)]
mod tests;
