//! Taylor arithmetic: the values of a tape's steps, and then their coefficients order by order.

use super::{
    Arithmetic, Function, Interval, Operation, OutOfDomain, Stop, Tape, Term, Terms, check_memory,
};
use crate::kernel::limits;
use rug::Rational;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Taylor coefficients of every step along one axis, enclosed over a box.
///
/// A step that may not be smooth along the axis gets the whole line, so that bounded coefficients
/// imply smoothness (see [`Interval::mul`]). At a kink, the coefficient of order 1 holds the slopes
/// on both sides.
pub(crate) struct Expansion<A> {
    pub(crate) values: Vec<A>,
    /// `higher[k - 1][step]` is the coefficient of order `k`, or `None` above the step's degree.
    /// It is also `None` for a slope at the top order, which nothing reads.
    higher: Vec<Vec<Option<A>>>,
    /// Steps not shown to be defined and continuous. Nothing is known of their coefficients.
    pub(super) is_doubtful: Vec<bool>,
    /// Set unless every required step is defined on the whole box.
    pub(crate) out_of_domain: Option<OutOfDomain>,
}

/// `None` is an empty sum.
fn total<A: Arithmetic>(terms: impl Iterator<Item = A>) -> Option<A> {
    terms.reduce(|sum, term| sum.plus(&term))
}

impl<A: Arithmetic> Expansion<A> {
    /// Coefficient `order` of a step. `None` is zero.
    pub(super) fn get(&self, step: usize, order: usize) -> Option<&A> {
        if order == 0 {
            Some(&self.values[step])
        } else {
            self.higher[order - 1][step].as_ref()
        }
    }

    /// Coefficient `k` of a weighted sum of steps.
    fn weighted(&self, parts: &[(usize, Option<A>)], k: usize) -> Option<A> {
        parts.iter().fold(None, |sum, (x, weight)| {
            let Some(coefficient) = self.get(*x, k) else {
                return sum;
            };
            let part = weight.as_ref().map(|weight| coefficient.mul(weight));
            Some(match sum {
                Some(sum) => A::plus(sum, part.as_ref().unwrap_or(coefficient)),
                None => part.unwrap_or_else(|| coefficient.clone()),
            })
        })
    }

    /// The terms `x_j * y_(k - j)` of a product, each with its `j`.
    fn products(
        &self,
        [x, y]: [usize; 2],
        k: usize,
        js: RangeInclusive<usize>,
    ) -> impl Iterator<Item = (usize, A)> {
        js.filter_map(move |j| Some((j, self.get(x, j)?.mul(self.get(y, k - j)?))))
    }

    /// The terms of coefficient `k` of `x y` that have no factor below `x_first`, summed.
    fn product(&self, factors: [usize; 2], k: usize, first: usize) -> Option<A> {
        total(self.products(factors, k, first..=k).map(|(_, term)| term))
    }

    /// The terms of coefficient `k` of `x^2` that have no factor below `x_first`, summed.
    fn self_product(&self, x: usize, k: usize, first: usize) -> Option<A> {
        let pairs = self.products([x, x], k, first..=(k - 1) / 2);
        let doubled = total(pairs.map(|(_, term)| term)).map(|sum| sum.scale(2, 1));
        let middle = self
            .get(x, k / 2)
            .filter(|_| k.is_multiple_of(2))
            .map(A::square);
        total(doubled.into_iter().chain(middle))
    }

    /// Coefficient `k` of `f = 1/x`. From `x f = 1`: `f_k = -f_0 (x_1 f_(k-1) + ... + x_k f_0)`.
    fn reciprocal(&self, f: usize, x: usize, k: usize) -> Option<A> {
        Some(self.product([x, f], k, 1)?.mul(&self.values[f]).neg())
    }

    /// Coefficient `k` of `f = sqrt(x)`. From `f f = x`:
    /// `2 f_0 f_k = x_k - (f_1 f_(k-1) + ... + f_(k-1) f_1)`. If `f_0` may be zero, its reciprocal
    /// is the whole line, and so is the result.
    fn square_root(&self, f: usize, x: usize, k: usize) -> Option<A> {
        let minus_inner_terms = self.self_product(f, k, 1).map(|sum| sum.neg());
        let right_side = total(self.get(x, k).cloned().into_iter().chain(minus_inner_terms))?;
        Some(right_side.mul(&self.values[f].recip()).scale(1, 2))
    }

