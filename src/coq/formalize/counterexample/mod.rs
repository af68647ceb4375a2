//! The proof against a refuted bound on the cost: under the file's moves, one exit costs more.
//!
//! The theorem speaks of every strategy that makes those moves. So its hypothesis, `described`,
//! restates the claim file's constants and moves for a reader to compare: see [`description`].
//!
//! It is enough that nobody visits the [`exit`] until some time, the *horizon*, and that the queen
//! is then too far from it. The [`script`] has Coq follow each robot until the horizon, by interval
//! arithmetic. Coq gets only hints from here: the exit, the horizon and the enclosures of roots.
//!
//! A cost-preserving curve has no formula. Its [`course`] is a hint too: a [`tube`] that the
//! solution of its differential equation cannot leave, and windows of time for the events that end
//! it.

mod course;
mod curve;
mod description;
mod exit;
mod script;
mod tube;
mod writer;

use super::bound::CoqBound;
use super::module::CoqModule;
use super::omission::Omission;
use super::sampler::with_sampler;
use crate::coq::shared::{comment, literal};
use crate::engine::{Checked, Options};
use crate::kernel::check::{Outcome, Witness};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::Layout;
use description::describe;

/// Its module has `Theorem proved`, whose statement is [`Self::proposition`].
pub(super) struct CounterexampleProof {
    pub(super) module: CoqModule,
    conclusion: String,
    servants: usize,
}

impl CounterexampleProof {
    pub(super) fn proposition(&self) -> String {
        proposition(
            self.servants,
            &format!("{}.described", self.module.name),
            &self.conclusion,
        )
    }
}

fn proposition(servants: usize, described: &str, conclusion: &str) -> String {
    format!("forall s, strategy {servants} s -> {described} s -> {conclusion}")
}

/// The robot that is late becomes Coq's queen.
pub(super) fn evidence(
    name: String,
    outcome: &Outcome,
    bound: &CoqBound,
    checked: &Checked,
    options: &Options,
) -> Result<CounterexampleProof, Omission> {
    let Some(Witness::Exit {
        finder,
        leaver,
        time,
        ..
    }) = &outcome.result().witness
    else {
        return Err(Omission::OutOfReach("no exit is to blame".into()));
    };
    let strategy = &checked.claim_set.strategy;
    let order: Vec<usize> = [*leaver]
        .into_iter()
        .chain((0..strategy.robots.len()).filter(|r| r != leaver))
        .collect();
    let layout = Layout::read(&checked.certificate.source())?;
    let description = describe(&layout, strategy, &order)?;
    let (exit, robots) = with_sampler(&checked.claim_set, options, |sampler| {
        let exit = exit::choose(sampler, *finder, time.lo().to_f64(), bound)?;
        script::follow_robots(sampler, &order, &exit).map(|script| (exit, script))
    })?;

    let opening = script::opening(
        &description.roots,
        order.len(),
        &checked.claim_set,
        Deadline::after(options.time_limit),
    )?;
    let (servants, limit) = (
        order.len() - 1,
        bound
            .formula
            .clone()
            .unwrap_or_else(|| literal(&bound.above)),
    );
    let conclusion = format!(
        "Moves.costs_more {servants} s (Moves.C {}) {limit} /\\ ~ evacuates {servants} s {limit}",
        exit.angle
    );
    let numbering = order
        .iter()
        .enumerate()
        .map(|(number, &robot)| format!("s {number} is {}", strategy.robots[robot].name));
    let text = format!(
        "{header}\
From Coq Require Import Reals List.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Problem Moves Barrier Crossing Follow.
Import ListNotations.
Open Scope R_scope.

{numbering}Definition described (s : nat -> R -> point) : Prop :=
{description}.

Theorem proved : {proposition}.
Proof.
{opening}{robots}Qed.
",
        header = comment(&[format!(
            "A counterexample to {}: {}",
            outcome.id(),
            outcome.statement()
        )]),
        numbering = comment(&[format!(
            "Compare this with the claim file: {}.",
            numbering.collect::<Vec<_>>().join(", ")
        )]),
        description = description.text,
        proposition = proposition(servants, "described", &conclusion),
    );
    Ok(CounterexampleProof {
        module: CoqModule { name, text },
        conclusion,
        servants,
    })
}
