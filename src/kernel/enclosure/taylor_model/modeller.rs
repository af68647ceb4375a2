//! Gives each required step of a tape a range and a Taylor model on a box.

use super::monomials::{self, Monomials};
use super::polynomial::{SHORT_BITS, TaylorModel, TaylorModelSpace};
use crate::kernel::enclosure::{
    Arithmetic, Function, Interval, Operation, OutOfDomain, Stop, Subbox, Tape,
};
use crate::kernel::enclosure::{check_memory, rejected};
use crate::kernel::limits;
use rug::Rational;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// This many tables are kept for a tape.
const MOST_TABLES: usize = 64;

/// The axes on which a box has a length. Variable `i` of a Taylor model runs over the `i`-th of
/// them.
pub(crate) fn free_axes(subbox: &Subbox) -> Vec<usize> {
    (0..subbox.len())
        .filter(|&axis| subbox[axis].0 < subbox[axis].1)
        .collect()
}

/// The middle and the radius of a range. A Taylor model's variable `h` stands for
/// `middle + radius * h`.
pub(crate) fn middle_and_radius((lo, hi): &(Rational, Rational), bits: u32) -> [Interval; 2] {
    [Rational::from(hi + lo), Rational::from(hi - lo)]
        .map(|twice| Interval::rational(&(twice / 2u32), bits))
}

/// Roughly the memory of a Taylor model with this many coefficients.
pub(crate) fn taylor_model_bytes(coefficients: usize, bits: u32) -> usize {
    coefficients * (32 + bits as usize / 4)
}

/// Makes the Taylor models of one tape, on any number of threads.
pub(crate) struct TaylorModeller<'a> {
    pub(crate) tape: &'a Tape<Interval>,
    /// By the number of variables, the degree and the bits.
    spaces: Mutex<HashMap<(usize, usize, u32), Arc<TaylorModelSpace>>>,
    /// With `SHORT_BITS`, and with the tape's.
    constants: [OnceLock<TapeConstants>; 2],
}

/// A tape's constants as Taylor models.
struct TapeConstants {
    one: Option<TaylorModel>,
    /// For each step that is a sum, its weights and then its offset.
    of_sums: Vec<Option<Vec<TaylorModel>>>,
}

/// The required steps of a tape, which are all defined on the box.
pub(crate) struct TaylorModelled {
    pub(crate) space: Arc<TaylorModelSpace>,
    /// By step.
    pub(crate) ranges: Vec<Interval>,
    /// By step. `None` if the step is too large for a Taylor model.
    pub(crate) models: Vec<Option<TaylorModel>>,
    /// The first that may have a kink or a vertical slope here, or is of a function without a
    /// series. No bound depends on it.
    pub(crate) first_rough_step: Option<usize>,
}

impl<'a> TaylorModeller<'a> {
    pub(crate) fn new(tape: &'a Tape<Interval>) -> Self {
        Self {
            tape,
            spaces: Mutex::default(),
            constants: Default::default(),
        }
    }

    /// Shows that the tape is defined on the box and gives it Taylor models there, or else says
    /// what may be undefined. Taylor models have the tape's bits if `is_precise`.
    pub(crate) fn model(
        &self,
        subbox: &Subbox,
        degree: usize,
        is_precise: bool,
    ) -> Result<Result<TaylorModelled, OutOfDomain>, Stop> {
        let axes = free_axes(subbox);
        let space = self.space(
            axes.len(),
            degree,
            if is_precise {
                self.tape.bits
            } else {
                SHORT_BITS
            },
        )?;
        let constants = self.constants[usize::from(is_precise)]
            .get_or_init(|| TapeConstants::of(self.tape, &space));
        let spans = self.tape.spans(subbox);
        let mut done = TaylorModelled {
            space,
            ranges: Vec::new(),
            models: Vec::new(),
            first_rough_step: None,
        };
        let mut bytes = 0;
        for (index, step) in self.tape.steps.iter().enumerate() {
            self.tape.deadline.check()?;
            let (range, model) = match step.operation {
                _ if !step.is_required => (Interval::whole_line(self.tape.bits), None),
                Operation::Variable(axis) => (
                    spans[axis].clone(),
                    done.variable(subbox, &axes, axis, self.tape.bits),
                ),
                Operation::Sum(ref offset, ref parts) => (
                    done.range_of_sum(offset, parts),
                    done.sum(parts, constants, index),
                ),
                Operation::Apply { function, x, y, .. } => {
                    done.narrow_operands(function, [x, y]);
                    match function.apply(&done.ranges[x], &done.ranges[y], |curve| {
                        self.tape.splines.get(&curve)
                    }) {
                        Ok(range) => {
                            let model = done.apply(function, [x, y], &range);
                            (range, model)
                        }
                        Err(out_of_domain) => return Ok(Err(out_of_domain)),
                    }
                }
            };
            bytes += taylor_model_bytes(
                model.as_ref().map_or(1, |model| model.coefficients.len()),
                done.space.bits,
            );
            check_memory(bytes, limits::TAYLOR_MODEL_BYTES)?;
            done.push(range, model);
        }
        self.tape.deadline.check()?;
        Ok(Ok(done))
    }

