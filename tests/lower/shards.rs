//! `certify verify --shard` and `certify merge`.

use crate::support::{Folder, read};
use serde_json::Value;

/// Large enough to have cases left after the split.
const CLAIMS: &str = "[claims]\nbound = { that = \"optimum(2) >= 3.721\", by = \"polygon(18)\" }\nother = \"pi > 3\"";

/// Holds `a.cert.json`, and the receipts of these shards.
fn folder_with_shards(shards: &[&str]) -> Folder {
    let folder = Folder::with(&[("a.toml", CLAIMS)]);
    folder.run_line("check a.toml").exits(0);
    for shard in shards {
        folder
            .run(&["verify", "a.cert.json", "--shard", shard])
            .exits(0);
    }
    folder
}

fn count(folder: &Folder, receipt: &str, field: &str) -> u64 {
    serde_json::from_str::<Value>(&folder.read(receipt)).unwrap()["searches"]["bound"][field]
        .as_u64()
        .unwrap()
}

fn set_count(folder: &Folder, receipt: &str, field: &str, count: u64) {
    let mut document: Value = serde_json::from_str(&folder.read(receipt)).unwrap();
    document["searches"]["bound"][field] = count.into();
    folder.write(receipt, document.to_string());
}

#[test]
fn all_shards_merge_and_say_what_is_trusted() {
    let folder = folder_with_shards(&["1/3", "3/3"]);
    folder
        .run_line("merge a.cert.json")
        .exits(3)
        .says("shard 2/3 is missing");
    folder
        .run_line("verify a.cert.json --shard 2/3 --out elsewhere")
        .exits(0);
    for words in ["a/bound  exhausted", "a/other  proved", "Taken on trust"] {
        folder
            .run_line("merge a.cert.json . elsewhere")
            .exits(0)
            .says(words);
    }
    folder.run_line("verify a.cert.json --shard 1/1").exits(0);
    let parts = [
        "a.shard-1-of-3.json",
        "elsewhere/a.shard-2-of-3.json",
        "a.shard-3-of-3.json",
    ];
    let cases: u64 = parts
        .iter()
        .map(|receipt| count(&folder, receipt, "exhausted"))
        .sum();
    assert!(cases >= 4096 && cases == count(&folder, "a.shard-1-of-1.json", "cases"));
}

#[test]
fn receipts_that_do_not_fit_are_rejected() {
    let folder = folder_with_shards(&["1/2", "2/2"]);
    let (second, genuine) = ("a.shard-2-of-2.json", folder.read("a.shard-2-of-2.json"));
    folder
        .run_line("merge a.cert.json a.shard-1-of-2.json a.shard-1-of-2.json")
        .exits(1)
        .says("repeated");
    let edits = [
        ("3.721", "3.72", 1, "another claim file"),
        (
            "\"search_version\": 1",
            "\"search_version\": 2",
            1,
            "another version of the search",
        ),
        ("\"count\": 2", "\"count\": 3", 1, "one of 2"),
        ("\"index\": 2", "\"index\": 0", 1, "no shard 0/2"),
        ("\"cases\": ", "\"cases\": 1", 1, "do not fit"),
        ("\"exhausted\": ", "\"exhausted\": 1", 1, "do not fit"),
        ("\"bound\": {", "\"other\": {", 3, "unfinished"),
        ("\"format\": 1", "\"format\": 7", 2, "format 7"),
        (
            "\"bound\": {",
            r#""bound": {"cases": 0, "exhausted": 0}, "\u0062ound": {"#,
            2,
            "duplicate field `bound`",
        ),
        ("}", "", 2, "not a shard's receipt"),
    ];
    for (old, new, code, words) in edits {
        folder.write(second, genuine.replace(old, new));
        folder.run_line("merge a.cert.json").exits(code).says(words);
    }
    // Nor is another claim file's receipt resumed or replaced.
    let foreign = genuine.replace("3.721", "3.72");
    folder.write(second, &foreign);
    folder
        .run_line("verify a.cert.json --shard 2/2")
        .exits(1)
        .says("another claim file");
    assert_eq!(folder.read(second), foreign);
}

