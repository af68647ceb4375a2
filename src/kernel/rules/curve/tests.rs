use super::{Arithmetic, Equation, Interval, Rational, Spline, SplinePiece, Stop, Tape, horizon};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, StopKind};
use crate::kernel::statement::Statement;

/// Whether a step of order 2 from time zero is accepted, with a formula in `t` in place of the bearing.
fn is_accepted(formula: &str, to: Rational) -> Result<bool, Stop> {
    let text = format!("[claims]\nc = \"sup({formula}, t, 0, 1) < 0\"");
    let statement = Statement::read(&text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (Evaluator::new(&statement, 64, Hints::default()), statement.search(0));
    let tape = Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap();
    let zero = Interval::integer(0, 64);
    Ok(Equation { curve: 0, tape, start: zero.clone() }.step([&Rational::new(), &to], &zero, 2)?.is_some())
}

/// At time 1/32 each formula just touches the margin.
#[test]
fn a_step_goes_forward_and_stays_strictly_inside_its_tube() {
    for formula in ["t^2", "-(t^2)"] {
        assert_eq!([64, 32, 16].map(|parts| is_accepted(formula, (1, parts).into())), [Ok(true), Ok(false), Ok(false)]);
        for to in [(0, 1), (-1, 64)] {
            assert_eq!(is_accepted(formula, to.into()).unwrap_err().kind(), StopKind::Rejected);
        }
    }
}

#[test]
fn the_horizon_is_no_later_than_the_end() {
    let third = Interval::rational(&(1, 3).into(), 64);
    let reached = horizon(&Spline(vec![SplinePiece { from: third.clone(), length: third, coefficients: Vec::new() }]));
    assert!(Rational::from((66, 100)) < reached && reached < Rational::from((2, 3)));
}
