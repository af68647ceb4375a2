use super::{Finding, Interval, Verdict};

/// Otherwise `verify` would reject a sound certificate whose second pass is cut short.
#[test]
fn a_pass_that_runs_out_of_time_is_remembered_until_another_decides() {
    let mut finding = Finding { value: Some(Interval::pi(64)), ..Finding::undecided("a tie") };
    finding.improve(Finding { is_out_of_time: true, ..Finding::undecided("time") });
    assert!(finding.is_out_of_time && finding.value.is_some());
    assert_eq!(finding.reason.as_deref(), Some("time"));
    finding.improve(Finding { verdict: Verdict::Proved, reason: None, ..Finding::undecided("") });
    assert!(!finding.is_out_of_time && finding.reason.is_none());
}
