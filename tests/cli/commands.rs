//! The commands, their exit codes and their files.

use crate::support::{Folder, Run, names_in, number, read, repository, run_in};
use serde_json::Value;
use std::fs;

fn json(folder: &Folder, arguments: &[&str]) -> (i32, Value) {
    let run = folder.run(&[arguments, &["--json"]].concat());
    (run.code, run.json())
}

fn float(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn bundled_all_works_anywhere_and_writes_the_committed_certificates() {
    let folder = Folder::with(&[]);
    let Run {
        code,
        stdout: output,
        stderr: progress,
    } = folder.run(&["all"]);
    assert_eq!((code, &progress[..]), (0, ""));
    assert!(
        output.contains("Findings") && !output.contains("undecided"),
        "{output}"
    );
    let certificates = |names: Vec<String>| {
        names
            .into_iter()
            .filter(|name| name.ends_with(".cert.json"))
    };
    let written: Vec<String> = certificates(folder.names("proofs")).collect();
    assert_eq!(
        written,
        certificates(names_in(&repository("proofs"))).collect::<Vec<_>>()
    );
    for name in written {
        let [new, old] = [
            folder.read(&format!("proofs/{name}")),
            read(&format!("proofs/{name}")),
        ];
        // The committed evidence is that of the `inari` back end. The other must reach the same
        // verdicts.
        if folder.run(&["--version"]).stdout.contains("inari") {
            assert!(new == old, "proofs/{name} is not what `certify all` writes");
        } else {
            assert_eq!(
                new.split("\"passes\"").next(),
                old.split("\"passes\"").next()
            );
        }
    }
    assert_eq!(run_in(&repository(""), &["verify", "proofs"], &[]).code, 0);
}

#[test]
fn bundled_claims_can_be_picked_by_name() {
    let folder = Folder::with(&[]);
    let ids = |name| {
        let claims = json(&folder, &["all", name]).1["claims"]
            .as_array()
            .unwrap()
            .clone();
        claims
            .iter()
            .map(|claim| claim["id"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(ids("theorem-3-1/bound"), ["theorem-3-1/bound"]);
    assert!(ids("Theorem 3.3").contains(&"theorem-3-3-repaired/bound".into()));
    assert!(
        ids("theorem-4-1")
            .iter()
            .all(|id| !id.starts_with("theorem-4-10"))
    );
    let Run {
        code,
        stderr: message,
        ..
    } = folder.run(&["all", "theorem-3-1/bund"]);
    assert!(
        code == 2 && message.contains("did you mean `theorem-3-1/bound`?"),
        "{message}"
    );
}

#[test]
fn mixed_results_give_2_before_1_before_3() {
    let folder = Folder::with(&[
        (
            "true",
            "[claims]\nc = \"1 < 2\"\nd = { that = \"So.\", argued = \"Thus.\" }",
        ),
        ("false", "[claims]\nc = \"2 < 1\""),
        ("tie", "[claims]\nc = \"sqrt(2)*sqrt(3) <= sqrt(6)\""),
        ("bad", "[claims]\nc = \"1 <\""),
    ]);
    let code = |arguments: &[&str]| folder.run(arguments).code;
    assert_eq!(code(&["check", "true"]), 0);
    assert_eq!(code(&["check", "true", "tie"]), 3);
    assert_eq!(code(&["check", "tie", "false"]), 1);
    assert_eq!(code(&["check", "bad", "false"]), 2);
    assert_eq!(code(&["check", "missing"]), 2);
    assert_eq!(code(&["verify", "true.cert.json", "false.cert.json"]), 0);
    assert_eq!(code(&["verify", "."]), 3);
    assert_eq!(code(&["verify", "true"]), 2);
    assert_eq!(code(&["cost", "true"]), 2);
    let forged = folder.read("true.cert.json").replace("1 < 2", "3 < 2");
    folder.write("true.cert.json", forged);
    assert_eq!(code(&["verify", "."]), 1);
    for (expression, expected) in [
        ("-1", 0),
        ("1/0", 1),
        ("1 +", 2),
        ("1/(sqrt(2)*sqrt(3) - sqrt(6))", 3),
    ] {
        assert_eq!(code(&["eval", expression]), expected);
    }
    for flags in [
        ["--digits", "10001"],
        ["--digits", "x"],
        ["--time-limit", "nan"],
        ["--time-limit", "-1"],
    ] {
        assert_eq!(code(&["eval", "1", flags[0], flags[1]]), 2);
    }
    let (_, document) = json(&folder, &["check", "bad"]);
    assert_eq!(
        (
            &document["errors"][0]["file"],
            &document["errors"][0]["line"]
        ),
        (&"bad".into(), &2.into())
    );
}

#[test]
fn a_refutation_carries_its_counterexample() {
    let text = read("tests/cases/strategies/search2-printed.toml")
        + "low = \"inf(x^2 + y, x, -1, 2, y, 1, 2) >= 2\"\nhigh = \"cost >= 4\"";
    let folder = Folder::with(&[("s.toml", &text)]);
    let (code, document) = json(&folder, &["check", "s.toml", "--out", "made/here"]);
    let (bound, low) = (&document["claims"][0], &document["claims"][1]);
    assert_eq!(
        (code, &bound["id"], &bound["certificate"]),
        (1, &"s/bound".into(), &"made/here/s.cert.json".into())
    );
    assert!((float(&bound["counterexample"]["time"]) - 3.32113612293826).abs() < 1e-5);
    assert!(
        bound["miss"]
            .as_str()
            .unwrap()
            .contains("this strategy misses the bound by 2.5e-6")
    );
    assert!(
        float(&low["counterexample"]["point"]["x"]).powi(2)
            + float(&low["counterexample"]["point"]["y"])
            < 1.001
    );
    assert!(document["claims"][2]["counterexample"].is_null());
}

#[test]
fn a_printed_counterexample_has_the_digits_that_it_needs() {
    let folder = Folder::with(&[(
        "f.toml",
        "[claims]\na = \"sup(t, t, 0, 1 + 1e-30) <= 1\"\nb = \"inf(t, t, 0.1, 1) > 1\"",
    )]);
    let output = folder.run(&["check", "f.toml"]).stdout;
    assert!(
        output.contains(&format!("t ≈ 1.{}1", "0".repeat(29))) && output.contains("t ≈ 0.1\n"),
        "{output}"
    );
}

/// The supremum is at the start, which is searched already and costs 1. The exit named is not that
/// one.
#[test]
fn the_worst_exit_is_new_ground() {
    let folder = Folder::with(&[("s.toml", "[robots]\nqueen = [\"go C(0)\", \"ccw 2*pi\"]")]);
    let (code, document) = json(&folder, &["cost", "s.toml"]);
    let [time, lo, hi] = [&document["worst"]["time"], &document["lo"], &document["hi"]]
        .map(|x| number(x.as_str().unwrap()));
    assert!(code == 0 && lo <= time && time <= hi && time < number("-1").acos() * 2 + 1 - 1e-15);
    assert_eq!(
        (
            &document["worst"]["finder"],
            &document["phases"][0]["phase"]
        ),
        (&"queen".into(), &1.into())
    );
}

#[test]
fn a_failed_run_leaves_the_old_certificate_and_nothing_else() {
    let folder = Folder::with(&[
        ("f.toml", "[claims]\nc = \"1 <\""),
        ("f.cert.json", "old"),
        ("g.toml", "[claims]\nc = \"1 < 2\""),
    ]);
    fs::create_dir(folder.path("g.cert.json")).unwrap();
    let Run {
        code,
        stderr: message,
        ..
    } = folder.run(&["check", "f.toml", "g.toml"]);
    assert!(
        code == 2
            && message.contains("f.toml:2:9")
            && message.contains("g.cert.json: cannot write"),
        "{message}"
    );
    assert_eq!(folder.read("f.cert.json"), "old");
    assert_eq!(folder.names("").len(), 4);
    assert!(
        folder
            .run(&["check", "g.toml", "g.txt"])
            .stderr
            .contains("would replace")
    );
}

#[test]
fn out_of_time_every_command_is_undecided() {
    let folder = Folder::with(&[("s.toml", &read("tests/cases/strategies/overlap.toml"))]);
    assert_eq!(folder.run(&["check", "s.toml"]).code, 0);
    for command in [
        ["verify", "s.cert.json"],
        ["check", "s.toml"],
        ["cost", "s.toml"],
        ["eval", "sin(1)"],
        ["all", "theorem-3-1"],
    ] {
        let Run {
            code,
            stdout: output,
            stderr: message,
        } = folder.run(&[command[0], command[1], "--time-limit", "0"]);
        assert!(
            code == 3 && (output + &message).contains("raise --time-limit"),
            "{command:?}"
        );
    }
}

#[test]
fn text_from_a_file_cannot_forge_a_line_of_output() {
    let folder = Folder::with(&[(
        "f.toml",
        "[claims]\n\"c\\u001b[2K\\nf/x proved\" = { that = \"2 < 1\", note = \"\\r\\u001b[A\" }",
    )]);
    for command in [["check", "f.toml"], ["verify", "f.cert.json"]] {
        let output = folder.run(&command).stdout;
        assert!(
            output.contains("refuted")
                && !output.contains(['\u{1b}', '\r'])
                && !output.contains("\nf/x"),
            "{output}"
        );
    }
}
