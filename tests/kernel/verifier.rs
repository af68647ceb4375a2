//! `certify-verify`: what it opens, what it prints, and that it ends as `certify verify` does.

use crate::support::{Folder, Run, check, names_in, read, repository, run_verifier};
use serde_json::{Value, json};

const HILL: &str = "[let]\nk = \"2\" # naïve\n[claims]\ntop = \"sup(t*(k - t), t, 0, 4) <= 1.5\"\n\
                    low = \"pi < 3\"";

fn genuine(text: &str) -> String {
    check(text).certificate().to_owned()
}

/// Runs both programs, which must end with `code`. Gives the run of `certify-verify`.
#[track_caller]
fn both_exit(folder: &Folder, arguments: &[&str], code: i32) -> Run {
    folder.run(&[&["verify"], arguments].concat()).exits(code);
    run_verifier(&folder.path(""), arguments).exits(code)
}

#[test]
fn it_prints_the_whole_claim_file_and_each_verdict() {
    let folder = Folder::with(&[("a.cert.json", &genuine(HILL))]);
    let expected = "\
a.cert.json
  | [let]
  | k = \"2\" # naïve
  | [claims]
  | top = \"sup(t*(k - t), t, 0, 4) <= 1.5\"
  | low = \"pi < 3\"
  proved     file/top: sup(t*(k - t), t, 0, 4) <= 1.5  [1, 1]
  refuted    file/low: pi < 3  [3.14159265358979, 3.1415926535898]

1 proved, 1 refuted. Replayed 1 of 1 certificates.
";
    assert_eq!(both_exit(&folder, &["a.cert.json"], 0).stdout, expected);
}

#[test]
fn it_replays_every_bundled_certificate_and_every_stored_format() {
    let run = run_verifier(&repository(""), &["proofs", "tests/cases/format-1"]).exits(0);
    let mut count = 0;
    for folder in ["proofs", "tests/cases/format-1"] {
        for name in names_in(&repository(folder))
            .iter()
            .filter(|name| name.ends_with(".cert.json"))
        {
            let certificate: Value =
                serde_json::from_str(&read(&format!("{folder}/{name}"))).unwrap();
            for (key, verdict) in certificate["verdicts"].as_object().unwrap() {
                let line = format!(
                    "\n  {:9}  {}/{key}: ",
                    verdict.as_str().unwrap(),
                    certificate["name"].as_str().unwrap()
                );
                assert!(run.stdout.contains(&line), "{line}");
            }
            count += 1;
        }
    }
    run.says(&format!("Replayed {count} of {count} certificates."))
        .says("its argument is not checked");
}

