//! Forged certificates. No false claim may verify, and no enclosure may lose the true value.

use crate::support::{
    Folder, admits, check, curve, ends, holds, is_enclosed, read, run_verifier, separate_verifier,
};
use certify::{Checked, Error, Options, Verdict};
use serde_json::{Value, json};

/// If a separate build of `certify-verify` is named, that must come to the same result.
pub(super) fn verify(certificate: &Value) -> Result<Checked, Error> {
    let json = certificate.to_string();
    let result = certify::verify(&json, &Options::default());
    if separate_verifier().is_some() {
        let run = run_verifier(
            &Folder::with(&[("forged.json", &json)]).path(""),
            &["forged.json"],
        );
        let claims = result.as_ref().map_or(&[][..], Checked::claims);
        let code = match &result {
            Err(error) if error.is_rejection() => 1,
            Err(_) => 2,
            Ok(_)
                if claims
                    .iter()
                    .any(|claim| claim.verdict() == Verdict::Undecided) =>
            {
                3
            }
            Ok(_) => 0,
        };
        claims.iter().fold(run.exits(code), |run, claim| {
            run.says(&format!("  {:9}  {}: ", claim.verdict(), claim.id()))
        });
    }
    result
}

fn genuine(text: &str) -> Value {
    serde_json::from_str(check(text).certificate()).unwrap()
}

pub(super) fn with_evidence(claim: &str, verdict: &str, evidence: Value) -> Value {
    json!({
        "format": 1,
        "name": "forged",
        "statement": ["[claims]", format!("c = {claim}")],
        "verdicts": { "c": verdict },
        "passes": [{ "bits": 63, "claims": ["c"], "evidence": evidence }],
    })
}

pub(super) fn assert_rejected(certificate: &Value) {
    assert!(
        verify(certificate).is_err_and(|error| error.is_rejection()),
        "{certificate}"
    );
}

fn taylor(centre: &str, order: u32) -> Value {
    json!({ "taylor": { "centre": [centre], "order": order } })
}

fn cut(at: &str) -> Value {
    json!({ "cut": { "axis": 0, "at": at } })
}

fn newton(centre: &str, inverse: &str) -> Value {
    json!({ "newton": { "centre": [centre], "inverse": [[inverse]] } })
}

/// Every way to change one thing in a JSON value.
fn edits(value: &Value) -> Vec<Value> {
    let mut all = Vec::new();
    match value {
        Value::Array(items) => {
            all.push(json!([]));
            for (i, item) in items.iter().enumerate() {
                let spliced =
                    |middle: &[Value]| Value::from([&items[..i], middle, &items[i + 1..]].concat());
                all.extend([spliced(&[]), spliced(&[item.clone(), item.clone()])]);
                all.extend(edits(item).into_iter().map(|edited| spliced(&[edited])));
            }
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                let mut without = fields.clone();
                without.remove(key);
                all.extend(edits(field).into_iter().map(|edited| {
                    without
                        .clone()
                        .into_iter()
                        .chain([(key.clone(), edited)])
                        .collect::<Value>()
                }));
                all.push(without.into());
            }
        }
        Value::Number(number) => all.extend([0, 1, number.as_u64().unwrap() + 1].map(Value::from)),
        Value::String(text) => {
            let x: f64 = text.parse().unwrap_or(0.5);
            all.extend(
                [0.0, 1.0, -x, x - 0.01, x + 0.01, x * 2.0]
                    .map(|moved| json!(format!("{moved:.6}"))),
            );
        }
        _ => {}
    }
    all
}

