//! Collects the theorems for one claim, with the lemmas that keep them from being vacuous.

use super::constants::Constants;
use super::formula::Formula;
use super::goal::{AT_MOST, Goal, Inequality, Proof, Range};
use super::translate::Translator;
use super::{Attempt, Omission};
use crate::kernel::check::{Evaluator, Hints};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

pub(super) struct Theorem {
    pub(super) wish: String,
    pub(super) comment: String,
    pub(super) statement: String,
    pub(super) proof: Proof,
    pub(super) formulas: Vec<Formula>,
    /// Whether it states the claim, and not just a fact that the claim leans on.
    pub(super) is_main: bool,
}

/// What all drafts share.
#[derive(Default)]
pub(super) struct Proofs {
    by_statement: HashMap<String, Attempt<Proof>>,
    pub(super) constants: Constants,
}

pub(super) struct Draft<'a, 'b> {
    pub(super) translator: &'b mut Translator<'a>,
    pub(super) evaluator: &'b mut Evaluator<'a, Hints<'a>>,
    proofs: &'b mut Proofs,
    /// The decimal places of the enclosures of suprema and costs.
    pub(super) places: u32,
    /// Whether the theorems now being added are lemmas.
    pub(super) is_supporting: bool,
    pub(super) theorems: Vec<Theorem>,
    /// What Coq is not asked to show.
    pub(super) gaps: IndexSet<String>,
    /// How many of the gaps other enclosures might close.
    pub(super) failures: usize,
    /// Whether a numerical fact is taken from the kernel.
    pub(super) is_borrowing: bool,
    /// Whether the time limit left one of the gaps.
    pub(super) is_out_of_time: bool,
    /// The enclosures that have their lemmas.
    supported: HashSet<[Formula; 3]>,
}

impl<'a, 'b> Draft<'a, 'b> {
    pub(super) fn new(
        translator: &'b mut Translator<'a>,
        evaluator: &'b mut Evaluator<'a, Hints<'a>>,
        proofs: &'b mut Proofs,
        places: u32,
    ) -> Self {
        let (theorems, gaps, supported) = Default::default();
        Self {
            translator,
            evaluator,
            proofs,
            places,
            is_supporting: false,
            theorems,
            gaps,
            failures: 0,
            is_borrowing: false,
            is_out_of_time: false,
            supported,
        }
    }

    pub(super) fn leave_out(&mut self, what: &str, why: &str) {
        self.gaps.insert(format!("{what} ({why})"));
    }

    /// Notes a numerical fact that no precision would let Coq check.
    pub(super) fn borrow(&mut self, what: &str, why: &str) {
        self.is_borrowing = true;
        self.leave_out(what, why);
    }

    /// Adds a theorem with its lemmas, or else notes the gap. `what` says what it shows.
    pub(super) fn add(&mut self, wish: &str, what: &str, goal: Attempt<Goal>) {
        if let Err(why) = goal.and_then(|goal| self.try_add(wish, what, goal)) {
            self.fail(what, why);
        }
    }

    fn fail(&mut self, what: &str, why: Omission) {
        self.failures += 1;
        self.is_out_of_time |= why == Omission::OutOfTime;
        self.leave_out(what, &why.to_string());
    }

    fn try_add(&mut self, wish: &str, what: &str, mut goal: Goal) -> Attempt<()> {
        let (statement, proof) = self.rehearse(&mut goal)?;
        let side_conditions = self.side_conditions(&goal)?;
        let was_supporting = std::mem::replace(&mut self.is_supporting, true);
        for &range in &goal.given {
            if self.supported.insert([range.variable, range.lo, range.hi]) {
                self.support(range);
            }
        }
        for (wish, what, mut goal) in side_conditions {
            match self.rehearse(&mut goal) {
                Ok(rehearsed) => self.push(wish, what, &goal, rehearsed),
                Err(why) => self.fail(what, why),
            }
        }
        self.is_supporting = was_supporting;
        self.push(wish, what, &goal, (statement, proof));
        Ok(())
    }

    fn push(&mut self, wish: &str, what: &str, goal: &Goal, (statement, proof): (String, Proof)) {
        let (wish, comment, is_main) = (wish.into(), what.into(), !self.is_supporting);
        self.theorems.push(Theorem {
            wish,
            comment,
            statement,
            proof,
            formulas: goal.formulas(),
            is_main,
        });
    }

    /// Puts the goal's unknowns in their enclosures, and gives its statement and proof.
    pub(super) fn rehearse(&mut self, goal: &mut Goal) -> Attempt<(String, Proof)> {
        self.translator.check_time()?;
        let variables = self.translator.formulas.variables(&goal.formulas());
        let is_unknown =
            |variable: &Formula| self.translator.unknowns.meanings.contains_key(variable);
        let unknowns: Vec<Formula> = variables.into_iter().filter(is_unknown).collect();
        goal.given = unknowns
            .into_iter()
            .map(|variable| self.enclosure(variable))
            .collect::<Attempt<_>>()?;
        let Translator {
            formulas, deadline, ..
        } = self.translator;
        let statement = goal.statement(formulas)?;
        let witness: String = goal
            .exists
            .iter()
            .map(|pair| formulas.print(pair.1) + ";")
            .collect();
        let Proofs {
            by_statement,
            constants,
        } = self.proofs;
        let proof = by_statement
            .entry(witness + &statement)
            .or_insert_with(|| goal.proof(formulas, constants, *deadline));
        Ok((statement, proof.clone()?))
    }

    /// That each range has points, and that each function is used inside its domain.
    fn side_conditions(&mut self, goal: &Goal) -> Attempt<Vec<(&'static str, &'static str, Goal)>> {
        let formulas = &mut self.translator.formulas;
        let mut conditions = Vec::new();
        for &Range { lo, hi, .. } in &goal.for_all {
            if lo != hi
                && formulas
                    .exact(lo)
                    .zip(formulas.exact(hi))
                    .is_none_or(|(lo, hi)| lo > hi)
            {
                conditions.push((
                    "not_empty",
                    "that a range is not empty",
                    Inequality(lo, AT_MOST, hi),
                ));
            }
        }
        let at_witness = goal
            .formulas()
            .into_iter()
            .map(|x| formulas.substitute(x, &goal.exists));
        let at_witness = at_witness.collect::<Attempt<Vec<_>>>()?;
        let domain = formulas.domain(&at_witness).into_iter();
        conditions.extend(domain.map(|condition| {
            (
                "defined",
                "that a square root, logarithm or quotient is defined",
                condition,
            )
        }));
        let goals = conditions.into_iter().map(|(wish, what, condition)| {
            let variables = formulas.variables(&[condition.0, condition.2]);
            let needed = goal
                .for_all
                .iter()
                .rposition(|range| variables.contains(&range.variable));
            let for_all = goal.for_all[..needed.map_or(0, |last| last + 1)].to_vec();
            (
                wish,
                what,
                Goal {
                    for_all,
                    ..Goal::of(vec![condition])
                },
            )
        });
        Ok(goals.collect())
    }
}
