//! Taylor arithmetic: the values of a tape's steps, and then their coefficients order by order.

use super::{Arithmetic, Fault, Function, Interval, Operation, Stop, Tape, Terms, check_memory};
use crate::limits;
use rug::Rational;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Taylor coefficients of every step along one axis, enclosed over a box.
///
/// If a step's coefficient of order `k >= 2` is not the whole line, the step is `k` times
/// differentiable along the axis. For `k = 1` it is Lipschitz, with its slopes in the coefficient.
pub(crate) struct Expansion<A> {
    pub(crate) values: Vec<A>,
    /// `higher[k - 1][step]` is the coefficient of order `k`, or `None` above the step's degree.
    /// It is also `None` for a slope at the top order, which nothing reads.
    higher: Vec<Vec<Option<A>>>,
    /// Steps not shown to be defined. Nothing is known of their coefficients.
    pub(super) is_doubtful: Vec<bool>,
    /// Set unless every required step is defined on the whole box.
    pub(crate) fault: Option<Fault>,
}

/// `None` is an empty sum.
fn total<A: Arithmetic>(terms: impl Iterator<Item = A>) -> Option<A> {
    terms.reduce(|sum, term| sum.plus(&term))
}

impl<A: Arithmetic> Expansion<A> {
    pub(super) fn get(&self, step: usize, order: usize) -> Option<&A> {
        if order == 0 { Some(&self.values[step]) } else { self.higher[order - 1][step].as_ref() }
    }

    /// Coefficient `k` of a weighted sum of steps.
    fn weighted(&self, parts: &[(usize, Option<A>)], k: usize) -> Option<A> {
        parts.iter().fold(None, |sum, (x, weight)| {
            let Some(coefficient) = self.get(*x, k) else { return sum };
            let part = weight.as_ref().map(|weight| coefficient.mul(weight));
            Some(match sum {
                Some(sum) => A::plus(sum, part.as_ref().unwrap_or(coefficient)),
                None => part.unwrap_or_else(|| coefficient.clone()),
            })
        })
    }

    /// The terms `x_j * y_(k - j)` of a product, each with its `j`.
    fn products(&self, [x, y]: [usize; 2], k: usize, js: RangeInclusive<usize>) -> impl Iterator<Item = (usize, A)> {
        js.filter_map(move |j| Some((j, self.get(x, j)?.mul(self.get(y, k - j)?))))
    }

    /// The terms of coefficient `k` of `x^2` that have no factor below `x_first`, summed.
    fn self_product(&self, x: usize, k: usize, first: usize) -> Option<A> {
        let pairs = self.products([x, x], k, first..=(k - 1) / 2);
        let doubled = total(pairs.map(|term| term.1)).map(|sum| sum.scale(2, 1));
        let middle = self.get(x, k / 2).filter(|_| k.is_multiple_of(2)).map(A::square);
        total(doubled.into_iter().chain(middle))
    }
}

impl<A: Arithmetic> Tape<A> {
    pub(crate) fn point(&self, point: &[Rational]) -> Vec<A> {
        point.iter().map(|x| A::rational(x, self.bits)).collect()
    }

    /// Coefficient `order` of an output.
    pub(crate) fn output(&self, expansion: &Expansion<A>, output: usize, order: usize) -> A {
        expansion.get(self.outputs[output], order).cloned().unwrap_or_else(|| A::integer(0, self.bits))
    }

    /// The values of the steps over a box.
    pub(crate) fn evaluate(&self, variables: &[A]) -> Result<Expansion<A>, Stop> {
        self.expand(variables, 0, 0, &[])
    }

    /// The values at a point, found by exact substitution too.
    pub(crate) fn evaluate_exactly(&self, point: &[Rational], terms: &mut Terms) -> Result<Expansion<A>, Stop> {
        self.expand(&self.point(point), 0, 0, &self.exact_values(point, terms)?)
    }

    /// The values of those steps that are rational at a point. One with an undefined part, such as
    /// `0 * 1/0`, may get a value here; that part is a step too, and is still doubtful.
    pub(crate) fn exact_values(&self, point: &[Rational], terms: &mut Terms) -> Result<Vec<Option<A>>, Stop> {
        let point: Vec<_> = point.iter().map(|x| terms.number(x)).collect();
        let steps: Vec<_> = self.steps.iter().map(|step| step.term).collect();
        let images = terms.substitute(&steps, 0, &point)?;
        let exact = |term| Some(A::rational(terms.as_rational(*images.get(term)?)?, self.bits));
        Ok(steps.iter().map(exact).collect())
    }