/// `text` has one true claim, `c`, which `falsify` edits into a false one.
pub(super) fn withstands_every_edit(text: &str, falsify: (&str, &str), stride: usize) {
    let (certificate, truth) = (genuine(text), check(text).claims()[0].clone());
    assert_eq!(
        verify(&certificate).unwrap().claims()[0].verdict(),
        Verdict::Proved
    );
    let false_text = text.replace(falsify.0, falsify.1);
    assert_ne!(check(&false_text).claims()[0].verdict(), Verdict::Proved);
    let evidence = &certificate["passes"][0]["evidence"];
    let mut enclosed = 0;
    for edited in [evidence.clone(), json!({})]
        .into_iter()
        .chain(edits(evidence).into_iter().step_by(stride))
    {
        let mut forged = certificate.clone();
        forged["passes"][0]["evidence"] = edited;
        let mut lie = forged.clone();
        lie["statement"] = false_text.lines().collect();
        assert!(verify(&lie).is_err(), "{lie}");
        // Claiming nothing shows what the kernel makes of the evidence.
        forged["verdicts"]["c"] = json!("undecided");
        if let Ok(replayed) = verify(&forged) {
            let outcome = &replayed.claims()[0];
            assert!(
                outcome.verdict() != Verdict::Refuted && admits(outcome, &ends(&truth).0, 1e-11),
                "{forged}"
            );
            enclosed += usize::from(is_enclosed(outcome) || outcome.verdict() == Verdict::Proved);
        }
    }
    assert!(enclosed >= 2, "no edit left the kernel anything to show");
}

#[test]
fn suprema_withstand_every_edit() {
    withstands_every_edit(
        "[claims]\nc = \"sup(t + 2*sin(3*t), t, 0, pi) <= 4.64584\"",
        ("4.64584", "4.6458"),
        1,
    );
    withstands_every_edit(
        "[claims]\nc = \"sup(sqrt(t - t^2) + t, t, 0, 1) >= 1.2071\"",
        ("1.2071", "1.2072"),
        1,
    );
    withstands_every_edit(
        "[claims]\nc = \"sup(x*sin(y) - x^2, x, 0.6, 1, y, 0, 2) <= 0.2401\"",
        ("0.2401", "0.2399"),
        7,
    );
}

#[test]
fn roots_withstand_every_edit() {
    withstands_every_edit(
        "[claims]\nc = \"root(x^3 - 3*x - 2.1, x, -2, 3) > 0\"",
        ("2.1", "1.9"),
        1,
    );
    let system = "[let]\n\"x, y\" = \"root([x^2 + y^2 = 25, x*y = 12], x, 3.5, 6, y, 0, 6)\"\n\
                  [claims]\nc = \"x > 0\"";
    withstands_every_edit(system, ("x, 3.5", "x, 2.9"), 11);
}

#[test]
fn costs_withstand_every_edit() {
    let text = read("tests/cases/strategies/search2-extra-vertex.toml").replace("bound =", "c =");
    withstands_every_edit(&text, ("3.8327", "3.8325"), 5);
}

#[test]
fn curves_withstand_every_edit() {
    let text = curve("1.3") + "[claims]\nc = \"dot(place(queen, 3), (1, 0)) < 0.5\"";
    withstands_every_edit(&text, ("until 1.3", "until 2.2"), 3);
}

#[test]
fn events_withstand_every_edit() {
    let text =
        curve("equidistant(s1, s3)") + "s3 = [\"go C(0.5)\"]\n[claims]\nc = \"time(queen, 3) > 0\"";
    withstands_every_edit(
        &text.replace("C(0.5)", "(-0.6, -0.3)"),
        ("s3)", "s3, 3)"),
        9,
    );
}

#[test]
fn the_perimeter_argument_withstands_every_edit() {
    let text = |n, bound| {
        format!("[claims]\nc = {{ that = \"optimum({n}) >= {bound}\", by = \"perimeter\" }}")
    };
    withstands_every_edit(&text(3, 3.2), ("3.2", "3.38"), 1);
    withstands_every_edit(&text(2, 3.63), ("(2)", "(3)"), 1);
}

