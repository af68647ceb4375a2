//! Each kind of step in a cover, with evidence written for the test: it shows a true claim, and is
//! rejected for a false one beside it.

use super::forgery::{assert_rejected, verify, with_evidence, withstands_every_edit};
use crate::support::decide;
use certify::Verdict;
use serde_json::{Value, json};

fn maximum(claim: &str, witness: &[&str], cover: &Value) -> Value {
    let evidence = json!({ "claim c #1": { "maximum": { "witness": witness, "cover": cover } } });
    with_evidence(&format!("\"{claim}\""), "proved", evidence)
}

/// A certificate that says that a system has one root, or with `"refuted"` that it has not.
fn system(root: &str, verdict: &str, cover: &Value) -> Value {
    let mut certificate = with_evidence(
        "\"x < 100\"",
        verdict,
        json!({ "let x #1": { "roots": cover } }),
    );
    let names = if root.starts_with('[') { "x, y" } else { "x" };
    certificate["statement"] = json!([
        "[let]",
        format!("\"{names}\" = \"root({root})\""),
        "[claims]",
        "c = \"x < 100\""
    ]);
    certificate
}

#[track_caller]
fn assert_accepted(certificate: &Value) {
    let checked = verify(certificate).unwrap_or_else(|error| panic!("{error}: {certificate}"));
    assert_ne!(
        checked.claims()[0].verdict(),
        Verdict::Undecided,
        "{certificate}"
    );
}

/// The same evidence shows the first claim, and none of the others.
#[track_caller]
fn shows_only_the_first(claims: &[&str], witness: &[&str], cover: &Value) {
    assert_accepted(&maximum(claims[0], witness, cover));
    claims[1..]
        .iter()
        .for_each(|claim| assert_rejected(&maximum(claim, witness, cover)));
}

#[track_caller]
fn counts_only_the_first(roots: &[&str], verdict: &str, cover: &Value) {
    assert_accepted(&system(roots[0], verdict, cover));
    roots[1..]
        .iter()
        .for_each(|root| assert_rejected(&system(root, verdict, cover)));
}

fn tie(at: &[&str], order: u32) -> Value {
    json!({ "tie": { "at": at, "order": order } })
}

fn cut(axis: u32, at: &str) -> Value {
    json!({ "cut": { "axis": axis, "at": at } })
}

#[test]
fn plain_intervals_and_taylor_models_bound_and_show_a_domain() {
    for step in [
        json!("plain"),
        json!({ "model": { "degree": 3 } }),
        json!({ "model": { "degree": 9, "precise": true } }),
    ] {
        let claims = [
            "sup(exp(x) + y, x, 0, 1, y, 0, 1) < 3.72",
            "sup(exp(x) + y, x, 0, 1, y, 0, 1) < 3.71828",
            "sup(exp(x) + 0*log(y), x, 0, 1, y, 0, 1) < 9",
            "sup(exp(exp(30*x)) + y, x, 0, 1, y, 0, 1) < 9",
        ];
        shows_only_the_first(&claims, &["0", "0.5"], &json!([step]));
    }
}

#[test]
fn no_step_passes_a_reversed_range() {
    let face = json!([{ "face": { "axis": 1, "upper": false } }, "plain"]);
    for cover in [
        json!(["plain"]),
        json!([{ "model": { "degree": 2 } }]),
        json!([tie(&["0", "0"], 2)]),
        face,
    ] {
        let claims =
            ["1 + x", "0.5", "1 - 1e-9"].map(|end| format!("sup(-1, x, 0, 1, y, x, {end}) <= 0"));
        shows_only_the_first(&claims.each_ref().map(String::as_str), &["0", "0"], &cover);
    }
    for step in [
        json!({ "propagate": { "rounds": 1 } }),
        json!({ "combine": { "degree": 1 } }),
    ] {
        let roots = ["1 + x", "0.5"].map(|end| format!("[x = 2, y = 5], x, 0, 1, y, x, {end}"));
        counts_only_the_first(&[&roots[0], &roots[1]], "refuted", &json!([step]));
    }
}

