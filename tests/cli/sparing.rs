//! The files that no command writes over.

use crate::support::{Folder, read};

const STRATEGY: &str = "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n[claims]\nbound = 'cost <= 5'";

#[test]
fn no_other_output_replaces_a_claim_file_or_a_certificate() {
    let folder = Folder::with(&[
        ("a.toml", STRATEGY),
        ("b.toml", STRATEGY),
        ("damaged.toml", "claims = ["),
    ]);
    folder.run_line("check a.toml").exits(0);
    folder.write("claims.txt", STRATEGY);
    folder.write("copy", folder.read("a.cert.json"));
    for victim in [
        "a.toml",
        "damaged.toml",
        "claims.txt",
        "a.cert.json",
        "copy",
    ] {
        let before = folder.read(victim);
        for command in ["report", "plot", "export-coq"] {
            folder
                .run(&[command, "--out", victim, "b.toml"])
                .exits(2)
                .says("would be replaced");
        }
        // With the output's name forgotten, `*.toml` may be one file.
        folder.run(&["report", "--out", victim]).exits(2);
        folder.run(&["plot", "--bounds", "--out", victim]).exits(2);
        assert_eq!(folder.read(victim), before);
    }
    for command in ["optimize b.toml", "explore --servants 1"] {
        folder
            .run_line(&format!("{command} --out a.cert.json"))
            .exits(2)
            .says("this is a certificate");
    }
    assert_eq!(folder.read("a.cert.json"), folder.read("copy"));
}

#[test]
fn an_earlier_output_is_replaced_though_it_quotes_a_claim_file() {
    let folder = Folder::with(&[("a.toml", STRATEGY)]);
    for command in ["report", "export-coq", "plot", "report"].repeat(2) {
        folder.run(&[command, "a.toml", "--out", "out"]).exits(0);
    }
}

#[test]
fn a_page_under_another_name_gets_a_warning() {
    let folder = Folder::with(&[("a.toml", STRATEGY)]);
    let document = folder
        .run_line("report a.toml --out r.pdf --json")
        .exits(0)
        .says("holds HTML")
        .json();
    assert_eq!(document["warnings"][0]["file"], "r.pdf");
    folder
        .run_line("report a.toml --out r.pdf --strict")
        .exits(2);
    folder
        .run_line("report a.toml --out r.HTM --strict")
        .exits(0);
    folder.write("paper.tex", "\\documentclass{article}");
    for command in ["report", "plot", "export-coq"] {
        folder
            .run(&[command, "a.toml", "--out", "paper.tex"])
            .exits(2)
            .says("would be replaced");
        folder.run(&[command, "a.toml", "--out", "r.txt"]).exits(0);
    }
    folder.run_line("report a.toml --out r.txt").exits(0);
    assert_eq!(folder.read("paper.tex"), "\\documentclass{article}");
}

#[test]
fn a_certificate_stays_with_the_claim_file_beside_it() {
    let folder = Folder::with(&[
        ("proofs/theorem-3-1.toml", STRATEGY),
        ("other/theorem-3-1.toml", "claims.c = '1 < 2'"),
    ]);
    folder.run_line("check proofs").exits(0);
    let own = folder.read("proofs/theorem-3-1.cert.json");
    folder.write("proofs/theorem-3-1.txt", "claims.c = '1 < 2'");
    for command in [
        "all",
        "all theorem-3-1",
        "check other --out proofs",
        "check proofs/theorem-3-1.txt",
    ] {
        folder
            .run_line(command)
            .exits(2)
            .says("belongs to proofs/theorem-3-1.toml")
            .says("replayed");
        assert_eq!(
            folder.read("proofs/theorem-3-1.cert.json"),
            own,
            "{command}"
        );
    }
    // Its own file may replace it after an edit, and so may a copy of that file.
    folder.write("proofs/theorem-3-1.toml", STRATEGY.replace("<= 5", "<= 6"));
    folder.run_line("check proofs/theorem-3-1.toml").exits(0);
    folder.write("proofs/theorem-3-1.toml", read("proofs/theorem-3-1.toml"));
    folder.run_line("all theorem-3-1").exits(0);
    assert!(
        folder
            .read("proofs/theorem-3-1.cert.json")
            .contains("4.81854")
    );
}

#[test]
fn a_search_does_not_lose_a_claim_file_that_its_author_wrote() {
    let folder = Folder::with(&[
        ("a.toml", STRATEGY),
        ("s.toml", &read("examples/search2.toml")),
    ]);
    for tolerance in ["0.01", "0.001"] {
        folder
            .run_line(&format!(
                "optimize s.toml --keep-paths --out a.toml --tolerance {tolerance}"
            ))
            .exits(0);
    }
    assert_eq!(folder.names(""), ["a.toml", "a.toml.old", "s.toml"]);
    assert_eq!(folder.read("a.toml.old"), STRATEGY);
    let edited = folder
        .read("a.toml")
        .replace("[let]\n", "[let]\nmine = \"42\"\n");
    folder.write("a.toml", &edited);
    folder
        .run_line("optimize s.toml --keep-paths --out a.toml")
        .exits(0)
        .says("a.toml.old2");
    assert_eq!(folder.read("a.toml.old2"), edited);

    let polygon = "lower-bound --servants 1 --polygon 6 --out run";
    folder.run_line(polygon).exits(0);
    folder.run_line(polygon).exits(0);
    let claims = format!("run/{}", folder.names("run").pop().unwrap());
    folder.write(&claims, STRATEGY);
    folder.run_line(polygon).exits(2).says("has other text");
    assert_eq!(folder.read(&claims), STRATEGY);
}
