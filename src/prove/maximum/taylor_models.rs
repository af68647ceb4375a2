//! Bounds one box by plain intervals or by a Taylor model. It changes nothing, so any thread may do
//! it.

use super::goal::SearchGoal;
use super::peak::Peak;
use crate::kernel::certificate::{CoverStep, Exact, TaylorModelHint};
use crate::kernel::enclosure::{
    Arithmetic, Ceiling, Function, Interval, Operation, Stop, Subbox, TaylorModelled,
    TaylorModeller,
};
use crate::kernel::enclosure::{Tape, TaylorModel, free_axes, taylor_model_bytes};
use crate::kernel::limits;
use crate::kernel::rules::{cover, domain, maximum, taylor_model};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::{affordable_degree, corners, noise};
use rug::float::Special;
use rug::{Float, Rational};

/// By the number of variables: the degree to start from, and the highest that a flat function gets.
const DEGREES: [[usize; 2]; 13] = [
    [1, 1],
    [10, 50],
    [8, 18],
    [6, 9],
    [5, 7],
    [4, 4],
    [4, 4],
    [4, 4],
    [3, 3],
    [3, 3],
    [3, 3],
    [3, 3],
    [3, 3],
];
const DEGREES_OF_MANY: [usize; 2] = [2, 2];
/// A split costs about a twentieth of a Taylor model, and much less in one variable.
const MOST_SPLITS: usize = 16;
const MOST_SPLITS_OF_LINE: usize = 600;
/// This many are tried before squares are.
const SPLITS_WITHOUT_SQUARES: usize = 2;

/// Whether every function on the tape has a series.
pub(super) fn are_applicable(tape: &Tape<Interval>) -> bool {
    use Function::{Atan2, Bearing};
    !tape.steps.iter().any(|step| {
        matches!(
            step.operation,
            Operation::Apply {
                function: Atan2 | Bearing { .. },
                ..
            }
        )
    })
}

pub(super) struct Assessor<'a, A> {
    pub(super) tape: &'a Tape<A>,
    pub(super) modeller: &'a TaylorModeller<'a>,
    pub(super) goal: &'a SearchGoal,
    pub(super) is_precise: bool,
}

pub(super) struct Assessment {
    pub(super) step: CoverStep,
    pub(super) upper: Float,
    pub(super) axis: Option<usize>,
    /// A high point, and its value.
    pub(super) maximiser: Option<(Vec<Rational>, Interval)>,
    pub(super) is_at_noise: bool,
    /// Whether Taylor forms may do better: at a kink, or at the edge of a domain.
    pub(super) wants_forms: bool,
    pub(super) degree: Option<usize>,
    /// In about microseconds.
    pub(super) work: usize,
}

