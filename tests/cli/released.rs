//! Files that version 0.1.0 read and wrote. They open, whole, in every later version: never edit them.

use crate::support::{Folder, names_in, read, repository};
use serde_json::Value;

const SAMPLES: &str = "tests/cases/released-0.1.0";

fn samples() -> Folder {
    let folder = Folder::with(&[]);
    names_in(&repository(SAMPLES)).iter().for_each(|name| folder.write(name, read(&format!("{SAMPLES}/{name}"))));
    folder
}

/// What is written in the claim file, and the verdict.
fn claims_of(document: &Value) -> Vec<[Value; 6]> {
    let fields = ["id", "statement", "source", "note", "argument", "verdict"];
    document["claims"].as_array().unwrap().iter().map(|claim| fields.map(|field| claim[field].clone())).collect()
}

#[test]
fn certificates_and_claim_files_give_what_they_gave() {
    let folder = samples();
    let released = claims_of(&serde_json::from_str(&folder.read("baseline.json")).unwrap());
    assert!(released.len() == 15 && released.iter().all(|[.., verdict]| verdict != "undecided"));
    assert_eq!(claims_of(&folder.run_line("verify . --json").exits(0).json()), released);
    assert_eq!(claims_of(&folder.run_line("check every-rule.toml polygon.toml --json").exits(1).json()), released);
}

#[test]
fn receipts_merge_and_resume() {
    let folder = samples();
    folder.run_line("merge polygon.cert.json").exits(0).says("polygon/bound  exhausted");
    let (receipt, finished) = ("polygon.shard-2-of-2.json", folder.read("polygon.shard-2-of-2.json"));
    folder.write(receipt, finished.replace("\"exhausted\": 4604", "\"exhausted\": 4000"));
    folder.run_line("merge polygon.cert.json").exits(3);
    folder.run_line("verify polygon.cert.json --shard 2/2").exits(0);
    folder.run_line("merge polygon.cert.json").exits(0);
}

#[test]
fn certificates_are_still_current_and_the_baseline_still_holds() {
    // Two of the claims are refuted, which is exit 1.
    let document = samples().run_line("check . --locked --baseline baseline.json --json").exits(1).json();
    assert_eq!([&document["errors"], &document["changes"]], [&Value::Array(Vec::new()); 2]);
    assert_eq!(claims_of(&document).len(), 15);
}
