//! Numbers the monomials of some variables up to a degree.

use std::collections::HashMap;

/// A monomial as one variable sees it, if that variable is in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) monomial: usize,
    pub(super) power: usize,
    /// The monomial with this power lowered by one.
    pub(super) lowered: usize,
    /// The monomial without the variable.
    pub(super) without: usize,
}

/// Monomials are in the order of their degree: first 1, then each variable, and so on.
#[derive(Debug)]
pub(crate) struct Monomials {
    pub(crate) variables: usize,
    pub(crate) degree: usize,
    /// For each monomial, the power of each variable.
    pub(crate) powers: Vec<Vec<usize>>,
    pub(super) degrees: Vec<usize>,
    /// Whether all powers are even, so that the monomial is never negative.
    pub(super) is_square: Vec<bool>,
    /// `products[i][j]` is monomial `i` times monomial `j`. A row ends where the product passes the
    /// degree.
    pub(super) products: Vec<Vec<usize>>,
    /// For each variable, in the order of the monomials.
    pub(super) occurrences: Vec<Vec<Occurrence>>,
}

/// How many monomials there are, or more than any limit.
pub(crate) fn count(variables: usize, degree: usize) -> usize {
    let binomial = (1..=degree).try_fold(1usize, |so_far, k| {
        Some(so_far.checked_mul(variables + k)? / k)
    });
    binomial.unwrap_or(usize::MAX)
}

impl Monomials {
    pub(super) fn new(variables: usize, degree: usize) -> Self {
        let powers: Vec<Vec<usize>> = (0..=degree)
            .flat_map(|total| with_total(variables, total))
            .collect();
        let degrees: Vec<usize> = powers
            .iter()
            .map(|monomial| monomial.iter().sum())
            .collect();
        let is_square = powers
            .iter()
            .map(|monomial| monomial.iter().all(|power| power % 2 == 0))
            .collect();
        let numbers: HashMap<&[usize], usize, foldhash::fast::RandomState> = powers
            .iter()
            .enumerate()
            .map(|(number, monomial)| (&monomial[..], number))
            .collect();

        let row = |first: &Vec<usize>| {
            let times = |second: &Vec<usize>| {
                first
                    .iter()
                    .zip(second)
                    .map(|(a, b)| a + b)
                    .collect::<Vec<_>>()
            };
            powers
                .iter()
                .map_while(|second| numbers.get(&times(second)[..]).copied())
                .collect()
        };
        let occurrences_of = |variable: usize| {
            let with_power = |monomial: usize, power: usize| {
                let mut changed = powers[monomial].clone();
                changed[variable] = power;
                numbers[&changed[..]]
            };
            let present = powers
                .iter()
                .map(|monomial| monomial[variable])
                .enumerate()
                .filter(|&(_, power)| power > 0);
            let occurrence = |(monomial, power): (usize, usize)| {
                let (lowered, without) = (with_power(monomial, power - 1), with_power(monomial, 0));
                Occurrence {
                    monomial,
                    power,
                    lowered,
                    without,
                }
            };
            present.map(occurrence).collect()
        };
        let (products, occurrences) = (
            powers.iter().map(row).collect(),
            (0..variables).map(occurrences_of).collect(),
        );
        Self {
            variables,
            degree,
            powers,
            degrees,
            is_square,
            products,
            occurrences,
        }
    }

    /// How many monomials have at most this degree.
    pub(super) fn up_to(&self, degree: usize) -> usize {
        self.degrees.partition_point(|&other| other <= degree)
    }
}

/// The monomials of exactly this degree, with high powers of the first variable first.
fn with_total(variables: usize, total: usize) -> Vec<Vec<usize>> {
    if variables == 0 {
        return if total == 0 {
            vec![Vec::new()]
        } else {
            Vec::new()
        };
    }
    let beginning_with = |first: usize| {
        with_total(variables - 1, total - first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=total).rev().flat_map(beginning_with).collect()
}