impl<A: BackEnd> Assessor<'_, A> {
    /// `degree` is that of the Taylor model of the box that this one comes from.
    pub(super) fn assess(
        &self,
        subbox: &Subbox,
        degree: Option<usize>,
    ) -> Result<Assessment, Stop> {
        let mut found = Assessment {
            step: CoverStep::Open,
            upper: Float::with_val(2, Special::Infinity),
            axis: None,
            maximiser: None,
            is_at_noise: false,
            wants_forms: false,
            degree,
            work: 10 + self.tape.steps.len() / 2,
        };
        let is_low = |upper: &Float| *upper <= self.goal.value();
        if maximum::plain_bound(self.tape, subbox)?.is_ok_and(|upper| is_low(&upper))
            && let Some(upper) = maximum::plain_bound(self.modeller.tape, subbox)?
                .ok()
                .filter(is_low)
        {
            return Ok(Assessment {
                step: CoverStep::Plain,
                upper,
                ..found
            });
        }
        match self.model(subbox, degree, &mut found.work)? {
            Some(modelled) => self.bound_by(&modelled, subbox, &mut found)?,
            None => found.wants_forms = self.may_hold_an_edge(subbox)?,
        }
        Ok(found)
    }

    /// A Taylor model of a fitting degree, unless the function may be undefined or is too long for
    /// one.
    fn model(
        &self,
        subbox: &Subbox,
        inherited: Option<usize>,
        work: &mut usize,
    ) -> Result<Option<TaylorModelled>, Stop> {
        let (tape, variables) = (self.modeller.tape, free_axes(subbox).len());
        let [first, highest] = DEGREES.get(variables).copied().unwrap_or(DEGREES_OF_MANY);
        let highest = tape.steps[tape.outputs[0]].degree.clamp(1, highest);
        let Some(highest) = affordable_degree(tape, variables, highest) else {
            return Ok(None);
        };
        let mut of_degree = |degree: usize| -> Result<Option<TaylorModelled>, Stop> {
            let modelled = self
                .modeller
                .model(subbox, degree.min(highest), self.is_precise)?
                .ok();
            let size = modelled
                .as_ref()
                .map_or(0, |modelled| modelled.space.monomials.powers.len());
            *work += tape.steps.len() * (60 + size) / 50 * if self.is_precise { 8 } else { 1 };
            Ok(modelled)
        };
        let mut degree = inherited
            .unwrap_or(first)
            .clamp(first.min(highest), highest);
        let Some(mut modelled) = of_degree(degree)? else {
            return Ok(None);
        };
        // The error should be small beside the goal's last digits, and each degree should at least
        // halve it.
        let enough = match &self.goal.threshold {
            Some(threshold) if threshold.value.excludes_zero() => threshold.goal().abs() >> 14u32,
            _ => self.goal.tolerance.clone(),
        };
        let enough = enough.min(&self.goal.tolerance) / 4u32;
        while degree < highest
            && error_of(tape, &modelled) > enough
            && (subbox.len() == 1 || is_flat(tape, &modelled))
        {
            let higher = (degree * 3 / 2).min(highest);
            let allowed = error_of(tape, &modelled) >> (higher - degree);
            let Some(better) = of_degree(higher)?.filter(|better| error_of(tape, better) < allowed)
            else {
                break;
            };
            (degree, modelled) = (higher, better);
        }
        Ok(Some(modelled))
    }

    /// Fills in what a Taylor model shows.
    fn bound_by(
        &self,
        modelled: &TaylorModelled,
        subbox: &Subbox,
        found: &mut Assessment,
    ) -> Result<(), Stop> {
        let (tape, degree) = (self.modeller.tape, modelled.space.monomials.degree);
        let peak = Peak::of(tape, modelled);
        found.maximiser = self.valued(
            peak.as_ref()
                .map_or_else(|| cover::middle(subbox), |peak| peak.point_in(subbox)),
        )?;
        let mut goal = self.goal.clone();
        if let Some((_, value)) = &found.maximiser {
            goal.best.max_mut(value.lo());
        }
        let goal = goal.value();

        let mut hint = TaylorModelHint {
            degree,
            precise: self.is_precise,
            squares: Vec::new(),
            splits: 0,
        };
        found.upper = modelled.ranges[tape.outputs[0]].hi().clone();
        if let Some(peak) = peak {
            self.lower_by_hints(modelled, &peak, &goal, &mut hint, found);
            found.axis = peak
                .axis(modelled, peak.height <= goal)
                .map(|variable| free_axes(subbox)[variable]);
        }
        found.is_at_noise = found.upper > goal && self.is_at_noise(found)?;
        (found.step, found.wants_forms, found.degree) = (
            CoverStep::Model(hint),
            is_rough(tape, modelled),
            Some(degree),
        );
        Ok(())
    }

    /// A point with its value, if it has one.
    fn valued(&self, point: Vec<Rational>) -> Result<Option<(Vec<Rational>, Interval)>, Stop> {
        let values = self.tape.evaluate(&self.tape.point(&point))?;
        Ok(values
            .out_of_domain
            .is_none()
            .then(|| (point, self.tape.output(&values, 0, 0).to_interval())))
    }

    /// Lowers the bound, with as few squares and splits as reach the goal.
    fn lower_by_hints(
        &self,
        modelled: &TaylorModelled,
        peak: &Peak,
        goal: &Float,
        hint: &mut TaylorModelHint,
        found: &mut Assessment,
    ) {
        let (space, monomials) = (&*modelled.space, modelled.space.monomials.powers.len());
        let affordable_splits =
            limits::TAYLOR_MODEL_BYTES / taylor_model_bytes(monomials, space.bits);
        // Says whether the goal is reached.
        let mut attempt = |squares: Vec<Vec<Exact>>, most_splits: usize| {
            let Some(mut ceiling) = taylor_model::ceiling(self.modeller.tape, modelled, &squares)
            else {
                return false;
            };
            let splits = split_until(
                &mut ceiling,
                goal,
                most_splits.min(affordable_splits),
                modelled,
            );
            found.work += splits * (20 + monomials) / 16;
            if *ceiling.highest().0 < found.upper {
                (found.upper, hint.squares, hint.splits) =
                    (ceiling.highest().0.clone(), squares, splits);
            }
            found.upper <= *goal
        };
        if peak.height > *goal {
            attempt(Vec::new(), 0);
        } else if space.monomials.variables == 1 {
            attempt(Vec::new(), MOST_SPLITS_OF_LINE);
        } else if !attempt(Vec::new(), SPLITS_WITHOUT_SQUARES) {
            attempt(
                peak.polynomial
                    .squares(&peak.at, peak.digits_for(goal))
                    .unwrap_or_default(),
                MOST_SPLITS,
            );
        }
    }

    /// Whether the bound is no further above the maximiser than rounding would put it.
    fn is_at_noise(&self, found: &Assessment) -> Result<bool, Stop> {
        let Some((point, value)) = &found.maximiser else {
            return Ok(false);
        };
        let bits = A::integer(0, self.tape.bits).bits();
        let blur = A::from_interval(&Interval::point(Float::with_val(bits, 1) >> bits).symmetric());
        let nearby: Vec<A> = self
            .tape
            .point(point)
            .iter()
            .map(|x| x.add(&x.mul(&blur)))
            .collect();
        let blurred = noise(&self.tape.output(&self.tape.evaluate(&nearby)?, 0, 0));
        let factor: u32 = if self.is_precise { 256 } else { 3 };
        Ok(blurred.is_finite() && found.upper <= blurred * factor + value.hi())
    }

    /// Whether a Taylor model may have failed for a better reason than the size of the box.
    fn may_hold_an_edge(&self, subbox: &Subbox) -> Result<bool, Stop> {
        let mut first_signs = None;
        for corner in corners(subbox) {
            let values = self.tape.evaluate(&self.tape.point(&corner))?;
            let signs = domain::divisor_signs(self.tape, &values);
            if values.out_of_domain.is_some()
                || *first_signs.get_or_insert_with(|| signs.clone()) != signs
            {
                return Ok(true);
            }
        }
        let is_small = |(lo, hi): &(Rational, Rational)| Rational::from(hi - lo) * 16u32 < 1;
        let is_too_long = affordable_degree(self.modeller.tape, subbox.len(), 1).is_none();
        Ok(is_too_long || subbox.len() <= 2 || subbox.iter().all(is_small))
    }
}