    /// Coefficient `k` of a step `f` with `f' = Σ slope * x'` over its chain:
    /// `f_k = Σ (j/k) x_j slope_(k-j)`.
    fn by_chain_rule(&self, chain: &[(usize, usize)], k: usize) -> Option<A> {
        let terms = chain
            .iter()
            .flat_map(|&(x, slope)| self.products([x, slope], k, 1..=k));
        total(terms.map(|(j, term)| term.scale(j as u32, k as u32)))
    }

    /// Notes that the step which comes next may be undefined, and gives what stands in for its
    /// value. Of the required steps, it keeps the first that is certainly undefined, or else the
    /// first that may be.
    fn doubt(&mut self, outside: OutOfDomain, is_required: bool, bits: u32) -> A {
        self.is_doubtful[self.values.len()] = true;
        if is_required
            && self
                .out_of_domain
                .is_none_or(|first| outside.is_certain && !first.is_certain)
        {
            self.out_of_domain = Some(outside);
        }
        match outside.function {
            // At a kink, the slopes of `abs` lie in `[-1, 1]`.
            Function::Sign => A::integer(-1, bits).hull(&A::integer(1, bits)),
            _ => A::whole_line(bits),
        }
    }
}

impl<A: Arithmetic> Tape<A> {
    /// Encloses the coordinates of a point.
    pub(crate) fn point(&self, point: &[Rational]) -> Vec<A> {
        point.iter().map(|x| A::rational(x, self.bits)).collect()
    }

    pub(crate) fn output_term(&self, output: usize) -> Term {
        self.steps[self.outputs[output]].term
    }

    /// Coefficient `order` of an output.
    pub(crate) fn output(&self, expansion: &Expansion<A>, output: usize, order: usize) -> A {
        self.of_step(expansion, self.outputs[output], order)
    }

    /// Coefficient `order` of a required step.
    pub(crate) fn of_step(&self, expansion: &Expansion<A>, step: usize, order: usize) -> A {
        self.or_zero(expansion.get(step, order).cloned())
    }

    /// Coefficient `order` of each output.
    pub(crate) fn all_outputs(&self, expansion: &Expansion<A>, order: usize) -> Vec<A> {
        (0..self.outputs.len())
            .map(|output| self.output(expansion, output, order))
            .collect()
    }

    /// The values of the steps over a box.
    pub(crate) fn evaluate(&self, variables: &[A]) -> Result<Expansion<A>, Stop> {
        self.expand(variables, 0, 0, &[])
    }

    /// The values at a point, found by exact substitution too.
    pub(crate) fn evaluate_exactly(
        &self,
        point: &[Rational],
        terms: &mut Terms,
    ) -> Result<Expansion<A>, Stop> {
        self.expand(&self.point(point), 0, 0, &self.exact_values(point, terms)?)
    }

    /// The values of those steps that are rational at a point. One with an undefined part, such as
    /// `0 * 1/0`, may get a value here; that part is a step too, and is still doubtful.
    pub(crate) fn exact_values(
        &self,
        point: &[Rational],
        terms: &mut Terms,
    ) -> Result<Vec<Option<A>>, Stop> {
        let point: Vec<_> = point.iter().map(|x| terms.number(x)).collect();
        let steps: Vec<_> = self.steps.iter().map(|step| step.term).collect();
        let images = terms.substitute(&steps, 0, &point)?;
        let exact = |term| {
            Some(A::rational(
                terms.as_rational(*images.get(term)?)?,
                self.bits,
            ))
        };
        Ok(steps.iter().map(exact).collect())
    }

    /// Expands along `axis` up to `order`. `known` may hold further enclosures of the steps'
    /// values.
    pub(crate) fn expand(
        &self,
        at: &[A],
        axis: usize,
        order: usize,
        known: &[Option<A>],
    ) -> Result<Expansion<A>, Stop> {
        self.expand_along(at, 1 << axis, order, known)
    }

    /// The same along a diagonal: `axes` has a bit for each variable that grows, and they grow
    /// alike.
    pub(crate) fn expand_along(
        &self,
        at: &[A],
        axes: u64,
        order: usize,
        known: &[Option<A>],
    ) -> Result<Expansion<A>, Stop> {
        check_memory(
            self.steps.len() * (order + 1) * Interval::bytes(self.bits),
            limits::EXPANSION_BYTES,
        )?;
        let mut done = self.values(at, known)?;
        for k in 1..=order {
            done.higher.push(Vec::with_capacity(self.steps.len()));
            for (index, step) in self.steps.iter().enumerate() {
                self.pace(index + k)?;
                // A slope is needed only to one order lower.
                let is_needed = k <= step.degree && (k < order || step.is_required);
                let coefficient =
                    is_needed.then(|| self.or_zero(self.coefficient(&done, index, k, axes)));
                done.higher[k - 1].push(coefficient);
            }
        }
        Ok(done)
    }