    fn space(
        &self,
        variables: usize,
        degree: usize,
        bits: u32,
    ) -> Result<Arc<TaylorModelSpace>, Stop> {
        // The table of products has an entry for each monomial in twice the variables.
        if !(1..=limits::TAYLOR_MODEL_DEGREE).contains(&degree)
            || monomials::count(2 * variables, degree) > limits::TAYLOR_MODEL_PRODUCTS
        {
            return rejected("the degree of a Taylor model is out of range");
        }
        let mut spaces = self.spaces.lock().unwrap_or_else(PoisonError::into_inner);
        if spaces.len() > MOST_TABLES {
            spaces.clear();
        }
        let new = || {
            Arc::new(TaylorModelSpace {
                monomials: Monomials::new(variables, degree),
                bits,
                deadline: self.tape.deadline,
            })
        };
        Ok(spaces
            .entry((variables, degree, bits))
            .or_insert_with(new)
            .clone())
    }
}

impl TapeConstants {
    fn of(tape: &Tape<Interval>, space: &TaylorModelSpace) -> Self {
        let one = Interval::integer(1, tape.bits);
        let of_sum = |operation: &Operation<Interval>| {
            let Operation::Sum(offset, parts) = operation else {
                return None;
            };
            let weights = parts
                .iter()
                .map(|(_, weight)| weight.as_ref().unwrap_or(&one));
            weights
                .chain([offset])
                .map(|constant| space.constant(constant))
                .collect()
        };
        Self {
            one: space.constant(&one),
            of_sums: tape
                .steps
                .iter()
                .map(|step| of_sum(&step.operation))
                .collect(),
        }
    }
}

impl TaylorModelled {
    /// Encloses a step by its range and its Taylor model together.
    pub(crate) fn narrow_range(&self, step: usize) -> Interval {
        let range = &self.ranges[step];
        self.models[step].as_ref().map_or_else(
            || range.clone(),
            |model| range.meet(&self.space.range(model)),
        )
    }

    /// Adds a step. The range alone is a Taylor model too, and takes the place of one with a larger
    /// error.
    fn push(&mut self, range: Interval, model: Option<TaylorModel>) {
        let model = model.filter(|model| self.space.error(model) * 2u32 <= range.width());
        self.models
            .push(model.or_else(|| self.space.constant(&range)));
        self.ranges.push(range);
    }

    /// The middle of the box on this axis, plus its radius times a variable.
    fn variable(
        &self,
        subbox: &Subbox,
        free_axes: &[usize],
        axis: usize,
        bits: u32,
    ) -> Option<TaylorModel> {
        let variable = free_axes.iter().position(|&free| free == axis)?;
        let [middle, radius] = middle_and_radius(&subbox[axis], bits);
        self.space.linear(&middle, &[(variable, radius)])
    }

    fn range_of_sum(&self, offset: &Interval, parts: &[(usize, Option<Interval>)]) -> Interval {
        parts
            .iter()
            .fold(offset.clone(), |sum, (part, weight)| match weight {
                Some(weight) => sum.plus(&self.ranges[*part].mul(weight)),
                None => sum.plus(&self.ranges[*part]),
            })
    }

    fn sum(
        &self,
        parts: &[(usize, Option<Interval>)],
        constants: &TapeConstants,
        step: usize,
    ) -> Option<TaylorModel> {
        let factors = parts
            .iter()
            .map(|(part, _)| &self.models[*part])
            .chain([&constants.one]);
        let pairs = constants.of_sums[step].as_ref()?.iter().zip(factors);
        let pairs: Option<Vec<_>> = pairs
            .map(|(weight, factor)| Some((weight, factor.as_ref()?)))
            .collect();
        self.space.sum_of_products(&pairs?)
    }

    /// A narrow range is worth its price where a domain or a remainder depends on it.
    fn narrow_operands(&mut self, function: Function, operands: [usize; 2]) {
        use Function::{Both, Group, Mul, Square};
        if !matches!(function, Group | Mul | Square | Both) {
            operands
                .into_iter()
                .for_each(|operand| self.ranges[operand] = self.narrow_range(operand));
        }
    }

    /// A Taylor model of a function that is defined on the ranges of its operands, and takes these
    /// `values` there.
    fn apply(
        &mut self,
        function: Function,
        [x, y]: [usize; 2],
        values: &Interval,
    ) -> Option<TaylorModel> {
        let (space, x_range, y_range) = (&self.space, &self.ranges[x], &self.ranges[y]);
        let (x, y) = (self.models[x].as_ref()?, self.models[y].as_ref()?);
        let model = match function {
            Function::Sign | Function::Ordered | Function::Both => return None,
            Function::Group => Some(x.clone()),
            Function::Mul => space.sum_of_products(&[(x, y)]),
            Function::Square => space.sum_of_products(&[(x, x)]),
            Function::Abs if x_range.is_non_negative() => Some(x.clone()),
            Function::Abs if x_range.is_non_positive() => Some(x.neg()),
            Function::Max if x_range.sub(y_range).is_non_negative() => Some(x.clone()),
            Function::Max if x_range.sub(y_range).is_non_positive() => Some(y.clone()),
            Function::Pow if x_range.is_positive() => power(space, (x, x_range), (y, y_range)),
            _ => space.compose(function, x, x_range, values),
        };
        self.first_rough_step = self
            .first_rough_step
            .or(model.is_none().then_some(self.models.len()));
        model
    }
}

/// `exp(y log(x))`, for a positive `x`. Each operand comes with its range.
fn power(
    space: &TaylorModelSpace,
    (x, x_range): (&TaylorModel, &Interval),
    (y, y_range): (&TaylorModel, &Interval),
) -> Option<TaylorModel> {
    let log_range = x_range.log();
    let exponent =
        space.sum_of_products(&[(y, &space.compose(Function::Log, x, x_range, &log_range)?)])?;
    let exponent_range = log_range.mul(y_range).meet(&space.range(&exponent));
    space.compose(
        Function::Exp,
        &exponent,
        &exponent_range,
        &exponent_range.exp(),
    )
}
