//! `check --baseline`.

use crate::support::Folder;
use serde_json::{Value, json};

const CLAIMS: &str =
    "[let]\nx = 'sqrt(2)'\n[claims]\nc = 'x < 2'\nd = { that = 'So.', argued = 'Thus.' }\n";

/// A suite `s`, and its baseline `old.json`.
fn recorded(claims: &str) -> Folder {
    let folder = Folder::with(&[("s/a.toml", claims)]);
    folder.write("old.json", folder.run_line("check s --json").stdout);
    folder
}

#[track_caller]
fn changes(folder: &Folder, code: i32) -> Value {
    folder
        .run_line("check s --baseline old.json --no-write --json")
        .exits(code)
        .json()["changes"]
        .clone()
}

#[test]
fn new_claims_other_bounds_and_more_digits_are_no_change() {
    let folder = recorded(CLAIMS);
    folder.write("s/a.toml", CLAIMS.replace("< 2", "< 1.5") + "e = '1 < 2'");
    assert_eq!(changes(&folder, 0), json!([]));
    folder
        .run_line("check s/a.toml --baseline old.json --digits 40")
        .exits(0)
        .says("None of these claims has changed");
}

#[test]
fn a_changed_verdict_fails_even_if_it_is_expected_or_undecided() {
    let folder = recorded(CLAIMS);
    for (claim, now) in [
        ("{ that = 'x < 1', expect = 'refuted' }", "refuted"),
        ("'x*sqrt(3) <= sqrt(6)'", "undecided"),
    ] {
        folder.write("s/a.toml", CLAIMS.replace("'x < 2'", claim));
        assert_eq!(
            changes(&folder, 1),
            json!([{ "id": "a/c", "change": "verdict", "was": "proved", "now": now }])
        );
    }
}

#[test]
fn a_claim_that_is_gone_fails_but_an_unread_one_is_only_an_error() {
    let folder = recorded(CLAIMS);
    folder.write("s/a.toml", CLAIMS.replace("\nd =", "\ne ="));
    assert_eq!(
        changes(&folder, 1),
        json!([{ "id": "a/d", "change": "gone" }])
    );
    folder
        .run_line("check s --baseline old.json")
        .exits(1)
        .says("changed: a/d: it is in the baseline, and is gone");
    folder.write("s/a.toml", "[claims");
    assert_eq!(changes(&folder, 2), json!([]));
}

#[test]
fn a_value_that_moved_fails_though_its_claim_still_holds() {
    let folder = recorded(CLAIMS);
    for moved in ["sqrt(2) + 1e-11", "sqrt(2) - 1e-11"] {
        folder.write("s/a.toml", CLAIMS.replace("sqrt(2)", moved));
        assert_eq!(changes(&folder, 1)[0]["change"], "enclosure");
    }
}

#[test]
fn enclosures_are_compared_exactly() {
    let folder = recorded("[claims]\nc = '0.1 < 2'");
    let [above, below] = [
        format!("0.1{}1", "0".repeat(40)),
        format!("0.0{}", "9".repeat(40)),
    ];
    for (lo, hi, code) in [
        (Some("1e-1"), Some("5"), 0),
        (None, Some("0.100"), 0),
        (None, None, 0),
        (Some(&above[..]), None, 1),
        (Some("-1e999999999"), Some(&below[..]), 1),
    ] {
        folder.write(
            "old.json",
            json!({ "claims": [{ "id": "a/c", "verdict": "proved", "lo": lo, "hi": hi }] })
                .to_string(),
        );
        assert_eq!(
            changes(&folder, code).as_array().unwrap().len(),
            code as usize
        );
    }
    let huge = recorded("[claims]\nc = 'exp(1e7) > 0'");
    changes(&huge, 0);
    huge.write("s/a.toml", "[claims]\nc = 'exp(1e7 + 1) > 0'");
    changes(&huge, 1);
}

/// Version 0.1.0 gave two files of one stem the same ids.
#[test]
fn a_claim_is_known_by_its_certificate_when_its_id_has_other_folders() {
    let folder = Folder::with(&[
        ("s/a.toml", "[claims]\nc = '1 < 9'"),
        ("s/t/a.toml", "[claims]\nc = '2 < 9'"),
    ]);
    let claim = |value, path| json!({ "id": "a/c", "verdict": "proved", "lo": value, "hi": value, "certificate": path });
    folder.write(
        "old.json",
        json!({ "claims": [claim("1", "s/a.cert.json"), claim("2", "./s/t/a.cert.json")] })
            .to_string(),
    );
    assert_eq!(changes(&folder, 0), json!([]));
    folder.write("s/t/a.toml", "[claims]\nc = '1 < 9'");
    assert_eq!(
        changes(&folder, 1),
        json!([{ "id": "t/a/c", "change": "enclosure", "was": "2", "now": "1" }])
    );
}

