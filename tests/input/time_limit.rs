//! Reading counts against the time limit.

use crate::support::{Folder, check};
use certify::{Options, Verdict};
use std::time::Duration;

/// Within the limits on size, but each of its many derivatives goes through a long formula: minutes
/// in all.
fn slow_to_read() -> String {
    let sines = |depth: usize| (0..depth).fold("x".to_owned(), |inner, _| format!("g({inner})"));
    let layer = format!("{}x{}", "sin(".repeat(100), ")".repeat(100));
    let sum = "deriv(0*sqrt(f(x)), x, 1) + ".repeat(100);
    format!(
        "[let]\n\"g(x)\" = \"{layer}\"\n\"f(x)\" = \"{}\"\n[robots]\nqueen = [\"wait {sum}0\"]\n[claims]\nc = \"0 < 1\"",
        sines(100)
    )
}

#[test]
fn a_text_that_is_not_read_in_time_is_undecided() {
    let text = slow_to_read();
    let certificate = serde_json::json!({
        "format": 1, "name": "slow", "statement": text.lines().collect::<Vec<_>>(), "verdicts": { "c": "proved" }, "passes": [],
    });
    let folder = Folder::with(&[
        ("slow.toml", &text),
        ("old.cert.json", &certificate.to_string()),
    ]);
    for command in [
        "check slow.toml",
        "cost slow.toml",
        "plot slow.toml --out a.svg",
        "verify old.cert.json",
        "optimize slow.toml --out new.toml",
    ] {
        folder
            .run_line(&format!("{command} --time-limit 0"))
            .exits(3)
            .says("while this was read, the time limit");
    }
    let error = certify::check(
        "slow",
        &text,
        &Options::default().with_time_limit(Duration::ZERO),
    )
    .unwrap_err();
    assert!(error.is_out_of_time() && !error.is_rejection());
}

#[test]
fn a_zero_is_zero_whatever_its_exponent() {
    let checked = check(&format!(
        "[claims]\nc = \"0 <= {}0e-100000 <= 0\"",
        "0e100000 + ".repeat(10_000)
    ));
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved);
}
