//! Collects the theorems for one claim, with the lemmas that keep them from being vacuous.

use super::Attempt;
use super::formula::Formula;
use super::goal::{AT_MOST, Goal, Inequality, LESS, Range};
use super::translate::Translator;
use super::unknown::Meaning;
use crate::check::{Evaluator, Hints};
use crate::enclosure::{Numbers, decimal};
use crate::statement::Relation;
use indexmap::IndexSet;
use rug::Rational;
use std::collections::{HashMap, HashSet};

/// Roots are cheap to enclose closely, so they get at least this many places, and a few more than what uses them.
const FEWEST_ROOT_PLACES: u32 = 12;
const SPARE_PLACES: u32 = 3;

pub(super) struct Theorem {
    pub(super) wish: String,
    pub(super) comment: String,
    pub(super) statement: String,
    pub(super) proof: String,
    pub(super) formulas: Vec<Formula>,
    /// Whether it states the claim, and not just a fact that the claim leans on.
    pub(super) is_main: bool,
}

pub(super) struct Draft<'a, 'b> {
    pub(super) translator: &'b mut Translator<'a>,
    pub(super) evaluator: &'b mut Evaluator<'a, Hints<'a>>,
    /// The rehearsed proof of each statement, in any draft.
    proofs: &'b mut HashMap<String, Attempt<String>>,
    /// The decimal places of the enclosures of suprema and costs.
    places: u32,
    /// Whether the theorems now being added are lemmas.
    is_supporting: bool,
    pub(super) theorems: Vec<Theorem>,
    /// What Coq is not asked to show.
    pub(super) gaps: IndexSet<String>,
    /// How many of the gaps other enclosures might close.
    pub(super) failures: usize,
    /// The enclosures that have their lemmas.
    supported: HashSet<[Formula; 3]>,
}

impl<'a, 'b> Draft<'a, 'b> {
    pub(super) fn new(
        translator: &'b mut Translator<'a>,
        evaluator: &'b mut Evaluator<'a, Hints<'a>>,
        proofs: &'b mut HashMap<String, Attempt<String>>,
        places: u32,
    ) -> Self {
        let (theorems, gaps, supported) = Default::default();
        Self { translator, evaluator, proofs, places, is_supporting: false, theorems, gaps, failures: 0, supported }
    }

    pub(super) fn leave_out(&mut self, what: &str, why: &str) {
        self.gaps.insert(format!("{what}: {why}"));
    }

    /// Adds a theorem with its lemmas, or else notes the gap. `what` says what it shows.
    pub(super) fn add(&mut self, wish: &str, what: &str, goal: Attempt<Goal>) {
        if let Err(why) = goal.and_then(|goal| self.try_add(wish, what, goal)) {
            self.failures += 1;
            self.leave_out(what, why);
        }
    }

    fn try_add(&mut self, wish: &str, what: &str, mut goal: Goal) -> Attempt<()> {
        let (statement, proof) = self.rehearse(&mut goal)?;
        let was_supporting = std::mem::replace(&mut self.is_supporting, true);
        for &range in &goal.given {
            if self.supported.insert([range.variable, range.lo, range.hi]) {
                self.support(range);
            }
        }
        let side_conditions = self.side_conditions(&goal);
        for (wish, what, mut goal) in side_conditions? {
            match self.rehearse(&mut goal) {
                Ok(rehearsed) => self.push(wish, what, &goal, rehearsed),
                Err(why) => {
                    self.failures += 1;
                    self.leave_out(what, why);
                }
            }
        }
        self.is_supporting = was_supporting;
        self.push(wish, what, &goal, (statement, proof));
        Ok(())
    }

    fn push(&mut self, wish: &str, what: &str, goal: &Goal, (statement, proof): (String, String)) {
        let (wish, comment, is_main) = (wish.into(), what.into(), !self.is_supporting);
        self.theorems.push(Theorem { wish, comment, statement, proof, formulas: goal.formulas(), is_main });
    }

    /// Puts the goal's unknowns in their enclosures, and gives its statement and proof.
    pub(super) fn rehearse(&mut self, goal: &mut Goal) -> Attempt<(String, String)> {
        self.translator.check_time()?;
        let variables = self.translator.formulas.variables(&goal.formulas());
        let is_unknown = |variable: &Formula| self.translator.unknowns.meanings.contains_key(variable);
        let unknowns: Vec<Formula> = variables.into_iter().filter(is_unknown).collect();
        goal.given = unknowns.into_iter().map(|variable| self.enclosure(variable)).collect::<Attempt<_>>()?;
        let Translator { formulas, deadline, .. } = self.translator;
        let statement = goal.statement(formulas)?;
        let witness: String = goal.exists.iter().map(|pair| formulas.print(pair.1) + ";").collect();
        let proof = self.proofs.entry(witness + &statement).or_insert_with(|| goal.proof(formulas, *deadline));
        Ok((statement, proof.clone()?))
    }