#[test]
fn an_empty_list_in_a_step_is_rejected() {
    for cover in [
        json!([]),
        json!([tie(&[], 1)]),
        json!([{ "model": { "degree": 1, "squares": [[]] } }]),
    ] {
        assert_rejected(&maximum("sup(-x, x, 0, 1) <= 0", &["0"], &cover));
    }
    let nowhere = json!({ "propagate": { "rounds": 1 } });
    let narrowed = json!([{ "propagate": { "rounds": 1, "to": [] } }, nowhere]);
    for cover in [
        json!([]),
        json!([{ "zero": [] }]),
        json!([{ "combine": { "degree": 1, "rows": [[]] } }]),
        narrowed,
    ] {
        assert_rejected(&system(
            "[x = 2, y = 2], x, 0, 1, y, 0, 1",
            "refuted",
            &cover,
        ));
    }
}

#[test]
fn squares_and_splits_lower_no_bound_below_the_truth() {
    let bowl =
        |bound: &str| format!("sup(-(x + y - 0.5)^2 - 4*x^2 + x, x, -1, 1, y, -1, 1) <= {bound}");
    let squares =
        json!([{ "model": { "degree": 2, "squares": [["-0.5", "1", "1"], ["-0.25", "2", "0"]] } }]);
    shows_only_the_first(
        &[&bowl("0.0625000001"), &bowl("0.0624999999")],
        &["0", "0"],
        &squares,
    );
    assert_rejected(&maximum(
        &bowl("0.0625000001"),
        &["0", "0"],
        &json!([{ "model": { "degree": 2 } }]),
    ));

    let splits = json!([{ "model": { "degree": 3, "splits": 80 } }]);
    for body in [
        "x - x^3 - 0.1",
        "abs(x^3 - x + 0.1)",
        "abs(x*(1 - x^2) - 0.1)",
        "max(x/9, x - x^3 - 0.1)",
        "max(x - x^3 - 0.1, x^5/9)",
    ] {
        let wave = |bound: &str| format!("sup({body}, x, 0, 1) <= {bound}");
        shows_only_the_first(&[&wave("0.28490018"), &wave("0.28490017")], &["0"], &splits);
    }
}

#[test]
fn a_taylor_model_past_the_limits_is_rejected() {
    let hints = [
        json!({ "degree": 0 }),
        json!({ "degree": 65 }),
        json!({ "degree": 40 }),
        json!({ "degree": 2, "splits": 4097 }),
        json!({ "degree": 2, "squares": [["1", "1"]] }),
        json!({ "degree": 2, "squares": [["0", "0", "0", "0"]] }),
        json!({ "degree": 2, "squares": [["0", "0", "0"], ["0", "0", "0"], ["0", "0", "0"]] }),
    ];
    for hint in hints {
        assert_rejected(&maximum(
            "sup(x*y, x, 0, 1, y, 0, 1) < 99",
            &["0", "0"],
            &json!([{ "model": hint }]),
        ));
    }
}

#[test]
fn a_face_needs_the_function_to_rise_to_it() {
    let face = |upper: bool| json!([{ "face": { "axis": 0, "upper": upper } }, "plain"]);
    let on_square = |body: &str| format!("sup({body}, x, 0, 1, y, 0, 1) <= 2");
    let falls_at_last = "2*x - x^2 + y - 1e-9*(x - 1)";
    let claims = [
        "2*x - x^2 + y",
        falls_at_last,
        "3 - 2*x + y",
        "x + y + 0*log(x)",
        "atan2(x - 0.5, -1) + y - 9*x + 7.3",
    ];
    shows_only_the_first(
        &claims.map(on_square).each_ref().map(String::as_str),
        &["1", "0"],
        &face(true),
    );
    let claims = ["1 - x^2 + y", "1 - x^2 + y + 1e-9*x", "2*x + y"];
    shows_only_the_first(
        &claims.map(on_square).each_ref().map(String::as_str),
        &["0", "0"],
        &face(false),
    );
    for cover in [
        json!([{ "face": { "axis": 2, "upper": true } }, "plain"]),
        json!([face(true)[0]]),
    ] {
        assert_rejected(&maximum(&on_square("x + y"), &["0", "0"], &cover));
    }
}

