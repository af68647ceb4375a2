//! `lower-bound` by insertion: searches, climbs, shards and interrupts.

use super::insertion::tree;
use crate::support::Folder;
use serde_json::Value;

#[test]
fn the_command_reaches_a_bound_with_the_same_bytes_on_any_number_of_threads() {
    let certificates = ["1", "3"].map(|threads| {
        let folder = Folder::with(&[]);
        let arguments = [
            "lower-bound",
            "--servants",
            "2",
            "--at-least",
            "3.78",
            "--json",
        ];
        let result = crate::support::run_in(
            &folder.path(""),
            &arguments,
            &[("RAYON_NUM_THREADS", threads)],
        )
        .exits(0)
        .json();
        assert_eq!([&result["lo"], &result["verdict"]], ["3.78", "proved"]);
        assert_eq!(
            folder.names(""),
            ["insertion-2-3.78.cert.json", "insertion-2-3.78.toml"]
        );
        folder
            .run(&["verify", result["certificate"].as_str().unwrap()])
            .exits(0)
            .says("optimum(2) >= 3.78");
        folder.read("insertion-2-3.78.cert.json")
    });
    assert_eq!(certificates[0], certificates[1]);
}

#[test]
fn a_climb_keeps_its_best_certificate_and_goes_on_from_it() {
    let folder = Folder::with(&[]);
    let climb = || {
        let result = folder
            .run_line("lower-bound --servants 1 --time-limit 2 --out run --json")
            .exits(0)
            .json();
        folder
            .run(&["verify", result["certificate"].as_str().unwrap()])
            .exits(0)
            .says(result["statement"].as_str().unwrap());
        result["lo"].as_str().unwrap().parse::<f64>().unwrap()
    };
    let first = climb();
    assert!((3.0..4.81828).contains(&first));
    assert_eq!(
        folder
            .names("run")
            .iter()
            .filter(|name| name.ends_with(".cert.json"))
            .count(),
        1
    );
    assert!((first..4.81828).contains(&climb()));
    folder
        .run_line("lower-bound --servants 1 --time-limit 0 --out none")
        .exits(3)
        .says("time limit");
}

#[test]
fn a_case_that_outlives_the_bound_becomes_a_certified_strategy() {
    let folder = Folder::with(&[]);
    let result = folder
        .run_line("lower-bound --servants 2 --at-least 3.86 --json")
        .exits(3)
        .says("outlives")
        .json();
    assert!(
        result.get("lo").is_none()
            && result["outline"]["structure"]
                .as_str()
                .unwrap()
                .contains('|')
    );
    let cost: f64 = result["strategy"]["hi"].as_str().unwrap().parse().unwrap();
    assert!((3.83..3.87).contains(&cost), "{result}");
    folder
        .run(&["check", result["strategy"]["file"].as_str().unwrap()])
        .exits(0);
}

const SEARCH: &str = "lower-bound --servants 4 --at-least 3 --out run";
const STEM: &str = "run/insertion-4-3";

#[test]
fn shards_of_a_search_are_joined_and_only_the_kernel_is_believed() {
    let folder = Folder::with(&[]);
    for shard in ["1/2", "2/2"] {
        folder
            .run_line(&format!("{SEARCH} --shard {shard}"))
            .exits(0)
            .says("proves nothing");
    }
    assert_eq!(folder.names("run").len(), 2);
    let path = format!("{STEM}.part-1-of-2.json");
    let genuine: Value = serde_json::from_str(&folder.read(&path)).unwrap();
    let join_with = |edit: &dyn Fn(&mut Value)| {
        let mut part = genuine.clone();
        edit(&mut part);
        folder.write(&path, part.to_string());
        folder.run_line(SEARCH)
    };
    join_with(&|part| part["open"]["plan"] = "".into())
        .exits(1)
        .says("rejected");
    join_with(&|part| part["open"]["bound"] = "2.9".into())
        .exits(2)
        .says("not from the search");
    join_with(&|part| part["format"] = 3.into())
        .exits(2)
        .says("format 3");
    assert!(!folder.path(&format!("{STEM}.cert.json")).exists());
    join_with(&|_| {}).exits(0).says("proved: optimum(4) >= 3");

    // A part that is missing is searched for, and gives the same tree.
    let joined = folder.read(&format!("{STEM}.cert.json"));
    std::fs::remove_file(folder.path(&path)).unwrap();
    folder.run_line(SEARCH).exits(0);
    assert_eq!(folder.read(&format!("{STEM}.cert.json")), joined);
}

