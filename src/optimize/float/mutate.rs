//! Random edits of a structure that keep its arcs near their places.

use super::structure::{Structure, TourArc};
use fastrand::Rng;

/// An arc shorter than this has been given up by the descent.
const SHORTEST_ARC: f64 = 2e-4;

/// A structure, and the length of each arc.
#[derive(Clone, Debug)]
pub(crate) struct Division {
    pub structure: Structure,
    pub lengths: Vec<f64>,
}

impl Division {
    /// The robot that searches an arc, and the arc's place in its tour.
    fn find(&self, arc: usize) -> (usize, usize) {
        let mut tours = self.structure.tours.iter().enumerate();
        let found = tours.find_map(|(robot, tour)| {
            Some((robot, tour.iter().position(|visit| visit.arc == arc)?))
        });
        found.expect("every arc is in a tour")
    }

    fn later_visits(&mut self, arc: usize) -> impl Iterator<Item = &mut TourArc> {
        self.structure
            .tours
            .iter_mut()
            .flatten()
            .filter(move |visit| visit.arc > arc)
    }

    /// Cuts an arc in two, of which the first has this length. The strategy stays the same.
    fn split(&mut self, arc: usize, length: f64) {
        let (robot, place) = self.find(arc);
        self.later_visits(arc).for_each(|visit| visit.arc += 1);
        let tour = &mut self.structure.tours[robot];
        let clockwise = tour[place].clockwise;
        tour.insert(
            place + usize::from(!clockwise),
            TourArc {
                arc: arc + 1,
                clockwise,
            },
        );
        self.lengths.insert(arc + 1, self.lengths[arc] - length);
        self.lengths[arc] = length;
    }

    /// Gives an arc to its clockwise neighbour.
    fn dissolve(&mut self, arc: usize) {
        let (robot, place) = self.find(arc);
        self.structure.tours[robot].remove(place);
        self.later_visits(arc).for_each(|visit| visit.arc -= 1);
        let length = self.lengths.remove(arc);
        let arcs = self.lengths.len();
        self.lengths[(arc + arcs - 1) % arcs] += length;
    }

    /// Moves an arc to any place of any tour, most often its own or the queen's.
    fn reassign(&mut self, arc: usize, random: &mut Rng) {
        let (robot, place) = self.find(arc);
        let tours = &mut self.structure.tours;
        tours[robot].remove(place);
        let robot = [
            robot,
            robot,
            0,
            random.usize(..tours.len()),
            random.usize(..tours.len()),
        ][random.usize(..5)];
        let place = random.usize(..=tours[robot].len());
        tours[robot].insert(
            place,
            TourArc {
                arc,
                clockwise: random.bool(),
            },
        );
    }

    /// Walks a part of a tour backwards, from this arc on.
    fn reverse(&mut self, arc: usize, random: &mut Rng) {
        let (robot, first) = self.find(arc);
        let tour = &mut self.structure.tours[robot];
        let last = random.usize(first..tour.len());
        tour[first..=last].reverse();
        tour[first..=last]
            .iter_mut()
            .for_each(|visit| visit.clockwise ^= true);
    }

    pub(super) fn mutate(&mut self, random: &mut Rng) {
        let arc = random.usize(..self.lengths.len());
        let length = self.lengths[arc];
        let piece = 0.9 * length.min(1.0) * (0.03 + 0.97 * random.f64().powi(2));
        let somewhere = 0.01 + 0.98 * random.f64();
        match random.u8(..9) {
            0 => self.reassign(arc, random),
            1 if self.lengths.len() > 2 => self.dissolve(arc),
            2 => {
                self.split(arc, piece);
                self.reassign(arc, random);
            }
            3 => {
                self.split(arc, length - piece);
                self.reassign(arc + 1, random);
            }
            4 | 5 => {
                self.split(arc, (length - piece) * somewhere);
                self.split(arc + 1, piece);
                self.reassign(arc + 1, random);
            }
            6 => self.split(arc, length * somewhere),
            7 => self.reverse(arc, random),
            _ => self
                .lengths
                .iter_mut()
                .for_each(|length| *length *= (random.f64() - 0.5).exp()),
        }
    }

    /// Drops tiny arcs, joins arcs that one robot searches in a row, and takes the canonical form.
    pub(super) fn tidied(mut self) -> Self {
        while self.lengths.len() > 2 {
            let arcs = self.lengths.len();
            let mut pairs = self.structure.tours.iter().flat_map(|tour| tour.windows(2));
            let joined = pairs.find(|pair| pair[0].leads_into(pair[1], arcs));
            let joined = joined.map(|pair| pair[usize::from(!pair[0].clockwise)].arc);
            match self
                .lengths
                .iter()
                .position(|&length| length < SHORTEST_ARC)
                .or(joined)
            {
                Some(arc) => self.dissolve(arc),
                None => break,
            }
        }
        let (structure, lengths) = self.structure.canonical(&self.lengths);
        Self { structure, lengths }
    }
}