/// Strategies cost less than these bounds, so no choice of times may prove them.
#[test]
fn no_times_make_the_perimeter_argument_prove_a_false_bound() {
    let fine = |witness| {
        json!({
            "maximum": {
                "witness": [witness],
                "cover": [cut("0.5"), taylor("0", 2), taylor("1", 2)],
            },
        })
    };
    for (servants, bound) in [(2, "3.84"), (3, "3.38"), (0, "7.3")] {
        let claim = format!("{{ that = \"optimum({servants}) >= {bound}\", by = \"perimeter\" }}");
        for (cost, leave, finish) in [bound, "3", "2"]
            .into_iter()
            .flat_map(|cost| (2..16).flat_map(move |p| (3..32).map(move |s| (cost, p, s))))
        {
            let times = json!({
                "perimeter": {
                    "cost": cost,
                    "leave": format!("{leave}/4"),
                    "finish": format!("{finish}/4"),
                },
            });
            let mut evidence =
                json!({ "claim c": times, "claim c: she is off the circle at first": fine("0") });
            assert_rejected(&with_evidence(&claim, "proved", evidence.clone()));
            evidence["claim c: she cannot return"] = fine("0");
            assert_rejected(&with_evidence(&claim, "proved", evidence));
        }
    }
}

#[test]
fn a_cover_must_be_whole_and_its_points_inside() {
    let forge = |claim: &str, witness: &str, cover: Value| {
        let evidence =
            json!({ "claim c #1": { "maximum": { "witness": [witness], "cover": cover } } });
        with_evidence(&format!("{claim:?}"), "proved", evidence)
    };
    assert!(
        verify(&forge(
            "sup(t, t, 0, 1) <= 1",
            "0",
            json!([cut("0.5"), taylor("0", 1), taylor("1", 1)])
        ))
        .is_ok()
    );
    for cover in [
        json!([]),
        json!([cut("0.5"), taylor("0", 1)]),
        json!([cut("0.5"), taylor("0", 1), "open"]),
        json!([cut("0.5"), taylor("0", 1), taylor("0", 1)]),
        json!([cut("0.5"), taylor("0", 1), newton("0.5", "1")]),
        json!([cut("0.5"), taylor("0", 1), taylor("0.5", 0)]),
        json!([cut("0.5"), taylor("0", 1), { "taylor": { "centre": [], "order": 1 } }]),
    ] {
        assert_rejected(&forge("sup(t, t, 0, 1) <= 0.9", "0", cover));
    }
    // Evidence for a true claim is rejected too, if it is malformed.
    for cover in [
        json!([taylor("0", 1), taylor("0", 1)]),
        json!([cut("2"), taylor("0", 1), taylor("1", 1)]),
        json!([cut("1"), taylor("0", 1), taylor("1", 1)]),
        json!([cut("0"), taylor("0", 1), taylor("1", 1)]),
        json!([taylor("0", 100_000)]),
    ] {
        assert_rejected(&forge("sup(t, t, 0, 1) <= 9", "0", cover));
    }
    assert_rejected(&forge("sup(t, t, 0, 1) >= 2", "3", json!([taylor("0", 1)])));
    assert_rejected(&forge(
        "sup(-t, t, 0, 1) >= 2",
        "-3",
        json!([taylor("0", 1)]),
    ));
    // Smooth at the centre, but not on the box.
    for (claim, order) in [
        "sup(abs(t - 0.5) + t, t, 0, 1) <= 0.6",
        "sup(sqrt((t - 0.5)^2 + 0*t^3) + t, t, 0, 1) <= 0.6",
        "sup(max(t, 0.5), t, 0, 1) <= 0.6",
        "sup(0*sqrt(0.5 - t), t, 0, 1) <= 1",
        "sup(0/(t - 0.5), t, 0, 1) <= 1",
    ]
    .into_iter()
    .flat_map(|claim| (1..5).map(move |order| (claim, order)))
    {
        assert_rejected(&forge(claim, "0", json!([taylor("0", order)])));
    }
}

