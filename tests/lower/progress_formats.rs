//! Progress files and shards' parts of each format. They open, whole, in every later version: never
//! edit the samples.

use crate::support::{Folder, names_in, read, repository};
use serde_json::Value;

const SEARCH: &str = "lower-bound --servants 4 --at-least 3";

fn samples() -> [Folder; 2] {
    [1, 2].map(|format| {
        let (source, folder) = (
            format!("tests/cases/progress-format-{format}"),
            Folder::with(&[]),
        );
        names_in(&repository(&source))
            .iter()
            .for_each(|name| folder.write(name, read(&format!("{source}/{name}"))));
        folder
    })
}

/// With no time to search, a shard is finished only if all its work was kept.
#[test]
fn finished_parts_stay_finished_and_are_joined() {
    for folder in samples() {
        for shard in ["1/2", "2/2"] {
            folder
                .run_line(&format!("{SEARCH} --shard {shard} --time-limit 0"))
                .exits(0)
                .says("shard is finished");
        }
        folder
            .run_line(SEARCH)
            .exits(0)
            .says("proved: optimum(4) >= 3");
    }
}

/// A part has the format of an unfinished search.
#[test]
fn an_unfinished_search_goes_on() {
    for folder in samples() {
        let progress = "insertion-4-3.progress.json";
        std::fs::rename(
            folder.path("insertion-4-3.part-1-of-2.json"),
            folder.path(progress),
        )
        .unwrap();
        std::fs::remove_file(folder.path("insertion-4-3.part-2-of-2.json")).unwrap();
        folder
            .run_line(&format!("{SEARCH} --time-limit 0"))
            .exits(3)
            .says("goes on from");
        let saved: Value = serde_json::from_str(&folder.read(progress)).unwrap();
        assert!(saved["open"]["plan"].as_str().unwrap().len() > 2000);
        folder
            .run_line(SEARCH)
            .exits(0)
            .says("proved: optimum(4) >= 3");
    }
}

#[test]
fn a_climb_goes_on_from_its_rungs() {
    for folder in samples() {
        let bounds = || {
            let progress: Value =
                serde_json::from_str(&folder.read("insertion-2.progress.json")).unwrap();
            progress["rungs"]
                .as_array()
                .unwrap()
                .iter()
                .map(|tried| tried["bound"].clone())
                .collect::<Vec<_>>()
        };
        let before = bounds();
        let result = folder
            .run_line("lower-bound --servants 2 --time-limit 3 --json")
            .exits(0)
            .json();
        assert!(before.len() >= 6 && bounds().starts_with(&before));
        assert!(
            result["lo"].as_str().unwrap().parse::<f64>().unwrap() >= 3.5,
            "{result}"
        );
    }
}

#[test]
fn a_stored_tree_is_still_current() {
    let [folder, _] = samples();
    folder
        .run_line("check insertion-2-3.5.toml --locked")
        .exits(0);
    folder
        .run_line("verify insertion-2-3.5.cert.json")
        .exits(0)
        .says("optimum(2) >= 3.5");
}
