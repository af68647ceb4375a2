//! Bounds one piece by plain intervals or by a Taylor model. It changes nothing, so any thread may do it.

use super::goal::SearchGoal;
use crate::kernel::certificate::{CoverStep, Exact, ModelHint};
use crate::kernel::enclosure::{Arithmetic, Ceiling, Function, Interval, Modelled, Modeller, Operation, Piece, Stop};
use crate::kernel::enclosure::{Tape, TaylorModel, free_axes};
use crate::kernel::limits;
use crate::kernel::rules::{cover, domain, model};
use crate::prove::back_end::BackEnd;
use crate::prove::float_polynomial::{FloatPolynomial, heaviest};
use crate::prove::probe::{affordable_degree, corners, noise};
use crate::prove::simple::point_in;
use rug::float::Special;
use rug::{Float, Rational};

/// By the number of variables: the degree to start from, and the highest that a flat function gets.
const DEGREES: [[usize; 2]; 13] =
    [[1, 1], [10, 50], [8, 18], [6, 9], [5, 7], [4, 4], [4, 4], [4, 4], [3, 3], [3, 3], [3, 3], [3, 3], [3, 3]];
const DEGREES_OF_MANY: [usize; 2] = [2, 2];
/// A split costs about a twentieth of a model, and much less in one variable.
const MOST_SPLITS: usize = 16;
const MOST_SPLITS_OF_LINE: usize = 600;
/// So many are tried before squares are.
const SPLITS_WITHOUT_SQUARES: usize = 2;

/// Whether every function on the tape has a series.
pub(super) fn suit(tape: &Tape<Interval>) -> bool {
    use Function::{Atan2, Bearing};
    !tape.steps.iter().any(|step| matches!(step.operation, Operation::Apply { function: Atan2 | Bearing { .. }, .. }))
}

pub(super) struct Assessor<'a, A> {
    pub(super) tape: &'a Tape<A>,
    pub(super) modeller: &'a Modeller<'a>,
    pub(super) goal: &'a SearchGoal,
    pub(super) is_precise: bool,
}

pub(super) struct Assessment {
    pub(super) step: CoverStep,
    pub(super) upper: Float,
    pub(super) axis: Option<usize>,
    /// A high point, and its value.
    pub(super) summit: Option<(Vec<Rational>, Interval)>,
    pub(super) is_at_noise: bool,
    /// Whether Taylor forms may do better: at a kink, or at the edge of a domain.
    pub(super) wants_forms: bool,
    pub(super) degree: Option<usize>,
    /// In about microseconds.
    pub(super) work: usize,
}

