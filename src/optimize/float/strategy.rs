//! Strategies in doubles, and families of them that depend on constants.

use super::dual::{Dual, DualPoint};

pub(crate) type FloatPoint = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FloatMove<Number = f64> {
    Go([Number; 2]),
    Ccw(Number),
    Cw(Number),
    Wait(Number),
}

impl<Number> FloatMove<Number> {
    fn numbers(&self) -> &[Number] {
        match self {
            Self::Go(point) => point,
            Self::Ccw(x) | Self::Cw(x) | Self::Wait(x) => std::slice::from_ref(x),
        }
    }

    /// A move of the same kind, whose `i`-th number is `number(i)`.
    fn with<Other>(&self, number: impl Fn(usize) -> Other) -> FloatMove<Other> {
        match self {
            Self::Go(_) => FloatMove::Go([number(0), number(1)]),
            Self::Ccw(_) => FloatMove::Ccw(number(0)),
            Self::Cw(_) => FloatMove::Cw(number(0)),
            Self::Wait(_) => FloatMove::Wait(number(0)),
        }
    }
}

/// Each robot's moves.
pub(crate) type Routes<Number = f64> = Vec<Vec<FloatMove<Number>>>;

/// Strategies that differ only in the numbers inside their moves.
pub(crate) trait Family {
    /// The moves at these constants, or `None` where some number is undefined.
    fn routes(&self, constants: &[f64]) -> Option<Routes>;

    /// The robots that must reach the exit.
    fn leavers(&self) -> &[usize];
}

/// The step of the central differences.
pub(super) const DIFFERENCE_STEP: f64 = 1e-5;

/// The moves at `constants`, in which variable `i` is the constant numbered `tuned[i]`.
pub(super) fn differentiate(
    family: &dyn Family,
    constants: &[f64],
    tuned: &[usize],
) -> Option<Routes<Dual>> {
    let centre = family.routes(constants)?;
    // At the edge of a domain the difference is one-sided.
    let nudged = |index: usize, by: f64| {
        let mut moved = constants.to_vec();
        moved[index] += by;
        match family.routes(&moved) {
            Some(routes) => (routes, by),
            None => (centre.clone(), 0.0),
        }
    };
    let sides: Vec<_> = tuned
        .iter()
        .map(|&index| {
            (
                nudged(index, DIFFERENCE_STEP),
                nudged(index, -DIFFERENCE_STEP),
            )
        })
        .collect();
    let dual = |robot: usize, step: usize, slot: usize| {
        let read = |routes: &Routes| routes[robot][step].numbers()[slot];
        let slopes = sides
            .iter()
            .map(|((above, up), (below, down))| (read(above) - read(below)) / (up - down))
            .enumerate()
            .filter(|(_, slope)| slope.is_normal())
            .collect();
        let value = read(&centre);
        Dual { value, slopes }
    };
    let route = |(robot, moves): (usize, &Vec<FloatMove>)| {
        let steps = moves.iter().enumerate();
        steps
            .map(|(step, kind)| kind.with(|slot| dual(robot, step, slot)))
            .collect()
    };
    Some(centre.iter().enumerate().map(route).collect())
}

impl From<FloatPoint> for DualPoint {
    fn from(point: FloatPoint) -> Self {
        Self(point.map(Dual::constant))
    }
}
