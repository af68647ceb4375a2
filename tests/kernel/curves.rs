//! When a cost-preserving curve may start, how long it may last, and what it preserves.

use crate::support::{BLUR, curve, decide, replay, robots};
use certify::Outcome;
use certify::Verdict::{Proved, Refuted, Undecided};
use serde_json::{Value, json};

/// Evidence for the queen's third move: this many steps, each of length 1/32.
fn steps(count: u32) -> Value {
    let steps: Vec<Value> = (1..=count)
        .map(|step| json!({ "to": format!("{step}/32"), "order": 6 }))
        .collect();
    json!({ "queen move 3": { "curve": steps } })
}

fn feasibility(tables: &str, evidence: Value) -> Outcome {
    replay(tables, "time(queen, 1) >= 0", evidence).unwrap()
}

#[track_caller]
fn assert_undecided(outcome: &Outcome, cause: &str) {
    assert!(
        outcome.verdict() == Undecided && outcome.reason().unwrap().contains(cause),
        "{:?}",
        outcome.reason()
    );
}

#[test]
fn a_curve_must_be_solved_to_its_end() {
    assert_eq!(feasibility(&curve("1.2"), steps(7)).verdict(), Proved);
    assert_undecided(
        &feasibility(&curve("1.2"), steps(6)),
        "could be followed only",
    );
    let one_long_step = json!({ "queen move 3": { "curve": [{ "to": "1/2", "order": 2 }] } });
    assert_undecided(&feasibility(&curve("1.2"), one_long_step), "too long");
}

#[test]
fn a_curve_cannot_end_before_it_starts() {
    assert_eq!(feasibility(&curve("0.99"), json!({})).verdict(), Refuted);
}

#[test]
fn only_the_cost_of_the_followed_robots_exits_is_preserved() {
    let claim = "abs(cost(s2, 1, 1.2) - 1.2 - norm(place(queen, 3) - C(-1.2))) < 1e-9";
    assert_eq!(decide(&curve("1.2"), claim).verdict(), Proved);
}

#[test]
fn a_curve_may_last_until_the_followed_robot_changes_move_and_no_longer() {
    let with_first_arc = |length: &str| {
        let tables = curve("1.2").replace("ccw pi + 1", &format!("ccw {length}\", \"ccw 5"));
        feasibility(&tables, steps(8))
    };
    assert_eq!(with_first_arc("0.2").verdict(), Proved);
    for length in ["0.19", "0.2 - 1e-30", &format!("0.2 + {BLUR}")] {
        assert_undecided(&with_first_arc(length), "outlast");
    }
}

/// The servant recedes until time 2, and then approaches.
#[test]
fn a_curve_that_starts_as_the_followed_robot_turns_is_not_called_infeasible() {
    let wait = format!("wait 2 + {BLUR}");
    let tables = robots(&[
        &[&wait, "preserve s1 ccw until 2.1"],
        &["go (2, 0)", "go (-1, 1)", "go C(0)", "ccw 7"],
    ]);
    assert_undecided(&feasibility(&tables, json!({})), "approaching");
}

/// Both the curve and the servant's first move take no time, so the servant has no velocity.
#[test]
fn a_formula_of_the_kernels_that_is_undefined_refutes_nothing() {
    let zero = "max(0, -sqrt(2))";
    let queen = [
        &format!("wait abs{BLUR}")[..],
        &format!("preserve s1 ccw until abs{BLUR} + {zero}"),
    ];
    let tables = robots(&[&queen, &[&format!("go ({zero}, 0)"), "go C(0)", "ccw 7"]]);
    assert_undecided(&feasibility(&tables, json!({})), "division by zero");
}
