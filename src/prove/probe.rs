//! What the searches for suprema and for roots share: effort, Taylor hints, cuts and undefined
//! points.

use super::back_end::BackEnd;
use super::context::SearchContext;
use super::tree::CoverTree;
use crate::kernel::certificate::{Evidence, Exact, TaylorHint};
use crate::kernel::enclosure::{
    Arithmetic, Deadline, Interval, Stop, Subbox, Tape, TaylorBounds, Terms, decimal,
};
use crate::kernel::enclosure::{count_monomials, taylor_model_bytes};
use crate::kernel::limits;
use crate::kernel::parallel::{self, Grain};
use crate::kernel::rules::{cover, domain};
use rug::{Float, Rational};

/// Doubles are enough for this many digits.
pub(super) const FAST_DIGITS: u32 = 12;

/// More cells would outgrow a certificate, and more ranges in them the memory.
const MOST_CELLS: usize = 200_000;
const MOST_RANGES: usize = 2_000_000;
/// Of a box in many variables, only this many corners are tried.
const MOST_CORNERS: usize = 64;
/// About this many interval operations take a microsecond.
const OPERATIONS_IN_A_MICROSECOND: usize = 10;

/// An exact substitution takes about as long as an expansion of this order.
const EXACT_ORDER: usize = 12;

/// The two points that show a pole are this many cuts closer than the corners of its box.
const POLE_CUTS: usize = 40;

/// How hard one pass tries.
#[derive(Clone, Debug)]
pub(super) struct Effort {
    /// The digits to aim for.
    pub(super) digits: u32,
    /// Roughly the interval operations that are left.
    pub(super) work: usize,
    /// Searches end here, leaving the rest of the time to use what they found.
    pub(super) deadline: Deadline,
    /// Or here, if they work in the kernel's own arithmetic, so that the replay takes less time
    /// than they do.
    pub(super) late_deadline: Deadline,
    /// Whether an enclosure must have the digits even where that takes long, and no verdict needs
    /// them.
    pub(super) insists: bool,
    /// Why a search was cut short, if one was. More precision will not help then.
    pub(super) shortage: Option<Shortage>,
}

/// What a search ran out of.
#[derive(Clone, Debug)]
pub(super) enum Shortage {
    /// The work that is allowed for a guess at a higher precision. That is nothing to tell the
    /// user.
    Work,
    /// Progress, after the claims that name its thresholds were decided.
    Stalled,
    /// A limit that the user can do something about, with the advice.
    Limit(String),
}

impl Shortage {
    pub(super) fn of(stop: &Stop) -> Self {
        Self::Limit(stop.reason().into())
    }

    pub(super) fn advice(self) -> Option<String> {
        match self {
            Self::Work => None,
            Self::Stalled => Some(
                "the enclosure narrows too slowly; to insist, ask for more than 12 --digits".into(),
            ),
            Self::Limit(advice) => Some(advice),
        }
    }
}

impl Effort {
    /// With no limit but the deadline.
    pub(super) fn new(digits: u32, deadline: Deadline) -> Self {
        Self {
            digits,
            work: usize::MAX,
            deadline,
            late_deadline: deadline,
            insists: true,
            shortage: None,
        }
    }

    pub(super) fn spend_microseconds(&mut self, microseconds: usize) {
        self.work = self
            .work
            .saturating_sub(microseconds * OPERATIONS_IN_A_MICROSECOND);
    }

    pub(super) fn spend<A: BackEnd>(&mut self, tape: &Tape<A>, order: usize) {
        let cost = tape.steps.len() * (order + 2) * (order + 2) * (1 + tape.bits as usize / 256);
        self.work = self.work.saturating_sub(cost);
    }

    pub(super) fn has_run_out(&mut self, may_run_late: bool) -> bool {
        let shortage = match if may_run_late {
            self.late_deadline
        } else {
            self.deadline
        }
        .check()
        {
            Err(stop) => Shortage::of(&stop),
            Ok(()) if self.work == 0 => Shortage::Work,
            Ok(()) => return false,
        };
        self.shortage = Some(shortage);
        true
    }
}

/// Evidence, and what the kernel is expected to make of it.
pub(super) type Found<T> = (Evidence, Result<T, Stop>);

pub(super) struct Probe<'a, A> {
    pub(super) tape: &'a Tape<A>,
    /// The same tape, for the rules that the search applies just as the kernel will.
    pub(super) kernel_tape: &'a Tape<Interval>,
    pub(super) context: &'a SearchContext,
    pub(super) terms: &'a mut Terms,
    pub(super) effort: &'a mut Effort,
}

pub(super) fn exact(point: &[Rational]) -> Vec<Exact> {
    point.iter().cloned().map(Exact).collect()
}

pub(super) fn hint(centre: &[Rational], order: usize, is_exact: bool) -> TaylorHint {
    TaylorHint {
        centre: exact(centre),
        order,
        exact: is_exact,
    }
}

pub(super) fn midpoint(value: &impl Arithmetic) -> Float {
    value.to_interval().midpoint()
}

pub(super) fn width((lo, hi): &(Rational, Rational)) -> Rational {
    (hi - lo).into()
}

pub(super) fn widest_axis(subbox: &Subbox) -> usize {
    (0..subbox.len())
        .rev()
        .max_by_key(|&axis| width(&subbox[axis]))
        .unwrap_or(0)
}

