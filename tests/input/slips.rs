//! Slips of the pen: each gets a warning or an error that names it, and what is sound gets none.

use crate::support::{Folder, check, read, repository, robots};
use certify::{Options, Verdict};

const HIDING: &str =
    "[let]\nalpha = 1\nT = \"1 + alpha*sin(alpha)\"\nU = \"2*T\"\n\"f(x)\" = \"x*U\"\nfree = 2\n";

fn causes(tables: &str, claim: &str) -> Vec<String> {
    let checked = check(&format!("{tables}\n[claims]\nc = \"{claim}\""));
    checked
        .warnings()
        .iter()
        .map(|warning| warning.cause().to_owned())
        .collect()
}

#[track_caller]
fn assert_warns(tables: &str, claim: &str, words: &str) {
    let causes = causes(tables, claim);
    assert!(
        matches!(&causes[..], [only] if only.contains(words)),
        "{tables}{claim}: {causes:?}"
    );
}

#[track_caller]
fn assert_silent(tables: &str, claim: &str) {
    assert_eq!(causes(tables, claim), [""; 0], "{tables}{claim}");
}

fn error(text: &str) -> String {
    certify::check("file", text, &Options::default())
        .unwrap_err()
        .to_string()
}

#[test]
fn every_listed_case_has_its_outcome() {
    let cases: toml::Table = read("tests/cases/slips.toml").parse().unwrap();
    let cases = cases["case"].as_array().unwrap();
    assert_eq!(cases.len(), 16);
    for case in cases {
        let (name, outcome) = (&case["name"], case["outcome"].as_str().unwrap());
        let folder = Folder::with(&[("case.toml", case["text"].as_str().unwrap())]);
        let (plain, strict) = (
            folder.run_line("check case.toml --json"),
            folder.run_line("check case.toml --strict"),
        );
        let (codes, warnings) = match outcome {
            "warning" => ([0, 2], 1),
            "error" => ([2, 2], 0),
            "proved" => ([0, 0], 0),
            _ => ([1, 1], 0),
        };
        let json = plain.json();
        assert_eq!(
            json["warnings"].as_array().unwrap().len().min(1),
            warnings,
            "{name}: {json}"
        );
        assert_eq!(strict.code, codes[1], "{name}");
        // The case of the pasted exponent is refuted as it is read.
        assert!(
            plain.code == codes[0] || (warnings == 1 && json["claims"][0]["verdict"] == "refuted"),
            "{name}"
        );
        let message = match outcome {
            "warning" => &json["warnings"][0]["cause"],
            "error" => &json["errors"][0]["cause"],
            _ => &json["claims"][0]["reason"],
        };
        for words in case
            .get("mentions")
            .and_then(|words| words.as_array())
            .into_iter()
            .flatten()
        {
            let words = words.as_str().unwrap();
            assert!(
                message.as_str().unwrap().contains(words),
                "{name}: {message}"
            );
            assert!(
                strict.stderr.contains(words) || strict.stdout.contains(words),
                "{name}"
            );
        }
    }
}

#[test]
fn a_variable_that_hides_what_its_body_depends_on() {
    for claim in [
        "inf(U, alpha, 0, 1) > 0",
        "sup(f(alpha), alpha, 0, 1) < 9",
        "sup(x*T, x, 0, 1, α, 0, 1) < 9",
        "sup(sup(x*T, x, 0, 1), alpha, 0, 1) < 9",
        "sup(x, alpha, 0, 1, x, 0, T) < 9",
        "root(alpha - T, alpha, 0, 9) < 9",
        "deriv(T, alpha, 1) <= 0",
        "0 < sup(alpha + T + U, alpha, 0, 1) < 9",
    ] {
        assert_warns(HIDING, claim, "hides the constant `alpha`");
    }
    assert_warns(
        &format!("{HIDING}\"g(alpha)\" = \"alpha + T\""),
        "g(2) < 9",
        "make `T` a function of `alpha`",
    );
    assert_warns(
        &format!("{HIDING}\"x, alpha2\" = \"root([x = U, T = 1], x, 0, 9, T, 0, 2)\""),
        "x < 9",
        "`T`",
    );
    let strategy = format!("{HIDING}{}", robots(&[&["go C(alpha)", "ccw 2*pi"]]));
    assert_warns(&strategy, "inf(cost, alpha, 0, 1) > 0", "`cost`");
    assert_warns(
        &strategy,
        "inf(time(queen, 1), alpha, 0, 1) > 0",
        "`time(...)`",
    );
    assert_warns(
        &format!(
            "{HIDING}{}",
            robots(&[&["go C(sup(T, alpha, 0, 1))", "ccw 7"]])
        ),
        "1 < 2",
        "`alpha`",
    );
}

