//! Taylor arithmetic on a tape, and the Taylor form that bounds a function on a box.

use super::tape::Operation;
use super::{Arithmetic, Fault, Function, Interval, Stop, Tape};
use rug::Rational;
use std::ops::RangeInclusive;

const NARROWINGS: usize = 3;

/// A box inside the unit cube: the lower and upper end of each variable.
pub(crate) type Piece = Vec<(Rational, Rational)>;

/// Taylor coefficients of every step along one axis, enclosed over a box.
///
/// If a step's coefficient of order `k >= 2` is not the whole line, the step is `k` times
/// differentiable along the axis. For `k = 1` it is Lipschitz, with its slopes in the coefficient.
pub(crate) struct Expansion<A> {
    /// `series[step][order]`, without the zeros above a step's degree.
    series: Vec<Vec<A>>,
    /// Steps not shown to be defined. Nothing is known of their coefficients.
    is_doubtful: Vec<bool>,
    /// Set unless every required step is defined on the whole box.
    pub(crate) fault: Option<Fault>,
}

/// Enclosures of each output.
pub(crate) struct Bounds<A> {
    pub(crate) at_centre: Vec<A>,
    pub(crate) on_piece: Vec<A>,
}

impl<A: Arithmetic> Expansion<A> {
    fn values(&self) -> Vec<Option<A>> {
        self.series.iter().map(|series| series.first().cloned()).collect()
    }

    fn get(&self, step: usize, order: usize) -> Option<&A> {
        self.series[step].get(order)
    }

    /// The terms `x_j * y_(order - j)` of a product, each with its `j`.
    fn products(
        &self,
        [x, y]: [usize; 2],
        order: usize,
        range: RangeInclusive<usize>,
    ) -> impl Iterator<Item = (usize, A)> {
        range.filter_map(move |j| Some((j, self.get(x, j)?.mul(self.get(y, order - j)?))))
    }

    /// The terms of coefficient `order` of `x^2` that have no factor below `x_first`, summed.
    fn self_product(&self, x: usize, order: usize, first: usize) -> Option<A> {
        let pairs = self.products([x, x], order, first..=(order - 1) / 2);
        let doubled = total(pairs.map(|term| term.1)).map(|sum| sum.scale(2, 1));
        let middle = self.get(x, order / 2).filter(|_| order.is_multiple_of(2)).map(A::square);
        total(doubled.into_iter().chain(middle))
    }
}

fn total<A: Arithmetic>(terms: impl Iterator<Item = A>) -> Option<A> {
    terms.reduce(|sum, term| sum.plus(&term))
}

impl<A: Arithmetic> Tape<A> {
    /// Expands along `axis` up to `order`. `known` may hold further enclosures of the steps' values.
    pub(crate) fn expand(
        &self,
        variables: &[A],
        axis: usize,
        order: usize,
        known: &[Option<A>],
    ) -> Result<Expansion<A>, Stop> {
        Stop::if_over_memory(2 * self.len() * (order + 1) * Interval::bytes(self.bits))?;
        let mut done = Expansion { series: Vec::new(), is_doubtful: Vec::new(), fault: None };
        let mut waves = std::collections::BTreeMap::new();
        for (index, step) in self.steps.iter().enumerate() {
            self.pace(index)?;
            let value = |operand: usize| &done.series[operand][0];
            let result = match step.operation {
                Operation::Variable(variable) => Ok(variables[variable].clone()),
                Operation::Sum(ref offset, ref parts) => {
                    Ok(weighted(&done, parts, 0).map_or_else(|| offset.clone(), |sum| sum.plus(offset)))
                }
                Operation::Apply { function: function @ (Function::Sin | Function::Cos), x, .. } => {
                    let (sin, cos): &(A, A) = waves.entry(x).or_insert_with(|| value(x).sin_cos());
                    Ok(if function == Function::Sin { sin.clone() } else { cos.clone() })
                }
                Operation::Apply { function: function @ Function::Bearing { curve, .. }, x, .. } => {
                    let solved = self.splines.get(&curve).and_then(|spline| spline.at(value(x)));
                    solved.ok_or(Fault { function, certain: false })
                }
                Operation::Apply { function, x, y, .. } => function.apply(value(x), value(y)),
            };
            done.is_doubtful.push(result.is_err());
            let mut series = Vec::with_capacity(order.min(step.degree) + 1);
            series.push(match (result, known.get(index)) {
                (Ok(value), Some(Some(known))) => value.meet(known),
                (Ok(value), _) => value,
                (Err(fault), _) => {
                    if step.is_required && done.fault.is_none_or(|first| fault.certain && !first.certain) {
                        done.fault = Some(fault);
                    }
                    self.stand_in(fault)
                }
            });
            done.series.push(series);
        }
        for k in 1..=order {
            for (index, step) in self.steps.iter().enumerate() {
                // A slope is needed only to one order less.
                if k <= step.degree && (k < order || step.is_required) {
                    self.pace(index + k)?;
                    let coefficient = self.coefficient(&done, index, k, axis);
                    done.series[index].push(coefficient.unwrap_or_else(|| A::integer(0, self.bits)));
                }
            }
        }
        Ok(done)
    }

