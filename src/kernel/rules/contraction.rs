//! The rules that narrow a box to a part that holds all its roots. Both show the tape to be defined
//! on the whole box.

use crate::kernel::certificate::{CombineHint, Exact};
use crate::kernel::enclosure::{
    Arithmetic, Function, Interval, Operation, Stop, Subbox, Tape, TaylorModelled,
};
use crate::kernel::enclosure::{TaylorModeller, free_axes, middle_and_radius, rejected};
use crate::kernel::limits;
use rug::Rational;

/// Where the roots in a box are.
pub(crate) enum Confined<A> {
    Nowhere,
    /// A range for each axis.
    Within(Vec<A>),
    /// The tape was not shown to be defined.
    Unknown,
}

impl Confined<Interval> {
    /// Whether all roots in the box are shown to lie in `part`. With `None`, that there are none.
    pub(super) fn is_inside(&self, part: Option<&Subbox>, subbox: &Subbox) -> bool {
        let is_within = |(range, ((lo, hi), (subbox_lo, subbox_hi))): (
            &Interval,
            (&(Rational, Rational), &(_, _)),
        )| {
            (lo == subbox_lo || range.lo() >= lo) && (hi == subbox_hi || range.hi() <= hi)
        };
        match (self, part) {
            (Self::Nowhere, _) => true,
            (Self::Within(ranges), Some(part)) => {
                ranges.iter().zip(part.iter().zip(subbox)).all(is_within)
            }
            _ => false,
        }
    }
}

/// Cuts a range down to the values that `other` has too. `None` if there are none.
fn restrict<A: Arithmetic>(range: &mut A, other: &A) -> Option<()> {
    (!range.sub(other).excludes_zero()).then(|| *range = range.meet(other))
}

/// Propagation: in each round, the steps are enclosed, the outputs set to zero, and each operation
/// undone.
pub(crate) fn propagate<A: Arithmetic>(
    tape: &Tape<A>,
    mut ranges: Vec<A>,
    rounds: usize,
) -> Result<Confined<A>, Stop> {
    if !(1..=limits::PROPAGATION_ROUNDS).contains(&rounds) {
        return rejected("the rounds of a propagation are out of range");
    }
    for _ in 0..rounds {
        let forward = tape.evaluate(&ranges)?;
        if forward.out_of_domain.is_some() {
            return Ok(Confined::Unknown);
        }
        if backward(tape, forward.values, &mut ranges).is_none() {
            return Ok(Confined::Nowhere);
        }
    }
    Ok(Confined::Within(ranges))
}

/// At all times, `values` enclose the required steps at each root. `None` if that leaves no room
/// for one.
fn backward<A: Arithmetic>(tape: &Tape<A>, mut values: Vec<A>, variables: &mut [A]) -> Option<()> {
    let zero = A::integer(0, tape.bits);
    tape.outputs
        .iter()
        .try_for_each(|&output| restrict(&mut values[output], &zero))?;
    for (index, step) in tape
        .steps
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, step)| step.is_required)
    {
        // Operands come before their step.
        let (operands, result) = values.split_at_mut(index);
        match step.operation {
            Operation::Variable(axis) => restrict(&mut variables[axis], &result[0])?,
            Operation::Sum(ref offset, ref parts) => {
                undo_sum(result[0].sub(offset), parts, operands)?
            }
            Operation::Apply { function, x, y, .. } => {
                undo(function, &result[0], [x, y], operands)?
            }
        }
    }
    Some(())
}

/// Each weighted part is the `total` minus the others.
fn undo_sum<A: Arithmetic>(total: A, parts: &[(usize, Option<A>)], values: &mut [A]) -> Option<()> {
    let weighted = |(part, weight): &(usize, Option<A>)| match weight {
        Some(weight) => values[*part].mul(weight),
        None => values[*part].clone(),
    };
    let addends: Vec<A> = parts.iter().map(weighted).collect();
    let mut sum_of_later = A::integer(0, total.bits());
    // The total minus the addends before each.
    let mut rests = vec![total];
    addends
        .iter()
        .for_each(|addend| rests.push(rests[rests.len() - 1].sub(addend)));
    for (position, (part, weight)) in parts.iter().enumerate().rev() {
        let share = rests[position].sub(&sum_of_later);
        restrict(
            &mut values[*part],
            &weight
                .as_ref()
                .map_or_else(|| share.clone(), |w| share.mul(&w.recip())),
        )?;
        sum_of_later = sum_of_later.plus(&addends[position]);
    }
    Some(())
}

