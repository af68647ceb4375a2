//! `export-coq`: writes the numerical inequalities behind a claim file as theorems that Coq
//! Interval proves.
//!
//! The [`Translator`] builds each formula from the file's syntax, not from the kernel's terms. So a
//! referee can compare the two texts, and a fault in the kernel's algebra is not repeated. The
//! kernel supplies only phases, witnesses and enclosures, by replaying the certificate.
//!
//! Each claim gives an [`ExportTask`], which is written into a [`ClaimDraft`] of theorems with
//! their proofs. This is repeated with narrower enclosures while that may help, and the best draft
//! becomes the claim's [`ClaimSection`] of the [`Document`].
//!
//! Whatever Coq is not asked to show is a *gap*, and the document's header lists it. A
//! [`GapReason`] is the reason for a gap, and the error of every step here.

mod document;
mod draft;
mod formula;
mod gap;
mod proof;
mod translate;

pub(crate) use document::{Export, ExportedClaim};

use crate::engine::Checked;
use crate::kernel::check::{Clocks, Evaluator, Hints, Outcome};
use crate::kernel::enclosure::Deadline;
use document::{ClaimSection, Document};
use draft::{ClaimDraft, ExportTask, ProofCache};
use gap::GapReason;
use std::collections::HashMap;
use translate::Translator;

/// The decimal places to try for the enclosures in hypotheses. Wider ones are easier to read and to
/// prove.
const PLACES: [u32; 9] = [3, 6, 9, 13, 15, 18, 24, 33, 66];

/// A claim whose clock runs out is left out, with that reason.
pub(crate) fn export(checked: &Checked) -> Export {
    let (claim_set, certificate, mut clocks) = (
        &checked.claim_set,
        &checked.certificate,
        checked.clocks.clone(),
    );
    let mut translator = clocks.run_for_all(|left| {
        Translator::new(&certificate.source(), claim_set, Deadline::after(left))
    });
    let (mut evaluators, deciding_passes) = replay(checked, &mut clocks);
    let (mut document, mut proofs) = (Document::default(), ProofCache::default());
    for (index, outcome) in checked.claims().iter().enumerate() {
        translator.deadline = Deadline::after(clocks.left(index));
        let section = match (
            draft::why_nothing_to_export(outcome),
            deciding_passes[index],
        ) {
            (Some(why), _) => ClaimSection::left_out(&why),
            (None, None) => ClaimSection::omitted(GapReason::OutOfTime),
            (None, Some(pass)) => {
                let evaluator = &mut evaluators[pass];
                evaluator.deadline = translator.deadline;
                match ExportTask::of(
                    outcome,
                    &certificate.passes[pass],
                    &mut translator,
                    evaluator,
                ) {
                    Ok(task) => {
                        best_section(outcome, &task, &mut translator, evaluator, &mut proofs)
                    }
                    Err(why) => ClaimSection::omitted(why),
                }
            }
        };
        document.add(outcome, section, &mut translator.formulas);
    }
    document.finish(checked, &translator.formulas, &proofs.constants)
}

/// An evaluator for each pass of the certificate, and for each claim the last pass that decides it.
fn replay<'a>(
    checked: &'a Checked,
    clocks: &mut Clocks,
) -> (Vec<Evaluator<'a, Hints<'a>>>, Vec<Option<usize>>) {
    let outcomes = checked.claims();
    let wanted = outcomes
        .iter()
        .enumerate()
        .filter(|(_, outcome)| !outcome.claim().assertion.is_by_polygon());
    let indices: HashMap<&str, usize> = wanted
        .map(|(index, outcome)| (&outcome.claim().key[..], index))
        .collect();
    let (mut evaluators, mut deciding_passes) = (Vec::new(), vec![None; outcomes.len()]);
    for (number, pass) in checked.certificate.passes.iter().enumerate() {
        let mut evaluator =
            Evaluator::new(&checked.claim_set, pass.bits, Hints::new(&pass.evidence));
        for &index in pass.claims.iter().filter_map(|key| indices.get(&key[..])) {
            let result = clocks.run(index, |left| {
                evaluator.judge(outcomes[index].claim(), Deadline::after(left))
            });
            if result.is_ok_and(|result| result.verdict == outcomes[index].verdict()) {
                deciding_passes[index] = Some(number);
            }
        }
        evaluators.push(evaluator);
    }
    (evaluators, deciding_passes)
}

/// Narrows the enclosures until nothing more is gained.
fn best_section<'a>(
    outcome: &Outcome,
    task: &ExportTask,
    translator: &mut Translator<'a>,
    evaluator: &mut Evaluator<'a, Hints<'a>>,
    proofs: &mut ProofCache,
) -> ClaimSection {
    let mut best: Option<(_, ClaimSection)> = None;
    for places in PLACES {
        let mut draft = ClaimDraft::new(translator, evaluator, proofs, places);
        task.write(&document::theorem_name(outcome), &mut draft);
        let ClaimDraft {
            theorems,
            gaps,
            failures,
            relies_on_kernel,
            is_out_of_time,
            ..
        } = draft;
        let score = (
            theorems.iter().filter(|theorem| theorem.is_main).count(),
            std::cmp::Reverse(failures),
        );
        if best.as_ref().is_none_or(|best| score > best.0) {
            let (gaps, is_partial) = (gaps.into_iter().collect(), failures > 0 || relies_on_kernel);
            best = Some((
                score,
                ClaimSection {
                    theorems,
                    gaps,
                    is_partial,
                    is_out_of_time,
                },
            ));
        }
        if failures == 0 || translator.check_time().is_err() {
            break;
        }
    }
    best.map(|best| best.1).unwrap_or_default()
}