pub(super) fn corners(subbox: &Subbox) -> impl Iterator<Item = Vec<Rational>> {
    (0..MOST_CORNERS.min(1 << subbox.len())).map(move |corner| {
        let ends = subbox.iter().enumerate();
        ends.map(|(axis, (lo, hi))| {
            if corner >> axis & 1 == 0 {
                lo.clone()
            } else {
                hi.clone()
            }
        })
        .collect()
    })
}

/// The Taylor orders to try at an equality case in a box of this depth. Few cases need the highest.
pub(super) fn tie_orders(depth: usize) -> [usize; 2] {
    [
        1,
        if depth % 4 == 3 && depth > 4 {
            limits::TIE_ORDER
        } else {
            12
        },
    ]
}

/// The highest degree up to `wanted` at which a tape's Taylor models surely fit in their memory.
pub(super) fn affordable_degree(
    tape: &Tape<Interval>,
    variables: usize,
    wanted: usize,
) -> Option<usize> {
    let bytes = |degree| {
        tape.steps.len() * taylor_model_bytes(count_monomials(variables, degree), tape.bits)
    };
    (1..=wanted)
        .rev()
        .find(|&degree| bytes(degree) <= limits::TAYLOR_MODEL_BYTES)
}

/// The results in order. One item is not worth waking a thread for.
pub(super) fn in_parallel<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> U + Sync + Send,
) -> Vec<U> {
    match items.len() {
        ..2 => items.iter().map(work).collect(),
        count => parallel::map(
            items,
            Grain::AtLeast(count / limits::SUBBOXES_AT_ONCE),
            work,
        ),
    }
}

impl<A: BackEnd> Probe<'_, A> {
    /// The bits of the arithmetic, which may be fewer than the kernel's.
    pub(super) fn precision(&self) -> u32 {
        A::integer(0, self.tape.bits).bits()
    }

    pub(super) fn bound(
        &mut self,
        subbox: &Subbox,
        hint: &TaylorHint,
    ) -> Result<Option<TaylorBounds<A>>, Stop> {
        self.effort
            .spend(self.tape, if hint.exact { EXACT_ORDER } else { hint.order });
        Ok(cover::bound(self.tape, self.terms, subbox, hint)?.ok())
    }

    pub(super) fn order_for(&self, tree: &CoverTree, cell: usize) -> usize {
        // In several variables the forms are of second order at best.
        if tree.cells[cell].subbox.len() > 1 {
            return 1;
        }
        (3 + tree.crowding(cell) / 3)
            .min(self.effort.digits as usize + 4)
            .min(limits::TAYLOR_ORDER)
    }

    pub(super) fn must_end(&mut self, tree: &CoverTree, may_run_late: bool) -> bool {
        let most_cells = MOST_CELLS.min(MOST_RANGES / tree.dimension);
        if tree.cells.len() > most_cells || tree.bytes > limits::CERTIFICATE_BYTES / 4 * 3 {
            let advice = "a search needs more boxes than a certificate holds; lower --digits or \
                          narrow the ranges";
            self.effort.shortage = Some(Shortage::Limit(advice.into()));
            return true;
        }
        self.effort.has_run_out(may_run_late)
    }

    /// Whether the arithmetic can still tell the two halves apart, across an axis or else across
    /// the widest.
    pub(super) fn can_cut(&self, tree: &CoverTree, cell: usize, axis: Option<usize>) -> bool {
        let cell = &tree.cells[cell];
        let axis = axis.unwrap_or_else(|| widest_axis(&cell.subbox));
        cell.depth < limits::CUT_DEPTH && width(&cell.subbox[axis]) << (self.precision() - 3) > 1
    }

    /// A short decimal near `value`, inside the range.
    pub(super) fn snap(&self, value: &Float, (lo, hi): &(Rational, Rational)) -> Rational {
        let scale = decimal::power_of_ten(self.effort.digits as i32 + 5);
        let tame = value.clone().clamp(&0, &1) * Float::with_val(value.prec() + 32, &scale);
        let units = Float::to_integer(&tame).unwrap_or_default();
        (units / scale).clamp(lo, hi)
    }

    /// Points that show the tape to be undefined somewhere on the box, if there are such.
    pub(super) fn find_undefined(
        &mut self,
        subbox: &Subbox,
    ) -> Result<Option<Vec<Vec<Exact>>>, Stop> {
        let mut first: Option<(Vec<Rational>, Vec<_>)> = None;
        for point in corners(subbox).chain([cover::middle(subbox)]) {
            self.effort.spend(self.tape, EXACT_ORDER);
            let values = self.tape.evaluate_exactly(&point, self.terms)?;
            if values
                .out_of_domain
                .is_some_and(|outside| outside.is_certain)
            {
                return Ok(Some(vec![exact(&point)]));
            }
            let signs = domain::divisor_signs(self.tape, &values);
            let (start, start_signs) = first.get_or_insert_with(|| (point.clone(), signs.clone()));
            if let Some(divisor) = domain::changed_sign(start_signs, &signs) {
                let sides = domain::close_in(
                    self.tape,
                    [start.clone(), point],
                    divisor,
                    start_signs[divisor],
                    POLE_CUTS,
                )?;
                return Ok(Some(sides.iter().map(|side| exact(side)).collect()));
            }
        }
        Ok(None)
    }

    pub(super) fn undefined<T>(self, dimension: usize, points: Vec<Vec<Exact>>) -> Found<T> {
        let stop = domain::undefined(self.tape, self.terms, dimension, &points);
        (Evidence::Undefined(points), Err(stop))
    }
}

/// The width of an enclosure: at a point, the rounding noise.
pub(super) fn noise(value: &impl Arithmetic) -> Float {
    Interval::width(&value.to_interval())
}
