//! What an outcome says beside its verdict: the ends of its enclosure, and a counterexample.

use crate::support::{BLUR, decide, ends, fraction, replay, robots};
use certify::Counterexample;

#[test]
fn a_bound_on_a_game_is_one_end_and_only_once_it_is_proved() {
    for (claim, lower_end) in [
        ("polygon(1, 5) >= 2", Some("2")),
        ("2 <= polygon(1, 5)", Some("2")),
        ("polygon(1, 5) >= 9", None),
        (
            r#"{ that = "optimum(1) >= 4", by = "polygon(5)" }"#,
            Some("4"),
        ),
        (r#"{ that = "optimum(1) >= 9", by = "polygon(5)" }"#, None),
    ] {
        let outcome = decide("", claim);
        assert_eq!(
            (outcome.lo().as_deref(), outcome.hi()),
            (lower_end, None),
            "{claim}"
        );
    }
}

/// The enclosure is far wider than the last digit that is printed.
#[test]
fn each_printed_end_is_on_its_own_side() {
    let claim = format!("1/3 + 1e9*{BLUR} < 1");
    let (lo, hi) = ends(&replay("", &claim, serde_json::json!({})).unwrap());
    assert!(lo < fraction(1, 3) - 1e-12 && fraction(1, 3) + 1e-12 < hi);
}

#[test]
fn only_a_supremum_that_is_too_high_has_a_counterexample() {
    for (claim, has_one) in [
        ("sup(t, t, 0, 1) < 1/2", true),
        ("inf(t, t, 0, 1) > 1/2", true),
        ("sup(t, t, 0, 1) < 2", false),
        ("sup(t, t, 0, 1) > 2", false),
        ("sup(t, t, 0, 1)/2 > 2", false),
        ("sup(t, t, 0, 1) ~ 1.0", false),
        ("sup(t, t, 0, 1) ~ 2.0", false),
    ] {
        assert_eq!(
            decide("", claim).counterexample().is_some(),
            has_one,
            "{claim}"
        );
    }
}

#[test]
fn an_exit_that_costs_too_much_names_who_finds_it_and_who_is_late() {
    let outcome = decide(&robots(&[&[], &["go C(0)", "ccw 7"]]), "cost < 8");
    let Some(Counterexample::Exit { finder, leaver, .. }) = outcome.counterexample() else {
        panic!("{outcome:?}")
    };
    assert_eq!([finder, leaver], ["s1", "queen"]);
}
