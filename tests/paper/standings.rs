//! What a referee is told of the paper.

use super::{LEMMAS, THEOREMS, field};
use crate::support::{Folder, read};
use serde_json::Value;
use std::collections::BTreeSet;
use std::sync::LazyLock;

static ALL: LazyLock<Value> =
    LazyLock::new(|| Folder::with(&[]).run_line("all --json").exits(0).json());

fn list(name: &str) -> &'static [Value] {
    ALL[name].as_array().unwrap()
}

fn names_where(key: &str, value: &str) -> Vec<&'static str> {
    list("statements")
        .iter()
        .filter(|entry| entry[key] == value)
        .map(|entry| field(entry, "name"))
        .collect()
}

#[test]
fn every_theorem_and_lemma_has_its_standing() {
    let named = |kind: &'static str, numbers: &'static str| {
        numbers.split(' ').map(move |n| format!("{kind} {n}"))
    };
    let names: Vec<&str> = list("statements")
        .iter()
        .map(|entry| field(entry, "name"))
        .collect();
    assert_eq!(
        names,
        named("Theorem", THEOREMS)
            .chain(named("Lemma", LEMMAS))
            .collect::<Vec<_>>()
    );
    let repaired = named("Theorem", "3.3 3.5 4.3 4.10").chain(named("Lemma", "3.2 4.14"));
    assert_eq!(
        names_where("standing", "repaired"),
        repaired.collect::<Vec<_>>()
    );
    assert_eq!(
        names_where("standing", "false"),
        ["Theorem 3.7", "Lemma 2.7"]
    );
    assert_eq!(names_where("standing", "holds").len(), 20);
    let checked =
        named("Theorem", "3.1 3.3 3.5 3.7 4.1 4.2 4.3 4.6 4.10").chain(named("Lemma", "2.7"));
    assert_eq!(names_where("basis", "checked"), checked.collect::<Vec<_>>());
}

#[test]
fn each_refuted_claim_belongs_to_just_one_finding() {
    let refuted = list("claims")
        .iter()
        .filter(|claim| claim["verdict"] == "refuted");
    assert_eq!(refuted.clone().count(), 39);
    for claim in refuted {
        let has_it =
            |finding: &&Value| finding["claims"].as_array().unwrap().contains(&claim["id"]);
        assert_eq!(
            list("findings").iter().filter(has_it).count(),
            1,
            "{}",
            claim["id"]
        );
    }
}

#[test]
fn the_first_screen_is_short_and_calls_no_true_theorem_refuted() {
    let screen = Folder::with(&[]).run_line("all").exits(0).stdout;
    assert!(
        screen.lines().count() <= 80 && screen.lines().all(|line| line.chars().count() <= 120),
        "{screen}"
    );
    for words in [
        "wireless",
        "unit speed",
        "Theorems: 10 true",
        "3.37387 (false)",
        "2.9103 to 3.113",
        "records/",
    ] {
        assert!(screen.contains(words), "{words}: {screen}");
    }
    for theorem in list("statements")
        .iter()
        .filter(|entry| entry["lemma"] == false)
    {
        let row = screen
            .lines()
            .find(|line| line.starts_with(&format!("  {} ", field(theorem, "name"))))
            .unwrap();
        assert!(
            ["says", "standing", "basis", "why"]
                .iter()
                .all(|key| row.contains(field(theorem, key))),
            "{row}"
        );
        assert!(!row.contains("refuted"), "{row}");
    }
}

#[test]
fn the_readme_leads_with_the_table_that_the_program_prints() {
    let markdown = Folder::with(&[])
        .run_line("all --format markdown")
        .exits(0)
        .stdout;
    let table: Vec<&str> = markdown
        .lines()
        .take_while(|line| !line.is_empty())
        .collect();
    assert_eq!(table.len(), 13);
    let readme = read("README.md");
    let first: Vec<&str> = readme
        .lines()
        .skip_while(|line| !line.starts_with('|'))
        .take(table.len())
        .collect();
    assert_eq!(first, table);
}

fn in_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_screen_the_report_and_the_readme_open_with_the_answer() {
    let folder = Folder::with(&[]);
    let screen = folder.run_line("all").exits(0).stdout;
    let answer = screen.split("\n\n").nth(1).unwrap();
    assert!(
        answer.starts_with("Theorem 3.7 is false") && answer.lines().count() <= 3,
        "{answer}"
    );
    folder.run_line("report --out page.html").exits(0);
    let page = folder.read("page.html");
    assert!(
        page.split("</header>")
            .next()
            .unwrap()
            .contains(&in_one_line(answer))
    );
    assert!(
        in_one_line(&read("README.md").replace("**", ""))[..800].contains(&in_one_line(answer))
    );
}

#[test]
fn the_figures_of_the_answer_are_those_of_its_claims() {
    let literature: toml::Table = read("proofs/published/bounds.toml").parse().unwrap();
    let answer = &literature["answer"];
    let finding = list("findings")
        .iter()
        .find(|finding| finding["fault"] == "statement")
        .unwrap();
    for id in ["refuted", "proved"]
        .iter()
        .flat_map(|verdict| answer[verdict].as_array().unwrap())
    {
        let claim = list("claims")
            .iter()
            .find(|claim| claim["id"].as_str() == id.as_str())
            .unwrap();
        let figure = field(claim, "statement").rsplit(' ').next().unwrap();
        for words in [answer["says"].as_str().unwrap(), field(finding, "says")] {
            assert!(
                words
                    .split(' ')
                    .any(|word| word.trim_end_matches(['.', ',']) == figure),
                "{figure}: {words}"
            );
        }
    }
}

