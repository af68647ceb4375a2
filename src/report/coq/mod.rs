//! Writes a claim file's numerical obligations as theorems that Coq Interval proves.
//!
//! The expressions and moves are read afresh from the file, not from the engine's terms, so that a
//! referee can compare the two texts, and a fault in the engine's reading or algebra is not repeated.
//! The checker supplies only phases, witnesses and enclosures.

mod builtin;
mod calculus;
mod claim;
mod constants;
mod definitions;
mod document;
mod draft;
mod extremum;
mod formula;
mod goal;
mod path;
mod perimeter;
mod print;
mod rehearse;
mod source;
mod support;
mod syntax;
mod text;
mod translate;
mod unknown;

pub(crate) use document::{Export, ExportedClaim};

use crate::check::{Evaluator, Hints, Outcome};
use crate::enclosure::Deadline;
use crate::engine::Checked;
use claim::Task;
use document::{Document, Section};
use draft::{Draft, Proofs};
use source::Source;
use std::collections::HashMap;
use std::time::Duration;
use translate::Translator;

/// The error is the reason that something is left out.
type Attempt<T> = Result<T, &'static str>;

/// The decimal places to try for the enclosures in hypotheses. Wider ones are easier to read and to prove.
const PLACES: [u32; 9] = [3, 6, 9, 13, 15, 18, 24, 33, 66];

/// A claim that takes longer than `time_limit` to translate is left out, with that reason.
pub(crate) fn export(checked: &Checked, time_limit: Duration) -> Export {
    let (statement, certificate) = (&checked.statement, &checked.certificate);
    let source = Source::new(&certificate.source(), statement);
    let mut translator = Translator::new(source, Deadline::after(time_limit));
    let (mut evaluators, deciding_passes) = replay(checked, time_limit);
    let (mut document, mut proofs) = (Document::default(), Proofs::default());
    for outcome in checked.claims() {
        translator.deadline = Deadline::after(time_limit);
        let section = match (claim::obstacle(outcome), deciding_passes.get(&outcome.claim().key[..])) {
            (Some(why), _) => Section::left_out(&why),
            (None, None) => Section::left_out(Deadline::REASON),
            (None, Some(&pass)) => match Task::of(outcome, &certificate.passes[pass], &mut translator) {
                Ok(task) => best_section(outcome, &task, &mut translator, &mut evaluators[pass], &mut proofs),
                Err(why) => Section::left_out(why),
            },
        };
        document.add(outcome, section, &mut translator.formulas);
    }
    document.finish(checked, &translator.formulas, &proofs.constants)
}

/// An evaluator for each pass of the certificate, and for each claim the last pass that decides it.
fn replay(checked: &Checked, time_limit: Duration) -> (Vec<Evaluator<'_, Hints<'_>>>, HashMap<&str, usize>) {
    let outcomes = checked.claims().iter().filter(|outcome| !outcome.claim().assertion.is_by_polygon());
    let outcomes: HashMap<&str, &Outcome> = outcomes.map(|outcome| (&outcome.claim().key[..], outcome)).collect();
    let (mut evaluators, mut deciding_passes) = (Vec::new(), HashMap::new());
    for (index, pass) in checked.certificate.passes.iter().enumerate() {
        let hints = Hints::new(&pass.evidence);
        let mut evaluator = Evaluator::new(&checked.statement, pass.bits, hints);
        for (key, outcome) in pass.claims.iter().filter_map(|key| outcomes.get_key_value(&key[..])) {
            let finding = evaluator.judge(outcome.claim(), Deadline::after(time_limit));
            if finding.is_ok_and(|finding| finding.verdict == outcome.verdict()) {
                deciding_passes.insert(*key, index);
            }
        }
        evaluators.push(evaluator);
    }
    (evaluators, deciding_passes)
}

/// Narrows the enclosures until nothing more is gained.
fn best_section<'a>(
    outcome: &Outcome,
    task: &Task,
    translator: &mut Translator<'a>,
    evaluator: &mut Evaluator<'a, Hints<'a>>,
    proofs: &mut Proofs,
) -> Section {
    evaluator.deadline = translator.deadline;
    let mut best: Option<(_, Section)> = None;
    for places in PLACES {
        let mut draft = Draft::new(translator, evaluator, proofs, places);
        task.write(&document::theorem_name(outcome), &mut draft);
        let Draft { theorems, gaps, failures, is_borrowing, .. } = draft;
        let standing = (theorems.iter().filter(|theorem| theorem.is_main).count(), std::cmp::Reverse(failures));
        if best.as_ref().is_none_or(|best| standing > best.0) {
            best = Some((
                standing,
                Section { theorems, gaps: gaps.into_iter().collect(), is_partial: failures > 0 || is_borrowing },
            ));
        }
        if failures == 0 || translator.check_time().is_err() {
            break;
        }
    }
    best.map(|best| best.1).unwrap_or_default()
}
