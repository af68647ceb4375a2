//! `formalize` on lower bounds. Coq itself runs in `.ci/formalize`.

use crate::support::Folder;
use serde_json::{Value, json};

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn claim_file(that: &str, by: &str) -> String {
    format!("[claims]\nbound = {{ that = \"{that}\", by = \"{by}\" }}\n")
}

/// The text that the pages of this definition spell, without the digits that fill its last line.
fn unpacked(module: &str, name: &str) -> String {
    let pages = module
        .split("Definition ")
        .filter(|definition| definition.starts_with(&format!("{name}_page_")));
    let words = pages
        .flat_map(|page| page.split([' ', ';', '\n']))
        .filter_map(|word| word.strip_prefix("0x"));
    let digits = words
        .map(|word| usize::from_str_radix(word, 16).unwrap())
        .flat_map(|word| (0..10).map(move |place| char::from(ALPHABET[word >> (6 * place) & 63])));
    digits.collect::<String>().trim_end_matches('g').into()
}

fn tree_in(certificate: &mut Value) -> &mut Value {
    &mut certificate["passes"][0]["evidence"]["claim bound"]["insertion"]
}

/// A folder with the claim file `low.toml`, and the certificate that `check` wrote for it.
fn checked(that: &str) -> (Folder, Value) {
    let folder = Folder::with(&[("low.toml", &claim_file(that, "insertion"))]);
    folder.run_line("check low.toml").exits(0);
    let certificate = serde_json::from_str(&folder.read("low.cert.json")).unwrap();
    (folder, certificate)
}

/// The module of evidence for the claim of `low.toml`.
fn formalized(folder: &Folder) -> String {
    folder.run_line("formalize low.toml --out project").exits(0);
    folder.read("project/Low_bound.v")
}

#[test]
fn every_argument_gives_the_bound_as_the_claim_states_it() {
    for (that, by, statement) in [
        ("optimum(1) >= 4.4", "insertion", "lower_bound 1 4.4"),
        ("optimum(2) >= 3.5", "perimeter", "lower_bound 2 3.5"),
        (
            "optimum(1) >= 3 + pi/6 + sqrt(3)/2",
            "polygon(6)",
            "lower_bound 1 (3 + PI / 6 + sqrt 3 / 2)",
        ),
        ("optimum(3) >= 1/2", "insertion", "lower_bound 3 0.5"),
    ] {
        let folder = Folder::with(&[("low.toml", &claim_file(that, by))]);
        let report = folder
            .run_line("formalize low.toml --out project --json")
            .exits(0)
            .json();
        let theorem =
            json!({ "id": "low/bound", "name": "Certify.Low.bound", "statement": statement });
        assert_eq!(report["theorems"], json!([theorem]));
        assert!(!unpacked(&folder.read("project/Low_bound.v"), "trunk_text").is_empty());
        let listing = folder.read("project/_CoqProject");
        assert!(
            listing.contains("\nInsertionRoot.v\n") && listing.contains("\nLowerBound.v\n"),
            "{listing}"
        );
    }
}

#[test]
fn coq_gets_the_text_and_the_limit_that_the_kernel_accepted() {
    let (folder, mut certificate) = checked("optimum(3) >= 3.28");
    let (module, tree) = (formalized(&folder), tree_in(&mut certificate));
    let branches: String = tree["branches"]
        .as_array()
        .unwrap()
        .iter()
        .map(|text| text.as_str().unwrap())
        .collect();
    assert_eq!(unpacked(&module, "trunk_text"), tree["trunk"]);
    assert_eq!(unpacked(&module, "branches_1"), branches);
    assert!(module.contains(&format!("Tree 3 {} ", (328_u64 << 28).div_ceil(100))));
}

#[test]
fn a_stored_tree_is_used_only_if_it_shows_this_very_claim() {
    let (folder, mut certificate) = checked("optimum(1) >= 4.4");
    let found = tree_in(&mut certificate)["trunk"]
        .as_str()
        .unwrap()
        .to_owned();
    let mut trunk_with = |branch: &str| {
        // No search gives this shape: the trunk defers the root.
        *tree_in(&mut certificate) = json!({ "trunk": "A", "branches": [branch] });
        folder.write("low.cert.json", certificate.to_string());
        unpacked(&formalized(&folder), "trunk_text")
    };
    assert_eq!(trunk_with(&found[..found.len() - 1]), found);
    assert_eq!(trunk_with(&found), "A");
    assert_eq!(
        unpacked(&folder.read("project/Low_bound.v"), "branches_1"),
        found
    );

    folder.write("low.toml", claim_file("optimum(1) >= 4.5", "insertion"));
    let module = formalized(&folder);
    assert!(module.contains("lower_bound 1 4.5.") && unpacked(&module, "trunk_text") != "A");
    folder.write("low.cert.json", "no certificate");
    assert_eq!(formalized(&folder), module);
}

#[test]
fn a_false_lower_bound_has_no_theorem() {
    let folder = Folder::with(&[("low.toml", &claim_file("optimum(1) >= 4.9", "insertion"))]);
    let report = folder
        .run_line("formalize low.toml --out project --json --time-limit 2")
        .exits(3)
        .json();
    assert_eq!(
        (&report["theorems"], &report["left_out"][0]["id"]),
        (&json!([]), &json!("low/bound"))
    );
}

#[test]
fn an_upper_bound_that_a_tree_refutes_is_a_theorem() {
    for that in ["optimum(2) <= 3.5", "optimum(2) < 3.5"] {
        let folder = Folder::with(&[("low.toml", &claim_file(that, "insertion"))]);
        let report = folder
            .run_line("formalize low.toml --out project --json")
            .exits(0)
            .json();
        let theorem = json!({
            "id": "low/bound",
            "name": "Certify.Low.bound",
            "statement": "~ achievable 2 3.5",
        });
        assert_eq!(
            (&report["theorems"], &report["left_out"]),
            (&json!([theorem]), &json!([]))
        );
        assert!(
            folder
                .read("project/Low_bound.v")
                .contains(&format!("Tree 2 {} ", (7 << 27) + 1))
        );
    }
}

#[test]
fn an_upper_bound_that_no_tree_refutes_has_no_theorem() {
    for that in ["optimum(1) <= 4.9", "optimum(1) <= sqrt(-1)"] {
        let folder = Folder::with(&[("low.toml", &claim_file(that, "insertion"))]);
        let report = folder
            .run_line("formalize low.toml --out project --json")
            .exits(3)
            .json();
        assert_eq!(
            (&report["theorems"], &report["left_out"][0]["id"]),
            (&json!([]), &json!("low/bound"))
        );
    }
}