#[test]
fn a_stopped_search_goes_on_from_its_file() {
    let folder = Folder::with(&[]);
    folder.run_line(&format!("{SEARCH} --shard 1/3")).exits(0);
    let progress = format!("{STEM}.progress.json");
    std::fs::rename(
        folder.path(&format!("{STEM}.part-1-of-3.json")),
        folder.path(&progress),
    )
    .unwrap();
    let stored = |folder: &Folder| {
        serde_json::from_str::<Value>(&folder.read(&progress)).unwrap()["open"]["plan"].clone()
    };
    let before = stored(&folder).as_str().unwrap().len();
    folder
        .run_line(&format!("{SEARCH} --time-limit 0"))
        .exits(3)
        .says("goes on from");
    assert!(before > 1000 && stored(&folder).as_str().unwrap().len() == before);
    folder.run_line(SEARCH).exits(0);
    assert!(!folder.path(&progress).exists());
}

/// The plan `C` says that chains alone close the root.
#[test]
fn a_progress_file_that_lies_proves_no_false_bound() {
    let progress = r#"{"format": 2, "servants": 1, "rungs": [],
        "open": {"bound": "4.9", "plan": "C", "time": {"secs": 0, "nanos": 0}, "scouted": true}}"#;
    let folder = Folder::with(&[("insertion-1-4.9.progress.json", progress)]);
    folder
        .run_line("lower-bound --servants 1 --at-least 4.9")
        .exits(3)
        .says("outlives");
    assert!(!folder.path("insertion-1-4.9.cert.json").exists());
}

/// The plan `B` leaves the root to another shard.
#[test]
fn a_climb_searches_what_its_file_leaves_to_others() {
    let progress = r#"{"format": 2, "servants": 2, "rungs": [],
        "open": {"bound": "3.5", "plan": "B", "time": {"secs": 0, "nanos": 0}, "scouted": false}}"#;
    let folder = Folder::with(&[("insertion-2.progress.json", progress)]);
    folder
        .run_line("lower-bound --servants 2 --time-limit 2")
        .exits(0)
        .says("proved: optimum(2) >= 3.");
}

#[test]
fn a_search_that_is_stopped_at_once_can_go_on() {
    let folder = Folder::with(&[]);
    folder
        .run_line(&format!("{SEARCH} --time-limit 0"))
        .exits(3)
        .says("goes on from");
    assert_eq!(folder.names("run"), ["insertion-4-3.progress.json"]);
    folder
        .run_line(SEARCH)
        .exits(0)
        .says("proved: optimum(4) >= 3");
}

#[test]
fn a_narrow_search_is_shared_by_its_shards() {
    let folder = Folder::with(&[]);
    let search = "lower-bound --servants 1 --at-least 4.8";
    folder.run_line(&format!("{search} --out whole")).exits(0);
    let plans = [1, 2].map(|shard| {
        folder
            .run_line(&format!("{search} --shard {shard}/2"))
            .exits(0);
        folder.read(&format!("insertion-1-4.8.part-{shard}-of-2.json"))
    });
    assert!(plans.iter().all(|plan| plan.len() > 500));
    folder.run_line(search).exits(0);
    assert_eq!(
        folder.read("insertion-1-4.8.cert.json"),
        folder.read("whole/insertion-1-4.8.cert.json")
    );
}

#[test]
fn the_arcs_of_the_best_strategy_for_three_servants_outlive_a_bound_just_above_it() {
    let folder = Folder::with(&[]);
    let result = folder
        .run_line("lower-bound --servants 3 --at-least 3.38 --time-limit 600 --json")
        .exits(3)
        .json();
    let cost: f64 = result["strategy"]["hi"].as_str().unwrap().parse().unwrap();
    assert!((3.3745..3.38).contains(&cost), "{result}");
}

