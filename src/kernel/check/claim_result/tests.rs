use super::{ClaimResult, Interval, Verdict};

/// Otherwise `verify` would reject a sound certificate whose second pass is cut short.
#[test]
fn a_pass_that_runs_out_of_time_is_remembered_until_another_decides() {
    let mut result = ClaimResult {
        value: Some(Interval::pi(64)),
        ..ClaimResult::undecided("a tie")
    };
    result.improve(ClaimResult {
        is_out_of_time: true,
        ..ClaimResult::undecided("time")
    });
    assert!(result.is_out_of_time && result.value.is_some());
    assert_eq!(result.reason.as_deref(), Some("time"));
    result.improve(ClaimResult {
        verdict: Verdict::Proved,
        reason: None,
        ..ClaimResult::undecided("")
    });
    assert!(!result.is_out_of_time && result.reason.is_none());
}
