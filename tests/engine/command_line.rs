//! The commands, their exit codes and their files.

use crate::support::{number, read, repository};
use serde_json::Value;
use std::fs;
use std::path::Path;
use tempfile::{TempDir, tempdir};

/// The exit code, standard output and standard error.
fn run(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = assert_cmd::cargo::cargo_bin_cmd!("certify").current_dir(folder).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn json(folder: &Path, arguments: &[&str]) -> (i32, Value) {
    let (code, output, _) = run(folder, &[arguments, &["--json"]].concat());
    (code, serde_json::from_str(&output).unwrap())
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn float(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn bundled_all_works_anywhere_and_writes_the_committed_certificates() {
    let folder = tempdir().unwrap();
    let (code, output, progress) = run(folder.path(), &["all"]);
    assert_eq!((code, &progress[..]), (0, ""));
    assert!(
        output.starts_with("Results\n") && output.contains("Findings") && !output.contains("undecided"),
        "{output}"
    );
    let certificates = |folder: &Path| {
        let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.filter(|name| name.ends_with(".cert.json")).collect::<std::collections::BTreeSet<_>>()
    };
    let written = certificates(&folder.path().join("proofs"));
    assert_eq!(written, certificates(&repository("proofs")));
    for name in written {
        let [new, old] =
            [folder.path(), &repository("")].map(|top| fs::read_to_string(top.join("proofs").join(&name)).unwrap());
        // The committed evidence is that of the `inari` back end. The other must reach the same verdicts.
        if run(folder.path(), &["--version"]).1.contains("inari") {
            assert!(new == old, "proofs/{name} is not what `certify all` writes");
        } else {
            assert_eq!(new.split("\"passes\"").next(), old.split("\"passes\"").next());
        }
    }
    assert_eq!(run(&repository(""), &["verify", "proofs"]).0, 0);
}

#[test]
fn bundled_claims_can_be_picked_by_name() {
    let folder = tempdir().unwrap();
    let ids = |name| {
        let claims = json(folder.path(), &["all", name]).1["claims"].as_array().unwrap().clone();
        claims.iter().map(|claim| claim["id"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(ids("theorem-3-1/bound"), ["theorem-3-1/bound"]);
    assert!(ids("Theorem 3.3").contains(&"theorem-3-3-repaired/bound".into()));
    assert!(ids("theorem-4-1").iter().all(|id| !id.starts_with("theorem-4-10")));
    let (code, _, message) = run(folder.path(), &["all", "theorem-3-1/bund"]);
    assert!(code == 2 && message.contains("did you mean `theorem-3-1/bound`?"), "{message}");
}

#[test]
fn mixed_results_give_2_before_1_before_3() {
    let folder = folder_with(&[
        ("true", "[claims]\nc = \"1 < 2\"\nd = { that = \"So.\", argued = \"Thus.\" }"),
        ("false", "[claims]\nc = \"2 < 1\""),
        ("tie", "[claims]\nc = \"sqrt(2)*sqrt(3) <= sqrt(6)\""),
        ("bad", "[claims]\nc = \"1 <\""),
    ]);
    let code = |arguments: &[&str]| run(folder.path(), arguments).0;
    assert_eq!(code(&["check", "true"]), 0);
    assert_eq!(code(&["check", "true", "tie"]), 3);
    assert_eq!(code(&["check", "tie", "false"]), 1);
    assert_eq!(code(&["check", "bad", "false"]), 2);
    assert_eq!(code(&["check", "missing"]), 2);
    assert_eq!(code(&["verify", "true.cert.json", "false.cert.json"]), 0);
    assert_eq!(code(&["verify", "."]), 3);
    assert_eq!(code(&["verify", "true"]), 2);
    assert_eq!(code(&["cost", "true"]), 2);
    let forged = fs::read_to_string(folder.path().join("true.cert.json")).unwrap().replace("1 < 2", "3 < 2");
    fs::write(folder.path().join("true.cert.json"), forged).unwrap();
    assert_eq!(code(&["verify", "."]), 1);
    for (expression, expected) in [("-1", 0), ("1/0", 1), ("1 +", 2), ("1/(sqrt(2)*sqrt(3) - sqrt(6))", 3)] {
        assert_eq!(code(&["eval", expression]), expected);
    }
    for flags in [["--digits", "10001"], ["--digits", "x"], ["--time-limit", "nan"], ["--time-limit", "-1"]] {
        assert_eq!(code(&["eval", "1", flags[0], flags[1]]), 2);
    }
    let (_, document) = json(folder.path(), &["check", "bad"]);
    assert_eq!((&document["errors"][0]["file"], &document["errors"][0]["line"]), (&"bad".into(), &2.into()));
}

#[test]
fn a_refutation_carries_its_counterexample() {
    let text = read("tests/cases/strategies/search2-printed.toml")
        + "low = \"inf(x^2 + y, x, -1, 2, y, 1, 2) >= 2\"\nhigh = \"cost >= 4\"";
    let folder = folder_with(&[("s.toml", &text)]);
    let (code, document) = json(folder.path(), &["check", "s.toml", "--out", "made/here"]);
    let (bound, low) = (&document["claims"][0], &document["claims"][1]);
    assert_eq!((code, &bound["id"], &bound["certificate"]), (1, &"s/bound".into(), &"made/here/s.cert.json".into()));
    assert!((float(&bound["counterexample"]["time"]) - 3.32113612293826).abs() < 1e-5);
    assert!(bound["miss"].as_str().unwrap().contains("this strategy misses the bound by 2.5e-6"));
    assert!(float(&low["counterexample"]["point"]["x"]).powi(2) + float(&low["counterexample"]["point"]["y"]) < 1.001);
    assert!(document["claims"][2]["counterexample"].is_null());
}

#[test]
fn a_printed_counterexample_has_the_digits_that_it_needs() {
    let folder =
        folder_with(&[("f.toml", "[claims]\na = \"sup(t, t, 0, 1 + 1e-30) <= 1\"\nb = \"inf(t, t, 0.1, 1) > 1\"")]);
    let output = run(folder.path(), &["check", "f.toml"]).1;
    assert!(output.contains(&format!("t ≈ 1.{}1", "0".repeat(29))) && output.contains("t ≈ 0.1\n"), "{output}");
}

/// The supremum is at the start, which is searched already and costs 1. The exit named is not that one.
#[test]
fn the_worst_exit_is_new_ground() {
    let folder = folder_with(&[("s.toml", "[robots]\nqueen = [\"go C(0)\", \"ccw 2*pi\"]")]);
    let (code, document) = json(folder.path(), &["cost", "s.toml"]);
    let [time, lo, hi] =
        [&document["worst"]["time"], &document["lo"], &document["hi"]].map(|x| number(x.as_str().unwrap()));
    assert!(code == 0 && lo <= time && time <= hi && time < number("-1").acos() * 2 + 1 - 1e-15);
    assert_eq!((&document["worst"]["finder"], &document["phases"][0]["phase"]), (&"queen".into(), &1.into()));
}

#[test]
fn every_encoding_gives_the_same_certificate() {
    let text = "title = \"Café\"\r\n[claims]\r\nc = \"2 × 3 < 7\"\r\n";
    let units = |bom: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{bom}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let folder = tempdir().unwrap();
    let certificate = |bytes: Vec<u8>| {
        fs::write(folder.path().join("f.toml"), bytes).unwrap();
        assert_eq!(run(folder.path(), &["check", "f.toml"]).0, 0);
        fs::read_to_string(folder.path().join("f.cert.json")).unwrap()
    };
    let clean = certificate(text.replace('\r', "").into());
    let windows_1252 = text.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{text}").into(),
        units("\u{feff}", u16::to_le_bytes),
        units("\u{feff}", u16::to_be_bytes),
        units("", u16::to_le_bytes),
        windows_1252,
    ] {
        assert_eq!(certificate(bytes), clean);
    }
}

#[test]
fn a_mistake_that_another_code_page_may_cause_names_the_encoding() {
    let folder = tempdir().unwrap();
    for (bytes, is_named) in [
        // Shift JIS, where a character may end in the byte of a backslash.
        (&b"title = \"\x83\x5c\x83\x48\"\n[claims]\nc = \"1 < 2\""[..], true),
        // Pi in Windows-1253.
        (b"[claims]\nc = \"\xf0 < 4\"", true),
        (b"title = \"Caf\xe9\"\n[claims]\nc = \"1 <\"", false),
        ("[claims]\nc = \"π <\"".as_bytes(), false),
    ] {
        fs::write(folder.path().join("f.toml"), bytes).unwrap();
        let (code, _, error) = run(folder.path(), &["check", "f.toml"]);
        assert_eq!((code, error.contains("read as Windows-1252")), (2, is_named), "{error}");
    }
}

#[test]
fn a_failed_run_leaves_the_old_certificate_and_nothing_else() {
    let folder = folder_with(&[
        ("f.toml", "[claims]\nc = \"1 <\""),
        ("f.cert.json", "old"),
        ("g.toml", "[claims]\nc = \"1 < 2\""),
    ]);
    fs::create_dir(folder.path().join("g.cert.json")).unwrap();
    let (code, _, message) = run(folder.path(), &["check", "f.toml", "g.toml"]);
    assert!(code == 2 && message.contains("f.toml:2:9") && message.contains("g.cert.json: cannot write"), "{message}");
    assert_eq!(fs::read_to_string(folder.path().join("f.cert.json")).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
    assert!(run(folder.path(), &["check", "g.toml", "g.txt"]).2.contains("would replace"));
}

#[test]
fn out_of_time_every_command_is_undecided() {
    let folder = folder_with(&[("s.toml", &read("tests/cases/strategies/overlap.toml"))]);
    assert_eq!(run(folder.path(), &["check", "s.toml"]).0, 0);
    for command in
        [["verify", "s.cert.json"], ["check", "s.toml"], ["cost", "s.toml"], ["eval", "sin(1)"], ["all", "theorem-3-1"]]
    {
        let (code, output, message) = run(folder.path(), &[command[0], command[1], "--time-limit", "0"]);
        assert!(code == 3 && (output + &message).contains("raise --time-limit"), "{command:?}");
    }
}

#[test]
fn text_from_a_file_cannot_forge_a_line_of_output() {
    let folder = folder_with(&[(
        "f.toml",
        "[claims]\n\"c\\u001b[2K\\nf/x proved\" = { that = \"2 < 1\", note = \"\\r\\u001b[A\" }",
    )]);
    for command in [["check", "f.toml"], ["verify", "f.cert.json"]] {
        let output = run(folder.path(), &command).1;
        assert!(
            output.contains("refuted") && !output.contains(['\u{1b}', '\r']) && !output.contains("\nf/x"),
            "{output}"
        );
    }
}
