use super::{
    Arithmetic, Equation, Interval, Rational, Spline, SplinePiece, Stop, Tape, event_time, horizon,
};
use super::{CubeFunctions, Curve, Numbers, Searches, Term};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, StopKind, Terms};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Motion;
use crate::kernel::rules::maximum::Maximum;
use crate::kernel::rules::root::Roots;

/// Whether a step of order 2 from time zero is accepted, with a formula in `t` in place of the
/// bearing.
fn is_accepted(formula: &str, to: Rational) -> Result<bool, Stop> {
    let text = format!("[claims]\nc = \"sup({formula}, t, 0, 1) < 0\"");
    let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (
        Evaluator::new(&claim_set, 64, Hints::default()),
        claim_set.search(0),
    );
    let tape = Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap();
    let zero = Interval::integer(0, 64);
    Ok(Equation {
        curve: 0,
        tape,
        start: zero.clone(),
    }
    .step([&Rational::new(), &to], &zero, 2)?
    .is_some())
}

/// At time 1/32 each formula just touches the margin.
#[test]
fn a_step_goes_forward_and_stays_strictly_inside_its_tube() {
    for formula in ["t^2", "-(t^2)"] {
        assert_eq!(
            [64, 32, 16].map(|parts| is_accepted(formula, (1, parts).into())),
            [Ok(true), Ok(false), Ok(false)]
        );
        for to in [(0, 1), (-1, 64)] {
            assert_eq!(
                is_accepted(formula, to.into()).unwrap_err().kind(),
                StopKind::Rejected
            );
        }
    }
}

/// The remainder of the first is zero at the start. The second ends below its tangent, but stays in
/// the tube.
#[test]
fn the_tube_and_the_remainder_are_those_of_the_whole_step() {
    assert_eq!(
        ["t^3", "t - t^2/100"].map(|formula| is_accepted(formula, 1.into())),
        [Ok(false), Ok(true)]
    );
}

#[test]
fn the_horizon_is_no_later_than_the_end() {
    let third = Interval::rational(&(1, 3).into(), 64);
    let reached = horizon(&Spline(vec![SplinePiece {
        from: third.clone(),
        length: third,
        coefficients: Vec::new(),
    }]));
    assert!(Rational::from((66, 100)) < reached && reached < Rational::from((2, 3)));
}

/// Answers every search for roots with the same ones.
struct GivenRoots<'a>(Evaluator<'a, Hints<'a>>, Roots);

impl Numbers for GivenRoots<'_> {
    fn terms(&mut self) -> &mut Terms {
        self.0.terms()
    }

    fn enclose(&mut self, constant: Term) -> Result<Interval, Stop> {
        self.0.enclose(constant)
    }

    fn bits(&self) -> u32 {
        self.0.bits()
    }

    fn deadline(&self) -> Deadline {
        Deadline::default()
    }

    fn spline(&self, _: u32) -> Option<&Spline<Interval>> {
        None
    }
}

impl Searches for GivenRoots<'_> {
    fn maximum(&mut self, _: &str, _: &CubeFunctions) -> Result<Maximum, Stop> {
        unreachable!("an event needs no supremum")
    }

    fn roots(&mut self, _: &str, _: &CubeFunctions, _: usize) -> Result<Roots, Stop> {
        Ok(self.1.clone())
    }
}

fn between([lo, hi]: [i32; 2]) -> Interval {
    Interval::integer(lo, 64).hull(&Interval::integer(hi, 64))
}

/// The time of the `count`-th event of a curve that is solved until time 8, if its roots lie
/// between these times.
fn event(count: usize, roots: &[[i32; 2]], doubt: Option<Stop>) -> Result<Interval, StopKind> {
    let text = r#"
        [robots]
        queen = ["go (20, 0)", "preserve s1 ccw until equidistant(s1, s2)"]
        s1 = ["wait 20", "go (9, 0)"]
        s2 = []
    "#;
    let claim_set = ClaimSet::read(text, Deadline::default()).unwrap();
    let found = roots
        .iter()
        .map(|&times| vec![between(times).scale(1, 8)])
        .collect();
    let mut searches = GivenRoots(
        Evaluator::new(&claim_set, 64, Hints::default()),
        Roots { found, doubt },
    );
    let leg = claim_set.strategy.robots[0].leg(1);
    let Motion::Curve(written) = leg.motion else {
        unreachable!()
    };
    let curve = Curve::start(0, &leg, written, &claim_set.strategy, &mut searches).unwrap();
    event_time("event", &curve, &8.into(), count, &mut searches).map_err(|stop| stop.kind())
}

#[test]
fn events_are_counted_from_the_start() {
    let roots = [[1, 2], [3, 4], [6, 7]];
    assert_eq!(
        [1, 2, 3].map(|count| event(count, &roots, None)),
        roots.map(|times| Ok(between(times)))
    );
    assert_eq!(event(4, &roots, None), Err(StopKind::Undecided));
}

#[test]
fn an_event_whose_number_is_in_doubt_has_no_time() {
    for roots in [
        [[0, 1], [3, 4]],
        [[1, 3], [3, 4]],
        [[2, 4], [2, 4]],
        [[5, 6], [1, 2]],
    ] {
        assert_eq!(
            event(2, &roots, None),
            Err(StopKind::Undecided),
            "{roots:?}"
        );
    }
    assert_eq!(
        event(
            1,
            &[[1, 2]],
            Some(Stop::new(StopKind::Undecided, "a box is open"))
        ),
        Err(StopKind::Undecided)
    );
}
