//! Equality cases, Taylor models and contractions on functions that are made to slip past one
//! condition of the rule.

use crate::support::{BLUR, replay, replay_with_bits};
use certify::Verdict::{self, Proved, Refuted, Undecided};
use serde_json::{Value, json};

fn maximum(witness: &[&str], cover: Value) -> Value {
    json!({ "claim c #1": { "maximum": { "witness": witness, "cover": cover } } })
}

fn tie(at: &[&str], order: u32) -> Value {
    json!({ "tie": { "at": at, "order": order } })
}

fn by_tie(claim: &str, at: &[&str], order: u32) -> Verdict {
    replay("", claim, maximum(at, json!([tie(at, order)])))
        .unwrap()
        .verdict()
}

/// For a function that is said to be at most zero, with an equality case at zero inside its range.
fn about_zero(body: &str) -> Verdict {
    by_tie(&format!("sup({body}, x, -0.1, 0.2) <= 0"), &["1/3"], 4)
}

fn by_roots(function: &str, cover: Value) -> Verdict {
    let evidence = json!({ "claim c #1": { "roots": cover } });
    replay("", &format!("root({function}, x, 0, 1) < 9"), evidence)
        .unwrap()
        .verdict()
}

fn cut(at: &str) -> Value {
    json!({ "cut": { "axis": 0, "at": at } })
}

#[test]
fn a_slope_that_is_too_long_to_multiply_out_is_not_zero() {
    let product = |first: u32| {
        (first..first + 5)
            .map(|k| format!("sin({k})"))
            .collect::<Vec<_>>()
            .join("*")
    };
    let (tiny, first, second) = (format!("({BLUR} + 1e-60)"), product(1), product(6));
    assert_eq!(
        about_zero(&format!("{tiny}*{first}*{second}*x - x^2")),
        Undecided
    );
    assert_eq!(
        about_zero(&format!("{tiny}*{first}*sin({second}*x) - x^2")),
        Undecided
    );
}

#[test]
fn a_slope_is_taken_along_one_axis_at_a_time() {
    let on_square = |body: &str| {
        by_tie(
            &format!("sup({body}, x, -1, 1, y, -1, 1) <= 0"),
            &["0.5"; 2],
            2,
        )
    };
    assert_eq!(
        ["x*y - x^2 - y^2", "x*y - x^2 - y^2 + 1e-60*(x - y)"].map(on_square),
        [Proved, Undecided]
    );

    let on_a_face = maximum(
        &["0", "1"],
        json!([{ "face": { "axis": 1, "upper": true } }, tie(&["0", "1"], 3)]),
    );
    assert_eq!(
        replay("", "sup(y*sin(x) - x, x, 0, 1, y, 0, 1) <= 0", on_a_face)
            .unwrap()
            .verdict(),
        Proved
    );
}

#[test]
fn a_kink_is_removed_only_where_its_operand_keeps_one_sign() {
    for body in ["x^2/2 - abs(x*sin(x))", "x^2/2 - abs(x^4 - x*sin(x))"] {
        assert_eq!(about_zero(body), Proved, "{body}");
    }
    for body in [
        "abs(sin(x)) + x - x^2",
        "1e-5 - abs(x^2 - 1e-4)",
        "1e-5 - abs(x^2 - pi*1e-4)",
    ] {
        assert_eq!(about_zero(body), Undecided, "{body}");
    }
    for larger in ["max(sin(x), 2*x)", "max(2*x, sin(x))"] {
        assert_eq!(
            by_tie(&format!("sup({larger} - 1.5*x, x, 0, 1) <= 0"), &["0"], 1),
            Undecided,
            "{larger}"
        );
    }
}

#[test]
fn the_signs_of_mixed_derivatives_decide_whether_a_hessian_is_definite() {
    let with = |mixed: &str| {
        let claim = format!("sup({mixed} - x^2 - y^2 - z^2, x, -1, 1, y, -1, 1, z, -1, 1) <= 0");
        by_tie(&claim, &["0.5"; 3], 2)
    };
    assert_eq!(
        ["1.2*z*(x - y) + 0.72*x*y", "1.2*z*(x - y) - 0.72*x*y"].map(with),
        [Proved, Undecided]
    );
}

