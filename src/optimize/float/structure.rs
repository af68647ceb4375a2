//! Strategies in which the circle is cut into arcs, and each is searched once.

use std::f64::consts::TAU;

use super::design::{Design, FreeStretch, Hop, Target};
use super::strategy::{Family, FloatMove, Routes};

/// One arc in a robot's tour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TourArc {
    /// Arcs are numbered counter-clockwise from angle 0.
    pub arc: usize,
    pub clockwise: bool,
}

impl TourArc {
    /// Whether `next` carries straight on from this visit, on a circle of so many arcs.
    pub(super) fn leads_into(self, next: Self, arcs: usize) -> bool {
        let step = if self.clockwise { arcs - 1 } else { 1 };
        self.clockwise == next.clockwise && next.arc == (self.arc + step) % arcs
    }
}

/// Who searches which arc, in what order and direction. Robot 0 is the queen. The constants of
/// the family are the angles at which arcs 1, 2, ... begin.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Structure {
    pub tours: Vec<Vec<TourArc>>,
}

impl Family for Structure {
    fn routes(&self, cuts: &[f64]) -> Option<Routes> {
        let cut = |index: usize| match index {
            0 => 0.0,
            _ => cuts.get(index - 1).copied().unwrap_or(TAU),
        };
        let go = |angle: f64| FloatMove::Go([angle.cos(), angle.sin()]);
        let search = |visit: &TourArc| {
            let (low, high) = (cut(visit.arc), cut(visit.arc + 1));
            if visit.clockwise {
                [go(high), FloatMove::Cw(high - low)]
            } else {
                [go(low), FloatMove::Ccw(high - low)]
            }
        };
        let route = |tour: &Vec<TourArc>| tour.iter().flat_map(search).collect();
        Some(self.tours.iter().map(route).collect())
    }

    fn leavers(&self) -> &[usize] {
        &[0]
    }
}

impl Structure {
    pub fn arcs(&self) -> usize {
        self.tours.iter().map(Vec::len).sum()
    }

    /// The design whose arcs have lengths in these proportions, and whose queen walks chords.
    pub fn design(&self, lengths: &[f64]) -> Design {
        let scale = TAU / lengths.iter().sum::<f64>();
        let ends = lengths[..lengths.len() - 1]
            .iter()
            .scan(0.0, |end, length| {
                *end += length * scale;
                Some(*end)
            });
        let chord = |visit| FreeStretch {
            robot: 0,
            closing_go: Some(2 * visit),
            hops: vec![Hop::at_full_speed(Target::NextArc)],
        };
        let last = FreeStretch {
            robot: 0,
            closing_go: None,
            hops: Vec::new(),
        };
        Design {
            constants: ends.collect(),
            stretches: (0..self.tours[0].len()).map(chord).chain([last]).collect(),
        }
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
        if self.tours[1..]
            .iter()
            .filter(|tour| tour.is_empty())
            .count()
            > arcs - arc
        {
            return;
        }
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
                    self.tours[robot].insert(place, TourArc { arc, clockwise });
                    self.extend(arcs, found);
                    self.tours[robot].remove(place);
                }
            }
        }
    }

    /// The queen may leave the circle and come back to the same point; a servant gains nothing.
    fn is_reduced(&self) -> bool {
        let arcs = self.arcs();
        let continues = |pair: &[TourArc]| pair[0].leads_into(pair[1], arcs);
        let mut servants = self.tours[1..].iter();
        servants.all(|tour| !tour.is_empty() && !tour.windows(2).any(continues))
    }

    /// The one of its rotations and reflections that [`Self::all`] lists, with its arcs' lengths.
    pub(super) fn canonical(&self, lengths: &[f64]) -> (Self, Vec<f64>) {
        let symmetries = (0..self.arcs()).flat_map(|turn| [(turn, false), (turn, true)]);
        let (turn, mirrored) = symmetries
            .min_by_key(|&(turn, mirrored)| self.image(turn, mirrored))
            .unwrap_or_default();
        let mut lengths = lengths.to_vec();
        if mirrored {
            lengths.reverse();
        }
        lengths.rotate_right(turn);
        (self.image(turn, mirrored), lengths)
    }

    fn is_least_image(&self) -> bool {
        let mut turns = 0..self.arcs();
        turns.all(|turn| *self <= self.image(turn, false) && *self <= self.image(turn, true))
    }

    fn image(&self, turn: usize, mirrored: bool) -> Self {
        let arcs = self.arcs();
        let mut image = self.clone();
        for visit in image.tours.iter_mut().flatten() {
            let arc = if mirrored {
                arcs - 1 - visit.arc
            } else {
                visit.arc
            };
            visit.arc = (arc + turn) % arcs;
            visit.clockwise ^= mirrored;
        }
        image.tours[1..].sort_by_key(|tour| tour.iter().map(|visit| visit.arc).min());
        image
    }
}

/// Tours separated by `|`, the queen's first: `0+ 1- | 2-` is Search1.
impl std::fmt::Display for Structure {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let visit = |v: &TourArc| format!("{}{}", v.arc, if v.clockwise { '-' } else { '+' });
        let tour = |tour: &Vec<TourArc>| tour.iter().map(visit).collect::<Vec<_>>().join(" ");
        let tours: Vec<String> = self.tours.iter().map(tour).collect();
        f.write_str(tours.join(" | ").trim_end())
    }
}
