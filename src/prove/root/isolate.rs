//! Settles one box by Taylor forms, by Krawczyk's test, or by the step `tie` at a multiple root.

use crate::kernel::certificate::{CoverStep, Exact, TieHint};
use crate::kernel::enclosure::{Interval, Stop, Subbox, decimal};
use crate::kernel::rules::{cover, root, tie};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::{Probe, corners, exact, hint, midpoint, noise, tie_orders};
use crate::prove::simple::{short, simplest_points};
use rug::{Float, Rational};

/// A simple root is isolated within about this many cuts, so only after those is a multiple one
/// looked for.
const CUTS_BEFORE_TIES: usize = 5;

/// The step that shows a root, and an enclosure of the root.
type ShownRoot = (CoverStep, Vec<Interval>);

/// What is found out about the roots in a box.
pub(super) enum SubboxRoots {
    Empty(CoverStep),
    Root(CoverStep, Vec<Interval>),
    Cut {
        may_be_undefined: bool,
    },
    /// The function cannot be told from zero here.
    Stuck,
}

/// `order` is that of the Taylor forms, and `depth` the number of cuts that made the box.
pub(super) fn assess<A: BackEnd>(
    probe: &mut Probe<A>,
    subbox: &Subbox,
    order: usize,
    depth: usize,
) -> Result<SubboxRoots, Stop> {
    let middle = cover::middle(subbox);
    let mut hints = vec![hint(&middle, 1, false)];
    let slopes = root::jacobian(probe.tape, &probe.tape.spans(subbox))?;
    if order > 1 {
        hints.push(hint(&middle, order, false));
    }
    if subbox.len() == 1 || slopes.is_none() {
        hints.extend(corners(subbox).map(|corner| hint(&corner, 1, slopes.is_none())));
    }
    let (mut may_be_undefined, mut is_at_noise) = (true, false);
    for hint in hints {
        let Some(bounds) = probe.bound(subbox, &hint)? else {
            continue;
        };
        if bounds.on_subbox.iter().any(A::excludes_zero) {
            return Ok(SubboxRoots::Empty(CoverStep::Taylor(hint)));
        }
        may_be_undefined = false;
        is_at_noise |= bounds
            .on_subbox
            .iter()
            .zip(&bounds.at_centre)
            .all(|(all, one)| noise(all).is_finite() && noise(all) <= noise(one) * 4u32);
    }
    let mut shown = slopes
        .map(|slopes| by_krawczyk(probe, subbox, &slopes))
        .transpose()?
        .flatten();
    if shown.is_none()
        && subbox.len() == 1
        && !may_be_undefined
        && (depth >= CUTS_BEFORE_TIES || is_at_noise)
    {
        shown = by_tie(probe, subbox, depth)?;
    }
    Ok(match shown {
        Some((step, root)) => SubboxRoots::Root(step, root),
        None if is_at_noise => SubboxRoots::Stuck,
        None => SubboxRoots::Cut { may_be_undefined },
    })
}

fn by_tie<A: BackEnd>(
    probe: &mut Probe<A>,
    subbox: &Subbox,
    depth: usize,
) -> Result<Option<ShownRoot>, Stop> {
    let tape = probe.tape;
    for point in simplest_points(subbox, probe.context) {
        if tape
            .output(&tape.evaluate(&tape.point(&point))?, 0, 0)
            .excludes_zero()
        {
            continue;
        }
        for hint in tie_orders(depth).map(|order| TieHint {
            at: exact(&point),
            order,
        }) {
            probe.effort.spend(tape, hint.order);
            if tie::is_only_root(probe.kernel_tape, probe.terms, subbox, &hint)? {
                return Ok(Some((
                    CoverStep::Tie(hint),
                    probe.kernel_tape.point(&point),
                )));
            }
        }
    }
    Ok(None)
}

/// Shows that a box has just one root, if it is small enough round a simple one.
pub(super) fn by_newton<A: BackEnd>(
    probe: &mut Probe<A>,
    subbox: &Subbox,
) -> Result<Option<ShownRoot>, Stop> {
    let Some(slopes) = root::jacobian(probe.tape, &probe.tape.spans(subbox))? else {
        return Ok(None);
    };
    by_krawczyk(probe, subbox, &slopes)
}

