//! Exact comparisons of printed enclosures, and shorthands.

mod program;
mod replay;
mod source;

pub use program::{Folder, Run, names_in, run_in, run_verifier, separate_verifier};
pub use replay::{BLUR, replay, replay_with_bits};
pub use source::SourceFile;

use certify::{Checked, Options, Outcome};
use rug::{Float, Rational};
use std::path::{Path, PathBuf};

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// Precise enough that no two decimals of these tests are confused.
pub fn number(text: &str) -> Float {
    Float::with_val(1000, Float::parse(text).unwrap())
}

pub fn fraction(numerator: i64, denominator: i64) -> Float {
    Float::with_val(1000, Rational::from((numerator, denominator)))
}

pub fn ends(outcome: &Outcome) -> (Float, Float) {
    (
        number(&outcome.lo().unwrap_or("-inf".into())),
        number(&outcome.hi().unwrap_or("inf".into())),
    )
}

/// Whether the enclosure is finite, and comes within `slack` of `value`.
pub fn holds(outcome: &Outcome, value: &Float, slack: f64) -> bool {
    is_enclosed(outcome) && admits(outcome, value, slack)
}

/// As [`holds`], but an outcome that shows nothing passes too.
pub fn admits(outcome: &Outcome, value: &Float, slack: f64) -> bool {
    let (lo, hi) = ends(outcome);
    lo - slack <= *value && *value <= hi + slack
}

pub fn is_enclosed(outcome: &Outcome) -> bool {
    outcome.lo().is_some() && outcome.hi().is_some()
}

pub fn has_digits(outcome: &Outcome, digits: u32) -> bool {
    let (lo, hi) = ends(outcome);
    is_enclosed(outcome) && hi - &lo <= number(&format!("1e-{digits}")) * lo.abs().max(&number("1"))
}

pub fn check(text: &str) -> Checked {
    certify::check("file", text, &Options::default()).unwrap()
}

/// The outcome of one claim, under the given tables.
pub fn decide(tables: &str, claim: &str) -> Outcome {
    let quoted = if claim.starts_with('{') {
        claim.to_owned()
    } else {
        format!("\"{claim}\"")
    };
    check(&format!("{tables}\n[claims]\nbound = {quoted}\n")).claims()[0].clone()
}

pub fn robots(paths: &[&[&str]]) -> String {
    let name = |index| {
        if index == 0 {
            "queen".to_owned()
        } else {
            format!("s{index}")
        }
    };
    paths
        .iter()
        .enumerate()
        .fold("[robots]\n".to_owned(), |all, (i, moves)| {
            format!("{all}{} = {moves:?}\n", name(i))
        })
}

/// A short curve: the queen keeps the cost of servant 1's exits constant, up to `end`.
pub fn curve(end: &str) -> String {
    let preserve = format!("preserve s1 ccw until {end}");
    robots(&[
        &["go (0.1, 0.3)", "wait until 1", &preserve],
        &["go C(-1)", "ccw pi + 1"],
        &["go C(-1)", "cw pi - 1"],
    ])
}
