//! Chooses the steps along a cost-preserving curve.

use super::probe::Effort;
use crate::certificate::{CurveStep, Exact};
use crate::check::curve::Equation;
use crate::enclosure::{Arithmetic, Interval, Spline, SplinePiece, Stop};
use crate::limits;
use rug::Rational;

/// Steps are whole multiples of 2 to the minus this, so that their ends are exact in any precision.
const TICK_BITS: u32 = 20;
/// Shorter steps than this many ticks mean that the curve is about to cease.
const FEWEST_TICKS: f64 = 32.0;

/// Follows the curve until its limit or its event, or for as long as it can be followed.
pub(super) fn search(mut equation: Equation, effort: &mut Effort) -> Result<(Vec<CurveStep>, Spline<Interval>), Stop> {
    let order = (effort.digits as usize * 3 / 4 + 4).min(limits::TAYLOR_ORDER);
    let allowed_log2 = -f64::from(effort.digits + 3) * std::f64::consts::LOG2_10;
    let (mut time, mut value) = (Rational::new(), equation.start.clone());
    let (mut steps, mut spline) = (Vec::new(), Spline(Vec::new()));
    let (mut ticks, mut crossings) = (f64::from(1 << (TICK_BITS - 5)), Crossings::default());
    while time <= *equation.limit.hi() && ticks >= FEWEST_TICKS && !effort.has_run_out() {
        let to = (Rational::from(ticks as u32) >> TICK_BITS) + &time;
        effort.spend(&equation.tape, order);
        let Some(piece) = equation.step([&time, &to], &value, order)? else {
            ticks /= 2.0;
            continue;
        };
        let remainder_log2 = piece.coefficients[order].width().get_exp().map_or(f64::MIN, f64::from)
            + order as f64 * (libm::log2(ticks) - f64::from(TICK_BITS));
        // The remainder's width grows a good deal faster than the step's length to the order.
        ticks *= libm::exp2((allowed_log2 - 2.0 - remainder_log2) / (2 * order) as f64).clamp(0.25, 1.5);
        ticks = ticks.min(f64::from(1 << TICK_BITS));
        if remainder_log2 > allowed_log2 + 2.0 {
            continue;
        }
        value = piece.length.horner(&piece.coefficients);
        time = to;
        steps.push(CurveStep { to: Exact(time.clone()), order });
        spline.0.push(piece);
        if crossings.are_enough(&mut equation, &spline.0[spline.0.len() - 1], &value)? {
            break;
        }
    }
    Ok((steps, spline))
}

/// Changes of sign of the event function from step to step. Missing some only means more steps.
#[derive(Default)]
struct Crossings {
    sign: Option<std::cmp::Ordering>,
    count: usize,
}

impl Crossings {
    fn are_enough(
        &mut self,
        equation: &mut Equation,
        piece: &SplinePiece<Interval>,
        end: &Interval,
    ) -> Result<bool, Stop> {
        let Some((tape, wanted)) = &mut equation.event else { return Ok(false) };
        let (time, length) = (piece.from.add(&piece.length), Interval::integer(1, tape.bits));
        let at_end = SplinePiece { from: time.clone(), length, coefficients: vec![end.clone()] };
        tape.splines.insert(equation.id, Spline(vec![at_end]));
        if let Some(sign) = tape.output(&tape.expand(&[time], 0, 0, &[])?, 0, 0).sign() {
            self.count += usize::from(self.sign.replace(sign).is_some_and(|before| before != sign));
        }
        Ok(self.count >= *wanted)
    }
}