    /// The expansion of order zero. Each value holds at all points of the box at which its step is
    /// defined.
    fn values(&self, variables: &[A], known: &[Option<A>]) -> Result<Expansion<A>, Stop> {
        let (values, is_doubtful) = (
            Vec::with_capacity(self.steps.len()),
            vec![false; self.steps.len()],
        );
        let mut done = Expansion {
            values,
            higher: Vec::new(),
            is_doubtful,
            out_of_domain: None,
        };
        // The sine and cosine of one operand come at the price of one.
        let mut waves: BTreeMap<usize, (A, A)> = BTreeMap::new();
        for (index, step) in self.steps.iter().enumerate() {
            self.pace(index)?;
            let result = match step.operation {
                Operation::Variable(variable) => Ok(variables[variable].clone()),
                Operation::Sum(ref offset, ref parts) => Ok(done
                    .weighted(parts, 0)
                    .map_or_else(|| offset.clone(), |sum| sum.plus(offset))),
                Operation::Apply {
                    function: function @ (Function::Sin | Function::Cos),
                    x,
                    ..
                } => {
                    let (sin, cos) = waves.entry(x).or_insert_with(|| done.values[x].sin_cos());
                    Ok(if function == Function::Sin {
                        sin.clone()
                    } else {
                        cos.clone()
                    })
                }
                Operation::Apply { function, x, y, .. } => {
                    done.is_doubtful[index] = function.may_jump(&done.values[x], &done.values[y]);
                    function.apply(&done.values[x], &done.values[y], |curve| {
                        self.splines.get(&curve)
                    })
                }
            };
            let value = match (result, known.get(index)) {
                (Ok(value), Some(Some(known))) => value.meet(known),
                (Ok(value), _) => value,
                (Err(outside), _) => done.doubt(outside, step.is_required, self.bits),
            };
            done.values.push(value);
        }
        Ok(done)
    }

    /// Coefficient `k >= 1` of step `f`, from earlier steps and lower orders. `None` is zero.
    fn coefficient(&self, done: &Expansion<A>, f: usize, k: usize, axes: u64) -> Option<A> {
        if done.is_doubtful[f] {
            return Some(A::whole_line(self.bits));
        }
        match self.steps[f].operation {
            Operation::Variable(variable) => {
                Some(A::integer((axes >> variable & 1 == 1).into(), self.bits))
            }
            Operation::Sum(_, ref parts) => done.weighted(parts, k),
            Operation::Apply {
                function: Function::Group,
                x,
                ..
            } => done.get(x, k).cloned(),
            Operation::Apply {
                function: Function::Mul,
                x,
                y,
                ..
            } => done.product([x, y], k, 0),
            Operation::Apply {
                function: Function::Square,
                x,
                ..
            } => done.self_product(x, k, 0),
            Operation::Apply {
                function: Function::Recip,
                x,
                ..
            } => done.reciprocal(f, x, k),
            Operation::Apply {
                function: Function::Sqrt,
                x,
                ..
            } => done.square_root(f, x, k),
            // Even at a kink, the slope of a maximum is that of one of its operands.
            Operation::Apply {
                function: Function::Max,
                x,
                y,
                ref chain,
            } if k == 1 => {
                let [x_slope, y_slope] =
                    [x, y].map(|operand| self.or_zero(done.get(operand, 1).cloned()));
                Some(done.by_chain_rule(chain, k)?.meet(&x_slope.hull(&y_slope)))
            }
            Operation::Apply { ref chain, .. } => done.by_chain_rule(chain, k),
        }
    }

    fn or_zero(&self, coefficient: Option<A>) -> A {
        coefficient.unwrap_or_else(|| A::integer(0, self.bits))
    }

    /// Looks at the clock often enough for the time limit, and seldom enough for speed.
    fn pace(&self, count: usize) -> Result<(), Stop> {
        if count.is_multiple_of(32) || self.bits > 1024 {
            self.deadline.check()
        } else {
            Ok(())
        }
    }
}
