//! Sums in a normal form, in which equal atoms cancel.

use super::{Function, Node, Term, Terms};
use rug::Rational;

/// Longer sums, and sums with larger numbers, become opaque. This keeps each operation cheap.
const MOST_PARTS: usize = 24;
pub(super) const MOST_EXACT_BITS: u32 = 1 << 16;

pub(super) fn bit_length(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

impl Terms {
    pub(crate) fn number(&mut self, value: impl Into<Rational>) -> Term {
        self.sum(value.into(), [])
    }

    /// `constant + Σ weight * term`.
    pub(crate) fn sum(&mut self, mut constant: Rational, weighted: impl IntoIterator<Item = (Term, Rational)>) -> Term {
        let (mut parts, mut longest) = (Vec::new(), bit_length(&constant));
        for (term, weight) in weighted {
            let Node::Sum(inner_constant, inner_parts) = self.node(term) else {
                parts.push((term, weight));
                continue;
            };
            longest = longest.max(bit_length(&weight)).max(bit_length(inner_constant));
            let times = |number: &Rational| if weight == 1 { number.clone() } else { (number * &weight).into() };
            if !inner_constant.is_zero() {
                constant += times(inner_constant);
            }
            parts.extend(inner_parts.iter().map(|(atom, inner_weight)| (*atom, times(inner_weight))));
        }
        let longest = parts.iter().map(|part| bit_length(&part.1)).fold(longest, u32::max);
        self.bytes += (1 + parts.len()) * (longest.min(2 * MOST_EXACT_BITS) as usize / 256).pow(2);
        self.cancel(&mut constant, &mut parts);
        if constant.is_zero() && parts.len() == 1 && parts[0].1 == 1 {
            return parts[0].0;
        }
        let is_long = |number| bit_length(number) > MOST_EXACT_BITS;
        let is_large = parts.len() > MOST_PARTS || is_long(&constant) || parts.iter().any(|part| is_long(&part.1));
        let sum = self.intern(Node::Sum(constant, parts));
        if is_large { self.intern(Node::Apply(Function::Group, sum, Term::ZERO)) } else { sum }
    }

    /// Puts the atoms in order, each once, and uses `w sin(a)^2 + w cos(a)^2 = w`.
    fn cancel(&self, constant: &mut Rational, parts: &mut Vec<(Term, Rational)>) {
        parts.sort_by_key(|part| part.0);
        parts.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += &next.1;
            }
            is_same
        });
        let angle = |wave, atom| self.operand_of(wave, self.operand_of(Function::Square, atom)?);
        for i in 0..parts.len() {
            let Some(a) = angle(Function::Sin, parts[i].0) else { continue };
            let is_partner =
                |(atom, weight): &(Term, Rational)| angle(Function::Cos, *atom) == Some(a) && *weight == parts[i].1;
            if let Some(j) = parts.iter().position(is_partner) {
                *constant += std::mem::take(&mut parts[i].1);
                parts[j].1 = Rational::new();
            }
        }
        parts.retain(|part| !part.1.is_zero());
    }
}
