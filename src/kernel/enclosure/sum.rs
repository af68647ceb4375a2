//! Sums in a normal form, in which equal atoms cancel.

use super::{Function, Node, Term, Terms};
use rug::Rational;

/// Longer sums, and sums with larger numbers, become opaque. This keeps each operation cheap.
const MOST_PARTS: usize = 24;
pub(super) const MOST_EXACT_BITS: u32 = 1 << 16;

pub(crate) fn bit_length(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

impl Terms {
    pub(crate) fn number(&mut self, value: impl Into<Rational>) -> Term {
        self.sum(value.into(), [])
    }

    /// `constant + Σ weight * term`.
    pub(crate) fn sum(
        &mut self,
        mut constant: Rational,
        weighted: impl IntoIterator<Item = (Term, Rational)>,
    ) -> Term {
        let mut parts = self.flatten(&mut constant, weighted);
        merge_equal_atoms(&mut parts);
        self.use_pythagoras(&mut constant, &mut parts);
        parts.retain(|(_, weight)| !weight.is_zero());

        if let [(atom, weight)] = &parts[..]
            && *weight == 1
            && constant.is_zero()
        {
            return *atom;
        }
        let is_long = |number| bit_length(number) > MOST_EXACT_BITS;
        let is_large = parts.len() > MOST_PARTS
            || is_long(&constant)
            || parts.iter().any(|(_, weight)| is_long(weight));
        let sum = self.intern(Node::Sum(constant, parts));
        if is_large {
            self.intern(Node::Apply(Function::Group, sum, Term::ZERO))
        } else {
            sum
        }
    }

    /// Multiplies out the terms that are sums themselves. Adds their constants to `constant`, and
    /// gives the atoms.
    fn flatten(
        &mut self,
        constant: &mut Rational,
        weighted: impl IntoIterator<Item = (Term, Rational)>,
    ) -> Vec<(Term, Rational)> {
        let mut parts = Vec::new();
        let mut longest = bit_length(constant);
        for (term, weight) in weighted {
            let Node::Sum(inner_constant, inner_parts) = self.node(term) else {
                parts.push((term, weight));
                continue;
            };
            longest = longest
                .max(bit_length(&weight))
                .max(bit_length(inner_constant));
            let times = |number: &Rational| {
                if weight == 1 {
                    number.clone()
                } else {
                    (number * &weight).into()
                }
            };
            if !inner_constant.is_zero() {
                *constant += times(inner_constant);
            }
            parts.extend(
                inner_parts
                    .iter()
                    .map(|(atom, inner_weight)| (*atom, times(inner_weight))),
            );
        }
        // Arithmetic on long numbers takes about the square of their length, and is charged as
        // memory.
        let longest = parts
            .iter()
            .map(|(_, weight)| bit_length(weight))
            .fold(longest, u32::max);
        self.bytes += (1 + parts.len()) * (longest.min(2 * MOST_EXACT_BITS) as usize / 256).pow(2);
        parts
    }

    /// `w sin(a)^2 + w cos(a)^2 = w`: moves `w` to the constant, and leaves both atoms with weight
    /// zero.
    fn use_pythagoras(&self, constant: &mut Rational, parts: &mut [(Term, Rational)]) {
        let angle_in_square =
            |wave, atom| self.operand_of(wave, self.operand_of(Function::Square, atom)?);
        for sine in 0..parts.len() {
            let Some(angle) = angle_in_square(Function::Sin, parts[sine].0) else {
                continue;
            };
            let is_partner = |(atom, weight): &(Term, Rational)| {
                angle_in_square(Function::Cos, *atom) == Some(angle) && *weight == parts[sine].1
            };
            if let Some(cosine) = parts.iter().position(is_partner) {
                *constant += std::mem::take(&mut parts[sine].1);
                parts[cosine].1 = Rational::new();
            }
        }
    }
}

/// Puts the atoms in order, each once with the sum of its weights.
fn merge_equal_atoms(parts: &mut Vec<(Term, Rational)>) {
    parts.sort_by_key(|&(atom, _)| atom);
    parts.dedup_by(|(atom, weight), (kept_atom, kept_weight)| {
        let is_same = atom == kept_atom;
        if is_same {
            *kept_weight += &*weight;
        }
        is_same
    });
}
