//! Strategies in which the circle is cut into arcs, and each is searched once.

use std::f64::consts::TAU;

use super::strategy::{Family, Move, Routes};

/// One arc in a robot's tour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Visit {
    /// Arcs are numbered anticlockwise from angle 0.
    pub arc: usize,
    pub clockwise: bool,
}

/// Who searches which arc, in what order and direction. Robot 0 is the queen. The constants of
/// the family are the angles at which arcs 1, 2, ... begin.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Structure {
    pub tours: Vec<Vec<Visit>>,
}

impl Family for Structure {
    fn routes(&self, cuts: &[f64]) -> Option<Routes> {
        let cut = |index: usize| match index {
            0 => 0.0,
            _ => cuts.get(index - 1).copied().unwrap_or(TAU),
        };
        let go = |angle: f64| Move::Go([angle.cos(), angle.sin()]);
        let search = |visit: &Visit| {
            let (low, high) = (cut(visit.arc), cut(visit.arc + 1));
            if visit.clockwise {
                [go(high), Move::Cw(high - low)]
            } else {
                [go(low), Move::Ccw(high - low)]
            }
        };
        let route = |tour: &Vec<Visit>| tour.iter().flat_map(search).collect();
        Some(self.tours.iter().map(route).collect())
    }

    fn evacuees(&self) -> &[usize] {
        &[0]
    }
}

impl Structure {
    pub fn arcs(&self) -> usize {
        self.tours.iter().map(Vec::len).sum()
    }

    /// Every structure with this many servants and arcs, up to rotation, reflection and the
    /// servants' names. Each servant searches, and no servant's arc merely continues its last.
    pub fn all(servants: usize, arcs: usize) -> Vec<Self> {
        let mut found = Vec::new();
        let tours = vec![Vec::new(); servants + 1];
        Self { tours }.extend(arcs, &mut found);
        found
    }

    fn extend(&mut self, arcs: usize, found: &mut Vec<Self>) {
        let arc = self.arcs();
        if arc == arcs {
            if self.is_reduced() && self.is_least_image() {
                found.push(self.clone());
            }
            return;
        }
        // Servants are named in the order of their lowest arcs.
        let idle = (1..self.tours.len()).find(|&robot| self.tours[robot].is_empty());
        for robot in 0..=idle.unwrap_or(self.tours.len() - 1) {
            for place in 0..=self.tours[robot].len() {
                for clockwise in [false, true] {
                    self.tours[robot].insert(place, Visit { arc, clockwise });
                    self.extend(arcs, found);
                    self.tours[robot].remove(place);
                }
            }
        }
    }

    /// The queen may leave the circle and come back to the same point; a servant gains nothing.
    fn is_reduced(&self) -> bool {
        let arcs = self.arcs();
        let continues = |pair: &[Visit]| {
            let step = if pair[0].clockwise { arcs - 1 } else { 1 };
            pair[0].clockwise == pair[1].clockwise && pair[1].arc == (pair[0].arc + step) % arcs
        };
        let mut servants = self.tours[1..].iter();
        servants.all(|tour| !tour.is_empty() && !tour.windows(2).any(continues))
    }

    fn is_least_image(&self) -> bool {
        let mut turns = 0..self.arcs();
        turns.all(|turn| *self <= self.image(turn, false) && *self <= self.image(turn, true))
    }

    fn image(&self, turn: usize, mirrored: bool) -> Self {
        let arcs = self.arcs();
        let mut image = self.clone();
        for visit in image.tours.iter_mut().flatten() {
            let arc = if mirrored { arcs - 1 - visit.arc } else { visit.arc };
            visit.arc = (arc + turn) % arcs;
            visit.clockwise ^= mirrored;
        }
        image.tours[1..].sort_by_key(|tour| tour.iter().map(|visit| visit.arc).min());
        image
    }
}

/// Tours apart by `|`, the queen's first: `0+ 1- | 2-` is Search1.
impl std::fmt::Display for Structure {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let visit = |v: &Visit| format!("{}{}", v.arc, if v.clockwise { '-' } else { '+' });
        let tour = |tour: &Vec<Visit>| tour.iter().map(visit).collect::<Vec<_>>().join(" ");
        let tours: Vec<String> = self.tours.iter().map(tour).collect();
        f.write_str(tours.join(" | ").trim_end())
    }
}