/// Restricts the operands by the `result`, which lies in the function's range.
/// The reciprocal of a range that holds zero is the whole line, so a division by it restricts
/// nothing.
fn undo<A: Arithmetic>(
    function: Function,
    result: &A,
    [x, y]: [usize; 2],
    values: &mut [A],
) -> Option<()> {
    match function {
        Function::Group => restrict(&mut values[x], result),
        Function::Mul => [(x, y), (y, x)]
            .into_iter()
            .try_for_each(|(factor, other)| {
                let quotient = result.mul(&values[other].recip());
                restrict(&mut values[factor], &quotient)
            }),
        Function::Square => restrict_size(&mut values[x], &result.sqrt()),
        Function::Abs => restrict_size(&mut values[x], result),
        Function::Recip => restrict(&mut values[x], &result.recip()),
        Function::Sqrt => restrict(&mut values[x], &result.square()),
        Function::Exp => restrict(&mut values[x], &result.log()),
        Function::Log => restrict(&mut values[x], &result.exp()),
        _ => Some(()),
    }
}

/// Keeps the values whose absolute value lies in `size`.
fn restrict_size<A: Arithmetic>(range: &mut A, size: &A) -> Option<()> {
    let side = |mut signed: A| restrict(&mut signed, range).map(|()| signed);
    *range = [side(size.clone()), side(size.neg())]
        .into_iter()
        .flatten()
        .reduce(|first, second| first.hull(&second))?;
    Some(())
}

/// Combination: Hansen and Sengupta's step, on Taylor models.
pub(super) fn combine(
    modeller: &TaylorModeller,
    subbox: &Subbox,
    hint: &CombineHint,
) -> Result<Confined<Interval>, Stop> {
    match modeller.model(subbox, hint.degree, hint.precise)? {
        Ok(modelled) => combine_models(modeller.tape, &modelled, subbox, &hint.rows),
        Err(_) => Ok(Confined::Unknown),
    }
}

/// Row `i` weights the outputs. Their sum is zero at a root, and its Taylor model is solved for
/// variable `i`.
pub(crate) fn combine_models(
    tape: &Tape<Interval>,
    modelled: &TaylorModelled,
    subbox: &Subbox,
    rows: &[Vec<Exact>],
) -> Result<Confined<Interval>, Stop> {
    let (axes, bits) = (free_axes(subbox), tape.bits);
    if rows.len() > axes.len() || rows.iter().any(|row| row.len() != tape.outputs.len()) {
        return rejected("a matrix has the wrong size");
    }
    if tape
        .outputs
        .iter()
        .any(|&output| modelled.narrow_range(output).excludes_zero())
    {
        return Ok(Confined::Nowhere);
    }
    let mut h = vec![Interval::integer(1, bits).symmetric(); axes.len()];
    for (variable, row) in rows.iter().enumerate() {
        let Some([slope, rest]) = linear_in(variable, row, &h, tape, modelled) else {
            continue;
        };
        let is_never_zero = slope.mul(&h[variable]).plus(&rest).excludes_zero();
        if is_never_zero || restrict(&mut h[variable], &rest.neg().mul(&slope.recip())).is_none() {
            return Ok(Confined::Nowhere);
        }
    }
    tape.deadline.check()?;
    let mut ranges = tape.spans(subbox);
    for (axis, h) in axes.into_iter().zip(h) {
        let [middle, radius] = middle_and_radius(&subbox[axis], bits);
        ranges[axis] = h.mul(&radius).plus(&middle);
    }
    Ok(Confined::Within(ranges))
}

/// Writes the outputs' sum, weighted by `row`, as `slope * h[variable] + rest` on the box `h`.
fn linear_in(
    variable: usize,
    row: &[Exact],
    h: &[Interval],
    tape: &Tape<Interval>,
    modelled: &TaylorModelled,
) -> Option<[Interval; 2]> {
    let space = &modelled.space;
    let weights = row
        .iter()
        .map(|Exact(weight)| space.constant(&Interval::rational(weight, tape.bits)));
    let weights: Vec<_> = weights.collect::<Option<_>>()?;
    let pairs = weights
        .iter()
        .zip(&tape.outputs)
        .map(|(weight, &f)| Some((weight, modelled.models[f].as_ref()?)));
    let sum = space.sum_of_products(&pairs.collect::<Option<Vec<_>>>()?)?;

    let slope = |variable: usize| space.coefficient(&sum, 1 + variable);
    let others = (0..h.len())
        .filter(|&other| other != variable)
        .map(|other| slope(other).mul(&h[other]));
    let rest = others.fold(
        space.nonlinear_part(&sum).plus(&space.coefficient(&sum, 0)),
        |sum, term| sum.plus(&term),
    );
    Some([slope(variable), rest])
}
