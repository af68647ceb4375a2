//! Isolates all roots: pieces are cut until each holds none, or passes Krawczyk's test.

use super::back_end::BackEnd;
use super::probe::{Found, Probe, corners, exact, hint, midpoint, noise, simplest_cut, widest_axis, width};
use super::tree::Tree;
use crate::kernel::certificate::{CoverStep, Evidence, Exact};
use crate::kernel::enclosure::{Interval, Piece, Stop, decimal};
use crate::kernel::rules::cover;
use crate::kernel::rules::root::{self, Roots};
use rug::float::Round;
use rug::{Float, Rational};
use std::collections::{BTreeMap, VecDeque};

/// Past so many pieces that this precision cannot settle, the search gives up.
const MOST_STUCK: usize = 16;

/// What is found out about the roots in a piece.
enum PieceRoots {
    Empty(CoverStep),
    Root(CoverStep, Vec<Interval>),
    Cut {
        may_be_undefined: bool,
    },
    /// The function cannot be told from zero here.
    Stuck,
}

pub(super) fn search<A: BackEnd>(mut probe: Probe<A>, dimension: usize, enough: usize) -> Result<Found<Roots>, Stop> {
    let mut tree = Tree::new(dimension);
    let (mut queue, mut found, mut stuck) = (VecDeque::from([0]), BTreeMap::new(), 0);
    while let Some(cell) = queue.pop_front() {
        if found.len() >= enough || stuck > MOST_STUCK || probe.must_end(&tree) {
            break;
        }
        let (piece, order) = (tree.cells[cell].piece.clone(), probe.order_for(&tree, cell));
        let axis = widest_axis(&piece);
        match assess(&mut probe, &piece, order)? {
            PieceRoots::Empty(step) => tree.cells[cell].step = step,
            PieceRoots::Root(step, root) => {
                tree.cells[cell].step = step;
                found.insert(cell, root);
            }
            PieceRoots::Cut { may_be_undefined } if probe.can_cut(&tree, cell, axis) => {
                if may_be_undefined && let Some(points) = probe.find_undefined(&piece)? {
                    return Ok(probe.undefined(dimension, points));
                }
                // Off the middle, and differently in each pass, so that cuts miss the roots.
                let fraction = Rational::from((51 + probe.effort.digits % 7, 100));
                let at = if may_be_undefined {
                    simplest_cut(&piece[axis])
                } else {
                    width(&piece[axis]) * fraction + &piece[axis].0
                };
                let short = probe.snap(&Float::with_val(probe.precision(), &at), &piece[axis]);
                let is_inside = piece[axis].0 < short && short < piece[axis].1;
                queue.extend(tree.cut(cell, axis, if is_inside && !may_be_undefined { short } else { at }));
            }
            PieceRoots::Cut { .. } | PieceRoots::Stuck => stuck += 1,
        }
    }
    let order = tree.order();
    let open = order.iter().map(|&cell| &tree.cells[cell]).find(|cell| cell.step == CoverStep::Open);
    let doubt = open.map(|cell| root::unsettled(&cell.piece));
    let found = order.iter().filter_map(|cell| found.remove(cell)).collect();
    Ok((Evidence::Roots(tree.into_steps()), Ok(Roots { found, doubt })))
}

fn assess<A: BackEnd>(probe: &mut Probe<A>, piece: &Piece, order: usize) -> Result<PieceRoots, Stop> {
    let middle = cover::middle(piece);
    let mut hints = vec![hint(&middle, 1, false)];
    let slopes = root::jacobian(probe.tape, &probe.tape.spans(piece))?;
    if order > 1 {
        hints.push(hint(&middle, order, false));
    }
    if piece.len() == 1 || slopes.is_none() {
        hints.extend(corners(piece).map(|corner| hint(&corner, 1, slopes.is_none())));
    }
    let (mut may_be_undefined, mut is_at_noise) = (true, false);
    for hint in hints {
        let Some(bounds) = probe.bound(piece, &hint)? else { continue };
        if bounds.on_piece.iter().any(A::excludes_zero) {
            return Ok(PieceRoots::Empty(CoverStep::Taylor(hint)));
        }
        may_be_undefined = false;
        is_at_noise |= bounds
            .on_piece
            .iter()
            .zip(&bounds.at_centre)
            .all(|(all, one)| noise(all).is_finite() && noise(all) <= noise(one) * 4u32);
    }
    if let Some(slopes) = slopes
        && let Some(root) = isolate(probe, piece, &slopes)?
    {
        return Ok(root);
    }
    Ok(if is_at_noise { PieceRoots::Stuck } else { PieceRoots::Cut { may_be_undefined } })
}