#[test]
fn a_shard_goes_on_from_its_receipt() {
    let folder = folder_with_shards(&["1/1"]);
    let (receipt, finished) = ("a.shard-1-of-1.json", folder.read("a.shard-1-of-1.json"));
    set_count(&folder, receipt, "exhausted", 1000);
    folder
        .run_line("merge a.cert.json")
        .exits(3)
        .says("unfinished: 1000 of");
    folder
        .run_line("verify a.cert.json --shard 1/1 --time-limit 0")
        .exits(3)
        .says("--time-limit");
    assert_eq!(count(&folder, receipt, "exhausted"), 1000);
    folder.run_line("verify a.cert.json --shard 1/1").exits(0);
    assert_eq!(folder.read(receipt), finished);
    // With nothing left to search, no time is needed.
    folder
        .run_line("verify a.cert.json --shard 1/1 --time-limit 0")
        .exits(0);
}

#[test]
fn a_false_certificate_fails_in_a_shard_and_never_merges() {
    let folder = folder_with_shards(&[]);
    folder.write(
        "a.cert.json",
        folder.read("a.cert.json").replace("3.721", "3.722"),
    );
    let shard = |index: u32| {
        folder
            .run_line(&format!("verify a.cert.json --shard {index}/4"))
            .code
    };
    assert!([1, 2, 3, 4].map(shard).contains(&1));
    folder
        .run_line("merge a.cert.json")
        .exits(3)
        .says("unfinished");
}

#[test]
fn a_deferred_bound_is_undecided_until_it_is_verified() {
    let folder = folder_with_shards(&[]);
    folder
        .run_line("lower-bound --servants 1 --polygon 12 --defer --out .")
        .exits(3)
        .says("not proved: optimum(1) >= 4.64666");
    assert!(folder.read("polygon-1-12.cert.json").contains("undecided"));
    folder
        .run_line("merge polygon-1-12.cert.json")
        .exits(3)
        .says("every shard is missing");
    folder
        .run_line("verify polygon-1-12.cert.json")
        .exits(0)
        .says("1 proved");
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = folder_with_shards(&[]);
    for shard in ["0/2", "3/2", "2", "1/10001", "a/b"] {
        folder
            .run_line(&format!("verify a.cert.json --shard {shard}"))
            .exits(2)
            .says("expected I/N");
    }
    folder
        .run_line("verify a.cert.json a.cert.json --shard 1/2")
        .exits(2)
        .says("one certificate");
    folder.write("b.toml", "[claims]\nother = \"pi > 3\"");
    folder.run_line("check b.toml").exits(0);
    folder
        .run_line("verify b.cert.json --shard 1/2")
        .exits(2)
        .says("no shards");
}

/// Their searches are too long for a test, and a merge reads a certificate without searching.
#[test]
fn each_record_has_a_certificate_of_its_claim_file() {
    let folder = folder_with_shards(&[]);
    for servants in 1..=3 {
        let read = |suffix: &str| read(&format!("records/record-{servants}{suffix}"));
        let certificate: Value = serde_json::from_str(&read(".cert.json")).unwrap();
        assert_eq!(
            certificate["statement"],
            Value::from(read(".toml").lines().collect::<Vec<_>>())
        );
        folder.write("record.cert.json", read(".cert.json"));
        folder
            .run_line("merge record.cert.json")
            .exits(3)
            .says("every shard is missing");
    }
}

#[test]
fn a_receipt_of_another_release_is_as_good() {
    let folder = folder_with_shards(&["1/1"]);
    let receipt = folder.read("a.shard-1-of-1.json");
    assert!(receipt.contains(env!("CARGO_PKG_VERSION")));
    folder.write(
        "a.shard-1-of-1.json",
        receipt.replace(env!("CARGO_PKG_VERSION"), "9.9.9"),
    );
    folder
        .run_line("merge a.cert.json")
        .exits(0)
        .says("exhausted");
}

#[test]
fn a_verdict_that_no_search_gives_is_rejected() {
    let folder = folder_with_shards(&["1/1"]);
    folder.write(
        "a.cert.json",
        folder
            .read("a.cert.json")
            .replace("\"bound\": \"proved\"", "\"bound\": \"refuted\""),
    );
    for command in ["merge a.cert.json", "verify a.cert.json --shard 1/1"] {
        folder
            .run_line(command)
            .exits(1)
            .says("which no search can show");
    }
}
