//! `check --locked`.

use crate::support::Folder;

const CLAIMS: &str = "[claims]\nc = 'sup(sin(t), t, 0, 1) < 0.9'\n";

fn certified() -> Folder {
    let folder = Folder::with(&[("s/a.toml", CLAIMS)]);
    folder.run_line("check s").exits(0);
    folder
}

#[test]
fn a_missing_certificate_fails_and_stays_missing() {
    let folder = Folder::with(&[("a.toml", CLAIMS)]);
    let document = folder
        .run_line("check . --locked --json")
        .exits(1)
        .says("certificate is missing")
        .json();
    assert_eq!(
        (
            &document["claims"][0]["verdict"],
            &document["errors"][0]["file"]
        ),
        (&"proved".into(), &"./a.cert.json".into())
    );
    assert_eq!(folder.names(""), ["a.toml"]);
}

#[test]
fn any_edit_of_the_text_outdates_the_certificate() {
    let folder = certified();
    let certificate = folder.read("s/a.cert.json");
    folder
        .run_line("check s --locked")
        .exits(0)
        .says("up to date: 1 of 1");
    for edited in [
        CLAIMS.replace("0.9", "0.95"),
        format!("# A remark.\n{CLAIMS}"),
        format!("{CLAIMS}d = '1 < 2'"),
    ] {
        folder.write("s/a.toml", edited);
        folder
            .run_line("check s --locked")
            .exits(1)
            .says("for another text");
        assert_eq!(folder.read("s/a.cert.json"), certificate);
    }
}

#[test]
fn line_ends_and_other_sound_evidence_do_not() {
    let folder = certified();
    folder.run_line("check s --digits 40").exits(0);
    folder.write(
        "s/a.toml",
        format!("\u{feff}{}", CLAIMS.replace('\n', "\r\n")),
    );
    folder.write(
        "s/a.cert.json",
        folder.read("s/a.cert.json").replace('\n', "\r\n"),
    );
    folder.run_line("check s --locked --no-write").exits(0);
}

#[test]
fn a_certificate_of_the_right_text_must_also_show_its_claims() {
    let folder = certified();
    let mut hollow: serde_json::Value =
        serde_json::from_str(&folder.read("s/a.cert.json")).unwrap();
    hollow["passes"] = serde_json::json!([]);
    for (stored, cause) in [
        (hollow.to_string(), "rejected"),
        (
            hollow.to_string().replace("proved", "undecided"),
            "leaves `c` undecided",
        ),
        ("<<<<<<< HEAD".into(), "not a certificate"),
    ] {
        folder.write("s/a.cert.json", stored);
        folder.run_line("check s --locked").exits(1).says(cause);
    }
}

#[test]
fn a_current_certificate_does_not_excuse_a_refutation() {
    let folder = Folder::with(&[("a.toml", "[claims]\nc = '2 < 1'")]);
    folder.run_line("check .").exits(1);
    folder
        .run_line("check . --locked")
        .exits(1)
        .says("up to date: 1 of 1");
}