impl<A: BackEnd> Assessor<'_, A> {
    /// `degree` is that of the model of the piece that this one comes from.
    pub(super) fn assess(&self, piece: &Piece, degree: Option<usize>) -> Result<Assessment, Stop> {
        let mut found = Assessment {
            step: CoverStep::Open,
            upper: Float::with_val(2, Special::Infinity),
            axis: None,
            summit: None,
            is_at_noise: false,
            wants_forms: false,
            degree,
            work: 10 + self.tape.steps.len() / 2,
        };
        let is_low = |upper: &Float| *upper <= self.goal.value();
        if plain_bound(self.tape, piece)?.is_some_and(|upper| is_low(&upper))
            && let Some(upper) = plain_bound(self.modeller.tape, piece)?.filter(is_low)
        {
            return Ok(Assessment { step: CoverStep::Plain, upper, ..found });
        }
        match self.model(piece, degree, &mut found.work)? {
            Some(modelled) => self.bound_by(&modelled, piece, &mut found)?,
            None => found.wants_forms = self.may_hold_an_edge(piece)?,
        }
        Ok(found)
    }

    /// A model of a fitting degree, unless the function may be undefined or is too long for one.
    fn model(&self, piece: &Piece, inherited: Option<usize>, work: &mut usize) -> Result<Option<Modelled>, Stop> {
        let (tape, variables) = (self.modeller.tape, free_axes(piece).len());
        let [first, highest] = DEGREES.get(variables).copied().unwrap_or(DEGREES_OF_MANY);
        let highest = tape.steps[tape.outputs[0]].degree.clamp(1, highest);
        let Some(highest) = affordable_degree(tape, variables, highest) else { return Ok(None) };
        let mut of_degree = |degree: usize| -> Result<Option<Modelled>, Stop> {
            let modelled = self.modeller.model(piece, degree.min(highest), self.is_precise)?.ok();
            let size = modelled.as_ref().map_or(0, |modelled| modelled.space.monomials.powers.len());
            *work += tape.steps.len() * (60 + size) / 50 * if self.is_precise { 8 } else { 1 };
            Ok(modelled)
        };
        let mut degree = inherited.unwrap_or(first).clamp(first.min(highest), highest);
        let Some(mut modelled) = of_degree(degree)? else { return Ok(None) };
        // The error should be small beside the goal's last digits, and each degree should at least halve it.
        let enough = match &self.goal.threshold {
            Some(threshold) if threshold.value.excludes_zero() => threshold.goal().abs() >> 14u32,
            _ => self.goal.tolerance.clone(),
        };
        let enough = enough.min(&self.goal.tolerance) / 4u32;
        while degree < highest && error_of(tape, &modelled) > enough && (piece.len() == 1 || is_flat(tape, &modelled)) {
            let higher = (degree * 3 / 2).min(highest);
            let allowed = error_of(tape, &modelled) >> (higher - degree);
            let Some(better) = of_degree(higher)?.filter(|better| error_of(tape, better) < allowed) else { break };
            (degree, modelled) = (higher, better);
        }
        Ok(Some(modelled))
    }

    /// Fills in what a model shows, with as few hints as reach the goal.
    fn bound_by(&self, modelled: &Modelled, piece: &Piece, found: &mut Assessment) -> Result<(), Stop> {
        let (tape, space) = (self.modeller.tape, &*modelled.space);
        let mut hint =
            ModelHint { degree: space.monomials.degree, precise: self.is_precise, squares: Vec::new(), splits: 0 };
        found.upper = modelled.ranges[tape.outputs[0]].hi().clone();
        (found.wants_forms, found.degree) = (is_rough(tape, modelled), Some(hint.degree));

        let peak = Peak::of(tape, modelled);
        let mut goal = self.goal.clone();
        let point = peak.as_ref().map_or_else(|| cover::middle(piece), |peak| peak.point_in(piece));
        let at_point = self.tape.evaluate(&self.tape.point(&point))?;
        if at_point.out_of_domain.is_none() {
            let value = self.tape.output(&at_point, 0, 0).to_interval();
            goal.best = goal.best.max(&Float::with_val(value.bits(), value.lo()));
            found.summit = Some((point, value));
        }

        if let Some(peak) = peak {
            let (goal, is_line) = (goal.value(), space.monomials.variables == 1);
            let can_reach = peak.height <= goal;
            let splits = if is_line { MOST_SPLITS_OF_LINE } else { MOST_SPLITS };
            let splits =
                splits.min(limits::MODEL_BYTES / (space.monomials.powers.len() * space.bytes_of_coefficient()));
            let mut attempt = |squares: Vec<Vec<Exact>>, most_splits: usize, found: &mut Assessment| {
                let Some(mut ceiling) = model::ceiling(tape, modelled, &squares) else { return };
                let splits = split_until(&mut ceiling, &goal, most_splits, modelled);
                found.work += splits * (20 + space.monomials.powers.len()) / 16;
                if *ceiling.highest().0 < found.upper {
                    (found.upper, hint.squares, hint.splits) = (ceiling.highest().0.clone(), squares, splits);
                }
            };
            attempt(
                Vec::new(),
                if !can_reach {
                    0
                } else if is_line {
                    splits
                } else {
                    SPLITS_WITHOUT_SQUARES
                },
                found,
            );
            if can_reach && !is_line && found.upper > goal {
                attempt(peak.polynomial.squares(&peak.at, peak.digits_for(&goal)).unwrap_or_default(), splits, found);
            }
            found.axis = peak.axis(modelled, can_reach).map(|variable| free_axes(piece)[variable]);
        }
        found.is_at_noise = found.upper > goal.value() && self.is_at_noise(found)?;
        found.step = CoverStep::Model(hint);
        Ok(())
    }

    /// Whether the bound is no further above the summit than rounding would put it.
    fn is_at_noise(&self, found: &Assessment) -> Result<bool, Stop> {
        let Some((point, value)) = &found.summit else { return Ok(false) };
        let bits = A::integer(0, self.tape.bits).bits();
        let blur = A::from_interval(&Interval::point(Float::with_val(bits, 1) >> bits).symmetric());
        let nearby: Vec<A> = self.tape.point(point).iter().map(|x| x.add(&x.mul(&blur))).collect();
        let blurred = noise(&self.tape.output(&self.tape.evaluate(&nearby)?, 0, 0));
        let factor: u32 = if self.is_precise { 256 } else { 3 };
        Ok(blurred.is_finite() && found.upper <= blurred * factor + value.hi())
    }

    /// Whether a model may have failed for a better reason than the size of the piece.
    fn may_hold_an_edge(&self, piece: &Piece) -> Result<bool, Stop> {
        let mut first_signs = None;
        for corner in corners(piece) {
            let values = self.tape.evaluate(&self.tape.point(&corner))?;
            let signs = domain::divisor_signs(self.tape, &values);
            if values.out_of_domain.is_some() || *first_signs.get_or_insert_with(|| signs.clone()) != signs {
                return Ok(true);
            }
        }
        let is_small = |(lo, hi): &(Rational, Rational)| Rational::from(hi - lo) * 16u32 < 1;
        let is_too_long = affordable_degree(self.modeller.tape, piece.len(), 1).is_none();
        Ok(is_too_long || piece.len() <= 2 || piece.iter().all(is_small))
    }
}

