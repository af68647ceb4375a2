//! Lays out the Coq file: the header, the definitions, and the theorems claim by claim.

use super::draft::DraftTheorem;
use super::formula::{Formula, Formulas};
use super::gap::GapReason;
use super::proof::ConstantEnclosures;
use crate::coq::shared::comment;
use crate::engine::Checked;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use indexmap::IndexSet;
use std::collections::HashMap;

const PRELUDE: &str = include_str!("prelude.v");

const OPAQUE: &str = "
(* A hint for speed: Coq has no need to look inside these. *)
Local Opaque PI Rabs sqrt sin cos atan exp ln.
";

const ENCLOSURES_HEADING: &str = "
(** * Enclosures of constants, which Coq finds and proves. They only save time. *)

";

const PREFACE: [&str; 13] = [
    "Check this file with coqc and Coq Interval 4.6 (Debian: coq, libcoq-interval). Every proof \
     ends in Qed, and the file assumes nothing of its own.",
    "",
    "Coq vouches for the theorems below. That they say what the claims say is the work of our \
     translation, which a reader can compare with the claim file:",
    "- Names and numbers are as written, and decimals are exact. A point is its two coordinates. A \
     robot's move has a definition such as queen_3_end for its end, and queen_3_x or s1_2_angle \
     for its place at time t.",
    "- A bound on a supremum or a cost is a theorem about every point of each range, or about one \
     point. A cost has one range for each finder and phase. A refuted claim is exported as its \
     negation.",
    "- A root, or a supremum inside a larger formula, is a variable between two decimals. Lemmas \
     put it there: a change of sign for a root of one variable, and the two bounds for a supremum. \
     The step from those lemmas to the theorem is left to the reader.",
    "- Coq's sqrt, ln and division are total, and anything holds on an empty range. The lemmas \
     named defined and not_empty exclude both, unless it is evident, as for a sum of squares.",
    "- A derivative is worked out by the export. Coq sees only the result, and the domain of that.",
    "",
    "Never exported: ODE phases (cost-preserving curves); polygon searches; feasibility, coverage \
     of the circle and first visits; uniqueness of roots; the solutions of systems; written \
     arguments; equality cases.",
    "",
    "The claims, with the kernel's verdict and under each a list of what Coq does not check:",
    "",
];

/// What is exported of one claim.
#[derive(Default)]
pub(super) struct ClaimSection {
    pub(super) theorems: Vec<DraftTheorem>,
    pub(super) gaps: Vec<String>,
    /// Whether a numerical fact that the claim needs is missing, or taken from the kernel.
    pub(super) is_partial: bool,
    /// Whether the time limit left one of the gaps.
    pub(super) is_out_of_time: bool,
}

impl ClaimSection {
    pub(super) fn left_out(why: &str) -> Self {
        Self {
            gaps: vec![format!("all of it ({why})")],
            ..Self::default()
        }
    }

    pub(super) fn omitted(why: GapReason) -> Self {
        Self {
            is_out_of_time: why == GapReason::OutOfTime,
            ..Self::left_out(&why.to_string())
        }
    }
}

pub(crate) struct ExportedClaim {
    pub(crate) key: String,
    pub(crate) verdict: Verdict,
    /// The theorems that state it or its negation. None if it is left out.
    pub(crate) theorems: Vec<String>,
    pub(crate) is_partial: bool,
    pub(crate) left_out: Vec<String>,
    is_out_of_time: bool,
}

impl ExportedClaim {
    /// Whether more time, or a verdict, might let more of it be exported.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.verdict == Verdict::Undecided || self.is_out_of_time
    }

    pub(crate) fn extent(&self) -> &'static str {
        match self.is_partial {
            _ if self.theorems.is_empty() => "not exported",
            true => "partly exported",
            false => "exported",
        }
    }
}

pub(crate) struct Export {
    pub(crate) text: String,
    pub(crate) claims: Vec<ExportedClaim>,
    /// The number of theorems and lemmas about the claims.
    pub(crate) goals: usize,
}