    /// Looks at the clock often enough for the time limit, and seldom enough for speed.
    fn pace(&self, count: usize) -> Result<(), Stop> {
        if count.is_multiple_of(32) || self.bits > 1024 { self.deadline.check() } else { Ok(()) }
    }

    /// The value of a doubtful step. At a kink, the slopes of `abs` lie in `[-1, 1]`.
    fn stand_in(&self, fault: Fault) -> A {
        match fault.function {
            Function::Sign => A::integer(-1, self.bits).hull(&A::integer(1, self.bits)),
            _ => A::whole_line(self.bits),
        }
    }

    /// Coefficient `k >= 1` of step `me`, from earlier ones. `None` is zero.
    fn coefficient(&self, done: &Expansion<A>, me: usize, k: usize, axis: usize) -> Option<A> {
        if done.is_doubtful[me] {
            return Some(A::whole_line(self.bits));
        }
        let (function, x, y, chain) = match self.steps[me].operation {
            Operation::Variable(variable) => return Some(A::integer((variable == axis).into(), self.bits)),
            Operation::Sum(_, ref parts) => return weighted(done, parts, k),
            Operation::Apply { function, x, y, ref chain } => (function, x, y, chain),
        };
        let value = &done.series[me][0];
        let product = |pair, range| total(done.products(pair, k, range).map(|term| term.1));
        match function {
            Function::Group => done.get(x, k).cloned(),
            Function::Mul => product([x, y], 0..=k),
            Function::Square => done.self_product(x, k, 0),
            // From x * me = 1.
            Function::Recip => product([x, me], 1..=k).map(|sum| sum.mul(value).neg()),
            // From me * me = x.
            Function::Sqrt => {
                let known_part = done.self_product(me, k, 1).map(|sum| sum.neg());
                let rest = total(done.get(x, k).cloned().into_iter().chain(known_part));
                rest.map(|rest| rest.mul(&value.recip()).scale(1, 2))
            }
            // From me' = Σ slope * operand'. The chain is empty for locally constant functions.
            _ => {
                let terms = chain.iter().flat_map(|&(x, slope)| done.products([x, slope], k, 1..=k));
                total(terms.map(|(j, term)| term.scale(j as u32, k as u32)))
            }
        }
    }

    /// Coefficient `order` of an output.
    pub(crate) fn output(&self, expansion: &Expansion<A>, output: usize, order: usize) -> A {
        let coefficient = expansion.get(self.outputs[output], order);
        coefficient.cloned().unwrap_or_else(|| A::integer(0, self.bits))
    }

    /// The signs of the divisors, where they are known and the divisors are continuous on their
    /// domains. A power with a moving exponent is not, at `0^0`.
    pub(crate) fn divisor_signs(&self, expansion: &Expansion<A>) -> Vec<Option<std::cmp::Ordering>> {
        let mut is_continuous = true;
        let required = self.steps.iter().filter(|step| step.is_required);
        let divisors = required.filter_map(|step| match step.operation {
            Operation::Apply { function: Function::Recip, x, .. } => {
                Some(expansion.series[x][0].sign().filter(|_| is_continuous))
            }
            Operation::Apply { function: Function::Pow, x, y, .. } => {
                is_continuous &=
                    self.steps[y].degree == 0 || (self.steps[x].degree == 0 && expansion.series[x][0].is_positive());
                None
            }
            _ => None,
        });
        divisors.collect()
    }

