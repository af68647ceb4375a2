//! The paper's claim files: their results stay as recorded, and nothing in the paper is left out.

mod figures;
mod standings;

use crate::support::{read, repository, run_in};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

const THEOREMS: &str = "2.6 3.1 3.3 3.5 3.7 3.8 4.1 4.2 4.3 4.6 4.10";
const LEMMAS: &str = "2.2 2.3 2.4 2.7 3.2 3.4 3.6 3.9 4.4 4.5 4.7 4.8 4.9 4.11 4.12 4.13 4.14";

/// The paper's 84 distinct decimals without their signs, apart from its parameters and the exact
/// 1.5.
const PRINTED: &str = "
    4.8264 4.81854 4.3896 3.8327 3.3738 3.6307 3.2017 4.8185 4.826445 4.128314 3.779248 1.14193 0.213934 1.00729
    0.925793 4.82645 3.6174 3.82354 2.82423 1.6361 3.2062 0.9931 2.62481 0.191866 0.11727 3.50549 0.949847 2.48613
    0.818501 0.312715 3.10066 3.32114 3.37882 3.17984 3.36045 1.26738 2.2949 2.23643 0.97558 0.278372 0.219643
    0.579313 2.59354 2.57931 1.54793 0.710111 1.5348 0.704089 2.34029 2.84758 0.00495 3.37387 1.29041 1.04877
    3.18073 3.35358 2.89288 1.27764 2.29839 0.978782 2.25053 0.261795 0.204905 0.565563 2.32641 2.56556 0.705254
    1.53797 1.54604 0.708955 0.706399 1.53762 1.5407 0.707814 1.7815 2.3154 1.0217 5.2511 0.7815 1.2319 2.4564
    1.5093 4.7556 4.6010";

const SNAPSHOT: &str = "tests/paper/results.tsv";
const RECORD: &str = "RECORD_RESULTS";

/// The stems of all bundled claim files.
fn stems() -> BTreeSet<String> {
    let names = fs::read_dir(repository("proofs"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    names
        .filter_map(|name| Some(name.to_str()?.strip_suffix(".toml")?.to_owned()))
        .collect()
}

fn run_for_json(arguments: &[String]) -> Value {
    let arguments: Vec<&str> = arguments
        .iter()
        .map(String::as_str)
        .chain(["--json"])
        .collect();
    run_in(&repository(""), &arguments, &[]).json()
}

/// Every claim about the paper, decided once for all tests. Of our own bounds, only those that they
/// rely on.
static CLAIMS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let out = tempfile::tempdir().unwrap();
    let mut arguments = vec![
        "check".into(),
        "--out".into(),
        out.path().display().to_string(),
    ];
    let is_of_paper = |stem: &String| {
        [
            "theorem-", "lemma-", "section-", "upper-1", "upper-3", "lower-3",
        ]
        .iter()
        .any(|kind| stem.starts_with(kind))
    };
    arguments.extend(
        stems()
            .into_iter()
            .filter(is_of_paper)
            .map(|stem| format!("proofs/{stem}.toml")),
    );
    let document = run_for_json(&arguments);
    assert_eq!(document["errors"], Value::Array(Vec::new()));
    document["claims"].as_array().unwrap().clone()
});

/// A text field, or nothing where it is absent.
fn field<'a>(object: &'a Value, name: &str) -> &'a str {
    object[name].as_str().unwrap_or_default()
}

fn claim(id: &str) -> &'static Value {
    CLAIMS
        .iter()
        .find(|claim| claim["id"] == id)
        .unwrap_or_else(|| panic!("there is no claim {id}"))
}

/// The id, verdict, rounding, ends and statement. Prose is left out, so that it can be reworded.
fn snapshot_line(claim: &Value) -> String {
    let end = |name| {
        field(claim, name)
            .parse::<f64>()
            .map_or_else(|_| String::new(), |end| format!("{end:.12}"))
    };
    let statement = if claim["verdict"] == "argued" {
        "(prose)"
    } else {
        field(claim, "statement")
    };
    let [id, verdict, rounding] = ["id", "verdict", "rounding"].map(|name| field(claim, name));
    [id, verdict, rounding, &end("lo"), &end("hi"), statement].join("\t")
}

/// Ends may move within the twelve digits that are asked for.
fn lines_agree(recorded: &str, found: &str) -> bool {
    let cells_agree = |(a, b): (&str, &str)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => (a - b).abs() <= 3e-12 * a.abs().max(1.0),
        _ => a == b,
    };
    recorded.split('\t').count() == found.split('\t').count()
        && recorded.split('\t').zip(found.split('\t')).all(cells_agree)
}

#[test]
fn every_verdict_and_enclosure_is_as_recorded() {
    let found: Vec<String> = CLAIMS.iter().map(snapshot_line).collect();
    if std::env::var_os(RECORD).is_some() {
        fs::write(repository(SNAPSHOT), found.join("\n") + "\n").unwrap();
    }
    let recorded = read(SNAPSHOT);
    let lost = recorded
        .lines()
        .filter(|old| !found.iter().any(|new| lines_agree(old, new)));
    let gained = found
        .iter()
        .filter(|new| !recorded.lines().any(|old| lines_agree(old, new)));
    let changes: String = lost
        .map(|old| format!("- {old}\n"))
        .chain(gained.map(|new| format!("+ {new}\n")))
        .collect();
    assert!(
        changes.is_empty(),
        "{changes}If these are meant, run `{RECORD}=1 cargo test paper::`."
    );
}

