//! `formalize`: writes a Coq project that proves the bounds of claim files from the definitions in
//! `library/Problem.v`.
//!
//! The mathematics is in [`library`]: Coq programs that check hints, each with a proof that it is
//! sound. The Rust code only finds the hints, so it needs no trust. If they are wrong, Coq rejects
//! the project.
//!
//! A claim that is a bound becomes a [`BoundGoal`]. Its hints are routes for an [`upper`] bound,
//! and a tree for a [`lower`] bound. A refuted bound on the cost gets a [`counterexample`] instead.
//! Each gives Coq modules that end in `Theorem proved`. Any other claim gets an [`Omission`], which
//! says why it is left out.
//!
//! For each claim file, a short [`TheoremModule`] states the theorems as the claims do, and derives
//! them from those modules. The [`Project`] gathers all modules with the library files that they
//! need, and [`folder`] writes them out.

mod bound;
mod counterexample;
pub(crate) mod folder;
mod goal;
mod grid;
mod library;
mod lower;
mod module;
mod names;
mod omission;
mod project;
mod sampler;
mod theorems;
mod upper;

pub(crate) use omission::Omission;
pub(crate) use project::Project;
pub(crate) use theorems::Theorem;

use crate::engine::{Checked, Options};
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::Deadline;
use bound::CoqBound;
use goal::{BoundGoal, BoundKind};
use names::ModuleNames;
use theorems::TheoremModule;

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
        let mut theorems = TheoremModule::new(module, &input.name, claim_set.title.as_deref());
        for (index, outcome) in input.checked.claims().iter().enumerate() {
            let (id, options) = (
                outcome.id().to_owned(),
                &options.with_time_limit(input.checked.clocks.left(index)),
            );
            if outcome.verdict() == Verdict::Refuted
                && !outcome.is_refuted_by_tree()
                && goal::is_bound(outcome, claim_set)
            {
                let refutation = refute(outcome, input, &mut theorems, &mut names, options);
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
            match prove_bound(outcome, &input.checked, &mut theorems, &mut names, options) {
                Ok(theorem) => project.theorems.push(theorem),
                Err(omission) => project.left_out.push((id, omission)),
            }
        }
        project.add(theorems);
    }
    project
}

/// A counterexample to one bound also refutes the smaller bounds after it.
fn refute(
    outcome: &Outcome,
    input: &Input,
    theorems: &mut TheoremModule,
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
    let bound = CoqBound::of(limit, claim_set, Deadline::after(options.time_limit))?;
    if let Some(theorem) = theorems.refuted_already(outcome, &bound) {
        return Ok(theorem);
    }
    let module = names.fresh(&format!("{}_{}", theorems.module(), outcome.claim().key));
    let evidence = counterexample::evidence(module, outcome, &bound, &input.checked, options)?;
    Ok(theorems.add_counterexample(outcome, bound, evidence))
}

/// Claims of one file that say the same share a theorem.
fn prove_bound(
    outcome: &Outcome,
    Checked {
        claim_set,
        certificate,
        ..
    }: &Checked,
    theorems: &mut TheoremModule,
    names: &mut ModuleNames,
    options: &Options,
) -> Result<Theorem, Omission> {
    let goal = BoundGoal::of(outcome, claim_set, Deadline::after(options.time_limit))?;
    if let Some(theorem) = theorems.stated_already(outcome, &goal) {
        return Ok(theorem);
    }
    let module = names.fresh(&format!("{}_{}", theorems.module(), outcome.claim().key));
    let evidence = match goal.kind {
        BoundKind::Upper { leavers } => {
            upper::evidence(module, &goal, leavers, claim_set, options)?
        }
        BoundKind::Lower | BoundKind::Unachievable => lower::evidence(
            module,
            &goal,
            lower::tree_of(certificate, outcome.claim()),
            names,
            options,
        )?,
    };
    Ok(theorems.add(outcome, &goal, evidence))
}
