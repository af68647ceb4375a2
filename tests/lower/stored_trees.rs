//! A stored tree is tried first, and is only a hint.

use super::insertion::{claim, tree};
use crate::support::{Folder, names_in, read, repository};
use serde_json::{Value, json};

fn trunk(folder: &Folder, certificate: &str) -> Value {
    tree(&mut serde_json::from_str(&folder.read(certificate)).unwrap())["trunk"].clone()
}

/// The stored tree is a good one that no search gives: its trunk, `A`, defers the root.
fn folder_with_marked_tree(that: &str) -> Folder {
    let folder = Folder::with(&[("low.toml", &claim(that))]);
    folder.run_line("check low.toml");
    let mut certificate: Value = serde_json::from_str(&folder.read("low.cert.json")).unwrap();
    assert_eq!(tree(&mut certificate)["branches"], json!([]));
    *tree(&mut certificate) =
        json!({ "trunk": "A", "branches": [trunk(&folder, "low.cert.json")] });
    folder.write("low.cert.json", certificate.to_string());
    folder
}

#[test]
fn check_keeps_a_stored_tree_unless_told_to_search_afresh() {
    for (that, code) in [("optimum(1) >= 4.4", 0), ("optimum(1) <= 4.4", 1)] {
        let folder = folder_with_marked_tree(that);
        folder.run_line("check low.toml").exits(code);
        assert_eq!(trunk(&folder, "low.cert.json"), "A");
        folder
            .run_line("check low.toml --out elsewhere")
            .exits(code);
        assert_eq!(trunk(&folder, "elsewhere/low.cert.json"), "A");
        folder.run_line("check low.toml --fresh").exits(code);
        assert_ne!(trunk(&folder, "low.cert.json"), "A");
        folder
            .run_line("check low.toml --out elsewhere")
            .exits(code);
        assert_eq!(trunk(&folder, "elsewhere/low.cert.json"), "A");
    }
}

#[test]
fn a_stored_tree_that_does_not_close_is_passed_over() {
    let folder = folder_with_marked_tree("optimum(1) >= 4.4");
    folder.write("low.toml", claim("optimum(1) >= 4.9"));
    folder
        .run_line("check low.toml --out elsewhere")
        .exits(3)
        .says("outlives");
    folder.write("low.toml", claim("optimum(1) >= 4.6"));
    folder.run_line("check low.toml").exits(0);
    let found = folder.read("low.cert.json");
    assert_ne!(trunk(&folder, "low.cert.json"), "A");
    for spoilt in ["", "no certificate", &found[..found.len() / 2]] {
        folder.write("low.cert.json", spoilt);
        folder.run_line("check low.toml").exits(0);
        assert_eq!(folder.read("low.cert.json"), found);
    }
}

#[test]
fn an_undecided_run_destroys_no_stored_tree() {
    let folder = folder_with_marked_tree("optimum(1) >= 4.4");
    folder
        .run_line("check low.toml --fresh --time-limit 0")
        .exits(3)
        .says("kept low.cert.json");
    assert_eq!(trunk(&folder, "low.cert.json"), "A");

    folder.write("low.toml", claim("optimum(1) >= 4.9"));
    folder
        .run_line("check low.toml")
        .exits(3)
        .says("low.cert.json.old");
    folder
        .run_line("verify low.cert.json")
        .exits(3)
        .says("optimum(1) >= 4.9");
    folder.run_line("check low.toml").exits(3);
    folder
        .run_line("verify low.cert.json.old")
        .exits(0)
        .says("optimum(1) >= 4.4");
}

#[test]
fn all_writes_the_trees_that_it_carries_in_any_folder() {
    let folder = Folder::with(&[]);
    folder.run_line("all").exits(0);
    let has_tree = |name: &String| {
        name.ends_with(".json") && folder.read(&format!("proofs/{name}")).contains("\"trunk\"")
    };
    let with_trees: Vec<String> = names_in(&repository("proofs"))
        .into_iter()
        .filter(has_tree)
        .collect();
    assert_eq!(with_trees.len(), 5);
    let carried: Vec<String> = with_trees
        .iter()
        .map(|name| read(&format!("proofs/{name}")))
        .collect();
    assert!(carried.iter().map(String::len).sum::<usize>() <= 5_000_000);
    for (name, certificate) in with_trees.iter().zip(carried) {
        assert_eq!(
            trunk(&folder, &format!("proofs/{name}")),
            tree(&mut serde_json::from_str(&certificate).unwrap())["trunk"]
        );
    }
}

#[test]
fn all_finds_a_tree_afresh() {
    Folder::with(&[])
        .run_line("all lower-1 --fresh --time-limit 600")
        .exits(0)
        .says("proved")
        .says("optimum(1) >= 4.8178");
}
