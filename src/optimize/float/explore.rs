//! The search over structures: all small ones from several starts, then random edits of the best.

use super::descent::Descent;
use super::mutate::Division;
use super::structure::Structure;
use crate::kernel::parallel::{self, Grain};
use fastrand::Rng;
use indicatif::ProgressBar;
use std::f64::consts::TAU;
use std::time::Instant;

/// Descents between two updates of the shortlist. It is fixed, so that the result is the same on
/// any number of threads.
const BATCH: usize = 64;
const SHORTLIST_LENGTH: usize = 150;
/// Edits may lead to so many arcs, or to so many more than there are servants.
const MOST_MUTATED_ARCS: usize = 10;
const MOST_SPARE_ARCS: usize = 5;

/// Each stage's time between corners, the gain at which it stops, and how far behind the best
/// a division may be to enter it.
const STAGES: [(f64, f64, f64); 3] = [
    (0.5, 3e-3, f64::INFINITY),
    (0.25, 2e-4, 0.15),
    (0.08, 1e-5, 0.02),
];

/// The last stage overestimates a cost by up to about this much, so an extra arc must gain more.
const PRICE_OF_AN_ARC: f64 = 3e-5;

pub(crate) struct ExplorationPlan {
    pub servants: usize,
    /// Every structure with up to this many arcs is tried.
    pub arcs: usize,
    pub starts: usize,
    pub mutations: usize,
    pub seed: u64,
}

/// Where a descent ended.
#[derive(Clone, Debug)]
pub(crate) struct CostedDivision {
    pub division: Division,
    /// In doubles, on a coarse grid.
    pub cost: f64,
}

#[derive(Default)]
pub(crate) struct Exploration {
    /// The best first, and no two alike in structure or nearly so in cost.
    pub shortlist: Vec<CostedDivision>,
    pub structures: usize,
    pub descents: usize,
    pub is_complete: bool,
}

impl ExplorationPlan {
    pub fn run(&self, deadline: Option<Instant>, progress: &ProgressBar) -> Exploration {
        let mut random = Rng::with_seed(self.seed);
        let structures: Vec<_> = (2..=self.arcs)
            .flat_map(|arcs| Structure::all(self.servants, arcs))
            .collect();
        let starts = structures.len() * self.starts;
        let total = starts + self.mutations;
        progress.set_length(total as u64);
        let mut exploration = Exploration {
            structures: structures.len(),
            ..Exploration::default()
        };
        let is_in_time = || deadline.is_none_or(|end| Instant::now() < end);
        while exploration.descents < total && is_in_time() {
            let first = exploration.descents;
            let end = (first + BATCH).min(if first < starts { starts } else { total });
            let next = |index: usize| match index < starts {
                true => Some(random_division(
                    &structures[index % structures.len()],
                    &mut random,
                )),
                false => exploration.mutated(&mut random),
            };
            let divisions: Vec<Division> = (first..end).filter_map(next).collect();
            let record = exploration
                .shortlist
                .first()
                .map_or(f64::INFINITY, |first| first.cost);
            let begun = parallel::map(divisions, Grain::AtLeast(1), |division| {
                is_in_time().then(|| descend(division, record, deadline))
            });
            let results: Vec<Option<CostedDivision>> = begun.into_iter().flatten().collect();
            exploration.descents = if is_in_time() {
                end
            } else {
                first + results.len()
            };
            results
                .into_iter()
                .flatten()
                .for_each(|result| exploration.admit(result));
            progress.set_position(exploration.descents as u64);
        }
        Exploration {
            is_complete: exploration.descents == total && is_in_time(),
            ..exploration
        }
    }
}

fn most_arcs(division: &Division) -> usize {
    MOST_MUTATED_ARCS.max(division.structure.tours.len() - 1 + MOST_SPARE_ARCS)
}

/// The cuts are nearly uniform on the circle.
fn random_division(structure: &Structure, random: &mut Rng) -> Division {
    let lengths = (0..structure.arcs())
        .map(|_| 0.02 - (1.0 - random.f64()).ln())
        .collect();
    Division {
        structure: structure.clone(),
        lengths,
    }
}

fn descend(
    Division { structure, lengths }: Division,
    record: f64,
    deadline: Option<Instant>,
) -> Option<CostedDivision> {
    let search = Descent {
        family: &structure,
        tuned: (0..lengths.len() - 1).collect(),
        deadline,
    };
    let mut best = search.assess(structure.design(&lengths))?;
    for (spacing, gain, behind) in STAGES {
        if best.cost < record + behind && !search.out_of_time() {
            best = search.descend(search.regrid(&best.design, spacing)?, gain);
        }
    }
    let cuts = [&[0.0], &best.design.constants[..], &[TAU]].concat();
    let lengths = cuts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    Some(CostedDivision {
        division: Division { structure, lengths }.tidied(),
        cost: best.cost,
    })
}

impl CostedDivision {
    fn score(&self) -> f64 {
        self.cost + PRICE_OF_AN_ARC * self.division.lengths.len() as f64
    }
}

impl Exploration {
    /// A division from the shortlist, more likely one near its top, after one edit or a few.
    fn mutated(&self, random: &mut Rng) -> Option<Division> {
        let rank = (random.f64().powi(3) * self.shortlist.len() as f64) as usize;
        let mut division = self.shortlist.get(rank)?.division.clone();
        division.mutate(random);
        while random.bool() && division.lengths.len() + 2 <= most_arcs(&division) {
            division.mutate(random);
        }
        Some(division)
    }

    /// Near copies of one strategy would crowd out all others, so they compete for one place.
    fn admit(&mut self, new: CostedDivision) {
        let record = self.shortlist.first().map_or(new.cost, |first| first.cost);
        let niche = PRICE_OF_AN_ARC + 0.02 * (new.cost - record).max(0.0);
        let is_rival = |old: &CostedDivision| {
            old.division.structure == new.division.structure || (old.cost - new.cost).abs() < niche
        };
        let is_beaten = self
            .shortlist
            .iter()
            .any(|old| is_rival(old) && old.score() <= new.score());
        if is_beaten || new.division.lengths.len() > most_arcs(&new.division) {
            return;
        }
        self.shortlist.retain(|old| !is_rival(old));
        let rank = self
            .shortlist
            .partition_point(|old| old.score() < new.score());
        self.shortlist.insert(rank, new);
        self.shortlist.truncate(SHORTLIST_LENGTH);
    }
}