#[cfg(unix)]
mod interrupts {
    use crate::support::Folder;
    use nix::sys::signal::Signal;

    const SIGNALS: [Signal; 2] = [Signal::SIGINT, Signal::SIGTERM];

    #[test]
    fn an_interrupted_climb_gives_its_best_bound() {
        for signal in SIGNALS {
            let folder = Folder::with(&[]);
            let has_begun = || folder.path("insertion-5.progress.json").exists();
            let result = folder.interrupt(
                "lower-bound --servants 5 --time-limit 9999 --json",
                signal,
                has_begun,
            );
            let result = result.exits(0).json();
            assert!(
                result["verdict"] == "proved" && result["progress"].is_string(),
                "{result}"
            );
            let certificate = result["certificate"].as_str().unwrap();
            folder
                .run(&["verify", certificate])
                .exits(0)
                .says(result["statement"].as_str().unwrap());
        }
    }

    /// This search would take hours.
    #[test]
    fn an_interrupted_search_saves_its_plan() {
        for signal in SIGNALS {
            let (folder, part) = (Folder::with(&[]), "insertion-4-3.104.part-1-of-1.json");
            let has_plan = || {
                std::fs::read_to_string(folder.path(part)).is_ok_and(|text| text.contains("plan"))
            };
            let search = "lower-bound --servants 4 --at-least 3.104 --shard 1/1 --time-limit 9999";
            folder
                .interrupt(search, signal, has_plan)
                .exits(3)
                .says("interrupted")
                .says("goes on from");
            assert!(folder.read(part).len() > 1000);
        }
    }
}

#[test]
fn a_replay_splits_into_shards_that_must_cover_one_tree() {
    let folder = Folder::with(&[]);
    folder.run_line(SEARCH).exits(0);
    let path = format!("{STEM}.cert.json");
    folder
        .run_line(&format!("verify {path} --shard 1/2"))
        .exits(0);
    folder
        .run_line(&format!("merge {path}"))
        .exits(3)
        .says("shard 2/2 is missing");
    folder
        .run_line(&format!("verify {path} --shard 2/2"))
        .exits(0);
    folder
        .run_line(&format!("merge {path}"))
        .exits(0)
        .says("exhausted  optimum(4) >= 3");

    let mut forged: Value = serde_json::from_str(&folder.read(&path)).unwrap();
    tree(&mut forged)["branches"][1] = "A".into();
    folder.write(&path, forged.to_string());
    folder
        .run_line(&format!("merge {path}"))
        .exits(1)
        .says("another tree");
    folder
        .run_line(&format!("verify {path} --shard 2/2 --out fresh"))
        .exits(1)
        .says("defers a case");
    tree(&mut forged)["branches"].as_array_mut().unwrap().pop();
    folder.write(&path, forged.to_string());
    folder
        .run_line(&format!("verify {path} --shard 1/2 --out fresh"))
        .exits(1)
        .says("one branch for each");
}

#[test]
fn an_edited_claim_file_is_not_replaced() {
    let folder = Folder::with(&[("insertion-1-4.toml", "# mine")]);
    folder
        .run_line("lower-bound --servants 1 --at-least 4")
        .exits(2)
        .says("would be replaced");
    assert_eq!(folder.read("insertion-1-4.toml"), "# mine");
}

#[test]
fn bad_usage_is_named() {
    let folder = Folder::with(&[("taken", "")]);
    folder
        .run_line("lower-bound --servants 1 --at-least pi")
        .exits(2)
        .says("expected a decimal");
    folder
        .run_line("lower-bound --servants 1 --shard 1/2")
        .exits(2)
        .says("--at-least");
    folder
        .run_line("lower-bound --servants 1 --at-least 4 --polygon 6")
        .exits(2)
        .says("cannot be used with");
    folder
        .run_line("lower-bound --servants 1 --at-least 4 --out taken")
        .exits(2)
        .says("proved: optimum(1) >= 4")
        .says("cannot write");
}
