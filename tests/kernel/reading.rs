//! Texts that a slip in the reader would give another meaning.

use crate::support::{curve, decide, replay, robots};
use certify::Verdict::{Proved, Refuted};
use serde_json::json;

const NAMES: &str = r#"
    [let]
    x = 2
    x1 = 3
    x12 = 5
    E3 = 7
    alpha = 11
    beta = 13
    alphabeta = 17
    "f(a)" = "a + 1"
"#;

#[track_caller]
fn assert_refused(tables: &str, claim: &str, cause: &str) {
    let error = replay(tables, claim, json!({}))
        .expect_err(claim)
        .to_string();
    assert!(error.contains(cause), "{claim}: {error}");
}

#[test]
fn each_expression_has_its_value() {
    for (expression, value) in [
        ("x₁ + x₁₂", "8.000"),
        ("2E3 + .5", "2000.500"),
        ("-2x", "-4.000"),
        ("+2√9", "6.000"),
        ("tan(1)", "1.557408"),
        ("4^0.5 + 0^0", "3.000"),
        ("2 − 1 – 1 ‐ 1 ‑ 1", "-2.000"),
        ("2 × 3 · 4 ⋅ 5 ∗ 6 ÷ 2 ∕ 3 ⁄ 4", "30.000"),
    ] {
        assert_eq!(
            decide(NAMES, &format!("{expression} ~ {value}")).verdict(),
            Proved,
            "{expression}"
        );
    }
}

#[test]
fn an_expression_with_no_reading_or_with_two_is_refused() {
    for (expression, cause) in [
        ("αβ", "expected an operator"),
        ("2₁", "unexpected character"),
        ("x + 2₁", "unexpected character"),
        ("2*3/4pi", "ambiguous"),
        ("min(1, 0,5)", "ambiguous"),
        ("max(1, 0,5)", "ambiguous"),
        ("max(1 2)", "expected `,`"),
        ("2 * ) 3)", "expected a number"),
        ("sin^2 f(x)", "ambiguous"),
        ("sin^0(x)", "write this power after"),
        ("f(1, 2)", "expected f(a)"),
        ("sup(x)", "expected sup("),
        ("root([t, t - 1], t, -1, 2)", "expected root("),
        ("root(t - u, t, -1, 2, u, 0, 1)", "expected root("),
    ] {
        assert_refused(NAMES, &format!("{expression} < 99"), cause);
    }
    assert_refused("", "1", "one of <=");
    assert_refused("", "polygon(3/2, 6) >= 1", "an integer");
}

#[test]
fn a_search_inside_another_keeps_its_own_domain() {
    assert_eq!(
        decide("", "sup(s*sup(t + 0*sqrt(t), t, 0, 1), s, -1, 2) ~ 2.000").verdict(),
        Proved
    );
    assert_eq!(
        decide("", "sup(s*sup(t + 0*sqrt(t), t, -1, 1), s, 0, 1) < 9").verdict(),
        Refuted
    );
    assert_refused(
        "",
        "sup(1 + sup(t + 0*sqrt(s), t, 0, 1), s, -1, 1) < 9",
        "outer variable",
    );
}

#[test]
fn a_range_is_reversed_whether_or_not_its_ends_are_rational() {
    for claim in ["sup(t, t, pi, 3) < 9", "sup(y, x, 0, 2, y, x, 1) < 9"] {
        assert_eq!(decide("", claim).verdict(), Refuted, "{claim}");
    }
}

#[test]
fn robots_and_moves_that_could_be_mistaken_are_refused() {
    assert_refused(
        "[robots]\nqueen = []\nalpha = []\n\"α\" = []",
        "cost < 9",
        "already a robot",
    );
    assert_refused(
        &curve("1.2").replace("until 1.2", "1.2"),
        "cost < 9",
        "`until`",
    );
    assert_refused(
        &curve("equidistant(s1, s2, 0)"),
        "cost < 9",
        "an integer from 1",
    );
    for window in ["t, 9", "0, t"] {
        assert_refused(
            &curve("1.2"),
            &format!("sup(cost(s1, {window}), t, 1, 2) < 9"),
            "cannot depend on a variable",
        );
    }
}

#[test]
fn a_point_named_to_may_begin_a_sum() {
    let tables = format!(
        "[let]\nto = \"(3, 0)\"\n{}",
        robots(&[&["go to + (0, 4)", "go C(0)", "ccw 7"]])
    );
    assert_eq!(decide(&tables, "time(queen, 1) ~ 5.000").verdict(), Proved);
}

/// What the kernel says of a claim file with this line in `[let]`, and the claim that `a <= 0`.
fn with_unquoted(value: &str) -> Result<certify::Outcome, certify::Error> {
    replay(
        &format!("[let]\na_1 = 5\na1 = 0\ninf = 0\nnan = 0\na = {value}"),
        "a <= 0",
        json!({}),
    )
}

#[test]
fn a_value_without_quotes_is_a_decimal_or_is_refused() {
    let others = "1_000*a_1 1_0+2 1_0pi 1_0-10 1_0a1 -1_0^2 1_0/3 1_0(0) 1_0\t*0 1_0π inf -inf \
                  nan 0x0 0b0 0o0 1_ 1__0 1_0.e1 00:00:00 2000-01-01 false";
    for value in others.split(' ') {
        let error = with_unquoted(value).unwrap_err();
        assert!(
            !error.is_rejection() && error.to_string().contains("line 6"),
            "{value}: {error}"
        );
    }
    for (value, exact) in [
        ("1_000", "1000"),
        ("+1_0.2_5e-0_1", "1.025"),
        ("-0.1", "-0.1"),
        ("1E2", "100"),
        ("0", "0"),
    ] {
        assert_eq!(with_unquoted(value).unwrap().lo().unwrap(), exact);
    }
    for tables in [
        "title = 1_0x",
        "[robots]\nqueen = [1_0x]",
        "evacuate = [1_0x]",
    ] {
        assert_refused(tables, "1 < 2", "expected text in quotes");
    }
}