#[test]
fn no_claim_is_undecided() {
    for claim in CLAIMS.iter() {
        assert_ne!(claim["verdict"], "undecided", "{claim}");
    }
}

#[test]
fn every_theorem_has_a_file_with_a_decided_headline() {
    for number in THEOREMS.split(' ') {
        let headline = claim(&format!("theorem-{}/bound", number.replace('.', "-")));
        assert!(names(headline, "Theorem", number), "{headline}");
        assert!(
            ["proved", "refuted"].contains(&field(headline, "verdict")),
            "{headline}"
        );
    }
}

fn names(claim: &Value, kind: &str, number: &str) -> bool {
    let words: Vec<&str> = field(claim, "source").split([' ', ',', ';']).collect();
    words.windows(2).any(|pair| pair == [kind, number])
}

#[test]
fn every_lemma_is_the_source_of_a_claim() {
    for number in LEMMAS.split(' ') {
        assert!(
            CLAIMS.iter().any(|claim| names(claim, "Lemma", number)),
            "Lemma {number}"
        );
    }
}

#[test]
fn every_printed_decimal_is_compared_with_its_definition() {
    let printed: BTreeSet<&str> = PRINTED.split_whitespace().collect();
    assert_eq!(printed.len(), 84);
    let judged = CLAIMS.iter().filter(|claim| claim["rounding"].is_string());
    let compared = judged.filter_map(|claim| field(claim, "statement").split_once(" ~ "));
    let compared: BTreeSet<&str> = compared
        .map(|(_, decimal)| decimal.trim_start_matches('-'))
        .collect();
    assert_eq!(
        printed.difference(&compared).collect::<Vec<_>>(),
        Vec::<&&str>::new()
    );
}

/// Whether a page exists, and has the heading that follows `#`, if any.
fn is_in_docs(link: &str) -> bool {
    let (page, anchor) = link.split_once('#').unwrap_or((link, ""));
    let anchor_of = |heading: &str| {
        heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-")
    };
    fs::read_to_string(repository(page)).is_ok_and(|text| {
        anchor.is_empty()
            || text
                .lines()
                .any(|line| line.starts_with('#') && anchor_of(line) == anchor)
    })
}

#[test]
fn whatever_a_claim_rests_on_exists_and_stands() {
    for user in CLAIMS.iter() {
        for support in user["rests_on"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| name.as_str().unwrap())
        {
            if support.starts_with("docs/") {
                assert!(is_in_docs(support), "{} rests on {support}", user["id"]);
            } else {
                assert!(
                    ["proved", "argued"].contains(&field(claim(support), "verdict")),
                    "{user}"
                );
            }
        }
    }
}

/// This covers our own bounds too, without deciding them.
#[test]
fn every_bundled_file_rests_only_on_claims_that_exist() {
    let claims_of = |stem: &str| {
        read(&format!("proofs/{stem}.toml"))
            .parse::<toml::Table>()
            .unwrap()["claims"]
            .clone()
    };
    for stem in stems() {
        let claims = claims_of(&stem);
        let lists = claims
            .as_table()
            .unwrap()
            .values()
            .filter_map(|claim| claim.get("rests_on")?.as_array());
        for support in lists.flatten().map(|name| name.as_str().unwrap()) {
            let (file, key) = support.split_once('/').unwrap_or((&stem, support));
            let exists = if file == "docs" {
                is_in_docs(support)
            } else {
                claims_of(file).get(key).is_some()
            };
            assert!(exists, "{stem} rests on {support}");
        }
    }
}

#[test]
fn no_argument_is_circular() {
    let mut grounded: BTreeSet<&str> = BTreeSet::new();
    let mut waiting: Vec<&Value> = CLAIMS.iter().collect();
    while !waiting.is_empty() {
        let is_grounded = |name: &Value| {
            name.as_str()
                .is_some_and(|n| n.starts_with("docs/") || grounded.contains(n))
        };
        let (ready, rest): (Vec<&Value>, Vec<&Value>) = waiting.iter().partition(|claim| {
            claim["rests_on"]
                .as_array()
                .unwrap()
                .iter()
                .all(is_grounded)
        });
        assert!(
            !ready.is_empty(),
            "{:?}",
            rest.iter()
                .map(|claim| field(claim, "id"))
                .collect::<Vec<_>>()
        );
        grounded.extend(ready.iter().map(|claim| field(claim, "id")));
        waiting = rest;
    }
}

#[test]
fn the_errata_name_every_refuted_claim_and_only_claims_that_exist() {
    let errata = read("docs/errata.md");
    let words = errata.split(|c: char| c.is_whitespace() || c == '`');
    let stems = stems();
    let named: BTreeSet<&str> = words
        .filter(|word| {
            word.split_once('/')
                .is_some_and(|(stem, _)| stems.contains(stem))
        })
        .collect();
    let all: BTreeSet<&str> = CLAIMS.iter().map(|claim| field(claim, "id")).collect();
    assert_eq!(
        named.difference(&all).collect::<Vec<_>>(),
        Vec::<&&str>::new()
    );
    let refuted = all.iter().filter(|id| claim(id)["verdict"] == "refuted");
    assert_eq!(
        refuted
            .filter(|id| !named.contains(*id))
            .collect::<Vec<_>>(),
        Vec::<&&str>::new()
    );
}
