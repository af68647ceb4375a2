//! The arithmetics that searches run in: doubles where they are enough, and else the kernel's.
//!
//! A search is generic over a [`BackEnd`]. [`Fast`] is `inari`'s intervals of doubles where the
//! processor supports them, and otherwise the kernel's `Interval`. [`fast`] converts a tape to it.
//!
//! The doubles only predict what the kernel will find, so an error in them cannot change a verdict.
//! But they follow the kernel's conventions, so that the prover seldom offers a step that then
//! fails.

#[cfg(test)]
mod tests;

use crate::kernel::enclosure::{
    Arithmetic, Instruction, Interval, Operation, Spline, SplinePiece, Tape,
};

// `Fast` is the arithmetic of the first pass. Certificates are the same, byte for byte, between
// builds with the same `BACK_END`.
cfg_select! {
    any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")) => {
        mod double;
        pub(super) type Fast = double::Double;
        pub(crate) const BACK_END: &str = "inari";
    }
    _ => {
        pub(super) type Fast = Interval;
        pub(crate) const BACK_END: &str = "rug";
    }
}

pub(super) trait BackEnd: Arithmetic + Send + Sync {
    fn from_interval(interval: &Interval) -> Self;
}

impl BackEnd for Interval {
    fn from_interval(interval: &Interval) -> Self {
        interval.clone()
    }
}

/// The same tape in the fast arithmetic.
pub(super) fn fast(tape: &Tape<Interval>) -> Tape<Fast> {
    let step = |step: &Instruction<Interval>| {
        let operation = match step.operation {
            Operation::Variable(index) => Operation::Variable(index),
            Operation::Sum(ref offset, ref parts) => {
                let parts = parts
                    .iter()
                    .map(|(x, weight)| (*x, weight.as_ref().map(Fast::from_interval)));
                Operation::Sum(Fast::from_interval(offset), parts.collect())
            }
            Operation::Apply {
                function,
                x,
                y,
                ref chain,
            } => Operation::Apply {
                function,
                x,
                y,
                chain: chain.clone(),
            },
        };
        Instruction {
            operation,
            term: step.term,
            degree: step.degree,
            is_required: step.is_required,
        }
    };
    let piece = |piece: &SplinePiece<Interval>| SplinePiece {
        from: Fast::from_interval(&piece.from),
        length: Fast::from_interval(&piece.length),
        coefficients: piece.coefficients.iter().map(Fast::from_interval).collect(),
    };
    Tape {
        steps: tape.steps.iter().map(step).collect(),
        outputs: tape.outputs.clone(),
        splines: tape
            .splines
            .iter()
            .map(|(&id, spline)| (id, Spline(spline.0.iter().map(piece).collect())))
            .collect(),
        bits: tape.bits,
        deadline: tape.deadline,
    }
}