fn isolate<A: BackEnd>(probe: &mut Probe<A>, piece: &Piece, slopes: &[Vec<A>]) -> Result<Option<PieceRoots>, Stop> {
    let Some(inverse) = invert(slopes) else { return Ok(None) };
    let contracts = |inverse: &Vec<Vec<Exact>>| {
        root::contraction(slopes, inverse, probe.tape.bits).sub(&A::integer(1, probe.tape.bits)).is_negative()
    };
    let rounded = |digits| inverse.iter().map(|row| row.iter().map(|entry| short(entry, digits)).collect()).collect();
    // Six digits are plenty, unless the matrix is nearly singular.
    let Some(inverse) = [6, probe.effort.digits + 5].into_iter().filter_map(rounded).find(contracts) else {
        return Ok(None);
    };
    let Some(guess) = newton(probe, piece)? else { return Ok(None) };
    let centre: Vec<Rational> = guess.iter().zip(piece).map(|(x, range)| probe.snap(x, range)).collect();
    // A root on the boundary passes only if it is hit exactly.
    let nearby = decimal::power_of_ten(-(probe.effort.digits as i32));
    let on_boundary = centre.iter().zip(piece).map(|(x, (lo, hi))| {
        [lo, hi].into_iter().find(|&end| Rational::from(end - x).abs() < nearby).unwrap_or(x).clone()
    });
    for centre in [exact(&centre), exact(&on_boundary.collect::<Vec<_>>())] {
        if let Some(root) = root::krawczyk(probe.tape, probe.terms, piece, &centre, &inverse)? {
            return Ok(Some(PieceRoots::Root(CoverStep::Newton { centre, inverse }, root)));
        }
    }
    Ok(None)
}

fn short(value: &Float, digits: u32) -> Option<Exact> {
    let text = decimal::rounded(&value.clone().abs(), digits, Round::Nearest);
    let is_tame = value.get_exp().is_none_or(|exponent| exponent.abs() < 30_000);
    let size = decimal::parse(&text, text.len()).ok().filter(|_| is_tame)?.value();
    Some(Exact(if value.is_sign_negative() { -size } else { size }))
}

/// Newton's method from the middle of the piece, kept inside it. `None` if it does not settle: a
/// smaller piece does better than a poor centre.
fn newton<A: BackEnd>(probe: &mut Probe<A>, piece: &Piece) -> Result<Option<Vec<Float>>, Stop> {
    let (tape, bits) = (probe.tape, probe.precision());
    let mut point: Vec<Float> = cover::middle(piece).iter().map(|x| Float::with_val(bits, x)).collect();
    for _ in 0..bits.ilog2() + 6 {
        probe.effort.spend(tape, piece.len());
        let variables: Vec<A> = point.iter().map(|x| A::from_interval(&Interval::point(x.clone()))).collect();
        let Some(inverse) = root::jacobian(tape, &variables)?.and_then(|slopes| invert(&slopes)) else {
            return Ok(None);
        };
        let expansion = tape.evaluate(&variables)?;
        let values: Vec<A> = (0..piece.len()).map(|output| tape.output(&expansion, output, 0)).collect();
        let before = point.clone();
        for ((x, row), (lo, hi)) in point.iter_mut().zip(&inverse).zip(piece) {
            row.iter().zip(&values).for_each(|(entry, value)| *x -= midpoint(value) * entry);
            if !x.is_finite() {
                return Ok(None);
            }
            x.clamp_mut(lo, hi);
        }
        let has_settled = point.iter().zip(before).all(|(x, old)| (old - x).abs() <= x.clone() >> (bits - 4));
        if has_settled || !values.iter().any(A::excludes_zero) {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// The rows of an approximate inverse of the matrix with these columns, by Gauss-Jordan elimination.
fn invert<A: BackEnd>(columns: &[Vec<A>]) -> Option<Vec<Vec<Float>>> {
    let (size, bits) = (columns.len(), columns[0][0].bits());
    let row = |i: usize| {
        let identity = (0..size).map(move |j| Float::with_val(bits, u8::from(i == j)));
        columns.iter().map(|column| midpoint(&column[i])).chain(identity).collect()
    };
    let mut rows: Vec<Vec<Float>> = (0..size).map(row).collect();
    for k in 0..size {
        let largest = (k..size).max_by(|&i, &j| rows[i][k].as_abs().total_cmp(&rows[j][k].as_abs()))?;
        rows.swap(k, largest);
        let pivot: Vec<Float> = rows[k].iter().map(|entry| entry.clone() / &rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        rows[k] = pivot;
    }
    let inverse: Vec<Vec<Float>> = rows.into_iter().map(|mut row| row.split_off(size)).collect();
    inverse.iter().flatten().all(Float::is_finite).then_some(inverse)
}