/// `shows_only_the_first`, for functions that are said to be at most zero on a range.
#[track_caller]
fn bounds_only_the_first(bodies: &[&str], ranges: &str, witness: &[&str], cover: &Value) {
    let claims: Vec<String> = bodies
        .iter()
        .map(|body| format!("sup({body}, {ranges}) <= 0"))
        .collect();
    shows_only_the_first(
        &claims.iter().map(String::as_str).collect::<Vec<_>>(),
        witness,
        cover,
    );
}

#[test]
fn a_tie_needs_each_coefficient_to_be_exactly_zero() {
    let bodies = [
        "1 + x + x^2/2 + x^3/6 - exp(x)",
        "1 + 1e-60 + x + x^2/2 + x^3/6 - exp(x)",
        "1 + (1 + 1e-60)*x + x^2/2 + x^3/6 - exp(x)",
        "1 + (1 - 1e-60)*x + x^2/2 + x^3/6 - exp(x)",
        "1 + x + (1/2 + 1e-60)*x^2 + x^3/6 - exp(x)",
        "1 + x + x^2/2 + (1/6 + 1e-60*pi)*x^3 - exp(x)",
        "1 + x + x^2/2 - exp(x)",
        "exp(x) - 1 - x - x^2/2",
        "1 + x + x^2/2 + x^3/6 - exp(x) + x^5",
        "1 + x + x^2/2 + x^3/6 - exp(x) - x^5",
        "1 + x + x^2/2 + x^3/6 - exp(x) + 0/x",
        "1 + x + x^2/2 + x^3/6 - exp(x) + 1e-60*abs(x)",
        "1 + x + x^2/2 + x^3/6 - exp(x) + 1e-60*abs(x)^2.5",
    ];
    for order in [4, 9] {
        bounds_only_the_first(
            &bodies,
            "x, -0.1, 0.2",
            &["1/3"],
            &json!([tie(&["1/3"], order)]),
        );
    }
    for order in [0, 33] {
        assert_rejected(&maximum(
            "sup(-x^2, x, 0, 1) <= 0",
            &["0"],
            &json!([tie(&["0"], order)]),
        ));
    }
}

#[test]
fn a_tie_multiplies_out_pi_and_square_roots() {
    let at_start = json!([tie(&["0"], 9)]);
    let bodies = [
        "x*cos(x/sqrt(3)) - sin(x)",
        "x*cos(x/sqrt(3 + 1e-60)) - sin(x)",
        "x*cos(x/sqrt(3)) - sin(x) + 1e-60*sqrt(2)*x^4",
    ];
    bounds_only_the_first(&bodies, "x, 0, pi/9", &["0"], &at_start);
    let bodies = [
        "x/pi - 2*log(1 + x/pi) + x/(pi + x) - x^3",
        "x/pi - 2*log(1 + x/pi) + x/(pi + 1e-60 + x) - x^3 + 1e-50*x",
    ];
    bounds_only_the_first(&bodies, "x, 0, 0.1", &["0"], &at_start);
    bounds_only_the_first(
        &[
            "1 + 7*x/3 - (1 + x)^(7/3)",
            "1 + 1e-60*x + 7*x/3 - (1 + x)^(7/3)",
        ],
        "x, 0, 0.1",
        &["0"],
        &at_start,
    );
}

