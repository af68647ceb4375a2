//! Narrows one box of a system while that pays. It changes nothing, so any thread may do it.

use super::linearised::Linearised;
use crate::kernel::certificate::{CombineHint, CoverStep, Exact};
use crate::kernel::enclosure::{Interval, Stop, Subbox, Tape, TaylorModeller, decimal};
use crate::kernel::rules::contraction::{self, Confined};
use crate::kernel::rules::root;
use crate::prove::back_end::BackEnd;
use crate::prove::float_polynomial::heaviest;
use crate::prove::probe::{affordable_degree, noise, widest_axis, width};
use crate::prove::simple::grain;
use rug::Rational;

/// A step is worth its place in the certificate if it leaves at most this share of the volume.
const WORTHWHILE: f64 = 0.6;
/// Propagation goes on while a round leaves at most this share.
const WORTH_A_ROUND: f64 = 0.85;
/// Of the Taylor models, by the number of variables. Past the end it is 2.
const DEGREES: [usize; 7] = [4, 4, 4, 4, 4, 3, 3];
/// Krawczyk's test is tried once no equation has a larger blur.
const NEARLY_LINEAR: f64 = 0.1;
const MOST_ROUNDS: usize = 24;
const MOST_STEPS: usize = 40;
/// A narrowed range is left wider than the roots need, by a margin this many digits below its
/// length, and is then rounded.
const SLACK_DIGITS: i32 = 3;

pub(super) struct Narrower<'a, A> {
    pub(super) tape: &'a Tape<A>,
    pub(super) modeller: &'a TaylorModeller<'a>,
    pub(super) digits: u32,
    pub(super) is_precise: bool,
}

pub(super) struct Narrowed {
    /// Each with the box that it leaves.
    pub(super) steps: Vec<(CoverStep, Subbox)>,
    pub(super) rest: LastSubbox,
}

/// What is known of the last box.
pub(super) enum LastSubbox {
    Empty(CoverStep),
    /// It may be undefined, or have a kink, or be as small as the precision allows.
    Rough,
    Smooth {
        /// Where to cut it.
        axis: usize,
        is_nearly_linear: bool,
    },
}

enum Narrowing {
    Narrows(CoverStep, Subbox),
    Ends(LastSubbox),
}

