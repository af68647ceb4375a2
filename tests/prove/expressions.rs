//! Inputs of the kinds that interval tools get wrong.

use crate::support::{check, ends, has_digits, read};
use certify::{Options, Verdict};

fn run_table(path: &str) {
    for line in read(path).lines().filter(|line| !line.starts_with('#')) {
        let [expression, expected, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        for digits in [12, 30] {
            let outcome =
                certify::eval(expression, &Options::default().with_digits(digits)).unwrap();
            let verdict = outcome.verdict();
            match (expected, expected.strip_suffix(" or undecided")) {
                ("fails", _) => assert!(
                    verdict != Verdict::Proved && outcome.reason().is_some(),
                    "{line}"
                ),
                ("undefined", _) => assert_eq!(verdict, Verdict::Refuted, "{line}"),
                (_, Some(_)) if verdict == Verdict::Undecided => {
                    assert!(outcome.reason().is_some(), "{line}")
                }
                (value, bare) => {
                    let value =
                        certify::eval(bare.unwrap_or(value), &Options::default().with_digits(60))
                            .unwrap();
                    assert!(has_digits(&value, 40), "{line}");
                    let ((lo, hi), (least, most)) = (ends(&outcome), ends(&value));
                    assert_eq!(verdict, Verdict::Proved, "{line}: {:?}", outcome.reason());
                    // The tables give values to 40 digits.
                    assert!(
                        lo - 1e-39 <= most && least <= hi + 1e-39 && has_digits(&outcome, digits),
                        "{line}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_first_table() {
    run_table("tests/cases/expressions.tsv");
}

#[test]
fn the_second_table() {
    run_table("tests/cases/more-expressions.tsv");
}

/// `x/2 + x/2` is the same number to the algebra, but `asin(sin(..))` hides it, so intervals
/// decide.
#[test]
fn exact_values_of_trigonometric_functions_agree_with_intervals() {
    let mut pairs = Vec::new();
    for (wave, k) in ["sin", "cos"]
        .into_iter()
        .flat_map(|wave| (-25..26).map(move |k| (wave, k)))
    {
        for (rest, parts) in [("0", 12), ("0", 5), ("1", 4), ("-sqrt(2)", 6)] {
            pairs.push((
                format!("{wave}({rest} + {k}*pi/{parts})"),
                format!("{wave}({rest} + {k}*3*asin(sin(1))*acos(0.5)/{parts})"),
            ));
        }
    }
    for (function, x) in ["asin", "acos", "atan", "exp"]
        .into_iter()
        .flat_map(|f| [-1.0, -0.5, 0.0, 0.5, 1.0].map(|x| (f, x)))
    {
        pairs.push((
            format!("{function}({x})"),
            format!("{function}({x} - ({x})*1e-40)"),
        ));
    }
    for (p, q) in (-9..10).flat_map(|p| (1..10).map(move |q| (p, q))) {
        pairs.push((
            format!("atan({p}/{q})"),
            format!("atan({p}/{q}*asin(sin(1)))"),
        ));
        pairs.push((format!("{p}/sqrt({q})"), format!("{p}*{q}^(-1/2 + 1e-40)")));
        pairs.push((
            format!("pi*({p} - {q}*pi + sin({q})/pi)"),
            format!("3*asin(sin(1))*acos(0.5)*({p} - {q}*pi) + sin({q})"),
        ));
    }
    pairs.extend((0..60).map(|k| {
        (
            format!("sqrt({k}/8*(1 - pi)^2)"),
            format!("({k}/8)^(1/2 + 1e-40)*(pi - 1)"),
        )
    }));
    for (exact, hidden) in pairs {
        let difference =
            certify::eval(&format!("{exact} - ({hidden})"), &Options::default()).unwrap();
        let (lo, hi) = ends(&difference);
        assert!(lo > -1e-11 && hi < 1e-11, "{exact}");
    }
}

#[test]
fn a_nearly_singular_system_is_solved() {
    let checked = check(
        "[let]\n\"u, v\" = \"root([u + v = 1, u + 1.000001*v = 1.0000004], u, -5, 5, v, -5, 5)\"\n[claims]\nc = \"v ~ 0.40000000\"",
    );
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved);
}

#[test]
fn a_bound_of_zero_may_be_attained_at_an_end() {
    let claims = [
        "sup(x^2 - 0.01, x, 0, 0.1) <= 0",
        "sup(t - pi, t, 0, pi) <= 0",
        "sup(t - pi, t, 0, pi + 1e-30) <= 0",
    ];
    let verdicts =
        claims.map(|claim| check(&format!("[claims]\nc = \"{claim}\"")).claims()[0].verdict());
    assert_eq!(
        verdicts,
        [Verdict::Proved, Verdict::Proved, Verdict::Refuted]
    );
}

#[test]
fn work_grows_with_the_digits_at_a_smooth_maximum() {
    let boxes = |digits| {
        let options = Options::default().with_digits(digits);
        let checked =
            certify::check("curves", &read("benches/five-curves.toml"), &options).unwrap();
        assert!(
            checked
                .claims()
                .iter()
                .all(|claim| claim.verdict() == Verdict::Proved && has_digits(claim, digits))
        );
        checked.certificate().matches("taylor").count()
    };
    assert!(boxes(120) <= 10 * boxes(12));
}
