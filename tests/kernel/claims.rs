//! What each form of claim means.

use crate::support::{check, decide, fraction, holds, robots};
use certify::Verdict::{self, Argued, Proved, Refuted, Undecided};

fn assert_verdicts(tables: &str, cases: &[(&str, Verdict)]) {
    for &(claim, verdict) in cases {
        let outcome = decide(tables, claim);
        assert_eq!(
            outcome.verdict(),
            verdict,
            "{claim}: {:?}",
            outcome.reason()
        );
    }
}

#[test]
fn equal_sides_are_settled_by_cancellation_or_not_at_all() {
    assert_verdicts(
        "",
        &[
            ("pi <= pi", Proved),
            ("pi >= pi", Proved),
            ("pi < pi", Refuted),
            ("pi > pi", Refuted),
            ("0.1 + 0.2 <= 0.3", Proved),
            ("0.1 + 0.2 > 0.3", Refuted),
            ("3 < pi", Proved),
            ("3 >= pi", Refuted),
            ("sqrt(2)*sqrt(3) <= sqrt(6)", Undecided),
            ("sqrt(2)*sqrt(3) < sqrt(6)", Undecided),
            ("sqrt(2)*sqrt(3) < sqrt(6) + 1e-300", Proved),
            ("sqrt(2)*sqrt(3) <= sqrt(6) - 1e-300", Refuted),
            ("inf(t^2, t, -1, 1) >= 0", Proved),
            ("inf(t^2, t, -1, 1) > 0", Refuted),
            ("2*sin(1)^2 + cos(1)^2 <= 1.5", Refuted),
            ("sin(1)^2 + cos(2)^2 >= 1", Refuted),
            ("sqrt(-1) <= sqrt(-1)", Refuted),
        ],
    );
}

#[test]
fn printed_decimals_are_rounded_or_truncated() {
    assert_verdicts(
        "",
        &[
            ("pi ~ 3.1415", Proved),
            ("pi ~ 3.1416", Proved),
            ("pi ~ 3.1414", Refuted),
            ("pi ~ 3.1417", Refuted),
            ("pi ~ 3.15", Refuted),
            ("pi ~ 3.140", Refuted),
            ("pi ~ 3", Proved),
            ("pi ~ 31.4e-1", Proved),
            ("-pi ~ -3.1415", Proved),
            ("-pi ~ -3.1416", Proved),
            ("-pi ~ -3.15", Refuted),
            ("-pi ~ 3.14", Refuted),
            ("0.3 ~ 0.2", Refuted),
            ("-0.3 ~ -0.2", Refuted),
            ("0.25 ~ 0.3", Proved),
            ("0.249 ~ 0.3", Refuted),
            ("0.09 ~ 0.0", Proved),
            ("-0.09 ~ 0.0", Proved),
            ("-0.1 ~ 0.0", Refuted),
            ("0.1 ~ 0.0", Refuted),
            ("sqrt(2)*sqrt(3)/sqrt(6) ~ 1.0", Proved),
            ("sqrt(2)*sqrt(3)/sqrt(6) ~ 0.9", Undecided),
        ],
    );
}

#[test]
fn an_argument_that_fails_refutes_nothing() {
    let by = |claim: &str, argument: &str| format!("{{ that = \"{claim}\", by = \"{argument}\" }}");
    assert_verdicts(
        &robots(&[&["go C(0)", "ccw pi"], &["go C(0)", "cw pi"]]),
        &[
            (&by("optimum(2) >= 3.63073", "perimeter"), Proved),
            (&by("optimum(2) >= 3.63074", "perimeter"), Undecided),
            (&by("3.20173 <= optimum(3)", "perimeter"), Proved),
            (&by("optimum(3) >= 3.20174", "perimeter"), Undecided),
            (&by("optimum(3) >= 2", "perimeter"), Proved),
            (&by("optimum(3) >= 100", "perimeter"), Undecided),
            (&by("optimum(1) <= 4.83", "strategy"), Proved),
            (&by("optimum(1) <= 4.82", "strategy"), Undecided),
            (
                "{ that = \"All is well.\", argued = \"Trust us.\" }",
                Argued,
            ),
        ],
    );
    assert_verdicts(
        &robots(&[&["go C(0)"]]),
        &[(&by("optimum(1) <= 9", "strategy"), Undecided)],
    );
    let bound = decide("", &by("optimum(2) >= 3.6", "perimeter"));
    assert_eq!((bound.lo(), bound.hi()), (Some("3.6".into()), None));
    let attained = decide(
        &robots(&[&["go C(0)", "ccw 7"]]),
        &by("optimum(1) <= 9", "strategy"),
    );
    assert_eq!((attained.lo(), attained.hi()), (None, Some("9".into())));
    let unproved = decide("", &by("optimum(2) >= 3.7", "perimeter"));
    assert_eq!((unproved.lo(), unproved.hi()), (None, None));
}

