//! The library of Coq proofs, which travels inside the program.
//!
//! `Problem.v` defines the problem, and is all that a reader of a bound must trust. A reader of a
//! counterexample must also trust `Moves.v`, which says what the moves of a claim file mean.
//! `Sanity.v` shows that the definitions behave as one expects.
//!
//! The other files lead up to three results. `UpperBound.v` proves that routes which pass its
//! checks achieve a bound. `LowerBound.v` proves that a tree which passes its checks gives a lower
//! bound, by way of the `Insertion` files. `Counterexample.v` has the lemmas that follow a robot
//! from move to move, and `Follow.v` the tactics that apply them.
//!
//! A project gets only the files that its modules require.

use crate::coq::formalize::module::CoqModule;

macro_rules! library {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!($name, ".v")))),*]
    };
}

/// Each requires only those before it.
const LIBRARY: &[(&str, &str)] = library![
    "Problem",
    "Geometry",
    "Sanity",
    "Enclosure",
    // Counterexamples.
    "Moves",
    "Barrier",
    "Crossing",
    "Curve",
    "Course",
    "Counterexample",
    "Follow",
    // Upper bounds.
    "Chord",
    "Route",
    "Cover",
    "UpperBound",
    // Lower bounds.
    "InsertionIntegers",
    "InsertionRoot",
    "InsertionPlane",
    "InsertionRoute",
    "InsertionNode",
    "InsertionConfine",
    "InsertionScript",
    "LowerBound",
];

pub(super) const MAKEFILE: &str = include_str!("Makefile");

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    LIBRARY.iter().map(|(name, _)| *name)
}

/// The modules named in lines that start with `From Certify Require`.
fn required_by(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| line.strip_prefix("From Certify Require "))
        .flat_map(|list| list.split([' ', '.']))
}

/// What these modules require of the library, directly or not, in the library's order.
pub(super) fn needed_by(modules: &[CoqModule]) -> Vec<CoqModule> {
    let mut wanted: Vec<&str> = modules
        .iter()
        .flat_map(|module| required_by(&module.text))
        .collect();
    let mut needed = Vec::new();
    for &(name, text) in LIBRARY.iter().rev() {
        if wanted.contains(&name) {
            wanted.extend(required_by(text));
            needed.push(CoqModule {
                name: name.into(),
                text: text.into(),
            });
        }
    }
    needed.reverse();
    needed
}
