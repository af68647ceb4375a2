//! Feasibility, first visits and costs.

use crate::support::{
    check, curve, decide, ends, has_digits, holds, number, read, repository, robots,
};
use certify::{Options, Outcome, Verdict};

fn cost(text: &str) -> Outcome {
    certify::cost("file", text, &Options::default()).unwrap()
}

fn assert_equal(tables: &str, left: &str, right: &str) {
    let outcome = decide(tables, &format!("abs({left} - ({right})) < 1e-11"));
    assert_eq!(
        outcome.verdict(),
        Verdict::Proved,
        "{left} = {right}: {:?} {:?}",
        outcome.lo(),
        outcome.reason()
    );
}

fn assert_fails(text: &str, verdict: Verdict, cause: &str) {
    let outcome = cost(text);
    assert_eq!(outcome.verdict(), verdict, "{text}");
    assert!(
        outcome.reason().unwrap().contains(cause),
        "{:?}",
        outcome.reason()
    );
}

#[test]
fn each_case_gives_the_answer_in_its_first_line() {
    let mut seen = 0;
    for entry in repository("tests/cases/strategies").read_dir().unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let (answer, checked) = (text.lines().next().unwrap(), check(&text));
        let is_false = answer.contains("refuted") || answer.contains("Infeasible");
        let bound = checked.claim("bound").unwrap();
        assert_eq!(
            bound.verdict(),
            if is_false {
                Verdict::Refuted
            } else {
                Verdict::Proved
            },
            "{answer}"
        );
        assert!(
            checked
                .claim("printed")
                .is_none_or(|printed| printed.verdict() == Verdict::Proved)
        );
        match answer.strip_prefix("# cost = ") {
            Some(value) => {
                let precise =
                    certify::cost("file", &text, &Options::default().with_digits(50)).unwrap();
                assert!(
                    holds(bound, &number(&value[..12]), 5e-11) && has_digits(bound, 12),
                    "{answer}"
                );
                assert!(
                    holds(bound, &ends(&precise).0, 0.0) && has_digits(&precise, 50),
                    "{answer}"
                );
            }
            None => assert!(
                bound
                    .reason()
                    .unwrap()
                    .contains("from 1.57931265359 to 2.87421265359")
            ),
        }
        seen += 1;
    }
    assert_eq!(seen, 7);
}

#[test]
fn the_examples_are_proved() {
    for name in ["two-robots", "three-robots", "four-servants", "search2"] {
        let checked = check(&read(&format!("examples/{name}.toml")));
        assert!(
            checked
                .claims()
                .iter()
                .all(|claim| claim.verdict() == Verdict::Proved),
            "{name}"
        );
    }
}

#[test]
fn any_gap_is_a_gap() {
    for gap in ["0.1", "1e-30", "1e-900"] {
        let short = format!("cw pi - {gap}");
        assert_fails(
            &robots(&[&["go C(1)", "ccw pi"], &["go C(1)", &short]]),
            Verdict::Refuted,
            "nobody searches",
        );
    }
    assert_fails(
        &robots(&[&["go C(0)", "ccw 2*pi - 1e-30"]]),
        Verdict::Refuted,
        "length 1e-30",
    );
    assert_fails(
        &robots(&[&["go C(0)", "cw 2*pi - 1e-30"]]),
        Verdict::Refuted,
        "from 0 to 1e-30",
    );
    assert_fails(&robots(&[&[]]), Verdict::Refuted, "from 0 to 6.28318530718");
    let near_tie = robots(&[
        &["go C(0)", "ccw sqrt(6)"],
        &["go C(sqrt(2)*sqrt(3))", "ccw 5"],
    ]);
    assert_fails(&near_tie, Verdict::Undecided, "nearly tie");
}

#[test]
fn an_impossible_move_is_named() {
    let with = |moves: &[&str]| robots(&[&["go C(0)", "ccw 2*pi"], moves]);
    assert_fails(
        &with(&["go (0.5, 0)", "cw 1"]),
        Verdict::Refuted,
        "s1 move 2: infeasible: the arc starts off",
    );
    assert_fails(
        &with(&["go (1 + 1e-30, 0)", "cw 1"]),
        Verdict::Refuted,
        "starts off the circle",
    );
    assert_fails(
        &with(&["go C(0)", "cw 1", "go (0, 0)", "cw 1"]),
        Verdict::Refuted,
        "s1 move 4",
    );
    assert_fails(
        &with(&["go (sqrt(2)*sqrt(3)/sqrt(6), 0)", "cw 1"]),
        Verdict::Undecided,
        "starts on the circle",
    );
    assert_fails(
        &with(&["go C(0)", "cw -1e-30"]),
        Verdict::Refuted,
        "s1 move 2: infeasible: its length",
    );
    assert_fails(&with(&["wait 3 - pi"]), Verdict::Refuted, "s1 move 1");
    assert_fails(
        &with(&["wait sqrt(6) - sqrt(2)*sqrt(3)"]),
        Verdict::Undecided,
        "near tie",
    );
    assert_fails(
        &with(&["wait 2", "wait until 1"]),
        Verdict::Refuted,
        "s1 move 2",
    );
    assert_fails(
        &with(&["go C(0) until 1.5"]),
        Verdict::Refuted,
        "arrives before",
    );
    assert_fails(
        &with(&["wait 0*log(-1)"]),
        Verdict::Refuted,
        "s1 move 1: undefined",
    );
    assert_eq!(
        decide(&with(&["wait -1"]), "time(s1, 1) < 0").verdict(),
        Verdict::Refuted
    );
}