fn error_of(tape: &Tape<Interval>, modelled: &TaylorModelled) -> Float {
    let errors = taylor_model::branches(tape, modelled)
        .into_iter()
        .flatten()
        .map(|branch| modelled.space.error(&branch));
    errors
        .max_by(Float::total_cmp)
        .unwrap_or_else(|| Float::with_val(2, Special::Infinity))
}

/// Whether the parts of the function cancel so well that the Taylor model's error is much of what
/// is left.
fn is_flat(tape: &Tape<Interval>, modelled: &TaylorModelled) -> bool {
    let error = error_of(tape, modelled);
    let is_mostly_error =
        |branch: &TaylorModel| modelled.space.range(branch).width() < error.clone() * 8u32;
    error.clone() * 64u32
        < modelled.ranges[tape.outputs[0]]
            .width()
            .max(&Float::with_val(2, 1))
        && taylor_model::branches(tape, modelled)
            .is_some_and(|branches| branches.iter().all(is_mostly_error))
}

/// An outermost `abs` or `max` does not count, as the rule for Taylor models takes it apart.
fn is_rough(tape: &Tape<Interval>, modelled: &TaylorModelled) -> bool {
    let is_outermost_kink = matches!(
        tape.steps[tape.outputs[0]].operation,
        Operation::Apply {
            function: Function::Abs | Function::Max,
            ..
        }
    );
    modelled
        .first_rough_step
        .is_some_and(|step| !is_outermost_kink || step != tape.outputs[0])
}

/// Splits until the goal is reached, or is seen to be out of reach, and says how often.
fn split_until(
    ceiling: &mut Ceiling,
    goal: &Float,
    most: usize,
    modelled: &TaylorModelled,
) -> usize {
    for splits in 0..most {
        let (bound, part) = ceiling.highest();
        if bound <= goal
            || modelled.space.coefficient(part, 0).lo().clone() + modelled.space.error(part) > *goal
        {
            return splits;
        }
        ceiling.split();
    }
    most
}