#[derive(Default)]
pub(super) struct Document {
    body: String,
    claims: Vec<ExportedClaim>,
    /// The name of each statement so far.
    names: HashMap<String, String>,
    formulas: Vec<Formula>,
    enclosures: Vec<usize>,
}

pub(super) fn theorem_name(outcome: &Outcome) -> String {
    let kind = if outcome.verdict() == Verdict::Refuted {
        "refute"
    } else {
        "claim"
    };
    format!("{kind}_{}", outcome.claim().key)
}

fn headline(outcome: &Outcome) -> String {
    let claim = outcome.claim();
    let source = claim
        .remarks
        .source
        .as_ref()
        .map(|source| format!(" ({source})"))
        .unwrap_or_default();
    format!("{}: {}{source}", claim.key, claim.text)
}

impl Document {
    pub(super) fn add(
        &mut self,
        outcome: &Outcome,
        section: ClaimSection,
        formulas: &mut Formulas,
    ) {
        let (mut main, mut earlier, mut text) = (IndexSet::new(), IndexSet::new(), String::new());
        let mut own = IndexSet::new();
        for theorem in section.theorems {
            let DraftTheorem {
                preferred_name,
                comment: what,
                statement,
                proof,
                is_main,
                ..
            } = theorem;
            let name = self.names.entry(statement.clone()).or_insert_with(|| {
                let (name, kind) = (
                    formulas.names.fresh(&preferred_name),
                    if is_main { "Theorem" } else { "Lemma" },
                );
                let remark = comment(&[format!("Shows {what}.")]);
                text += &format!(
                    "\n{remark}{kind} {name} :\n{statement}.\nProof.\n{}Qed.\n",
                    proof.script
                );
                self.enclosures.extend(proof.needs);
                self.formulas.extend(theorem.formulas);
                own.insert(name.clone());
                name
            });
            earlier.extend((!own.contains(name)).then(|| name.clone()));
            main.extend(is_main.then(|| name.clone()));
        }
        if !main.is_empty() {
            let mut heading = vec![format!("CLAIM {}", headline(outcome))];
            heading.extend(
                (outcome.verdict() == Verdict::Refuted)
                    .then(|| "It is false: this is its negation.".into()),
            );
            heading.extend(
                (!earlier.is_empty())
                    .then(|| format!("From above: {}.", Vec::from_iter(earlier).join(", "))),
            );
            self.body += &format!("\n\n{}{text}", comment(&heading));
        }
        let (key, verdict, theorems) = (
            outcome.claim().key.clone(),
            outcome.verdict(),
            main.into_iter().collect(),
        );
        self.claims.push(ExportedClaim {
            key,
            verdict,
            theorems,
            is_partial: section.is_partial,
            left_out: section.gaps,
            is_out_of_time: section.is_out_of_time,
        });
    }

    pub(super) fn finish(
        self,
        checked: &Checked,
        formulas: &Formulas,
        constants: &ConstantEnclosures,
    ) -> Export {
        let title = checked
            .claim_set
            .title
            .as_ref()
            .map(|title| format!(": {title}"))
            .unwrap_or_default();
        let mut header = vec![
            format!(
                "Exported by certify from {}{title}",
                checked.certificate.name
            ),
            String::new(),
        ];
        header.extend(PREFACE.map(String::from));
        for (outcome, claim) in checked.claims().iter().zip(&self.claims) {
            header.push(format!(
                "[{}, {}] {}",
                claim.verdict,
                claim.extent(),
                headline(outcome)
            ));
            header.extend(claim.left_out.iter().map(|gap| format!("    - {gap}.")));
        }
        let definitions = formulas.definitions_of(&self.formulas).into_iter();
        let definitions: String = definitions
            .map(|index| formulas.print_definition(index))
            .collect();
        let mut text = format!(
            "{}\n{PRELUDE}\n(** * Definitions *)\n\n{definitions}{OPAQUE}",
            comment(&header)
        );
        if !self.enclosures.is_empty() {
            text += ENCLOSURES_HEADING;
            text += &constants.print(&self.enclosures);
        }
        text += &self.body;
        Export {
            text,
            claims: self.claims,
            goals: self.names.len(),
        }
    }
}