#[test]
fn a_system_has_one_solution_or_is_refuted() {
    let system = |y_from: &str| {
        format!(
            "[let]\n\"x, y\" = \"root([x^2 + y^2 = 25, 4*x^2 = 9*y], x, 0, 6, y, {y_from}, 6)\""
        )
    };
    assert!(holds(
        &decide(&system("-6"), "10*x + y < 35"),
        &fraction(34, 1),
        0.0
    ));
    assert!(
        decide(&system("5"), "x < 35")
            .reason()
            .unwrap()
            .contains("no root")
    );
    let twice = "[let]\n\"x, y\" = \"root([x^2 + y^2 = 25, 4*x^2 = 9*y], x, -6, 6, y, -6, 6)\"";
    assert!(
        decide(twice, "y < 35")
            .reason()
            .unwrap()
            .contains("not unique")
    );
}

#[test]
fn functions_see_their_own_parameters_and_keep_their_guards() {
    let tables = "[let]\nx = 10\n\"f(x)\" = \"x + 0*sqrt(x)\"\n\"g(y)\" = \"x + f(y)\"\n\
                  \"top(c)\" = \"sup(c*t, t, 0, 1)\"\nbad = \"0/0\"";
    assert_verdicts(
        tables,
        &[
            ("g(1) ~ 11.000", Proved),
            ("sup(g(x), x, 0, 1) ~ 11.000", Proved),
            ("top(2) + top(3) ~ 5.000", Proved),
            ("sup(s*top(2), s, 0, 3) ~ 6.000", Proved),
            ("g(-1) + g(-1) < 100", Refuted),
            ("0*bad < 1", Refuted),
        ],
    );
    let twice = check(&format!(
        "{tables}\n[claims]\na = \"f(-2) < 1\"\nb = \"f(-2) < 2\""
    ));
    assert!(
        twice
            .claims()
            .iter()
            .all(|claim| claim.verdict() == Refuted)
    );
}

#[test]
fn an_undefined_constant_inside_a_function_is_not_lost() {
    assert_verdicts(
        "[let]\n\"f(x)\" = \"x + 0*sqrt(x) + 0*log(-1)\"",
        &[("sup(f(t), t, 0, 1) < 9", Refuted)],
    );
}

#[test]
fn special_values_cancel_and_faults_are_named() {
    let zero = "exp(0) + log(1) + asin(1/2) + acos(-1) + atan(1) + sin(pi/4) + abs(1 - pi) - \
                abs(pi - 1) - 17*pi/12 - sqrt(1/2) - 1";
    assert_verdicts(
        "",
        &[(
            &format!("abs({zero} + sin(1 - pi/7) + sin(pi/7 - 1)) <= 0"),
            Proved,
        )],
    );
    for (expression, cause) in [
        ("1/0", "division"),
        ("sqrt(-1)", "square root"),
        ("acos(2)", "outside"),
        ("log(0)", "logarithm"),
        ("(-8)^(1/3)", "fractional power"),
        ("sup(t, t, 1, 0)", "range"),
        ("root(1/x, x, -1, 1)", "near x = 0"),
    ] {
        let outcome = decide("", &format!("{expression} < 9"));
        assert!(
            outcome.verdict() == Refuted && outcome.reason().unwrap().contains(cause),
            "{expression}"
        );
        assert_eq!(outcome.statement(), format!("{expression} < 9"));
    }
}

#[test]
fn only_the_root_of_three_is_the_hexagons_own() {
    assert_verdicts(
        "",
        &[
            ("polygon(1, 6) >= 2 + sqrt(3)/2", Proved),
            ("polygon(1, 6) >= 2 + sqrt(5)/2", Undecided),
        ],
    );
}

#[test]
fn pasted_symbols_and_the_cost_have_their_plain_meaning() {
    let tables = format!(
        "[let]\nphi = 6\nalpha = 2\nworst = \"cost\"\n{}",
        robots(&[&["go C(0)", "ccw 7"]])
    );
    assert_verdicts(
        &tables,
        &[
            ("ϕ ÷ 𝛼 ≈ 3.000", Proved),
            ("2 ≥ 3", Refuted),
            ("2³ + 2^-2 ~ 8.25", Proved),
            ("worst ~ 7.28", Proved),
        ],
    );
}

#[test]
fn a_name_used_many_times_is_evaluated_once() {
    let mut tables = "[let]\na0 = \"root(x^2 - 2, x, 0, 2)\"\n\"f0(x)\" = \"sin(x)\"\n".to_owned();
    for i in 1..=90 {
        tables += &format!(
            "a{i} = \"cos(a{0})/2 + sin(a{0})/2\"\n\"f{i}(x)\" = \"f{0}(x)/2 + f{0}(x)/2\"\n",
            i - 1
        );
    }
    let checked = check(&format!(
        "{tables}[claims]\na = \"a90 < 1\"\nb = \"f90(a90) < 1\""
    ));
    assert!(
        checked
            .claims()
            .iter()
            .all(|claim| claim.verdict() == Proved)
    );
    assert_eq!(checked.certificate().matches("newton").count(), 1);
}

#[test]
fn an_overflow_is_not_called_an_equality() {
    let outcome = decide("", "exp(exp(30)) < exp(exp(31))");
    assert!(outcome.verdict() == Undecided && outcome.reason().unwrap().contains("too large"));
}