#[test]
fn a_tie_takes_each_side_of_a_kink_with_its_own_sign() {
    let sides = json!([cut(0, "1/3"), tie(&["1/3"], 6), tie(&["1/3"], 6)]);
    let bodies = [
        "abs(sin(x)) - abs(x)",
        "abs(sin(x)) - x",
        "abs(sin(x)) + x",
        "abs(x) + abs(x - 2*sin(x))",
        "abs(sin(x)) - abs(x) + 1e-60*max(x, 0)",
    ];
    bounds_only_the_first(&bodies, "x, -0.1, 0.2", &["1/3"], &sides);
    let bodies = [
        "abs(sin(x) - x) - abs(x)^3/6",
        "abs(sin(x) - x) - x^3/6",
        "abs(sin(x) - x) + x^3/6",
        "abs(sin(x) - x) - abs(x)^3/7",
    ];
    bounds_only_the_first(&bodies, "x, -0.1, 0.2", &["1/3"], &sides);
    // Without the cut, and with an operand that is flat at the point but not zero.
    let whole = json!([tie(&["1/3"], 6)]);
    let bodies = ["abs(1 - cos(x)) - x^2/2", "abs(x^3) - x^3 - x^4"];
    bounds_only_the_first(&bodies, "x, -0.1, 0.2", &["1/3"], &whole);
    assert_rejected(&maximum(
        "sup(abs(1e-4 - x^2) - 1e-4, x, -0.1, 0.2) <= 0",
        &["1/3"],
        &whole,
    ));
}

#[test]
fn a_function_that_is_constant_without_its_kinks_is_highest_anywhere_on_its_box() {
    let at_start = json!([tie(&["0"], 1)]);
    let right = [
        "abs(exp(x) - 1) - exp(abs(x)) + 1",
        "abs(exp(x) - 1) + exp(x) - 1",
        "abs(x - 1) + x - 1",
    ];
    bounds_only_the_first(&right, "x, 0, 3", &["0"], &at_start);
    let left = [
        "abs(log(1 - x)) + log(1 - abs(-x))",
        "abs(log(1 - x)) - log(1 - x)",
    ];
    bounds_only_the_first(&left, "x, 0, 0.9", &["0"], &at_start);
    // Either operand may be the larger. Taking the other would leave a constant in each false
    // claim.
    let maxima = [
        "max(exp(x), x/9) - exp(x)",
        "max(exp(x), x/9) - x/9 - 1",
        "max(exp(x), 3*x + 9) - exp(x) - 8",
    ];
    bounds_only_the_first(&maxima, "x, 0, 1", &["0"], &at_start);
    let maxima = [
        "max(exp(x), 3*x + 9) - 3*x - 9",
        "max(exp(x), 3*x + 9) + 3*x - 9",
        "max(exp(x), x/9) + exp(x) - 2",
    ];
    bounds_only_the_first(&maxima, "x, 0, 1", &["0"], &at_start);
    // A kink inside the box stays.
    for body in ["abs(x) - x", "abs(x) + x"] {
        assert_rejected(&maximum(
            &format!("sup({body}, x, -1, 1) <= 0"),
            &["0.5"],
            &json!([tie(&["0.5"], 1)]),
        ));
    }
}

/// Each operand might be taken for the larger, and their coefficients would then be added.
#[test]
fn a_tie_takes_one_operand_of_a_maximum_whose_operands_are_equal() {
    let bodies =
        ["0.5", "1.5"].map(|weight| format!("max(-t^2 + max(t - 2, 0), -t^2) + {weight}*t^2"));
    bounds_only_the_first(
        &[&bodies[0], &bodies[1]],
        "t, -1, 1",
        &["0.5"],
        &json!([tie(&["0.5"], 3)]),
    );
    assert_eq!(
        decide("", &format!("sup({}, t, -1, 1) <= 0", bodies[1])).verdict(),
        Verdict::Refuted
    );

    let bodies = ["0.5", "1.5"].map(|weight| format!("max(-t^2 + s*t, -t^2) + {weight}*t^2 - 5*s"));
    let on_a_face = json!([{ "face": { "axis": 1, "upper": false } }, tie(&["0.5", "0"], 3)]);
    bounds_only_the_first(
        &[&bodies[0], &bodies[1]],
        "t, -1, 1, s, 0, 1",
        &["0.5", "0"],
        &on_a_face,
    );

    // Here the operands are equal only once their own kinks are taken out.
    let both_leads = "0*log(1 + exp(t*abs(t) - t^2)) + 0*log(1 + exp(t^2 - t*abs(t)))";
    let body = format!("max(-t^2, -t*abs(t)) + 1.5*t^2 + {both_leads}");
    assert_rejected(&maximum(
        &format!("sup({body}, t, 0, 1) <= 0"),
        &["0"],
        &json!([tie(&["0"], 2)]),
    ));

    let roots = ["0.5", "1.5"]
        .map(|weight| format!("max(x^2 + max(x - 2, 0), x^2) - {weight}*x^2 + x^4, x, -1, 1"));
    counts_only_the_first(
        &[&roots[0], &roots[1]],
        "proved",
        &json!([tie(&["0.5"], 5)]),
    );
}

