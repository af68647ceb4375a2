//! Collects the theorems for one claim, with the lemmas that keep them from being vacuous.

use crate::coq::export::formula::{AT_MOST, Formula, Inequality, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::export::proof::{ConstantEnclosures, InequalityGoal, ProofScript};
use crate::coq::export::translate::Translator;
use crate::kernel::check::{Evaluator, Hints};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

pub(crate) struct DraftTheorem {
    pub(crate) preferred_name: String,
    /// What it shows, in words.
    pub(crate) comment: String,
    pub(crate) statement: String,
    pub(crate) proof: ProofScript,
    pub(crate) formulas: Vec<Formula>,
    /// Whether it states the claim, and not just a fact that the claim relies on.
    pub(crate) is_main: bool,
}

/// What all drafts share.
#[derive(Default)]
pub(crate) struct ProofCache {
    by_statement: HashMap<String, OrGap<ProofScript>>,
    pub(crate) constants: ConstantEnclosures,
}

pub(crate) struct ClaimDraft<'a, 'b> {
    pub(crate) translator: &'b mut Translator<'a>,
    pub(crate) evaluator: &'b mut Evaluator<'a, Hints<'a>>,
    proofs: &'b mut ProofCache,
    /// The decimal places of the enclosures of suprema and costs.
    pub(crate) places: u32,
    /// Whether the theorems now being added are lemmas.
    pub(crate) is_adding_lemmas: bool,
    pub(crate) theorems: Vec<DraftTheorem>,
    /// What Coq is not asked to show.
    pub(crate) gaps: IndexSet<String>,
    /// How many of the gaps might close with narrower enclosures.
    pub(crate) failures: usize,
    /// Whether a numerical fact is taken from the kernel.
    pub(crate) relies_on_kernel: bool,
    /// Whether the time limit left one of the gaps.
    pub(crate) is_out_of_time: bool,
    /// The enclosures that have their lemmas.
    confirmed: HashSet<[Formula; 3]>,
}

impl<'a, 'b> ClaimDraft<'a, 'b> {
    pub(crate) fn new(
        translator: &'b mut Translator<'a>,
        evaluator: &'b mut Evaluator<'a, Hints<'a>>,
        proofs: &'b mut ProofCache,
        places: u32,
    ) -> Self {
        let (theorems, gaps, confirmed) = Default::default();
        Self {
            translator,
            evaluator,
            proofs,
            places,
            is_adding_lemmas: false,
            theorems,
            gaps,
            failures: 0,
            relies_on_kernel: false,
            is_out_of_time: false,
            confirmed,
        }
    }

    pub(super) fn leave_out(&mut self, what: &str, why: &str) {
        self.gaps.insert(format!("{what} ({why})"));
    }

    /// Notes a numerical fact that no precision would let Coq check.
    pub(super) fn take_from_kernel(&mut self, what: &str, why: &str) {
        self.relies_on_kernel = true;
        self.leave_out(what, why);
    }

    /// Adds a theorem with its lemmas, or else notes the gap. `what` says what it shows.
    pub(super) fn add(&mut self, preferred_name: &str, what: &str, goal: OrGap<InequalityGoal>) {
        if let Err(why) = goal.and_then(|goal| self.try_add(preferred_name, what, goal)) {
            self.fail(what, why);
        }
    }

    fn fail(&mut self, what: &str, why: GapReason) {
        self.failures += 1;
        self.is_out_of_time |= why == GapReason::OutOfTime;
        self.leave_out(what, &why.to_string());
    }

    fn try_add(&mut self, preferred_name: &str, what: &str, mut goal: InequalityGoal) -> OrGap<()> {
        let (statement, proof) = self.try_prove(&mut goal)?;
        let side_conditions = self.side_conditions(&goal)?;
        let was_adding_lemmas = std::mem::replace(&mut self.is_adding_lemmas, true);
        for &range in &goal.given {
            if self.confirmed.insert([range.variable, range.lo, range.hi]) {
                self.add_enclosure_lemmas(range);
            }
        }
        for (preferred_name, what, mut goal) in side_conditions {
            match self.try_prove(&mut goal) {
                Ok(proved) => self.push(preferred_name, what, &goal, proved),
                Err(why) => self.fail(what, why),
            }
        }
        self.is_adding_lemmas = was_adding_lemmas;
        self.push(preferred_name, what, &goal, (statement, proof));
        Ok(())
    }

    fn push(
        &mut self,
        preferred_name: &str,
        what: &str,
        goal: &InequalityGoal,
        (statement, proof): (String, ProofScript),
    ) {
        let (preferred_name, comment, is_main) =
            (preferred_name.into(), what.into(), !self.is_adding_lemmas);
        self.theorems.push(DraftTheorem {
            preferred_name,
            comment,
            statement,
            proof,
            formulas: goal.formulas(),
            is_main,
        });
    }

    /// Puts the goal's unknowns in their enclosures, and gives its statement and proof.
    pub(super) fn try_prove(&mut self, goal: &mut InequalityGoal) -> OrGap<(String, ProofScript)> {
        self.translator.check_time()?;
        let variables = self.translator.formulas.variables(&goal.formulas());
        let is_unknown =
            |variable: &Formula| self.translator.unknowns.meanings.contains_key(variable);
        let unknowns: Vec<Formula> = variables.into_iter().filter(is_unknown).collect();
        goal.given = unknowns
            .into_iter()
            .map(|variable| self.enclosure(variable))
            .collect::<OrGap<_>>()?;
        let Translator {
            formulas, deadline, ..
        } = self.translator;
        let statement = goal.statement(formulas)?;
        let witness: String = goal
            .exists
            .iter()
            .map(|pair| formulas.print(pair.1) + ";")
            .collect();
        let ProofCache {
            by_statement,
            constants,
        } = self.proofs;
        let proof = by_statement
            .entry(witness + &statement)
            .or_insert_with(|| goal.proof(formulas, constants, *deadline));
        Ok((statement, proof.clone()?))
    }

    /// That each range has points, and that each function is used inside its domain.
    fn side_conditions(
        &mut self,
        goal: &InequalityGoal,
    ) -> OrGap<Vec<(&'static str, &'static str, InequalityGoal)>> {
        let formulas = &mut self.translator.formulas;
        let mut conditions = Vec::new();
        for &VariableRange { lo, hi, .. } in &goal.for_all {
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
        let at_witness = at_witness.collect::<OrGap<Vec<_>>>()?;
        let domain = formulas.domain(&at_witness).into_iter();
        conditions.extend(domain.map(|condition| {
            (
                "defined",
                "that a square root, logarithm or quotient is defined",
                condition,
            )
        }));
        let goals = conditions
            .into_iter()
            .map(|(preferred_name, what, condition)| {
                let variables = formulas.variables(&[condition.0, condition.2]);
                let needed = goal
                    .for_all
                    .iter()
                    .rposition(|range| variables.contains(&range.variable));
                let for_all = goal.for_all[..needed.map_or(0, |last| last + 1)].to_vec();
                (
                    preferred_name,
                    what,
                    InequalityGoal {
                        for_all,
                        ..InequalityGoal::of(vec![condition])
                    },
                )
            });
        Ok(goals.collect())
    }
}
