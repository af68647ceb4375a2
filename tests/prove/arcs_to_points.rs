//! `ccw to POINT` and `cw to POINT`.

use crate::support::{Folder, check, decide, read, robots};
use certify::{Outcome, Verdict};

/// Decides a claim about the queen's second move, of which the time is `took`.
fn with_moves(constants: &str, moves: [&str; 2], claim: &str) -> Outcome {
    let tables = format!(
        "[let]\n{constants}\n{}",
        robots(&[&moves, &["go C(0)", "cw 2*pi"]])
    );
    decide(&tables, &claim.replace("took", "(time(queen, 2) - 1)"))
}

#[test]
fn the_arc_ends_when_it_first_comes_to_the_point() {
    for (constants, from, arc, length) in [
        ("", "C(0)", "ccw to C(pi/2)", "pi/2"),
        ("", "C(0)", "cw to C(pi/2)", "3*pi/2"),
        ("", "C(5)", "CCW TO C(1)", "2*pi - 4"),
        ("", "C(1)", "cw to C(-12)", "13 - 4*pi"),
        ("", "C(0)", "ccw to C(-1e-40)", "2*pi - 1e-40"),
        ("", "C(1)", "ccw to C(1 + 2*pi)", "0"),
        ("", "(0, 1)", "ccw to (-1, 0)", "pi/2"),
        ("", "C(pi/5)", "ccw to -C(pi/7)", "33*pi/35"),
        ("", "C(0)", "ccw to (0.6, -0.8)", "2*pi - 2*atan(1/2)"),
        (
            "r = 'root(x^3 - 1000, x, -50, 500)'",
            "C(0)",
            "ccw to C(r)",
            "r - 2*pi",
        ),
        (
            "r = 'sup(20*x*sin(x), x, 0, 3)'",
            "C(0)",
            "ccw to C(r)",
            "r - 10*pi",
        ),
        (
            "r = 'sup(sqrt(x - x^2) + x, x, 0, 1)'",
            "C(0)",
            "cw to C(r)",
            "2*pi - r",
        ),
        (
            "'r, s' = 'root([x^2 + y^2 = 100, x = 2*y], x, 0, 50, y, 0, 50)'",
            "C(s)",
            "cw to C(r)",
            "s - r + 2*pi",
        ),
        // A file's own `to` keeps its meaning.
        ("to = 1", "C(0)", "ccw to + 1", "2"),
        ("'to(x)' = '2*x'", "C(0)", "ccw to (1)", "2"),
        ("to = 1", "C(0)", "ccw to C(to)", "1"),
    ] {
        let outcome = with_moves(
            constants,
            [&format!("go {from}"), arc],
            &format!("{length} <= took <= {length}"),
        );
        assert_eq!(
            outcome.verdict(),
            Verdict::Proved,
            "{arc}: {:?}",
            outcome.reason()
        );
    }
}

#[test]
fn a_length_that_is_in_doubt_decides_nothing() {
    for (moves, verdict, reason) in [
        (
            ["go C(sqrt(6))", "ccw to C(sqrt(2)*sqrt(3))"],
            Verdict::Undecided,
            "cannot tell how far",
        ),
        // The number of turns is too large to be guessed, in either direction.
        (
            ["go C(0)", "ccw to C(1e100)"],
            Verdict::Undecided,
            "cannot tell how far",
        ),
        (
            ["go C(0)", "cw to C(1e100)"],
            Verdict::Undecided,
            "cannot tell how far",
        ),
        (
            ["go C(0)", "ccw to (1/2, 0)"],
            Verdict::Refuted,
            "ends off the circle",
        ),
        (
            ["go (1/2, 0)", "ccw to C(1)"],
            Verdict::Refuted,
            "starts off the circle",
        ),
        (["go C(0)", "ccw to C(1/0)"], Verdict::Refuted, "undefined"),
        (
            ["go C(0)", "ccw to C(sup(x, x, 3, 0))"],
            Verdict::Refuted,
            "upper end is below",
        ),
        (
            ["go C(0)", "ccw to C(exp(exp(30)) - exp(exp(30) + 1))"],
            Verdict::Undecided,
            "cannot tell how far",
        ),
    ] {
        let outcome = with_moves("", moves, "took >= 0");
        assert_eq!(outcome.verdict(), verdict, "{moves:?}");
        assert!(
            outcome.reason().unwrap().contains(reason),
            "{:?}",
            outcome.reason()
        );
    }
}

/// The guess is no turns, which would make the arc 1e100 long, or of negative length.
#[test]
fn a_certificate_that_relies_on_a_wrong_guess_is_rejected() {
    for (arc, said) in [("ccw to C(1e100)", "proved"), ("cw to C(1e100)", "refuted")] {
        let moves = robots(&[&["go C(0)", arc], &["go C(0)", "cw 2*pi"]]);
        let honest = check(&format!("{moves}[claims]\nc = 'time(queen, 2) > 8'"));
        let forged = honest
            .certificate()
            .replace("\"undecided\"", &format!("\"{said}\""));
        let error = certify::verify(&forged, &certify::Options::default()).unwrap_err();
        assert!(
            error.is_rejection() && error.to_string().contains("cannot tell how far"),
            "{error}"
        );
    }
}

#[test]
fn a_full_turn_written_as_a_point_gets_a_warning() {
    let moves = robots(&[&["go C(0)", "ccw to C(2*pi)"], &["go C(0)", "cw 2*pi"]]);
    assert!(
        check(&format!("{moves}[claims]\nc = 'cost < 99'")).warnings()[0]
            .cause()
            .contains("for a full turn")
    );
}

/// Its arcs meet end to end at angles that are roots, so their lengths must cancel exactly.
#[test]
fn search1_has_the_same_cost_in_the_papers_words_for_every_command() {
    let text = read("tests/cases/arcs-to-points.toml");
    let (by_points, by_lengths) = (check(&text), check(&read("proofs/theorem-3-1.toml")));
    let cost =
        |checked: &certify::Checked| checked.claim("bound").unwrap().lo().unwrap()[..13].to_owned();
    assert_eq!(
        (by_points.claims()[0].verdict(), cost(&by_points)),
        (Verdict::Proved, cost(&by_lengths))
    );
    let folder = Folder::with(&[("a.toml", &text)]);
    folder
        .run_line("export-coq a.toml --out a.v")
        .exits(0)
        .says("exported         bound");
    folder
        .run_line("formalize a.toml --out theorems")
        .exits(0)
        .says("achievable 1 4.81854");
    folder.run_line("plot a.toml --out a.svg").exits(0);
}
