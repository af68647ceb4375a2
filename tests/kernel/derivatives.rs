//! A derivative has a value only where it exists, and is called undefined only where it does not.

use crate::support::{check, decide};
use certify::Verdict::{Proved, Refuted, Undecided};

#[test]
fn a_derivative_that_exists_where_the_chain_rule_fails_is_not_refuted() {
    for function in [
        "sqrt(x^4 + x^6)",
        "asin(1 - x^4)",
        "acos(1 - x^4)",
        "atan2(x^2, -1 - x^2)",
        "(x^2)^(4/3)",
        "abs(x^3)",
        "max(x^3, 0)",
    ] {
        for claim in [
            format!("deriv({function}, x, 0) < 1"),
            format!("sup(t + deriv({function}, x, 0), t, 0, 1) < 2"),
        ] {
            assert_eq!(decide("", &claim).verdict(), Undecided, "{claim}");
        }
    }
}

#[test]
fn a_later_smooth_derivative_does_not_hide_a_rough_one() {
    let checked =
        check("[claims]\nrough = \"deriv(abs(x^3), x, 0) < 1\"\nsmooth = \"deriv(x^2, x, 0) < 1\"");
    assert_eq!(
        [0, 1].map(|claim| checked.claims()[claim].verdict()),
        [Undecided, Proved]
    );
}

#[test]
fn a_derivative_that_does_not_exist_has_no_value_though_its_formula_cancels() {
    for function in [
        "sqrt(x^2 + x^4)",
        "atan2(x, -1)",
        "x + 0*sqrt(x)",
        "x + 0*sqrt(-x^2)",
    ] {
        assert_eq!(
            decide("", &format!("deriv({function}, x, 0) < 9")).verdict(),
            Undecided,
            "{function}"
        );
    }
    for function in ["x + 0/x", "x + 0*log(x - 1)", "x + 0*log(-1)"] {
        assert_eq!(
            decide("", &format!("deriv({function}, x, 0) < 9")).verdict(),
            Refuted,
            "{function}"
        );
    }
}

#[test]
fn derivatives_of_signs_and_of_long_sums_have_their_values() {
    let long_sum: Vec<String> = (1..=30).map(|k| format!("sin({k}*x)")).collect();
    for claim in [
        "deriv(deriv(abs(x), x), x, 1) ~ 0.000",
        &format!("deriv({}, x, 0) ~ 465.000", long_sum.join(" + ")),
    ] {
        assert_eq!(decide("", claim).verdict(), Proved, "{claim}");
    }
}

#[test]
fn the_variable_of_a_derivative_ends_with_it() {
    for claim in [
        "sup(deriv(x^2, x, 1) + x, x, 0, 3) ~ 5.000",
        "sup(x + 2*y, x, 0, deriv(u^2, u, 2), y, 0, 1) ~ 6.000",
    ] {
        assert_eq!(decide("", claim).verdict(), Proved, "{claim}");
    }
}
