use super::{ClaimResult, Outcome, Verdict};
use crate::kernel::enclosure::{Deadline, Interval};
use crate::kernel::language::ClaimSet;

#[test]
fn a_verdict_that_is_withdrawn_takes_its_bound_with_it() {
    let claim_set =
        ClaimSet::read("[claims]\nc = \"polygon(1, 5) >= pi\"", Deadline::default()).unwrap();
    let result = ClaimResult {
        verdict: Verdict::Proved,
        value: Some(Interval::pi(64)),
        ..ClaimResult::default()
    };
    let mut outcome = Outcome::new("file", claim_set.claims[0].clone(), result, 3, [].into());
    assert_eq!(outcome.lo().as_deref(), Some("3.14159"));
    outcome.withdraw("a doubt".into());
    assert_eq!(
        (outcome.verdict(), outcome.lo(), outcome.reason()),
        (Verdict::Undecided, None, Some("a doubt"))
    );
}
