//! `expect`, the key of a claim that makes a refutation pass.

use crate::support::Folder;

fn folder_with_claim(fields: &str) -> Folder {
    Folder::with(&[("a.toml", &format!("[claims]\nc = {{ {fields} }}"))])
}

#[test]
fn the_exit_code_follows_the_expectation_and_the_verdict_does_not() {
    let tie = "sqrt(2)*sqrt(3) <= sqrt(6)";
    for (that, expect, verdict, code) in [
        ("2 < 1", "refuted", "refuted", 0),
        ("1 < 2", "refuted", "proved", 1),
        (tie, "refuted", "undecided", 3),
        ("2 < 1", "proved", "refuted", 1),
        ("1 < 2", "proved", "proved", 0),
    ] {
        let folder = folder_with_claim(&format!("that = '{that}', expect = '{expect}'"));
        let claim = &folder.run_line("check a.toml --json").exits(code).json()["claims"][0];
        assert_eq!(
            (&claim["verdict"], &claim["expect"]),
            (&verdict.into(), &expect.into())
        );
        let text = folder.run_line("check a.toml").stdout;
        assert_eq!(
            text.contains(&format!("expected to be {expect}")),
            code != 0,
            "{text}"
        );
        folder.run_line("report a.toml --out page.html").exits(code);
        // A certificate is sound whatever its author hoped for.
        folder
            .run_line("verify a.cert.json")
            .exits(if verdict == "undecided" { 3 } else { 0 });
    }
}

#[test]
fn an_expectation_that_cannot_be_tested_is_bad_input() {
    for word in ["'refutd'", "'undecided'", "''"] {
        let folder = folder_with_claim(&format!("that = '1 < 2', expect = {word}"));
        folder
            .run_line("check a.toml")
            .exits(2)
            .says("a.toml:2:")
            .says("\"proved\" or \"refuted\"");
    }
    let argued = folder_with_claim("that = 'So.', argued = 'Thus.', expect = 'refuted'");
    argued
        .run_line("check a.toml")
        .exits(2)
        .says("has no `expect`");
}
