//! `check FOLDER`: which files count, what their claims are called, and where certificates go.

use crate::support::{Folder, Run};

const TRUE: &str = "[claims]\nc = '1 < 2'";
const FALSE: &str = "[claims]\nc = '2 < 1'";
const STRATEGY: &str = "[robots]\nqueen = ['go C(0)', 'ccw 2*pi']";

fn column(run: &Run, field: &str) -> Vec<String> {
    run.json()["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| claim[field].as_str().unwrap().into())
        .collect()
}

fn nested() -> Folder {
    Folder::with(&[
        ("s/x-10.toml", TRUE),
        ("s/x-2.TOML", TRUE),
        ("s/a/x-2.toml", TRUE),
        ("s/a/b.1/x-2.toml", FALSE),
    ])
}

#[test]
fn every_file_below_is_checked_under_the_folders_that_lead_to_it() {
    let folder = nested();
    let absolute = folder.path("s").display().to_string();
    for arguments in [
        &["s"][..],
        &["./s/"],
        &[&absolute],
        &["s", "s/a", "./s/x-10.toml", "s"],
    ] {
        let run = folder
            .run(&[&["check", "--json"], arguments].concat())
            .exits(1);
        assert_eq!(
            column(&run, "id"),
            ["x-2/c", "x-10/c", "a/x-2/c", "a/b.1/x-2/c"]
        );
        assert_eq!(
            column(&run, "verdict"),
            ["proved", "proved", "proved", "refuted"]
        );
    }
    folder
        .run_line("check s")
        .says("\nNot as expected: a/b.1/x-2/c\n");
    // A certificate does not depend on how its file was reached.
    let certificate = folder.read("s/a/b.1/x-2.cert.json");
    folder.run_line("check s/a/b.1/x-2.toml").exits(1);
    assert_eq!(folder.read("s/a/b.1/x-2.cert.json"), certificate);
}

#[test]
fn out_repeats_the_subfolders() {
    let folder = nested();
    let certificates = column(
        &folder.run_line("check s --out o --json").exits(1),
        "certificate",
    );
    assert_eq!(
        certificates,
        ["x-2", "x-10", "a/x-2", "a/b.1/x-2"].map(|name| format!("o/{name}.cert.json"))
    );
    folder.run_line("verify o/a/b.1").exits(0).says("refuted");
    assert_eq!(folder.names("s/a"), ["b.1", "x-2.toml"]);
    folder
        .run_line("check s --out o --locked")
        .says("up to date: 4 of 4");
}

#[test]
fn paths_that_would_share_ids_are_told_apart() {
    let folder = Folder::with(&[
        ("a/t/x.toml", TRUE),
        ("a/t/y.toml", TRUE),
        ("b/t/x.toml", TRUE),
        ("c/z.toml", TRUE),
    ]);
    let ids = |paths: &str| {
        column(
            &folder.run_line(&format!("check --json {paths}")).exits(0),
            "id",
        )
    };
    assert_eq!(
        ids("a/t b/t c --out o"),
        ["a/t/x/c", "a/t/y/c", "b/t/x/c", "z/c"]
    );
    assert_eq!(folder.names("o"), ["a", "b", "z.cert.json"]);
    assert_eq!(
        ids("a/t/x.toml a/t/y.toml b/t/x.toml"),
        ["a/t/x/c", "y/c", "b/t/x/c"]
    );
    folder
        .run_line("check a/t/x.toml b/t/x.toml --out flat")
        .exits(2)
        .says("would replace that of a/t/x.toml");
    folder.write("a/t.toml", "[claims]\n'x/c' = '1 < 2'");
    folder
        .run_line("check a")
        .exits(2)
        .says("has a claim `t/x/c` too");
}

#[test]
fn what_makes_no_claims_is_passed_over_and_named() {
    let folder = Folder::with(&[
        ("mine.toml", TRUE),
        ("Cargo.toml", "[package]\nname = 'x'"),
        ("site.toml", "title = 'A site'\nrobots = 'noindex'"),
        ("plan.toml", STRATEGY),
        ("notes.txt", FALSE),
        (".hidden.toml", FALSE),
        (".git/x.toml", FALSE),
        ("target/CACHEDIR.TAG", ""),
        ("target/package/x.toml", FALSE),
    ]);
    let run = folder
        .run_line("check . --json")
        .exits(0)
        .says("skipped ./plan.toml");
    assert_eq!(column(&run, "id"), ["mine/c"]);
    assert_eq!(
        run.json()["skipped"],
        serde_json::json!(["./Cargo.toml", "./plan.toml", "./site.toml"])
    );
    // What is asked for by name is never passed over.
    folder.run_line("check .git").exits(1);
    folder.run_line("check Cargo.toml").exits(2);
}

#[test]
fn a_damaged_claim_file_is_an_error_and_the_rest_are_decided() {
    for damaged in [
        "[claims]\nc = '2 < 1",
        "[claim]\nc = '2 < 1'",
        "[CLAIMS]",
        "[claims]",
        "[let]\nc = '2 < 1'",
        "\0\0",
    ] {
        let run = Folder::with(&[("a/bad.toml", damaged), ("good.toml", TRUE)])
            .run_line("check . --json")
            .exits(2);
        assert_eq!(
            (column(&run, "id"), &run.json()["errors"][0]["file"]),
            (vec!["good/c".into()], &"./a/bad.toml".into())
        );
    }
}

#[test]
fn a_folder_without_a_claim_file_is_bad_input() {
    let folder = Folder::with(&[("none/deep/Cargo.toml", "[package]"), ("some/a.toml", TRUE)]);
    folder
        .run_line("check none")
        .exits(2)
        .says("none: the folder has no claim file");
    folder
        .run_line("check some none")
        .exits(2)
        .says("a/c  proved");
}

#[test]
fn no_write_decides_and_leaves_no_trace() {
    let folder = Folder::with(&[("a.toml", TRUE), ("a.cert.json", "old"), ("b.toml", FALSE)]);
    let run = folder
        .run_line("check . --no-write --out o --json")
        .exits(1);
    assert_eq!(column(&run, "verdict"), ["proved", "refuted"]);
    assert!(run.json()["claims"][0].get("certificate").is_none());
    folder
        .run_line("check a.toml --no-write")
        .exits(0)
        .says("nothing was written");
    assert_eq!(
        (folder.names("").len(), &folder.read("a.cert.json")[..]),
        (3, "old")
    );
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_never_round_in_a_circle() {
    let folder = Folder::with(&[
        ("s/real/x.toml", TRUE),
        ("shared/y.toml", TRUE),
        ("outside.toml", FALSE),
    ]);
    let link =
        |target: &str, name: &str| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    for (target, name) in [
        ("real", "s/alias"),
        (".", "s/here"),
        ("..", "s/up"),
        ("..", "s/real/back"),
        ("../shared", "s/more"),
        ("../s", "shared/return"),
        ("self", "s/self"),
        ("real/x.toml", "s/z.toml"),
        ("/dev/zero", "s/endless.toml"),
    ] {
        link(target, name);
    }
    assert_eq!(
        column(&folder.run_line("check s --json").exits(0), "id"),
        ["z/c", "more/y/c", "real/x/c"]
    );
    link("absent", "s/dangling.toml");
    folder
        .run_line("check s")
        .exits(2)
        .says("dangling.toml: cannot read");
}

const CHECKED: &str = "[claims]\nc = '1 < 2'";

/// The files that the warnings name. `--strict` fails if and only if there are some.
#[track_caller]
fn warned_of(folder: &Folder, arguments: &str) -> Vec<String> {
    let document = folder
        .run_line(&format!("{arguments} --json"))
        .exits(0)
        .json();
    let warnings = document["warnings"].as_array().unwrap();
    folder
        .run_line(&format!("{arguments} --strict"))
        .exits(if warnings.is_empty() { 0 } else { 2 });
    warnings
        .iter()
        .map(|warning| warning["file"].as_str().unwrap().replace('\\', "/"))
        .collect()
}

#[test]
fn a_certificate_whose_claim_file_is_gone_is_a_warning() {
    for (out, place) in [
        ("", "s"),
        (" --out certs", "certs"),
        (" --out s/certs", "s/certs"),
    ] {
        let folder = Folder::with(&[
            ("s/a.toml", CHECKED),
            ("s/deep/b.toml", CHECKED),
            ("s/c.toml", CHECKED),
        ]);
        folder.run_line(&format!("check s{out}")).exits(0);
        let locked = format!("check s --locked{out}");
        assert!(warned_of(&folder, &locked).is_empty());
        std::fs::remove_file(folder.path("s/deep/b.toml")).unwrap();
        folder.write("s/c.toml", "# [claims]\n# c = '1 < 2'");
        assert_eq!(
            warned_of(&folder, &locked),
            ["c", "deep/b"].map(|stem| format!("{place}/{stem}.cert.json"))
        );
    }
}

#[test]
fn claims_without_their_header_are_a_warning() {
    let cargo = "[package]\nname = 'a'\n[dependencies]\nserde = '>= 1.0'\n[project]\n\
                 dependencies = ['numpy >= 1.2']\nneeds = 'numpy>=1.2'\n[build]\ncommand = 'make > log'";
    let folder = Folder::with(&[("s/a.toml", CHECKED), ("s/Cargo.toml", cargo)]);
    assert!(warned_of(&folder, "check s").is_empty());
    for text in [
        "c = '2 < 1'",
        "title = 'T'\nc = { that = 'So.', argued = 'Thus.' }",
        "[bounds]\nc = 'pi ~ 3.2'",
        "c = 'pi = 3'",
        "c = 'sin(x <= 1'",
        "[[theorems]]\nthat = '2 < 1'",
    ] {
        folder.write("s/b.toml", text);
        assert_eq!(
            warned_of(&folder, "check s --locked"),
            ["s/b.toml"],
            "{text}"
        );
    }
}
