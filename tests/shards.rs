//! `certify verify --shard` and `certify merge`.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use std::fs;
use tempfile::TempDir;

/// Large enough to have cases left after the split.
const CLAIMS: &str = "[claims]\nbound = { that = \"optimum(2) >= 3.721\", by = \"polygon(18)\" }\nother = \"pi > 3\"";

struct Folder(TempDir);

impl Folder {
    /// Holds `a.cert.json`, and the receipts of these shards.
    fn with(shards: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("a.toml", CLAIMS);
        folder.run("check a.toml", 0);
        shards.iter().for_each(|shard| drop(folder.run(&format!("verify a.cert.json --shard {shard}"), 0)));
        folder
    }

    /// Gives standard output and standard error.
    fn run(&self, arguments: &str, code: i32) -> String {
        let ran = cargo_bin_cmd!("certify").current_dir(&self.0).args(arguments.split(' ')).assert().code(code);
        String::from_utf8([&ran.get_output().stdout[..], &ran.get_output().stderr].concat()).unwrap()
    }

    fn expect(&self, arguments: &str, code: i32, words: &str) {
        let output = self.run(arguments, code);
        assert!(output.contains(words), "{arguments}: {output}");
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn count(&self, receipt: &str, field: &str) -> u64 {
        serde_json::from_str::<Value>(&self.read(receipt)).unwrap()["searches"]["bound"][field].as_u64().unwrap()
    }

    fn set_count(&self, receipt: &str, field: &str, count: u64) {
        let mut document: Value = serde_json::from_str(&self.read(receipt)).unwrap();
        document["searches"]["bound"][field] = count.into();
        self.write(receipt, &document.to_string());
    }
}

#[test]
fn all_shards_merge_and_say_what_is_trusted() {
    let folder = Folder::with(&["1/3", "3/3"]);
    folder.expect("merge a.cert.json", 3, "shard 2/3 is missing");
    folder.run("verify a.cert.json --shard 2/3 --out elsewhere", 0);
    for words in ["a/bound  exhausted", "a/other  proved", "Taken on trust"] {
        folder.expect("merge a.cert.json . elsewhere", 0, words);
    }
    folder.run("verify a.cert.json --shard 1/1", 0);
    let parts = ["a.shard-1-of-3.json", "elsewhere/a.shard-2-of-3.json", "a.shard-3-of-3.json"];
    let cases: u64 = parts.iter().map(|receipt| folder.count(receipt, "exhausted")).sum();
    assert!(cases >= 4096 && cases == folder.count("a.shard-1-of-1.json", "cases"));
}

#[test]
fn receipts_that_do_not_fit_are_rejected() {
    let folder = Folder::with(&["1/2", "2/2"]);
    let (second, genuine) = ("a.shard-2-of-2.json", folder.read("a.shard-2-of-2.json"));
    folder.expect("merge a.cert.json a.shard-1-of-2.json a.shard-1-of-2.json", 1, "repeated");
    let edits = [
        ("3.721", "3.72", 1, "another statement"),
        ("certify ", "certify 0", 1, "another version"),
        ("\"count\": 2", "\"count\": 3", 1, "one of 2"),
        ("\"index\": 2", "\"index\": 0", 1, "no shard 0/2"),
        ("\"cases\": ", "\"cases\": 1", 1, "do not fit"),
        ("\"exhausted\": ", "\"exhausted\": 1", 1, "do not fit"),
        ("\"bound\": {", "\"other\": {", 3, "unfinished"),
        ("\"format\": 1", "\"format\": 7", 2, "format 7"),
        ("}", "", 2, "not a shard's receipt"),
    ];
    for (old, new, code, words) in edits {
        folder.write(second, &genuine.replace(old, new));
        folder.expect("merge a.cert.json", code, words);
    }
    // Nor is another statement's receipt resumed or replaced.
    let foreign = genuine.replace("3.721", "3.72");
    folder.write(second, &foreign);
    folder.expect("verify a.cert.json --shard 2/2", 1, "another statement");
    assert_eq!(folder.read(second), foreign);
}

#[test]
fn a_shard_goes_on_from_its_receipt() {
    let folder = Folder::with(&["1/1"]);
    let (receipt, finished) = ("a.shard-1-of-1.json", folder.read("a.shard-1-of-1.json"));
    folder.set_count(receipt, "exhausted", 1000);
    folder.expect("merge a.cert.json", 3, "unfinished: 1000 of");
    folder.expect("verify a.cert.json --shard 1/1 --time-limit 0", 3, "--time-limit");
    assert_eq!(folder.count(receipt, "exhausted"), 1000);
    folder.run("verify a.cert.json --shard 1/1", 0);
    assert_eq!(folder.read(receipt), finished);
    // With nothing left to search, no time is needed.
    folder.run("verify a.cert.json --shard 1/1 --time-limit 0", 0);
}

#[test]
fn a_false_certificate_fails_in_a_shard_and_never_merges() {
    let folder = Folder::with(&[]);
    folder.write("a.cert.json", &folder.read("a.cert.json").replace("3.721", "3.722"));
    let shard = |index: u32| {
        let arguments = ["verify", "a.cert.json", "--shard", &format!("{index}/4")];
        cargo_bin_cmd!("certify").current_dir(&folder.0).args(arguments).output().unwrap().status.code()
    };
    assert!([1, 2, 3, 4].map(shard).contains(&Some(1)));
    folder.expect("merge a.cert.json", 3, "unfinished");
}

#[test]
fn a_deferred_bound_is_undecided_until_it_is_verified() {
    let folder = Folder::with(&[]);
    folder.expect("lower-bound --servants 1 --polygon 12 --defer --out .", 3, "not proved: optimum(1) >= 4.64666");
    assert!(folder.read("polygon-1-12.cert.json").contains("undecided"));
    folder.expect("merge polygon-1-12.cert.json", 3, "every shard is missing");
    folder.expect("verify polygon-1-12.cert.json", 0, "1 proved");
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = Folder::with(&[]);
    for shard in ["0/2", "3/2", "2", "1/10001", "a/b"] {
        folder.expect(&format!("verify a.cert.json --shard {shard}"), 2, "expected I/N");
    }
    folder.expect("verify a.cert.json a.cert.json --shard 1/2", 2, "one certificate");
    folder.write("b.toml", "[claims]\nother = \"pi > 3\"");
    folder.run("check b.toml", 0);
    folder.expect("verify b.cert.json --shard 1/2", 2, "no shards");
}

/// Their searches are too long for a test, and a merge reads a certificate without searching.
#[test]
fn each_record_has_a_certificate_of_its_claim_file() {
    let (folder, records) = (Folder::with(&[]), concat!(env!("CARGO_MANIFEST_DIR"), "/records"));
    for servants in 1..=3 {
        let read = |suffix: &str| fs::read_to_string(format!("{records}/record-{servants}{suffix}")).unwrap();
        let certificate: Value = serde_json::from_str(&read(".cert.json")).unwrap();
        assert_eq!(certificate["statement"], Value::from(read(".toml").lines().collect::<Vec<_>>()));
        folder.write("record.cert.json", &read(".cert.json"));
        folder.expect("merge record.cert.json", 3, "every shard is missing");
    }
}
