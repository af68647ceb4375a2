//! The paper that the bundled claims are about, and the best bounds found in print.

use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Paper {
    pub(crate) title: String,
    pub(crate) citation: String,
    /// The problem, for a newcomer.
    pub(crate) model: String,
}

#[derive(Deserialize)]
pub(crate) struct Quote {
    pub(crate) value: String,
    pub(crate) credit: String,
}

#[derive(Deserialize)]
pub(crate) struct Best {
    pub(crate) servants: usize,
    pub(crate) lower: Option<Quote>,
    pub(crate) upper: Option<Quote>,
}

#[derive(Deserialize)]
pub(crate) struct Literature {
    pub(crate) paper: Paper,
    pub(crate) best: Vec<Best>,
}

impl Literature {
    pub(crate) fn bundled() -> Self {
        toml::from_str(include_str!("../../proofs/published/bounds.toml")).expect("the bundled literature is valid")
    }
}
