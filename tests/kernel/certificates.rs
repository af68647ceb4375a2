//! The certificate format: what is refused, and what must open for ever.

use crate::support::{check, repository};
use certify::{Options, Verdict};

#[test]
fn samples_of_format_1_still_open() {
    let mut seen = 0;
    for path in repository("tests/cases/format-1")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let stored = certify::verify(
            &std::fs::read_to_string(&path).unwrap(),
            &Options::default(),
        )
        .unwrap();
        let json: serde_json::Value = serde_json::from_str(stored.certificate()).unwrap();
        let lines: Vec<&str> = json["statement"]
            .as_array()
            .unwrap()
            .iter()
            .map(|line| line.as_str().unwrap())
            .collect();
        for (old, new) in stored
            .claims()
            .iter()
            .zip(check(&lines.join("\n")).claims())
        {
            assert!(
                old.verdict() != Verdict::Undecided && old.verdict() == new.verdict(),
                "{}",
                old.id()
            );
            seen += 1;
        }
    }
    assert!(seen >= 10);
}

#[test]
fn what_is_not_understood_is_refused() {
    let genuine = check("[claims]\nc = \"sup(t, t, 0, 1) < 2\"")
        .certificate()
        .to_owned();
    let long = format!("[\"0.{}\"]", "1".repeat(30_000));
    for (old, new, cause) in [
        (
            "\"format\": 1",
            "\"format\": 7",
            "unknown certificate format 7",
        ),
        (
            "\"name\"",
            "\"trusted\": true, \"name\"",
            "unknown field `trusted`",
        ),
        ("\"name\"", "\"statement\": [], \"name\"", "duplicate field"),
        ("taylor", "obvious", "unknown variant `obvious`"),
        ("[\"1\"]", "[1.0]", "expected a string"),
        ("[\"1\"]", "[\"NaN\"]", "not a number"),
        ("[\"1\"]", "[\"1/0\"]", "denominator zero"),
        ("[\"1\"]", "[\"1e99999\"]", "no exponent"),
        ("[\"1\"]", &long, "limit"),
        ("\"bits\": 63", "\"bits\": 1", "bits"),
        ("\"bits\": 63", "\"bits\": 4000000000", "bits"),
        ("    \"c\"\n", "    \"d\"\n", "no claim `d`"),
        ("sup(t", "sup(u", "in its claim file, line 2"),
    ] {
        assert!(genuine.contains(old), "{old}");
        let error = certify::verify(&genuine.replace(old, new), &Options::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
    for broken in [
        "",
        "[]",
        &genuine[..genuine.len() / 2],
        &"[".repeat(100_000),
        &" ".repeat(25 << 20),
    ] {
        assert!(
            !certify::verify(broken, &Options::default())
                .unwrap_err()
                .is_rejection()
        );
    }
}

#[test]
fn a_key_given_twice_is_refused_at_every_depth_and_in_every_spelling() {
    let genuine = check("[claims]\nc = \"sup(t, t, 0, 1) < 2\"")
        .certificate()
        .to_owned();
    let document: serde_json::Value = serde_json::from_str(&genuine).unwrap();
    let (label, evidence) = document["passes"][0]["evidence"]
        .as_object()
        .unwrap()
        .iter()
        .next()
        .unwrap();
    for (old, inserted) in [
        ("\"format\"", "\"format\": 1, ".to_owned()),
        ("\"c\": \"proved\"", "\"c\": \"refuted\", ".to_owned()),
        ("\"c\": \"proved\"", r#""\u0063": "proved", "#.to_owned()),
        (&format!("{label:?}"), format!("{label:?}: {evidence}, ")),
        ("\"order\"", r#""\u006frder": 1, "#.to_owned()),
    ] {
        assert!(genuine.contains(old), "{old}");
        let twice = genuine.replacen(old, &format!("{inserted}{old}"), 1);
        let error = certify::verify(&twice, &Options::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains("duplicate field"), "{error}");
    }
}

/// `serde` would take each of these.
#[test]
fn a_certificate_has_one_shape() {
    let text = |verdict: &str, pass: &str| {
        let claim_file = r#"["[claims]", "c = 'sup(t, t, 0, 1) < 2'"]"#;
        format!(
            r#"{{"format": 1, "name": "a", "statement": {claim_file},
                "verdicts": {{"c": {verdict}}}, "passes": [{pass}]}}"#
        )
    };
    let evidence = |step: &str| {
        format!(r#"{{"claim c #1": {{"maximum": {{"witness": ["1"], "cover": [{step}]}}}}}}"#)
    };
    let pass = |step: &str| {
        format!(
            r#"{{"bits": 63, "claims": ["c"], "evidence": {}}}"#,
            evidence(step)
        )
    };
    let (proved, plain) = (r#""proved""#, r#""plain""#);
    let verify = |json: String| certify::verify(&json, &Options::default());
    assert_eq!(
        verify(text(proved, &pass(plain))).unwrap().claims()[0].verdict(),
        Verdict::Proved
    );
    for (json, cause) in [
        (text(r#"{"proved": null}"#, &pass(plain)), "no null"),
        (text(proved, &pass(r#"{"plain": null}"#)), "no null"),
        (
            text(proved, &pass(r#"{"taylor": [["1"], 1]}"#)),
            "a list stands where",
        ),
        (
            text(proved, &format!(r#"[63, ["c"], {}]"#, evidence(plain))),
            "a list stands where",
        ),
    ] {
        let error = verify(json).unwrap_err();
        assert!(
            !error.is_rejection() && error.to_string().contains(cause),
            "{error}"
        );
    }
}
