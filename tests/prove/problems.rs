//! The quick ones among the public problems of the benchmark, and claims of the kinds that they
//! stand for.

#[path = "../../benches/problems/table.rs"]
mod table;

use crate::support::{Folder, check, decide, ends, fraction, has_digits, holds, run_in};
use certify::{Options, Verdict};
use std::collections::BTreeSet;
use table::Problem;

/// These take more than a few tenths of a second.
const SLOW: [&str; 5] = [
    "fly-3296257235",
    "sys-sjirkboon4",
    "glob-hartmann6",
    "glob-michalewicz5",
    "easy-sin-3425a",
];

#[test]
fn the_quick_problems_get_their_expected_verdicts() {
    let mut families = BTreeSet::new();
    for problem in Problem::all()
        .iter()
        .filter(|problem| !SLOW.iter().any(|name| problem.name.starts_with(name)))
    {
        let outcome = check(&problem.claim_file()).claims()[0].clone();
        assert_eq!(
            outcome.verdict().to_string(),
            problem.expected,
            "{}: {:?}",
            problem.name,
            outcome.reason()
        );
        families.insert(problem.family);
    }
    assert_eq!(families.len(), 8);
}

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (1..=count).map(term).collect::<Vec<_>>().join(" + ")
}

fn ranges(count: usize, range: &str) -> String {
    (1..=count).map(|i| format!(", x{i}, {range}")).collect()
}

/// Trid's function has the minimum `-n (n + 4) (n - 1) / 6`.
#[test]
fn a_convex_quadratic_is_enclosed_to_all_digits() {
    for (count, minimum) in [(6, -50), (16, -800)] {
        let products = sum(count - 1, |i| format!("x{i}*x{}", i + 1));
        let trid = format!(
            "inf({} - ({products}){})",
            sum(count, |i| format!("(x{i} - 1)^2")),
            ranges(count, "-600, 600")
        );
        let outcome = certify::eval(&trid, &Options::default()).unwrap();
        assert!(
            holds(&outcome, &fraction(minimum, 1), 0.0) && has_digits(&outcome, 12),
            "{count}: {outcome:?}"
        );
    }
}

#[test]
fn a_search_takes_24_variables_and_no_more() {
    let of_sum = |count| {
        certify::eval(
            &format!(
                "sup({}{})",
                sum(count, |i| format!("x{i}")),
                ranges(count, "0, 1")
            ),
            &Options::default(),
        )
    };
    assert!(holds(&of_sum(24).unwrap(), &fraction(24, 1), 0.0));
    assert!(of_sum(25).unwrap_err().to_string().contains("24"));
}

#[test]
fn a_system_of_16_equations_is_solved() {
    let neighbours = |i: usize| format!("x{} + x{}", i % 16 + 1, (i + 14) % 16 + 1);
    let equations: Vec<String> = (1..=16)
        .map(|i| format!("5*x{i} + x{i}^3 = 4 + {}", neighbours(i)))
        .collect();
    let names: Vec<String> = (1..=16).map(|i| format!("x{i}")).collect();
    let tables = format!(
        "[let]\n\"{}\" = \"root([{}]{})\"",
        names.join(", "),
        equations.join(", "),
        ranges(16, "-2, 3")
    );
    let outcome = decide(&tables, "x7 > 0");
    assert!(
        holds(&outcome, &fraction(1, 1), 0.0) && has_digits(&outcome, 12),
        "{outcome:?}"
    );
}

#[test]
fn more_digits_are_reached_in_several_variables() {
    let options = Options::default().with_digits(30);
    let outcome = certify::eval("sup(x*y*(1 - x - y), x, 0, 1, y, 0, 1)", &options).unwrap();
    assert!(
        holds(&outcome, &fraction(1, 27), 0.0) && has_digits(&outcome, 30),
        "{outcome:?}"
    );
}

#[test]
fn bounds_that_touch_are_proved_and_their_strict_forms_refuted() {
    let touching = [
        ("sup(sin(x) + cos(x), x, 0, pi/2)", "sqrt(2)"),
        ("sup(t, t, 0, pi)", "pi"),
        ("sup(x^2 + y^2 + x*y/3, x, -1, 1, y, -1, 1)", "7/3"),
        (
            "sup((x - y)^2/10 + z^2, x, 0, 1, y, 0, 1, z, -0.3, 0.3)",
            "0.19",
        ),
        ("sup(x*y*(1 - x - y), x, 0, 1, y, 0, 1)", "1/27"),
        ("sup(log(x) - x, x, 0.001, 1000)", "-1"),
        ("sup(exp(1)*x - exp(x), x, -1, 4)", "0"),
        ("sup(3*x/(1 + 2*sqrt(1 + x^2)) - atan(x), x, 0, 10)", "0"),
        (
            "sup(abs(exp(x) - 1 - x - x^2/2) - abs(x)^3/2, x, -1, 1)",
            "0",
        ),
        ("sup(abs(exp(x) - 1) - exp(abs(x)), x, -2, 3)", "-1"),
        ("sup(abs(log(1 + x)) + log(1 - abs(x)), x, -0.9, 0.9)", "0"),
        ("sup(x*(pi^2 - x^2) - sin(x)*(pi^2 + x^2), x, 0, pi)", "0"),
    ];
    for (supremum, value) in touching {
        let verdicts = ["<=", ">=", "<", ">"]
            .map(|sign| decide("", &format!("{supremum} {sign} {value}")).verdict());
        assert_eq!(
            verdicts,
            [
                Verdict::Proved,
                Verdict::Proved,
                Verdict::Refuted,
                Verdict::Refuted
            ],
            "{supremum}"
        );
    }
}

#[test]
fn a_ridge_is_decided_by_its_bound_and_says_why_its_enclosure_is_wide() {
    let outcome = decide(
        "",
        "sup(min(x + y, 2 - x^2 - y^2), x, 0, 1, y, 0, 1) <= 1.24",
    );
    assert_eq!(outcome.verdict(), Verdict::Proved);
    assert!(
        outcome.reason().unwrap().contains("narrows too slowly"),
        "{outcome:?}"
    );
    // The maximum is sqrt(5) - 1.
    assert!(holds(&outcome, &(fraction(5, 1).sqrt() - 1), 0.0) && ends(&outcome).1 < 1.237);
}

#[test]
fn the_evidence_is_the_same_on_any_number_of_threads() {
    for problem in Problem::all()
        .iter()
        .filter(|problem| ["glob-camel6", "sys-kolev6"].contains(&problem.name))
    {
        let folder = Folder::with(&[("problem.toml", &problem.claim_file())]);
        let certificates = ["1", "3"].map(|threads| {
            run_in(
                &folder.path(""),
                &["check", "problem.toml"],
                &[("RAYON_NUM_THREADS", threads)],
            )
            .exits(0);
            folder.read("problem.cert.json")
        });
        assert!(certificates[0].contains("\"cut\"") && certificates[0] == certificates[1]);
    }
}