#[test]
fn boxes_that_would_outgrow_the_memory_leave_the_claim_undecided() {
    let long = |start: &str| format!("{start}{}", "3".repeat(24_000));
    let ranges: String = (0..24).map(|i| format!(", x{i}, 0, 1")).collect();
    let mut cover: Vec<Value> = (0..24).map(|axis| cut(axis, &long("0.9"))).collect();
    cover.extend(
        (1..900)
            .rev()
            .map(|thousandths| cut(0, &format!("{thousandths}/1000"))),
    );
    cover.extend(vec![json!("plain"); cover.len() + 1]);
    let mut certificate = maximum(&format!("sup(x0{ranges}) < 2"), &["0"; 24], &cover.into());
    certificate["verdicts"]["c"] = json!("undecided");
    assert!(
        verify(&certificate).unwrap().claims()[0]
            .reason()
            .unwrap()
            .contains("memory limit")
    );
}

#[test]
fn a_tie_in_several_variables_needs_no_slope_and_a_definite_hessian() {
    let bodies = [
        "1.9*x*y - x^2 - y^2",
        "2.0001*x*y - x^2 - y^2",
        "-2.0001*x*y - x^2 - y^2",
        "x*y - x^2 - y^2 + 1e-60*x",
        "x*y - x^2 - y^2 + 1e-60*y",
        "y^2 - x^2",
        "x^2 - y^2",
        "x^2 + y^2",
        "x^3*y - x^2 - y^2",
        "1e-60*abs(x - y) - x^2 - y^2",
    ];
    bounds_only_the_first(
        &bodies,
        "x, -1, 2, y, -2, 4",
        &["1/3", "1/3"],
        &json!([tie(&["1/3", "1/3"], 2)]),
    );
    // Each pair of variables is concave, and all three are not.
    let bodies = [
        "0.9*(x*y + y*z + x*z) - x^2 - y^2 - z^2",
        "1.1*(x*y + y*z + x*z) - x^2 - y^2 - z^2",
        "1.1*(x*y - y*z - x*z) - x^2 - y^2 - z^2",
    ];
    let middle = ["0.5"; 3];
    bounds_only_the_first(
        &bodies,
        "x, -1, 1, y, -1, 1, z, -1, 1",
        &middle,
        &json!([tie(&middle, 2)]),
    );
    let along_a_face = json!([{ "face": { "axis": 0, "upper": true } }, tie(&["1", "0"], 1)]);
    bounds_only_the_first(
        &["sin(x*y) - sin(y)", "sin(x*y) - sin(y) + 1e-60*y"],
        "x, 0, 1, y, 0, 1",
        &["1", "0"],
        &along_a_face,
    );
}

#[test]
fn an_exact_supremum_is_the_highest_of_all_ties_and_bounds() {
    let ends = json!([cut(0, "0.5"), tie(&["0"], 1), tie(&["1"], 1)]);
    let claims = [
        "sup(pi*x^2, x, -1, 1) <= pi",
        "sup(pi*x^2, x, -1, 1) < pi",
        "sup(pi*x^2, x, -1, 1) > pi",
        "sup(pi*x^2, x, -1, 1) <= pi - 1e-60",
        "sup(pi*x^2 + 1e-60*(x + 1)^3, x, -1, 1) <= pi",
        "sup(pi*x^2, x, -1, 1 + 1e-60) <= pi",
        "sup(x^2/3 + 1e-60*max(x, 0)^2, x, -1, 1) <= 1/3",
    ];
    shows_only_the_first(&claims, &["0"], &ends);
    let claims = [
        "sup(pi*x^2, x, -1, 0.9) <= pi",
        "sup(pi*x^2, x, -1, 1.1) <= pi",
    ];
    shows_only_the_first(
        &claims,
        &["0"],
        &json!([cut(0, "0.4"), tie(&["0"], 1), "plain"]),
    );
    // The witness is not the maximiser, and so shows less.
    assert_accepted(&maximum(
        "sup(x/3, x, 0, 1) >= 1/3",
        &["1"],
        &json!([tie(&["1"], 1)]),
    ));
    assert_rejected(&maximum(
        "sup(x/3, x, 0, 1) <= 1/6",
        &["0.5"],
        &json!([tie(&["1"], 1)]),
    ));
}