fn plain_bound<A: Arithmetic>(tape: &Tape<A>, piece: &Piece) -> Result<Option<Float>, Stop> {
    let values = tape.evaluate(&tape.spans(piece))?;
    Ok(values.out_of_domain.is_none().then(|| tape.output(&values, 0, 0).to_interval().hi().clone()))
}

fn error_of(tape: &Tape<Interval>, modelled: &Modelled) -> Float {
    let errors = model::branches(tape, modelled).into_iter().flatten().map(|branch| modelled.space.error(&branch));
    errors.max_by(Float::total_cmp).unwrap_or_else(|| Float::with_val(2, Special::Infinity))
}

/// Whether the parts of the function cancel so well that the model's error is much of what is left.
fn is_flat(tape: &Tape<Interval>, modelled: &Modelled) -> bool {
    let error = error_of(tape, modelled);
    let is_mostly_error = |branch: &TaylorModel| modelled.space.range(branch).width() < error.clone() * 8u32;
    error.clone() * 64u32 < modelled.ranges[tape.outputs[0]].width().max(&Float::with_val(2, 1))
        && model::branches(tape, modelled).is_some_and(|branches| branches.iter().all(is_mostly_error))
}

/// An outermost `abs` or `max` does not count, as the rule for models takes it apart.
fn is_rough(tape: &Tape<Interval>, modelled: &Modelled) -> bool {
    let is_outermost_kink = matches!(
        tape.steps[tape.outputs[0]].operation,
        Operation::Apply { function: Function::Abs | Function::Max, .. }
    );
    modelled.first_rough_step.is_some_and(|step| !is_outermost_kink || step != tape.outputs[0])
}

/// Splits until the goal is reached, or is seen to be out of reach, and says how often.
fn split_until(ceiling: &mut Ceiling, goal: &Float, most: usize, modelled: &Modelled) -> usize {
    for splits in 0..most {
        let (bound, part) = ceiling.highest();
        if bound <= goal || modelled.space.coefficient(part, 0).lo().clone() + modelled.space.error(part) > *goal {
            return splits;
        }
        ceiling.split();
    }
    most
}

/// The highest point found of a model's polynomial.
pub(super) struct Peak<'a> {
    polynomial: FloatPolynomial<'a>,
    at: Vec<f64>,
    /// With the error added. No bound from this model is lower.
    height: Float,
}

impl<'a> Peak<'a> {
    pub(super) fn of(tape: &Tape<Interval>, modelled: &'a Modelled) -> Option<Self> {
        let space = &*modelled.space;
        let peaks = model::branches(tape, modelled)?.into_iter().map(|branch| {
            let polynomial = FloatPolynomial::of(&branch, space);
            let at =
                if branch.coefficients.len() > 1 { polynomial.summit() } else { vec![0.0; space.monomials.variables] };
            let rise = Float::with_val(space.bits, polynomial.value(&at) + polynomial.error) << polynomial.unit;
            Self { height: rise + space.coefficient(&branch, 0).lo(), polynomial, at }
        });
        peaks.max_by(|first, second| first.height.total_cmp(&second.height))
    }

    /// Where it is in the piece that was modelled.
    pub(super) fn point_in(&self, piece: &Piece) -> Vec<Rational> {
        let mut point: Vec<Rational> = piece.iter().map(|(lo, _)| lo.clone()).collect();
        free_axes(piece).into_iter().zip(&self.at).for_each(|(axis, &h)| point[axis] = point_in(&piece[axis], h));
        point
    }

    /// The digits that squares need, for their rounding to use little of the room below the goal.
    fn digits_for(&self, goal: &Float) -> u32 {
        let room = (goal.clone() - &self.height).get_exp().unwrap_or(i32::MIN / 2);
        (3 + (i64::from(self.polynomial.unit) - i64::from(room)) * 3 / 10).clamp(3, 17) as u32
    }

    /// The variable that is most to blame for the bound, unless the polynomial does not explain the error.
    fn axis(&self, modelled: &Modelled, can_reach: bool) -> Option<usize> {
        let degree = modelled.space.monomials.degree;
        let highest_terms = self.polynomial.weights_from(degree.saturating_sub(1).max(2));
        if self.polynomial.error > 2.0 * highest_terms.iter().sum::<f64>() && self.polynomial.error > 1e-12 {
            return None;
        }
        heaviest(&highest_terms)
            .filter(|_| !can_reach && self.polynomial.error > 1e-12)
            .or_else(|| heaviest(&self.polynomial.weights_from(2)))
    }
}