#[test]
fn a_point_on_the_circle_may_be_written_in_any_exact_form() {
    let surds = [
        "(-sqrt(3)/2, 1/2)",
        "(1/sqrt(2), 1/sqrt(2))",
        "(-1, -2)/sqrt(5)",
        "(-sqrt(1 - 0.3^2), 0.3)",
    ];
    for point in [
        "(1, 0)",
        "(-1, 0)",
        "(0.6, -0.8)",
        "-C(2)",
        "(sin(1), cos(1))",
        "C(1e6)",
    ]
    .iter()
    .chain(&surds)
    {
        let go = format!("go {point}");
        let tables = robots(&[
            &[&go, &go, "wait 0", "ccw pi/2", "ccw pi/2"],
            &[&go, "cw pi"],
        ]);
        assert_equal(&tables, "cost", "1 + 2*pi/3 + sqrt(3)");
        assert_equal(&tables, &format!("norm(place(s1, 2) + {point})"), "0");
    }
}

#[test]
fn arcs_meet_end_to_end_however_the_ends_are_written() {
    let opposite = robots(&[&["go (0.6, 0.8)", "ccw pi"], &["go (-0.6, -0.8)", "ccw pi"]]);
    assert_equal(&opposite, "cost", "3 + pi");
    let quarter_apart = robots(&[
        &["go (0.6, 0.8)", "ccw pi/2"],
        &["go (-0.8, 0.6)", "ccw 3*pi/2"],
    ]);
    assert_equal(&quarter_apart, "cost", "1 + 3*pi/2 + sqrt(2)");
    let shares = robots(&[
        &["go C(0)", "ccw 2*pi*sin(1)"],
        &["go C(0)", "cw 2*pi*(1 - sin(1))"],
    ]);
    assert_equal(&shares, "cost", "1 + 2*pi*sin(1)");
}

#[test]
fn a_move_may_take_no_time() {
    let queen = [
        "go C(0) until 1",
        "go C(0) until 1",
        "go (0, 0) until 1",
        "preserve s1 cw until 1",
        "cw 0",
        "ccw 2*pi",
    ];
    assert_equal(&robots(&[&queen, &[]]), "cost", "1 + 2*pi");
}

#[test]
fn only_first_visits_count() {
    assert_equal(&robots(&[&["go C(0)", "ccw 100"]]), "cost", "1 + 2*pi");
    // The late servant finds nothing, whichever way it walks.
    for late in ["ccw 2*pi", "cw 2*pi"] {
        let tables = robots(&[
            &["go C(0)", "ccw pi"],
            &["go C(0)", "cw pi"],
            &["wait 9", "go C(1)", late],
        ]);
        assert_equal(&tables, "cost", "1 + 2*pi/3 + sqrt(3)");
        assert_eq!(
            decide(&tables, "cost(s2, 0, 99) > 0").verdict(),
            Verdict::Refuted
        );
    }
    // The two meet at angle pi + 1/2, and the second walks behind a third only after angle 1.
    assert_equal(
        &robots(&[&[], &["go C(0)", "ccw 7"], &["wait 1", "go C(0)", "cw 7"]]),
        "cost",
        "2.5 + pi",
    );
    let overtaken = robots(&[&[], &["go C(0)", "ccw 2*pi"], &["go C(1)", "ccw 2*pi - 1"]]);
    assert_equal(&overtaken, "cost(s1, 0, 99)", "3");
    assert_equal(&overtaken, "cost(s2, 2, 3)", "4");
    // One arc finds, passes searched ground, and finds again.
    let interrupted = robots(&[&[], &["go C(0)", "ccw 2*pi"], &["go C(2)", "ccw 1"]]);
    assert_eq!(
        decide(&interrupted, "cost(s1, 3.1, 3.9) > 0").verdict(),
        Verdict::Refuted
    );
    assert_equal(&interrupted, "cost(s1, 0, 3.9)", "4");
    // Robots that walk together both find.
    let together = robots(&[&[], &["go C(0)", "ccw 2*pi"], &["go C(0)", "ccw 2*pi"]]);
    assert_equal(&together, "cost(s1, 0, 99) + cost(s2, 0, 99)", "4 + 4*pi");
    let a_hair_behind = robots(&[
        &[],
        &["wait 1e-30", "go C(0)", "ccw 2*pi"],
        &["go C(0)", "ccw 2*pi"],
    ]);
    assert_eq!(
        decide(&a_hair_behind, "cost(s1, 0, 99) > 0").verdict(),
        Verdict::Refuted
    );
}