#[test]
fn a_multiple_root_must_be_exact_and_alone() {
    let roots = [
        "exp(x^2) - cos(x)",
        "exp(x^2) - cos(x) + 1e-60",
        "exp(x^2) - cos(x) - 1e-60*x",
        "x^2 - 9*x^3",
        "x^2 + 11*x^3",
        "x^2 + 0/x",
        "0*x",
    ];
    let roots = roots.map(|body| format!("{body}, x, -0.1, 0.2"));
    counts_only_the_first(
        &roots.each_ref().map(String::as_str),
        "proved",
        &json!([tie(&["1/3"], 6)]),
    );
    assert_rejected(&system(
        "[x^2, x^2], x, 0, 1, y, 0, 1",
        "proved",
        &json!([tie(&["0", "0"], 2)]),
    ));
}

#[test]
fn exact_zeros_refute_uniqueness_and_never_show_it() {
    let two = json!([cut(1, "0.5"), { "zero": ["0", "0.25"] }, { "zero": ["0", "0.75"] }]);
    let roots = [
        "[x*y, x], x, 0, 1, y, 0, 1",
        "[x, x + 1e-60*(y - 0.25)], x, 0, 1, y, 0, 1",
        "[x + 1e-60*pi*(y - 0.75), x], x, 0, 1, y, 0, 1",
    ];
    counts_only_the_first(&roots, "refuted", &two);
    assert_rejected(&system(
        roots[0],
        "proved",
        &json!([{ "zero": ["0", "0.25"] }]),
    ));
    let twice_the_same = json!([cut(1, "0.5"), { "zero": ["0", "0.5"] }, { "zero": ["0", "0.5"] }]);
    assert_rejected(&system(
        "[x, y - 0.5], x, 0, 1, y, 0, 1",
        "refuted",
        &twice_the_same,
    ));
}

#[test]
fn propagation_keeps_a_root_through_each_operation() {
    // Each has the root x = 0.3, y = 0.6, and none from x = 0.31 on.
    let equations = [
        ("2*x - y/3 + y^2", "0.76"),
        ("x*y", "0.18"),
        ("(x + 1)*(y - 2)", "-1.82"),
        ("(x - 2)^2", "2.89"),
        ("(x + 2)^2", "5.29"),
        ("abs(x - 2)", "1.7"),
        ("abs(x + y)", "0.9"),
        ("1/(x + 0.2)", "2"),
        ("sqrt(x + 3.7)", "2"),
        ("exp(x)", "exp(0.3)"),
        ("log(x + 1)", "log(1.3)"),
    ];
    let narrow = |lo: &str, hi: &str| {
        json!({
            "propagate": { "rounds": 3, "to": [[lo, hi], ["0.59", "0.61"]] },
        })
    };
    let nowhere = json!({ "propagate": { "rounds": 3 } });
    for (left, right) in equations {
        let root = format!("[{left} = {right}, y = 0.6], x, 0, 1, y, 0, 1");
        for cover in [
            json!([nowhere]),
            json!([narrow("0.3001", "1"), nowhere]),
            json!([narrow("0", "0.2999"), nowhere]),
        ] {
            assert_rejected(&system(&root, "refuted", &cover));
        }
        let past_it = format!("[{left} = {right}, y = 0.6], x, 0.31, 1, y, 0, 1");
        assert_accepted(&system(&past_it, "refuted", &json!([nowhere])));
    }
    for both_signs in [
        "[(x - 0.5)^2 = 0.04, y = 0.6], x, 0, 1, y, 0, 1",
        "[abs(x - 0.5) = 0.2, y = 0.6], x, 0, 1, y, 0, 1",
    ] {
        for (lo, hi, centre, inverse) in [
            ("0.29", "0.31", "0.3", "-1.5"),
            ("0.69", "0.71", "0.7", "1.5"),
        ] {
            let newton = json!({
                "newton": { "centre": [centre, "0.6"], "inverse": [[inverse, "0"], ["0", "1"]] },
            });
            assert_rejected(&system(
                both_signs,
                "proved",
                &json!([narrow(lo, hi), newton]),
            ));
        }
    }
}