    /// Expands along `axis` up to `order`. `known` may hold further enclosures of the steps' values.
    pub(crate) fn expand(
        &self,
        at: &[A],
        axis: usize,
        order: usize,
        known: &[Option<A>],
    ) -> Result<Expansion<A>, Stop> {
        check_memory(self.steps.len() * (order + 1) * Interval::bytes(self.bits), limits::EXPANSION_BYTES)?;
        let mut done = self.values(at, known)?;
        for k in 1..=order {
            done.higher.push(Vec::with_capacity(self.steps.len()));
            for (index, step) in self.steps.iter().enumerate() {
                self.pace(index + k)?;
                // A slope is needed only to one order less.
                let is_needed = k <= step.degree && (k < order || step.is_required);
                let coefficient =
                    || self.coefficient(&done, index, k, axis).unwrap_or_else(|| A::integer(0, self.bits));
                let coefficient = is_needed.then(coefficient);
                done.higher[k - 1].push(coefficient);
            }
        }
        Ok(done)
    }

    fn values(&self, variables: &[A], known: &[Option<A>]) -> Result<Expansion<A>, Stop> {
        let (values, is_doubtful) = (Vec::with_capacity(self.steps.len()), vec![false; self.steps.len()]);
        let mut done = Expansion { values, higher: Vec::new(), is_doubtful, fault: None };
        let mut waves: BTreeMap<usize, (A, A)> = BTreeMap::new();
        for (index, step) in self.steps.iter().enumerate() {
            self.pace(index)?;
            let result = match step.operation {
                Operation::Variable(variable) => Ok(variables[variable].clone()),
                Operation::Sum(ref offset, ref parts) => {
                    Ok(done.weighted(parts, 0).map_or_else(|| offset.clone(), |sum| sum.plus(offset)))
                }
                Operation::Apply { function: function @ (Function::Sin | Function::Cos), x, .. } => {
                    let (sin, cos) = waves.entry(x).or_insert_with(|| done.values[x].sin_cos());
                    Ok(if function == Function::Sin { sin.clone() } else { cos.clone() })
                }
                Operation::Apply { function, x, y, .. } => {
                    function.apply(&done.values[x], &done.values[y], |curve| self.splines.get(&curve))
                }
            };
            let value = match (result, known.get(index)) {
                (Ok(value), Some(Some(known))) => value.meet(known),
                (Ok(value), _) => value,
                (Err(fault), _) => {
                    done.is_doubtful[index] = true;
                    if step.is_required && done.fault.is_none_or(|first| fault.is_certain && !first.is_certain) {
                        done.fault = Some(fault);
                    }
                    match fault.function {
                        // At a kink, the slopes of `abs` lie in `[-1, 1]`.
                        Function::Sign => A::integer(-1, self.bits).hull(&A::integer(1, self.bits)),
                        _ => A::whole_line(self.bits),
                    }
                }
            };
            done.values.push(value);
        }
        Ok(done)
    }

    /// Coefficient `k >= 1` of step `me`, from earlier ones. `None` is zero.
    fn coefficient(&self, done: &Expansion<A>, me: usize, k: usize, axis: usize) -> Option<A> {
        let (function, x, y, chain) = match self.steps[me].operation {
            _ if done.is_doubtful[me] => return Some(A::whole_line(self.bits)),
            Operation::Variable(variable) => return Some(A::integer((variable == axis).into(), self.bits)),
            Operation::Sum(_, ref parts) => return done.weighted(parts, k),
            Operation::Apply { function, x, y, ref chain } => (function, x, y, chain),
        };
        let product = |pair, js| total(done.products(pair, k, js).map(|term| term.1));
        match function {
            Function::Group => done.get(x, k).cloned(),
            Function::Mul => product([x, y], 0..=k),
            Function::Square => done.self_product(x, k, 0),
            // From x * me = 1.
            Function::Recip => product([x, me], 1..=k).map(|sum| sum.mul(&done.values[me]).neg()),
            // From me * me = x.
            Function::Sqrt => {
                let known_part = done.self_product(me, k, 1).map(|sum| sum.neg());
                let rest = total(done.get(x, k).cloned().into_iter().chain(known_part));
                rest.map(|rest| rest.mul(&done.values[me].recip()).scale(1, 2))
            }
            // From me' = Σ slope * operand'. The chain is empty for locally constant functions.
            _ => {
                let terms = chain.iter().flat_map(|&(x, slope)| done.products([x, slope], k, 1..=k));
                let by_chain_rule = total(terms.map(|(j, term)| term.scale(j as u32, k as u32)))?;
                // Even at a kink, the slope of a maximum is that of one of its operands.
                let slope = |step| done.get(step, 1).cloned().unwrap_or_else(|| A::integer(0, self.bits));
                Some(if function == Function::Max && k == 1 {
                    by_chain_rule.meet(&slope(x).hull(&slope(y)))
                } else {
                    by_chain_rule
                })
            }
        }
    }

    /// Looks at the clock often enough for the time limit, and seldom enough for speed.
    fn pace(&self, count: usize) -> Result<(), Stop> {
        if count.is_multiple_of(32) || self.bits > 1024 { self.deadline.check() } else { Ok(()) }
    }
}
