//! Chooses the steps along a cost-preserving curve.

use super::probe::Effort;
use crate::kernel::certificate::{CurveStep, Exact};
use crate::kernel::enclosure::{Arithmetic, Interval, Numbers, Spline, Stop, Tape, Term};
use crate::kernel::limits;
use crate::kernel::model::{Curve, CurveEnd};
use crate::kernel::rules::curve::Equation;
use rug::Rational;

/// Steps are integer multiples of a *tick*, `2^-TICK_BITS`, so that their ends are exact in any
/// precision.
const TICK_BITS: u32 = 20;
/// Shorter steps than this many ticks mean that the curve is about to cease.
const FEWEST_TICKS: f64 = 32.0;

/// Follows the curve until its limit or its event, or for as long as it can be followed.
pub(super) fn search(
    mut equation: Equation,
    mut stopping_rule: StoppingRule,
    effort: &mut Effort,
) -> Result<(Vec<CurveStep>, Spline<Interval>), Stop> {
    let order = (effort.digits as usize * 3 / 4 + 4).min(limits::TAYLOR_ORDER);
    let allowed_log2 = -f64::from(effort.digits + 3) * std::f64::consts::LOG2_10;
    let (mut time, mut value) = (Rational::new(), equation.start.clone());
    let (mut steps, mut spline) = (Vec::new(), Spline(Vec::new()));
    let mut ticks = f64::from(1 << (TICK_BITS - 5));
    while time <= *stopping_rule.limit.hi() && ticks >= FEWEST_TICKS && !effort.has_run_out(false) {
        let to = (Rational::from(ticks as u32) >> TICK_BITS) + &time;
        effort.spend(&equation.tape, order);
        let Some(piece) = equation.step([&time, &to], &value, order)? else {
            ticks /= 2.0;
            continue;
        };
        let remainder_log2 = piece.coefficients[order]
            .width()
            .get_exp()
            .map_or(f64::MIN, f64::from)
            + order as f64 * (libm::log2(ticks) - f64::from(TICK_BITS));
        // The remainder's width grows a good deal faster than the step's length to the order.
        ticks *=
            libm::exp2((allowed_log2 - 2.0 - remainder_log2) / (2 * order) as f64).clamp(0.25, 1.5);
        ticks = ticks.min(f64::from(1 << TICK_BITS));
        if remainder_log2 > allowed_log2 + 2.0 {
            continue;
        }
        value = piece.at_end();
        time = to;
        steps.push(CurveStep {
            to: Exact(time.clone()),
            order,
        });
        spline.0.push(piece);
        if stopping_rule.is_past_event(&time, &value)? {
            break;
        }
    }
    Ok((steps, spline))
}

/// Tells when no more steps are needed.
pub(super) struct StoppingRule {
    /// The curve ends by this time.
    limit: Interval,
    event: Option<Event>,
}

/// Counts the changes of sign of the event function from step to step. Missing some only means more
/// steps.
struct Event {
    curve: u32,
    function: Tape<Interval>,
    sign: Option<std::cmp::Ordering>,
    changes_left: usize,
}

impl StoppingRule {
    pub(super) fn of(curve: &Curve, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let CurveEnd::Equidistant { count, .. } = curve.written.end else {
            return Ok(Self {
                limit: numbers.enclose(curve.duration)?,
                event: None,
            });
        };
        let earliest = curve.limits().fold(curve.reach, |earliest, limit| {
            numbers.terms().min(earliest, limit)
        });
        let time = numbers.terms().variable(0);
        let function = curve.event(time, numbers.terms()).unwrap_or(Term::ZERO);
        let function = Tape::compile(&[function], Term::ZERO, numbers)?;
        let event = Event {
            curve: curve.id,
            function,
            sign: None,
            changes_left: count,
        };
        Ok(Self {
            limit: numbers.enclose(earliest)?,
            event: Some(event),
        })
    }

    fn is_past_event(&mut self, time: &Rational, bearing: &Interval) -> Result<bool, Stop> {
        let Some(Event {
            curve,
            function,
            sign,
            changes_left,
        }) = &mut self.event
        else {
            return Ok(false);
        };
        function
            .splines
            .insert(*curve, Spline::constant(bearing.clone()));
        let values = function.evaluate(&[Interval::rational(time, function.bits)])?;
        if let Some(now) = function.output(&values, 0, 0).sign() {
            *changes_left -= usize::from(sign.replace(now).is_some_and(|before| before != now));
        }
        Ok(*changes_left == 0)
    }
}
