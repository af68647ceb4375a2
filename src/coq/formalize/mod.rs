//! Writes a Coq project that proves a claim file's bounds from the definitions in `library/Problem.v`.
//!
//! Nothing here is trusted. A claim file gets a short module that states its theorems, and each theorem a module of
//! evidence, which a kernel of the library accepts or rejects when Coq compiles it.

mod bound;
mod counterexample;
pub(crate) mod folder;
mod goal;
mod grid;
mod library;
mod lower;
mod names;
mod project;
mod route;
mod survey;
mod upper;

pub(crate) use project::{Project, Theorem};

use crate::engine::{Checked, Options};
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use bound::Bound;
use goal::{Goal, Kind};
use names::ModuleNames;
use project::Statements;
use rug::Rational;
use std::fmt;

/// The Coq file `NAME.v`. A line that starts with `From Certify Require` brings in the library files that it names.
#[derive(Clone)]
struct Module {
    name: String,
    text: String,
}

/// Modules in the order of compiling. The last has `Theorem proved`, which is a goal with this `decimal` for its bound.
struct Evidence {
    modules: Vec<Module>,
    decimal: Rational,
}

/// Why a claim has no theorem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Omission {
    NotABound,
    /// With what became of its counterexample.
    Refuted(String),
    /// The kernel's reason, or a lack of time. Another run may do better.
    Undecided(String),
    /// The bound holds, but no evidence was found that Coq would accept.
    OutOfReach(String),
}

impl fmt::Display for Omission {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotABound => write!(
                out,
                "it is not of the form cost <= B, optimum(n) <= B or optimum(n) >= B"
            ),
            Self::Refuted(remark) => write!(out, "it is refuted; {remark}"),
            Self::Undecided(reason) => write!(out, "undecided: {reason}"),
            Self::OutOfReach(reason) => write!(out, "{reason}"),
        }
    }
}

impl From<Stop> for Omission {
    fn from(stop: Stop) -> Self {
        match stop.kind() {
            StopKind::OutOfTime => Self::Undecided(stop.reason().into()),
            _ => Self::OutOfReach(stop.reason().into()),
        }
    }
}

/// A claim file with its verdicts.
pub(crate) struct Input {
    /// How the ids of its claims begin.
    pub(crate) name: String,
    pub(crate) checked: Checked,
    pub(crate) wants_counterexamples: bool,
}

/// The time limit counts for each claim.
pub(crate) fn formalize(inputs: &[Input], options: &Options) -> Project {
    let (mut project, mut names) = (Project::default(), ModuleNames::new());
    // These are named first, so that no evidence takes their names.
    let modules: Vec<String> = inputs
        .iter()
        .map(|input| names.fresh(&input.name))
        .collect();
    for (input, module) in inputs.iter().zip(modules) {
        let claim_set = &input.checked.claim_set;
        let mut statements = Statements::new(module, &input.name, claim_set.title.as_deref());
        for (index, outcome) in input.checked.claims().iter().enumerate() {
            let (id, options) = (
                outcome.id().to_owned(),
                &options.with_time_limit(input.checked.clocks.left(index)),
            );
            if outcome.verdict() == Verdict::Refuted
                && !outcome.is_refuted_by_tree()
                && goal::is_bound(outcome, claim_set)
            {
                let refutation = refute(outcome, input, &mut statements, &mut names, options);
                let omission = match &refutation {
                    Ok(theorem) => {
                        Omission::Refuted(format!("{} is the counterexample", theorem.name))
                    }
                    Err(Omission::OutOfReach(reason)) => {
                        Omission::Refuted(format!("no counterexample: {reason}"))
                    }
                    Err(omission) => omission.clone(),
                };
                project.counterexamples.extend(refutation);
                project.left_out.push((id, omission));
                continue;
            }
            match state(
                outcome,
                &input.checked,
                &mut statements,
                &mut names,
                options,
            ) {
                Ok(theorem) => project.theorems.push(theorem),
                Err(omission) => project.left_out.push((id, omission)),
            }
        }
        project.add(statements);
    }
    project
}

/// An exit that costs more than one bound serves for the lower bounds after it too.
fn refute(
    outcome: &Outcome,
    input: &Input,
    statements: &mut Statements,
    names: &mut ModuleNames,
    options: &Options,
) -> Result<Theorem, Omission> {
    let claim_set = &input.checked.claim_set;
    let Some(limit) =
        goal::limit_of_cost(outcome, claim_set).filter(|_| outcome.result().is_counterexample)
    else {
        return Err(Omission::Refuted(
            outcome.reason().unwrap_or("no one exit is to blame").into(),
        ));
    };
    if !input.wants_counterexamples {
        return Err(Omission::Refuted(
            "--counterexamples has Coq check its worst exit".into(),
        ));
    }
    let bound = Bound::of(limit, claim_set, Deadline::after(options.time_limit))?;
    if let Some(theorem) = statements.refuted_already(outcome, &bound) {
        return Ok(theorem);
    }
    let module = names.fresh(&format!("{}_{}", statements.module(), outcome.claim().key));
    let evidence = counterexample::evidence(module, outcome, &bound, &input.checked, options)?;
    Ok(statements.add_counterexample(outcome, bound, evidence))
}

/// Claims of one file that say the same share a theorem.
fn state(
    outcome: &Outcome,
    Checked {
        claim_set,
        certificate,
        ..
    }: &Checked,
    statements: &mut Statements,
    names: &mut ModuleNames,
    options: &Options,
) -> Result<Theorem, Omission> {
    let goal = Goal::of(outcome, claim_set, Deadline::after(options.time_limit))?;
    if let Some(theorem) = statements.stated_already(outcome, &goal) {
        return Ok(theorem);
    }
    let module = names.fresh(&format!("{}_{}", statements.module(), outcome.claim().key));
    let evidence = match goal.kind {
        Kind::Upper { leavers } => upper::evidence(module, &goal, leavers, claim_set, options)?,
        Kind::Lower | Kind::Unachievable => lower::evidence(
            module,
            &goal,
            lower::tree_of(certificate, outcome.claim()),
            names,
            options,
        )?,
    };
    Ok(statements.add(outcome, &goal, evidence))
}
