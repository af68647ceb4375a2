//! The perimeter argument: no strategy with `n` servants has cost at most `T`.

use super::{Evaluator, Solver};
use crate::enclosure::{Arithmetic, Function, Numbers, Problem, Stop, Term, Terms, undecided};
use rug::Rational;

/// The hints, which `docs/rules.md` calls T, p and s.
#[derive(Clone, Debug)]
pub(crate) struct Times {
    /// The cost to exclude.
    pub(crate) cost: Rational,
    /// By now the queen has left the circle.
    pub(crate) leave: Rational,
    /// The time of the contradiction.
    pub(crate) finish: Rational,
}

pub(crate) enum Obligation {
    NonNegative(Term),
    Positive(Term),
    /// The output is negative on the whole range.
    NegativeOn(Problem),
}

/// Inequalities that together give `optimum(servants) >= bound`, each with its name.
pub(crate) fn obligations(
    servants: usize,
    bound: Term,
    times: &Times,
    terms: &mut Terms,
) -> Vec<(&'static str, Obligation)> {
    use Obligation::{NegativeOn, NonNegative, Positive};
    let Times { cost, leave, finish } = times;
    let n = Rational::from(servants);
    let midway = Rational::from(cost + 1u32) / 2u32;
    let by_queen = Rational::from(leave - 1u32);
    // `allowed - h(t)`, where `h(t)` is the length that the queen must have searched of the arc
    // out of her reach, if she is on the circle at time `t`.
    let mut shortfall = |from: &Rational, to: &Rational, allowed: &Rational| {
        let unit = terms.variable(0);
        let time = terms.sum(from.clone(), [(unit, (to - from).into())]);
        let half_reach = terms.sum(Rational::from(cost / 2u32), [(time, (-1, 2).into())]);
        let angle = terms.unary(Function::Acos, half_reach);
        let output = terms.sum(allowed.clone() - &n, [(angle, (-4).into()), (time, n.clone())]);
        NegativeOn(Problem { guard: angle, ..Problem::over_time(time, output) })
    };
    let mut ranges = vec![("she is off the circle at first", shortfall(leave, finish.min(&midway), &Rational::new()))];
    if *finish > midway {
        ranges.push(("she cannot return", shortfall(&midway, finish, &by_queen)));
    }
    let half_searched = terms.number((n.clone() * (finish.clone() - 1u32) + &by_queen) / 2u32);
    let right_angle = terms.scale(Term::PI, (1, 2));
    let half_angle = terms.max(half_searched, right_angle);
    let half_chord = terms.unary(Function::Sin, half_angle);
    let mut all = vec![
        ("the cost is at least the bound", NonNegative(terms.sum(cost.clone(), [(bound, (-1).into())]))),
        ("she leaves after time 1", NonNegative(terms.number(by_queen))),
        ("she leaves before midway and the finish", NonNegative(terms.number(finish.min(&midway).clone() - leave))),
        ("the finish is no later than the cost", NonNegative(terms.number(cost - finish))),
        ("some of the circle is left", Positive(terms.sub(Term::PI, half_searched))),
        ("some exit is out of reach", Positive(terms.sum((finish - cost).into(), [(half_chord, 1.into())]))),
    ];
    all.extend(ranges);
    all
}

impl<S: Solver> Evaluator<'_, S> {
    /// Succeeds only if `optimum(servants) >= bound`. A failure refutes nothing.
    pub(super) fn perimeter(&mut self, label: &str, servants: usize, bound: Term) -> Result<(), Stop> {
        let enclosure = self.enclose(bound)?;
        let times = self.solver.perimeter(label, servants, &enclosure)?;
        for (name, obligation) in obligations(servants, bound, &times, &mut self.terms) {
            let holds = match obligation {
                Obligation::NonNegative(term) => self.enclose(term)?.is_non_negative(),
                Obligation::Positive(term) => self.enclose(term)?.is_positive(),
                Obligation::NegativeOn(problem) => {
                    self.solve(&format!("{label}: {name}"), &problem, S::maximum)?.range.is_negative()
                }
            };
            if !holds {
                return undecided(format!(
                    "the perimeter argument does not reach this bound: it fails to show that {name}"
                ));
            }
        }
        Ok(())
    }
}
