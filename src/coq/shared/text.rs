//! Keeps text from a claim file inert in Coq: as a comment, or as a fresh identifier.

use crate::input::wrap;
use crate::kernel::verifier::inert;
use std::collections::{HashMap, HashSet};

const LONGEST_NAME: usize = 60;

/// Coq's keywords, the commands that a reader would search for, and every name that an export relies on.
const RESERVED: &str = "Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type \
    Variable Admitted Abort Axioms Conjecture Hypotheses Inline Lemma Parameters Proof Qed Variables admit as at by \
    cofix else end exists exists2 fix for forall fun if in IF is isn let match mod of return struct then using where \
    with ltac lazymatch multimatch R PI sqrt sin cos tan atan asin acos exp ln pow Rabs Rpower Rmax Rmin Rle_ge \
    on_range margin_le margin_lt sweep margin interval lra i_prec i_bisect i_autodiff i_depth \
    distance tangent arcsin arccos larger smaller arcsin_is_asin arccos_is_acos larger_is_Rmax smaller_is_Rmin \
    hyperbolic_sine hyperbolic_cosine hyperbolic_tangent polar_angle \
    hyperbolic_sine_is_sinh hyperbolic_cosine_is_cosh hyperbolic_tangent_is_tanh \
    u1 u2 u3 u4 u5 u6";

/// A comment that holds these paragraphs, wrapped. One that starts with spaces keeps its indent.
pub(in crate::coq) fn comment<S: AsRef<str>>(paragraphs: &[S]) -> String {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        // Coq nests comments, and looks for strings inside them.
        let safe = inert(paragraph.as_ref())
            .replace('"', "'")
            .replace("(*", "( *")
            .replace("*)", "* )");
        let words = safe.trim_start_matches(' ');
        let wrapped = wrap::paragraph(
            words,
            safe.len() - words.len(),
            if words.starts_with("- ") { 2 } else { 0 },
        );
        lines.push(if wrapped.is_empty() {
            vec![String::new()]
        } else {
            wrapped
        });
    }
    let lines: Vec<String> = lines
        .iter()
        .flatten()
        .map(|line| format!("   {line}").trim_end().to_owned())
        .collect();
    format!("(* {} *)\n", lines.join("\n").trim_start())
}

/// Hands out identifiers, each once.
pub(in crate::coq) struct Names {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Names {
    pub(in crate::coq) fn new() -> Self {
        Self {
            taken: RESERVED.split_whitespace().map(String::from).collect(),
            repeats: HashMap::new(),
        }
    }

    /// The nearest free identifier to `wish`.
    pub(in crate::coq) fn fresh(&mut self, wish: &str) -> String {
        let plain = wish
            .chars()
            .take(LONGEST_NAME)
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
        let mut stem: String = plain.collect();
        // Hypotheses are called H, H0 or H_alpha.
        let is_hypothesis = stem
            .strip_prefix('H')
            .is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
        if is_hypothesis || !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'x');
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let count = self
                .repeats
                .entry(stem.clone())
                .and_modify(|count| *count += 1)
                .or_insert(1);
            name = if *count == 1 {
                format!("{stem}'")
            } else {
                format!("{stem}'{count}")
            };
        }
        name
    }
}
