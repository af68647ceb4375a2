//! The rule that bounds a function on a box by its Taylor model.

use crate::kernel::certificate::{Exact, TaylorModelHint};
use crate::kernel::enclosure::{
    Arithmetic, Ceiling, Function, Interval, Operation, TaylorModelSpace, TaylorModelled,
    TaylorModeller,
};
use crate::kernel::enclosure::{
    OutOfDomain, Stop, Subbox, Tape, TaylorModel, check_memory, rejected, taylor_model_bytes,
};
use crate::kernel::limits;
use rug::Float;

/// Shows that the output is defined on the box and nowhere above the result, or else says what may
/// be undefined.
pub(super) fn upper_bound(
    modeller: &TaylorModeller,
    subbox: &Subbox,
    hint: &TaylorModelHint,
) -> Result<Result<Float, OutOfDomain>, Stop> {
    let tape = modeller.tape;
    let modelled = match modeller.model(subbox, hint.degree, hint.precise)? {
        Ok(modelled) => modelled,
        Err(out_of_domain) => return Ok(Err(out_of_domain)),
    };
    let variables = modelled.space.monomials.variables;
    if hint.splits > limits::TAYLOR_MODEL_SPLITS
        || hint.squares.len() > variables
        || hint.squares.iter().any(|form| form.len() != 1 + variables)
    {
        return rejected(
            "a Taylor model has too many splits, or squares of the wrong number or size",
        );
    }
    let part_bytes = taylor_model_bytes(modelled.space.monomials.powers.len(), modelled.space.bits);
    check_memory(hint.splits * part_bytes, limits::TAYLOR_MODEL_BYTES)?;

    let mut bound = modelled.ranges[tape.outputs[0]].hi().clone();
    if let Some(mut ceiling) = ceiling(tape, &modelled, &hint.squares) {
        for _ in 0..hint.splits {
            tape.deadline.check()?;
            ceiling.split();
        }
        if *ceiling.highest().0 < bound {
            bound = ceiling.highest().0.clone();
        }
    }
    tape.deadline.check()?;
    Ok(Ok(bound))
}

/// A ceiling over the output, to which the `squares` are added. `None` if the output is too large
/// for one.
pub(crate) fn ceiling<'a>(
    tape: &Tape<Interval>,
    modelled: &'a TaylorModelled,
    squares: &[Vec<Exact>],
) -> Option<Ceiling<'a>> {
    let raise = |model| with_squares(model, squares, &modelled.space, tape.bits);
    let raised: Option<Vec<TaylorModel>> =
        branches(tape, modelled)?.into_iter().map(raise).collect();
    Ceiling::over(raised?, &modelled.space)
}

/// Taylor models of functions whose largest is the output. An outermost `abs` or `max` has no kink
/// that way.
pub(crate) fn branches(
    tape: &Tape<Interval>,
    modelled: &TaylorModelled,
) -> Option<Vec<TaylorModel>> {
    let model = |step: usize| modelled.models[step].clone();
    Some(match tape.steps[tape.outputs[0]].operation {
        Operation::Apply {
            function: Function::Abs,
            x,
            ..
        } => vec![model(x)?, model(x)?.neg()],
        Operation::Apply {
            function: Function::Max,
            x,
            y,
            ..
        } => vec![model(x)?, model(y)?],
        _ => vec![model(tape.outputs[0])?],
    })
}

/// A Taylor model of a function that is nowhere lower: no square is negative.
fn with_squares(
    model: TaylorModel,
    squares: &[Vec<Exact>],
    space: &TaylorModelSpace,
    bits: u32,
) -> Option<TaylorModel> {
    if squares.is_empty() {
        return Some(model);
    }
    let linear = |form: &Vec<Exact>| {
        let mut numbers = form
            .iter()
            .map(|Exact(number)| Interval::rational(number, bits));
        space.linear(&numbers.next()?, &numbers.enumerate().collect::<Vec<_>>())
    };
    let forms: Vec<TaylorModel> = squares.iter().map(linear).collect::<Option<_>>()?;
    let one = space.constant(&Interval::integer(1, bits))?;
    space.sum_of_products(
        &forms
            .iter()
            .map(|form| (form, form))
            .chain([(&one, &model)])
            .collect::<Vec<_>>(),
    )
}