#[test]
fn the_chart_gives_the_bounds_of_the_first_screen() {
    let folder = Folder::with(&[]);
    folder.run_line("plot --bounds --out chart.svg").exits(0);
    let chart = folder.read("chart.svg");
    let ends = chart
        .split("Ours: at ")
        .skip(1)
        .map(|rest| rest.split([' ', '<']).nth(1).unwrap());
    let drawn: BTreeSet<&str> = ends.map(|end| end.trim_end_matches(['.', ','])).collect();
    let screen = folder.run_line("all").stdout;
    let rows = screen
        .lines()
        .skip_while(|line| !line.starts_with("  Servants"))
        .skip(1)
        .take(4);
    assert_eq!(
        drawn,
        rows.flat_map(|row| row.rsplit("  ").next().unwrap().split(" to "))
            .collect()
    );
    assert!(drawn.len() == 8 && chart.contains("at most 3.37387, which is false"));
}

#[test]
fn theorem_3_7_is_false_only_by_its_claim() {
    let standing = |bound: &str| {
        let folder = Folder::with(&[]);
        for stem in [
            "theorem-3-7",
            "theorem-3-7-first-crossing",
            "theorem-3-7-refuted",
        ] {
            folder.write(
                &format!("{stem}.toml"),
                read(&format!("proofs/{stem}.toml")).replace("optimum(3) <= 3.37387", bound),
            );
        }
        let statements = folder.run_line("check . --json").json()["statements"].clone();
        [&statements[0]["standing"], &statements[0]["basis"]].map(Value::clone)
    };
    assert_eq!(standing("optimum(3) <= 3.2"), ["false", "checked"]);
    assert_eq!(standing("optimum(3) <= 3.6")[0], "undecided");
}

#[test]
fn editing_a_claim_changes_the_standing() {
    let standing = |printed: &str, repaired: &str| {
        let edited = |stem: &str, bound: &str| {
            read(&format!("proofs/{stem}.toml")).replace("<= 3.8327\"", bound)
        };
        let folder = Folder::with(&[
            ("theorem-3-3.toml", &edited("theorem-3-3", printed)),
            (
                "theorem-3-3-repaired.toml",
                &edited("theorem-3-3-repaired", repaired),
            ),
        ]);
        folder
            .run_line("check theorem-3-3.toml theorem-3-3-repaired.toml --json")
            .json()["statements"][0]["standing"]
            .clone()
    };
    assert_eq!(standing("<= 3.8327\"", "<= 3.8327\""), "repaired");
    assert_eq!(standing("<= 3.8328\"", "<= 3.8327\""), "holds");
    assert_eq!(standing("<= 3.8327\"", "<= 3.8325\""), "unproved");
}

#[test]
fn a_part_of_the_paper_has_the_standings_of_the_whole() {
    let folder = Folder::with(&[]);
    let statements = folder
        .run_line("all theorem-3-3/bound --json")
        .exits(0)
        .json()["statements"]
        .clone();
    assert_eq!(statements.as_array().unwrap(), &list("statements")[2..3]);
    assert_eq!(folder.names("proofs"), ["theorem-3-3.cert.json"]);
    folder
        .run_line("report theorem-3-3 --out page.html")
        .exits(0)
        .says("1 true (1 of them repaired)");
}

#[test]
fn running_out_of_time_says_nothing_against_the_paper() {
    let screen = Folder::with(&[])
        .run_line("all --time-limit 0")
        .exits(3)
        .says("Theorems: 11 undecided")
        .stdout;
    assert!(
        screen.lines().count() <= 80 && !screen.contains("false"),
        "{screen}"
    );
}

/// The table gives the best bounds of `records/`.
#[test]
fn the_readme_gives_the_bounds_of_the_records() {
    let names = crate::support::names_in(&crate::support::repository("records"));
    let claims: String = names
        .iter()
        .filter(|name| name.ends_with(".toml"))
        .map(|name| read(&format!("records/{name}")))
        .collect();
    let readme = read("README.md");
    let rows = readme
        .lines()
        .skip_while(|line| !line.starts_with("| Servants"))
        .skip(2)
        .take_while(|line| !line.is_empty());
    assert_eq!(rows.clone().count(), 8);
    for (servants, row) in (1..).zip(rows) {
        let (lower, upper) = row
            .split('|')
            .nth(3)
            .unwrap()
            .trim()
            .split_once(" to ")
            .unwrap();
        assert!(
            claims.contains(&format!("\"optimum({servants}) >= {lower}\"")),
            "{row}"
        );
        assert!(
            claims.contains(&format!("\"optimum({servants}) <= {upper}\"")),
            "{row}"
        );
    }
}

#[test]
fn every_record_has_a_certificate_that_says_it_is_proved() {
    let names = crate::support::names_in(&crate::support::repository("records"));
    let stems: Vec<&str> = names
        .iter()
        .filter_map(|name| name.strip_suffix(".toml"))
        .collect();
    assert!(stems.len() >= 3);
    for stem in stems {
        let certificate: Value =
            serde_json::from_str(&read(&format!("records/{stem}.cert.json"))).unwrap();
        let lines: Vec<&str> = certificate["statement"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(Value::as_str)
            .collect();
        assert_eq!(
            lines.join("\n").trim_end(),
            read(&format!("records/{stem}.toml")).trim_end()
        );
        assert!(
            certificate["verdicts"]
                .as_object()
                .unwrap()
                .values()
                .all(|verdict| verdict == "proved"),
            "{stem}"
        );
    }
}
