//! A reason says only what is true of the enclosures.

use crate::support::{Folder, decide, robots};
use certify::Verdict;

/// Its value is 1/e, and its enclosure reaches from about 0 to 28.
const WIDE: &str = "sup(log(t)/t, t, 1, 1e300)";

#[track_caller]
fn reason(tables: &str, claim: &str, verdict: Verdict) -> String {
    let outcome = decide(tables, claim);
    assert_eq!(outcome.verdict(), verdict, "{claim}");
    outcome.reason().unwrap().to_owned()
}

#[test]
fn only_a_narrow_enclosure_suggests_equality() {
    let wide = [
        format!("{WIDE} <= 0.3"),
        format!("0 < {WIDE} <= 0.3"),
        format!("{WIDE} ~ 0.3678"),
        format!("1e8 + {WIDE} <= 1e8 + 0.3"),
        format!("1e-8*({WIDE} - 0.3) <= 0"),
    ];
    for claim in wide.iter().map(String::as_str).chain([
        "sin(exp(exp(15))) <= 0.5",
        "1e-30*sin(exp(exp(15))) <= 5e-31",
    ]) {
        let reason = reason("", claim, Verdict::Undecided);
        assert!(
            reason.contains("too wide") && !reason.contains("equal"),
            "{claim}: {reason}"
        );
    }
    for claim in [
        "sqrt(6) <= sqrt(2)*sqrt(3)",
        "sqrt(6) - sqrt(2)*sqrt(3) < 0",
        "sqrt(6)/sqrt(2)/sqrt(3)/2 ~ 1",
    ] {
        assert!(
            reason("", claim, Verdict::Undecided).contains("may be equal"),
            "{claim}"
        );
    }
    for step in [format!("wait {WIDE} - 0.3"), format!("ccw {WIDE}")] {
        let reason = reason(
            &robots(&[&["go C(0)", &step], &["go C(0)", "cw 2*pi"]]),
            "cost < 99",
            Verdict::Undecided,
        );
        assert!(
            reason.contains("known too roughly") && !reason.contains("tie"),
            "{reason}"
        );
    }
}

#[test]
fn a_point_in_a_message_has_only_the_coordinates_that_are_known() {
    for (claim, expected) in [
        (
            "sup(x, x, 0, 1, y, 0, 1/x) <= 9",
            "claim bound #1, near x = 0: undefined",
        ),
        (
            "sup(x + y, x, -1, 1, y, 0, sqrt(x)) <= 9",
            "claim bound #1, near x = -1: undefined",
        ),
        (
            "sup(sqrt(t), t, -exp(exp(30)), exp(exp(30))) <= 1",
            "claim bound #1: undefined",
        ),
        // The pole is at 1, which this precision does not tell from 0.
        (
            "sup(1/(t - 1), t, -1e300, 1e300) <= 1",
            "claim bound #1, near t in [-",
        ),
    ] {
        let reason = reason("", claim, Verdict::Refuted);
        assert!(reason.starts_with(expected), "{reason}");
    }
    let folder = Folder::with(&[(
        "a.toml",
        "claims.c = 'sup(x, x, 0, 1, y, 0, exp(exp(30))) <= 0.5'",
    )]);
    let claim = folder.run_line("check a.toml --json").exits(1).json()["claims"][0].clone();
    assert!(
        claim["verdict"] == "refuted" && claim["counterexample"].is_null(),
        "{claim}"
    );
}

#[test]
fn a_time_that_is_too_large_to_enclose_is_left_out() {
    let moves = robots(&[
        &["wait exp(exp(30))", "go C(0)", "ccw pi"],
        &["wait exp(exp(30))", "go C(0)", "cw pi"],
    ]);
    let document = Folder::with(&[("a.toml", &moves)])
        .run_line("cost a.toml --json")
        .exits(3)
        .json();
    let phases = document["phases"].as_array().unwrap();
    assert!(
        phases.len() == 2 && phases.iter().all(|phase| phase["time"].is_null()),
        "{document}"
    );
}
