//! Looks for two roots by local search. They refute uniqueness, whatever the rest of the cube
//! holds.

use super::{RootCover, RootSearch, isolate};
use crate::kernel::certificate::CoverStep;
use crate::kernel::enclosure::{Interval, Stop, Subbox, decimal};
use crate::kernel::rules::{cover, tie};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::exact;
use crate::prove::simple::simplest_points;
use crate::sorting::SharedSort;
use rug::Rational;

/// One cell in this many is a start, and at least a few are.
const CELLS_FOR_A_START: usize = 64;
const FEWEST_STARTS: usize = 4;
/// The radii of the boxes that are tried round a root, as powers of ten.
const RADII: [i32; 3] = [-5, -8, -11];

/// A root in a box, with the step that shows it.
struct IsolatedRoot {
    subbox: Subbox,
    step: CoverStep,
    root: Vec<Interval>,
}

impl<A: BackEnd> RootSearch<'_, A> {
    /// A cover that shows two roots, and nothing else.
    pub(super) fn find_two_roots(&mut self) -> Result<Option<RootCover>, Stop> {
        let cells = &self.cover.tree.cells;
        let open: Vec<usize> = self.stuck.iter().chain(&self.queue).copied().collect();
        let stride = open
            .len()
            .div_ceil((cells.len() / CELLS_FOR_A_START).max(FEWEST_STARTS))
            .max(1);
        let starts = self.cover.found.keys().chain(open.iter().step_by(stride));
        let starts: Vec<Subbox> = starts.map(|&cell| cells[cell].subbox.clone()).collect();
        let mut first: Option<IsolatedRoot> = None;
        for start in starts {
            if self.probe.effort.has_run_out(true) {
                break;
            }
            let Some(one) = self.isolate_from(&start)? else {
                continue;
            };
            match &first {
                Some(first) if let Some(cover) = cover_of([first, &one]) => {
                    return Ok(Some(cover));
                }
                Some(_) => {}
                None => first = Some(one),
            }
        }
        Ok(None)
    }

    /// A simple point of the box that is exactly a root, or else a simple root that Newton's method
    /// finds from there.
    fn isolate_from(&mut self, start: &Subbox) -> Result<Option<IsolatedRoot>, Stop> {
        let (tape, cube) = (self.probe.tape, cover::unit_cube(start.len()));
        for point in simplest_points(start, self.probe.context) {
            let may_be_root = !tape
                .all_outputs(&tape.evaluate(&tape.point(&point))?, 0)
                .iter()
                .any(A::excludes_zero);
            if may_be_root
                && tie::is_root(self.modeller.tape, self.probe.terms, start, &exact(&point))?
            {
                let (subbox, root) = (around(&point, RADII[2]), self.modeller.tape.point(&point));
                return Ok(Some(IsolatedRoot {
                    subbox,
                    step: CoverStep::Zero(exact(&point)),
                    root,
                }));
            }
        }
        let Some(guess) = isolate::newton(&mut self.probe, &cover::middle(start), &cube, 4)? else {
            return Ok(None);
        };
        let guess: Vec<Rational> = guess
            .iter()
            .zip(&cube)
            .map(|(x, range)| self.probe.snap(x, range))
            .collect();
        for subbox in RADII.map(|radius| around(&guess, radius)) {
            if let Some((step, root)) = isolate::by_newton(&mut self.probe, &subbox)? {
                return Ok(Some(IsolatedRoot { subbox, step, root }));
            }
        }
        Ok(None)
    }
}

/// The part of the cube within `10^radius` of a point.
fn around(point: &[Rational], radius: i32) -> Subbox {
    let radius = decimal::power_of_ten(radius);
    let range = |x: &Rational| {
        (
            Rational::from(x - &radius).max(0.into()),
            Rational::from(x + &radius).min(1.into()),
        )
    };
    point.iter().map(range).collect()
}

/// Cuts two boxes out of the cube, unless they meet.
fn cover_of(mut isolated: [&IsolatedRoot; 2]) -> Option<RootCover> {
    let dimension = isolated[0].subbox.len();
    let is_below = |lower: &IsolatedRoot, upper: &IsolatedRoot, axis: usize| {
        lower.subbox[axis].1 < upper.subbox[axis].0
    };
    let axis = (0..dimension).find(|&axis| {
        is_below(isolated[0], isolated[1], axis) || is_below(isolated[1], isolated[0], axis)
    })?;
    isolated.shared_sort_by_key(|one| &one.subbox[axis].0);
    let mut cover = RootCover::new(dimension);
    let halves = cover.tree.cut(0, axis, isolated[0].subbox[axis].1.clone());
    for (mut cell, one) in halves.into_iter().zip(isolated) {
        for (axis, (lo, hi)) in one.subbox.iter().enumerate() {
            if cover.tree.cells[cell].subbox[axis].0 < *lo {
                cell = cover.tree.cut(cell, axis, lo.clone())[1];
            }
            if cover.tree.cells[cell].subbox[axis].1 > *hi {
                cell = cover.tree.cut(cell, axis, hi.clone())[0];
            }
        }
        cover.add_root(cell, one.step.clone(), one.root.clone());
    }
    Some(cover)
}
