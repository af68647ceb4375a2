//! The inequalities of the perimeter argument, restated with its three times by name.

use super::theorems::ClaimDraft;
use crate::coq::export::formula::{AT_MOST, Formula, Inequality, LESS, VariableRange};
use crate::coq::export::gap::OrGap;
use crate::coq::export::proof::InequalityGoal;
use crate::coq::export::translate::{Translator, written};
use crate::kernel::enclosure::{Numbers, Term};
use crate::kernel::rules::perimeter::{Condition, Times, obligations};
use rug::Rational;

/// The argument's constants and its one function, each in terms of those before it.
const DEFINITIONS: [(&str, &str); 3] = [
    ("midway", "(T + 1)/2"),
    ("half_searched", "(n*(finish - 1) + (leave - 1))/2"),
    ("needed", "4*acos((T - t)/2) - n*(t - 1)"),
];

pub(crate) struct PerimeterFormulas {
    servants: usize,
    times: Times,
    named: Vec<(&'static str, Formula)>,
}

impl PerimeterFormulas {
    pub(crate) fn new(
        key: &str,
        servants: usize,
        times: Times,
        translator: &mut Translator,
    ) -> OrGap<Self> {
        let time = translator.time();
        let mut named = vec![
            ("t", time),
            ("n", translator.formulas.rational(&servants.into())?),
        ];
        for (name, value) in [
            ("T", &times.cost),
            ("leave", &times.leave),
            ("finish", &times.finish),
        ] {
            let value = translator.formulas.rational(value)?;
            named.push((
                name,
                translator
                    .formulas
                    .define(&format!("{key}_{name}"), &[], value),
            ));
        }
        for (name, text) in DEFINITIONS {
            let body = translator.number_with(&named, &written::parse(text)?)?;
            named.push((
                name,
                translator
                    .formulas
                    .define(&format!("{key}_{name}"), &[], body),
            ));
        }
        Ok(Self {
            servants,
            times,
            named,
        })
    }

    /// The obligation of this condition in [`obligations`].
    fn goal(
        &self,
        condition: Condition,
        bound: Formula,
        translator: &mut Translator,
    ) -> OrGap<(&'static str, InequalityGoal)> {
        let Times { cost, finish, .. } = &self.times;
        let first_end = if *finish > Rational::from(cost + 1u32) / 2u32 {
            "midway"
        } else {
            "finish"
        };
        let (suffix, range, (left, relation, right)) = match condition {
            Condition::ReachesBound => ("reaches", None, ("bound", AT_MOST, "T")),
            Condition::LeavesAfterStart => ("leaves_late", None, ("1", AT_MOST, "leave")),
            Condition::LeavesInTime => ("leaves_early", None, ("leave", AT_MOST, first_end)),
            Condition::FinishesInTime => ("in_time", None, ("finish", AT_MOST, "T")),
            Condition::SomeCircleLeft => ("unsearched", None, ("half_searched", LESS, "pi")),
            Condition::SomeExitOutOfReach => (
                "out_of_reach",
                None,
                ("T", LESS, "finish + sin(max(half_searched, pi/2))"),
            ),
            Condition::OffCircleAtFirst => (
                "off_circle",
                Some(["leave", first_end]),
                ("0", LESS, "needed"),
            ),
            Condition::CannotReturn => (
                "no_return",
                Some(["midway", "finish"]),
                ("leave - 1", LESS, "needed"),
            ),
        };
        let named = [&self.named[..], &[("bound", bound)]].concat();
        let mut read = |text| translator.number_with(&named, &written::parse(text)?);
        let mut goal = InequalityGoal::of(vec![Inequality(read(left)?, relation, read(right)?)]);
        if let Some([lo, hi]) = range {
            goal.for_all.push(VariableRange {
                variable: read("t")?,
                lo: read(lo)?,
                hi: read(hi)?,
            });
        }
        if condition == Condition::LeavesInTime {
            let later = if first_end == "midway" {
                "finish"
            } else {
                "midway"
            };
            goal.all_of
                .push(Inequality(read(first_end)?, AT_MOST, read(later)?));
        }
        Ok((suffix, goal))
    }
}

impl ClaimDraft<'_, '_> {
    pub(super) fn perimeter(
        &mut self,
        preferred_name: &str,
        argument: &PerimeterFormulas,
        bound: Formula,
    ) {
        let why = "that is the perimeter argument, a written proof in docs/rules.md";
        self.leave_out("that these inequalities bound the optimum", why);
        for (condition, _) in obligations(
            argument.servants,
            Term::ZERO,
            &argument.times,
            self.evaluator.terms(),
        ) {
            let goal = argument.goal(condition, bound, self.translator);
            let suffix = goal.as_ref().map_or("", |goal| goal.0);
            self.add(
                &format!("{preferred_name}_{suffix}"),
                &format!("that {condition}"),
                goal.map(|goal| goal.1),
            );
        }
    }
}