/// The last two bounds are within 1e-24 of the supremum, and false.
#[test]
fn an_irrational_value_at_a_tie_keeps_both_ends() {
    let verdict = |bound| by_tie(&format!("sup(exp(x), x, 0, 1) {bound}"), &["1"], 1);
    let bounds = [
        "< 2.72",
        "< 2.718281828459045235360287",
        "> 2.718281828459045235360288",
    ];
    assert_eq!(bounds.map(verdict), [Proved, Undecided, Undecided]);
}

#[test]
fn a_taylor_model_with_more_bits_than_its_pass_is_rounded_up() {
    let verdict = |bound| {
        let evidence = maximum(&["0"], json!([{ "model": { "degree": 2 } }]));
        let claim = format!("sup(x*(1 - x) + 2^-45, x, 0, 1) <= {bound}");
        replay_with_bits(32, "", &claim, evidence)
            .unwrap()
            .verdict()
    };
    assert_eq!(["0.2500001", "0.25"].map(verdict), [Proved, Undecided]);
}

/// Each function is above zero at an end of its range.
#[test]
fn a_taylor_model_follows_the_larger_operand_of_a_kink() {
    for body in [
        "abs(x - 2) + x/2 - 1.9",
        "abs(x - 0.7) + x/2 - 0.6",
        "max(x - 2, -1.5 - x/9) - x/2 + 1.55",
        "max(-1.5 - x/9, x - 2) - x/4 + 1.4",
        "max(x - 2, -1.5 - x/9) + 1.1",
        "max(x + 1, 1.5 - x/9) - 1.9",
    ] {
        let evidence = maximum(&["0.5"], json!([{ "model": { "degree": 2 } }]));
        assert_ne!(
            replay("", &format!("sup({body}, x, 0, 1) <= 0"), evidence)
                .unwrap()
                .verdict(),
            Proved,
            "{body}"
        );
    }
}

#[test]
fn a_step_that_fails_counts_no_roots() {
    let poor_newton = json!([{ "newton": { "centre": ["0.5"], "inverse": [["-1"]] } }]);
    assert_eq!(by_roots("x - 0.5", poor_newton), Undecided);
    assert_eq!(
        by_roots("abs(x - 0.5) + 1", json!([tie(&["0.5"], 2)])),
        Undecided
    );

    let doubtful = format!("x - 0.5 + 0*sqrt((x - 0.25)^2 + {BLUR})");
    assert_eq!(
        by_roots(
            &doubtful,
            json!([cut("0.4"), { "zero": ["0.25"] }, { "zero": ["0.5"] }])
        ),
        Undecided
    );
}

#[test]
fn propagation_shows_nothing_where_the_function_may_be_undefined() {
    let narrow = json!({ "propagate": { "rounds": 1, "to": [["0.7", "0.8"]] } });
    let cover = json!([narrow, { "newton": { "centre": ["0.75"], "inverse": [["1"]] } }]);
    let verdicts = ["x - 0.75 + 0*sqrt(x)", "x - 0.75 + 0*sqrt(x - 0.5)"]
        .map(|body| by_roots(body, cover.clone()));
    assert_eq!(verdicts, [Proved, Undecided]);
}

#[test]
fn a_combination_places_a_root_within_its_own_box() {
    let nowhere = json!({ "propagate": { "rounds": 1 } });
    let keeping = |to: [&str; 2]| {
        let combine = json!({ "combine": { "degree": 1, "rows": [["1"]], "to": [to] } });
        json!([cut("0.5"), nowhere, combine, nowhere])
    };
    assert_eq!(by_roots("x - 0.9", keeping(["0.5", "0.6"])), Undecided);
    assert_eq!(by_roots("x - 1.1", keeping(["0.5", "0.6"])), Refuted);
}