#[test]
fn every_robot_that_must_leave_counts() {
    let paths = robots(&[&["go C(0)", "ccw 2*pi"], &["go C(pi)"]]);
    assert_equal(&paths, "cost", "1 + 2*pi");
    assert_equal(
        &format!("evacuate = [\"queen\", \"s1\"]\n{paths}"),
        "cost",
        "3 + 2*pi",
    );
}

#[test]
fn phases_that_nearly_tie_lose_nothing() {
    let tables = robots(&[
        &[
            "wait sqrt(6)",
            "go C(0)",
            "go (cos(1)*cos(1) + sin(1)*sin(1) + sqrt(6) - sqrt(2)*sqrt(3), 0)",
        ],
        &["go C(0)", "ccw sqrt(2)*sqrt(3) - 1", "ccw 2*pi"],
    ]);
    assert_equal(&tables, "cost", "1 + 2*pi");
    assert_equal(&tables, "cost(s1, 1, 2)", "3");
}

#[test]
fn the_curve_keeps_the_cost_at_unit_speed() {
    let reach = "norm((0.1, 0.3) - C(-1))";
    assert_equal(
        &curve("1.4"),
        "1.4 + norm(place(queen, 3) - C(-0.6))",
        &format!("1 + {reach}"),
    );
    assert_equal(&curve("1.4"), "cost(s1, 1, 1.4)", &format!("1 + {reach}"));
    // Whatever the followed robot does, a short piece of the curve is as long as it takes.
    for (followed, way) in [
        ("ccw 1", "ccw"),
        ("ccw 1", "cw"),
        ("cw 1", "ccw"),
        ("go (0, 0.1)", "cw"),
    ] {
        let start = if followed == "cw 1" {
            "go C(2)"
        } else {
            "go C(-1)"
        };
        let [first, second] = ["1.1", "1.101"].map(|end| format!("preserve s1 {way} until {end}"));
        let tables = robots(&[
            &["go (0.1, 0.3)", "wait until 1", &first, &second],
            &[start, followed],
            &["go C(0)", "cw 7"],
        ]);
        let chord = decide(&tables, "norm(place(queen, 4) - place(queen, 3)) < 0.001");
        assert!(
            chord.verdict() == Verdict::Proved && holds(&chord, &number("0.001"), 1e-8),
            "{followed} {way}"
        );
    }
}

#[test]
fn a_curve_that_cannot_be_followed_is_never_costed() {
    assert_fails(
        &curve("9"),
        Verdict::Undecided,
        "queen move 3: the curve could be followed only for time",
    );
    assert_fails(&curve("0.5"), Verdict::Refuted, "negative");
    assert_fails(
        &curve("equidistant(s1, s2, 5)"),
        Verdict::Undecided,
        "queen move 3",
    );
    assert_fails(
        &curve("1.4").replace("ccw pi + 1", "ccw 0.2\", \"ccw pi + 0.8"),
        Verdict::Undecided,
        "outlast",
    );
    assert_fails(
        &curve("1.4")
            .replace("preserve s1", "preserve s2")
            .replace("0.1, 0.3", "0.5, 0.3"),
        Verdict::Refuted,
        "moving away",
    );
}

#[test]
fn a_move_that_may_take_no_time_is_not_called_infeasible() {
    let receding = ["go (1/2, 0)", "go (2, 0)", "go C(0)", "ccw 2*pi"];
    let until = |time: &str| {
        cost(&robots(&[
            &["wait 1", &format!("preserve s1 ccw until {time}")],
            &receding,
        ]))
        .verdict()
    };
    assert_eq!(
        ["1", "max(1, sqrt(1/2))", "1.1"].map(until),
        [Verdict::Proved, Verdict::Undecided, Verdict::Refuted]
    );
    let nowhere = robots(&[
        &["go C(0)", "ccw 2*pi"],
        &["go (sup(t, t, -1, 0), 0) until 1 - max(1, sqrt(1/2))"],
    ]);
    assert_eq!(
        decide(&nowhere, "sqrt(1 + norm(place(s1, 1))) < 2").verdict(),
        Verdict::Undecided
    );
}
