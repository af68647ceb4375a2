//! Turns any name into a Coq identifier that hides no other.

use std::collections::{HashMap, HashSet};

const LONGEST_NAME: usize = 60;

/// Coq's keywords, the commands that a reader would search for, and every name that an export
/// relies on.
const RESERVED: &str = "Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Parameter Prop SProp \
    Set Theorem Type Variable Admitted Abort Axioms Conjecture Hypotheses Inline Lemma Parameters \
    Proof Qed Variables admit as at by cofix else end exists exists2 fix for forall fun if in IF \
    is isn let match mod of return struct then using where with ltac lazymatch multimatch R PI \
    sqrt sin cos tan atan asin acos exp ln pow Rabs Rpower Rmax Rmin Rle_ge on_range margin_le \
    margin_lt sweep margin interval lra i_prec i_bisect i_autodiff i_depth distance tangent arcsin \
    arccos larger smaller arcsin_is_asin arccos_is_acos larger_is_Rmax smaller_is_Rmin \
    hyperbolic_sine hyperbolic_cosine hyperbolic_tangent polar_angle hyperbolic_sine_is_sinh \
    hyperbolic_cosine_is_cosh hyperbolic_tangent_is_tanh u1 u2 u3 u4 u5 u6";

/// Hands out identifiers, each once.
pub(crate) struct Identifiers {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Identifiers {
    pub(crate) fn new() -> Self {
        Self {
            taken: RESERVED.split_whitespace().map(String::from).collect(),
            repeats: HashMap::new(),
        }
    }

    /// Keeps these identifiers from being handed out.
    pub(crate) fn reserve<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.taken.extend(names.into_iter().map(String::from));
    }

    /// The nearest free identifier to `preferred_name`.
    pub(crate) fn fresh(&mut self, preferred_name: &str) -> String {
        let plain = preferred_name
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
