//! Searches on the unit cube: how a rule asks for one, and the way back to the user's coordinates.

use super::maximum::Maximum;
use super::root::Roots;
use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, Numbers, Stop, Tape, Term, Terms, decimal, spans,
};
use rug::Rational;

/// The significant digits of a point in a message.
pub(super) const MESSAGE_DIGITS: u32 = 10;

/// Functions on a unit cube, ready to be evaluated.
pub(crate) struct CubeTask<'a> {
    /// Names the evidence.
    pub(crate) label: &'a str,
    pub(crate) dimension: usize,
    pub(crate) tape: &'a Tape<Interval>,
    pub(crate) terms: &'a mut Terms,
}

/// For rules that build on the rules for suprema and roots. A `label` names the evidence.
pub(crate) trait Searches: Numbers {
    /// Shows that the one output and the guard are defined on the whole cube, and encloses the
    /// maximum.
    fn maximum(&mut self, label: &str, functions: &CubeFunctions) -> Result<Maximum, Stop>;
    /// Finds the common roots of the outputs. A prover may stop when it has `enough`, and leave a
    /// doubt.
    fn roots(
        &mut self,
        label: &str,
        functions: &CubeFunctions,
        enough: usize,
    ) -> Result<Roots, Stop>;
}

/// Where a supremum or a cost comes within its enclosure.
#[derive(Clone, Debug)]
pub(crate) enum Witness {
    /// Each variable, by its name.
    Point(Vec<(String, Interval)>),
    Exit {
        finder: usize,
        leaver: usize,
        time: Interval,
        angle: Interval,
    },
}

impl Witness {
    /// Whether its coordinates can be written down.
    pub(crate) fn is_finite(&self) -> bool {
        match self {
            Self::Point(point) => point.iter().all(|(_, value)| value.is_bounded()),
            Self::Exit { time, angle, .. } => time.is_bounded() && angle.is_bounded(),
        }
    }
}

/// Encloses the user's coordinates of a box of the unit cube.
pub(super) fn locate(
    functions: &CubeFunctions,
    unit_box: &[Interval],
    numbers: &mut impl Numbers,
) -> Result<Vec<Interval>, Stop> {
    let coordinates: Vec<Term> = functions
        .coordinates
        .iter()
        .map(|&(_, term)| term)
        .collect();
    let tape = Tape::compile(&coordinates, Term::ZERO, numbers)?;
    Ok(tape.all_outputs(&tape.evaluate(unit_box)?, 0))
}

/// Encloses the user's coordinates of a point of the unit cube.
pub(super) fn locate_point(
    functions: &CubeFunctions,
    unit_point: &[Rational],
    numbers: &mut impl Numbers,
) -> Result<Vec<Interval>, Stop> {
    let unit_box: Vec<Interval> = unit_point
        .iter()
        .map(|u| Interval::rational(u, numbers.bits()))
        .collect();
    locate(functions, &unit_box, numbers)
}

/// A point in the user's coordinates, for a message. One that has no finite value, as where its
/// range is undefined, is left out.
pub(super) fn describe(functions: &CubeFunctions, point: &[Interval], digits: u32) -> String {
    let named = functions
        .coordinates
        .iter()
        .zip(point)
        .filter(|(_, value)| value.is_bounded());
    let words = named.map(|((name, _), value)| {
        format!(
            "{name} {} {}",
            if value.is_narrow() { "=" } else { "in" },
            decimal::about(value, digits)
        )
    });
    words.collect::<Vec<_>>().join(", ")
}

/// Says in which search a stop arose, and near which point if it has one.
pub(in crate::kernel) fn explain(
    mut stop: Stop,
    label: &str,
    functions: &CubeFunctions,
    numbers: &mut impl Numbers,
) -> Stop {
    let point = stop
        .take_place()
        .and_then(|subbox| locate(functions, &spans(&subbox, numbers.bits()), numbers).ok());
    match point
        .map(|point| describe(functions, &point, MESSAGE_DIGITS))
        .filter(|words| !words.is_empty())
    {
        Some(point) => stop.within(&format!("{label}, near {point}")),
        None => stop.within(label),
    }
}
