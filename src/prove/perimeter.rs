//! Chooses the three times of the perimeter argument.

use crate::kernel::enclosure::{Arithmetic, Interval, decimal};
use crate::kernel::rules::perimeter::Times;
use rug::Float;
use rug::float::{Constant, OrdFloat};

/// The best guess, even where the argument fails.
pub(super) fn choose(servants: usize, bound: &Interval, digits: u32) -> Times {
    let (n, bits) = (servants as u32, bound.bits().min(1024));
    let scale = decimal::power_of_ten(digits.min(290) as i32 + 3);
    let above = |x: &Float| (x.to_rational().unwrap_or_default() * &scale + 1u32).ceil() / &scale;
    let number = |x: u32| Float::with_val(bits, x);
    // Any larger cost serves too, and no bound past 1 + 2 pi is true.
    let exact_cost = above(&bound.hi().clone().clamp(&1.25, &8));
    let cost = Float::with_val(bits, &exact_cost);
    let needed = |t: &Float| ((cost.clone() - t) / 2u32).acos() * 4u32 - (t.clone() - 1u32) * n;
    let midway = (cost.clone() + 1u32) / 2u32;
    // `needed` is concave: find where it first turns positive.
    let (mut on, mut off) = ((cost.clone() - 2u32).max(&number(1)), midway.clone());
    if needed(&on) > 0 {
        off = on.clone();
    }
    for _ in 0..bits {
        let between = (on.clone() + &off) / 2u32;
        if needed(&between) > 0 {
            off = between
        } else {
            on = between
        }
    }
    let leave = above(&off);
    let by_queen = off - 1u32;
    let pi = Float::with_val(bits, Constant::Pi);
    let worst_margin = |finish: &Float| {
        let half_searched = ((finish.clone() - 1u32) * n + &by_queen) / 2u32;
        let out_of_reach = half_searched.clone().max(&(pi.clone() / 2u32)).sin() + finish - &cost;
        let stays_off = if *finish > midway {
            needed(finish) - &by_queen
        } else {
            needed(finish)
        };
        OrdFloat::from(
            out_of_reach
                .min(&stays_off)
                .min(&(pi.clone() - half_searched)),
        )
    };
    // With more than two servants, the unsearched chord is most telling where cos(searched/2) =
    // -2/n.
    let telling = (n > 2).then(|| ((-number(2) / n).acos() * 2u32 - &by_queen) / n + 1u32);
    let grid =
        (1..=16u32).map(|i| (cost.clone() - 1u32 - &by_queen) * i / 16u32 + 1u32 + &by_queen);
    let mut finishes: Vec<_> = grid
        .chain(telling)
        .map(|finish| (worst_margin(&finish), finish))
        .collect();
    finishes.retain(|(margin, _)| !margin.as_float().is_nan());
    let finish = finishes
        .into_iter()
        .max_by(|a, b| a.0.cmp(&b.0))
        .map_or_else(|| exact_cost.clone(), |best| above(&best.1));
    Times {
        finish: finish.min(exact_cost.clone()),
        cost: exact_cost,
        leave,
    }
}