#[test]
fn hiding_that_changes_nothing_is_silent() {
    for claim in [
        "sup(alpha*free, alpha, 0, T) < 9",
        "sup(alpha, alpha, 0, 1) < T",
        "sup(T*alpha, T, 0, 1) < 9",
        "deriv(alpha^2, alpha, T) < 9",
        "sup(deriv(f(x), x), x, 0, 1) < 9",
        "sup(x + sup(x, x, 0, 1), x, 0, 1) < 9",
        "sup(sin(α), alpha, 0, 1) < 9",
    ] {
        assert_silent(HIDING, claim);
    }
    assert_silent(
        "[let]\n\"f(a)\" = \"a - 1\"\na = \"root(f(a), a, 0, 2)\"",
        "sup(f(a), a, 0, 1) < 9",
    );
    assert_silent(
        "[let]\n\"x, y\" = \"root([x = 1, y = 1], x, 0, 2, y, 0, 2)\"",
        "sup(x*y, x, 0, 1) < 9",
    );
}

#[test]
fn one_name_for_two_variables() {
    assert_warns("", "sup(x, x, 0, 2, x, 0, 1) <= 1", "`x` is bound twice");
    assert_warns(
        "",
        "inf(inf(θ, ϑ, 0, 1), θ, 0, 1) <= 1",
        "`theta` is bound twice",
    );
    assert_warns(
        "",
        "sup(inf(ε - ϵ, ϵ, 0, 1), ε, 0, 1) <= 0",
        "all spellings of `epsilon`",
    );
    assert_warns(
        "[let]\n\"φ\" = 1",
        "sup(φ - ϕ, ϕ, 0, 1) <= 0",
        "all spellings of `phi`",
    );
    assert_warns(
        "[let]\nφ = 1\n\"f(ϕ)\" = \"φ - ϕ\"",
        "f(0) <= 0",
        "all spellings of `phi`",
    );
    assert_silent("[let]\n\"φ\" = 1", "ϕ + phi <= 2");
}

#[test]
fn exponents_with_another_reading() {
    assert_warns("[let]\ne = 3", "2e+1 > 1", "2*e+1");
    assert_warns("[let]\nE = 3\nx = \"0.5E−2\"", "x < 1", "`0.5E-2`");
    assert_warns("[let]\ne1 = 3", "2e1 > 1", "2*e1");
    assert_warns("[let]\n\"f(e)\" = \"3e-2\"", "f(1) < 1", "`3e-2`");
    assert_warns("", "sup(2e-1, e, 0, 1) < 1", "`2e-1`");
    assert_silent(
        "[let]\ne = 3\nx = 2e-1",
        "2e1 + 2E-1 + 2*e-1 + 2e - 1 + x ~ 304e-1",
    );
    assert_warns("", "2¹\u{a0}⁰ < 3", "a space");
    assert_warns("[let]\nx = \"10⁻¹\u{200b}²\"", "x > 1", "a space");
    assert_silent("", "10⁻¹² + 3 ² < (2²)³");
}

#[test]
fn angles_in_degrees() {
    for moves in [
        ["go C(0)", "cw 360"],
        ["go C(90)", "ccw 2*pi"],
        ["go C(-37.5)", "ccw 7"],
        ["go C(0)", "ccw 2*turn - a"],
    ] {
        assert_warns(
            &format!("[let]\nturn = 180\na = \"sin(1)\"\n{}", robots(&[&moves])),
            "1 < 2",
            "radians",
        );
    }
    for claim in [
        "sin(30) < 0.5",
        "cos(2*60) < 1",
        "tan(-22.5) < 1",
        "sup(sin(t), t, 0, 90) < 2",
        "norm(P(45) - P(0)) < 2",
    ] {
        assert_warns("[let]\n\"P(a)\" = \"C(a)\"", claim, "radians");
    }
    for claim in [
        "sin(30*pi/180) + sin(100) + cos(1e6) + exp(30) > 0",
        "sup(sin(t*pi/180), t, 0, 360) + sup(sin(30*t), t, 0, 3) + sup(sin(t), t, 0, 30) < 4",
        "s(13) + s(14) + s(15) < 3",
    ] {
        assert_silent("[let]\n\"s(k)\" = \"sin(k)\"", claim);
    }
    assert_silent(
        &robots(&[&["go C(7)", "wait 30", "ccw 10", "cw 10*pi"]]),
        "1 < 2",
    );
}

