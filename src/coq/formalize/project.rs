//! The files of the project: the modules that state theorems, their index, and what `make` needs.

use super::bound::{Bound, literal};
use super::counterexample::Counterexample;
use super::goal::Goal;
use super::{Evidence, Module, Omission, library};
use crate::coq::shared::text::{Names, comment};
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::decimal;

/// The module that lists all theorems.
pub(super) const INDEX: &str = "Theorems";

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
    /// The claim's.
    pub(crate) id: String,
    /// Fully qualified.
    pub(crate) name: String,
    pub(crate) statement: String,
}

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) theorems: Vec<Theorem>,
    /// For claims that are left out as refuted.
    pub(crate) counterexamples: Vec<Theorem>,
    /// With the id of each claim.
    pub(crate) left_out: Vec<(String, Omission)>,
    modules: Vec<Module>,
    /// The modules that state theorems, each with the short names of these.
    index: Vec<(String, Vec<String>)>,
}

/// The theorems of one claim file, and their evidence.
pub(super) struct Statements {
    module: String,
    header: String,
    body: String,
    names: Names,
    short_names: Vec<String>,
    stated: Vec<(Goal, Theorem)>,
    refuted: Vec<(Bound, Theorem)>,
    evidence: Vec<Module>,
}

impl Statements {
    pub(super) fn new(module: String, stem: &str, title: Option<&str>) -> Self {
        let mut names = Names::new();
        DEFINITIONS
            .into_iter()
            .for_each(|name| drop(names.fresh(name)));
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

    pub(super) fn stated_already(&self, outcome: &Outcome, goal: &Goal) -> Option<Theorem> {
        let (_, theorem) = self.stated.iter().find(|(other, _)| other == goal)?;
        Some(Theorem {
            id: outcome.id().into(),
            ..theorem.clone()
        })
    }

    /// States the claim's own bound if Coq can write it, and else the stronger decimal that the evidence proves.
    pub(super) fn add(&mut self, outcome: &Outcome, goal: &Goal, evidence: Evidence) -> Theorem {
        let (proved, source) = (
            literal(&evidence.decimal),
            &evidence.modules.last().expect("evidence has a module").name,
        );
        let bound = goal.bound.formula.as_ref().unwrap_or(&proved);
        let weaken = format!("eapply {}; [exact {source}.proved |]", goal.weakening());
        let (imports, proof) = match bound
            .trim_matches(['(', '-', ')'])
            .split('/')
            .all(is_decimal)
        {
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

    pub(super) fn refuted_already(&self, outcome: &Outcome, bound: &Bound) -> Option<Theorem> {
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
        bound: Bound,
        evidence: Counterexample,
    ) -> Theorem {
        let (source, wish) = (
            &evidence.module.name,
            format!("refute_{}", outcome.claim().key),
        );
        let imports = format!("From Certify Require Moves {source}.\n");
        let theorem = self.write(
            outcome,
            &wish,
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
        wish: &str,
        imports: &str,
        statement: String,
        proof: &str,
    ) -> Theorem {
        let name = self.names.fresh(wish);
        self.header += imports;
        self.body += &format!(
            "\n{}Theorem {name} : {statement}.\nProof. {proof} Qed.\nAbout {name}.\nPrint Assumptions {name}.\n",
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

fn is_decimal(text: &str) -> bool {
    decimal::parse(text, text.len()).is_ok()
}

/// These come last, so that no other import hides a definition.
const DEFINING_IMPORTS: &str =
    "From Coq Require Import Reals.\nFrom Certify Require Import Problem.\n";

impl Project {
    pub(super) fn add(&mut self, statements: Statements) {
        let Statements {
            module,
            header,
            body,
            short_names,
            evidence,
            ..
        } = statements;
        if !short_names.is_empty() {
            let text = format!("{header}From Certify Require Sanity.\n{DEFINING_IMPORTS}{body}");
            self.modules.extend(evidence.into_iter().chain([Module {
                name: module.clone(),
                text,
            }]));
            self.index.push((module, short_names));
        }
    }

    fn index(&self) -> Module {
        let mut text = format!(
            "(* Every theorem of this project. *)\n{DEFINING_IMPORTS}Set Printing Width 120.\n"
        );
        for (module, theorems) in &self.index {
            text += &format!("\nFrom Certify Require {module}.\n");
            text.extend(
                theorems
                    .iter()
                    .map(|theorem| format!("Check Certify.{module}.{theorem}.\n")),
            );
        }
        Module {
            name: INDEX.into(),
            text,
        }
    }

    /// The name and the text of each file.
    pub(crate) fn files(&self) -> Vec<(String, String)> {
        let generated = [&self.modules[..], &[self.index()]].concat();
        let modules = library::needed_by(&generated).into_iter().chain(generated);
        let mut files: Vec<(String, String)> = modules
            .map(|module| (module.name + ".v", module.text))
            .collect();
        let listing: String = files.iter().map(|(name, _)| format!("{name}\n")).collect();
        files.push(("_CoqProject".into(), format!("-Q . Certify\n{listing}")));
        files.push(("Makefile".into(), library::MAKEFILE.into()));
        files
    }
}