#[test]
fn a_root_must_exist_and_be_alone() {
    let forge = |function: &str, verdict, cover: Value| {
        with_evidence(
            &format!("\"root({function}, x, 0, 1) < 9\""),
            verdict,
            json!({ "claim c #1": { "roots": cover } }),
        )
    };
    assert!(verify(&forge("x - 0.4", "proved", json!([newton("0.5", "1")]))).is_ok());
    for (function, cover) in [
        ("x - 1.01", json!([newton("1", "1")])),
        ("x + 0.01", json!([newton("0", "1")])),
        ("x - 1.01", json!([newton("0.5", "0.1")])),
        ("x - 2", json!([newton("0.5", "0")])),
        ("x - 2", json!([newton("0.5", "-1")])),
        (
            "x - 2",
            json!([{ "newton": { "centre": ["0.5"], "inverse": [] } }]),
        ),
        (
            "x - 2",
            json!([{ "newton": { "centre": ["0.5"], "inverse": [[]] } }]),
        ),
        ("(x - 0.25)*(x - 0.75)", json!([newton("0.25", "-0.1")])),
        (
            "(x - 0.25)*(x - 0.75)",
            json!([cut("0.4"), newton("0.25", "-1"), taylor("1", 2)]),
        ),
        (
            "(x - 0.25)*(x - 0.75)",
            json!([cut("0.4"), newton("0.25", "-1"), "open"]),
        ),
        ("x - 0.25 + 0*sqrt(0.5 - x)", json!([newton("0.25", "1")])),
        (
            "x - 0.25 + 0*sqrt(0.9 - x)",
            json!([cut("0.5"), newton("0.25", "1"), taylor("0.5", 1)]),
        ),
    ] {
        assert_rejected(&forge(function, "proved", cover));
    }
    // One root on a cut is not two roots, and an unfinished search does not show that there is
    // none.
    assert_rejected(&forge(
        "x - 0.5",
        "refuted",
        json!([cut("0.5"), newton("0.5", "1"), newton("0.5", "1")]),
    ));
    assert_rejected(&forge("x - 0.5", "refuted", json!(["open"])));
}

#[test]
fn a_defined_function_cannot_be_called_undefined() {
    let forge = |function: &str, points: Value| {
        with_evidence(
            &format!("\"sup({function}, t, 0, 1) < 9\""),
            "refuted",
            json!({ "claim c #1": { "undefined": points } }),
        )
    };
    assert!(verify(&forge("1/(t - 1/pi)", json!([["0"], ["1"]]))).is_ok());
    assert_rejected(&forge("sqrt(t)", json!([["-1"]])));
    assert_rejected(&forge("sqrt(t)", json!([["0"]])));
    assert_rejected(&forge("sqrt(t)", json!([])));
    assert_rejected(&forge(
        "1/((abs(2*t - 1) + 2*t - 1)^abs(2*t - 1) - 0.3)",
        json!([["0"], ["1"]]),
    ));
    // The base is positive at both points, and zero between them.
    let base = "abs(2*t - 1) + 2*t - 1 + (abs(t - 1/4) - t + 1/4)/1000";
    assert_rejected(&forge(
        &format!("1/(({base})^abs(2*t - 1) - 0.3)"),
        json!([["0"], ["1"]]),
    ));
    assert_rejected(&forge("1/(0^t - 0.5)", json!([["0"], ["1"]])));
    assert!(verify(&forge("1/(2^t + t^0.3 - 2)", json!([["0"], ["1"]]))).is_ok());
    assert_rejected(&forge(
        "sqrt(t + sqrt(6) - sqrt(2)*sqrt(3))",
        json!([["0"]]),
    ));
    assert_rejected(&forge("1/(t + 1) + 1/(t - 2)", json!([["0"], ["1"]])));
    assert_rejected(&forge("log(t + 1) + abs(t - 0.5)", json!([["0"], ["1"]])));
}

