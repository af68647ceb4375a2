//! Chooses the theorems that stand for one claim.
//!
//! An [`ExportTask`] says what a decided claim asks of Coq: some inequalities, a bound on a
//! strategy's cost, or the conditions of the perimeter argument. It writes itself into a
//! [`ClaimDraft`], which collects each [`DraftTheorem`] that Coq is expected to accept, and a gap
//! for each of the others.
//!
//! A theorem brings its lemmas with it. Some show that its ranges are not empty and that its
//! functions are defined. Others confirm the kernel's enclosure of each unknown in it: by a change
//! of sign for a root, and by a bound from each side for a supremum or a cost. Those lemmas may
//! have unknowns of their own, so the methods of a draft call one another recursively.

mod enclosure;
mod extremum;
mod perimeter;
mod task;
mod theorems;

pub(super) use task::{ExportTask, why_nothing_to_export};
pub(super) use theorems::{ClaimDraft, DraftTheorem, ProofCache};
