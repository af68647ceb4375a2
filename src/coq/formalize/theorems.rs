//! The module that states the theorems of one claim file, as its claims do.

use super::bound::CoqBound;
use super::counterexample::CounterexampleProof;
use super::goal::BoundGoal;
use super::module::{BoundProof, CoqModule};
use crate::coq::shared::{Identifiers, comment, literal};
use crate::kernel::check::Outcome;

/// These come last, so that no other import hides a definition.
pub(super) const DEFINING_IMPORTS: &str =
    "From Coq Require Import Reals.\nFrom Certify Require Import Problem.\n";

/// No theorem may hide a name that a later statement uses.
const DEFINITIONS: [&str; 5] = [
    "achievable",
    "achievable_for",
    "lower_bound",
    "evacuates",
    "strategy",
];

#[derive(Clone, Debug)]
pub(crate) struct Theorem {
    /// The id of the claim.
    pub(crate) id: String,
    /// Fully qualified.
    pub(crate) name: String,
    pub(crate) statement: String,
}

/// The theorems of one claim file, and the modules that prove them.
pub(super) struct TheoremModule {
    module: String,
    header: String,
    body: String,
    names: Identifiers,
    short_names: Vec<String>,
    stated: Vec<(BoundGoal, Theorem)>,
    refuted: Vec<(CoqBound, Theorem)>,
    evidence: Vec<CoqModule>,
}

impl TheoremModule {
    pub(super) fn new(module: String, stem: &str, title: Option<&str>) -> Self {
        let mut names = Identifiers::new();
        names.reserve(DEFINITIONS);
        let title = title.map(|title| format!(": {title}")).unwrap_or_default();
        let header = comment(&[format!("The theorems of the claim file {stem}{title}")]);
        let (body, short_names, stated, refuted, evidence) = Default::default();
        Self {
            module,
            header,
            body,
            names,
            short_names,
            stated,
            refuted,
            evidence,
        }
    }

    pub(super) fn module(&self) -> &str {
        &self.module
    }

    /// The names of the theorems, without that of the module.
    pub(super) fn short_names(&self) -> &[String] {
        &self.short_names
    }

    /// The modules of the proofs, and then this one.
    pub(super) fn into_modules(self) -> impl Iterator<Item = CoqModule> {
        let (header, body) = (self.header, self.body);
        let own = CoqModule {
            name: self.module,
            text: format!("{header}From Certify Require Sanity.\n{DEFINING_IMPORTS}{body}"),
        };
        self.evidence.into_iter().chain([own])
    }

    pub(super) fn stated_already(&self, outcome: &Outcome, goal: &BoundGoal) -> Option<Theorem> {
        let (_, theorem) = self.stated.iter().find(|(other, _)| other == goal)?;
        Some(Theorem {
            id: outcome.id().into(),
            ..theorem.clone()
        })
    }

    /// States the claim's own bound if Coq can write it, and else the stronger decimal that the
    /// evidence proves.
    pub(super) fn add(
        &mut self,
        outcome: &Outcome,
        goal: &BoundGoal,
        evidence: BoundProof,
    ) -> Theorem {
        let (proved, source) = (
            literal(&evidence.decimal),
            &evidence.modules.last().expect("evidence has a module").name,
        );
        let bound = goal.bound.formula.as_ref().unwrap_or(&proved);
        let weaken = format!("eapply {}; [exact {source}.proved |]", goal.weakening());
        let (imports, proof) = match goal.bound.is_rational {
            _ if *bound == proved => ("", format!("exact {source}.proved.")),
            true => ("From Coq Require Import Lra.\n", format!("{weaken}. lra.")),
            false => (
                "From Interval Require Import Tactic.\n",
                format!("{weaken}. interval with (i_prec 100)."),
            ),
        };
        let imports = format!("From Certify Require {source}.\n{imports}");
        let theorem = self.write(
            outcome,
            &outcome.claim().key,
            &imports,
            goal.proposition(bound),
            &proof,
        );
        self.evidence.extend(evidence.modules);
        self.stated.push((goal.clone(), theorem.clone()));
        theorem
    }

    pub(super) fn refuted_already(&self, outcome: &Outcome, bound: &CoqBound) -> Option<Theorem> {
        let (_, theorem) = self
            .refuted
            .iter()
            .find(|(other, _)| other == bound || bound.above <= other.below)?;
        Some(Theorem {
            id: outcome.id().into(),
            ..theorem.clone()
        })
    }

    pub(super) fn add_counterexample(
        &mut self,
        outcome: &Outcome,
        bound: CoqBound,
        evidence: CounterexampleProof,
    ) -> Theorem {
        let (source, preferred_name) = (
            &evidence.module.name,
            format!("refute_{}", outcome.claim().key),
        );
        let imports = format!("From Certify Require Moves {source}.\n");
        let theorem = self.write(
            outcome,
            &preferred_name,
            &imports,
            evidence.proposition(),
            &format!("exact {source}.proved."),
        );
        self.evidence.push(evidence.module);
        self.refuted.push((bound, theorem.clone()));
        theorem
    }

    fn write(
        &mut self,
        outcome: &Outcome,
        preferred_name: &str,
        imports: &str,
        statement: String,
        proof: &str,
    ) -> Theorem {
        let name = self.names.fresh(preferred_name);
        self.header += imports;
        self.body += &format!(
            "\n{}Theorem {name} : {statement}.\nProof. {proof} Qed.\n\
             About {name}.\nPrint Assumptions {name}.\n",
            comment(&[format!("{}: {}", outcome.id(), outcome.statement())])
        );
        let theorem = Theorem {
            id: outcome.id().into(),
            name: format!("Certify.{}.{name}", self.module),
            statement,
        };
        self.short_names.push(name);
        theorem
    }
}
