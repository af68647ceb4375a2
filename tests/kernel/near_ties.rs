//! Strategies whose times and angles tie, or differ by less than a pass can see. The queen rests at
//! the centre, so that costs need no evidence.

use crate::support::{BLUR, replay, robots};
use certify::Verdict::{self, Proved, Refuted, Undecided};
use serde_json::json;

/// One, in a form that does not cancel. Its enclosure is exact.
const EXACT_ONE: &str = "max(1, sqrt(1/2))";

fn verdict(servants: &[&[&str]], claim: &str) -> Verdict {
    replay(&robots(&[&[&[][..]], servants].concat()), claim, json!({}))
        .unwrap()
        .verdict()
}

fn feasibility(servants: &[&[&str]]) -> Verdict {
    verdict(servants, "time(s1, 1) >= -1")
}

#[test]
fn a_duration_that_may_be_zero_is_neither_feasible_nor_infeasible() {
    let with = |moves: &[&str]| feasibility(&[&["go C(0)", "ccw 7"], moves]);
    assert_eq!(with(&[&format!("wait -abs{BLUR}")]), Undecided);
    assert_eq!(with(&[&format!("wait abs{BLUR}")]), Proved);
    assert_eq!(with(&[&format!("go C(0) until 1 + {BLUR}")]), Undecided);
    assert_eq!(with(&["wait 2", "go C(0) until 1.9"]), Refuted);
}

#[test]
fn arcs_whose_ends_have_one_value_leave_no_gap() {
    let from_one = format!("go C({EXACT_ONE})");
    assert_eq!(
        feasibility(&[&["go C(0)", "ccw 1"], &[&from_one, "ccw 6"]]),
        Proved
    );
    assert_eq!(
        feasibility(&[
            &["go C(0)", &format!("ccw {EXACT_ONE}")],
            &["go C(1)", "ccw 6"]
        ]),
        Proved
    );
}

#[test]
fn a_gap_at_the_angle_zero_is_a_gap() {
    for moves in [
        ["go C(1)", "ccw 2*pi - 1"],
        ["go C(0)", "ccw 6"],
        ["go C(1/2)", "ccw 2*pi - 1/2"],
    ] {
        assert_eq!(feasibility(&[&moves]), Refuted, "{moves:?}");
    }
}

#[test]
fn an_arc_keeps_what_it_finds_past_the_ends_of_a_later_one() {
    assert_eq!(
        verdict(
            &[&["go C(0)", "ccw 7"], &["wait 9", "go C(0)", "ccw 1"]],
            "cost ~ 8.283"
        ),
        Proved
    );
}

#[test]
fn a_lap_from_beside_a_whole_turn_covers_the_circle() {
    for start in [
        "2*pi + 1e-30",
        "2*pi - 1e-30",
        "-4*pi + 1e-30",
        "-4*pi - 1e-30",
    ] {
        for lap in ["ccw 2*pi", "cw 2*pi"] {
            assert_eq!(
                feasibility(&[&[&format!("go C({start})"), lap]]),
                Proved,
                "{start}, {lap}"
            );
        }
    }
}

#[test]
fn a_lap_from_an_angle_too_large_to_place_is_undecided() {
    for start in ["1e30", "-1e30"] {
        let outcome = replay(
            &robots(&[&[&format!("go C({start})"), "ccw 7"]]),
            "cost < 9",
            json!({}),
        )
        .unwrap();
        assert!(
            outcome.verdict() == Undecided
                && outcome.reason().unwrap().contains("not known closely"),
            "{start}"
        );
    }
}

#[test]
fn a_start_that_may_be_the_pole_of_its_angle_is_not_called_undefined() {
    let height = format!("({EXACT_ONE} - 1)");
    assert_eq!(
        feasibility(&[&[&format!("go (-sqrt(1 - {height}^2), {height})"), "ccw 7"]]),
        Undecided
    );
}

/// The first is ahead by 1e-30, or behind, and its time is known more roughly than the other's.
#[test]
fn robots_that_may_walk_together_are_not_put_in_order() {
    for lead in ["-1e-30", "1e-30"] {
        let wait = format!("wait 1 + {lead} + 1000*{BLUR}");
        for finder in ["s1", "s2"] {
            let servants: [&[&str]; 2] = [
                &[&wait, "go C(0)", "ccw 2*pi"],
                &["wait 1", "go C(0)", "ccw 2*pi"],
            ];
            assert_eq!(
                verdict(&servants, &format!("cost({finder}, 0, 99) > 0")),
                Undecided,
                "{lead}, {finder}"
            );
        }
    }
}

#[test]
fn a_window_that_may_hold_a_short_arc_is_not_called_empty() {
    assert_eq!(
        verdict(
            &[&["go C(0)", "ccw 7"]],
            &format!("cost(s1, 0, 1 + 1e-30 + {BLUR}) > 0")
        ),
        Undecided
    );
}
