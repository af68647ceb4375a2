//! What papers print: other spellings, powers of functions, chains, and the functions that give way
//! to a file's own.

use crate::support::{check, decide, holds, number, robots};
use certify::{Options, Outcome, Verdict};
use rug::Float;
use std::time::Duration;

fn eval(expression: &str) -> Outcome {
    certify::eval(expression, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_verdict(tables: &str, claim: &str, verdict: Verdict) {
    let outcome = decide(tables, claim);
    assert_eq!(
        outcome.verdict(),
        verdict,
        "{claim}: {:?}",
        outcome.reason()
    );
}

#[track_caller]
fn assert_value(expression: &str, value: &Float) {
    let outcome = eval(expression);
    assert!(
        outcome.verdict() == Verdict::Proved && holds(&outcome, value, 0.0),
        "{expression}: {outcome:?}"
    );
}

#[test]
fn other_spellings_cancel_against_the_plain_ones() {
    let tables = "[let]\nx = 0.3\n\"α\" = 0.7";
    for (spelt, plain) in [
        ("ln(x)", "log(x)"),
        (
            "arcsin(x) + 2*arccos(x) + 4*arctan(x)",
            "asin(x) + 2*acos(x) + 4*atan(x)",
        ),
        ("arctan2(x, -α)", "atan2(x, -α)"),
        ("-2**3**2", "-512"),
        ("pi ** -2", "pi^-2"),
        ("sin^2(x)", "sin(x)^2"),
        ("2sin^3(x + 1)/3", "2/3*sin(x + 1)^3"),
        ("-cos²(x)", "-(cos(x)^2)"),
        ("cos²x + sin²α", "cos(x)^2 + sin(alpha)^2"),
        ("sin^2 x / cos^2 x", "sin(x)^2/cos(x)^2"),
        ("1/tan^2 1", "1/tan(1)^2"),
        ("ln^2(x) + cosh**2(x)", "log(x)^2 + cosh(x)^2"),
    ] {
        assert_verdict(
            tables,
            &format!("0 <= {spelt} - ({plain}) <= 0"),
            Verdict::Proved,
        );
    }
}

#[test]
fn what_has_two_readings_is_refused() {
    for (claim, cause) in [
        ("sin^-1(0.5) < 1", "write asin(x) for the inverse"),
        ("cos⁻¹(0.5) < 2", "write acos(x)"),
        ("tan^(-1)(1) < 1", "write atan(x)"),
        ("tan^-1 x < 1", "write atan(x)"),
        ("cosh^-1(2) < 2", "cosh(x)^-1 for the reciprocal"),
        ("sin^0.5(1) < 1", "after the argument"),
        ("sin^2 2x < 1", "brackets round the argument"),
        ("sin^(2)(x) < 1", "for a derivative"),
        ("sin^2 x/2 < 1", "brackets round the argument"),
        ("sin^2 x*x < 1", "brackets round the argument"),
        ("sin²x² < 1", "brackets round the argument"),
        ("sin^2(x)^3 < 1", "found `^`"),
        ("f^2(x) < 9", "f(f(x)) to apply it twice"),
        ("2²**3 < 1", "ambiguous"),
        ("1 < 3 > 2", "one direction"),
        ("3 >= 2 >= 1 < 4", "one direction"),
        ("3 < pi ~ 3.14", "cannot stand in a chain"),
        ("pi ~ 3.14 < 4", "cannot stand in a chain"),
        ("1 < 2 = 2", "cannot show `=`"),
        ("3 <= optimum(1) <= 5", "with one inequality"),
        ("sin(30°) < 1", "radians"),
        ("sin(30º) < 1", "radians"),
        ("sin(30 deg) < 1", "radians"),
    ] {
        let text = format!("[let]\nx = 1\n\"f(y)\" = \"y + 1\"\n[claims]\nc = \"{claim}\"");
        let message = certify::check("file", &text, &Options::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{claim}: {message}");
    }
}

#[test]
fn a_chain_is_as_true_as_its_weakest_link() {
    for (claim, verdict) in [
        ("3.14 < pi <= 22/7", Verdict::Proved),
        ("4 > 22/7 ≥ pi > 3.14 >= 3.14 > 0", Verdict::Proved),
        ("3.15 < pi < 4", Verdict::Refuted),
        ("3 < pi < 3.1", Verdict::Refuted),
        ("1 < 2 < 3 < 3 < 5", Verdict::Refuted),
        ("3 > 1 > 2", Verdict::Refuted),
        ("0 < 1 < 2 + 0*log(0)", Verdict::Refuted),
        ("1 < sqrt(6) <= sqrt(2)*sqrt(3)", Verdict::Undecided),
        ("sqrt(6) <= sqrt(2)*sqrt(3) < 1", Verdict::Refuted),
        ("1 < 1 + exp(-2000) < 1 + exp(-1999)", Verdict::Proved),
    ] {
        assert_verdict("", claim, verdict);
    }
}

#[test]
fn a_chain_gives_its_middle_and_replays() {
    let checked = check(
        "[claims]\nyes = \"0.8 < sup(sin(t), t, 0, 1) < 0.9\"\nno = \"0 < sup(sin(t), t, 0, 1) < 0.8\"",
    );
    let replayed = certify::verify(checked.certificate(), &Options::default()).unwrap();
    let [yes, no] = replayed.claims() else {
        panic!("two claims")
    };
    assert_eq!(
        (yes.verdict(), no.verdict()),
        (Verdict::Proved, Verdict::Refuted)
    );
    assert!(holds(yes, &number("1").sin(), 0.0) && holds(no, &number("1").sin(), 0.0));
    assert!(no.counterexample().is_some());
    let forged = checked.certificate().replace("< 0.9", "< 0.84");
    assert!(
        certify::verify(&forged, &Options::default())
            .unwrap_err()
            .is_rejection()
    );
}

#[test]
fn hyperbolic_functions_have_their_values_and_slopes() {
    for x in ["-30", "-1.5", "0", "1e-9", "0.7", "200"] {
        assert_value(&format!("sinh({x})"), &number(x).sinh());
        assert_value(&format!("cosh({x})"), &number(x).cosh());
        assert_value(&format!("tanh({x})"), &number(x).tanh());
        assert_value(&format!("deriv(sinh(y), y, {x})"), &number(x).cosh());
        assert_value(
            &format!("deriv(tanh(y), y, {x})"),
            &number(x).sech().square(),
        );
    }
    assert_value("inf(cosh(t), t, -1, 2)", &number("1"));
    assert_value("root(tanh(t) = 0.5, t, -5, 5)", &number("0.5").atanh());
}

#[test]
fn atan2_is_right_in_every_quadrant_and_on_every_axis() {
    let root = number("2").sqrt();
    let coordinates = [
        ("-3", number("-3")),
        ("-sqrt(2)", -root.clone()),
        ("0", number("0")),
        ("0.5", number("0.5")),
        ("sqrt(2)", root),
    ];
    for (y, height) in &coordinates {
        for (x, abscissa) in coordinates.iter().filter(|(x, _)| (*x, *y) != ("0", "0")) {
            assert_value(&format!("atan2({y}, {x})"), &height.clone().atan2(abscissa));
            if *y != "0" {
                let radius_squared = height.clone().square() + abscissa.clone().square();
                let slope = (abscissa.clone() - 2 * height.clone()) / radius_squared;
                assert_value(&format!("deriv(atan2({y} + h, {x} + 2*h), h, 0)"), &slope);
            }
        }
    }
    assert_verdict("", "3*pi/4 <= atan2(1, -1) <= 3*pi/4", Verdict::Proved);
    assert_verdict("", "atan2(0, -1) >= pi", Verdict::Proved);
    assert_verdict("", "0*atan2(0, 0) < 1", Verdict::Refuted);
    assert_verdict("", "sup(atan2(t, t), t, -1, 2) < 9", Verdict::Refuted);
}

#[test]
fn searches_see_the_jump_of_atan2() {
    let pi = number("-1").acos();
    assert_value("sup(atan2(y, -1), y, -1, 1)", &pi);
    assert_value("inf(atan2(y, -1), y, -1, 1)", &-pi.clone());
    assert_value("inf(atan2(y, -1), y, 0, 1)", &(pi.clone() * 3 / 4));
    assert_value("sup(atan2(sin(t), cos(t)), t, 0, 4)", &pi);
    assert_value("root(atan2(sin(t), cos(t)) = 2, t, 1, 3)", &number("2"));
    // The sign changes across the cut, where there is no root, no pole and no slope.
    let hasty = Options::default().with_time_limit(Duration::from_secs(1));
    for expression in [
        "root(atan2(y, -1), y, -1, 1.1)",
        "deriv(atan2(y, -1), y, 0)",
    ] {
        assert_eq!(
            certify::eval(expression, &hasty).unwrap().verdict(),
            Verdict::Undecided,
            "{expression}"
        );
    }
    assert_ne!(
        certify::eval("sup(1/atan2(y, -1), y, -1, 1.1)", &hasty)
            .unwrap()
            .verdict(),
        Verdict::Refuted
    );
}

#[test]
fn a_files_own_names_keep_their_meaning() {
    let tables = "[let]\n\"cosh(x)\" = \"1 + x^2/2\"\n\"atan2(x)\" = \"2*x\"\n\"ln(x)\" = \"x - 1\"\nsinh = 5\narctan = 2";
    for claim in [
        "3 <= cosh(2) <= 3",
        "8 <= atan2(4) <= 8",
        "4 <= ln^2(3) <= 4",
        "25 <= sinh^arctan <= 25",
        "tanh(2) ~ 0.964",
    ] {
        assert_verdict(tables, claim, Verdict::Proved);
    }
    // Above the file's own function its name has no meaning, so that it never has two.
    let above = "[let]\na = \"cosh(1)\"\n\"cosh(x)\" = \"x\"\n[claims]\nc = \"a < 2\"";
    let message = certify::check("file", above, &Options::default())
        .unwrap_err()
        .to_string();
    assert!(message.contains("defined on line 3"), "{message}");
}

#[test]
fn to_is_skipped_unless_it_is_the_files_own_name() {
    for (definition, step, length) in [
        ("", "go to (3, 4)", 5),
        ("", "Go To 2C(1) until 1", 1),
        ("", "go to -(3, 4)", 5),
        ("to = \"(6, 8)\"", "go to", 10),
        ("to = \"(6, 8)\"", "go to until 2", 2),
        ("to = \"(6, 8)\"", "go to - (6, 1)", 7),
        ("to = \"(6, 8)\"", "go to/2", 5),
        ("to = \"(6, 8)\"", "go to to", 10),
        ("to = \"(6, 8)\"", "go to (3, 4)", 5),
        ("\"to(x, y)\" = \"(2*x, 2*y)\"", "go to (3, 4)", 10),
    ] {
        let tables = format!(
            "[let]\n{definition}\n{}",
            robots(&[&[step], &["go C(0)", "ccw 2*pi"]])
        );
        assert_verdict(
            &tables,
            &format!("time(queen, 1) ~ {length}.000"),
            Verdict::Proved,
        );
    }
}

#[test]
fn a_pole_is_reported_where_it_is() {
    for (expression, place) in [
        ("sup(tan(x), x, 0, pi)", "x = 1.570796327:"),
        ("inf(tan(x), x, -pi, 0)", "x = -1.570796327:"),
        ("root(tan(x) - 1, x, 0, pi)", "x = 1.570796327:"),
        ("sup(1/sin(x), x, 1, 2*pi - 1)", "x = 3.141592654:"),
        ("sup(1/(x - 0.1), x, 0, 0.2)", "x = 0.1:"),
        ("sup(1/(exp(x) - 2)^2, x, 0, 2*log(2))", "x = 0.6931471806:"),
        ("sup(log(abs(cos(x))), x, 0, pi)", "x = 1.570796327:"),
        ("sup(1/x, x, -1, 2)", "x = 0:"),
        ("sup(1/(x - 1), x, 0, 1e15)", "x = 1:"),
        ("sup(y*tan(x), x, 0, pi, y, 1, 2)", "x = 1.570796327,"),
    ] {
        let outcome = eval(expression);
        assert_eq!(outcome.verdict(), Verdict::Refuted, "{expression}");
        assert!(
            outcome.reason().unwrap().contains(place),
            "{expression}: {:?}",
            outcome.reason()
        );
    }
}
