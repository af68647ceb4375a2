//! Takes one node a step further: it closes the node, or inserts points until it branches.

use super::choose::Chooser;
use super::refute::{Refuter, split_between};
use super::relaxation::Relaxation;
use super::slack::Slack;
use super::text::write;
use super::vector::real;
use crate::kernel::rules::insertion::node::{Node, Place};
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction};
use crate::kernel::rules::insertion::script::TreeStep;

/// A child whose detour is under this share of the saving is left open without a look.
const HARMLESS_DETOUR: f64 = 0.3;
/// A detour calls for a deadline if it is so many times too long.
const LEAST_EXCESS: f64 = 1.5;
/// A deadline grants at most so many times the delay that is too long. Tighter ones last, but take longer chains.
const MOST_GRANTED: f64 = 3.0;

/// The text of a subtree is that of its pieces, in order.
pub(super) enum Piece {
    Text(String),
    Open(Node),
}

impl Piece {
    pub(super) fn into_open(self) -> Option<Node> {
        if let Self::Open(node) = self { Some(node) } else { None }
    }
}

/// Working memory, which holds nothing from one node to the next.
#[derive(Default)]
pub(super) struct Expander {
    relaxation: Relaxation,
    refuter: Refuter,
}

impl Expander {
    /// The error is a node that no more points would close.
    pub(super) fn expand(&mut self, node: Node) -> Result<Vec<Piece>, Node> {
        if let Some(text) = self.refuter.refute_mirror_image(&node) {
            return Ok(vec![Piece::Text(text)]);
        }
        self.relaxation.load(&node);
        let slack = match Slack::of(&mut self.relaxation) {
            Some(slack) => slack,
            None => match self.refuter.refute(&node, 0.0) {
                Some(text) => return Ok(vec![Piece::Text(text)]),
                None => Slack::loosened(&mut self.relaxation),
            },
        };
        let Some(points) = Chooser::new(&node, &mut self.relaxation, &slack).choose() else {
            return Err(node);
        };
        let mut deadlines = String::new();
        let Some(node) = self.add_deadlines(node, &slack, &points, &mut deadlines) else {
            return Ok(vec![Piece::Text(deadlines)]);
        };
        let mut pieces = vec![Piece::Text(deadlines), Piece::Open(node)];
        for &point in &points {
            let mut open = pieces.iter().enumerate().filter(|(_, piece)| matches!(piece, Piece::Open(_)));
            let (Some((index, Piece::Open(node))), None) = (open.next(), open.next()) else { break };
            let children = self.insert(node, point, &slack).ok_or_else(|| node.clone())?;
            pieces.splice(index..=index, children);
        }
        Ok(pieces)
    }

    /// `None` if the node has all the points that it may.
    fn insert(&mut self, node: &Node, point: Fraction, slack: &Slack) -> Option<Vec<Piece>> {
        let mut text = String::new();
        write(&TreeStep::Insert(point), &mut text);
        let places = node.places_for(CirclePoint::at(point)).ok()?;
        let children = places.iter().filter_map(|place| {
            let child = node.with(place)?;
            let detour = place.onward_chord.map(|onward| place.visit.chord + onward - node.visits()[place.index].chord);
            let is_harmless = detour.is_some_and(|detour| real(detour) < slack.saving * HARMLESS_DETOUR);
            let refutation = if is_harmless { None } else { self.refuter.refute(&child, slack.tolerance()) };
            Some(refutation.map_or(Piece::Open(child), Piece::Text))
        });
        Some([Piece::Text(text)].into_iter().chain(children).collect())
    }

    /// Narrows windows, by refuting their late parts, until the kernel dismisses long detours to these points by itself.
    /// All descendants keep the narrower windows.
    fn add_deadlines(&mut self, mut node: Node, slack: &Slack, points: &[Fraction], text: &mut String) -> Option<Node> {
        let mut failed = Vec::new();
        for &point in points.iter().rev() {
            loop {
                let places = node.places_for(CirclePoint::at(point)).unwrap_or_default();
                let needed = places.iter().rev().filter_map(|place| self.deadline_against(place, slack));
                let Some((visit, low, high)) = needed.into_iter().find(|needed| !failed.contains(&needed.0)) else {
                    break;
                };
                failed.push(visit);
                let Some((split, Some(late), early)) = split_between(node.clone(), visit, low, high) else { continue };
                let Some(refutation) = self.refuter.refute(&late, 0.0) else { continue };
                text.extend([split, refutation]);
                node = early?;
            }
        }
        Some(node)
    }

    /// A visit, and a range for its latest time, that would dismiss a place and as many others as can be.
    fn deadline_against(&self, place: &Place, slack: &Slack) -> Option<(usize, f64, f64)> {
        let delay = real(place.visit.earliest + place.onward_chord?) - slack.times[place.index];
        let too_long = slack.delays[place.index];
        if delay < too_long * LEAST_EXCESS {
            return None;
        }
        let granted = (delay * 0.9).min(too_long * MOST_GRANTED);
        let onward = place.index..self.relaxation.routes[place.robot].end;
        let lag = |index: usize| slack.times[index] - self.relaxation.visits[index].earliest;
        let visit = onward
            .take_while(|&index| slack.delays[index] <= granted / 1.3 && lag(index) <= lag(place.index) + 1e-9)
            .last()?;
        Some((visit, slack.times[visit] + granted / 1.3, slack.times[visit] + granted))
    }
}