#[test]
fn a_key_of_the_file_below_a_table() {
    let pair = "[robots]\na = [\"go C(0)\", \"ccw 7\"]\nb = []\n";
    let queen = robots(&[&["go C(0)", "ccw 7"]]);
    for (text, words) in [
        (
            format!("{pair}evacuate = [\"a\"]"),
            "4:1: `evacuate` is below [robots]",
        ),
        (
            format!("{queen}title = \"Mine\""),
            "`title` is below [robots]",
        ),
        (
            format!("[let]\nx = 1\nevacuate = [\"queen\"]\n{queen}"),
            "`evacuate` is below [let]",
        ),
        (
            "[let]\ntitle = \"My search\"".into(),
            "`title` is below [let]",
        ),
        (
            format!("{queen}[claims]\nc = \"1 < 2\"\nevacuate = [\"queen\"]"),
            "`evacuate` is below [claims]",
        ),
        (
            "[claims]\nc = \"1 < 2\"\ntitle = \"Mine\"".into(),
            "`title` is below [claims]",
        ),
        (
            "[claims.c]\nthat = \"1 < 2\"\ntitle = \"Mine\"".into(),
            "`title` is below [claims.c]",
        ),
        (
            "[let]\nx = 1\nclaims = { c = \"x < 2\" }".into(),
            "`claims` is below [let]",
        ),
    ] {
        assert!(error(&text).contains(words), "{}", error(&text));
    }
    assert_silent(
        &format!("[let]\ntitle = 2\n{queen}evacuate = [\"go C(1)\"]"),
        "title < 3",
    );
    // `cost` does not read [claims], so there the key would be lost without a word.
    let lost = format!("{queen}s1 = []\n[claims]\nevacuate = [\"s1\"]");
    let warnings = certify::cost_warnings("file", &lost, &Options::default()).unwrap();
    assert!(warnings[0].cause().contains("`evacuate` is below [claims]"));
}

#[test]
fn a_name_above_its_definition() {
    for (text, line) in [
        ("[let]\na = \"f(1)\"\n\n\"f(x)\" = \"x\"", 4),
        ("[let]\n\"f(x)\" = \"x*α\"\nalpha = 1", 3),
        (
            "[let]\na = \"y\"\n\"x, y\" = \"root([x, y], x, -1, 1, y, -1, 1)\"",
            3,
        ),
        ("[let]\na = \"a + 1\"", 2),
        (
            "[let]\nc = \"cost\"\na = 1\n[robots]\nqueen = [\"wait a\"]",
            3,
        ),
    ] {
        assert!(
            error(text).contains(&format!("defined on line {line}\n")),
            "{}",
            error(text)
        );
    }
}

#[test]
fn every_command_that_reads_text_warns() {
    let text = format!(
        "{}[claims]\nbound = \"cost <= 9\"",
        robots(&[&["go C(90)", "ccw 2*pi"]])
    );
    let folder = Folder::with(&[("a.toml", &text)]);
    for command in [
        "check a.toml",
        "verify a.cert.json",
        "cost a.toml",
        "eval sin(90)",
        "optimize a.toml --keep-paths --out b.toml",
        "export-coq a.toml --out a.v",
        "formalize a.toml --out project",
        "report a.toml --out a.html",
        "plot a.toml --out a.svg",
        "plot a.cert.json --out a.svg",
    ] {
        let run = folder
            .run_line(&format!("{command} --json"))
            .exits(0)
            .says("warning: ");
        let warnings = &run.json()["warnings"];
        assert!(
            warnings[0]["cause"].as_str().unwrap().contains("radians") && warnings[1].is_null(),
            "{command}"
        );
        folder
            .run_line(&format!("{command} --strict"))
            .exits(2)
            .says("radians");
    }
    let warning = &folder.run_line("check a.toml --json").json()["warnings"][0];
    assert_eq!(
        (&warning["file"], &warning["line"], &warning["column"]),
        (&"a.toml".into(), &2.into(), &16.into())
    );
}

#[test]
fn the_library_gives_warnings_and_the_same_verdict() {
    let checked = check(&format!(
        "{HIDING}[claims]\nc = \"sup(T, alpha, 0, pi) <= 2\""
    ));
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved);
    assert!(
        checked.warnings()[0]
            .to_string()
            .starts_with("file:8:13: this `alpha` hides")
    );
    assert_eq!(
        certify::verify(checked.certificate(), &Options::default())
            .unwrap()
            .warnings()
            .len(),
        1
    );
    assert_eq!(
        certify::eval_warnings("sin(30) + cos(60)", &Options::default())
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn no_bundled_file_has_a_warning() {
    let folders =
        [repository("proofs"), repository("records")].map(|path| path.display().to_string());
    let run = Folder::with(&[]).run(&[
        "check",
        &folders[0],
        &folders[1],
        "--no-write",
        "--time-limit",
        "0",
        "--json",
    ]);
    let json = run.json();
    assert!(
        json["claims"].as_array().unwrap().len() > 100 && json["errors"][0].is_null(),
        "{}",
        json["errors"]
    );
    assert_eq!(json["warnings"], serde_json::json!([]));
}
