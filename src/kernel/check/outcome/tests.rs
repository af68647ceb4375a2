use super::{Finding, Outcome, Verdict};
use crate::kernel::enclosure::{Deadline, Interval};
use crate::kernel::statement::Statement;

#[test]
fn a_verdict_that_is_withdrawn_takes_its_bound_with_it() {
    let statement = Statement::read("[claims]\nc = \"polygon(1, 5) >= pi\"", Deadline::default()).unwrap();
    let finding = Finding { verdict: Verdict::Proved, value: Some(Interval::pi(64)), ..Finding::default() };
    let mut outcome = Outcome::new("file", statement.claims[0].clone(), finding, 3, [].into());
    assert_eq!(outcome.lo().as_deref(), Some("3.14159"));
    outcome.withdraw("a doubt".into());
    assert_eq!((outcome.verdict(), outcome.lo(), outcome.reason()), (Verdict::Undecided, None, Some("a doubt")));
}