#[test]
fn a_baseline_may_be_saved_by_powershell() {
    let folder = recorded(CLAIMS);
    let text = format!("\u{feff}{}", folder.read("old.json").replace('\n', "\r\n"));
    folder.write(
        "old.json",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    assert_eq!(changes(&folder, 0), json!([]));
}

#[test]
fn a_baseline_that_cannot_be_trusted_is_bad_input_and_nothing_is_written() {
    let folder = Folder::with(&[("a.toml", CLAIMS)]);
    folder
        .run_line("check . --baseline old.json")
        .exits(2)
        .says("old.json: cannot read");
    for (baseline, cause) in [
        ("", "not the --json output"),
        (r#"{"errors": []}"#, "missing field `claims`"),
        (r#"{"claims": []}"#, "has no claims"),
        (
            r#"{"claims": [{"id": "a/c", "verdict": "true"}]}"#,
            "unknown variant",
        ),
        (
            r#"{"claims": [{"id": "a/c", "verdict": "proved", "lo": "NaN"}]}"#,
            "not a decimal",
        ),
        (
            r#"{"claims": [{"id": "a/c", "verdict": "proved", "margin": {"lo": "1", "l\u006f": "2"}}]}"#,
            "duplicate field",
        ),
    ] {
        folder.write("old.json", baseline);
        folder
            .run_line("check . --baseline old.json")
            .exits(2)
            .says("old.json:1:")
            .says(cause);
    }
    assert_eq!(folder.names(""), ["a.toml", "old.json"]);
}

#[test]
fn a_weaker_bound_fails_and_a_stronger_one_does_not() {
    let strategy = "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n";
    let file = |claim: &str| {
        let (constants, claim) = claim.split_once("; ").unwrap_or(("", claim));
        let entry = if claim.starts_with('{') {
            claim.into()
        } else {
            format!("'{claim}'")
        };
        format!("[let]\n{constants}\n{strategy}[claims]\nc = {entry}")
    };
    let by = |claim: &str, argument: &str| format!("{{ that = '{claim}', by = '{argument}' }}");
    let refuted = |claim: &str| format!("{{ that = '{claim}', expect = 'refuted' }}");
    let ruled_out = |bound| {
        format!("{{ that = 'optimum(1) <= {bound}', by = 'insertion', expect = 'refuted' }}")
    };
    let of_optimum = [
        [
            by("optimum(1) >= 4.7", "insertion"),
            by("optimum(1) >= 4.0", "insertion"),
        ],
        [
            by("4 + pi/30 <= optimum(1)", "insertion"),
            by("4 + pi/31 <= optimum(1)", "insertion"),
        ],
        [4.2, 4.1].map(|bound| format!("B = {bound}; {}", by("optimum(1) >= B", "insertion"))),
        [
            by("optimum(1) <= 4.83", "strategy"),
            by("optimum(1) <= 4.9", "strategy"),
        ],
        [ruled_out("4.2"), ruled_out("4.1")],
        [refuted("pi <= 3.14"), refuted("pi <= 3")],
    ];
    let others = [
        ["polygon(1, 6) >= 2.8", "polygon(1, 6) >= 2.5"],
        ["cost <= 4.83", "cost <= 4.9"],
        ["cost <= 5", "cost <= 5.00000000000000000001"],
        ["cost < 5", "cost <= 5"],
        ["-pi >= -4", "-pi >= -5"],
        ["B = 4.83; cost <= B", "B = 4.9; cost <= B"],
        ["cost <= 2 + pi", "cost <= 2*pi"],
        ["3.14 < pi < 4", "3.14 < pi < 5"],
        ["3.14 < pi < 4", "pi > 3.14"],
        ["pi ~ 3.14159", "pi ~ 3.14"],
        ["pi ~ 3.14159", "pi ≤ sqrt(100)"],
        ["pi < sqrt(10)", "pi <= sqrt(10)"],
        ["3 < pi < 3.2", "pi < 16/5"],
        ["3.1415 <= pi <= 22/7", "3.1415 <= pi <= 100"],
    ];
    for [stronger, weaker] in of_optimum
        .into_iter()
        .chain(others.map(|pair| pair.map(String::from)))
    {
        let folder = recorded(&file(&stronger));
        assert_eq!(changes(&folder, 0), json!([]), "{stronger}");
        folder.write("s/a.toml", file(&weaker));
        assert_eq!(changes(&folder, 1)[0]["change"], "bound", "{weaker}");
        let folder = recorded(&file(&weaker));
        folder.write("s/a.toml", file(&stronger));
        assert_eq!(changes(&folder, 0), json!([]), "{stronger}");
    }
}

#[test]
fn a_bound_printed_to_fewer_digits_is_no_weaker() {
    let folder = Folder::with(&[(
        "s/a.toml",
        "claims.c = { that = 'optimum(1) >= 1 + pi', by = 'insertion' }",
    )]);
    folder.write(
        "old.json",
        folder
            .run_line("check s --json --digits 40")
            .exits(0)
            .stdout,
    );
    assert_eq!(changes(&folder, 0), json!([]));
}

#[test]
fn another_quantity_with_the_same_value_fails_and_another_wording_does_not() {
    let by_insertion =
        |servants| format!("{{ that = 'optimum({servants}) >= 3', by = 'insertion' }}");
    let refuted = |claim: &str| format!("{{ that = '{claim}', expect = 'refuted' }}");
    for (was, now, change) in [
        (by_insertion(2), by_insertion(1), Some("quantity")),
        (
            "'inf(x - sin(x), x, 0, 10) >= 0'".into(),
            "'inf(x - sin(x), x, 0, 0.1) >= 0'".into(),
            Some("quantity"),
        ),
        (
            refuted("pi <= 3.1"),
            refuted("pi <= log(-1)"),
            Some("enclosure"),
        ),
        (
            "'inf(x - sin(x), x, 0, 10) >= 0'".into(),
            "'inf(t-sin(t),t,0,10) ≥ 0'".into(),
            None,
        ),
        ("'pi ~ 3.141'".into(), "'pi ~ 3.142'".into(), None),
        ("'pi < 3.2'".into(), "'pi < 16/5'".into(), None),
    ] {
        let folder = recorded(&format!("claims.c = {was}"));
        folder.write("s/a.toml", format!("claims.c = {now}"));
        assert_eq!(
            changes(&folder, change.is_some().into())[0]["change"].as_str(),
            change,
            "{now}"
        );
    }
}