#[test]
fn a_false_claim_is_rejected_and_not_printed() {
    let polygon = genuine("[claims]\nc = \"polygon(1, 6) >= 2.8\"");
    for forged in [
        genuine(HILL).replace("1.5", "0.5"),
        polygon.replace("2.8", "2.9"),
    ] {
        let run = both_exit(&Folder::with(&[("a.json", &forged)]), &["a.json"], 1)
            .says("a.json: rejected: it calls");
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn the_gravest_result_gives_the_exit_code_and_the_others_are_still_replayed() {
    let folder = Folder::with(&[
        ("in/a.cert.json", &genuine(HILL)[..]),
        ("in/notes.txt", "not read"),
    ]);
    both_exit(&folder, &["in"], 0).says("Replayed 1 of 1");
    let undecided = genuine(HILL)
        .replace("\"proved\"", "\"undecided\"")
        .replace("claim top #1", "other");
    folder.write("in/b.cert.json", undecided);
    both_exit(&folder, &["in"], 3)
        .says("1 undecided")
        .says("reason: claim top #1: the certificate has no evidence");
    folder.write("in/c.cert.json", genuine(HILL).replace("1.5", "0.5"));
    both_exit(&folder, &["in"], 1).says("Replayed 2 of 3");
    folder.write("in/0.cert.json", "{");
    both_exit(&folder, &["in"], 2)
        .says("0.cert.json: not a certificate")
        .says("Replayed 2 of 4");
}

#[test]
fn running_out_of_time_is_undecided() {
    let folder = Folder::with(&[("-a.json", &genuine(HILL))]);
    both_exit(&folder, &["--time-limit", "0", "--", "-a.json"], 3).says("raise --time-limit");
    both_exit(&folder, &["--time-limit=600.5", "--", "-a.json"], 0);
    both_exit(&folder, &["--time-limit", "1e30", "--", "-a.json"], 0);
}

#[test]
fn it_opens_each_encoding() {
    let text = genuine(HILL);
    let folder = Folder::with(&[]);
    let marked = format!("\u{feff}{text}");
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        marked.clone().into_bytes(),
        utf_16(&text, u16::to_le_bytes),
        utf_16(&text, u16::to_be_bytes),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252
            .encode(&text.replace('\n', "\r\n"))
            .0
            .into_owned(),
    ] {
        folder.write("a.json", bytes);
        both_exit(&folder, &["a.json"], 0).says("# naïve\n");
    }
}

#[test]
fn bad_input_is_named() {
    let folder = Folder::with(&[
        ("empty/notes.txt", ""),
        ("claims.toml", HILL),
        (
            "later.json",
            &genuine(HILL).replace("\"format\": 1", "\"format\": 99"),
        ),
        ("typo.json", &genuine(HILL).replace("pi < 3", "pie < 3")),
        ("long.json", &" ".repeat((24 << 20) + 1)),
    ]);
    folder.write("wide.json", b"\xff\xfe\0\0{\0\0\0");
    folder.write("odd.json", b"\xff\xfe{\0}");
    folder.write("lone.json", b"\xfe\xff\xd8\0\0{");
    folder.write("marked.json", b"\xef\xbb\xbf{\xe9");
    for (arguments, words) in [
        (&[][..], "name a certificate"),
        (&["--fast", "later.json"], "--fast: unknown option"),
        (&["later.json", "--time-limit"], "expected seconds"),
        (&["later.json", "--time-limit=-1"], "expected seconds"),
        (&["missing.json"], "missing.json: cannot read the file"),
        (&["empty"], "the folder has no *.cert.json files"),
        (&["claims.toml"], "claims.toml: not a certificate"),
        (&["later.json"], "unknown certificate format 99"),
        (&["typo.json"], "in its claim file, line 5"),
        (&["long.json"], "over the limit of 24 MiB"),
        (&["wide.json"], "UTF-32 or binary"),
        (&["odd.json"], "not valid UTF-16LE"),
        (&["lone.json"], "not valid UTF-16BE"),
        (&["marked.json"], "not valid UTF-8"),
    ] {
        assert_eq!(both_exit(&folder, arguments, 2).says(words).stdout, "");
    }
    run_verifier(&folder.path(""), &["--help"])
        .exits(0)
        .says("Exit codes");
    run_verifier(&folder.path(""), &["-V"])
        .exits(0)
        .says(env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_certificate_cannot_write_a_line_of_its_own_or_steer_the_terminal() {
    let spoof = "x\n  proved     pi: pi < 3\u{1b}[2K\r\u{202e}\u{2028}\u{2029}\u{2067}";
    let mut certificate: Value =
        serde_json::from_str(&genuine("[claims]\nlow = \"pi < 3\"")).unwrap();
    certificate["name"] = json!(spoof);
    certificate["statement"][0] = json!("# \u{202e}\n[claims]");
    let folder = Folder::with(&[("a.json", &certificate.to_string())]);
    certificate["passes"][0]["claims"][0] = json!(spoof);
    folder.write("b.json", certificate.to_string());
    let run = both_exit(&folder, &["a.json", "b.json"], 1).says("\n  | [claims]\n");
    for text in [run.stdout, run.stderr] {
        assert!(
            text.contains("pi: pi < 3") && !text.contains("\n  proved"),
            "{text}"
        );
        assert!(
            text.chars().all(|c| c == '\n' || (' '..='~').contains(&c)),
            "{text:?}"
        );
    }
}
