//! Slivers are as short as the rounding noise, so no printed cost shows whether they were counted.

use super::{Maximum, PhaseCost, phase_costs, worst_case};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Numbers, Stop, StopKind, Term};
use crate::kernel::language::{Assertion, ClaimSet};
use crate::kernel::model::{Find, Phase};
use rug::Rational;

/// The queen's first move ends at the time 2, in a form that is not known to be 2.
const STRATEGY: &str = r#"
    [robots]
    queen = ["wait 2*sqrt(2)*sqrt(3)/sqrt(6)", "wait 9"]
    s1 = ["go C(0)", "ccw 7"]
    [claims]
    c = "2*sqrt(2)*sqrt(3)/sqrt(6) < 3"
"#;

fn between(lo: i32, hi: i32) -> Interval {
    Interval::integer(lo, 64).hull(&Interval::integer(hi, 64))
}

/// The number of phases and the length of the slivers, if the servant finds exits from time 2 until
/// a time.
fn phases_until(
    end: impl FnOnce(&mut Evaluator<Hints>, Term) -> Term,
) -> Result<(usize, Interval), Stop> {
    let claim_set = ClaimSet::read(STRATEGY, Deadline::default()).unwrap();
    let Assertion::Compare {
        left: nearly_two, ..
    } = claim_set.claims[0].assertion
    else {
        unreachable!()
    };
    let mut numbers = Evaluator::new(&claim_set, 64, Hints::default());
    let find = Find {
        robot: 1,
        leg: 1,
        from: numbers.terms().number(2),
        to: end(&mut numbers, nearly_two),
    };
    let any_cost = |_: &mut _, _| {
        Ok(Maximum {
            range: between(0, 0),
            witness: Vec::new(),
            is_attained: false,
        })
    };
    let (costs, slivers) = phase_costs(
        vec![find],
        None,
        &claim_set.strategy,
        &mut numbers,
        any_cost,
    )?;
    Ok((costs.len(), slivers))
}

#[test]
fn a_sliver_is_counted_and_needs_a_phase_beside_it() {
    let (phases, slivers) = phases_until(|numbers, _| numbers.terms().number(3)).unwrap();
    assert!(
        phases == 1 && *slivers.lo() == 0 && *slivers.hi() > 0 && *slivers.hi() < 1e-15,
        "{slivers:?}"
    );
    assert_eq!(
        phases_until(|_, nearly_two| nearly_two).unwrap_err().kind(),
        StopKind::Undecided
    );
}

#[test]
fn the_worst_case_allows_for_slivers_above_and_for_moving_the_exit_below() {
    let claim_set = ClaimSet::read(STRATEGY, Deadline::default()).unwrap();
    let mut numbers = Evaluator::new(&claim_set, 64, Hints::default());
    let (from, to) = (numbers.terms().number(3), numbers.terms().number(5));
    let phase = Phase {
        finder: 1,
        finder_leg: 1,
        leaver: 0,
        leaver_leg: 1,
        from,
        to,
    };
    let mut worst = |witness: Rational| {
        let cost = |range| PhaseCost {
            phase,
            maximum: Maximum {
                range,
                witness: vec![witness.clone()],
                is_attained: false,
            },
        };
        let costs = [between(1, 7), between(5, 6), between(2, 3)].map(cost);
        worst_case(&costs, between(0, 1), &claim_set.strategy, &mut numbers)
            .unwrap()
            .0
    };
    assert_eq!(worst((1, 2).into()), between(5, 10));
    // An exit at an end moves by 2^-50 of the phase.
    let at_moved_exit = Interval::rational(&(5 - (Rational::from(3 * 2) >> 50u32)), 64);
    for end in [0, 1] {
        assert_eq!(worst(end.into()), at_moved_exit.hull(&between(10, 10)));
    }
}