#[test]
fn a_contraction_must_keep_every_root_and_show_the_domain() {
    let newton = json!({
        "newton": { "centre": ["0.3", "0.6"], "inverse": [["0.5", "0.5"], ["0.5", "-0.5"]] },
    });
    let to = json!([["0.2", "0.4"], ["0.5", "0.7"]]);
    let combine =
        json!({ "combine": { "degree": 2, "rows": [["1", "1"], ["1", "-1"]], "to": to } });
    let with = |extra: &str| format!("[x + y + {extra} = 0.9, x - y = -0.3], x, 0, 1, y, 0, 1");
    let roots = [
        with("0.05*(x - 0.3)^2"),
        with("40*max(0.1 - x, 0)"),
        with("-40*max(x - 0.6, 0)"),
        with("0*sqrt(x - 0.1)"),
    ];
    counts_only_the_first(
        &roots.each_ref().map(String::as_str),
        "proved",
        &json!([combine, newton]),
    );

    let parallel =
        |right: &str| format!("[x + y + x*y = 1, 2*x + 2*y + 2*x*y = {right}], x, 0, 1, y, 0, 1");
    let cancelling = json!([{ "combine": { "degree": 2, "rows": [["2", "-1"]] } }]);
    counts_only_the_first(
        &[&parallel("2.001"), &parallel("2")],
        "refuted",
        &cancelling,
    );

    let boxes = [
        json!([["0.2", "1.1"], ["0.5", "0.7"]]),
        json!([["-0.1", "0.4"], ["0.5", "0.7"]]),
        json!([["0.3", "0.3"], ["0.5", "0.7"]]),
        json!([["0.2", "0.4"]]),
    ];
    for to in boxes {
        let mut step = combine.clone();
        step["combine"]["to"] = to;
        assert_rejected(&system(&with("0"), "proved", &json!([step, newton])));
    }
    let malformed = [
        json!({ "propagate": { "rounds": 0 } }),
        json!({ "propagate": { "rounds": 65 } }),
        json!({ "combine": { "degree": 1, "rows": [["1"]] } }),
        json!({ "combine": { "degree": 1, "rows": [["1", "0"], ["1", "0"], ["1", "0"]] } }),
        json!("plain"),
    ];
    for step in malformed {
        assert_rejected(&system(
            "[x = 2, y = 2], x, 0, 1, y, 0, 1",
            "refuted",
            &json!([step]),
        ));
    }
    assert_rejected(&maximum(
        "sup(x - 2, x, 0, 1) <= -2",
        &["0"],
        &json!([{ "propagate": { "rounds": 1 } }]),
    ));
}

#[test]
fn the_provers_taylor_models_ties_and_contractions_withstand_every_edit() {
    let claim = |text: &str| format!("[claims]\nc = \"{text}\"");
    let bowl = claim("inf(x^2 + 3*y^2 - 3*x*y - x + sin(y)/9, x, -4, 4, y, -4, 4) >= -0.9078");
    withstands_every_edit(&bowl, ("-0.9078", "-0.90778"), 5);
    withstands_every_edit(
        &claim("inf(exp(x) - 1 - x, x, -1, 2) >= 0"),
        ("1 - x", "1 - x - 1e-40*x"),
        1,
    );
    let system = "[let]\n\"x, y\" = \"root([x^2 - x*y = 2, exp(y) = x], x, 0.1, 6, y, -2, 6)\"\n\
                  [claims]\nc = \"x > 0\"";
    withstands_every_edit(system, ("x, 0.1", "x, 1.9"), 7);
}
