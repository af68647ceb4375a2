//! The enclosures of unknowns in hypotheses, and the lemmas that support them.

use super::theorems::ClaimDraft;
use crate::coq::export::formula::{AT_MOST, Formula, Inequality, LESS, Unary, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::export::proof::InequalityGoal;
use crate::coq::export::translate::UnknownMeaning;
use crate::kernel::enclosure::{Numbers, decimal};
use crate::kernel::language::Relation;
use rug::Rational;

/// Roots are cheap to enclose closely, so they get at least this many places, and a few more than
/// what uses them.
const FEWEST_ROOT_PLACES: u32 = 12;
const SPARE_PLACES: u32 = 3;

impl ClaimDraft<'_, '_> {
    fn root_places(&self) -> u32 {
        FEWEST_ROOT_PLACES.max(self.places + SPARE_PLACES)
    }

    /// The kernel's enclosure, rounded outward and widened by one unit, so that Coq has room to
    /// confirm it.
    pub(super) fn enclosure(&mut self, variable: Formula) -> OrGap<VariableRange> {
        let (term, meaning) = &self.translator.unknowns.meanings[&variable];
        let places = match meaning {
            UnknownMeaning::Root(..) | UnknownMeaning::System(_) | UnknownMeaning::CurveEnd => {
                self.root_places()
            }
            _ => self.places,
        };
        let unit = decimal::power_of_ten(-(places as i32));
        let value = self.evaluator.enclose(*term)?;
        let [lo, hi] = [value.lo(), value.hi()].map(|end| {
            end.to_rational()
                .map(|end| end / &unit)
                .ok_or(GapReason::NoEnclosure)
        });
        let (lo, hi): (Rational, Rational) = ((lo?.floor() - 1) * &unit, (hi?.ceil() + 1) * &unit);
        let formulas = &mut self.translator.formulas;
        Ok(VariableRange {
            variable,
            lo: formulas.rational(&lo)?,
            hi: formulas.rational(&hi)?,
        })
    }

    /// Adds the lemmas that put an unknown in its enclosure.
    pub(super) fn add_enclosure_lemmas(&mut self, enclosure: VariableRange) {
        let VariableRange { variable, lo, hi } = enclosure;
        let name = self.translator.formulas.print(variable);
        match self.translator.unknowns.meanings[&variable].1.clone() {
            UnknownMeaning::System(equations) => {
                self.take_from_kernel(
                    "the solution of a system",
                    "its enclosure comes from the kernel; only residuals are shown",
                );
                self.small_residuals(&name, &equations);
            }
            UnknownMeaning::CurveEnd => self.take_from_kernel(
                "the end of a curve",
                "it solves an ODE, so its enclosure comes from the kernel",
            ),
            UnknownMeaning::Root(range, equation) => {
                self.leave_out(
                    &format!("that {name} is the only root in its range"),
                    "only a change of sign is shown",
                );
                let places = self.places;
                self.places = self.root_places();
                self.sign_change(&name, enclosure, range, equation);
                self.places = places;
            }
            UnknownMeaning::Extremum { .. } | UnknownMeaning::Cost(_) => {
                let above = Relation {
                    is_below: false,
                    ..AT_MOST
                };
                self.compare_extremum(&format!("{name}_hi"), variable, AT_MOST, hi);
                self.compare_extremum(&format!("{name}_lo"), variable, above, lo);
            }
        }
    }

    /// This connects the enclosures to the equations as written, but does not show that they have a
    /// solution.
    fn small_residuals(&mut self, name: &str, equations: &[Formula]) {
        let mut goal = Err(GapReason::TooClose);
        for places in (1..self.root_places() as i32).rev().skip(1).step_by(2) {
            let formulas = &mut self.translator.formulas;
            goal = formulas
                .literal(&format!("1e-{places}"))
                .and_then(|tolerance| {
                    let formulas = &mut self.translator.formulas;
                    let small = |&equation| {
                        Inequality(formulas.unary(Unary::Abs, equation), AT_MOST, tolerance)
                    };
                    let mut goal = InequalityGoal::of(equations.iter().map(small).collect());
                    self.try_prove(&mut goal).map(|_| goal)
                });
            if !matches!(goal, Err(GapReason::TooClose)) {
                break;
            }
        }
        self.add(
            &format!("{name}_residuals"),
            "that the equations of a system nearly hold in the enclosures",
            goal,
        );
    }

    fn sign_change(
        &mut self,
        name: &str,
        enclosure: VariableRange,
        range: VariableRange,
        equation: Formula,
    ) {
        let formulas = &mut self.translator.formulas;
        let zero = formulas.integer(0);
        let ends = [enclosure.lo, enclosure.hi]
            .map(|end| formulas.substitute(equation, &[(range.variable, end)]));
        let goal = |[below, above]: [OrGap<Formula>; 2]| {
            Ok(InequalityGoal::of(vec![
                Inequality(below?, LESS, zero),
                Inequality(zero, LESS, above?),
            ]))
        };
        let is_rising = goal(ends)
            .and_then(|mut goal| self.try_prove(&mut goal))
            .is_ok();
        let what = format!("that the equation of {name} changes sign across its enclosure");
        self.add(
            &format!("{name}_sign_change"),
            &what,
            goal(if is_rising { ends } else { [ends[1], ends[0]] }),
        );
        let inside = vec![
            Inequality(range.lo, AT_MOST, enclosure.lo),
            Inequality(enclosure.hi, AT_MOST, range.hi),
        ];
        self.add(
            &format!("{name}_in_range"),
            &format!("that the enclosure of {name} is in its range"),
            Ok(InequalityGoal::of(inside)),
        );
        // Defined throughout the enclosure, it is continuous there, and so the change of sign is a
        // root.
        let for_all = vec![VariableRange {
            variable: range.variable,
            ..enclosure
        }];
        let all_of = self.translator.formulas.domain(&[equation]);
        if !all_of.is_empty() {
            let what = format!("that the equation of {name} is defined across its enclosure");
            self.add(
                &format!("{name}_continuous"),
                &what,
                Ok(InequalityGoal {
                    for_all,
                    ..InequalityGoal::of(all_of)
                }),
            );
        }
    }
}
