//! The rule for a strategy's cost: the largest supremum over all phases, with an allowance for
//! slivers.

use super::cube::Witness;
use super::maximum::Maximum;
use crate::kernel::enclosure::{
    Arithmetic, Interval, Numbers, Stop, Window, shown_false, undecided,
};
use crate::kernel::model::{Find, Phase, Strategy, Stretch};
use rug::Rational;

/// The cost of an exit changes at most this much faster than the time at which it is found.
const LIPSCHITZ: u32 = 3;
/// The exit that is reported lies inside its phase by this many bits more than the rounding noise.
const INSET_BITS: u32 = 14;

#[derive(Clone, Debug)]
pub(crate) struct PhaseCost {
    pub(crate) phase: Phase,
    pub(crate) maximum: Maximum,
}

/// Cuts the finds, or their parts in a window, into phases for each leaver, and has `maximum_of`
/// cost each. Also encloses the total length of the slivers: every time of a find is within that of
/// one of its phases.
pub(in crate::kernel) fn phase_costs<N: Numbers>(
    finds: Vec<Find>,
    window: Option<Window>,
    strategy: &Strategy,
    numbers: &mut N,
    maximum_of: impl Fn(&mut N, Phase) -> Result<Maximum, Stop>,
) -> Result<(Vec<PhaseCost>, Interval), Stop> {
    let mut costs = Vec::new();
    let mut slivers = Interval::integer(0, numbers.bits());
    for whole_find in finds {
        let part = match window {
            Some(window) => whole_find.within(window, numbers)?,
            None => Some(whole_find),
        };
        let Some(find) = part else { continue };
        for &leaver in &strategy.leavers {
            let phases_before = costs.len();
            for stretch in find.stretches(leaver, strategy, numbers)? {
                match stretch {
                    Stretch::Phase(phase) => costs.push(PhaseCost {
                        phase,
                        maximum: maximum_of(numbers, phase)?,
                    }),
                    Stretch::Sliver(length) => {
                        slivers = slivers.add(&numbers.enclose(length)?.abs())
                    }
                }
            }
            // A sliver is bounded only by way of a phase beside it.
            if costs.len() == phases_before {
                return undecided(
                    "an arc cannot be told from a point: it is too short, or its ends are known \
                     too roughly",
                );
            }
        }
    }
    Ok((costs, slivers))
}

/// Encloses the worst cost, from what [`phase_costs`] gives, and names an exit whose cost is in the
/// enclosure.
pub(in crate::kernel) fn worst_case(
    costs: &[PhaseCost],
    slivers: Interval,
    strategy: &Strategy,
    numbers: &mut impl Numbers,
) -> Result<(Interval, Witness), Stop> {
    let Some(worst) = costs.iter().reduce(|a, b| {
        if b.range().lo() > a.range().lo() {
            b
        } else {
            a
        }
    }) else {
        return shown_false("undefined: the robot searches no new arc between those times");
    };
    let over_phases = costs
        .iter()
        .fold(worst.range().clone(), |all, cost| all.max(cost.range()));
    let with_slivers = over_phases.add(&slivers.scale(LIPSCHITZ, 1));
    let (exit, shift) = worst.exit(strategy, numbers)?;
    let at_exit = worst.range().sub(&shift.scale(LIPSCHITZ, 1));
    Ok((with_slivers.hull(&at_exit), exit))
}

impl PhaseCost {
    fn range(&self) -> &Interval {
        &self.maximum.range
    }

    /// The exit at the phase's witness, and how far in time that was moved to lie strictly inside
    /// the phase: the ends may be searched ground.
    pub(in crate::kernel) fn exit(
        &self,
        strategy: &Strategy,
        numbers: &mut impl Numbers,
    ) -> Result<(Witness, Interval), Stop> {
        let (phase, witness) = (self.phase, &self.maximum.witness[0]);
        let inset = Rational::from(1) >> (numbers.bits() - INSET_BITS).max(2);
        let fraction = witness.clone().clamp(&inset, &(1 - inset.clone()));

        let terms = numbers.terms();
        let length = terms.sub(phase.to, phase.from);
        let shift = terms.scale(length, (&fraction - witness.clone()).abs());
        let fraction = terms.number(fraction);
        let time = phase.time(fraction, terms);
        let angle = phase.exit(fraction, strategy, terms);

        let (time, angle) = (numbers.enclose(time)?, numbers.enclose(angle)?);
        Ok((
            Witness::Exit {
                finder: phase.finder,
                leaver: phase.leaver,
                time,
                angle,
            },
            numbers.enclose(shift)?,
        ))
    }
}

#[cfg(test)]
mod tests;