    pub(crate) fn point(&self, point: &[Rational]) -> Vec<A> {
        point.iter().map(|x| A::rational(x, self.bits)).collect()
    }

    pub(crate) fn span(&self, (lo, hi): &(Rational, Rational)) -> A {
        A::rational(lo, self.bits).hull(&A::rational(hi, self.bits))
    }

    /// Shows that the tape is defined on `piece` and bounds its outputs there, or gives the fault.
    ///
    /// It walks from `centre`, which must be in the piece, one axis at a time, and bounds each
    /// change by Taylor's theorem of the given `order >= 1`. `exact` holds values at the centre.
    pub(crate) fn bound(
        &self,
        piece: &Piece,
        centre: &[Rational],
        order: usize,
        exact: &[Option<A>],
    ) -> Result<Result<Bounds<A>, Fault>, Stop> {
        let mut variables = self.point(centre);
        let mut base = self.expand(&variables, 0, order - 1, exact)?;
        if let Some(fault) = base.fault {
            return Ok(Err(fault));
        }
        let at_centre: Vec<A> = (0..self.outputs.len()).map(|i| self.output(&base, i, 0)).collect();
        let mut on_piece = at_centre.clone();
        for (axis, range) in piece.iter().enumerate() {
            if axis > 0 && order > 1 {
                base = self.expand(&variables, axis, order - 1, &base.values())?;
            }
            let zero = A::integer(0, self.bits);
            let ends = [&range.0, &range.1].into_iter().filter(|&end| *end != centre[axis]);
            let offsets = ends.map(|end| A::rational(&(end - &centre[axis]).into(), self.bits));
            let sides: Vec<A> = offsets.map(|offset| offset.hull(&zero)).collect();
            variables[axis] = self.span(range);
            let mut wide = self.expand(&variables, axis, order, &[])?;
            // Plain interval arithmetic spills over the edge of a domain and blurs a kink, so there
            // every step is narrowed by its own Taylor form, and what follows it is done again.
            for round in 0..NARROWINGS {
                if wide.fault.is_some() || (round == 0 && wide.is_doubtful.contains(&true)) {
                    let narrowed = |step: usize| {
                        let change =
                            self.steps[step].is_required.then(|| self.change(step, &base, &wide, order, &sides));
                        change.map(|change| change.add(&base.series[step][0]))
                    };
                    wide = self.expand(&variables, axis, order, &(0..self.len()).map(narrowed).collect::<Vec<_>>())?;
                }
            }
            if let Some(fault) = wide.fault {
                return Ok(Err(fault));
            }
            for (bound, &step) in on_piece.iter_mut().zip(&self.outputs) {
                *bound = bound.add(&self.change(step, &base, &wide, order, &sides)).meet(&wide.series[step][0]);
            }
            base = wide;
        }
        Ok(Ok(Bounds { at_centre, on_piece }))
    }

    /// Encloses `f(c + h) - f(c)` for `h` in any of `sides`, from the expansions at `c` and over the
    /// range. On each side `h` has one sign, which makes monotone and concave pieces tight.
    fn change(&self, step: usize, base: &Expansion<A>, wide: &Expansion<A>, order: usize, sides: &[A]) -> A {
        let coefficients = (1..=order).map_while(|k| if k < order { base.get(step, k) } else { wide.get(step, k) });
        let rates: Vec<A> = coefficients.cloned().collect();
        sides.iter().fold(A::integer(0, self.bits), |all, h| all.hull(&h.horner(&rates).mul(h)))
    }
}

fn weighted<A: Arithmetic>(done: &Expansion<A>, parts: &[(usize, Option<A>)], order: usize) -> Option<A> {
    total(parts.iter().filter_map(|(x, weight)| {
        let coefficient = done.get(*x, order)?;
        Some(weight.as_ref().map_or_else(|| coefficient.clone(), |weight| coefficient.mul(weight)))
    }))
}
