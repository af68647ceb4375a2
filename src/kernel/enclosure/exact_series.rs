//! Taylor coefficients at a point in exact arithmetic, to tell which of them are zero.
//!
//! It takes the slopes of `calculus`, and the one recurrence `f_k = Σ (j/k) x_j slope_(k-j)` over
//! each term's operands.

use super::multiplied::Multiplied;
use super::{Deadline, Node, Stop, Term, Terms, check_memory};
use crate::kernel::limits;
use rug::Rational;
use std::collections::BTreeMap;

/// Roughly the most memory of one monomial.
const MONOMIAL_BYTES: usize = 1024;

/// A line through a point of the cube, parallel to an axis.
pub(crate) struct Line<'a> {
    pub(crate) point: &'a [Rational],
    pub(crate) axis: usize,
    /// Terms `Sign(x)` with the value, -1 or 1, that they are to have as slopes.
    pub(crate) signs: &'a BTreeMap<Term, i32>,
}

/// For each term that moves along the line, its moving operands with their slopes.
type Chains = BTreeMap<Term, Vec<(Term, Term)>>;

/// The coefficients of each term so far. Those of a term that does not move end after the first.
type Series = BTreeMap<Term, Vec<Multiplied>>;

impl Terms {
    /// The image of a term when each variable is replaced.
    pub(crate) fn at(&mut self, term: Term, values: &[Term]) -> Result<Term, Stop> {
        Ok(self
            .substitute(&[term], 0, values)?
            .get(&term)
            .copied()
            .unwrap_or(term))
    }

    pub(crate) fn at_point(&mut self, term: Term, point: &[Rational]) -> Result<Term, Stop> {
        let values: Vec<Term> = point.iter().map(|x| self.number(x)).collect();
        self.at(term, &values)
    }

    /// Whether the coefficients of orders 1 to `order` are shown to be zero.
    /// The term must be smooth at the point, with all slopes of its parts defined or among the
    /// line's signs.
    pub(crate) fn is_flat(
        &mut self,
        root: Term,
        line: &Line,
        order: usize,
        deadline: Deadline,
    ) -> Result<bool, Stop> {
        let chains = self.chains(root, line.axis)?;
        let Some(mut series) = self.values_for(&chains, line, deadline)? else {
            return Ok(false);
        };
        let mut monomials = 0;
        for k in 1..=order {
            // Operands come before what is made of them, and slopes are needed only to lower
            // orders.
            for (&term, chain) in &chains {
                deadline.check()?;
                let coefficient = match self.node(term) {
                    Node::Variable(_) => Some(Multiplied::number(u8::from(k == 1).into())),
                    _ => self.by_chain_rule(chain, &series, k),
                };
                let Some(coefficient) = coefficient else {
                    return Ok(false);
                };
                if term == root && !coefficient.is_zero() {
                    return Ok(false);
                }
                monomials += coefficient.length();
                check_memory(monomials * MONOMIAL_BYTES, limits::PASS_BYTES)?;
                series.entry(term).or_default().push(coefficient);
            }
        }
        Ok(true)
    }

    /// The chains of `root`, of its parts and of their slopes, until nothing new comes.
    fn chains(&mut self, root: Term, axis: usize) -> Result<Chains, Stop> {
        let (mut chains, mut pending) = (Chains::new(), vec![root]);
        while let Some(term) = pending.pop() {
            check_memory(self.bytes(), limits::PASS_BYTES)?;
            let moves = |terms: &Self, term| terms.variables(term) >> axis & 1 == 1;
            if !moves(self, term) || chains.contains_key(&term) {
                continue;
            }
            let mut chain = Vec::new();
            for (side, operand) in self.operands(term).into_iter().enumerate() {
                if moves(self, operand) {
                    let slope = match self.node(term) {
                        Node::Sum(_, parts) => self.number(parts[side].1.clone()),
                        _ => self.slope(term, side),
                    };
                    pending.extend([operand, slope]);
                    chain.push((operand, slope));
                }
            }
            chains.insert(term, chain);
        }
        Ok(chains)
    }

    /// Coefficient zero of each term in the chains.
    fn values_for(
        &mut self,
        chains: &Chains,
        line: &Line,
        deadline: Deadline,
    ) -> Result<Option<Series>, Stop> {
        let slopes = chains.values().flatten().map(|&(_, slope)| slope);
        let needed: Vec<Term> = chains.keys().copied().chain(slopes).collect();
        let point: Vec<Term> = line.point.iter().map(|x| self.number(x)).collect();
        let images = self.substitute(&needed, 0, &point)?;
        // A sign stands in a slope alone, or as an atom of a sum.
        let of_atom = |atom: Term| match line.signs.get(&atom) {
            Some(&sign) => Some(Multiplied::number(sign.into())),
            None => Multiplied::of(*images.get(&atom).unwrap_or(&atom), self),
        };
        let value = |term: Term| {
            let (offset, parts) = self.linear_form(term);
            parts
                .iter()
                .try_fold(Multiplied::number(offset), |sum, (atom, weight)| {
                    sum.plus(&of_atom(*atom)?, weight)
                })
        };
        let (mut series, mut monomials) = (Series::new(), 0);
        for term in needed {
            deadline.check()?;
            let Some(value) = value(term) else {
                return Ok(None);
            };
            monomials += value.length();
            check_memory(monomials * MONOMIAL_BYTES, limits::PASS_BYTES)?;
            series.insert(term, vec![value]);
        }
        Ok(Some(series))
    }

    fn by_chain_rule(
        &self,
        chain: &[(Term, Term)],
        series: &Series,
        k: usize,
    ) -> Option<Multiplied> {
        let mut sum = Multiplied::default();
        for (operand, slope) in chain {
            for j in 1..=k {
                if let Some(of_slope) = series[slope].get(k - j) {
                    sum = sum.plus(&series[operand][j].times(of_slope, self)?, &(j, k).into())?;
                }
            }
        }
        Some(sum)
    }
}
