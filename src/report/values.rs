//! A claim's margin and its counterexample, as values for users of the library.

use super::digits::ends;
use super::exit::within_a_turn;
use crate::engine::on_own_stack;
use crate::kernel::check::{Outcome, Witness};
use crate::kernel::enclosure::{Arithmetic, Interval};

/// Two decimals with the true value between them, both rounded outward.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    lo: Option<String>,
    hi: Option<String>,
}

impl Enclosure {
    fn to_digits(value: &Interval, significant: u32) -> Self {
        let [lo, hi] = ends(value, significant);
        Self { lo, hi }
    }

    /// With all the digits that its precision gives.
    fn in_full(value: &Interval) -> Self {
        Self::to_digits(value, value.bits() * 3 / 10)
    }

    /// A decimal that is at most the value, if a finite one is known.
    pub fn lo(&self) -> Option<&str> {
        self.lo.as_deref()
    }

    /// A decimal that is at least the value, if a finite one is known.
    pub fn hi(&self) -> Option<&str> {
        self.hi.as_deref()
    }
}

/// Where a refuted inequality fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counterexample {
    /// The variables of a `sup` or an `inf`, each with its value, in the order written.
    Point(Vec<(String, Enclosure)>),
    /// An exit that costs more than the bound.
    #[non_exhaustive]
    Exit {
        /// The robot that finds it.
        finder: String,
        /// The robot that is too late at it.
        leaver: String,
        /// When it is found.
        time: Enclosure,
        /// Where it is on the circle, from 0 to 2 pi.
        angle: Enclosure,
    },
}

impl Outcome {
    /// The amount by which an inequality holds, which is negative if it fails.
    /// Other kinds of claim have none, nor has one whose sides were not enclosed.
    pub fn margin(&self) -> Option<Enclosure> {
        let margin = self.result().margin.as_ref()?;
        Some(Enclosure::to_digits(margin, self.digits() + 3))
    }

    /// The point or the exit that refutes the claim, if a single one does.
    pub fn counterexample(&self) -> Option<Counterexample> {
        let result = self.result();
        Some(
            match result
                .witness
                .as_ref()
                .filter(|_| result.is_counterexample)?
            {
                Witness::Point(point) => Counterexample::Point(
                    point
                        .iter()
                        .map(|(name, x)| (name.clone(), Enclosure::in_full(x)))
                        .collect(),
                ),
                Witness::Exit {
                    finder,
                    leaver,
                    time,
                    angle,
                } => Counterexample::Exit {
                    finder: self.robot_name(*finder).into(),
                    leaver: self.robot_name(*leaver).into(),
                    time: Enclosure::in_full(time),
                    // On the caller's thread, MPFR's cache of pi would never be freed.
                    angle: Enclosure::in_full(&on_own_stack(|| within_a_turn(angle))),
                },
            },
        )
    }
}