    /// That each range has points, and that each function is used inside its domain.
    fn side_conditions(&mut self, goal: &Goal) -> Attempt<Vec<(&'static str, &'static str, Goal)>> {
        let formulas = &mut self.translator.formulas;
        let mut conditions = Vec::new();
        for &Range { lo, hi, .. } in &goal.for_all {
            if lo != hi && formulas.exact(lo).zip(formulas.exact(hi)).is_none_or(|(lo, hi)| lo > hi) {
                conditions.push(("not_empty", "that a range is not empty", Inequality(lo, AT_MOST, hi)));
            }
        }
        let at_witness = goal.formulas().into_iter().map(|x| formulas.substitute(x, &goal.exists));
        let at_witness = at_witness.collect::<Attempt<Vec<_>>>()?;
        let domain = formulas.domain(&at_witness).into_iter();
        conditions
            .extend(domain.map(|condition| ("defined", "that a root, logarithm or quotient is defined", condition)));
        let goals = conditions.into_iter().map(|(wish, what, condition)| {
            let variables = formulas.variables(&[condition.0, condition.2]);
            let needed = goal.for_all.iter().rposition(|range| variables.contains(&range.variable));
            let for_all = goal.for_all[..needed.map_or(0, |last| last + 1)].to_vec();
            (wish, what, Goal { for_all, ..Goal::of(vec![condition]) })
        });
        Ok(goals.collect())
    }

    /// The checker's enclosure, rounded outward and widened by one unit, so that Coq has room to confirm it.
    fn enclosure(&mut self, variable: Formula) -> Attempt<Range> {
        let (term, meaning) = &self.translator.unknowns.meanings[&variable];
        let places = match meaning {
            Meaning::Root(_) | Meaning::CurveEnd => FEWEST_ROOT_PLACES.max(self.places + SPARE_PLACES),
            _ => self.places,
        };
        let (unit, missing) =
            (decimal::power_of_ten(-(places as i32)), "the checker has no enclosure for a part of it");
        let value = self.evaluator.enclose(*term).or(Err(missing))?;
        let [lo, hi] = [value.lo(), value.hi()].map(|end| end.to_rational().map(|end| end / &unit).ok_or(missing));
        let (lo, hi): (Rational, Rational) = ((lo?.floor() - 1) * &unit, (hi?.ceil() + 1) * &unit);
        let formulas = &mut self.translator.formulas;
        Ok(Range { variable, lo: formulas.rational(&lo)?, hi: formulas.rational(&hi)? })
    }

    /// Adds the lemmas that put an unknown in its enclosure.
    fn support(&mut self, enclosure: Range) {
        let Range { variable, lo, hi } = enclosure;
        let name = self.translator.formulas.print(variable);
        match self.translator.unknowns.meanings[&variable].1.clone() {
            Meaning::Root(None) => {
                self.leave_out(&format!("the enclosure of {name}"), "it solves a system, so it comes from the checker");
            }
            Meaning::CurveEnd => {
                self.leave_out(&format!("the enclosure of {name}"), "it solves an ODE, so it comes from the checker");
            }
            Meaning::Root(Some((range, equation))) => {
                self.leave_out(&format!("that {name} is the only root in its range"), "only a change of sign is shown");
                let places = self.places;
                self.places = FEWEST_ROOT_PLACES.max(places + SPARE_PLACES);
                self.sign_change(&name, enclosure, range, equation);
                self.places = places;
            }
            Meaning::Extremum { .. } | Meaning::Cost(_) => {
                let above = Relation { is_below: false, ..AT_MOST };
                self.compare_extremum(&format!("{name}_hi"), variable, AT_MOST, hi);
                self.compare_extremum(&format!("{name}_lo"), variable, above, lo);
            }
        }
    }

    fn sign_change(&mut self, name: &str, enclosure: Range, range: Range, equation: Formula) {
        let formulas = &mut self.translator.formulas;
        let zero = formulas.whole(0);
        let ends = [enclosure.lo, enclosure.hi].map(|end| formulas.substitute(equation, &[(range.variable, end)]));
        let goal = |[below, above]: [Attempt<Formula>; 2]| {
            Ok(Goal::of(vec![Inequality(below?, LESS, zero), Inequality(zero, LESS, above?)]))
        };
        let is_rising = goal(ends).and_then(|mut goal| self.rehearse(&mut goal)).is_ok();
        let what = format!("that the equation of {name} changes sign across its enclosure");
        self.add(&format!("{name}_sign_change"), &what, goal(if is_rising { ends } else { [ends[1], ends[0]] }));
        let inside = vec![Inequality(range.lo, AT_MOST, enclosure.lo), Inequality(enclosure.hi, AT_MOST, range.hi)];
        self.add(
            &format!("{name}_in_range"),
            &format!("that the enclosure of {name} is in its range"),
            Ok(Goal::of(inside)),
        );
        // Defined throughout the enclosure, it is continuous there, and so the change of sign is a root.
        let for_all = vec![Range { variable: range.variable, ..enclosure }];
        let all_of = self.translator.formulas.domain(&[equation]);
        if !all_of.is_empty() {
            let what = format!("that the equation of {name} is defined across its enclosure");
            self.add(&format!("{name}_continuous"), &what, Ok(Goal { for_all, ..Goal::of(all_of) }));
        }
    }
}
