//! Each obligation against its formula in the theorem. The others often imply it, so no verdict
//! would show a slip.

use super::{
    Condition, CubeFunctions, Obligation, Searches, Stop, Term, Terms, Times, check, obligations,
};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Numbers, Spline, Tape};
use crate::kernel::language::ClaimSet;
use crate::kernel::rules::{maximum::Maximum, root::Roots};
use rug::Rational;
use std::f64::consts::PI;

/// Each condition for two servants and the bound 3, with the sign that it asks for, and its values:
/// one, or those at the two ends of its range.
fn evaluated(times: [f64; 3]) -> Vec<(Condition, &'static str, Vec<f64>)> {
    let claim_set = ClaimSet::read("[claims]\nc = \"0 < 1\"", Deadline::default()).unwrap();
    let mut numbers = Evaluator::new(&claim_set, 64, Hints::default());
    let [cost, leave, finish] = times.map(|time| Rational::from_f64(time).unwrap());
    let bound = numbers.terms().number(3);
    let all = obligations(
        2,
        bound,
        &Times {
            cost,
            leave,
            finish,
        },
        numbers.terms(),
    );
    let evaluate = |(condition, obligation)| match obligation {
        Obligation::NonNegative(term) => (
            condition,
            ">=",
            vec![numbers.enclose(term).unwrap().lo().to_f64()],
        ),
        Obligation::Positive(term) => (
            condition,
            ">",
            vec![numbers.enclose(term).unwrap().lo().to_f64()],
        ),
        Obligation::NegativeOn(functions) => {
            let tape = Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap();
            let at = |end| {
                tape.output(&tape.evaluate(&[Interval::integer(end, 64)]).unwrap(), 0, 0)
                    .lo()
                    .to_f64()
            };
            (condition, "<", vec![at(0), at(1)])
        }
    };
    all.into_iter().map(evaluate).collect()
}

#[test]
fn the_obligations_are_those_of_the_theorem() {
    for [cost, leave, finish] in [
        [3.5, 1.75, 2.875],
        [3.5, 1.625, 2.125],
        [3.5, 1.625, 2.25f64],
    ] {
        let (midway, searched) = ((cost + 1.0) / 2.0, 2.0 * (finish - 1.0) + (leave - 1.0));
        let h = |t: f64| 4.0 * ((cost - t) / 2.0).acos() - 2.0 * (t - 1.0);
        let mut expected = vec![
            (Condition::ReachesBound, ">=", vec![cost - 3.0]),
            (Condition::LeavesAfterStart, ">=", vec![leave - 1.0]),
            (
                Condition::LeavesInTime,
                ">=",
                vec![midway.min(finish) - leave],
            ),
            (Condition::FinishesInTime, ">=", vec![cost - finish]),
            (Condition::SomeCircleLeft, ">", vec![PI - searched / 2.0]),
            (
                Condition::SomeExitOutOfReach,
                ">",
                vec![finish + (searched.max(PI) / 2.0).sin() - cost],
            ),
            (
                Condition::OffCircleAtFirst,
                "<",
                vec![-h(leave), -h(midway.min(finish))],
            ),
        ];
        if finish > midway {
            expected.push((
                Condition::CannotReturn,
                "<",
                vec![leave - 1.0 - h(midway), leave - 1.0 - h(finish)],
            ));
        }
        let found = evaluated([cost, leave, finish]);
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            let is_close = found
                .2
                .iter()
                .zip(&expected.2)
                .all(|(x, y)| (x - y).abs() < 1e-12);
            assert!(
                (found.0, found.1) == (expected.0, expected.1) && is_close,
                "{found:?} for {expected:?}"
            );
        }
    }
}

/// Gives these values in turn, whatever it is asked to enclose.
struct Answers(Terms, std::vec::IntoIter<i32>);

impl Numbers for Answers {
    fn terms(&mut self) -> &mut Terms {
        &mut self.0
    }

    fn enclose(&mut self, _: Term) -> Result<Interval, Stop> {
        Ok(Interval::integer(self.1.next().unwrap(), self.bits()))
    }

    fn bits(&self) -> u32 {
        64
    }

    fn deadline(&self) -> Deadline {
        Deadline::default()
    }

    fn spline(&self, _: u32) -> Option<&Spline<Interval>> {
        None
    }
}

impl Searches for Answers {
    fn maximum(&mut self, _: &str, _: &CubeFunctions) -> Result<Maximum, Stop> {
        Ok(Maximum {
            range: self.enclose(Term::ZERO)?,
            witness: Vec::new(),
            is_attained: false,
        })
    }

    fn roots(&mut self, _: &str, _: &CubeFunctions, _: usize) -> Result<Roots, Stop> {
        unreachable!("the argument has no roots")
    }
}

#[test]
fn one_wrong_sign_fails_the_argument() {
    let times = Times {
        cost: 4.into(),
        leave: 2.into(),
        finish: 3.into(),
    };
    let holds = |values: Vec<i32>| {
        check(
            "",
            2,
            Term::ONE,
            &times,
            &mut Answers(Terms::default(), values.into_iter()),
        )
    };
    let right = vec![0, 0, 0, 0, 1, 1, -1, -1];
    assert_eq!(holds(right.clone()), Ok(()));
    for (index, wrong) in [-1, -1, -1, -1, 0, 0, 0, 0].into_iter().enumerate() {
        let mut values = right.clone();
        values[index] = wrong;
        assert!(holds(values).is_err(), "obligation {index}");
    }
}
