//! Files that version 0.1.0 read and wrote. They open, whole, in every later version: never edit
//! them.

use crate::support::{Folder, names_in, read, repository};
use serde_json::Value;

fn samples() -> Folder {
    copy_of("tests/cases/released-0.1.0")
}

fn copy_of(samples: &str) -> Folder {
    let folder = Folder::with(&[]);
    names_in(&repository(samples))
        .iter()
        .for_each(|name| folder.write(name, read(&format!("{samples}/{name}"))));
    folder
}

/// What is written in the claim file, and the verdict.
fn claims_of(document: &Value) -> Vec<[Value; 6]> {
    let fields = ["id", "statement", "source", "note", "argument", "verdict"];
    document["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| fields.map(|field| claim[field].clone()))
        .collect()
}

#[test]
fn certificates_and_claim_files_give_what_they_gave() {
    let folder = samples();
    let released = claims_of(&serde_json::from_str(&folder.read("baseline.json")).unwrap());
    assert!(released.len() == 15 && released.iter().all(|[.., verdict]| verdict != "undecided"));
    assert_eq!(
        claims_of(&folder.run_line("verify . --json").exits(0).json()),
        released
    );
    assert_eq!(
        claims_of(
            &folder
                .run_line("check every-rule.toml polygon.toml --json")
                .exits(1)
                .json()
        ),
        released
    );
}

#[test]
fn receipts_merge_and_resume() {
    let folder = samples();
    folder
        .run_line("merge polygon.cert.json")
        .exits(0)
        .says("polygon/bound  exhausted");
    let (receipt, finished) = (
        "polygon.shard-2-of-2.json",
        folder.read("polygon.shard-2-of-2.json"),
    );
    folder.write(
        receipt,
        finished.replace("\"exhausted\": 4604", "\"exhausted\": 4000"),
    );
    folder.run_line("merge polygon.cert.json").exits(3);
    folder
        .run_line("verify polygon.cert.json --shard 2/2")
        .exits(0);
    folder.run_line("merge polygon.cert.json").exits(0);
}

#[test]
fn certificates_are_still_current_and_the_baseline_still_holds() {
    // Two of the claims are refuted, which is exit 1.
    let document = samples()
        .run_line("check . --locked --baseline baseline.json --json")
        .exits(1)
        .json();
    assert_eq!(
        [&document["errors"], &document["changes"]],
        [&Value::Array(Vec::new()); 2]
    );
    assert_eq!(claims_of(&document).len(), 15);
}

#[test]
fn a_tree_with_branches_verifies_and_its_receipts_merge() {
    let folder = copy_of("tests/cases/released-0.1.0-insertion");
    folder
        .run_line("check insertion-4-3.toml --locked")
        .exits(0);
    folder
        .run_line("verify insertion-4-3.cert.json")
        .exits(0)
        .says("1 proved");
    folder
        .run_line("merge insertion-4-3.cert.json")
        .exits(0)
        .says("exhausted");
    let receipt = "insertion-4-3.shard-2-of-2.json";
    folder.write(
        receipt,
        folder
            .read(receipt)
            .replace("\"exhausted\": 226", "\"exhausted\": 200"),
    );
    folder.run_line("merge insertion-4-3.cert.json").exits(3);
    folder
        .run_line("verify insertion-4-3.cert.json --shard 2/2")
        .exits(0);
    folder.run_line("merge insertion-4-3.cert.json").exits(0);
}

#[test]
fn an_unfinished_search_keeps_its_work() {
    let folder = copy_of("tests/cases/released-0.1.0-insertion");
    let search = "lower-bound --servants 3 --at-least 3.37";
    folder
        .run_line(&format!("{search} --time-limit 0"))
        .exits(3)
        .says("goes on from");
    let saved: Value =
        serde_json::from_str(&folder.read("insertion-3-3.37.progress.json")).unwrap();
    assert!(saved["open"]["plan"].as_str().unwrap().len() > 2000);
    folder
        .run_line(&format!("{search} --time-limit 600"))
        .exits(0)
        .says("proved: optimum(3) >= 3.37");
}
