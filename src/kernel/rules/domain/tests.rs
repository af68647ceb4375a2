use super::{Exact, StopKind, Tape, undefined};
use crate::kernel::check::{Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, Numbers};
use crate::kernel::language::ClaimSet;

/// What the two ends of `[0, 1]` show of a formula in `t`.
fn shown_by_the_ends(formula: &str) -> StopKind {
    let text = format!("[claims]\nc = \"sup({formula}, t, 0, 1) < 0\"");
    let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
    let (mut numbers, (_, functions)) = (
        Evaluator::new(&claim_set, 64, Hints::default()),
        claim_set.search(0),
    );
    let tape = Tape::compile(&functions.outputs, functions.guard, &mut numbers).unwrap();
    undefined(
        &tape,
        numbers.terms(),
        1,
        &[vec![Exact(0.into())], vec![Exact(1.into())]],
    )
    .kind()
}

#[test]
fn a_change_of_sign_is_a_pole_only_in_a_continuous_factor_of_a_divisor() {
    for pole in [
        "1/(t - 0.3)^2",
        "log(abs(t - 0.3))",
        "1/((t - 0.3)*(t - 0.6))",
        "log(2*(t - 0.3)^2)",
    ] {
        assert_eq!(shown_by_the_ends(pole), StopKind::Undefined, "{pole}");
    }
    for defined in [
        "(t - 0.3)^2",
        "(t - 0.3)*exp(t)",
        "abs(t - 0.3)",
        "sin(2*sin(t - 0.3))",
        "1/((t - 0.3)^2 + 1)",
        "1/((t - 0.3)^2 + exp(t))",
        "1/atan2(t - 0.3, t - 2)",
        "1/(t - 0.5 + 0^abs(t - 0.5))",
    ] {
        assert_eq!(shown_by_the_ends(defined), StopKind::Undecided, "{defined}");
    }
}
