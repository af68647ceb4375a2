//! Narrows windows, by refuting their late parts, until the kernel dismisses long detours to a
//! point by itself. All descendants keep the narrower windows.

use super::children::Scratch;
use super::refute::split_between;
use super::relaxation::Relaxation;
use super::slack::Slack;
use super::vector::real;
use crate::kernel::rules::insertion::node::{InsertionNode, Place};
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction};

/// A detour calls for a deadline if it is this many times too long.
const LEAST_EXCESS: f64 = 1.3;
/// A deadline grants at most this many times the delay that is too long. Tighter ones last, but
/// take longer chains.
const MOST_GRANTED: f64 = 2.3;

/// Adds the steps to `text`, and gives the node that they leave, if any.
pub(super) fn add_deadlines(
    scratch: &mut Scratch,
    mut node: InsertionNode,
    point: Fraction,
    text: &mut String,
) -> Option<InsertionNode> {
    let Scratch {
        relaxation,
        refuter,
    } = scratch;
    relaxation.load(&node);
    let Some(slack) = Slack::of(relaxation) else {
        return Some(node);
    };
    let mut tried = Vec::new();
    loop {
        let places = node.places_for(CirclePoint::at(point)).unwrap_or_default();
        let mut needed = places
            .iter()
            .rev()
            .filter_map(|place| deadline_against(relaxation, place, &slack));
        let Some((visit, low, high)) = needed.find(|needed| !tried.contains(&needed.0)) else {
            return Some(node);
        };
        tried.push(visit);
        let Some((split, Some(late), early)) = split_between(node.clone(), visit, low, high) else {
            continue;
        };
        let Some(refutation) = refuter.refute(&late) else {
            continue;
        };
        text.extend([split, refutation]);
        node = early?;
    }
}

/// A visit, and a range for its latest time, that would dismiss a place and as many others as can
/// be.
fn deadline_against(
    relaxation: &Relaxation,
    place: &Place,
    slack: &Slack,
) -> Option<(usize, f64, f64)> {
    let delay = real(place.visit.earliest + place.onward_chord?) - slack.times[place.index];
    let too_long = slack.delays[place.index];
    if delay < too_long * LEAST_EXCESS {
        return None;
    }
    let granted = (delay * 0.9).min(too_long * MOST_GRANTED);
    let onward = place.index..relaxation.routes[place.robot].end;
    let lag = |index: usize| slack.times[index] - relaxation.visits[index].earliest;
    let visit = onward
        .take_while(|&index| {
            slack.delays[index] <= granted / 1.3 && lag(index) <= lag(place.index) + 1e-9
        })
        .last()?;
    Some((
        visit,
        slack.times[visit] + granted / 1.3,
        slack.times[visit] + granted,
    ))
}