fn by_krawczyk<A: BackEnd>(
    probe: &mut Probe<A>,
    subbox: &Subbox,
    slopes: &[Vec<A>],
) -> Result<Option<ShownRoot>, Stop> {
    let Some(inverse) = invert(slopes) else {
        return Ok(None);
    };
    let contracts = |inverse: &Vec<Vec<Exact>>| {
        root::contraction(slopes, inverse, probe.tape.bits)
            .sub(&A::integer(1, probe.tape.bits))
            .is_negative()
    };
    let rounded = |digits| {
        inverse
            .iter()
            .map(|row| row.iter().map(|entry| short(entry, digits)).collect())
            .collect()
    };
    // Six digits are plenty, unless the matrix is nearly singular.
    let Some(inverse) = [6, probe.effort.digits + 5]
        .into_iter()
        .filter_map(rounded)
        .find(contracts)
    else {
        return Ok(None);
    };
    let Some(guess) = newton(probe, &cover::middle(subbox), subbox, 1)? else {
        return Ok(None);
    };
    let centre: Vec<Rational> = guess
        .iter()
        .zip(subbox)
        .map(|(x, range)| probe.snap(x, range))
        .collect();
    // A root on the boundary passes only if it is hit exactly.
    let nearby = decimal::power_of_ten(-(probe.effort.digits as i32));
    let on_boundary = centre.iter().zip(subbox).map(|(x, (lo, hi))| {
        [lo, hi]
            .into_iter()
            .find(|&end| Rational::from(end - x).abs() < nearby)
            .unwrap_or(x)
            .clone()
    });
    for centre in [exact(&centre), exact(&on_boundary.collect::<Vec<_>>())] {
        if let Some(root) = root::krawczyk(probe.tape, probe.terms, subbox, &centre, &inverse)? {
            return Ok(Some((CoverStep::Newton { centre, inverse }, root)));
        }
    }
    Ok(None)
}

/// Newton's method, kept inside a box. `None` if it does not settle: a smaller box does better than
/// a poor centre. `patience` multiplies the steps that a good start needs.
pub(super) fn newton<A: BackEnd>(
    probe: &mut Probe<A>,
    start: &[Rational],
    subbox: &Subbox,
    patience: u32,
) -> Result<Option<Vec<Float>>, Stop> {
    let (tape, bits) = (probe.tape, probe.precision());
    let mut point: Vec<Float> = start.iter().map(|x| Float::with_val(bits, x)).collect();
    for _ in 0..(bits.ilog2() + 6) * patience {
        probe.effort.spend(tape, subbox.len());
        let variables: Vec<A> = point
            .iter()
            .map(|x| A::from_interval(&Interval::point(x.clone())))
            .collect();
        let Some(inverse) = root::jacobian(tape, &variables)?.and_then(|slopes| invert(&slopes))
        else {
            return Ok(None);
        };
        let expansion = tape.evaluate(&variables)?;
        let values: Vec<A> = (0..subbox.len())
            .map(|output| tape.output(&expansion, output, 0))
            .collect();
        let before = point.clone();
        for ((x, row), (lo, hi)) in point.iter_mut().zip(&inverse).zip(subbox) {
            row.iter()
                .zip(&values)
                .for_each(|(entry, value)| *x -= midpoint(value) * entry);
            if !x.is_finite() {
                return Ok(None);
            }
            x.clamp_mut(lo, hi);
        }
        let has_settled = point
            .iter()
            .zip(before)
            .all(|(x, old)| (old - x).abs() <= x.clone() >> (bits - 4));
        if has_settled || !values.iter().any(A::excludes_zero) {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// The rows of an approximate inverse of the matrix with these columns, by Gauss-Jordan
/// elimination.
fn invert<A: BackEnd>(columns: &[Vec<A>]) -> Option<Vec<Vec<Float>>> {
    let (size, bits) = (columns.len(), columns[0][0].bits());
    let row = |i: usize| {
        let identity = (0..size).map(move |j| Float::with_val(bits, u8::from(i == j)));
        columns
            .iter()
            .map(|column| midpoint(&column[i]))
            .chain(identity)
            .collect()
    };
    let mut rows: Vec<Vec<Float>> = (0..size).map(row).collect();
    for k in 0..size {
        let largest =
            (k..size).max_by(|&i, &j| rows[i][k].as_abs().total_cmp(&rows[j][k].as_abs()))?;
        rows.swap(k, largest);
        let pivot: Vec<Float> = rows[k]
            .iter()
            .map(|entry| entry.clone() / &rows[k][k])
            .collect();
        for row in &mut rows {
            let factor = row[k].clone();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, above)| *entry -= &factor * above);
        }
        rows[k] = pivot;
    }
    let inverse: Vec<Vec<Float>> = rows
        .into_iter()
        .map(|mut row| row.split_off(size))
        .collect();
    inverse
        .iter()
        .flatten()
        .all(Float::is_finite)
        .then_some(inverse)
}
