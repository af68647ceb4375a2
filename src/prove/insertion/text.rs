//! Writes the steps of a tree as the kernel reads them.

use crate::kernel::certificate::Tree;
use crate::kernel::rules::insertion::plane::Fraction;
use crate::kernel::rules::insertion::script::{ALPHABET, TreeStep};

pub(super) fn write(step: &TreeStep, text: &mut String) {
    let mut put = |number| write_number(number, text);
    match step {
        TreeStep::Defer => put(0),
        TreeStep::Insert(point) => [1, code_of(*point)].into_iter().for_each(put),
        TreeStep::Split { visit, at } => [2, *visit, code_of(*at)].into_iter().for_each(put),
        TreeStep::Mirror { top, bottom } => [3, *top, *bottom].into_iter().for_each(put),
        TreeStep::Confine(chain) => {
            let links = chain
                .links
                .iter()
                .flat_map(|&(visit, weight)| [visit, code_of(weight)]);
            [4 + chain.links.len(), chain.start]
                .into_iter()
                .chain(links)
                .chain([chain.target])
                .for_each(put);
        }
    }
}

pub(super) fn characters_in(tree: &Tree) -> usize {
    tree.trunk.len() + tree.branches.iter().map(String::len).sum::<usize>()
}

/// The fraction from `low` to `high` that is shortest to write.
pub(super) fn coarsest_fraction(low: f64, high: f64) -> Option<Fraction> {
    let scale = Fraction::DENOMINATOR as f64;
    let (low, high) = (
        ((low * scale).ceil() as i64).max(1),
        ((high * scale) as i64).min(Fraction::DENOMINATOR - 1),
    );
    let mut candidates = (0..Fraction::BITS)
        .rev()
        .map(|zeros| high >> zeros << zeros);
    candidates
        .find(|&numerator| numerator >= low)
        .and_then(Fraction::new)
}

pub(super) fn code_of(fraction: Fraction) -> usize {
    let numerator = fraction.numerator();
    ((Fraction::DENOMINATOR + numerator) >> (numerator.trailing_zeros() + 1)) as usize
}

pub(super) fn write_number(number: usize, text: &mut String) {
    for place in (0..=number.max(1).ilog2() / 5).rev() {
        let digit = (number >> (5 * place)) % 32;
        text.push(char::from(
            ALPHABET[if place == 0 { digit } else { 32 + digit }],
        ));
    }
}
