use super::Verdict::{Proved, Refuted, Undecided};
use super::{Deadline, Evaluator, Hints, Statement};

/// `z` is zero, and its enclosure reaches from zero to a little above.
#[test]
fn an_enclosure_that_ends_at_zero_decides_only_what_all_its_points_do() {
    for (claim, verdict) in [
        ("z >= 0", Proved),
        ("z < 0", Refuted),
        ("z > 0", Undecided),
        ("z <= 0", Undecided),
        ("0 <= 0 < z", Undecided),
        ("0 <= 0 < 0", Refuted),
        ("z <= 0 < 0", Refuted),
    ] {
        let text = format!("[let]\nz = \"abs(sqrt(2)*sqrt(3) - sqrt(6))\"\n[claims]\nc = \"{claim}\"");
        let statement = Statement::read(&text, Deadline::default()).unwrap();
        let finding = Evaluator::new(&statement, 64, Hints::default()).judge(&statement.claims[0], Deadline::default());
        assert_eq!(finding.unwrap().verdict, verdict, "{claim}");
    }
}
