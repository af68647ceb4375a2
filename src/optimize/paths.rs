//! Takes the leavers' free stretches out of a claim file, and puts better ones back.

use super::document::EditableFile;
use super::float::design::{FreeStretch, Hop, Target};
use crate::kernel::enclosure::Numbers;
use crate::kernel::language::words;
use crate::kernel::model::{Leg, Motion, Strategy};
use crate::sampling::{estimate, estimate_point};

/// Cuts each leaver's moves down to its arcs and the `go` to each, and returns what was there.
/// `None` if a number cannot be worked out.
pub(super) fn take_out(
    document: &mut EditableFile,
    strategy: &Strategy,
    numbers: &mut impl Numbers,
) -> Option<Vec<FreeStretch>> {
    let mut stretches = Vec::new();
    for &robot in &strategy.leavers {
        let (legs, moves) = (&strategy.robots[robot].legs, &mut document.robots[robot].1);
        let arcs =
            (0..legs.len()).filter(|&index| matches!(legs[index].motion, Motion::Arc { .. }));
        let (mut kept, mut freed, mut start) = (Vec::new(), Vec::new(), 0);
        for end in arcs.chain([legs.len()]) {
            let last_motion =
                (start..end).rfind(|&index| !matches!(legs[index].motion, Motion::Rest));
            let closing = last_motion.filter(|_| end < legs.len());
            if closing.is_none() && end < legs.len() {
                kept.extend_from_slice(&moves[start..end]);
            } else {
                let hops =
                    (start..end).map(|index| hop(&legs[index], Some(index) == closing, numbers));
                freed.push(FreeStretch {
                    robot,
                    closing_go: closing.map(|_| kept.len()),
                    hops: hops.collect::<Option<_>>()?,
                });
                kept.extend(closing.map(|index| moves[index].clone()));
            }
            kept.extend(moves.get(end).cloned());
            start = end + 1;
        }
        // What a move with `until` does depends on the path before it, so such a route stays whole.
        if !kept.iter().any(|step| {
            words(step)
                .iter()
                .any(|word| word.eq_ignore_ascii_case("until"))
        }) {
            *moves = kept;
            stretches.append(&mut freed);
        }
    }
    Some(stretches)
}

/// A curve becomes its chord, which is enough for a first guess.
fn hop(leg: &Leg, closes: bool, numbers: &mut impl Numbers) -> Option<Hop> {
    let to = match leg.motion {
        _ if closes => Target::NextArc,
        Motion::Rest => Target::Here,
        _ => Target::Corner(estimate_point(leg.to, numbers)?),
    };
    match leg.motion {
        Motion::Line { .. } => Some(Hop::at_full_speed(to)),
        _ => Some(Hop {
            to,
            duration: estimate(leg.duration, numbers)?,
        }),
    }
}

/// Writes stretches, each of whose hops is a wait or at full speed, into the moves that
/// [`take_out`] left.
pub(super) fn put_back(document: &mut EditableFile, stretches: &[FreeStretch]) {
    for stretch in stretches.iter().rev() {
        let moves = &mut document.robots[stretch.robot].1;
        let place = stretch.closing_go.unwrap_or(moves.len());
        let closing = stretch.closing_go.map(|index| moves.remove(index));
        let written = stretch.hops.iter().filter_map(|hop| match hop.to {
            Target::Corner([x, y]) => Some(format!("go ({x}, {y})")),
            Target::NextArc => closing.clone(),
            Target::Here => (hop.duration > 0.0).then(|| format!("wait {}", hop.duration)),
        });
        moves.splice(place..place, written);
    }
}