#[test]
fn the_claim_file_decides_what_must_be_shown() {
    let text = read("tests/cases/strategies/search3-retuned.toml");
    let certificate = genuine(&text);
    for (old, new) in [
        ("s3 = [", "# s3 = ["),
        ("ccw beta", "ccw beta - 1e-20"),
        ("title", "evacuate = [\"queen\", \"s3\"]\ntitle"),
        ("<=", ">="),
    ] {
        let mut forged = certificate.clone();
        forged["statement"] = text.replace(old, new).lines().collect();
        assert_rejected(&forged);
    }
    for (field, value) in [
        ("passes", json!([])),
        ("verdicts", json!({})),
        ("verdicts", json!({ "other": "proved" })),
        ("verdicts", json!({ "bound": "argued" })),
        ("verdicts", json!({ "bound": "refuted" })),
    ] {
        let mut forged = certificate.clone();
        forged[field] = value;
        assert_rejected(&forged);
    }
    let mut padded = certificate.clone();
    padded["passes"][0]["evidence"]["extra"] = json!({ "roots": [] });
    assert_rejected(&padded);
    assert_rejected(
        &json!({ "format": 1, "name": "empty", "statement": [], "verdicts": {}, "passes": [] }),
    );
    assert_rejected(&with_evidence(
        "{ that = \"1 < 0\", argued = \"Clear.\" }",
        "proved",
        json!({}),
    ));
}

/// Each function is above the bound somewhere, in a way that one part of the Taylor form must
/// notice.
#[test]
fn no_single_form_misses_a_rise() {
    let long_sum: Vec<String> = (1..=30).map(|k| format!("sin(x/{k})")).collect();
    for function in [
        "4*abs(x - 0.5) - 1",
        "abs(x - 0.9) + x/2",
        "y*(2 - y) - x",
        "4*x*y*(1 - y)",
        &long_sum.join(" + "),
    ] {
        let claim = format!("\"sup({function}, x, 0, 1, y, 0, 1) <= 0.7\"");
        for (centre, order) in [["0", "0"], ["1", "0"], ["0.5", "1"]]
            .iter()
            .flat_map(|c| (1..5).map(move |k| (c, k)))
        {
            let cover = json!([{ "taylor": { "centre": centre, "order": order } }]);
            assert_rejected(&with_evidence(
                &claim,
                "proved",
                json!({ "claim c #1": { "maximum": { "witness": centre, "cover": cover } } }),
            ));
        }
    }
}

#[test]
fn a_step_of_a_curve_holds_its_solution_or_fails() {
    for way in ["ccw", "cw"] {
        let text = curve("1.0625").replace("s1 ccw", &format!("s1 {way}"))
            + "[claims]\nc = \"dot(place(queen, 3), (1, 0)) < 9\"";
        let truth = certify::check("file", &text, &Options::default().with_digits(20))
            .unwrap()
            .claims()[0]
            .clone();
        let with_steps = |count: u32, order: u32| {
            let steps =
                (1..=count).map(|i| json!({ "to": format!("{i}/{}", 8 * count), "order": order }));
            let mut forged = genuine(&text);
            forged["passes"][0]["evidence"]["queen move 3"]["curve"] = steps.collect();
            forged
        };
        for order in 2..6 {
            assert!(holds(
                &verify(&with_steps(16, order)).unwrap().claims()[0],
                &ends(&truth).0,
                1e-19
            ));
        }
        // The remainder of one long step leaves the guess, and a first-order step shows no
        // uniqueness.
        assert_rejected(&with_steps(1, 2));
        assert_rejected(&with_steps(1000, 1));
    }
}

#[test]
fn an_event_that_was_not_found_has_no_time() {
    let text = curve("equidistant(s1, s3)")
        + "s3 = [\"go (-0.6, -0.3)\"]\n[claims]\nc = \"time(queen, 3) > 0\"";
    let mut forged = genuine(&text);
    forged["statement"] = text.replace("s3)", "s3, 2)").lines().collect();
    assert_rejected(&forged);
}

#[test]
fn evidence_cannot_exhaust_memory() {
    let nested = format!(
        "\"sup({}t{}, t, 0, 1) < 9\"",
        "sin(".repeat(100),
        ")".repeat(100)
    );
    let evidence =
        json!({ "claim c #1": { "maximum": { "witness": ["0"], "cover": [taylor("0", 400)] } } });
    let mut heavy = with_evidence(&nested, "undecided", evidence);
    heavy["passes"][0]["bits"] = json!(65_536);
    assert!(
        verify(&heavy).unwrap().claims()[0]
            .reason()
            .unwrap()
            .contains("memory limit")
    );
}
