//! Names for modules, which are also the names of files and of targets in a Makefile.

use super::library;
use super::module::INDEX;
use std::collections::HashSet;

/// With a number and a suffix, a name must still fit in a file name.
const LONGEST: usize = 60;

/// Coq's keywords that start with a capital, and the libraries whose names a module must not hide.
const RESERVED: &str = "Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Parameter Prop \
    SProp Set Theorem Type Variable Inline Import Export Certify Coq Interval Coquelicot Flocq \
    Bignums";

/// Hands out names of ASCII letters, digits and `_`, which differ even where a file system ignores
/// case.
pub(super) struct ModuleNames {
    taken: HashSet<String>,
}

impl ModuleNames {
    pub(super) fn new() -> Self {
        Self {
            taken: RESERVED
                .split_whitespace()
                .chain(library::names())
                .chain([INDEX])
                .map(str::to_lowercase)
                .collect(),
        }
    }

    /// `lower-1` becomes `Lower_1`.
    pub(super) fn fresh(&mut self, preferred_name: &str) -> String {
        let plain = preferred_name
            .chars()
            .take(LONGEST)
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
        let mut stem: String = plain.collect();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert_str(0, "File_");
        }
        stem[..1].make_ascii_uppercase();
        let (mut name, mut copy) = (stem.clone(), 1);
        while !self.taken.insert(name.to_lowercase()) {
            copy += 1;
            name = format!("{stem}_{copy}");
        }
        name
    }
}
