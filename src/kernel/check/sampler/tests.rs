use super::{LegShape, Sampler};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, StopKind};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Measure;
use crate::kernel::model::{Evacuation, Turn};
use rug::Rational;

const BITS: u32 = 127;

fn read(robots: &str) -> ClaimSet {
    let text = format!("[robots]\n{robots}\n[claims]\nc = \"cost <= 9\"");
    ClaimSet::read(&text, Deadline::default()).unwrap()
}

fn ratio(numerator: i32, denominator: i32) -> Interval {
    Interval::rational(&Rational::from((numerator, denominator)), BITS)
}

/// `1 + (numerator/denominator) pi`, a time on an arc that starts at the time 1.
fn on_arc(numerator: u32, denominator: u32) -> Interval {
    ratio(1, 1).add(&Interval::pi(BITS).scale(numerator, denominator))
}

#[track_caller]
fn assert_is(value: &Interval, expected: &Interval) {
    let error = value.sub(expected);
    assert!(
        !error.excludes_zero() && error.width() < 1e-30,
        "{value:?} is not {expected:?}"
    );
}

#[track_caller]
fn assert_is_at([x, y]: &[Interval; 2], expected: [Interval; 2]) {
    assert_is(x, &expected[0]);
    assert_is(y, &expected[1]);
}

impl Measure for Interval {
    fn distance(from: &[Self; 2], to: &[Self; 2]) -> Self {
        let [x, y] = [0, 1].map(|axis| to[axis].sub(&from[axis]).square());
        x.add(&y).sqrt()
    }

    fn sum(&self, other: &Self) -> Self {
        self.add(other)
    }

    fn larger(&self, other: &Self) -> Self {
        self.max(other)
    }

    fn exceeds(&self, other: &Self) -> bool {
        self.lo() > other.lo()
    }
}

#[test]
fn legs_and_places_have_their_known_values() {
    let claim_set = read(r#"queen = ["go (0, 0)", "go C(pi/2)", "cw pi", "go (3, 3)"]"#);
    let mut sampler = Evaluator::new(&claim_set, BITS, Hints::default());
    let arc = sampler.leg(0, 2).unwrap();
    assert_is(&arc.start, &ratio(1, 1));
    assert_is(&arc.duration, &Interval::pi(BITS));
    assert_is(&arc.end, &on_arc(1, 1));
    assert_is_at(&arc.from, [ratio(0, 1), ratio(1, 1)]);
    assert_is_at(&arc.to, [ratio(0, 1), ratio(-1, 1)]);
    let LegShape::Arc {
        angle,
        turn: Turn::Clockwise,
        length,
    } = arc.shape
    else {
        panic!("{arc:?}")
    };
    assert_is(&angle, &Interval::pi(BITS).scale(1, 2));
    assert_is(&length, &Interval::pi(BITS));

    let halfway = sampler.place_at_fraction(0, 2, (1, 2).into()).unwrap();
    assert_is_at(&halfway, [ratio(1, 1), ratio(0, 1)]);
    let mut place = |leg, elapsed: i32| sampler.place_after(0, leg, elapsed.into()).unwrap();
    assert_is_at(&place(0, 0), [ratio(0, 1), ratio(0, 1)]);
    assert_is_at(&place(3, 1), [ratio(3, 5), ratio(-1, 5)]);
    assert_is_at(&place(4, 7), [ratio(3, 1), ratio(3, 1)]);
}

#[test]
fn an_infeasible_strategy_is_read_up_to_its_first_bad_move() {
    let claim_set = read(r#"queen = ["go (1/2, 0)", "ccw 7"]"#);
    let mut sampler = Evaluator::new(&claim_set, BITS, Hints::default());
    assert_is(&sampler.leg(0, 0).unwrap().end, &ratio(1, 2));
    assert_eq!(sampler.leg(0, 1).unwrap_err().kind(), StopKind::False);
    assert_eq!(sampler.finds().unwrap_err().kind(), StopKind::False);
}

#[test]
fn ground_that_another_robot_has_searched_is_no_find() {
    let claim_set = read("queen = [\"go C(0)\", \"ccw 5\"]\ns1 = [\"go C(0)\", \"cw 4\"]");
    let finds = Evaluator::new(&claim_set, BITS, Hints::default()).finds();
    let finds = finds.unwrap();
    let legs: Vec<_> = finds.iter().map(|find| (find.robot, find.leg)).collect();
    assert_eq!(legs, [(0, 1), (1, 1)]);
    for find in finds {
        assert_is(&find.from, &ratio(1, 1));
        assert_is(&find.to, &on_arc(1, 1));
    }
}

#[test]
fn the_farthest_leaver_sets_the_cost_of_an_exit() {
    let arc = |turn| format!(r#"["go C(0)", "{turn} pi"]"#);
    let robots = format!("queen = {}\ns1 = {}\ns2 = []", arc("ccw"), arc("cw"));
    let claim_set = read(&robots);
    let mut sampler = Evaluator::new(&claim_set, BITS, Hints::default());
    let (time, root_three) = (on_arc(2, 3), ratio(3, 1).sqrt());
    let mut evacuation = |leavers: &[usize]| {
        Evacuation::of(1, time.clone(), leavers, |robot, _| {
            sampler.place_at_fraction(robot, 1, (2, 3).into()).unwrap()
        })
    };
    let height = root_three.clone().scale(1, 2);
    for leavers in [[0, 1, 2], [2, 1, 0]] {
        let all = evacuation(&leavers);
        assert_is(&all.cost, &time.add(&root_three));
        assert_is_at(&all.exit, [ratio(-1, 2), height.neg()]);
        assert_is_at(&all.from, [ratio(-1, 2), height.clone()]);
    }
    assert_is(&evacuation(&[2]).cost, &time.add(&ratio(1, 1)));
    assert_is(&evacuation(&[1]).cost, &time);
}
