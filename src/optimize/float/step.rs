//! One step of the descent: linearise the design, and solve a cone programme.

use super::cone::Programme;
use super::cost::{MissedPeak, costly_closed_gaps, phases};
use super::descent::Descent;
use super::design::{Design, Target};
use super::dual::Dual;
use super::timeline::{DualShape, StepVariable, Timeline};
use super::visits::{overlaps, sweeps};

/// An overlap or a length that depends on the constants stays this large, so that rounding
/// them to decimals opens no gap.
pub(super) const CLEARANCE: f64 = 1e-6;

/// A smaller slope than this is the noise of the central differences.
const NOISE: f64 = 1e-7;

/// One step lowers the cost by at most this share, so it can leave out the exits that cost less.
const LARGEST_GAIN: f64 = 0.18;

pub(super) struct Step {
    pub design: Design,
    /// What the linearised problem says that the design costs.
    pub predicted: f64,
}

/// The overlaps and lengths that the tuned constants could make negative.
pub(super) fn clearances(timeline: &Timeline) -> Option<Vec<Dual>> {
    let mut all = overlaps(&sweeps(timeline))?;
    all.extend(timeline.lengths.iter().cloned());
    Some(movable(all))
}

fn movable(mut forms: Vec<Dual>) -> Vec<Dual> {
    forms
        .iter_mut()
        .for_each(|form| form.slopes.retain(|(_, slope)| slope.abs() > NOISE));
    forms.retain(|form| !form.slopes.is_empty());
    forms
}

/// A design near this one, which costs `cost`; the nearer, the larger `damping` is.
pub(super) fn step(
    search: &Descent,
    design: &Design,
    cost: f64,
    missed_peaks: &[MissedPeak],
    damping: f64,
    accuracy: f64,
) -> Option<Step> {
    let timeline = Timeline::linearised(search.family, design, &search.tuned)?;
    let objective = timeline.variables.len();
    let bound = Dual::variable(objective, cost);
    let mut programme = Programme::default();
    for clearance in clearances(&timeline)? {
        programme.nonnegative(&(clearance + -CLEARANCE));
    }
    for overlap in movable(costly_closed_gaps(&timeline, search.family.leavers(), cost)) {
        let kept = overlap.value.min(CLEARANCE);
        programme.nonnegative(&(overlap + -kept));
    }
    for (chord, length) in &timeline.chords {
        programme.within(chord, length);
    }
    for index in 0..design.stretches.len() {
        for leg in timeline.stretch(design, index) {
            if let DualShape::Line { from, to } = &leg.shape {
                programme.within(&(to - from), &(&leg.end - &leg.start));
            }
        }
    }
    for phase in phases(&timeline, search.family.leavers()) {
        for exit in phase.exits(missed_peaks, cost * (1.0 - LARGEST_GAIN)) {
            programme.within(&exit.way, &(&bound - &exit.time));
        }
    }
    programme.nonnegative(&(Dual::variable(objective, cost * LARGEST_GAIN)));

    // The corners together are damped as much as one constant.
    let share = (design.corners().max(1) as f64).recip();
    let weight = |variable: &StepVariable| match variable {
        StepVariable::TunedConstant => damping,
        StepVariable::Arrival => damping * share,
        StepVariable::Chord => 0.0,
        StepVariable::Coordinate => damping * share * 0.1,
    };
    let weights = timeline.variables.iter().map(weight).chain([0.0]).collect();
    let change = programme.minimise(objective, weights, accuracy, search.deadline)?;
    Some(Step {
        design: changed(design, &search.tuned, &timeline, &change),
        predicted: bound.after(&change),
    })
}

fn changed(design: &Design, tuned: &[usize], timeline: &Timeline, change: &[f64]) -> Design {
    let mut next = design.clone();
    for (&index, by) in tuned.iter().zip(change) {
        next.constants[index] += by;
    }
    for (index, stretch) in next.stretches.iter_mut().enumerate() {
        for (hop, leg) in stretch.hops.iter_mut().zip(timeline.stretch(design, index)) {
            hop.duration = leg.end.after(change) - leg.start.after(change);
            if let (Target::Corner(corner), DualShape::Line { to, .. }) = (&mut hop.to, &leg.shape)
            {
                *corner = [0, 1].map(|axis| to.0[axis].after(change));
            }
        }
    }
    next
}