impl<A: BackEnd> Narrower<'_, A> {
    pub(super) fn narrow(&self, whole: &Subbox) -> Result<Narrowed, Stop> {
        let mut steps: Vec<(CoverStep, Subbox)> = Vec::new();
        loop {
            let subbox = steps.last().map_or(whole, |(_, part)| part);
            let has_propagated = matches!(steps.last(), Some((CoverStep::Propagate { .. }, _)));
            let propagated = if has_propagated {
                None
            } else {
                self.propagate(subbox)?
            };
            match propagated.map_or_else(|| self.combine(subbox), Ok)? {
                Narrowing::Narrows(step, part) if steps.len() < MOST_STEPS => {
                    steps.push((step, part))
                }
                Narrowing::Narrows(..) => {
                    return Ok(Narrowed {
                        steps,
                        rest: LastSubbox::Rough,
                    });
                }
                Narrowing::Ends(rest) => return Ok(Narrowed { steps, rest }),
            }
        }
    }

    /// Finds in the fast arithmetic how many rounds pay, and then has the kernel's do them.
    fn propagate(&self, subbox: &Subbox) -> Result<Option<Narrowing>, Stop> {
        let (mut ranges, mut rounds, mut share) = (self.tape.spans(subbox), 0, 1.0);
        while rounds < MOST_ROUNDS && share > 0.0 {
            let left = match contraction::propagate(self.tape, ranges.clone(), 1)? {
                Confined::Unknown => return Ok(None),
                Confined::Nowhere => 0.0,
                Confined::Within(narrowed) => {
                    let before = std::mem::replace(&mut ranges, narrowed);
                    let share = |(now, before): (&A, &A)| {
                        (noise(now) / noise(before)).to_f64().clamp(1e-3, 1.0)
                    };
                    ranges
                        .iter()
                        .zip(&before)
                        .map(share)
                        .filter(|share| !share.is_nan())
                        .product()
                }
            };
            if left > WORTH_A_ROUND {
                break;
            }
            (rounds, share) = (rounds + 1, share * left);
        }
        if share > WORTHWHILE {
            return Ok(None);
        }
        let confined =
            contraction::propagate(self.modeller.tape, self.modeller.tape.spans(subbox), rounds)?;
        Ok(self.worthwhile(confined, subbox, |to| CoverStep::Propagate { rounds, to }))
    }

    fn combine(&self, subbox: &Subbox) -> Result<Narrowing, Stop> {
        let tape = self.modeller.tape;
        let Some(degree) = self.degree(subbox.len()) else {
            return Ok(Narrowing::Ends(LastSubbox::Rough));
        };
        let Ok(modelled) = self.modeller.model(subbox, degree, self.is_precise)? else {
            return Ok(Narrowing::Ends(LastSubbox::Rough));
        };
        let linearised = Linearised::of(tape, &modelled);
        let attempt = |rows: Vec<Vec<Exact>>| -> Result<Option<Narrowing>, Stop> {
            let confined = contraction::combine_models(tape, &modelled, subbox, &rows)?;
            let step = |to| {
                CoverStep::Combine(CombineHint {
                    degree,
                    precise: self.is_precise,
                    rows,
                    to,
                })
            };
            Ok(self.worthwhile(confined, subbox, step))
        };
        let excluding = linearised.as_ref().and_then(Linearised::excluding_row);
        if let Some(empty @ Narrowing::Ends(_)) = attempt(excluding.into_iter().collect())? {
            return Ok(empty);
        }
        if let Some(attempt) = linearised
            .as_ref()
            .and_then(Linearised::solving_rows)
            .map(attempt)
            .transpose()?
            .flatten()
        {
            return Ok(attempt);
        }
        let is_least = width(&subbox[widest_axis(subbox)]) < self.least_width() * 16u32;
        Ok(Narrowing::Ends(match linearised {
            Some(linearised) if modelled.first_rough_step.is_none() && !is_least => {
                LastSubbox::Smooth {
                    axis: self.axis_to_cut(subbox)?,
                    is_nearly_linear: linearised.blurs.iter().all(|&blur| blur < NEARLY_LINEAR),
                }
            }
            _ => LastSubbox::Rough,
        }))
    }

    fn degree(&self, variables: usize) -> Option<usize> {
        let highest = self
            .tape
            .outputs
            .iter()
            .map(|&output| self.tape.steps[output].degree)
            .max()
            .unwrap_or(1);
        affordable_degree(
            self.modeller.tape,
            variables,
            highest.clamp(1, DEGREES.get(variables).copied().unwrap_or(2)),
        )
    }

    /// Each equation has one vote, which it shares out among the variables by how much it can
    /// change along each.
    fn axis_to_cut(&self, subbox: &Subbox) -> Result<usize, Stop> {
        let Some(jacobian) = root::jacobian(self.tape, &self.tape.spans(subbox))? else {
            return Ok(widest_axis(subbox));
        };
        let mut votes = vec![0.0; subbox.len()];
        for equation in 0..subbox.len() {
            let change = |(column, range): (&Vec<A>, _)| {
                (column[equation].abs().to_interval().hi().to_f64() * width(range).to_f64())
                    .min(1e300)
            };
            let changes: Vec<f64> = jacobian.iter().zip(subbox).map(change).collect();
            let total = changes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            votes
                .iter_mut()
                .zip(changes)
                .for_each(|(vote, change)| *vote += change / total);
        }
        let is_wide = |axis: &usize| width(&subbox[*axis]) > self.least_width() * 4u32;
        Ok(heaviest(&votes)
            .filter(is_wide)
            .unwrap_or_else(|| widest_axis(subbox)))
    }

    /// Krawczyk's test needs room round a root, on every axis.
    fn least_width(&self) -> Rational {
        decimal::power_of_ten(1 - self.digits.max(12) as i32)
    }

    fn worthwhile(
        &self,
        confined: Confined<Interval>,
        subbox: &Subbox,
        step: impl FnOnce(Option<Vec<[Exact; 2]>>) -> CoverStep,
    ) -> Option<Narrowing> {
        let ranges = match confined {
            Confined::Nowhere => return Some(Narrowing::Ends(LastSubbox::Empty(step(None)))),
            Confined::Within(ranges) => ranges,
            Confined::Unknown => return None,
        };
        let part: Subbox = ranges
            .iter()
            .zip(subbox)
            .map(|(range, old)| self.around(range, old))
            .collect::<Option<_>>()?;
        let share: f64 = part
            .iter()
            .zip(subbox)
            .map(|(new, old)| (width(new) / width(old)).to_f64())
            .product();
        let written = || {
            part.iter()
                .map(|(lo, hi)| [Exact(lo.clone()), Exact(hi.clone())])
                .collect()
        };
        (share <= WORTHWHILE)
            .then(|| step(Some(written())))
            .map(|step| Narrowing::Narrows(step, part))
    }

    /// Short decimals a little outside a range, as far as the `old` range allows.
    fn around(&self, range: &Interval, old: &(Rational, Rational)) -> Option<(Rational, Rational)> {
        let (lo, hi) = (range.lo().to_rational()?, range.hi().to_rational()?);
        let length = Rational::from(&hi - &lo).max(width(old) / 1000u32);
        let grain = grain(&length, SLACK_DIGITS).max(self.least_width());
        let lo = (((lo / &grain).floor() - 1u32) * &grain).max(old.0.clone());
        let hi = (((hi / &grain).ceil() + 1u32) * &grain).min(old.1.clone());
        (lo < hi).then_some((lo, hi))
    }
}
